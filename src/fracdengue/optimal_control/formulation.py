"""State a control problem, and rewrite its model so that the cost is compiled with it."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.catalogue import require_may_vary
from fracdengue.models.declaration import Control, Flow, Model
from fracdengue.models.problem import Problem


@dataclass(frozen=True, eq=False)
class ControlProblem:
    """Minimise the integral of the declared cost from 0 to `until`. Make one with `of`."""

    problem: Problem
    until: float
    bounds: Mapping[str, tuple[float, float]]

    @classmethod
    def of(
        cls, problem: Problem, until: float, bounds: Mapping[str, Any] | None = None
    ) -> "ControlProblem":
        """`bounds` replace those of the declaration, for the controls that they name."""
        declared = declared_control(problem.model).bounds
        if not isinstance(until, Real) or not 1e-30 < until < 1e30:
            raise InputError(f"until is {until!r}. Give a finite number above 0.")
        for name in bounds or {}:
            if name not in declared:
                raise unknown_name(f"control of {problem.model.name}", name, declared)
        for name in declared:
            require_may_vary(problem.model, name)
        limits = {**declared, **(bounds or {})}
        return cls(problem, float(until), {name: _range(name, limits[name]) for name in limits})

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.bounds)

    @property
    def low(self) -> np.ndarray:
        return np.array([low for low, _ in self.bounds.values()])

    @property
    def high(self) -> np.ndarray:
        return np.array([high for _, high in self.bounds.values()])

    @property
    def baseline(self) -> np.ndarray:
        """The controls' values as parameters: what happens if nothing is optimised."""
        return np.array([self.problem.parameters[name] for name in self.names])

    def using(self, controls: Collection[str]) -> "ControlProblem":
        """The same problem with every other control held at its baseline."""
        held = {name: (self.problem.parameters[name],) * 2 for name in self.names}
        return replace(self, bounds=held | {name: self.bounds[name] for name in controls})


def declared_control(model: Model) -> Control:
    if not (model.control and model.control.bounds):
        raise InputError(
            f"{model.name} declares no controls, so there is nothing to optimise. Choose a model "
            "that does, or declare them in a model file: "
            "control=Control(bounds={NAME: (LOW, HIGH)}, cost=...)."
        )
    return model.control


def _range(name: str, limits: Any) -> tuple[float, float]:
    try:
        low, high = map(float, () if isinstance(limits, str) else limits)
    except (TypeError, ValueError):
        raise InputError(f"The bounds of {name} are {limits!r}. Give (low, high).") from None
    if not (0 <= low < math.inf and 0 <= high < math.inf):
        raise InputError(
            f"The bounds of {name} are {low:g} and {high:g}. Give finite numbers, 0 or more."
        )
    if low > high:
        raise InputError(
            f"The bounds of {name} are crossed: the lower, {low:g}, is above the upper, {high:g}. "
            "Give the lower bound first."
        )
    return low, high


COST, SPENDING = "_cost", "_spending"


@lru_cache(maxsize=64)
def costed(model: Model) -> Model:
    """Add tallies of the cost, and of spending: the part of it that the controls add directly."""
    cost = declared_control(model).cost
    spending = f"({cost}) - ({_at_lower_bounds(model, cost)})"
    return replace(model, tallies={COST: cost, SPENDING: spending})


@lru_cache(maxsize=64)
def differentiable(model: Model) -> Model:
    """Make the controls and the cost further states, so that the Jacobian covers them."""
    control = declared_control(model)
    added, operator = [*control.bounds, COST], model.operator
    if isinstance(getattr(operator, "order", None), Mapping):
        # The added states are never integrated, so any order will do.
        orders: Any = {**model.state_orders, **dict.fromkeys(added, model.orders[0])}
        operator = replace(operator, order=orders)  # type: ignore[type-var]
    return replace(
        model,
        operator=operator,
        vectors={**model.vectors, **dict.fromkeys(added, 0.0)},
        parameters={k: value for k, value in model.parameters.items() if k not in control.bounds},
        flows=[*model.flows, Flow(None, COST, control.cost)],
        tallies={},
        control=None,
    )


def _at_lower_bounds(model: Model, expression: str) -> str:
    bounds = declared_control(model).bounds

    def substitute(match: re.Match[str]) -> str:
        name = match[0]
        if name in model.definitions:
            return f"({_at_lower_bounds(model, model.definitions[name])})"
        return f"({bounds[name][0]})" if name in bounds else name

    return re.sub(r"\b[^\W\d]\w*", substitute, expression)
