"""`fracdengue.data`."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path

import pandas as pd

from fracdengue.casefiles.reader import read_cases
from fracdengue.casefiles.selection import Selection
from fracdengue.progress import notify


def data(
    file: str | Path,
    *,
    where: Mapping[str, object] | None = None,
    exclude: Mapping[str, object] | None = None,
    cases: str | Sequence[str] | None = None,
    time: str | Sequence[str] | None = None,
    period: str | None = None,
    year: int | None = None,
    sheet: str | int | None = None,
    start: str | date | None = None,
    end: str | date | None = None,
    cumulative: bool | None = None,
    sum: bool = False,
    all_parts: bool = False,
    blank_is_zero: bool = False,
    absent_is_zero: bool = False,
    date_order: str | None = None,
    weeks: str | None = None,
    week_53: str | None = None,
    decimal: str | None = None,
) -> pd.DataFrame:
    """Read one series of counts from a case file, and say on stderr what was taken.

    Parameters
    ----------
    file
        Delimited text, an xlsx, xls or ods workbook, or a zip or gzip that holds one.
    where
        Keep the rows that have these values, by column. A list keeps each of its values.
    exclude
        Leave out the rows that have these values, written as in `where`.
    cases
        The column of counts, or a list of columns to add; "rows" counts a list of patients.
    time
        The column of periods, or several, as in "year,week".
    period : {"day", "week", "month", "year"}
        What the series counts by: settles what numbers or irregular dates stand for, picks one
        of several resolutions, or adds days up.
    year
        The year of a file that names none; otherwise, the only year to keep.
    sheet
        A workbook's sheet or a zip's file, by name or by number from 1.
    start, end
        Keep the periods that start in this range (--from and --to).
    cumulative
        True if the counts are running totals; False if they only look so.
    sum
        Add up the rows that share a period.
    all_parts
        Add even the rows or columns that look like a total of the others.
    blank_is_zero
        An empty cell or a dash means no cases, rather than a missing count.
    absent_is_zero
        A period without a row had no cases.
    date_order : {"dmy", "mdy", "ymd"}
        How to read 01/02/2024.
    weeks : {"iso", "cdc"}
        Whether numbered weeks start on Monday or on Sunday.
    week_53 : {"previous", "next", "drop"}
        Count a week 53 that its year lacks in week 52, in week 1, or not at all.
    decimal : {"point", "comma"}
        The decimal mark, to read 12.000.

    Returns
    -------
    pandas.DataFrame
        Each period's `start`, `end` (its last day) and `cases` (NaN where missing).

    Raises
    ------
    InputError
        If the file is unreadable or ambiguous. The message names the option that settles it.
    """
    selection = Selection.of(
        where=where,
        exclude=exclude,
        cases=cases,
        time=time,
        period=period,
        year=year,
        sheet=sheet,
        start=start,
        end=end,
        cumulative=cumulative,
        sum=sum,
        all_parts=all_parts,
        blank_is_zero=blank_is_zero,
        absent_is_zero=absent_is_zero,
        date_order=date_order,
        weeks=weeks,
        week_53=week_53,
        decimal=decimal,
    )
    series = read_cases(Path(file).expanduser(), selection)
    notify(series.summary)
    return series.frame
