"""Simulation-based calibration of the samplers (Talts and others, 2018).

The truth is drawn from the prior, and counts from the truth. A right sampler then ranks the truth
uniformly among its draws, in every unknown and in the likelihood, which feels all of them at once.
"""

from collections.abc import Callable, Iterator
from contextlib import redirect_stderr
from dataclasses import replace
from functools import partial
from io import StringIO

import numpy as np
from scipy.stats import kstest

from benchmarks.coverage import SIR
from benchmarks.parallel import in_parallel
from benchmarks.result import Result
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.declared import DeclaredModel
from fracdengue.calibration.optimize import best_fits, promising_starts
from fracdengue.calibration.outbreak import Candidate
from fracdengue.calibration.pooled_sampler import sample_pooled
from fracdengue.calibration.pooling import Pooled
from fracdengue.calibration.posterior import sample_posterior
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.request import FitRequest
from fracdengue.calibration.samplers.dram import sample_dram
from fracdengue.calibration.samplers.smc import Particles
from fracdengue.calibration.settings import FULL, FitRun
from fracdengue.models.problem import Problem

SEED, DRAWS = 8001, 200
#: A right sampler fails a row this often.
LEVEL = 0.01
#: Series outside these totals are drawn again. Choosing by the counts leaves the ranks uniform.
FEWEST_CASES, MOST_CASES = 50, 50_000

#: From a problem and a seed to scores [draw, unknown].
Sampler = Callable[[Calibration, int], np.ndarray]


def ensembles(calibration: Calibration, seed: int) -> np.ndarray:
    return np.vstack(sample_posterior(calibration, FitRun(FULL, seed)).chains.points)


def pooled(calibration: Calibration, seed: int) -> np.ndarray:
    return np.vstack(sample_pooled(calibration, FitRun(FULL, seed)).chains.points)


def dram(calibration: Calibration, seed: int) -> np.ndarray:
    rng = np.random.default_rng(seed)
    best = best_fits(calibration, promising_starts(calibration, 4, rng), polish=1)[0]
    return sample_dram(calibration, best.scores, 3000, 1000, rng).points[0]


def sequential(calibration: Calibration, seed: int) -> np.ndarray:
    particles = Particles(calibration, FULL.particles, seed)
    for count in calibration.cases:
        particles.absorb(np.array([count]))
    return np.random.default_rng(seed).choice(particles.scores, DRAWS, p=particles.weights)


def overconfident(calibration: Calibration, seed: int) -> np.ndarray:
    """A wrong sampler, whose draws lie half as far apart as they should."""
    scores = sequential(calibration, seed)
    return scores.mean(axis=0) + 0.5 * (scores - scores.mean(axis=0))


def sir() -> Calibration:
    bounds = {"alpha": (0.6, 1), "beta": (0.25, 0.6), "reporting": (0.01, 0.5)}
    model = DeclaredModel(FitRequest.of(SIR, None, estimate=bounds), _weeks(20))
    return model.calibration(_weeks(20))


def rescaled_sk() -> Calibration:
    return Candidate(Problem.of("sk"), _weeks(52), False).calibration(_weeks(52))


def two_seasons() -> Calibration:
    candidate = Candidate(Problem.of("akter"), _weeks(104), False)
    return Pooled(candidate, [slice(0, 52), slice(52, 104)]).calibration(_weeks(104))


def measure() -> Iterator[Result]:
    for name, sampler, problem, series in (
        ("Ensembles, Caputo SIR", ensembles, sir, 100),
        ("DRAM, Caputo SIR", dram, sir, 100),
        ("Sequential sampler, Caputo SIR", sequential, sir, 100),
        ("Ensembles, rescaled `sk`", ensembles, rescaled_sk, 60),
        ("Pooled sampler, two seasons of `akter`", pooled, two_seasons, 40),
        ("A sampler made overconfident", overconfident, sir, 100),
    ):
        found = np.array(in_parallel(partial(ranks, sampler, problem), range(series)))
        target = {"at_most" if sampler is overconfident else "at_least": LEVEL}
        yield Result(f"{name}: p of uniform ranks, {series} series", p_value(found), "", **target)
        inside = np.mean(np.abs(found - 0.5) < 0.475)
        yield Result(f"of its {found.size} ranks, in the central 95%", 100 * inside, "%")


def ranks(sampler: Sampler, problem: Callable[[], Calibration], index: int) -> np.ndarray:
    """The share of draws below one series' truth, in each unknown and then in the likelihood."""
    rng = np.random.default_rng([SEED, index])
    truth, calibration = _simulated(problem(), rng)
    with redirect_stderr(StringIO()):
        scores = np.vstack([truth, rng.choice(sampler(calibration, SEED + index), DRAWS)])
    values = np.column_stack([scores, calibration.pointwise(scores).sum(axis=1)])
    below = (values[1:] < values[0]).sum(axis=0)
    return (below + rng.random(len(below))) / (DRAWS + 1)


def p_value(ranks: np.ndarray) -> float:
    """The least of Kolmogorov and Smirnov's, with Bonferroni's correction.

    Folded ranks are tested too, as they show a posterior that is too narrow or too wide.
    """
    columns = np.hstack([ranks, np.abs(2 * ranks - 1)]).T
    return min(1, len(columns) * min(kstest(column, "uniform").pvalue for column in columns))


def _simulated(
    calibration: Calibration, rng: np.random.Generator
) -> tuple[np.ndarray, Calibration]:
    """Scores [1, unknown] from the prior, and the problem with counts that they gave."""
    while True:
        truth = rng.standard_normal((1, len(calibration.names)))
        if np.isfinite(expected := calibration.expected(truth)).all():
            cases = calibration.likelihood.draw(expected, calibration.values(truth), rng)[0]
            if FEWEST_CASES <= cases.sum() <= MOST_CASES:
                counts = replace(calibration.data, cases=cases.astype(float))
                return truth, replace(calibration, data=counts)


def _weeks(count: int) -> Counts:
    days = 7 * np.arange(count + 1)
    return Counts(np.datetime64("2021-01-04") + days[:-1], days.astype(float), np.zeros(count), 1e6)
