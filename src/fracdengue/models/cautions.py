"""Warn of what is allowed in a model or its values, but is most likely a slip."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from fracdengue.models.declaration import Flow, Infection, Model
from fracdengue.models.expressions import TIME, value_of
from fracdengue.models.problem import Problem
from fracdengue.progress import notify

MOST_LISTED = 4


def warn_of_slips(problem: Problem) -> None:
    for caution in slips(problem):
        notify(f"Warning: {caution}")


def slips(problem: Problem, fitting: bool = False) -> list[str]:
    """The likely slips, in words. In a fit, the orders that are not fixed may take any value."""
    model = problem.model
    estimated = set(model.orders) - set(model.fixed_orders) if fitting else ()
    orders = {
        name: name if name in estimated else problem.parameters[name] for name in model.orders
    }
    return [
        *_leaking_flows(model),
        *_undeclared_infections(model),
        *_unequal_orders(model, orders),
        *_controls_out_of_range(problem),
    ]


def positivity_advice(model: Model) -> str:
    advice = "Check that no rate is negative and that every outflow vanishes with its compartment."
    if not model.memories:
        return advice
    return (
        "A memory term turns negative if its compartment loses members faster than the tempering "
        f"rate, as under a control that kills mosquitoes: set such a control to 0. {advice}"
    )


@lru_cache(maxsize=64)
def _leaking_flows(model: Model) -> list[str]:
    return [
        f"The flow out of {flow.source}, {flow.rate!r}, does not depend on {flow.source}. A rate "
        f"counts individuals, so it usually has a factor {flow.source}."
        for flow in model.flows
        if flow.source and flow.source not in model.names_behind(flow.rate)
    ]


@lru_cache(maxsize=64)
def _undeclared_infections(model: Model) -> list[str]:
    """Plain flows that make the uninfected infected, at a rate that the infected drive."""
    infected = set(model.infected)
    plain = [x for x in model.flows if not isinstance(x, Infection) and x.source not in infected]
    driven = [flow for flow in plain if flow.target and _is_driven_by_infected(model, flow)]
    # An exposed compartment is often left out of `infected` too.
    exposed = {flow.source for flow in plain if flow.target in infected and flow not in driven}
    exposed -= {flow.source for flow in model.flows if isinstance(flow, Infection)}
    exposed -= {flow.source for flow in driven if flow.target in infected}
    exposed -= {flow.target for flow in model.flows if flow.source in infected}
    found = [flow for flow in driven if flow.target in infected | exposed]
    if not found:
        return []
    unlisted = sorted({str(flow.target) for flow in found} - infected)
    return [
        f"A plain Flow looks like an infection, as its rate rises with the infected: "
        f"{_listed(found)}. R0 and `cases` leave it out. Declare it as Infection(...)"
        + (f", and add {', '.join(unlisted)} to `infected`." if unlisted else ".")
    ]


def _is_driven_by_infected(model: Model, flow: Flow) -> bool:
    """Try the rate at the declared values, early, and at others, late, in case it is off."""
    used = model.names_behind(flow.rate)
    infected = [state for state in model.infected if state in used]
    healthy = [state for state in model.states if state in used and state not in infected]
    size = (sum(model.initial.values()) or 1.0) / len(model.states)
    totals = {name: size * len(states) for name, states in model.initial_totals.items()}
    others = {name: 0.1 + 0.01 * (i % 7) for i, name in enumerate(model.parameters)}
    definitions = {name: text for name, text in model.definitions.items() if name in used}

    def rate(values: Mapping[str, float], *raised: str) -> float:
        point = {**values, **dict.fromkeys(healthy, size), **dict.fromkeys(infected, 0.0)}
        for state in raised:
            point[state] += size / 10
        point |= {name: point.get(term.state, 0.0) for name, term in model.memories.items()}
        for name, text in definitions.items():
            point[name] = value_of(text, point)
        return value_of(flow.rate, point)

    def is_driven(values: Mapping[str, float]) -> bool:
        base, rises = rate(values), [rate(values, state) for state in infected]
        if flow.source:
            # More than with the rest of the population, as a density-dependent relapse would.
            rest = max([base, *(rate(values, x) for x in healthy if x != flow.source)])
            return any(rise - rest > 1e-9 * abs(rest) for rise in rises)
        # From outside, by contact or by birth to the infected. A rate in proportion to other
        # infected compartments is the second half of a move, or shedding.
        doubled = rate(values, *infected, *infected, *healthy)
        is_contact = abs(doubled - 2 * sum(rises)) > 1e-9 * sum(map(abs, rises))
        is_birth = infected == [flow.target]
        return base == 0 and any(rise > 0 for rise in rises) and (is_contact or is_birth)

    trials = ({**model.parameters, TIME: 1.0}, {**others, TIME: 1e4})
    return bool(infected) and any(is_driven({**totals, **values}) for values in trials)


def _unequal_orders(model: Model, orders: Mapping[str, Any]) -> list[str]:
    order = {state: orders[name] for state, name in model.state_orders.items()}
    joining = [
        flow
        for flow in model.flows
        if flow.source in order
        and flow.target in order
        and order[flow.source] != order[flow.target]
    ]
    if not joining:
        return []
    return [
        f"A flow joins compartments of unequal order: {_listed(joining)}. What leaves one is then "
        "not what enters the other, so totals are not conserved. To conserve them, give the "
        "compartments of each population one order."
    ]


def _listed(flows: list[Flow]) -> str:
    ends = list(dict.fromkeys(f"{flow.source or 'outside'} to {flow.target}" for flow in flows))
    more = len(ends) - MOST_LISTED
    return ", ".join(ends[:MOST_LISTED]) + (f" and {more} more" if more > 0 else "")


def _controls_out_of_range(problem: Problem) -> Iterator[str]:
    control = problem.model.control
    for name, (low, high) in control.bounds.items() if control else ():
        if not low <= (value := problem.parameters[name]) <= high:
            yield f"{name} is {value:g}, outside its declared range of {low:g} to {high:g}."
