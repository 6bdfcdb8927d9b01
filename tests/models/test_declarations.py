"""The five declarations, and what is generated from any declaration."""

from dataclasses import replace

import numpy as np
import pytest

import fracdengue
from fracdengue import Caputo, Flow, InputError, Memory, Tempered
from fracdengue.models.catalogue import load_model, model_names
from fracdengue.models.compiled import compile_model
from fracdengue.models.contract import COEFFICIENTS, JACOBIAN, RATES
from fracdengue.models.problem import Problem
from fracdengue.solvers.runs import Runs
from tests.solvers.problems import DECAY

MODEL_FILE = """
from fracdengue import Caputo, Flow, Model
model = Model(name="edited", operator=Caputo("a"), humans={{"y": 1}}, infected=[],
              parameters={{"a": 1}}, flows=[Flow("y", None, "{rate} * y")])
"""


@pytest.mark.parametrize("name", model_names())
def test_names_and_values_are_the_references(reference, name):
    model = load_model(name)
    assert list(model.states) == reference["states"][name]
    assert reference["parameters"][name].items() <= model.parameters.items()


@pytest.mark.parametrize("name", model_names())
def test_the_compiled_jacobian_matches_differences(name):
    model = load_model(name)
    evaluate, states = compile_model(model).evaluate, len(model.states)
    constants = Runs.of(Problem.of(model, dict.fromkeys(model.orders, 0.7)), {}).constants
    point = np.random.default_rng(1).uniform(1e3, 2e3, (1, states + len(model.memories)))
    jacobian = np.empty((states, point.size))
    evaluate(COEFFICIENTS, point, constants, jacobian)
    evaluate(JACOBIAN, point, constants, jacobian)
    above, below = np.empty((2, point.size, len(model.columns)))
    for rates, shift in ((above, 0.5), (below, -0.5)):
        evaluate(RATES, point + shift * np.eye(point.size), constants.repeat(point.size, 0), rates)
    np.testing.assert_allclose(jacobian, (above - below).T[:states], rtol=1e-5, atol=1e-8)


def test_an_edited_model_file_is_never_run_stale(tmp_path):
    file = tmp_path / "mine.py"
    for rate in (1, 2):
        file.write_text(MODEL_FILE.format(rate=rate))
        assert fracdengue.simulate(file, 1)["y"].iloc[-1] == pytest.approx(np.exp(-rate))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"flows": [Flow("x", None, "k")]}, "Unknown compartment 'x'"),
        ({"flows": [Flow("y", None, "kk * y")]}, "Did you mean 'k'"),
        ({"flows": [Flow("y", None, "k ^ 2")]}, "Cannot read"),
        ({"flows": [Flow("y", None, 0.5)]}, "in quotes"),
        ({"flows": [[Flow("y", None, "k")]]}, "unpack a list"),
        ({"humans": ["y"]}, "Give a dictionary"),
        ({"operator": Tempered({"past": Memory("y", 0.5, 0.1)})}, "name of a parameter"),
        ({"operator": Caputo("alpha")}, "Unknown parameter 'alpha'"),
        ({"parameters": {"order": 1, "y": 1}}, "declared 2 times"),
        ({"parameters": {"order": 1, "lambda": 1}}, "reserved"),
    ],
)
def test_a_faulty_declaration_names_its_fault(change, message):
    with pytest.raises(InputError, match=message):
        replace(DECAY, **change)


def test_flows_from_a_generator_are_kept():
    assert list(replace(DECAY, flows=iter(DECAY.flows)).flows) == list(DECAY.flows)
