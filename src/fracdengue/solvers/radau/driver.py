"""The compiled entry point: many runs of one model, each repeated until it meets the tolerance."""

import numba
import numpy as np
from numba import types

from fracdengue.jit import allocating, entry_point
from fracdengue.models.contract import COEFFICIENTS, EVALUATE, MATRIX, Evaluate, Features
from fracdengue.solvers.radau.accuracy import SMALLEST
from fracdengue.solvers.radau.collocation import Solver, start_stages
from fracdengue.solvers.radau.events import start_monitors
from fracdengue.solvers.radau.history import empty_history
from fracdengue.solvers.radau.kernels import rate_grid
from fracdengue.solvers.radau.stepping import Settings, march
from fracdengue.solvers.radau.tableau import Tableau, radau
from fracdengue.solvers.radau.timeline import Timeline, plan
from fracdengue.solvers.status import DONE, INACCURATE

TIGHTEST = 1e-13
CHECK_KERNEL_SHARE = 0.05  # of the tolerance

# The columns of a run's report. The last accepted values follow.
STATUS, TIME, STEPS, ERROR, LAST = range(5)

_CUBE, _INDICES = types.float64[:, :, ::1], types.int64[::1]
_TABLEAU = numba.typeof(radau(4))
_TIMELINE = numba.typeof(plan(np.array([0.0, 1.0]), {}, jumps=False))
_FEATURES = Features(0, 0, 0, 0, 0, 0, True, True, True, True)
_SETTINGS = numba.typeof(Settings(1.0, True, True, True, _FEATURES))


@entry_point(
    types.void(
        *(EVALUATE, _TIMELINE, _SETTINGS, _TABLEAU, _TABLEAU, types.float64, _INDICES, _INDICES),
        *(MATRIX, MATRIX, _CUBE, _CUBE, MATRIX),
    )
)
def integrate(
    evaluate: Evaluate,
    line: Timeline,
    settings: Settings,
    tableau: Tableau,
    check_tableau: Tableau,
    shortest_lag: float,
    kernel_of: np.ndarray,
    remembered: np.ndarray,
    starts: np.ndarray,
    constants: np.ndarray,
    kernels: np.ndarray,
    values: np.ndarray,
    reports: np.ndarray,
) -> None:
    """Fill values[run] and reports[run]. The kernels are accurate from `shortest_lag` on."""
    scratch, horizon = np.empty((3, starts.shape[1])), line.times[-1]
    evaluate(COEFFICIENTS, starts, constants, starts)
    for run in range(len(starts)):
        tolerance, all_steps = settings.tolerance, 0
        problem = (horizon, shortest_lag, kernels[run], kernel_of, starts[run], constants[run])
        while True:
            first = check = _solver(tableau, tolerance, remembered, *problem)
            if settings.checked:
                check = _solver(check_tableau, CHECK_KERNEL_SHARE * tolerance, remembered, *problem)
            monitors = start_monitors(settings.features, first.work)
            status, time, steps, gap = march(
                evaluate, line, settings, tolerance, first, check, monitors, values[run], scratch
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
        for i in range(starts.shape[1]):
            reports[run, LAST + i] = first.work.value[i]
        for row in range(line.times.size):
            for i in range(starts.shape[1]):
                if line.times[row] == 0:
                    values[run, row, i] = starts[run, i]
                elif abs(values[run, row, i]) < SMALLEST:
                    values[run, row, i] = 0.0


@allocating
def _solver(
    tableau: Tableau,
    tolerance: float,
    remembered: np.ndarray,
    horizon: float,
    shortest_lag: float,
    kernels: np.ndarray,
    kernel_of: np.ndarray,
    start: np.ndarray,
    constants: np.ndarray,
) -> Solver:
    grid = rate_grid(horizon, shortest_lag, tolerance)
    history = empty_history(kernels, kernel_of, tableau.eigenvalues.size, horizon, grid)
    return Solver(tableau, history, start_stages(history, start, constants, remembered))
