"""Measure a model's time scales, and rescale its declaration so that a fit can change them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.evaluation import state_function
from fracdengue.analysis.r0 import linearised_infection, r0
from fracdengue.analysis.steady import system_of
from fracdengue.analysis.structure import structure_of
from fracdengue.calibration.counts import DAYS_PER_YEAR
from fracdengue.errors import InputError
from fracdengue.models.declaration import Flow, Infection, Model
from fracdengue.models.operators import Memory, Tempered
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations, symbol
from fracdengue.models.validation import DAYS_PER_TIME_UNIT

PACE, RENEWAL, TRANSMISSION = "fit_pace", "fit_renewal", "fit_transmission"
AMPLITUDE, PHASE = "fit_amplitude", "fit_phase"
BALANCE, VECTOR_PACE = "fit_balance", "fit_vector_pace"
IMPORTS, ARRIVALS = "fit_imports", "fit_arrivals"


def order_groups(model: Model) -> dict[str, tuple[str, ...]]:
    """Each order to estimate, with the order parameters that it sets.

    The memory terms of one compartment describe the same waiting time, so they share an order. An
    order that is declared as a number is not estimated.
    """
    leader = {name: name for name in model.orders if name not in model.fixed_orders}
    first: dict[str, str] = {}
    for term in model.memories.values():
        if term.order in leader:
            leader[term.order] = leader[first.setdefault(term.state, term.order)]
    return {
        name: tuple(order for order in leader if leader[order] == name) for name in leader.values()
    }


def recruits_vectors(model: Model, flow: Flow) -> bool:
    return flow.source is None and flow.target in model.vectors


def renews_people(model: Model, flow: Flow) -> bool:
    """Whether a flow is a birth, or anything but infection that befalls the uninfected.

    Scaling all of these alike moves neither the disease-free state nor R0.
    """
    subject = flow.source or flow.target
    is_healthy = subject in model.humans and subject not in model.infected
    return is_healthy and not isinstance(flow, Infection)


@dataclass(frozen=True)
class Timescales:
    """A model's generation time, mosquito lifetime and duration of immunity.

    They hold at order 1 and the declared values, about the disease-free state. Make one with
    `Timescales.of`.
    """

    #: The mean time from one human infection to those that it leads to.
    generation_days: float
    #: The share of that time which is spent in mosquitoes.
    vector_share: float
    #: By infected compartment: the share of its species that it holds at the threshold, for each
    #: new infection per person and unit of time.
    seed_shares: dict[str, float]
    #: How long a mosquito lives; None unless they are recruited and their number affects R0.
    vector_days: float | None
    #: How long the recovered stay so; None if nobody becomes immune, or nobody ceases to be.
    immune_days: float | None

    @classmethod
    def of(cls, problem: Problem) -> "Timescales":
        model = problem.model
        _require_fittable(problem)
        ordinary = problem.changed(dict.fromkeys(model.orders, 1.0))
        state = disease_free_state(ordinary)
        infection, transition = _linearised(ordinary, state)
        waiting = np.linalg.inv(transition)
        (radius, infected), (_, worth) = map(perron, (infection @ waiting, waiting.T @ infection.T))
        is_human = np.isin(list(model.infected), list(model.humans))
        in_humans = (worth * infected)[is_human].sum()
        if not in_humans > 1e-9 * (worth @ infected):
            raise InputError(
                f"In {model.name}, infection circulates without people, so case counts cannot "
                "measure it. Declare the flows that infect people and mosquitoes as Infection."
            )
        # -d log(radius) / d(growth rate) is the mean length of one step of the cycle.
        lengths = (worth @ infection @ waiting) * (waiting @ infected) / (radius * in_humans)
        held = waiting @ infected / infected[is_human].sum()
        humans, vectors = (sum(state[x] for x in part) for part in (model.humans, model.vectors))
        shares = held * np.where(is_human, 1.0, humans / (vectors or np.inf))
        days = DAYS_PER_TIME_UNIT[model.time_unit]
        lifetime, immunity = _vector_lifetime(ordinary, state, radius), _immunity(ordinary, state)
        return cls(
            float(lengths.sum() * days),
            float(lengths[~is_human].sum() / lengths.sum()),
            dict(zip(model.infected, shares.tolist(), strict=True)),
            lifetime and lifetime * days,
            immunity and immunity * days,
        )


def _require_fittable(problem: Problem) -> None:
    model = problem.model
    if problem.schedules or not equations(model).is_autonomous:
        raise InputError(
            f"The rates of {model.name} depend on t, but a fit starts from a steady state. "
            "Declare constant rates, and ask for a seasonal fit if they follow the seasons."
        )
    if model.tally_rates["cases"] == "0" or not r0(problem) > 0:
        raise InputError(
            f"Nobody is ever infected in {model.name}, so it has no cases to fit. Declare the "
            "flows that infect people and mosquitoes as Infection, with rates above 0."
        )


def _linearised(problem: Problem, state: dict[str, float]) -> tuple[np.ndarray, np.ndarray]:
    """The matrices F and V of the next-generation method."""
    structure = structure_of(problem)
    return linearised_infection(structure, np.array(list(state.values())), structure.values)


def perron(matrix: np.ndarray) -> tuple[float, np.ndarray]:
    """The dominant eigenvalue and its non-negative eigenvector."""
    values, vectors = np.linalg.eig(matrix)
    largest = values.real.argmax()
    return float(values[largest].real), np.abs(vectors[:, largest])


def _vector_lifetime(problem: Problem, state: dict[str, float], radius: float) -> float | None:
    model = problem.model
    rates = zip(model.flows, system_of(model).flow_rates, strict=True)
    births = sum(rate for flow, rate in rates if recruits_vectors(model, flow))
    recruited = state_function(model, [births])(list(state.values()), problem.constants)[0]
    if not recruited > 0:
        return None
    # Where bites are shared out over the living mosquitoes, their number cancels.
    doubled = {name: value * (1 + (name in model.vectors)) for name, value in state.items()}
    infection, transition = _linearised(problem, doubled)
    if perron(infection @ np.linalg.inv(transition))[0] < 1.05 * radius:
        return None
    return float(sum(state[name] for name in model.vectors) / recruited)


def _immunity(problem: Problem, state: dict[str, float]) -> float | None:
    model = problem.model
    susceptible = {flow.source for flow in model.flows if isinstance(flow, Infection)}
    recovered = {flow.target for flow in model.flows if flow.source in model.infected}
    immune = (recovered & set(model.humans)) - susceptible - set(model.infected)
    rates = zip(model.flows, system_of(model).flow_rates, strict=True)
    exits = [rate.diff(symbol(str(flow.source))) for flow, rate in rates if flow.source in immune]
    if not exits:
        return None
    total = state_function(model, exits)(list(state.values()), problem.constants).sum()
    return float(len(immune) / total) if total > 0 else None


def tempering_of(memory: str) -> str:
    """The parameter that must be set to the pace times the memory's declared tempering."""
    return f"fit_tempering_{memory}"


@lru_cache(maxsize=64)
def rescaled_model(model: Model, forced: str | None, is_open: bool = False) -> Model:
    """The model with factors on its rates, through which a fit sets its speed and R0.

    Its clock runs PACE times as fast, and every infection is multiplied by TRANSMISSION. The flows
    that renew people have a clock of their own, RENEWAL, and the mosquitoes' runs VECTOR_PACE times
    as fast again. BALANCE multiplies the infections of mosquitoes, and divides those of people.
    `forced` is what follows the seasons: "recruitment", "transmission" or None. If the model
    `is_open`, IMPORTS is a force of infection from outside, and ARRIVALS an inflow of the infected.

    Under a fractional derivative each equation gains PACE^order, so a flow between two orders is
    split into what leaves and what arrives. The jump of an Atangana-Baleanu or Caputo-Fabrizio
    operator has no clock, and grows with the rates. Initial totals become parameters, so that a
    changed start does not change the recruitment.
    """
    operator, definitions = model.operator, dict(model.definitions)
    added = [PACE, RENEWAL, TRANSMISSION, BALANCE, VECTOR_PACE, AMPLITUDE, PHASE]
    added += [*model.initial_totals, *[IMPORTS, ARRIVALS] * is_open]
    paces = dict.fromkeys(model.humans, PACE)
    paces |= dict.fromkeys(model.vectors, f"({PACE} * {VECTOR_PACE})")
    orders = model.state_orders if operator.has_fractional_time else {}
    if operator.memories:
        terms = operator.memories.items()
        added += [tempering_of(name) for name, _ in terms]
        rescaled = {name: f"fit_{name} / {paces[x.state]}**(1 - {x.order})" for name, x in terms}
        definitions = rescaled | definitions
        operator = Tempered(
            {f"fit_{name}": Memory(x.state, x.order, tempering_of(name)) for name, x in terms}
        )
    year = DAYS_PER_YEAR / DAYS_PER_TIME_UNIT[model.time_unit]
    season = f"(1 + {AMPLITUDE} * cos(2 * pi * t / {year!r} - {PHASE}))"

    def factored(flow: Flow) -> Flow:
        infects = isinstance(flow, Infection)
        follows = {"recruitment": recruits_vectors(model, flow), "transmission": infects}
        strength = f"{TRANSMISSION} {'/' if flow.target in model.humans else '*'} {BALANCE}"
        factors = [*[strength] * infects, *[season] * follows.get(forced or "", False)]
        return replace(flow, rate=" * ".join([f"({flow.rate})", *factors]))

    def clocked(flow: Flow) -> Iterator[Flow]:
        rate = flow.rate
        clock = RENEWAL if renews_people(model, flow) else paces[str(flow.source or flow.target)]
        ends = [state for state in (flow.source, flow.target) if state and orders]
        rates = [f"{clock}**{orders[state]} * {rate}" for state in ends] or [f"{clock} * {rate}"]
        if rates[0] != rates[-1]:
            yield Flow(flow.source, None, rates[0])
            flow = replace(flow, source=None)
        yield replace(flow, rate=rates[-1])

    flows = [*map(factored, model.flows), *_from_outside(model) * is_open]
    return replace(
        model,
        operator=operator,
        parameters={**model.parameters, **dict.fromkeys(added, 1.0)},
        definitions=definitions,
        flows=[part for flow in flows for part in clocked(flow)],
        initial_totals={},
        tallies={},
        control=None,
    )


def _from_outside(model: Model) -> list[Flow]:
    """Infections of people that need no local case, and arrivals that count as none."""
    routes = {
        flow.source: flow.target
        for flow in model.flows
        if isinstance(flow, Infection) and flow.target in model.humans
    }
    susceptible = [x for x in routes if x in model.humans and x not in model.infected]
    entered = set(routes.values())
    return [
        *(Infection(x, routes[x], f"{IMPORTS} * {x}") for x in susceptible),
        *(Flow(None, x, f"{ARRIVALS} / {len(entered)}") for x in model.humans if x in entered),
    ]
