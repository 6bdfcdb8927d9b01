import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue.calibration.forecasts import (
    LEVELS,
    Forecasts,
    Persistence,
    weighted_interval_score,
)
from fracdengue.calibration.memory_test import Gain, LeaveOneOut, error_of_mean


def log_normal_density(x, mean, variance):
    return -((x - mean) ** 2) / (2 * variance) - np.log(2 * np.pi * variance) / 2


@given(st.lists(st.floats(0, 1e4), min_size=23, max_size=23), st.floats(0, 2e4))
def test_the_score_equals_its_definition_by_intervals(quantiles, y):
    q = np.sort(quantiles)
    total = abs(y - q[11]) / 2
    for alpha, low, high in zip(2 * LEVELS[:11], q[:11], q[:11:-1], strict=True):
        total += alpha / 2 * (high - low + 2 / alpha * (max(low - y, 0) + max(y - high, 0)))
    assert weighted_interval_score(q, np.array(y)) == pytest.approx(total / 11.5, abs=1e-9)


def test_a_calibrated_forecast_has_its_nominal_coverage():
    observed = (np.arange(1000) + 0.5) / 1000
    forecasts = Forecasts(np.tile(LEVELS, (1000, 1)), observed)
    assert [forecasts.coverage(0.5), forecasts.coverage(0.95)] == pytest.approx([0.5, 0.95])


def test_the_criterion_matches_exact_leave_one_out_for_a_normal_mean():
    rng, n = np.random.default_rng(0), 20
    y = rng.standard_normal(n)
    means = y.mean() + rng.standard_normal((4000, 1)) / np.sqrt(n)
    exact = log_normal_density(y, (y.sum() - y) / (n - 1), 1 + 1 / (n - 1))
    criterion = LeaveOneOut.of(log_normal_density(y, means, 1))
    assert criterion.terms == pytest.approx(-2 * exact, abs=0.05)
    assert criterion.unreliable == 0


@pytest.mark.parametrize("carried", [0, 0.7])
def test_the_standard_error_allows_for_runs(carried):
    noise = np.random.default_rng(0).standard_normal(20_000)
    series = np.convolve(noise, carried ** np.arange(60), "valid")
    exact = 1 / (1 - carried) / np.sqrt(len(series))
    assert error_of_mean(series) == pytest.approx(exact, rel=0.15)


def test_the_baseline_repeats_the_last_count_give_or_take_past_changes():
    baseline = Persistence()
    baseline.absorb(2.0 ** np.arange(1, 11) - 1)
    drawn = baseline.forecast(2, 1001)
    assert np.quantile(drawn, [0.1, 0.5, 0.9], axis=0).T.tolist() == [
        [511, 1023, 2047],
        [255, 1023, 4095],
    ]


@pytest.mark.parametrize(
    ("value", "error", "sign"), [(30, 5, 1), (30, 20, 0), (3, 0.1, 0), (-30, 5, -1)]
)
def test_only_gains_that_are_large_and_certain_count(value, error, sign):
    assert Gain(value, error, smallest=8).sign == sign
