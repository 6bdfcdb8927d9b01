"""Negative-binomial counts: variance = mean + mean^2 / dispersion."""

import numpy as np
from scipy.special import gammaln, xlogy

SMALLEST_MEAN = 1e-9


def log_likelihood(counts: np.ndarray, mean: np.ndarray, dispersion: np.ndarray) -> np.ndarray:
    """For each count. The arguments broadcast, and a NaN mean gives NaN."""
    mean = np.maximum(mean, SMALLEST_MEAN)
    combinations = gammaln(counts + dispersion) - gammaln(dispersion) - gammaln(counts + 1)
    return (
        combinations
        - dispersion * np.log1p(mean / dispersion)
        - counts * np.log1p(dispersion / mean)
    )


def deviance_residuals(
    counts: np.ndarray, mean: np.ndarray, dispersion: np.ndarray | float
) -> np.ndarray:
    """Least squares on these maximises the likelihood at a fixed dispersion."""
    mean = np.maximum(mean, SMALLEST_MEAN)
    total = counts + dispersion
    half = xlogy(counts, counts / mean) - total * np.log(total / (mean + dispersion))
    return np.sign(mean - counts) * np.sqrt(2 * np.maximum(half, 0))


def draw_counts(
    mean: np.ndarray, dispersion: np.ndarray | float, rng: np.random.Generator
) -> np.ndarray:
    mean = np.maximum(mean, SMALLEST_MEAN)
    return rng.negative_binomial(dispersion, dispersion / (dispersion + mean))
