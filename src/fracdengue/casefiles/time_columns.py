"""Find the columns that say when: a date, a start and an end, or a year with its parts."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from fracdengue.casefiles import words
from fracdengue.casefiles.dates import (
    Stamp,
    are_months,
    guess,
    refined_role,
    role_of,
    year_numbers,
)
from fracdengue.casefiles.files import Row
from fracdengue.casefiles.numerals import is_missing
from fracdengue.casefiles.refusals import Ambiguity, Refusal, Remedy, remedy
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.table import Table, period_headings, sample, share_of_numbers
from fracdengue.casefiles.words import listing, quoted
from fracdengue.errors import InputError

_ERAS = {"Buddhist": (("ปี", "พ.ศ"), -543), "Minguo": (("年度", "年別", "年份", "民國"), 1911)}
TWELVE_MONTHS = remedy("read the twelve labels as January through December", period="month")


@dataclass(frozen=True)
class TimeColumn:
    index: int
    name: str
    role: str | None
    shape: str

    def says(self, vocabulary: frozenset[str]) -> bool:
        return bool(words.words_of(self.name) & vocabulary)

    def stamp(self, row: Row) -> Stamp | None:
        return guess(row.cell(self.index), self.role)


Parts = tuple[TimeColumn, ...]  # the finest first


def time_columns(
    table: Table, rows: list[Row], skip: set[int], unit: str | None = None
) -> list[TimeColumn]:
    """Every column that holds periods or parts of them."""
    some = sample(rows)
    columns = (column for column in range(len(table.names)) if column not in skip)
    return list(filter(None, (_examine(table, some, c, False, unit) for c in columns)))


def unnamed_years(table: Table, rows: list[Row]) -> list[TimeColumn]:
    """The columns in which a few years repeat, whatever their names."""
    found = []
    for column, name in enumerate(table.names):
        years = whole_numbers(rows, column)
        is_measure = table.says(column, words.COUNT | words.NOT_CASES)
        if years and min(years) >= 1950 and max(years) < 2100 and not is_measure:
            found += [TimeColumn(column, name, None, "y")] * (2 * len(years) <= len(rows))
    return found


def named_parts(
    table: Table, rows: list[Row], selection: Selection, others: list[TimeColumn]
) -> Parts:
    """The columns that --time names, as in 'onset' or 'year,week'."""
    names = [
        name.strip()
        for given in selection.time
        for name in ([given] if table.find(given) is not None else given.split(","))
    ]
    parts, counters = [], []
    for index in dict.fromkeys(table.column(name, "--time") for name in names):
        if column := _examine(table, sample(rows), index, True, selection.unit):
            parts.append(column)
        elif _is_counter(rows, index):
            counters.append(index)
        else:
            values = listing(dict.fromkeys(row.cell(index) for row in rows[:50]), 3)
            raise InputError(
                f"Column {table.names[index]!r} holds {values}, which are not periods. "
                "Name a column of dates, weeks, months or years."
            )
    # Of two unnamed columns of small numbers, the one that stops at 12 is the month.
    for index in sorted(counters, key=lambda c: max(whole_numbers(rows, c)) > 12):
        known = "".join(part.shape for part in parts)
        if "m" in known:
            role = "day"
        elif "d" in known or len(counters) > 1:
            role = "month"
        else:
            role = selection.unit or _counter_role(table, index)
        parts.append(TimeColumn(index, table.names[index], role, role[0]))
    parts.sort(key=lambda column: "dwmy".index(column.shape[-1]))
    shapes = "".join(part.shape for part in parts)
    if len(parts) > 1 and parts[0].shape == parts[1].shape and shapes != "ymdymd":
        raise InputError(
            f"{parts[0].name!r} and {parts[1].name!r} give the same part of a date. "
            "Keep one of them in --time."
        )
    return tuple(parts) if len(parts) > 1 else _completed(parts[0], others, rows) or tuple(parts)


def whole_numbers(rows: list[Row], column: int) -> set[int]:
    """A column's values, if nearly all are whole numbers."""
    cells = [row.cell(column).removesuffix(".0") for row in sample(rows, 2000)]
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 10]
    return set(numbers) if len(numbers) >= 0.75 * len(cells) else set()


def _is_counter(rows: list[Row], column: int) -> bool:
    """Whether a column could number days, weeks or months. A stray 0 or 99 is a row's fault."""
    numbers = whole_numbers(rows, column)
    return bool(numbers) and sum(1 <= n <= 53 for n in numbers) >= 0.75 * len(numbers)


def _counter_role(table: Table, column: int) -> str:
    numbers = whole_numbers(table.rows, column)
    if any(13 < number <= 53 for number in numbers):
        return "week"
    if {1, 12} <= numbers and 13 not in numbers:
        return "month"
    raise _weeks_or_months(f"The numbers in column {table.names[column]!r}")


def _weeks_or_months(subject: str) -> Ambiguity:
    return Ambiguity(
        f"{subject} may be weeks or months.",
        *(remedy(f"read {kind}s", period=kind) for kind in ("week", "month")),
    )


def require_known_unit(
    table: Table, texts: Iterable[str], role: str | None, notes: list[str], name: str = ""
) -> None:
    """2024-03 is a month, unless its column's `name` is unknown or something hints at weeks."""
    pairs = year_numbers(texts)
    if role not in (None, "date") or not pairs or are_months(set(pairs.values())):
        return
    said = words.words_of(f"{table.title} {table.grid.sheet or ''} {' '.join(table.names)}")
    of_weeks = said & (words.WEEK | {"weekly", "semanal"}) and not said & words.MONTH
    # Weeks are commonly written 3/2024 or 202403, and months 03/2024.
    is_bare = any(re.match(r"\d\D|\d{6}", text) for text in pairs)
    is_unknown = role_of(name) != "date" and bool(words.words_of(name) - {"column"})
    of_months = said & (words.MONTH | {"monthly", "mensal", "mensual"})
    last = max(pairs, key=lambda text: pairs[text][1])
    is_open = (is_bare or is_unknown) and not of_months and len(set(pairs.values())) != 12
    if of_weeks or is_open or any(12 < number <= 53 for _, number in pairs.values()):
        raise _weeks_or_months(f"Periods like {quoted(last)}")
    if not of_months and not words.words_of(name) & {"date", "fecha", "data"}:
        notes.append(f"Took periods like {quoted(last)} as months; --period week reads weeks.")


def with_common_years(table: Table, notes: list[str]) -> Table:
    """Convert a column of years of Thailand's or Taiwan's calendar, as 2567 and 113 are 2024."""
    for column, name in enumerate(table.names):
        for era, (marks, shift) in _ERAS.items():
            years = whole_numbers(table.rows, column) if any(m in name for m in marks) else set()
            if years and all(1990 <= year + shift < 2060 for year in years):
                cells = {row.cell(column) for row in table.rows}
                common = {
                    cell: str(int(cell) + shift)
                    for cell in cells
                    if cell.isdecimal() and len(cell) < 5
                }
                table = table.relabelled(column, common)
                notes.append(
                    f"Took {max(years)} in {name!r} as a {era} year, {max(years) + shift}."
                )
    return table


def with_month_names(table: Table, notes: list[str]) -> Table:
    """Read twelve columns, or twelve labels, of an unknown language as January to December."""
    months, some = list(words.ENGLISH_MONTHS), sample(table.rows)
    times = time_columns(table, table.rows, set(), "month") + unnamed_years(table, table.rows)
    headings = period_headings(table.names, unit="month")[0]
    if any(c.shape != "y" for c in times) or any(h.shape != "y" for h in headings):
        return table
    free = [c for c in range(len(table.names)) if c not in {time.index for time in times}]
    numeric = [c for c in free if share_of_numbers(some, c) > 0.5 and may_count(table.names[c])]
    numeric = [c for c in numeric if not words.is_summary(table.names[c])]
    if len(numeric) in (12, 13) and numeric[11] == numeric[0] + 11 and not headings:
        first = numeric[0]
        labels = table.names[first : first + 12]
        table = replace(table, names=[*table.names[:first], *months, *table.names[first + 12 :]])
    else:
        for column in (c for c in free if c not in numeric and not table.is_grouping(c)):
            cells = dict.fromkeys(row.cell(column) for row in table.rows if len(row.cells) > 1)
            if len(labels := [c for c in cells if c and not words.is_summary(c)]) == 12:
                table = table.relabelled(column, dict(zip(labels, months, strict=True)))
                break
        else:
            return table
    notes.append(f"Took {listing(labels)} as January to December, in this order.")
    return table


def _remedies(table: Table, rows: list[Row]) -> list[Remedy]:
    """How to read periods under headers of an unknown language."""
    remedies = []
    if with_month_names(table, []) is not table:
        remedies.append(TWELVE_MONTHS)
    numbered = period_headings(table.names, unit="week")[0]
    if len(numbered) > 3 and all(h.shape == "w" and h.measure != "column" for h in numbered):
        kinds = ["month"] * (len(numbered) <= 12) + ["week"] * (len(numbered) != 12)
        remedies += [remedy(f"read the headings as {kind}s", period=kind) for kind in kinds]
    years = unnamed_years(table, rows)[:1]
    year, place = tuple(column.name for column in years), years[0].index if years else -1
    counters = []
    for column in sorted(range(len(table.names)), key=lambda c: (c < place, c)):
        numbers = whole_numbers(rows, column) if _is_counter(rows, column) else set()
        # Periods follow one another, where counts jump about.
        is_run = len(numbers) > 1 and sum(n + 1 in numbers for n in numbers) >= len(numbers) - 2
        is_run = is_run and any(n + 1 in numbers for n in numbers)
        if is_run and may_count(table.names[column]) and not names_cases(table.names[column]):
            counters.append(column)
    if counters and not remedies and len(table.names) > len(years) + 1:
        named = [counters[0]]
        if counters[0] + 1 in counters and 28 <= max(whole_numbers(rows, counters[0] + 1)) <= 31:
            named.append(counters[0] + 1)
        time = (*year, *(table.names[column] for column in named))
        remedies.append(remedy("take the periods from there", time=time))
    return remedies


def best_parts(columns: list[TimeColumn], rows: list[Row], of_weeks: bool = False) -> Parts:
    """The columns that tell the most periods apart; with `of_weeks`, numbered weeks come first."""
    usable = [c for c in columns if not c.says(words.BOOKKEEPING) and not _counts_a_season(c)]
    if any(c.shape == "ymd" and not c.says(words.END) and c.role for c in usable):
        usable = [c for c in usable if not (c.shape == "ymd" and c.says(words.END))]
    options = {parts: _variety(parts, rows) for c in usable if (parts := _completed(c, usable, []))}
    if of_weeks:
        weeks = {p: n for p, n in options.items() if p[0].shape[-1] == "w" and _precision(p)[0]}
        options = weeks or options
    if not options:
        return ()
    best = max(options, key=lambda p: (options[p], bool(p[0].role), _precision(p)))
    rivals = [
        parts[0]
        for parts, variety in options.items()
        if parts[0].shape == best[0].shape
        and variety > 1
        and (parts[0].role or not best[0].role)
        and (parts is best or _differ(parts[0], best[0], rows))
    ]
    if len(rivals) > 1:
        raise Refusal(
            f"Several columns could give the periods: {listing(c.name for c in rivals)}.",
            *(remedy("take the periods from there", time=(column.name,)) for column in rivals),
        )
    return _completed(best[0], usable, rows)


def end_column(parts: Parts, columns: list[TimeColumn]) -> TimeColumn | None:
    if not parts or parts[0].shape != "ymd" or parts[0].says(words.END):
        return None
    ends = [column for column in columns if column.shape == "ymd" and column.says(words.END)]
    return ends[0] if len(ends) == 1 else None


def _examine(
    table: Table, rows: list[Row], index: int, chosen: bool, unit: str | None
) -> TimeColumn | None:
    name = table.names[index]
    cells = [row.cell(index) for row in rows]
    cells = [c for c in cells if not (is_missing(c) or words.is_summary(c) or words.is_prose(c))]
    role = role_of(name)
    if chosen and not role:
        role = "date"
    if not role and index > 0:  # plain numbers are periods only by name, or in the first column
        cells = ["" if cell.replace(".", "", 1).isdecimal() else cell for cell in cells]
    if not role and words.words_of(name) & (words.COUNT | words.IDENTIFIER):
        cells = ["" if cell.isdecimal() else cell for cell in cells]
    role = refined_role(cells, role, unit)
    shapes = Counter(stamp.shape for cell in cells if (stamp := guess(cell, role)))
    if not shapes or shapes.total() < (0.3 if role else 0.7) * len(cells):
        return None
    return TimeColumn(index, name, role, shapes.most_common(1)[0][0])


def _completed(column: TimeColumn, columns: list[TimeColumn], rows: list[Row]) -> Parts:
    """The column with those that supply its month and year; `rows` may show them to conflict."""
    parts: Parts = (column,)
    if column.shape == "d":
        months = [other for other in columns if other.shape in ("m", "ym")]
        if not months or column.says(words.WEEK):
            return ()
        parts += (months[0],)
    years = [other for other in columns if other.shape == "y"]
    if "y" in parts[-1].shape or not years:
        return parts
    of_weeks = [year for year in years if year.says(words.CDC | words.ISO)]
    calendar = [year for year in years if year not in of_weeks]
    years = (of_weeks if column.shape == "w" else calendar) or years
    years = [year for year in years if not year.says(frozenset({"season", "temporada"}))] or years
    if any(_differ(years[0], other, rows) for other in years[1:]):
        raise Refusal(
            f"Several columns could give the year: {listing(year.name for year in years)}.",
            *(
                remedy("take the periods from there", time=(y.name, *(part.name for part in parts)))
                for y in years
            ),
        )
    return (*parts, years[0])


def _counts_a_season(column: TimeColumn) -> bool:
    """'season_week' counts from the season's start, and 'week of month' from the month's."""
    return column.shape == "w" and column.says(words.MONTH | {"season", "temporada"})


def _variety(parts: Parts, rows: list[Row]) -> int:
    distinct = {tuple([row.cell(part.index) for part in parts]): row for row in rows}
    stamps = {tuple([part.stamp(row) for part in parts]) for row in distinct.values()}
    return sum(stamp[0] is not None for stamp in stamps)


def _precision(parts: Parts) -> tuple[bool, int]:
    shape = "".join(part.shape for part in parts)
    return "y" in shape, "ymwd".index(parts[0].shape[-1])


def _differ(one: TimeColumn, other: TimeColumn, rows: list[Row]) -> bool:
    return any(one.stamp(row) != other.stamp(row) for row in sample(rows, 2000))


def require_periods(table: Table, rows: list[Row], parts: Parts) -> None:
    if not parts:
        some = sample(rows)
        dates = (_examine(table, some, column, True, None) for column in range(len(table.names)))
        remedies = _remedies(table, rows) or [
            remedy("take the periods from there", time=(column.name,))
            for column in dates
            if column and "y" in column.shape and may_count(column.name)
        ]
        raise Refusal(
            "No column is known to hold dates, weeks, months or years, and the column names are "
            f"not periods either: {listing(table.names, 30)}."
            + " Name the column with --time COLUMN, and write dates like 2023-04-30."
            * (not remedies),
            *remedies,
        )
    is_foreign_year = parts[0].shape == "y" and not role_of(parts[0].name)
    if is_foreign_year and (remedies := _remedies(table, rows)):
        raise Refusal(
            f"Column {parts[0].name!r} holds years, and the table seems to divide them into "
            "shorter periods under names that are not known. For whole years, name only that "
            "column as the time.",
            *remedies,
        )


def names_cases(name: str) -> bool:
    found = words.words_of(name)
    is_serial = found & {"case", "caso"} and found & {"no", "number", "numero"}
    is_category = found & words.CATEGORY and not found & {"cases", "casos", "count"}
    is_rate = "%" in name or ("100" in name and found & {"per", "por"})
    return bool(found & words.COUNT) and not (
        found & words.NOT_CASES or is_serial or is_category or is_rate
    )


def may_count(name: str) -> bool:
    is_other = words.words_of(name) & (words.NOT_CASES | words.CATEGORY)
    return not (is_other or "%" in name or role_of(name))
