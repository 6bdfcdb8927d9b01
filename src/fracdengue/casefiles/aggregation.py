"""Read the entries' counts, and reduce them to one count for each period."""

import math
import shlex
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from fracdengue.casefiles import words
from fracdengue.casefiles.entries import Entry
from fracdengue.casefiles.files import Row
from fracdengue.casefiles.layout import Layout
from fracdengue.casefiles.numerals import Numerals, is_dash, is_missing, is_number, readings
from fracdengue.casefiles.periods import Dated, Period
from fracdengue.casefiles.table import Table
from fracdengue.casefiles.words import listing, quoted
from fracdengue.errors import InputError

Counts = dict[Period, float | None]
_RANGE = "--from and --to"


@dataclass(frozen=True)
class Aggregator:
    table: Table
    layout: Layout
    count: Callable[[Entry], float | None]
    notes: list[str]

    @cached_property
    def labels(self) -> list[int]:
        """The columns that may tell rows apart, places and diseases first."""
        used = self.layout.used
        others = [column for column in range(len(self.table.names)) if column not in used]
        return sorted(others, key=lambda column: not self._is_grouping(column))

    def require_one_resolution(self, dated: Dated) -> None:
        first = {period.kind: group[0] for period, group in reversed(dated.items())}
        if len(first) > 1:
            kinds = ", ".join(f"{kind}s (row {e.row.number})" for kind, e in first.items())
            raise InputError(
                f"The file mixes resolutions: {kinds}. "
                f"Keep one with {self._option_for_kinds(dated)}or with {_RANGE}."
            )

    def single(self, dated: Dated) -> Counts:
        counts: Counts = {}
        for period, group in dated.items():
            parts = self._without_totals(group)
            agree = all(self.count(entry) == self.count(group[0]) for entry in group)
            if len(parts) > 1 or not agree:
                raise self._repeated(period, group, dated)
            counts[period] = self.count(parts[0])
        for column in filter(self._is_grouping, self.labels):
            values = _values(column, dated)
            if len({words.fold(value) for value in values if not words.is_total(value)}) > 1:
                raise InputError(self._several(column, values))
        return _without_overlap(counts, dated)

    def summed(self, dated: Dated, are_running_totals: bool) -> Counts:
        groups = {period: self._without_totals(group) for period, group in dated.items()}
        if totals := sum(map(len, dated.values())) - sum(map(len, groups.values())):
            self.notes.append(f"Left {totals:,} count(s) labelled as totals out of the sums.")
        parts = {period: [self.count(entry) for entry in group] for period, group in groups.items()}
        self._require_no_unlabelled_total(groups, parts)
        usual, periods = Counter(map(len, parts.values())).most_common(1)[0]
        uneven = [period for period, values in parts.items() if len(values) != usual]
        if uneven and are_running_totals:
            raise InputError(
                f"Running totals cannot be added up, since {uneven[0]} has {len(parts[uneven[0]])} "
                f"rows and most periods have {usual}. Read one series at a time with --where."
            )
        if uneven and periods >= 0.75 * len(parts):
            self.notes.append(
                f"Most periods add up {usual} row(s), but {len(uneven):,} do not, "
                f"first {uneven[0]}."
            )
        if gaps := [p for p, values in parts.items() if None in values and set(values) != {None}]:
            self.notes.append(
                f"{len(gaps):,} period(s) are missing because one of their rows has no count, "
                f"first {gaps[0]}."
            )
        sums = {p: None if None in v else math.fsum(filter(None, v)) for p, v in parts.items()}
        return _without_overlap(sums, dated)

    def _is_grouping(self, column: int) -> bool:
        found = words.words_of(self.table.names[column])
        return bool(found & words.GROUPING) and not found & (words.COUNT | words.OTHER_MEASURE)

    def _without_totals(self, group: list[Entry]) -> list[Entry]:
        for column in self.labels if len(group) > 1 else ():
            group = [e for e in group if not words.is_total(e.row.cell(column))] or group
        return group

    def _require_no_unlabelled_total(
        self, groups: Dated, parts: dict[Period, list[float | None]]
    ) -> None:
        """A country listed among its provinces would double every sum."""
        halves = []
        for period, values in parts.items():
            cases = list(filter(None, values))
            if len(cases) > 2 and sum(cases) >= 10:
                if 2 * max(cases) != sum(cases):
                    return
                halves.append(groups[period][values.index(max(cases))])
        if len(halves) >= 3:
            raise InputError(
                f"Row {halves[0].row.number} equals the sum of the other rows of its period, and "
                "every period has such a row, so --sum would count each case twice. "
                "Choose that row's series with --where instead."
            )

    def _repeated(self, period: Period, group: list[Entry], dated: Dated) -> InputError:
        first, second = group[:2]
        if first.row.number == second.row.number:
            names = listing(self.table.names[entry.column or 0] for entry in group)
            return InputError(
                f"The columns {names} repeat one period, {period}. "
                "Correct their names, or add them up with --sum."
            )
        place = f"Rows {first.row.number} and {second.row.number} repeat one period, {period}."
        differing = [c for c in self.labels if len({entry.row.cell(c) for entry in group}) > 1]
        texts = [c for c in differing if not all(is_number(e.row.cell(c)) for e in group)]
        is_rare = sum(len(rows) > 1 for rows in dated.values()) < len(dated) / 4
        if is_rare:
            differing = texts = list(filter(self._is_grouping, texts))
        if candidates := texts or differing:
            column = candidates[0]
            others = listing((self.table.names[c] for c in texts[1:]), 5)
            also = f" The rows also differ in {others}." if others else ""
            return InputError(f"{place} {self._several(column, _values(column, dated))}{also}")
        return InputError(
            f"{place} If they are parts of one count, add them up with --sum. If one is a copy or "
            f"is misdated, correct the file or leave the period out with {_RANGE}."
        )

    def _several(self, column: int, values: list[str]) -> str:
        name = self.table.names[column]
        example = shlex.quote(f"{name}={next(iter(values), 'VALUE')[:60]}")
        return (
            f"Column {name!r} has several values: {listing(values, 8)}. "
            f"Choose one, as in --where {example}, or add them up with --sum."
        )

    def _option_for_kinds(self, dated: Dated) -> str:
        """--where on the column that has one value for each resolution, if there is one."""
        kinds = {period.kind for period in dated}
        for column in self.labels:
            pairs = {e.row.cell(column) + "\n" + p.kind for p, es in dated.items() for e in es}
            values = _values(column, dated)
            if len(pairs) == len(values) == len(kinds):
                options = (shlex.quote(f"{self.table.names[column]}={value}") for value in values)
                return "".join(f"--where {option}, " for option in options)
        return "--where, "


def _values(column: int, dated: Dated) -> list[str]:
    cells: Iterable[str] = (entry.row.cell(column) for group in dated.values() for entry in group)
    return [cell for cell in dict.fromkeys(cells) if not is_missing(cell)]


def _without_overlap(counts: Counts, dated: Dated) -> Counts:
    for earlier, later in pairwise(counts):
        if later.start <= earlier.end:
            raise InputError(
                f"The periods of rows {dated[earlier][0].row.number} ({earlier.start} to "
                f"{earlier.end}) and {dated[later][0].row.number} ({later.start} to {later.end}) "
                f"overlap. Keep one series with --where, or one side with {_RANGE}."
            )
    return counts


class CountReader:
    def __init__(self, table: Table, layout: Layout, decimal: str | None) -> None:
        self._table, self._layout = table, layout
        wide = range(len(table.names)) if layout.headings else ()
        self._total_columns = [c for c in wide if words.fold(table.names[c]) in words.SUMMARY]
        has_totals = bool(self._total_columns) or any(
            words.is_total(row.cells[0]) for row in (*table.rows[:2], *table.rows[-100:])
        )
        texts = {row.cell(c) for row in table.rows for c in layout.counts[: len(row.cells)]}
        self._numerals = Numerals.of(texts, decimal, table.grid.separator, has_totals)
        self._known: dict[str, float | None] = {}

    def __call__(self, entry: Entry) -> float | None:
        text = entry.text
        if text not in self._known:
            try:
                self._known[text] = self._numerals.count(text)
            except InputError as error:
                name = self._table.names[entry.column or 0]
                raise InputError(f"Row {entry.row.number}, column {name!r}, has {error}") from None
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
        if any(map(is_dash, self._known)):
            if self._numerals.dash_is_zero:
                yield "Took a dash as zero, since the table has totals and never writes 0."
            else:
                yield "Took a dash as missing. If it means no cases, write 0."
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
            if len(stated) == 1 and entry.column is not None:
                places.append((stated[0].number, entry.column))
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
