"""Arithmetic as a graph in which equal terms are one node, with sparse derivatives.

It costs in proportion to the length of the equations, which SymPy does not. Sums and products are
kept flat and sorted, so like terms cancel exactly rather than to rounding.
"""

import math
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

LARGEST_WHOLE_POWER = 4  # that is written out as a product


@dataclass(eq=False, slots=True)
class Node:
    """An operation on earlier nodes.

    number, variable, constant: `data` is the value, or the column of x or of c.
    sum, product: `data` holds each operand's coefficient, or its whole exponent.
    select: the second operand if the first is 0 or more, otherwise the third.
    power, root: a root is 0 where a negative base would leave it undefined.
    finite: the operand, or 0 if that is infinite or undefined.
    Any other is a function of the C library.
    """

    index: int
    op: str
    operands: tuple["Node", ...]
    data: Any
    has_state: bool
    has_time: bool
    #: Known from its form to be 0 or more, as long as no compartment is negative.
    nonnegative: bool

    @property
    def varies(self) -> bool:
        return self.has_state or self.has_time

    def pairs(self) -> Iterator[tuple["Node", Any]]:
        return zip(self.operands, self.data, strict=True)


def ancestry(nodes: Iterable[Node], done: Container[Node] = ()) -> list[Node]:
    """These nodes and all that they are made of, operands first, short of those `done`."""
    found, pending = set(), list(nodes)
    while pending:
        if (node := pending.pop()) not in found and node not in done:
            found.add(node)
            pending += node.operands
    return sorted(found, key=lambda node: node.index)


class Graph:
    """Makes nodes, simplifying as it goes."""

    def __init__(self) -> None:
        self._nodes: dict[tuple, Node] = {}
        self._gradients: dict[Node, dict[Node, Node]] = {}
        self._magnitudes: dict[Node, Node] = {}
        self.zero, self.one = self.number(0.0), self.number(1.0)

    def _node(self, op: str, operands: tuple[Node, ...], data: Any, nonnegative: bool) -> Node:
        key = (op, operands, data)
        if key not in self._nodes:
            has_state = op == "variable" or any(x.has_state for x in operands)
            has_time = key == ("constant", (), 0) or any(x.has_time for x in operands)
            self._nodes[key] = Node(len(self._nodes), *key, has_state, has_time, nonnegative)
        return self._nodes[key]

    def number(self, value: float) -> Node:
        return self._node("number", (), float(value), value >= 0)

    def leaf(self, op: str, column: Any, nonnegative: bool = True) -> Node:
        return self._node(op, (), column, nonnegative)

    def sum(self, terms: Iterable[tuple[Node, float]]) -> Node:
        """Of (node, coefficient) pairs."""
        merged: dict[Node, float] = {}
        for node, coefficient in terms:
            if node.op == "sum":
                parts = list(node.pairs())
            else:
                parts = [(self.one, node.data) if node.op == "number" else (node, 1.0)]
            for part, factor in parts:
                merged[part] = merged.get(part, 0.0) + coefficient * factor
        operands, data = _sorted(merged)
        if operands in ((), (self.one,)):
            return self.number(sum(data))
        if data == (1.0,):
            return operands[0]
        return self._node("sum", operands, data, min(data) > 0 and _nonnegative(operands))

    def product(self, factors: Iterable[tuple[Node, int]]) -> Node:
        """Of (node, whole exponent) pairs."""
        merged: dict[Node, int] = {}
        coefficient = 1.0
        for factor, exponent in factors:
            node = factor
            if node.op == "number":
                coefficient *= _power(node.data, exponent)
                continue
            if node.op == "sum" and len(node.operands) == 1:
                coefficient *= _power(node.data[0], exponent)
                node = node.operands[0]
            for part, power in node.pairs() if node.op == "product" else [(node, 1)]:
                merged[part] = merged.get(part, 0) + exponent * power
        operands, data = _sorted(merged)
        if data in ((), (1,)):
            return self.sum([(operands[0] if operands else self.one, coefficient)])
        odd = [x for x, power in zip(operands, data, strict=True) if power % 2]
        return self.sum([(self._node("product", operands, data, _nonnegative(odd)), coefficient)])

    def plus(self, *terms: Node) -> Node:
        return self.sum((term, 1.0) for term in terms)

    def minus(self, left: Node, right: Node) -> Node:
        return self.sum([(left, 1.0), (right, -1.0)])

    def times(self, *factors: Node | float) -> Node:
        return self.product((x if isinstance(x, Node) else self.number(x), 1) for x in factors)

    def over(self, top: Node, bottom: Node) -> Node:
        return self.product([(top, 1), (bottom, -1)])

    def power(self, base: Node, exponent: Node) -> Node:
        whole = exponent.op == "number" and exponent.data.is_integer()
        if whole and abs(exponent.data) <= LARGEST_WHOLE_POWER:
            return self.product([(base, int(exponent.data))])
        if base.op == exponent.op == "number":
            return self.number(_power(base.data, exponent.data))
        # Rounding may leave an empty compartment just below zero.
        op = "root" if base.nonnegative and not whole else "power"
        return self._node(op, (base, exponent), None, base.nonnegative)

    def select(self, test: Node, above: Node, below: Node) -> Node:
        if test.op == "number" or above is below:
            return above if test.nonnegative else below
        return self._node("select", (test, above, below), None, _nonnegative((above, below)))

    def call(self, function: str, x: Node) -> Node:
        if function == "finite" and x.op == "number" and math.isfinite(x.data):
            return x
        keeps_sign = function in ("tanh", "tgamma", "finite") and x.nonnegative
        return self._node(function, (x,), None, keeps_sign or function in ("exp", "fabs"))

    def partials(self, node: Node) -> list[tuple[Node, Node]]:
        """Each operand that varies, with the node's derivative by it."""
        varying = [(i, x) for i, x in enumerate(node.operands) if x.varies]
        return [(x, self._partial(node, i)) for i, x in varying]

    def _partial(self, node: Node, i: int) -> Node:
        x = node.operands[i]
        match node.op:
            case "sum":
                return self.number(node.data[i])
            case "product":
                return self.product([(node, 1), (x, -1), (self.number(node.data[i]), 1)])
            case "select":
                return self.select(node.operands[0], self.number(i == 1), self.number(i == 2))
            case "power" | "root" if i == 0:
                # A root's slope at 0 is infinite, and of no use to Newton's method.
                exponent = node.operands[1]
                lower = self.power(x, self.minus(exponent, self.one))
                return self.call("finite", self.times(exponent, lower))
            case "power" | "root":
                return self.call("finite", self.times(node, self.call("log", node.operands[0])))
            case "finite":
                return self.one
            case "exp":
                return node
            case "log":
                return self.over(self.one, x)
            case "sin":
                return self.call("cos", x)
            case "cos":
                return self.times(-1, self.call("sin", x))
            case "tanh":
                return self.product([(self.call("cosh", x), -2)])
            case "tgamma":  # the C library has no digamma
                up, down = (self.call("tgamma", self.times(k, x)) for k in (1 + 1e-6, 1 - 1e-6))
                return self.over(self.minus(up, down), self.times(2e-6, x))
        return self.zero  # the rest only measure sizes

    def gradients(self, nodes: Iterable[Node]) -> Mapping[Node, Mapping[Node, Node]]:
        """[node][leaf]: the derivatives, by the variables and the time, that are not zero."""
        known = self._gradients
        overflows: set[Node] = set()
        for node in ancestry(nodes):
            if node.op in ("exp", "power", "root") or overflows.intersection(node.operands):
                overflows.update([node] if node.varies else [])
            if node in known:
                continue
            terms: dict[Node, list[Node]] = {}
            for operand, partial in self.partials(node):
                for leaf, inner in known[operand].items():
                    term = self.times(partial, inner)
                    if partial.op == node.op == "select":  # the other branch may be undefined
                        test, *factors = partial.operands
                        term = self.select(test, *(self.times(k, inner) for k in factors))
                    elif node.op == "product" and min(node.data) < 0 and node in overflows:
                        term = self.call("finite", term)  # as in 1 / (1 + exp(1000))
                    terms.setdefault(leaf, []).append(term)
            totals = {leaf: self.plus(*parts) for leaf, parts in terms.items()}
            known[node] = {leaf: total for leaf, total in totals.items() if total is not self.zero}
            if node.varies and not node.operands:
                known[node] = {node: self.one}
        return known

    def magnitude(self, target: Node) -> Node:
        """The size of the terms that cancel in a node, against which rounding is measured."""
        sizes = self._magnitudes
        for node in ancestry([target], sizes):
            passed_on = [self.times(self.call("fabs", d), sizes[x]) for x, d in self.partials(node)]
            # The outer call keeps long sums from being merged into one another.
            sizes[node] = self.call("fabs", self.plus(self.call("fabs", node), *passed_on))
        return self.call("finite", sizes[target])


def _sorted(merged: Mapping[Node, Any]) -> tuple[tuple[Node, ...], tuple[Any, ...]]:
    operands = sorted((node for node in merged if merged[node]), key=lambda node: node.index)
    return tuple(operands), tuple(merged[node] for node in operands)


def _nonnegative(nodes: Iterable[Node]) -> bool:
    return all(node.nonnegative for node in nodes)


def _power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        return math.inf if base >= 0 else math.nan
