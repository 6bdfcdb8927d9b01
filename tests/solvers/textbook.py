"""Textbook models, and SciPy on their equations written out a second time."""

import numpy as np
from scipy.integrate import solve_ivp

from fracdengue import AtanganaBaleanu, Caputo, Flow, Infection, Model


def model(flows, infected=(), **initial):
    """A Caputo model of order `alpha`, from (source, target, rate). New infections come first."""
    kinds = [Infection if infected else Flow] + [Flow] * (len(flows) - 1)
    return Model(
        name="textbook",
        operator=Caputo("alpha"),
        humans=initial,
        infected=list(infected),
        parameters={"alpha": 1.0},
        flows=[kind(*flow) for kind, flow in zip(kinds, flows, strict=True)],
    )


def sirs(waning="R / 1825", people=1e6):
    flows = [("S", "I", f"0.5 * S * I / {people}"), ("I", "R", "0.2 * I"), ("R", "S", waning)]
    return model(flows, "I", S=0.999999 * people, I=1e-6 * people, R=0)


def sirs_by_logarithms(times, waning):
    """S, I and the cases, from the equation for log I."""

    def rates(_, y):
        s, infectious = y[0], np.exp(y[1])
        new = 0.5 * s * infectious / 1e6
        return [waning * (1e6 - s - infectious) - new, 0.5 * s / 1e6 - 0.2, new]

    s, log_i, cases = scipy(rates, [999_999, 0, 0], times, max_step=5).T
    return s, np.exp(log_i), cases


ISLAND = Model(
    name="island",
    operator=Caputo("alpha"),
    humans={"Sh": 55784, "Ih": 216, "Rh": 0},
    vectors={"Sm": 168000, "Im": 0},
    infected=["Ih", "Im"],
    parameters={"alpha": 1.0, "mu_h": 1 / (71 * 365), "b": 0.7},
    flows=[
        Flow(None, "Sh", "mu_h * 56000"),
        Infection("Sh", "Ih", "b * 0.36 * Sh * Im / 56000"),
        Flow("Ih", "Rh", "Ih / 3"),
        Flow(None, "Sm", "0.1 * 168000"),
        Infection("Sm", "Im", "b * 0.36 * Sm * Ih / 56000"),
        *[Flow(x, None, f"mu_h * {x}") for x in ("Sh", "Ih", "Rh")],
        *[Flow(x, None, f"0.1 * {x}") for x in ("Sm", "Im")],
    ],
)

# The instant part of the operator outruns recovery: (1 - a) (b S - 0.21) / M is above 1.
JUMPING_SIR = Model(
    name="sir_ab",
    operator=AtanganaBaleanu("a"),
    humans={"S": 1000, "I": 1e-6, "R": 0},
    infected=["I"],
    parameters={"a": 0.8, "b": 0.005},
    flows=[
        Flow(None, "S", "10"),
        Infection("S", "I", "b * S * I"),
        Flow("I", "R", "0.2 * I"),
        *[Flow(name, None, f"0.01 * {name}") for name in "SIR"],
    ],
)


def scipy(rates, start, times, **options):
    """[time, column], at order 1."""
    options = {"method": "DOP853", "rtol": 1e-12, "atol": 1e-13} | options
    return solve_ivp(rates, (0, max(times)), start, t_eval=times, **options).y.T
