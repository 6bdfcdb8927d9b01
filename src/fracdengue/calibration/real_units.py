"""Rewrite a rescaled model for use: in real people, and with new measures in real time."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import isclose

from fracdengue.models.declaration import Control, Flow, Infection, Model
from fracdengue.models.expressions import names_in, value_of
from fracdengue.models.problem import Problem

#: The parameter that holds the real people for each one of the model's own.
SCALE = "fit_scale"
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")


def without_idle_rates(problem: Problem) -> tuple[Problem, list[Flow]]:
    """Take out the rates that a parameter at 0 switches off, such as a vaccination.

    A fit learns nothing of their pace, so they must not run on its clocks. A parameter that only
    scales another rate, as in (1 - u) * beta, stays where it is.
    """
    model, kept, idle = problem.model, [], []
    zeros = {name: "0" for name, value in problem.parameters.items() if value == 0}
    for flow in model.flows:
        rest = _substituted(flow.rate, zeros)
        added = f"({flow.rate}) - ({rest})"
        if rest != flow.rate and not isinstance(flow, Infection) and _is_apart(model, added, rest):
            idle.append(replace(flow, rate=added))
            flow = replace(flow, rate=rest)
        kept.append(flow)
    return replace(problem, model=replace(model, flows=kept)) if idle else problem, idle


def _is_apart(model: Model, added: str, rest: str) -> bool:
    """Whether `added` is positive and shares no coefficient with `rest`, at arbitrary values."""
    point = {name: 0.1 + 0.03 * (i % 11) for i, name in enumerate(sorted(names_in(added)))}

    def moves(text: str, name: str) -> bool:
        return not isclose(value_of(text, point), value_of(text, point | {name: 0.47}))

    coefficients = point.keys() - {*model.states, *model.memories, *model.initial_totals}
    is_shared = any(moves(added, name) and moves(rest, name) for name in coefficients)
    return value_of(added, point) > 0 and not is_shared


def in_head_counts(
    model: Model, added: Sequence[Flow], control: Control | None, initial: Mapping[str, float]
) -> Model:
    """The model, with `added` flows, in compartments that are SCALE times as large.

    The cost grows by that factor too, as a flow does. So what it charges for each person it
    charges for each real person, and its weights keep the balance for which they were written.
    """
    own = {name: f"({name} / {SCALE})" for name in (*model.states, *model.memories)}

    def scaled(text: str) -> str:
        return f"{SCALE} * ({_substituted(text, own)})"

    return replace(
        model,
        humans={name: initial[name] for name in model.humans},
        vectors={name: initial[name] for name in model.vectors},
        parameters={**model.parameters, SCALE: 1.0},
        definitions={name: _substituted(text, own) for name, text in model.definitions.items()},
        flows=[replace(flow, rate=scaled(flow.rate)) for flow in (*model.flows, *added)],
        control=control and replace(control, cost=scaled(control.cost)),
    )


def rates_in_cost(problem: Problem) -> list[str]:
    """The rates that a model's cost shares with its flows. In the cost they are not rescaled."""
    model = problem.model
    if not model.control:
        return []
    shared = model.names_behind(model.control.cost) & set().union(
        *(model.names_behind(flow.rate) for flow in without_idle_rates(problem)[0].model.flows)
    )
    sizes = [sum(problem.initial[x] for x in part) for part in (model.humans, model.vectors)]
    return [
        name
        for name, value in problem.parameters.items()
        if name in shared - model.control.bounds.keys()
        and not any(isclose(value, size, rel_tol=0.01) for size in sizes)
    ]


def _substituted(text: str, replacements: Mapping[str, str]) -> str:
    return _NAME.sub(lambda name: replacements.get(name[0], name[0]), text)
