"""A declaration as SymPy expressions, with the definitions written out."""

import ast
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import sympy

from fracdengue.errors import InputError
from fracdengue.models import kinks
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import KINKED, OPERATIONS, SMOOTH, TIME, chain, syntax_tree


class tanh(sympy.tanh):
    """SymPy's own splits its argument into real and imaginary parts, which can take minutes."""

    def _eval_is_real(self) -> bool | None:
        return self.args[0].is_real or None

    _eval_is_finite = _eval_is_real

    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return 1 - self**2


_FUNCTIONS = {
    **{name: getattr(sympy, name.removesuffix("_function")) for name in SMOOTH},
    **{name: getattr(kinks, name) for name in KINKED},
    "tanh": tanh,
}
# Beyond these, numbers become floats: exact powers and factorials grow without bound.
LARGEST_EXACT, LARGEST_EXACT_EXPONENT = 2**62, 100


def symbol(name: str) -> sympy.Symbol:
    return sympy.Symbol(name, real=True)


def parse(expression: str) -> sympy.Expr:
    """Text as SymPy. Every name is a plain symbol, even one that SymPy has a use for (gamma, S)."""
    return _computable(_convert(syntax_tree(expression)))


def _convert(node: ast.expr) -> sympy.Expr:
    match node:
        case ast.Name(name):
            return sympy.pi if name == "pi" else symbol(name)
        case ast.Constant(number):
            is_exact = isinstance(number, int) and number <= LARGEST_EXACT
            return sympy.Integer(number) if is_exact else sympy.Float(repr(number))
        case ast.BinOp(base, ast.Pow(), exponent):
            return _apply(sympy.Pow, _convert(base), _convert(exponent))
        case ast.BinOp(op=ast.Add() | ast.Sub()):
            # In one go: term by term, a long sum takes quadratic time.
            first, steps = chain(node)
            signed = (_convert(x) if type(sign) is ast.Add else -_convert(x) for sign, x in steps)
            return sympy.Add(_convert(first), *signed)
        case ast.BinOp():
            first, steps = chain(node)
            product = _convert(first)
            for operation, factor in steps:
                product = OPERATIONS[type(operation)](product, _convert(factor))
            return product
        case ast.UnaryOp(sign, operand):
            return OPERATIONS[type(sign)](_convert(operand))
        case ast.Call(ast.Name("min" | "max" as name), arguments):
            return _in_pairs(_FUNCTIONS[name], [_convert(argument) for argument in arguments])
        case ast.Call(ast.Name(name), [argument]):
            return _apply(_FUNCTIONS[name], _convert(argument))
    raise AssertionError(f"{ast.dump(node)} passed for arithmetic")


def _in_pairs(function: Callable[..., sympy.Expr], arguments: list[sympy.Expr]) -> sympy.Expr:
    if not (half := len(arguments) // 2):
        return arguments[0]
    return function(_in_pairs(function, arguments[:half]), _in_pairs(function, arguments[half:]))


def _apply(function: Callable[..., sympy.Expr], *arguments: sympy.Expr) -> sympy.Expr:
    """Build one node. Names that cancel, as in (x - x + 9)**9**9, can hide a huge number."""
    if function not in (sympy.Pow, sympy.exp, sympy.gamma):
        return function(*arguments)
    *base, exponent = map(_computable, arguments)
    return _computable(function(*base, _rounded(exponent, LARGEST_EXACT_EXPONENT)))


def _rounded(expression: sympy.Expr, largest: int) -> sympy.Expr:
    long = (x for x in expression.atoms(sympy.Rational) if max(abs(x.p), x.q) > largest)
    return expression.xreplace({number: number.evalf(17) for number in long})


def _computable(expression: sympy.Expr) -> sympy.Expr:
    numbers = (atom for atom in expression.atoms() if atom.is_number)
    if not all(number.is_real and abs(number) <= sys.float_info.max for number in numbers):
        raise InputError(
            "Once simplified, an expression has a part that is undefined or too large to compute "
            "with. Look for names that cancel in a divisor, a root or a power."
        )
    return _rounded(expression, LARGEST_EXACT)


def _substitute(term: sympy.Expr, definitions: Mapping[sympy.Symbol, sympy.Expr]) -> sympy.Expr:
    if term.is_Atom:
        return definitions.get(term, term)
    parts = tuple(_substitute(part, definitions) for part in term.args)
    return term if parts == term.args else _apply(term.func, *parts)


@dataclass(frozen=True)
class Equations:
    """Expressions in the states, memory terms, parameters, initial totals and time."""

    model: Model

    @cached_property
    def definitions(self) -> dict[sympy.Symbol, sympy.Expr]:
        written_out: dict[sympy.Symbol, sympy.Expr] = {}
        for name, expression in self.model.definitions.items():
            written_out[symbol(name)] = _substitute(parse(expression), written_out)
        return written_out

    def expand(self, expression: str) -> sympy.Expr:
        return _computable(_substitute(parse(expression), self.definitions))

    @cached_property
    def flow_rates(self) -> list[sympy.Expr]:
        return [self.expand(flow.rate) for flow in self.model.flows]

    @cached_property
    def right_hand_side(self) -> dict[str, sympy.Expr]:
        net = dict.fromkeys(self.model.states, sympy.S.Zero)
        for flow, rate in zip(self.model.flows, self.flow_rates, strict=True):
            if flow.source:
                net[flow.source] -= rate
            if flow.target:
                net[flow.target] += rate
        return net

    @cached_property
    def steady_memories(self) -> dict[sympy.Symbol, sympy.Expr]:
        """What each memory term settles to while its state stays constant."""
        return {
            symbol(name): parse(f"{term.tempering} ** (1 - {term.order}) * {term.state}")
            for name, term in self.model.memories.items()
        }

    @cached_property
    def switches(self) -> list[sympy.Expr]:
        """What changes its sign where a flow or tally passes a kink of min, max, abs or step."""
        rates = [*self.flow_rates, *map(self.expand, self.model.tallies.values())]
        found = {kink.switch for rate in rates for kink in rate.atoms(kinks.Kink)}
        return sorted(found, key=sympy.default_sort_key)

    @cached_property
    def is_autonomous(self) -> bool:
        return not any(rate.has(symbol(TIME)) for rate in self.flow_rates)


@lru_cache(maxsize=64)
def equations(model: Model) -> Equations:
    return Equations(model)
