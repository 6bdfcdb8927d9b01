"""Describe the built-in models, or any one model, as plain values."""

import ast
import re
from typing import Any

from fracdengue.models.catalogue import ModelLike, load_model, model_names
from fracdengue.models.cautions import warn_of_slips
from fracdengue.models.declaration import Infection, Model
from fracdengue.models.expressions import syntax_tree
from fracdengue.models.problem import Problem


def show(model: ModelLike | None = None) -> dict[str, Any]:
    """Describe a model: its equations, compartments and parameters, with defaults and meanings.

    Parameters
    ----------
    model
        A built-in name, the path of a .py file, or a `Model`. Without it, all the built-in models
        are described.

    Returns
    -------
    dict
        What `--json` prints: the description, or one for each built-in model by its name.

    Raises
    ------
    InputError
        If there is no such model, or its declaration is faulty.
    """
    if model is None:
        return {name: _describe(load_model(name)) for name in model_names()}
    problem = Problem.of(model)
    warn_of_slips(problem)
    return _describe(problem.model)


def _describe(model: Model) -> dict[str, Any]:
    control = model.control
    return {
        "model": model.name,
        "operator": model.operator.name,
        "orders": list(model.orders),
        "time_unit": model.time_unit,
        "compartments": {
            name: {
                "initial": float(value),
                "species": "human" if name in model.humans else "vector",
                "infected": name in model.infected,
                "order": model.state_orders.get(name),
                "equation": _equation(model, name),
                "meaning": model.meanings.get(name, ""),
            }
            for name, value in model.initial.items()
        },
        "parameters": {
            name: {"default": float(value), "meaning": _meaning(model, name)}
            for name, value in model.parameters.items()
        },
        "definitions": {
            name: {"formula": _on_one_line(formula), "meaning": model.meanings.get(name, "")}
            for name, formula in _definitions(model).items()
        },
        "infections": [[x.source, x.target] for x in model.flows if isinstance(x, Infection)],
        "tallies": {name: _on_one_line(rate) for name, rate in model.tally_rates.items()},
        "control": control
        and {
            "bounds": {name: list(map(float, ends)) for name, ends in control.bounds.items()},
            "cost": _on_one_line(control.cost),
        },
    }


def _meaning(model: Model, parameter: str) -> str:
    unstated = "order, declared as a number" if parameter in model.fixed_orders else ""
    return model.meanings.get(parameter, unstated)


def _equation(model: Model, state: str) -> str:
    """The right-hand side: the flows in, then the flows out."""
    terms = [f"+ {_term(flow.rate)}" for flow in model.flows if flow.target == state]
    terms += [f"- {_term(flow.rate)}" for flow in model.flows if flow.source == state]
    return " ".join(terms).removeprefix("+ ") or "0"


def _term(rate: str) -> str:
    """In brackets only where it could not otherwise follow a sign."""
    text = re.sub(r"^\((\w+(\*\*\w+)?)\) \* ", r"\1 * ", _on_one_line(rate))
    is_signed = isinstance(getattr(syntax_tree(rate), "op", None), ast.Add | ast.Sub)
    return f"({text})" if is_signed or text[0] in "+-" else text


def _definitions(model: Model) -> dict[str, str]:
    memories = {
        name: f"exp(-{x.tempering} t) D^(1 - {x.order}) [exp({x.tempering} t) {x.state}]"
        for name, x in model.memories.items()
    }
    totals = model.initial_totals.items()
    return {
        **memories,
        **{name: " + ".join(f"{state}(0)" for state in states) for name, states in totals},
        **model.definitions,
    }


def _on_one_line(text: str) -> str:
    return " ".join(re.sub("#.*", "", text).split())
