"""The bifurcation at R0 = 1: its direction, and the endemic branch by continuation.

See Castillo-Chavez and Song (2004), Mathematical Biosciences and Engineering 1, 361-404, Theorem
4.1. The equilibria are the same at every order, and so is the direction.

In the continuation a point is the logarithms of the occupied states and of the parameter, so a
branch is followed evenly over many decades, and round its folds.
"""

from dataclasses import dataclass, replace

import numpy as np

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import Balance, endemic_roots
from fracdengue.analysis.r0 import r0_over, thresholds
from fracdengue.analysis.stability import jacobian, local_stability
from fracdengue.analysis.structure import Structure, structure_of
from fracdengue.errors import InputError, SolverError, unknown_name
from fracdengue.models.declaration import Model
from fracdengue.models.problem import Problem

SEARCH_FACTOR = 1e8
RELATIVE_STEP = 1e-5
MAX_POINTS = 5000
#: A branch ends where the parameter stalls and a state is this far below its peak, as at R0 = 1.
VANISHED = 1e-6
CORNER = 1e-5  # how far past a kink to look
LARGEST_TURN = 0.15  # radians between successive tangents


@dataclass(frozen=True)
class CentreManifold:
    """Near the threshold the infected total x obeys x' = a x^2 / 2 + b (value - threshold) x."""

    parameter: str
    threshold: float
    a: float
    b: float
    #: The null vectors, scaled so that the infected entries of `right` sum to 1 = left . right.
    right: dict[str, float]
    left: dict[str, float]

    @property
    def backward(self) -> bool:
        """Whether the endemic branch leaves towards R0 < 1."""
        return self.a > 0


def centre_manifold(
    problem: Problem, parameter: str, threshold: float | None = None
) -> CentreManifold:
    """Find the coefficients where `parameter` makes R0 = 1; by default the nearest such value."""
    value = _nearest_threshold(problem, parameter) if threshold is None else threshold
    critical, model = problem.changed({parameter: value}), problem.model
    structure, state = structure_of(critical), disease_free_state(critical)
    left, right = _null_vectors(structure, jacobian(critical, state))
    # The disease-free state may move with the parameter; differences take that in.
    step = RELATIVE_STEP * (value or 1.0)
    ends = (max(value - step, 0), min(value + step, _ceiling(model, parameter)))
    below, above = (
        left @ jacobian(moved, disease_free_state(moved)) @ right
        for moved in (problem.changed({parameter: end}) for end in ends)
    )
    return CentreManifold(
        parameter,
        value,
        a=_curvature(structure, np.array(list(state.values())), left, right),
        b=float((above - below) / (ends[1] - ends[0])),
        right=dict(zip(model.states, right.tolist(), strict=True)),
        left=dict(zip(model.states, left.tolist(), strict=True)),
    )


def span_around(problem: Problem, local: CentreManifold) -> tuple[float, float]:
    """Find the parameter's range over which R0 moves steadily from 1 down to 0.05 and up to 2."""
    ends, most = [], _ceiling(problem.model, local.parameter)
    for way in (-1, 1):
        values = np.minimum(local.threshold * np.geomspace(1, 1e3, 300) ** way, most)
        radii = r0_over(problem, {local.parameter: values})
        going = (way * np.sign(local.b) * np.diff(radii) > 0) & (radii[1:] > 0.05) & (radii[1:] < 2)
        ends.append(float(values[np.cumprod(going).sum()]))
    return ends[0], ends[1]


def _nearest_threshold(problem: Problem, parameter: str) -> float:
    if parameter not in problem.parameters:
        raise unknown_name("parameter", parameter, problem.parameters)
    value = problem.parameters[parameter] or 1.0
    low, high = value / SEARCH_FACTOR, value * SEARCH_FACTOR
    high = min(high, _ceiling(problem.model, parameter))
    found = thresholds(problem, parameter, low, high)
    if not found:
        raise InputError(
            f"R0 does not cross 1 for {parameter} from {low:.3g} to {high:.3g}. "
            "Choose another bifurcation parameter."
        )
    return min(found, key=lambda threshold: abs(np.log(threshold / value)))


def _ceiling(model: Model, parameter: str) -> float:
    """An order ends at 1, and a control at its bound."""
    if model.control and parameter in model.control.bounds:
        return max(model.control.bounds[parameter][1], model.parameters[parameter])
    return 1.0 if parameter in model.orders else np.inf


def _null_vectors(structure: Structure, matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The left and right null vectors. The right one keeps the totals, as the branch does."""
    from scipy.linalg import eig

    healthy, moving = structure.healthy, ~structure.counters
    infected, (left, right) = moving & ~healthy, np.zeros((2, len(matrix)))
    values, *both = eig(matrix[infected][:, infected], left=True)
    left[infected], right[infected] = (np.abs(vectors[:, values.real.argmax()]) for vectors in both)
    right /= right.sum()
    rest = np.vstack([matrix[healthy], structure.totals(moving).lasting(structure.kernel)])
    rest /= np.abs(rest).max(axis=1, keepdims=True, initial=np.finfo(float).tiny)
    right[healthy] = np.linalg.lstsq(rest[:, healthy], -rest @ right)[0]
    if (np.abs(rest @ right) > 1e-8 * np.abs(right).max()).any():
        raise InputError(
            f"{structure.system.model.name} has no endemic branch at R0 = 1: infection uses up a "
            "population that nothing renews. Add births or a loss of immunity, or leave out "
            "--bifurcation."
        )
    return left / (left @ right), right


@np.errstate(all="ignore")
def _curvature(
    structure: Structure, state: np.ndarray, left: np.ndarray, right: np.ndarray
) -> float:
    """left . f''(right, right), from exact slopes along `right`, by Richardson extrapolation.

    The scale on which the rates bend is unknown, so steps of all lengths are tried.
    """
    system, size = structure.system, max(*state, *structure.initial, 1.0)
    steps = 1e3 * size / np.abs(right).max() / 2.0 ** np.arange(100)
    points = state + np.append(0, steps)[:, None] * right
    parts = system.term_slopes(points, structure.values, right[None])[..., 0]
    parts *= left @ system.stoichiometry
    estimates = (parts[1:] - parts[0]).sum(axis=1) / steps
    for order in (1, 2, 3):
        estimates = estimates[1:] + np.diff(estimates) / (2**order - 1)
    rounding = 1e-15 * np.abs(parts[0]).sum() / steps[4:]
    errors = (np.abs(np.diff(estimates)) + rounding) / np.abs(estimates[1:])
    # Of the good estimates take the shortest step's, as a longer one may have passed a kink.
    good = errors <= max(10 * np.nanmin(errors, initial=0.01), 1e-11)
    return float(estimates[1:][good][-1]) if good.any() else 0.0


@dataclass(frozen=True)
class Branch:
    """Points in order along one curve. `branch["I_h"]` is a state along it."""

    parameter: str
    values: np.ndarray
    names: tuple[str, ...]
    states: np.ndarray  # [point, state]
    r0: np.ndarray
    stable: np.ndarray
    #: The indices of the points at which the branch turns back, each located to about 1e-10.
    folds: tuple[int, ...]

    def __getitem__(self, state: str) -> np.ndarray:
        return self.states[:, self.names.index(state)]


def endemic_branches(
    problem: Problem, parameter: str, low: float, high: float, step: float = 0.3
) -> list[Branch]:
    """Follow each branch with `parameter` from `low` to `high`; `step` is in log units.

    The search starts inside both ends, midway and on each side of each value at which R0 = 1.
    A `low` of 0, where a compartment may empty, is read as `high` / 100,000.
    """
    if not 0 <= low < high < np.inf:
        raise InputError(f"The range of {parameter} is {low} to {high}. Give a low, then a high.")
    low, shift = (low, 0.0) if low else (high * 1e-5, high / 100)
    near = [x * f for x in thresholds(problem, parameter, low, high) for f in (0.99, 1.01)]
    seeds = [*(low + (high - low) * np.array([0.999, 0.5, 0.001])), *near]
    traced: list[tuple[_Curve, np.ndarray, tuple[int, ...]]] = []
    for value in (seed for seed in seeds if low < seed < high):
        for balance, root in endemic_roots(problem.changed({parameter: value})):
            curve = _Curve(problem, balance, parameter, low, high, step, shift)
            start = np.append(root, curve.coordinate(value))
            same = (p for c, p, _ in traced if (c.balance.support == balance.support).all())
            if not any(curve.passes_through(points, start) for points in same):
                traced.append((curve, *curve.trace(start)))
    return [_branch(*parts) for parts in traced]


@dataclass(frozen=True)
class _Curve:
    """Pseudo-arclength continuation of the roots of a `Balance`."""

    problem: Problem
    balance: Balance
    parameter: str
    low: float
    high: float
    step: float
    #: Added before taking the parameter's logarithm, so that few steps are spent near 0.
    shift: float

    def coordinate(self, value: float) -> float:
        return float(np.log(value + self.shift))

    def value(self, coordinate: np.ndarray) -> np.ndarray:
        return np.exp(coordinate) - self.shift

    def linearise(self, point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        values = self.value(point[-1] + np.array([0, -1e-6, 1e-6]))
        constants = {**self.problem.constants, self.parameter: values}
        residuals, slopes = self.balance.linearise(np.tile(point[:-1], (3, 1)), constants)
        return residuals[0], np.column_stack([slopes[0], (residuals[2] - residuals[1]) / 2e-6])

    def correct(
        self, guess: np.ndarray, normal: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray] | None:
        """The curve's point in the plane through `guess`, and its tangent on the normal's side."""
        point = guess
        for _ in range(8):
            residuals, slopes = self.linearise(point)
            if not np.isfinite(slopes).all():
                break
            inverse = np.linalg.pinv(np.vstack([slopes, normal]))
            change = inverse[:, :-1] @ residuals
            point = point - change
            if np.abs(change).max() < 1e-6 and np.abs(residuals).max() < 1e-9:
                return point, inverse[:, -1] / np.linalg.norm(inverse[:, -1])
        return None

    def trace(self, start: np.ndarray) -> tuple[np.ndarray, tuple[int, ...]]:
        """Both ways from the start, beginning at the end with less infection."""
        tangent = np.linalg.svd(self.linearise(start)[1])[2][-1]
        path = self.follow(start, tangent)
        if not np.array_equal(path[-1][0], start):  # which would be a closed curve
            path = [*self.follow(start, -tangent)[:0:-1], *path]
        ends = self.balance.states(np.array([path[0][0][:-1], path[-1][0][:-1]]))
        if np.diff(ends[:, self.balance.system.infected].sum(axis=1)) < 0:
            path.reverse()
        folds = tuple(i for i, (_, is_fold) in enumerate(path) if is_fold)
        return np.array([point for point, _ in path]), folds

    def follow(self, start: np.ndarray, tangent: np.ndarray) -> list[tuple[np.ndarray, bool]]:
        """Points, each with whether it is a fold, until the range or the branch ends."""
        path, point, peaks, length = [(start, False)], start, start[:-1], self.step / 4
        bounds = self.coordinate(self.low), self.coordinate(self.high)
        while len(path) < MAX_POINTS and length > 1e-9:
            guess = point + length * tangent
            edge = np.clip(guess[-1], *bounds)
            at_edge, normal = edge != guess[-1], tangent
            if at_edge:
                guess = point + tangent * (edge - point[-1]) / tangent[-1]
                normal = np.sign(tangent[-1]) * np.eye(point.size)[-1]
            found = self.correct(guess, normal)
            if not found or found[1] @ tangent < np.cos(LARGEST_TURN):
                length /= 2
                if length < CORNER / 100 and (past := self.past_corner(point, tangent)):
                    path[-1:] = [(point, past[1][-1] * tangent[-1] < 0), (past[0], False)]
                    (point, tangent), length = past, self.step / 4
                continue
            if not at_edge and not bounds[0] <= found[0][-1] <= bounds[1]:
                length /= 2
                continue
            if found[1][-1] * tangent[-1] < 0:
                path.append((self.fold(point, tangent, tangent @ (found[0] - point)), True))
            if len(path) > 5 and self.passes_through(np.array([point, found[0]]), start):
                return [*path, (start, False)]
            (point, tangent), length = found, min(1.5 * length, self.step)
            path.append((point, False))
            peaks = np.maximum(peaks, point[:-1])
            vanished = (point[:-1] - peaks).min() < np.log(VANISHED)
            unbounded = (start - point).min() < 2 * np.log(VANISHED)
            if at_edge or (abs(tangent[-1]) < 1e-4 and (vanished or unbounded)):
                return path
        raise SolverError(
            f"The endemic branch was lost at {self.parameter} = {self.value(point[-1]):.6g}. "
            "Smooth any step in the rates, or follow another parameter."
        )

    def past_corner(
        self, point: np.ndarray, tangent: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray] | None:
        """The next point and tangent, where a kink in a rate bends the curve or turns it back."""
        slopes = self.linearise(point + CORNER * tangent)[1]
        if self.balance.system.kinks and np.isfinite(slopes).all():
            onward = np.linalg.svd(slopes)[2][-1]
            for way in (onward, -onward):
                found = self.correct(point + 10 * CORNER * way, way)
                if found and found[1] @ way > max(np.cos(LARGEST_TURN), abs(found[1] @ tangent)):
                    return found
        return None

    def fold(self, point: np.ndarray, tangent: np.ndarray, length: float) -> np.ndarray:
        """Bisect for where the tangent has no part along the parameter."""
        near, far, fold = 0.0, length, point
        for _ in range(20):
            middle = (near + far) / 2
            fold, direction = self.correct(point + middle * tangent, tangent) or (fold, tangent)
            near, far = (middle, far) if direction[-1] * tangent[-1] > 0 else (near, middle)
        return fold

    def passes_through(self, points: np.ndarray, target: np.ndarray) -> bool:
        chords = np.diff(points, axis=0)
        lengths = np.maximum(np.linalg.norm(chords, axis=1), 1e-300)
        along = np.clip(((target - points[:-1]) * chords).sum(axis=1) / lengths**2, 0, 1)
        gaps = np.linalg.norm(points[:-1] + along[:, None] * chords - target, axis=1)
        return bool((gaps <= LARGEST_TURN * lengths / 2).any())


def _branch(curve: _Curve, points: np.ndarray, folds: tuple[int, ...]) -> Branch:
    problem, parameter, names = curve.problem, curve.parameter, curve.problem.model.states
    values = np.clip(curve.value(points[:, -1]), curve.low, curve.high)
    states = curve.balance.states(points[:, :-1])
    stable = np.array(
        [
            local_stability(
                replace(problem, parameters={**problem.parameters, parameter: value}),
                dict(zip(names, state, strict=True)),
            ).stable
            for value, state in zip(values, states, strict=True)
        ]
    )
    stable[list(folds)] = False
    r0 = r0_over(problem, {parameter: values})
    return Branch(parameter, values, names, states, r0, stable, folds)
