"""Test whether memory helps, and score the fractional model and its twin on fits and forecasts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logsumexp

from fracdengue.calibration.counts import FEWEST_PERIODS, Counts
from fracdengue.calibration.diagnostics import psis
from fracdengue.calibration.evidence import Evidence, Hypotheses, weigh_memory
from fracdengue.calibration.forecasts import (
    Forecasts,
    Persistence,
    RollingOrigins,
    rolling_forecasts,
)
from fracdengue.calibration.optimize import best_fits, promising_starts
from fracdengue.calibration.order_profile import OrderProfiles
from fracdengue.calibration.pooled_sampler import sample_pooled
from fracdengue.calibration.pooling import Pooled, has_outbreak, split_name
from fracdengue.calibration.posterior import Posterior, sample_posterior
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.samplers.smc import Particles
from fracdengue.calibration.settings import FitRun
from fracdengue.errors import InputError
from fracdengue.progress import progress

# A gain is clear if it exceeds this many standard errors, and is large enough to matter: nested
# models can differ by next to nothing with a still smaller error.
STANDARD_ERRORS = 2.0
SMALLEST_CRITERION_GAIN = 8.0
SMALLEST_FORECAST_GAIN = 0.05
PARTICLE_NOISE = 20.0  # over the number of particles: a gain that few of them can show by chance
SEASON_STARTS = 4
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
class ForecastScores:
    """Rolling forecasts of the same periods by both models and the naive baseline."""

    fractional: Forecasts
    twin: Forecasts
    baseline: Forecasts
    schedule: RollingOrigins
    particles: int

    @property
    def gain(self) -> Gain:
        """The gain as a share of the twin's score. Forecasts from one origin count as one."""
        twin, origins = self.twin.log_wis, self.schedule.origins
        gains = (twin - self.fractional.log_wis) / (twin.sum() or 1.0)
        by_origin = np.bincount(np.unique(origins, return_inverse=True)[1], gains)
        error = len(by_origin) * error_of_mean(by_origin, overlap=self.schedule.leads.max())
        smallest = max(SMALLEST_FORECAST_GAIN, PARTICLE_NOISE / self.particles)
        return Gain(float(gains.sum()), error, smallest)


@dataclass(frozen=True)
class ScoredFit:
    """One model's posterior, with its criterion."""

    posterior: Posterior
    criterion: LeaveOneOut
    #: How far below the chains the particles ended, in mean log density. The two samplers are
    #: independent, so a gap either way means that one of them missed part of the posterior. It is
    #: None for pooled seasons, where they sample different things.
    shortfall: float | None

    @classmethod
    def of(cls, posterior: Posterior, particles: Particles | None = None) -> "ScoredFit":
        criterion = LeaveOneOut.of(posterior.pointwise[:, posterior.counts.observed])
        height = float(posterior.chains.log_density.mean())
        return cls(posterior, criterion, height - particles.log_density() if particles else None)


@dataclass(frozen=True)
class MemoryTest:
    """The evidence that decides, and beside it how well each model fits and forecasts."""

    evidence: Evidence
    orders: OrderProfiles
    fractional: ScoredFit
    twin: ScoredFit
    forecasts: ForecastScores

    @property
    def criterion_gain(self) -> Gain:
        gains = self.twin.criterion.terms - self.fractional.criterion.terms
        error = len(gains) * error_of_mean(gains)
        return Gain(float(gains.sum()), error, SMALLEST_CRITERION_GAIN)

    @property
    def conclusion(self) -> str:
        return self.evidence.conclusion


def compare_with_twin(
    hypotheses: Hypotheses, pair: Sequence[Calibration], run: FitRun
) -> MemoryTest:
    """Weigh the hypotheses; then let a `pair`, the fractional model and its twin, fit and forecast.

    The pair may have fewer unknowns than the hypotheses, as they are sampled.
    """
    model, counts = pair[0].model, pair[0].data
    assert isinstance(counts, Counts)
    if isinstance(model, Pooled):
        forecasts = forecast_season(pair, _last_full_season(model, counts), run)
        evidence, orders = weigh_and_profile(hypotheses, run.cores)
        fits = [ScoredFit.of(sample_pooled(one, run)) for one in pair]
        return MemoryTest(evidence, orders, fits[0], fits[1], forecasts)
    # What is learnt flows only from the forecasts to the fits of the whole series, never back.
    forecasts, clouds = _forecast(pair, RollingOrigins.of(counts), run)
    evidence, orders = weigh_and_profile(hypotheses, run.cores)
    ones = dict.fromkeys(hypotheses.orders, 1.0)
    fits = []
    for calibration, particles in zip(pair, clouds, strict=True):
        hints = [calibration.scores(ones | x.unknowns) for x in (evidence.free, evidence.twin)]
        hints.append(particles.scores[particles.weights.argmax()])
        fits.append(ScoredFit.of(sample_posterior(calibration, run, hints), particles))
    return MemoryTest(evidence, orders, fits[0], fits[1], forecasts)


def weigh_and_profile(hypotheses: Hypotheses, cores: int = 1) -> tuple[Evidence, OrderProfiles]:
    """The part of the test that samples nothing."""
    with progress("Weighing the orders", 2) as advance:
        evidence = weigh_memory(hypotheses, cores)
        advance(1)
        return evidence, OrderProfiles.of(evidence, cores)


def forecast_season(pair: Sequence[Calibration[Pooled]], index: int, run: FitRun) -> ForecastScores:
    """Forecast one of the pooled seasons. What they share is held at the earlier ones' best fit."""
    season, counts = pair[0].model.seasons[index], pair[0].data
    assert isinstance(counts, Counts)
    schedule, alone = RollingOrigins.of(counts.part(season)), []
    for model in (calibration.model for calibration in pair):
        earlier = Pooled(model.candidate, model.seasons[:index])
        known = earlier.calibration(counts.part(slice(0, season.start)))
        starts = promising_starts(known, SEASON_STARTS, np.random.default_rng(run.seed))
        best = best_fits(known, starts, tolerance=1e-4, cores=run.cores)[0].unknowns
        shared = {name: value for name, value in best.items() if split_name(name)[1] is None}
        own = Pooled(model.candidate, [season]).calibration(counts.part(season))
        alone.append(own.holding(shared))
    moved = RollingOrigins(schedule.origins + season.start, schedule.targets + season.start)
    return replace(_forecast(alone, schedule, run)[0], schedule=moved)


def _last_full_season(model: Pooled, counts: Counts) -> int:
    """Of the seasons that follow an outbreak, the last with about as many counts as any."""
    seen = np.array([counts.observed[season].sum() for season in model.seasons])
    first = next(i for i, season in enumerate(model.seasons) if has_outbreak(counts.cases[season]))
    seen[: first + 1] = 0
    if seen.max() < FEWEST_PERIODS:
        raise InputError(
            "The memory test forecasts one season from those before it. It needs "
            f"{FEWEST_PERIODS} counts there, but no season after the first outbreak has more than "
            f"{seen.max()}. Give a longer range, or finer periods."
        )
    return int(np.flatnonzero(seen >= max(FEWEST_PERIODS, 0.9 * seen.max()))[-1])


def _forecast(
    pair: Sequence[Calibration], schedule: RollingOrigins, run: FitRun
) -> tuple[ForecastScores, list[Particles]]:
    count, cases = run.settings.particles, pair[0].cases
    clouds = [Particles(one, count, run.seed, run.cores) for one in pair]
    fractional, twin = (
        rolling_forecasts(particles, cases, schedule, f"Forecasting with {one.label}")
        for one, particles in zip(pair, clouds, strict=True)
    )
    baseline = rolling_forecasts(Persistence(), cases, schedule, "Forecasting with the baseline")
    return ForecastScores(fractional, twin, baseline, schedule, count), clouds
