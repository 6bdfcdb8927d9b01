"""The tables that the papers print, each typed once in resources/<paper>/."""

import csv
from contextlib import suppress
from functools import cache
from typing import Any

from fracdengue.errors import InputError, unknown_name
from fracdengue.sources import table_file

#: By the first column, then by column. A cell is a number, a text, or None if empty.
PrintedTable = dict[str, dict[str, Any]]


@cache
def printed_table(paper: str, name: str) -> PrintedTable:
    """Call it with both names written out: that is how an edit to the table reruns the caller."""
    try:
        with table_file(paper, name).open(encoding="utf-8-sig", newline="") as file:
            (_, *columns), *rows = filter(None, csv.reader(file))
    except OSError:
        raise InputError(f"There is no resources/{paper}/{name}.csv. Give `published`.") from None
    return {key: dict(zip(columns, map(_cell, cells), strict=True)) for key, *cells in rows}


def printed_entry(paper: str, place: str) -> dict[str, Any]:
    """A claim's `published`, from TABLE/ROW/COLUMN; or from TABLE/ROW, with its `interval`."""
    name, _, rest = place.partition("/")
    key, _, column = rest.partition("/")
    table = printed_table(paper, name)
    if key not in table:
        raise unknown_name(f"row of {name}", key, table)
    row = table[key]
    if (column or "value") not in row:
        raise unknown_name(f"column of {name}", column or "value", row)
    has_interval = not column and row.get("low") is not None
    interval = {"interval": [row["low"], row["high"]]} if has_interval else {}
    return {"published": row[column or "value"], **interval}


def _cell(text: str) -> float | str | None:
    with suppress(ValueError):
        return float(text)
    return text or None
