"""Sk, Bal, Biswas and Sardar, system (6.1); with the controls at zero it is (3.37).

The defaults are Table 4's means and Table 2's weights. The paper prints no initial state, and only
a range for c_m.
"""

from fracdengue.models.declaration import Control, Flow, Infection, Model, deaths
from fracdengue.models.operators import Memory, Tempered

model = Model(
    name="sk",
    time_unit="week",
    operator=Tempered(
        {
            "infectious_v": Memory("I_v", order="alpha", tempering="mu_v"),
            "recovering_h": Memory("I_h", order="beta", tempering="mu_h"),
            "infectious_h": Memory("I_h", order="p", tempering="mu_h"),
        }
    ),
    humans={
        "S_h": (2_183_000, "susceptible people"),
        "I_h": (30, "infectious people"),
        "R_h": (164_803, "recovered people"),
    },
    vectors={"S_v": (48_000_000, "susceptible mosquitoes"), "I_v": (30, "infectious mosquitoes")},
    infected=["I_h", "I_v"],
    parameters={
        "alpha": (0.2352, "order of the memory in infecting people"),
        "beta": (0.9918, "order of the memory in recovery"),
        "p": (0.9918, "order of the memory in infecting mosquitoes"),
        "b": (3.7578, "bites per mosquito"),
        "beta_vh": (0.0135, "chance that a bite infects a person"),
        "beta_hv": (0.9405, "chance that a bite infects a mosquito"),
        "delta": (1.047, "mosquitoes recruited per person"),
        "mu_v": (0.1428, "death rate of mosquitoes"),
        "mu_h": (2.4456e-4, "birth and death rate of people"),
        "N_h": (2_347_833, "number of people"),
        "C": (1.0, "time scale of recovery"),
        "psi": (0.0, "control: personal protection"),
        "zeta": (0.0, "control: killing larvae"),
        "kappa": (0.0, "control: killing adult mosquitoes"),
        "c_m": (0.5, "death rate that full adult control adds"),
        "A_1": (1.0, "cost of each mosquito"),
        "A_2": (10.0, "cost of each infectious person"),
        "B_1": (5e-10, "cost of larval control, per susceptible mosquito"),
        "B_2": (1.0, "quadratic cost of larval control"),
        "B_3": (5e-10, "cost of adult control, per mosquito"),
        "B_4": (1.0, "quadratic cost of adult control"),
        "B_5": (5e-10, "cost of protection, per person"),
        "B_6": (5.0, "quadratic cost of protection"),
    },
    definitions={"N_v": "S_v + I_v"},
    flows=[
        Flow(None, "S_h", "mu_h * N_h"),
        Infection("S_h", "I_h", "(1 - psi) * b**alpha * beta_vh / N_h * S_h * infectious_v"),
        Flow("I_h", "R_h", "recovering_h / C**beta"),
        Flow(None, "S_v", "(1 - zeta) * delta * N_h"),
        Infection("S_v", "I_v", "(1 - psi) * b**p * beta_hv / (N_h * C**p) * S_v * infectious_h"),
        *deaths("mu_h", "S_h", "I_h", "R_h"),
        *deaths("mu_v + c_m * kappa", "S_v", "I_v"),
    ],
    control=Control(
        bounds={"psi": (0, 1), "zeta": (0, 1), "kappa": (0, 1)},
        cost="A_1 * N_v + A_2 * I_h"
        " + B_1 * S_v * zeta + B_2 * zeta**2 / 2"
        " + B_3 * N_v * kappa + B_4 * kappa**2 / 2"
        " + B_5 * N_h * psi + B_6 * psi**2 / 2",
    ),
)
