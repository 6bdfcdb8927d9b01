"""The best fits of a calibration, by bounded least squares from many starts at once."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from fracdengue.calibration.priors import WIDEST_SCORE, latin_hypercube
from fracdengue.calibration.problem import Calibration
from fracdengue.errors import SolverError

SCREENED_PER_START = 20
# A mode this far below the best in log density holds a negligible share of the posterior.
NEGLIGIBLE = 4.0
# Long enough to stand clear of the noise that adaptive time steps leave in the residuals.
DIFFERENCE = 5e-5
#: Tried at each step, as multiples of the damping that did best at the last.
DAMPINGS = np.array([0.04, 0.4, 4.0])
#: A uniform prior over this range has a standard deviation of 1, as a score has.
RANGE = np.sqrt(12)
NOISE_ROUNDS, NOISE_GAIN = 4, 0.01


@dataclass(frozen=True)
class Optimum:
    """Where a search ended. If the model fails at its start, the height is -inf."""

    scores: np.ndarray
    #: The unknowns, the held ones too. `Calibration.scores` makes them a start of a related fit.
    unknowns: dict[str, float]
    expected: np.ndarray  # [period]
    log_likelihood: float
    #: What was maximised: the log likelihood, less the priors' penalty if there was one.
    height: float
    sum_of_squares: float
    converged: bool


def best_fits(
    calibration: Calibration,
    starts: np.ndarray | Sequence[np.ndarray],
    steps: int = 25,
    polish: int = 2,
    *,
    penalised: bool = True,
    tolerance: float = 1e-6,
    cores: int = 1,
) -> list[Optimum]:
    """Take a few `steps` from every start, then follow the `polish` best to the end.

    The optima come best first. The other parameters are those of `climb`.
    """

    def ranked(starts: np.ndarray | Sequence[np.ndarray], steps: int) -> list[Optimum]:
        optima = climb(
            calibration, starts, steps, penalised=penalised, tolerance=tolerance, cores=cores
        )
        return sorted(optima, key=lambda optimum: -optimum.height)

    rough = ranked(starts, steps)
    if rough[0].height == -np.inf:
        raise SolverError(
            f"{calibration.model.name} cannot be solved from any starting point. Check it with "
            "`fracdengue simulate`, narrow the unknowns' bounds, or fit a shorter range of dates."
        )
    unfinished = [one for one in rough[:polish] if not one.converged]
    finished = ranked([one.scores for one in unfinished], 10 * steps) if unfinished else []
    others = [one for one in rough[:polish] if one.converged] + rough[polish:]
    return sorted(finished + others, key=lambda optimum: -optimum.height)


def promising_starts(calibration: Calibration, count: int, rng: np.random.Generator) -> np.ndarray:
    """The best of many draws from the prior, as scores [start, unknown].

    The model's `guesses` may improve the draws first. The noise starts at its prior's median.
    """
    cube = latin_hypercube(2 * SCREENED_PER_START * count, len(calibration.names), rng)
    drawn = np.where(_is_noise(calibration), 0.0, ndtri(cube).clip(-3, 3))
    groups = calibration.model.guesses(calibration, drawn)
    shares = np.array_split(np.arange(count), len(groups))
    return np.vstack(
        [
            group[np.argsort(-calibration.log_density(group))[: len(share)]]
            for group, share in zip(groups, shares, strict=True)
        ]
    )


def modes_of(optima: Sequence[Optimum]) -> np.ndarray:
    """The scores [mode, unknown] of the optima that are not negligible beside the best."""
    best = max(one.height for one in optima)
    return np.array([one.scores for one in optima if one.height >= best - NEGLIGIBLE])


def climb(
    calibration: Calibration,
    starts: np.ndarray | Sequence[np.ndarray],
    steps: int = 100,
    *,
    fixed: Collection[str] = (),
    penalised: bool = True,
    tolerance: float = 1e-6,
    cores: int = 1,
) -> list[Optimum]:
    """Climb from each start to the optimum above it, with all starts in the same batches.

    Parameters
    ----------
    calibration
        The problem.
    starts
        Scores [start, unknown].
    steps
        The most steps from each start.
    fixed
        Unknowns that stay where each start has them.
    penalised
        Whether an unknown with a normal prior is charged half its squared score. If not, the fit
        is by maximum likelihood. A uniform prior only bounds its unknown.
    tolerance
        A search ends when a step lowers the sum of squares by less than this share.
    cores
        They do not affect the result.

    Returns
    -------
    list of Optimum
        One for each start, in their order.
    """
    scores = np.array(starts, dtype=float, ndmin=2).clip(-WIDEST_SCORE, WIDEST_SCORE)
    free, noise = ~np.isin(calibration.names, list(fixed)), _is_noise(calibration)
    charged = free & ~calibration.prior.bounded & penalised
    squares = _LeastSquares(calibration, free & ~noise, charged & ~noise, cores)
    expected = np.empty((len(scores), len(calibration.cases)))
    converged, going = np.zeros(len(scores), bool), np.arange(len(scores))
    # The mean and the noise are nearly orthogonal, so a few turns at each find the best of both.
    for turn in range(NOISE_ROUNDS):
        allowed = max(2, steps // 4) if turn else steps
        scores[going], converged[going] = squares.descend(scores[going], allowed, tolerance)
        expected[going] = calibration.expected(scores[going], cores)
        before = _heights(calibration, scores[going], expected[going], charged)
        for column in np.flatnonzero(free & noise).tolist():
            scores[going] = _best_noise(
                calibration, scores[going], expected[going], column, charged
            )
        after = _heights(calibration, scores[going], expected[going], charged)
        if not (going := going[after > before + NOISE_GAIN]).size:
            break
    unknowns, values = calibration.unknowns(scores), calibration.values(scores)
    residuals = calibration.likelihood.residuals(calibration.cases, expected, values)
    sums = np.nan_to_num((residuals**2).sum(axis=1), nan=np.inf, posinf=np.inf)
    totals, heights = (_heights(calibration, scores, expected, x) for x in (False, charged))
    return [
        Optimum(
            scores[i],
            {name: float(column[i]) for name, column in unknowns.items()},
            expected[i],
            float(totals[i]),
            float(heights[i]),
            float(sums[i]),
            bool(converged[i]),
        )
        for i in range(len(scores))
    ]


def jacobian(calibration: Calibration, scores: np.ndarray) -> np.ndarray:
    """The slopes of the residuals [period, unknown] at one point; 0 for the noise's unknowns.

    They are for each standard deviation of the prior: in the score of a normal prior, and along the
    range of a uniform one, so that they do not vanish on a bound.
    """
    free = ~_is_noise(calibration)
    squares = _LeastSquares(calibration, free, np.zeros_like(free))
    points = squares.points(scores[None])
    return squares.slopes(points, squares.residuals(points))[0]


def r_squared(observed: np.ndarray, fitted: np.ndarray) -> float:
    return float(1 - ((observed - fitted) ** 2).sum() / ((observed - observed.mean()) ** 2).sum())


def _is_noise(calibration: Calibration) -> np.ndarray:
    return np.array([name in calibration.likelihood.unknowns for name in calibration.names])


def _heights(
    calibration: Calibration, scores: np.ndarray, expected: np.ndarray, charged: np.ndarray | bool
) -> np.ndarray:
    total = calibration.likelihood.total(calibration.cases, expected, calibration.values(scores))
    return np.where(np.isnan(total), -np.inf, total - (charged * scores**2).sum(axis=1) / 2)


def _best_noise(
    calibration: Calibration,
    scores: np.ndarray,
    expected: np.ndarray,
    column: int,
    charged: np.ndarray,
) -> np.ndarray:
    """Set one of the noise's unknowns by ever finer grids, which need no new solution."""
    offsets, repeated = np.linspace(-1, 1, 9), expected.repeat(9, axis=0)
    for reach in WIDEST_SCORE / 4.0 ** np.arange(5):
        tried = scores.repeat(9, axis=0)
        tried[:, column] += np.tile(reach * offsets, len(scores))
        tried = tried.clip(-WIDEST_SCORE, WIDEST_SCORE)
        best = _heights(calibration, tried, repeated, charged).reshape(-1, 9).argmax(axis=1)
        scores = tried[9 * np.arange(len(scores)) + best]
    return scores


class _LeastSquares:
    """Levenberg-Marquardt steps within bounds, bent along the valley (Transtrum and Sethna, 2012).

    SciPy's solver follows one start at a time, and then calling the model costs more than solving
    it. A point has the score of a normal prior, but the place in the range of a uniform one, whose
    score would never reach a bound.
    """

    def __init__(
        self, calibration: Calibration, free: np.ndarray, charged: np.ndarray, cores: int = 1
    ) -> None:
        self._calibration, self._free, self._charged, self._cores = (
            calibration,
            free,
            charged,
            cores,
        )
        self._bounded = calibration.prior.bounded
        self._edge = np.where(self._bounded, RANGE / 2, WIDEST_SCORE)
        # Unknowns that affect different residuals are moved together (Curtis, Powell and Reid).
        periods = len(calibration.cases)
        self._affects = np.vstack([np.zeros((periods, len(free)), bool), np.diag(free)[charged]])
        groups: list[list[int]] = []
        for i in np.flatnonzero(free).tolist():
            self._affects[:periods, i][calibration.model.affected(calibration.names[i])] = True
            apart = (x for x in groups if not self._affects[self._affects[:, i]][:, x].any())
            if (group := next(apart, None)) is None:
                groups.append(group := [])
            group.append(i)
        self._groups = np.array([np.isin(np.arange(len(free)), group) for group in groups], float)

    def points(self, scores: np.ndarray) -> np.ndarray:
        return np.where(self._bounded, RANGE * (ndtr(scores) - 0.5), scores)

    def scores(self, points: np.ndarray) -> np.ndarray:
        scores = np.where(self._bounded, ndtri((points / RANGE + 0.5).clip(0, 1)), points)
        return scores.clip(-WIDEST_SCORE, WIDEST_SCORE)

    def residuals(self, points: np.ndarray) -> np.ndarray:
        flat = points.reshape(-1, points.shape[-1])
        misfit = self._calibration.residuals(self.scores(flat), self._cores)
        return np.hstack([misfit, flat[:, self._charged]]).reshape(*points.shape[:-1], -1)

    def slopes(self, points: np.ndarray, residuals: np.ndarray) -> np.ndarray:
        """[point, residual, unknown], by differences towards the middle of each range."""
        steps = np.where(points > 0, -DIFFERENCE, DIFFERENCE)[:, None]
        changes = self.residuals(points[:, None] + self._groups * steps) - residuals[:, None]
        changes = np.where(np.isfinite(changes), changes, 0)
        return changes.swapaxes(1, 2) @ self._groups * self._affects / steps

    def descend(
        self, scores: np.ndarray, steps: int, tolerance: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """The scores at which each descent ends, and whether it converged."""
        if not self._free.any():
            return scores, np.ones(len(scores), bool)
        with np.errstate(all="ignore"):  # far from the data, squares may overflow
            points = self.points(scores)
            residuals = self.residuals(points)
            sums, damping = _sums(residuals), np.full(len(points), np.nan)
            converged, stalls = np.zeros(len(points), bool), np.zeros(len(points), int)
            for _ in range(steps):
                if not (at := np.flatnonzero(~converged & (sums < np.inf))).size:
                    break
                tried, found, dampings, promised = self._tries(
                    points[at], residuals[at], damping[at]
                )
                best = _sums(found).argmin(axis=1)
                chosen = np.arange(len(at)), best
                gain, small = sums[at] - _sums(found[chosen]), tolerance * sums[at]
                better = gain > 0
                points[at[better]] = tried[chosen][better]
                residuals[at[better]] = found[chosen][better]
                sums = _sums(residuals)
                damping[at] = np.where(better, dampings[chosen], 100 * dampings[:, -1])
                # One small gain may only mean that the damping was wrong.
                stalled = (gain <= small) & (better | (promised[:, -1] <= small))
                stalls[at] = np.where(stalled, stalls[at] + 1, 0)
                converged[at] = stalls[at] >= 2
        return np.where(self._free, self.scores(points), scores), converged

    def _tries(
        self, points: np.ndarray, residuals: np.ndarray, damping: np.ndarray
    ) -> tuple[np.ndarray, ...]:
        """Points [start, try, unknown] to go to; their residuals, dampings and predicted gains."""
        slopes, here, now = self.slopes(points, residuals), points[:, None], residuals[:, None]
        curvature = slopes.swapaxes(1, 2) @ slopes
        first = np.linalg.norm(now @ slopes, axis=(1, 2)) / 10
        least = 1e-14 * curvature.max(axis=(1, 2)) + 1e-300
        dampings = (
            np.maximum(np.where(np.isnan(damping), first, damping), least)[:, None] * DAMPINGS
        )
        damped = curvature[:, None] + dampings[..., None, None] * np.eye(points.shape[1])

        def solved(misfit: np.ndarray) -> np.ndarray:
            low, high = (self._free * (end - here) for end in (-self._edge, self._edge))
            return _bounded_step(damped, misfit @ slopes, low, high)

        straight = solved(now)
        linear = now + straight @ slopes.swapaxes(1, 2)
        reached = self.residuals(here + straight)
        # What the linear model missed on the way shows how the valley bends.
        bent = solved(now + np.where(np.isfinite(reached), reached - linear, 0))
        return (
            here + np.hstack([straight, bent]),
            np.hstack([reached, self.residuals(here + bent)]),
            np.tile(dampings, 2),
            _sums(now) - _sums(linear),
        )


def _bounded_step(
    curvature: np.ndarray, gradient: np.ndarray, low: np.ndarray, high: np.ndarray
) -> np.ndarray:
    """Minimise a quadratic in a box, by guessing which bounds hold and mending the guess."""
    shape, identity = curvature.shape[:-1], np.eye(curvature.shape[-1])
    step, slope = np.zeros(shape), np.broadcast_to(gradient, shape)
    pinned = None
    for _ in range(6):
        holding = ((step <= low + 1e-9) & (slope >= 0)) | ((step >= high - 1e-9) & (slope <= 0))
        holding |= (step < low) | (step > high) | (low == high)
        if pinned is not None and (holding == pinned).all():
            break
        pinned, held = holding, step.clip(low, high) * holding
        pull = -gradient - (curvature @ held[..., None])[..., 0]
        system = np.where(pinned[..., None] | pinned[..., None, :], identity, curvature)
        step = np.linalg.solve(system, np.where(pinned, held, pull)[..., None])[..., 0]
        slope = gradient + (curvature @ step[..., None])[..., 0]
    return np.nan_to_num(step).clip(low, high)


def _sums(residuals: np.ndarray) -> np.ndarray:
    sums = (residuals**2).sum(axis=-1)
    return np.where(np.isnan(sums), np.inf, sums)
