"""Akter and Jin, system (3.1), with Table 2's values and section 9's initial state.

Every parameter is raised to the order. The paper mixes rates per year and per day; its series is
monthly, so one time unit is read as a month.
"""

from fracdengue.models.declaration import Flow, Infection, Model, deaths
from fracdengue.models.operators import Caputo

model = Model(
    name="akter",
    time_unit="month",
    operator=Caputo(order="alpha"),
    humans={
        "S_h": (5000, "susceptible people"),
        "I_h": (1000, "infectious people"),
        "H_h": (500, "people in hospital"),
        "R_h": (100, "recovered people"),
    },
    vectors={"S_m": (100_000, "susceptible mosquitoes"), "I_m": (80_000, "infectious mosquitoes")},
    infected=["I_h", "H_h", "I_m"],
    parameters={
        "alpha": (1.0, "order of the derivative"),
        "Lambda_h": (2_278_130.05, "births of people"),
        "Lambda_m": (11_874_069.5, "births of mosquitoes"),
        "phi_h": (0.68, "rate of bites on infectious people"),
        "phi_m": (0.5, "rate of bites by infectious mosquitoes"),
        "gamma_h": (0.0137, "death rate of people"),
        "gamma_m": (0.0238, "death rate of mosquitoes"),
        "beta_h": (0.0824, "chance that a bite infects a mosquito"),
        "beta_m": (0.1648, "chance that a bite infects a person"),
        "tau_h": (0.01, "rate of recovery outside hospital"),
        "epsilon_h": (0.0001452, "rate of death from dengue in hospital"),
        "mu_h": (0.1, "rate of admission to hospital"),
        "nu_h": (0.44, "rate of recovery in hospital"),
    },
    definitions={"N_h": "S_h + I_h + H_h + R_h", "N_m": "S_m + I_m"},
    flows=[
        Flow(None, "S_h", "Lambda_h**alpha"),
        Infection("S_h", "I_h", "phi_m**alpha * beta_m**alpha * I_m * S_h / N_h"),
        Flow("I_h", "H_h", "mu_h**alpha * I_h"),
        Flow("I_h", "R_h", "tau_h**alpha * I_h"),
        Flow("H_h", "R_h", "nu_h**alpha * H_h"),
        Flow(None, "S_m", "Lambda_m**alpha"),
        Infection("S_m", "I_m", "phi_h**alpha * beta_h**alpha * I_h * S_m / N_m"),
        *deaths("epsilon_h**alpha", "H_h"),
        *deaths("gamma_h**alpha", "S_h", "I_h", "H_h", "R_h"),
        *deaths("gamma_m**alpha", "S_m", "I_m"),
    ],
)
