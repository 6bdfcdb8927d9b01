"""Run the forward-backward sweep, with a paper's own scheme and optimality conditions."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import sympy

from fracdengue.analysis.evaluation import array_function, constant_names, derivatives
from fracdengue.compiler.types import Cube, Matrix, zeros
from fracdengue.errors import SolverError
from fracdengue.jit import entry_point
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import TIME
from fracdengue.models.problem import Problem, Schedule
from fracdengue.models.symbolic import equations, symbol
from fracdengue.optimal_control.formulation import ControlProblem, costed, declared_control
from fracdengue.optimal_control.outcome import Policy
from fracdengue.solvers.published import explicit_rule, printed_kernels, solve_as_published
from fracdengue.solvers.runs import Runs, Solution
from fracdengue.solvers.schemes import AHEAD, convolve_rows, eliminate

Function = Callable[[Mapping[str, Any]], np.ndarray]


@dataclass(frozen=True, eq=False)
class Conditions:
    model: Model
    #: One adjoint for each state, in order, with the expression that stands for -dH/d(state).
    adjoints: Mapping[str, str]
    #: Each control before it is clipped to its bounds, in the order of the declaration.
    controls: Mapping[str, str]

    @cached_property
    def adjoint_system(self) -> Function:
        """The adjoint equations are linear: [..., i, j] is their matrix, then their constant."""
        rates = self._parsed(self.adjoints)
        zero = dict.fromkeys(map(symbol, self.adjoints), sympy.S.Zero)
        rows = zip(derivatives(rates, list(self.adjoints)), rates, strict=True)
        return array_function(self._names, [[*row, rate.xreplace(zero)] for row, rate in rows])

    @cached_property
    def control_law(self) -> Function:
        return array_function([*self._names, *self.adjoints], self._parsed(self.controls))

    @cached_property
    def running_cost(self) -> Function:
        return array_function(self._names, self._cost)

    def adjoint_errors(self) -> dict[str, sympy.Expr]:
        """Each adjoint's expression less -dH/d(state), where the two differ.

        A memory term is differentiated as if at a steady state, the only way it has a derivative.
        """
        steady = equations(self.model).steady_memories.items()
        errors = {}
        printed = zip(self.adjoints, self.model.states, self._parsed(self.adjoints), strict=True)
        for name, state, rate in printed:
            x = symbol(state)
            through_memory = sum(self._hamiltonian.diff(m) * value.diff(x) for m, value in steady)
            errors[name] = rate + self._hamiltonian.diff(x) + through_memory
        return _nonzero(errors)

    def control_errors(self) -> dict[str, sympy.Expr]:
        """dH/d(control) at each control's formula, where that is not zero."""
        laws = zip(map(symbol, self.controls), self._parsed(self.controls), strict=True)
        return _nonzero({u.name: self._hamiltonian.diff(u).xreplace({u: law}) for u, law in laws})

    @property
    def _names(self) -> list[str]:
        return [TIME, *self.model.states, *self.model.memories, *constant_names(self.model)]

    @property
    def _cost(self) -> sympy.Expr:
        return equations(self.model).expand(declared_control(self.model).cost)

    @cached_property
    def _hamiltonian(self) -> sympy.Expr:
        pairs = zip(self.adjoints, equations(self.model).right_hand_side.values(), strict=True)
        return self._cost + sum(symbol(name) * rate for name, rate in pairs)

    def _parsed(self, expressions: Mapping[str, str]) -> list[sympy.Expr]:
        return [equations(self.model).expand(text) for text in expressions.values()]


def _nonzero(errors: Mapping[str, sympy.Expr]) -> dict[str, sympy.Expr]:
    expanded = {name: sympy.expand(error) for name, error in errors.items()}
    return {name: sympy.factor(error) for name, error in expanded.items() if error != 0}


@dataclass(frozen=True)
class Method:
    #: Shortened, if need be, so that an even number of steps fills the horizon.
    step: float
    #: The sweep stops once no state, adjoint or control changes by more than this share of itself.
    tolerance: float
    max_iterations: int
    #: The share of the way from the old control to the new one that each iteration goes.
    relaxation: float = 0.5
    theta: float = 0.0


@dataclass(frozen=True)
class Swept:
    policy: Policy
    #: By the paper's scheme, as are the costs: one for each iteration, by Simpson's rule.
    solution: Solution
    costs: list[float]
    change: float
    converged: bool

    @property
    def iterations(self) -> int:
        return len(self.costs)


def sweep(task: ControlProblem, conditions: Conditions, method: Method) -> Swept:
    """Iterate from the baseline until it settles. Raises SolverError if the scheme fails."""
    steps = 2 * math.ceil(task.until / method.step / 2 - 1e-9)
    times, step = np.linspace(0, task.until, steps + 1), task.until / steps
    problem = replace(task.problem, model=costed(task.problem.model))
    rule, states = _adjoint_rule(problem, step, steps), len(problem.model.states)
    known = {name: table.after(times) for name, table in problem.schedules.items()}
    controls = np.tile(np.clip(task.baseline, task.low, task.high), (times.size, 1))
    simpson = step / 3 * np.r_[1, np.resize([4, 2], steps - 1), 1]
    costs: list[float] = []
    previous, change = None, math.inf
    for _ in range(method.max_iterations):
        policy = Policy.of(task, times, controls)
        tables = {name: Schedule(times, curve) for name, curve in policy.values.items()}
        controlled = replace(problem, schedules={**problem.schedules, **tables})
        solution = solve_as_published(controlled, times, step, method.theta, signed=True)
        values = {**problem.constants, **known, TIME: times, **policy.values, **_columns(solution)}
        costs.append(float(simpson @ conditions.running_cost(values)))
        adjoints = _solve_adjoint(rule, conditions.adjoint_system(values))
        current = np.hstack([solution.values[:, :states], adjoints, controls])
        if previous is not None:
            sizes = np.abs(current).sum(axis=0)
            change = float(np.max(np.abs(current - previous).sum(axis=0) / (sizes + 1e-300)))
        if change < method.tolerance:
            break
        law = conditions.control_law(
            values | dict(zip(conditions.adjoints, adjoints.T, strict=True))
        )
        # Without a weight on a control its formula is infinite, or else 0 / 0.
        wanted = np.clip(np.nan_to_num(law), task.low, task.high)
        previous, controls = current, controls + method.relaxation * (wanted - controls)
    return Swept(policy, solution, costs, change, change < method.tolerance)


def _columns(solution: Solution) -> dict[str, np.ndarray]:
    """The columns by name. At t = 0 a memory term is infinite, so its next value stands in."""
    values = solution.values.copy()
    values[0] = np.where(np.isnan(values[0]), values[1], values[0])
    return dict(zip(solution.columns, values.T, strict=True))


def _adjoint_rule(problem: Problem, step: float, steps: int) -> np.ndarray:
    """The printed scheme as z[n] = sum of rule[0, lag] rate[n - lag] + rule[1, n] rate[0]."""
    if not problem.model.state_orders:
        return np.outer([step, -step], np.ones(steps + 1))  # without memory, backward Euler
    kernel = printed_kernels(Runs.of(problem, {}))[0, 0]
    explicit = explicit_rule(problem.model.operator, kernel, step, steps)
    return np.pad(explicit, [(0, 0), (1, 0)])


def _solve_adjoint(rule: np.ndarray, system: np.ndarray) -> np.ndarray:
    """Integrate back from zero at the final time, which changes the rates' sign."""
    adjoints = np.zeros(system.shape[:2])
    _march_linear(rule, np.negative(system[::-1], order="C"), adjoints)
    if not np.isfinite(adjoints).all():
        raise SolverError("The sweep's adjoint blows up. Take a smaller step.")
    return adjoints[::-1]


@entry_point
def _march_linear(rule: Matrix, system: Cube, values: Matrix) -> None:
    """Fill `values`, whose rates are system[n] @ (values[n], 1), from a first row of zeros."""
    count, size = values.shape
    history, implicit = zeros(float, size, count), zeros(float, size, size + 1)
    sums = zeros(float, size, AHEAD + 1)
    for n in range(count):
        if n > 0:
            convolve_rows(rule[0][1:], history, count - n, sums)
            for i in range(size):
                for j in range(size):
                    implicit[i, j] = (i == j) - rule[0, 0] * system[n, i, j]
                past = sums[i, AHEAD] + rule[1, n] * history[i, count - 1]
                implicit[i, size] = past + rule[0, 0] * system[n, i, size]
            eliminate(implicit)
            for i in range(size):
                values[n, i] = implicit[i, size]
        for i in range(size):
            rate = system[n, i, size]
            for j in range(size):
                rate += system[n, i, j] * values[n, j]
            history[i, count - 1 - n] = rate
