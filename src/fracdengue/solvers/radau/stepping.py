"""March a solution across a timeline on adaptive steps, with its check beside it."""

from typing import NamedTuple

import numpy as np

from fracdengue.jit import kernel
from fracdengue.models.contract import COEFFICIENTS, MONITORS, Evaluate, Features
from fracdengue.solvers.radau import accuracy, events
from fracdengue.solvers.radau.collocation import Solver, collocate
from fracdengue.solvers.radau.history import remember
from fracdengue.solvers.radau.kernels import INSTANT_LAG, LAYER
from fracdengue.solvers.radau.tableau import Tableau, interpolate
from fracdengue.solvers.radau.timeline import Timeline
from fracdengue.solvers.status import DONE, NEGATIVE, STALLED, TOO_MANY_STEPS, UNDERFLOW, VANISHED

MAX_STEPS = 2_000_000
MAX_GROWTH = 8.0
SAFETY = 0.3  # a few more steps cost less than a second attempt
NEWTON_SHARE = 0.01  # of the tolerance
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
    evaluate: Evaluate,
    line: Timeline,
    settings: Settings,
    tolerance: float,
    first: Solver,
    check: Solver,
    monitors: events.Monitors,
    out: np.ndarray,
    scratch: np.ndarray,
) -> tuple[int, float, int, float]:
    """Fill `out`. Returns the status, the time reached, the steps tried and the largest gap."""
    features, horizon, work = settings.features, line.times[-1], first.work
    nodes, stages = first.tableau.nodes, first.tableau.nodes.size
    # The leading coefficient is of one order less than the error that it stands for.
    allowed = (SAFETY * tolerance) ** (stages / (stages + 1))
    newton, rtol = NEWTON_SHARE * tolerance, settings.tolerance
    is_noisy = features.monitors > features.switches + features.phases
    varies = features.uses_time or line.varying.size > 0
    longest, lag = horizon / (16 if features.uses_time else 1), INSTANT_LAG * horizon
    written, steps, gap, step = int(line.times[0] == 0), 0, 0.0, 0.0
    slope, rough, lost = scratch[0], scratch[1], scratch[2, : work.modal.shape[1]]
    _clear(lost)

    for segment in range(line.start.size):
        # The clock `elapsed` restarts at each event, `offset` into the segment, to resolve what
        # follows. `age` is the time since the solution was last singular.
        start, onset = line.start[segment], line.onset[segment]
        offset = elapsed = age = 0.0
        if line.first_step[segment] > 0:
            step = line.first_step[segment]
            _clear(slope)
        shortest, to_event = 1e-25 * min(step, line.length[segment]), np.inf
        crossed, at_event = np.int64(-1), features.monitors > 0
        while elapsed < line.length[segment] - offset:
            now, steps = start + offset + elapsed, steps + 1
            if steps > MAX_STEPS:
                return TOO_MANY_STEPS, now, steps, gap
            if at_event:
                _set_times(line, segment, offset + elapsed, 0.0, nodes, work.constants)
                changed = events.change_sides(
                    evaluate, features, monitors, work.constants, check.work.constants, crossed
                )
                if changed < features.kinks:
                    age, onset = 0.0, min(onset, KINK_ONSET * horizon)
                    jumps = settings.jumps and changed < features.timed_kinks
                    afresh = lag / 4 if jumps else 1e-3 * onset
                    step, shortest = min(step, afresh), min(shortest, 1e-25 * afresh)
                    _clear(slope)
                offset, elapsed, to_event, at_event = offset + elapsed, 0.0, np.inf, False
            left = line.length[segment] - offset - elapsed
            is_last = min(1.05 * step, to_event) >= left
            h = left if is_last else min(step, to_event)

            status, error = STALLED, np.inf
            _extrapolate(nodes, slope, h, work.increments)
            if varies or features.kinks:
                _set_times(line, segment, offset + elapsed, h, nodes, work.constants)
                evaluate(COEFFICIENTS, work.points, work.constants, work.rates)
            if collocate(evaluate, first, h, newton, features):
                weight = min(1.0, (age + h) / onset) / allowed
                if settings.jumps and age + h <= 2 * LAYER * lag:
                    weight = max(weight, min(1.0, (age + h) / lag) / LAYER_TOLERANCE)
                error = 0.0
                if features.monitors:
                    evaluate(MONITORS, work.points, work.constants, monitors.during)
                    crossed, fraction = events.first_crossing(features, monitors, nodes)
                    if crossed >= 0:
                        to_event = 0.999 * fraction * h
                        if to_event <= max(shortest, 1e-15 * elapsed):
                            at_event, step = True, 0.2 * step
                            if step < shortest:
                                return STALLED, now, steps, gap
                        continue
                    if h > 1e-11 * now:
                        error = events.phase_change(features, monitors) ** stages
                    if error <= 1 and is_noisy:
                        accuracy.allow_for_noise(work, check.work, monitors.during, h, rtol)
                error = max(error, weight * accuracy.local_error(first.tableau, work))
            elif is_noisy:
                accuracy.allow_for_noise(work, check.work, monitors.before, h, rtol)
            if (
                error <= 1
                and not settings.signed
                and accuracy.turns_negative(work, tolerance, rtol)
            ):
                status, error = NEGATIVE, np.inf
            if error <= 1 and settings.checked:
                _lift(first.tableau, work.increments, check.tableau.nodes, check.work.increments)
                if varies or features.kinks:
                    rows = check.work.constants
                    _set_times(line, segment, offset + elapsed, h, check.tableau.nodes, rows)
                    evaluate(COEFFICIENTS, work.points, rows, work.rates)
                if not collocate(evaluate, check, h, newton, features):
                    error = np.inf
            if not error <= 1:
                step = h * _shrinkage(error, stages if elapsed else 1.5)
                if step < max(shortest, 1e-13 * elapsed):
                    if not accuracy.let_run_out(work, check.work, slope):
                        return status, now, steps, gap
                    step = 100 * h
                continue

            while written < line.outputs_end[segment]:
                ahead = line.times[written] - start - offset - elapsed
                if ahead > h + ON_THE_KINK * now and not is_last:
                    break
                fraction, row = min(ahead / h, 1.0), out[written]
                accuracy.read_off(check.tableau, check.work, fraction, settings.signed, row)
                if settings.checked:
                    accuracy.read_off(first.tableau, work, fraction, settings.signed, rough)
                    gap = max(gap, accuracy.relative_gap(rough, row, work.floor))
                written += 1
            _final_slope(nodes, work.increments, h, slope)
            remember(first.history, first.tableau, h, work.inputs, work.scratch)
            accuracy.advance(work, accuracy.HELD)
            if accuracy.divides_by_nothing(work, h):
                return VANISHED, now + h, steps, gap
            if settings.checked:
                remember(check.history, check.tableau, h, check.work.inputs, check.work.scratch)
                accuracy.advance(check.work, accuracy.HELD_IN_CHECK)
                if accuracy.grows_back(work, check.work, lost):
                    return UNDERFLOW, now + h, steps, gap
            if features.monitors:
                events.move_on(monitors, work.points)
            elapsed, age = np.inf if is_last else elapsed + h, age + h
            proposed = h * min(MAX_GROWTH, 0.9 * error ** (-1 / stages))
            step, to_event = min(longest, max(proposed, step) if is_last else proposed), np.inf
    return DONE, horizon, steps, gap


@kernel
def _set_times(
    line: Timeline, segment: int, since: float, h: float, nodes: np.ndarray, constants: np.ndarray
) -> None:
    """Give each stage its time and the parameters that follow a table."""
    for stage in range(nodes.size):
        time = since + h * nodes[stage]
        share = min(1.0, time / line.length[segment])
        constants[stage, 0] = line.start[segment] + time
        for i in range(line.varying.size):
            before, after = line.values[segment, 0, i], line.values[segment, 1, i]
            constants[stage, line.varying[i]] = (1 - share) * before + share * after


@kernel
def _shrinkage(error: float, order: float) -> float:
    return max(0.02, 0.8 * error ** (-1 / order)) if np.isfinite(error) else 0.3


@kernel
def _clear(values: np.ndarray) -> None:
    for i in range(values.size):
        values[i] = 0.0


@kernel
def _extrapolate(nodes: np.ndarray, slope: np.ndarray, h: float, increments: np.ndarray) -> None:
    for stage in range(nodes.size):
        for i in range(slope.size):
            increments[stage, i] = slope[i] * h * nodes[stage]


@kernel
def _final_slope(nodes: np.ndarray, increments: np.ndarray, h: float, slope: np.ndarray) -> None:
    span = h * (1 - nodes[-2])
    for i in range(slope.size):
        slope[i] = (increments[-1, i] - increments[-2, i]) / span


@kernel
def _lift(tableau: Tableau, increments: np.ndarray, nodes: np.ndarray, guess: np.ndarray) -> None:
    """The first solution's step is an excellent guess at the check's."""
    for stage in range(nodes.size):
        interpolate(tableau, increments, nodes[stage], guess[stage])
