"""`fracdengue show`: list the models, or print one."""

import json
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import typer

from fracdengue.cli import options
from fracdengue.models.catalogue import OPERATORS

WIDTH = 100


def show(
    model: Annotated[
        str | None,
        typer.Argument(metavar="[MODEL]", help="A paper's model by name, or a .py file."),
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """List the models, or show one's equations, parameters, defaults and meanings."""
    from fracdengue.api import show as api

    result = api.show(model)
    if as_json:
        print(json.dumps(result, indent=2))
    else:
        print(_catalogue(result) if model is None else _description(result))


def _catalogue(models: dict[str, Any]) -> str:
    rows = [
        (name, x["operator"], " ".join(x["orders"]), x["time_unit"], " ".join(x["compartments"]))
        for name, x in models.items()
    ]
    table = _table([("Model", "Operator", "Orders", "Time unit", "Compartments"), *rows], indent="")
    return "\n".join([*table, "", "For one model's equations and values: fracdengue show MODEL"])


def _description(model: dict[str, Any]) -> str:
    states, control = model["compartments"], model["control"] or {"bounds": {}}
    infections = (f"{source or 'outside'} to {target}" for source, target in model["infections"])
    sections = {
        "Equations": _formulas(
            (f"D^{x['order']} {name}" if x["order"] else f"d{name}/dt", x["equation"])
            for name, x in states.items()
        ),
        "Where": _formulas(
            (name, x["formula"] + (f"  ({x['meaning']})" if x["meaning"] else ""))
            for name, x in model["definitions"].items()
        ),
        "Integrated over time": _formulas(model["tallies"].items()),
        "Compartments, with their initial values (--init; * is infected)": _table(
            (name + " *" * x["infected"], f"{x['initial']:.12g}", x["meaning"])
            for name, x in states.items()
        ),
        "Parameters, with their defaults (--set)": _table(
            (name, f"{x['default']:.12g}", x["meaning"]) for name, x in model["parameters"].items()
        ),
        "New infections": _table((ends,) for ends in dict.fromkeys(infections)),
        "Controls": _table((x, f"{a:g} to {b:g}") for x, (a, b) in control["bounds"].items())
        + _formulas([("cost", control["cost"])] if "cost" in control else []),
    }
    derivative = OPERATORS[model["operator"]].title
    if not any(x["order"] for x in states.values()):
        derivative = "Riemann-Liouville"
    heading = (
        f"{model['model']}: {model['operator']} operator; D is the {derivative} derivative. "
        f"Time is in {model['time_unit']}s."
    )
    blocks = ("\n".join([title, *lines]) for title, lines in sections.items() if lines)
    return "\n\n".join([heading, *blocks])


def _table(rows: Iterable[Sequence[str]], indent: str = "  ") -> list[str]:
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _formulas(pairs: Iterable[tuple[str, str]]) -> list[str]:
    """Aligned at the equals sign. A long one breaks before a plus or minus outside brackets."""
    pairs, lines = list(pairs), []
    width = max((len(left) for left, _ in pairs), default=0)
    for left, right in pairs:
        first, *terms = _terms(right)
        lines.append(f"  {left:<{width}} = {first}")
        for term in terms:
            if len(lines[-1]) + len(term) > WIDTH:
                lines.append(" " * (width + 4))
            lines[-1] += term
    return lines


def _terms(formula: str) -> list[str]:
    terms, depth = [""], 0
    for i, character in enumerate(formula):
        depth += (character == "(") - (character == ")")
        if not depth and formula[i : i + 3] in (" + ", " - "):
            terms.append("")
        terms[-1] += character
    return terms
