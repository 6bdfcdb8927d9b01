"""Noise models: how counts scatter about the cases that a model expects."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, gammaln, xlogy

from fracdengue.calibration.priors import Prior

#: Arrays by name, with one entry for each run.
Values = dict[str, np.ndarray]

SMALLEST_MEAN = 1e-9
#: The prior of the negative binomial's size, for a series of which nothing else is known.
DISPERSION = Prior.log_normal(10.0, 1.5)


class Likelihood(ABC):
    """A noise model. `cases` is [period], NaN where missing, and `expected` is [run, period].

    A missing count gives 0, and a run that failed gives NaN.
    """

    #: The unknowns that belong to the noise. The expected cases must not depend on them.
    unknowns: tuple[str, ...] = ()

    @abstractmethod
    def pointwise(self, cases: np.ndarray, expected: np.ndarray, values: Values) -> np.ndarray:
        """The log likelihood of each count, [run, period]."""

    @abstractmethod
    def residuals(self, cases: np.ndarray, expected: np.ndarray, values: Values) -> np.ndarray:
        """Residuals [run, period], whose least squares is the best fit at the given noise."""

    @abstractmethod
    def draw(self, expected: np.ndarray, values: Values, rng: np.random.Generator) -> np.ndarray:
        """Counts that might have been seen, [run, period]."""

    def total(self, cases: np.ndarray, expected: np.ndarray, values: Values) -> np.ndarray:
        """The log likelihood of all counts, [run]."""
        return self.pointwise(cases, expected, values).sum(axis=1)

    def hidden(self, cases: np.ndarray, expected: np.ndarray, rng: np.random.Generator) -> Values:
        """Draw the unknowns that `total` integrates out, and `pointwise` and `draw` need."""
        return {}

    def spread(self, residuals: np.ndarray) -> np.ndarray | float:
        """The standard deviation that the noise gives residuals [..., period], as [..., 1]."""
        return 1.0


@dataclass(frozen=True)
class NegativeBinomial(Likelihood):
    """Counts with variance = mean + mean^2 / dispersion.

    `at_least` marks the periods whose count is only a lower bound.
    """

    at_least: np.ndarray | None = None
    unknowns = ("dispersion",)

    def pointwise(self, cases: np.ndarray, expected: np.ndarray, values: Values) -> np.ndarray:
        size = values["dispersion"][:, None]
        terms = log_likelihood(np.fmax(cases, 0), expected, size)
        if self.at_least is not None:
            mean = np.maximum(expected[:, self.at_least], SMALLEST_MEAN)
            with np.errstate(divide="ignore"):
                reached = np.log(betainc(cases[self.at_least], size, mean / (mean + size)))
            terms[:, self.at_least] = reached
        return terms * ~np.isnan(cases)

    def residuals(self, cases: np.ndarray, expected: np.ndarray, values: Values) -> np.ndarray:
        """Deviance residuals. A lower bound counts only against a mean that falls short of it."""
        found = deviance_residuals(np.fmax(cases, 0), expected, values["dispersion"][:, None])
        return _one_sided(found, self.at_least) * ~np.isnan(cases)

    def draw(self, expected: np.ndarray, values: Values, rng: np.random.Generator) -> np.ndarray:
        return draw_counts(expected, values["dispersion"][:, None], rng)


@dataclass(frozen=True)
class SumOfSquares(Likelihood):
    """Gaussian errors, whose variance v is integrated out under the prior 1 / v.

    The errors are taken between the counts and the expected cases after `transform`, which acts
    along the last axis. `at_least` marks the periods whose count is only a lower bound. A search
    cannot weigh a normal prior against errors of unknown size, so give it uniform ones.
    """

    transform: Callable[[np.ndarray], np.ndarray] = np.asarray
    at_least: np.ndarray | None = None
    #: The inverse of `transform`, which only `draw` needs.
    inverse: Callable[[np.ndarray], np.ndarray] = np.asarray

    def residuals(self, cases: np.ndarray, expected: np.ndarray, values: Values) -> np.ndarray:
        errors = self.transform(expected) - self.transform(np.nan_to_num(cases))
        return _one_sided(errors, self.at_least) * ~np.isnan(cases)

    def total(self, cases: np.ndarray, expected: np.ndarray, values: Values) -> np.ndarray:
        squares = (self.residuals(cases, expected, values) ** 2).sum(axis=1)
        with np.errstate(divide="ignore"):  # a perfect fit
            return -np.isfinite(cases).sum() / 2 * np.log(squares)

    def hidden(self, cases: np.ndarray, expected: np.ndarray, rng: np.random.Generator) -> Values:
        squares = (self.residuals(cases, expected, {}) ** 2).sum(axis=1)
        return {"variance": squares / rng.chisquare(np.isfinite(cases).sum(), len(squares))}

    def spread(self, residuals: np.ndarray) -> np.ndarray | float:
        return np.sqrt((residuals**2).mean(axis=-1, keepdims=True)) + 1e-150

    def pointwise(self, cases: np.ndarray, expected: np.ndarray, values: Values) -> np.ndarray:
        variance, errors = values["variance"][:, None], self.residuals(cases, expected, values)
        return -(errors**2 / variance + np.log(2 * np.pi * variance)) / 2 * ~np.isnan(cases)

    def draw(self, expected: np.ndarray, values: Values, rng: np.random.Generator) -> np.ndarray:
        spread = np.sqrt(values["variance"])[:, None]
        return self.inverse(rng.normal(self.transform(expected), spread))


def _one_sided(residuals: np.ndarray, at_least: np.ndarray | None) -> np.ndarray:
    return residuals if at_least is None else np.where(at_least, residuals.clip(max=0), residuals)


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
