"""The compiled rates and Jacobian of any expression."""

import math

import numpy as np
import pytest

import fracdengue
from fracdengue.models.compiled import compile_model
from fracdengue.models.contract import COEFFICIENTS, JACOBIAN, RATES
from fracdengue.models.problem import Problem
from fracdengue.solvers.runs import MAX_COMPARTMENTS, Runs
from tests.solvers.textbook import model

PYTHON = {**vars(math), "gamma_function": math.gamma, "step": lambda x: float(x >= 0)}
FORMS = [
    *("{} + {}", "{} - {}", "{} * {}", "{} / (1 + {}**2)", "-{}", "{}**3", "(2 + sin({}))**{}"),
    *("(1 + abs({}))**-2", "cos({})**7", "exp(tanh({}))", "log(2 + cos({}))", "sqrt(1 + abs({}))"),
    *("min({}, {})", "max({}, {}, 1)", "step({} - 0.77)", "gamma_function(2 + sin({}))"),
]


def expression(generator, depth):
    if not depth:
        return generator.choice(["x", "y", "x", "y", "t", "alpha", "0.3", "2"])
    parts = (f"({expression(generator, generator.integers(depth))})" for _ in range(2))
    return generator.choice(FORMS).format(*parts)


@pytest.mark.parametrize("seed", range(40))
def test_random_expressions_match_python_and_its_differences(seed):
    generator = np.random.default_rng(seed)
    texts = [expression(generator, 5) for _ in "xy"]
    declared = model([(None, "x", texts[0]), (None, "y", texts[1])], x=1, y=1)
    evaluate = compile_model(declared).evaluate
    constants = Runs.of(Problem.of(declared, {"alpha": 0.6}), {}).constants
    constants[0, 0], point = 1.3, generator.uniform(0.5, 1.5, (1, 2))

    def python(x, y):
        return np.array(
            [eval(text, {**PYTHON, "x": x, "y": y, "t": 1.3, "alpha": 0.6}) for text in texts]
        )

    rates, jacobian = np.empty((1, 3)), np.empty((2, 2))
    for task, out in ((COEFFICIENTS, rates), (RATES, rates), (JACOBIAN, jacobian)):
        evaluate(task, point, constants, out)
    np.testing.assert_allclose(rates[0, :2], python(*point[0]), rtol=1e-12, atol=1e-14)
    slopes = [python(*point[0] + h) - python(*point[0] - h) for h in 1e-6 * np.eye(2)]
    np.testing.assert_allclose(jacobian, np.transpose(slopes) / 2e-6, rtol=1e-6, atol=1e-7)


def test_a_model_past_the_limit_is_refused():
    states = {f"x{i}": 1 for i in range(MAX_COMPARTMENTS + 1)}
    with pytest.raises(fracdengue.InputError, match=f"limit is {MAX_COMPARTMENTS}"):
        fracdengue.simulate(model([("x0", None, "x0")], **states), 1)
