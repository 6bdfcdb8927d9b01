"""Check a case series, and hold it as the likelihood needs it."""

from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd

from fracdengue.errors import InputError

FEWEST_PERIODS = 12
LARGEST_POPULATION = 1e10
DAYS_PER_YEAR = 365.25
ONE_SEASON_DAYS = 400  # at most: 13 months


@dataclass(frozen=True)
class Counts:
    """Cases in consecutive periods, from the first that has a count to the last."""

    start: np.ndarray  # [period], as days
    edges: np.ndarray  # [period + 1]: days since the first start
    cases: np.ndarray  # [period]; NaN where missing
    population: float

    @classmethod
    def of(cls, frame: pd.DataFrame, population: float) -> "Counts":
        """Check and convert a table with the columns start, end (a period's last day) and cases."""
        require_population(population)
        cases = frame["cases"].to_numpy(dtype=float, na_value=np.nan)
        _require_informative(cases[~np.isnan(cases)], population)
        first, last = np.flatnonzero(~np.isnan(cases))[[0, -1]]
        start, end = (
            frame[name].to_numpy().astype("datetime64[D]")[first : last + 1]
            for name in ("start", "end")
        )
        # Days that no period covers become a missing period, so no count is stretched over them.
        edges = np.union1d(start, end + 1)
        counts = np.full(len(edges) - 1, np.nan)
        counts[np.searchsorted(edges, start)] = cases[first : last + 1]
        return cls(edges[:-1], (edges - edges[0]).astype(float), counts, float(population))

    def __len__(self) -> int:
        return len(self.cases)

    def part(self, periods: slice) -> "Counts":
        """Some consecutive periods, with the days counted from the first of them."""
        edges = self.edges[periods.start : periods.stop + 1]
        return Counts(self.start[periods], edges - edges[0], self.cases[periods], self.population)

    @property
    def observed(self) -> np.ndarray:
        return ~np.isnan(self.cases)

    @property
    def days(self) -> np.ndarray:
        return np.diff(self.edges)

    @property
    def end(self) -> np.ndarray:
        """Each period's last day."""
        return self.start + self.days.astype(int) - 1

    @property
    def period(self) -> str:
        lengths = {"day": 1, "week": 7, "month": 30, "year": 365}
        return min(lengths, key=lambda name: abs(np.log(np.median(self.days) / lengths[name])))

    @property
    def spans_seasons(self) -> bool:
        """Whether a second season has had time to show."""
        return bool(self.edges[-1] > ONE_SEASON_DAYS) and self.period != "year"


def require_population(population: float) -> None:
    if not isinstance(population, Real) or not 1 <= float(population) <= LARGEST_POPULATION:
        raise InputError(
            f"The population is {population!r}. Give the number of people who live in the area "
            f"that the file covers, from 1 to {LARGEST_POPULATION:,.0f}."
        )


def _require_informative(cases: np.ndarray, population: float) -> None:
    if len(cases) < FEWEST_PERIODS:
        raise InputError(
            f"The series is too short to fit: {len(cases)} of its periods have a count, and about "
            f"ten unknowns need at least {FEWEST_PERIODS}. Give a longer range or finer periods."
        )
    if not cases.any():
        raise InputError(
            f"All {len(cases)} counts are zero, so there is no outbreak to fit. "
            "Choose a region or a range of dates that has cases."
        )
    if cases.max() > population:
        raise InputError(
            f"One period has {cases.max():,.0f} cases, more than the population of "
            f"{population:,.0f}. Give the population in people, not in thousands or millions."
        )
