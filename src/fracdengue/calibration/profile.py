"""The profile likelihood of one unknown: the best fit at each of its values."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri

from fracdengue.calibration.optimize import Optimum, climb
from fracdengue.calibration.problem import Calibration


@dataclass(frozen=True)
class Profile:
    """The best fit at each value of a rising `grid` of one unknown."""

    name: str
    grid: np.ndarray
    optima: list[Optimum]

    @property
    def deviance(self) -> np.ndarray:
        """Twice the fall in height from the best of the grid; inf where no fit was found."""
        heights = np.array([optimum.height for optimum in self.optima])
        return 2 * (heights.max() - heights)

    def interval(self, level: float = 0.95, inflation: float = 1.0) -> tuple[float, float]:
        """The outermost values that a likelihood-ratio test allows, or else the grid's ends.

        The deviance is first divided by `inflation`, for counts that are not independent.
        """
        # Its root is close to a straight line on either side of the best value.
        root, limit = np.sqrt(self.deviance / inflation), np.sqrt(chdtri(1, 1 - level))
        first, last = np.flatnonzero(root <= limit)[[0, -1]]
        ends = [first, max(first - 1, 0)], [last, min(last + 1, len(root) - 1)]
        low, high = (float(np.interp(limit, root[pair], self.grid[pair])) for pair in ends)
        return low, high


def profile(
    calibration: Calibration,
    name: str,
    grid: np.ndarray | Sequence[float],
    starts: np.ndarray | Sequence[np.ndarray],
    steps: int = 15,
    *,
    penalised: bool = True,
    tolerance: float = 1e-5,
    cores: int = 1,
) -> Profile:
    """Profile an unknown, by walking along a grid in both directions from each start.

    Each fit starts where the last two point. At each value the best of all walks is kept.

    Parameters
    ----------
    calibration
        The problem.
    name
        The unknown. Its own prior is never charged.
    grid
        Its values, within its prior's range. Include the best fit's, if that is to be the top.
    starts
        Scores [start, unknown] of good fits: one for each mode that may matter.
    steps, penalised, tolerance, cores
        As in `optimize.climb`, for each fit.
    """
    grid, column = np.unique(grid), calibration.names.index(name)
    places, prior = calibration.priors[name].score(grid), calibration.prior
    best: dict[int, Optimum] = {}
    # A walk: the index that it fits next, its direction, and its last two fits.
    walks = [
        (int(np.abs(places - start[column]).argmin()), 0, start, start)
        for start in np.atleast_2d(starts)
    ]
    while walks:
        indices = np.array([walk[0] for walk in walks])
        last, earlier = (np.array([walk[i] for walk in walks]) for i in (2, 3))
        # A score on a bound is no guide to the next.
        ahead = np.where(prior.bounded & (np.abs(earlier) > 3), last, 2 * last - earlier)
        guesses = np.array([last, ahead])
        guesses[..., column] = places[indices]
        misfit = (calibration.residuals(np.concatenate(guesses), cores) ** 2).sum(axis=1)
        stay, go = np.nan_to_num(misfit, nan=np.inf).reshape(2, -1)
        optima = climb(
            calibration,
            np.where((go < stay)[:, None], guesses[1], guesses[0]),
            steps,
            fixed=[name],
            penalised=penalised,
            tolerance=tolerance,
            cores=cores,
        )
        onward = []
        for (index, direction, before, _), found in zip(walks, optima, strict=True):
            if index not in best or found.height > best[index].height:
                best[index] = found
            now = found.scores if found.height > -np.inf else before
            onward += [
                (index + way, way, now, before if direction else now)
                for way in ([direction] if direction else [-1, 1])
                if 0 <= index + way < len(grid)
            ]
        walks = onward
    return Profile(name, grid, [best[index] for index in range(len(grid))])
