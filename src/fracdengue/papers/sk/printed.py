"""The paper's formulas, optimality conditions and tables, as printed. Pi_V is delta N_h."""

from collections.abc import Iterator, Mapping
from typing import Any

from fracdengue.analysis.global_sensitivity import Ranges, latin_hypercube
from fracdengue.analysis.r0 import r0
from fracdengue.analysis.trajectories import Region
from fracdengue.models.problem import Problem
from fracdengue.studies.assumptions import Scenario

_R0_SQUARED = (
    "(delta * N_h * b**(alpha + p) * beta_vh * beta_hv * C**beta"
    " / (N_h * C**p * mu_v**(1 + alpha) * mu_h**(p - beta) * (mu_h**beta * C**beta + 1)))"
)
#: Equation (4.18).
R0 = f"sqrt{_R0_SQUARED}"

#: The entries of (4.16), by (newly infected, infector).
GENERATIONS = {
    ("I_h", "I_v"): "b**alpha * beta_vh * mu_v**(1 - alpha) / mu_v",
    ("I_v", "I_h"): "b**p * beta_hv * delta * N_h * mu_h**(1 - p) * C**beta * mu_h**beta"
    " / (N_h * C**p * mu_v * (mu_h**beta * C**beta + 1))",
}

#: Equation (5.50). Lambda_2 has alpha where (5.43) has beta, as do (5.40) and (5.41).
LAMBDAS = {
    "Lambda_1": "(b**alpha * beta_vh * mu_v**(1 - alpha) / N_h)",
    "Lambda_2": "(mu_h**(1 - alpha) / C**beta)",
    "Lambda_3": "(b**p * beta_hv * mu_h**(1 - p) / (N_h * C**p))",
}
#: The recovery rate in (5.43).
RECOVERY = "(mu_h**(1 - beta) / C**beta)"

_A = (
    "({Lambda_1} + b**(alpha + p) * beta_vh * beta_hv * mu_h**beta * C**beta"
    " / (N_h * C**p * mu_v**alpha * mu_h**(p - 1) * (mu_h**beta * C**beta + 1)))"
).format_map(LAMBDAS)
_I_V = f"(mu_h / {_A} * ({_R0_SQUARED} - 1))"
_LOSS = f"({LAMBDAS['Lambda_1']} * {_I_V} + mu_h)"
#: Equations (5.22) to (5.24).
ENDEMIC = {
    "S_h": f"mu_h * N_h / {_LOSS}",
    "I_h": "b**alpha * beta_vh * mu_v**(1 - alpha) * mu_h**beta * C**beta"
    f" * {_I_V} / ({_LOSS} * (mu_h**beta * C**beta + 1))",
    "I_v": _I_V,
}


def cubic(recovery: str = LAMBDAS["Lambda_2"]) -> dict[str, str]:
    """A1, B1 and C1 of (5.40), and under `minor` the expansion (5.41) of A1 B1 - C1."""
    x, y = f"({LAMBDAS['Lambda_1']} * I_v)", f"({LAMBDAS['Lambda_3']} * I_h)"
    s, k, v = f"(mu_h + {x})", f"(mu_h + {recovery})", f"(mu_v + {y})"
    return {
        "A1": f"{v} + {k} + {s}",
        "B1": f"{k} * ({s} + {y}) + {s} * {v}",
        "C1": f"{k} * (mu_v * {x} + {s} * {y})",
        "minor": f"({s} * {v} + {y} * {k}) * ({k} + {v}) + {k}**2 * {s} + mu_h * {k} * {v}"
        f" + (mu_h + {k} + {v}) * {s}**2 + {k} * {x} * {y}",
    }


#: The diagonals of H in (5.47), and of the scaling (5.51).
SIGNS = (-1, 1, 1)
SCALING = ("1", "I_h / I_v", "I_h / I_v")

#: Table 1's ranges for the parameters that section 8 varies.
TABLE_1_RANGES = {
    "alpha": (0, 1),
    "beta": (0, 1),
    "b": (1.7, 7),
    "beta_vh": (0, 1),
    "beta_hv": (0, 1),
    "delta": (1, 5),
    "mu_v": (0.14, 1.75),
}
#: Table 4's 95% intervals.
TABLE_4_RANGES = {
    "alpha": (0.1472, 0.2858),
    "beta": (0.9159, 0.9993),
    "b": (2.8098, 4.1421),
    "beta_vh": (0.0115, 0.0190),
    "beta_hv": (0.8243, 0.9935),
    "delta": (1.0045, 1.6046),
    "mu_v": (0.1401, 0.1586),
}

TABLE_1: dict[str, tuple[str, float | str]] = {
    "N_h": ("Human population", 2_347_833),
    "mu_h": ("Death rate of people", "1 / (79.25 years)"),
    "alpha": ("Order of transmission from mosquito to human", "0 to 1"),
    "beta": ("Order of recovery", "0 to 1"),
    "p": ("Order of transmission from human to mosquito", "0 to 1"),
    "beta_vh": ("Probability of transmission from mosquito to human", "0 to 1"),
    "beta_hv": ("Probability of transmission from human to mosquito", "0 to 1"),
    "b": ("Biting rate", "1.7 to 7 a day"),
    "mu_v": ("Death rate of mosquitoes", "0.14 to 1.75 a day"),
    "C": ("Time scale of recovery", 1.0),
    "delta": ("Mosquitoes recruited for each person", "1 to 5"),
}


#: This parameter acts only under adult mosquito control.
WITHOUT_EFFECT = ("c_m",)


def ranges_of(scenario: Scenario) -> Ranges:
    tables: dict[str, Any] = {"table1": TABLE_1_RANGES, "table4": TABLE_4_RANGES}
    return tables[scenario["sensitivity_ranges"]]


def with_p(design: Mapping[str, Any]) -> dict[str, Any]:
    """The paper takes p = beta."""
    return {**design, "p": design["beta"]}


def with_r0(problem: Problem, target: float) -> Problem:
    """R0 squared is proportional to beta_vh."""
    return problem.changed({"beta_vh": problem.parameters["beta_vh"] * (target / r0(problem)) ** 2})


def across_table_1(problem: Problem, count: int, seed: int) -> Iterator[Problem]:
    """With p from beta to 1, as the model requires, and C from 0.5 to 2."""
    ranges: dict[str, Any] = {**TABLE_1_RANGES, "p": (0, 1), "C": (0.5, 2)}
    design = latin_hypercube(ranges, count, seed)
    design["p"] = design["beta"] + design["p"] * (1 - design["beta"])
    for row in zip(*design.values(), strict=True):
        yield problem.changed(dict(zip(design, row, strict=True)))


def mosquitoes_at_rest(problem: Problem) -> float:
    return problem.parameters["delta"] * problem.parameters["N_h"] / problem.parameters["mu_v"]


def region_of(problem: Problem) -> Region:
    """The set D of (4.5). On its upper face, system (3.37) is the reduced system (4.8)."""
    return {
        tuple(problem.model.humans): problem.parameters["N_h"],
        tuple(problem.model.vectors): mosquitoes_at_rest(problem),
    }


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

TABLE_2 = {
    "A_1": ("Mosquitoes", 1),
    "A_2": ("Infected humans", 10),
    "B_1": ("Larval control, for each susceptible mosquito", 5e-10),
    "B_2": ("Larval control, quadratic", 1),
    "B_3": ("Adult control, for each mosquito", 5e-10),
    "B_4": ("Adult control, quadratic", 1),
    "B_5": ("Personal protection, for each person", 5e-10),
    "B_6": ("Personal protection, quadratic", 5),
}

#: By strategy: each control's mean rate, and the cases, as (mean, low, high).
TABLE_3: dict[tuple[str, ...], dict[str, tuple[float, float, float]]] = {
    (): {"cases": (5089, 4694, 5559)},
    ("psi",): {"psi": (0.3671, 0.3424, 0.3850), "cases": (50, 47, 53)},
    ("zeta",): {"zeta": (0.0191, 5.96e-20, 0.1157), "cases": (47, 46, 48)},
    ("kappa",): {"kappa": (0.2395, 0.0962, 0.3076), "cases": (46, 46, 47)},
    ("psi", "zeta"): {
        "psi": (0.3681, 0.3530, 0.3828),
        "zeta": (0.0230, 7.08e-20, 0.1154),
        "cases": (50, 47, 54),
    },
    ("zeta", "kappa"): {
        "zeta": (0.0750, 5.43e-20, 0.2498),
        "kappa": (0.2110, 2.44e-18, 0.3077),
        "cases": (47, 46, 54),
    },
    ("psi", "kappa"): {
        "psi": (0.3532, 0.2020, 0.3872),
        "kappa": (0.2526, 0.1336, 0.3267),
        "cases": (47, 46, 49),
    },
    ("psi", "zeta", "kappa"): {
        "psi": (0.1481, 5.10e-19, 0.2883),
        "zeta": (0.3311, 0.1442, 0.3920),
        "kappa": (0.2545, 0.1154, 0.3459),
        "cases": (47, 46, 50),
    },
}
