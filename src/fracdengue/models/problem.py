"""A model together with the values to run it at."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.catalogue import ModelLike, load_model, require_may_vary, with_formulas
from fracdengue.models.declaration import Model

_NUMBERS = (float, int, Real)  # the last would do, but is slow to test for


@dataclass(frozen=True, eq=False)
class Schedule:
    """A parameter's values in time: linear between its points, and constant beyond them.

    A time given twice makes a step.
    """

    times: np.ndarray
    values: np.ndarray

    @classmethod
    def read(cls, name: str, table: Any) -> "Schedule":
        """Check and convert a pair (times, values)."""
        try:
            times, values = (np.array(column, dtype=float) for column in table)
            if times.ndim != 1 or times.shape != values.shape or not times.size:
                raise ValueError
        except (TypeError, ValueError):
            raise InputError(
                f"Cannot use the value of {name}. Give a number, a formula in t, "
                "or a pair (times, values) of equal length."
            ) from None
        if not np.isfinite(times).all() or (np.diff(times) < 0).any():
            raise InputError(f"The times of {name} must be finite and in order. Sort them.")
        if not np.isfinite(values).all() or (values < 0).any():
            raise InputError(f"The values of {name} must be finite and not negative.")
        return cls(times, values)

    def before(self, at: np.ndarray) -> np.ndarray:
        """The limit from the left, which differs from `after` only at a step."""
        return np.interp(-at, -self.times[::-1], self.values[::-1])

    def after(self, at: np.ndarray) -> np.ndarray:
        return np.interp(at, self.times, self.values)


@dataclass(frozen=True, eq=False)
class Problem:
    """A model with complete and checked values, in its own order. Make one with `Problem.of`."""

    model: Model
    parameters: Mapping[str, float]
    initial: Mapping[str, float]
    #: Parameters that follow a table in time; their entries in `parameters` are not used.
    schedules: Mapping[str, Schedule]

    @classmethod
    def of(
        cls,
        model: ModelLike,
        parameters: Mapping[str, Any] | None = None,
        initial: Mapping[str, float] | None = None,
    ) -> "Problem":
        """Load a model and set values: each a number, a formula in t, or (times, values)."""
        declared = load_model(model)
        return cls(declared, declared.parameters, declared.initial, {}).changed(parameters, initial)

    def changed(
        self,
        parameters: Mapping[str, Any] | None = None,
        initial: Mapping[str, float] | None = None,
    ) -> "Problem":
        """The same problem with some values replaced, given as for `Problem.of`."""
        values, schedules, formulas = dict(self.parameters), dict(self.schedules), {}
        for name, value in (parameters or {}).items():
            if name not in values:
                raise unknown_name(f"parameter of {self.model.name}", name, values)
            schedules.pop(name, None)
            if isinstance(value, Real):
                values[name] = float(value)
            elif isinstance(value, str):
                formulas[name] = value
            else:
                require_may_vary(self.model, name)
                schedules[name] = Schedule.read(name, value)
        for name in initial or {}:
            if name not in self.initial:
                raise unknown_name(f"state of {self.model.name}", name, self.initial)
        model = with_formulas(self.model, formulas)
        problem = Problem(
            model,
            {name: values[name] for name in model.parameters},
            {**self.initial, **(initial or {})},
            schedules,
        )
        problem._check_ranges()
        return problem

    @property
    def constants(self) -> dict[str, float]:
        """The parameters and the initial totals: every number that the equations name."""
        totals = self.model.initial_totals.items()
        return {
            **self.parameters,
            **{name: sum(self.initial[state] for state in states) for name, states in totals},
        }

    def _check_ranges(self) -> None:
        for name in self.model.orders:
            if not 0 < self.parameters[name] <= 1:
                raise InputError(
                    f"{name} is {self.parameters[name]:g}, but it is a fractional order. "
                    "Give a value above 0 and at most 1."
                )
        for name, value in (*self.parameters.items(), *self.initial.items()):
            if not isinstance(value, _NUMBERS) or not 0 <= float(value) < math.inf:
                raise InputError(f"{name} is {value!r}. Give a finite number, 0 or more.")
