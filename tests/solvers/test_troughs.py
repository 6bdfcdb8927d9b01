"""Small compartments keep their relative accuracy, and a trough is reported."""

from dataclasses import replace

import numpy as np
import pytest

import fracdengue
from fracdengue import Memory, SolverError, Tempered
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve_batch
from tests.solvers import problems
from tests.solvers.textbook import ISLAND, model, scipy, sirs, sirs_by_logarithms

OPERATORS = ["caputo", "atangana-baleanu", "caputo-fabrizio"]


@pytest.mark.parametrize(
    ("immunity", "until", "trough"), [(1825, 3650, 1e-16), (9000, 12_000, 1e-100)]
)
@pytest.mark.parametrize("rtol", [1e-3, 1e-6, 1e-8])
def test_the_wave_after_a_deep_trough_comes_on_time(immunity, until, trough, rtol):
    table = fracdengue.simulate(sirs(f"R / {immunity}"), until, every=10, rtol=rtol)
    exact = np.transpose(sirs_by_logarithms(table["t"], 1 / immunity))
    assert table["I"].min() < trough
    assert table["cases"].iloc[-1] > 1.2e6
    np.testing.assert_allclose(table[["S", "I", "cases"]], exact, rtol=rtol)


def test_an_island_has_its_second_outbreak_after_decades():
    assert fracdengue.simulate(ISLAND, 18250)["Sh"].iloc[-1] == pytest.approx(8789, abs=0.5)


def test_a_samplers_batch_finds_the_wave_too():
    batch = solve_batch(Problem.of(sirs()), {"alpha": [1.0]}, [3650], verify=False)
    assert batch["cases"][0, 0] == pytest.approx(1_764_114, rel=1e-5)


@pytest.mark.parametrize("operator", OPERATORS)
@pytest.mark.parametrize("order", [1, 1 - 1e-12, 0.999999])
def test_a_trough_near_order_one_meets_a_tighter_solution(operator, order):
    options = {"every": 50, "parameters": {"alpha": order}, "operator": operator}
    table, tighter = (fracdengue.simulate(sirs(), 3650, rtol=x, **options) for x in (1e-5, 1e-9))
    assert table["cases"].iloc[-1] > 1.5e6
    np.testing.assert_allclose(table, tighter, rtol=1e-5)


def test_a_trough_under_caputo_fabrizio_matches_its_differential_equation():
    # Differentiated, y = y(0) + (1 - a) f + a I f is (1 - (1 - a) J) y' = a f.
    def rates(_, y):
        s, i = y[0], np.exp(y[1])
        f = [(1e6 - s - i) / 1825 - 5e-7 * s * i, 5e-7 * s - 0.2]
        jacobian = [[-1 / 1825 - 5e-7 * i, -i / 1825 - 5e-7 * s * i], [5e-7, f[1]]]
        return np.linalg.solve(np.eye(2) - 0.3 * np.array(jacobian), 0.7 * np.array(f))

    options = {"every": 10, "parameters": {"alpha": 0.7}, "operator": "caputo-fabrizio"}
    table = fracdengue.simulate(sirs(), 5000, rtol=1e-8, **options)[1:]
    exact = scipy(rates, [table["S"][1], np.log(table["I"][1])], table["t"] - 10, max_step=5)
    assert table["I"].min() < 1e-15
    np.testing.assert_allclose(table["I"], np.exp(exact[:, 1]), rtol=1e-6)


def test_a_tempered_decay_is_followed_over_a_hundred_decades():
    table = fracdengue.simulate(problems.DECAYS["tempered"], 800, parameters={"order": 0.6})[1:]
    exact = problems.exact_decay("tempered", 0.6, 1.0, table["t"])
    np.testing.assert_allclose(table["y"], exact, rtol=1e-6)


@pytest.mark.parametrize("tempered", [False, True])
def test_a_wave_from_beyond_the_range_of_floats_is_refused(tempered):
    slow = sirs("R / 40000")
    if tempered:
        slow = replace(slow, operator=Tempered({"past": Memory("I", "alpha", "alpha")}))
    with pytest.raises(SolverError, match=r"^I grows back.*add a small inflow"):
        fracdengue.simulate(slow, 80_000, every=1000)


def test_an_outbreak_that_ends_for_good_falls_to_zero(capsys):
    table = fracdengue.simulate(sirs("0 * R"), 100_000, every=1000)
    assert table["I"].iloc[-1] == 0
    assert table["S"].iloc[-1] == pytest.approx(sirs_by_logarithms([1000], 0)[0][0], rel=1e-6)
    assert not capsys.readouterr().err


def test_what_has_underflowed_can_be_brought_back():
    visited = model([("y", None, "y"), (None, "y", "step(t - 900)")], y=1)
    assert fracdengue.simulate(visited, 901)["y"].iloc[-1] == pytest.approx(1 - np.exp(-1))


def test_a_start_beside_an_unstable_state_leaves_it_on_time():
    allee = model([(None, "y", "y * (y - 1) * (2 - y)")], y=1 + 2**-23)
    assert fracdengue.simulate(allee, 1e6, every=1e6)["y"].iloc[-1] == pytest.approx(2)


@pytest.mark.parametrize(
    ("people", "every", "said"),
    [
        (1e6, 1, "I falls to 2.6e-17"),
        (1e6, 3650, "below one individual, and then grows again"),
        (1, 1, "below one individual in any population of less than"),
    ],
)
def test_a_trough_below_one_individual_is_reported(capsys, people, every, said):
    fracdengue.simulate(sirs(people=people), 3650, every=every)
    assert said in capsys.readouterr().err


@pytest.mark.parametrize(("people", "first"), [(1e4, 1), (1, 0.01)])
def test_an_empty_start_or_a_scaled_population_is_no_trough(capsys, people, first):
    infection = ("S", "E", f"2 * S * I / {people}")
    flows = [infection, ("E", "I", "0.1 * E"), ("I", "R", "I"), ("R", "S", "0.01 * R")]
    fracdengue.simulate(model(flows, "EI", S=people, E=0, I=first, R=0), 1000, every=0.5)
    assert not capsys.readouterr().err


def test_a_share_of_a_population_that_has_underflowed_is_refused():
    flows = [("S", "I", "0.01 * S * V / (U + V)"), ("U", None, "3 * U"), ("V", None, "3 * V")]
    with pytest.raises(SolverError, match=r"^V has all but vanished.*denominator"):
        fracdengue.simulate(model(flows, "IV", S=990, I=10, U=100, V=1), 400)


@pytest.mark.parametrize("until", [12_000, 20_000])
def test_a_trough_is_reported_though_no_row_shows_the_wave_before_it(capsys, until):
    deaths = [(name, None, f"4e-5 * {name}") for name in "SIR"]
    flows = [("S", "I", "S * I / 1e6"), ("I", "R", "0.2 * I"), (None, "S", "40"), *deaths]
    fracdengue.simulate(model(flows, "I", S=999_999, I=1, R=0), until, every=2000)
    assert "falls to almost 0" in capsys.readouterr().err
