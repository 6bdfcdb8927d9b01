"""Write functions in LLVM's language: arithmetic as NumPy broadcasts it, memory, and branches."""

import struct
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count, islice
from typing import Any, NamedTuple

from fracdengue.compiler.types import BOOL, INT, NOTHING, REAL, Array, Number, Type, bytes_in

_KINDS: list[type] = [bool, int, float, complex]  # each converts to those after it
_INSTRUCTIONS = {"+": "add", "-": "sub", "*": "mul", "/": "div", "&": "and", "|": "or"}
_OF_WHOLES = {"<": "slt", "<=": "sle", ">": "sgt", ">=": "sge", "==": "eq", "!=": "ne"}
_OF_REALS = {"<": "olt", "<=": "ole", ">": "ogt", ">=": "oge", "==": "oeq", "!=": "une"}

# Three kinds of memory that never overlap. Told so, LLVM keeps shapes and addresses in registers.
_REGIONS: dict[type | None, str] = {None: "!4", int: "!5", float: "!6", complex: "!6"}
_METADATA = """
!0 = !{!"memory"}
!1 = !{!"records", !0}
!2 = !{!"whole numbers", !0}
!3 = !{!"real numbers", !0}
!4 = !{!1, !1, i64 0}
!5 = !{!2, !2, i64 0}
!6 = !{!3, !3, i64 0}
"""


class Value(NamedTuple):
    type: Any
    parts: tuple[str, ...]

    def __str__(self) -> str:
        pairs = zip(self.type.parts, self.parts, strict=True)
        return ", ".join(f"{type_} {part}" for type_, part in pairs)


class Place(NamedTuple):
    """Where a value is kept."""

    type: Any
    address: str
    #: The kind of number in the array that holds it; None in a record or a variable.
    region: type | None = None


def constant(number: float) -> Value:
    if isinstance(number, bool):
        return Value(BOOL, (str(number).lower(),))
    if isinstance(number, int):
        return Value(INT, (str(number),))
    return Value(REAL, (f"0x{struct.pack('>d', number).hex()}",))


def split(parts: Sequence[str], types: Sequence[Type]) -> list[Value]:
    remaining = iter(parts)
    return [Value(type_, tuple(islice(remaining, len(type_.parts)))) for type_ in types]


def common_type(*values: Value) -> Any:
    types = {value.type for value in values}
    if len(types) == 1:
        return types.pop()
    return Number(max((x.kind for x in types), key=_KINDS.index), max(x.lanes for x in types))


class Module:
    def __init__(self) -> None:
        #: By name: a function that is written here, or the declaration of one that is not.
        self.functions: dict[str, Function | str] = {}

    def __str__(self) -> str:
        return "\n".join(map(str, self.functions.values())) + _METADATA


class Function:
    """Adds instructions to a function. `flags` are the liberties that LLVM may take in rounding."""

    def __init__(
        self,
        module: Module,
        name: str,
        parameters: Sequence[Type],
        result: Type = NOTHING,
        linkage: str = "",
        flags: str = "",
    ) -> None:
        module.functions[name] = self
        self.module, self.result, self.flags = module, result, flags
        self._numbers = count()
        self.arguments = [Value(x, tuple(f"%{self.label()}" for _ in x.parts)) for x in parameters]
        listed = ", ".join(map(str, self.arguments))
        self._head = [f"define {linkage} {_returned(result)} @{name}({listed}) nounwind {{"]
        self._body: list[str] = []

    def __str__(self) -> str:
        end = "unreachable" if self.result.parts else "ret void"
        return "\n".join([*self._head, *self._body, end, "}"])

    def do(self, instruction: str) -> None:
        self._body.append(instruction)

    def emit(self, instruction: str) -> str:
        """Add an instruction that has a result, and return the result's name."""
        name = f"%{self.label()}"
        self._body.append(f"{name} = {instruction}")
        return name

    # Branches

    def label(self) -> str:
        return f"_{next(self._numbers)}"

    def jump(self, target: str, then_begin: str | None = None) -> None:
        self.do(f"br label %{target}\n{then_begin or self.label()}:")

    def continue_if(self, test: Value, otherwise: str) -> None:
        following = self.label()
        self.do(f"br {test}, label %{following}, label %{otherwise}\n{following}:")

    @contextmanager
    def only_if(self, test: Value) -> Iterator[None]:
        end = self.label()
        self.continue_if(test, end)
        yield
        self.jump(end, end)

    @contextmanager
    def loop(self, start: Value, stop: Value, step: int = 1) -> Iterator[tuple[Value, str]]:
        """Repeat over a range. Yields the counter, and the label to continue at."""
        counter, top, again, end = self.variable(INT), self.label(), self.label(), self.label()
        self.store(counter, start)
        self.jump(top, top)
        index = self.load(counter)
        self.continue_if(self.compare("<" if step > 0 else ">", index, stop), end)
        yield index, again
        self.jump(again, again)
        self.store(counter, self.arithmetic("+", index, constant(step)))
        self.jump(top, end)

    def call(self, target: str, result: Type, *arguments: Value, flags: str = "") -> Value:
        text = f"call {flags} {_returned(result)} {target}({', '.join(map(str, arguments))})"
        if not result.parts:
            self.do(text)
            return Value(result, ())
        whole, size = self.emit(text), len(result.parts)
        parts = (self.emit(f"extractvalue {_returned(result)} {whole}, {i}") for i in range(size))
        return Value(result, (whole,) if size == 1 else tuple(parts))

    def call_outside(self, name: str, result: Type, *arguments: Value, flags: str = "") -> Value:
        """Call a function of LLVM or of the C library."""
        types = ", ".join(part for x in arguments for part in x.type.parts)
        self.module.functions[name] = f"declare {_returned(result)} @{name}({types})"
        return self.call(f"@{name}", result, *arguments, flags=flags)

    def leave(self, value: Value) -> None:
        value, type_ = self.convert(value, self.result), _returned(self.result)
        whole = value.parts[0] if len(value.parts) == 1 else "poison" if value.parts else ""
        for i, part in enumerate(value.parts if len(value.parts) > 1 else ()):
            whole = self.emit(f"insertvalue {type_} {whole}, {self.result.parts[i]} {part}, {i}")
        self.do(f"ret {type_} {whole}\n{self.label()}:")

    # Memory

    def variable(self, type_: Type) -> Place:
        name = f"%{self.label()}"
        self._head.append(f"{name} = alloca [{bytes_in(type_)} x i8], align 8")
        return Place(type_, name)

    def shifted(self, address: str, size: int, times: str = "1") -> str:
        return self.emit(f"getelementptr inbounds [{size} x i8], ptr {address}, i64 {times}")

    def _addresses(self, place: Place) -> list[tuple[str, str]]:
        """The type of each part, and the operands that say where it is."""
        parts, suffix = place.type.parts, f"align 8, !tbaa {_REGIONS[place.region]}"
        size = bytes_in(place.type) // len(parts)
        later = (self.shifted(place.address, size * i) for i in range(1, len(parts)))
        return [(parts[i], f"ptr {at}, {suffix}") for i, at in enumerate([place.address, *later])]

    def load(self, place: Place) -> Value:
        parts = [self.emit(f"load {type_}, {at}") for type_, at in self._addresses(place)]
        return Value(place.type, tuple(parts))

    def store(self, place: Place, value: Value) -> None:
        parts = self.convert(value, place.type).parts
        for part, (type_, at) in zip(parts, self._addresses(place), strict=True):
            self.do(f"store {type_} {part}, {at}")

    def length(self, array: Value, axis: int) -> Value:
        return Value(INT, (array.parts[1 + axis],))

    def size(self, array: Value, first_axis: int = 0) -> Value:
        total = constant(1)
        for axis in range(first_axis, array.type.axes):
            total = self.arithmetic("*", total, self.length(array, axis))
        return total

    def row(self, array: Value, index: Value) -> Value:
        """What one index leaves of an array: an array with one axis less, or with none."""
        element, before = array.type.element, self.convert(index, INT)
        if array.type.axes > 1:
            before = self.arithmetic("*", before, self.size(array, 1))
        address = self.shifted(array.parts[0], bytes_in(element), *before.parts)
        return Value(Array(element, array.type.axes - 1), (address, *array.parts[2:]))

    def element(self, array: Value, *indices: Value) -> Place:
        for index in indices:
            array = self.row(array, index)
        return Place(array.type.element, array.parts[0], array.type.element.kind)

    # Numbers

    def convert(self, value: Value, to: Any) -> Value:
        """Widen a number, or repeat it in every lane. Nothing is ever narrowed."""
        have = value.type
        if have == to:
            return value
        if not (isinstance(have, Number) and isinstance(to, Number)) or (
            _KINDS.index(have.kind) > _KINDS.index(to.kind) or have.lanes not in (1, to.lanes)
        ):
            raise TypeError(f"{have} where {to} is needed")
        if to.kind is complex:
            return self.complex_of(
                *(self.convert(x, Number(float, to.lanes)) for x in sides(value))
            )
        if have.kind is not to.kind:
            how = "zext" if to.kind is int else "uitofp" if have.kind is bool else "sitofp"
            value = self.cast(how, value, Number(to.kind, have.lanes))
        if have.lanes == to.lanes:
            return value
        (vector,), mask = to.parts, f"<{to.lanes} x i32> zeroinitializer"
        first = self.emit(f"insertelement {vector} poison, {value}, i64 0")
        return Value(to, (self.emit(f"shufflevector {vector} {first}, {vector} poison, {mask}"),))

    def cast(self, how: str, value: Value, to: Number) -> Value:
        return Value(to, (self.emit(f"{how} {value} to {to.parts[0]}"),))

    def truth(self, value: Value) -> Value:
        value = value if value.type.kind is bool else self.compare("!=", value, constant(0))
        return self.convert(value, BOOL)

    def complex_of(self, real: Value, imaginary: Value) -> Value:
        lanes = common_type(real, imaginary).lanes
        parts = (self.convert(x, Number(float, lanes)).parts[0] for x in (real, imaginary))
        return Value(Number(complex, lanes), tuple(parts))

    def lane(self, value: Value, index: Value) -> Value:
        vector = value.type.parts[0]
        parts = (self.emit(f"extractelement {vector} {x}, {index}") for x in value.parts)
        return Value(Number(value.type.kind), tuple(parts))

    def with_lane(self, value: Value, index: Value, new: Value) -> Value:
        new = self.convert(new, REAL)
        return Value(value.type, (self.emit(f"insertelement {value}, {new}, {index}"),))

    def negative(self, value: Value) -> Value:
        return self.arithmetic("*", constant(-1), value)

    def arithmetic(self, operator: str, a: Value, b: Value, flags: str = "") -> Value:
        type_, name = common_type(a, b), _INSTRUCTIONS[operator]
        if type_.kind is complex:
            return self._complex_arithmetic(operator, a, b)
        if type_.kind is float or operator == "/":
            type_, name = Number(float, type_.lanes), f"f{name} {self.flags} {flags}"
        elif operator not in "&|":
            type_, name = Number(int, type_.lanes), f"{name} nsw"
        a, b = self.convert(a, type_), self.convert(b, type_)
        return Value(type_, (self.emit(f"{name} {a}, {b.parts[0]}"),))

    def _complex_arithmetic(self, operator: str, a: Value, b: Value) -> Value:
        do, (p, q), (r, s) = self.arithmetic, sides(a), sides(b)
        if operator in "+-":
            return self.complex_of(do(operator, p, r), do(operator, q, s))
        if b.type.kind is not complex:
            return self.complex_of(do(operator, p, b), do(operator, q, b))
        if operator == "/":
            scale = do("/", constant(1), do("+", do("*", r, r), do("*", s, s)))
            return do("*", a, do("*", self.complex_of(r, self.negative(s)), scale))
        if a.type.kind is not complex:
            return do("*", b, a)
        real = do("-", do("*", p, r), do("*", q, s))
        return self.complex_of(real, do("+", do("*", p, s), do("*", q, r)))

    def compare(self, operator: str, a: Value, b: Value) -> Value:
        type_ = common_type(a, b)
        if type_.kind is complex and operator == "!=":
            (p, q), (r, s) = sides(a), sides(b)
            return self.arithmetic("|", self.compare("!=", p, r), self.compare("!=", q, s))
        is_real = type_.kind is float
        name = f"fcmp {_OF_REALS[operator]}" if is_real else f"icmp {_OF_WHOLES[operator]}"
        a, b = self.convert(a, type_), self.convert(b, type_)
        return Value(Number(bool, type_.lanes), (self.emit(f"{name} {a}, {b.parts[0]}"),))

    def select(self, test: Value, a: Value, b: Value) -> Value:
        type_ = Number(common_type(a, b).kind, common_type(test, a, b).lanes)
        a, b = self.convert(a, type_), self.convert(b, type_)
        return Value(type_, (self.emit(f"select {test}, {a}, {b}"),))

    def reduce(self, how: str, value: Value) -> Value:
        """Combine the lanes, by "fadd", "fmaximum" or "or", in whatever order is fastest."""
        one, start = Number(value.type.kind), [constant(-0.0)] * (how == "fadd")
        name = f"llvm.vector.reduce.{how}.v{value.type.lanes}{'i1' if how == 'or' else 'f64'}"
        return self.call_outside(name, one, *start, value, flags="reassoc" * len(start))

    def library(self, name: str, *arguments: Value) -> Value:
        """A function of the C library, in each lane."""
        lanes = common_type(*arguments).lanes
        type_ = Number(float, lanes)
        values = [self.convert(x, type_) for x in arguments]
        if name in ("fabs", "sqrt", "ceil"):  # instructions of the processor
            suffix = "f64" if lanes == 1 else f"v{lanes}f64"
            return self.call_outside(f"llvm.{name}.{suffix}", type_, *values)
        if lanes == 1 and name == "pow":  # so that LLVM turns a square into a product
            return self.call_outside("llvm.pow.f64", type_, *values)
        if lanes == 1:
            return self.call_outside(name, type_, *values)
        if f"{name}.{lanes}" not in self.module.functions:
            _define_by_lanes(self.module, name, type_, len(values))
        return self.call(f"@{name}.{lanes}", type_, *values)


def sides(value: Value) -> list[Value]:
    """The real and the imaginary part."""
    if value.type.kind is not complex:
        return [value, constant(0.0)]
    return split(value.parts, [Number(float, value.type.lanes)] * 2)


def _returned(type_: Type) -> str:
    parts = type_.parts
    return "void" if not parts else parts[0] if len(parts) == 1 else f"{{{', '.join(parts)}}}"


def _define_by_lanes(module: Module, name: str, type_: Number, arguments: int) -> None:
    """Lanes are often equal, and then one call serves them all."""
    code = Function(module, f"{name}.{type_.lanes}", [type_] * arguments, type_, "internal")
    firsts = [code.lane(x, constant(0)) for x in code.arguments]
    result, differ = code.convert(code.library(name, *firsts), type_), constant(False)
    for argument, first in zip(code.arguments, firsts, strict=True):
        differ = code.arithmetic(
            "|", differ, code.reduce("or", code.compare("!=", argument, first))
        )
    with code.only_if(differ):
        each = result
        for lane in map(constant, range(1, type_.lanes)):
            value = code.library(name, *(code.lane(x, lane) for x in code.arguments))
            each = code.with_lane(each, lane, value)
        code.leave(each)
    code.leave(result)
