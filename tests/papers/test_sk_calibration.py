"""Sk's calibration studies, on the stand-in season."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.signal import lfilter

from fracdengue.models.sk import model
from fracdengue.papers.sk import estimates
from fracdengue.papers.sk.calibration import best_fits
from fracdengue.papers.sk.season import PARAMETERS, Search, Season, squares
from fracdengue.papers.sk.stand_in import INITIAL, simulate_stand_in
from fracdengue.report.table import Table
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.verdicts import judge
from tests.configured import configured, context_of


@pytest.fixture(scope="module")
def config():
    return configured(quick=True)


@pytest.fixture
def season(config, tmp_path):
    return Season.of(context_of(config, "sk", "best_fits", tmp_path).scenario, simulate_stand_in())


def test_the_models_defaults_are_table_4():
    means = {name: row["value"] for name, row in printed_table("sk", "table4").items()}
    assert means == {name: model.parameters[name] for name in PARAMETERS}
    assert model.parameters["p"] == means["beta"]


@pytest.mark.parametrize("bound", [5, 100])
def test_the_search_finds_a_narrow_optimum_at_a_low_order(season, bound):
    truth = season.parameters | {"alpha": 0.02, "beta_vh": 0.036, "mu_v": 0.14}
    truth |= {"susceptible_share": 1.0, "I_h": 2.0, "surplus": 2.4, "I_v": 2.0}
    counts = season.weekly(truth)[0]
    assert counts.max() > 5 * counts[0]
    exact = Season(season.problem, counts, season.bounds).with_most_surplus(bound)
    search = Search(exact, {})
    best = search.best(search.profile(3), squares("weekly")).unknowns
    assert best["alpha"] == pytest.approx(0.02, abs=0.01)


def test_allowing_for_correlation_leaves_independent_errors_of_equal_size(season):
    shocks = np.random.default_rng(1).standard_normal((3, 52))
    scaled = shocks.copy()
    scaled[:, 0] /= np.sqrt(1 - 0.6**2)
    errors = lfilter([1], [1, -0.6], scaled)
    np.testing.assert_allclose(
        squares("weekly", 0.6).residuals(season.counts, season.counts + errors, {}),
        shocks,
        atol=1e-9,
    )


def test_the_initial_state_of_the_stand_in_is_recovered(config, tmp_path):
    state, results = best_fits(context_of(config, "sk", "best_fits", tmp_path), simulate_stand_in())
    assert state["S_v"] * state["S_h"] == pytest.approx(INITIAL["S_v"] * INITIAL["S_h"], rel=0.1)
    assert results.measurements["sk.table4.intervals"].computed is False


@pytest.mark.parametrize(
    ("mean", "converged", "verdict"),
    [
        (0.15, True, "reproduced"),
        (0.15, False, "inconclusive"),
        (0.5, False, "inconclusive"),
        (0.5, True, "differs"),
        (0.158, True, "inconclusive"),  # within its Monte Carlo error of the interval's end
        (0.17, True, "inconclusive"),  # the posterior allows the printed value
    ],
)
def test_an_estimate_gets_a_verdict_only_from_chains_that_can_give_one(
    config, tmp_path, mean, converged, verdict
):
    context = context_of(config, "sk", "estimates", tmp_path)
    reading = SimpleNamespace(draws=dict.fromkeys(PARAMETERS, mean + np.linspace(-0.05, 0.05)))
    row = {"most_surplus": context.scenario["most_surplus"], "converged": converged}
    row |= dict.fromkeys(PARAMETERS, mean) | {"errors": dict.fromkeys(PARAMETERS, 0.001)}
    readings = Table(caption="", columns=[], rows=[])
    found = estimates._estimates(context, reading, reading, readings, [row])["sk.table4.mu_v"]
    assert judge(config.papers["sk"].claims["sk.table4.mu_v"], found).verdict == verdict
