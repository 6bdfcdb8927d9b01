"""Local stability of a steady state, under any operator and with an order for each compartment.

Every operator has the form y = y(0) + a f + b I^q f. In the Laplace transform a small disturbance
therefore has a mode exp(s t) wherever det(I - K(s) M(s)) = 0. K(s) is diagonal, with a + b s^-q for
each compartment, and M(s) is the Jacobian, in which a tempered memory term is (s + tempering)^(1 -
order) times its state.

With one K and a constant M this is Matignon's condition on the eigenvalues (1996, Computational
Engineering in Systems Applications 2, 963-968). Otherwise the roots with Re s > 0 are counted by
the argument principle, which needs no common denominator of the orders.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np
import sympy

from fracdengue.analysis.evaluation import (
    StateFunction,
    array_function,
    complex_step,
    constant_names,
)
from fracdengue.analysis.steady import steady_system
from fracdengue.analysis.structure import Structure, Totals, structure_of
from fracdengue.errors import SolverError
from fracdengue.models.declaration import Model
from fracdengue.models.operators import Kernel, is_ill_posed
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations

#: An eigenvalue this small beside the largest, or this near the critical angle, decides nothing.
RESOLUTION = 1e-11
POINTS_PER_DECADE, MAX_POINTS = 4, 10_000
LARGEST_TURN = np.pi / 6
#: The range of log |s| that floating point can hold.
LOG_RANGE = 640

UNEQUAL_ORDERS = (
    "det(I - K(s) J) has no root with Re s >= 0, K(s) holding each compartment's kernel"
)
ILL_POSED = (
    "The equation is ill-posed here: the operator's instant part, (1 - order) / M times an "
    "eigenvalue, reaches 1. Raise the order, or use Caputo's operator."
)
OUT_OF_RANGE = (
    "The roots of the characteristic equation are beyond floating point. Use larger orders."
)
NOT_SMOOTH = "A rate has a kink or no finite slope here, so there is no linearisation."
FAMILY = "It is one of a family of equilibria, along which a disturbance can move it."
LASTING = "Unequal orders do not conserve its totals: these are the values that they tend to."
DRIFT = "A total is fed through compartments of lower order, so a disturbance makes it drift."


@dataclass(frozen=True)
class Stability:
    #: "marginal" means that the linearisation does not decide.
    verdict: Literal["stable", "unstable", "marginal", "ill-posed"]
    #: Of the Jacobian, with memory terms steady, totals fixed and no counters; rightmost first.
    eigenvalues: np.ndarray
    unstable_modes: int
    #: What qualifies the verdict, in sentences.
    notes: tuple[str, ...]

    @property
    def stable(self) -> bool:
        return self.verdict == "stable"


def criterion(problem: Problem) -> str:
    """Say in words when a state is stable."""
    equal = len(set(problem.model.kernels(problem.parameters))) == 1
    return problem.model.operator.criterion if equal else UNEQUAL_ORDERS


def jacobian(problem: Problem, state: Mapping[str, float]) -> np.ndarray:
    """The Jacobian at a state, with any memory terms at their steady values."""
    point = np.array([state[name] for name in problem.model.states], dtype=float)
    return steady_system(problem).jacobian(point, problem.constants)


def local_stability(problem: Problem, state: Mapping[str, float]) -> Stability:
    """Judge stability against small disturbances that keep the conserved totals.

    Counters are left out. The rest splits into the face on which the state lies, and the absent
    infections that could invade it. The Jacobian is block triangular, so each is judged alone.
    """
    structure = structure_of(problem)
    system, kernel, moving = structure.system, structure.kernel, ~structure.counters
    point = np.array([state[name] for name in problem.model.states], dtype=float)
    matrix, face = characteristic_matrix(problem, state), structure.face(point > 0)
    within = structure.totals(face)
    across = Totals(moving & ~face, within.weights[:0], within.pivots[:0])
    eigenvalues, unstable, undecided, notes = [], 0, False, []
    for space, moved in ((within, face), (across, moving)):
        if not system.is_differentiable(point, structure.values, space.face, moved):
            undecided, notes = True, [NOT_SMOOTH]
            continue
        block = np.where(np.outer(space.face, space.face), matrix.steady, 0.0)
        values = np.linalg.eigvals(block[space.free] @ space.basis).astype(complex)
        eigenvalues += values.tolist()
        if is_ill_posed(block, kernel.instant):
            notes.append(ILL_POSED)
        elif values.size:
            largest = max(np.abs(values).max(), np.abs(block.diagonal()).max())
            telling = values[np.abs(values) > RESOLUTION * largest]
            count, on_axis = _unstable_modes(matrix, kernel, space, telling)
            unstable += count
            undecided |= on_axis or telling.size < values.size
    spectrum = np.sort_complex(eigenvalues)[::-1]
    if ILL_POSED in notes:
        return Stability("ill-posed", spectrum, 0, (ILL_POSED,))
    if unstable:
        return Stability("unstable", spectrum, unstable, ())
    if not undecided and _drifts(structure, within, across.face, matrix.steady):
        undecided, notes = True, [DRIFT]
    elif is_in_family(structure, point):
        notes.append(FAMILY)
    if point[system.infected].any() and (within.lasting(kernel) != within.weights).any():
        notes.append(LASTING)
    return Stability("marginal" if undecided else "stable", spectrum, 0, tuple(notes))


def is_in_family(structure: Structure, state: np.ndarray) -> bool:
    """Whether a total is conserved at this state only because an infection is absent."""
    faces = structure.face(state > 0), ~structure.counters
    return len({structure.totals(face).pivots.size for face in faces}) > 1


def _drifts(structure: Structure, totals: Totals, absent: np.ndarray, slopes: np.ndarray) -> bool:
    """A disturbance of order q dies as t^-q, and a total of higher order sums that without end."""
    orders = structure.kernel.power
    lower = orders[absent] < orders[totals.pivots, None]
    if not lower.any():
        return False
    feeds, stays = totals.weights @ slopes[:, absent], np.linalg.inv(slopes[absent][:, absent])
    return bool((np.abs(feeds @ stays) > 1e-9 * np.abs(feeds) @ np.abs(stays))[lower].any())


@dataclass(frozen=True)
class CharacteristicMatrix:
    """M(s) = instant + the sum over k of remembered[k] (s + temperings[k])^powers[k]."""

    instant: np.ndarray
    remembered: np.ndarray
    temperings: np.ndarray
    powers: np.ndarray

    def __call__(self, s: np.ndarray | complex) -> np.ndarray:
        factors = (np.asarray(s)[..., None] + self.temperings) ** self.powers
        return self.instant + np.tensordot(factors, self.remembered, axes=1)

    @property
    def steady(self) -> np.ndarray:
        """M(0), the Jacobian with steady memory terms."""
        return self(0.0)


def characteristic_matrix(problem: Problem, state: Mapping[str, float]) -> CharacteristicMatrix:
    """Linearise about a steady state, in the Laplace transform."""
    model, memories = problem.model, problem.model.memories.values()
    size, signs = len(model.states), np.eye(len(model.states))
    temperings = np.array([problem.parameters[memory.tempering] for memory in memories])
    powers = np.array([1 - problem.parameters[memory.order] for memory in memories])
    if not memories:
        return CharacteristicMatrix(
            jacobian(problem, state), np.zeros((0, size, size)), temperings, powers
        )
    sources = signs[[model.states.index(memory.state) for memory in memories]]
    point = np.array([state[name] for name in model.states])
    point = np.append(point, temperings**powers * (sources @ point))
    constants = structure_of(problem).values
    slopes = complex_step(_with_memories(model), point, constants, np.eye(point.size))
    remembered = slopes[:, size:].T[:, :, None] * sources[:, None, :]
    return CharacteristicMatrix(slopes[:, :size], remembered, temperings, powers)


@lru_cache(maxsize=64)
def _with_memories(model: Model) -> StateFunction:
    """The right-hand side as a function of the states, followed by the memory terms."""
    names, rates = (*model.states, *model.memories), equations(model).right_hand_side.values()
    function = array_function((*names, *constant_names(model)), list(rates))
    return lambda points, constants: function(
        {**constants, **dict(zip(names, points.T, strict=True))}
    )


def _unstable_modes(
    matrix: CharacteristicMatrix, kernel: Kernel, space: Totals, eigenvalues: np.ndarray
) -> tuple[int, bool]:
    """Count the roots with Re s > 0, and say whether one lies on the axis."""
    instant, scale, power = parts = np.array(kernel)[:, space.face]
    if not matrix.powers.any() and not np.ptp(parts, axis=1).any():
        # This has the angle of z / (1 - a z), and no pole.
        modes = eigenvalues * np.conj(1 - instant[0] * eigenvalues)
        margins = np.abs(np.angle(modes)) - power[0] * math.pi / 2
        return int((margins < -RESOLUTION).sum()), bool((np.abs(margins) <= RESOLUTION).any())

    # Sylvester's identity takes the totals out: det(I - K basis rows) = det(I - rows K basis).
    basis, block = space.basis[space.face], np.ix_(space.free, space.face)
    own = replace(
        matrix,
        instant=matrix.instant[block],
        remembered=matrix.remembered[:, space.free][..., space.face],
    )
    unit = np.eye(basis.shape[1])
    far = np.linalg.inv(unit - own.instant * instant @ basis)

    def relative(log_s: complex) -> np.ndarray:
        """I - M K, scaled so that it tends to I as s grows."""
        gains = instant + scale * np.exp(-power * log_s)
        return far @ (unit - own(np.exp(log_s)) * gains @ basis)

    def is_root_free(log_radius: float) -> bool:
        """Whether beyond this radius each eigenvalue of `relative` is clearly within 1 of 1."""
        bound = replace(own, instant=np.abs(own.instant), remembered=np.abs(own.remembered))
        loop = bound(np.exp(log_radius)) * scale * np.exp(-power * log_radius)
        return np.abs(np.linalg.eigvals(np.abs(far) @ loop @ np.abs(basis))).max() < 0.95

    # A root needs 1 / K to be comparable with the slowest rate, which this bounds from below.
    longest = np.abs(np.linalg.eigvals(np.abs(np.linalg.pinv(own.steady @ basis)))).max()
    temperings = matrix.temperings[matrix.temperings > 0]
    slowest = min(1 / max(longest, 1), *np.abs(eigenvalues), *temperings, 1)
    low = (np.log(1e-4 * slowest * scale) / power).min()
    high = next(filter(is_root_free, (0, *np.geomspace(2, LOG_RANGE, 16))), None)
    if high is None or low < -LOG_RANGE:
        raise SolverError(OUT_OF_RANGE)
    return _winding(relative, low, high)


def _winding(
    relative: Callable[[complex], np.ndarray], low: float, high: float
) -> tuple[int, bool]:
    """Count the zeros of det `relative`(log s) with Re s > 0 and log |s| from `low` to `high`.

    By symmetry half the contour is enough: a small arc, the imaginary axis, and a large arc whose
    share is known. Each eigenvalue's turn is followed, as many could add up to a whole one unseen.
    """
    axis = np.linspace(low, high, int(POINTS_PER_DECADE * (high - low) / np.log(10)) + 2)
    ahead = [*(axis[::-1] + 0.5j * np.pi), *(low + 0.5j * np.pi * np.array([0.75, 0.5, 0.25]))]
    here, before, turned, on_axis = complex(low), relative(low), 0.0, False
    for _ in range(MAX_POINTS):
        if not ahead:
            far_arc = np.angle(np.linalg.eigvals(before)).sum()
            return max(0, round((far_arc - turned) / np.pi)), on_axis
        after = relative(ahead[-1])
        if np.linalg.slogdet(after)[0] == 0:
            ahead[-1] += RESOLUTION / 3
            continue
        turns = np.angle(np.linalg.eigvals(np.linalg.solve(before, after)))
        sharp = np.abs(turns) > LARGEST_TURN
        if sharp.any() and abs(ahead[-1] - here) > RESOLUTION:
            ahead.append((here + ahead[-1]) / 2)
            continue
        # A root on the axis turns the phase by pi either way; pass it on the right.
        turned += np.where(sharp, np.abs(turns), turns).sum()
        on_axis |= bool(sharp.any())
        here, before = ahead.pop(), after
    raise SolverError(OUT_OF_RANGE)


def root_near(matrix: CharacteristicMatrix, guess: complex) -> complex:
    """Follow a root of det(s - M(s)) from an eigenvalue of M(0), or from any guess."""

    def defect(s: complex) -> complex:
        gaps = s - np.linalg.eigvals(matrix(s))
        return gaps[np.abs(gaps).argmin()]

    older, newer = complex(guess), complex(guess - defect(complex(guess)) / 2)
    for _ in range(100):
        if abs(defect(newer)) <= 1e-10 * abs(newer):
            return newer
        slope = (defect(newer) - defect(older)) / (newer - older)
        older, newer = newer, complex(newer - defect(newer) / slope)
        if not np.isfinite(newer) or newer == older:
            break
    raise SolverError(f"The characteristic equation has no root near {guess:.4g}. Try another.")


@dataclass(frozen=True)
class RouthHurwitz:
    #: 1, a_1, ..., a_n of the characteristic polynomial s^n + a_1 s^(n-1) + ... + a_n.
    coefficients: np.ndarray
    #: The leading minors of the Hurwitz matrix: a_1, a_1 a_2 - a_3, and so on.
    minors: np.ndarray
    satisfied: bool


def routh_hurwitz(matrix: np.ndarray) -> RouthHurwitz:
    """Test a Jacobian, in exact arithmetic: the minors cancel heavily when rates differ widely.

    That decides stability at order 1. Below 1 it is sufficient for the Caputo operator, but not
    necessary; for tempered memory it is neither.
    """
    size = len(matrix)
    exact = sympy.Matrix(size, size, [sympy.Rational(float(x)) for x in np.ravel(matrix)])
    coefficients = exact.to_DM(sympy.QQ).charpoly()
    by_index = dict(enumerate(coefficients))
    rows = [[by_index.get(2 * j - i + 1, 0) for j in range(size)] for i in range(size)]
    hurwitz = sympy.Matrix(rows).to_DM(sympy.QQ)
    minors = [hurwitz[:k, :k].det() for k in range(1, size + 1)]
    return RouthHurwitz(
        np.array([float(x) for x in coefficients]),
        np.array([float(x) for x in minors]),
        all(minor > 0 for minor in minors),
    )
