"""The default solver: implicit, adaptive, and checked against `rtol` at every output time."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fracdengue.errors import InputError, SolverError
from fracdengue.models.cautions import positivity_advice
from fracdengue.models.compiled import compile_model
from fracdengue.models.problem import Problem
from fracdengue.solvers.descriptions import describe_kernels
from fracdengue.solvers.radau.driver import integrate
from fracdengue.solvers.radau.stepping import Settings
from fracdengue.solvers.radau.tableau import radau
from fracdengue.solvers.radau.timeline import plan
from fracdengue.solvers.runs import Batch, Runs, Solution, across_cores, output_times
from fracdengue.solvers.status import DONE, INACCURATE, NEGATIVE, TOO_MANY_STEPS


def failure(
    problem: Problem, status: int, time: float, last: np.ndarray, error: float
) -> SolverError:
    """`last` is the state at `time`, the last that was accepted."""
    states = problem.model.states
    last = last[: len(states)]
    where = f"{problem.model.name} at t = {time:.6g}"
    if status == NEGATIVE:
        advice = positivity_advice(problem.model)
        return SolverError(f"{states[np.argmin(last)]} turns negative in {where}. {advice}")
    if status == INACCURATE:
        return SolverError(
            f"The tolerance cannot be met for {problem.model.name}: the estimated relative error "
            f"stays at {error:.1e}. Raise rtol above that, or shorten the horizon."
        )
    if status == TOO_MANY_STEPS:
        return SolverError(f"Step limit reached in {where}. Raise rtol or shorten the horizon.")
    if last.max() > 1e3 * max(problem.initial.values()):
        return SolverError(
            f"The solution blows up in {where}: {states[np.argmax(last)]} has reached "
            f"{last.max():.3g}. Stop before that time, or lower the rates that feed it."
        )
    for state, value in zip(states, last, strict=True):
        if value < 1e-9 * problem.initial[state]:
            return SolverError(
                f"{state} runs out in {where}, and would turn negative or leave a rate undefined. "
                "Check that every flow out of it vanishes when it is empty."
            )
    return SolverError(
        f"No step can be taken in {where}: a rate is infinite or undefined, or the solution blows "
        "up. Look for a division by an empty population or by a zero parameter, or a huge rate."
    )


TIGHTEST_RTOL, LOOSEST_RTOL = 1e-12, 0.1


def solve(problem: Problem, times: Any, rtol: float = 1e-6, signed: bool = False) -> Solution:
    """Raises SolverError rather than return a solution that cannot be trusted.

    A state that turns negative is such a failure, unless `signed`.
    """
    grid = output_times(times)
    values, reports = _integrate(
        Runs.of(problem, {}), grid, rtol, verify=True, cores=1, signed=signed
    )
    status, time, steps, error = reports[0, :4]
    if status != DONE:
        raise failure(problem, int(status), time, reports[0, 4:], error)
    return Solution(grid, problem.model.columns, values[0], error, int(steps))


def solve_batch(
    problem: Problem,
    varied: Mapping[str, Any],
    times: Any,
    rtol: float = 1e-6,
    cores: int = 1,
    verify: bool = True,
) -> Batch:
    """Solve once for each position in the `varied` arrays of parameters or initial values.

    `verify=False` keeps the step control but leaves out the second solution that checks the
    global error, which more than halves the cost. It is for samplers that verify a subsample after.
    """
    grid = output_times(times)
    values, reports = _integrate(Runs.of(problem, varied), grid, rtol, verify, cores)
    status = reports[:, 0].astype(int)
    values[status != DONE] = np.nan
    return Batch(grid, problem.model.columns, values, status)


def _integrate(
    runs: Runs, times: np.ndarray, rtol: float, verify: bool, cores: int, signed: bool = False
) -> tuple[np.ndarray, np.ndarray]:
    if not TIGHTEST_RTOL <= rtol <= LOOSEST_RTOL:
        raise InputError(f"rtol is {rtol:g}. Give a value from {TIGHTEST_RTOL} to {LOOSEST_RTOL}.")
    model = runs.problem.model
    compiled, kernels = compile_model(model), describe_kernels(runs)
    values = runs.empty_values(times.size)
    reports = np.empty((len(runs), 4 + len(model.columns)))
    schedules = {runs.place(name): table for name, table in runs.problem.schedules.items()}
    stages = 4 if rtol > 3e-7 else 6
    shared = (
        *(compiled.evaluate, plan(times, schedules, model.operator.jumps)),
        # Beyond 1e-3 the error estimates are outside the range in which they are reliable.
        Settings(min(rtol, 1e-3), verify, compiled.uses_time, signed),
        *(radau(stages), radau(stages + 2), len(model.states), runs.remembered),
    )

    def work(part: slice) -> None:
        arrays = (runs.starts, runs.constants, kernels, values, reports)
        integrate(*shared, *(array[part] for array in arrays))

    across_cores(work, len(runs), cores)
    return values, reports
