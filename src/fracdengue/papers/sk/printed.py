"""The paper's system (5.43), matrices and optimality conditions as printed, and its ranges.

Its scalar formulas are in config, under `formulas`. Pi_V is delta N_h.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.global_sensitivity import Ranges
from fracdengue.analysis.r0 import r0
from fracdengue.analysis.trajectories import Region
from fracdengue.errors import SolverError
from fracdengue.models.declaration import Flow, Infection, Model, deaths
from fracdengue.models.operators import Caputo
from fracdengue.models.problem import Problem
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.search import halton

#: The parameters that section 8 varies.
VARIED = ("alpha", "beta", "b", "beta_vh", "beta_hv", "delta", "mu_v")

#: The rates of (5.43), each with the formula in config that gives it.
RATES = {"Lambda_1": "Lambda_1", "Lambda_2": "recovery", "Lambda_3": "Lambda_3"}

WITHOUT_MEMORY = Model(
    name="sk_without_memory",
    time_unit="week",
    operator=Caputo("order"),
    humans={"S_h": 1, "I_h": 0},
    vectors={"I_v": 0},
    infected=["I_h", "I_v"],
    parameters=dict.fromkeys(["order", "mu_h", "mu_v", "N_h", "N_v", *RATES], 1.0),
    flows=[
        Flow(None, "S_h", "mu_h * N_h"),
        Infection("S_h", "I_h", "Lambda_1 * S_h * I_v"),
        Flow("I_h", None, "Lambda_2 * I_h"),
        Infection(None, "I_v", "Lambda_3 * (N_v - I_v) * I_h"),
        *deaths("mu_h", "S_h", "I_h"),
        *deaths("mu_v", "I_v"),
    ],
)


#: The diagonals of H in (5.47), and of the scaling (5.51).
SIGNS = (-1, 1, 1)
SCALING = ("1", "I_h / I_v", "I_h / I_v")

_TO_HUMANS = "b**alpha * beta_vh / N_h"
_TO_VECTORS = "b**p * beta_hv / (N_h * C**p)"

#: Equation (6.16), with l_1 to l_5 for the lambdas.
ADJOINTS = {
    "l_1": f"(l_1 - l_2) * {_TO_HUMANS} * (1 - psi) * infectious_v + l_1 * mu_h",
    "l_2": "-A_2 + l_2 * mu_h + (l_2 - l_3) * mu_h**(1 - beta) / C**beta"
    f" + (l_4 - l_5) * {_TO_VECTORS} * mu_h**(1 - p) * S_v * (1 - psi)",
    "l_3": "l_3 * mu_h",
    "l_4": f"-A_1 - B_1 * zeta - B_3 * kappa + (l_4 - l_5) * {_TO_VECTORS} * (1 - psi)"
    " * infectious_h + l_4 * (mu_v + c_m * kappa)",
    "l_5": f"-A_1 - B_3 * kappa + (l_1 - l_2) * {_TO_HUMANS} * mu_v**(1 - alpha) * (1 - psi) * S_h"
    " + l_5 * (mu_v + c_m * kappa)",
}

#: Equation (6.15).
CONTROLS = {
    "psi": f"((l_5 - l_4) * {_TO_VECTORS} * S_v * infectious_h"
    f" + (l_2 - l_1) * {_TO_HUMANS} * S_h * infectious_v - B_5 * N_h) / B_6",
    "zeta": "(l_4 * delta * N_h - B_1 * S_v) / B_2",
    "kappa": "(c_m * (l_4 * S_v + l_5 * I_v) - B_3 * N_v) / B_4",
}


def ranges(table: str) -> Ranges:
    """The ranges of "table1", or the 95% intervals of "table4"."""
    rows = printed_table("sk", "table1") if table == "table1" else printed_table("sk", "table4")
    return {name: (rows[name]["low"], rows[name]["high"]) for name in VARIED}


def with_p(design: Mapping[str, Any]) -> dict[str, Any]:
    """Add p, which the paper takes to be beta."""
    return {**design, "p": design["beta"]}


def without_memory(scenario: Scenario) -> Problem:
    """System (5.43), which Theorem 2.1 makes of the model."""
    problem = scenario.problem
    values = {name: problem.parameters[name] for name in ("mu_h", "mu_v", "N_h")}
    values |= {name: evaluate(scenario.formula(rate), problem) for name, rate in RATES.items()}
    initial = {name: problem.initial[name] for name in WITHOUT_MEMORY.states}
    return Problem.of(WITHOUT_MEMORY, values | {"N_v": mosquitoes_at_rest(problem)}, initial)


def with_r0(scenario: Scenario, target: float) -> Scenario:
    """Set beta_vh, to which the square of R0 is proportional."""
    problem = scenario.problem
    if not (current := r0(problem)):
        raise SolverError("R0 is 0, so no beta_vh gives an endemic state. Check sk's parameters.")
    return scenario.changed({"beta_vh": problem.parameters["beta_vh"] * (target / current) ** 2})


def across_table_1(scenario: Scenario, count: int) -> Iterator[Scenario]:
    """Halton points, with p from beta to 1, as the model requires, and C from 0.5 to 2."""
    ends = {**ranges("table1"), "p": (0, 1), "C": (0.5, 2)}
    for index in range(1, count + 1):
        shares = zip(ends.items(), halton(index, len(ends)), strict=True)
        x = {name: low + share * (high - low) for (name, (low, high)), share in shares}
        yield scenario.changed(x | {"p": x["beta"] + x["p"] * (1 - x["beta"])})


def mosquitoes_at_rest(problem: Problem) -> float:
    return problem.parameters["delta"] * problem.parameters["N_h"] / problem.parameters["mu_v"]


def region_of(problem: Problem) -> Region:
    """The set D of (4.5). On its upper face, system (3.37) is the reduced system (4.8)."""
    people, vectors = tuple(problem.model.humans), tuple(problem.model.vectors)
    return {people: problem.parameters["N_h"], vectors: mosquitoes_at_rest(problem)}


def characteristic_matrix(x: Mapping[str, float], root: complex) -> np.ndarray:
    """L of (5.38), from the parameters and a state of (5.43)."""
    people, vectors = root + x["mu_h"], root + x["mu_v"]
    infection = x["Lambda_1"] * x["N_h"] / people
    return np.array(
        [
            [1 + infection * x["I_v"] / x["N_h"], 0, -infection * x["S_h"]],
            [
                infection * x["I_v"],
                1 - x["Lambda_2"] / (people + x["Lambda_2"]),
                -infection * x["S_h"],
            ],
            [
                0,
                -x["Lambda_3"] * (x["N_v"] - x["I_v"]) / vectors,
                1 + x["Lambda_3"] * x["I_h"] / vectors,
            ],
        ]
    )


def compound_matrix(x: Mapping[str, float], last: str = "Lambda_2") -> np.ndarray:
    """The matrix (5.49). With Lambda_1 in its `last` entry it is the one printed as (5.54)."""
    bitten, biting = x["Lambda_1"] * x["I_v"], x["Lambda_1"] * x["S_h"]
    leaving = x["mu_h"] + x["mu_v"] + x["Lambda_3"] * x["I_h"]
    return np.array(
        [
            [-bitten - 2 * x["mu_h"] - x["Lambda_2"], biting, biting],
            [x["Lambda_3"] * (x["N_v"] - x["I_v"]), -bitten - leaving, 0],
            [0, bitten, -x[last] - leaving],
        ]
    )
