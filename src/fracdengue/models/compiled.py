"""Compile a model's `Program` to the function that `contract` describes.

The program is plain arithmetic, so it goes straight to LLVM, by the library that Numba is built
on. That takes milliseconds for a small model, and nothing need be stored.
"""

import ctypes
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import zip_longest
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.core.datamodel import default_manager

from fracdengue.models.contract import (
    COEFFICIENTS,
    EVALUATE,
    JACOBIAN,
    MATRIX,
    MONITORS,
    RATES,
    SIGNATURE,
    Evaluate,
    Features,
)
from fracdengue.models.declaration import Model
from fracdengue.models.graph import Node, ancestry
from fracdengue.models.program import Program

# Beyond this many nodes LLVM's optimiser costs more than it saves.
MOST_OPTIMISED = 1500

_REAL, _WHOLE = ir.DoubleType(), ir.IntType(64)
_ARRAY = (_REAL.as_pointer(), _WHOLE, _WHOLE)  # its data, rows and columns


@dataclass(frozen=True)
class CompiledModel:
    evaluate: Evaluate
    #: The length of a row of c.
    constants: int
    #: How many of them, from the first, the rates are made from.
    rate_constants: int
    features: Features

    @property
    def uses_time(self) -> bool:
        return self.features.uses_time


@lru_cache(maxsize=256)
def compile_model(model: Model) -> CompiledModel:
    program = Program(model)
    module = _Module(program)
    return CompiledModel(_Function(module), module.width, module.rate_width, program.features)


class _Module:
    """LLVM source for `evaluate`, which takes Numba's arrays, and `run`, which takes C's."""

    def __init__(self, program: Program) -> None:
        self.source, self.program, self.size = ir.Module(), program, 0
        #: The column of c for each term that no state enters: it is not redone at every call.
        self.hoisted: dict[Node, int] = {}
        signature = ir.FunctionType(ir.VoidType(), [_WHOLE, *_ARRAY * 3])
        self.run = ir.Function(self.source, signature, "run")
        self.builder = builder = ir.IRBuilder(self.run.append_basic_block())
        task, _, rows, _, _, constant_rows, *_ = self.run.args

        def for_each_row(number: int, outputs: list[Node]) -> None:
            with self._if_task(task, number), cgutils.for_range(builder, rows) as loop:
                self._begin_row(loop.index, hoisting=True)
                self._store(self._row("out", loop.index), dict(enumerate(outputs)))

        for_each_row(RATES, program.rates)
        self.rate_width = self.width
        for_each_row(MONITORS, program.monitors)
        with self._if_task(task, JACOBIAN):
            self._begin_row(_WHOLE(0), hoisting=True)
            for i, slopes in enumerate(program.jacobian):
                row = self._row("out", _WHOLE(i))
                cgutils.memset(builder, row, _WHOLE(8 * program.variables), 0)
                self._store(row, slopes)
        with self._if_task(task, COEFFICIENTS), cgutils.for_range(builder, constant_rows) as loop:
            self._begin_row(loop.index, hoisting=False)
            self._store(self._c, {column: node for node, column in self.hoisted.items()})
        builder.ret_void()
        self._add_numba_entry()

    @property
    def width(self) -> int:
        return self.program.features.first_side + len(self.program.sides) + len(self.hoisted)

    def _if_task(self, task: ir.Value, number: int) -> Any:
        return self.builder.if_then(self.builder.icmp_signed("==", task, _WHOLE(number)))

    def _row(self, array: str, row: ir.Value) -> ir.Value:
        first = 1 + 3 * ("x", "c", "out").index(array)
        data, _, columns = self.run.args[first : first + 3]
        return self.builder.gep(data, [self.builder.mul(row, columns)])

    def _begin_row(self, row: ir.Value, hoisting: bool) -> None:
        self._x, self._c = self._row("x", row), self._row("c", row)
        self._hoisting = hoisting
        self._values: dict[Any, ir.Value] = {}

    def _store(self, row: ir.Value, outputs: Mapping[int, Node]) -> None:
        for node in ancestry(outputs.values(), self._values):  # in order, to keep recursion shallow
            if node.has_state or not self._hoisting:
                self._value(node)
        for column, node in outputs.items():
            self.builder.store(self._value(node), self.builder.gep(row, [_WHOLE(column)]))

    def _value(self, node: Node) -> ir.Value:
        if node not in self._values:
            self._values[node] = self._compute(node)
            self.size += 1
        return self._values[node]

    def _compute(self, node: Node) -> ir.Value:
        builder = self.builder
        if node.op == "number":
            return _REAL(node.data)
        if not node.operands:
            column = self.program.sides[node] if node.op == "side" else node.data
            return self._load(self._x if node.has_state else self._c, column)
        if self._hoisting and not node.has_state:
            return self._load(self._c, self.hoisted.setdefault(node, self.width))
        if node.op == "sum":
            terms = [(self._value(x), factor) for x, factor in self._grouped(node)]
            return reduce(
                builder.fadd, [x if k == 1 else builder.fmul(x, _REAL(k)) for x, k in terms]
            )
        if node.op == "product":
            return self._product(self._grouped(node))
        x, *others = map(self._value, node.operands)
        match node.op:
            case "select":
                return builder.select(builder.fcmp_ordered(">=", x, _REAL(0)), *others)
            case "finite":
                is_finite = builder.fcmp_ordered("==", builder.fsub(x, x), _REAL(0))
                return builder.select(is_finite, x, _REAL(0))
            case "root":
                power = self._call("pow", x, *others)
                undefined = builder.fcmp_unordered("uno", power, power)
                negative = builder.fcmp_ordered("<", x, _REAL(0))
                return builder.select(builder.and_(undefined, negative), _REAL(0), power)
        return self._call(
            {"power": "pow", "fabs": "llvm.fabs.f64"}.get(node.op, node.op), x, *others
        )

    def _grouped(self, node: Node) -> list[tuple[Node, Any]]:
        """A sum's or product's operands, with those that no state enters as one."""
        pairs = [pair for pair in node.pairs() if pair[0].has_state]
        if not pairs or len(pairs) == len(node.operands):
            return list(node.pairs())
        combine = getattr(self.program.graph, node.op)
        return [(combine(pair for pair in node.pairs() if not pair[0].has_state), 1), *pairs]

    def _product(self, factors: list[tuple[Node, int]]) -> ir.Value:
        """Multiply and divide in turn, so that S I / N does not underflow with the population."""
        above = [self._value(x) for x, power in factors for _ in range(power)]
        below = [self._reciprocal(x) for x, power in factors for _ in range(-power)]
        turns = [x for pair in zip_longest(above, below) for x in pair if x is not None]
        return reduce(self.builder.fmul, turns)

    def _reciprocal(self, node: Node) -> ir.Value:
        if (node, -1) not in self._values:
            self._values[node, -1] = self.builder.fdiv(_REAL(1), self._value(node))
        return self._values[node, -1]

    def _load(self, row: ir.Value, column: int) -> ir.Value:
        return self.builder.load(self.builder.gep(row, [_WHOLE(column)]))

    def _call(self, name: str, *arguments: ir.Value) -> ir.Value:
        signature = ir.FunctionType(_REAL, [_REAL] * len(arguments))
        function = cgutils.get_or_insert_function(self.source, signature, name)
        return self.builder.call(function, arguments)

    def _add_numba_entry(self) -> None:
        layout = default_manager[MATRIX]
        signature = ir.FunctionType(ir.VoidType(), [_WHOLE, *[layout.get_value_type()] * 3])
        entry = ir.Function(self.source, signature, "evaluate")
        builder = ir.IRBuilder(entry.append_basic_block())
        data, shape = map(layout.get_field_position, ("data", "shape"))
        fields = ([data], [shape, 0], [shape, 1])
        arrays = [builder.extract_value(array, at) for array in entry.args[1:] for at in fields]
        builder.call(self.run, [entry.args[0], *arrays])
        builder.ret_void()


_RUN = ctypes.CFUNCTYPE(None, ctypes.c_int64, *[ctypes.c_void_p, *[ctypes.c_int64] * 2] * 3)


class _Function(types.WrapperAddressProtocol):
    """Machine code that both Python and Numba's compiled functions can call."""

    _numba_type_ = EVALUATE

    def __init__(self, module: _Module) -> None:
        binding.initialize_native_target()
        binding.initialize_native_asmprinter()
        target = binding.Target.from_triple(binding.get_process_triple())
        machine = target.create_target_machine(opt=2 * (module.size <= MOST_OPTIMISED), jit=True)
        module.source.triple = target.triple
        code = binding.parse_assembly(str(module.source))
        self._engine = binding.create_mcjit_compiler(code, machine)
        self._engine.finalize_object()
        self._address = self._engine.get_function_address("evaluate")
        self._run = _RUN(self._engine.get_function_address("run"))

    def __wrapper_address__(self) -> int:
        return self._address

    def signature(self) -> Any:
        return SIGNATURE

    def __call__(self, task: int, x: np.ndarray, c: np.ndarray, out: np.ndarray) -> None:
        arrays = (x, c, out)
        if not all(a.ndim == 2 and a.dtype == float and a.flags.c_contiguous for a in arrays):
            raise TypeError("evaluate takes contiguous matrices of floats")
        self._run(task, *(part for a in arrays for part in (a.ctypes.data, *a.shape)))
