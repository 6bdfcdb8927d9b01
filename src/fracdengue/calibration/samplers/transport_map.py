"""A map that straightens a curved ridge, learnt from a sample of it.

From the loosest coordinate to the tightest, with the bounded ones first, each is replaced by what
is left of it after a quadratic regression on those before. The Jacobian is constant, so densities
carry over unchanged, and a poor map can only slow a sampler, never bias it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

SHRINKAGES = np.array([0.003, 0.03, 0.3, 3.0])  # of the quadratic terms, for each point
INDEPENDENT = 0.5  # roughly the share of a sample's distinct points that are worth one each
MOST_CURVED = 12  # coordinates with quadratic terms, whose number grows as the square of this
FARTHEST = 5.0  # standard deviations, beyond which the quadratic terms level off


@dataclass(frozen=True)
class TransportMap:
    """A triangular map that makes a sample's coordinates roughly independent and standard."""

    order: np.ndarray
    #: The rest follow that order. A `bounded` score acts on the others through its quantile:
    #: towards order 1 it runs on for ever while the model hardly changes.
    bounded: np.ndarray
    mean: np.ndarray
    spread: np.ndarray
    #: [coordinate, feature]: the regressions; and the spread that each leaves.
    coefficients: np.ndarray
    left: np.ndarray

    @classmethod
    def fit(cls, points: np.ndarray, repeats: np.ndarray, bounded: np.ndarray) -> "TransportMap":
        """Learn it from distinct points, each of which counts `repeats` times."""
        shares, dimensions = repeats / repeats.sum(), points.shape[1]
        order = np.lexsort((-shares @ (points - shares @ points) ** 2, ~bounded))
        ordered = points.T[order]
        acting = np.where(bounded[order, None], ndtr(ordered), ordered)
        mean, centre = acting @ shares, ordered @ shares
        spread = np.sqrt((acting - mean[:, None]) ** 2 @ shares) + 1e-9
        features = _features((acting - mean[:, None]) / spread[:, None])
        weighted, centred = features * shares, ordered - centre[:, None]
        gram, pulls, variances = weighted @ features.T, centred @ weighted.T, centred**2 @ shares
        coefficients, left = np.zeros(pulls.shape), np.empty(dimensions)
        is_linear = np.isin(np.arange(len(gram)), [0, *map(_features_before, range(dimensions))])
        for i in range(dimensions):
            used = slice(_features_before(i))
            coefficients[i, used], left[i] = _regression(
                gram[used, used], pulls[i, used], variances[i], is_linear[used], len(points)
            )
        coefficients[:, 0] += centre
        return cls(order, bounded[order], mean, spread, coefficients, left)

    def forward(self, points: np.ndarray) -> np.ndarray:
        ordered = points[:, self.order]
        regressors = (np.where(self.bounded, ndtr(ordered), ordered) - self.mean) / self.spread
        return (ordered - (self.coefficients @ _features(regressors.T)).T) / self.left

    def inverse(self, mapped: np.ndarray) -> np.ndarray:
        """The inverse of `forward`."""
        ordered, near = (mapped * self.left).T.copy(), np.empty(mapped.shape[::-1])
        features = np.ones((self.coefficients.shape[1], len(mapped)))
        for i, row in enumerate(ordered):
            known = _features_before(i)
            row += self.coefficients[i, :known] @ features[:known]
            regressor = ((ndtr(row) if self.bounded[i] else row) - self.mean[i]) / self.spread[i]
            _add_features(features, near, i, regressor)
        return ordered.T[:, np.argsort(self.order)]


def _regression(
    gram: np.ndarray, pull: np.ndarray, variance: float, is_linear: np.ndarray, distinct: int
) -> tuple[np.ndarray, float]:
    """Ridge regression, shrunk by as much as generalised cross-validation finds best."""
    penalties = np.where(is_linear, 1e-9, SHRINKAGES[:, None])
    inverses = np.linalg.inv(gram + penalties[:, None] * np.eye(len(gram)))
    fits = inverses @ pull
    unexplained = np.maximum(variance - ((2 * pull - fits @ gram) * fits).sum(axis=1), 0)
    spare = np.maximum(1 - (inverses * gram).sum(axis=(1, 2)) / (INDEPENDENT * distinct), 0.1)
    left = np.sqrt(unexplained) / spare + 1e-9
    return fits[left.argmin()], left.min()


def _features(regressors: np.ndarray) -> np.ndarray:
    """[feature, point]: one; then each regressor, and its products with those up to it."""
    features = np.ones((_features_before(len(regressors)), regressors.shape[1]))
    near = np.empty(regressors.shape)
    for i, regressor in enumerate(regressors):
        _add_features(features, near, i, regressor)
    return features


def _add_features(features: np.ndarray, near: np.ndarray, i: int, regressor: np.ndarray) -> None:
    first = _features_before(i)
    features[first] = regressor
    if i < MOST_CURVED:
        near[i] = np.minimum(np.maximum(regressor, -FARTHEST), FARTHEST)
        np.multiply(near[: i + 1], near[i], out=features[first + 1 : first + i + 2])


def _features_before(coordinate: int) -> int:
    curved = min(coordinate, MOST_CURVED)
    return 1 + coordinate + curved * (curved + 1) // 2
