"""Random outbreaks from outside the family that a fit searches, with and without memory.

Each comes from `fracdengue.simulate`, with a model's declared parameters drawn at random. The
seasons of one series share their biology; each has its own R0, seed and number of mosquitoes.
"""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

import fracdengue
from fracdengue import Flow, Infection, Model
from fracdengue.models.catalogue import load_model

POPULATION, WEEKS = 1_000_000, 52
DAYS = 7 * WEEKS
MODELS = ("sk", "akter", "hanif", "tang", "ahman")
KINDS = ("other rates", "imported cases", "noisy transmission", "seasons", "another model")
HUMAN_DEATH = 1 / (75 * 365)


@dataclass(frozen=True)
class Biology:
    """Rates are per day."""

    recovery: float
    mosquito_death: float
    #: Mosquito prevalence over human prevalence, near the threshold.
    balance: float
    incubation: float
    waning: float


@dataclass(frozen=True)
class Declared:
    """A model's values at which R0 is 1, and the parameter through which people are infected."""

    parameters: dict[str, Any]
    infectivity: str
    #: The susceptible and infectious people, and the same of mosquitoes.
    states: tuple[str, str, str, str]


def series(model: str, order: float, kind: str, seasons: int, seed: int) -> pd.DataFrame:
    """Weekly counts of `seasons` joined outbreaks, with the columns start, end and cases."""
    rng = np.random.default_rng([seed, MODELS.index(model), KINDS.index(kind), seasons])
    if kind == "another model":
        model = rng.choice([name for name in MODELS if name != model])
    biology = Biology(
        recovery=1 / rng.uniform(3, 9),
        mosquito_death=1 / rng.uniform(8, 20),
        balance=_log_uniform(rng, *((5, 60) if model == "sk" else (0.5, 8))),
        incubation=1 / rng.uniform(3, 7),
        waning=1 / _log_uniform(rng, 180, 3600),
    )
    reporting, dispersion = _log_uniform(rng, 0.01, 0.04), _log_uniform(rng, 20, 80)
    disturbance = _disturbance(kind, rng)
    infections = [_season(model, order, biology, rng, **disturbance) for _ in range(seasons)]
    mean = reporting * POPULATION * np.concatenate(infections)
    cases = rng.negative_binomial(dispersion, dispersion / (dispersion + mean))
    start = pd.date_range("2011-01-03", periods=len(cases), freq="7D")
    return pd.DataFrame({"start": start, "end": start + pd.Timedelta(days=6), "cases": cases})


def _disturbance(kind: str, rng: np.random.Generator) -> dict[str, float]:
    if kind == "imported cases":
        # One to 30 reported cases a week: infectious arrivals, local infections, or neither.
        route = rng.choice(["arrivals", "force", "background"])
        return {route: _log_uniform(rng, 1, 30) / (7 * 0.02 * POPULATION)}
    if kind == "noisy transmission":
        return {"noise": rng.uniform(0.1, 0.3), "persistence": rng.uniform(0, 0.8)}
    if kind == "seasons":
        return {"amplitude": rng.uniform(0.1, 0.5), "peak": rng.uniform(0, 365)}
    return {}


def _season(
    model: str,
    order: float,
    biology: Biology,
    rng: np.random.Generator,
    *,
    arrivals: float = 0.0,
    force: float = 0.0,
    background: float = 0.0,
    noise: float = 0.0,
    persistence: float = 0.0,
    amplitude: float = 0.0,
    peak: float = 0.0,
) -> np.ndarray:
    """Infections per person in each week. The model's unit of time is read as a day."""
    declared = _declared(model, order, biology)
    power = 2 / order if model == "akter" else 2
    infectivity = declared.parameters[declared.infectivity] * rng.uniform(1.35, 1.75) ** power
    if noise or amplitude:
        days, shocks = np.arange(0, DAYS + 1, 7.0), rng.normal(0, noise, WEEKS + 1)
        for i in range(1, WEEKS + 1):
            shocks[i] = persistence * shocks[i - 1] + np.sqrt(1 - persistence**2) * shocks[i]
        cycle = 1 + amplitude * np.cos(2 * np.pi * (days - peak) / 365)
        infectivity = (days, infectivity * np.exp(shocks) * cycle)
    seed = _log_uniform(rng, 5e-5, 4e-4)
    mosquitoes = _log_uniform(rng, 0.8, 1.25)
    infected = seed * biology.balance * _log_uniform(rng, 0.3, 3)
    start = (1 - seed, seed, mosquitoes * (1 - infected), mosquitoes * infected)
    opened = _open_to_imports(model, *declared.states[:2])
    table = fracdengue.simulate(
        opened,
        until=DAYS,
        every=7,
        rtol=1e-4,
        parameters=declared.parameters
        | {declared.infectivity: infectivity, "arrivals": arrivals, "force": force},
        initial=dict.fromkeys(opened.states, 0.0) | dict(zip(declared.states, start, strict=True)),
    )
    # Under a Caputo derivative a rate has a fractional dimension: take it per recovery time.
    unit = biology.recovery ** (1 - order) if model == "akter" else 1.0
    return unit * np.maximum(np.diff(table["cases"]), 0) + 7 * background


@cache
def _open_to_imports(name: str, susceptible: str, infectious: str) -> Model:
    model = load_model(name)
    imports = [
        Flow(None, infectious, "arrivals"),
        Infection(susceptible, infectious, f"force * {susceptible}"),
    ]
    return replace(
        model,
        parameters={**model.parameters, "arrivals": 0.0, "force": 0.0},
        flows=[*model.flows, *imports],
    )


def _declared(model: str, order: float, biology: Biology) -> Declared:
    """There is one person and one mosquito. Only `sk` and `akter` take an order below 1."""
    recovery, death, incubation = biology.recovery, biology.mosquito_death, biology.incubation
    to_mosquito, to_person = biology.balance * death, recovery / biology.balance
    survival = incubation / (incubation + death)
    values: dict[str, Any]
    if model == "sk":
        values = dict.fromkeys(("alpha", "beta", "p"), order) | {"b": 1, "N_h": 1}
        values |= {"C": 1 / recovery, "mu_v": death, "delta": death, "mu_h": HUMAN_DEATH}
        values |= {"beta_hv": to_mosquito / recovery}
        values |= {"beta_vh": death**order / values["beta_hv"]}
        return Declared(values, "beta_vh", ("S_h", "I_h", "S_v", "I_v"))
    if model == "akter":
        values = {"alpha": order, "phi_h": 1, "phi_m": 1, "mu_h": 0, "tau_h": recovery}
        values |= {"gamma_m": death, "Lambda_m": death, "beta_h": to_mosquito, "beta_m": to_person}
        values |= {"gamma_h": HUMAN_DEATH, "Lambda_h": HUMAN_DEATH}
        return Declared(values, "beta_m", ("S_h", "I_h", "S_m", "I_m"))
    if model == "hanif":
        values = {"alpha": 1, "zeta_h": incubation, "nu_h": recovery, "d_h1": 0, "d_h2": 0}
        values |= {"lambda_h": HUMAN_DEATH, "mu_h": HUMAN_DEATH, "tau_h": biology.waning / 10}
        values |= {"lambda_v": death, "mu_v": death, "beta_v": to_mosquito, "beta_h": to_person}
        return Declared(values, "beta_h", ("S_h", "I_h", "S_v", "I_v"))
    if model == "tang":
        values = {"theta": 1, "b": 1, "p": 0, "nu": biology.waning, "mu_v": death}
        values |= {"rho_h": incubation, "rho_v": incubation, "gamma": recovery, "tau": recovery / 4}
        values |= {"beta_v": to_mosquito / survival, "beta_h1": to_person, "beta_h2": to_person}
        return Declared(values, "beta_h1", ("S_h1", "I_h", "S_v", "I_v"))
    # Its infections are divided by people and mosquitoes together.
    values = {"omega": 2, "epsilon": 0, "phi_h": biology.waning, "tau_h": recovery}
    values |= {"theta_h": incubation, "theta_m": incubation, "delta_h": 0, "delta_m": 0}
    values |= {"Lambda_H": HUMAN_DEATH, "mu_h": HUMAN_DEATH, "Lambda_M": death, "mu_m": death}
    values |= {"eta_1": to_mosquito / survival, "rho_2": to_person}
    return Declared(values, "rho_2", ("H_S", "H_I", "M_S", "M_I"))


def _log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))
