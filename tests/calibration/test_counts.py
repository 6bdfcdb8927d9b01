import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue import InputError
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.forecasts import RollingOrigins


@pytest.mark.parametrize(
    ("cases", "population", "reason"),
    [
        ([5] * 11, 1e5, "too short.* 11 "),
        ([5, np.nan] * 11, 1e5, "too short.* 11 "),
        ([0] * 30, 1e5, "All 30 counts are zero"),
        ([500] * 30, 2.3, "more than the population"),
        *[([5] * 30, bad, "The population is") for bad in (0, -1, np.nan, np.inf, "many")],
    ],
)
def test_refusals_give_their_reason(series, cases, population, reason):
    with pytest.raises(InputError, match=reason):
        Counts.of(series(cases), population)


@pytest.mark.parametrize(
    ("freq", "length", "period", "spans_seasons"),
    [
        ("D", 200, "day", False),
        ("7D", 53, "week", False),
        ("7D", 104, "week", True),
        ("MS", 24, "month", True),
        ("YS", 15, "year", False),
    ],
)
def test_the_calendar_is_recognised(series, freq, length, period, spans_seasons):
    counts = Counts.of(series([3] * length, freq), 1e5)
    assert (counts.period, counts.spans_seasons) == (period, spans_seasons)


@given(kept=st.sets(st.integers(0, 59), min_size=12))
def test_no_count_is_moved_or_stretched_by_gaps(series, kept):
    frame = series(np.arange(1, 61)).iloc[sorted(kept)]
    counts = Counts.of(frame, 1e5)
    assert counts.period == "week"
    assert (counts.days[counts.observed] == 7).all()
    assert (counts.start[counts.observed] == frame["start"].to_numpy()).all()
    assert (counts.cases[counts.observed] == frame["cases"]).all()


@given(length=st.integers(12, 700), freq=st.sampled_from(["D", "7D", "MS"]))
def test_every_count_after_the_first_quarter_is_forecast_from_before_it(series, length, freq):
    schedule = RollingOrigins.of(Counts.of(series([3] * length, freq), 1e5))
    assert (schedule.targets >= schedule.origins).all()
    assert set(schedule.targets) == set(range(max(6, length // 4), length))


def test_a_series_of_isolated_counts_cannot_be_forecast(series):
    with pytest.raises(InputError, match="too many gaps"):
        RollingOrigins.of(Counts.of(series([4, *[np.nan] * 5] * 14), 1e5))
