"""Evaluate a claim's expression on a problem, by walking its syntax tree. Nothing is executed."""

import ast
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from typing import Any

import numpy as np
from scipy.special import gamma

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import endemic_states
from fracdengue.analysis.r0 import r0
from fracdengue.errors import InputError, SolverError
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import OPERATIONS, called, chain, operands
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.published import solve_as_published
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.expressions import OF_A_CURVE, R0, Vocabulary, parsed

RTOL = 1e-7
#: Even, and graded too, as a fractional solution moves fastest at its start.
_GRID = np.union1d(np.linspace(0, 1, 201), np.linspace(0, 1, 61)[:-1] ** 4 / 10)
_INDEX_STEP = 1e-3

_ARITHMETIC: dict[Any, Callable[..., Any]] = {
    **OPERATIONS,
    **{name: getattr(np, name) for name in ("exp", "log", "sqrt", "sin", "cos", "tanh", "abs")},
    "gamma_function": gamma,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "step": lambda value: np.heaviside(value, 1),
}

State = Mapping[str, Any]


class NoEndemicStateError(SolverError):
    """An expression asks for an endemic equilibrium, and the model has none."""


@dataclass(frozen=True)
class Quantities:
    """Call it with an expression for that expression's value."""

    scenario: Scenario
    #: By default, the assumption named `horizon`.
    until: float | None = None
    #: If given, curves come from the paper's scheme at this step.
    step: float | None = None
    #: Whether `peak_time` refuses a curve that is still rising at the end.
    needs_a_peak: bool = False

    def __call__(self, expression: str) -> float:
        with np.errstate(all="ignore"):
            return float(self._value(parsed(expression), {}))

    def changed(self, values: Mapping[str, float]) -> "Quantities":
        """With other parameters or initial values."""
        return replace(self, scenario=self.scenario.changed(values))

    @property
    def problem(self) -> Problem:
        return self.scenario.problem

    @property
    def horizon(self) -> float:
        return self.until or self.scenario["horizon"]

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.problem.model, self.scenario.formulas, self.scenario.assumed)

    @cached_property
    def _constants(self) -> dict[str, Any]:
        return {**self.scenario.assumed, "pi": np.pi, **self.problem.constants}

    @cached_property
    def _key(self) -> tuple[Model, tuple, tuple]:
        problem = self.problem
        return problem.model, tuple(problem.parameters.items()), tuple(problem.initial.items())

    def _value(self, node: ast.expr, state: dict[str, Any]) -> Any:
        """`state` holds the compartments, and gains each named expression once it is known."""
        if isinstance(node, ast.Name):
            return self._named(node.id, state)
        if isinstance(node, ast.Constant):
            return np.float64(vars(node)["value"])
        function, given, steps = _parts(node)
        if steps:
            result = self._value(given[0], state)
            for operation, operand in steps:
                result = operation(result, self._value(operand, state))
            return result
        if function == "index":
            return self._index(ast.unparse(given[0]), ast.unparse(given[1]) if given[1:] else R0)
        if function in OF_A_CURVE:
            return self._of_curve(function, given[0], *(self._value(x, {}) for x in given[1:]))
        if function and function not in _ARITHMETIC:
            return self._value(given[0], dict(self._state(function)))
        values = [self._value(x, state) for x in given]
        return _ARITHMETIC[function or type(vars(node)["op"])](*values)

    def _named(self, name: str, state: dict[str, Any]) -> Any:
        if name not in state:
            if meaning := self.vocabulary.meaning(name):
                state[name] = self._value(parsed(meaning), state)
            elif name in self._constants:
                return np.float64(self._constants[name])
            else:
                return np.float64(_remembered(r0, *self._key))
        return state[name]

    def _state(self, kind: str) -> State:
        if kind == "initial":
            found = [self.problem.initial]
        elif kind == "disease_free":
            found = [_remembered(disease_free_state, *self._key)]
        else:
            found = _remembered(endemic_states, *self._key)
        if not found:
            raise NoEndemicStateError("The model has no endemic equilibrium at these values.")
        if len(found) > 1:
            raise SolverError(
                f"The model has {len(found)} endemic equilibria at these values, so endemic(X) is "
                "ambiguous. Give the claim `parameters` at which it has one."
            )
        return {name: np.float64(value) for name, value in found[0].items()}

    def _index(self, parameter: str, expression: str) -> float:
        """(p / Q) dQ/dp by fourth-order differences; one-sided ones at an order of 1."""
        value = self.problem.parameters[parameter]
        is_capped = parameter in self.problem.model.orders and value * (1 + 2 * _INDEX_STEP) > 1
        weights = (
            {0: 25, -1: -48, -2: 36, -3: -16, -4: 3} if is_capped else {-2: 1, -1: -8, 1: 8, 2: -1}
        )
        slope = sum(
            weight * self.changed({parameter: value * (1 + k * _INDEX_STEP)})(expression)
            for k, weight in weights.items()
        )
        return np.round(np.float64(slope) / (12 * _INDEX_STEP) / self(expression), 9) + 0.0

    def _of_curve(self, reading: str, node: ast.expr, time: float = 0) -> Any:
        if reading == "at":
            if not 0 <= time < math.inf:
                raise InputError(f"at(X, t) has t = {time:g}. Give a time of 0 or more.")
            return self._curve(node, np.array([0.0, time or 1]))[1 if time else 0]
        times = self.horizon * _GRID
        curve = self._curve(node, times)
        if reading == "final":
            return curve[-1]
        if reading == "mean":
            return np.trapezoid(curve, times) / times[-1]
        top = int(np.argmax(curve))
        if reading == "peak_time" and self.needs_a_peak and top == times.size - 1:
            raise SolverError(
                f"{ast.unparse(node)} is still rising at t = {times[-1]:g}, so it has not peaked. "
                "Give the claim a later `until`."
            )
        if 0 < top < times.size - 1:
            times = np.linspace(times[top - 1], times[top + 1], 201)
            curve = self._curve(node, times)
            top = int(np.argmax(curve))
        return curve[top] if reading == "peak" else times[top]

    def _curve(self, node: ast.expr, times: np.ndarray) -> np.ndarray:
        solution = _remembered(_solution, *self._key, times.tobytes(), self.step)
        curve = self._value(node, dict(solution))
        return curve if np.ndim(curve) else np.full(times.shape, curve)


@lru_cache(maxsize=16384)
def _parts(node: ast.expr) -> tuple[str | None, list[ast.expr], list[tuple[Any, ast.expr]]]:
    """The function that a node calls, its operands, and the steps of a sum or product."""
    steps = chain(node)[1] if isinstance(node, ast.BinOp) else []
    return called(node), operands(node), [(OPERATIONS[type(op)], x) for op, x in steps]


def _solution(problem: Problem, times: bytes, step: float | None) -> State:
    grid = np.frombuffer(times).copy()
    found = solve_as_published(problem, grid, step) if step else solve(problem, grid, RTOL)
    return {column: found[column] for column in problem.model.columns}


@lru_cache(maxsize=4096)
def _remembered(
    compute: Callable[..., Any], model: Model, parameters: tuple, initial: tuple, *more: Any
) -> Any:
    """Many claims read the same run or equilibrium."""
    return compute(Problem(model, dict(parameters), dict(initial), {}), *more)
