"""Read the entries' counts, and reduce them to one count for each period."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from fracdengue.casefiles import words
from fracdengue.casefiles.dating import Calendar, Dated
from fracdengue.casefiles.entries import Entry
from fracdengue.casefiles.files import Row
from fracdengue.casefiles.layout import Layout
from fracdengue.casefiles.numerals import Numerals, is_dash, is_missing, is_number, readings
from fracdengue.casefiles.periods import DAY, Counts, Period
from fracdengue.casefiles.refusals import Refusal, remedy
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.table import Table
from fracdengue.casefiles.time_columns import TWELVE_MONTHS, with_month_names
from fracdengue.casefiles.totals import (
    require_no_hidden_total,
    require_no_total_column,
    without_totals,
)
from fracdengue.casefiles.words import listing, quoted
from fracdengue.errors import InputError

_EXAMPLES = 3  # values tried, until --where gives a series with one


@dataclass(frozen=True)
class Aggregator:
    """Refuses rows that are several series, or adds them up on request."""

    table: Table
    layout: Layout
    selection: Selection
    count: Callable[[Entry], float | None]
    notes: list[str]
    unfiltered: Callable[[Collection[int]], Dated]  # without the filters on these columns

    @cached_property
    def labels(self) -> list[int]:
        """The columns that may tell rows apart, places and diseases first."""
        others = [c for c in range(len(self.table.names)) if c not in self.layout.used]
        return sorted(others, key=lambda column: not self.table.is_grouping(column))

    @cached_property
    def chosen(self) -> set[int]:
        """The columns whose values the user listed, so that several of them are no surprise."""
        return {self.table.column(name, "--where") for name in self.selection.where}

    def require_one_resolution(self, dated: Dated) -> None:
        first = {period.kind: group[0] for period, group in reversed(dated.items())}
        if len(first) == 1:
            return
        places = (
            f"{kind}s (column {self.table.names[entry.columns[0]]!r})"
            if self.layout.headings
            else f"{kind}s (row {entry.row.number})"
            for kind, entry in first.items()
        )
        kinds = Counter(period.kind for period in dated).most_common()
        raise Refusal(
            f"The file mixes resolutions: {', '.join(places)}.",
            *(remedy(f"keep the {kind}s", period=kind) for kind, _ in kinds),
        )

    def counts(self, dated: Dated) -> Counts:
        if self.layout.adds_columns and not self.selection.all_parts:
            entries = (entry for group in dated.values() for entry in group)
            require_no_total_column(entries, self.table, self.count)
        if not self.layout.counts:
            return {period: float(len(group)) for period, group in dated.items()}
        return self._summed(dated) if self.selection.sum else self._single(dated)

    def _single(self, dated: Dated) -> Counts:
        counts: Counts = {}
        for period, group in dated.items():
            if len(group) > 1:  # which is no doubt if they are one region and its total
                parts = [entry for entry in group if not self._is_named_total(entry)]
                if len(parts) != 1 or len(set(map(self.count, group))) > 1:
                    raise self._repeated(period, group, dated)
            counts[period] = self.count(group[0])
        for column in filter(self.table.is_grouping, self.labels):
            values = _values(column, dated)
            distinct = {words.fold(value) for value in values if not words.is_total(value)}
            # Under 'City', numbers that keep changing are that city's counts and not its code.
            is_label = self.table.holds_text(column) or self.table.says(column, words.IDENTIFIER)
            is_label = is_label or (
                3 * len(distinct) <= len(dated) and min(map(len, values), default=0) > 3
            )
            if is_label and len(distinct) > 1 and column not in self.chosen:
                raise self._several("", column, values)
        return counts

    def _summed(self, dated: Dated) -> Counts:
        if not self.selection.all_parts:
            self._require_one_measure(dated)
            self._require_no_copies(dated)
            try:
                dated = without_totals(dated, self.table, self.labels, self.count, self.notes)
            finally:  # what the whole file shows is the better reason to refuse
                self._require_no_hidden_total(dated)
        parts = {period: [self.count(entry) for entry in group] for period, group in dated.items()}
        usual, periods = Counter(map(len, parts.values())).most_common(1)[0]
        uneven = [period for period, values in parts.items() if len(values) != usual]
        if uneven and self.selection.cumulative and not self.selection.absent_is_zero:
            raise InputError(
                f"Running totals cannot be added up, since {uneven[0]} has {len(parts[uneven[0]])} "
                f"rows and most periods have {usual}. Read one series at a time."
            )
        if uneven and periods >= 0.75 * len(parts) and not self.selection.absent_is_zero:
            self.notes.append(
                f"Most periods add up {usual} row(s), but {len(uneven):,} do not, "
                f"first {uneven[0]}."
            )
        if gaps := [p for p, values in parts.items() if None in values and set(values) != {None}]:
            self.notes.append(
                f"{len(gaps):,} period(s) are missing because one of their rows has no count, "
                f"first {gaps[0]}."
            )
        return {period: added(values) for period, values in parts.items()}

    def _require_no_hidden_total(self, dated: Dated) -> None:
        def count(entry: Entry) -> float | None:
            with suppress(InputError):  # which may be why the row was excluded
                return self.count(entry)
            return None

        filtered = set(map(self.table.find, self.selection.where | self.selection.exclude))
        for column in (column for column in self.labels if column in filtered):
            kept = {entry.row.cell(column) for group in dated.values() for entry in group}
            if len(kept) > 1:
                require_no_hidden_total(self.unfiltered([column]), kept, self.table, column, count)

    def _require_no_copies(self, dated: Dated) -> None:
        """Rows may be equal by chance, but hardly all of those that no label tells apart."""
        copies, alike = [], 0
        for group in dated.values():
            seen: dict[object, Entry] = {}
            counted = [entry for entry in group if self.count(entry)] if len(group) > 1 else []
            for entry in counted:
                if (first := seen.setdefault((entry.row.cells, entry.columns), entry)) is not entry:
                    copies.append((entry.row.number, first.row.number, self.count(entry)))
            labels = {(e.columns, *map(e.row.cell, self.labels)) for e in counted}
            alike += len(counted) - len(labels)
        if not copies:
            return
        said = (
            f"{len({copy[0] for copy in copies}):,} row(s) are exact copies of others, as row "
            f"{copies[0][0]} is of row {copies[0][1]}. If they were pasted twice, delete them."
        )
        if len(copies) == alike and len({copy[2] for copy in copies}) > 2:
            raise InputError(f"{said} If they are separate reports, --all-parts adds them.")
        self.notes.append(f"{said} They were added.")

    def _is_named_total(self, entry: Entry) -> bool:
        return any(words.is_total(entry.row.cell(column)) for column in self.labels)

    def _require_one_measure(self, dated: Dated) -> None:
        """A long table may list deaths or rates in the same column as the cases."""
        for column in self.labels:
            is_label = column not in self.chosen and self.table.holds_text(column)
            if is_label and _are_measures(values := _values(column, dated)):
                raise self._several("Not all rows count cases. ", column, values)

    def _repeated(self, period: Period, group: list[Entry], dated: Dated) -> Refusal:
        first, second = group[:2]
        add = remedy("add them up", sum=True)
        if first.row.number == second.row.number:
            names = listing(self.table.names[entry.columns[0]] for entry in group)
            return Refusal(f"The columns {names} repeat one period, {period}.", add)
        place = f"Rows {first.row.number} and {second.row.number} repeat one period, {period}. "
        differing = [c for c in self.labels if len({entry.row.cell(c) for entry in group}) > 1]
        if self.chosen.intersection(differing):
            return Refusal(f"{place}They have different values of those that were chosen.", add)
        texts = [c for c in differing if not all(is_number(e.row.cell(c)) for e in group)]
        if is_rare := sum(len(rows) > 1 for rows in dated.values()) < len(dated) / 4:
            differing = texts = list(filter(self.table.is_grouping, texts))
        measures = words.COUNT | words.OTHER_MEASURE
        if candidates := texts or [c for c in differing if not self.table.says(c, measures)]:
            others = listing((self.table.names[c] for c in texts[1:]), 5)
            also = f" The rows also differ in {others}." if others else ""
            return self._several(place, candidates[0], _values(candidates[0], dated), also)
        stop = remedy("stop before it", end=period.start - DAY)
        return Refusal(
            f"{place}If one is a copy or is misdated, correct the file.",
            add._replace(purpose="add them up, if they are parts of one count"),
            *[stop] * (is_rare and period > min(dated)),
        )

    def _several(self, opening: str, column: int, values: list[str], closing: str = "") -> Refusal:
        name = self.table.names[column]
        best = sorted(values, key=lambda v: (_is_other_measure(v), "dengue" not in words.fold(v)))
        are_diseases = self.table.says(column, words.DISEASE) and not all(
            "dengue" in words.fold(value) for value in values
        )
        may_add = not (self.selection.sum or are_diseases or _are_measures(values))
        may_be_months = len(values) == 12 and with_month_names(self.table, []) is not self.table
        return Refusal(
            f"{opening}Column {name!r} has several values: {listing(values, 8)}.{closing}",
            *[TWELVE_MONTHS] * (may_be_months and not self.selection.period),
            *(remedy("keep one series", where={name: (value,)}) for value in best[:_EXAMPLES]),
            *[remedy("add them up", sum=True)] * may_add,
        )


def _is_other_measure(label: str) -> bool:
    return bool(words.words_of(label) & words.BESIDE_CASES)


def _are_measures(values: list[str]) -> bool:
    """Whether labels name cases and also something else. Outcomes of cases do not: 'died'."""
    others = list(filter(_is_other_measure, values))
    return bool(others) and any(words.words_of(v) & words.COUNT for v in values if v not in others)


def added(counts: list[float | None]) -> float | None:
    return None if None in counts else math.fsum(filter(None, counts))


def regrouped(
    counts: Counts, calendar: Calendar, selection: Selection, absent: float | None, notes: list[str]
) -> Counts:
    """The counts by the series' periods. `absent` is the count of a period that has no row."""
    members: dict[Period, list[Period]] = {}
    for period in counts:
        members.setdefault(calendar.targets[period], []).append(period)
    result: Counts = {}
    incomplete = []
    for target, periods in sorted(members.items()):
        is_short = periods[0].kind != target.kind and calendar.is_regular and absent is None
        if selection.cumulative:
            is_short = is_short and periods[-1].end != target.end
            result[target] = counts[periods[-1]]
        else:
            is_short = is_short and sum(period.days for period in periods) < target.days
            result[target] = added([counts[period] for period in periods])
        if is_short:
            result[target] = None
            incomplete.append(target)
    if incomplete:
        notes.append(
            f"{len(incomplete):,} period(s) are missing because the file covers only part of "
            f"them, first {incomplete[0]}; --absent-is-zero adds up what there is."
        )
    for earlier, later in pairwise(result):
        if later.start <= earlier.end:
            one, other = (calendar.dated[members[p][0]][0].row.number for p in (earlier, later))
            raise Refusal(
                f"The periods of rows {one} ({earlier.start} to {earlier.end}) and {other} "
                f"({later.start} to {later.end}) overlap. Correct them, or keep one series.",
                remedy("keep what comes before", end=later.start - DAY),
                remedy("keep what comes after", start=later.start),
            )
    return result


def _values(column: int, dated: Dated) -> list[str]:
    cells: Iterable[str] = (entry.row.cell(column) for group in dated.values() for entry in group)
    return [cell for cell in dict.fromkeys(cells) if not is_missing(cell)]


class CountReader:
    """Reads each entry's count, and holds the counts against the totals that the file states."""

    def __init__(self, table: Table, layout: Layout, selection: Selection) -> None:
        self._table, self._layout = table, layout
        wide = range(len(table.names)) if layout.headings else ()
        self._total_columns = [c for c in wide if words.fold(table.names[c]) in words.SUMMARY]
        has_totals = bool(self._total_columns) or any(
            words.is_total(row.cells[0]) for row in (*table.rows[:2], *table.rows[-100:])
        )
        texts = {row.cell(c) for row in table.rows for c in layout.counts[: len(row.cells)]}
        self._numerals = Numerals.of(texts, selection, table.grid.separator, has_totals)
        self._known: dict[str, float | None] = {}

    def __call__(self, entry: Entry) -> float | None:
        if len(entry.columns) == 1:
            return self._cell(entry.row, entry.columns[0])
        return added([self._cell(entry.row, c) for c in entry.columns]) if entry.columns else 1.0

    def _cell(self, row: Row, column: int) -> float | None:
        if (text := row.cell(column)) not in self._known:
            try:
                self._known[text] = self._numerals.count(text)
            except InputError as error:
                error.args = (
                    f"Row {row.number}, column {self._table.names[column]!r}, has {error}",
                )
                raise
        return self._known[text]

    def outline(self, dated: Dated, summing: bool) -> Counts:
        """The counts that can be read, to judge the shape of more than the chosen range."""
        counts: Counts = {}
        for period, group in dated.items():
            with suppress(InputError):
                values = [count for entry in group if (count := self(entry)) is not None]
                if values:
                    counts[period] = sum(values) if summing else values[0]
        return counts

    def notes(self, entries: list[Entry], rows: list[Row]) -> Iterable[str]:
        """What was decided about the counts read so far, and any total that they contradict."""
        if any(map(is_dash, self._known)) and not self._numerals.blank_is_zero:
            if self._numerals.dash_is_zero:
                yield "Took a dash as zero, since the table has totals and never writes 0."
            else:
                yield "Took a dash as missing. If it means no cases, give --blank-is-zero."
        for text, count in self._known.items():
            if "." in text and count and count > readings(text).get("point", count):
                yield f"Took {quoted(text)} as {count:.0f}; --decimal point reads it as a fraction."
                break
        if any(count % 1 for count in self._known.values() if count):
            yield "Some counts are not whole numbers. Check that they are cases and not rates."
        with suppress(InputError):  # an unreadable total, or a count outside the range
            yield from self._contradicted_total(entries, rows)

    def _contradicted_total(self, entries: list[Entry], rows: list[Row]) -> Iterable[str]:
        sums: dict[tuple[int, int], float] = {}
        times = [part.index for part in self._layout.parts]
        stated = [row for row in rows if any(words.fold(row.cell(c)) == "total" for c in times)]
        for entry in entries:
            places = [(entry.row.number, column) for column in self._total_columns[:1]]
            if len(stated) == 1 and len(entry.columns) == 1:
                places.append((stated[0].number, entry.columns[0]))
            for place in places:
                sums[place] = sums.get(place, 0) + (self(entry) or 0)
        by_number = {row.number: row for row in rows} if sums else {}
        for (number, column), found in sums.items():
            total = self._numerals.count(by_number[number].cell(column))
            if total is not None and abs(total - found) > 0.5:
                yield (
                    f"Row {number}, column {self._table.names[column]!r}, states a total of "
                    f"{total:,.10g}, but its counts add up to {found:,.10g}."
                )
                return
