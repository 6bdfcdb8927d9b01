import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue.models.catalogue import load_model, with_operator
from fracdengue.models.problem import Problem
from fracdengue.optimal_control.discretisation import Discretisation, graded_mesh, memory_weights
from fracdengue.optimal_control.formulation import ControlProblem
from fracdengue.optimal_control.outcome import Policy, assess

HANIF = load_model("hanif")
SEASON = {"beta_v": ([0, 3, 3, 10], [0.2, 0.9, 0.4, 0.6])}
PROBLEMS = {
    "ode": Problem.of(HANIF),
    "atangana-baleanu": Problem.of(HANIF, {"rho": 0.6}),
    "caputo": Problem.of(with_operator(HANIF, "caputo"), {"rho": 0.6}),
    "caputo-fabrizio": Problem.of(with_operator(HANIF, "caputo-fabrizio"), {"rho": 0.6}),
    "scheduled": Problem.of(HANIF, {"rho": 0.8, **SEASON}),
    # With no weight on mosquitoes the whole gradient passes through the memory terms.
    "tempered": Problem.of("sk", {"A_1": 0, "beta": 0.8, "p": 0.9, "c_m": 0.05}),
}


@pytest.mark.parametrize("name", PROBLEMS)
@given(seed=st.integers(0, 1000))
def test_the_gradient_matches_finite_differences(name, seed):
    problem, rng = PROBLEMS[name], np.random.default_rng(seed)
    mesh = Discretisation(problem, 10, 24)
    controls = rng.uniform(0.1, 0.9, (24, len(problem.model.control.bounds)))
    _, gradient = mesh.cost_and_gradient(controls)
    nudge = np.zeros_like(controls)
    place = tuple(rng.integers(controls.shape))
    nudge[place] = 1e-4
    slope = (mesh.cost(controls + nudge) - mesh.cost(controls - nudge)) / 2e-4
    largest = np.abs(gradient[:, place[1]]).max()
    assert gradient[place] == pytest.approx(slope, rel=1e-6, abs=1e-8 * largest)


@pytest.mark.parametrize("name", [name for name in PROBLEMS if name != "scheduled"])
def test_the_cost_converges_to_the_accurate_solvers_at_second_order(name):
    task = ControlProblem.of(PROBLEMS[name], 10)
    ramp = Policy.of(task, np.array([0.0, 10.0]), np.array([[0.1], [0.6]]))
    exact = assess(task, ramp, rtol=1e-9, points=2).objective
    meshes = [Discretisation(task.problem, 10, cells) for cells in (100, 200)]
    coarse, fine = (abs(mesh.cost(ramp.table(mesh.times)) / exact - 1) for mesh in meshes)
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.25)
    assert fine < 1e-3


def test_a_step_in_a_parameter_falls_on_an_edge_of_the_mesh():
    task = ControlProblem.of(PROBLEMS["scheduled"], 10)
    exact = assess(task, Policy.constant(task, task.baseline)).objective
    assert Discretisation(task.problem, 10, 100).cost(task.baseline) == pytest.approx(exact, 2e-5)


@pytest.mark.parametrize("tempering", [0, 0.3])
def test_at_order_one_a_memory_term_is_its_state(tempering):
    edges = graded_mesh(5, 20, np.array([]))
    weights, multiples = memory_weights(edges, 1.0, tempering)
    widths = np.diff(edges)
    assert multiples == pytest.approx(1)
    assert weights == pytest.approx(np.tril(np.tile(widths, (20, 1))) - np.diag(widths) / 2)


def test_a_constant_states_memory_settles_to_its_steady_value():
    _, multiples = memory_weights(graded_mesh(100, 20, np.array([])), 0.3, 0.5)
    assert multiples[-1] == pytest.approx(0.5**0.7)
