"""Translate annotated Python functions to LLVM's language.

A function means what it does in Python, where it can also be run, and may contain:

- assignments, `if`, `while`, `for` over a `range`, `break`, `continue` and `return`;
- numbers, tuples, NamedTuples, and contiguous arrays, which are indexed, or sliced on one axis;
- arithmetic, comparisons, the functions in `_LIBRARY` and `_call_builtin`, and other kernels;
- on lanes, the same, and `x[lane]`, `x.sum()`, `x.max()`, `x.any()`, and `x @ array_of_lanes`.

Anything else is refused with its line. There are four differences. A variable keeps the type that
it is first given, or annotated with. Indices are not checked, and only a literal one may be
negative. Division by zero gives what NumPy gives. Rounding may differ, as products and sums are
fused, and the terms of `total += x` are added in any order.
"""

import ast
import builtins
import inspect
import math
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from fracdengue.compiler.emitter import (
    Function,
    Module,
    Place,
    Value,
    common_type,
    constant,
    sides,
    split,
)
from fracdengue.compiler.types import (
    BOOL,
    INT,
    NOTHING,
    REAL,
    Array,
    Callback,
    Number,
    Record,
    Tuple,
    bytes_in,
    signature_of,
    type_of,
    zeros,
)

_OPERATORS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.BitAnd: "&", ast.BitOr: "|"},
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="},
}
_REDUCTIONS = {"sum": "fadd", "max": "fmaximum", "any": "or"}
_LIBRARY: dict[Any, str] = {
    getattr(math, name): name for name in ("sqrt", "exp", "expm1", "log", "sin", "lgamma")
}
ALIGNMENT = 64  # bytes: a cache line, and the widest vector register
_ADDRESS = Record((), ())

# Each block of memory begins with the address of the one before, so that all can be freed.
_MEMORY = f"""
declare ptr @calloc(i64, i64)
declare void @free(ptr)
declare ptr @llvm.ptrmask.p0.i64(ptr, i64)

define internal ptr @allocate(ptr %newest, i64 %bytes) noinline {{
  %size = add i64 %bytes, {2 * ALIGNMENT}
  %block = call ptr @calloc(i64 1, i64 %size)
  %before = load ptr, ptr %newest
  store ptr %before, ptr %block
  store ptr %block, ptr %newest
  %beyond = getelementptr i8, ptr %block, i64 {ALIGNMENT + 8}
  %aligned = call ptr @llvm.ptrmask.p0.i64(ptr %beyond, i64 -{ALIGNMENT})
  ret ptr %aligned
}}

define internal void @release(ptr %block) {{
  %none = icmp eq ptr %block, null
  br i1 %none, label %done, label %more
more:
  %before = load ptr, ptr %block
  call void @free(ptr %block)
  tail call void @release(ptr %before)
  br label %done
done:
  ret void
}}
"""


class UntranslatableError(Exception):
    pass


def translate(function: Callable[..., Any]) -> str:
    """A module whose `entry` takes the address of the packed arguments, and calls the function."""
    module, (parameters, result) = Module(), signature_of(function)
    module.functions["allocate"] = _MEMORY
    code = Function(
        module, "entry", [parameters], NOTHING if result == NOTHING else _widest(result)
    )
    newest = code.variable(_ADDRESS)
    code.store(newest, Value(_ADDRESS, ("null",)))
    arguments = [code.load(_field(code, code.arguments[0], name)) for name in parameters.names]
    value = _call_kernel(code, function, Value(_ADDRESS, (newest.address,)), arguments)
    code.call("@release", NOTHING, code.load(newest))
    code.leave(value)
    return str(module)


def _widest(result: Any) -> Number:
    return REAL if result.kind is float else INT


def _field(code: Function, record: Value, name: str) -> Place:
    field = record.type.names.index(name)
    address = code.shifted(record.parts[0], record.type.offset(field))
    return Place(record.type.items[field], address)


def _call_kernel(code: Function, function: Any, newest: Value, arguments: list[Value]) -> Value:
    name, (parameters, result) = (
        f"{function.__module__}.{function.__name__}",
        signature_of(function),
    )
    if name not in code.module.functions:
        types = [_ADDRESS, *parameters.items]
        _Body(Function(code.module, name, types, result, "internal", "contract nsz"), function)
    pairs = zip(arguments, parameters.items, strict=True)
    return code.call(f"@{name}", result, newest, *(code.convert(*pair) for pair in pairs))


class _Body:
    """Writes the body of one function."""

    def __init__(self, code: Function, function: Any) -> None:
        self.code, self.function = code, function
        self.variables: dict[str, Place] = {}
        self.loops: list[tuple[str, str]] = []  # the labels to continue and to break at
        self.newest, *arguments = code.arguments
        for name, value in zip(signature_of(function)[0].names, arguments, strict=True):
            self._assign(ast.Name(name), value)
        definition: Any = ast.parse(inspect.getsource(function)).body[0]
        self._block(definition.body)
        if code.result.parts and not isinstance(definition.body[-1], ast.Return):
            raise UntranslatableError(f"{function.__name__} must end with a return")

    def _block(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            try:
                self._statement(statement)
            except (TypeError, ValueError, LookupError, AttributeError) as error:
                source = self.function.__code__
                where = f"{source.co_filename}, line {source.co_firstlineno + statement.lineno - 1}"
                raise UntranslatableError(f"{where}: {error}") from error

    def _statement(self, statement: ast.stmt) -> None:
        code = self.code
        match statement:
            case ast.Expr(ast.Constant()):
                pass
            case ast.Expr(call):
                self._value(call)
            case ast.Assign(targets, source):
                value = self._value(source)
                for target in targets:
                    self._assign(target, value)
            case ast.AnnAssign(target, annotation, ast.expr() as source):
                type_ = type_of(self._static(annotation))
                self._assign(target, code.convert(self._value(source), type_))
            case ast.AugAssign(target, operator, source):
                a, b = self._value(target), self._value(source)
                if isinstance(operator, ast.Add) and isinstance(target, ast.Name):
                    self._assign(target, code.arithmetic("+", a, b, "reassoc"))
                else:
                    self._assign(target, self._operate(operator, a, b))
            case ast.If(test, body, others):
                otherwise, end = code.label(), code.label()
                code.continue_if(self._test(test), otherwise)
                self._block(body)
                code.jump(end, otherwise)
                self._block(others)
                code.jump(end, end)
            case ast.While(test, body, []):
                top, end = code.label(), code.label()
                code.jump(top, top)
                code.continue_if(self._test(test), end)
                self._loop_body(body, top, end)
                code.jump(top, end)
            case ast.For(target, ast.Call(ast.Name("range"), limits), body, others):
                start, stop = [constant(0), *map(self._whole, limits[:2])][-2:]
                end = code.label()
                with code.loop(start, stop, *map(ast.literal_eval, limits[2:])) as (index, again):
                    self._assign(target, index)
                    self._loop_body(body, again, end)
                self._block(others)
                code.jump(end, end)
            case ast.Continue() | ast.Break():
                code.jump(self.loops[-1][isinstance(statement, ast.Break)])
            case ast.Return(result):
                code.leave(self._value(result) if result else Value(NOTHING, ()))
            case _:
                raise TypeError(f"cannot compile this kind of {type(statement).__name__}")

    def _loop_body(self, body: list[ast.stmt], again: str, end: str) -> None:
        self.loops.append((again, end))
        self._block(body)
        self.loops.pop()

    def _assign(self, target: ast.expr, value: Value) -> None:
        code = self.code
        match target:
            case ast.Name(name):
                if name not in self.variables:
                    self.variables[name] = code.variable(value.type)
                code.store(self.variables[name], value)
            case ast.Tuple(targets):
                for one, item in zip(targets, self._items(value), strict=True):
                    self._assign(one, item)
            case ast.Subscript(array, index):
                row, lanes = self._descend(self._value(array), index)
                if row.type.axes or lanes:
                    raise TypeError("only a whole element of an array can be assigned to")
                code.store(code.element(row), value)
            case _:
                raise TypeError(f"cannot assign to {ast.unparse(target)}")

    def _items(self, value: Value) -> list[Value]:
        if isinstance(value.type, Record):
            return [self.code.load(_field(self.code, value, name)) for name in value.type.names]
        return split(value.parts, value.type.items)

    def _static(self, tree: ast.expr) -> Any:
        """What a name of the module, or an attribute of one, stands for; None for all else."""
        match tree:
            case ast.Name(name) if name not in self.variables:
                return (vars(builtins) | self.function.__globals__)[name]
            case ast.Attribute(owner, name) if found := self._static(owner):
                return getattr(found, name)
        return None

    def _test(self, tree: ast.expr) -> Value:
        """Only here may `and` and `or` join numbers, as only their truth is asked for."""
        return self.code.truth(self._value(tree, is_test=True))

    def _value(self, tree: ast.expr, is_test: bool = False) -> Value:
        code = self.code
        if isinstance(known := self._static(tree), int | float):
            return constant(known)
        match tree:
            case ast.Constant(int() | float() as number):
                return constant(number)
            case ast.Name(name):
                return code.load(self.variables[name])
            case ast.Attribute(owner, name):
                return self._attribute(self._value(owner), name)
            case ast.Subscript(owner, index):
                return self._subscript(self._value(owner), index)
            case ast.Tuple(items):
                values = [self._value(item) for item in items]
                parts = tuple(part for value in values for part in value.parts)
                return Value(Tuple(tuple(value.type for value in values)), parts)
            case ast.UnaryOp(ast.USub(), operand):
                return code.negative(self._value(operand))
            case ast.UnaryOp(ast.Not(), operand):
                return code.compare("==", self._test(operand), constant(False))
            case ast.BinOp(left, operator, right):
                return self._operate(operator, self._value(left), self._value(right))
            case ast.Compare(first, operators, others):
                values = [self._value(x) for x in (first, *others)]
                symbols = [_OPERATORS[type(operator)] for operator in operators]
                tests = map(code.compare, symbols, values, values[1:])
                return reduce(lambda a, b: code.arithmetic("&", a, b), tests)
            case ast.BoolOp(operator, operands):
                result, end = code.variable(BOOL), code.label()
                for operand in operands:
                    code.store(
                        result, test := self._test(operand) if is_test else self._value(operand)
                    )
                    goes_on = constant(isinstance(operator, ast.And))
                    code.continue_if(code.compare("==", test, goes_on), end)
                code.jump(end, end)
                return code.load(result)
            case ast.IfExp(condition, first, second):
                otherwise, end = code.label(), code.label()
                code.continue_if(self._test(condition), otherwise)
                value = self._value(first)
                code.store(result := code.variable(value.type), value)
                code.jump(end, otherwise)
                code.store(result, self._value(second))
                code.jump(end, end)
                return code.load(result)
            case ast.Call(function, arguments, []):
                return self._call(function, arguments)
        raise TypeError(f"cannot compile {ast.unparse(tree)}")

    def _operate(self, operator: ast.operator, a: Value, b: Value) -> Value:
        code = self.code
        if isinstance(operator, ast.Pow) and common_type(a, b).kind is float:
            return code.library("pow", a, b)
        if isinstance(operator, ast.MatMult):
            terms = [
                code.arithmetic("*", code.lane(a, k), code.load(code.element(b, k)))
                for k in map(constant, range(a.type.lanes))
            ]
            return reduce(lambda x, y: code.arithmetic("+", x, y), terms)
        if isinstance(operator, ast.FloorDiv) and a.type == b.type == INT:
            ratio = code.negative(code.arithmetic("/", a, b))  # exact enough, below 2**53
            return code.negative(code.cast("fptosi", code.library("ceil", ratio), INT))
        if type(operator) not in _OPERATORS:
            raise TypeError(f"cannot compile the operator {type(operator).__name__}")
        return code.arithmetic(_OPERATORS[type(operator)], a, b)

    def _attribute(self, owner: Value, name: str) -> Value:
        match owner.type, name:
            case Record(), _:
                return self.code.load(_field(self.code, owner, name))
            case Number(), "real" | "imag":
                return sides(owner)[name == "imag"]
            case Array(Number(lanes=1)), "size":
                return self.code.size(owner)
            case Array(Number(lanes=1), axes), "shape":
                return Value(Tuple((INT,) * axes), owner.parts[1:])
        raise TypeError(f"{owner.type} has no {name}")

    def _subscript(self, owner: Value, index: ast.expr) -> Value:
        code = self.code
        match owner.type, index:
            case Tuple(), _:
                return self._items(owner)[ast.literal_eval(index)]
            case Number(), _:
                return code.lane(owner, self._index(index, constant(owner.type.lanes)))
            case _, ast.Slice(lower, upper, None):
                length = code.length(owner, 0)
                start = self._index(lower, length) if lower else constant(0)
                stop = self._index(upper, length) if upper else length
                address, *others = code.row(owner, start).parts
                return Value(
                    owner.type, (address, *code.arithmetic("-", stop, start).parts, *others)
                )
        row, lanes = self._descend(owner, index)
        if row.type.axes:
            return row
        return reduce(self._subscript, lanes, code.load(code.element(row)))

    def _descend(self, array: Value, index: ast.expr) -> tuple[Value, list[ast.expr]]:
        """Index each axis in turn. Returns what is left of the array, and of the indices."""
        indices, axes = index.elts if isinstance(index, ast.Tuple) else [index], array.type.axes
        for one in indices[:axes]:
            array = self.code.row(array, self._index(one, self.code.length(array, 0)))
        return array, indices[axes:]

    def _whole(self, tree: ast.expr) -> Value:
        return self.code.convert(self._value(tree), INT)

    def _index(self, tree: ast.expr, length: Value) -> Value:
        index = self._whole(tree)
        from_end = isinstance(tree, ast.UnaryOp) and isinstance(tree.operand, ast.Constant)
        return self.code.arithmetic("+", length, index) if from_end else index

    def _call(self, tree: ast.expr, trees: list[ast.expr]) -> Value:
        code, function = self.code, self._static(tree)
        if function is zeros:
            shape = tuple(self._whole(x).parts[0] for x in trees[1:])
            type_ = Array(type_of(self._static(trees[0])), len(shape))
            size = code.size(Value(type_, ("null", *shape)))
            address = self._allocate(code.arithmetic("*", size, constant(bytes_in(type_.element))))
            return Value(type_, (address, *shape))
        arguments = [self._value(x) for x in trees]
        if hasattr(function, "is_kernel"):
            return _call_kernel(code, function, self.newest, arguments)
        if hasattr(function, "_fields"):
            layout = type_of(function)
            record = Value(layout, (self._allocate(constant(layout.offset(len(layout.items)))),))
            for name, argument in zip(layout.names, arguments, strict=True):
                code.store(_field(code, record, name), argument)
            return record
        if function:
            return _call_builtin(code, function, arguments)
        if isinstance(tree, ast.Attribute) and tree.attr in _REDUCTIONS and not trees:
            return code.reduce(_REDUCTIONS[tree.attr], self._value(tree.value))
        callback = self._value(tree)
        if not isinstance(callback.type, Callback):
            raise TypeError(f"cannot call {ast.unparse(tree)}")
        pairs = zip(arguments, callback.type.arguments, strict=True)
        return code.call(callback.parts[0], NOTHING, *(code.convert(*pair) for pair in pairs))

    def _allocate(self, size: Value) -> str:
        return self.code.call("@allocate", _ADDRESS, self.newest, size).parts[0]


def _call_builtin(code: Function, function: Any, arguments: list[Value]) -> Value:
    x = arguments[0]
    if function in _LIBRARY:
        return code.library(_LIBRARY[function], *arguments)
    match function:
        case builtins.len:
            return code.length(x, 0)
        case builtins.abs if x.type.kind is complex:
            return code.library("hypot", *sides(x))
        case builtins.abs if x.type.kind is float:
            return code.library("fabs", x)
        case builtins.min | builtins.max if common_type(*arguments).lanes == 1:
            beats = "<" if function is min else ">"
            return reduce(lambda a, b: code.select(code.compare(beats, b, a), b, a), arguments)
        case builtins.int if x.type.kind is bool:
            return code.convert(x, INT)
        case builtins.complex:
            return code.complex_of(*arguments)
        case math.ceil:
            return code.cast("fptosi", code.library("ceil", x), INT)
        case math.isfinite:
            return code.compare("<", code.library("fabs", x), constant(math.inf))
        case np.where:
            return code.select(*arguments)
    raise TypeError(f"cannot compile this call of {function.__name__}")
