"""A table as data, and as CSV that a spreadsheet can open safely."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from fracdengue.report.figure import Record


class Table(Record):
    """Cells are numbers, plain text, or None for empty. Put published beside computed."""

    caption: str
    columns: list[str]
    rows: list[list[bool | int | float | str | None]]

    @classmethod
    def from_rows(cls, caption: str, rows: list[dict[str, Any]]) -> "Table":
        columns = list(dict.fromkeys(name for row in rows for name in row))
        cells = [[row.get(name) for name in columns] for row in rows]
        return cls(caption=caption, columns=columns, rows=cells)


# A spreadsheet runs such a cell as a formula. A lone sign or a signed number is harmless.
_FORMULA = re.compile(r"\s*[=+\-@]\s*\S")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?%?")


def csv_text(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    return csv_rows([columns, *rows])


def csv_rows(rows: Iterable[Sequence[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(csv_cell, row) for row in rows)
    return text.getvalue()


def unguarded(cell: str) -> str:
    """The text that was written, without the apostrophe that keeps it from being a formula."""
    return cell[1:] if cell.startswith("'") and csv_cell(cell[1:]) == cell else cell


def csv_cell(value: Any) -> str:
    """Format a cell, with an apostrophe before text that a spreadsheet would run."""
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, bool):
        return str(value).lower()
    text = str(value).replace("\r\n", "\n").replace("\r", "\n")
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text
