"""Write a declaration as plain values, and read it back without running anyone's code."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from fracdengue.models.catalogue import OPERATORS
from fracdengue.models.declaration import Control, Flow, Infection, Model
from fracdengue.models.operators import Memory

_NUMBERS = ("humans", "vectors", "parameters", "fixed_orders")
_TEXTS = ("definitions", "tallies", "meanings")


def model_record(model: Model) -> dict[str, Any]:
    """The whole declaration, in the types that JSON has."""
    operator = {
        field: dict(value) if isinstance(value, Mapping) else value
        for field, value in vars(model.operator).items()
    }
    if "memories" in operator:
        operator["memories"] = {name: asdict(term) for name, term in model.memories.items()}
    control = model.control and {
        "bounds": {name: [*map(float, ends)] for name, ends in model.control.bounds.items()},
        "cost": model.control.cost,
    }
    return {
        "name": model.name,
        "time_unit": model.time_unit,
        "operator": {"name": model.operator.name, **operator},
        **{part: {x: float(y) for x, y in getattr(model, part).items()} for part in _NUMBERS},
        "infected": list(model.infected),
        "flows": [{**asdict(x), "infection": isinstance(x, Infection)} for x in model.flows],
        "initial_totals": {name: list(states) for name, states in model.initial_totals.items()},
        **{part: dict(getattr(model, part)) for part in _TEXTS},
        "control": control,
    }


def recorded_model(record: Mapping[str, Any]) -> Model:
    """The inverse of `model_record`. The declaration is checked like any other."""
    operator, control = dict(record["operator"]), record["control"]
    if "memories" in operator:
        operator["memories"] = {x: Memory(**term) for x, term in operator["memories"].items()}
    parts = {
        "operator": OPERATORS[operator.pop("name")](**operator),
        "flows": [
            (Infection if flow["infection"] else Flow)(flow["source"], flow["target"], flow["rate"])
            for flow in record["flows"]
        ],
        "control": control and Control(**control),
    }
    return Model(**{**record, **parts})
