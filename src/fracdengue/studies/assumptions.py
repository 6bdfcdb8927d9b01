"""What a paper leaves open, and the problem under one set of such assumptions."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.catalogue import load_model
from fracdengue.models.declaration import Model
from fracdengue.models.problem import Problem
from fracdengue.studies.expressions import written_out
from fracdengue.studies.settings import Section

Value = int | float | str | dict[str, float | str] | list[float]


class Assumption(Section):
    value: Value
    reason: str
    #: What it fills in: parameters.NAME, initial, initial.NAME, definitions.NAME or operator.FIELD.
    sets: (
        Annotated[str, Field(pattern=r"^(initial|(parameters|initial|definitions|operator)\.\w+)$")]
        | None
    ) = None
    #: The plausible alternatives, by at most one of: a range; a list to choose from; a
    #: factor within which each number is scaled. With none it is never varied.
    between: tuple[float, float] | None = None
    choices: Annotated[list[Value], Field(min_length=1)] | None = None
    factor: Annotated[float, Field(gt=1)] | None = None
    #: The claims from whose results `value` was inferred. They do not count as reproduced.
    inferred_from: list[str] = []

    @field_validator("value", "choices", mode="before")
    @classmethod
    def _quoted_numbers_are_numbers(cls, given: Any) -> Any:
        if isinstance(given, dict):
            return {key: cls._quoted_numbers_are_numbers(one) for key, one in given.items()}
        if isinstance(given, list):
            return [*map(cls._quoted_numbers_are_numbers, given)]
        if isinstance(given, str) and re.fullmatch(
            r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*", given
        ):
            return int(given) if given.strip().isdecimal() else float(given)
        return given

    @model_validator(mode="after")
    def _has_one_kind_of_alternative(self) -> Self:
        if sum(kind is not None for kind in (self.between, self.choices, self.factor)) > 1:
            raise ValueError("give at most one of between, choices and factor")
        if self.between and self.between[0] > self.between[1]:
            raise ValueError("between must be [low, high]")
        if self.between and not isinstance(self.value, int | float):
            raise ValueError("between needs a number as the value")
        parts = self.value.values() if isinstance(self.value, dict) else [self.value]
        if self.factor and any(isinstance(part, str | list) for part in parts):
            raise ValueError("factor needs a number, or named numbers, to scale")
        if self.sets == "initial" and not isinstance(self.value, dict):
            raise ValueError("an assumption that sets `initial` needs a value for each compartment")
        return self

    @property
    def is_varied(self) -> bool:
        return bool(self.between or self.choices or self.factor)


@dataclass(frozen=True)
class Scenario:
    """The paper's problem under one set of assumptions. Index it by an assumption's name."""

    problem: Problem
    assumed: dict[str, Any]
    #: The paper's printed formulas, by name.
    formulas: Mapping[str, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        return self.assumed[name]

    def changed(self, values: Mapping[str, float]) -> "Scenario":
        """With other parameters or initial values."""
        initial = {name: value for name, value in values.items() if name in self.problem.initial}
        parameters = {name: value for name, value in values.items() if name not in initial}
        return replace(self, problem=self.problem.changed(parameters, initial))

    def formula(self, name: str) -> str:
        """A printed formula, in which a compartment stands for its disease-free value."""
        return written_out(name, self.formulas)


class Setup(Section):
    """A paper's model with its values and assumptions."""

    model: str
    parameters: dict[str, float] = {}
    initial: dict[str, float] = {}
    assumptions: dict[str, Assumption] = {}
    formulas: dict[str, str] = {}

    def scenario(self, assumed: dict[str, Any] | None = None) -> Scenario:
        """Under the assumptions' own values, except those given."""
        values: dict[str, Any] = {name: one.value for name, one in self.assumptions.items()}
        values |= assumed or {}
        filled: dict[str, dict[str, Any]] = {
            "parameters": {},
            "initial": {},
            "definitions": {},
            "operator": {},
        }
        for name, assumption in self.assumptions.items():
            if assumption.sets:
                part, _, key = assumption.sets.partition(".")
                filled[part].update({key: values[name]} if key else values[name])
        model = _variant(self.model, json.dumps([filled["definitions"], filled["operator"]]))
        # A value that is stated outright is no longer open, so it wins over an assumption.
        parameters = filled["parameters"] | self.parameters
        problem = Problem.of(model, parameters, filled["initial"] | self.initial)
        return Scenario(problem, values, self.formulas)


@lru_cache(maxsize=64)
def _variant(name: str, changes: str) -> Model:
    """A model with other definitions and fields of its operator, which are given as JSON.

    It is cached, so that equal assumptions share one model and all that is derived from it.
    """
    model, (definitions, operator) = load_model(name), json.loads(changes)
    for key in definitions:
        if key not in model.definitions:
            raise unknown_name("definition", key, model.definitions)
    try:
        return replace(
            model,
            definitions={**model.definitions, **{key: str(x) for key, x in definitions.items()}},
            operator=type(model.operator)(**vars(model.operator) | operator),
        )
    except TypeError as error:
        raise InputError(f"The operator has no field among {list(operator)}.") from error
