"""The compiled entry point: many runs of one model, each repeated until it meets the tolerance."""

from typing import NamedTuple

import numpy as np

from fracdengue.compiler.types import Cube, Indices, Matrix, Vector, zeros
from fracdengue.jit import entry_point, kernel
from fracdengue.models.contract import COEFFICIENTS, EvaluateStages
from fracdengue.solvers.radau.collocation import Solver, new_work, start_from
from fracdengue.solvers.radau.events import new_monitors, start_monitors
from fracdengue.solvers.radau.history import forget, new_history
from fracdengue.solvers.radau.kernels import Grid, rate_grid
from fracdengue.solvers.radau.output import Tables
from fracdengue.solvers.radau.stepping import Settings, march
from fracdengue.solvers.radau.tableau import Tableau
from fracdengue.solvers.radau.timeline import Timeline
from fracdengue.solvers.status import DONE, INACCURATE

TIGHT, TIGHTEST = 1e-8, 1e-13
CHECK_KERNEL_SHARE = 0.05  # of the tolerance

# The columns of a run's report. The last accepted values follow.
STATUS, TIME, STEPS, ERROR, LAST = range(5)


class Method(NamedTuple):
    tableau: Tableau
    check_tableau: Tableau


class Task(NamedTuple):
    """What all the runs have in common."""

    evaluate: EvaluateStages
    line: Timeline
    settings: Settings
    #: The kernels are accurate from this lag on.
    shortest_lag: float
    kernel_of: Indices  # [channel]
    remembered: Indices  # [memory term]


@entry_point
def integrate(
    task: Task,
    method: Method,
    starts: Matrix,
    constants: Matrix,
    kernels: Cube,
    values: Tables,
    reports: Matrix,
) -> None:
    """Fill values[run] and reports[run]. Nothing of one run reaches the next."""
    line, settings, columns = task.line, task.settings, starts.shape[1]
    sizes = (kernels.shape[1], columns, constants.shape[1])
    first = check = _new_solver(task, method.tableau, sizes)
    if settings.checked:
        check = _new_solver(task, method.check_tableau, sizes)
    monitors = new_monitors(settings.features, task.kernel_of.size)
    scratch = zeros(float, 2, first.work.states)
    for run in range(len(starts)):
        tolerance, all_steps, given = (
            settings.tolerance,
            0,
            (starts[run], constants[run], kernels[run]),
        )
        while True:
            _start(task, first, tolerance, given)
            if settings.checked:
                _start(task, check, CHECK_KERNEL_SHARE * tolerance, given)
            start_monitors(monitors, first.work)
            status, time, steps, gap = march(
                task.evaluate,
                line,
                settings,
                tolerance,
                first,
                check,
                monitors,
                values[run],
                scratch,
            )
            all_steps += steps
            if status != DONE or gap <= settings.tolerance:
                break
            if tolerance <= TIGHTEST:
                status = INACCURATE
                break
            tolerance = max(TIGHTEST, tolerance * max(1e-3, 0.2 * settings.tolerance / gap))
        reports[run, STATUS], reports[run, TIME] = status, time
        reports[run, STEPS], reports[run, ERROR] = all_steps, gap
        for i in range(columns):
            reports[run, LAST + i] = first.work.value[i]
            values[run, i, 0] = np.where(line.blocks[0] == 0, starts[run, i], values[run, i, 0])


@kernel
def _grid(task: Task, tolerance: float) -> Grid:
    """A repeat also reaches to shorter lags, in case the solution changes fast between outputs.

    So does a tight tolerance: a tally adds up the errors made before the first output.
    """
    lag = task.shortest_lag * (tolerance / task.settings.tolerance) ** 0.25
    lag *= min(1.0, tolerance / TIGHT) ** 0.5
    return rate_grid(task.line.times[-1], lag, tolerance)


@kernel
def _new_solver(task: Task, tableau: Tableau, sizes: tuple[int, int, int]) -> Solver:
    kernels, columns, constants = sizes
    history = new_history(kernels, task.kernel_of, _grid(task, CHECK_KERNEL_SHARE * TIGHTEST))
    work = new_work(task.kernel_of.size, task.remembered, columns, constants)
    return Solver(tableau, history, work)


@kernel
def _start(
    task: Task, solver: Solver, tolerance: float, given: tuple[Vector, Vector, Matrix]
) -> None:
    (start, constants, kernels), work = given, solver.work
    forget(solver.history, kernels, task.line.times[-1], _grid(task, tolerance))
    start_from(work, start, constants)
    task.evaluate(COEFFICIENTS, work.points, work.constants, work.rates)
