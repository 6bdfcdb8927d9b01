"""Slips that would otherwise give a wrong answer in silence."""

from contextlib import suppress
from dataclasses import replace

import pytest

import fracdengue
from fracdengue import Caputo, Flow, Infection, InputError, Model
from fracdengue.models.catalogue import load_model, model_names
from fracdengue.models.cautions import slips, warn_of_slips
from fracdengue.models.problem import Problem


@pytest.mark.parametrize("name", model_names())
def test_the_five_models_raise_no_warning(name, capsys):
    warn_of_slips(Problem.of(name))
    assert capsys.readouterr().err == ""


def test_a_per_capita_rate_is_noticed(capsys):
    hanif = load_model("hanif")
    warn_of_slips(Problem.of(replace(hanif, flows=[*hanif.flows, Flow("I_h", "R_h", "xi_h")])))
    assert "does not depend on I_h" in capsys.readouterr().err


def test_a_percentage_given_for_a_share_is_noticed(capsys):
    fracdengue.analyze("sk", parameters={"psi": 30})
    assert "psi is 30, outside its declared range of 0 to 1" in capsys.readouterr().err


def test_infections_must_lead_to_an_infected_compartment():
    with pytest.raises(InputError, match=r"New infections enter E_h.*Add it to `infected`"):
        replace(load_model("hanif"), infected=["I_h", "I_v"])


def test_an_infectious_compartment_that_is_not_listed_is_named(capsys):
    result = fracdengue.analyze(replace(load_model("hanif"), infected=["E_h", "I_v"]))
    assert result["r0"] is None
    assert "I_h, which `infected` does not list" in capsys.readouterr().err


def warnings_for(*flows, infected="EIJW", operator=None, **parameters):
    model = Model(
        name="toy",
        operator=operator or Caputo(1),
        humans={"S": 990, "E": 0, "I": 10, "J": 0, "R": 0, "V": 0},
        vectors={"W": 0},
        infected=list(infected),
        parameters={"b": 0.5, "k": 0.1, "off": 0} | parameters,
        definitions={"N": "S + E + I + J + R + V", "force": "b * (I + J) / N"},
        flows=[*flows, Flow("E", "I", "k * E"), Flow("I", "R", "k * I")],
    )
    return " ".join(slips(Problem.of(model)))


@pytest.mark.parametrize(
    "flow",
    [
        Flow("S", "E", "b * S * I / 1000"),
        Flow("S", "E", "force * S"),
        Flow("S", "E", "(force + k) * S"),
        Flow("S", "I", "b * S * W / (1e6 + W)"),
        Flow("S", "E", "S * (1 - exp(-b * I**2))"),
        Flow("S", "E", "step(t - 30) * min(force, k) * S"),
        Flow("R", "I", "off * force * R"),
        Flow(None, "I", "b * S * I"),
        Flow(None, "W", "b * I * (1 - W)"),
        Flow(None, "I", "k * I"),
    ],
    ids=lambda flow: flow.rate,
)
def test_an_infection_declared_as_a_plain_flow_is_noticed(flow):
    assert f"infected: {flow.source or 'outside'} to {flow.target}." in warnings_for(flow)
    assert not warnings_for(Infection(flow.source, flow.target, flow.rate))


def test_an_unlisted_exposed_compartment_does_not_hide_it():
    assert "add E to `infected`" in warnings_for(Flow("S", "E", "force * S"), infected="IJW")


@pytest.mark.parametrize(
    "flows",
    [
        [Flow("R", "I", "k * R")],
        [Flow("R", "I", "k * R / N")],
        [Flow("R", "I", "k * R * N / 1000")],
        [Flow("I", "J", "k * I"), Flow("J", "I", "k * J * I / N")],
        [Flow("I", None, "k * I"), Flow(None, "J", "k * I")],
        [Flow(None, "J", "k * (I - J)")],
        [Flow(None, "I", "k"), Flow(None, "E", "k * N")],
        [Flow(None, "W", "k * I + b * J")],
        [Flow("S", "V", "k * S * I"), Flow(None, "S", "k * N")],
        [Flow("S", "R", "k * S * I"), Flow("R", "I", "k * R")],
    ],
    ids=lambda flows: flows[-1].rate,
)
def test_relapse_migration_importation_shedding_and_vaccination_are_no_infections(flows):
    assert not warnings_for(Infection("S", "E", "force * S"), *flows)


def test_a_flow_between_unequal_orders_is_noticed():
    by_species = dict.fromkeys("SEIJRV", "a") | {"W": 0.7}
    assert not warnings_for(operator=Caputo(by_species), a=0.9)
    assert not warnings_for(operator=Caputo(by_species | {"R": 0.9}), a=0.9)
    assert "unequal order: I to R. " in warnings_for(operator=Caputo(by_species | {"R": 1}), a=0.9)


def test_every_command_warns_of_a_plain_infection(tmp_path, capsys):
    hanif = load_model("hanif")
    model = replace(hanif, flows=[Flow(x.source, x.target, x.rate) for x in hanif.flows])
    file = tmp_path / "cases.csv"
    file.write_text("date,cases\n" + "".join(f"2023-{i:02}-01,{i % 5}\n" for i in range(1, 13)))
    for command in (
        lambda: fracdengue.simulate(model, 1),
        lambda: fracdengue.analyze(model),
        lambda: fracdengue.fit(file, 1000, model=model),
    ):
        with suppress(InputError):
            command()
        assert "with the infected: S_h to E_h, S_v to I_v." in capsys.readouterr().err
