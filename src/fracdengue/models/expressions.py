"""Read, check and evaluate the arithmetic that declarations are written in, without SymPy.

Text is parsed and never run. What would cost absurd time or memory to work with is refused.
"""

import ast
import math
import operator
import sys
import unicodedata
import warnings
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from fracdengue.errors import InputError, unknown_name

TIME = "t"
SMOOTH = ("exp", "log", "sqrt", "sin", "cos", "tanh", "gamma_function")
#: These are functions only where they are called, so a parameter may have such a name too.
KINKED = ("min", "max", "abs", "step")
FUNCTIONS = (*SMOOTH, *KINKED)
RESERVED = (TIME, "pi", *SMOOTH)
#: Further functions that a caller allows, each with its number of arguments, or a range.
Arities = Mapping[str, int | range]

MOST_CHARACTERS = 50_000
LARGEST_EXPONENT = 10_000
MOST_FACTORS = 100
# The rest hold with the definitions written out.
DEEPEST_BRACKETS = 50
DEEPEST_CALLS = 8  # functions and powers, one within another
HIGHEST_TOWER = 2  # a**b**c
MOST_TERMS = 200_000  # names and numbers
LARGEST_GROWTH = 100  # of the terms, against those that were typed

OPERATIONS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_ON_NUMBERS: dict[Any, Callable[..., float]] = {
    **OPERATIONS,
    ast.Pow: math.pow,
    **{name: getattr(math, name.removesuffix("_function")) for name in SMOOTH},
    **{"min": min, "max": max, "abs": abs, "step": lambda x: float(x >= 0)},
}
_SUM, _PRODUCT = (ast.Add, ast.Sub), (ast.Mult, ast.Div)


def normal_form(name: str) -> str:
    """What Python makes of a name: the micro sign is mu, a ligature its letters, and so on."""
    return unicodedata.normalize("NFKC", name)


def syntax_tree(expression: str, functions: Arities | None = None) -> ast.expr:
    """Parse plain arithmetic, keeping each name as it is spelt. The tree must not be changed."""
    return _read(expression, tuple((functions or {}).items()))[0]


def names_in(expression: str, functions: Arities | None = None) -> frozenset[str]:
    """The variables of an expression, which must be plain arithmetic."""
    return _read(expression, tuple((functions or {}).items()))[1]


def chain(node: ast.BinOp) -> tuple[ast.expr, list[tuple[ast.operator, ast.expr]]]:
    """Unroll a + b - c or a * b / c into its first operand and the steps that follow.

    Such a tree is as deep as it is long, which would overflow a recursive walk.
    """
    kinds = next((kinds for kinds in (_SUM, _PRODUCT) if isinstance(node.op, kinds)), ())
    first, steps = node.left, [(node.op, node.right)]
    while isinstance(first, ast.BinOp) and isinstance(first.op, kinds):
        steps.append((first.op, first.right))
        first = first.left
    return first, steps[::-1]


def value_of(expression: str, values: Mapping[str, float]) -> float:
    """Evaluate in floating point; NaN where it is undefined or overflows."""

    def visit(node: ast.expr) -> float:
        if isinstance(node, ast.Name):
            return math.pi if node.id == "pi" else values[node.id]
        if isinstance(node, ast.Constant):
            return float(vars(node)["value"])
        return _computed(node, [visit(operand) for operand in operands(node)])

    return visit(syntax_tree(expression))


@dataclass(frozen=True)
class Extent:
    """How large an expression is once the definitions that it uses are written out."""

    terms: int = 1
    brackets: int = 0
    calls: int = 0
    tower: int = 0
    is_sum: bool = False
    #: None unless it is a constant.
    value: float | None = None
    #: The expressions that it is written out from, itself included.
    sources: frozenset[str] = frozenset()


def require_known(
    expression: str,
    known: Collection[str],
    where: str,
    functions: Arities | None = None,
    definitions: Mapping[str, Extent] | None = None,
) -> Extent:
    """Refuse text that is not arithmetic of a sensible size on the known names.

    `where` names the expression in the message. `definitions` has what this returned for each of
    the known names that is shorthand.
    """
    if not isinstance(expression, str):
        raise InputError(f"{where} is {expression!r}. Write it as text, in quotes.")
    try:
        if len(expression) > MOST_CHARACTERS:
            raise _absurd(expression, f"is longer than {MOST_CHARACTERS:,} characters")
        names, shorthand = names_in(expression, functions), definitions or {}
        for name in sorted(names.difference(known)):
            raise unknown_name("name", name, known)
        extent = _measure(syntax_tree(expression, functions), expression, shorthand)
        used = (shorthand[name].sources for name in names if name in shorthand)
        sources = frozenset([expression]).union(*used)
        typed = sum(map(len, sources)) / 4  # about four characters to a term
        if extent.terms > min(MOST_TERMS, LARGEST_GROWTH * max(typed, 10)):
            raise _absurd(expression, f"has {extent.terms:,} terms with its definitions put in")
    except InputError as error:
        raise InputError(f"In {where}: {error}") from None
    return replace(extent, sources=sources)


@lru_cache(maxsize=4096)
def _read(
    expression: str, extra: tuple[tuple[str, int | range], ...]
) -> tuple[ast.expr, frozenset[str]]:
    text, arities = expression.strip(), dict.fromkeys(FUNCTIONS, 1) | dict(extra)
    try:
        with warnings.catch_warnings(action="ignore"):  # Python's, about text that is refused
            tree = ast.parse(text, mode="eval").body
    except (RecursionError, MemoryError):
        raise _absurd(text, "is too long or too deeply nested") from None
    except (SyntaxError, ValueError):
        raise _unreadable(text, arities) from None
    names, lines = set(), text.encode().splitlines()
    waiting = [(tree, 0)]
    while waiting:
        node, depth = waiting.pop()
        if depth > 2 * DEEPEST_BRACKETS:
            raise _absurd(text, "is nested too deeply")
        match node:
            case ast.Name():
                names.add(_respelt(node, lines))
            case ast.Constant(number) if type(number) in (int, float):
                if not vars(node)["value"] <= sys.float_info.max:
                    raise _absurd(text, "has a number too large to compute with")
            case ast.UnaryOp(op=kind) | ast.BinOp(op=kind) if type(kind) in OPERATIONS:
                pass
            case ast.Call(ast.Name() as name, given, []) if _respelt(name, lines) in arities:
                _require_arity(name.id, len(given), arities[name.id])
            case _:
                raise _unreadable(text, arities)
        waiting += [(operand, depth + 1) for operand in operands(node)]
    return tree, frozenset(names) - {"pi"}


def _respelt(name: ast.Name, lines: list[bytes]) -> str:
    """Undo Python's folding of a name into its normal form."""
    name.id = lines[name.lineno - 1][name.col_offset : name.end_col_offset].decode()
    return name.id


def _require_arity(name: str, given: int, wanted: int | range) -> None:
    if name in ("min", "max"):
        if given < 2:
            raise InputError(f"Cannot read {name}(...): give it two arguments or more.")
    elif given not in (allowed := wanted if isinstance(wanted, range) else [wanted]):
        count = f"{' or '.join(map(str, allowed))} argument{'s' * (wanted != 1)}"
        raise InputError(f"Cannot read {name}(...): give it {count}, not {given}.")


def operands(node: ast.expr) -> list[ast.expr]:
    """What an operation or a call acts on; for a chain, all its operands."""
    match node:
        case ast.BinOp():
            first, steps = chain(node)
            return [first, *(operand for _, operand in steps)]
        case ast.UnaryOp(operand=operand):
            return [operand]
        case ast.Call(args=arguments):
            return arguments
    return []


def _computed(node: ast.expr, numbers: list[float]) -> float:
    """The value of an operation or call, from those of its `operands`."""
    if any(map(math.isnan, numbers)):
        return math.nan
    try:
        if isinstance(node, ast.BinOp):
            value = numbers[0]
            for (operation, _), number in zip(chain(node)[1], numbers[1:], strict=True):
                value = _ON_NUMBERS[type(operation)](value, number)
        else:
            key = type(node.op) if isinstance(node, ast.UnaryOp) else called(node)
            value = _ON_NUMBERS[key](*numbers)
    except (ArithmeticError, ValueError):
        return math.nan
    return value if math.isfinite(value) else math.nan


def called(node: ast.expr) -> str | None:
    """The function's name, if the node is a call."""
    return vars(node.func)["id"] if isinstance(node, ast.Call) else None


def _measure(node: ast.expr, text: str, definitions: Mapping[str, Extent]) -> Extent:
    if isinstance(node, ast.Name):
        return definitions.get(node.id) or Extent(value=math.pi if node.id == "pi" else None)
    if isinstance(node, ast.Constant):
        return Extent(value=float(vars(node)["value"]))
    parts = [_measure(operand, text, definitions) for operand in operands(node)]
    kind, name = getattr(node, "op", None), called(node)
    is_sum, is_power = isinstance(node, ast.BinOp) and isinstance(kind, _SUM), type(kind) is ast.Pow
    numbers = [part.value for part in parts if part.value is not None]
    is_constant = len(numbers) == len(parts) and name in (None, *FUNCTIONS)
    # SymPy holds min(a, b, c, d) as min(min(a, b), min(c, d)).
    calls = max(1, (len(parts) - 1).bit_length()) if name else is_power
    extent = Extent(
        terms=sum(part.terms for part in parts),
        brackets=max((x.brackets + (not (is_sum and x.is_sum)) for x in parts), default=0),
        calls=max((part.calls for part in parts), default=0) + calls,
        tower=max([0, *(part.tower for part in parts), parts[1].tower + 1 if is_power else 0]),
        is_sum=is_sum,
        value=_computed(node, numbers) if is_constant else None,
    )
    steps = chain(node)[1] if isinstance(node, ast.BinOp) else []
    constants = [(type(op), part.value) for (op, _), part in zip(steps, parts[1:], strict=False)]
    if extent.tower > HIGHEST_TOWER:
        raise _absurd(text, "is a tower of powers")
    if extent.brackets > DEEPEST_BRACKETS or extent.calls > DEEPEST_CALLS:
        raise _absurd(text, "is nested too deeply")
    if isinstance(kind, _PRODUCT) and len(parts) > MOST_FACTORS:
        raise _absurd(text, f"has a product of more than {MOST_FACTORS} factors")
    if math.isnan(extent.value or 0) or (ast.Div, 0) in constants:
        raise _absurd(text, "has a part that is undefined or too large to compute with")
    if is_power and not is_constant and abs(parts[1].value or 0) > LARGEST_EXPONENT:
        raise _absurd(text, f"has an exponent above {LARGEST_EXPONENT:,}")
    return extent


def _unreadable(text: str, functions: Collection[str]) -> InputError:
    power = " Write a power as **, not ^." if "^" in text else ""
    return InputError(
        f"Cannot read {_shortened(text)}.{power} Use numbers with a decimal point, names, "
        f"+ - * / ** and the functions {', '.join(functions)}."
    )


def _absurd(text: str, fault: str) -> InputError:
    return InputError(f"{_shortened(text)} {fault}. Check it for a slip, or write it more simply.")


def _shortened(text: str) -> str:
    return repr(text if len(text) <= 120 else f"{text[:100]} ...")
