"""Seasons simulated from two of the papers' models, at a known order."""

import numpy as np
import pandas as pd

import fracdengue

POPULATION, WEEKS = 1_000_000, 52
R0, REPORTING, DISPERSION = 1.5, 0.02, 40


def season(model: str, order: float, seed: int) -> pd.DataFrame:
    """Weekly counts of an outbreak with about 20 days from one case to the next."""
    mean = REPORTING * POPULATION * np.diff({"sk": _sk, "akter": _akter}[model](order))
    return _counted(mean, np.random.default_rng(seed))


def seasons_of_sk(order: float, count: int, seed: int) -> pd.DataFrame:
    """Such seasons of `sk`, joined. Each has its own R0, from 1.3 to 1.8, and its own seed."""
    rng = np.random.default_rng(seed)
    totals = [_sk(order, rng.uniform(1.3, 1.8), rng.lognormal(0, 0.7)) for _ in range(count)]
    return _counted(REPORTING * POPULATION * np.diff(totals).ravel(), rng)


def _counted(mean: np.ndarray, rng: np.random.Generator) -> pd.DataFrame:
    start = pd.date_range("2021-01-04", periods=len(mean), freq="7D")
    cases = rng.negative_binomial(DISPERSION, DISPERSION / (DISPERSION + mean))
    return pd.DataFrame({"start": start, "end": start + pd.Timedelta(days=6), "cases": cases})


def _sk(order: float, r0: float = R0, seed: float = 1.0) -> pd.Series:
    """The declared generation is 56 days, so 2.8 of the model's weeks pass in one of ours."""
    values = {"alpha": order, "beta": order, "p": order, "N_h": 1, "delta": 1, "mu_v": 1 / 7}
    declared = fracdengue.analyze("sk", parameters=values | {"beta_vh": 1})["r0"]
    return fracdengue.simulate(
        "sk",
        until=2.8 * WEEKS,
        every=2.8,
        parameters=values | {"beta_vh": (r0 / declared) ** 2},
        initial={"S_h": 1, "I_h": 1e-4 * seed, "R_h": 0, "S_v": 7, "I_v": 5e-3 * seed},
    )["cases"]


def _akter(order: float) -> pd.Series:
    """Rates are per month, and the model raises each to the order."""
    week, recovery, death = 7 / 30.4375, 4.0, 2.2
    biting = np.sqrt(recovery * death) * R0 ** (1 / order)
    values = {"alpha": order, "phi_h": 1, "phi_m": 1, "beta_h": biting, "beta_m": biting}
    values |= {"tau_h": recovery, "mu_h": 0, "gamma_m": death, "Lambda_m": death}
    return fracdengue.simulate(
        "akter",
        until=week * WEEKS,
        every=week,
        parameters=values | {"gamma_h": 0.0012, "Lambda_h": 0.0012},
        initial={"S_h": 1, "I_h": 2e-4, "H_h": 0, "R_h": 0, "S_m": 1, "I_m": 2e-4},
    )["cases"]
