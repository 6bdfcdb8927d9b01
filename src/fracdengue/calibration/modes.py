"""Find the highest modes of a posterior. A model that misses its own loses any comparison."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from fracdengue.calibration.optimize import descend
from fracdengue.calibration.priors import (
    INCIDENCE_PERSON_DAYS,
    NO_GROWTH,
    WIDEST_SCORE,
    scale_scores,
)
from fracdengue.calibration.problem import Target
from fracdengue.calibration.settings import FitRun
from fracdengue.errors import SolverError

SCREENED_PER_START = 20
EVALUATIONS = 25
# A mode this far below the best in log density holds a negligible share of the posterior.
NEGLIGIBLE = 4.0


def find_modes(target: Target, run: FitRun, *hints: np.ndarray) -> np.ndarray:
    """Search for the modes; return their scores [mode, dimension], best first.

    `hints` are further scores to climb from.
    """
    drawn = _promising(target, run.settings.starts, np.random.default_rng(run.seed))
    return climb_to_modes(target, [*drawn, *hints], run.cores)


def climb_to_modes(target: Target, origins: list[np.ndarray], cores: int) -> np.ndarray:
    """Climb from each origin; return the modes that are not negligible, best first."""
    with ThreadPoolExecutor(cores) as pool:
        ends = list(pool.map(lambda origin: _climb(target, origin), origins))
    heights = np.array([height for height, _ in ends])
    if not np.isfinite(heights).any():
        raise SolverError(
            f"{target.candidate.model.name} cannot be solved from any starting point. Check it "
            "with `fracdengue simulate`, or fit a shorter range of dates."
        )
    ranked = np.argsort(-heights, kind="stable")
    return np.array([ends[i][1] for i in ranked if heights[i] >= heights.max() - NEGLIGIBLE])


def _promising(target: Target, count: int, rng: np.random.Generator) -> np.ndarray:
    """The best of many draws at the scale of the counts, and as many again at the threshold.

    Over many generations only an R0 within a hair of 1 gives a slow trend, and the prior would
    hardly ever draw one.
    """
    names = target.candidate.names
    scores = rng.standard_normal((2, SCREENED_PER_START * count, len(names))).clip(-3, 3)
    scores[..., -1] = 0
    scores[1, :, names.index("growth")] = NO_GROWTH
    for name, guess in _scale(target).items():
        scores[..., names.index(name)] = guess + 0.4 * scores[..., names.index(name)]
    shares = [count - count // 2, count // 2]
    chosen = [
        drawn[np.argsort(-target.log_density(drawn))[:share]]
        for drawn, share in zip(scores, shares, strict=True)
    ]
    return np.vstack(chosen)


def _scale(target: Target) -> dict[str, float]:
    """Guess the scores for a start near the first counts, and an outbreak that infects half."""
    seen, people = ~np.isnan(target.cases), target.candidate.population
    cases, days = target.cases[seen], target.candidate.days[seen]
    incidence = (cases[:3].sum() + 0.5) / (days[:3].sum() * people) * INCIDENCE_PERSON_DAYS
    return scale_scores(incidence, min(2 * cases.sum() / people, 0.9))


def _climb(target: Target, origin: np.ndarray) -> tuple[float, np.ndarray]:
    def scores_at(points: np.ndarray) -> np.ndarray:
        return WIDEST_SCORE * (2 * points - 1)

    start = (origin[:-1] / WIDEST_SCORE + 1) / 2
    end = descend(lambda points: target.residuals(scores_at(points)), start, EVALUATIONS).point
    tried = np.array([[*scores_at(end), last] for last in np.linspace(-3, 3, 13)])
    heights = np.nan_to_num(target.log_density(tried), nan=-np.inf, neginf=-np.inf)
    return float(heights.max()), tried[heights.argmax()]
