"""Search a paper's open assumptions for a case in which a claim's outcome turns.

Nothing here is random, so no verdict depends on the seed. Each assumption is first moved alone to
the ends of its range; then all move together, on a Halton sequence; then a compass search follows
the claim's margin. A case that turns the outcome is cut down to the assumptions that it needs, and
bisection finds the value at which it turns. A search that finds nothing is evidence, not proof.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, islice
from typing import Any

from fracdengue.errors import InputError, SolverError
from fracdengue.report.results import Measurement, Search
from fracdengue.report.wording import in_words, listed, readable
from fracdengue.studies.assumptions import Assumption, Scenario, Setup
from fracdengue.studies.claims import Criterion
from fracdengue.studies.comparison import Comparison, compare

Measure = Callable[[Scenario], dict[str, Measurement]]
#: A position on each axis, or None for the default value.
Case = tuple[float | None, ...]

BISECTIONS = 11
COMPASS_STEPS = (1, 1 / 2, 1 / 4, 1 / 8)
#: The compass search may take this many times the cases of the Halton sequence.
COMPASS_BUDGET = 4
#: It is not begun if the margin is this many times further from 0 than it has been seen to move.
HOPELESS = 4


@dataclass(frozen=True)
class Axis:
    """One open number, from 0 to 1 across its range; or one choice, by its index."""

    name: str
    assumption: Assumption
    #: Which number, where the assumption has several.
    key: str | None = None

    @property
    def is_choice(self) -> bool:
        return bool(self.assumption.choices)

    @property
    def default(self) -> Any:
        value: Any = self.assumption.value
        return value[self.key] if self.key else value

    @property
    def ends(self) -> list[float]:
        choices = self.assumption.choices
        return [i for i, one in enumerate(choices) if one != self.default] if choices else [0, 1]

    @property
    def start(self) -> float:
        """Where the default lies."""
        if not self.assumption.between:
            return 0.5
        low, high = self.assumption.between
        return min(1, max(0, (self.default - low) / ((high - low) or 1)))

    def at(self, share: float) -> float:
        """The position that a uniform number in [0, 1) stands for."""
        return int(share * len(self.assumption.choices)) if self.assumption.choices else share

    def value(self, position: float) -> Any:
        if self.assumption.choices:
            return self.assumption.choices[int(position)]
        if self.assumption.between:
            low, high = self.assumption.between
            return low + (high - low) * position
        return self.default * (self.assumption.factor or 1) ** (2 * position - 1)

    def told(self, position: float, is_edge: bool) -> str:
        value, name = self.value(position), f"{self.name}'s {self.key}" if self.key else self.name
        if self.is_choice:
            return f"{name} is {in_words(value)} (ours is {in_words(self.default)})"
        side = ("above " if value > self.default else "below ") if is_edge else ""
        return f"{name} is {side}{readable(value, 3)} (ours is {readable(self.default, 3)})"


def axes_of(assumptions: Mapping[str, Assumption]) -> list[Axis]:
    axes = []
    for name, one in assumptions.items():
        if one.factor and isinstance(one.value, dict):
            axes += [Axis(name, one, key) for key, number in one.value.items() if number]
        elif one.is_varied:
            axes.append(Axis(name, one))
    return axes


class Cases:
    """A measure over the open assumptions. No case is measured twice."""

    def __init__(
        self, setup: Setup, axes: Sequence[Axis], measure: Measure, default: Scenario
    ) -> None:
        self.axes, self._setup, self._measure = axes, setup, measure
        self.default: Case = (None,) * len(axes)
        self._known: dict[Case, dict[str, Measurement]] = {self.default: measure(default)}

    def __getitem__(self, case: Case) -> dict[str, Measurement]:
        if case not in self._known:
            try:
                self._known[case] = self._measure(self._setup.scenario(self._assumed(case)))
            except (SolverError, InputError):  # counted, and reported with the verdict
                self._known[case] = {}
        return self._known[case]

    def moved(self, case: Case, changes: Mapping[int, float | None]) -> Case:
        positions = [changes.get(i, position) for i, position in enumerate(case)]
        return tuple(
            None if position is None or axis.value(position) == axis.default else position
            for axis, position in zip(self.axes, positions, strict=True)
        )

    def _assumed(self, case: Case) -> dict[str, Any]:
        assumed: dict[str, Any] = {}
        for axis, position in zip(self.axes, case, strict=True):
            if position is not None and axis.key:
                whole: Any = assumed.get(axis.name, axis.assumption.value)
                assumed[axis.name] = {**whole, axis.key: axis.value(position)}
            elif position is not None:
                assumed[axis.name] = axis.value(position)
        return assumed


def search_assumptions(
    cases: Cases, criteria: Mapping[str, Criterion], samples: int
) -> dict[str, Measurement]:
    """The default case's measurements, each with what the search found for its claim."""
    found = dict(cases[cases.default])
    for claim, measurement in found.items():
        if claim in criteria and measurement.was_measured and not measurement.inconclusive:
            search = _ClaimSearch(cases, claim, criteria[claim], samples).run()
            found[claim] = measurement.model_copy(update={"search": search})
    return found


class _ClaimSearch:
    def __init__(self, cases: Cases, claim: str, criterion: Criterion, samples: int) -> None:
        self._cases, self._claim, self._criterion, self._samples = cases, claim, criterion, samples
        self._default = compare(criterion, cases[cases.default][claim])
        self._tried: dict[Case, Comparison | None] = {cases.default: self._default}
        # A general claim that fails has its counter-example: only another reading can save it.
        is_refuted = criterion.general and not self._default.holds
        self._axes = {i: x for i, x in enumerate(cases.axes) if x.is_choice or not is_refuted}

    def run(self) -> Search | None:
        """None if no assumption affects the claim."""
        alone = {
            self._cases.moved(self._cases.default, {i: end}): i
            for i, axis in self._axes.items()
            for end in axis.ends
        }
        turning = [case for case in alone if self._turns(case)]
        active = sorted({i for case, i in alone.items() if self._has_effect(case)})
        if not active:
            return None
        paired = {} if turning else self._acting_in_pairs(active)
        turning = turning or [*islice(filter(self._turns, paired), 1)]
        active = sorted({*active, *paired.values()})
        self._axes = {i: self._axes[i] for i in active}
        self._tried = {
            case: self._tried[case] for case in self._tried if alone.get(case, active[0]) in active
        }
        if not turning:
            sampled = (case for case in self._halton() if self._turns(case))
            turning = [*islice(sampled, 1)] or self._crossing() or self._compass()
        measured = [one.holds for one in self._tried.values() if one]
        search = Search(
            varied=list(dict.fromkeys(axis.name for axis in self._axes.values())),
            cases=len(measured),
            holding=sum(measured),
            failed=len(self._tried) - len(measured),
        )
        return search.model_copy(update=self._explained(turning)) if turning else search

    def _acting_in_pairs(self, active: list[int]) -> dict[Case, int]:
        """Cases in which a choice that has no effect alone has one after another choice."""
        cases = self._cases
        ends = [(i, end) for i, axis in self._axes.items() if axis.is_choice for end in axis.ends]
        firsts = [cases.moved(cases.default, {i: end}) for i, end in ends if i in active]
        return {
            pair: i
            for first in firsts
            for i, end in ends
            if i not in active and self._has_effect(pair := cases.moved(first, {i: end}), first)
        }

    def _compared(self, case: Case) -> Comparison | None:
        if case not in self._tried:
            found = self._cases[case].get(self._claim)
            is_usable = found and found.was_measured and not (found.inconclusive or found.is_tie)
            self._tried[case] = compare(self._criterion, found) if found and is_usable else None
        return self._tried[case]

    def _turns(self, case: Case) -> bool:
        found = self._compared(case)
        return found is not None and found.holds != self._default.holds

    def _has_effect(self, case: Case, base: Case | None = None) -> bool:
        base = base or self._cases.default
        default, other = (self._cases[one].get(self._claim) for one in (base, case))
        if not other or not default or not other.was_measured:
            return True
        if isinstance(default.computed, bool) and default.margin is None:
            return (default.computed, default.note) != (other.computed, other.note)
        pairs = [
            (getattr(default, x), getattr(other, x)) for x in ("computed", "published", "margin")
        ]
        return any(not math.isclose(a or 0, b or 0, rel_tol=1e-7, abs_tol=1e-300) for a, b in pairs)

    def _distance(self, case: Case) -> float:
        """From turning, in the margin's units."""
        found = self._compared(case)
        if not found or found.margin is None or math.isnan(found.margin):
            return math.inf
        return found.margin if self._default.holds else -found.margin

    def _halton(self) -> Iterator[Case]:
        for index in range(1, self._samples + 1):
            shares = halton(index, len(self._cases.axes))
            changes = {i: axis.at(shares[i]) for i, axis in self._axes.items()}
            yield self._cases.moved(self._cases.default, changes)

    def _crossing(self) -> list[Case]:
        """A value that passes from one side of the published one to the other meets it."""
        gap = self._default.gap
        beyond = [
            case for case, one in self._tried.items() if one and (one.gap or 0) * (gap or 0) < 0
        ]
        for case in beyond[:3] if not self._default.holds else ():
            near, far = 0.0, 1.0
            for _ in range(2 * BISECTIONS):
                between = self._towards(case, (near + far) / 2)
                if not (found := self._compared(between)):
                    break
                if found.holds:
                    return [between]
                has_crossed = (found.gap or 0) * (gap or 0) < 0
                near, far = (near, (near + far) / 2) if has_crossed else ((near + far) / 2, far)
        return []

    def _compass(self) -> list[Case]:
        distances = [x for x in map(self._distance, self._tried) if math.isfinite(x)]
        if not distances or min(distances) > HOPELESS * (max(distances) - min(distances)):
            return []
        best = min(self._tried, key=self._distance)
        budget = len(self._tried) + COMPASS_BUDGET * self._samples
        for step in COMPASS_STEPS:
            before = None
            while best != before:
                before = best
                for i, axis in self._axes.items():
                    at = axis.start if best[i] is None else best[i] or 0
                    moves = (
                        [None, *axis.ends]
                        if axis.is_choice
                        else [max(0, at - step), min(1, at + step)]
                    )
                    nearby = [self._cases.moved(best, {i: move}) for move in moves]
                    best = min([best, *nearby], key=self._distance)
                    if self._turns(best):
                        return [best]
                    if len(self._tried) >= budget:
                        return self._crossing()
        return self._crossing()

    def _towards(self, case: Case, share: float) -> Case:
        """Part of the way from the default to `case`, with the latter's choices."""
        changes = {
            i: axis.start + share * (position - axis.start)
            for i, axis in self._axes.items()
            if (position := case[i]) is not None and not axis.is_choice
        }
        return self._cases.moved(case, changes)

    def _explained(self, turning: list[Case]) -> dict[str, Any]:
        """The case to quote: a number, which can refute a general claim, before a choice."""
        case = min(turning, key=lambda one: any(x.is_choice for x in self._changed(one).values()))
        for i in self._changed(case):
            if self._turns(simpler := self._cases.moved(case, {i: None})):
                case = simpler
        changed = self._changed(case)
        numbers = [i for i, axis in changed.items() if not axis.is_choice]
        near, far = 0.0, 1.0
        for _ in range(BISECTIONS if numbers else 0):
            has_turned = self._turns(self._towards(case, (near + far) / 2))
            near, far = (near, (near + far) / 2) if has_turned else ((near + far) / 2, far)
        edge = self._towards(case, far) if numbers else case
        # Only an end of the range shows that the outcome stays turned beyond the edge.
        is_edge = len(numbers) == 1 and case[numbers[0]] in (0, 1)
        names = {axis.name for axis in changed.values()}
        moves = [[*self._changed(one).values()] for one in turning]
        alone = (axes[0].name for axes in moves if len(axes) == 1)
        return {
            "turn": listed([axis.told(edge[i] or 0, is_edge) for i, axis in changed.items()]),
            "turns_on_a_choice": len(numbers) < len(changed),
            "also": [name for name in dict.fromkeys(alone) if name not in names],
        }

    def _changed(self, case: Case) -> dict[int, Axis]:
        return {i: axis for i, axis in self._axes.items() if case[i] is not None}


def halton(index: int, dimensions: int) -> list[float]:
    """A point of Halton's sequence in the unit cube; `index` starts at 1."""
    return [_radical_inverse(index, prime) for prime in islice(_primes(), dimensions)]


def _radical_inverse(index: int, base: int) -> float:
    """With the digits permuted, or a large base would fill only the low end of its range."""
    multiplier, share, weight = round(0.618 * base), 0.0, 1.0
    while index:
        index, digit = divmod(index, base)
        weight /= base
        share += weight * (digit * multiplier % base)
    return share


def _primes() -> Iterator[int]:
    return (n for n in count(2) if all(n % k for k in range(2, math.isqrt(n) + 1)))
