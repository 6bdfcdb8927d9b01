"""Does memory help? A fractional model against its order-1 twin, within and beyond the data."""

from dataclasses import dataclass

import numpy as np

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.forecasts import (
    Criterion,
    Forecasts,
    Persistence,
    Schedule,
    error_of_mean,
    roll,
)
from fracdengue.calibration.peaks import find_peaks, peaks_above
from fracdengue.calibration.posterior import Posterior, sample_posterior
from fracdengue.calibration.problem import Candidate
from fracdengue.calibration.samplers.smc import Particles
from fracdengue.calibration.settings import Work
from fracdengue.calibration.target import Target, pointwise

# A gain is clear if it exceeds this many standard errors, and is large enough to matter: nested
# models can differ by next to nothing with a still smaller error.
STANDARD_ERRORS = 2.0
SMALLEST_CRITERION_GAIN = 8.0
SMALLEST_FORECAST_GAIN = 0.05
PARTICLE_NOISE = 20.0  # over the number of particles: a gain that few of them can show by chance
NEARLY_ONE = 2.5  # the score of an order of 0.995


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
class Contender:
    posterior: Posterior
    criterion: Criterion
    forecasts: Forecasts
    #: How far below the chains the particles ended, in mean log density. The two samplers are
    #: independent, so a gap either way means that one of them missed part of the posterior.
    shortfall: float


@dataclass(frozen=True)
class MemoryTest:
    fractional: Contender
    twin: Contender
    baseline: Forecasts
    schedule: Schedule
    particles: int

    @property
    def criterion_gain(self) -> Gain:
        gains = self.twin.criterion.terms - self.fractional.criterion.terms
        error = len(gains) * error_of_mean(gains)
        return Gain(float(gains.sum()), error, SMALLEST_CRITERION_GAIN)

    @property
    def forecast_gain(self) -> Gain:
        """As a share of the twin's score. Forecasts from one origin count as one observation."""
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
    signs = {gain.sign for gain in gains}
    if 1 in signs:
        return "helps" if signs == {1} else "mixed"
    return "hurts" if signs == {-1} else "no_evidence"


def compare_with_twin(candidate: Candidate, counts: Counts, work: Work) -> MemoryTest:
    schedule, pair = Schedule.of(counts), (candidate, candidate.twin())
    rolled = [_forecast(one, counts, schedule, work) for one in pair]
    # What is learnt flows only from the forecasts to the fits of the whole series, never back.
    targets = [Target(one, counts.cases) for one in pair]
    found = [
        find_peaks(target, work, particles.scores[particles.weights.argmax()])
        for target, (particles, _) in zip(targets, rolled, strict=True)
    ]
    contenders = []
    for own, other in ((0, 1), (1, 0)):
        # Each also climbs from the other's best peak, lest it lose through a poorer search.
        borrowed = _translated(found[other][0], pair[other], pair[own])
        peaks = peaks_above(targets[own], [*found[own][:2], borrowed], work.cores)
        contenders.append(
            _contender(sample_posterior(pair[own], counts, work, peaks), *rolled[own])
        )
    baseline = roll(Persistence(), counts.cases, schedule, "Forecasting with the baseline")
    return MemoryTest(contenders[0], contenders[1], baseline, schedule, work.effort.particles)


def _contender(posterior: Posterior, particles: Particles, forecasts: Forecasts) -> Contender:
    counts = posterior.counts
    terms = pointwise(counts.cases, posterior.expected, posterior.dispersion)[:, counts.observed]
    shortfall = float(posterior.chains.log_density.mean()) - particles.log_density()
    return Contender(posterior, Criterion.of(terms), forecasts, shortfall)


def _forecast(
    candidate: Candidate, counts: Counts, schedule: Schedule, work: Work
) -> tuple[Particles, Forecasts]:
    particles = Particles(candidate, work.effort.particles, work.seed, work.cores)
    label = f"Forecasting with the {candidate.role}"
    return particles, roll(particles, counts.cases, schedule, label)


def _translated(scores: np.ndarray, source: Candidate, target: Candidate) -> np.ndarray:
    known = dict(zip(source.names, scores, strict=True))
    return np.array([known.get(name, NEARLY_ONE) for name in target.names])
