"""Solve a problem as its paper does: the printed scheme for its operator, at a fixed step."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from fracdengue.errors import InputError, SolverError
from fracdengue.models.compiled import compile_model
from fracdengue.models.operators import AtanganaBaleanu, Caputo, Operator, Tempered
from fracdengue.models.problem import Problem
from fracdengue.solvers import schemes
from fracdengue.solvers.radau.kernels import INSTANT, ORDER, SCALE, TEMPERING
from fracdengue.solvers.runs import Batch, Runs, Solution, across_cores, output_times
from fracdengue.solvers.status import DONE, NEGATIVE, STALLED

DEFAULT_STEP = 0.2  # Sk's; the other papers print none
MAX_STEPS = 200_000

SCHEME_NAMES = {
    Caputo.name: "fractional Euler",
    AtanganaBaleanu.name: "Toufik-Atangana",
    Tempered.name: "implicit theta",
}


def solve_as_published(
    problem: Problem,
    times: Any,
    step: float = DEFAULT_STEP,
    theta: float = 0.0,
    signed: bool = False,
) -> Solution:
    """Solve by the printed scheme, interpolating linearly between its own times.

    The columns are the model's, then its memory terms, which the scheme leaves NaN at t = 0.
    """
    grid, runs = output_times(times), Runs.of(problem, {})
    mesh = _mesh(problem, grid[-1], step)
    values = _march(runs, 0, printed_kernels(runs)[0], mesh, theta)
    status, row, column = _first_fault(abs(values) if signed else values, len(problem.model.states))
    if status != DONE:
        fault = "turns negative" if status == NEGATIVE else "blows up or is undefined"
        raise SolverError(
            f"{problem.model.states[column]} {fault} at t = {mesh[row]:.6g} under the "
            f"{SCHEME_NAMES[problem.model.operator.name]} scheme with step {step:g}. "
            "Take a smaller step, or use the accurate scheme."
        )
    columns = (*problem.model.columns, *problem.model.memories)
    return Solution(grid, columns, _at(grid, step, values), steps=mesh.size - 1)


def solve_batch_as_published(
    problem: Problem,
    varied: Mapping[str, Any],
    times: Any,
    step: float = DEFAULT_STEP,
    theta: float = 0.0,
    cores: int = 1,
) -> Batch:
    grid, runs, model = output_times(times), Runs.of(problem, varied), problem.model
    mesh, kernels = _mesh(problem, grid[-1], step), printed_kernels(runs)
    results, status = runs.empty_values(grid.size), np.empty(len(runs), dtype=int)

    def work(part: slice) -> None:
        for run in range(len(runs))[part]:
            values = _march(runs, run, kernels[run], mesh, theta)[:, : len(model.columns)]
            status[run] = _first_fault(values, len(model.states))[0]
            results[run] = _at(grid, step, values) if status[run] == DONE else np.nan

    across_cores(work, len(runs), cores)
    return Batch(grid, model.columns, results, status)


def printed_kernels(runs: Runs) -> np.ndarray:
    """`Runs.kernels`, of which the first serves every state: no paper has unequal orders."""
    runs.problem.model.common_kernel(runs, "A paper's scheme")
    return runs.kernels()


def explicit_rule(operator: Operator, kernel: np.ndarray, step: float, steps: int) -> np.ndarray:
    """The weights of the scheme that a paper prints for a fractional derivative."""
    order, scale, instant = kernel[[ORDER, SCALE, INSTANT]]
    if operator.jumps:
        return schemes.toufik_atangana(order, scale, instant, step, steps)
    return schemes.fractional_euler(order, step, steps)


def _mesh(problem: Problem, horizon: float, step: float) -> np.ndarray:
    if (name := problem.model.operator.name) not in SCHEME_NAMES:
        raise InputError(f"No paper prints a scheme for {name}. Use the accurate scheme.")
    if not 0 < step < math.inf:
        raise InputError(f"The step is {step:g}. Give a finite number above 0.")
    if horizon / step > MAX_STEPS:
        raise InputError(
            f"That takes {horizon / step:.3g} steps; the limit for the papers' schemes is "
            f"{MAX_STEPS:,}. Take a larger step, or use the accurate scheme."
        )
    return step * np.arange(max(1, math.ceil(horizon / step - 1e-9)) + 1)


def _march(runs: Runs, run: int, kernels: np.ndarray, mesh: np.ndarray, theta: float) -> np.ndarray:
    model, step, steps = runs.problem.model, mesh[1], mesh.size - 1
    compiled, constants = compile_model(model), runs.constants[run : run + 1]
    if compiled.uses_time or runs.problem.schedules:
        constants = constants.repeat(mesh.size, axis=0)
        constants[:, 0] = mesh
        for name, schedule in runs.problem.schedules.items():
            constants[:, runs.place(name)] = schedule.after(mesh)
    values = np.full((mesh.size, len(model.columns)), np.nan)
    values[0] = runs.starts[run]
    states = len(model.states)

    if not model.state_orders:
        wanted = [(kernel[ORDER], kernel[TEMPERING]) for kernel in kernels[1:]]
        distinct = {key: schemes.theta_rule(*key, theta, step, steps) for key in set(wanted)}
        rules = np.array([distinct[key] for key in wanted]).reshape(-1, 2, steps)
        memories = np.full((mesh.size, len(wanted)), np.nan)
        schemes.march_theta(
            compiled.evaluate, states, runs.remembered, step, rules, constants, values, memories
        )
        return np.hstack([values, memories])
    rule = explicit_rule(model.operator, kernels[0], step, steps)
    schemes.march_explicitly(compiled.evaluate, states, step, rule, constants, values)
    return values


def _first_fault(values: np.ndarray, states: int) -> tuple[int, int, int]:
    """The status, and the row and column at which a state first goes wrong."""
    populations = values[:, :states]
    if populations.min() >= 0 and populations.max() < np.inf:
        return DONE, 0, 0
    rounding = 1e-12 * np.maximum.accumulate(np.abs(populations))
    faults = np.argwhere(~(np.isfinite(populations) & (populations >= -rounding)))
    if not faults.size:
        return DONE, 0, 0
    row, column = faults[0]
    return (NEGATIVE if np.isfinite(populations[row, column]) else STALLED), row, column


def _at(times: np.ndarray, step: float, values: np.ndarray) -> np.ndarray:
    position = times / step
    upper = np.clip(np.ceil(position - 1e-9).astype(int), 0, len(values) - 1)
    shortfall = (upper - position)[:, None]
    if np.abs(shortfall).max() < 1e-9:
        return values[upper]
    return values[upper] - shortfall * (values[upper] - values[np.maximum(upper - 1, 0)])
