"""Seeded random compartment models. For many more: python -m tests.solvers.test_random_models N."""

import sys
from collections import Counter
from functools import lru_cache

import numpy as np
import pytest
from scipy.integrate import odeint

from fracdengue import SolverError
from fracdengue.models.catalogue import with_operator
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve
from tests.random_models import random_model

OPERATORS = ["caputo", "atangana-baleanu", "caputo-fabrizio"]
RTOL = 1e-6


@lru_cache(maxsize=1)
def drawn(seed):
    """A model, output times over 10 to 1,000 days, and an order: anywhere, or close to 1."""
    generator = np.random.default_rng([seed, 1])
    times = np.linspace(0, 10 ** generator.uniform(1, 3), 21)
    order = generator.choice([generator.uniform(0.2, 1), 1 - 10 ** generator.uniform(-12, -2)])
    return random_model(seed), times, order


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
    options = {"rtol": 1e-11, "atol": 1e-150, "h0": 1e-9, "mxstep": 100_000, "tfirst": True}
    exact = odeint(random.rhs, random.initial, times, **options)
    found = solved(random, Problem.of(random.model), times)
    np.testing.assert_allclose(found, exact, rtol=RTOL, atol=1e-140)


# The last two have low orders, and a tally that feels the very first moments.
@pytest.mark.parametrize("seed", [*range(15), 681, 1701])
def test_any_order_and_operator_meets_a_tighter_solution(seed):
    random, times, order = drawn(seed)
    problem = Problem.of(with_operator(random.model, OPERATORS[seed % 3]), {"alpha": order})
    found = solved(random, problem, times)
    tighter = solve(problem, times, 1e-9).values[:, : found.shape[1]]
    np.testing.assert_allclose(found, tighter, rtol=RTOL)


if __name__ == "__main__":
    checks = (test_order_one_matches_scipy, test_any_order_and_operator_meets_a_tighter_solution)
    counts = [Counter(right=0, refused=0, wrong=0) for _ in checks]
    for seed in range(int(sys.argv[1])):
        for check, count in zip(checks, counts, strict=True):
            try:
                check(seed)
                count["right"] += 1
            except (SolverError, AssertionError) as error:
                count["refused" if isinstance(error, SolverError) else "wrong"] += 1
                print(check.__name__, seed, *str(error).split(), flush=True)
        if seed % 100 == 99:
            print("order 1: {}; any order: {}".format(*map(dict, counts)), flush=True)
