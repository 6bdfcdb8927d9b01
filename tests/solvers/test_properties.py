"""What must hold whatever the values."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue.models.catalogue import load_model, model_names
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve, solve_batch

ORDERS = st.floats(0.2, 1.0)
SEEDS = st.integers(0, 2**32 - 1)
TIMES = np.linspace(0, 40, 21)


def scattered(name, order, seed):
    """Every parameter and initial value within a factor of two, shares kept at or below 1."""
    model, rng = load_model(name), np.random.default_rng(seed)

    def scale(values):
        return {key: value * 2 ** rng.uniform(-1, 1) for key, value in values.items()}

    parameters = {
        key: min(value, 1.0) if model.parameters[key] <= 1 else value
        for key, value in scale(model.parameters).items()
    }
    return Problem.of(model, parameters | dict.fromkeys(model.orders, order), scale(model.initial))


@pytest.mark.parametrize("name", model_names())
@given(order=ORDERS, seed=SEEDS)
def test_populations_stay_positive_and_meet_a_tighter_solution(name, order, seed):
    problem = scattered(name, order, seed)
    solution, tighter = solve(problem, TIMES, 1e-5), solve(problem, TIMES, 1e-9)
    assert (solution.values[1:] > 0).all()
    floor = 1e-12 * tighter.values.max(axis=0)
    assert (np.abs(solution.values - tighter.values) <= 1e-5 * (tighter.values + floor)).all()


@given(order=ORDERS, seed=SEEDS)
def test_sk_conserves_its_humans(order, seed):
    problem = scattered("sk", order, seed)
    people = sum(problem.initial[state] for state in problem.model.humans)
    solution = solve(problem.changed({"N_h": people}), TIMES)
    np.testing.assert_allclose(solution.values[:, :3].sum(axis=1), people, rtol=1e-9)


@given(order=ORDERS, seed=SEEDS)
def test_tang_conserves_its_mosquitoes(order, seed):
    solution = solve(scattered("tang", order, seed), TIMES)
    total = solution["S_v"] + solution["E_v"] + solution["I_v"]
    np.testing.assert_allclose(total, total[0], rtol=1e-9)


@pytest.mark.parametrize("name", model_names())
def test_no_outbreak_grows_from_rounding(name):
    model = load_model(name)
    problem = Problem.of(model, dict.fromkeys(model.orders, 0.7), dict.fromkeys(model.infected, 0))
    assert solve(problem, [1000.0])["cases"] == 0


def test_a_batch_equals_single_solves_on_any_number_of_cores():
    problem, rng = Problem.of("sk"), np.random.default_rng(1)
    varied = {"alpha": rng.uniform(0.1, 1, 70), "I_h": rng.uniform(1, 99, 70)}
    one, two = (solve_batch(problem, varied, TIMES, cores=cores) for cores in (1, 2))
    np.testing.assert_array_equal(one.values, two.values)
    last = problem.changed({"alpha": varied["alpha"][-1]}, {"I_h": varied["I_h"][-1]})
    np.testing.assert_allclose(one.values[-1], solve(last, TIMES).values, rtol=1e-12)


@pytest.mark.parametrize("verify", [False, True])
def test_a_run_is_the_same_to_the_bit_whatever_shares_its_batch(verify):
    generator, weeks = np.random.default_rng(3), np.arange(53.0)
    problem = Problem.of("sk", {"delta": "1 + max(0, sin(t / 4))"})
    varied = {"alpha": generator.uniform(0.1, 1, 30), "beta": generator.uniform(0.3, 1, 30)}
    varied["alpha"][::5], varied["p"] = 1.0, generator.uniform(0.1, 1, 30)
    together = solve_batch(problem, varied, weeks, 1e-4, verify=verify)
    assert 0 < together.ok.sum() < 30  # so that runs follow failures too
    for chosen in (generator.permutation(30), [7], [29, 3]):
        some = {name: values[chosen] for name, values in varied.items()}
        apart = solve_batch(problem, some, weeks, 1e-4, cores=2, verify=verify)
        np.testing.assert_array_equal(apart.values, together.values[chosen])
