"""Sample a calibration's posterior, and summarise it: estimates, fitted curve, goodness of fit."""

from dataclasses import dataclass
from typing import Generic

import numpy as np
import pandas as pd

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.diagnostics import Diagnostics, diagnose
from fracdengue.calibration.likelihood import Values, draw_counts
from fracdengue.calibration.netcdf import interval, subsample
from fracdengue.calibration.optimize import best_fits, modes_of, promising_starts, r_squared
from fracdengue.calibration.problem import Calibration, Model
from fracdengue.calibration.samplers.chains import run_chains
from fracdengue.calibration.samplers.ensemble import Chains
from fracdengue.calibration.settings import FitRun
from fracdengue.errors import SolverError

KEPT = 1000  # draws whose expected cases are kept
VERIFIED = 10
PRIOR_DRAWS = 20_000
# An interval that still holds this share of the prior owes little to the counts.
MOSTLY_PRIOR = 0.7


@dataclass(frozen=True)
class Posterior(Generic[Model]):
    """Draws from a calibration's posterior, with their diagnostics and the cases they expect."""

    calibration: Calibration[Model]
    chains: Chains  # of scores
    draws: Values  # [chain, draw]
    diagnostics: Diagnostics
    #: For a subsample of the draws: [draw, period] and [draw].
    expected: np.ndarray
    dispersion: np.ndarray
    #: The largest error of an expected count, in standard deviations of its noise.
    solver_error: float

    @property
    def model(self) -> Model:
        return self.calibration.model

    @property
    def counts(self) -> Counts:
        """The data, if they have a calendar."""
        assert isinstance(self.calibration.data, Counts)
        return self.calibration.data

    @property
    def pointwise(self) -> np.ndarray:
        """The log likelihood [draw, period] of the draws in `expected`; 0 for a missing count."""
        noise, cases = self.calibration.likelihood, self.calibration.cases
        return noise.pointwise(cases, self.expected, {"dispersion": self.dispersion})


def sample_posterior(
    calibration: Calibration[Model], run: FitRun, modes: np.ndarray | None = None
) -> Posterior[Model]:
    """Run chains from the modes, which are searched for unless given."""
    if modes is None:
        starts = promising_starts(calibration, run.settings.starts, np.random.default_rng(run.seed))
        modes = modes_of(best_fits(calibration, starts, polish=0, tolerance=1e-4, cores=run.cores))
    chains = run_chains(
        calibration, modes, run, lambda some: diagnose(_draws(calibration, some)).converged
    )
    draws = _draws(calibration, chains)
    kept = subsample(calibration.values(chains.points), KEPT, np.random.default_rng(run.seed))
    expected = calibration.model.expected(kept, run.cores)
    error = _solver_error(calibration, kept, expected)
    return Posterior(
        calibration, chains, draws, diagnose(draws), expected, kept["dispersion"], error
    )


def _draws(calibration: Calibration, chains: Chains) -> Values:
    draws = calibration.values(chains.points)
    for name in calibration.model.cyclic.keys() & draws.keys():
        draws[name] = _unwrapped(draws[name], calibration.model.cyclic[name])
    return {name: values for name, values in draws.items() if name not in calibration.held}


def _solver_error(calibration: Calibration, kept: Values, expected: np.ndarray) -> float:
    few = {name: values[:VERIFIED] for name, values in kept.items()}
    exact = calibration.model.expected(few, verify=True)
    noise = np.sqrt(exact + exact**2 / few["dispersion"][:, None])
    errors = np.abs(expected[:VERIFIED] - exact) / noise
    if np.isnan(errors).all():
        raise SolverError(
            f"{calibration.model.name} cannot be solved accurately at the fitted values. "
            "Fit a shorter range of dates, or another model."
        )
    return float(np.nanmax(errors))


def _unwrapped(days: np.ndarray, cycle: float) -> np.ndarray:
    """Move days to within half a cycle of their circular mean, so that quantiles make sense."""
    centre = np.angle(np.exp(2j * np.pi * days / cycle).mean()) / (2 * np.pi) % 1
    return ((days / cycle - centre + 0.5) % 1 + centre - 0.5) * cycle


@dataclass(frozen=True)
class Estimate:
    """The posterior median, and the central 95% of the posterior and of the prior."""

    median: float
    low: float
    high: float
    prior_low: float
    prior_high: float
    mostly_prior: bool
    r_hat: float
    ess: float


def estimates(posterior: Posterior) -> dict[str, Estimate]:
    """Summarise each unknown beside its prior."""
    calibration, diagnostics = posterior.calibration, posterior.diagnostics
    scores = np.random.default_rng(0).standard_normal((PRIOR_DRAWS, len(calibration.names)))
    priors, found = calibration.values(scores), {}
    for name, draws in posterior.draws.items():
        (low, high), prior = interval(draws).tolist(), priors[name]
        share = np.mean((low <= prior) & (prior <= high))
        if cycle := calibration.model.cyclic.get(name):
            prior, share = prior % cycle, (high - low) / cycle
        prior_low, prior_high = interval(prior).tolist()
        found[name] = Estimate(
            median=float(np.median(draws)),
            low=low,
            high=high,
            prior_low=prior_low,
            prior_high=prior_high,
            mostly_prior=bool(share > MOSTLY_PRIOR),
            r_hat=diagnostics.r_hat[name],
            ess=diagnostics.ess[name],
        )
    return found


def fitted_periods(posterior: Posterior) -> pd.DataFrame:
    """Tabulate the counts beside the fit, one row a period.

    `expected` is the median of the expected count; `low` to `high` holds 95% of counts.
    """
    counts, expected = posterior.counts, posterior.expected
    drawn = draw_counts(expected, posterior.dispersion[:, None], np.random.default_rng(0))
    columns = {
        "start": counts.start,
        "end": counts.end,
        "cases": counts.cases,
        "expected": np.median(expected, axis=0),
        **dict(zip(("expected_low", "expected_high"), interval(expected, axis=0), strict=True)),
        **dict(zip(("low", "high"), interval(drawn, axis=0), strict=True)),
    }
    return pd.DataFrame(columns)


@dataclass(frozen=True)
class GoodnessOfFit:
    """How well the fitted curve follows the counts."""

    #: Of the counts, and of log(1 + count); None if they are all the same.
    r_squared: float | None
    log_r_squared: float | None
    #: The share of counts within their 95% band.
    coverage: float
    #: Between successive misfits, each in units of its noise.
    autocorrelation: float

    @classmethod
    def of(cls, posterior: Posterior) -> "GoodnessOfFit":
        seen = fitted_periods(posterior).dropna()
        cases, expected = seen["cases"].to_numpy(), seen["expected"].to_numpy()
        noise = np.sqrt(expected + expected**2 / np.median(posterior.dispersion))
        misfit = (cases - expected) / noise
        varies = np.ptp(cases) > 0
        return cls(
            r_squared(cases, expected) if varies else None,
            r_squared(np.log1p(cases), np.log1p(expected)) if varies else None,
            float(seen["cases"].between(seen["low"], seen["high"]).mean()),
            float(misfit[1:] @ misfit[:-1] / (misfit @ misfit)),
        )
