"""The unknowns and their priors, which are the same for every model and see no counts.

Each unknown is a function of standard normal scores. Samplers work on the scores: no bound is in
their way, and what the data leave free stays Gaussian.

Counts fix how fast an outbreak grows, but not how that splits into R0 and the generation time. So
the scores stand for rates per day, and R0 and the seasonal amplitude follow from them.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, ndtr

from fracdengue.calibration.counts import DAYS_PER_YEAR
from fracdengue.calibration.settings import ORDER_PREFIX


@dataclass(frozen=True)
class Unknown:
    """A quantity to estimate, with a uniform prior between bounds; with `log`, log-uniform."""

    name: str
    low: float
    high: float
    log: bool = False


class Space:
    """Maps the unit cube onto the unknowns, so that a uniform point is a draw from their prior."""

    def __init__(self, unknowns: Iterable[Unknown]) -> None:
        self.unknowns = tuple(unknowns)
        self.names = tuple(unknown.name for unknown in self.unknowns)
        self._log = np.array([unknown.log for unknown in self.unknowns])
        self._bounds = np.array([(one.low, one.high) for one in self.unknowns], dtype=float).T
        self._origin, end = self._log_scaled(self._bounds)
        self._width = end - self._origin

    def __len__(self) -> int:
        return len(self.unknowns)

    def values(self, points: np.ndarray) -> dict[str, np.ndarray]:
        """The unknowns by name, for points of any shape whose last axis is the cube's."""
        values = self._origin + self._width * points
        np.exp(values, out=values, where=self._log)
        # Rounding must not carry an order past 1.
        values = np.minimum(np.maximum(values, self._bounds[0]), self._bounds[1])
        return {name: values[..., i] for i, name in enumerate(self.names)}

    def points(self, values: Mapping[str, np.ndarray | float]) -> np.ndarray:
        """The inverse of `values`. Anything beyond a bound is moved onto it."""
        stacked = np.stack([np.asarray(values[name], float) for name in self.names], axis=-1)
        inside = np.clip(stacked, *self._bounds)
        return np.clip((self._log_scaled(inside) - self._origin) / self._width, 0, 1)

    def _log_scaled(self, values: np.ndarray) -> np.ndarray:
        return np.log(values, out=values.copy(), where=self._log)


def latin_hypercube(count: int, dimensions: int, rng: np.random.Generator) -> np.ndarray:
    """One point in each of `count` slices of every axis; SciPy's costs a second to import."""
    slices = rng.permuted(np.tile(np.arange(count), (dimensions, 1)), axis=1).T
    return (slices + rng.random((count, dimensions))) / count


LOWEST_ORDER = 0.2
#: Median, and standard deviation of the logarithm.
LOG_NORMAL = {
    "generation_days": (20.0, 0.35),
    "immune_years": (5.0, 1.5),
    "initial_incidence": (1.0, 2.5),  # reported cases a week among 100,000 people
    "mosquito_surplus": (1.0, 0.75),
    "dispersion": (10.0, 1.5),
}
INCIDENCE_PERSON_DAYS = 7 * 100_000
#: Mean and standard deviation of log(R0) / generation_days.
GROWTH = (0.01, 0.025)
NO_GROWTH = -GROWTH[0] / GROWTH[1]  # the score at which R0 is 1
#: Median, and standard deviation of the log odds.
REPORTING = (0.03, 2.5)
#: Together they give the amplitude and the day of the peak, without a seam at New Year.
SEASON = ("season_cosine", "season_sine")
SEASONAL_GROWTH = 0.025
#: Beyond this the prior holds next to nothing, and the transforms lose their precision.
WIDEST_SCORE = 7.0


def order_name(parameter: str) -> str:
    return ORDER_PREFIX + parameter


def values_at(names: Sequence[str], scores: np.ndarray) -> dict[str, np.ndarray]:
    """The unknowns by name, for scores whose last axis follows `names`.

    `peak_day` counts from the start of the series.
    """
    score = {name: scores[..., i] for i, name in enumerate(names)}
    generation = _log_normal("generation_days", score["generation_days"])
    values = {}
    for name, z in score.items():
        if name == "growth":
            values["r0"] = np.exp(generation * (GROWTH[0] + GROWTH[1] * z))
        elif name in LOG_NORMAL:
            values[name] = _log_normal(name, z)
        elif name == "reporting":
            values[name] = expit(logit(REPORTING[0]) + REPORTING[1] * z)
        elif name == SEASON[0]:
            sine = score[SEASON[1]]
            values["amplitude"] = np.tanh(generation * SEASONAL_GROWTH * np.hypot(z, sine))
            values["peak_day"] = np.arctan2(sine, z) / (2 * np.pi) * DAYS_PER_YEAR
        elif name not in SEASON:
            values[name] = 1 - (1 - LOWEST_ORDER) * ndtr(-z)
    return values


def scale_scores(initial_incidence: float, reporting: float) -> dict[str, float]:
    """The scores of the two unknowns that set how many cases there are."""
    median, spread = LOG_NORMAL["initial_incidence"]
    return {
        "initial_incidence": np.log(initial_incidence / median) / spread,
        "reporting": (logit(reporting) - logit(REPORTING[0])) / REPORTING[1],
    }


def _log_normal(name: str, score: np.ndarray) -> np.ndarray:
    median, spread = LOG_NORMAL[name]
    return median * np.exp(spread * score)
