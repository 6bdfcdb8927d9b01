import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from fracdengue.errors import InputError, SolverError
from fracdengue.models.problem import Problem
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.claims import Trend
from fracdengue.studies.quantities import Quantities
from fracdengue.studies.trends import direction, measure_trend, responses, trend_margin

HANIF = Problem.of("hanif")
SCENARIO = Scenario(HANIF, {"horizon": 20, "step": 0.1})
# At order 1 the mosquitoes total 1.42 + (1.2 - 1.42) exp(-0.05 t) at lambda_v = 0.071.
MOSQUITOES = {"vary": "lambda_v", "values": [0.071, 0.01], "of": ["S_v + I_v"]}


@given(st.lists(st.integers(1, 1000), min_size=3, max_size=8, unique=True))
def test_a_direction_must_hold_at_every_step(values):
    rising = sorted(values)
    assert direction(rising) == "rises"
    assert trend_margin(rising, "rises") > 0 > trend_margin(rising, "falls")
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
    (response,) = responses(Quantities(SCENARIO, step=0.1 if as_published else None), trend)
    assert response.readings == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("stated", "holds"), [("rises", True), ("falls", False)])
def test_a_trend_can_fail(stated, holds):
    assert (
        measure_trend(Quantities(SCENARIO), Trend(**MOSQUITOES, direction=stated)).computed is holds
    )


def test_one_contrary_case_is_enough_and_is_quoted():
    trend = Trend(
        vary="beta_v", values=[0.2, 0.6], of=["I_v"], direction="rises", at_each={"alpha": [0.4, 0]}
    )
    found = measure_trend(Quantities(SCENARIO), trend)
    assert found.computed is False
    assert "alpha = 0, does not change" in found.note


def test_failed_runs_are_reported():
    trend = Trend(vary="nu_h", values=[0.1, 50], of=["I_h"], direction="falls")
    with pytest.raises(SolverError):
        measure_trend(Quantities(SCENARIO, step=0.1), trend)


def test_bad_trends_are_refused():
    with pytest.raises(ValidationError, match="two different values"):
        Trend(vary="rho", values=[1, 1], of=["I_h"], direction="falls")
    with pytest.raises(InputError, match="I_x"):
        measure_trend(
            Quantities(SCENARIO), Trend(**MOSQUITOES | {"of": ["I_x"]}, direction="falls")
        )


def test_a_trend_can_ask_for_a_least_change():
    assert trend_margin([10, 11, 12], "rises", 0.19) > 0 > trend_margin([10, 11, 12], "rises", 0.21)


def test_any_measure_can_have_a_trend():
    trend = Trend(vary="nu_h", values=[0.1, 0.5], of=["r0", "at(I_h, 5)"], direction="falls")
    assert measure_trend(Quantities(SCENARIO), trend).computed
