"""Delayed-rejection adaptive Metropolis (Haario, Laine, Mira and Saksman, 2006).

It walks in the priors' quantiles. For uniform priors those are the unknowns themselves, rescaled.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from fracdengue.calibration.optimize import RANGE, local_scatter
from fracdengue.calibration.priors import log_prior
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.samplers.chains import Chains
from fracdengue.errors import SolverError
from fracdengue.progress import progress

# Sk and others print neither setting, so these are ours.
ADAPT_EVERY = 100
SECOND_TRY_SCALE = 1 / 5
# A first guess too wide for a curved ridge, or a corner, would hold the chain at its start.
FEWEST_MOVES, SHRINKAGE = 10, 4
JITTER = 1e-14
EDGE = 1e-6  # a start on a bound is moved this far in


def sample_dram(
    calibration: Calibration,
    start: np.ndarray,
    samples: int,
    burn_in: int,
    rng: np.random.Generator,
) -> Chains:
    """Run one chain from the scores of a best fit, and discard the first `burn_in` samples.

    The proposals begin with the curvature there, and the chain's own scatter gradually replaces it.
    """
    dimensions, tally = start.size, np.zeros(2, int)

    def target(point: np.ndarray) -> float:
        if point.min() <= 0 or point.max() >= 1:
            return -np.inf
        scores = ndtri(point)[None]
        density = (calibration.log_density(scores) - log_prior(scores))[0]
        tally[:] += 1, np.isnan(density)
        return -np.inf if np.isnan(density) else density

    slopes = np.exp(-(start**2) / 2) / np.sqrt(2 * np.pi)
    slopes[calibration.prior.bounded] = 1 / RANGE
    root = slopes[:, None] * local_scatter(calibration, start)
    covariance = root @ root.T
    points, densities = np.empty((samples, dimensions)), np.empty(samples)
    point = ndtr(start).clip(EDGE, 1 - EDGE)
    if not np.isfinite(density := target(point)):
        raise SolverError("DRAM cannot start where the density is zero. Start from a best fit.")
    with progress(f"Sampling {calibration.label} by DRAM", samples) as advance:
        for draw in range(samples):
            if draw % ADAPT_EVERY == 0:
                if draw and len(np.unique(points[draw - ADAPT_EVERY : draw, 0])) < FEWEST_MOVES:
                    covariance = covariance / SHRINKAGE
                scatter = draw * np.cov(points[:draw].T) if draw else 0.0
                estimate = (ADAPT_EVERY * covariance + scatter) / (ADAPT_EVERY + draw)
                scale = 2.38**2 / dimensions * estimate + JITTER * np.eye(dimensions)
                root = np.linalg.cholesky(scale)
            point, density = _step(target, point, density, root, rng)
            points[draw], densities[draw] = point, density
            advance(1)
    scores = ndtri(points[None, burn_in:])
    return Chains(scores, densities[burn_in:] + log_prior(scores), 1, *tally.tolist())


def _step(
    target: Callable[[np.ndarray], float],
    point: np.ndarray,
    density: float,
    root: np.ndarray,
    rng: np.random.Generator,
) -> tuple[np.ndarray, float]:
    bold, timid = rng.standard_normal((2, point.size)) * [[1.0], [SECOND_TRY_SCALE]]
    first = point + root @ bold
    first_density = target(first)
    if -rng.exponential() < first_density - density:
        return first, first_density

    second = point + root @ timid
    second_density = target(second)
    if not second_density > first_density:
        return point, density  # the way back would have stopped at the first proposal
    # The two paths' chances of proposing the first point and then rejecting it.
    back = -((bold - timid) ** 2).sum() / 2 + np.log(-np.expm1(first_density - second_density))
    forth = -(bold**2).sum() / 2 + np.log(-np.expm1(first_density - density))
    if -rng.exponential() < second_density - density + back - forth:
        return second, second_density
    return point, density
