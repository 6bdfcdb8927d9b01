import json

import numpy as np
import pandas as pd
import pytest

import fracdengue
from fracdengue import InputError
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.memory_test import forecast_season
from fracdengue.calibration.outbreak import Candidate
from fracdengue.calibration.pooled_sampler import sample_pooled
from fracdengue.calibration.pooling import Pooled, season_values, seasons_of
from fracdengue.calibration.posterior import sample_posterior
from fracdengue.calibration.settings import FitRun, FitSettings
from fracdengue.models.problem import Problem

RATES = (0.13, 0.17, 0.15)


def firsts(frame):
    return [season.start for season in seasons_of(Counts.of(frame, 1e6))]


def falling(lengths):
    """Seasons that each start high, so that the counts jump where they meet."""
    return np.concatenate([np.geomspace(300, 20, length).round() for length in lengths])


def test_seasons_are_years_from_the_first_period(series):
    assert firsts(series([5] * 40, "MS", "2019-04-01")) == [0, 12, 24, 36]
    assert firsts(series([5] * 1096, "D", "2019-03-01")) == [0, 365, 730]
    assert firsts(series([5] * 313)) == [0, 52, 104, 157, 209, 261]


def test_a_53rd_week_is_no_season(series):
    assert firsts(series([5] * 105)) == [0, 52]


@pytest.mark.parametrize(
    "lengths", [[52] * 10, [52] * 9 + [20], [52, 52, 53, 52, 52, 52, 52, 52, 53, 50]]
)
def test_joined_seasons_are_cut_where_they_meet(series, lengths):
    assert firsts(series(falling(lengths))) == [0, *np.cumsum(lengths)[:-1]]


def test_52_rows_a_year_are_a_season():
    start = pd.DatetimeIndex(
        np.concatenate(
            [pd.date_range(f"{x}-01-01", periods=52, freq="7D") for x in range(1990, 2014)]
        )
    )
    frame = pd.DataFrame({"start": start[:-1], "end": start[1:] - pd.Timedelta(days=1)})[17:]
    cases = np.random.default_rng(0).poisson(20, len(frame))
    assert firsts(frame.assign(cases=cases)) == list(range(0, len(frame), 52))


@pytest.mark.parametrize(
    ("cases", "freq", "message"),
    [
        ([5] * 56, "7D", "this series has 1"),
        ([5] * 52 + [0] * 52, "7D", "this series has 1"),
        ([5] * 15, "YS", "Yearly counts"),
    ],
)
def test_too_few_seasons_are_refused(series, cases, freq, message):
    with pytest.raises(InputError, match=message):
        firsts(series(cases, freq))


@pytest.mark.parametrize("seasonal", [False, True])
def test_each_season_is_the_candidate_on_its_own_calendar(series, seasonal):
    counts, problem = Counts.of(series([5] * 30, "MS", "2019-01-01"), 1e6), Problem.of("sk")
    pooled = Pooled(Candidate(problem, counts, seasonal, 1e-6), seasons_of(counts))
    calibration = pooled.calibration(counts)
    scores = 0.4 * np.random.default_rng(0).standard_normal((3, len(calibration.names)))
    for index, season in enumerate(pooled.seasons):
        own = season_values(calibration.values(scores), index, counts.edges[season.start])
        alone = Candidate(problem, counts.part(season), seasonal, 1e-6).expected(own)
        assert calibration.expected(scores)[:, season] == pytest.approx(alone, rel=1e-3)


@pytest.fixture(scope="module")
def joined(outbreak, series):
    cases = [outbreak(seed=i, alpha=0.7, beta=beta)["cases"] for i, beta in enumerate(RATES)]
    frame = series(np.concatenate(cases))[:140]
    frame.loc[50:55, "cases"] = np.nan
    return frame


def pooled(sir, frame, twin=False):
    counts = Counts.of(frame, 200_000)
    candidate = Candidate(Problem.of(sir), counts, seasonal=False)
    return Pooled(candidate.twin() if twin else candidate, seasons_of(counts)).calibration(counts)


def test_the_block_sampler_agrees_with_the_ensembles(sir, joined):
    calibration = pooled(sir, joined[:80])
    run = FitRun(FitSettings(starts=3, warmup=120, fewest_steps=300), seed=1)
    blocks, plain = sample_pooled(calibration, run), sample_posterior(calibration, run)
    assert blocks.diagnostics.converged
    for name, draws in plain.draws.items():
        shares = [np.mean(draws < x) for x in np.quantile(blocks.draws[name], [0.1, 0.5, 0.9])]
        assert shares == pytest.approx([0.1, 0.5, 0.9], abs=0.09), name


def test_no_forecast_of_a_season_sees_later_counts(sir, joined, hasty):
    changed = joined.copy()
    changed.loc[80:, "cases"] *= 3
    one, other = (
        forecast_season([pooled(sir, frame), pooled(sir, frame, twin=True)], 1, hasty)
        for frame in (joined, changed)
    )
    early = one.schedule.origins <= 80
    assert np.array_equal(one.fractional.quantiles[early], other.fractional.quantiles[early])
    assert (one.fractional.quantiles[~early] != other.fractional.quantiles[~early]).any()


def test_a_pooled_fit_finds_each_season_and_carries_on_from_the_last(sir, joined, tmp_path):
    file, out = tmp_path / "cases.csv", tmp_path / "fit"
    joined[["start", "cases"]].to_csv(file, index=False)
    options = {"model": sir, "pool_seasons": True, "memory": True, "quick": True, "cores": 1}
    record = fracdengue.fit(file, 200_000, out=out, **options)
    assert record["memory"]["conclusion"] == "helps"
    assert [season["missing"] for season in record["seasons"]] == [2, 4, 0]
    assert json.loads((out / "fit.json").read_text())["seasonal"] is None
    order = record["estimates"]["order_alpha"]
    assert order["low"] - 0.02 < 0.7 < order["high"] + 0.02
    assert np.argsort(
        [record["estimates"][f"r0_season_{i}"]["median"] for i in (1, 2, 3)]
    ).tolist() == [0, 2, 1]

    table = fracdengue.simulate(fit=out, until=7 * 36, every=7)
    assert str(table["date"][0])[:10] == record["seasons"][-1]["first"]
    fitted = pd.read_csv(out / "fitted.csv")["expected"][104:]
    assert table["expected"][1:].to_numpy() == pytest.approx(fitted.to_numpy(), rel=0.05)


def test_a_season_without_counts_is_left_out_of_the_mean_r0(sir, joined):
    frame = joined.assign(cases=joined["cases"].mask(joined.index.isin(range(52, 104))))
    calibration = pooled(sir, frame)
    values = calibration.values(np.random.default_rng(0).normal(size=(4, len(calibration.names))))
    assert values["r0"] == pytest.approx((values["r0_season_1"] + values["r0_season_3"]) / 2)
