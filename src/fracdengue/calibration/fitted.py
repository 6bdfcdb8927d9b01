"""Carry on from a fit: its model at the fitted values, and at draws from its posterior."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from fracdengue.analysis.r0 import r0_over
from fracdengue.calibration.central import central_values
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.declared import DeclaredModel
from fracdengue.calibration.likelihood import Values
from fracdengue.calibration.netcdf import subsample
from fracdengue.calibration.outbreak import LOWEST_ORDER, Candidate, order_name
from fracdengue.calibration.posterior import Posterior
from fracdengue.calibration.problem import ForwardModel
from fracdengue.calibration.real_units import SCALE, in_head_counts, without_idle_rates
from fracdengue.calibration.request import REPORTING, FitRequest
from fracdengue.calibration.settings import ORDER_PREFIX
from fracdengue.calibration.timescales import PACE, tempering_of
from fracdengue.errors import InputError, unknown_name
from fracdengue.models.declaration import Infection, Model
from fracdengue.models.problem import Problem
from fracdengue.models.validation import DAYS_PER_TIME_UNIT
from fracdengue.solvers.accurate import solve_batch

DRAWS = 400
#: R0 counts this many times as much as one period when the central values are chosen.
R0_WEIGHT = 20.0


@dataclass(frozen=True)
class Scenario:
    """A fitted model with a user's changes: the arguments of `Problem.of`, and their draws."""

    model: Model
    parameters: dict[str, Any]
    initial: dict[str, float]
    #: The fit's unknowns [run]: the central values, and then draws from the posterior.
    values: Values
    #: The parameters and initial values that go with those.
    varied: Values
    #: From the observed column [run, time] of the first runs, and the times, to the counts
    #: [run, time but the first].
    counted: Callable[[np.ndarray, np.ndarray], np.ndarray]


@dataclass(frozen=True, eq=False)
class FittedModel(ABC):
    """What was asked of a fit, its calendar, and what it found."""

    request: FitRequest
    counts: Counts
    #: [draw] by name, without the dispersion.
    draws: Values
    #: The median of each period's expected count.
    expected: np.ndarray
    median_r0: float | None

    @property
    @abstractmethod
    def forward(self) -> ForwardModel:
        """The model that was fitted."""

    @abstractmethod
    def scenario(
        self, parameters: Mapping[str, Any], initial: Mapping[str, float], steady: bool = False
    ) -> Scenario:
        """Apply a user's values on top of the fit. `steady` leaves out the fit's seasons."""

    @abstractmethod
    def r0(self, values: Values) -> np.ndarray | None:
        """R0 [run], unless the model has none."""

    @cached_property
    def some(self) -> Values:
        return subsample(self.draws, DRAWS, np.random.default_rng(0))

    @cached_property
    def curves(self) -> np.ndarray:
        """The counts that `some` of the draws expect, [draw, period]."""
        return self.forward.expected(self.some)

    @cached_property
    def runs(self) -> Values:
        """The values nearest to the medians that give the fit's curve and R0; then `some`."""
        spread = np.nanstd(self.curves, axis=0) + 1e-3 * self.expected
        numbers = self.r0(self.some) if self.median_r0 else None

        def misfit(values: Values) -> np.ndarray:
            gaps = (self.forward.expected(values) - self.expected) / spread
            if numbers is None:
                return gaps
            found = self.r0(values)
            gap = (np.nan if found is None else found) - np.full(len(gaps), self.median_r0)
            return np.column_stack([gaps, R0_WEIGHT * gap / (numbers.std() + numbers.mean() / 20)])

        centre = central_values(self.draws, misfit)
        return {name: np.append(centre[name], self.some[name]) for name in self.some}

    def _with(self, changes: Mapping[str, Any]) -> Values:
        """The runs, with some unknowns held at a user's values."""
        for name, value in changes.items():
            low, high = _range(name)
            if not (isinstance(value, Real) and low <= float(value) <= high):
                span = "above 0" if high > 1 else f"from {low:.2g} to {high:g}"
                raise InputError(f"{name} is {value!r}. Give a plain number {span}.")
        count = len(next(iter(self.runs.values())))
        return self.runs | {name: np.full(count, float(x)) for name, x in changes.items()}


class DeclaredFit(FittedModel):
    """A fit with `--estimate`. The estimates take the place of the declared values."""

    @cached_property
    def forward(self) -> DeclaredModel:
        return DeclaredModel(self.request, self.counts)

    def r0(self, values: Values) -> np.ndarray | None:
        return declared_r0(self.forward, values)

    def scenario(
        self, parameters: Mapping[str, Any], initial: Mapping[str, float], steady: bool = False
    ) -> Scenario:
        request, own = self.request, dict(parameters)
        is_share = request.has_reporting and REPORTING in own
        values = self._with({REPORTING: own.pop(REPORTING)} if is_share else {})

        def counted(column: np.ndarray, _: np.ndarray) -> np.ndarray:
            return self.forward.counted(_first(values, len(column)), column)

        varied = self.forward.varied(values)
        own, initial = request.model_parameters | own, {**request.initial, **initial}
        return _scenario(request.model, own, initial, values, varied, counted)


class RescaledFit(FittedModel):
    """A fit without `--estimate`: the model with its fitted factors, in real people and time."""

    @cached_property
    def forward(self) -> Candidate:
        return Candidate(self.request.problem, self.counts, bool(self.request.seasonal))

    def r0(self, values: Values) -> np.ndarray:
        return values["r0"]

    def scenario(
        self, parameters: Mapping[str, Any], initial: Mapping[str, float], steady: bool = False
    ) -> Scenario:
        declared, idle = without_idle_rates(self.request.problem)
        candidate = Candidate(declared, self.counts, bool(self.request.seasonal) and not steady)
        # An order goes through the fit's own unknown, so that R0 and the people stay as fitted.
        unknown = {x: order_name(x) if order_name(x) in self.runs else x for x in parameters}
        values = self._with(
            {unknown[x]: y for x, y in parameters.items() if unknown[x] in self.runs}
        )
        own = {x: y for x, y in parameters.items() if unknown[x] not in self.runs}
        for name in own.keys() - candidate.problem.parameters.keys():
            known = [*declared.parameters, *self.runs]
            raise unknown_name(f"parameter or unknown of {candidate.name}", name, known)

        varied, people, possible = candidate.solver_inputs(values)
        if not possible[0]:
            raise InputError(
                "At these values nearly everyone would be infected at the start. Lower "
                f"initial_incidence, or raise {REPORTING}."
            )
        varied[SCALE] = self.counts.population / people
        varied |= {name: varied[name] * varied[SCALE] for name in declared.initial}
        for total, states in declared.model.initial_totals.items():
            # The fit's own start leaves a total as declared, but the user's changes add to it.
            if given := [x for x in states if isinstance(initial.get(x), Real)]:
                added = sum(initial[x] - varied[x] for x in given) / varied[SCALE]
                varied[total] = np.maximum(candidate.problem.parameters[total] + added, 0)
        for memory, term in declared.model.memories.items():
            if isinstance(rate := own.get(term.tempering), Real):
                varied[tempering_of(memory)] = varied[PACE] * float(rate)
            elif rate is not None:
                declared.changed({term.tempering: rate})  # which refuses it
        start = {name: float(varied[name][0]) for name in declared.initial}
        model = in_head_counts(candidate.problem.model, idle, declared.model.control, start)

        unit_days = DAYS_PER_TIME_UNIT[model.time_unit]

        def counted(column: np.ndarray, times: np.ndarray) -> np.ndarray:
            own, days = _first(values, len(column)), np.diff(times) * unit_days
            return np.diff(column) * own[REPORTING][:, None] + candidate.background(own, days)

        held = {x: y for x, y in candidate.problem.parameters.items() if x not in varied}
        return _scenario(model, held | own, initial, values, varied, counted)


def susceptible_fall(posterior: Posterior[Candidate]) -> np.ndarray:
    """By what share the susceptible people fall at their lowest [draw], in a rescaled fit."""
    candidate, model = posterior.model, posterior.model.model
    sources = {flow.source for flow in model.flows if isinstance(flow, Infection)}
    susceptible = [x for x in model.humans if x in sources and x not in model.infected]
    varied = candidate.solver_inputs(subsample(posterior.draws, DRAWS, np.random.default_rng(0)))[0]
    times = posterior.counts.edges / DAYS_PER_TIME_UNIT[model.time_unit]
    batch = solve_batch(candidate.problem, varied, times, 1e-4, verify=False)
    if not (susceptible and batch.ok.any()):
        return np.zeros(1)
    left = sum(batch[name][batch.ok] for name in susceptible)
    return 1 - np.min(left, axis=1) / sum(varied[name][batch.ok] for name in susceptible)


def declared_r0(model: DeclaredModel, values: Values) -> np.ndarray | None:
    """R0 [run] of a declared model; None unless it has one at every run."""
    numbers = r0_of(model.problem, model.varied(values))
    return None if numbers is None else np.broadcast_to(numbers, next(iter(values.values())).shape)


def r0_of(problem: Problem, varied: Values) -> np.ndarray | None:
    """R0 at the varied values; None unless the model has one at every run."""
    try:
        numbers = np.atleast_1d(r0_over(problem, varied))
    except InputError:  # its rates depend on time
        return None
    return numbers if np.isfinite(numbers).all() and numbers.any() else None


def _scenario(
    model: Model,
    parameters: Mapping[str, Any],
    initial: Mapping[str, float],
    values: Values,
    varied: Values,
    counted: Callable[[np.ndarray, np.ndarray], np.ndarray],
) -> Scenario:
    """What is given outright is the same in every run."""
    varied = {x: y for x, y in varied.items() if x not in parameters and x not in initial}
    centre = {name: float(column[0]) for name, column in varied.items()}
    return Scenario(
        model,
        {**{x: y for x, y in centre.items() if x in model.parameters}, **parameters},
        {**{x: y for x, y in centre.items() if x in model.initial}, **initial},
        values,
        varied,
        counted,
    )


def _first(values: Values, runs: int) -> Values:
    return {name: column[:runs] for name, column in values.items()}


def _range(unknown: str) -> tuple[float, float]:
    if unknown.startswith(ORDER_PREFIX):
        return LOWEST_ORDER, 1.0
    return {"amplitude": (0.0, 1.0), "peak_day": (0.0, 1e300)}.get(unknown, (1e-300, 1e300))
