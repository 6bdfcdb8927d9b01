"""Lay Python's values out as compiled code reads them."""

import struct
from collections.abc import Callable
from ctypes import addressof, c_char
from typing import Any

import numpy as np

from fracdengue.compiler.types import Array, Callback, Number, Record, Tuple, Type

#: Gives a value's bytes, and adds what they point into to a list, which must outlive their use.
Packer = Callable[[Any, list[Any]], bytes]


def packer(type_: Type) -> Packer:
    match type_:
        case Array(element, axes):
            return _array_packer(element, axes)
        case Number(kind, 1):
            word = struct.Struct("d" if kind is float else "q").pack
            return lambda number, _: word(number)
        case Number():
            checked = _checker(type_, 0)
            return lambda lanes, _: checked(lanes).tobytes()
        case Callback():
            return lambda code, _: struct.pack("q", code.address)
        case Tuple(items):
            packers = [packer(item) for item in items]
            return lambda values, alive: b"".join(
                [pack(value, alive) for pack, value in zip(packers, values, strict=True)]
            )
    return _record_packer(type_)


def _array_packer(element: Number, axes: int) -> Packer:
    checked, words = _checker(element, axes), struct.Struct(f"{1 + axes}q").pack

    def pack(array: np.ndarray, alive: list[Any]) -> bytes:
        data: Any = checked(array)
        alive.append(data)
        try:
            address = addressof(c_char.from_buffer(data))
        except (TypeError, ValueError):  # that is quicker, but not for one that is locked or empty
            address = data.ctypes.data
        return words(address, *array.shape[:axes])

    return pack


def _checker(element: Number, axes: int) -> Callable[[np.ndarray], np.ndarray]:
    """Complex lanes become a copy, with the real parts first: what is written to it is lost."""
    lanes, dtype = (element.lanes,) * (element.lanes > 1), np.dtype(element.kind)

    def checked(array: np.ndarray) -> np.ndarray:
        has_shape = array.ndim >= axes and array.shape[axes:] == lanes
        if not (has_shape and array.dtype == dtype and array.flags.c_contiguous):
            raise TypeError(f"Compiled code needs a contiguous array of {element} with {axes} axes")
        return np.stack([array.real, array.imag], -2) if lanes and dtype.kind == "c" else array

    return checked


def _record_packer(type_: Record) -> Packer:
    """A record cannot change, and is often the same as in the last call."""
    fields = packer(Tuple(type_.items))
    recent: tuple[Any, ...] = (None,)

    def pack(record: Any, alive: list[Any]) -> bytes:
        nonlocal recent
        if (found := recent)[0] is not record:
            parts: list[Any] = []
            memory = np.frombuffer(fields(record, parts), np.int64)
            found = recent = (record, struct.pack("q", memory.ctypes.data), memory, parts)
        alive.append(found)
        return found[1]

    return pack
