"""Measure a step's local error, and the global error against a second solution.

The second solution, the *check*, takes the same steps with more stages and a finer kernel, and
carries its own history. The gap between the two estimates the error from all of its sources.
"""

import math

from fracdengue.compiler.types import Vector
from fracdengue.jit import kernel
from fracdengue.models.contract import LANES, StageVector
from fracdengue.solvers.radau.collocation import NEGLIGIBLE, TINY, Solver, Work, slope_of

#: Smaller values are returned as 0.
SMALLEST = 1e-200
# What underflows is held at these levels, one in each solution. If it is fed from outside, the two
# agree again; if it grows back by itself, they do not.
HELD, HELD_IN_CHECK = 1e-280, 1e-290
NOISE_MARGIN = 30
WIDEST_RANGE = 100


@kernel
def local_error(solver: Solver) -> float:
    """The largest relative top Chebyshev coefficient among the step's polynomials."""
    tableau, _, work = solver
    largest = 0.0
    for i in range(work.value.size):
        coefficient = (tableau.leading * work.increments[i]).sum()
        if not math.isfinite(coefficient):
            return math.inf
        # A row may be read off near either end, so the smaller counts, within reason.
        start, end = abs(work.value[i]), abs(work.value[i] + work.increments[i, -1])
        size = max(min(start, end), max(start, end) / WIDEST_RANGE) if start else end
        largest = max(largest, abs(coefficient) / max(size, work.floor[i]))
    return largest * tableau.to_chebyshev


@kernel
def turns_negative(work: Work, tolerance: float, rtol: float) -> bool:
    """Whether a state ends below zero by more than error, noise and rounding explain."""
    states, rounding = work.states, 0.0
    for i in range(states):
        rounding = max(rounding, 1e-14 * max(work.peak[i], abs(work.increments[i, -1])))
    for i in range(states):
        slack = tolerance * work.peak[i] + rtol * work.floor[i] + rounding
        if work.value[i] + work.increments[i, -1] < -slack:
            return True
    return False


@kernel
def advance(work: Work, held: float) -> None:
    """Move the values to the end of the step."""
    for i in range(work.value.size):
        value = work.value[i] + work.increments[i, -1]
        if -work.lasting_floor[i] < value < held and work.peak[i] > SMALLEST:
            value = held
        if work.floor[i] > work.lasting_floor[i] and abs(value) < abs(work.value[i]):
            work.floor[i] *= abs(value / work.value[i])  # noise leaves with what it is in
        work.value[i], work.peak[i] = value, max(work.peak[i], abs(value))
        if i >= work.states:
            work.lasting_floor[i] = max(TINY, NEGLIGIBLE * work.peak[i])
        work.floor[i] = max(work.floor[i], work.lasting_floor[i])


@kernel
def allow_for_noise(
    work: Work, check: Work, monitored: StageVector, h: float, tolerance: float
) -> None:
    """Raise the floors so that the rates' rounding, the last of `monitored`, passes."""
    noise = monitored[len(monitored) - work.value.size :]
    for i in range(work.value.size):
        response = 5 * abs(work.factors[i, i, 0]) if i < work.states else h
        for stage in range(LANES):
            floor = NOISE_MARGIN * response * noise[i, stage] / tolerance
            if work.floor[i] < floor < math.inf:
                work.floor[i] = check.floor[i] = floor


@kernel
def grows_back(work: Work, check: Work, lost: Vector) -> bool:
    """Whether a compartment has returned from under its floor, bringing its error with it."""
    for i in range(lost.size):
        value = abs(work.value[i])
        if value < work.lasting_floor[i] and work.peak[i] > SMALLEST:
            lost[i] = 1.0
        elif lost[i] and work.value[i] > max(SMALLEST, 100 * work.floor[i]):
            is_fed = work.increments[i, -1] > 0.999 * value
            if abs(work.value[i] - check.value[i]) > 0.01 * value and not is_fed:
                return True
            lost[i] = 0.0
    return False


@kernel
def divides_by_nothing(solver: Solver, h: float) -> bool:
    """Whether a compartment that has underflowed still moves another, as through I / (S + I)."""
    work, states = solver.work, solver.work.states
    for i in range(states):
        if abs(work.value[i]) < TINY and work.peak[i] > SMALLEST:
            for j in range(states):
                effect = abs(slope_of(solver, j, i) * work.value[i]) * h
                if effect > NEGLIGIBLE * max(work.peak[j], SMALLEST):
                    return True
    return False


@kernel
def let_run_out(work: Work, check: Work, slope: Vector) -> bool:
    """Give a floor to the compartment that is vanishing fastest, if one is all but empty.

    No step can follow, in relative terms, a compartment that reaches zero in a finite time.
    """
    chosen, fastest = -1, 0.0
    for i in range(work.states):
        if max(abs(work.value[i]), work.lasting_floor[i]) < NEGLIGIBLE * work.peak[i]:
            speed = abs(slope[i]) / max(abs(work.value[i]), TINY)
            if speed >= fastest:
                chosen, fastest = i, speed
    if chosen >= 0:
        floor = NEGLIGIBLE * work.peak[chosen]
        work.lasting_floor[chosen] = check.lasting_floor[chosen] = floor
        work.floor[chosen] = check.floor[chosen] = max(floor, work.floor[chosen])
    return chosen >= 0
