import numpy as np
import pytest

from fracdengue import InputError
from fracdengue.analysis.bifurcation import centre_manifold, endemic_branches
from fracdengue.analysis.equilibria import endemic_states
from fracdengue.analysis.r0 import r0
from fracdengue.models.problem import Problem


@pytest.mark.parametrize("delay", [0.5, 10.0])
def test_coefficients_match_the_scalar_equation(saturated, delay):
    found = centre_manifold(Problem.of(saturated, {"delay": delay}), "beta")
    assert (found.threshold, found.a, found.b) == pytest.approx((1.1, 2 * (delay - 1.1), 1))
    assert found.backward == (delay > 1.1)


@pytest.mark.parametrize(("name", "parameter"), [("ahman", "rho_2"), ("hanif", "tau_h")])
def test_coefficients_predict_the_small_endemic_state(name, parameter):
    problem = Problem.of(name)
    found = centre_manifold(problem, parameter)
    change = -np.sign(found.a * found.b) * 1e-5 * found.threshold
    state = endemic_states(problem.changed({parameter: found.threshold + change}))[0]
    infected = sum(state[x] for x in problem.model.infected)
    assert infected == pytest.approx(-2 * found.b * change / found.a, rel=1e-3)


def test_a_parameter_without_a_threshold_is_refused():
    with pytest.raises(InputError, match="does not cross 1"):
        centre_manifold(Problem.of("hanif"), "delta_h")


def test_branch_follows_the_closed_form_round_its_fold(saturated):
    (branch,) = endemic_branches(Problem.of(saturated), "beta", 0.1, 2)
    infected, (fold,) = branch["I"], branch.folds
    assert branch.values == pytest.approx((0.1 + 1 / (1 + 10 * infected)) / (1 - infected))
    # The fold is where beta (1 - I)(1 + 10 I) = 1.1 + I has a double root.
    assert branch.values[fold] == pytest.approx(max(np.roots([121, -62, 1])), rel=1e-10)
    assert branch.values[[0, -1]] == pytest.approx([1.1, 2], rel=1e-4)
    assert branch.stable.tolist() == [i > fold for i in range(infected.size)]


def test_the_search_finds_two_states_just_past_the_fold_and_none_before():
    problem = Problem.of("ahman")
    (branch,) = endemic_branches(problem, "rho_2", 1, 50)
    (fold,) = branch.values[list(branch.folds)]
    counts = [len(endemic_states(problem.changed({"rho_2": fold * f}))) for f in (0.99999, 1.00001)]
    assert counts == [0, 2]


def test_a_branch_may_run_to_a_rate_of_zero():
    (branch,) = endemic_branches(Problem.of("hanif"), "nu_h", 0, 1)
    assert branch.r0[0] == pytest.approx(1, abs=1e-4)
    assert branch.values[-1] < 1e-4 and branch.stable.all() and not branch.folds


def test_a_control_is_searched_within_its_bounds():
    # R0 is proportional to |1 - psi|, so it is 1 again at a meaningless psi above 1.
    problem = Problem.of("sk", {"b": 8})
    assert centre_manifold(problem, "psi").threshold == pytest.approx(1 - 1 / r0(problem))
