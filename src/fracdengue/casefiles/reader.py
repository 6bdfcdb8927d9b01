"""Read one series of counts from a case file: the steps in order."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from fracdengue.casefiles.aggregation import Aggregator, CountReader, added, regrouped
from fracdengue.casefiles.cumulative import differences, require_not_cumulative
from fracdengue.casefiles.dates import YEARS, role_of
from fracdengue.casefiles.dating import Calendar, Dated, by_period
from fracdengue.casefiles.entries import Entry, collect, with_years
from fracdengue.casefiles.files import Row, read_grids
from fracdengue.casefiles.layout import Layout, find_layout
from fracdengue.casefiles.numerals import is_dash, is_number
from fracdengue.casefiles.periods import Counts, Period, between, strays
from fracdengue.casefiles.refusals import (
    Refusal,
    Remedy,
    command_line,
    explained,
    remedy,
)
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.table import Table, find_table, period_headings
from fracdengue.casefiles.tidying import tidied
from fracdengue.casefiles.time_columns import time_columns, with_common_years, with_month_names
from fracdengue.casefiles.words import NOT_CASES, is_summary, listing, words_of
from fracdengue.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_CELLS_TO_TRY = 1_500_000  # in all the trials of a refusal's remedies, which take seconds
_MOST_TRIALS = 60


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
            f"missing, {sum(known):,.15g} case{'s' * (sum(known) != 1)} in total."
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
        tables = _tables(path, selection)
        read = partial(_read, tables, path.name)
        try:
            return read(selection)
        except Refusal as refusal:
            cells = max(len(table.rows) * len(table.names) for table in tables)
            trials = min(_MOST_TRIALS, _CELLS_TO_TRY // cells)
            raise InputError(explained(refusal, read, selection, trials)) from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _read(tables: list[Table], name: str, selection: Selection) -> CaseSeries:
    notes: list[str] = []
    table = with_common_years(tidied(_chosen(tables, selection), selection, notes), notes)
    if selection.period == "month":
        table = with_month_names(table, notes)
    rows = table.matching(selection, notes)
    layout = find_layout(table, rows, selection, notes)
    source = _source(name, table, layout, selection)
    unfiltered = partial(_unfiltered, table, layout, selection)
    entries, calendar, selection = _dated(table, rows, layout, selection, notes)
    kept = _in_range(calendar, selection, notes)
    count = CountReader(table, layout, selection)
    aggregator = Aggregator(table, layout, selection, count, notes, unfiltered)
    try:
        counts = _counts(kept, calendar, aggregator, count)
    except Refusal as refusal:
        refusal.remedies = tuple(_narrowing(one, aggregator, rows) for one in refusal.remedies)
        raise
    _account_for_blanks(counts, kept, selection, notes)
    notes.extend(count.notes(entries, rows))
    notes.extend(_typing_errors(kept, table, layout))
    return CaseSeries(_gapless(counts, aggregator), source, tuple(notes))


def _dated(
    table: Table, rows: list[Row], layout: Layout, selection: Selection, notes: list[str]
) -> tuple[list[Entry], Calendar, Selection]:
    """The rows' entries, their periods, and the selection without a --year that named theirs."""
    entries = collect(table, rows, layout, selection, notes)
    year = None
    if entries[0].stamp.year is None:
        year, selection = selection.year, selection.model_copy(update={"year": None})
    entries = with_years(entries, year, f"{table.title} {table.grid.sheet or ''}", notes)
    return entries, by_period(entries, table, layout, selection, notes), selection


def _unfiltered(
    table: Table, layout: Layout, selection: Selection, columns: Collection[int]
) -> Dated:
    """The entries in range without --where and --exclude on some columns, if they can be dated."""
    filters = {
        option: {name: values for name, values in given.items() if table.find(name) not in columns}
        for option, given in (("where", selection.where), ("exclude", selection.exclude))
    }
    wider = selection.model_copy(update=filters)
    try:
        _, calendar, wider = _dated(table, table.matching(wider, []), layout, wider, [])
        return _in_range(calendar, wider, [])
    except InputError:
        return {}


def _narrowing(own: Remedy, aggregator: Aggregator, rows: list[Row]) -> Remedy:
    """One more --where on a column would keep more rows, so the others are excluded instead."""
    options = dict(own.options)
    for name, values in own.options.get("where", {}).items():
        if (column := aggregator.table.column(name, "--where")) in aggregator.chosen:
            cells = dict.fromkeys(row.cell(column) for row in rows)
            options["exclude"] = {name: tuple(cell for cell in cells if cell not in values)}
            del options["where"]
    return own._replace(options=options)


def _tables(path: Path, selection: Selection) -> list[Table]:
    grids = [grid for grid in read_grids(path, selection) if grid.rows]
    if not grids:
        raise InputError("The file or sheet is empty. Give one with periods and counts.")
    tables = [table for grid in grids if (table := find_table(grid)) and table.rows]
    if len(tables) > 1:
        tables = [table for table in tables if _has_periods(table)] or tables
    if not tables:
        raise InputError(
            "There is no table with rows of data. It needs a header such as date,cases and "
            "below it a row for each period."
        )
    return tables


def _chosen(tables: list[Table], selection: Selection) -> Table:
    sheets = [table.grid.sheet or "" for table in tables]
    if len(tables) > 1 and selection.sheet not in sheets:
        raise Refusal(
            f"Several sheets or files hold a table: {listing(sheets, 30)}.",
            *(remedy("read that one", sheet=sheet) for sheet in sheets),
        )
    return tables[sheets.index(selection.sheet)] if selection.sheet in sheets else tables[0]


def _has_periods(table: Table) -> bool:
    if len(period_headings(table.names, table.title)[0]) > 1:
        return True
    return len(table.names) > 1 and bool(time_columns(table, table.rows, set()))


def _counts(kept: Dated, calendar: Calendar, aggregator: Aggregator, count: CountReader) -> Counts:
    selection, layout, notes = aggregator.selection, aggregator.layout, aggregator.notes
    aggregator.require_one_resolution(kept)
    first = next(iter(kept))
    alike = {period: group for period, group in calendar.dated.items() if period.kind == first.kind}
    if selection.cumulative:
        baseline = [period for period in alike if period < first][-1:]
        kept = {period: alike[period] for period in baseline} | kept
    counts = aggregator.counts(kept)
    if selection.cumulative is None and layout.counts:
        # The rise of one outbreak looks cumulative, so the whole file is judged.
        whole = count.outline(alike, selection.sum) | counts
        require_not_cumulative(dict(sorted(whole.items())), layout.measure, notes)
    absent = 0.0 if selection.absent_is_zero or not layout.counts else None
    if not selection.cumulative:
        return regrouped(counts, calendar, selection, absent, notes)
    # A week 53 is differenced in its own year, and only then moved.
    apart = calendar.extra_weeks if selection.week_53 in ("next", "drop") else []
    extra = {week: counts.pop(week) for week in apart if week in counts}
    counts = dict(sorted((regrouped(counts, calendar, selection, absent, notes) | extra).items()))
    if selection.absent_is_zero:
        counts = _filled(counts, 0.0)
    if selection.absent_is_zero or selection.blank_is_zero:
        for earlier, later in pairwise(list(counts)):  # no new cases leave the total as it was
            if counts[later] == 0 and earlier.year == later.year:
                counts[later] = counts[earlier]
    rows = {calendar.targets[period]: group[0].row.number for period, group in kept.items()}
    start = first if first in extra else calendar.targets[first]
    counts = differences(counts, {start: kept[first][0].row.number} | rows, start, notes)
    for week in extra.keys() & counts.keys():
        cases, target = counts.pop(week), calendar.targets[week]
        if selection.week_53 == "next":
            counts[target] = added([counts.get(target, 0.0), cases])
    return dict(sorted(counts.items()))


def _in_range(calendar: Calendar, selection: Selection, notes: list[str]) -> Dated:
    dated, targets = calendar.dated, calendar.targets
    kept = {p: group for p, group in dated.items() if targets[p].is_within(selection)}
    if not dated:
        raise InputError("No row has a period that exists. Check the dates and --year.")
    if not kept:
        raise InputError(
            f"No period starts in the range asked for: the file runs from {min(dated).start} to "
            f"{max(period.end for period in dated)}. Change --from, --to or --year."
        )
    last = targets[max(kept)]
    for period in dict.fromkeys(targets.values()) if selection.start else ():
        if (
            selection.start
            and period.kind == last.kind
            and period.start < selection.start <= period.end
        ):
            notes.append(f"Left out {period}, which starts before --from.")
    if selection.end and last.start < selection.end < last.end:
        notes.append(f"Kept all of {last}, which ends after --to.")
    return kept


def _account_for_blanks(
    counts: Counts, kept: Dated, selection: Selection, notes: list[str]
) -> None:
    cells = [e.row.cell(c) for group in kept.values() for e in group for c in e.columns]
    blanks = 0 if selection.blank_is_zero else cells.count("")
    if all(count is None for count in counts.values()):
        if blanks or (not selection.blank_is_zero and any(map(is_dash, cells))):
            raise Refusal(
                "Every count is missing, since each period has a blank cell or a dash.",
                remedy("read those as zero", blank_is_zero=True),
            )
        if selection.period and not selection.absent_is_zero:
            raise Refusal(
                f"Every count is missing, since the file covers no whole {selection.period}.",
                remedy("add up what there is", absent_is_zero=True),
            )
        raise InputError("Every count is missing. Check --cases, --where and the range of dates.")
    if blanks:
        notes.append(
            f"Took {blanks:,} blank cell(s) as missing; --blank-is-zero reads them as zero."
        )


def _gapless(counts: Counts, aggregator: Aggregator) -> Counts:
    """With every period between the first and the last, or over the range if absent means zero."""
    selection, layout, notes = aggregator.selection, aggregator.layout, aggregator.notes
    if selection.absent_is_zero:
        first, last = min(counts), max(counts)
        # A region's rows stop where its cases do, and the other regions show how far the file goes.
        labels = [c for c in aggregator.labels if not role_of(aggregator.table.names[c])]
        others = aggregator.unfiltered(labels) if selection.where or selection.exclude else {}
        covered = [p for p in others if p.days <= first.days or p.kind == first.kind]
        start = selection.start or min([first, *covered]).start
        end = selection.end or max([last, *covered]).start
        if (not selection.start and start < first.start) or (not selection.end and end > last.end):
            notes.append("Zeros reach as far as the file's other rows; --from and --to limit them.")
        while (first := first.previous).end >= start and _may_be_zero(first, selection):
            counts[first] = 0.0
        while (last := last.next).start <= end and _may_be_zero(last, selection):
            counts[last] = 0.0
        return _filled(dict(sorted(counts.items())), 0.0)
    if not layout.counts:
        notes.append("Each row is one case, so a period without a row has zero cases.")
        return _filled(counts, 0.0)
    filled = _filled(counts, None)
    smallest = min(count for count in counts.values() if count is not None)
    if len(filled) > len(counts) and smallest > 0 and (selection.sum or smallest <= 5):
        notes.append(
            f"Took {len(filled) - len(counts):,} period(s) without a row as missing. No count is "
            "0, so the file may list only the periods with cases; if so, give --absent-is-zero."
        )
    return filled


def _may_be_zero(period: Period, selection: Selection) -> bool:
    return period.is_within(selection) and period.year in YEARS


def _filled(counts: Counts, absent: float | None) -> Counts:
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
        *(f"{column}={' or '.join(values)}" for column, values in selection.where.items()),
        *(
            f"without {column}={' or '.join(values)}"
            for column, values in selection.exclude.items()
        ),
        f"periods from {' and '.join(map(repr, times))}" if times else "",
        counts,
        "rows summed" if selection.sum else "",
        "running totals differenced" if selection.cumulative else "",
    ]
    return f"{name} ({', '.join(filter(None, details))})"


def _typing_errors(dated: Dated, table: Table, layout: Layout) -> Iterator[str]:
    """Signs of a mistake in a series that can be read nevertheless."""
    if layout.headings:
        yield from _column_after_the_periods(table, layout)
        yield from _period_without_the_measure(table, layout)
    elif all(len(group) == 1 for group in dated.values()) and layout.counts:
        yield from _row_out_of_order(dated)
    if found := strays({p.start: 1 if layout.headings else len(g) for p, g in dated.items()}):
        rows = {period.start: group[0].row.number for period, group in dated.items()}
        cause, limits = found.described(rows, next(iter(dated)).kind)
        yield f"{cause} If that is a mistake, {command_line(limits)} leaves it out."


def _row_out_of_order(dated: Dated) -> Iterator[str]:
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


def _period_without_the_measure(table: Table, layout: Layout) -> Iterator[str]:
    """A year whose 'Cases' is spelt another way would be lost."""
    headings = period_headings(table.names)[0] if layout.measure and len(layout.cells) > 1 else []
    read = {heading.period for heading in headings if heading.column in layout.headings}
    if lost := [heading for heading in headings if heading.period not in read]:
        yield f"Left out {table.names[lost[0].column]!r}, whose period has no {layout.measure!r}."
