"""Any declared model as an outbreak, rescaled by its growth and generation time.

The priors are the same for every model and see no counts. Counts fix how fast an outbreak grows,
but not how that splits into R0 and the generation time. So the unknowns are rates per day, and R0
and the seasonal amplitude follow from them.
"""

from copy import copy
from itertools import product

import numpy as np
from numpy.polynomial import chebyshev

from fracdengue.analysis.disease_free import disease_free_states
from fracdengue.analysis.r0 import r0_over
from fracdengue.calibration.counts import DAYS_PER_YEAR, Counts
from fracdengue.calibration.likelihood import DISPERSION, NegativeBinomial, Values
from fracdengue.calibration.priors import Prior
from fracdengue.calibration.problem import Calibration, ForwardModel
from fracdengue.calibration.settings import ORDER_PREFIX
from fracdengue.calibration.timescales import (
    AMPLITUDE,
    PACE,
    PHASE,
    RENEWAL,
    TRANSMISSION,
    Timescales,
    order_groups,
    rescaled_model,
    tempering_of,
)
from fracdengue.errors import InputError
from fracdengue.models.problem import Problem
from fracdengue.models.validation import DAYS_PER_TIME_UNIT
from fracdengue.solvers.accurate import solve_batch

MOST_ORDERS_IN_RATES = 7  # the grid has 3^7 points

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
}
ORDER = Prior.uniform(LOWEST_ORDER, 1.0)


def order_name(parameter: str) -> str:
    return ORDER_PREFIX + parameter


class R0Interpolant:
    """R0 and the disease-free state at the declared values, as functions of the orders.

    They are smooth, and a sampler asks for them often, so they are interpolated on a Chebyshev
    grid. Order 1 is a node.
    """

    def __init__(self, problem: Problem) -> None:
        model, every = problem.model, list(order_groups(problem.model).values())
        in_rates = {term.order for term in model.memories.values()}.union(
            *(model.names_behind(flow.rate) for flow in model.flows)
        )
        self._used = [i for i, group in enumerate(every) if in_rates.intersection(group)]
        groups = [every[i] for i in self._used]
        if len(groups) > MOST_ORDERS_IN_RATES:
            raise InputError(
                f"The rates of {model.name} use {len(groups)} orders, and a fit can estimate "
                f"{MOST_ORDERS_IN_RATES} such. Let compartments share an order, or give numbers."
            )
        self._degree = 11 if len(groups) <= 2 else 5 if len(groups) <= 4 else 2
        nodes = chebyshev.chebpts2(self._degree + 1)
        grid = np.array(list(product(nodes, repeat=len(groups))))
        orders = 1 - (1 - LOWEST_ORDER) * (1 - grid) / 2
        varied = {name: orders[:, i] for i, group in enumerate(groups) for name in group}
        states = np.atleast_2d(disease_free_states(problem, varied))
        table = np.column_stack([np.atleast_1d(r0_over(problem, varied)), states])
        if not np.isfinite(table).all():
            raise InputError(
                f"{problem.model.name} has no R0 at some orders from {LOWEST_ORDER} to 1, so it "
                "cannot be fitted. Check its birth, death and recovery rates."
            )
        self._filled = (table > 0).all(axis=0)
        logarithms = np.log(np.where(self._filled, table, 1.0))
        self._coefficients = np.linalg.solve(self._basis(orders), logarithms)

    def __call__(self, orders: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """[run, group] -> R0 [run] and the state [run, state]."""
        table = np.exp(self._basis(orders[:, self._used]) @ self._coefficients) * self._filled
        return table[:, 0], table[:, 1:]

    def _basis(self, orders: np.ndarray) -> np.ndarray:
        angles = np.arccos(np.clip(1 - 2 * (1 - orders) / (1 - LOWEST_ORDER), -1, 1))
        basis = np.ones((len(orders), 1))
        for angle in angles.T:
            factor = np.cos(angle[:, None] * np.arange(self._degree + 1))
            basis = (basis[:, :, None] * factor[:, None, :]).reshape(len(orders), -1)
        return basis


class Candidate(ForwardModel):
    """A model to be fitted: it maps values of the unknowns to the cases expected in each period.

    It keeps the calendar and the population of `counts`, and never their cases. The model runs in
    its own scale, from its disease-free state with a seed of infection. Only its infections per
    person are compared with the counts.
    """

    cyclic = {"peak_day": DAYS_PER_YEAR}

    def __init__(
        self, problem: Problem, counts: Counts, seasonal: bool, rtol: float = 1e-4
    ) -> None:
        if seasonal and counts.period == "year":
            raise InputError("Yearly counts cannot show seasons. Fit them without seasonality.")
        self.model = model = problem.model
        self.name, self._declared = model.name, problem
        self.timescales, self._r0 = Timescales.of(problem), R0Interpolant(problem)
        has_vectors = self.timescales.vector_days is not None
        #: What follows the seasons.
        self.forced = None if not seasonal else "recruitment" if has_vectors else "transmission"
        self.has_memory, self._rtol = True, rtol
        self._groups = order_groups(model)
        self._shared = (
            *("growth", "generation_days", "reporting", "initial_incidence"),
            *["immune_years"] * (self.timescales.immune_days is not None),
            *(SEASON if seasonal else ["mosquito_surplus"] * has_vectors),
        )
        self.problem = Problem.of(rescaled_model(model, self.forced), problem.constants)
        self._unit_days = DAYS_PER_TIME_UNIT[model.time_unit]
        self._times = counts.edges / self._unit_days
        self.population, self.days = counts.population, counts.days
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
            twin._r0 = R0Interpolant(self._declared.changed(ones))
        return twin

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
        seen, names = calibration.observed, calibration.names
        cases, days = calibration.cases[seen], self.days[seen]
        per_day = (cases[:3].sum() + 0.5) / (days[:3].sum() * self.population)
        scale = {
            "initial_incidence": per_day * INCIDENCE_PERSON_DAYS,
            "reporting": min(2 * cases.sum() / self.population, 0.9),
        }
        scaled = scores.copy()
        for i, name in enumerate(names):
            if name in scale:
                scaled[:, i] = calibration.priors[name].score(scale[name]) + 0.4 * scores[:, i]
        growing, level = np.array_split(scaled, 2)
        level[:, np.equal(names, "growth")] = PRIORS["growth"].score(0.0)
        return [growing, level]

    def expected(
        self, values: Values, cores: int = 1, periods: int | None = None, verify: bool = False
    ) -> np.ndarray:
        """Reported cases [run, period]; NaN for a run that is impossible or cannot be solved."""
        varied, people, possible = self.solver_inputs(values)
        times = self._times if periods is None else self._times[: periods + 1]
        expected = np.full((len(people), len(times) - 1), np.nan)
        if possible.any():
            runs = {name: column[possible] for name, column in varied.items()}
            rtol = VERIFYING_RTOL if verify else self._rtol
            batch = solve_batch(self.problem, runs, times, rtol, cores, verify)
            scale = values["reporting"] * self.population
            expected[possible] = np.diff(batch["cases"]) * (scale / people)[possible, None]
        return np.maximum(expected, 0) + FEWEST_EXPECTED

    def solver_inputs(self, values: Values) -> tuple[Values, np.ndarray, np.ndarray]:
        """The rescaled model's parameters and start, its number of people, and if it can start."""
        one = np.ones_like(values["r0"])
        orders = [values.get(order_name(name), one) for name in self._groups]
        declared_r0, state = self._r0(np.reshape(orders, (len(orders), len(one))).T)
        pace = self.timescales.generation_days / values["generation_days"]
        varied = {PACE: pace, RENEWAL: pace, TRANSMISSION: values["r0"] / declared_r0}
        if self.timescales.immune_days:
            varied[RENEWAL] = self.timescales.immune_days / (DAYS_PER_YEAR * values["immune_years"])
        for order, group in zip(orders, self._groups.values(), strict=True):
            varied |= dict.fromkeys(group, order)
        for name, term in self.model.memories.items():
            varied[tempering_of(name)] = pace * self.problem.parameters[term.tempering]
        if self.forced:
            phase = 2 * np.pi * (values["peak_day"] / DAYS_PER_YEAR % 1)
            varied |= {AMPLITUDE: values["amplitude"], PHASE: phase}

        people = state[:, self._is_human].sum(axis=1)
        state[:, ~self._is_human] *= self._starting_vectors(values, varied)[:, None]
        per_day = values["initial_incidence"] / (INCIDENCE_PERSON_DAYS * values["reporting"])
        shares = (per_day * self._unit_days / pace)[:, None] * self._seed_shares
        possible = np.ones(len(one), dtype=bool)
        for species in (self._is_human, ~self._is_human):
            healthy, infected = state[:, species], shares[:, species]
            total = infected.sum(axis=1, keepdims=True)
            state[:, species] = healthy * (1 - total) + infected * healthy.sum(axis=1)[:, None]
            possible &= total[:, 0] <= MOST_INFECTED
        return varied | dict(zip(self.model.states, state.T, strict=True)), people, possible

    def _starting_vectors(self, values: Values, varied: Values) -> np.ndarray:
        """The mosquitoes at the start, as a multiple of their steady number.

        Under seasons they lag behind their recruitment.
        """
        if not (self.forced and self.timescales.vector_days):
            return values.get("mosquito_surplus", np.ones_like(varied[PACE]))
        lag = np.arctan(2 * np.pi / DAYS_PER_YEAR * self.timescales.vector_days / varied[PACE])
        return 1 + varied[AMPLITUDE] * np.cos(lag) * np.cos(varied[PHASE] + lag)
