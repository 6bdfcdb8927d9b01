"""Make rolling-origin forecasts, from each period in turn for the next few, and score them."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Protocol

import numpy as np

from fracdengue.calibration.counts import Counts
from fracdengue.errors import InputError
from fracdengue.progress import progress

#: The forecast hubs' 23 quantiles: the median, and the ends of 11 central intervals.
LEVELS = np.array([0.01, 0.025, *np.arange(1, 20) / 20, 0.975, 0.99])
HORIZONS = {"day": 14, "week": 4, "month": 3, "year": 1}
FEWEST_TO_LEARN_FROM, FEWEST_ORIGINS = 6, 6
MOST_ORIGINS = 40
DRAWS = 4000


def weighted_interval_score(quantiles: np.ndarray, observed: np.ndarray) -> np.ndarray:
    """Score quantiles [..., level] by twice the mean pinball loss (Bracher et al., 2021)."""
    miss = observed[..., None] - quantiles
    return 2 * np.mean(miss * (LEVELS - (miss < 0)), axis=-1)


def central_interval(quantiles: np.ndarray, share: float) -> tuple[np.ndarray, np.ndarray]:
    """The ends of the central interval that holds a share; a share of 0 gives the median twice."""
    (low,) = np.flatnonzero(np.isclose(LEVELS, (1 - share) / 2))
    return quantiles[..., low], quantiles[..., -1 - low]


class Forecaster(Protocol):
    """Forecasts counts from those that it is handed in order, and has no other access to them."""

    def absorb(self, cases: np.ndarray) -> None: ...

    def forecast(self, periods: int, draws: int) -> np.ndarray: ...


class Persistence:
    """The naive baseline, which repeats the last count.

    Its spread is that of the relative changes seen so far over as many periods, each taken in
    either direction.
    """

    def __init__(self) -> None:
        self._logs: list[float] = []

    def absorb(self, cases: np.ndarray) -> None:
        self._logs.extend(np.log1p(cases))

    def forecast(self, periods: int, draws: int) -> np.ndarray:
        logs, shares = np.array(self._logs), (np.arange(draws) + 0.5) / draws
        last = np.flatnonzero(~np.isnan(logs))[-1]
        leads = len(logs) - last + np.arange(periods)
        changes = np.column_stack([np.quantile(_changes(logs, lead), shares) for lead in leads])
        return np.expm1(np.maximum(logs[last] + changes, 0)).round()


def _changes(logs: np.ndarray, lead: int) -> np.ndarray:
    changes = logs[lead:] - logs[:-lead]
    changes = changes[~np.isnan(changes)]
    if len(changes) < 3:  # too few that far apart, so extend the steps as a random walk
        changes = np.diff(logs[~np.isnan(logs)]) * np.sqrt(lead)
    return np.concatenate([changes, -changes])


@dataclass(frozen=True)
class RollingOrigins:
    """Which forecasts are made. It depends on which periods have a count, never on the counts."""

    #: [forecast]: how many periods were known, and the index of the period that is forecast.
    origins: np.ndarray
    targets: np.ndarray

    @classmethod
    def of(cls, counts: Counts) -> "RollingOrigins":
        """Choose the origins and targets for a series.

        The first quarter of the counts is only learnt from. A long series skips some origins, but
        never so many that a later count goes unforecast.
        """
        seen, horizon = np.flatnonzero(counts.observed), HORIZONS[counts.period]
        learnt = max(FEWEST_TO_LEARN_FROM, len(seen) // 4)
        stride = min(horizon, -((learnt - len(seen)) // MOST_ORIGINS))
        pairs = [
            (origin, target)
            for origin in seen[learnt - 1 :: stride] + 1
            for target in seen[(seen >= origin) & (seen < origin + horizon)]
        ]
        if (origins := len({origin for origin, _ in pairs})) < FEWEST_ORIGINS:
            raise InputError(
                f"The series has too many gaps for the memory test: forecasts can be checked from "
                f"{origins} periods, and it needs {FEWEST_ORIGINS}. Give a range with fewer gaps."
            )
        return cls(*np.array(pairs).T)

    @property
    def leads(self) -> np.ndarray:
        return self.targets - self.origins + 1


@dataclass(frozen=True)
class Forecasts:
    """Forecast quantiles, beside the counts that came."""

    quantiles: np.ndarray  # [forecast, level]
    observed: np.ndarray  # [forecast]

    @property
    def wis(self) -> np.ndarray:
        return weighted_interval_score(self.quantiles, self.observed)

    @property
    def log_wis(self) -> np.ndarray:
        """The score on log(1 + cases), so that the peak does not dominate (Bosse et al., 2023)."""
        return weighted_interval_score(np.log1p(self.quantiles), np.log1p(self.observed))

    def coverage(self, share: float) -> float:
        low, high = central_interval(self.quantiles, share)
        return float(np.mean((low <= self.observed) & (self.observed <= high)))


def rolling_forecasts(
    forecaster: Forecaster, cases: np.ndarray, schedule: RollingOrigins, label: str
) -> Forecasts:
    """Hand the counts to a forecaster in order, and collect its forecast at each origin."""
    quantiles = np.empty((len(schedule.origins), len(LEVELS)))
    origins = np.unique(schedule.origins)
    with progress(label, len(origins)) as advance:
        for earlier, origin in pairwise([0, *origins]):
            forecaster.absorb(cases[earlier:origin])
            due = schedule.origins == origin
            drawn = forecaster.forecast(schedule.leads[due].max(), DRAWS)
            quantiles[due] = np.quantile(drawn[:, schedule.leads[due] - 1], LEVELS, axis=0).T
            advance(1)
    forecaster.absorb(cases[origins[-1] :])
    return Forecasts(quantiles, cases[schedule.targets])
