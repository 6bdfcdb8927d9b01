"""Tang, Jan, Bonyah, Shah and Alzahrani, system (8) with Table 1's values.

Rates are raised to the order. The paper prints no initial state, rho_h or rho_v; those two default
to Ahman's incubation rates.
"""

from fracdengue.models.declaration import Flow, Infection, Model, deaths
from fracdengue.models.operators import Caputo

HUMANS = {
    "S_h1": (9000, "susceptible people, never immune"),
    "S_h2": (500, "susceptible people whose immunity has waned"),
    "E_h": (200, "exposed people"),
    "I_h": (100, "infectious people with symptoms"),
    "I_hA": (100, "infectious people without symptoms"),
    "R_h": (100, "recovered or vaccinated people"),
}
VECTORS = {
    "S_v": (19_000, "susceptible mosquitoes"),
    "E_v": (500, "exposed mosquitoes"),
    "I_v": (500, "infectious mosquitoes"),
}

model = Model(
    name="tang",
    operator=Caputo(order="theta"),
    humans=HUMANS,
    vectors=VECTORS,
    infected=["E_h", "I_h", "I_hA", "E_v", "I_v"],
    parameters={
        "theta": (0.6, "order of the derivative"),
        "mu_h": (4.6e-5, "birth and death rate of people"),
        "mu_v": (0.0323, "birth and death rate of mosquitoes"),
        "beta_v": (0.75, "chance that a bite infects a mosquito"),
        "tau": (0.5, "rate of cure by treatment"),
        "nu": (0.05, "rate at which immunity wanes"),
        "b": (0.5, "bites per mosquito"),
        "psi": (0.6, "share of infections without symptoms"),
        "beta_h1": (0.75, "chance that a bite infects a person in S_h1"),
        "beta_h2": (0.375, "chance that a bite infects a person in S_h2"),
        "p": (0.3, "rate of vaccination"),
        "gamma": (0.328833, "rate of recovery without treatment"),
        "rho_h": (0.1667, "rate at which incubation ends in people"),
        "rho_v": (0.1428, "rate at which incubation ends in mosquitoes"),
    },
    initial_totals={"N_h": list(HUMANS), "N_v": list(VECTORS)},
    flows=[
        Flow(None, "S_h1", "mu_h**theta * N_h"),
        Infection("S_h1", "E_h", "beta_h1 * b**theta / N_h * S_h1 * I_v"),
        Infection("S_h2", "E_h", "beta_h2 * b**theta / N_h * S_h2 * I_v"),
        Flow("S_h1", "R_h", "p**theta * S_h1"),
        Flow("E_h", "I_h", "(1 - psi) * rho_h**theta * E_h"),
        Flow("E_h", "I_hA", "psi * rho_h**theta * E_h"),
        Flow("I_h", "R_h", "(tau**theta + gamma**theta) * I_h"),
        Flow("I_hA", "R_h", "gamma**theta * I_hA"),
        Flow("R_h", "S_h2", "nu**theta * R_h"),
        Flow(None, "S_v", "mu_v**theta * N_v"),
        Infection("S_v", "E_v", "beta_v * b**theta / N_h * (I_h + I_hA) * S_v"),
        Flow("E_v", "I_v", "rho_v**theta * E_v"),
        *deaths("mu_h**theta", *HUMANS),
        *deaths("mu_v**theta", *VECTORS),
    ],
)
