"""Price a policy with the accurate solver, and rank policies by cost-effectiveness."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from fracdengue.errors import SolverError
from fracdengue.models.problem import Problem
from fracdengue.optimal_control.formulation import COST, SPENDING, ControlProblem, costed
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.runs import Solution

POINTS = 201
INCIDENCE = "incidence"
RTOL, FALLBACK_RTOL = 1e-6, 1e-3


@dataclass(frozen=True)
class Policy:
    """Each control's values at `times`: linear between them, and constant beyond."""

    times: np.ndarray
    values: Mapping[str, np.ndarray]

    @classmethod
    def of(cls, task: ControlProblem, times: np.ndarray, controls: np.ndarray) -> "Policy":
        """Make one from an array [time, control], or one value for each control."""
        table = np.broadcast_to(controls, (len(times), len(task.names)))
        return cls(times, dict(zip(task.names, table.T, strict=True)))

    @classmethod
    def constant(cls, task: ControlProblem, controls: np.ndarray) -> "Policy":
        return cls.of(task, np.zeros(1), controls)

    def at(self, name: str, times: ArrayLike) -> np.ndarray:
        return np.interp(np.asarray(times, dtype=float), self.times, self.values[name])

    def table(self, times: np.ndarray) -> np.ndarray:
        return np.column_stack([self.at(name, times) for name in self.values])

    def mean(self, name: str, until: float) -> float:
        knots = np.union1d([0, until], self.times[self.times < until])
        return float(np.trapezoid(self.at(name, knots), knots) / until)

    def applied_to(self, problem: Problem) -> Problem:
        return problem.changed({name: self._schedule(name) for name in self.values})

    def _schedule(self, name: str) -> float | tuple[np.ndarray, np.ndarray]:
        """A control's table, less the points in flat stretches, at which a solver would stop."""
        values = self.values[name]
        moves = np.abs(np.diff(values)) > 1e-14 * values.max()
        kept = np.append(moves, False) | np.append(False, moves)
        return (self.times[kept], values[kept]) if moves.any() else float(values[0])


@dataclass(frozen=True)
class Outcome:
    policy: Policy
    solution: Solution
    #: What falls below zero on the way: compartments, and the incidence.
    negative: list[str]

    @property
    def objective(self) -> float:
        return float(self.solution[COST][-1])

    @property
    def spending(self) -> float:
        return float(self.solution[SPENDING][-1])

    @property
    def cases(self) -> float:
        return float(self.solution["cases"][-1])

    def mean(self, control: str) -> float:
        return self.policy.mean(control, self.solution.times[-1])


def assess(
    task: ControlProblem, policy: Policy, rtol: float = RTOL, points: int = POINTS
) -> Outcome:
    """Solve under a policy. A state that it drives below zero is followed, to be reported."""
    problem = replace(policy.applied_to(task.problem), model=costed(task.problem.model))
    try:
        solution = solve(problem, np.linspace(0, task.until, points), rtol, signed=True)
    except SolverError:
        # A compartment that crosses zero has no relative accuracy there, so move the output times
        # and loosen the tolerance.
        times = np.linspace(0, task.until, points + 1)
        solution = solve(problem, times, FALLBACK_RTOL, signed=True)
    return Outcome(policy, solution, negative_states(task, solution))


def assess_baseline(task: ControlProblem, rtol: float = RTOL, points: int = POINTS) -> Outcome:
    return assess(task, Policy.constant(task, task.baseline), rtol, points)


def negative_states(task: ControlProblem, solution: Solution) -> list[str]:
    """The states that fall below zero by more than a solver's error explains.

    The incidence is among them: it can change sign while every compartment stays positive.
    """
    curves = {name: solution[name] for name in task.problem.model.states}
    curves[INCIDENCE] = np.diff(solution["cases"])
    return [name for name, y in curves.items() if y.min() < -1e-4 * np.abs(y).max() - 1e-12]


EFFICIENT, DOMINATED, EXTENDEDLY_DOMINATED = "efficient", "dominated", "extendedly dominated"


@dataclass(frozen=True)
class Option:
    cost: float
    effect: float


@dataclass(frozen=True)
class Standing:
    status: str
    #: For an efficient option, the next cheaper one; for a dominated option, one that beats it.
    against: str | None = None
    #: Extra cost for each extra unit of effect; only between efficient options.
    ratio: float | None = None


def rank(options: Mapping[str, Option]) -> dict[str, Standing]:
    """Every option's standing, cheapest first. Of two equal options the first is kept.

    An option is dominated if another achieves as much for no more, and extendedly dominated if a
    mixture of two others does better.
    """

    def ratio(cheaper: str, dearer: str) -> float:
        low, high = options[cheaper], options[dearer]
        return (high.cost - low.cost) / (high.effect - low.effect)

    standings: dict[str, Standing] = {}
    frontier: list[str] = []
    for name in sorted(options, key=lambda name: (options[name].cost, -options[name].effect)):
        if frontier and options[name].effect <= options[frontier[-1]].effect:
            standings[name] = Standing(DOMINATED, frontier[-1])
            continue
        while len(frontier) > 1 and ratio(*frontier[-2:]) > ratio(frontier[-1], name):
            standings[frontier.pop()] = Standing(EXTENDEDLY_DOMINATED)
        standings[name] = (
            Standing(EFFICIENT, frontier[-1], ratio(frontier[-1], name))
            if frontier
            else Standing(EFFICIENT)
        )
        frontier.append(name)
    return standings
