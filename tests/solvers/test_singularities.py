"""Jumps at the start, roots of empty compartments, and coefficients that are singular at t = 0."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import fracdengue
from fracdengue import SolverError
from tests.solvers.textbook import JUMPING_SIR, model, scipy

OPERATORS = ["caputo", "atangana-baleanu", "caputo-fabrizio"]


@pytest.mark.parametrize("operator", OPERATORS[1:])
@pytest.mark.parametrize("b", [0.002, 0.0052, 0.008, 0.02, 1])
@pytest.mark.parametrize("seed", [1e-40, 1e-6, 10])
def test_the_jump_takes_the_positive_root(capsys, operator, b, seed):
    c = 0.2 / (0.2 + 0.8 / math.gamma(0.8) if operator == "atangana-baleanu" else 1)

    def excess(log_i):
        susceptible = (1000 + 10 * c) / (1 + c * (b * math.exp(log_i) + 0.01))
        return 1 - seed / math.exp(log_i) - c * (b * susceptible - 0.21)

    options = {"parameters": {"b": b}, "initial": {"I": seed}, "operator": operator}
    table = fracdengue.simulate(JUMPING_SIR, 1e-15, every=1e-15, **options)
    assert table["I"][1] == pytest.approx(math.exp(brentq(excess, -100, 10)), rel=1e-6, abs=0)
    assert ("ill-posed" in capsys.readouterr().err) == (c * (1000 * b - 0.21) > 1)


def test_a_solution_goes_on_from_a_large_jump():
    table = fracdengue.simulate(JUMPING_SIR, 1, parameters={"b": 0.02})
    assert (table.iloc[1:] > 0).all(axis=None)


def test_an_equation_that_becomes_ill_posed_is_refused():
    with pytest.raises(SolverError, match=r"ill-posed.*Raise the order"):
        growing = model([(None, "y", "y**2")], y=0.1)
        fracdengue.simulate(growing, 50, parameters={"alpha": 0.5}, operator="caputo-fabrizio")


def seir(incidence, recovery="0.2 * I", exposed=10):
    flows = [("S", "E", f"0.001 * S * {incidence}"), ("E", "I", "0.3 * E"), ("I", "R", recovery)]
    return model(flows, "EI", S=1000, E=exposed, I=0, R=0)


@pytest.mark.parametrize("power", [0.97, 0.5, 1.3])
def test_a_power_of_an_empty_compartment_matches_scipy(power):
    def rates(_, y):
        new = 0.001 * y[0] * max(y[2], 0) ** power
        return [-new, new - 0.3 * y[1], 0.3 * y[1] - 0.2 * y[2], 0.2 * y[2]]

    table = fracdengue.simulate(seir(f"I**{power}"), 30)
    exact = scipy(rates, [1000, 10, 0, 0], table["t"], atol=1e-30, first_step=1e-12)
    np.testing.assert_allclose(table[list("SEIR")], exact, rtol=1e-6)


@pytest.mark.parametrize("operator", OPERATORS)
@pytest.mark.parametrize("order", [0.4, 0.9, 1])
@pytest.mark.parametrize("rates", [("I**0.97",), ("sqrt(I)",), ("I", "0.5 * sqrt(I)")])
def test_a_root_of_an_empty_compartment_is_the_limit_of_small_starts(operator, order, rates):
    options = {"parameters": {"alpha": order}, "operator": operator}
    table = fracdengue.simulate(seir(*rates), 50, **options)
    seeded = fracdengue.simulate(seir(*rates), 50, initial={"I": 1e-12}, rtol=1e-8, **options)
    np.testing.assert_allclose(table[1:], seeded[1:], rtol=1e-6)


@pytest.mark.parametrize("order", [0.7, 1])
def test_a_root_that_nothing_feeds_takes_the_limit_too(order):
    table = fracdengue.simulate(
        model([(None, "y", "sqrt(y)")], y=0), 9, parameters={"alpha": order}
    )
    exact = (math.gamma(order + 1) / math.gamma(2 * order + 1) * table["t"] ** order) ** 2
    np.testing.assert_allclose(table["y"], exact, rtol=1e-6)


def test_a_limit_that_no_seed_reaches_is_refused():
    with pytest.raises(SolverError, match=r"many solutions.*positive initial value"):
        fracdengue.simulate(seir("I**0.97", exposed=0), 500)


def test_a_root_in_an_outflow_alone_seeds_nothing():
    assert not fracdengue.simulate(seir("I", "sqrt(I)", exposed=0), 500)["cases"].any()


@pytest.mark.parametrize("power", [0.5, 0.9])
def test_a_compartment_may_run_out_in_a_finite_time_and_fill_again(power):
    flows = [("y", None, f"y**{power}"), (None, "y", "step(t - 30)")]
    table = fracdengue.simulate(model(flows, y=10), 90)
    exact = np.maximum(10 ** (1 - power) - (1 - power) * table["t"][:31], 0) ** (1 / (1 - power))
    np.testing.assert_allclose(table["y"][:31], exact, rtol=1e-6, atol=1e-17)
    assert table["y"].iloc[-1] == pytest.approx(1)


def kilbas_saigo(a, b, t):
    """The solution of D^a y = -b t^(b - 1) y, as a series in t^(a + b - 1)."""
    total, term, power = 0, np.ones_like(t), a + b - 1
    for k in range(300):
        total, p = total + term, k * power + b
        term = term * -b * t**power * math.exp(math.lgamma(p) - math.lgamma(p + a))
    return total


@pytest.mark.parametrize(
    ("a", "b"), [(1, 0.1), (1, 0.5), (0.9, 0.3), (0.8, 0.5), (0.5, 0.7), (0.3, 0.95), (0.7, 1.2)]
)
@pytest.mark.parametrize("rtol", [1e-3, 1e-6, 1e-9])
def test_a_coefficient_that_is_singular_at_the_start(a, b, rtol):
    weibull = model([("y", None, f"{b} * t**({b} - 1) * y")], y=1)
    options = {"parameters": {"alpha": a}, "every": 0.25}
    if (b, rtol) == (0.1, 1e-9):  # a part in 1e10 of the decay lies before t = 1e-100
        with pytest.raises(SolverError, match="so singular"):
            fracdengue.simulate(weibull, 2, rtol=rtol, **options)
        return
    table = fracdengue.simulate(weibull, 2, rtol=rtol, **options)
    np.testing.assert_allclose(table["y"], kilbas_saigo(a, b, table["t"].to_numpy()), rtol=rtol)


@pytest.mark.parametrize("flow", [("y", None, "0.1 * y / t"), (None, "y", "1 / t")])
def test_a_singularity_that_cannot_be_integrated_is_refused(flow):
    with pytest.raises(SolverError, match="singular at t = 0"):
        fracdengue.simulate(model([flow], y=1), 2)
