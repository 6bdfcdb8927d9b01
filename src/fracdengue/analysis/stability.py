"""Local stability of a steady state, by the criterion that belongs to the operator.

The Laplace transform of a memory term is (s + tempering)^(1 - order) times that of its state, so
M is not constant and its roots are counted by the argument principle, not found as eigenvalues.

That decides stability at order 1. Below 1 it is sufficient for the Caputo, Atangana-Baleanu and
Caputo-Fabrizio operators, but not necessary; for tempered memory it is neither.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
import sympy

from fracdengue.analysis.evaluation import derivatives, require_autonomous, state_function
from fracdengue.analysis.steady import StateFunction, conserved_totals, steady_system
from fracdengue.errors import SolverError
from fracdengue.models.declaration import Model
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations

POINTS_PER_DECADE = 12
LARGEST_TURN = np.pi / 6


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

    def root_free_radius(self) -> float:
        """Beyond this |s|, every eigenvalue of M(s) / s is clearly below 1 in size."""
        bound = CharacteristicMatrix(
            np.abs(self.instant), np.abs(self.remembered), self.temperings, self.powers
        )
        for radius in 10.0 ** np.arange(0, 280, 2):
            if np.abs(np.linalg.eigvals(bound(radius) / radius)).max() < 0.95:
                return radius
        raise SolverError(
            "The roots of the characteristic equation cannot be bounded. Use larger orders."
        )


def characteristic_matrix(problem: Problem, state: Mapping[str, float]) -> CharacteristicMatrix:
    require_autonomous(problem)
    model, size = problem.model, len(problem.initial)
    slopes = _slopes(model)([state[name] for name in model.states], problem.constants)
    memories = list(model.memories.values())
    remembered = np.zeros((len(memories), size, size))
    for k, memory in enumerate(memories):
        remembered[k, :, model.states.index(memory.state)] = slopes[:, size + k]
    temperings = np.array([problem.parameters[memory.tempering] for memory in memories])
    powers = np.array([1 - problem.parameters[memory.order] for memory in memories])
    return CharacteristicMatrix(slopes[:, :size], remembered, temperings, powers)


def root_near(matrix: CharacteristicMatrix, guess: complex) -> complex:
    """A root of the characteristic equation, followed from an eigenvalue of M(0) or any guess."""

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


def count_unstable_roots(
    matrix: CharacteristicMatrix, basis: np.ndarray, rates: np.ndarray
) -> tuple[int, bool]:
    """The roots with Re s > 0 within the span of `basis`, and whether one lies on the axis.

    `rates` are the sizes of the non-zero eigenvalues of M(0). By symmetry half the contour is
    enough: a small arc round 0, the imaginary axis, and a large arc whose share is known.
    """
    size, radius = basis.shape[1], matrix.root_free_radius()
    smallest = 1e-4 * min(rates.min(initial=1.0), *matrix.temperings[matrix.temperings > 0], 1.0)

    def relative(log_s: np.ndarray) -> np.ndarray:
        s = np.exp(log_s)
        return np.eye(size) - basis.T @ matrix(s) @ basis / s[..., None, None]

    count = int(POINTS_PER_DECADE * (np.log10(radius) - np.log10(smallest)))
    arc = np.log(smallest) + 0.5j * np.pi * np.linspace(0, 1, 4 * size, endpoint=False)
    path = np.append(arc, np.linspace(np.log(smallest), np.log(radius), count) + 0.5j * np.pi)
    phases = np.linalg.slogdet(relative(path))[0]
    for _ in range(40):
        turns = np.angle(phases[1:] * phases[:-1].conj())
        coarse = np.flatnonzero(np.abs(turns) > LARGEST_TURN)
        if not coarse.size or path.size > 100_000:
            break
        middles = (path[coarse] + path[coarse + 1]) / 2
        path = np.insert(path, coarse + 1, middles)
        phases = np.insert(phases, coarse + 1, np.linalg.slogdet(relative(middles))[0])
    far_arc = np.angle(np.linalg.eigvals(relative(path[-1]))).sum()
    # A root on the axis turns the phase by pi either way; pass it on the right.
    turns = np.where(np.abs(turns) > LARGEST_TURN, np.pi, turns)
    return max(0, round((far_arc - turns.sum()) / np.pi)), bool(coarse.size or not phases.all())


@lru_cache(maxsize=64)
def _slopes(model: Model) -> StateFunction:
    """[state, state or memory term], with the memory terms then made steady."""
    symbolic = equations(model)
    rows = derivatives(list(symbolic.right_hand_side.values()), [*model.states, *model.memories])
    return state_function(model, [[x.xreplace(symbolic.steady_memories) for x in r] for r in rows])


@dataclass(frozen=True)
class RouthHurwitz:
    #: 1, a_1, ..., a_n of the characteristic polynomial s^n + a_1 s^(n-1) + ... + a_n.
    coefficients: np.ndarray
    #: The leading minors of the Hurwitz matrix: a_1, a_1 a_2 - a_3, and so on.
    minors: np.ndarray
    satisfied: bool


def routh_hurwitz(matrix: np.ndarray) -> RouthHurwitz:
    """Test a Jacobian, in exact arithmetic: the minors cancel heavily when rates differ widely."""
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


#: An eigenvalue this small beside the largest, or this near the critical angle, decides nothing.
RESOLUTION = 1e-11


@dataclass(frozen=True)
class Stability:
    #: "marginal" means that the linearisation does not decide.
    verdict: Literal["stable", "unstable", "marginal"]
    criterion: str
    #: Of the Jacobian, memory terms being steady and conserved totals fixed; rightmost first.
    eigenvalues: np.ndarray
    unstable_modes: int
    #: Radians by which the worst eigenvalue clears the critical angle; NaN for tempered memory.
    margin: float

    @property
    def stable(self) -> bool:
        return self.verdict == "stable"


def jacobian(problem: Problem, state: Mapping[str, float]) -> np.ndarray:
    """The Jacobian at a state, with any memory terms at their steady values."""
    point = [state[name] for name in problem.model.states]
    return steady_system(problem).jacobian(point, problem.constants)


def local_stability(problem: Problem, state: Mapping[str, float]) -> Stability:
    """Stability against small disturbances that keep any conserved totals.

    For Caputo's operator see Matignon (1996), Computational Engineering in Systems Applications 2,
    963-968. The others follow in the same way: y = y(0) + a f + b I^order f has a mode where
    s^order = b z / (1 - a z), for each eigenvalue z.
    """
    operator, basis = problem.model.operator, _free_directions(problem)
    criterion, matrix = operator.criterion, basis.T @ jacobian(problem, state) @ basis
    if not np.isfinite(matrix).all():
        return Stability("marginal", criterion, np.empty(0, dtype=complex), 0, math.nan)
    eigenvalues = np.sort_complex(np.linalg.eigvals(matrix))[::-1]
    vanishing = np.abs(eigenvalues) <= RESOLUTION * np.abs(eigenvalues).max(initial=0)
    if not problem.model.state_orders:
        full = characteristic_matrix(problem, state)
        unstable, on_axis = count_unstable_roots(full, basis, np.abs(eigenvalues[~vanishing]))
        undecided, margin = on_axis or vanishing.any(), math.nan
    else:
        margins = np.where(vanishing, 0.0, _margins(problem, eigenvalues))
        unstable, margin = int((margins < -RESOLUTION).sum()), float(margins.min(initial=math.pi))
        undecided = margin <= RESOLUTION
    if unstable:
        return Stability("unstable", criterion, eigenvalues, unstable, margin)
    return Stability("marginal" if undecided else "stable", criterion, eigenvalues, 0, margin)


def integral_form(problem: Problem) -> tuple[float, float, float]:
    """(a, b, order) in y = y(0) + a f + b I^order f."""
    return problem.model.common_kernel(problem.parameters, "This analysis")


def _margins(problem: Problem, eigenvalues: np.ndarray) -> np.ndarray:
    instant, _, order = integral_form(problem)
    # This has the angle of z / (1 - a z), and no pole.
    modes = eigenvalues * np.conj(1 - instant * eigenvalues)
    return np.abs(np.angle(modes)) - order * math.pi / 2


def _free_directions(problem: Problem) -> np.ndarray:
    """Orthonormal columns that span the changes of state which keep the conserved totals.

    No column mixes separate totals, as those of an SVD would: rounding in a large population
    would then swamp a small one.
    """
    weights = conserved_totals(problem)
    size = weights.shape[1]
    if not len(weights):
        return np.eye(size)
    spanning = np.array(sympy.Matrix(weights).nullspace(), dtype=float).reshape(-1, size)
    return np.linalg.solve(np.linalg.cholesky(spanning @ spanning.T), spanning).T
