"""The plain values that a fit is recorded in."""

from typing import Any

Row = dict[str, Any]


def named_rows(key: str, records: dict[str, Row]) -> list[Row]:
    """Turn records by name into rows, with the name in the column `key`."""
    return [{key: name, **record} for name, record in records.items()]
