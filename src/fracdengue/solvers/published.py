"""Solve a problem as its paper does: the printed scheme for its operator, at a fixed step."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from fracdengue.errors import InputError, SolverError
from fracdengue.models.compiled import compile_model
from fracdengue.models.operators import AtanganaBaleanu, Caputo, Operator, Tempered
from fracdengue.models.problem import Problem
from fracdengue.solvers import schemes
from fracdengue.solvers.radau.kernels import INSTANT, ORDER, SCALE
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
    mesh = _Mesh.of(problem, grid, step)
    values = _march(runs, 0, printed_kernels(runs)[0], mesh, theta)
    status, row, column = _first_fault(abs(values) if signed else values, len(problem.model.states))
    if status != DONE:
        fault = "turns negative" if status == NEGATIVE else "blows up or is undefined"
        raise SolverError(
            f"{problem.model.states[column]} {fault} at t = {step * row:.6g} under the "
            f"{SCHEME_NAMES[problem.model.operator.name]} scheme with step {step:g}. "
            "Take a smaller step, or use the accurate scheme."
        )
    columns = (*problem.model.columns, *problem.model.memories)
    return Solution(grid, columns, mesh.read_off(values), steps=mesh.steps)


def solve_batch_as_published(
    problem: Problem,
    varied: Mapping[str, Any],
    times: Any,
    step: float = DEFAULT_STEP,
    theta: float = 0.0,
    cores: int = 1,
) -> Batch:
    grid, runs, model = output_times(times), Runs.of(problem, varied), problem.model
    mesh, kernels = _Mesh.of(problem, grid, step), printed_kernels(runs)
    results, status = runs.empty_values(grid.size), np.empty(len(runs), dtype=int)

    def work(part: slice) -> None:
        for run in range(len(runs))[part]:
            values = _march(runs, run, kernels[run], mesh, theta)[:, : len(model.columns)]
            status[run] = _first_fault(values, len(model.states))[0]
            results[run] = mesh.read_off(values) if status[run] == DONE else np.nan

    across_cores(work, len(runs), cores)
    return Batch(grid, model.columns, results, status)


def printed_kernels(runs: Runs) -> np.ndarray:
    """`Runs.kernels`, of which the first serves every state: no paper has unequal orders."""
    if len(runs.layout.derivatives) > 1:
        runs.problem.model.common_kernel(runs, "A paper's scheme")
    return runs.kernels()


def explicit_rule(operator: Operator, kernel: np.ndarray, step: float, steps: int) -> np.ndarray:
    """The weights of the scheme that a paper prints for a fractional derivative."""
    order, scale, instant = kernel[[ORDER, SCALE, INSTANT]]
    if operator.jumps:
        return schemes.toufik_atangana(order, scale, instant, step, steps)
    return schemes.fractional_euler(order, step, steps)


@dataclass(frozen=True)
class _Mesh:
    """Equal steps from 0, and where the output times lie among them."""

    step: float
    steps: int
    #: For each output, the first row that is not before it, and by how many steps it falls short.
    rows: np.ndarray
    shortfalls: np.ndarray | None

    @classmethod
    def of(cls, problem: Problem, times: np.ndarray, step: float) -> "_Mesh":
        if (name := problem.model.operator.name) not in SCHEME_NAMES:
            raise InputError(f"No paper prints a scheme for {name}. Use the accurate scheme.")
        if not 0 < step < math.inf:
            raise InputError(f"The step is {step:g}. Give a finite number above 0.")
        if times[-1] / step > MAX_STEPS:
            raise InputError(
                f"That takes {times[-1] / step:.3g} steps; the limit for the papers' schemes is "
                f"{MAX_STEPS:,}. Take a larger step, or use the accurate scheme."
            )
        positions = times / step
        rows = np.ceil(positions - 1e-9)
        shortfalls = (rows - positions)[:, None]
        between = shortfalls if shortfalls.max() >= 1e-9 else None
        return cls(step, max(1, int(rows[-1])), rows.astype(int), between)

    def read_off(self, values: np.ndarray) -> np.ndarray:
        after = values[self.rows]
        if self.shortfalls is None:
            return after
        return after - self.shortfalls * (after - values[np.maximum(self.rows - 1, 0)])


def _march(runs: Runs, run: int, kernels: np.ndarray, mesh: _Mesh, theta: float) -> np.ndarray:
    """[time, column], with the memory terms last. What the scheme does not reach is NaN."""
    model, step, steps = runs.problem.model, mesh.step, mesh.steps
    compiled, constants = compile_model(model), runs.constants[run : run + 1]
    if compiled.uses_time or runs.problem.schedules:
        constants = constants.repeat(steps + 1, axis=0)
        constants[:, 0] = times = step * np.arange(steps + 1)
        for name, schedule in runs.problem.schedules.items():
            constants[:, runs.place(name)] = schedule.after(times)
    values = np.full((steps + 1, len(model.columns) + len(model.memories)), np.nan)
    values[0, : len(model.columns)] = runs.starts[run]
    evaluate, states = compiled.evaluate, len(model.states)
    if model.state_orders:
        rule = explicit_rule(model.operator, kernels[0], step, steps)
        schemes.march_explicitly(evaluate, states, step, rule, constants, values)
    else:
        remembered = runs.remembered
        schemes.march_theta(
            evaluate, states, remembered, step, theta, kernels[1:], constants, values
        )
    return values


def _first_fault(values: np.ndarray, states: int) -> tuple[int, int, int]:
    """The status, and the row and column at which a state first goes wrong."""
    populations = values[:, :states].copy()  # which is quicker to search
    if populations.min() >= 0 and populations.max() < np.inf:
        return DONE, 0, 0
    rounding = 1e-12 * np.maximum.accumulate(np.abs(populations))
    faults = np.argwhere(~(np.isfinite(populations) & (populations >= -rounding)))
    if not faults.size:
        return DONE, 0, 0
    row, column = faults[0]
    return (NEGATIVE if np.isfinite(populations[row, column]) else STALLED), row, column
