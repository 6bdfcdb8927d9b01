"""Find totals that are listed among their parts, so that a sum counts no case twice.

A name alone proves nothing: 'Total' may be a case definition, and a nation's row may carry
any name. So every suspect is held against the numbers.
"""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

from fracdengue.casefiles import words
from fracdengue.casefiles.dating import Dated
from fracdengue.casefiles.entries import Entry
from fracdengue.casefiles.numerals import is_missing
from fracdengue.casefiles.periods import Period
from fracdengue.casefiles.refusals import Ambiguity, Refusal, remedy
from fracdengue.casefiles.table import Table
from fracdengue.casefiles.words import listing
from fracdengue.errors import InputError

Count = Callable[[Entry], float | None]
Pairs = list[tuple[float, float]]  # by period: a suspected total, and the sum of its parts
Split = list[tuple[list[Entry], list[Entry]]]  # likewise, as entries

_SHORTFALL = 0.1  # of a total, the share that may belong to no listed part
_EXCESS = 0.02  # and the share by which revised parts may exceed it
_LEVELS = (1, 2, 3)  # how many times the other rows may cover a total: regions, provinces, towns
_SUBTOTAL = "the sum of the rows next to it"
_SCATTERED = "the sum of some other rows"
_MOST_SEARCHED = 300  # values among which a subtotal's parts are sought in any order
_ALL_PARTS = remedy("add them all, if none is a total", all_parts=True)


class _TotalFound(Refusal):
    parts: Mapping[str, Collection[str]]  # of each total
    is_doubtful: bool


def without_totals(
    dated: Dated, table: Table, labels: list[int], count: Count, notes: list[str]
) -> Dated:
    """Leave out what is a total by name and by numbers, and refuse what is one by either alone."""
    size = sum(map(len, dated.values()))
    rows = [entry.row for group in dated.values() for entry in group]
    values = {column: {row.cell(column) for row in rows} for column in labels}
    varying = sorted((c for c in labels if len(values[c]) > 1), key=lambda c: len(values[c]))
    texts = [column for column in varying if table.holds_text(column)]
    for column in varying:
        if names := set(filter(words.is_total, values[column])):
            dated = _without_named(dated, table, column, names, texts, count, notes)
    if totals := size - sum(map(len, dated.values())):
        notes.append(f"Left {totals:,} count(s) labelled as totals out of the sums.")
    known = _comparable(dated, count)
    codes = [c for c in varying if c not in texts and not _is_measure(table.names[c])]
    remarks = []
    for column in texts + codes:
        if len(dated) == 1 or len(values[column]) < size / 1.5:  # else it only numbers the rows
            remarks += _Breakdown.of(known, table, column, count).checked()
    _require_no_unlabelled(known, count)
    notes.extend(remarks[:1])
    return dated


def _comparable(dated: Dated, count: Count) -> Dated:
    """The periods with no blank. Blanks that are too many to pass over count as zero."""
    known = {p: g for p, g in dated.items() if len(g) > 1 and None not in map(count, g)}
    return dated if 2 * len(known) < len(dated) else known


def require_no_hidden_total(
    unfiltered: Dated, kept: set[str], table: Table, column: int, count: Count
) -> None:
    """Refuse a total that is `kept` with some of its parts, though a filter took the others."""
    dated, name = _comparable(unfiltered, count), table.names[column]
    while True:
        try:
            _Breakdown.of(dated, table, column, count).checked()
            return
        except _TotalFound as found:
            totals = found.parts
            if hidden := tuple(
                t for t in totals if t in kept and (kept - {t}).intersection(totals[t])
            ):
                raise Refusal(
                    f"In the whole file, {hidden[0]!r} in column {name!r} is the total of other "
                    "rows, some of which are kept too, so adding them would count cases twice.",
                    remedy("add only the parts", exclude={name: hidden}),
                    *[_ALL_PARTS] * found.is_doubtful,
                ) from None
        dated = {p: [e for e in g if e.row.cell(column) not in totals] for p, g in dated.items()}


def require_no_total_column(entries: Iterable[Entry], table: Table, count: Count) -> None:
    """Refuse if one of the columns that --cases adds up is the total of the others."""
    pairs: dict[int, Pairs] = defaultdict(list)
    names = {}
    for entry in entries:
        if len(entry.columns) > 1 and (whole := count(entry)) is not None:
            for place, column in enumerate(entry.columns):
                own = count(entry._replace(columns=(column,))) or 0
                pairs[place].append((own, whole - own))
                names[place] = table.names[column]
    named = [place for place, name in names.items() if words.is_total(name)]
    for place, found in pairs.items():
        by_numbers = len(pairs) > 2 and _is_exact(found) and _is_no_accident(found, len(pairs))
        if by_numbers or (named == [place] and all(total >= parts for total, parts in found)):
            raise Refusal(
                f"Column {names[place]!r} is the total of the other columns named, or includes "
                "them, so adding them would count cases twice. Name either it or its parts.",
                *[_ALL_PARTS] * (not _is_close(found)),
            )


def _is_exact(pairs: Pairs, levels: int = 1) -> bool:
    return all(math.isclose(levels * total, parts) for total, parts in pairs)


def _is_close(pairs: Pairs, levels: float = 1) -> bool:
    gaps = [levels * total - parts for total, parts in pairs]
    whole = levels * sum(total for total, _ in pairs)
    excess = -sum(gap for gap in gaps if gap < 0)
    return sum(map(abs, gaps)) <= _SHORTFALL * whole and excess <= _EXCESS * whole


def _is_no_accident(pairs: Pairs, suspects: int) -> bool:
    """A count of n equals a sum of others by chance about once in n times."""
    return sum(math.log(total) for total, _ in pairs if total > 1) >= math.log(10 * suspects)


def _is_measure(name: str) -> bool:
    return bool(words.words_of(name) & (words.BESIDE_CASES | words.COUNT | words.SUMMARY))


def _is_whole(label: str) -> bool:
    """Whether a label could stand for the whole: a blank, NA, 'national' or 'Admin0'."""
    found = words.words_of(label) - {"level", "nivel"}
    is_nation = bool(found) and found <= words.NATION
    return is_missing(label) or is_nation or words.fold(label) in ("admin0", "adm0")


def _without_named(
    dated: Dated,
    table: Table,
    column: int,
    names: set[str],
    texts: list[int],
    count: Count,
    notes: list[str],
) -> Dated:
    """Without the rows that have one of `names` in a column, if they are totals of other rows."""

    def split(groups: Iterable[list[Entry]]) -> Split:
        halves = (
            (
                [entry for entry in group if entry.row.cell(column) in names],
                [entry for entry in group if entry.row.cell(column) not in names],
            )
            for group in groups
        )
        return [(named, rest) for named, rest in halves if named and rest]

    def fits(halves: Split, test: Callable[[Pairs], bool]) -> bool:
        counts = [[list(map(count, half)) for half in both] for both in halves]
        known = [
            (list(filter(None, named)), list(filter(None, rest)))
            for named, rest in counts
            if any(named) and None not in rest
        ]
        return test([(max(named), sum(rest)) for named, rest in known]) or any(
            test([(sum(named) / min(levels, len(named)), sum(rest)) for named, rest in known])
            for levels in _LEVELS
        )

    others = [c for c in texts if c != column and not table.says(c, words.IDENTIFIER)]

    def key(entry: Entry) -> tuple[str, ...]:
        return tuple([entry.row.cell(other) for other in others])

    by_period = split(dated.values())
    totals = [entry for named, _ in by_period for entry in named]
    if not fits(by_period, _is_exact):
        alike = defaultdict(list)
        for period, group in dated.items():
            for entry in group:
                alike[period, key(entry)].append(entry)
        by_key = split(alike.values())
        paired = {entry for named, _ in by_key for entry in named}
        lone = [entry for entry in totals if entry not in paired]
        keys = set(map(key, lone))
        # 'Total' beside a place that has no other row tells how that place counts its cases.
        are_parts = (
            not table.is_grouping(column)
            and not any(all(_is_whole(x) or words.is_total(x) for x in one) for one in keys)
            and (len(keys) > 1 or any(map(table.is_grouping, others)))
        )
        if (are_parts or not lone) and fits(by_key, _is_close):
            totals = list(paired)
            if lone:
                notes.append(
                    f"Added the rows with {listing(sorted(names))} in {table.names[column]!r} "
                    f"that have no parts in the file, from row {lone[0].row.number}."
                )
        elif not fits(by_period, _is_close):
            name, listed = table.names[column], tuple(sorted(names))
            raise Ambiguity(
                f"Row {totals[0].row.number} has {totals[0].row.cell(column)!r} in column "
                f"{name!r}, but the other rows do not add up to such rows.",
                remedy("take only those rows", where={name: listed}),
                remedy("add only the others", exclude={name: listed}),
                *[_ALL_PARTS] * (not table.is_grouping(column)),
            )
    dropped = set(totals)
    return {period: [e for e in group if e not in dropped] for period, group in dated.items()}


@dataclass(frozen=True)
class _Breakdown:
    """The cases of each period by the values of one column, which are in the file's order."""

    table: Table
    column: int
    dated: Dated
    cases: dict[str, dict[Period, float]]
    rows: dict[str, Counter[Period]]
    first: dict[str, Entry]

    @classmethod
    def of(cls, dated: Dated, table: Table, column: int, count: Count) -> "_Breakdown":
        cases: dict[str, dict[Period, float]] = defaultdict(lambda: defaultdict(float))
        rows: dict[str, Counter[Period]] = defaultdict(Counter)
        first: dict[str, Entry] = {}
        for period, group in dated.items():
            for entry in group:
                value = entry.row.cell(column)
                cases[value][period] += count(entry) or 0
                rows[value][period] += 1
                first.setdefault(value, entry)
        return cls(table, column, dated, cases, rows, first)

    def checked(self) -> list[str]:
        """Refuse a value that is a total; return a remark on one that only might be."""
        sums = {value: sum(cases.values()) for value, cases in self.cases.items()}
        remarks = list(self._whole_among_parts(sums))
        order = [value for value in sums if sums[value]]
        for values in (order, order[::-1]):  # a subtotal stands above its parts, or below them
            if subtotals := self._subtotals(values, sums):
                raise self._refusal(subtotals, _SUBTOTAL)
        if subtotals := self._scattered_subtotals():
            raise self._refusal(subtotals, _SCATTERED, True)
        return remarks

    def _whole_among_parts(self, sums: dict[str, float]) -> Iterator[str]:
        everything: dict[Period, float] = defaultdict(float)
        for cases in self.cases.values():
            for period, count in cases.items():
                everything[period] += count
        largest = sorted(sums, key=sums.__getitem__)[-2:]
        for value in sorted(sums, key=sums.__getitem__, reverse=True):
            cases = self.cases[value]
            whole = {value: self.cases.keys()}
            shared = [p for p in cases if self.rows[value][p] < len(self.dated[p])]
            pairs = [(cases[period], everything[period] - cases[period]) for period in shared]
            total, parts = sum(a for a, _ in pairs), sum(b for _, b in pairs)
            own = sum(self.rows[value][period] for period in shared)
            others = sum(len(self.dated[period]) for period in shared) - own
            if not total or not parts or 4 * total < parts:
                continue
            levels = [n for n in _LEVELS if others >= (2 ** (n + 1) - 2) * own]
            if others >= own and self._names_the_whole(value):
                if any(_is_close(pairs, n) for n in _LEVELS if n == 1 or others >= 2 * n * own):
                    raise self._refusal(whole, "the total of the other rows")
                if total >= 0.8 * parts and (others > own or not is_missing(value)):
                    raise self._refusal(whole, "perhaps the total of the other rows", True)
            # Men and women are about as many, whatever few are of unknown sex.
            rival = largest[largest[-1] != value]
            is_halved = sums[rival] > 0.85 * parts and self.rows[rival].total() < 2 * own
            if not levels or not _is_no_accident(pairs, len(sums)):
                continue
            is_copy = is_halved and sums[rival] == total
            if not is_copy and any(_is_exact(pairs, n) for n in levels):
                raise self._refusal(whole, "the total of the other rows")
            exact = [pair for pair in pairs if pair[0] and _is_exact([pair])]
            is_usual = 2 * len(exact) >= sum(bool(a) for a, _ in pairs) and len(exact) > 1
            if is_usual and not is_copy and _is_no_accident(exact, 100 * len(sums)):
                is_small = max(total for total, _ in exact) < 30  # small counts agree by chance
                raise self._refusal(whole, "the total of the other rows", is_small, "most periods")
            if not is_halved:
                # The fewer the periods, the likelier a near miss is by chance.
                is_near = len(pairs) > 2 or total - parts <= 0.025 * len(pairs) * total
                if is_near and _is_close(pairs):
                    raise self._refusal(whole, "nearly the total of the other rows", True)
                if parts >= (0.6 if len(pairs) > 2 else 0.85) * total and all(
                    a >= b for a, b in pairs
                ):
                    yield (
                        f"{self._label(value)} always has more cases than all other rows together. "
                        "If it is their total, leave it out with --exclude."
                    )

    def _names_the_whole(self, value: str) -> bool:
        table, row = self.table, self.first[value].row
        countries = [c for c in range(len(table.names)) if table.says(c, words.NATION)]
        is_country = any(
            c != self.column and words.fold(row.cell(c)) == words.fold(value) for c in countries
        )
        is_label = table.holds_text(self.column) or table.says(self.column, words.IDENTIFIER)
        return is_label and (is_country or _is_whole(value))

    def _subtotals(self, values: list[str], sums: dict[str, float]) -> dict[str, list[str]]:
        """The values that are the sum of the run of values after them."""
        running = [0.0, *accumulate(sums[value] for value in values)]

        def run_after(index: int, slack: float) -> list[str]:
            reach = running[index + 1] + sums[values[index]] * (1 + slack)
            end = bisect_right(running, reach) - 1
            is_near = running[end] >= reach - 6 * slack * sums[values[index]]
            return values[index + 1 : end] if is_near else []

        def pairs(value: str, run: list[str]) -> Pairs:
            return [
                (total, sum(self.cases[part].get(period, 0) for part in run))
                for period, total in self.cases[value].items()
            ]

        # Either the whole column is groups, each under its subtotal...
        for slack in (1e-12, _EXCESS):
            index, heads = 0, {}
            while index < len(values) and (run := run_after(index, slack)):
                heads[values[index]] = run
                index += 1 + len(run)
            if index == len(values) and sum(len(run) > 1 for run in heads.values()) > 1:
                found = [pair for head, run in heads.items() for pair in pairs(head, run)]
                is_long = len(self.dated) > 2 and _is_close(found)
                if (is_long or _is_exact(found)) and _is_no_accident(found, len(values)):
                    return heads
        # ...or some value is an exact sum, of parts whose shares vary.
        subtotals = {}
        for index, value in enumerate(values):
            if len(run := run_after(index, 1e-12)) > 1 and _is_exact(found := pairs(value, run)):
                shares = {round(part / total, 6) for total, part in pairs(value, run[:1]) if total}
                if len(shares) > 1 and _is_no_accident(found, 100 * len(values)):
                    subtotals[value] = run
        return subtotals

    def _scattered_subtotals(self) -> dict[str, list[str]]:
        """The values that are an exact sum of others anywhere in the file, as in a sorted list."""
        if not 2 < len(self.cases) <= _MOST_SEARCHED or len(self.dated) < 3:
            return {}
        import numpy as np  # here, since most files are read in less time than these take
        from scipy.optimize import nnls

        table = np.array([[one.get(p, 0) for p in self.dated] for one in self.cases.values()])
        subtotals, values = {}, list(self.cases)
        for value, total in zip(self.cases, table, strict=True):
            smaller = np.flatnonzero((table <= total).all(axis=1) & (table < total).any(axis=1))
            if len(smaller) < 2:
                continue
            with suppress(RuntimeError):  # no solution within SciPy's limit of steps
                parts = smaller[nnls(table[smaller].T, total)[0] > 0.5]
                found = list(zip(total, table[parts].sum(axis=0), strict=True))
                suspects = 100 * len(table) * math.comb(len(smaller), len(parts))
                # Series that all follow one or two patterns add up whatever they mean.
                is_varied = len(parts) > 1 and np.linalg.matrix_rank(table) > 2
                if is_varied and _is_exact(found) and _is_no_accident(found, suspects):
                    subtotals[value] = [values[part] for part in parts]
        return subtotals

    def _label(self, value: str) -> str:
        name = self.table.names[self.column]
        return f"Row {self.first[value].row.number} ({value!r} in column {name!r})"

    def _refusal(
        self,
        found: Mapping[str, Collection[str]],
        what: str,
        is_doubtful: bool = False,
        when: str = "each period",
    ) -> Refusal:
        name, totals = self.table.names[self.column], list(found)
        parts = tuple(value for value in self.cases if value not in totals)
        only_parts: dict[str, Any] = (
            {"where": {name: parts}} if len(parts) == 1 else {"exclude": {name: totals}}
        )
        is_whole, can_add = what not in (_SUBTOTAL, _SCATTERED), True
        if is_whole and len(parts) > max(_LEVELS):
            can_add = not self._covers(totals[0], _LEVELS[1:]) or self._has_total(parts)
        if is_whole and len(parts) > 2 and self._covers(totals[0], (1,)) and self._has_total(parts):
            only_parts["all_parts"] = True  # they add up to it, so one of them is merely large
        refusal = _TotalFound(
            f"{self._label(totals[0])} is {what} in {when}, so adding them all would count "
            "cases twice.",
            *[remedy("add only the parts", **only_parts)] * can_add,
            *[remedy("take only the total", where={name: totals})] * is_whole,
            *[_ALL_PARTS] * is_doubtful,
        )
        refusal.parts, refusal.is_doubtful = found, is_doubtful
        return refusal

    def _covers(self, total: str, levels: Iterable[int]) -> bool:
        """Whether the other values add up to a total, at one of so many `levels`."""
        others = [cases for value, cases in self.cases.items() if value != total]
        pairs = [(n, sum(one.get(p, 0) for one in others)) for p, n in self.cases[total].items()]
        return any(_is_close(pairs, n) for n in levels)

    def _has_total(self, values: tuple[str, ...]) -> bool:
        """Whether some of these values, taken alone, would be refused as a total of the others."""
        dated = {
            period: [entry for entry in group if entry.row.cell(self.column) in values]
            for period, group in self.dated.items()
        }
        try:
            replace(self, dated=dated, cases={one: self.cases[one] for one in values}).checked()
        except Refusal:
            return True
        return False


def _require_no_unlabelled(dated: Dated, count: Count) -> None:
    """Refuse a total that no column tells from its parts."""
    halves = []
    for group in dated.values():
        cases = list(filter(None, map(count, group)))
        if len(cases) > 2 and sum(cases) >= 10:
            if 2 * max(cases) != sum(cases):
                return
            halves.append(next(entry for entry in group if count(entry) == max(cases)))
    if len(halves) >= 3:
        raise InputError(
            f"Row {halves[0].row.number} is the total of the other rows of its period, and every "
            "period has such a row, so adding them all would count each case twice. "
            "Label those rows in a column, or delete them."
        )
