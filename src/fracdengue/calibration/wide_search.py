"""Search a user's bounds for the best fit, however wide they are and whatever modes they hold."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from fracdengue.calibration.declared import DeclaredModel
from fracdengue.calibration.optimize import Optimum, best_fits, climb, promising_starts
from fracdengue.calibration.priors import Prior, latin_hypercube
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.settings import FitRun

#: Descents in the first search, and hops in each round: for each unknown, and at most.
STARTS, MOST_STARTS = 8, 48
HOPS, MOST_HOPS = 40, 240
#: Each hop takes a few steps, and the best of them are followed to the end.
HOP_STEPS, FOLLOWED = 3, 12
#: Rounds end when one gains less than this in log density; or several in a row, for as long as the
#: best fit leaves residuals with this autocorrelation.
GAIN, PATIENCE, LONG_RUNS, MOST_ROUNDS = 0.5, 3, 0.2, 8
#: Where a range begins at 0, the search also looks down to this share of its upper bound.
SMALLEST_SHARE = 1e-10


def search(calibration: Calibration[DeclaredModel], run: FitRun) -> list[Optimum]:
    """Descend from the declared values and from many draws, then hop from the best fits found.

    The optima come best first. A quick run searches as hard as a full one.
    """
    rng, problem = np.random.default_rng(run.seed), calibration.model.problem
    unknowns, scales = len(calibration.names) - 1, _scales(calibration)
    declared = {**problem.parameters, **problem.initial, "dispersion": 10.0}
    found = []
    for one in scales:
        drawn = promising_starts(one, min(STARTS * (unknowns + 1), MOST_STARTS), rng)
        found += best_fits(one, [one.scores(declared), *drawn], tolerance=1e-5, cores=run.cores)
    heights = [max(one.height for one in found)]
    for turn in range(MOST_ROUNDS):
        one = scales[turn % len(scales)]
        hops = _hops(one, _ranked(found), min(HOPS * unknowns, MOST_HOPS), rng)
        landed = _ranked(climb(one, hops, HOP_STEPS, tolerance=1e-3, cores=run.cores))
        if starts := [x.scores for x in _distinct(landed) if x.height > -np.inf]:
            found += best_fits(one, starts, tolerance=1e-5, cores=run.cores)
        heights.append(max(one.height for one in found))
        patience = PATIENCE if _leaves_runs(calibration, _ranked(found)[0]) else len(scales)
        if len(heights) > patience and heights[-1] < heights[-1 - patience] + GAIN:
            break
    return [replace(one, scores=calibration.scores(one.unknowns)) for one in _ranked(found)]


def _hops(
    calibration: Calibration, optima: list[Optimum], count: int, rng: np.random.Generator
) -> np.ndarray:
    """Scores [hop, unknown] that keep some unknowns of a good fit, and draw the others anew."""
    origins = np.array([calibration.scores(one.unknowns) for one in _distinct(optima)[:3]])
    size = len(calibration.names) - 1  # the dispersion is last
    is_drawn = rng.random((count, size)) < 1 / 3
    is_drawn[np.arange(count), np.arange(count) % size] = True
    hops = origins[rng.integers(len(origins), size=count)]
    hops[:, :-1] = np.where(is_drawn, ndtri(latin_hypercube(count, size, rng)), hops[:, :-1])
    return hops


def _leaves_runs(calibration: Calibration, best: Optimum) -> bool:
    misfit = calibration.residuals(calibration.scores(best.unknowns)[None])[0, calibration.observed]
    return bool(misfit[1:] @ misfit[:-1] > LONG_RUNS * (misfit @ misfit))


def _ranked(optima: list[Optimum]) -> list[Optimum]:
    return sorted(optima, key=lambda one: -one.height)


def _distinct(ranked: list[Optimum]) -> list[Optimum]:
    """The first few optima whose curves are not nearly that of a better one."""
    kept: list[Optimum] = []
    for one in ranked:
        if not any(np.allclose(one.expected, x.expected, rtol=0.05, atol=0.5) for x in kept):
            kept.append(one)
        if len(kept) == FOLLOWED:
            break
    return kept


def _scales(calibration: Calibration[DeclaredModel]) -> list[Calibration[DeclaredModel]]:
    """The problem itself and, if a range begins at 0, the same with that range on a log scale."""
    orders = calibration.model.problem.model.orders
    logarithmic = {
        name: Prior.log_uniform(SMALLEST_SHARE * high, high)
        for name, (low, high) in calibration.model.request.estimate.items()
        if not low and name not in orders
    }
    if not logarithmic:
        return [calibration]
    return [calibration, replace(calibration, priors={**calibration.priors, **logarithmic})]
