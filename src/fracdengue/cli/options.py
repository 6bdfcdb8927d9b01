"""Arguments that several commands share."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from fracdengue.errors import InputError

ModelArgument = Annotated[
    str, typer.Argument(metavar="MODEL", help="A paper's model by name, or a .py file of your own.")
]
ModelOrFit = Annotated[
    str | None,
    typer.Argument(
        metavar="[MODEL]",
        show_default=False,
        help="A paper's model by name, or a .py file of your own. Or give --fit.",
    ),
]
Fit = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="In place of MODEL: carry on from the fit in this folder."),
]
Until = Annotated[
    float | None,
    typer.Option(
        metavar="T", help="End time, in the model's time unit. [with --fit: the end of the counts]"
    ),
]
Parameters = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter. Repeats.")
]
Initial = Annotated[
    list[str] | None,
    typer.Option("--init", metavar="STATE=VALUE", help="Set an initial value. Repeats."),
]
Operator = Annotated[
    str | None, typer.Option(metavar="NAME", help="caputo, atangana-baleanu or caputo-fabrizio.")
]
Plot = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Also draw it, as .png, .pdf or .svg.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of a summary.")]


def assignments(option: str, items: list[str] | None) -> dict[str, str]:
    values: dict[str, str] = {}
    for item in items or []:
        name, equals, value = (part.strip() for part in item.partition("="))
        if not (name and equals and value):
            raise InputError(f"Cannot read {option} {item!r}. Write it as {option} NAME=VALUE.")
        if values.setdefault(name, value) != value:
            raise InputError(f"{option} gives {name} two different values. Keep one.")
    return values


def numbers(option: str, items: list[str] | None) -> dict[str, float]:
    values = {}
    for name, value in numbers_or_formulas(option, items).items():
        if isinstance(value, str):
            raise InputError(f"{option} {name}={value} is not a number. Write one like 0.25.")
        values[name] = value
    return values


def numbers_or_formulas(option: str, items: list[str] | None) -> dict[str, float | str]:
    values: dict[str, float | str] = {}
    for name, text in assignments(option, items).items():
        try:
            values[name] = float(text)
        except ValueError:
            values[name] = text
    return values


def parameter_values(items: list[str] | None) -> dict[str, Any]:
    """Read --set: a number, a formula in t, or a table."""
    values: dict[str, Any] = numbers_or_formulas("--set", items)
    for name, text in values.items():
        if isinstance(text, str) and (":" in text or "[" in text):
            values[name] = _table(name, text)
    return values


def _table(name: str, text: str) -> Any:
    """(times, values), from TIME:VALUE pairs or from the two lists that Python takes."""
    try:
        if "[" in text:
            return json.loads(f"[{text.removeprefix('(').removesuffix(')')}]", parse_int=float)
        pairs = [pair.split(":") for pair in text.split(",")]
        return [float(time) for time, _ in pairs], [float(value) for _, value in pairs]
    except (ValueError, RecursionError):
        raise InputError(
            f"Cannot read the table in --set {name}={text}. Write it as TIME:VALUE pairs, like "
            f"--set {name}=0:0.5,30:0.5,30:0.2."
        ) from None


def ranges(option: str, items: list[str] | None) -> dict[str, tuple[float, float]]:
    values = {}
    for name, text in assignments(option, items).items():
        try:
            low, high = map(float, text.split(":"))
        except ValueError:
            raise InputError(
                f"Cannot read {option} {name}={text}. Write it as {option} {name}=LOW:HIGH."
            ) from None
        values[name] = (low, high)
    return values
