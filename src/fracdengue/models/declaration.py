"""Declare a model: its compartments, flows, parameters and operator. All else is derived."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from fracdengue.errors import InputError
from fracdengue.models.expressions import MOST_CHARACTERS, names_in, normal_form
from fracdengue.models.operators import Kernel, Memory, Operator, Order
from fracdengue.models.validation import check_declaration, check_operator, declared_names

#: Whatever may be a name; it does not start with a digit.
_WORD = re.compile(r"(?<![\w.])[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*")
_BY_NAME = (
    "humans",
    "vectors",
    "parameters",
    "definitions",
    "initial_totals",
    "tallies",
    "meanings",
)
LONGEST_SUM = 500  # terms without brackets; Python's parser gives up at about 3,000


@dataclass(frozen=True)
class Flow:
    """A movement of individuals from one compartment to another.

    Parameters
    ----------
    source, target
        The compartments that they leave and enter; None is the outside world.
    rate
        Individuals per unit time, as text: arithmetic on the model's names and `t`.
    """

    source: str | None
    target: str | None
    rate: str


@dataclass(frozen=True)
class Infection(Flow):
    """A flow of new infections. These define R0, and those of people add up to `cases`.

    Parameters
    ----------
    source, target
        The compartments that the newly infected leave and enter; None is the outside world.
    rate
        New infections per unit time, as text: arithmetic on the model's names and `t`.
    """


@dataclass(frozen=True)
class Control:
    """What a policy may set, and what that costs.

    Parameters
    ----------
    bounds
        The lowest and highest value of each parameter that is a control.
    cost
        The cost per unit time, as text: arithmetic on the model's names and `t`.
    """

    bounds: Mapping[str, tuple[float, float]]
    cost: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    """A compartment model. A faulty declaration raises `InputError` at once.

    Parameters
    ----------
    name
        What messages and results call it.
    operator
        `Caputo`, `AtanganaBaleanu`, `CaputoFabrizio` or `Tempered`, with the orders.
    humans, vectors
        The compartments, each with its initial value or a pair (value, meaning).
    infected
        The compartments that carry the infection, the exposed included.
    parameters
        The names, each with its default value or a pair (value, meaning).
    flows
        Each a `Flow` or an `Infection`.
    definitions
        Shorthand for rates. Each may use those before it.
    initial_totals
        Constants, each with the compartments whose sum at t = 0 it equals.
    tallies
        Rates to integrate over time, beside `cases`.
    control
        What `fracdengue.control` may set, and its cost.
    time_unit
        "day", "week", "month" or "year".
    meanings
        What any name stands for, in a few words. Those given in pairs are added to it.
    fixed_orders
        Filled in by the model: the parameters that it has made for orders given as numbers.
    """

    name: str
    operator: Operator
    humans: Mapping[str, Any]
    vectors: Mapping[str, Any] = field(default_factory=dict)
    infected: Sequence[str]
    parameters: Mapping[str, Any]
    flows: Sequence[Flow]
    definitions: Mapping[str, str] = field(default_factory=dict)
    initial_totals: Mapping[str, Sequence[str]] = field(default_factory=dict)
    tallies: Mapping[str, str] = field(default_factory=dict)
    control: Control | None = None
    time_unit: str = "day"
    meanings: Mapping[str, str] = field(default_factory=dict, repr=False)
    fixed_orders: Mapping[str, float] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        self._check_containers()
        self._separate_meanings()
        check_operator(self)
        self._name_orders()
        _follow_folded_names(self)
        check_declaration(self)

    def _check_containers(self) -> None:
        for part in _BY_NAME:
            if not hasattr(given := getattr(self, part), "items"):
                raise InputError(f"`{part}` is {given!r}. Give a dictionary, with names as keys.")
        if not isinstance(self.flows, Sequence):  # a generator would be used up by the checks
            vars(self)["flows"] = (
                [*self.flows] if isinstance(self.flows, Iterable) else [self.flows]
            )
        for flow in self.flows:
            if not isinstance(flow, Flow):
                raise InputError(
                    f"`flows` holds {flow!r}. Give only Flow(source, target, rate) and "
                    "Infection(source, target, rate), and unpack a list of them with *."
                )

    def _separate_meanings(self) -> None:
        meanings = dict(self.meanings)
        for part in ("humans", "vectors", "parameters"):
            values = dict(getattr(self, part))
            for name, given in values.items():
                match given:
                    case (value, str(meaning)):
                        values[name], meanings[name] = value, meaning
            vars(self)[part] = values
        vars(self)["meanings"] = meanings

    def _name_orders(self) -> None:
        """Make each order that is a number a parameter: `order`, or `order_X` for X's own."""
        taken, fixed = set(declared_names(self)) - set(self.fixed_orders), {}

        def name_of(order: Order, owner: str | None) -> str:
            if isinstance(order, str):
                if order in self.fixed_orders:  # in a copy of a model
                    fixed[order] = self.parameters.get(order, self.fixed_orders[order])
                return order
            name = f"order_{owner}" if owner else "order"
            while name in taken or name in fixed:
                name += "_"
            fixed[name] = float(order)
            return name

        operator = self.operator.with_named_orders(name_of)
        if fixed or self.fixed_orders:
            own = {x: value for x, value in self.parameters.items() if x not in self.fixed_orders}
            vars(self).update(operator=operator, parameters=own | fixed, fixed_orders=fixed)

    @cached_property
    def initial(self) -> Mapping[str, float]:
        return {**self.humans, **self.vectors}

    @cached_property
    def states(self) -> tuple[str, ...]:
        return tuple(self.initial)

    @property
    def memories(self) -> Mapping[str, Memory]:
        return self.operator.memories

    @cached_property
    def state_orders(self) -> Mapping[str, str]:
        """The parameter that holds each compartment's order; empty for ordinary derivatives."""
        return self.operator.state_orders(self.states)

    @cached_property
    def orders(self) -> tuple[str, ...]:
        """The parameters that are fractional orders. With all at 1 the model is an ODE."""
        in_flows = (memory.order for memory in self.memories.values())
        return tuple(dict.fromkeys([*self.state_orders.values(), *in_flows]))

    def kernels(self, values: Any) -> list[Kernel]:
        """Each compartment's kernel. `values[parameter]` is a number, or an array of them."""
        if not self.state_orders:
            return [self.operator.kernel(1.0)] * len(self.states)
        by_name = {name: self.operator.kernel(values[name]) for name in self.orders}
        return [by_name[name] for name in self.state_orders.values()]

    def common_kernel(self, values: Any, purpose: str) -> Kernel:
        """The kernel that all compartments share. `purpose` names what is refused if none is."""
        names = list(dict.fromkeys(self.state_orders.values()))
        for name in names[1:]:
            differs = values[name] != values[names[0]]
            if differs.any() if hasattr(differs, "any") else differs:
                raise InputError(
                    f"{purpose} needs one order for all compartments, but in {self.name} "
                    f"{names[0]} and {name} differ. Give them the same value."
                )
        return self.kernels(values)[0]

    def names_behind(self, expression: str) -> set[str]:
        """The names in an expression and in its definitions, and the states of its memory terms."""
        names = set(names_in(expression))
        for name, definition in reversed(list(self.definitions.items())):
            if name in names:
                names |= names_in(definition)
        return names | {term.state for name, term in self.memories.items() if name in names}

    @property
    def newly_infected(self) -> set[str]:
        return {flow.target for flow in self.flows if isinstance(flow, Infection) and flow.target}

    @cached_property
    def tally_rates(self) -> Mapping[str, str]:
        """The rate of each tally, starting with `cases`: all new human infections."""
        incidence = [
            f"({flow.rate})"
            for flow in self.flows
            if isinstance(flow, Infection) and flow.target in self.humans
        ]
        if len(incidence) > LONGEST_SUM:
            starts = range(0, len(incidence), LONGEST_SUM)
            incidence = [f"({' + '.join(incidence[i : i + LONGEST_SUM])})" for i in starts]
        return {"cases": " + ".join(incidence) or "0", **self.tallies}

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """What a solver returns: the states, then the tallies."""
        return (*self.states, *self.tally_rates)


def deaths(rate: str, *compartments: str) -> list[Flow]:
    """The same per-capita loss from each compartment."""
    return [Flow(name, None, f"({rate}) * {name}") for name in compartments]


def _follow_folded_names(model: Model) -> None:
    """Respell rates where Python has respelt a declared name.

    In `dict(x=...)` it turns a micro sign into a mu, but not in a rate's text. That is one
    name only if the rates spell it in a single way; any other is left to be refused.
    """
    costs = [model.control.cost] if model.control else []
    texts = [*(x.rate for x in model.flows), *model.definitions.values(), *model.tallies.values()]
    everything = " ".join(str(text)[: MOST_CHARACTERS + 1] for text in texts + costs)
    if everything.isascii():
        return
    spellings = Counter(map(normal_form, set(_WORD.findall(everything))))
    folded = {name for name in declared_names(model) if spellings[name] == 1}

    def respelt(text: Any) -> Any:
        def name(word: re.Match) -> str:
            return normal_form(word[0]) if normal_form(word[0]) in folded else word[0]

        is_text = isinstance(text, str) and len(text) <= MOST_CHARACTERS
        return _WORD.sub(name, text) if is_text else text

    vars(model).update(
        flows=[replace(flow, rate=respelt(flow.rate)) for flow in model.flows],
        definitions={name: respelt(text) for name, text in model.definitions.items()},
        tallies={name: respelt(text) for name, text in model.tallies.items()},
        control=model.control and replace(model.control, cost=respelt(model.control.cost)),
    )
