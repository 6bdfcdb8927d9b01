"""The best fits of a calibration, by bounded least squares from many starts at once."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtri

from fracdengue.calibration.priors import WIDEST_SCORE, Prior, latin_hypercube
from fracdengue.calibration.problem import Calibration
from fracdengue.errors import SolverError

SCREENED_PER_START = 20
SEARCH_STEPS, MOST_SEARCHES = 20, 4
# A mode this far below the best in log density holds a negligible share of the posterior.
NEGLIGIBLE = 4.0
# Long enough to stand clear of the noise that adaptive time steps leave in the residuals.
DIFFERENCE = 5e-5
#: Tried at each step, as multiples of the damping that did best at the last.
DAMPINGS = np.array([0.04, 0.4, 4.0])
#: A uniform prior over this range has a standard deviation of 1, as a score has.
RANGE = np.sqrt(12)
NOISE_ROUNDS, NOISE_GAIN = 4, 0.01
NOISE_SPREAD = 0.2  # about what the counts leave of the score of the noise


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
    **options: Any,
) -> list[Optimum]:
    """Take a few `steps` from every start, then follow the `polish` best to the end.

    The optima come best first. The `options` are those of `climb`.
    """

    def ranked(starts: np.ndarray | Sequence[np.ndarray], steps: int, fine: bool) -> list[Optimum]:
        optima = climb(calibration, starts, steps, fine=fine, **options)
        return sorted(optima, key=lambda optimum: -optimum.height)

    rough = ranked(starts, steps, fine=False)
    if rough[0].height == -np.inf:
        raise _unsolvable(calibration)
    best = [one.scores for one in rough[:polish]]
    finished = ranked(best, 10 * steps, fine=True) if best else []
    return sorted(finished + rough[polish:], key=lambda optimum: -optimum.height)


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


def independent_modes(
    calibration: Calibration,
    searches: int,
    starts: int,
    seed: int,
    hints: np.ndarray | Sequence[np.ndarray] = (),
) -> list[np.ndarray]:
    """The modes [mode, unknown] that each of several searches finds from starts of its own.

    A search that falls far short of another is told only that, and tries again. What is reached
    from the `hints`, which are scores, is added to every search's finds.
    """
    streams = [np.random.default_rng([seed, search, 0, 1]) for search in range(searches)]
    given = climb(calibration, hints, SEARCH_STEPS, tolerance=1e-3) if len(hints) else []
    found, going = [list(given) for _ in streams], list(range(searches))
    for _ in range(MOST_SEARCHES):
        drawn = np.vstack([promising_starts(calibration, starts, streams[i]) for i in going])
        for place, optimum in enumerate(climb(calibration, drawn, SEARCH_STEPS, tolerance=1e-3)):
            found[going[place // starts]].append(optimum)
        heights = np.array([max(one.height for one in own) for own in found])
        if not (going := np.flatnonzero(heights < heights.max() - NEGLIGIBLE).tolist()):
            break
    if heights.min() == -np.inf:
        raise _unsolvable(calibration)
    return [modes_of(sorted(own, key=lambda optimum: -optimum.height)) for own in found]


def climb(
    calibration: Calibration,
    starts: np.ndarray | Sequence[np.ndarray],
    steps: int = 100,
    *,
    fixed: Collection[str] = (),
    penalised: bool = True,
    tolerance: float = 1e-6,
    stride: float = np.inf,
    fine: bool = False,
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
    stride
        The longest step of any unknown, in standard deviations of its prior. A short one is slower,
        but keeps a descent in the basin that it starts in.
    fine
        Whether to take differences of second order, at twice the cost. Those of first order can
        hide the slope along a nearly flat ridge.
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
    squares = _LeastSquares(calibration, free & ~noise, charged & ~noise, fine, cores)
    expected = np.empty((len(scores), len(calibration.cases)))
    converged, going = np.zeros(len(scores), bool), np.arange(len(scores))
    # The mean and the noise are nearly orthogonal, so a few turns at each find the best of both.
    for turn in range(NOISE_ROUNDS):
        allowed = max(2, steps // 4) if turn else steps
        scores[going], converged[going] = squares.descend(scores[going], allowed, tolerance, stride)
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


def local_scatter(calibration: Calibration, scores: np.ndarray) -> np.ndarray:
    """A square root of Gauss-Newton's covariance at one point, in the units of `jacobian`.

    The prior bounds what the data leave free.
    """
    spread = calibration.likelihood.spread(calibration.residuals(scores[None])[0])
    slopes = np.nan_to_num(jacobian(calibration, scores) / spread, posinf=0, neginf=0)
    prior = np.diag(np.where(_is_noise(calibration), 1 / NOISE_SPREAD, 1.0))
    # By singular values, as the square of so stiff a matrix may lose the loose directions.
    _, stiffness, axes = np.linalg.svd(np.vstack([slopes, prior]), full_matrices=False)
    return axes.T / stiffness


def r_squared(observed: np.ndarray, fitted: np.ndarray) -> float:
    return float(1 - ((observed - fitted) ** 2).sum() / ((observed - observed.mean()) ** 2).sum())


def _unsolvable(calibration: Calibration) -> SolverError:
    return SolverError(
        f"{calibration.model.name} cannot be solved from any starting point. Check it with "
        "`fracdengue simulate`, narrow the unknowns' bounds, or fit a shorter range of dates."
    )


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
        self,
        calibration: Calibration,
        free: np.ndarray,
        charged: np.ndarray,
        fine: bool = False,
        cores: int = 1,
    ) -> None:
        self._calibration, self._free, self._charged, self._cores = (
            calibration,
            free,
            charged,
            cores,
        )
        self._bounded, self._fine = calibration.prior.bounded, fine
        self._from_zero = self._bounded & (calibration.prior.low == 0)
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
        places = Prior.uniform(-RANGE / 2, RANGE / 2).value(scores)
        return np.where(self._bounded, places, scores)

    def scores(self, points: np.ndarray) -> np.ndarray:
        scores = np.where(self._bounded, ndtri((points / RANGE + 0.5).clip(0, 1)), points)
        return scores.clip(-WIDEST_SCORE, WIDEST_SCORE)

    def residuals(self, points: np.ndarray) -> np.ndarray:
        flat = points.reshape(-1, points.shape[-1])
        misfit = self._calibration.residuals(self.scores(flat), self._cores)
        return np.hstack([misfit, flat[:, self._charged]]).reshape(*points.shape[:-1], -1)

    def slopes(self, points: np.ndarray, residuals: np.ndarray) -> np.ndarray:
        """[point, residual, unknown], by differences towards the middle of each range."""
        # A rate whose range begins at 0 may matter on a far smaller scale than that range.
        above = np.where(self._from_zero & (points > -self._edge), points + self._edge, np.inf)
        lengths = np.clip(above / 1000, 1e-12, DIFFERENCE)
        steps = np.where(points > 0, -lengths, lengths)[:, None]
        changes = self.residuals(points[:, None] + self._groups * steps) - residuals[:, None]
        if self._fine:
            further = self.residuals(points[:, None] + 2 * self._groups * steps)
            changes = 2 * changes - (further - residuals[:, None]) / 2
        changes = np.where(np.isfinite(changes), changes, 0)
        return changes.swapaxes(1, 2) @ self._groups * self._affects / steps

    def descend(
        self, scores: np.ndarray, steps: int, tolerance: float, stride: float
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
                    points[at], residuals[at], damping[at], stride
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
        self, points: np.ndarray, residuals: np.ndarray, damping: np.ndarray, stride: float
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
            low, high = (
                self._free * (end - here).clip(-stride, stride) for end in (-self._edge, self._edge)
            )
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
