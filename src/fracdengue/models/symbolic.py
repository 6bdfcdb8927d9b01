"""A declaration as SymPy expressions, with the definitions written out."""

import ast
import operator
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from typing import Any

import sympy

from fracdengue.models import kinks
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import KINKED, SMOOTH, TIME, names_in

_FUNCTIONS = {
    **{name: getattr(sympy, name.removesuffix("_function")) for name in SMOOTH},
    **{name: getattr(kinks, name) for name in KINKED},
}
_OPERATIONS: dict[type, Any] = {
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def symbol(name: str) -> sympy.Symbol:
    return sympy.Symbol(name, real=True)


def parse(expression: str) -> sympy.Expr:
    """Text as SymPy. Every name is a plain symbol, even one that SymPy has a use for (gamma, S)."""
    names_in(expression)
    return _convert(ast.parse(expression.strip(), mode="eval").body)


def _convert(node: ast.expr) -> sympy.Expr:
    match node:
        case ast.Name(name):
            return sympy.pi if name == "pi" else symbol(name)
        case ast.Constant(number):
            return sympy.Integer(number) if isinstance(number, int) else sympy.Float(repr(number))
        case ast.BinOp(op=ast.Add() | ast.Sub()):
            # In one go: term by term, a long sum takes quadratic time and a deep recursion.
            terms = []
            while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
                term = _convert(node.right)
                terms.append(term if isinstance(node.op, ast.Add) else -term)
                node = node.left
            return sympy.Add(_convert(node), *reversed(terms))
        case ast.BinOp(left, operation, right):
            return _OPERATIONS[type(operation)](_convert(left), _convert(right))
        case ast.UnaryOp(sign, operand):
            return _OPERATIONS[type(sign)](_convert(operand))
        case ast.Call(ast.Name(name), [argument]):
            return _FUNCTIONS[name](_convert(argument))
        case ast.Call(ast.Name(name), arguments):
            return reduce(_FUNCTIONS[name], map(_convert, arguments))
    raise AssertionError(f"{ast.dump(node)} passed for arithmetic")


@dataclass(frozen=True)
class Equations:
    """Expressions in the states, memory terms, parameters, initial totals and time."""

    model: Model

    @cached_property
    def definitions(self) -> dict[sympy.Symbol, sympy.Expr]:
        written_out: dict[sympy.Symbol, sympy.Expr] = {}
        for name, expression in self.model.definitions.items():
            written_out[symbol(name)] = parse(expression).xreplace(written_out)
        return written_out

    def expand(self, expression: str) -> sympy.Expr:
        return parse(expression).xreplace(self.definitions)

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
