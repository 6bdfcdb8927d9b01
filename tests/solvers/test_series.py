import math

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from fracdengue import Caputo, Flow, InputError, Model, SolverError
from fracdengue.analysis.series_range import series_error, valid_hbar, valid_until
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import parse, symbol
from fracdengue.solvers.series import PowerSeries, hbar_curves, laplace_adomian, q_hatm


@pytest.fixture(scope="module")
def scalar():
    def problem(rate, order, start=1.0):
        model = Model(
            name="scalar",
            operator=Caputo("alpha"),
            humans={"y": start},
            infected=[],
            parameters={"alpha": 1.0},
            flows=[Flow(None, "y", rate)],
        )
        return Problem.of(model, {"alpha": order})

    return problem


def test_linear_decay_gives_the_mittag_leffler_series(scalar):
    expected = [(-2) ** k / math.gamma(0.6 * k + 1) for k in range(80)]
    found = laplace_adomian(scalar("-2 * y", 0.6), 80).coefficients[:, 0]
    assert found == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize(
    "text", ["y / (1 + y**2)", "sqrt(y) * exp(-y)", "log(y) + sin(y) * tanh(y)", "y**y", "(y-2)**3"]
)
def test_arithmetic_matches_high_precision_differentiation(text):
    inner, function = [2.0, 0.5, -1.0, 0, 0, 0], sympy.lambdify(symbol("y"), parse(text), "mpmath")
    expected = mpmath.taylor(lambda q: function(2 + q / 2 - q**2), 0, 5)
    series = PowerSeries({symbol("y"): inner}, {})
    found = [series.coefficient(parse(text), k) for k in range(6)]
    assert found == pytest.approx([float(x) for x in expected])


def test_q_hatm_matches_its_deformation_equation_term_by_term(scalar):
    order, hbar, n = 0.7, -1.3, 2
    polynomial = np.polynomial.Polynomial  # in t^order

    def integral(p):
        gains = [math.gamma(k * order + 1) / math.gamma((k + 1) * order + 1) for k in range(len(p))]
        return polynomial([0, *(p.coef * gains)])

    terms = [polynomial([0.5])]
    for m in range(1, 6):
        first = m == 1
        rate = 3 * first - sum(terms[i] * terms[m - 1 - i] for i in range(m))
        residual = terms[-1] - 0.5 * first - integral(rate)
        terms.append((0 if first else n) * terms[-1] + hbar * residual)
    series = q_hatm(scalar("3 - y**2", order, 0.5), 6, hbar, n)
    for m, term in enumerate(terms):
        assert series.term(m)[: m + 1, 0] == pytest.approx(term.coef / n**m)


@pytest.mark.parametrize(("name", "time"), [("tang", 0.3), ("ahman", 0.5), ("akter", 5e-3)])
def test_series_converge_to_the_accurate_solution(name, time):
    problem = Problem.of(name)
    problem = problem.changed(dict.fromkeys(problem.model.orders, 0.8))
    errors = [series_error(laplace_adomian(problem, n), [time], rtol=1e-10)[0] for n in (3, 8, 30)]
    assert errors[0] > errors[1] > errors[2] < 1e-9
    assert series_error(q_hatm(problem, 60, -1.4, 2), [time], rtol=1e-10)[0] < 1e-9


@given(order=st.floats(0.3, 1), ratio=st.floats(-1.3, -0.5), n=st.integers(1, 5))
def test_q_hatm_sums_to_mittag_leffler_for_any_hbar_inside_its_range(scalar, order, ratio, n):
    time = 0.1 ** (1 / order)
    expected = sum((-0.2) ** k / math.gamma(order * k + 1) for k in range(40))
    series = q_hatm(scalar("-2 * y", order), 60, ratio * n, n)
    assert series(time).values[0, 0] == pytest.approx(expected, rel=1e-9)


def test_measured_ranges_match_the_geometric_series(scalar):
    # y = 1 / (1 + t), and n terms have a relative error of t^n.
    problem = scalar("-y**2", 1.0)
    series = laplace_adomian(problem, 5)
    assert valid_until(series, 10) == pytest.approx(0.01 ** (1 / 5), rel=1e-3)
    assert valid_until(series, 0.2) == 0.2
    # Two terms are 1 + hbar t, which must be within 1% of 0.8 at t = 0.25.
    assert hbar_curves(problem, 2, 0.25, [-2, -0.8])[:, 0] == pytest.approx([0.5, 0.8])
    assert valid_hbar(problem, 2, 0.25) == pytest.approx((-0.832, -0.768), abs=0.005)
    assert valid_hbar(problem, 1, 0.25) is None


def test_unsuitable_problems_are_refused(scalar):
    with pytest.raises(InputError, match="Caputo"):
        laplace_adomian(Problem.of("hanif"), 3)
    with pytest.raises(InputError, match="constant rates"):
        laplace_adomian(scalar("t", 0.5), 3)
    with pytest.raises(InputError, match="whole number"):
        q_hatm(Problem.of("tang"), 0)
    with pytest.raises(SolverError, match="not smooth"):
        laplace_adomian(scalar("1 + sqrt(y)", 0.5, start=0.0), 4)
