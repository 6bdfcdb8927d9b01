"""The paper's matrices and optimality conditions as printed, and its ranges of parameters.

Its scalar formulas are in config, under `formulas`. Pi_V is delta N_h.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fracdengue.analysis.global_sensitivity import Ranges
from fracdengue.studies.printed_tables import printed_table

#: The parameters that section 8 varies.
VARIED = ("alpha", "beta", "b", "beta_vh", "beta_hv", "delta", "mu_v")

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
