"""Hanif and Butt, system (3.1) with Table 1's values, and the cost (8.2).

The paper prints no initial state, time unit or cost weights. Compartments are fractions of the
disease-free human population.
"""

from fracdengue.models.declaration import Control, Flow, Infection, Model, deaths
from fracdengue.models.operators import AtanganaBaleanu

model = Model(
    name="hanif",
    operator=AtanganaBaleanu(order="rho"),
    humans={
        "S_h": (0.6, "susceptible people"),
        "E_h": (0.1, "exposed people"),
        "I_h": (0.1, "infectious people"),
        "T_h": (0.05, "people under treatment"),
        "R_h": (0.05, "recovered people"),
        "P_h": (0.05, "protected people"),
    },
    vectors={"S_v": (1.0, "susceptible mosquitoes"), "I_v": (0.2, "infectious mosquitoes")},
    infected=["E_h", "I_h", "T_h", "I_v"],
    parameters={
        "rho": (1.0, "order of the derivative"),
        "lambda_h": (0.05, "inflow of people"),
        "lambda_v": (0.071, "inflow of mosquitoes"),
        "mu_h": (0.05, "death rate of people"),
        "beta_h": (0.5, "chance of transmission to a person"),
        "beta_v": (0.57, "chance of transmission to a mosquito"),
        "alpha": (0.4, "biting rate"),
        "zeta_h": (0.03, "rate at which incubation ends"),
        "xi_h": (0.02, "rate of recovery under treatment"),
        "tau_h": (0.01, "rate at which the susceptible gain protection"),
        "delta_h": (0.06, "rate at which the recovered gain protection"),
        "nu_h": (0.03, "control: rate of starting treatment"),
        "d_h1": (0.01, "rate of death from dengue, untreated"),
        "d_h2": (0.01, "rate of death from dengue, under treatment"),
        "mu_v": (0.05, "death rate of mosquitoes"),
        "kappa_1": (1.0, "cost of the infectious"),
        "kappa_2": (1.0, "quadratic cost of treatment"),
    },
    flows=[
        Flow(None, "S_h", "lambda_h"),
        Infection("S_h", "E_h", "alpha * beta_h * S_h * I_v"),
        Flow("S_h", "P_h", "tau_h * S_h"),
        Flow("E_h", "I_h", "zeta_h * E_h"),
        Flow("I_h", "T_h", "nu_h * I_h"),
        Flow("T_h", "R_h", "xi_h * T_h"),
        Flow("R_h", "P_h", "delta_h * R_h"),
        Flow(None, "S_v", "lambda_v"),
        Infection("S_v", "I_v", "alpha * beta_v * S_v * I_h"),
        *deaths("d_h1", "I_h"),
        *deaths("d_h2", "T_h"),
        *deaths("mu_h", "S_h", "E_h", "I_h", "T_h", "R_h", "P_h"),
        *deaths("mu_v", "S_v", "I_v"),
    ],
    control=Control(bounds={"nu_h": (0, 1)}, cost="kappa_1 * I_h + kappa_2 * nu_h**2 / 2"),
)
