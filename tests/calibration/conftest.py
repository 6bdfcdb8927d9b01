import numpy as np
import pandas as pd
import pytest

import fracdengue
from fracdengue import Caputo, Flow, Infection, Model
from fracdengue.calibration.settings import FitRun, FitSettings

PEOPLE = 200_000


@pytest.fixture(scope="session")
def sir():
    """R0 is 1.8 and a generation 20 days. It has no mosquitoes, births or deaths."""
    return Model(
        name="sir",
        operator=Caputo(order="alpha"),
        humans={"S": PEOPLE - 200, "I": 200, "R": 0},
        infected=["I"],
        parameters={"alpha": 1.0, "beta": 0.09, "gamma": 0.05},
        flows=[
            Infection("S", "I", "beta**alpha * S * I / (S + I + R)"),
            Flow("I", "R", "gamma**alpha * I"),
        ],
    )


@pytest.fixture(scope="session")
def series():
    def make(cases, freq="7D", first="2021-01-04"):
        edges = pd.date_range(first, periods=len(cases) + 1, freq=freq)
        end = edges[1:] - pd.Timedelta(days=1)
        return pd.DataFrame({"start": edges[:-1], "end": end, "cases": np.array(cases, float)})

    return make


@pytest.fixture(scope="session")
def outbreak(sir, series):
    """Weekly counts from `simulate`, so that they owe nothing to the code that fits them. A tenth
    of infections are reported, with a dispersion of 60."""

    def make(weeks=52, seed=0, **parameters):
        table = fracdengue.simulate(sir, until=7 * weeks, every=7, parameters=parameters)
        mean = 0.1 * np.diff(table["cases"])
        return series(np.random.default_rng(seed).negative_binomial(60, 60 / (60 + mean)))

    return make


@pytest.fixture(scope="session")
def hasty():
    """Enough to exercise every step, and far too little to converge."""
    return FitRun(
        FitSettings(starts=2, walkers=8, warmup=24, fewest_steps=40, most_steps=40, particles=100),
        1,
    )
