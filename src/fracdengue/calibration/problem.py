"""A model set up to explain counts: from the unknowns to the cases expected in each period."""

from copy import copy
from dataclasses import replace
from functools import lru_cache

import numpy as np

from fracdengue.calibration import priors
from fracdengue.calibration.counts import DAYS_PER_YEAR, Counts
from fracdengue.calibration.r0 import Threshold
from fracdengue.calibration.timescales import Anatomy, order_groups, recruits_vectors, renews_people
from fracdengue.errors import InputError
from fracdengue.models.declaration import Flow, Infection, Model
from fracdengue.models.operators import Memory, Tempered
from fracdengue.models.problem import Problem
from fracdengue.models.validation import DAYS_PER_TIME_UNIT
from fracdengue.solvers.accurate import solve_batch

PACE, RENEWAL, TRANSMISSION = "fit_pace", "fit_renewal", "fit_transmission"
AMPLITUDE, PHASE = "fit_amplitude", "fit_phase"


def tempering_of(memory: str) -> str:
    """The parameter that must be set to the pace times the memory's declared tempering."""
    return f"fit_tempering_{memory}"


@lru_cache(maxsize=64)
def adapted(model: Model, forced: str | None) -> Model:
    """The model on a clock that runs PACE times as fast, with every infection multiplied by
    TRANSMISSION. The flows that renew people have a clock of their own, RENEWAL. `forced` is what
    follows the seasons: "recruitment", "transmission" or None.

    Under a fractional derivative the rates gain PACE^order. The jump of an Atangana-Baleanu or
    Caputo-Fabrizio operator has no clock, and grows with the rates.
    Initial totals become parameters, so that a changed start does not change the recruitment.
    """
    operator, definitions = model.operator, dict(model.definitions)
    added = [PACE, RENEWAL, TRANSMISSION, AMPLITUDE, PHASE, *model.initial_totals]
    if len(set(model.state_orders.values())) > 1 or model.fixed_orders:
        raise InputError(f"A fit needs one parameter as the order of all of {model.name}.")
    power = f"**{model.orders[0]}" if operator.has_fractional_time else ""
    if operator.memories:
        terms = operator.memories.items()
        added += [tempering_of(name) for name, _ in terms]
        rescaled = {name: f"fit_{name} / {PACE}**(1 - {term.order})" for name, term in terms}
        definitions = rescaled | definitions
        operator = Tempered(
            {f"fit_{name}": Memory(x.state, x.order, tempering_of(name)) for name, x in terms}
        )
    year = DAYS_PER_YEAR / DAYS_PER_TIME_UNIT[model.time_unit]
    season = f"(1 + {AMPLITUDE} * cos(2 * pi * t / {year!r} - {PHASE}))"

    def scaled(flow: Flow) -> Flow:
        infects = isinstance(flow, Infection)
        follows = {"recruitment": recruits_vectors(model, flow), "transmission": infects}
        clock = RENEWAL if renews_people(model, flow) else PACE
        factors = [clock + power, f"({flow.rate})", *[TRANSMISSION] * infects]
        return replace(flow, rate=" * ".join(factors + [season] * follows.get(forced or "", False)))

    return replace(
        model,
        operator=operator,
        parameters={**model.parameters, **dict.fromkeys(added, 1.0)},
        definitions=definitions,
        flows=[scaled(flow) for flow in model.flows],
        initial_totals={},
        tallies={},
        control=None,
    )


Values = dict[str, np.ndarray]

VERIFYING_RTOL = 1e-7
# Without a floor, one stray case in a deep trough would outweigh the rest of the series.
FEWEST_EXPECTED = 0.01
MOST_INFECTED = 0.9  # of either species, at the start


class Candidate:
    """It keeps the calendar and the population of `counts`, and never their cases.

    The model runs in its own scale, from its disease-free state with a seed of infection. Only its
    infections per person are compared with the counts.
    """

    def __init__(
        self, problem: Problem, counts: Counts, seasonal: bool, rtol: float = 1e-4
    ) -> None:
        if seasonal and counts.period == "year":
            raise InputError("Yearly counts cannot show seasons. Fit them without seasonality.")
        self.model = model = problem.model
        self.anatomy, self._threshold = Anatomy.of(problem), Threshold(problem)
        has_vectors = self.anatomy.vector_days is not None
        #: What follows the seasons.
        self.forced = None if not seasonal else "recruitment" if has_vectors else "transmission"
        self.has_memory, self._rtol = True, rtol
        self._groups = order_groups(model)
        self._shared = (
            *("growth", "generation_days", "reporting", "initial_incidence"),
            *["immune_years"] * (self.anatomy.immune_days is not None),
            *(priors.SEASON if seasonal else ["mosquito_surplus"] * has_vectors),
        )
        self._problem = Problem.of(adapted(model, self.forced), problem.constants)
        self._unit_days = DAYS_PER_TIME_UNIT[model.time_unit]
        self._times = counts.edges / self._unit_days
        self.population, self.days = counts.population, counts.days
        self._is_human = np.isin(model.states, list(model.humans))
        self._seed_shares = np.array([self.anatomy.seed_shares.get(x, 0.0) for x in model.states])

    def twin(self) -> "Candidate":
        """The same in every way, with each order held at 1."""
        twin = copy(self)
        twin.has_memory = False
        return twin

    @property
    def role(self) -> str:
        return "fractional model" if self.has_memory else "order-1 twin"

    @property
    def orders(self) -> tuple[str, ...]:
        return tuple(map(priors.order_name, self._groups)) if self.has_memory else ()

    @property
    def names(self) -> tuple[str, ...]:
        """The scores' names. The dispersion is last, as the expected cases do not depend on it."""
        return (*self._shared, *self.orders, "dispersion")

    @property
    def uniform(self) -> np.ndarray:
        """Which scores stand for an unknown with a uniform prior."""
        return np.isin(self.names, self.orders)

    def values(self, scores: np.ndarray) -> Values:
        return priors.values_at(self.names, scores)

    def expected(
        self, values: Values, cores: int = 1, periods: int | None = None, verify: bool = False
    ) -> np.ndarray:
        """Reported cases [run, period]; NaN for a run that is impossible or cannot be solved."""
        varied, people, possible = self.settings(values)
        times = self._times if periods is None else self._times[: periods + 1]
        expected = np.full((len(people), len(times) - 1), np.nan)
        if possible.any():
            runs = {name: column[possible] for name, column in varied.items()}
            rtol = VERIFYING_RTOL if verify else self._rtol
            batch = solve_batch(self._problem, runs, times, rtol, cores, verify)
            scale = values["reporting"] * self.population
            expected[possible] = np.diff(batch["cases"]) * (scale / people)[possible, None]
        return np.maximum(expected, 0) + FEWEST_EXPECTED

    def settings(self, values: Values) -> tuple[Values, np.ndarray, np.ndarray]:
        """The adapted model's parameters and start, its number of people, and if it can start."""
        one = np.ones_like(values["r0"])
        orders = [values.get(priors.order_name(name), one) for name in self._groups]
        declared_r0, state = self._threshold(np.column_stack(orders))
        pace = self.anatomy.generation_days / values["generation_days"]
        varied = {PACE: pace, RENEWAL: pace, TRANSMISSION: values["r0"] / declared_r0}
        if self.anatomy.immune_days:
            varied[RENEWAL] = self.anatomy.immune_days / (DAYS_PER_YEAR * values["immune_years"])
        for order, group in zip(orders, self._groups.values(), strict=True):
            varied |= dict.fromkeys(group, order)
        for name, term in self.model.memories.items():
            varied[tempering_of(name)] = pace * self._problem.parameters[term.tempering]
        if self.forced:
            phase = 2 * np.pi * (values["peak_day"] / DAYS_PER_YEAR % 1)
            varied |= {AMPLITUDE: values["amplitude"], PHASE: phase}

        people = state[:, self._is_human].sum(axis=1)
        state[:, ~self._is_human] *= self._starting_vectors(values, varied)[:, None]
        per_day = values["initial_incidence"] / (priors.INCIDENCE_PERSON_DAYS * values["reporting"])
        shares = (per_day * self._unit_days / pace)[:, None] * self._seed_shares
        possible = np.ones(len(one), dtype=bool)
        for species in (self._is_human, ~self._is_human):
            healthy, infected = state[:, species], shares[:, species]
            total = infected.sum(axis=1, keepdims=True)
            state[:, species] = healthy * (1 - total) + infected * healthy.sum(axis=1)[:, None]
            possible &= total[:, 0] <= MOST_INFECTED
        return varied | dict(zip(self.model.states, state.T, strict=True)), people, possible

    def _starting_vectors(self, values: Values, varied: Values) -> np.ndarray:
        """As a multiple of their steady number. Under seasons they lag behind their recruitment."""
        if not (self.forced and self.anatomy.vector_days):
            return values.get("mosquito_surplus", np.ones_like(varied[PACE]))
        lag = np.arctan(2 * np.pi / DAYS_PER_YEAR * self.anatomy.vector_days / varied[PACE])
        return 1 + varied[AMPLITUDE] * np.cos(lag) * np.cos(varied[PHASE] + lag)
