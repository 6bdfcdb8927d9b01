"""Fractional-order dengue models: simulate, analyse, control and fit them.

The names in `__all__` are the public interface; every submodule is internal.
They load on first use, so that `fracdengue --help` need not import NumPy.
"""

from importlib import import_module
from typing import Any

_HOME = {
    "reproduce": "api.reproduce",
    "simulate": "api.simulate",
    "analyze": "api.analyze",
    "control": "api.control",
    "data": "api.data",
    "fit": "api.fit",
    "show": "api.show",
    "Model": "models.declaration",
    "Flow": "models.declaration",
    "Infection": "models.declaration",
    "Control": "models.declaration",
    "Caputo": "models.operators",
    "AtanganaBaleanu": "models.operators",
    "CaputoFabrizio": "models.operators",
    "Tempered": "models.operators",
    "Memory": "models.operators",
    "InputError": "errors",
    "SolverError": "errors",
}

__all__ = list(_HOME)


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module 'fracdengue' has no attribute {name!r}")
    value = getattr(import_module(f"fracdengue.{_HOME[name]}"), name)
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return sorted(__all__)
