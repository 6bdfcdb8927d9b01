"""The fractional operators, each with the kernel of its integral form and its stability rule."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from types import MappingProxyType
from typing import Any, ClassVar, Literal, NamedTuple, Self

#: The name of a parameter, or a plain number; either way above 0 and at most 1.
Order = str | float
#: Gives the parameter's name for an order, and for what it is the order of (None: the whole model).
Naming = Callable[[Order, str | None], str]


class Kernel(NamedTuple):
    """y = y(0) + instant f + scale I^power f, with I the Riemann-Liouville integral.

    Each is a number, or an array with one value a run. Where f = z y, the modes exp(s t) have
    s^power = scale z / (1 - instant z), from which the stability criteria follow.
    """

    instant: Any
    scale: Any
    power: Any


@dataclass(frozen=True)
class Memory:
    """A memory term: exp(-tempering t) D^(1 - order) [exp(tempering t) state].

    D is the Riemann-Liouville derivative. At order 1 the term is the state itself; at a steady
    state it is tempering^(1 - order) times the state.

    Parameters
    ----------
    state
        The compartment whose past is remembered.
    order
        The name of the parameter that holds the order, or a number, in (0, 1].
    tempering
        The name of the parameter that holds the rate of forgetting, usually a death rate.
    """

    state: str
    order: Any
    tempering: str


class Operator(ABC):
    """What solvers, analyses and reports need to know of a time derivative."""

    #: As `--operator` spells it.
    name: ClassVar[str]
    #: Its name in prose, and the letters that mark its D in an equation.
    title: ClassVar[str]
    mark: ClassVar[str] = ""
    #: When a steady state is stable, in words, if all compartments have one order.
    criterion: ClassVar[str]
    #: Whether the solution jumps at t = 0, and wherever the right-hand side does.
    jumps: ClassVar[bool] = False
    #: Whether a rate has the dimension time^-order, rather than 1 / time.
    has_fractional_time: ClassVar[bool] = False
    #: The terms that the flows may use.
    memories: Mapping[str, Memory]

    @abstractmethod
    def kernel(self, order: Any) -> Kernel:
        """The integral form of an equation of this order, which is a number or an array."""

    @abstractmethod
    def state_orders(self, states: Sequence[str]) -> dict[str, Any]:
        """The order of each compartment's derivative; empty if the derivatives are ordinary."""

    @abstractmethod
    def with_named_orders(self, name_of: Naming) -> Self:
        """The same operator, with each order replaced by the name that `name_of` gives it."""


@dataclass(frozen=True)
class FractionalDerivative(Operator):
    """An operator that takes the place of d/dt in every equation."""

    order: Order | Mapping[str, Order]
    has_fractional_time = True
    memories = MappingProxyType({})

    def state_orders(self, states: Sequence[str]) -> dict[str, Any]:
        if isinstance(self.order, Mapping):
            return {state: self.order[state] for state in states}
        return dict.fromkeys(states, self.order)

    def with_named_orders(self, name_of: Naming) -> Self:
        if isinstance(self.order, Mapping):
            return replace(self, order={x: name_of(order, x) for x, order in self.order.items()})
        return replace(self, order=name_of(self.order, None))


@dataclass(frozen=True)
class Caputo(FractionalDerivative):
    """Caputo's derivative: y = y(0) + I^order f, with I the Riemann-Liouville integral.

    Parameters
    ----------
    order
        The name of the parameter that holds the order, or a number in (0, 1], or a mapping from
        every compartment to either.
    """

    name = "caputo"
    title, mark = "Caputo", "C"
    criterion = "|arg z| > order pi/2 for each eigenvalue z (Matignon)"

    def kernel(self, order: Any) -> Kernel:
        return Kernel(0.0, 1.0, order)


@dataclass(frozen=True)
class AtanganaBaleanu(FractionalDerivative):
    """Atangana and Baleanu's derivative (2016): y = y(0) + ((1 - order) f + order I^order f) / M.

    The first term makes the solution jump at t = 0.

    Parameters
    ----------
    order
        The name of the parameter that holds the order, or a number in (0, 1], or a mapping from
        every compartment to either.
    normalisation
        M is 1 - order + order / Gamma(order) for "gamma", and 1 for "one".
    """

    normalisation: Literal["gamma", "one"] = "gamma"
    name = "atangana-baleanu"
    title, mark = "Atangana-Baleanu-Caputo", "ABC"
    criterion = "|arg(z / (1 - (1 - order) z / M))| > order pi/2 for each eigenvalue z"
    jumps = True

    def kernel(self, order: Any) -> Kernel:
        divisor = 1 - order + order / _gamma(order) if self.normalisation == "gamma" else 1.0
        return Kernel((1 - order) / divisor, order / divisor, order)


@dataclass(frozen=True)
class CaputoFabrizio(FractionalDerivative):
    """Caputo and Fabrizio's derivative (2015), with M = 1: y = y(0) + (1 - order) f + order I^1 f.

    The solution jumps at t = 0.

    Parameters
    ----------
    order
        The name of the parameter that holds the order, or a number in (0, 1], or a mapping from
        every compartment to either.
    """

    name = "caputo-fabrizio"
    title, mark = "Caputo-Fabrizio", "CF"
    criterion = "Re(z / (1 - (1 - order) z)) < 0 for each eigenvalue z"
    jumps = True
    has_fractional_time = False

    def kernel(self, order: Any) -> Kernel:
        return Kernel(1 - order, order, 1.0)


@dataclass(frozen=True)
class Tempered(Operator):
    """Ordinary time derivatives, with tempered memory terms in the flows.

    Parameters
    ----------
    memories
        The memory terms, by the names under which rates may use them.
    """

    memories: Mapping[str, Memory]
    name = title = "tempered"
    criterion = "no root of the characteristic equation has a positive real part"

    def kernel(self, order: Any) -> Kernel:
        return Kernel(0.0, 1.0, 1.0)

    def state_orders(self, states: Sequence[str]) -> dict[str, Any]:
        return {}

    def with_named_orders(self, name_of: Naming) -> Self:
        terms = self.memories.items()
        return replace(self, memories={x: replace(m, order=name_of(m.order, x)) for x, m in terms})


def is_ill_posed(jacobian: Any, instant: Any) -> bool:
    """Whether y = y(0) + instant f(y) + ... fails to determine y near a state with this Jacobian.

    `instant` is a number, or one for each compartment. Once an eigenvalue of their product reaches
    1, the root next to y(0) is not the one that the equation has at order 1, and may be negative.
    """
    import numpy as np

    product = np.reshape(instant, (-1, 1)) * jacobian
    return bool(product.any() and np.linalg.eigvals(product).real.max() >= 1)


def _gamma(order: Any) -> Any:
    if isinstance(order, Real):
        return math.gamma(order)
    import numpy as np  # not before it is needed: the command line imports this module

    return np.reshape([math.gamma(x) for x in np.ravel(order).tolist()], np.shape(order))
