"""Fits of models whose orders are numbers, or differ by compartment."""

from dataclasses import replace

import numpy as np
import pytest

from fracdengue import Caputo, InputError
from fracdengue.analysis.r0 import r0
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.outbreak import FEWEST_EXPECTED, Candidate
from fracdengue.models.catalogue import load_model
from fracdengue.models.problem import Problem
from fracdengue.report.fits.result import fit_counts
from fracdengue.report.fits.summary import summary_text
from fracdengue.solvers.accurate import solve


@pytest.fixture(scope="module")
def counts(outbreak):
    return Counts.of(outbreak(16), 200_000)


def with_order(model, order, **parameters):
    """The rates lose the old order as their exponent."""
    flows = [replace(flow, rate=flow.rate.replace("**alpha", "")) for flow in model.flows]
    kept = {name: value for name, value in model.parameters.items() if name != "alpha"}
    return replace(model, operator=Caputo(order), flows=flows, parameters=kept | parameters)


def expected(candidate, **given):
    values = candidate.values({name: x.value(np.zeros(1)) for name, x in candidate.priors.items()})
    values |= {name: np.array([value], float) for name, value in given.items()}
    return values, candidate.expected(values)[0]


def test_an_order_that_is_a_number_is_held_and_is_1_in_the_twin(sir, counts):
    free = Candidate(Problem.of(sir), counts, seasonal=False, rtol=1e-6)
    model = replace(
        sir,
        operator=Caputo(0.7),
        flows=[replace(x, rate=x.rate.replace("alpha", "order")) for x in sir.flows],
    )
    held = Candidate(Problem.of(model), counts, seasonal=False, rtol=1e-6)
    assert held.orders == ()
    assert expected(held)[1] == pytest.approx(expected(free, order_alpha=0.7)[1], rel=1e-5)
    assert expected(held.twin())[1] == pytest.approx(expected(free.twin())[1], rel=1e-5)


def test_a_memory_test_says_that_it_held_the_order(sir, counts, hasty):
    problem = Problem.of(with_order(sir, 0.8))
    record = fit_counts(problem, counts, hasty, seasonal=False, memory=True, quick=True).record
    assert record["fixed_orders"] == {"order": 0.8}
    assert "were held: order = 0.8" in " ".join(summary_text(record).split())
    assert record["memory"]["criterion_gain"]["value"] != 0


def test_a_model_of_order_1_has_no_memory_to_test(sir, counts, hasty):
    problem = Problem.of(with_order(sir, 1))
    with pytest.raises(InputError, match="no memory to test"):
        fit_counts(problem, counts, hasty, seasonal=False, memory=True, quick=True)


def test_too_many_orders_in_the_rates_are_refused(counts):
    ahman = load_model("ahman")
    orders = {state: f"a_{state}" for state in ahman.states}
    model = replace(
        ahman,
        operator=Caputo(orders),
        parameters=ahman.parameters | dict.fromkeys(orders.values(), 1),
        flows=[replace(x, rate=f"{x.rate} * a_{x.source or x.target}") for x in ahman.flows],
    )
    with pytest.raises(InputError, match="use 8 orders"):
        Candidate(Problem.of(model), counts, seasonal=False)


def test_unequal_orders_give_the_declared_model_on_another_clock(sir, counts):
    declared = Problem.of(with_order(sir, {"S": "a", "I": "b", "R": 1}, a=0.9, b=0.7))
    candidate, pace = Candidate(declared, counts, seasonal=False, rtol=1e-6), 1.7
    assert candidate.orders == ("order_a", "order_b")
    values, found = expected(
        candidate, r0=r0(declared), generation_days=20 / pace, order_a=0.9, order_b=0.7
    )
    start = {state: candidate.solver_inputs(values)[0][state][0] for state in "SIR"}
    infections = np.diff(solve(declared.changed(initial=start), pace * counts.edges)["cases"])
    # What enters I gains pace to the order of I, and acts for 1 / pace as long.
    assert found == pytest.approx(0.03 * pace ** (0.7 - 1) * infections + FEWEST_EXPECTED, rel=1e-4)


def test_a_fit_warns_of_orders_that_it_estimates_apart(sir, counts, hasty):
    problem = Problem.of(with_order(sir, {"S": "a", "I": "a", "R": "b"}, a=1, b=1))
    record = fit_counts(problem, counts, hasty, seasonal=False, memory=True, quick=True).record
    assert {"order_a", "order_b"} <= record["estimates"].keys()
    assert "unequal order: I to R." in record["warnings"][0]
