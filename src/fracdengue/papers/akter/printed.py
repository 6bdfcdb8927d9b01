"""The paper's formulas as it prints them, in the model's names. Nothing here is corrected.

These are the matrices and series; single formulas, such as R0, are in the paper's config.
"""

#: The two orders that section 9 names.
FRACTIONAL_ORDER = 0.75
ORDERS = (1.0, FRACTIONAL_ORDER)

#: Sections 5.1 to 8 add up the compartments, where section 9 simulates with a constant.
SUMMED_TOTAL = {"human_total": "S_h + I_h + H_h + R_h"}
#: The proofs of Theorems 2 and 5 treat N_h as a constant: its size without dengue.
RESTING_TOTAL = {"human_total": "(Lambda_h / gamma_h)**alpha"}

# Shorthand: transmission to each species, and all that leaves I_h and H_h.
TO_HUMAN = "(phi_m**alpha * beta_m**alpha)"
TO_MOSQUITO = "(phi_h**alpha * beta_h**alpha)"
_LEAVE_I = "(mu_h**alpha + tau_h**alpha + gamma_h**alpha)"
_LEAVE_H = "(epsilon_h**alpha + nu_h**alpha + gamma_h**alpha)"
_FORCE_H, _FORCE_M = f"({TO_HUMAN} * I_m / N_h)", f"({TO_MOSQUITO} * I_h / N_m)"

#: (7.1), by row and column; the entries left out are zero.
JACOBIAN = {
    "S_h": {"S_h": "-gamma_h**alpha", "I_m": f"-{TO_HUMAN}"},
    "I_h": {"I_h": f"-{_LEAVE_I}", "I_m": TO_HUMAN},
    "H_h": {"I_h": "mu_h**alpha", "H_h": f"-{_LEAVE_H}"},
    "R_h": {"I_h": "tau_h**alpha", "H_h": "nu_h**alpha", "R_h": "-gamma_h**alpha"},
    "S_m": {"I_h": f"-{TO_MOSQUITO} * S_m / N_m", "S_m": "-gamma_m**alpha"},
    "I_m": {
        "I_h": f"{TO_MOSQUITO} * S_m / N_m",
        "S_m": f"{TO_MOSQUITO} * I_h / N_m",
        "I_m": "-gamma_m**alpha",
    },
}

#: Section 7.1: each factor's coefficients after the leading 1. R0 is left to be filled in.
CHARACTERISTIC_FACTORS = (
    ("gamma_h**alpha",),
    ("gamma_h**alpha",),
    (_LEAVE_H,),
    ("gamma_m**alpha",),
    (f"{_LEAVE_I} + gamma_m**alpha", f"gamma_m**alpha * {_LEAVE_I} * (1 - ({{R0}}))"),
)

#: A of (5.19), laid out as JACOBIAN is.
LINEAR_PART = {
    "S_h": {"S_h": "gamma_h**alpha"},
    "I_h": {"I_h": f"-{_LEAVE_I}"},
    "H_h": JACOBIAN["H_h"],
    "R_h": JACOBIAN["R_h"],
}

#: Section 5: in each first term, what multiplies hbar t^alpha / Gamma(alpha + 1).
FIRST_TERMS = {
    "S_h": f"(Lambda_h**alpha - {_FORCE_H} * S_h - gamma_h**alpha * S_h)",
    "I_h": f"({_FORCE_H} * S_h - {_LEAVE_I} * I_h)",
    "H_h": f"(mu_h**alpha * I_h - {_LEAVE_H} * H_h)",
    "R_h": "(tau_h**alpha * I_h + nu_h**alpha * H_h - gamma_h**alpha * R_h)",
    "S_m": f"(Lambda_m**alpha - {_FORCE_M} * S_m - gamma_m**alpha * S_m)",
    "I_m": f"({_FORCE_M} * S_m - gamma_m**alpha * I_m)",
}

#: In each second term, what multiplies hbar^k t^(k alpha) / Gamma(k alpha + 1), by k. Two symbols
#: that the model lacks are read kindly: a lone phi in I_h's as 1, and tau_m in R_h's as tau_h.
SECOND_TERMS = {
    "S_h": {
        1: "Lambda_h",
        2: f"gamma_h**alpha * {FIRST_TERMS['S_h']}",
        3: (
            f"-({TO_HUMAN} * {_FORCE_M} * Lambda_h**alpha * S_m / N_h"
            f" - {TO_HUMAN} * {_FORCE_H} * {_FORCE_M} * S_h * S_m / N_h"
            f" - {TO_HUMAN} * {_FORCE_M} * gamma_h**alpha * S_h * S_m / N_h"
            f" - {TO_HUMAN} * gamma_h**alpha * Lambda_h**alpha"
            f" - {TO_HUMAN} * {_FORCE_H} * gamma_h**alpha * I_m * S_h"
            f" + {TO_HUMAN} * gamma_h**alpha * S_h * I_m)"
        ),
    },
    "I_h": {
        2: f"-{_LEAVE_I} * {FIRST_TERMS['I_h']}",
        3: f"{TO_HUMAN} * {FIRST_TERMS['I_m']} * {FIRST_TERMS['S_h']}",
    },
    "H_h": {
        2: (
            f"mu_h**alpha * {_FORCE_H} * S_h - mu_h**alpha * {_LEAVE_I} * I_h"
            f" - {_LEAVE_H} * mu_h**alpha * I_h + {_LEAVE_H}**2 * H_h"
        )
    },
    "R_h": {
        2: (
            f"tau_h**alpha * {_FORCE_H} * S_h - tau_h**alpha * {_LEAVE_I} * I_h"
            f" + nu_h**alpha * mu_h**alpha * I_h - nu_h**alpha * {_LEAVE_H} * H_h"
            " - gamma_h**alpha * tau_h**alpha * I_h - gamma_h**alpha * nu_h**alpha * H_h"
            " + gamma_h**(2 * alpha) * R_h"
        )
    },
    "S_m": {
        1: "Lambda_m**alpha",
        2: f"-gamma_m**alpha * {FIRST_TERMS['S_m']}",
        3: f"-({TO_MOSQUITO} * {_FORCE_H} * S_h - {_LEAVE_I} * I_h * {FIRST_TERMS['S_m']} / N_m)",
    },
    "I_m": {
        2: f"-gamma_m**alpha * {FIRST_TERMS['S_m']}",
        3: f"{TO_MOSQUITO} * {FIRST_TERMS['I_h']} * {FIRST_TERMS['S_m']} * N_m",
    },
}
