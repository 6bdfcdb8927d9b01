"""Ahman, Joseph, John, Adaji and Ezaegu, system (9) under a Caputo derivative, with Tables 1 and 2.

Their equations (1), (2) and B2 exchange epsilon and sigma; (9) agrees with Table 2's descriptions.
"""

from fracdengue.models.declaration import Flow, Infection, Model, deaths
from fracdengue.models.operators import Caputo

HUMANS = {
    "H_S": (406_250, "susceptible people"),
    "H_V": (20_000, "vaccinated people"),
    "H_E": (369_150, "exposed people"),
    "H_I": (156_170, "infectious people"),
    "H_R": (20_000, "recovered people"),
}
VECTORS = {
    "M_S": (40_200, "susceptible mosquitoes"),
    "M_E": (32_000, "exposed mosquitoes"),
    "M_I": (21_200, "infectious mosquitoes"),
}

model = Model(
    name="ahman",
    operator=Caputo(order="alpha"),
    humans=HUMANS,
    vectors=VECTORS,
    infected=["H_E", "H_I", "M_E", "M_I"],
    parameters={
        "alpha": (1.0, "order of the derivative"),
        "Lambda_H": (4.06e-5, "inflow of people"),
        "Lambda_M": (5.789e-4, "inflow of mosquitoes"),
        "epsilon": (0.8, "rate of vaccination"),
        "sigma": (0.25, "rate at which the vaccine wears off"),
        "theta_h": (0.1667, "rate at which incubation ends in people"),
        "theta_m": (0.1428, "rate at which incubation ends in mosquitoes"),
        "tau_h": (0.14286, "rate of recovery"),
        "phi_h": (0.011, "rate at which immunity wanes"),
        "mu_h": (4.57e-5, "death rate of people"),
        "mu_m": (0.03, "death rate of mosquitoes"),
        "delta_h": (0.33, "rate of death from dengue in people"),
        "delta_m": (0.05, "rate of death from dengue in mosquitoes"),
        "omega": (0.5, "bites per mosquito"),
        "rho_1": (0.001, "transmission from person to person"),
        "rho_2": (0.375, "transmission from mosquito to person"),
        "eta_1": (0.375, "transmission from person to mosquito"),
        "eta_2": (0.02, "transmission from mosquito to mosquito"),
    },
    definitions={"T_hm": " + ".join([*HUMANS, *VECTORS])},
    flows=[
        Flow(None, "H_S", "Lambda_H"),
        Infection("H_S", "H_E", "(rho_1 * H_I + rho_2 * omega * M_I) / T_hm * H_S"),
        Flow("H_S", "H_V", "epsilon * H_S"),
        Flow("H_V", "H_S", "sigma * H_V"),
        Flow("H_E", "H_I", "theta_h * H_E"),
        Flow("H_I", "H_R", "tau_h * H_I"),
        Flow("H_R", "H_S", "phi_h * H_R"),
        Flow(None, "M_S", "Lambda_M"),
        Infection("M_S", "M_E", "(eta_1 * omega * H_I + eta_2 * M_I) / T_hm * M_S"),
        Flow("M_E", "M_I", "theta_m * M_E"),
        *deaths("delta_h", "H_I"),
        *deaths("delta_m", "M_I"),
        *deaths("mu_h", *HUMANS),
        *deaths("mu_m", *VECTORS),
    ],
)
