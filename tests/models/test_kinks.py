"""min, max, abs and step: values and slopes against Python's own, on and off the kinks."""

import itertools
import math

import numpy as np
import pytest
import sympy

import fracdengue
from fracdengue import Caputo, Flow, Model
from fracdengue.analysis.evaluation import array_function
from fracdengue.models.symbolic import parse, symbol

POINTS = list(itertools.product([-1.0, 0.0, 1.0, 2.0], repeat=2))


def plain(text, x, y):
    return eval(text, {"x": x, "y": y, "step": lambda z: float(z >= 0)})


@pytest.mark.parametrize(
    "text",
    [
        *("max(0, x)", "max(x, 0)", "min(2 * x, 3 * x)", "abs(-x)", "abs(x - y) * x"),
        *("min(x, y, 1)", "max(min(x, y), -x)**2", "x * step(y - 1)", "x * step(x)"),
    ],
)
def test_values_and_slopes_from_the_right(text):
    values = np.array([plain(text, x, y) for x, y in POINTS])
    slopes = (np.array([plain(text, x + 1e-7, y) for x, y in POINTS]) - values) / 1e-7
    columns = dict(zip("xy", np.transpose(POINTS), strict=True))
    for expression, expected in ((parse(text), values), (parse(text).diff(symbol("x")), slopes)):
        points = [{"x": x, "y": y} for x, y in POINTS]
        for found in (
            array_function("xy", expression)(columns),
            array_function("xy", parse(str(expression)))(columns),
            [eval(sympy.pycode(expression), {"math": math, **point}) for point in points],
        ):
            np.testing.assert_allclose(found, expected, atol=1e-5)


def test_a_capped_outflow_whose_parameters_are_called_max_and_step():
    model = Model(
        name="capped",
        operator=Caputo(1),
        humans={"y": 3},
        infected=[],
        parameters={"max": 1, "step": 1},
        flows=[Flow("y", None, "min(abs(y), max) * step(step)")],
    )
    assert fracdengue.simulate(model, 4)["y"].iloc[-1] == pytest.approx(np.exp(-2), rel=1e-5)
