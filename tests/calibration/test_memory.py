from dataclasses import replace

import numpy as np
import pytest

from fracdengue.calibration.cautions import fit_cautions
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.settings import FitRun, FitSettings
from fracdengue.models.problem import Problem
from fracdengue.report.fits.memory import memory_cautions
from fracdengue.report.fits.result import fit_counts
from fracdengue.report.fits.summary import summary_text

RUN = FitRun(FitSettings(starts=4, walkers=14, warmup=60, fewest_steps=200, particles=300), seed=1)


@pytest.fixture(scope="module")
def tested(sir):
    def compare(frame, run=RUN):
        counts = Counts.of(frame, 200_000)
        return fit_counts(Problem.of(sir), counts, run, seasonal=False, memory=True, quick=False)

    return compare


@pytest.fixture(scope="module")
def with_memory(tested, outbreak):
    return tested(outbreak(alpha=0.7, beta=0.15))


@pytest.fixture(scope="module")
def without_memory(tested, outbreak):
    return tested(outbreak())


def test_memory_is_found_when_it_is_there(with_memory):
    assert with_memory.test.conclusion == "helps"
    assert with_memory.test.forecasts.fractional.coverage(0.95) > 0.85
    assert "Memory helps" in summary_text(with_memory.record)


def test_memory_is_not_found_when_it_is_absent(without_memory):
    test = without_memory.test
    assert test.conclusion in ("no_evidence", "hurts")
    assert max(test.criterion_gain.sign, test.forecasts.gain.sign) <= 0
    assert without_memory.record["estimates"]["order_alpha"]["low"] > 0.95
    assert test.forecasts.twin.log_wis.mean() < test.forecasts.baseline.log_wis.mean()


def test_known_parameters_are_recovered(with_memory):
    assert with_memory.record["diagnostics"]["converged"]
    truth = {"r0": 3**0.7, "generation_days": 20, "reporting": 0.1, "order_alpha": 0.7}
    for name, value in (truth | {"dispersion": 60}).items():
        draws = with_memory.posterior.draws[name]
        assert np.quantile(draws, 0.002) < value < np.quantile(draws, 0.998), name
    order = with_memory.record["estimates"]["order_alpha"]
    assert order["high"] - order["low"] < 0.15
    assert not order["mostly_prior"]


def test_the_two_samplers_agree_on_the_whole_series(with_memory, without_memory):
    assert abs(with_memory.test.fractional.shortfall) < 1
    assert abs(without_memory.test.twin.shortfall) < 1


def test_a_wrong_model_gets_a_warning_and_the_right_one_none(with_memory):
    assert not list(fit_cautions(with_memory.posterior))
    assert "long runs" in " ".join(fit_cautions(with_memory.test.twin.posterior))


@pytest.fixture(scope="module")
def short(tested, outbreak, hasty):
    return tested(outbreak(16), hasty)


def test_no_forecast_sees_later_counts(tested, outbreak, hasty, short):
    """From the series to the quantiles, so priors, scaling and starting points are covered too."""
    changed = outbreak(16)
    changed.loc[10:, "cases"] *= 3
    one, other = short.test.forecasts, tested(changed, hasty).test.forecasts
    early = one.schedule.origins <= 10
    assert (one.schedule.targets[early] >= 10).any()
    for first, second in [
        (one.fractional, other.fractional),
        (one.twin, other.twin),
        (one.baseline, other.baseline),
    ]:
        assert np.array_equal(first.quantiles[early], second.quantiles[early])
        assert (first.quantiles[~early] != second.quantiles[~early]).any(axis=1).all()


def test_the_number_of_cores_changes_nothing(tested, outbreak, hasty, short):
    assert tested(outbreak(16), replace(hasty, cores=3)).record == short.record


def test_short_chains_say_so(short):
    assert sum("have not converged" in text for text in memory_cautions(short.test)) == 2
    assert "Warning: For the order-1 twin" in summary_text(short.record)
