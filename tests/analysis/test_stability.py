from dataclasses import replace

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue import (
    AtanganaBaleanu,
    Caputo,
    CaputoFabrizio,
    Flow,
    Memory,
    Tempered,
    analyze,
    simulate,
)
from fracdengue.analysis.equilibria import equilibria
from fracdengue.analysis.r0 import r0
from fracdengue.analysis.stability import (
    characteristic_matrix,
    local_stability,
    root_near,
    routh_hurwitz,
)
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve

REST = {"x": 10.0, "y": 10.0}


@pytest.fixture(scope="module")
def spirals(declare):
    """Linear about REST, with eigenvalues growth +- i."""
    flows = [
        Flow(None, "x", "growth * (x - 10) - (y - 10)"),
        Flow(None, "y", "(x - 10) + growth * (y - 10)"),
    ]
    model = declare("spiral", {"x": 10.001, "y": 10}, [], {"growth": 0.0}, flows)
    kinds = (Caputo, AtanganaBaleanu, CaputoFabrizio)
    return {kind: replace(model, operator=kind("alpha")) for kind in kinds}


@pytest.mark.parametrize(
    ("kind", "growth", "stable"),
    [
        (Caputo, 0.25, True),
        (Caputo, 0.40, False),
        (AtanganaBaleanu, 0.55, True),
        (AtanganaBaleanu, 0.80, False),
        (CaputoFabrizio, 0.12, True),
        (CaputoFabrizio, 0.30, False),
    ],
)
def test_each_criterion_agrees_with_a_disturbed_run(spirals, kind, growth, stable):
    problem = Problem.of(spirals[kind], {"alpha": 0.8, "growth": growth})
    # Any later, the fastest spiral would reach x = 0 and leave the model's domain.
    distance = np.hypot(*(solve(problem, [45], rtol=1e-8).values[-1, :2] - 10))
    assert local_stability(problem, REST).stable == stable == (distance < 0.001)


def test_a_centre_is_marginal_at_order_one(spirals):
    assert local_stability(Problem.of(spirals[Caputo]), REST).verdict == "marginal"


@pytest.fixture(scope="module")
def feedback(declare):
    """The characteristic equation is (s + 1)^3 + gain (s + mu)^(1 - alpha) = 0."""
    flows = [
        Flow(None, "x", "1 - x - gain * past"),
        Flow(None, "y", "x - y"),
        Flow(None, "z", "y - z"),
    ]
    plain = [replace(flows[0], rate="1"), *flows[1:]]
    model = declare("loop", dict.fromkeys("xyz", 1), [], {"gain": 1, "mu": 0.1}, plain)
    return replace(model, operator=Tempered({"past": Memory("z", "alpha", "mu")}), flows=flows)


@given(st.floats(0, 3), st.floats(0.01, 2), st.integers(1, 5))
def test_tempered_roots_match_those_of_the_equivalent_polynomial(feedback, log_gain, mu, fifths):
    # In u = (s + mu)^(1/5) the equation is a polynomial; the principal sheet is |arg u| < pi/5.
    u = np.polynomial.Polynomial([0, 1])
    roots = ((u**5 - mu + 1) ** 3 + 10**log_gain * u ** (5 - fifths)).roots()
    expected = ((np.abs(np.angle(roots)) < np.pi / 5) & ((roots**5).real > mu)).sum()
    problem = Problem.of(feedback, {"gain": 10**log_gain, "mu": mu, "alpha": fifths / 5})
    assert local_stability(problem, problem.initial).unstable_modes == expected


def test_a_tempered_root_on_the_axis_is_marginal(feedback):
    problem = Problem.of(feedback, {"gain": 8})
    assert local_stability(problem, problem.initial).verdict == "marginal"


def test_memory_can_destabilise_what_the_steady_jacobian_calls_stable(feedback):
    problem = Problem.of(feedback, {"gain": 25, "mu": 1e-4, "alpha": 0.8})
    root = mpmath.findroot(lambda s: (s + 1) ** 3 + 25 * (s + 1e-4) ** 0.2, 0.3 + 3j)
    found = local_stability(problem, problem.initial)
    assert found.eigenvalues.real.max() < 0 < root.real
    assert (found.verdict, found.unstable_modes) == ("unstable", 2)
    matrix = characteristic_matrix(problem, problem.initial)
    assert root_near(matrix, 0.3 + 3j) == pytest.approx(complex(root), rel=1e-9)


@pytest.mark.parametrize("b", [4.7, 4.8])
def test_tempered_disease_free_state_turns_at_the_threshold(b):
    problem = Problem.of("sk", {"b": b})
    assert equilibria(problem)[0].stable == (r0(problem) < 1) == (b == 4.7)


@given(st.integers(1, 6), st.integers(0, 1000))
def test_routh_hurwitz_agrees_with_the_eigenvalues(size, seed):
    matrix = np.random.default_rng(seed).normal(size=(size, size)) - 1.5 * np.eye(size)
    result = routh_hurwitz(matrix)
    assert result.coefficients == pytest.approx(np.poly(matrix))
    assert result.satisfied == (np.linalg.eigvals(matrix).real.max() < 0)


@pytest.fixture(scope="module")
def linear(sketch):
    """x' = a11 (x - 10) + ..., in two or three compartments that each have their own order."""

    def make(matrix, orders, kind=Caputo):
        names = "xyz"[: len(matrix)]
        rows = (
            " + ".join(f"{a}*({x} - 10)" for a, x in zip(row, names, strict=True)) for row in matrix
        )
        flows = "; ".join(f"-> {x}: {row}" for x, row in zip(names, rows, strict=True))
        operator = kind(dict(zip(names, orders, strict=True)))
        return Problem.of(sketch(dict.fromkeys(names, 10), "", flows, operator=operator))

    return make


@given(st.integers(0, 10_000), st.sampled_from([Caputo, AtanganaBaleanu, CaputoFabrizio]))
def test_unequal_orders_match_the_roots_of_the_equivalent_polynomial(linear, seed, kind):
    generator = np.random.default_rng(seed)
    matrix, fifths = generator.normal(size=(3, 3)) / 3, generator.integers(1, 6, 3)
    problem = linear(matrix, (fifths / 5).tolist(), kind)
    # In u = s^(1/5), row i of I - K J times u^(5 power) is a polynomial.
    u, unit = np.polynomial.Polynomial([0, 1]), np.eye(3)
    rows = [
        [u ** round(5 * q) * (unit[i, j] - a * matrix[i, j]) - b * matrix[i, j] for j in range(3)]
        for i, (a, b, q) in enumerate(problem.model.kernels(problem.parameters))
    ]
    determinant = sum(
        rows[0][k] * (rows[1][k - 2] * rows[2][k - 1] - rows[1][k - 1] * rows[2][k - 2])
        for k in range(3)
    )
    expected = (np.abs(np.angle(determinant.roots())) < np.pi / 10).sum()
    assert local_stability(problem, problem.initial).unstable_modes == expected


@pytest.mark.parametrize(
    ("growth", "verdict"), [(-1e-6, "stable"), (0, "marginal"), (1e-6, "unstable")]
)
def test_irrational_orders_turn_where_a_root_crosses_the_axis(linear, growth, verdict):
    # Choose a and d so that s is a root of (s^p - a)(s^q + 1/10) + d.
    p, q, s = 2**-0.5, np.pi / 4, growth + 1j
    a = (s**p * (s**q + 0.1)).imag / (s**q).imag
    d = -((s**p - a) * (s**q + 0.1)).real
    problem = linear([[a, -d], [1, -0.1]], [p, q])
    assert local_stability(problem, problem.initial).verdict == verdict


@pytest.mark.parametrize(
    ("operator", "limit"),
    [
        (Caputo({"S": 0.9, "I": 0.3}), [400, 10]),
        (CaputoFabrizio({"S": 0.9, "I": 0.6}), [400, 1210 / 3]),
    ],
)
def test_unequal_orders_move_a_total_to_where_a_long_run_ends(sketch, operator, limit):
    flows = "S => I: S*I/2000; I -> S: I/5"
    problem = Problem.of(sketch({"S": 990, "I": 10}, "I", flows, operator=operator))
    _, endemic = equilibria(problem)
    assert endemic.stable and list(endemic.state.values()) == pytest.approx(limit)
    assert solve(problem, [1e10]).values[-1, :2] == pytest.approx(limit, rel=1e-2)


def test_a_total_of_higher_order_drifts_even_below_the_threshold(sketch):
    flows = "S => I: S*I/10000; I -> S: I/5"
    problem = Problem.of(
        sketch({"S": 999, "I": 1}, "I", flows, operator=Caputo({"S": 1, "I": 0.5}))
    )
    assert r0(problem) == pytest.approx(0.5) and not equilibria(problem)[0].stable
    assert solve(problem, [1e8]).values[-1, 0] > 1500


def test_analysis_and_simulation_both_call_a_large_jump_ill_posed(sketch, capsys):
    flows = "-> S: 10; S => I: 0.005*S*I; I -> R: 0.2*I"
    start, operator = {"S": 1000, "I": 1e-6, "R": 0}, AtanganaBaleanu(0.8)
    model = sketch(start, "I", flows, "S I R", operator, mu=0.01)
    assert [each["stability"] for each in analyze(model)["equilibria"]] == ["ill-posed", "stable"]
    assert "ill-posed" in capsys.readouterr().err
    simulate(model, until=1)
    assert "ill-posed" in capsys.readouterr().err
