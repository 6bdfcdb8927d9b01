import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import endemic_states
from fracdengue.analysis.trajectories import trajectories
from fracdengue.errors import InputError
from fracdengue.models.problem import Problem
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.evidence import converges, never_increases, stays_within
from fracdengue.studies.settings import Trend
from fracdengue.studies.trends import Responses, direction

HANIF = Problem.of("hanif")
SCENARIO = Scenario(HANIF, {"horizon": 20, "step": 0.1})
# At order 1 the mosquitoes total 1.42 + (1.2 - 1.42) exp(-0.05 t) at lambda_v = 0.071.
MOSQUITOES = {"vary": "lambda_v", "values": [0.071, 0.01], "of": ["S_v + I_v"]}


@given(st.lists(st.integers(1, 1000), min_size=3, max_size=8, unique=True))
def test_a_direction_must_hold_at_every_step(values):
    rising = sorted(values)
    assert direction(rising) == "rises"
    assert direction(rising[::-1]) == "falls"
    assert direction([*rising[1:], rising[0]]) == "is not monotone"
    assert direction([*rising, rising[-1]]) == "changes at some steps only"


def test_solver_noise_is_no_trend():
    assert direction([1, 1 + 1e-7, 1 + 2e-7]) == "does not change"


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        ("final", [0.2 + np.exp(-1), 1.42 - 0.22 * np.exp(-1)]),
        ("mean", [0.2 + (1 - np.exp(-1)), 1.42 - 0.22 * (1 - np.exp(-1))]),
        ("peak", [1.2, 1.42 - 0.22 * np.exp(-1)]),
    ],
)
@pytest.mark.parametrize("as_published", [False, True])
def test_readings_match_the_closed_form(reading, expected, as_published):
    trend = Trend(**MOSQUITOES, direction="rises", reading=reading)
    (response,) = Responses(SCENARIO, as_published).of(trend)
    assert response.readings == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("stated", "holds"), [("rises", True), ("falls", False)])
def test_a_trend_can_fail(stated, holds):
    assert Responses(SCENARIO).measure(Trend(**MOSQUITOES, direction=stated)).computed is holds


def test_one_contrary_case_is_enough_and_is_quoted():
    trend = Trend(
        vary="beta_v", values=[0.2, 0.6], of=["I_v"], direction="rises", at_each={"alpha": [0.4, 0]}
    )
    found = Responses(SCENARIO).measure(trend)
    assert found.computed is False
    assert "alpha = 0, does not change" in found.note


def test_failed_runs_are_reported():
    trend = Trend(vary="nu_h", values=[0.1, 50], of=["I_h"], direction="falls")
    found = Responses(SCENARIO, as_published=True).measure(trend)
    assert not found.was_measured
    assert "1 of 2 runs failed" in found.note


def test_bad_trends_are_refused():
    with pytest.raises(ValidationError, match="two different values"):
        Trend(vary="rho", values=[1, 1], of=["I_h"], direction="falls")
    with pytest.raises(InputError, match="I_x"):
        Responses(SCENARIO).measure(Trend(**MOSQUITOES | {"of": ["I_x"]}, direction="falls"))


def test_evidence_can_go_either_way():
    runs = [trajectories(HANIF, {"I_h": [0.1, 0.2]}, np.linspace(0, 1000, 51))]
    assert converges(runs, endemic_states(HANIF)[0], 0.01).computed
    assert not converges(runs, disease_free_state(HANIF), 0.01).computed
    assert stays_within(runs, {("S_v", "I_v"): 1.42}).computed
    assert not stays_within(runs, {("S_v", "I_v"): 1.41}).computed
    assert never_increases(runs, "-(S_v + I_v)").computed
    assert not never_increases(runs, "S_v + I_v").computed
