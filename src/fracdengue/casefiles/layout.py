"""Find the columns that hold the periods and the counts, in a long or a wide table."""

from collections import Counter
from dataclasses import dataclass, field

from fracdengue.casefiles import words
from fracdengue.casefiles.dates import Stamp, guess, parse_column, refined_role, role_of
from fracdengue.casefiles.files import Row
from fracdengue.casefiles.numerals import is_dash, is_missing, is_number
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.table import Heading, Table, period_headings, sample
from fracdengue.casefiles.words import listing
from fracdengue.errors import InputError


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


def time_columns(table: Table, rows: list[Row], skip: set[int]) -> list[TimeColumn]:
    """Every column that holds periods or parts of them."""
    some = sample(rows)
    found = (_examine(table, some, c, False) for c in range(len(table.names)) if c not in skip)
    return [column for column in found if column]


def named_parts(table: Table, rows: list[Row], option: str, others: list[TimeColumn]) -> Parts:
    """The columns that --time names, as in 'onset' or 'year,week'."""
    names = [option] if table.find(option) is not None else option.split(",")
    parts = []
    for name in names:
        index = table.column(name.strip(), "--time")
        if not (column := _examine(table, sample(rows), index, True)):
            values = listing(dict.fromkeys(row.cell(index) for row in rows[:50]), 3)
            raise InputError(
                f"Column {table.names[index]!r} holds {values}, which are not periods. Give --time "
                "a column of dates; if these are numbers of weeks or months, name it week or month."
            )
        parts.append(column)
    parts.sort(key=lambda column: "dwmy".index(column.shape[-1]))
    return tuple(parts) if len(parts) > 1 else _completed(parts[0], others, rows) or tuple(parts)


def best_parts(columns: list[TimeColumn], rows: list[Row]) -> Parts:
    """The columns that tell the most periods apart."""
    usable = [c for c in columns if not c.says(words.BOOKKEEPING) and not _counts_a_season(c)]
    if any(c.shape == "ymd" and not c.says(words.END) and c.role for c in usable):
        usable = [c for c in usable if not (c.shape == "ymd" and c.says(words.END))]
    options = {parts: _variety(parts, rows) for c in usable if (parts := _completed(c, usable, []))}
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
        raise InputError(
            f"Several columns could give the periods: {listing(c.name for c in rivals)}. "
            "Choose one with --time COLUMN."
        )
    return _completed(best[0], usable, rows)


def end_column(parts: Parts, columns: list[TimeColumn]) -> TimeColumn | None:
    if not parts or parts[0].shape != "ymd" or parts[0].says(words.END):
        return None
    ends = [column for column in columns if column.shape == "ymd" and column.says(words.END)]
    return ends[0] if len(ends) == 1 else None


def _examine(table: Table, rows: list[Row], index: int, chosen: bool) -> TimeColumn | None:
    name = table.names[index]
    cells = [row.cell(index) for row in rows]
    cells = [c for c in cells if not (is_missing(c) or words.is_summary(c) or words.is_prose(c))]
    role = role_of(name)
    if chosen and not role:
        role = "week" if {"32", "40", "52"} & set(cells) else "date"
    if not role and index > 0:  # plain numbers are periods only by name, or in the first column
        cells = ["" if cell.replace(".", "", 1).isdecimal() else cell for cell in cells]
    if not role and words.words_of(name) & (words.COUNT | words.IDENTIFIER):
        cells = ["" if cell.isdecimal() else cell for cell in cells]
    role = refined_role(cells, role)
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
        raise InputError(
            f"Several columns could give the year: {listing(year.name for year in years)}. "
            f"Choose one with --time '{years[0].name},{','.join(part.name for part in parts)}'."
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


@dataclass(frozen=True)
class Layout:
    parts: Parts
    counts: list[int]  # empty in a line list, where each row is one case
    measure: str  # the counts' name
    end: TimeColumn | None = None
    headings: dict[int, Stamp] = field(default_factory=dict)  # by column, in a wide table

    @property
    def used(self) -> set[int]:
        times = [*self.parts, self.end] if self.end else self.parts
        return {*self.counts, *(column.index for column in times)}


def find_layout(table: Table, rows: list[Row], selection: Selection) -> Layout:
    headings, role = period_headings(table.names, f"{table.title} {' '.join(table.names)}")
    named = table.find(selection.cases) if selection.cases else None
    skipped = {heading.column for heading in headings if not heading.measure}
    columns = time_columns(table, rows, skipped if named is None else skipped | {named})
    counted = _counted_headings(table, headings, columns, selection)
    if counted:
        stamps = parse_column((heading.period for heading in headings), role, selection.date_order)
        return _wide(table, rows, counted, stamps, columns, selection)
    if selection.time:
        parts = named_parts(table, rows, selection.time, columns)
    elif not (parts := best_parts(columns, rows)):
        raise InputError(
            "No column holds dates, weeks, months or years that can be read, and the column "
            f"names are not periods either: {listing(table.names, 30)}. "
            "Name the column with --time COLUMN, and write dates like 2023-04-30."
        )
    end = end_column(parts, columns)
    if selection.cases == ONE_CASE_A_ROW and named is None:
        return Layout(parts, [], ONE_CASE_A_ROW, end)
    if selection.cases:
        count = table.column(selection.cases, "--cases")
    else:
        taken = {column.index for column in (*columns, *parts)}
        taken |= {table.column(name, "--where") for name in selection.where}
        count = count_column(table, rows, taken, selection.sum)
    if count in {part.index for part in parts}:
        raise InputError("--cases and --time name the same column. Give --cases the counts.")
    return Layout(parts, [count], table.names[count], end)


def _counted_headings(
    table: Table, headings: list[Heading], columns: list[TimeColumn], selection: Selection
) -> list[Heading]:
    """The period columns that hold the cases; none if the table is long."""
    dated = any(column.role and len(column.shape) > 1 and "y" in column.shape for column in columns)
    if dated and all(heading.measure for heading in headings):
        return []
    if selection.cases:
        named, wanted = table.find(selection.cases), words.words_of(selection.cases)
        if named is not None:
            return [heading for heading in headings if heading.column == named]
        return [h for h in headings if wanted and wanted <= words.words_of(h.measure)]
    periods = {heading.column for heading in headings}
    plain = [name for column, name in enumerate(table.names) if column not in periods]
    has_counts = any(names_cases(name) and not words.is_total(name) for name in plain)
    if len(headings) < 3 and columns and has_counts:
        return []
    measures = Counter(
        h.measure for h in headings if not words.words_of(h.measure) & words.NOT_CASES
    )
    if len(measures) > 1:
        measures = Counter({m: n for m, n in measures.items() if not words.is_summary(m)})
    likely = [m for m in measures if not m or names_cases(m)]
    likely = likely or [m for m, periods_with_it in measures.items() if periods_with_it > 1]
    if len(likely) > 1:
        raise InputError(
            f"Each period has several counts: {listing(likely)}. Choose one with --cases NAME."
        )
    return [heading for heading in headings if heading.measure in likely]


def _wide(
    table: Table,
    rows: list[Row],
    headings: list[Heading],
    stamps: dict[str, Stamp],
    columns: list[TimeColumn],
    selection: Selection,
) -> Layout:
    counts = [heading.column for heading in headings]
    _require_all_read(table, headings, stamps)
    by_column = {heading.column: stamps[heading.period] for heading in headings}
    given = set(by_column[counts[0]].shape)
    # Rows supply what the headings lack: the year of their weeks, or the months of their years.
    lacking = {"y": {"m", "w", "md", "d"}, "ym": {"d"}, "m": {"y", "d"}, "d": {"y", "m", "ym"}}
    shapes = lacking.get(by_column[counts[0]].shape, set() if "y" in given else {"y"})
    columns = [column for column in columns if column.shape in shapes]
    if selection.time:
        parts = named_parts(table, rows, selection.time, columns)
    else:
        days = tuple(column for column in columns if column.shape == "d" and "m" in given)[:1]
        parts = days + best_parts(columns, rows)
    return Layout(parts, counts, headings[0].measure, headings=by_column)


def _require_all_read(table: Table, headings: list[Heading], stamps: dict[str, Stamp]) -> None:
    """A mistyped heading among the periods would lose its counts."""
    read = {heading.column for heading in headings if heading.period in stamps}
    doubtful = [heading.column for heading in headings]
    if not headings[0].measure:
        doubtful = list(range(doubtful[0], doubtful[-1] + 1))
    for column in doubtful:
        if column not in read and not _is_beside_the_counts(table.names[column]):
            raise InputError(
                f"The heading {table.names[column]!r} stands among periods but cannot be read as "
                "one. Correct it, or delete that column."
            )


def _is_beside_the_counts(name: str) -> bool:
    other = words.words_of(name) & (words.NOT_CASES | {"column"})
    return bool(other) or "%" in name or words.is_summary(name)


ONE_CASE_A_ROW = "rows"


def count_column(table: Table, rows: list[Row], taken: set[int], summing: bool) -> int:
    names = {column: name for column, name in enumerate(table.names) if column not in taken}
    some = sample(rows)
    shares = {column: _share_of_numbers(some, column) for column in names}
    plain = {column for column, name in names.items() if _says_only_cases(name)}
    named = {column for column, name in names.items() if names_cases(name) and shares[column]}
    numeric = {
        column for column, name in names.items() if shares[column] > 0.5 and _may_count(name)
    }
    numeric -= {0} if _opens_with_row_numbers(table) else set()
    amounts = {column for column in numeric if _is_amount(names[column])}
    likely = named | (plain | amounts if plain else numeric)
    if len(likely) > 1:
        raise InputError(
            f"Several columns could hold the counts: {listing(names[c] for c in sorted(likely))}. "
            "Choose one with --cases COLUMN."
        )
    # Summing whichever numbers a list of patients has would add up their platelets.
    if not likely or (summing and len(names) > 1 and not likely & (named | plain | amounts)):
        raise InputError(
            f"No column is clearly a count of cases: {listing(table.names, 30)}. Name it with "
            f"--cases COLUMN, or give --cases {ONE_CASE_A_ROW} if each row is one case."
        )
    return likely.pop()


def names_cases(name: str) -> bool:
    found = words.words_of(name)
    is_serial = found & {"case", "caso"} and found & {"no", "number", "numero"}
    is_rate = "%" in name or ("100" in name and found & {"per", "por"})
    return bool(found & words.COUNT) and not (found & words.NOT_CASES or is_serial or is_rate)


def _says_only_cases(name: str) -> bool:
    """'No. of dengue cases' is the count whatever stands beside it; 'severe cases' may not be."""
    found = words.words_of(name) - words.AROUND_CASES
    return bool(found) and found <= {"cases", "casos", "count"} and names_cases(name)


def _may_count(name: str) -> bool:
    return not (words.words_of(name) & words.NOT_CASES or "%" in name or role_of(name))


def _is_amount(name: str) -> bool:
    return words.is_total(name) or words.fold(name) in ("n", "value", "valor", "number", "numero")


def _share_of_numbers(rows: list[Row], column: int) -> float:
    cells = [cell for row in rows if not is_missing(cell := row.cell(column))]
    numbers = sum(is_number(cell) or is_dash(cell) or cell.startswith("=") for cell in cells)
    return numbers / max(len(cells), 1)


def _opens_with_row_numbers(table: Table) -> bool:
    """Whether the first column counts 0, 1, 2 or 1, 2, 3, as pandas and R write it."""
    first = [row.cell(0) for row in table.rows[:5]]
    return first in ([str(start + n) for n in range(len(first))] for start in (0, 1))
