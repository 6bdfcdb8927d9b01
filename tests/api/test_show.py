"""`show`: what it prints is the model that is solved."""

import json
import re
from dataclasses import replace

import pytest
from typer.testing import CliRunner

import fracdengue
from fracdengue import Caputo, Flow, InputError, Model
from fracdengue.cli.main import app
from fracdengue.models.catalogue import load_model, model_names
from fracdengue.models.expressions import value_of
from fracdengue.report.pages.equations import operator_sentence, state_equations

PAIR = Model(
    name="pair",
    operator=Caputo({"x": "a", "y": 0.5}),
    humans={"x": (1, "the first"), "y": 2},
    infected=[],
    parameters={"a": (0.8, "an order"), "k": 3},
    definitions={"n": "x + y"},
    meanings={"n": "everyone"},
    flows=[Flow("x", None, "k*x - y"), Flow("y", None, "-min(y, n)"), Flow(None, "y", "k\t")],
)


def printed(*arguments):
    return CliRunner().invoke(app, ["show", *arguments], catch_exceptions=False).stdout


@pytest.mark.parametrize("model", [*map(load_model, model_names()), PAIR], ids=lambda x: x.name)
def test_each_equation_is_the_sum_of_its_flows(model):
    names = [*model.states, *model.parameters, *model.memories, *model.initial_totals]
    values = {name: 0.3 + i / 50 for i, name in enumerate([*names, *model.definitions])}
    for state, shown in fracdengue.show(model)["compartments"].items():
        signs = [(flow.target == state) - (flow.source == state) for flow in model.flows]
        rates = [value_of(flow.rate, values) for flow in model.flows]
        net = sum(sign * rate for sign, rate in zip(signs, rates, strict=True))
        assert value_of(shown["equation"], values) == pytest.approx(net)


@pytest.mark.parametrize("name", model_names())
def test_every_parameter_and_compartment_is_printed_with_its_default_and_meaning(name):
    model, text = load_model(name), printed(name)
    for one, value in {**model.initial, **model.parameters}.items():
        row = re.search(rf"^  {one}[ *]+(\S+) +{re.escape(model.meanings[one])}$", text, re.M)
        assert float(row[1]) == value


def test_the_list_names_every_model_and_json_is_what_the_function_returns():
    assert [line.split()[0] for line in printed().splitlines()[1:-2]] == list(model_names())
    assert json.loads(printed("--json")) == fracdengue.show()
    assert json.loads(printed("sk", "--json")) == fracdengue.show("sk")


def test_meanings_are_optional_and_survive_a_copy():
    shown = fracdengue.show(replace(PAIR, parameters={"a": 0.9, "k": 3}))
    assert shown["parameters"]["a"] == {"default": 0.9, "meaning": "an order"}
    assert shown["parameters"]["k"]["meaning"] == ""
    assert shown["definitions"]["n"] == {"formula": "x + y", "meaning": "everyone"}
    assert [x["order"] for x in shown["compartments"].values()] == ["a", "order_y"]


def test_the_report_gives_each_equation_its_own_order():
    first, second = state_equations(PAIR)
    assert "D_t^{a}" in first.left
    assert r"D_t^{\mathrm{order}_{y}}" in second.left
    assert r"\min(y, n)" in second.terms[-1]
    assert r"derivatives of orders $a$, $\mathrm{order}_{y}$" in operator_sentence(PAIR)


def test_an_unknown_model_is_refused():
    with pytest.raises(InputError, match="Did you mean 'tang'"):
        fracdengue.show("tnag")
