import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue import Flow, Infection, InputError
from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.local_sensitivity import normalised_indices, r0_indices
from fracdengue.analysis.r0 import r0, r0_formula, r0_over, thresholds
from fracdengue.models.declaration import deaths
from fracdengue.models.problem import Problem


def test_number_and_formula_match_the_reference(reference):
    for case in reference["r0"]:
        problem = Problem.of(case["model"], case["set"], case.get("init"))
        assert r0(problem) == pytest.approx(case["r0"], rel=1e-8)
        assert evaluate(r0_formula(problem.model), problem) == pytest.approx(case["r0"], rel=1e-8)


def test_arrays_broadcast_and_reach_initial_totals():
    problem = Problem.of("tang")
    bites, mosquitoes = np.array([[0.2], [0.7]]), np.array([1e3, 1e4, 1e5])
    singly = [
        [r0(problem.changed({"b": b}, {"S_v": count})) for count in mosquitoes] for b in bites[:, 0]
    ]
    assert r0_over(problem, {"b": bites, "S_v": mosquitoes}) == pytest.approx(np.array(singly))


def test_undefined_r0_is_nan_in_an_array_and_an_error_alone():
    problem = Problem.of("hanif")
    assert np.isnan(r0_over(problem, {"mu_v": [0, 0.05]})).tolist() == [True, False]
    with pytest.raises(InputError, match="no disease-free steady state"):
        r0(problem.changed({"mu_v": 0}))


@pytest.mark.parametrize("mu", [0.0, 0.05])
def test_conserved_total_comes_from_the_initial_state(sir, mu):
    problem = Problem.of(sir, {"mu": mu}, {"R": 250})
    immune = 0 if mu else 250
    assert disease_free_state(problem) == pytest.approx({"S": 1250 - immune, "I": 0, "R": immune})
    assert r0(problem) == pytest.approx(0.6 / (0.2 + mu) * (1 - immune / 1250), rel=1e-8)


def test_logistic_population_settles_at_its_capacity(declare):
    flows = [
        Flow(None, "S", "S * (1 - S / K)"),
        Infection("S", "I", "beta * S * I"),
        Flow("I", None, "I"),
    ]
    model = declare("logistic", {"S": 5, "I": 1}, ["I"], {"K": 1e6, "beta": 3e-6}, flows)
    assert r0(Problem.of(model)) == pytest.approx(3, rel=1e-8)
    assert r0_indices(Problem.of(model)) == pytest.approx({"alpha": 0, "K": 1, "beta": 1}, abs=1e-5)


def test_three_states_at_infection_still_give_a_formula(declare):
    flows = [
        Flow(None, "S", "1"),
        *(Infection("S", x, f"{share} * beta * S * (A + 2 * B + C)") for x, share in SHARES),
        *deaths("mu", "S", "A", "B", "C"),
    ]
    start = {"S": 1, "A": 0, "B": 0, "C": 0}
    model = declare("split", start, ["A", "B", "C"], {"beta": 0.3, "mu": 0.5}, flows)
    assert evaluate(r0_formula(model), Problem.of(model)) == pytest.approx(0.3 * 1.3 / 0.25)


SHARES = [("A", 0.5), ("B", 0.3), ("C", 0.2)]


def test_threshold_is_where_the_closed_form_is_one():
    # R0^2 is proportional to 1 / (nu_h + 0.06), and is 2.120534524^2 at nu_h = 0.03.
    expected = 2.120534524**2 * 0.09 - 0.06
    assert thresholds(Problem.of("hanif"), "nu_h", 0, 1) == pytest.approx([expected], rel=1e-8)


@given(st.floats(0.1, 5), st.floats(0.1, 5))
def test_indices_of_a_known_expression(b, delta):
    problem = Problem.of("sk", {"b": b, "delta": delta})
    expected = {"b": 2 - b / (b + delta), "delta": -delta / (b + delta)}
    assert normalised_indices("b**2 / (b + delta)", problem) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["sk", "akter", "hanif"])
def test_differenced_indices_match_the_differentiated_formula(name):
    problem = Problem.of(name)
    exact = normalised_indices(r0_formula(problem.model), problem)
    expected = {parameter: exact.get(parameter, 0) for parameter in problem.parameters}
    assert r0_indices(problem) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("value", ["3 + sin(t)", ([0, 1], [3, 4])])
def test_time_varying_parameters_are_refused(value):
    with pytest.raises(InputError, match="change with time"):
        r0(Problem.of("sk", {"b": value}))


def test_a_conserved_total_is_shared_out_for_each_of_many_values(declare):
    flows = [Infection("S", "I", "S * I"), Flow("I", "S", "I"), Flow("S", "V", "jab * S")]
    flows.append(Flow("V", "S", "V"))
    model = declare("vaccine", {"S": 5, "I": 1, "V": 2}, ["I"], {"jab": 1}, flows)
    jabs = np.linspace(0, 9, 1000)
    assert r0_over(Problem.of(model), {"jab": jabs}) == pytest.approx(8 / (1 + jabs), rel=1e-12)
