"""Metropolis-Hastings proposals, learnt from a sample of the target.

From the loosest coordinate to the tightest, with the orders first, each is replaced by what is left
of it after a quadratic regression on those before. The Jacobian is constant, so densities carry
over unchanged, and a poor map can only slow a sampler, never bias it.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ndtr

from fracdengue.calibration.samplers.mixture import Mixture

SHRINKAGES = (0.003, 0.03, 0.3, 3.0)  # of the quadratic terms, for each point
INDEPENDENT = 0.5  # roughly the share of a sample's distinct points that are worth one each


@dataclass(frozen=True)
class TransportMap:
    """A triangular map that makes a sample's coordinates roughly independent and standard."""

    order: np.ndarray
    #: The rest follow that order. A score marked `uniform` acts on the others through its
    #: quantile: towards order 1 it runs on for ever while the model hardly changes.
    uniform: np.ndarray
    mean: np.ndarray
    spread: np.ndarray
    #: Each regression's coefficients, and the spread that it leaves.
    steps: tuple[tuple[np.ndarray, float], ...]

    @classmethod
    def fit(cls, points: np.ndarray, uniform: np.ndarray) -> "TransportMap":
        order = np.lexsort((-points.std(axis=0), ~uniform))
        ordered, distinct = points[:, order], len(np.unique(points[:, 0]))
        acting = np.where(uniform[order], ndtr(ordered), ordered)
        mean, spread = acting.mean(axis=0), acting.std(axis=0) + 1e-9
        steps = [
            _regression(_features(((acting - mean) / spread)[:, :i]), column, i + 1, distinct)
            for i, column in enumerate(ordered.T)
        ]
        return cls(order, uniform[order], mean, spread, tuple(steps))

    def forward(self, points: np.ndarray) -> np.ndarray:
        ordered = points[:, self.order]
        regressors = self._regressors(ordered)
        return np.column_stack(
            [
                (ordered[:, i] - _features(regressors[:, :i]) @ coefficients) / left
                for i, (coefficients, left) in enumerate(self.steps)
            ]
        )

    def inverse(self, mapped: np.ndarray) -> np.ndarray:
        """The inverse of `forward`."""
        ordered = np.zeros_like(mapped)
        for i, (coefficients, left) in enumerate(self.steps):
            trend = _features(self._regressors(ordered)[:, :i]) @ coefficients
            ordered[:, i] = trend + left * mapped[:, i]
        return ordered[:, np.argsort(self.order)]

    def _regressors(self, ordered: np.ndarray) -> np.ndarray:
        return (np.where(self.uniform, ndtr(ordered), ordered) - self.mean) / self.spread


def _regression(
    features: np.ndarray, column: np.ndarray, linear: int, distinct: int
) -> tuple[np.ndarray, float]:
    """Ridge regression, shrunk by as much as generalised cross-validation finds best."""
    gram, fits = features.T @ features / len(column), []
    for shrinkage in SHRINKAGES:
        penalty = np.where(np.arange(len(gram)) < linear, 1e-9, shrinkage)
        inverse = np.linalg.inv(gram + np.diag(penalty))
        coefficients = inverse @ (features.T @ column) / len(column)
        spare = max(1 - (inverse * gram).sum() / (INDEPENDENT * distinct), 0.1)
        fits.append((coefficients, float((column - features @ coefficients).std()) / spare + 1e-9))
    return min(fits, key=lambda fit: fit[1])


def _features(columns: np.ndarray) -> np.ndarray:
    """One, the columns, and their products, which level off far beyond the fitted points."""
    first, second = _pairs(columns.shape[1])
    near = columns.clip(-5, 5)
    return np.hstack([np.ones((len(columns), 1)), columns, near[:, first] * near[:, second]])


@cache
def _pairs(count: int) -> tuple[np.ndarray, ...]:
    return np.triu_indices(count)


COMPONENTS = 4
MOST_TRAINING = 4000
WALK_SHARE = 0.3
LONG_STRIDE = 3.0
PARTS = 4


class Proposals:
    """Proposes independent draws from a mixture, or random-walk steps, through a transport map.

    Independent draws travel far; a random walk frees a point that the mixture fits badly.
    """

    def __init__(self, sample: np.ndarray, uniform: np.ndarray, rng: np.random.Generator) -> None:
        self._rng, self._legacy_rng = rng, np.random.RandomState(rng.integers(2**32))
        training = rng.permutation(sample)[:MOST_TRAINING]
        self._map = TransportMap.fit(training, uniform)
        self._mixture = Mixture.fit(self._map.forward(training), COMPONENTS, rng)

    def __call__(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """New points, and the log of their proposal ratios."""
        (count, dimensions), mapped = points.shape, self._map.forward(points)
        drawn, ratio = self._mixture.propose(mapped, self._legacy_rng)
        walked = mapped + self._strides(count, dimensions) * self._rng.normal(size=points.shape)
        walks = np.less(self._rng.random(count), WALK_SHARE)
        return self._map.inverse(np.where(walks[:, None], walked, drawn)), np.where(walks, 0, ratio)

    def _strides(self, count: int, dimensions: int) -> np.ndarray:
        """Short ones along all axes, or a long one along one, which widens a narrow sample."""
        short = np.exp(self._rng.uniform(-1.5, 0, (count, 1))) * 2.38 / np.sqrt(dimensions)
        axes = np.eye(dimensions)[self._rng.integers(dimensions, size=count)]
        return np.where(self._rng.random((count, 1)) < 0.5, short, LONG_STRIDE * axes)


class CrossProposals:
    """Proposes moves for the sample's own points, each part by what is learnt from the others.

    Proposals that had seen a point would overrate it, and so draw the sample in at every move.
    """

    def __init__(self, sample: np.ndarray, uniform: np.ndarray, rng: np.random.Generator) -> None:
        _, kinds = np.unique(sample, axis=0, return_inverse=True)  # copies stay together
        parts = [kinds % PARTS == part for part in range(PARTS)]
        self._parts = [
            (part, Proposals(sample if part.all() else sample[~part], uniform, rng))
            for part in parts
            if part.any()
        ]

    def __call__(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        proposed, ratio = np.empty_like(points), np.empty(len(points))
        for part, proposals in self._parts:
            proposed[part], ratio[part] = proposals(points[part])
        return proposed, ratio


def accepts(gain: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The Metropolis test of `gain`: the rise in log density plus the log proposal ratio.

    NaN is a refusal.
    """
    return -rng.exponential(size=len(gain)) < gain
