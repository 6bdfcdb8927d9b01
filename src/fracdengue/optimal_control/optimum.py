"""Find the optimal control, refining the mesh until the accurate solver confirms its cost."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.optimize import Bounds, minimize

from fracdengue.errors import SolverError
from fracdengue.optimal_control.discretisation import Discretisation
from fracdengue.optimal_control.formulation import ControlProblem
from fracdengue.optimal_control.outcome import POINTS, RTOL, Outcome, Policy, assess

RESIDUAL_TOLERANCE = 1e-5
ROUNDS, MAX_ITERATIONS = 30, 50
ROUNDING = 1e-15

Objective = Callable[[np.ndarray], tuple[float, np.ndarray]]


@dataclass(frozen=True)
class Minimum:
    controls: np.ndarray  # [cell, control], or one row for a constant control
    cost: float
    residual: float
    iterations: int


def best_constant(task: ControlProblem, mesh: Discretisation) -> Minimum:
    def objective(constant: np.ndarray) -> tuple[float, np.ndarray]:
        cost, gradient = mesh.cost_and_gradient(constant)
        return cost, gradient.sum(axis=0, keepdims=True)

    def cost_or_infinity(constant: np.ndarray) -> float:
        with suppress(SolverError):
            return mesh.cost(constant)
        return np.inf

    # The cost need not be convex, so look across the range before descending.
    starts = [task.low + share * (task.high - task.low) for share in (0, 0.1, 0.5, 1)]
    start = min([np.clip(task.baseline, task.low, task.high), *starts], key=cost_or_infinity)
    return _descend(task, objective, start[None], np.ones(1))


def best_varying(task: ControlProblem, mesh: Discretisation, start: np.ndarray) -> Minimum:
    controls = np.broadcast_to(start, (mesh.widths.size, len(task.names)))
    return _descend(task, mesh.cost_and_gradient, controls, mesh.widths / task.until)


def residual(
    task: ControlProblem, controls: np.ndarray, cost: float, gradient: np.ndarray
) -> float:
    """The most that an admissible change could save, to first order, as a share of the cost.

    It is zero exactly where the first-order conditions hold. No control is moved by more than 1 or
    its own peak, so that a distant bound does not magnify rounding errors.
    """
    room = np.where(gradient > 0, controls - task.low, task.high - controls)
    saving = np.abs(gradient) * np.minimum(room, np.maximum(1, controls.max(axis=0)))
    return float(saving.sum() / (abs(cost) or 1))


def _descend(
    task: ControlProblem, objective: Objective, controls: np.ndarray, shares: np.ndarray
) -> Minimum:
    """Minimise from `controls` by rounds of L-BFGS-B.

    `shares` of the horizon weight the rows, so that progress does not depend on the mesh.

    Each round leaves out the values that are pressed against a bound: their slopes can be millions
    of times the others', and would spoil the estimate of the curvature. The rounds go on to
    rounding level, since a term that one control cannot change may dwarf those that it can.
    """
    controls, iterations = controls.copy(), 0
    cost, gradient = objective(controls)
    for _ in range(ROUNDS):
        free = ((gradient > 0) & (controls > task.low)) | ((gradient < 0) & (controls < task.high))
        if not free.any():
            break
        before = cost
        iterations += _improve(task, objective, controls, (cost, gradient), free, shares)
        cost, gradient = objective(controls)
        if before - cost <= 100 * ROUNDING * abs(cost):
            break
    return Minimum(controls, cost, residual(task, controls, cost, gradient), iterations)


def _improve(
    task: ControlProblem,
    objective: Objective,
    controls: np.ndarray,
    here: tuple[float, np.ndarray],
    free: np.ndarray,
    shares: np.ndarray,
) -> int:
    """Change the `free` values of `controls` in place; return the number of iterations.

    `here` is the objective at `controls`.
    """
    low, high, scale = (
        np.broadcast_to(array, free.shape)[free]
        for array in (task.low, task.high, np.sqrt(shares)[:, None])
    )
    start, gradient = here
    # In this unit the first step moves the steepest value by 1.
    unit = max(np.abs(gradient[free] / scale**2).max(), ROUNDING * abs(start))

    least, most = low * scale, high * scale

    def move_to(vector: np.ndarray) -> None:
        at_low, at_high = vector <= least, vector >= most
        controls[free] = np.where(at_low, low, np.where(at_high, high, vector / scale))

    def scaled(vector: np.ndarray) -> tuple[float, np.ndarray]:
        move_to(vector)
        try:
            cost, gradient = objective(controls)
        except SolverError:
            return 1.0, np.zeros_like(vector)  # above the start, so the line search backs off
        return (cost - start) / unit, gradient[free] / scale / unit

    ftol = ROUNDING * abs(start) / unit
    found = minimize(
        scaled,
        controls[free] * scale,
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(least, most),
        options={"ftol": ftol, "gtol": 0, "maxiter": MAX_ITERATIONS, "maxls": 10},
    )
    move_to(found.x)
    return found.nit


CELLS, MOST_CELLS = 200, 1600
MESH_TOLERANCE = 2e-4


@dataclass(frozen=True)
class Optimum:
    task: ControlProblem
    mesh: Discretisation
    minimum: Minimum
    constant_minimum: Minimum
    outcome: Outcome
    rtol: float

    @cached_property
    def constant(self) -> Outcome:
        """The outcome of the best control that is constant in time."""
        policy = Policy.constant(self.task, self.constant_minimum.controls)
        return assess(self.task, policy, self.rtol, self.outcome.solution.times.size)

    @property
    def mesh_error(self) -> float:
        """The relative gap between the cost that was minimised and the accurate solver's."""
        return abs(self.minimum.cost - self.outcome.objective) / (abs(self.outcome.objective) or 1)

    @property
    def shortfall(self) -> str:
        """Why this may not be the optimum; empty if all is well."""
        worst = max(self.minimum.residual, self.constant_minimum.residual)
        if worst > RESIDUAL_TOLERANCE:
            return (
                f"The optimiser did not converge: its residual is {worst:.1e}, above "
                f"{RESIDUAL_TOLERANCE:g}. Narrow the bounds, or give the controls more weight."
            )
        if self.mesh_error > MESH_TOLERANCE:
            return (
                f"On {self.mesh.times.size} cells the cost is still off by {self.mesh_error:.1e}, "
                "so a better control may exist. Shorten the horizon."
            )
        return ""

    def residual_of(self, policy: Policy) -> float:
        """The optimality residual of any other policy, by the same exact gradient."""
        controls = policy.table(self.mesh.times)
        return residual(self.task, controls, *self.mesh.cost_and_gradient(controls))


def optimise(
    task: ControlProblem, cells: int = CELLS, rtol: float = RTOL, points: int = POINTS
) -> Optimum:
    """Descend to a local minimum from the best constant control. Read its `shortfall`.

    `cells` is the first mesh tried; `rtol` and `points` are for the accurate solver.
    """
    while True:
        is_finest = 2 * cells > MOST_CELLS
        mesh, cells = _mesh(task.problem, task.until, cells), 2 * cells
        try:
            constant = best_constant(task, mesh)
            minimum = best_varying(task, mesh, constant.controls)
        except SolverError:
            if is_finest:
                raise
            continue
        outcome = assess(task, Policy.of(task, mesh.times, minimum.controls), rtol, points)
        optimum = Optimum(task, mesh, minimum, constant, outcome, rtol)
        if is_finest or optimum.mesh_error <= MESH_TOLERANCE:
            return optimum


# Strategies for one problem differ only in their bounds, and so share its weights.
_mesh = lru_cache(maxsize=3)(Discretisation)
