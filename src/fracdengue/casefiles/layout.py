"""Find where a table keeps its counts: in a column (long), or under each period (wide)."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from fracdengue.casefiles import words
from fracdengue.casefiles.dates import (
    Stamp,
    parse_column,
    year_numbers,
)
from fracdengue.casefiles.files import Row
from fracdengue.casefiles.numerals import readings
from fracdengue.casefiles.refusals import Refusal, remedy
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.table import Heading, Table, period_headings, sample, share_of_numbers
from fracdengue.casefiles.time_columns import (
    Parts,
    TimeColumn,
    best_parts,
    end_column,
    may_count,
    named_parts,
    names_cases,
    require_known_unit,
    require_periods,
    time_columns,
    unnamed_years,
    whole_numbers,
)
from fracdengue.casefiles.words import listing
from fracdengue.errors import InputError

ONE_CASE_A_ROW = "rows"


@dataclass(frozen=True)
class Layout:
    parts: Parts
    counts: list[int]  # empty in a line list, where each row is one case
    measure: str  # the counts' name
    end: TimeColumn | None = None
    headings: dict[int, Stamp] = field(default_factory=dict)  # by column, in a wide table
    adds_columns: bool = False  # several --cases

    @cached_property
    def cells(self) -> list[tuple[Stamp | None, tuple[int, ...]]]:
        """The counts of one row: for each its heading, if any, and the columns that it adds."""
        if not self.headings:
            return [(None, tuple(self.counts))]
        if not self.adds_columns:
            return [(stamp, (column,)) for column, stamp in self.headings.items()]
        columns: dict[Stamp | None, tuple[int, ...]] = {}
        for column, stamp in self.headings.items():
            columns[stamp] = (*columns.get(stamp, ()), column)
        return list(columns.items())

    @property
    def used(self) -> set[int]:
        times = [*self.parts, self.end] if self.end else self.parts
        return {*self.counts, *(column.index for column in times)}


def find_layout(table: Table, rows: list[Row], selection: Selection, notes: list[str]) -> Layout:
    context = f"{table.title} {' '.join(table.names)}"
    headings, role = period_headings(table.names, context, selection.unit)
    named = {column for name in selection.cases if (column := table.find(name)) is not None}
    skipped = named | {heading.column for heading in headings if not heading.measure}
    columns = time_columns(table, rows, skipped, selection.unit)
    if counted := _counted_headings(table, headings, columns, selection):
        require_known_unit(table, [*table.names, *(one.period for one in counted)], role, notes)
        return _wide(table, rows, counted, headings, role, columns, selection)
    if not any("y" in column.shape for column in columns):
        columns += [
            column
            for column in unnamed_years(table, rows)
            if column.index not in named
            and (not selection.year or selection.year in whole_numbers(rows, column.index))
        ]
    if selection.time:
        parts = named_parts(table, rows, selection, columns)
    else:
        parts = best_parts(columns, rows, bool(selection.weeks))
        require_periods(table, rows, parts)
    if parts[0].shape == "ym":
        texts = dict.fromkeys(row.cell(parts[0].index) for row in rows)
        require_known_unit(table, texts, parts[0].role, notes, parts[0].name)
    end = end_column(parts, columns)
    if [part.shape for part in parts] == ["ymd", "ymd"]:
        parts, end = parts[:1], parts[1]
    if ONE_CASE_A_ROW in selection.cases and table.find(ONE_CASE_A_ROW) is None:
        if len(selection.cases) > 1 or selection.cumulative:
            other = "--cumulative" if selection.cumulative else "another --cases"
            raise InputError(
                f"Counting the rows cannot be combined with {other}. Keep one of them."
            )
        return Layout(parts, [], ONE_CASE_A_ROW, end)
    if selection.cases:
        counts = list(dict.fromkeys(table.column(name, "--cases") for name in selection.cases))
    else:
        taken = {column.index for column in (*columns, *parts, *filter(None, [end]))}
        taken |= {table.column(name, "--where") for name in selection.where | selection.exclude}
        counts = [_count_column(table, rows, parts, taken, selection.sum)]
    if set(counts) & {part.index for part in parts}:
        raise InputError("One column cannot hold both the periods and the counts. Name two.")
    measure = " + ".join(table.names[column] for column in counts)
    return Layout(parts, counts, measure, end, adds_columns=len(counts) > 1)


def _counted_headings(
    table: Table, headings: list[Heading], columns: list[TimeColumn], selection: Selection
) -> list[Heading]:
    """The period columns that hold the cases; none if the table is long."""
    shapes = {column.shape for column in columns if column.role}
    is_dated = any(len(shape) > 1 and "y" in shape for shape in shapes)
    is_dated = is_dated or ("y" in shapes and bool(shapes & {"w", "m"}))
    if is_dated and all(heading.measure for heading in headings):
        return []
    if selection.cases:
        picked = [_headings_named(table, headings, name) for name in selection.cases]
        for name in (n for n, one in zip(selection.cases, picked, strict=True) if not one):
            if any(picked):
                raise InputError(
                    f"--cases {name!r} names no counts under a period, as the others do."
                )
        return sorted({heading for one in picked for heading in one})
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
        raise Refusal(
            f"Each period has several counts: {listing(likely)}.",
            *(
                remedy("take the counts from there", cases=(measure,))
                for measure in likely
                if measure
            ),
        )
    return [heading for heading in headings if heading.measure in likely]


def _headings_named(table: Table, headings: list[Heading], name: str) -> list[Heading]:
    """One column, or a measure in every period: 'cases' before 'severe cases'."""
    if (column := table.find(name)) is not None:
        return [heading for heading in headings if heading.column == column]
    wanted = words.words_of(name)
    found = [h for h in headings if wanted and wanted <= words.words_of(h.measure)]
    found = [h for h in found if wanted == words.words_of(h.measure)] or found
    measures = list(dict.fromkeys(heading.measure for heading in found))
    if len(measures) > 1 and len({heading.period for heading in found}) < len(found):
        raise InputError(f"--cases {name!r} fits {listing(measures)}. Name one of them in full.")
    return found


def _wide(
    table: Table,
    rows: list[Row],
    headings: list[Heading],
    every_heading: list[Heading],
    role: str | None,
    columns: list[TimeColumn],
    selection: Selection,
) -> Layout:
    counts = [heading.column for heading in headings]
    periods = (heading.period for heading in every_heading)
    stamps = parse_column(periods, role, selection.date_order, table.grid.counts_from_1904)
    _require_all_read(table, headings, {h.column for h in every_heading if h.period in stamps})
    by_column = {heading.column: stamps[heading.period] for heading in headings}
    given = set(by_column[counts[0]].shape)
    # Rows supply what the headings lack: the year of their weeks, or the months of their years.
    lacking = {"y": {"m", "w", "md", "d"}, "ym": {"d"}, "m": {"y", "d"}, "d": {"y", "m", "ym"}}
    shapes = lacking.get(by_column[counts[0]].shape, set() if "y" in given else {"y"})
    columns = [column for column in columns if column.shape in shapes]
    if selection.time:
        parts = named_parts(table, rows, selection, columns)
    else:
        days = tuple(column for column in columns if column.shape == "d" and "m" in given)[:1]
        parts = days + best_parts(columns, rows)
    measure = " + ".join(dict.fromkeys(heading.measure for heading in headings if heading.measure))
    return Layout(parts, counts, measure, None, by_column, len(selection.cases) > 1)


def _require_all_read(table: Table, headings: list[Heading], read: set[int]) -> None:
    """A mistyped heading among the periods would lose its counts."""
    doubtful = [heading.column for heading in headings]
    if not headings[0].measure:
        doubtful = list(range(doubtful[0], doubtful[-1] + 1))
    doubtful += [c for c, name in enumerate(table.names) if year_numbers([name])]
    after = (
        max(heading.column for heading in headings) + 1
    )  # 'Jan-Mar 2024' is a quarter if 'Apr-Jun 2024' follows
    if after < len(table.names) and "partial" in headings[-1].period:
        doubtful += [after] * table.says(after, frozenset(words.MONTHS))
    for column in doubtful:
        if column not in read and not _is_beside_the_counts(table.names[column]):
            raise InputError(
                f"The heading {table.names[column]!r} stands among periods but cannot be read as "
                "one. Correct it, or delete that column."
            )


def _is_beside_the_counts(name: str) -> bool:
    other = words.words_of(name) & (words.NOT_CASES | {"column"})
    return bool(other) or "%" in name or words.is_summary(name)


def _count_column(
    table: Table, rows: list[Row], parts: Parts, taken: set[int], summing: bool
) -> int:
    """The column that holds the cases, when --cases does not say."""
    names = {column: name for column, name in enumerate(table.names) if column not in taken}
    some = sample(rows)
    shares = {column: share_of_numbers(some, column) for column in names}
    plain = {column for column, name in names.items() if _says_only_cases(name)}
    named = {column for column, name in names.items() if names_cases(name) and shares[column]}
    numeric = {column for column, name in names.items() if shares[column] > 0.5 and may_count(name)}
    numeric -= {0} if _opens_with_row_numbers(table) else set()
    amounts = {column for column in numeric if _is_amount(names[column])}
    likely = sorted(named | (plain | amounts if plain else numeric))
    # 'Fever, this week' is the count where 'Fever, cumulative' stands beside it.
    running = [column for column in likely if table.says(column, words.CUMULATIVE)]
    fresh = [column for column in likely if column not in running]
    if len(fresh) == 1 and any(table.says(c, words.words_of(names[fresh[0]])) for c in running):
        likely = fresh
    likely.sort(key=lambda column: (column in running, column not in plain, column not in named))
    rows_remedy = remedy("count each row as one case", cases=(ONE_CASE_A_ROW,))
    # A list of patients has numbers too, and summing them would add up their platelets.
    flags = {column for column in named if not summing and _largest(some, column) <= 4}
    is_clear = plain | amounts | (named - flags) or (summing and len(names) == 1)
    if likely and not is_clear and _may_list_patients(table, rows, parts, set(likely), summing):
        counts = [column for column in likely if column in named or _is_tally(some, column)]
        may_be_sparse = not _may_list_patients(table, rows, parts, set(likely), True)
        remedies = [
            remedy("take the counts from there", cases=(names[column],))
            for column in (likely if may_be_sparse else counts)
        ]
        remedies.insert(len(remedies) if may_be_sparse else 0, rows_remedy)
        raise Refusal(
            "The rows may be patients, since no column is clearly a count of cases: "
            f"{listing(table.names, 30)}. If one is, name it as the cases.",
            *remedies,
        )
    if len(likely) > 1:
        raise Refusal(
            f"Several columns could hold the counts: {listing(names[c] for c in likely)}. "
            "Name one, or several to add them up.",
            *(remedy("take the counts from there", cases=(names[column],)) for column in likely),
        )
    if not likely:
        is_list = _may_list_patients(table, rows, parts, set(), True) or not any(shares.values())
        raise Refusal(
            f"No column is clearly a count of cases: {listing(table.names, 30)}. If one is, name "
            f"it {'as the cases' if is_list else 'with --cases COLUMN'}.",
            *[rows_remedy] * is_list,
        )
    return likely[0]


def _may_list_patients(
    table: Table, rows: list[Row], parts: Parts, counts: set[int], summing: bool
) -> bool:
    """Whether periods repeat, and not once for each region or group as in a table of counts."""
    times = [part.index for part in parts]
    labels = [
        column
        for column in range(len(table.names))
        if column not in times
        and (table.holds_text(column) or table.says(column, words.IDENTIFIER | words.GROUPING))
        and (column not in counts or table.is_grouping(column))
    ]
    periods = [tuple([row.cell(column) for column in times]) for row in rows]
    groups = [tuple([row.cell(column) for column in labels]) for row in rows]
    if not summing and len(set(periods)) > 0.8 * len(rows):
        return False
    if len(set(zip(periods, groups, strict=True))) < len(rows):
        return True
    if len(set(periods)) < len(rows) and any(
        table.says(c, words.PATIENT) for c in range(len(table.names))
    ):
        return True
    if len(rows) >= 0.7 * len(set(periods)) * len(set(groups)):
        return False
    # A table that lists only the groups with cases has one number that their labels do not fix.
    if (
        not summing
        or len(counts) != 1
        or any(table.says(c, words.IDENTIFIER | words.CATEGORY) for c in labels)
    ):
        return True
    values = (row.cell(min(counts)) for row in rows)
    return len(set(zip(groups, values, strict=True))) == len(set(groups))


def _largest(rows: list[Row], column: int) -> float:
    return max((n for row in rows for n in readings(row.cell(column)).values()), default=0)


def _is_tally(rows: list[Row], column: int) -> bool:
    """Where only the groups that had cases are listed, the commonest count is the smallest."""
    cells = Counter(row.cell(column) for row in rows)
    return cells.most_common(1)[0][0] in ("0", "1") and _largest(rows, column) > 4


def _says_only_cases(name: str) -> bool:
    """'No. of dengue cases' is the count whatever stands beside it; 'severe cases' may not be."""
    found = words.words_of(name) - words.AROUND_CASES
    return bool(found) and found <= {"cases", "casos", "count"} and names_cases(name)


def _is_amount(name: str) -> bool:
    found = words.words_of(name)
    is_plain = found <= words.AMOUNT | {"num", "numeric", "obs"} and found & words.AMOUNT
    return words.is_total(name) or bool(is_plain)


def _opens_with_row_numbers(table: Table) -> bool:
    """Whether the first column counts 0, 1, 2 or 1, 2, 3, as pandas and R write it."""
    first = [row.cell(0) for row in table.rows[:5]]
    return first in ([str(start + n) for n in range(len(first))] for start in (0, 1))
