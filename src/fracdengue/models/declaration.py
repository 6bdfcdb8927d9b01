"""A model, declared once. Everything else about it is derived from this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from fracdengue.errors import InputError
from fracdengue.models.operators import Kernel, Memory, Operator, Order
from fracdengue.models.validation import check_declaration, check_operator, declared_names


@dataclass(frozen=True)
class Flow:
    """Individuals per unit time that move between compartments; None is the outside world."""

    source: str | None
    target: str | None
    rate: str


@dataclass(frozen=True)
class Infection(Flow):
    """A flow of new infections. These make up F in the next-generation matrix."""


@dataclass(frozen=True)
class Control:
    """What a policy may set: parameters with their bounds, and the cost per unit time."""

    bounds: Mapping[str, tuple[float, float]]
    cost: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    """A compartment model. Rates are text: arithmetic on the names declared here and `t`."""

    name: str
    operator: Operator
    #: Compartments with their default initial values.
    humans: Mapping[str, float]
    vectors: Mapping[str, float] = field(default_factory=dict)
    #: The compartments that carry the infection, the exposed included.
    infected: Sequence[str]
    parameters: Mapping[str, float]
    flows: Sequence[Flow]
    #: Shorthand for rates. Each may use those before it.
    definitions: Mapping[str, str] = field(default_factory=dict)
    #: Constants that equal the sum of some compartments at t = 0.
    initial_totals: Mapping[str, Sequence[str]] = field(default_factory=dict)
    #: Rates to integrate over time, beside `cases`.
    tallies: Mapping[str, str] = field(default_factory=dict)
    control: Control | None = None
    time_unit: str = "day"
    #: Filled in by the model: the parameters that it has made for orders given as numbers.
    fixed_orders: Mapping[str, float] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        check_operator(self)
        self._name_orders()
        check_declaration(self)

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
        return {"cases": " + ".join(incidence) or "0", **self.tallies}

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """What a solver returns: the states, then the tallies."""
        return (*self.states, *self.tally_rates)


def deaths(rate: str, *compartments: str) -> list[Flow]:
    """The same per-capita loss from each compartment."""
    return [Flow(name, None, f"({rate}) * {name}") for name in compartments]
