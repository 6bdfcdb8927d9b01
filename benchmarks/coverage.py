"""How often the 95% intervals of `fit --estimate` hold the values that made the counts.

No series owes anything to our solver. Each has its own true values, drawn from ranges that lie well
inside the bounds, and is fitted with full chains. The profile is of the first unknown.
"""

import contextlib
import io
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

import fracdengue
from benchmarks.parallel import in_parallel
from benchmarks.result import Result
from fracdengue import Caputo, Flow, Infection, Model

SERIES, SEED = 35, 7001  # for each design
PEOPLE, DISPERSIONS = 100_000, (10, 100)
WIDE = (0.001, 100)


@dataclass(frozen=True)
class Design:
    name: str
    model: Model
    #: From the days at which periods begin and end, and the true values, to the expected counts.
    expected: Callable[..., np.ndarray]
    #: For each unknown, the range of its true value, and its bounds.
    unknowns: dict[str, tuple[tuple[float, float], tuple[float, float]]]
    edges: pd.DatetimeIndex
    observe: str = "cases"


def _solved(rates: Callable, start: list[float], times: np.ndarray) -> np.ndarray:
    return solve_ivp(rates, times[[0, -1]], start, "DOP853", times, rtol=1e-10, atol=1e-10).y


def _sir(days: np.ndarray, beta: float, gamma: float, reporting: float) -> np.ndarray:
    def rates(_: float, y: np.ndarray) -> list[float]:
        return [-beta * y[0] * y[1] / PEOPLE, (beta * y[0] / PEOPLE - gamma) * y[1]]

    return -reporting * np.diff(_solved(rates, [PEOPLE - 20, 20], days)[0])


def _host_vector(days: np.ndarray, b: float, V: float, reporting: float) -> np.ndarray:
    def rates(_: float, y: np.ndarray) -> list[float]:
        bitten, biting = b * y[0] * y[3] / PEOPLE, b * y[2] * y[1] / PEOPLE
        return [-bitten, bitten - y[1], PEOPLE - biting - y[2] / 2, biting - y[3] / 2]

    return -reporting * np.diff(_solved(rates, [PEOPLE, 0, 2 * PEOPLE, V], days / 7)[0])


def _forced(days: np.ndarray, beta: float, swing: float, waning: float) -> np.ndarray:
    def rates(t: float, y: np.ndarray) -> list[float]:
        new = beta * (1 + swing * math.sin(2 * math.pi * t / 60)) * y[0] * y[1] / PEOPLE
        return [waning * (PEOPLE - y[0] - y[1]) - new, new - 0.2 * y[1]]

    return _solved(rates, [PEOPLE - 20, 20], days)[1, 1:]


def _fractional(days: np.ndarray, alpha: float, beta: float) -> np.ndarray:
    """By the predictor and corrector of Diethelm, Ford and Freed (2002), at 40 steps a day."""
    step, count = 1 / 40, 40 * int(days[-1])
    lags, start = np.arange(count + 2.0), np.array([PEOPLE - 20.0, 20.0])
    rectangle = np.diff(lags**alpha) * step**alpha / math.gamma(alpha + 1)
    unit = step**alpha / math.gamma(alpha + 2)
    trapezoid = unit * np.diff(lags ** (alpha + 1), 2)

    def rates(y: np.ndarray) -> np.ndarray:
        new = beta * y[0] * y[1] / PEOPLE
        return np.array([-new, new - 0.2 * y[1]])

    past = np.tile(rates(start), (count + 1, 1))
    for n in range(count):
        guess = start + rectangle[n::-1] @ past[: n + 1]
        first = unit * (n ** (alpha + 1) - (n - alpha) * (n + 1) ** alpha) * past[0]
        history = first + trapezoid[:n][::-1] @ past[1 : n + 1]
        past[n + 1] = rates(start + history + unit * rates(guess))
    cases = np.append(0, np.cumsum(-step * (past[1:, 0] + past[:-1, 0]) / 2))
    return np.diff(cases[40 * days.astype(int)])


def _model(name: str, infection: str, *flows: Flow, **parameters: float) -> Model:
    return Model(
        name=name,
        operator=Caputo("alpha"),
        humans={"S": PEOPLE - 20, "I": 20, "R": 0},
        infected=["I"],
        parameters={"alpha": 1.0, "beta": 1.0, "gamma": 0.2, "N": PEOPLE, **parameters},
        flows=[Infection("S", "I", infection), Flow("I", "R", "gamma * I"), *flows],
    )


SIR = _model("sir", "beta * S * I / N")
FORCED = _model(
    "forced",
    "beta * (1 + swing * sin(2 * pi * t / 60)) * S * I / N",
    Flow("R", "S", "waning * R"),
    swing=0.0,
    waning=0.1,
)
HOST_VECTOR = Model(
    name="host_vector",
    time_unit="week",
    operator=Caputo(1),
    humans={"S": PEOPLE, "I": 0, "R": 0},
    vectors={"U": 2 * PEOPLE, "V": 1},
    infected=["I", "V"],
    parameters={"b": 3.0, "N": PEOPLE},
    flows=[
        *(Infection("S", "I", "b * S * V / N"), Flow("I", "R", "I")),
        *(Flow(None, "U", "N"), Infection("U", "V", "b * U * I / N")),
        *(Flow(name, None, f"{name} / 2") for name in "UV"),
    ],
)
REPORTING = ((0.02, 0.3), (0.001, 1))
DESIGNS = [
    Design(
        "SIR, 30 weeks of cases",
        SIR,
        _sir,
        {"beta": ((0.24, 0.32), WIDE), "gamma": ((0.12, 0.17), WIDE), "reporting": REPORTING},
        pd.date_range("2021-01-04", periods=31, freq="7D"),
    ),
    Design(
        "Hosts and vectors, 14 months of cases",
        HOST_VECTOR,
        _host_vector,
        {"b": ((0.65, 0.8), WIDE), "V": ((10, 100), (0.1, 10_000)), "reporting": REPORTING},
        pd.date_range("2021-01-01", periods=15, freq="MS"),
    ),
    Design(
        "Forced SIRS, 120 days of the infectious",
        FORCED,
        _forced,
        {
            "beta": ((0.3, 0.45), WIDE),
            "swing": ((0.1, 0.4), (0, 1)),
            "waning": ((0.01, 0.04), (0, 1)),
        },
        pd.date_range("2021-01-04", periods=121, freq="D"),
        observe="I",
    ),
    Design(
        "Caputo SIR, 20 weeks of cases",
        SIR,
        _fractional,
        {"alpha": ((0.7, 0.95), (0.2, 1)), "beta": ((0.35, 0.5), WIDE)},
        pd.date_range("2021-01-04", periods=21, freq="7D"),
    ),
]


def trial(place: int, folder: str, index: int) -> dict[str, Any]:
    """Simulate one series of the design in that place, and fit it."""
    design, file = DESIGNS[place], Path(folder, f"{index}.csv")
    rng = np.random.default_rng([SEED, place, index])
    truth = {name: rng.uniform(*ends) for name, (ends, _) in design.unknowns.items()}
    mean = design.expected((design.edges - design.edges[0]).days.to_numpy(float), **truth)
    size = np.exp(rng.uniform(*np.log(DISPERSIONS)))
    cases = rng.negative_binomial(size, size / (size + mean))
    end = design.edges[1:] - pd.Timedelta(days=1)
    pd.DataFrame({"start": design.edges[:-1], "end": end, "cases": cases}).to_csv(file, index=False)
    first = next(iter(truth))
    with contextlib.redirect_stderr(io.StringIO()):
        record = fracdengue.fit(
            file,
            model=design.model,
            estimate={name: bounds for name, (_, bounds) in design.unknowns.items()},
            observe=design.observe,
            profile=first,
            cumulative=False,
            seed=int(rng.integers(2**31)),
            cores=1,
        )

    def holds(interval: dict[str, float], value: float) -> bool:
        return interval["low"] <= value <= interval["high"]

    return {
        "held": [holds(record["estimates"][name], value) for name, value in truth.items()],
        "dispersion": holds(record["estimates"]["dispersion"], size),
        "profile": holds(record["profiles"][first], truth[first]),
        "converged": record["diagnostics"]["converged"],
        "warned": bool(record["warnings"]),
    }


def measure() -> list[Result]:
    results, every = [], []
    with TemporaryDirectory() as folder:
        for i, design in enumerate(DESIGNS):
            trials = in_parallel(partial(trial, i, folder), range(SERIES))
            held = np.array([one["held"] for one in trials])
            name = f"{design.name}: of {held.size} intervals, hold the truth"
            results.append(Result(name, 100 * held.mean(), "%", at_least=85))
            every += trials
    held = np.concatenate([one["held"] for one in every])
    name = f"All {held.size} intervals, on {len(every)} series: hold the truth"
    results.append(Result(name, 100 * held.mean(), "%", at_least=91))
    results.append(Result("The same, lest they be too wide", 100 * held.mean(), "%", at_most=99))
    for key, words in {
        "dispersion": "the dispersion's interval holds the truth",
        "profile": "the profile's interval holds the truth",
        "converged": "the chains converged",
        "warned": "there is a warning",
    }.items():
        share = 100 * np.mean([one[key] for one in every])
        results.append(Result(f"Of {len(every)} series, {words}", share, "%"))
    return results
