"""Any declared model as an outbreak, rescaled by its growth and generation time.

The priors are the same for every model and see no counts. Counts fix how fast an outbreak grows,
but not how that splits into R0 and the generation time. So the unknowns are rates per day, and R0
and the seasonal amplitude follow from them.
"""

from copy import copy

import numpy as np

from fracdengue.calibration.counts import DAYS_PER_YEAR, Counts
from fracdengue.calibration.likelihood import DISPERSION, NegativeBinomial, Values
from fracdengue.calibration.priors import Prior
from fracdengue.calibration.problem import Calibration, ForwardModel
from fracdengue.calibration.r0_interpolant import R0Interpolant
from fracdengue.calibration.settings import ORDER_PREFIX
from fracdengue.calibration.timescales import (
    AMPLITUDE,
    ARRIVALS,
    BALANCE,
    IMPORTS,
    PACE,
    PHASE,
    RENEWAL,
    TRANSMISSION,
    VECTOR_PACE,
    Timescales,
    order_groups,
    rescaled_model,
    tempering_of,
)
from fracdengue.errors import InputError
from fracdengue.models.problem import Problem
from fracdengue.models.validation import DAYS_PER_TIME_UNIT
from fracdengue.solvers.accurate import solve_batch

VERIFYING_RTOL = 1e-7
# Without a floor, one stray case in a deep trough would outweigh the rest of the series.
FEWEST_EXPECTED = 0.01
MOST_INFECTED = 0.9  # of either species, at the start

LOWEST_ORDER = 0.2
INCIDENCE_PERSON_DAYS = 7 * 100_000
#: Together they give the amplitude and the day of the peak, without a seam at New Year.
SEASON = ("season_cosine", "season_sine")
PRIORS = {
    "growth": Prior.normal(0.01, 0.025),  # log(R0) / generation_days
    "generation_days": Prior.log_normal(20.0, 0.35),
    "reporting": Prior.logit_normal(0.03, 2.5),
    "initial_incidence": Prior.log_normal(1.0, 2.5),  # reported cases a week among 100,000 people
    "immune_years": Prior.log_normal(5.0, 1.5),
    "mosquito_surplus": Prior.log_normal(1.0, 0.75),
    **dict.fromkeys(SEASON, Prior.normal(0.0, 0.025)),
    # A lower order moves the balance between the two infections, so order 1 must be free to.
    "balance": Prior.log_normal(1.0, 0.75),
    # Cases that the outbreak does not explain, in the unit of the initial incidence.
    "background": Prior.log_normal(0.1, 2.5),
}
ORDER = Prior.uniform(LOWEST_ORDER, 1.0)


def order_name(parameter: str) -> str:
    return ORDER_PREFIX + parameter


class Candidate(ForwardModel):
    """A model to be fitted: it maps values of the unknowns to the cases expected in each period.

    It keeps the calendar and the population of `counts`, and never their cases. The model runs in
    its own scale, from its disease-free state with a seed of infection. Only its infections per
    person are compared with the counts.

    Beside its `priors` it understands `background`, `mosquito_pace` and `seed_balance`, which have
    no effect unless they are among the values. An open `variant` needs `imports` and `arrivals`.
    """

    cyclic = {"peak_day": DAYS_PER_YEAR}

    def __init__(
        self, problem: Problem, counts: Counts, seasonal: bool, rtol: float = 1e-4
    ) -> None:
        if seasonal and counts.period == "year":
            raise InputError("Yearly counts cannot show seasons. Fit them without seasonality.")
        self.model = model = problem.model
        self.name, self._declared = model.name, problem
        self.timescales, self._r0 = Timescales.of(problem), R0Interpolant(problem, LOWEST_ORDER)
        has_vectors = self.timescales.vector_days is not None
        #: What follows the seasons.
        self.forced = None if not seasonal else "recruitment" if has_vectors else "transmission"
        self.has_memory, self._rtol = True, rtol
        self._groups = order_groups(model)
        self._shared = (
            *("growth", "generation_days", "reporting", "initial_incidence"),
            *["immune_years"] * (self.timescales.immune_days is not None),
            *["balance"] * self.has_two_hosts,
            *(SEASON if seasonal else ["mosquito_surplus"] * has_vectors),
        )
        self.problem = Problem.of(rescaled_model(model, self.forced), problem.constants)
        self._unit_days = DAYS_PER_TIME_UNIT[model.time_unit]
        self.population, self.edges = counts.population, counts.edges
        self._is_human = np.isin(model.states, list(model.humans))
        self._seed_shares = np.array(
            [self.timescales.seed_shares.get(x, 0.0) for x in model.states]
        )

    def twin(self) -> "Candidate":
        """The same candidate with each order held at 1."""
        twin = copy(self)
        twin.has_memory = False
        if ones := dict.fromkeys(self.model.fixed_orders, 1.0):
            twin.problem = self.problem.changed(ones)
            twin._r0 = R0Interpolant(self._declared.changed(ones), LOWEST_ORDER)
        return twin

    def variant(self, forced: str | None, is_open: bool = False) -> "Candidate":
        """The same candidate with other seasons or none, and perhaps open to cases from outside."""
        other = copy(self)
        other.forced = forced
        held = self._declared.constants | self.fixed_orders
        other.problem = Problem.of(rescaled_model(self.model, forced, is_open), held)
        return other

    @property
    def has_two_hosts(self) -> bool:
        return self.timescales.vector_share > 0

    @property
    def role(self) -> str:
        return "fractional model" if self.has_memory else "order-1 twin"

    @property
    def orders(self) -> tuple[str, ...]:
        return tuple(map(order_name, self._groups)) if self.has_memory else ()

    @property
    def fixed_orders(self) -> dict[str, float]:
        """The orders that are declared as numbers, and so held."""
        return {name: self.problem.parameters[name] for name in self.model.fixed_orders}

    @property
    def priors(self) -> dict[str, Prior]:
        shared = {name: PRIORS[name] for name in self._shared}
        return shared | dict.fromkeys(self.orders, ORDER) | {"dispersion": DISPERSION}

    def calibration(self, counts: Counts) -> "Calibration[Candidate]":
        """The problem of fitting this candidate to counts."""
        return Calibration(self, counts, self.priors, NegativeBinomial(), label=f"the {self.role}")

    def values(self, unknowns: Values) -> Values:
        """R0 replaces the growth. The season becomes its amplitude and its peak, in days."""
        generation, values = unknowns["generation_days"], {}
        for name, value in unknowns.items():
            if name == "growth":
                values["r0"] = np.exp(generation * value)
            elif name == SEASON[0]:
                sine = unknowns[SEASON[1]]
                values["amplitude"] = np.tanh(generation * np.hypot(value, sine))
                values["peak_day"] = np.arctan2(sine, value) / (2 * np.pi) * DAYS_PER_YEAR
            elif name not in SEASON:
                values[name] = value
        return values

    def guesses(self, calibration: Calibration, scores: np.ndarray) -> list[np.ndarray]:
        """Start near the first counts and infect half; and do the same at the threshold.

        Over many generations only an R0 within a hair of 1 gives a slow trend, and the prior would
        hardly ever draw one.
        """
        scale, names = self.scale(calibration.cases, np.diff(self.edges)), calibration.names
        scaled = scores.copy()
        for i, name in enumerate(names):
            if name in scale:
                scaled[:, i] = calibration.priors[name].score(scale[name]) + 0.4 * scores[:, i]
        growing, level = np.array_split(scaled, 2)
        level[:, np.equal(names, "growth")] = PRIORS["growth"].score(0.0)
        return [growing, level]

    def scale(self, cases: np.ndarray, days: np.ndarray) -> dict[str, float]:
        """Guess the two unknowns that set how many cases there are."""
        cases, days = cases[~np.isnan(cases)], days[~np.isnan(cases)]
        per_day = (cases[:3].sum() + 0.5) / (max(days[:3].sum(), 1) * self.population)
        return {
            "initial_incidence": per_day * INCIDENCE_PERSON_DAYS,
            "reporting": min(2 * (cases.sum() + 0.5) / self.population, 0.9),
        }

    def expected(
        self, values: Values, cores: int = 1, periods: int | None = None, verify: bool = False
    ) -> np.ndarray:
        """Reported cases [run, period]; NaN for a run that is impossible or cannot be solved."""
        edges = self.edges if periods is None else self.edges[: periods + 1]
        cases = np.diff(self.cumulative(values, edges, cores, verify))
        return np.maximum(cases, 0) + FEWEST_EXPECTED

    def cumulative(
        self, values: Values, days: np.ndarray, cores: int = 1, verify: bool = False
    ) -> np.ndarray:
        """The cases that are reported by each of these days, [run, day]."""
        varied, people, possible = self.solver_inputs(values)
        cases = np.full((len(people), len(days)), np.nan)
        if possible.any():
            runs = {name: column[possible] for name, column in varied.items()}
            rtol = VERIFYING_RTOL if verify else self._rtol
            batch = solve_batch(self.problem, runs, days / self._unit_days, rtol, cores, verify)
            scale = values["reporting"] * self.population / people
            cases[possible] = batch["cases"] * scale[possible, None]
        return cases + self.background(values, days)

    def background(self, values: Values, days: np.ndarray) -> np.ndarray:
        """The reported cases [run, day] in so many days that are no part of the outbreak."""
        rate = values.get("background", np.zeros_like(values["r0"]))
        return np.outer(rate * self.population / INCIDENCE_PERSON_DAYS, days)

    def solver_inputs(self, values: Values) -> tuple[Values, np.ndarray, np.ndarray]:
        """The rescaled model's parameters and start, its number of people, and if it can start."""
        one, timescales = np.ones_like(values["r0"]), self.timescales
        orders = [values.get(order_name(name), one) for name in self._groups]
        balance, vector_pace = values.get("balance", one), values.get("mosquito_pace", one)
        declared_r0, state = self._r0(np.reshape(orders, (len(orders), len(one))).T, balance)
        stretch = 1 + timescales.vector_share * (1 / vector_pace - 1)
        pace = stretch * timescales.generation_days / values["generation_days"]
        # From reported cases a week among 100,000 to infections per person and tick of the clock.
        infections = self._unit_days / (INCIDENCE_PERSON_DAYS * values["reporting"] * pace)
        varied = {PACE: pace, RENEWAL: pace, TRANSMISSION: values["r0"] / declared_r0}
        varied |= {BALANCE: balance, VECTOR_PACE: vector_pace}
        if timescales.immune_days:
            varied[RENEWAL] = timescales.immune_days / (DAYS_PER_YEAR * values["immune_years"])
        for order, group in zip(orders, self._groups.values(), strict=True):
            varied |= dict.fromkeys(group, order)
        for name, term in self.model.memories.items():
            clock = pace * vector_pace if term.state in self.model.vectors else pace
            varied[tempering_of(name)] = clock * self.problem.parameters[term.tempering]
        if self.forced:
            phase = 2 * np.pi * (values["peak_day"] / DAYS_PER_YEAR % 1)
            varied |= {AMPLITUDE: values["amplitude"], PHASE: phase}

        people = state[:, self._is_human].sum(axis=1)
        if IMPORTS in self.problem.parameters:
            varied[IMPORTS] = values["imports"] * infections
            varied[ARRIVALS] = values["arrivals"] * infections * people
        state[:, ~self._is_human] *= self._starting_vectors(values, varied)[:, None]
        seed, tilt = (
            values["initial_incidence"] * infections,
            values.get("seed_balance", one) ** 0.5,
        )
        possible = np.ones(len(one), dtype=bool)
        for species, factor in ((self._is_human, 1 / tilt), (~self._is_human, balance * tilt)):
            healthy, infected = (
                state[:, species],
                np.outer(seed * factor, self._seed_shares[species]),
            )
            total = infected.sum(axis=1, keepdims=True)
            state[:, species] = healthy * (1 - total) + infected * healthy.sum(axis=1)[:, None]
            possible &= total[:, 0] <= MOST_INFECTED
        return varied | dict(zip(self.model.states, state.T, strict=True)), people, possible

    def undisturbed(self, values: Values, has_memory: bool = True) -> tuple[Problem, Values]:
        """The problem and its varied values with neither seasons nor infection; or its twin's."""
        plain, one = (self if has_memory else self.twin()).variant(None), np.ones_like(values["r0"])
        values = values | {"initial_incidence": 0 * one, "mosquito_surplus": one}
        if not has_memory:
            values |= dict.fromkeys(self.orders, one)
        return plain.problem, plain.solver_inputs(values)[0]

    def _starting_vectors(self, values: Values, varied: Values) -> np.ndarray:
        """The mosquitoes at the start, as a multiple of their steady number.

        Under seasons they lag behind their recruitment.
        """
        if not (self.forced == "recruitment" and self.timescales.vector_days):
            return values.get("mosquito_surplus", np.ones_like(varied[PACE]))
        lifetime = self.timescales.vector_days / (varied[PACE] * varied[VECTOR_PACE])
        lag = np.arctan(2 * np.pi / DAYS_PER_YEAR * lifetime)
        return 1 + varied[AMPLITUDE] * np.cos(lag) * np.cos(varied[PHASE] + lag)
