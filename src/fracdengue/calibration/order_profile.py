"""The profile likelihood of the orders, and which orders the counts could have shown."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.special import ndtr

from fracdengue.calibration.evidence import (
    CHARGE,
    CRITICAL_RATIO,
    FINE,
    MILDEST,
    STRONG_RATIO,
    Evidence,
    best_from,
)
from fracdengue.calibration.optimize import Optimum
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.profile import Profile, profile

#: The orders at which the fit is repeated, as far as the prior reaches.
GRID = np.array([*np.arange(1, 10) / 10, MILDEST, 1.0])
#: The name of the profile along which every order is the same.
COMMON = "common"
#: An order could have been shown if the test would find it this often.
ENOUGH_POWER = 0.8


@dataclass(frozen=True)
class Power:
    """What the test would make of new counts from the best fit at one order."""

    #: The deviance by which the closest order-1 model misses the expected counts, once deflated.
    gap: float
    #: Roughly how often it would say that memory helps.
    chance: float


@dataclass(frozen=True)
class OrderProfiles:
    """Make one with `of`. It is empty if every order is declared as a number."""

    #: Under COMMON if there are several orders; and for each, with the others free.
    profiles: Mapping[str, Profile]
    #: At each order below 1 of the first profile.
    power: Mapping[float, Power]

    @classmethod
    def of(cls, evidence: Evidence, cores: int = 1) -> "OrderProfiles":
        hypotheses, orders = evidence.hypotheses, evidence.hypotheses.orders
        if not orders:
            return cls({}, {})
        ones = evidence.twin.unknowns | dict.fromkeys(orders, 1.0)
        # Walks from both ends of what matters: a valley may not lead from one to the other.
        ends = [evidence.common.unknowns, *[ones] * (evidence.common.unknowns[orders[0]] < MILDEST)]
        along = partial(_profile, inflation=evidence.inflation, cores=cores)
        first = along(hypotheses.common, orders[0], ends)
        profiles = {orders[0]: first}
        if len(orders) > 1:
            profiles = {COMMON: first} | {
                name: _lowered(along(hypotheses.fractional, name, [evidence.free.unknowns]), first)
                for name in orders
            }
        power, start = {}, evidence.twin
        for order, fit in reversed([*zip(first.grid.tolist(), first.optima, strict=True)]):
            if order < 1 and order in GRID and fit.height > -np.inf:
                power[order], start = _power(evidence, fit, start, cores)
        return cls(profiles, power)

    @property
    def detectable(self) -> list[float]:
        """The orders that the test would seldom miss, in rising order."""
        return sorted(order for order, one in self.power.items() if one.chance >= ENOUGH_POWER)


def _profile(
    calibration: Calibration, name: str, fits: list[dict[str, float]], inflation: float, cores: int
) -> Profile:
    """The first of the `fits` is the best, and joins the grid unless it is all but on it."""
    prior, best = calibration.priors[name], fits[0][name]
    grid = GRID[(prior.low - 1e-9 <= GRID)]
    grid = np.append(grid, [x for x in (best, max(prior.low, 0.05)) if min(abs(grid - x)) > 0.005])
    starts = [calibration.scores(fit) for fit in fits]
    tolerance = FINE / calibration.observed.sum()
    along = partial(profile, calibration, name, steps=30, tolerance=tolerance, cores=cores)
    found = along(grid, starts)
    # So narrow an interval ends between two points of the grid, and one more is fitted there.
    if MILDEST < (low := found.interval(inflation=inflation)[0]) < 1 and low not in grid:
        place, (extra,) = int(np.searchsorted(found.grid, low)), along([low], starts).optima
        optima = [*found.optima[:place], extra, *found.optima[place:]]
        return Profile(name, np.insert(found.grid, place, low), optima)
    return found


def _lowered(own: Profile, common: Profile) -> Profile:
    """One order's profile is nowhere worse than that with all orders equal."""
    known = dict(zip(common.grid, common.optima, strict=True))
    optima = [
        max(fit, known.get(order, fit), key=lambda one: one.height)
        for order, fit in zip(own.grid, own.optima, strict=True)
    ]
    return replace(own, optima=optima)


def _power(evidence: Evidence, truth: Optimum, near: Optimum, cores: int) -> tuple[Power, Optimum]:
    """Fit order 1 to the counts that `truth` expects. Also gives the twin's fit.

    With noise, a lead scatters about its value here by twice the root of the deviance.
    """
    hypotheses = evidence.hypotheses
    cases = np.where(hypotheses.twin.observed, truth.expected, np.nan)

    def refit(calibration: Calibration, *starts: Optimum) -> Optimum:
        unknowns = [start.unknowns for start in starts]
        return best_from(replace(calibration, data=cases), unknowns, 5 * FINE, cores)

    def judged(lead: float, fit: Optimum, needed: float) -> Power:
        gap, deviance = (x / evidence.inflation for x in (max(lead, 0), fit.sum_of_squares))
        return Power(gap, float(ndtr((gap - needed) / (2 * np.sqrt(max(deviance, 1))))))

    order = hypotheses.orders[0]
    own = refit(hypotheses.common.holding({order: truth.unknowns[order]}), truth)
    twin = refit(hypotheses.twin, near, evidence.twin)
    found = [judged(2 * (own.height - twin.height), twin, CRITICAL_RATIO)]
    needed = CHARGE - CRITICAL_RATIO * (found[0].gap > STRONG_RATIO)
    for name, rival in hypotheses.rivals.items():
        if rival.charge < CHARGE and found[0].chance >= ENOUGH_POWER / 2:
            fit = refit(rival.calibration, twin)
            found.append(judged(hypotheses.lead(own, name, fit), fit, needed - rival.charge))
    return Power(min(one.gap for one in found), min(one.chance for one in found)), twin
