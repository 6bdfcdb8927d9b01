from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue import Flow
from fracdengue.analysis.equilibria import endemic_states
from fracdengue.analysis.global_stability import (
    compound_bound,
    lozinskii_measure,
    lyapunov_along,
    second_additive_compound,
    starred,
    volterra,
)
from fracdengue.analysis.trajectories import invariant_region, starts_within, trajectories
from fracdengue.analysis.ulam_hyers import ulam_hyers
from fracdengue.models.problem import Problem

REGION = {("S", "I", "R"): 1000.0}
TIMES = np.linspace(0, 60, 601)


@pytest.fixture(scope="module")
def runs(sir):
    return trajectories(Problem.of(sir), starts_within(REGION, 12, seed=0, fill=(1, 1)), TIMES)


def test_an_invariant_region_passes_and_another_fails(runs):
    assert invariant_region(runs, REGION).escaped == 0
    assert invariant_region(runs, REGION).largest_ratio == pytest.approx(1)
    assert invariant_region(runs, {("R",): 400.0}).escaped == 12


def test_failed_runs_are_counted(declare, capsys):
    model = declare("burst", {"y": 1}, [], {}, [Flow(None, "y", "y**2")])
    found = trajectories(Problem.of(model), {"y": [0.1, 2.0]}, [0, 1])
    assert (found.failed, len(found.states)) == (1, 1)
    assert "1 of 2 runs failed" in capsys.readouterr().err


def test_the_classical_lyapunov_function_passes_and_a_wrong_one_fails(runs):
    (rest,) = endemic_states(runs.problem)
    good = lyapunov_along(runs, f"{volterra('S')} + {volterra('I')}", starred(rest))
    # V' = -mu R0 (S - S*)^2 / S, with mu = 0.05 and R0 = 2.4.
    expected = -0.05 * 2.4 * (runs["S"] - rest["S"]) ** 2 / runs["S"]
    assert good.derivatives == pytest.approx(expected, abs=1e-8)
    assert good.positive_runs == 0 and good.largest_rise < 1e-6
    bad = lyapunov_along(runs, volterra("I"), starred(rest))
    assert bad.positive_runs > 0 and bad.largest_rise > 1e-3


@given(st.integers(2, 5), st.integers(0, 1000))
def test_compound_eigenvalues_are_the_sums_of_pairs(size, seed):
    matrix = np.random.default_rng(seed).normal(size=(size, size))
    sums = [a + b for a, b in combinations(np.linalg.eigvals(matrix), 2)]
    assert np.poly(second_additive_compound(matrix)) == pytest.approx(np.poly(sums), abs=1e-6)


@given(st.integers(0, 1000))
def test_lozinskii_measure_matches_its_definition(seed):
    matrix = np.random.default_rng(seed).normal(size=(3, 3))
    for norm, blocks in ((1, None), (np.inf, [1, 1, 1])):
        limit = (np.linalg.norm(np.eye(3) + 1e-7 * matrix, norm) - 1) / 1e-7
        assert lozinskii_measure(matrix, blocks) == pytest.approx(limit, abs=1e-6)
    assert lozinskii_measure(matrix, [1, 2]) >= np.linalg.eigvals(matrix).real.max()


def test_a_common_scaling_adds_its_own_growth_rate(runs):
    plain, scaled = compound_bound(runs), compound_bound(runs, ["I", "I", "I"])
    growth = np.log(runs["I"][:, -1] / runs["I"][:, 0]) / 60
    assert scaled.averages - plain.averages == pytest.approx(growth, abs=1e-5)


def test_ulam_hyers_on_a_linear_equation(declare):
    problem = Problem.of(declare("growth", {"y": 1}, [], {}, [Flow(None, "y", "2 * y")]))
    times = np.linspace(0, 0.6, 7)
    found = ulam_hyers(problem, 0.01, times, runs=6)
    assert (found.lipschitz, found.horizon, found.failed) == (2, 0.5, 0)
    assert found.deviations.max(axis=0) == pytest.approx(0.005 * np.expm1(2 * times), abs=1e-8)
    assert found.bounds[[4, 6]] == pytest.approx([0.02, np.inf])
    assert found.largest_ratio < 1 < ulam_hyers(problem, 0.01, times, lipschitz=0.1).largest_ratio
