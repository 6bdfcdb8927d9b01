"""Seeded random compartment models. For many more: python -m tests.solvers.test_random_models N."""

import sys
from collections import Counter

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fracdengue import SolverError
from fracdengue.models.catalogue import with_operator
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve
from tests.random_models import random_model

OPERATORS = ["caputo", "atangana-baleanu", "caputo-fabrizio"]
RTOL = 1e-6


def drawn(seed):
    generator = np.random.default_rng([seed, 1])
    return random_model(seed), np.linspace(0, 10 ** generator.uniform(1, 3), 21), generator


def solved(random, problem, times):
    """The states, once they are seen to be positive and to keep their totals."""
    solution, states = solve(problem, times, RTOL), random.model.states
    assert (solution.values >= 0).all()
    for group in random.totals:
        total = sum(solution[name] for name in group)
        np.testing.assert_allclose(total, total[0], rtol=1e-9)
    return solution.values[:, : len(states)]


@pytest.mark.parametrize("seed", range(15))
def test_order_one_matches_scipy(seed):
    random, times, _ = drawn(seed)
    options = {"rtol": 1e-10, "atol": 1e-150, "first_step": 1e-6}
    exact = solve_ivp(random.rhs, times[[0, -1]], random.initial, "DOP853", times, **options).y.T
    found = solved(random, Problem.of(random.model), times)
    np.testing.assert_allclose(found, exact, rtol=RTOL, atol=1e-140)


@pytest.mark.parametrize("seed", range(15))
def test_any_order_and_operator_meets_a_tighter_solution(seed):
    random, times, generator = drawn(seed)
    order = generator.choice([generator.uniform(0.2, 1), 1 - 10 ** generator.uniform(-12, -2)])
    problem = Problem.of(with_operator(random.model, OPERATORS[seed % 3]), {"alpha": order})
    found = solved(random, problem, times)
    tighter = solve(problem, times, 1e-9).values[:, : found.shape[1]]
    np.testing.assert_allclose(found, tighter, rtol=RTOL)


if __name__ == "__main__":
    for check in (
        test_order_one_matches_scipy,
        test_any_order_and_operator_meets_a_tighter_solution,
    ):
        counts = Counter(right=0, refused=0, wrong=0)
        for seed in range(int(sys.argv[1])):
            try:
                check(seed)
                counts["right"] += 1
            except (SolverError, AssertionError) as error:
                counts["refused" if isinstance(error, SolverError) else "wrong"] += 1
                print(seed, *str(error).split(), flush=True)
        print(check.__name__, dict(counts), flush=True)
