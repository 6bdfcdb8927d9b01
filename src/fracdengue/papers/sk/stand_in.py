"""A simulated season, for runs that cannot get the San Juan file."""

import numpy as np
import pandas as pd

from fracdengue.models.problem import Problem
from fracdengue.models.sk import model
from fracdengue.solvers.accurate import solve

FIRST_WEEK, WEEKS = "2010-04-09", 52
# The paper prints no initial state. This one gives a season of about the size that it reports.
INITIAL = {"S_h": 2_347_832, "I_h": 1, "R_h": 0, "S_v": 80_800_000, "I_v": 1}
DISPERSION, SEED = 20.0, 2010


def simulate_stand_in() -> pd.DataFrame:
    """Weekly negative-binomial counts around the model at Table 4's means."""
    mean = np.diff(solve(Problem.of(model, initial=INITIAL), np.arange(WEEKS + 1))["cases"])
    cases = np.random.default_rng(SEED).negative_binomial(
        DISPERSION, DISPERSION / (DISPERSION + mean)
    )
    start = pd.date_range(FIRST_WEEK, periods=WEEKS, freq="7D")
    return pd.DataFrame({"start": start, "end": start + pd.Timedelta(days=6), "cases": cases})
