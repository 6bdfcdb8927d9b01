"""Take one Radau IIA step of a model and its history, by simplified Newton iteration."""

import math
from typing import NamedTuple

from fracdengue.compiler.types import Indices, Vector, zeros
from fracdengue.jit import kernel
from fracdengue.models.contract import (
    JACOBIAN,
    LANES,
    RATES,
    EvaluateStages,
    Features,
    Stages,
    StageVector,
)
from fracdengue.solvers.radau.history import History, respond
from fracdengue.solvers.radau.tableau import ModeMatrix, Modes, ModeVector, Tableau

MAX_ITERATIONS = 12
# Errors are relative to the value itself, down to nearly the end of the floating-point range.
TINY = 1e-270
# A tally, or a compartment that runs out, is measured against no less than this share of its peak.
NEGLIGIBLE = 1e-12


class Work(NamedTuple):
    """A solution's current value and the working arrays of its next step."""

    states: int
    remembered: Indices  # [memory term]: the state that it is a memory of
    value: Vector  # [column]: the states, then the tallies
    peak: Vector  # [column]
    floor: Vector  # [column]: the least that an error is measured against
    lasting_floor: Vector  # [column]: the part of that which is not due to noise
    constants: StageVector  # [constant]
    increments: StageVector  # [column]
    points: StageVector  # [channel]: the states, then the memory terms
    rates: StageVector  # [column]
    jacobians: StageVector  # [state and channel]
    modal: ModeVector  # [state]: the increments, which Newton's method solves for
    inputs: ModeVector  # [channel]: what the filters receive, less its level
    correction: ModeVector  # [state]
    factors: ModeMatrix  # [state, state]
    lagrange: StageVector  # [stage]: its weight at each of several times


class Solver(NamedTuple):
    tableau: Tableau
    history: History
    work: Work


@kernel
def new_work(channels: int, remembered: Indices, columns: int, constants: int) -> Work:
    states = channels - remembered.size
    return Work(
        states,
        remembered,
        zeros(float, columns),
        zeros(float, columns),
        zeros(float, columns),
        zeros(float, columns),
        zeros(Stages, constants),
        zeros(Stages, columns),
        zeros(Stages, channels),
        zeros(Stages, columns),
        zeros(Stages, states * channels),
        zeros(Modes, states),
        zeros(Modes, channels),
        zeros(Modes, states),
        zeros(Modes, states, states),
        zeros(Stages, LANES),
    )


@kernel
def start_from(work: Work, start: Vector, constants: Vector) -> None:
    for i in range(start.size):
        work.value[i] = work.peak[i] = start[i]
        work.floor[i] = work.lasting_floor[i] = TINY
    for i in range(work.states):
        work.factors[i, i] = 0.0  # noise is judged by these, even if no step has succeeded
    for i in range(constants.size):
        work.constants[i] = constants[i]


@kernel
def slope_of(solver: Solver, state: int, channel: int) -> float:
    """An entry of the Jacobian, at a stage in the middle of the step."""
    work = solver.work
    return work.jacobians[state * len(work.points) + channel, solver.tableau.middle]


@kernel
def collocate(
    evaluate: EvaluateStages,
    solver: Solver,
    step: float,
    tolerance: float,
    features: Features,
    contraction: float,
) -> tuple[bool, float]:
    """Improve the guess in `work.increments` until it solves the step; say whether it does.

    `contraction` is the factor by which the changes are expected to shrink. The last one that was
    seen is returned.
    """
    tableau, history, work = solver
    respond(history, tableau, step)
    for i in range(work.states):
        work.modal[i] = work.increments[i] @ tableau.to_modal
    converged, previous, per_step = False, math.inf, 1 / (step * tableau.eigenvalues)
    for iteration in range(MAX_ITERATIONS):
        _locate_stages(solver, per_step)
        evaluate(RATES, work.points, work.constants, work.rates)
        if converged:
            for i in range(work.states, work.value.size):
                work.increments[i] = step * (work.rates[i] @ tableau.integrate)
            return True, contraction
        if iteration == 0 or features.has_roots:
            evaluate(JACOBIAN, work.points, work.constants, work.jacobians)
            _factorise_newton_matrices(solver, per_step)
            if _damps_growth(solver, step):
                break
        change = _correct(solver)
        # Empty compartments fill one after another, so the first few changes need not shrink.
        if not math.isfinite(change) or (iteration > 4 and change > 2 * previous):
            break
        contraction = change / previous if iteration else contraction
        converged = change * contraction <= tolerance * (1 - contraction) or change < 1e-13
        if features.has_ramps and change >= 1e-13:  # go on to rounding level: a ramp is narrow
            converged = iteration > 1 and contraction > 0.5 and change <= tolerance
        if features.has_roots and change > 0 and (iteration == 0 or contraction > 100):
            converged = False  # near 0 a root is so steep that the first changes are all small
        previous = change
    return False, contraction


@kernel
def _locate_stages(solver: Solver, per_step: Modes) -> None:
    """Set the points at which to evaluate the model, and the inputs that they imply."""
    tableau, history, work = solver
    for i in range(work.states):
        work.points[i] = work.value[i] + work.increments[i]
        slope = work.modal[i] * per_step
        work.inputs[i] = (slope + history.past[i]) * history.per_gain[history.kernel_of[i]]
    for term in range(work.remembered.size):
        i, channel = work.remembered[term], work.states + term
        signal = (work.value[i] - history.level[channel]) * tableau.ones + work.modal[i]
        work.inputs[channel] = signal
        memory = history.gain[history.kernel_of[channel]] * signal - history.past[channel]
        work.points[channel] = (memory @ tableau.to_stages).real


@kernel
def _factorise_newton_matrices(solver: Solver, per_step: Modes) -> None:
    _, history, work = solver
    states, factors = work.states, work.factors
    for i in range(states):
        for j in range(states):
            factors[i, j] = -slope_of(solver, i, j)
        factors[i, i] += per_step * history.per_gain[history.kernel_of[i]]
        for term in range(work.remembered.size):
            gain = history.gain[history.kernel_of[states + term]]
            factors[i, work.remembered[term]] -= slope_of(solver, i, states + term) * gain
    _factorise(factors)


@kernel
def _damps_growth(solver: Solver, step: float) -> bool:
    """Whether the step is so long that it would damp a disturbance that should grow.

    Such growth shows as a negative pivot. Error control misses it under the floor, and close to an
    unstable state; memory keeps a solution from being either for long.
    """
    tableau, history, work = solver
    for i in range(work.states):
        k, per_pivot = history.kernel_of[i], work.factors[i, i, 0]
        unseen = history.terms[k] == 1 or abs(work.value[i]) < work.floor[i]
        if per_pivot.real < 0 and work.value[i] != 0 and unseen:
            response = abs(step * tableau.eigenvalues[0] * history.gain[k, 0])
            if (1 / per_pivot).real * response < -1 and response > 2 * history.instant[k]:
                return True
    return False


@kernel
def _correct(solver: Solver) -> float:
    """One Newton iteration; returns the relative size of its change."""
    tableau, history, work = solver
    for i in range(work.states):
        work.correction[i] = (work.rates[i] - history.level[i]) @ tableau.to_modal - work.inputs[i]
    _substitute(work.factors, work.correction)
    squares = 0.0
    for i in range(work.states):
        work.modal[i] += work.correction[i]
        increment = (work.modal[i] @ tableau.to_stages).real
        moved = abs(increment - work.increments[i]).sum()
        work.increments[i] = increment
        size = max(abs(work.value[i]), abs(work.value[i] + increment[-1]), work.floor[i])
        squares += (moved / size) ** 2
    return math.sqrt(squares) / LANES


@kernel
def _factorise(matrix: ModeMatrix) -> None:
    """LU in place; the diagonal ends up holding the pivots' reciprocals.

    There is no pivoting. A compartment model's matrix is close to diagonally dominant, and a poor
    factorisation only slows Newton's method, which shortens the step. Exchanging rows would also
    leak rounding errors into empty compartments, and so seed an outbreak.
    """
    size = len(matrix)
    for k in range(size):
        matrix[k, k] = per_pivot = 1 / matrix[k, k]
        for i in range(k + 1, size):
            if (matrix[i, k] != 0).any():
                matrix[i, k] = factor = matrix[i, k] * per_pivot
                for j in range(k + 1, size):
                    matrix[i, j] -= factor * matrix[k, j]


@kernel
def _substitute(factors: ModeMatrix, vector: ModeVector) -> None:
    """Overwrite a right-hand side with the solution."""
    size = len(factors)
    for i in range(1, size):
        total = vector[i]
        for j in range(i):
            total = total - factors[i, j] * vector[j]
        vector[i] = total
    for i in range(size - 1, -1, -1):
        total = vector[i]
        for j in range(size - 1, i, -1):
            total = total - factors[i, j] * vector[j]
        vector[i] = total * factors[i, i]
