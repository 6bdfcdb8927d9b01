"""Small models whose thresholds and equilibria are known in closed form."""

from dataclasses import replace

import pytest

from fracdengue import Caputo, Flow, Infection, Model
from fracdengue.models.declaration import deaths


def caputo(name, humans, infected, parameters, flows, **rest):
    return Model(
        name=name,
        operator=Caputo("alpha"),
        humans=humans,
        infected=infected,
        parameters={"alpha": 1.0, **parameters},
        flows=flows,
        **rest,
    )


@pytest.fixture(scope="session")
def sketch():
    """A model from flows written "S => I: rate; I -> : rate", with => for an Infection."""

    def make(humans, infected, flows, dying="", operator=None, vectors=None, **parameters):
        declared = []
        for flow in flows.split(";"):
            ends, rate = flow.split(":")
            source, target = (end.strip() or None for end in ends.replace("=>", "->").split("->"))
            declared.append((Infection if "=>" in ends else Flow)(source, target, rate.strip()))
        declared += deaths("mu", *dying.split())
        model = caputo("m", humans, infected.split(), parameters, declared, vectors=vectors or {})
        return replace(model, operator=operator) if operator else model

    return make


@pytest.fixture(scope="session")
def declare():
    return caputo


@pytest.fixture(scope="session")
def sir():
    """Births balance deaths, so the total is conserved. With mu = 0 it is the closed epidemic."""
    flows = [
        Flow(None, "S", "mu * N"),
        Infection("S", "I", "beta * S * I / N"),
        Flow("I", "R", "gamma * I"),
        *deaths("mu", "S", "I", "R"),
    ]
    values = {"beta": 0.6, "gamma": 0.2, "mu": 0.05}
    start = {"S": 990, "I": 10, "R": 0}
    return caputo("sir", start, ["I"], values, flows, definitions={"N": "S + I + R"})


@pytest.fixture(scope="session")
def saturated():
    """SIS in a total of 1. Endemic states solve beta (1 - I) = gamma + cure / (1 + delay I)."""
    flows = [
        Infection("S", "I", "beta * S * I"),
        Flow("I", "S", "gamma * I + cure * I / (1 + delay * I)"),
    ]
    values = {"beta": 0.9, "gamma": 0.1, "cure": 1.0, "delay": 10.0}
    return caputo("saturated", {"S": 0.9, "I": 0.1}, ["I"], values, flows)
