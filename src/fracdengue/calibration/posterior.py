"""Sample a candidate's posterior, and summarise it: estimates, fitted curve, goodness of fit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fracdengue.calibration.counts import DAYS_PER_YEAR, Counts
from fracdengue.calibration.diagnostics import Diagnostics, diagnose
from fracdengue.calibration.likelihood import draw_counts
from fracdengue.calibration.modes import find_modes
from fracdengue.calibration.netcdf import interval, subsample
from fracdengue.calibration.optimize import r_squared
from fracdengue.calibration.problem import Candidate, Target, Values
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
class Posterior:
    """Draws from a candidate's posterior, with their diagnostics and the cases they expect."""

    candidate: Candidate
    counts: Counts
    chains: Chains  # of scores
    draws: Values  # [chain, draw]
    diagnostics: Diagnostics
    #: For a subsample of the draws: [draw, period] and [draw].
    expected: np.ndarray
    dispersion: np.ndarray
    #: The largest error of an expected count, in standard deviations of its noise.
    solver_error: float


def sample_posterior(
    candidate: Candidate, counts: Counts, run: FitRun, modes: np.ndarray | None = None
) -> Posterior:
    """Run chains from the modes, which are searched for unless given."""
    target = Target(candidate, counts.cases)
    modes = find_modes(target, run) if modes is None else modes
    chains = run_chains(
        target, modes, run, lambda some: diagnose(_draws(candidate, some)).converged
    )
    draws = _draws(candidate, chains)
    kept = subsample(draws, KEPT, np.random.default_rng(run.seed))
    expected = candidate.expected(kept, run.cores)
    error = _solver_error(candidate, kept, expected)
    return Posterior(
        candidate, counts, chains, draws, diagnose(draws), expected, kept["dispersion"], error
    )


def _draws(candidate: Candidate, chains: Chains) -> Values:
    draws = candidate.values(chains.points)
    if "peak_day" in draws:
        draws["peak_day"] = _unwrapped(draws["peak_day"])
    return draws


def _solver_error(candidate: Candidate, kept: Values, expected: np.ndarray) -> float:
    few = {name: values[:VERIFIED] for name, values in kept.items()}
    exact = candidate.expected(few, verify=True)
    noise = np.sqrt(exact + exact**2 / few["dispersion"][:, None])
    errors = np.abs(expected[:VERIFIED] - exact) / noise
    if np.isnan(errors).all():
        raise SolverError(
            f"{candidate.model.name} cannot be solved accurately at the fitted values. "
            "Fit a shorter range of dates, or another model."
        )
    return float(np.nanmax(errors))


def _unwrapped(days: np.ndarray) -> np.ndarray:
    """Move days to within half a year of their circular mean, so that quantiles make sense."""
    centre = np.angle(np.exp(2j * np.pi * days / DAYS_PER_YEAR).mean()) / (2 * np.pi) % 1
    return ((days / DAYS_PER_YEAR - centre + 0.5) % 1 + centre - 0.5) * DAYS_PER_YEAR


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
    candidate, diagnostics = posterior.candidate, posterior.diagnostics
    scores = np.random.default_rng(0).standard_normal((PRIOR_DRAWS, len(candidate.names)))
    priors, found = candidate.values(scores), {}
    for name, draws in posterior.draws.items():
        (low, high), prior = interval(draws).tolist(), priors[name]
        share = np.mean((low <= prior) & (prior <= high))
        if name == "peak_day":
            prior, share = prior % DAYS_PER_YEAR, (high - low) / DAYS_PER_YEAR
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
