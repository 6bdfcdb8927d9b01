"""Read one series of counts from a case file: the steps in order."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from fracdengue.casefiles.aggregation import Aggregator, CountReader, Counts
from fracdengue.casefiles.cumulative import differences, require_not_cumulative
from fracdengue.casefiles.dates import role_of
from fracdengue.casefiles.entries import collect, with_years
from fracdengue.casefiles.files import read_grids
from fracdengue.casefiles.layout import Layout, find_layout, time_columns
from fracdengue.casefiles.numerals import is_number
from fracdengue.casefiles.periods import Dated, between, by_period
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.table import Table, find_table, period_headings
from fracdengue.casefiles.words import NOT_CASES, is_summary, listing, words_of
from fracdengue.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class CaseSeries:
    counts: Counts
    source: str  # the file and the columns, in words
    notes: tuple[str, ...] = ()

    @property
    def period(self) -> str:
        """day, week, month or year."""
        return next(iter(self.counts)).kind

    @cached_property
    def frame(self) -> "pd.DataFrame":
        """start, end (the period's last day) and cases (NaN where missing)."""
        import pandas as pd  # here, since it would triple the time that the command takes

        return pd.DataFrame(
            {
                "start": pd.to_datetime([period.start.isoformat() for period in self.counts]),
                "end": pd.to_datetime([period.end.isoformat() for period in self.counts]),
                "cases": pd.Series(list(self.counts.values()), dtype=float),
            }
        )

    @property
    def summary(self) -> str:
        """What was taken, followed by a line for each note."""
        periods = list(self.counts)
        known = [count for count in self.counts.values() if count is not None]
        missing = len(periods) - len(known)
        sentence = (
            f"Read {self.source}: {len(periods):,} {self.period}{'s' * (len(periods) > 1)} from "
            f"{periods[0].start} to {periods[-1].end}, {f'{missing:,}' if missing else 'none'} "
            f"missing, {sum(known):,.15g} cases in total."
        )
        return "\n".join([sentence, *(f"Note: {note}" for note in self.notes)])

    def as_csv(self) -> str:
        rows = (
            f"{period.start},{period.end},{'' if count is None else format(count, '.15g')}\n"
            for period, count in self.counts.items()
        )
        return "start,end,cases\n" + "".join(rows)


def read_cases(path: Path, selection: Selection) -> CaseSeries:
    """The series that the selection picks. Raises `InputError` rather than guess."""
    try:
        return _read(_open_table(path, selection), path.name, selection)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _read(table: Table, name: str, selection: Selection) -> CaseSeries:
    notes: list[str] = []
    table = _with_group_labels(table, selection, notes)
    rows = table.matching(selection.where)
    layout = find_layout(table, rows, selection)
    entries = collect(table, rows, layout, selection.date_order, notes)
    source = _source(name, table, layout, selection)
    if entries[0].stamp.year is None:
        year, selection = selection.year, selection.model_copy(update={"year": None})
        entries = with_years(entries, year, notes)
    else:
        entries = with_years(entries, None, notes)
    dated = by_period(entries, table, layout, selection, notes)
    count = CountReader(table, layout, selection.decimal)
    counts = _counts(dated, Aggregator(table, layout, count, notes), count, selection)
    if all(value is None for value in counts.values()):
        raise InputError("Every count is missing. Check --cases, --where and the range of dates.")
    notes.extend(count.notes(entries, rows))
    notes.extend(_typing_errors(counts, dated, table, layout))
    if not layout.counts:
        notes.append("Each row is one case, so a period without a row has zero cases.")
    return CaseSeries(_gapless(counts, None if layout.counts else 0.0), source, tuple(notes))


def _open_table(path: Path, selection: Selection) -> Table:
    grids = [grid for grid in read_grids(path, selection) if grid.rows]
    if not grids:
        raise InputError("The file or sheet is empty. Give one with periods and counts.")
    tables = [table for grid in grids if (table := find_table(grid)) and table.rows]
    if len(tables) > 1:
        tables = [table for table in tables if _has_periods(table)] or tables
    if len(tables) > 1:
        sheets = listing((table.grid.sheet or "" for table in tables), 30)
        raise InputError(f"Several sheets hold a table: {sheets}. Choose one with --sheet NAME.")
    if not tables:
        raise InputError(
            "There is no table with rows of data. It needs a header such as date,cases and "
            "below it a row for each period."
        )
    return tables[0]


def _has_periods(table: Table) -> bool:
    if len(period_headings(table.names)[0]) > 1:
        return True
    return len(table.names) > 1 and bool(time_columns(table, table.rows, set()))


def _with_group_labels(table: Table, selection: Selection, notes: list[str]) -> Table:
    """Merged cells leave a year or a region only on the first of its rows."""
    roles = [role_of(name) for name in table.names]
    columns = [table.column(name, "--where") for name in selection.where]
    for coarse, finer in (("year", {"month", "week", "day"}), ("month", {"day"})):
        if finer & set(roles):
            columns += [column for column, role in enumerate(roles) if role == coarse]
    for column in dict.fromkeys(columns):
        if (filled := table.filled_down(column)) is not table:
            notes.append(
                f"Took each empty cell of {table.names[column]!r} to repeat the one above."
            )
            table = filled
    return table


def _counts(dated: Dated, combiner: Aggregator, count: CountReader, selection: Selection) -> Counts:
    kept = _in_range(dated, selection, combiner.notes)
    combiner.require_one_resolution(kept)
    first = next(iter(kept))
    alike = {period: group for period, group in dated.items() if period.kind == first.kind}
    if selection.cumulative:
        baseline = [period for period in alike if period.end < first.start][-1:]
        kept = {period: dated[period] for period in baseline} | kept
    if selection.sum or not combiner.layout.counts:
        counts = combiner.summed(kept, bool(selection.cumulative))
    else:
        counts = combiner.single(kept)
    if selection.cumulative:
        return differences(counts, kept, first, combiner.notes)
    if selection.cumulative is None and combiner.layout.counts:
        # The rise of one outbreak looks cumulative, so the whole file is judged.
        whole = count.outline(alike, selection.sum) | counts
        require_not_cumulative(dict(sorted(whole.items())), combiner.layout.measure, combiner.notes)
    return counts


def _in_range(dated: Dated, selection: Selection, notes: list[str]) -> Dated:
    kept = {period: group for period, group in dated.items() if period.is_within(selection)}
    if not dated:
        raise InputError("No row has a period that exists. Check the dates and --year.")
    if not kept:
        raise InputError(
            f"No period starts in the range asked for: the file runs from {min(dated).start} to "
            f"{max(period.end for period in dated)}. Change --from, --to or --year."
        )
    kind, last = next(iter(kept)).kind, max(kept)
    for period in dated if selection.start else ():
        if selection.start and period.kind == kind and period.start < selection.start <= period.end:
            notes.append(f"Left out {period}, which starts before --from.")
    if selection.end and last.start < selection.end < last.end:
        notes.append(f"Kept all of {last}, which ends after --to.")
    return kept


def _gapless(counts: Counts, absent: float | None) -> Counts:
    skipped = {period: absent for pair in pairwise(counts) for period in between(*pair)}
    return dict(sorted((counts | skipped).items()))


def _source(name: str, table: Table, layout: Layout, selection: Selection) -> str:
    times = [part.name for part in reversed(layout.parts)] + (
        [layout.end.name] if layout.end else []
    )
    if layout.headings:
        first, last = (table.names[layout.counts[index]] for index in (0, -1))
        counts = f"counts from {first!r}" + (f" to {last!r}" if last != first else "")
    else:
        counts = f"counts from {layout.measure!r}" if layout.counts else "one case a row"
    details = [
        f"sheet {table.grid.sheet!r}" if table.grid.sheet else "",
        *(f"{column}={value}" for column, value in selection.where.items()),
        f"periods from {' and '.join(map(repr, times))}" if times else "",
        counts,
        "rows summed" if selection.sum else "",
        "running totals differenced" if selection.cumulative else "",
    ]
    return f"{name} ({', '.join(filter(None, details))})"


def _typing_errors(counts: Counts, dated: Dated, table: Table, layout: Layout) -> Iterator[str]:
    if layout.headings:
        yield from _column_after_the_periods(table, layout)
    elif all(len(dated[period]) == 1 for period in counts):
        yield from _stray_row({period: dated[period] for period in counts})


def _stray_row(dated: Dated) -> Iterator[str]:
    """A mistyped year or month moves one row far from its neighbours in the file."""
    in_file = sorted((group[0].row.number, period) for period, group in dated.items())
    rises = [a < b for (_, a), (_, b) in pairwise(in_file)]
    usual = 2 * sum(rises) > len(rises)
    if len(rises) >= 4 and 0 < rises.count(not usual) <= 1 + len(rises) // 100:
        (one, earlier), (other, later) = in_file[rises.index(not usual) :][:2]
        yield (
            f"Rows {one} ({earlier}) and {other} ({later}) break the order of the file. "
            "Check their dates."
        )


def _column_after_the_periods(table: Table, layout: Layout) -> Iterator[str]:
    column = layout.counts[-1] + 1
    if layout.measure or len(layout.counts) < 2 or column >= len(table.names):
        return
    name = table.names[column]
    is_known = is_summary(name) or role_of(name) == "year" or words_of(name) & NOT_CASES
    if not is_known and any(is_number(row.cell(column)) for row in table.rows):
        yield f"Left out the column {name!r}, whose name is not a period."
