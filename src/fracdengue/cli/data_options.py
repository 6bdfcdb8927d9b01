"""The options that choose a series from a case file, shared by `data` and `fit`."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from fracdengue.errors import InputError

File = Annotated[
    Path,
    typer.Argument(metavar="FILE", help="Case counts: CSV or other text, xlsx, xls, ods or zip."),
]

# By field of `Selection`: the flag, what follows it (nothing for a switch), and the help.
_OPTIONS = {
    "where": ("--where", "COLUMN=VALUE", "Keep only these rows. Repeats, also on one column."),
    "exclude": ("--exclude", "COLUMN=VALUE", "Leave out these rows. Repeats."),
    "cases": ("--cases", "COLUMN", "The counts; repeat it to add columns. 'rows' counts the rows."),
    "time": ("--time", "COLUMN", "The column of periods, or several: year,week."),
    "period": ("--period", "day|week|month|year", "What the series counts by."),
    "year": ("--year", "Y", "The year, if the file has none; else keep only it."),
    "sheet": ("--sheet", "S", "A workbook's sheet or a zip's file, by name or number."),
    "start": ("--from", "DATE", "Keep periods that start on or after this day."),
    "end": ("--to", "DATE", "Keep periods that start on or before this day."),
    "cumulative": ("--cumulative/--no-cumulative", "", "Running totals, or only look so."),
    "sum": ("--sum", "", "Add up the rows that share a period."),
    "all_parts": ("--all-parts", "", "Add even what looks like a total of the rest."),
    "blank_is_zero": ("--blank-is-zero", "", "An empty cell or a dash means no cases."),
    "absent_is_zero": ("--absent-is-zero", "", "A period without a row had no cases."),
    "date_order": ("--date-order", "dmy|mdy|ymd", "How to read 01/02/2024."),
    "weeks": ("--weeks", "iso|cdc", "Weeks start on Monday or on Sunday."),
    "week_53": ("--week-53", "previous|next|drop", "Where a week 53 goes if its year has none."),
    "decimal": ("--decimal", "point|comma", "The decimal mark, to read 12.000."),
}  # fmt: skip


def with_selection(command: Callable[..., None]) -> Callable[..., None]:
    """Declare these options to Typer, in place of the command's `**options`."""
    signature = inspect.signature(command)
    *parameters, _ = signature.parameters.values()
    for name, (flag, value, text) in _OPTIONS.items():
        option = typer.Option(flag, metavar=value or None, help=text, show_default=False)
        # Every value is a list, or the last of two would win without a word.
        kind = Annotated[list[str] | None, option] if value else Annotated[bool | None, option]
        parameters.append(
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
        )
    command.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    return command


def chosen(options: dict[str, Any]) -> dict[str, Any]:
    """The options that were given, as `fracdengue.data` takes them."""
    given: dict[str, Any] = {"where": {}, "exclude": {}}
    for name, values in options.items():
        flag = _OPTIONS[name][0]
        if name in ("where", "exclude"):
            for item in values or []:
                column, equals, value = (part.strip() for part in item.partition("="))
                if not (column and equals):
                    raise InputError(f"Cannot read {flag} {item!r}. Write it as {flag} NAME=VALUE.")
                into = "exclude" if column.endswith("!") else name  # COLUMN!=VALUE
                given[into].setdefault(column.rstrip("! "), []).append(value)
        elif not isinstance(values, list) or name in ("cases", "time"):
            given[name] = values
        elif len(set(values)) > 1:
            raise InputError(f"{flag} is given as both {values[0]} and {values[-1]}. Keep one.")
        elif values:
            given[name] = values[0]
    return given
