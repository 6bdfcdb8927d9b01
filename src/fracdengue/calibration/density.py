"""The target of a sampler."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from fracdengue.calibration.priors import log_prior

#: [point, dimension] -> [point]; NaN for a point at which the model fails.
LogDensity = Callable[[np.ndarray], np.ndarray]


class OnUnitCube:
    """A log density that is -inf outside the cube and where the model fails, which it counts."""

    def __init__(self, log_density: LogDensity) -> None:
        self.log_density = log_density
        self.evaluations = self.failures = 0

    def __call__(self, points: np.ndarray) -> np.ndarray:
        result = np.full(len(points), -np.inf)
        inside = ((points >= 0) & (points <= 1)).all(axis=1)
        if inside.any():
            values = self.log_density(points[inside])
            failed = np.isnan(values)
            self.evaluations += values.size
            self.failures += int(failed.sum())
            result[inside] = np.where(failed, -np.inf, values)
        return result


class InNormalScores(OnUnitCube):
    """The same density in coordinates z with point = Phi(z), where the prior is standard normal.

    No proposal is then lost beyond a bound, and what piles up against one becomes bell-shaped.
    """

    temperature = 1.0

    def __call__(self, points: np.ndarray) -> np.ndarray:
        return super().__call__(ndtr(points)) / self.temperature + log_prior(points)
