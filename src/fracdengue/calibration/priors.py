"""The prior of an unknown, as a map from a standard normal score.

Samplers work on the scores: no bound is in their way, what piles up against one becomes
bell-shaped, and what the data leave free stays Gaussian.
"""

from collections.abc import Iterable
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri

#: Beyond this a prior holds next to nothing, and the maps lose their precision.
WIDEST_SCORE = 7.0


@dataclass(frozen=True)
class Prior:
    """The distribution of one unknown: uniform or normal, on a linear, log or logit scale.

    Make one with `uniform`, `log_uniform`, `normal`, `log_normal` or `logit_normal`.
    """

    #: On its scale, the lower bound and the range; or the mean and the standard deviation.
    origin: Any
    width: Any
    bounded: Any = False
    log: Any = False
    odds: Any = False
    low: Any = -np.inf
    high: Any = np.inf

    @classmethod
    def uniform(cls, low: float, high: float) -> "Prior":
        return cls(low, high - low, bounded=True, low=low, high=high)

    @classmethod
    def log_uniform(cls, low: float, high: float) -> "Prior":
        return cls(np.log(low), np.log(high / low), bounded=True, log=True, low=low, high=high)

    @classmethod
    def normal(cls, mean: float, spread: float) -> "Prior":
        return cls(mean, spread)

    @classmethod
    def log_normal(cls, median: float, spread: float) -> "Prior":
        """`spread` is the standard deviation of the logarithm."""
        return cls(np.log(median), spread, log=True, low=0.0)

    @classmethod
    def logit_normal(cls, median: float, spread: float) -> "Prior":
        """`spread` is the standard deviation of the log odds."""
        return cls(logit(median), spread, odds=True, low=0.0, high=1.0)

    @classmethod
    def stacked(cls, priors: Iterable["Prior"]) -> "Prior":
        """Several priors as one, which acts along the last axis of its arguments."""
        return cls(*map(np.array, zip(*map(astuple, priors), strict=True)))

    def value(self, score: Any) -> np.ndarray:
        """The unknown at a score. The widest scores give the bounds exactly."""
        scaled = self.origin + self.width * np.where(self.bounded, ndtr(score), score)
        value = np.where(self.odds, expit(scaled), scaled)
        np.exp(value, out=value, where=self.log)
        value = np.where(self.bounded & (score >= WIDEST_SCORE), self.high, value)
        value = np.where(self.bounded & (score <= -WIDEST_SCORE), self.low, value)
        return np.minimum(np.maximum(value, self.low), self.high)

    def score(self, value: Any) -> np.ndarray:
        """The inverse of `value`. Anything beyond a bound is moved onto it."""
        inside = np.clip(value, self.low, self.high)
        with np.errstate(all="ignore"):  # each scale is tried on every value
            scaled = np.where(self.log, np.log(inside), np.where(self.odds, logit(inside), inside))
        place = (scaled - self.origin) / self.width
        score = np.where(self.bounded, ndtri(np.clip(place, 0, 1)), place)
        return np.clip(score, -WIDEST_SCORE, WIDEST_SCORE)


def log_prior(scores: np.ndarray) -> np.ndarray:
    """The log density of scores [..., unknown], up to a constant."""
    return -(scores**2).sum(axis=-1) / 2


def latin_hypercube(count: int, dimensions: int, rng: np.random.Generator) -> np.ndarray:
    """One point in each of `count` slices of every axis; SciPy's costs a second to import."""
    slices = rng.permuted(np.tile(np.arange(count), (dimensions, 1)), axis=1).T
    return (slices + rng.random((count, dimensions))) / count
