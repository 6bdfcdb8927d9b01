"""Delayed-rejection adaptive Metropolis (Haario, Laine, Mira and Saksman, 2006)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fracdengue.calibration.density import LogDensity, OnUnitCube
from fracdengue.errors import SolverError

# Sk and others print neither setting, so these are ours.
ADAPT_EVERY = 100
SECOND_TRY_SCALE = 1 / 5
# A first guess too wide for a curved ridge, or a corner, would hold the chain at its start.
FEWEST_MOVES, SHRINKAGE = 10, 4
JITTER = 1e-14


@dataclass(frozen=True)
class Chain:
    points: np.ndarray  # [draw, dimension]
    log_density: np.ndarray
    acceptance: float
    failures: int


def sample_dram(
    log_density: LogDensity,
    start: np.ndarray,
    covariance: np.ndarray,
    samples: int,
    rng: np.random.Generator,
    advance: Callable[[int], None] = lambda _: None,
) -> Chain:
    """`covariance` is a first guess at the target's; the chain's own gradually replaces it."""
    target, dimensions = OnUnitCube(log_density), start.size
    points, densities = np.empty((samples, dimensions)), np.empty(samples)
    point, density = start, target(start[None])[0]
    if not np.isfinite(density):
        raise SolverError("DRAM cannot start where the density is zero. Start from a best fit.")
    for draw in range(samples):
        if draw % ADAPT_EVERY == 0:
            if draw and len(np.unique(points[draw - ADAPT_EVERY : draw, 0])) < FEWEST_MOVES:
                covariance = covariance / SHRINKAGE
            scatter = draw * np.cov(points[:draw].T) if draw else 0.0
            estimate = (ADAPT_EVERY * covariance + scatter) / (ADAPT_EVERY + draw)
            root = np.linalg.cholesky(2.38**2 / dimensions * estimate + JITTER * np.eye(dimensions))
        point, density = _step(target, point, density, root, rng)
        points[draw], densities[draw] = point, density
        advance(1)
    moved = np.diff(points, axis=0).any(axis=1)
    return Chain(points, densities, float(moved.mean()), target.failures)


def _step(
    target: OnUnitCube,
    point: np.ndarray,
    density: float,
    root: np.ndarray,
    rng: np.random.Generator,
) -> tuple[np.ndarray, float]:
    bold, timid = rng.standard_normal((2, point.size)) * [[1.0], [SECOND_TRY_SCALE]]
    first = point + root @ bold
    first_density = target(first[None])[0]
    if -rng.exponential() < first_density - density:
        return first, first_density

    second = point + root @ timid
    second_density = target(second[None])[0]
    if not second_density > first_density:
        return point, density  # the way back would have stopped at the first proposal
    # The two paths' chances of proposing the first point and then rejecting it.
    back = -((bold - timid) ** 2).sum() / 2 + np.log(-np.expm1(first_density - second_density))
    forth = -(bold**2).sum() / 2 + np.log(-np.expm1(first_density - density))
    if -rng.exponential() < second_density - density + back - forth:
        return second, second_density
    return point, density
