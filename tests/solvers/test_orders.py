"""An order for each compartment."""

from dataclasses import replace

import numpy as np
import pytest

import fracdengue
from benchmarks import peers
from fracdengue import AtanganaBaleanu, Caputo, CaputoFabrizio, InputError
from fracdengue.models.catalogue import load_model
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve, solve_batch
from tests.solvers import problems
from tests.solvers.textbook import model

PAIR = model([("x", None, "0.4 * x"), ("y", None, "2 * y"), ("z", None, "z")], x=1, y=1, z=1)


def test_humans_and_mosquitoes_of_unequal_orders_match_pycaputo():
    ahman = load_model("ahman")
    orders = dict.fromkeys(ahman.humans, 0.9) | dict.fromkeys(ahman.vectors, 0.7) | {"H_R": 1}
    start = np.array(list(ahman.initial.values()), float)
    times, values = peers.pycaputo_trapezoid(
        peers.ahman_rates(ahman.parameters), list(orders.values()), start, 50, 800
    )
    ours = solve(Problem.of(replace(ahman, operator=Caputo(orders))), times[-100:])
    np.testing.assert_allclose(ours.values[:, : start.size], values[-100:], rtol=2e-5)


@pytest.mark.parametrize("kind", [Caputo, AtanganaBaleanu, CaputoFabrizio])
def test_each_compartment_decays_by_its_own_order_in_each_run(kind):
    declared = replace(PAIR, operator=kind({"x": "alpha", "y": 0.3, "z": "alpha"}))
    times = np.geomspace(1e-3, 10, 9)
    batch = solve_batch(Problem.of(declared), {"alpha": [0.6, 1]}, times)
    for run, alpha in enumerate([0.6, 1]):
        for name, order, rate in (("x", alpha, 0.4), ("y", 0.3, 2), ("z", alpha, 1)):
            exact = problems.exact_decay(kind.name, order, rate, times)
            np.testing.assert_allclose(batch[name][run], exact, rtol=1e-6)


def test_a_papers_scheme_takes_only_equal_orders():
    declared = replace(PAIR, operator=Caputo({"x": "alpha", "y": 0.5, "z": 0.5}))
    with pytest.raises(InputError, match="scheme needs one order for all compartments"):
        fracdengue.simulate(declared, 1, scheme="paper")
    options = {"scheme": "paper", "step": 0.01, "parameters": {"alpha": 0.5}}
    equal, plain = (fracdengue.simulate(x, 1, **options) for x in (declared, PAIR))
    np.testing.assert_array_equal(equal, plain)
