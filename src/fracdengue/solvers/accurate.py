"""The default solver: implicit, adaptive, and checked against `rtol` at every output time."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

import numpy as np

from fracdengue.errors import InputError
from fracdengue.models.compiled import compile_model
from fracdengue.models.contract import COEFFICIENTS, LANES
from fracdengue.models.declaration import Model
from fracdengue.models.problem import Problem, Schedule
from fracdengue.solvers.diagnosis import failure, many_solutions, unseeded_roots
from fracdengue.solvers.radau.accuracy import SMALLEST
from fracdengue.solvers.radau.driver import (
    ERROR,
    LAST,
    STATUS,
    STEPS,
    TIME,
    Method,
    Task,
    integrate,
)
from fracdengue.solvers.radau.kernels import INSTANT
from fracdengue.solvers.radau.stepping import Settings
from fracdengue.solvers.radau.tableau import radau
from fracdengue.solvers.radau.timeline import COINCIDENT, plan
from fracdengue.solvers.runs import (
    Batch,
    Runs,
    Solution,
    across_cores,
    layout_of,
    output_times,
    require_room,
)
from fracdengue.solvers.status import DONE, INACCURATE, SINGULAR

TIGHTEST_RTOL, LOOSEST_RTOL = 1e-12, 0.1
# Beyond this the error estimates are outside the range in which they are reliable.
LOOSEST_USED = 1e-3
MOST_TIMES_KEPT = 65_536

# Three things are limits, found by solving at several values of a number that must not matter.
# The start of a singular solution, as a share of the horizon:
EARLIEST = (1e-100, 1e-70)
# The seed under a root that nothing feeds, as a share of the population:
SEEDS = (1e-60, 1e-30)
# The width of the ramp that stands for a step in the state, over the square root of rtol. The
# second is tried if the first is too wide:
RAMPS = (3e-3, 1e-4)


def solve(problem: Problem, times: Any, rtol: float = 1e-6, signed: bool = False) -> Solution:
    """Solve a problem, or raise SolverError rather than return what cannot be trusted.

    A state that turns negative is such a failure, unless `signed`.
    """
    job = _Job(output_times(times), rtol, signed=signed)
    runs = Runs.of(problem, {})
    values, reports = job.solve(runs)
    if reports[0, STATUS] == DONE and (empty := unseeded_roots(runs, values[0])):
        seeds = dict.fromkeys(empty, np.array(SEEDS) * (runs.starts.max() or 1))
        values, reports = replace(job, earliest=EARLIEST[0]).solve(Runs.of(problem, seeds))
        if (reports[:, STATUS] != DONE).any() or not _gaps(*values[:, None, 1:]) <= rtol:
            raise many_solutions(problem, empty)
        values[0, job.times == 0] = runs.starts
    report = reports[0]
    if report[STATUS] != DONE:
        raise failure(runs, int(report[STATUS]), report[TIME], report[LAST:], report[ERROR])
    return Solution(job.times, problem.model.columns, values[0], report[ERROR], int(report[STEPS]))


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
    job = _Job(output_times(times), rtol, verify, cores)
    values, reports = job.solve(Runs.of(problem, varied))
    status = reports[:, STATUS].astype(int)
    if status.any():
        values[status != DONE] = np.nan
    return Batch(job.times, problem.model.columns, values, status)


@dataclass(frozen=True)
class _Job:
    """How to solve. Its methods return values [run, time, column] and the driver's reports."""

    times: np.ndarray
    rtol: float
    verify: bool = True
    cores: int = 1
    signed: bool = False
    earliest: float = 1.0
    ramp: float = RAMPS[0]

    def __post_init__(self) -> None:
        if not TIGHTEST_RTOL <= self.rtol <= LOOSEST_RTOL:
            raise InputError(
                f"rtol is {self.rtol:g}. Give a value from {TIGHTEST_RTOL} to {LOOSEST_RTOL}."
            )

    def solve(self, runs: Runs) -> tuple[np.ndarray, np.ndarray]:
        if not _is_singular_at_zero(runs):
            return self._without_ramps(runs)
        values, reports = replace(self, earliest=EARLIEST[0])._without_ramps(runs)
        at_fault = reports[:, TIME] < EARLIEST[1] * self.times[-1]
        if self.verify:
            later, others = replace(self, earliest=EARLIEST[1])._without_ramps(runs)
            differs = (others[:, STATUS] != reports[:, STATUS]) | ~(
                _gaps(values, later) <= self.rtol
            )
            at_fault |= differs & (reports[:, TIME] == self.times[-1])
        reports[at_fault, STATUS] = SINGULAR
        return values, reports

    def _without_ramps(self, runs: Runs) -> tuple[np.ndarray, np.ndarray]:
        """Extrapolate to ramps of no width. One that narrow would be all rounding error."""
        if not (self.verify and compile_model(runs.problem.model).features.has_ramps):
            return self._integrate(runs, max(self.rtol / 100, 1e-9))
        width = self.ramp * math.sqrt(min(self.rtol, 1e-6))
        (narrow, reports), *others = (self._integrate(runs, k * width) for k in (1, 2, 4))
        for _, report in others:
            failed = report[:, STATUS] != DONE
            reports[failed] = report[failed]
        with np.errstate(all="ignore"):  # a run that failed holds anything
            middle, wide = (values for values, _ in others)
            values, rougher = 2 * narrow - middle, 2 * middle - wide
            # What slides along zero is only as large as the ramp is wide.
            vanishes = np.abs(middle) > 1.5 * np.abs(narrow)
            vanishes &= np.abs(narrow) < width * runs.starts.max(axis=1)[:, None, None]
        values[vanishes] = rougher[vanishes] = 0.0
        solved, gaps = reports[:, STATUS] == DONE, _gaps(values, rougher)
        reports[solved, ERROR] = np.maximum(reports[:, ERROR], gaps)[solved]
        differs = solved & ~(gaps <= self.rtol)
        if differs.any() and self.ramp != RAMPS[-1]:
            narrower = replace(self, ramp=RAMPS[-1])
            values[differs], reports[differs] = narrower._without_ramps(runs.only(differs))
        else:
            reports[differs, STATUS] = INACCURATE
        return values, reports

    def _integrate(self, runs: Runs, ramp_width: float) -> tuple[np.ndarray, np.ndarray]:
        model, constants, kernels = runs.problem.model, runs.constants, runs.kernels()
        features = compile_model(model).features
        if features.switches:
            constants, first = constants.copy(), features.first_side
            constants[:, first - 2] = ramp_width
            constants[:, first - 1] = np.maximum(runs.starts.max(axis=1), 1e-3)
            constants[:, first : first + features.switches] = 1.0
        jumps = model.operator.jumps and bool(kernels[:, :, INSTANT].any())
        tolerance = float(min(self.rtol, LOOSEST_USED))
        settings = Settings(tolerance, self.verify, self.signed, jumps, features)
        schedules = tuple((runs.place(name), x) for name, x in runs.problem.schedules.items())
        prepare = _task if self.times.size > MOST_TIMES_KEPT else _recent_task
        task = prepare(model, settings, self.times.tobytes(), schedules, self.earliest)
        require_room(runs.starts.size * self.times.size)
        values = np.empty((*runs.starts.shape, *task.line.blocks.shape))
        reports = np.empty((len(runs), LAST + len(model.columns)))

        def work(part: slice) -> None:
            given = (runs.starts[part], constants[part], kernels[part])
            integrate(task, _method(self.verify), *given, values[part], reports[part])

        across_cores(work, len(runs), self.cores)
        by_column = values.reshape(*runs.starts.shape, task.line.blocks.size)
        return by_column[:, :, : self.times.size].swapaxes(1, 2), reports


def _task(
    model: Model,
    settings: Settings,
    times: bytes,
    schedules: tuple[tuple[int, Schedule], ...],
    earliest: float,
) -> Task:
    line = plan(np.frombuffer(times), dict(schedules), settings.tolerance, settings.jumps, earliest)
    shortest_lag = line.onset.min()
    if settings.features.abrupt:
        shortest_lag = min(shortest_lag, COINCIDENT * line.times[-1])
    evaluate, layout = compile_model(model).evaluate_stages, layout_of(model)
    return Task(evaluate, line, settings, shortest_lag, layout.kernel_of, layout.remembered)


# A sampler asks for the same task thousands of times, and making it takes as long as several runs.
_recent_task = lru_cache(maxsize=16)(_task)


@cache
def _method(checked: bool) -> Method:
    return Method(radau(LANES - 2 if checked else LANES), radau(LANES))


def _is_singular_at_zero(runs: Runs) -> bool:
    """Whether a coefficient is infinite or undefined at t = 0, as t**-0.5 is, but not later."""
    compiled = compile_model(runs.problem.model)
    if not compiled.has_poles_in_time:
        return False
    at_zero, later = runs.constants.copy(), runs.constants.copy()
    later[:, 0] = 1e-30
    for constants in (at_zero, later):
        compiled.evaluate(COEFFICIENTS, runs.starts, constants, runs.starts)
    needed = slice(compiled.rate_constants)
    return bool((np.isfinite(later[:, needed]) & ~np.isfinite(at_zero[:, needed])).any())


def _gaps(values: np.ndarray, others: np.ndarray) -> np.ndarray:
    """For each run, the largest relative difference."""
    with np.errstate(all="ignore"):  # a run that failed holds anything
        gaps = np.abs(values - others) / np.maximum(np.abs(values), SMALLEST)
    return gaps.max(axis=(1, 2), initial=0.0)
