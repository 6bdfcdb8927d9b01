"""Compile a model's `Program` to the function that `contract` describes.

The program is plain arithmetic, so LLVM takes milliseconds for a small model, and nothing need be
stored.
"""

import ctypes
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial, reduce
from itertools import zip_longest
from typing import Any

import numpy as np

from fracdengue.compiler.emitter import Function, Module, Value, constant
from fracdengue.compiler.machine import Library, machine_code
from fracdengue.compiler.types import type_of
from fracdengue.models.contract import (
    COEFFICIENTS,
    JACOBIAN,
    MONITORS,
    RATES,
    TIMED,
    Evaluate,
    EvaluateStages,
    Features,
)
from fracdengue.models.declaration import Model
from fracdengue.models.graph import Node, ancestry
from fracdengue.models.program import Program

# Beyond this many nodes LLVM's care over the machine code costs more than it saves.
MOST_OPTIMISED = 1000

_BY_ROWS = ctypes.CFUNCTYPE(None, ctypes.c_int64, *[ctypes.c_void_p, *[ctypes.c_int64] * 2] * 3)


class _MachineCode:
    """One form of the function, compiled when its address is first asked for."""

    def __init__(self, source: Callable[[], str], effort: int) -> None:
        self._source, self._effort = source, effort
        self._address, self._lock = 0, threading.Lock()

    @property
    def address(self) -> int:
        with self._lock:
            if not self._address:
                self._library = Library(machine_code(self._source(), self._effort))
                self._address = self._library.address("evaluate")
        return self._address


class _ByRows(_MachineCode):
    """The form that Python can call too."""

    def __call__(self, task: int, x: np.ndarray, c: np.ndarray, out: np.ndarray) -> None:
        arrays = (x, c, out)
        if not all(a.ndim == 2 and a.dtype == float and a.flags.c_contiguous for a in arrays):
            raise TypeError("evaluate takes contiguous matrices of floats")
        _BY_ROWS(self.address)(task, *(part for a in arrays for part in (a.ctypes.data, *a.shape)))


@dataclass(frozen=True)
class CompiledModel:
    evaluate: Evaluate
    #: For compiled code alone.
    evaluate_stages: Any
    #: The length of a row of c.
    constants: int
    #: How many of them, from the first, the rates are made from.
    rate_constants: int
    features: Features
    #: Whether a rate could be infinite or undefined at some time, to judge by its form.
    has_poles_in_time: bool

    @property
    def uses_time(self) -> bool:
        return self.features.uses_time


@lru_cache(maxsize=256)
def compile_model(model: Model) -> CompiledModel:
    program = Program(model)
    first = _Source(program, EvaluateStages)
    text, effort = str(first), 2 * (first.size <= MOST_OPTIMISED)
    return CompiledModel(
        _ByRows(lambda: str(_Source(program, Evaluate)), effort),
        _MachineCode(lambda: text, effort),
        *(first.width, first.rate_width, program.features, program.has_poles_in_time),
    )


class _Source:
    """The function in LLVM's language, in the form that its `annotation` names."""

    def __init__(self, program: Program, annotation: Any) -> None:
        self.program, self.size = program, 0
        #: The column of c for each term that no state enters: it is not redone at every call.
        self.hoisted: dict[Node, int] = {}
        self.code = code = Function(Module(), "evaluate", type_of(annotation).arguments)
        _, x, c, out = code.arguments
        self._by_rows = x.type.axes == 2

        with self._task(RATES, rows_of=x):
            self._store(self._out, dict(enumerate(program.rates)), _is_stateless)
        self.rate_width = self.width
        with self._task(MONITORS, rows_of=x):
            self._store(self._out, dict(enumerate(program.monitors)), _is_stateless)
        with self._task(JACOBIAN):
            slopes = enumerate(program.jacobian)
            flat = {i * program.variables + j: row[j] for i, row in slopes for j in row}
            if self._by_rows:
                with code.loop(constant(0), code.size(out)) as (i, _):
                    code.store(code.element(self._out, i), constant(0.0))
            self._store(self._out, flat, _is_stateless)
        with self._task(TIMED, rows_of=c):
            timed = {column: node for node, column in self.hoisted.items() if node.has_time}
            self._store(self._c, timed, lambda node: not node.varies)
        with self._task(COEFFICIENTS, rows_of=c):
            self._store(self._c, {j: node for node, j in self.hoisted.items()}, lambda _: False)

    def __str__(self) -> str:
        return str(self.code.module)

    @property
    def width(self) -> int:
        return self.program.features.first_side + len(self.program.sides) + len(self.hoisted)

    @contextmanager
    def _task(self, number: int, rows_of: Value | None = None) -> Iterator[None]:
        code, (task, *arrays) = self.code, self.code.arguments
        self._values: dict[Any, Value] = {}
        with code.only_if(code.compare("==", task, constant(number))):
            if not self._by_rows:
                self._x, self._c, self._out = arrays
                yield
                return
            rows = code.length(rows_of, 0) if rows_of else constant(1)
            with code.loop(constant(0), rows) as (row, _):
                self._x, self._c, self._out = (code.row(array, row) for array in arrays)
                yield

    def _store(
        self, row: Value, outputs: Mapping[int, Node], hoist: Callable[[Node], bool]
    ) -> None:
        self._hoist = hoist
        for node in ancestry(outputs.values()):  # in order, to keep recursion shallow
            if not hoist(node):
                self._value(node)
        for column, node in outputs.items():
            self.code.store(self.code.element(row, constant(column)), self._value(node))

    def _value(self, node: Node) -> Value:
        if node not in self._values:
            self._values[node] = self._compute(node)
            self.size += 1
        return self._values[node]

    def _compute(self, node: Node) -> Value:
        code, zero = self.code, constant(0.0)
        if node.op == "number":
            return constant(node.data)
        if not node.operands:
            column = self.program.sides[node] if node.op == "side" else node.data
            return self._load(self._x if node.has_state else self._c, column)
        if self._hoist(node):
            return self._load(self._c, self.hoisted.setdefault(node, self.width))
        if node.op == "sum":
            terms = [(self._value(x), factor) for x, factor in self._grouped(node)]
            scaled = [x if k == 1 else code.arithmetic("*", x, constant(k)) for x, k in terms]
            return reduce(partial(code.arithmetic, "+"), scaled)
        if node.op == "product":
            return self._product(self._grouped(node))
        x, *others = map(self._value, node.operands)
        match node.op:
            case "select":
                return code.select(code.compare(">=", x, zero), *others)
            case "finite":
                return code.select(code.compare("==", code.arithmetic("-", x, x), zero), x, zero)
            case "root":
                power = code.library("pow", x, *others)
                undefined, negative = code.compare("!=", power, power), code.compare("<", x, zero)
                return code.select(code.arithmetic("&", undefined, negative), zero, power)
        return code.library("pow" if node.op == "power" else node.op, x, *others)

    def _grouped(self, node: Node) -> list[tuple[Node, Any]]:
        """A sum's or product's operands, with those that no state enters as one."""
        pairs = [pair for pair in node.pairs() if pair[0].has_state]
        if not pairs or len(pairs) == len(node.operands):
            return list(node.pairs())
        combine = getattr(self.program.graph, node.op)
        return [(combine(pair for pair in node.pairs() if not pair[0].has_state), 1), *pairs]

    def _product(self, factors: list[tuple[Node, int]]) -> Value:
        """Multiply and divide in turn, so that S I / N does not underflow with the population."""
        above = [self._value(x) for x, power in factors for _ in range(power)]
        below = [self._reciprocal(x) for x, power in factors for _ in range(-power)]
        turns = [x for pair in zip_longest(above, below) for x in pair if x is not None]
        return reduce(partial(self.code.arithmetic, "*"), turns)

    def _reciprocal(self, node: Node) -> Value:
        if (node, -1) not in self._values:
            self._values[node, -1] = self.code.arithmetic("/", constant(1.0), self._value(node))
        return self._values[node, -1]

    def _load(self, row: Value, column: int) -> Value:
        return self.code.load(self.code.element(row, constant(column)))


def _is_stateless(node: Node) -> bool:
    return not node.has_state
