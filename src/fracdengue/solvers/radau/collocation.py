"""Take one Radau IIA step of a model and its history, by simplified Newton iteration."""

from typing import NamedTuple

import numpy as np

from fracdengue.jit import allocating, kernel
from fracdengue.models.contract import JACOBIAN, RATES, Evaluate, Features
from fracdengue.solvers.radau.history import History, respond
from fracdengue.solvers.radau.kernels import INSTANT
from fracdengue.solvers.radau.tableau import Tableau

MAX_ITERATIONS = 12
# Errors are relative to the value itself, down to nearly the end of the floating-point range.
TINY = 1e-270
# A tally, or a compartment that runs out, is measured against no less than this share of its peak.
NEGLIGIBLE = 1e-12


class Stages(NamedTuple):
    """A solution's current value and the working arrays of its next step."""

    value: np.ndarray  # [column]: the states, then the tallies
    peak: np.ndarray  # [column]
    floor: np.ndarray  # [column]: the least that an error is measured against
    lasting_floor: np.ndarray  # [column]: the part of that which is not due to noise
    remembered: np.ndarray  # [memory term]: the state that it is a memory of
    constants: np.ndarray  # [stage, constant]
    increments: np.ndarray  # [stage, column]
    points: np.ndarray  # [stage, channel]: the states, then the memory terms
    rates: np.ndarray  # [stage, column]
    jacobian: np.ndarray  # [state, channel]
    modal: np.ndarray  # [mode, state]: the increments, which Newton's method solves for
    inputs: np.ndarray  # [mode, channel]: what the filters receive
    correction: np.ndarray  # [mode, state]
    factors: np.ndarray  # [mode, state, state]
    scratch: np.ndarray  # [term]


class Solver(NamedTuple):
    tableau: Tableau
    history: History
    work: Stages


@allocating
def start_stages(
    history: History, start: np.ndarray, constants: np.ndarray, remembered: np.ndarray
) -> Stages:
    modes, channels = history.past.shape
    stages, states = 2 * modes, channels - remembered.size
    work = Stages(
        np.empty(start.size),
        np.empty(start.size),
        np.empty(start.size),
        np.empty(start.size),
        remembered,
        np.empty((stages, constants.size)),
        np.empty((stages, start.size)),
        np.empty((stages, channels)),
        np.empty((stages, start.size)),
        np.empty((states, channels)),
        np.empty((modes, states), np.complex128),
        np.empty((modes, channels), np.complex128),
        np.empty((modes, states), np.complex128),
        np.empty((modes, states, states), np.complex128),
        np.empty(history.rates.shape[1]),
    )
    for i in range(start.size):
        work.value[i] = work.peak[i] = start[i]
        work.floor[i] = work.lasting_floor[i] = TINY
    for stage in range(stages):
        for i in range(constants.size):
            work.constants[stage, i] = constants[i]
    return work


@kernel
def size_of(value: float, increment: float, floor: float) -> float:
    """What an error in this step is measured against."""
    return max(max(abs(value), abs(value + increment)), floor)


@kernel
def collocate(
    evaluate: Evaluate, solver: Solver, step: float, tolerance: float, features: Features
) -> bool:
    """Improve the guess in `work.increments` until it solves the step; say whether it does."""
    tableau, history, work = solver
    respond(history, tableau, step)
    _transform_guess(tableau, work)
    converged, previous = False, np.inf
    for iteration in range(MAX_ITERATIONS):
        _locate_stages(tableau, history, work, step)
        evaluate(RATES, work.points, work.constants, work.rates)
        if converged:
            _integrate_tallies(tableau, work, step)
            return True
        if iteration == 0 or features.has_roots:
            middle = tableau.nodes.size // 2
            evaluate(JACOBIAN, work.points[middle:], work.constants[middle:], work.jacobian)
            if not _factorise_newton_matrices(tableau, history, work, step):
                return False
        change = _correct(tableau, work)
        # Empty compartments fill one after another, so the first few changes need not shrink.
        if not np.isfinite(change) or (iteration > 4 and change > 2 * previous):
            return False
        contraction = change / previous if iteration else 0.5
        converged = change * contraction <= tolerance * (1 - contraction) or change < 1e-13
        if features.has_ramps and change >= 1e-13:  # go on to rounding level: a ramp is narrow
            converged = iteration > 1 and contraction > 0.5 and change <= tolerance
        if features.has_roots and change > 0 and (iteration == 0 or contraction > 100):
            converged = False  # near 0 a root is so steep that the first changes are all small
        previous = change
    return False


@kernel
def _transform_guess(tableau: Tableau, work: Stages) -> None:
    modes, states = work.modal.shape
    for mode in range(modes):
        for i in range(states):
            work.modal[mode, i] = _modal(tableau.to_modal, mode, work.increments, i)


@kernel
def _modal(to_modal: np.ndarray, mode: int, stage_values: np.ndarray, column: int) -> complex:
    real = imaginary = 0.0
    for stage in range(len(stage_values)):
        real += to_modal[mode, stage].real * stage_values[stage, column]
        imaginary += to_modal[mode, stage].imag * stage_values[stage, column]
    return complex(real, imaginary)


@kernel
def _locate_stages(tableau: Tableau, history: History, work: Stages, step: float) -> None:
    """Set the points at which to evaluate the model, and the inputs that they imply."""
    modes, states = work.modal.shape
    for stage in range(2 * modes):
        for i in range(states):
            work.points[stage, i] = work.value[i] + work.increments[stage, i]
        for i in range(states, work.points.shape[1]):
            work.points[stage, i] = 0.0
    for mode in range(modes):
        per_step = reciprocal(step * tableau.eigenvalues[mode])
        k, per_gain = -1, 0j
        for i in range(states):
            if history.kernel_of[i] != k:
                k = history.kernel_of[i]
                per_gain = reciprocal(history.gain[mode, k])
            slope = work.modal[mode, i] * per_step
            work.inputs[mode, i] = (slope + history.past[mode, i]) * per_gain
        for term in range(work.remembered.size):
            i, channel = work.remembered[term], states + term
            signal = work.value[i] * tableau.ones[mode] + work.modal[mode, i]
            work.inputs[mode, channel] = signal
            gain = history.gain[mode, history.kernel_of[channel]]
            memory = gain * signal - history.past[mode, channel]
            for stage in range(2 * modes):
                work.points[stage, channel] += (tableau.to_stages[stage, mode] * memory).real


@kernel
def _factorise_newton_matrices(
    tableau: Tableau, history: History, work: Stages, step: float
) -> bool:
    """Factorise, unless the step is so long that it would damp a disturbance that should grow."""
    modes, states = work.modal.shape
    for mode in range(modes):
        ha = step * tableau.eigenvalues[mode]
        for i in range(states):
            for j in range(states):
                work.factors[mode, i, j] = -work.jacobian[i, j]
            work.factors[mode, i, i] += reciprocal(ha * history.gain[mode, history.kernel_of[i]])
            for term in range(work.remembered.size):
                gain = history.gain[mode, history.kernel_of[states + term]]
                work.factors[mode, i, work.remembered[term]] -= (
                    work.jacobian[i, states + term] * gain
                )
        _factorise(work.factors[mode])

    # Such growth shows as a negative pivot. Error control misses it under the floor, and close to
    # an unstable state; memory keeps a solution from being either for long.
    for i in range(states):
        k = history.kernel_of[i]
        unseen = history.terms[k] == 1 or abs(work.value[i]) < work.floor[i]
        if work.factors[0, i, i].real < 0 and work.value[i] != 0 and unseen:
            response = abs(step * tableau.eigenvalues[0] * history.gain[0, k])
            outgrown = reciprocal(work.factors[0, i, i]).real * response < -1
            if outgrown and response > 2 * history.descriptions[k, INSTANT]:
                return False
    return True


@kernel
def _correct(tableau: Tableau, work: Stages) -> float:
    """One Newton iteration; returns the relative size of its change."""
    modes, states = work.modal.shape
    for mode in range(modes):
        for i in range(states):
            rate = _modal(tableau.to_modal, mode, work.rates, i)
            work.correction[mode, i] = rate - work.inputs[mode, i]
        _substitute(work.factors[mode], work.correction[mode])
        for i in range(states):
            work.modal[mode, i] += work.correction[mode, i]
    squares = 0.0
    for i in range(states):
        moved = 0.0
        for stage in range(2 * modes):
            increment = 0.0
            for mode in range(modes):
                increment += (tableau.to_stages[stage, mode] * work.modal[mode, i]).real
            moved += abs(increment - work.increments[stage, i])
            work.increments[stage, i] = increment
        squares += (moved / size_of(work.value[i], work.increments[-1, i], work.floor[i])) ** 2
    return np.sqrt(squares) / (2 * modes)


@kernel
def _integrate_tallies(tableau: Tableau, work: Stages, step: float) -> None:
    for i in range(work.modal.shape[1], work.value.size):
        for stage in range(tableau.nodes.size):
            total = 0.0
            for other in range(tableau.nodes.size):
                total += tableau.matrix[stage, other] * work.rates[other, i]
            work.increments[stage, i] = step * total


@kernel
def reciprocal(z: complex) -> complex:
    norm = 1 / (z.real * z.real + z.imag * z.imag)
    return complex(z.real * norm, -z.imag * norm)


@kernel
def _factorise(matrix: np.ndarray) -> None:
    """LU in place; the diagonal ends up holding the pivots' reciprocals.

    There is no pivoting. A compartment model's matrix is close to diagonally dominant, and a poor
    factorisation only slows Newton's method, which shortens the step. Exchanging rows would also
    leak rounding errors into empty compartments, and so seed an outbreak.
    """
    size = len(matrix)
    for k in range(size):
        matrix[k, k] = reciprocal(matrix[k, k])
        for i in range(k + 1, size):
            if matrix[i, k] != 0:
                factor = matrix[i, k] * matrix[k, k]
                matrix[i, k] = factor
                for j in range(k + 1, size):
                    matrix[i, j] -= factor * matrix[k, j]


@kernel
def _substitute(factors: np.ndarray, vector: np.ndarray) -> None:
    """Overwrite a right-hand side with the solution."""
    size = len(factors)
    for i in range(1, size):
        total = vector[i]
        for j in range(i):
            total -= factors[i, j] * vector[j]
        vector[i] = total
    for i in range(size - 1, -1, -1):
        total = vector[i]
        for j in range(i + 1, size):
            total -= factors[i, j] * vector[j]
        vector[i] = total * factors[i, i]
