"""The types of compiled code, and the annotations that name them.

A value is made of *parts*, each of one LLVM type: a complex number of two, an array of its address
and its shape. A number may have several *lanes*. Python sees those as one more axis at the end, and
the processor as a vector register.
"""

import collections.abc
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, get_args, get_origin

import numpy as np

WORD = 8  # bytes, of every part of one lane


@dataclass(frozen=True)
class Number:
    kind: type  # bool, int, float or complex
    lanes: int = 1

    @property
    def parts(self) -> tuple[str, ...]:
        one = {bool: "i1", int: "i64"}.get(self.kind, "double")
        part = one if self.lanes == 1 else f"<{self.lanes} x {one}>"
        return (part, part) if self.kind is complex else (part,)


@dataclass(frozen=True)
class Array:
    """Contiguous, with the last index running fastest. Its axes do not count the lanes."""

    element: Number
    axes: int

    @property
    def parts(self) -> tuple[str, ...]:
        return ("ptr", *["i64"] * self.axes)


@dataclass(frozen=True)
class Tuple:
    items: tuple["Type", ...]

    @property
    def parts(self) -> tuple[str, ...]:
        return tuple(part for item in self.items for part in item.parts)


@dataclass(frozen=True)
class Record:
    """A NamedTuple, which is passed by its address."""

    names: tuple[str, ...]
    items: tuple["Type", ...]
    parts = ("ptr",)

    def offset(self, field: int) -> int:
        return sum(map(bytes_in, self.items[:field]))


@dataclass(frozen=True)
class Callback:
    """Machine code that returns nothing. Python gives it as an object with an `address`."""

    arguments: tuple["Type", ...]
    parts = ("ptr",)


Type = Number | Array | Tuple | Record | Callback

BOOL, INT, REAL, NOTHING = Number(bool), Number(int), Number(float), Tuple(())
Vector = Annotated[np.ndarray, Array(REAL, 1)]
Matrix = Annotated[np.ndarray, Array(REAL, 2)]
Cube = Annotated[np.ndarray, Array(REAL, 3)]
Indices = Annotated[np.ndarray, Array(INT, 1)]
IndexMatrix = Annotated[np.ndarray, Array(INT, 2)]


@cache
def type_of(annotation: Any) -> Any:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if annotation is None:
        return NOTHING
    if annotation in (bool, int, float, complex):
        return Number(annotation)
    if origin is Annotated:
        return arguments[1]
    if origin is tuple:
        return Tuple(tuple(map(type_of, arguments)))
    if origin is collections.abc.Callable:
        return Callback(tuple(map(type_of, arguments[0])))
    if hasattr(annotation, "_fields"):
        return Record(annotation._fields, tuple(map(type_of, annotation.__annotations__.values())))
    raise TypeError(f"Compiled code has no type {annotation}")


def signature_of(function: Any) -> tuple[Record, Type]:
    """A function's parameters, and what it returns."""
    types = {name: type_of(hint) for name, hint in function.__annotations__.items()}
    result = types.pop("return")
    return Record(tuple(types), tuple(types.values())), result


def bytes_in(type_: Type) -> int:
    return WORD * len(type_.parts) * (type_.lanes if isinstance(type_, Number) else 1)


def zeros(element: Any, *shape: int) -> np.ndarray:
    """A new array. One made by compiled code lasts until that returns to Python."""
    number = type_of(element)
    return np.zeros((*shape, number.lanes) if number.lanes > 1 else shape, number.kind)
