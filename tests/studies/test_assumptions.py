"""Orders that a paper's config states: as a number, by compartment, and swept."""

import pytest
from pydantic import ValidationError

from fracdengue import InputError
from fracdengue.studies.assumptions import Setup
from fracdengue.studies.settings import Sweep
from fracdengue.studies.sweeps import sweep_figure

BY_SPECIES = {f"H_{x}": "alpha" for x in "SVEIR"} | {f"M_{x}": 0.7 for x in "SEI"}


def setup(value, field="order", model="ahman", parameters=None, **alternatives):
    assumption = {"value": value, "reason": "A test.", "sets": f"operator.{field}", **alternatives}
    return Setup(model=model, parameters=parameters or {}, assumptions={"open": assumption})


def powers(problem):
    return [kernel.power for kernel in problem.model.kernels(problem.parameters)]


def test_an_assumption_gives_the_order_as_a_number():
    assumed = setup(0.9, between=(0.5, 1))
    assert powers(assumed.scenario().problem) == [0.9] * 8
    assert powers(assumed.scenario({"open": 0.6}).problem) == [0.6] * 8


def test_orders_by_compartment_can_be_assumed_stated_and_swept():
    assumed = setup(BY_SPECIES, parameters={"alpha": 0.9, "order_M_S": 0.8})
    problem = assumed.scenario().problem
    assert powers(problem) == [0.9] * 5 + [0.8, 0.7, 0.7]
    assert problem.model is assumed.scenario().problem.model
    swept = [assumed.scenario().changed({"order_M_I": x}).problem for x in (0.5, 1)]
    assert [powers(x)[-1] for x in swept] == [0.5, 1]


@pytest.mark.parametrize(
    ("assumed", "message"),
    [
        (setup({"H_S": 0.9}), "no order for H_V"),
        (setup(1.5), "cannot be an order"),
        (setup(0.9, model="sk"), "no field"),
        (setup(0.9, "memories", model="sk"), "mapping from names to Memory"),
        (setup("Gamma", "normalisation", model="hanif"), "Did you mean 'gamma'"),
    ],
)
def test_a_faulty_field_of_the_operator_is_refused(assumed, message):
    with pytest.raises(InputError, match=message):
        assumed.scenario()


def test_names_cannot_be_scaled():
    with pytest.raises(ValidationError, match="factor needs"):
        setup(BY_SPECIES, factor=1.1)


def test_a_sweep_of_one_species_order_is_drawn():
    sweep = Sweep(vary="order_M_I", values=[0.6, 1], show=["M_I"], until=10)
    (panel,) = sweep_figure(setup(BY_SPECIES).scenario(), sweep).panels
    slow, ordinary = (layer.y[-1] for layer in panel.layers)
    assert slow != pytest.approx(ordinary, rel=0.01)
