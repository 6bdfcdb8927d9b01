"""March a solution across a timeline on adaptive steps, with its check beside it."""

import math
from typing import NamedTuple

import numpy as np

from fracdengue.compiler.types import Matrix, Vector
from fracdengue.jit import kernel
from fracdengue.models.contract import (
    COEFFICIENTS,
    LANES,
    MONITORS,
    TIMED,
    EvaluateStages,
    Features,
)
from fracdengue.solvers.radau.accuracy import (
    HELD,
    HELD_IN_CHECK,
    advance,
    allow_for_noise,
    divides_by_nothing,
    grows_back,
    let_run_out,
    local_error,
    turns_negative,
)
from fracdengue.solvers.radau.collocation import Solver, collocate
from fracdengue.solvers.radau.events import (
    Monitors,
    change_sides,
    first_crossing,
    move_on,
    phase_change,
)
from fracdengue.solvers.radau.history import remember
from fracdengue.solvers.radau.kernels import INSTANT_LAG, LAYER
from fracdengue.solvers.radau.output import Table, read_off
from fracdengue.solvers.radau.timeline import Timeline
from fracdengue.solvers.status import DONE, NEGATIVE, STALLED, TOO_MANY_STEPS, UNDERFLOW, VANISHED

MAX_STEPS = 2_000_000
MAX_GROWTH = 8.0
APPROACH = 0.1
SAFETY = 0.3  # a few more steps cost less than a second attempt
NEWTON_SHARE = 0.01  # of the tolerance
SLOW_CONTRACTION = 0.5  # of Newton's changes, which is assumed until one is seen
# The way through a jump need only be followed well enough to end on the right root.
LAYER_TOLERANCE = 1e-3
# Errors count in full from this share of the horizon after a kink.
KINK_ONSET = 1e-6
# An output this close after a step, as a share of its time, is taken before any kink there.
ON_THE_KINK = 2e-13


class Settings(NamedTuple):
    tolerance: float
    #: Whether a second solution estimates the global error.
    checked: bool
    signed: bool
    jumps: bool
    features: Features


@kernel
def march(
    evaluate: EvaluateStages,
    line: Timeline,
    settings: Settings,
    tolerance: float,
    first: Solver,
    check: Solver,
    monitors: Monitors,
    out: Table,
    scratch: Matrix,
) -> tuple[int, float, int, float]:
    """Fill `out`. Returns the status, the time reached, the steps tried and the largest gap."""
    features, horizon, work = settings.features, line.times[-1], first.work
    tableau, stages = first.tableau, first.tableau.stages
    # The leading coefficient is of one order less than the error that it stands for.
    allowed = (SAFETY * tolerance) ** (stages / (stages + 1))
    newton, rtol = NEWTON_SHARE * tolerance, settings.tolerance
    checked, signed = settings.checked, settings.signed
    is_noisy = features.monitors > features.switches + features.phases
    renewal = COEFFICIENTS if features.kinks or line.varying.size else TIMED
    varies = features.uses_time or renewal == COEFFICIENTS
    longest, lag = horizon / (16 if features.uses_time else 1), INSTANT_LAG * horizon
    written, steps, gap, step = int(line.times[0] == 0), 0, 0.0, 0.0
    slope, lost = scratch[0], scratch[1]
    _clear(lost)

    for segment in range(line.start.size):
        # The clock `elapsed` restarts at each event, `offset` into the segment, to resolve what
        # follows. `age` is the time since the solution was last singular.
        start, onset = line.start[segment], line.onset[segment]
        offset = elapsed = age = 0.0
        if line.first_step[segment] > 0:
            step = line.first_step[segment]
            _clear(slope)
        shortest, to_event = 1e-25 * min(step, line.length[segment]), math.inf
        crossed, at_event, is_aimed = -1, features.monitors > 0, False
        while elapsed < line.length[segment] - offset:
            now, steps = start + offset + elapsed, steps + 1
            if steps > MAX_STEPS:
                return TOO_MANY_STEPS, now, steps, gap
            if at_event:
                _set_times(line, segment, offset + elapsed, 0.0, first)
                changed = change_sides(
                    evaluate, features, monitors, work.constants, check.work.constants, crossed
                )
                if changed < features.kinks:
                    age, onset = 0.0, min(onset, KINK_ONSET * horizon)
                    jumps = settings.jumps and changed < features.timed_kinks
                    afresh = lag / 4 if jumps else math.sqrt(tolerance) * onset
                    step, shortest = min(step, afresh), min(shortest, 1e-25 * afresh)
                    _clear(slope)
                offset, elapsed, to_event, at_event = offset + elapsed, 0.0, math.inf, False
                is_aimed = False
            left = line.length[segment] - offset - elapsed
            is_last = min(1.05 * step, to_event) >= left
            h = left if is_last else min(step, to_event)

            status, error = STALLED, math.inf
            for i in range(work.states):
                work.increments[i] = slope[i] * h * tableau.nodes
            if varies:
                _set_times(line, segment, offset + elapsed, h, first)
                evaluate(renewal, work.points, work.constants, work.rates)
            solved, contraction = collocate(evaluate, first, h, newton, features, SLOW_CONTRACTION)
            if solved:
                weight = min(1.0, (age + h) / onset) / allowed
                if settings.jumps and age + h <= 2 * LAYER * lag:
                    weight = max(weight, min(1.0, (age + h) / lag) / LAYER_TOLERANCE)
                error = 0.0
                if features.monitors:
                    evaluate(MONITORS, work.points, work.constants, monitors.during)
                    crossed, fraction = first_crossing(features, monitors, tableau.nodes)
                    if crossed >= 0:
                        to_event, is_aimed = 0.999 * fraction * h, True
                        if to_event <= max(shortest, 1e-15 * elapsed):
                            at_event, step = True, 0.2 * step
                            if step < shortest:
                                return STALLED, now, steps, gap
                        continue
                    if h > 1e-11 * now:
                        error = phase_change(features, monitors) ** stages
                    if error <= 1 and is_noisy:
                        allow_for_noise(work, check.work, monitors.during, h, rtol)
                error = max(error, weight * local_error(first))
            elif is_noisy:
                allow_for_noise(work, check.work, monitors.before, h, rtol)
            if error <= 1 and not signed and turns_negative(work, tolerance, rtol):
                status, error = NEGATIVE, math.inf
            if error <= 1 and checked:
                for i in range(work.states):  # the first solution's step is an excellent guess
                    check.work.increments[i] = work.increments[i] @ tableau.to_all_lanes
                if varies:
                    _set_times(line, segment, offset + elapsed, h, check)
                    evaluate(renewal, work.points, check.work.constants, work.rates)
                expected = min(math.sqrt(contraction), SLOW_CONTRACTION)
                if not collocate(evaluate, check, h, newton, features, expected)[0]:
                    error = math.inf
            if not error <= 1:
                step = h * _shrinkage(error, 1.5 if elapsed == 0 else stages)
                if step < max(shortest, 1e-13 * elapsed):
                    if not let_run_out(work, check.work, slope):
                        return status, now, steps, gap
                    step = 100 * h
                continue

            origin, end = (start, offset, elapsed), line.outputs_end[segment]
            if not is_last:
                end = _first_beyond(line.times, written, end, origin, h + ON_THE_KINK * now)
            if end > written:
                earliest, latest = line.times[written], line.times[end - 1]
                for block in range(written // LANES, (end - 1) // LANES + 1):
                    times = line.blocks[block]
                    fractions = (times - start - offset - elapsed) / h
                    fractions = np.where(fractions < 1, fractions, 1.0)
                    due = (earliest <= times) & (times <= latest)
                    found = read_off(first, check, fractions, due, checked, signed, out, block)
                    gap = max(gap, found)
                written = end
            for i in range(work.states):
                slope[i] = (tableau.to_slope * work.increments[i]).sum() / h
            remember(first.history, tableau, h, work.inputs)
            advance(work, HELD)
            if divides_by_nothing(first, h):
                return VANISHED, now + h, steps, gap
            if checked:
                remember(check.history, check.tableau, h, check.work.inputs)
                advance(check.work, HELD_IN_CHECK)
                if grows_back(work, check.work, lost):
                    return UNDERFLOW, now + h, steps, gap
            if features.monitors:
                move_on(monitors, work.points)
            elapsed, age = math.inf if is_last else elapsed + h, age + h
            proposed = h * min(MAX_GROWTH, 0.9 * error ** (-1 / stages))
            if is_last or h < step:  # it was cut short, so it says little of the next
                proposed = max(proposed, step)
            # What is left of the way to an event is a small part of the last step.
            step, to_event = min(longest, proposed), APPROACH * h if is_aimed else math.inf
            is_aimed = False
    return DONE, horizon, steps, gap


@kernel
def _first_beyond(
    times: Vector, low: int, high: int, origin: tuple[float, float, float], reach: float
) -> int:
    """By bisection: the first of times[low:high] that is more than `reach` after the origin."""
    start, offset, elapsed = origin
    while low < high:
        middle = (low + high) // 2
        if times[middle] - start - offset - elapsed > reach:
            high = middle
        else:
            low = middle + 1
    return low


@kernel
def _set_times(line: Timeline, segment: int, since: float, h: float, solver: Solver) -> None:
    """Give each stage its time and the parameters that follow a table."""
    constants, times = solver.work.constants, since + h * solver.tableau.nodes
    constants[0] = line.start[segment] + times
    share = np.where(times < line.length[segment], times / line.length[segment], 1.0)
    for i in range(line.varying.size):
        before, after = line.values[segment, 0, i], line.values[segment, 1, i]
        constants[line.varying[i]] = (1 - share) * before + share * after


@kernel
def _shrinkage(error: float, order: float) -> float:
    return max(0.02, 0.8 * error ** (-1 / order)) if math.isfinite(error) else 0.3


@kernel
def _clear(values: Vector) -> None:
    for i in range(values.size):
        values[i] = 0.0
