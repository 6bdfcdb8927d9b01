"""`fracdengue.data`."""

from collections.abc import Mapping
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
    cases: str | None = None,
    time: str | None = None,
    year: int | None = None,
    sheet: str | int | None = None,
    start: str | date | None = None,
    end: str | date | None = None,
    cumulative: bool | None = None,
    sum: bool = False,
    date_order: str | None = None,
    weeks: str | None = None,
    decimal: str | None = None,
) -> pd.DataFrame:
    """Read one series of counts from a case file, and say on stderr what was taken.

    Parameters
    ----------
    file
        Delimited text or an xlsx workbook.
    where
        Keep the rows that have these values, by column.
    cases
        The column of counts; "rows" counts the rows of a list of patients.
    time
        The column of periods, or several, as in "year,week".
    year
        The year of a file that names none; otherwise, the only year to keep.
    sheet
        A workbook's sheet, by name or by number from 1.
    start, end
        Keep the periods that start in this range (--from and --to).
    cumulative
        True if the counts are running totals; False if they only look so.
    sum
        Add up the rows that share a period.
    date_order : {"dmy", "mdy", "ymd"}
        How to read 01/02/2024.
    weeks : {"iso", "cdc"}
        Whether numbered weeks start on Monday or on Sunday.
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
        cases=cases,
        time=time,
        year=year,
        sheet=sheet,
        start=start,
        end=end,
        cumulative=cumulative,
        sum=sum,
        date_order=date_order,
        weeks=weeks,
        decimal=decimal,
    )
    series = read_cases(Path(file).expanduser(), selection)
    notify(series.summary)
    return series.frame
