"""Refuse a faulty declaration when it is made, rather than when its compiled code fails."""

from __future__ import annotations

import keyword
import math
from collections.abc import Collection, Mapping
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.expressions import RESERVED, TIME, Extent, normal_form, require_known
from fracdengue.models.operators import Memory, Operator

if TYPE_CHECKING:
    from fracdengue.models.declaration import Model

DAYS_PER_TIME_UNIT = {"day": 1.0, "week": 7.0, "month": 365.25 / 12, "year": 365.25}


def check_operator(model: Model) -> None:
    operator = model.operator
    if not isinstance(operator, Operator):
        raise InputError(f"{operator!r} is not an operator. Try Caputo(order='alpha').")
    if isinstance(by_state := getattr(operator, "order", None), Mapping):
        _require_all("compartment", by_state, model.states)
        if missing := [state for state in model.states if state not in by_state]:
            raise InputError(
                f"The operator gives no order for {', '.join(missing)}. Give every compartment "
                "one; 1 is the ordinary derivative."
            )
    _require_all("normalisation", [getattr(operator, "normalisation", "one")], ("gamma", "one"))
    terms = operator.memories
    if not (isinstance(terms, Mapping) and all(isinstance(x, Memory) for x in terms.values())):
        raise InputError(f"The memory terms are {terms!r}. Give a mapping from names to Memory.")
    in_flows = [memory.order for memory in model.memories.values()]
    for order in (*operator.state_orders(model.states).values(), *in_flows):
        is_number = isinstance(order, Real) and not isinstance(order, bool)
        if not (isinstance(order, str) or (is_number and 0 < order <= 1)):
            raise InputError(
                f"{order!r} cannot be an order. Give a parameter's name, a number above 0 and at "
                "most 1, or a mapping from each compartment to either."
            )


def check_declaration(model: Model) -> None:
    if not model.humans:
        raise InputError("The model has no compartments. Declare some under `humans`.")
    _check_names(model)
    _check_references(model)
    _check_expressions(model)
    for state in sorted(model.newly_infected - set(model.infected)):
        raise InputError(f"New infections enter {state}. Add it to `infected`.")
    for name, value in {**model.parameters, **model.initial}.items():
        if not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"The default of {name} is {value!r}. Give a finite number.")


def declared_names(model: Model) -> list[str]:
    return [
        *(*model.humans, *model.vectors, *model.parameters, *model.memories),
        *(*model.definitions, *model.initial_totals, *model.tallies),
    ]


def _check_names(model: Model) -> None:
    spellings: dict[str, list[str]] = {}
    for name in declared_names(model):
        spellings.setdefault(normal_form(str(name)), []).append(str(name))
    for normal, (name, *others) in spellings.items():
        for other in sorted(set(others) - {name}):
            raise InputError(
                f"{name!r} and {other!r} ({name!a} and {other!a}) look alike, and Python reads "
                "them as one name. Rename one."
            )
        if others:
            raise InputError(
                f"{name!r} is declared {len(others) + 1} times. Give each thing its own name."
            )
        if not name.isidentifier() or keyword.iskeyword(normal) or normal in (*RESERVED, "cases"):
            raise InputError(f"{name!r} is reserved or is not a Python name. Rename it.")


def _check_references(model: Model) -> None:
    ends = [end for flow in model.flows for end in (flow.source, flow.target) if end is not None]
    totalled = [state for states in model.initial_totals.values() for state in states]
    remembered = [memory.state for memory in model.memories.values()]
    _require_all("compartment", [*ends, *model.infected, *totalled, *remembered], model.states)
    tempering = [memory.tempering for memory in model.memories.values()]
    for rate in tempering:
        if not isinstance(rate, str):
            raise InputError(f"A tempering rate is {rate!r}. Give the name of a parameter.")
    controls = model.control.bounds if model.control else ()
    _require_all("parameter", [*model.orders, *tempering, *controls], model.parameters)
    _require_all("time unit", [model.time_unit], DAYS_PER_TIME_UNIT)


def _check_expressions(model: Model) -> None:
    known = dict.fromkeys(
        [*model.states, *model.parameters, *model.memories, *model.initial_totals, TIME]
    )
    shorthand: dict[str, Extent] = {}
    check = partial(require_known, known=known, definitions=shorthand)
    for name, expression in model.definitions.items():
        shorthand[name] = check(expression, where=f"the definition of {name}")
        known[name] = None
    for flow in model.flows:
        check(flow.rate, where=f"the flow from {flow.source} to {flow.target}")
    for name, expression in model.tallies.items():
        check(expression, where=f"the tally {name}")
    if model.control:
        check(model.control.cost, where="the cost")


def _require_all(kind: str, names: Collection[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise unknown_name(kind, str(name), known)
