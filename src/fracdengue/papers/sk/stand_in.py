"""Simulated seasons, for runs that cannot get the San Juan file."""

import numpy as np
import pandas as pd

from fracdengue.models.problem import Problem
from fracdengue.models.sk import model
from fracdengue.solvers.accurate import solve

FIRST_WEEK, WEEKS = "2010-04-09", 52
# The paper prints no initial state. This one gives a season of about the size that it reports.
INITIAL = {"S_h": 2_347_832, "I_h": 1, "R_h": 0, "S_v": 80_800_000, "I_v": 1}
DISPERSION, SEED = 20.0, 2010
#: The seasons before the paper's, for pooling: their mosquitoes at the start, over that season's.
EARLIER = (0.8, 1.2, 0.9)


def simulate_stand_in() -> pd.DataFrame:
    """Weekly negative-binomial counts around the model at Table 4's means."""
    seasons = [_season(share, years) for years, share in enumerate((1, *reversed(EARLIER)))]
    return pd.concat(reversed(seasons), ignore_index=True)


def _season(mosquitoes: float, years_before: int) -> pd.DataFrame:
    problem = Problem.of(model, initial=INITIAL | {"S_v": mosquitoes * INITIAL["S_v"]})
    mean = np.diff(solve(problem, np.arange(WEEKS + 1))["cases"])
    cases = np.random.default_rng(SEED - years_before).negative_binomial(
        DISPERSION, DISPERSION / (DISPERSION + mean)
    )
    first = pd.Timestamp(FIRST_WEEK) - pd.Timedelta(weeks=WEEKS * years_before)
    start = pd.date_range(first, periods=WEEKS, freq="7D")
    return pd.DataFrame({"start": start, "end": start + pd.Timedelta(days=6), "cases": cases})
