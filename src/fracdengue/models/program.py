"""Turn a declaration into the graphs of its rates, its Jacobian and the solver's monitors.

`contract` describes the results, and `compiled` makes machine code of them.
"""

import ast
import math
import sys
from functools import reduce

from fracdengue.models.contract import ROUNDING, Features
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import TIME, chain, syntax_tree
from fracdengue.models.graph import LARGEST_WHOLE_POWER, Graph, Node, ancestry

# Added to a magnitude, so that the sign of what has underflowed is not followed.
SMALLEST_MAGNITUDE = 1e-256
# Noise counts once a rate is this many times smaller than the terms that make it.
CANCELLATION = 1e3


class Program:
    """A model's `rates`, `jacobian` and `monitors`, as nodes of one `graph`."""

    def __init__(self, model: Model) -> None:
        self.graph = graph = Graph()
        self._definitions = model.definitions
        constants = (TIME, *model.parameters, *model.initial_totals)
        self._known = {name: graph.leaf("constant", i) for i, name in enumerate(constants)}
        self._ramp, self._population = (graph.leaf("constant", len(constants) + i) for i in (0, 1))
        for i, name in enumerate((*model.states, *model.memories)):
            self._known[name] = graph.leaf("variable", i, nonnegative=name in model.initial)
        self._kinks: dict[Node, Node] = {}  # the side of each
        self._sizes: dict[Node, Node] = {}  # of the switches whose terms do not show it
        self._drained = {self._known[state] for state in _drained(model)}

        net: dict[str | None, list[tuple[Node, float]]] = {x: [] for x in (*model.states, None)}
        for flow in model.flows:
            rate = self._read(flow.rate)
            net[flow.source].append((rate, -1.0))
            net[flow.target].append((rate, 1.0))
        changes = [graph.sum(net[state]) for state in model.states]
        tallies = [self._read(rate) for rate in model.tally_rates.values()]
        self.rates = [*changes, *tallies]
        flows = [[rate for rate, _ in net[state]] for state in model.states]
        noise = [graph.plus(*map(self._noise, rates)) for rates in (*flows, *zip(tallies))]

        nodes, gradients = ancestry(self.rates), graph.gradients(changes)
        #: [state][variable], without the zeros.
        self.jacobian = [
            {leaf.data: slope for leaf, slope in gradients[change].items() if leaf.has_state}
            for change in changes
        ]
        self.variables = len(model.states) + len(model.memories)

        steep = [pair for node in nodes for pair in self._phases(node)]
        turns = self._turning_points([*self._kinks, *(argument for argument, _ in steep)])
        kinks = sorted(self._kinks.items(), key=lambda kink: kink[0].has_state)
        timed = sum(not switch.has_state for switch in self._kinks)
        switches = [*kinks, *((x, graph.leaf("side", ("turn", x))) for x in turns)]
        phases = dict.fromkeys(phase for _, phase in steep)
        self.monitors = [*(self._margin(*switch) for switch in switches), *phases]
        if any(node is not graph.zero for node in noise):
            self.monitors += noise
        first_side = len(constants) + 2
        #: The column of c that holds each side.
        self.sides = {side: first_side + i for i, (_, side) in enumerate(switches)}
        self.has_poles_in_time = any(map(_has_pole_in_time, nodes))
        periodic = {x for node in nodes if node.op in ("sin", "cos") for x in node.operands}
        self.features = Features(
            *(first_side, timed, len(kinks), len(switches), len(phases), len(self.monitors)),
            uses_time=any(rate.has_time for rate in self.rates),
            abrupt=bool(switches) or any(argument not in periodic for argument, _ in steep),
            has_ramps=self._ramp in nodes,
            has_roots=any(x.op == "root" and x.operands[0].has_state for x in nodes),
        )

    def _read(self, expression: str) -> Node:
        return self._translate(syntax_tree(expression))

    def _translate(self, tree: ast.expr) -> Node:
        graph = self.graph
        match tree:
            case ast.Constant(int() | float() as value):
                return graph.number(value)
            case ast.Name(name):
                return self._named(name)
            case ast.UnaryOp(op, operand):
                return graph.times(-1 if isinstance(op, ast.USub) else 1, self._translate(operand))
            case ast.BinOp(base, ast.Pow(), exponent):
                return graph.power(self._translate(base), self._translate(exponent))
            case ast.BinOp(_, ast.Add() | ast.Sub()):
                return graph.sum(self._operands(tree))
            case ast.BinOp():
                return graph.product(self._operands(tree))
            case ast.Call(ast.Name(function), arguments):
                return self._function(function, [self._translate(x) for x in arguments])
        raise AssertionError(f"{ast.unparse(tree)} passed for arithmetic")

    def _operands(self, tree: ast.BinOp) -> list[tuple[Node, int]]:
        """Those of a + b - c or a * b / c, each with 1 or -1."""
        first, steps = chain(tree)
        signed = [(x, -1 if isinstance(op, ast.Sub | ast.Div) else 1) for op, x in steps]
        return [(self._translate(operand), sign) for operand, sign in [(first, 1), *signed]]

    def _named(self, name: str) -> Node:
        if name in self._known:
            return self._known[name]
        if name == "pi":
            return self.graph.number(math.pi)
        self._known[name] = self._read(self._definitions[name])
        return self._known[name]

    def _function(self, name: str, arguments: list[Node]) -> Node:
        graph, x = self.graph, arguments[0]
        match name:
            case "sqrt":
                return graph.power(x, graph.number(0.5))
            case "max":
                return reduce(self._larger, arguments)
            case "min":
                return reduce(lambda a, b: self._branch(graph.minus(a, b), b, a), arguments)
            case "abs":
                return self._larger(x, graph.times(-1, x), nonnegative=True)
            case "step":
                return self._step(x)
        return graph.call("tgamma" if name == "gamma_function" else name, x)

    def _larger(self, a: Node, b: Node, nonnegative: bool = False) -> Node:
        node = self._branch(self.graph.minus(a, b), a, b)
        node.nonnegative |= nonnegative or a.nonnegative or b.nonnegative
        return node

    def _branch(self, switch: Node, above: Node, below: Node) -> Node:
        """A choice by the sign of `switch`, which a solver can hold on one side through a step."""
        graph = self.graph
        if switch.op == "number":
            return graph.select(switch, above, below)
        side = self._kinks.setdefault(switch, graph.leaf("side", switch, nonnegative=False))
        is_free = graph.times(-1, graph.call("fabs", side))
        return graph.select(graph.select(is_free, switch, side), above, below)

    def _step(self, x: Node) -> Node:
        """A step in the state is a narrow ramp, so that a solution can slide along it."""
        graph = self.graph
        if not x.has_state:
            return self._branch(x, graph.one, graph.zero)
        for source in self._drained & {x, graph.times(-1, x)}:
            # A flow that lasts while its source does must fade out above zero, not below.
            width = graph.times(1e-3, self._ramp, self._population)
            ramp = graph.call("finite", graph.over(source, width))
            switch = graph.minus(source, width)
            self._sizes[switch] = graph.plus(graph.call("fabs", source), self._population)
            occupied = self._branch(switch, graph.one, ramp)
            return occupied if x is source else graph.minus(graph.one, occupied)
        if x.nonnegative:
            return graph.select(x, graph.one, graph.zero)
        width = graph.times(self._ramp, self._size(x))
        ramp = graph.plus(graph.one, graph.over(x, width))
        return self._branch(x, graph.one, self._branch(graph.plus(x, width), ramp, graph.zero))

    def _size(self, x: Node) -> Node:
        size = self._sizes.get(x) or self.graph.magnitude(x)
        return self.graph.plus(size, self.graph.number(SMALLEST_MAGNITUDE))

    def _margin(self, switch: Node, side: Node) -> Node:
        """How far a switch is on its side, relative to the terms that cancel in it."""
        graph = self.graph
        relative, slack = graph.over(switch, self._size(switch)), graph.number(2 * ROUNDING)
        if switch.has_state:  # change sides only once past 0, or the change could undo itself
            return graph.plus(graph.times(side, relative), slack)
        return graph.times(side, graph.plus(relative, slack))  # step(0) is 1

    def _noise(self, rate: Node) -> Node:
        """The rounding error of a rate, where that is large beside the rate itself."""
        graph = self.graph
        if not any(x.op == "sum" and x.varies and _may_cancel(x) for x in ancestry([rate])):
            return graph.zero
        size = graph.call("fabs", rate)
        excess = graph.minus(graph.magnitude(rate), graph.times(CANCELLATION, size))
        noise = graph.select(excess, graph.times(sys.float_info.epsilon, excess), graph.zero)
        # A saturated switch makes the rate exactly 0, and loses only as much as its slopes show.
        slopes = graph.gradients([rate])[rate].items()
        lost = graph.plus(
            *(graph.call("fabs", graph.times(x, d)) for x, d in slopes if x.has_state)
        )
        lost = graph.select(graph.minus(noise, lost), lost, noise)
        return graph.select(graph.times(-1, size), lost, noise)

    def _phases(self, node: Node) -> list[tuple[Node, Node]]:
        """For a function that can be steep: its argument, and that argument's phase."""
        graph = self.graph
        if not node.varies or not node.operands:
            return []
        x = node.operands[0]
        match node.op:
            case "sin" | "cos" | "tgamma":
                return [(x, graph.times(0.5, x))]
            case "tanh":
                return [(x, graph.call("asinh", self._clipped(x, 20)))]
            case "exp":
                return [(x, graph.call("asinh", self._clipped(graph.times(0.5, x), 375)))]
            case "power" | "root" if node.operands[1].varies:
                exponent = graph.times(node.operands[1], graph.call("log", x))
                return self._phases(graph.call("exp", exponent))
            case "power" | "root":
                exponent = node.operands[1]
                size = graph.times(1 / LARGEST_WHOLE_POWER, graph.call("fabs", exponent))
                low = graph.select(exponent, graph.zero, graph.number(0.5))
                weight = graph.select(graph.minus(size, graph.one), size, low)
                return [(x, self._logarithmic(x, weight))]
            case "log":
                poles = [x]
            case "product":
                poles = [base for base, power in node.pairs() if power < 0]
            case _:
                return []
        half = graph.number(0.5)
        return [(x, self._logarithmic(x, half)) for x in poles if not _follows_states(x)]

    def _logarithmic(self, x: Node, weight: Node) -> Node:
        """Undefined where x is 0, so that a solver can leave that point."""
        graph = self.graph
        size = graph.call("fabs", x)
        phase = self._clipped(graph.times(weight, graph.call("log", size)), 180)
        return graph.select(graph.times(-1, size), graph.number(math.nan), phase)

    def _clipped(self, x: Node, limit: float) -> Node:
        graph = self.graph
        high, low = graph.number(limit), graph.number(-limit)
        return graph.select(graph.minus(x, high), high, graph.select(graph.minus(low, x), low, x))

    def _turning_points(self, arguments: list[Node]) -> list[Node]:
        """What vanishes where an argument turns back, which is where a pulse peaks.

        Between such points an argument is monotone, so its ends bound it.
        """
        graph, time = self.graph, self._known[TIME]
        gradients = graph.gradients(arguments)
        turns = [gradients[x].get(time, graph.zero) for x in arguments]
        turns = [slope for slope in turns if slope.has_time]
        for node in ancestry(arguments):
            if node.op == "product":
                turns += [base for base, power in node.pairs() if power > 1 and base.has_state]
            elif node.op == "power" and node.operands[0].has_state:
                turns.append(node.operands[0])
        either_sign = (x for x in turns if not (x.nonnegative or graph.times(-1, x).nonnegative))
        return list(dict.fromkeys(either_sign))


def _drained(model: Model) -> set[str]:
    """Each compartment X that has an outflow with step(X) or step(-X) in it."""
    behind: dict[str, set[str]] = {}

    def stepped(expression: str) -> set[str]:
        found = set()
        for tree in ast.walk(syntax_tree(expression)):
            match tree:
                case ast.Call(ast.Name("step"), [ast.Name(x) | ast.UnaryOp(_, ast.Name(x))]):
                    found.add(x)
                case ast.Name(name):
                    found |= behind.get(name, set())
        return found

    for name, expression in model.definitions.items():
        behind[name] = stepped(expression)
    return {x.source for x in model.flows if x.source and x.source in stepped(x.rate)}


def _has_pole_in_time(node: Node) -> bool:
    if node.op == "product":
        return any(base.has_time and power < 0 for base, power in node.pairs())
    return node.has_time and node.op in ("power", "root", "log", "tgamma")


def _may_cancel(total: Node) -> bool:
    return len(total.operands) > 1 and not total.nonnegative


def _follows_states(x: Node) -> bool:
    """Whether it changes, relatively, no faster than the states do: as a total does."""
    varying = [node for node in ancestry([x]) if node.varies]
    plain = ("variable", "sum", "product", "root")
    return all(node.op in plain and node.nonnegative for node in varying)
