import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracdengue import Flow, Infection
from fracdengue.analysis.equilibria import endemic_states, equilibria
from fracdengue.analysis.r0 import r0
from fracdengue.models.declaration import deaths
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve


@given(st.floats(-2, 8), st.floats(-5, 3))
def test_sir_at_any_size_and_distance_from_the_threshold(sir, size, excess):
    total, number = 10**size, 1 + 10**excess
    problem = Problem.of(sir, {"beta": 0.25 * number}, {"S": 0.9 * total, "I": 0.1 * total})
    (state,) = endemic_states(problem)
    assert state["S"] == pytest.approx(total / number, rel=1e-8)
    assert state["I"] == pytest.approx(0.2 * total * (1 - 1 / number), rel=1e-8)


@pytest.mark.parametrize(("beta", "verdict"), [(0.2499, "stable"), (0.25, "marginal")])
def test_nothing_is_endemic_up_to_the_threshold(sir, beta, verdict):
    (only,) = equilibria(Problem.of(sir, {"beta": beta}))
    assert (only.endemic, only.stability.verdict) == (False, verdict)


def test_closed_epidemic_has_no_endemic_state(sir):
    assert endemic_states(Problem.of(sir, {"mu": 0})) == []


def test_coexisting_states_are_the_roots_of_the_quadratic(saturated):
    found = equilibria(Problem.of(saturated))
    roots = sorted(np.roots([-9, 7.1, -0.2]))
    assert [each.state["I"] for each in found] == pytest.approx([0, *roots], rel=1e-10)
    assert [each.stable for each in found] == [True, False, True]


def test_each_strain_has_its_own_equilibrium(declare):
    flows = [
        Flow(None, "S", "1"),
        Infection("S", "A", "2 * S * A"),
        Infection("S", "B", "4 * S * B"),
        *deaths("1", "S", "A", "B"),
    ]
    found = equilibria(Problem.of(declare("two", dict.fromkeys("SAB", 1), ["A", "B"], {}, flows)))
    states = np.array([list(each.state.values()) for each in found])
    assert states == pytest.approx(np.array([[1, 0, 0], [0.5, 0.5, 0], [0.25, 0, 0.75]]))
    assert [each.stable for each in found] == [False, False, True]


def test_two_conserved_populations_of_very_different_size(declare):
    flows = [
        Infection("S", "I", "2 * S * V / (U + V)"),
        Infection("U", "V", "3 * U * I / (S + I)"),
        Flow("I", "S", "I"),
        Flow("V", "U", "V"),
    ]
    vectors = {"U": 1e8, "V": 0}
    model = declare("ross", {"S": 0.01, "I": 0}, ["I", "V"], {}, flows, vectors=vectors)
    _, endemic = equilibria(Problem.of(model))
    assert (endemic.state["I"], endemic.state["V"]) == pytest.approx((0.05 / 9, 5e8 / 8))
    assert endemic.stable


def test_a_rate_of_zero_leaves_compartments_empty():
    (state,) = endemic_states(Problem.of("hanif", {"nu_h": 0}))
    assert state["T_h"] == state["R_h"] == 0 < state["I_h"]


@pytest.mark.parametrize("name", ["akter", "hanif", "tang"])
def test_the_solver_settles_on_the_stable_equilibrium(name):
    problem = Problem.of(name)
    problem = problem.changed(dict.fromkeys(problem.model.orders, 1))
    (stable,) = (each.state for each in equilibria(problem) if each.stable)
    final = solve(problem, [1e6]).values[-1, : len(stable)]
    assert final == pytest.approx(list(stable.values()), rel=1e-5)


@pytest.mark.parametrize("name", ["sk", "hanif", "tang", "ahman"])
@settings(max_examples=12)
@given(seed=st.integers(0, 10_000))
def test_the_count_of_endemic_states_is_odd_exactly_above_the_threshold(name, seed):
    problem, generator = Problem.of(name), np.random.default_rng(seed)
    rates = {x: v for x, v in problem.parameters.items() if x not in (*problem.model.orders, "psi")}
    problem = problem.changed({x: v * 10 ** generator.uniform(-1, 1) for x, v in rates.items()})
    assert len(endemic_states(problem)) % 2 == (r0(problem) > 1)


def test_a_huge_flow_does_not_make_a_total_look_conserved(declare):
    flows = [Flow(None, "S", "1"), Infection("S", "I", "1e20 * S * I"), *deaths("1", "S", "I")]
    problem = Problem.of(declare("fierce", {"S": 5, "I": 5}, ["I"], {}, flows))
    (state,) = endemic_states(problem)
    assert state == pytest.approx({"S": 1e-20, "I": 1}, rel=1e-8, abs=0)
