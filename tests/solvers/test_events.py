"""Steep switches, short pulses and kinks are found wherever they fall."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import i0e

import fracdengue
from fracdengue import Flow
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve, solve_batch
from tests.solvers import problems
from tests.solvers.textbook import ISLAND, model, scipy

OPERATORS = ["caputo", "atangana-baleanu", "caputo-fabrizio"]
CENTRES = np.random.default_rng(1).uniform(30, 3620, 6).round(3)
# Each with its integral; x is (t - c) / w.
PULSES = {
    "exp(-x**2)": math.sqrt(math.pi),
    "exp(-x**8)": 2 * math.gamma(9 / 8),
    "exp(-abs(x))": 2,
    "tanh(x + 1) - tanh(x - 1)": 4,
    "1 / (1 + exp(-x - 1)) - 1 / (1 + exp(1 - x))": 2,
    "(1 + x * x)**-6": 63 * math.pi / 256,
    "1 / (1 + x**4)": math.pi / math.sqrt(2),
    "max(0, 1 - x**2)": 4 / 3,
    "sqrt(max(0, 1 - x**2))": math.pi / 2,
    "step(1 - x**2)": 2,
    "step(x) * step(1 - x)": 1,
    "step(x) * exp(-abs(x))": 1,
}


def final(declared, until, **options):
    return solve(Problem.of(declared, options), [until]).values[0]


def test_a_steep_switch_in_a_parameter():
    steep = {"b": "0.5 - 0.2 * tanh(1000 * (t - 12.123))"}
    table = fracdengue.simulate(ISLAND, 100, parameters=steep)
    assert table["Ih"][13] == pytest.approx(1190.43, abs=0.005)


@pytest.mark.parametrize("start", [0, 1])
def test_a_pulse_adds_its_ten_wherever_it_falls(start):
    for centre in np.linspace(30, 3620, 26):
        values = {"k": 0, "inflow": f"10 / 3 / sqrt(pi) * exp(-((t - {centre}) / 3)**2)"}
        table = fracdengue.simulate(problems.DECAY, 3650, parameters=values, initial={"y": start})
        assert table["y"].iloc[-1] == pytest.approx(start + 10, rel=1e-6)


@pytest.mark.parametrize("shape", PULSES)
@pytest.mark.parametrize(("width", "start"), [(1, 0), (1e-3, 0), (1e-3, 1)])
def test_a_pulse_of_any_shape_in_a_models_own_rate(shape, width, start):
    for centre in CENTRES:
        rate = re.sub(r"\bx\b", f"((t - {centre}) / {width})", shape)
        fed = model([(None, "y", f"({rate}) / {width}")], y=start)
        assert final(fed, 3650)[0] == pytest.approx(start + PULSES[shape], rel=1e-6)


@pytest.mark.parametrize(
    ("shape", "mean"),
    [
        ("exp(-1e6 * sin(t)**2)", i0e(5e5)),
        ("exp(5e5 * (cos(2 * t) - 1))", i0e(5e5)),
        ("cos(t)**9000", math.comb(9000, 4500) / 2**9000),
        ("step(cos(2 * t) - 0.999999)", math.acos(0.999999) / math.pi),
    ],
)
def test_a_train_of_pulses(shape, mean):
    fed = model([(None, "y", shape)], y=0)
    assert final(fed, 10.5 * math.pi)[0] == pytest.approx(10.5 * math.pi * mean, rel=1e-6)


def test_each_run_of_a_batch_finds_its_own_pulse():
    fed = replace(problems.DECAY, flows=[Flow(None, "y", "exp(-(100 * (t - k))**2)")])
    batch = solve_batch(Problem.of(fed), {"k": CENTRES}, [3650], verify=False)
    np.testing.assert_allclose(batch["y"], 1 + math.sqrt(math.pi) / 100, rtol=1e-6)


def test_a_pulse_under_memory_matches_its_convolution():
    fed = model([(None, "y", "exp(-(100 * (t - 1234.5))**2)")], y=1e-3)
    for until in (1234.6, 3650):
        added = quad(
            lambda s, t: np.exp(-1e4 * s**2) * (t - s) ** -0.4, -0.09, 0.09, until - 1234.5
        )
        exact = 1e-3 + added[0] / math.gamma(0.6)
        assert final(fed, until, alpha=0.6)[0] == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("operator", OPERATORS)
@pytest.mark.parametrize("order", [0.2, 0.8, 1])
@pytest.mark.parametrize(
    ("formula", "table"),
    [
        ("3 * step(t - 2) - 2 * step(t - 5.5)", ([2, 2, 5.5, 5.5], [0, 3, 3, 1])),
        ("min(1, abs(t - 3))", ([2, 3, 4], [1, 0, 1])),
    ],
)
def test_a_kink_in_time_is_the_same_as_in_a_table(operator, order, formula, table):
    options = {"operator": operator, "initial": {"y": 0}}
    found, stated = (
        fracdengue.simulate(problems.DECAY, 8, parameters={"order": order, "inflow": x}, **options)
        for x in (formula, table)
    )
    np.testing.assert_allclose(found, stated, rtol=1e-6)


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("min(0.3 * I, 20)", lambda s, i: min(0.3 * i, 20)),
        ("max(0, I - 50) * 0.2", lambda s, i: max(0, i - 50) * 0.2),
        ("0.001 * I * abs(S - 600)", lambda s, i: 0.001 * i * abs(s - 600)),
        ("0.05 * I * step(I - 100)", lambda s, i: 0.05 * i * (i >= 100)),
        (
            "0.02 * I * (1 + tanh(50 * (I - 99)))",
            lambda s, i: 0.02 * i * (1 + np.tanh(50 * (i - 99))),
        ),
        ("I * exp(-(S - 500)**2)", lambda s, i: i * np.exp(-((s - 500) ** 2))),
    ],
)
def test_a_treatment_that_switches_with_the_state(text, function):
    def rates(_, y):
        new, treated = 6e-4 * y[0] * y[1], function(y[0], y[1])
        return [-new, new - 0.1 * y[1] - treated, treated]

    flows = [("S", "I", "6e-4 * S * I"), ("I", None, "0.1 * I"), ("I", "T", text)]
    table = fracdengue.simulate(model(flows, "I", S=990, I=10, T=0), 60)
    exact = scipy(rates, [990, 10, 0], table["t"], max_step=0.02)
    np.testing.assert_allclose(table[["S", "I", "T"]], exact, rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("operator", OPERATORS)
@pytest.mark.parametrize("order", [0.7, 1])
def test_a_threshold_policy_holds_the_infected_at_its_threshold(operator, order):
    flows = [("S", "I", "(0.5 - 0.45 * step(I - 100)) * S * I / 1e4"), ("I", "R", "0.1 * I")]
    policy = model(flows, "I", S=9990, I=10, R=0)
    table = fracdengue.simulate(policy, 200, parameters={"alpha": order}, operator=operator)[100:]
    np.testing.assert_allclose(table["I"], 100, rtol=1e-6)
    np.testing.assert_allclose(table["S"] + table["R"], 9900, rtol=1e-6)
    if order == 1:
        np.testing.assert_allclose(np.diff(table["cases"]), 10, rtol=1e-4)


@pytest.mark.parametrize("lasting", ["step(S)", "(1 - step(-S))"])
def test_a_campaign_lasts_until_nobody_is_left(lasting):
    campaign = model([(None, "S", "2"), ("S", "V", f"9 * {lasting}")], S=100, V=0)
    table = fracdengue.simulate(replace(campaign, tallies={"doses": f"9 * {lasting}"}), 40)
    np.testing.assert_allclose(table["doses"], table["V"], rtol=1e-6)
    np.testing.assert_allclose(table["S"], np.maximum(100 - 7 * table["t"], 0), rtol=1e-6)
    np.testing.assert_allclose(table["S"] + table["V"], 100 + 2 * table["t"], rtol=1e-6)


@pytest.mark.parametrize("operator", OPERATORS)
@pytest.mark.parametrize(
    "flow",
    [
        ("I", "V", "3 * step(I)"),
        ("S", "V", "0.2 * S * step(I - 60)"),
        ("I", "V", "I * (0.2 * step(I - 50) + 0.2 * step(I - 80))"),
        ("S", "V", "0.02 * S * max(0, sin(t / 10))"),
        ("S", "V", "0.02 * S * (1 + tanh(t - 100))"),
        ("S", "V", "0.02 * S * t**-0.3"),
    ],
)
def test_a_flow_that_switches_on_fills_an_empty_compartment_under_memory(operator, flow):
    flows = [("S", "I", "5e-4 * S * I"), ("I", "R", "0.1 * I"), ("R", "S", "0.004 * R"), flow]
    declared = model(flows, "I", S=990, I=10, R=0, V=0)
    options = {"every": 4, "parameters": {"alpha": 0.9}, "operator": operator}
    table, tighter = (fracdengue.simulate(declared, 400, rtol=x, **options) for x in (1e-4, 1e-6))
    np.testing.assert_allclose(table, tighter, rtol=1e-4, atol=1e-13)  # 1 + tanh rounds to that
    np.testing.assert_allclose(table[list("SIRV")].sum(axis=1), 1000, rtol=1e-6)


@pytest.mark.parametrize(
    ("flow", "operator", "order"),
    [
        (("I", "V", "3 * step(I)"), "atangana-baleanu", 0.8),
        (("S", "V", "8 * step(S) * step(t - 30)"), "caputo-fabrizio", 0.97),
        (("S", "V", "0.2 * S * step(I - 60)"), "caputo", 0.6),
        (("I", "V", "0.5 * sqrt(I)"), "caputo", 1.0),
    ],
)
def test_rounding_at_a_threshold_is_refused_at_no_tolerance(flow, operator, order):
    flows = [("S", "I", "5e-4 * S * I"), ("I", "R", "0.1 * I"), ("R", "S", "0.004 * R"), flow]
    declared = model(flows, "I", S=990, I=10, R=0, V=0)
    options = {"every": 4, "parameters": {"alpha": order}, "operator": operator}
    tightest = fracdengue.simulate(declared, 400, rtol=1e-7, **options)
    for rtol in (1e-3, 1e-4, 1e-5, 1e-6):
        table = fracdengue.simulate(declared, 400, rtol=rtol, **options)
        np.testing.assert_allclose(table, tightest, rtol=1.1 * rtol, atol=1e-12)
