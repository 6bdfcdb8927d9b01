"""A candidate's posterior density, as a function of its scores."""

from dataclasses import dataclass

import numpy as np

from fracdengue.calibration.density import log_prior
from fracdengue.calibration.likelihood import deviance_residuals, log_likelihood
from fracdengue.calibration.priors import WIDEST_SCORE
from fracdengue.calibration.problem import Candidate


def pointwise(cases: np.ndarray, expected: np.ndarray, dispersion: np.ndarray) -> np.ndarray:
    """The log likelihood [run, period]: 0 for a missing count, NaN for a run that failed."""
    terms = log_likelihood(np.nan_to_num(cases), expected, dispersion[:, None])
    return terms * ~np.isnan(cases)


@dataclass(frozen=True)
class Target:
    candidate: Candidate
    cases: np.ndarray

    def log_density(self, scores: np.ndarray, cores: int = 1) -> np.ndarray:
        allowed = scores.clip(-WIDEST_SCORE, WIDEST_SCORE)
        values = self.candidate.values(allowed)
        expected = self.candidate.expected(values, cores)
        density = pointwise(self.cases, expected, values["dispersion"]).sum(axis=1) + log_prior(
            allowed
        )
        return np.where((allowed == scores).all(axis=1), density, -np.inf)

    def residuals(self, scores: np.ndarray, dispersion: float = 0.0) -> np.ndarray:
        """For all scores but the dispersion's, which is held."""
        whole = np.column_stack([scores, np.full(len(scores), dispersion)])
        seen, values = ~np.isnan(self.cases), self.candidate.values(whole)
        expected = self.candidate.expected(values)[:, seen]
        misfit = deviance_residuals(self.cases[seen], expected, values["dispersion"][0])
        return np.hstack([misfit, scores])
