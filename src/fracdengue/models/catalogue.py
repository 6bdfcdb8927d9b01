"""Find a model by name or in a user's file, and derive variants of it."""

import re
import traceback
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache
from importlib import import_module
from pathlib import Path
from typing import Any

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import TIME, require_known
from fracdengue.models.operators import AtanganaBaleanu, Caputo, CaputoFabrizio, Tempered

ModelLike = Model | str | Path

OPERATORS: dict[str, Any] = {
    kind.name: kind for kind in (Caputo, AtanganaBaleanu, CaputoFabrizio, Tempered)
}


@cache
def model_names() -> tuple[str, ...]:
    """List the built-in models: every module here that assigns `model`."""
    files = sorted(Path(__file__).parent.glob("*.py"))
    declares = re.compile(r"^model = ", re.MULTILINE)
    return tuple(file.stem for file in files if declares.search(file.read_text("utf-8")))


def is_model_file(model: str | Path) -> bool:
    return Path(model).suffix.lower() == ".py"


def load_model(model: ModelLike) -> Model:
    """The model that a built-in name or a .py file declares; a `Model` is returned as it is."""
    if isinstance(model, Model):
        return model
    if model in model_names():
        return import_module(f"fracdengue.models.{model}").model
    if is_model_file(model):
        return _load_file(Path(model))
    raise InputError(f"{unknown_name('model', str(model), model_names())} Or give a .py file.")


def _load_file(path: Path) -> Model:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    # Run the text itself: imported bytecode can outlive an edit made within the same second.
    namespace: dict[str, Any] = {"__name__": path.stem, "__file__": str(path)}
    try:
        exec(compile(source, str(path), "exec"), namespace)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
        raise InputError(
            f"{path}{''.join(lines[-1:])}: {type(error).__name__}: {error}. "
            "Correct the file; it must be Python, saved as UTF-8."
        ) from error
    if not isinstance(namespace.get("model"), Model):
        raise InputError(f"{path} declares no model. Assign one: model = fracdengue.Model(...).")
    return namespace["model"]


@lru_cache(maxsize=64)
def with_operator(model: Model, operator: str | None) -> Model:
    """The same flows under another operator of the same orders; with none, the model itself."""
    if not operator:
        return model
    if operator not in OPERATORS:
        raise unknown_name("operator", operator, OPERATORS)
    if operator == model.operator.name:
        return model
    if not model.state_orders:
        raise InputError(
            f"{model.name} keeps its memory inside the flows, so it has no single derivative to "
            f"replace by {operator}. Leave the operator out, or set its orders to 1 for the ODE."
        )
    if operator == Tempered.name:
        raise InputError(
            f"{model.name} declares no memory terms to temper. "
            f"Choose from: {', '.join(name for name in OPERATORS if name != operator)}."
        )
    return replace(model, operator=OPERATORS[operator](vars(model.operator)["order"]))


def with_formulas(model: Model, formulas: Mapping[str, str]) -> Model:
    """The model with some parameters replaced by formulas in `t` and the other parameters."""
    return _with_formulas(model, tuple(formulas.items())) if formulas else model


@lru_cache(maxsize=64)
def _with_formulas(model: Model, formulas: tuple[tuple[str, str], ...]) -> Model:
    replaced = dict(formulas)
    kept = {name: value for name, value in model.parameters.items() if name not in replaced}
    for name, formula in formulas:
        require_known(formula, [TIME, *kept], f"the value of {name}")
        require_may_vary(model, name)
    return replace(
        model, parameters=kept, definitions={**replaced, **model.definitions}, control=None
    )


def require_may_vary(model: Model, name: str) -> None:
    if name not in model.parameters:
        raise unknown_name("parameter", name, model.parameters)
    if name in model.orders or any(name == term.tempering for term in model.memories.values()):
        raise InputError(f"{name} defines a memory kernel, so it must be a plain number.")
