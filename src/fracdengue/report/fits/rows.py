"""The plain values that a fit is recorded in."""

from typing import Any

Row = dict[str, Any]

RECORD, FORMAT = "fit.json", "fracdengue fit 1"


def named_rows(key: str, records: dict[str, Row]) -> list[Row]:
    """Turn records by name into rows, with the name in the column `key`."""
    return [{key: name, **record} for name, record in records.items()]


def is_declared(record: Row) -> bool:
    """Whether the fit is of unknowns that the user named, in the model as declared."""
    return bool(record.get("setup", {}).get("estimate"))


def recorded_r0(record: Row) -> Row | None:
    """R0's median and interval. A rescaled fit estimates it, and a declared model may have none."""
    return record["derived" if is_declared(record) else "estimates"].get("r0")
