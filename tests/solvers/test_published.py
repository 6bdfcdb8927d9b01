"""The papers' own schemes: their orders, and their formulas written out term by term."""

import math

import numpy as np
import pytest
from fodeint import fodeint

from benchmarks import peers
from fracdengue import InputError, SolverError
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.published import solve_as_published, solve_batch_as_published
from tests.solvers import problems


@pytest.mark.parametrize(
    ("operator", "order", "theta", "expected"),
    [
        ("caputo", 0.7, 0, 1),
        ("atangana-baleanu", 0.7, 0, 1),
        ("atangana-baleanu", 1.0, 0, 2),
        ("tempered", 0.7, 0, 1),
        ("tempered", 0.7, 1, 1),
    ],
)
def test_measured_order(operator, order, theta, expected):
    problem = Problem.of(problems.DECAYS[operator], {"order": order, "k": 0.5})
    exact = problems.exact_decay(operator, order, 0.5, np.array([4.0]))
    errors = [solve_as_published(problem, [4], h, theta)["y"] - exact for h in (1 / 200, 1 / 400)]
    assert np.log2(errors[0] / errors[1]) == pytest.approx(expected, abs=0.1)


def test_fractional_euler_is_fodeints():
    problem, times = Problem.of("ahman", {"alpha": 0.8}), np.linspace(0, 10, 51)
    rates, start = (
        peers.ahman_rates(problem.parameters),
        np.array([*problem.initial.values()], float),
    )
    theirs = fodeint(0.8, lambda y, t: rates(t, y), start, times)
    ours = solve_as_published(problem, times, 0.2).values[:, : start.size]
    np.testing.assert_allclose(ours, theirs, rtol=1e-11)


def test_toufik_atangana_equals_the_printed_double_sum():
    a, k, h, y = 0.6, 0.5, 0.1, [1.0]
    m = 1 - a + a / math.gamma(a)
    for n in range(20):
        total = sum(
            -k * y[j] * ((n + 1 - j) ** a * (n - j + 2 + a) - (n - j) ** a * (n - j + 2 + 2 * a))
            + k * y[max(j - 1, 0)] * ((n + 1 - j) ** (a + 1) - (n - j) ** a * (n - j + 1 + a))
            for j in range(n + 1)
        )
        y.append(1 - (1 - a) / m * k * y[n] + a / m * h**a / math.gamma(a + 2) * total)
    problem = Problem.of(problems.DECAYS["atangana-baleanu"], {"order": a, "k": k})
    np.testing.assert_allclose(
        solve_as_published(problem, h * np.arange(21), h)["y"], y, rtol=1e-12
    )


def test_the_theta_scheme_converges_to_the_accurate_season():
    problem = Problem.of("sk")
    coarse, fine = (solve_as_published(problem, [52], h)["cases"] for h in (0.02, 0.01))
    assert 2 * fine - coarse == pytest.approx(solve(problem, [52])["cases"], rel=3e-3)


@pytest.mark.parametrize("seed", range(8))
def test_the_theta_scheme_finds_its_non_negative_root_in_an_explosive_outbreak(seed):
    rng, step = np.random.default_rng(seed), 0.2
    values = {name: rng.uniform(0.3, 1) for name in ("alpha", "beta", "beta_vh", "beta_hv")}
    problem = Problem.of("sk", {**values, "p": values["beta"], "b": 7}, {"S_v": 2e9})
    x = problem.parameters
    found = solve_as_published(problem, step * np.arange(51), step)
    assert found["cases"][-1] > 0.9 * problem.initial["S_h"]
    # The second line of (11.1).
    force = x["b"] ** x["alpha"] * x["beta_vh"] / x["N_h"] * found["infectious_v"]
    rate = force * found["S_h"] - found["recovering_h"] - x["mu_h"] * found["I_h"]
    np.testing.assert_allclose(np.diff(found["I_h"]) / step, rate[1:], rtol=1e-6, atol=1e-3)


def test_a_step_too_long_for_an_explicit_scheme_is_reported_and_counted():
    problem = Problem.of(problems.DECAY, {"order": 0.9, "k": 50})
    with pytest.raises(SolverError, match=r"turns negative.*smaller step"):
        solve_as_published(problem, [5])
    batch = solve_batch_as_published(problem, {"k": [0.1, 50]}, [5])
    assert batch.failures == {"a compartment turned negative": 1}
    assert np.isnan(batch["y"][:, 0]).tolist() == [False, True]


def test_too_many_steps_are_refused_with_the_limit():
    with pytest.raises(InputError, match="200,000"):
        solve_as_published(Problem.of(problems.DECAY), [1e6], 0.01)
