"""Test whether memory helps: a fractional model against its order-1 twin, fitted and forecast."""

from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.diagnostics import psis
from fracdengue.calibration.forecasts import (
    Forecasts,
    Persistence,
    RollingOrigins,
    rolling_forecasts,
)
from fracdengue.calibration.optimize import Optimum, best_fits, modes_of, promising_starts
from fracdengue.calibration.outbreak import Candidate
from fracdengue.calibration.posterior import Posterior, sample_posterior
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.samplers.smc import Particles
from fracdengue.calibration.settings import FitRun
from fracdengue.errors import InputError

# A gain is clear if it exceeds this many standard errors, and is large enough to matter: nested
# models can differ by next to nothing with a still smaller error.
STANDARD_ERRORS = 2.0
SMALLEST_CRITERION_GAIN = 8.0
SMALLEST_FORECAST_GAIN = 0.05
PARTICLE_NOISE = 20.0  # over the number of particles: a gain that few of them can show by chance
UNRELIABLE_SHAPE = 0.7  # of the Pareto tail of the importance weights


@dataclass(frozen=True)
class LeaveOneOut:
    """The leave-one-out information criterion, on the scale of the deviance like AIC.

    It is found by Pareto-smoothed importance sampling (Vehtari, Gelman and Gabry, 2017).
    """

    terms: np.ndarray  # [count]
    effective_parameters: float
    #: Counts so influential that their terms cannot be trusted.
    unreliable: int

    @classmethod
    def of(cls, log_likelihood: np.ndarray) -> "LeaveOneOut":
        """Compute it from the log likelihoods [draw, count]."""
        log_weights, shapes = psis(-log_likelihood.T)
        left_out = logsumexp(log_weights + log_likelihood.T, axis=1)
        within = logsumexp(log_likelihood, axis=0) - np.log(len(log_likelihood))
        unreliable = int((shapes > UNRELIABLE_SHAPE).sum())
        return cls(-2 * left_out, float((within - left_out).sum()), unreliable)

    @property
    def total(self) -> float:
        return float(self.terms.sum())


def error_of_mean(series: np.ndarray, overlap: int = 0) -> float:
    """The standard error of a time series' mean (Newey and West, 1987).

    Misfits come in runs, and treating them as independent would make chance look like evidence.
    The correction is never allowed to lower the error.
    """
    count, centred = len(series), series - series.mean()
    if count < 2:
        return np.inf
    lags = np.arange(1, min(count - 1, max(overlap, round(np.sqrt(count)))) + 1)
    covariances = np.array([centred[lag:] @ centred[:-lag] for lag in lags])
    runs = 2 * (1 - lags / (lags[-1] + 1)) @ covariances
    return float(np.sqrt((centred @ centred + max(runs, 0)) / (count * (count - 1))))


@dataclass(frozen=True)
class Gain:
    """By how much the fractional model beats its twin; negative if it loses."""

    value: float
    error: float
    smallest: float

    @property
    def sign(self) -> int:
        """1 for a clear gain, -1 for a clear loss, else 0."""
        is_clear = abs(self.value) > max(STANDARD_ERRORS * self.error, self.smallest)
        return int(np.sign(self.value)) * is_clear


@dataclass(frozen=True)
class ScoredFit:
    """One model's fit, with its scores within and beyond the data."""

    posterior: Posterior
    criterion: LeaveOneOut
    forecasts: Forecasts
    #: How far below the chains the particles ended, in mean log density. The two samplers are
    #: independent, so a gap either way means that one of them missed part of the posterior.
    shortfall: float


@dataclass(frozen=True)
class MemoryTest:
    """The fractional model, its twin and the naive baseline on one series."""

    fractional: ScoredFit
    twin: ScoredFit
    baseline: Forecasts
    schedule: RollingOrigins
    particles: int

    @property
    def criterion_gain(self) -> Gain:
        gains = self.twin.criterion.terms - self.fractional.criterion.terms
        error = len(gains) * error_of_mean(gains)
        return Gain(float(gains.sum()), error, SMALLEST_CRITERION_GAIN)

    @property
    def forecast_gain(self) -> Gain:
        """The gain as a share of the twin's score. Forecasts from one origin count as one."""
        twin, origins = self.twin.forecasts.log_wis, self.schedule.origins
        gains = (twin - self.fractional.forecasts.log_wis) / (twin.sum() or 1.0)
        by_origin = np.bincount(np.unique(origins, return_inverse=True)[1], gains)
        error = len(by_origin) * error_of_mean(by_origin, overlap=self.schedule.leads.max())
        smallest = max(SMALLEST_FORECAST_GAIN, PARTICLE_NOISE / self.particles)
        return Gain(float(gains.sum()), error, smallest)

    @property
    def conclusion(self) -> str:
        return conclude(self.criterion_gain, self.forecast_gain)


def conclude(*gains: Gain) -> str:
    """Combine gains into "helps", "mixed", "no_evidence" or "hurts"."""
    signs = {gain.sign for gain in gains}
    if 1 in signs:
        return "helps" if signs == {1} else "mixed"
    return "hurts" if signs == {-1} else "no_evidence"


def compare_with_twin(candidate: Candidate, counts: Counts, run: FitRun) -> MemoryTest:
    """Fit a candidate and its order-1 twin, and let both forecast."""
    if not candidate.orders and set(candidate.fixed_orders.values()) <= {1}:
        raise InputError(
            f"Every order of {candidate.model.name} is declared as 1, so it has no memory to test. "
            "Make the order a parameter, as in Caputo('alpha'), and it is estimated."
        )
    schedule, pair = RollingOrigins.of(counts), (candidate, candidate.twin())
    targets = [one.calibration(counts) for one in pair]
    rolled = [_forecast(target, schedule, run) for target in targets]

    def search(target: Calibration, starts: list[np.ndarray]) -> list[Optimum]:
        return best_fits(target, starts, polish=0, tolerance=1e-4, cores=run.cores)

    # What is learnt flows only from the forecasts to the fits of the whole series, never back.
    found = []
    for target, (particles, _) in zip(targets, rolled, strict=True):
        drawn = promising_starts(target, run.settings.starts, np.random.default_rng(run.seed))
        found.append(search(target, [*drawn, particles.scores[particles.weights.argmax()]]))
    fits = []
    for own, other in ((0, 1), (1, 0)):
        # Each also climbs from the other's best mode, lest it lose through a poorer search.
        ones = dict.fromkeys(candidate.orders, 1.0)
        borrowed = targets[own].scores(ones | found[other][0].unknowns)
        modes = modes_of(search(targets[own], [*modes_of(found[own])[:2], borrowed]))
        fits.append(_scored(sample_posterior(targets[own], run, modes), *rolled[own]))
    baseline = rolling_forecasts(
        Persistence(), counts.cases, schedule, "Forecasting with the baseline"
    )
    return MemoryTest(fits[0], fits[1], baseline, schedule, run.settings.particles)


def _scored(posterior: Posterior, particles: Particles, forecasts: Forecasts) -> ScoredFit:
    terms = posterior.pointwise[:, posterior.counts.observed]
    shortfall = float(posterior.chains.log_density.mean()) - particles.log_density()
    return ScoredFit(posterior, LeaveOneOut.of(terms), forecasts, shortfall)


def _forecast(
    calibration: Calibration, schedule: RollingOrigins, run: FitRun
) -> tuple[Particles, Forecasts]:
    particles = Particles(calibration, run.settings.particles, run.seed, run.cores)
    label = f"Forecasting with {calibration.label}"
    return particles, rolling_forecasts(particles, calibration.cases, schedule, label)
