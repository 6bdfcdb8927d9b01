import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import endemic_states
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.r0 import r0
from fracdengue.analysis.stability import jacobian
from fracdengue.analysis.steady import steady_system
from fracdengue.models.problem import Problem
from fracdengue.papers.hanif import printed
from fracdengue.papers.hanif.stability import local_theorems, printed_equilibria, steepest_start
from fracdengue.studies.printed_values import Indices, r0_table

HANIF = Problem.of("hanif")
problems = st.fixed_dictionaries(
    {name: st.floats(0.9 * value, 1.1 * value) for name, (_, value) in printed.TABLE_1.items()}
).map(HANIF.changed)


def test_table_1_is_the_reference(reference):
    table = {name: value for name, (_, value) in printed.TABLE_1.items()}
    assert table | {"rho": 1.0} == reference["parameters"]["hanif"]


def test_the_printed_r0_stands_beside_the_derived_one(reference):
    expected = next(case["r0"] for case in reference["r0"] if case["model"] == "hanif")
    (_, _, as_printed), (_, formula, derived) = r0_table(HANIF, printed.R0).rows
    assert as_printed == pytest.approx(0.4 * 0.57 * 0.071 * 0.03 / (0.05 * 0.08 * 0.09))
    assert [derived, evaluate(formula, HANIF)] == pytest.approx([expected] * 2, rel=1e-8)


def test_the_printed_r0_gives_table_2():
    assert Indices.of(HANIF, printed.R0).of_printed == pytest.approx(printed.TABLE_2, abs=1.5e-4)


@given(problems)
def test_the_printed_r0_lacks_the_step_from_mosquito_to_human(problem):
    both = f"{printed.R0} * alpha * beta_h * lambda_h / (tau_h + mu_h) / mu_v"
    assert evaluate(both, problem) == pytest.approx(r0(problem) ** 2)


@given(problems)
def test_the_amended_endemic_formulas_are_a_steady_state(problem):
    infected = {"I_h": evaluate(printed.AMENDED_I_H, problem)}
    state = {x: evaluate(formula, problem, infected) for x, formula in printed.ENDEMIC.items()}
    state |= infected
    state["P_h"] = evaluate("(tau_h * S_h + delta_h * R_h) / mu_h", problem, state)
    rates = steady_system(problem).rates(list(state.values()), problem.constants)
    assert rates == pytest.approx(0, abs=1e-12)


@given(problems)
def test_the_printed_disease_free_eigenvalues_have_the_jacobians_determinant(problem):
    state = disease_free_state(problem)
    values = [evaluate(formula, problem, state) for formula in printed.DISEASE_FREE_EIGENVALUES]
    assert np.prod(values) / np.linalg.det(jacobian(problem, state)) == pytest.approx(1)


def test_the_local_theorems_fail_as_printed_only_between_the_two_thresholds():
    # Either R0 is 1 where nu_h + 0.06 is 0.09 times its value (squared, for the radius) at 0.03.
    for rates, as_printed in (([0.06, 0.35], True), ([0.062], False), ([0.34], False)):
        for found in local_theorems(HANIF, rates, [0.5, 1]).values():
            assert (found.computed, found.as_published) == (True, as_printed)


def test_y1_rises_at_the_steepest_start():
    state = endemic_states(HANIF)[0]
    start = np.concatenate(list(steepest_start(HANIF, state).values()))
    gradient = 1 - np.array(list(state.values())) / start
    assert gradient @ steady_system(HANIF).rates(start, HANIF.constants) > 1e-8


def test_without_an_endemic_equilibrium_its_claims_are_not_run():
    found = printed_equilibria(HANIF.changed({"nu_h": 0.9})).measurements
    assert not found["hanif.endemic.I_h"].was_measured
    assert found["hanif.dfe.S_h"].computed == pytest.approx(0.05 / 0.06)
