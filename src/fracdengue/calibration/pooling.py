"""Several seasons as one problem: each is an outbreak of its own, and all share one biology."""

import re
from collections.abc import Mapping, Sequence
from copy import copy
from itertools import pairwise

import numpy as np

from fracdengue.calibration.counts import DAYS_PER_YEAR, Counts
from fracdengue.calibration.likelihood import NegativeBinomial, Values
from fracdengue.calibration.outbreak import FEWEST_EXPECTED, PRIORS, Candidate
from fracdengue.calibration.priors import Prior
from fracdengue.calibration.problem import Calibration, ForwardModel
from fracdengue.errors import InputError

#: The unknowns of which each season has its own.
OWN = ("growth", "initial_incidence", "mosquito_surplus")
FEWEST_SEASONS, FEWEST_COUNTS = 2, 6
#: A remainder of at most so many days, such as a 53rd week, stays with the season before it.
REMAINDER_DAYS = 10
#: One way of cutting is clearly right if the counts jump this many times as much at its cuts.
CLEAR_JUMPS = 3.0
_OF_A_SEASON = re.compile(r"(.+)_season_(\d+)")


def of_season(name: str, index: int) -> str:
    """The name of a season's own value. Names count from 1."""
    return f"{name}_season_{index + 1}"


def split_name(name: str) -> tuple[str, int | None]:
    """The inverse of `of_season`; a shared value has no index."""
    match = _OF_A_SEASON.fullmatch(name)
    return (match[1], int(match[2]) - 1) if match else (name, None)


def season_values(values: Values, index: int, first_day: float) -> Values:
    """One season's values under their plain names, with the days counted from its `first_day`."""
    parts = {name: split_name(name) for name in values}
    own = {name: values[name] for name, (_, i) in parts.items() if i is None}
    own |= {plain: values[name] for name, (plain, i) in parts.items() if i == index}
    if "peak_day" in own:
        centre = np.median(own["peak_day"]) - first_day
        own["peak_day"] = own["peak_day"] - first_day - centre // DAYS_PER_YEAR * DAYS_PER_YEAR
    return own


def seasons_of(counts: Counts) -> list[slice]:
    """Cut a series into years from its first period, at the edge nearest to each anniversary.

    Seasons of exactly 52 weeks that were joined end to end fall behind the calendar. They are cut
    every 52 weeks, and are told by their number of weeks or by the jumps where they meet.
    """
    if counts.period == "year":
        raise InputError(
            "Yearly counts have no seasons to pool. Give monthly, weekly or daily counts, or leave "
            "out --pool-seasons."
        )
    cuts = _cuts(counts, DAYS_PER_YEAR)
    if counts.period == "week":
        joined = _cuts(counts, 364)
        shared = min(len(cuts), len(joined)) - 1
        on_calendar, on_weeks = (
            _jumps(counts, np.setdiff1d(one[:shared], other))
            for one, other in ((cuts, joined), (joined, cuts))
        )
        is_whole = counts.edges[-1] % 364 == 0 and on_calendar <= CLEAR_JUMPS * on_weeks
        if is_whole or on_weeks > CLEAR_JUMPS * on_calendar:
            cuts = joined
    seasons = [slice(*ends) for ends in pairwise(cuts.tolist())]
    usable = sum(has_outbreak(counts.cases[season]) for season in seasons)
    if usable < FEWEST_SEASONS:
        raise InputError(
            f"Pooling needs {FEWEST_SEASONS} seasons that each have {FEWEST_COUNTS} counts and a "
            f"case, and this series has {usable}. Seasons are years from {counts.start[0]}. Give a "
            "longer range, or leave out --pool-seasons."
        )
    return seasons


def has_outbreak(cases: np.ndarray) -> bool:
    return bool(np.isfinite(cases).sum() >= FEWEST_COUNTS and np.nansum(cases) > 0)


def _cuts(counts: Counts, days: float) -> np.ndarray:
    """The first period of each season, and then the number of periods."""
    starts = np.arange(0, counts.edges[-1] - REMAINDER_DAYS, days)
    return np.union1d(np.abs(counts.edges - starts[:, None]).argmin(axis=1), len(counts))


def _jumps(counts: Counts, cuts: np.ndarray) -> float:
    """How far the counts jump on entering these periods, beside the usual step."""
    roots = np.sqrt(counts.cases)
    steps = np.diff(roots) ** 2 / (1 + (roots[1:] + roots[:-1]) ** 2 / 40)
    return float(np.nansum(steps[cuts - 1]) + np.nansum(steps) / len(steps))


class Pooled(ForwardModel):
    """A candidate that starts afresh in each season, with that season's `own` values.

    Its values hold each season's R0 under its own name, and as `r0` the mean of those that are
    `averaged`: by default all, and in a calibration those that have an outbreak.
    """

    def __init__(
        self, candidate: Candidate, seasons: Sequence[slice], own: Sequence[str] = OWN
    ) -> None:
        self.candidate, self.seasons, self.own = candidate, seasons, own
        self.averaged = np.ones(len(seasons), bool)
        self.name, self.cyclic, self.forced = candidate.name, candidate.cyclic, candidate.forced
        edges = [candidate.edges[season.start : season.stop + 1] for season in seasons]
        self._first_days = np.array([days[0] for days in edges])
        # All seasons are solved in one batch, on every day at which any of them has an edge.
        self._days = np.unique(np.concatenate([days - days[0] for days in edges]))
        places = [
            i * len(self._days) + np.searchsorted(self._days, days - days[0])
            for i, days in enumerate(edges)
        ]
        self._opens = np.concatenate([place[:-1] for place in places])
        self._closes = np.concatenate([place[1:] for place in places])

    def calibration(
        self, counts: Counts, priors: Mapping[str, Prior] | None = None
    ) -> "Calibration[Pooled]":
        """The joint problem. `priors` are those of one season; by default the candidate's."""
        if priors is None:
            priors = self.candidate.priors | {"background": PRIORS["background"]}
            priors["dispersion"] = priors.pop("dispersion")  # it is listed last
        joint = {name: prior for name, prior in priors.items() if name not in self.own}
        for index in range(len(self.seasons)):
            joint |= {of_season(name, index): priors[name] for name in self.own if name in priors}
        model, label = copy(self), f"the {self.candidate.role}"
        if any(outbreaks := [has_outbreak(counts.cases[season]) for season in self.seasons]):
            model.averaged = np.array(outbreaks)
        return Calibration(model, counts, joint, NegativeBinomial(), label=label)

    def affected(self, unknown: str) -> slice:
        index = split_name(unknown)[1]
        return slice(None) if index is None else self.seasons[index]

    def values(self, unknowns: Values) -> Values:
        growths = [of_season("growth", i) for i in range(len(self.seasons))]
        r0 = np.exp(unknowns["generation_days"] * np.array([unknowns[name] for name in growths]))
        values = {"r0": r0[self.averaged].mean(axis=0)}
        for name, value in self.candidate.values(unknowns).items():
            if name in growths:
                name, value = name.replace("growth", "r0"), r0[growths.index(name)]
            values[name] = value
        return values

    def expected(
        self, values: Values, cores: int = 1, periods: int | None = None, verify: bool = False
    ) -> np.ndarray:
        runs, count = len(values["r0"]), len(self.seasons)
        stacked = {name: x.repeat(count) for name, x in values.items() if "_season_" not in name}
        for name in ("r0", *self.own):
            if of_season(name, 0) in values:
                columns = [values[of_season(name, i)] for i in range(count)]
                stacked[name] = np.column_stack(columns).ravel()
        if "peak_day" in stacked:
            stacked["peak_day"] = stacked["peak_day"] - np.tile(self._first_days, runs)
        totals = self.candidate.cumulative(stacked, self._days, cores, verify).reshape(runs, -1)
        cases = totals[:, self._closes[:periods]] - totals[:, self._opens[:periods]]
        return np.maximum(cases, 0) + FEWEST_EXPECTED

    def guesses(self, calibration: Calibration, scores: np.ndarray) -> list[np.ndarray]:
        """Start each season near its first counts, at a pace that brings it to its peak."""
        days, guessed = np.diff(self.candidate.edges), {}
        scales = [self.candidate.scale(calibration.cases[x], days[x]) for x in self.seasons]
        guessed["reporting"] = max(scale["reporting"] for scale in scales)
        for i, (season, scale) in enumerate(zip(self.seasons, scales, strict=True)):
            rates, elapsed = calibration.cases[season] / days[season], days[season].cumsum()
            guessed |= {of_season(name, i): value for name, value in scale.items()}
            if has_outbreak(rates):
                first = (rates[np.isfinite(rates)][:3].sum() + 0.5 / days[season].mean()) / 3
                rise = np.log(np.nanmax(rates) / first) / max(elapsed[np.nanargmax(rates)], 30)
                guessed[of_season("growth", i)] = 0.6 * rise
        is_guessed = [name in guessed or "_season_" in name for name in calibration.names]
        return [calibration.scores(guessed) + np.where(is_guessed, 0, 0.7 * scores)]
