"""Control of models with unequal orders and with kinks."""

from dataclasses import replace

import numpy as np
import pytest

import fracdengue
from fracdengue import AtanganaBaleanu, Caputo, Control, Flow, Infection, InputError, Model
from fracdengue.models.problem import Problem
from fracdengue.optimal_control.discretisation import Discretisation

SIS = Model(
    name="sis",
    operator=Caputo("alpha"),
    humans={"S": 0.9, "I": 0.1},
    infected=["I"],
    parameters={"alpha": 0.9, "beta": 0.5, "care": 0.0},
    flows=[Infection("S", "I", "beta * S * I"), Flow("I", "S", "(0.2 + care) * I")],
    control=Control(bounds={"care": (0, 1)}, cost="I + care**2"),
)


@pytest.mark.parametrize("kind", [Caputo, AtanganaBaleanu])
def test_unequal_orders_have_an_exact_gradient_and_the_accurate_solvers_cost(kind):
    declared = replace(SIS, operator=kind({"S": 0.6, "I": "alpha"}))
    best = fracdengue.control(declared, 20)
    assert best["converged"]
    assert best["objective"] < best["best_constant"]["objective"]
    mesh, generator = Discretisation(Problem.of(declared), 20, 30), np.random.default_rng(1)
    controls, direction = generator.uniform(0.1, 0.9, (2, 30, 1))
    difference = mesh.cost(controls + 1e-5 * direction) - mesh.cost(controls - 1e-5 * direction)
    gradient = mesh.cost_and_gradient(controls)[1]
    assert (gradient * direction).sum() == pytest.approx(difference / 2e-5, rel=1e-6)


def test_a_step_in_time_is_optimised_as_its_table_is():
    formula, table = (
        fracdengue.control(SIS, 20, parameters={"beta": beta})
        for beta in ("0.2 + 0.7 * step(t - 7.3)", ([7.3, 7.3], [0.2, 0.9]))
    )
    assert formula["converged"]
    assert formula["objective"] == pytest.approx(table["objective"], rel=1e-7)


def test_a_limit_on_treatment_is_respected():
    flows = [SIS.flows[0], Flow("I", "S", "0.2 * I + min(care * I, 0.05)")]
    limited, free = (fracdengue.control(x, 20) for x in (replace(SIS, flows=flows), SIS))
    assert limited["mesh_error"] < 2e-4
    assert free["objective"] * (1 - 1e-6) <= limited["objective"] < limited["baseline"]["objective"]


def test_a_step_in_the_state_is_refused():
    flows = [*SIS.flows, Flow("I", "S", "0.1 * I * step(I - 0.15)")]
    with pytest.raises(InputError, match=r"no gradient.*tanh"):
        fracdengue.control(replace(SIS, flows=flows), 20)
