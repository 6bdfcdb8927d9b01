"""`fit --estimate`, on a linear model whose counts have a closed form."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import nbinom, norm

from fracdengue import Caputo, Flow, Infection, InputError, Model
from fracdengue.api import fit as api
from fracdengue.calibration.declared import DeclaredModel, counts_from_first_period
from fracdengue.calibration.request import FitRequest
from fracdengue.calibration.settings import QUICK, FitRun
from fracdengue.calibration.wide_search import search
from fracdengue.report.fits import result
from fracdengue.report.fits.figures import quantile_residuals
from fracdengue.report.fits.folder import files_of
from fracdengue.report.fits.summary import summary_text

PEOPLE, WEEKS = 1e6, 20
GROWTH = Model(
    name="growth",
    operator=Caputo("alpha"),
    humans={"S": PEOPLE - 50, "I": 50, "R": 0},
    infected=["I"],
    parameters={"alpha": 1, "beta": 1, "c": 1, "gamma": 0.1, "unused": 1, "T": 30},
    flows=[
        Infection(None, "I", "c * beta * I"),
        Flow("I", "R", "gamma * I"),
    ],
    tallies={"recoveries": "gamma * I"},
)


def infectious(times, beta, gamma=0.1):
    return 50 * np.exp((beta - gamma) * times)


def new_cases(times, beta, gamma=0.1):
    return np.diff(infectious(times, beta, gamma)) * beta / (beta - gamma)


def noisy(mean, size=50):
    return np.random.default_rng(0).negative_binomial(size, size / (size + mean))


DAYS = 7.0 * np.arange(WEEKS + 1)
CASES = noisy(new_cases(DAYS, 0.125))


@pytest.fixture(scope="module")
def file(tmp_path_factory, series):
    path = tmp_path_factory.mktemp("declared") / "cases.csv"
    series(CASES).astype({"cases": int}).to_csv(path, index=False)
    return path


@pytest.fixture(scope="module")
def fitted(file):
    out, estimate = file.parent / "fit", {"beta": (0.001, 0.3)}
    return api.fit(file, out=out, model=GROWTH, estimate=estimate, profile="beta", quick=True), out


def log_likelihood(beta, size):
    return nbinom.logpmf(CASES, size, size / (size + new_cases(DAYS, beta) + 0.01)).sum(axis=-1)


def test_the_posterior_is_that_of_quadrature(fitted):
    betas, logs = np.linspace(0.12, 0.13, 401), np.linspace(0, 10, 101)
    heights = np.array([log_likelihood(beta, np.exp(logs)[:, None]) for beta in betas])
    weights = np.exp(heights - heights.max()) @ norm.pdf(logs, np.log(10), 1.5) / betas
    levels = (np.cumsum(weights) - weights / 2) / weights.sum()
    low, median, high = np.interp([0.025, 0.5, 0.975], levels, betas)
    found = fitted[0]["estimates"]["beta"]
    ends = [found[part] for part in ("low", "median", "high")]
    assert ends == pytest.approx([low, median, high], abs=0.1 * (high - low))
    assert fitted[0]["derived"]["r0"]["median"] == pytest.approx(found["median"] / 0.1, rel=1e-4)


def test_the_profile_is_that_of_a_direct_search(fitted):
    def height(beta):
        return -minimize_scalar(lambda x: -log_likelihood(beta, np.exp(x)), bounds=(0, 12)).fun

    found = fitted[0]["profiles"]["beta"]
    falls = [2 * (height(found["best"]) - height(found[end])) for end in ("low", "high")]
    assert falls == pytest.approx([3.84, 3.84], abs=0.1)
    table = pd.read_csv(fitted[1] / "profile.csv")
    assert table["log_likelihood"].tolist() == pytest.approx([*map(height, table.value)], abs=0.03)


def test_the_folder_has_the_users_names_and_leads_with_the_answer(fitted):
    record, out = fitted
    assert {file.name for file in out.iterdir()} == set(files_of(memory=False, profile=True))
    assert json.loads((out / "fit.json").read_text()) == record
    assert pd.read_csv(out / "estimates.csv")["name"].tolist() == ["beta", "dispersion"]
    assert not any(record["identifiability"].values())
    text = summary_text(record | {"quick": False, "warnings": ["Beware."]})
    assert text.startswith("The counts put beta at 0.12")
    assert text.index("R0 is 1.2") < text.index("Beware") < text.index("was fitted to")


@pytest.mark.parametrize(("unit", "days"), [("day", 1), ("week", 7), ("year", 365.25)])
def test_counts_follow_the_dates_in_the_models_own_unit(series, unit, days):
    frame = series([np.nan, *[5] * 12], "MS")
    times = (frame["end"] - frame["start"][0]).dt.days.to_numpy() + 1
    times, model = np.append(0, times), replace(GROWTH, time_unit=unit)
    truth = {
        "cases": new_cases(times, 0.11),
        "recoveries": new_cases(times, 0.11) * 0.1 / 0.11,
        "I": infectious(times[1:], 0.11),
    }
    for observe, amounts in truth.items():
        given = {"parameters": {"gamma": 0.1 * days, "reporting": 0.3}, "observe": observe}
        request = FitRequest.of(model, None, estimate={"beta": (0, 99)}, **given)
        forward = DeclaredModel(request, counts_from_first_period(frame, request))
        found = forward.expected({"beta": np.array([0.11 * days])}, verify=True)[0]
        assert found == pytest.approx(0.3 * amounts + 0.01, rel=1e-5)


def test_shares_are_multiplied_by_the_population(series):
    shares = {"initial": {"S": 1 - 5e-5, "I": 5e-5}, "estimate": {"beta": (0, 1)}}
    request = FitRequest.of(GROWTH, PEOPLE, **shares)
    forward = DeclaredModel(request, counts_from_first_period(series(CASES), request))
    found = forward.expected({"beta": np.array([0.125])})[0]
    assert found == pytest.approx(new_cases(DAYS, 0.125), rel=1e-3)
    assert not list(request.cautions())
    with pytest.raises(InputError, match="Add --population"):
        FitRequest.of(GROWTH, None, **shares)


def test_a_population_that_is_not_the_models_gets_a_warning():
    (warning,) = FitRequest.of(GROWTH, 250_000, estimate={"beta": (0, 1)}).cautions()
    assert "250,000, but growth starts with 1,000,000" in warning
    assert not list(FitRequest.of(GROWTH, 250_000, estimate={"S": (1e5, 1e6)}).cautions())


def test_what_the_counts_cannot_determine_is_named(file):
    estimate = {"beta": (0.05, 0.25), "c": (0.4, 2), "unused": (1, 2), "I": (1, 20)}
    record = api.fit(file, model=GROWTH, estimate=estimate, quick=True)
    assert record["identifiability"] == {
        "no_effect": ["unused"],
        "confounded": [["beta", "c"]],
        "on_bound": {"I": "upper"},
        "reaches_bound": {},
    }
    said = " ".join(summary_text(record).split())
    for words in ("cannot tell beta and c apart", "unused has no effect", "upper bound, 20"):
        assert words in said


def test_the_search_finds_a_narrow_mode_among_many(series):
    days, period = np.arange(121.0), 8.3
    wave = 20 * np.diff(1.1 * days - period / (2 * np.pi) * np.cos(2 * np.pi * days / period))
    given = {"estimate": {"T": (3, 300)}, "observe": "wave", "parameters": {"beta": 0.1}}
    model = replace(GROWTH, tallies={"wave": "20 * (1.1 + sin(2 * pi * t / T))"})
    request = FitRequest.of(model, None, **given)
    counts = counts_from_first_period(series(noisy(wave), "D"), request)
    best = search(DeclaredModel(request, counts).calibration(counts), FitRun(QUICK, 1))[0]
    assert best.unknowns["T"] == pytest.approx(period, rel=0.005)


BETA = {"estimate": {"beta": (0.1, 1)}}


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"estimate": {"bet": (0.1, 1)}}, "Did you mean 'beta'"),
        ({"estimate": {"beta": (1, 0.1)}}, "lower bound first"),
        ({"estimate": {"beta": (1, 1)}}, "hold it with --set"),
        ({"estimate": {"beta": (-1, 1)}}, "0 or more"),
        ({"estimate": {"beta": (0, np.nan)}}, "finite"),
        ({"estimate": {"beta": 0.3}}, "two numbers"),
        ({"estimate": ["beta"]}, "dictionary"),
        ({"estimate": {"alpha": (0.5, 2)}}, "fractional order"),
        ({"estimate": {"dispersion": (1, 9)}}, "always estimated"),
        (BETA | {"parameters": {"beta": 0.2}}, "both"),
        (BETA | {"parameters": {"gama": 0.2}}, "Did you mean 'gamma'"),
        (BETA | {"parameters": {"I": 3}}, "with --init"),
        (BETA | {"parameters": {"reporting": 0}}, "above 0"),
        (BETA | {"initial": {"Z": 3}}, "Unknown state"),
        (BETA | {"observe": "count"}, "use --cases"),
        (BETA | {"profile": "gamma"}, "not named with --estimate"),
        (BETA | {"seasonal": True}, "Write the seasons into a rate"),
        ({"initial": {"I": 3}}, "--init needs --estimate"),
        ({"observe": "I"}, "--observe I needs --estimate"),
        ({"parameters": {"reporting": 0.1}}, "needs --estimate"),
        ({"parameters": {"beta": "1 + sin(t)"}}, "steady state"),
        ({"model": "sk", "profile": "b"}, "Choose from: r0"),
        ({"population": None}, "Add --population"),
    ],
)
def test_a_bad_request_is_refused_before_any_sampling(file, tmp_path, monkeypatch, options, reason):
    monkeypatch.setattr(result, "sample_posterior", None)
    monkeypatch.setattr(result, "search", None)
    with pytest.raises(InputError, match=reason):
        api.fit(file, out=tmp_path / "out", **{"model": GROWTH, "population": PEOPLE} | options)
    assert not (tmp_path / "out").exists()


def test_levels_are_not_added_up_in_time(tmp_path, series):
    series([5] * 140, "D").astype({"cases": int}).to_csv(tmp_path / "days.csv", index=False)
    with pytest.raises(InputError, match="levels do not add up"):
        api.fit(tmp_path / "days.csv", model=GROWTH, observe="I", period="week", **BETA)


def test_without_estimate_an_order_that_is_set_is_held(sir):
    problem = FitRequest.of(sir, PEOPLE, parameters={"alpha": 0.8, "gamma": 0.07}).problem
    assert (problem.model.fixed_orders, problem.parameters["gamma"]) == ({"alpha": 0.8}, 0.07)


def test_residuals_of_a_right_model_are_standard_normal():
    mean = np.geomspace(20, 5000, 4000)
    residuals = quantile_residuals(noisy(mean, size=3).astype(float), mean, 3.0)
    assert np.quantile(residuals, [0.025, 0.5, 0.975]) == pytest.approx([-1.96, 0, 1.96], abs=0.12)
