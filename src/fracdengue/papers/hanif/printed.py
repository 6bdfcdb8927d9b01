"""Hanif and Butt's formulas, optimality conditions and tables, as printed."""

# The paper's shorthand. It defines C_2 to C_4; C_1 and C_5 follow from its Jacobian (6.1).
_C1 = "(tau_h + mu_h)"
_C2 = "(zeta_h + mu_h)"
_C3 = "(nu_h + mu_h + d_h1)"
_C4 = "(xi_h + mu_h + d_h2)"
_C5 = "(delta_h + mu_h)"
_N1, _N2, _N3 = f"({_C3} / zeta_h)", f"(nu_h / {_C4})", f"(xi_h / {_C5})"
_L1, _L2 = "(alpha * beta_h * S_h)", "(alpha * beta_v * S_v)"
_M1, _M2 = "(alpha * beta_h * I_h)", "(alpha * beta_v * I_h)"
_CYCLE = "(alpha**2 * beta_h * beta_v * lambda_v)"

#: Section 5.2.
R0 = f"alpha * beta_v * lambda_v * zeta_h / (mu_v * {_C2} * {_C3})"

#: Section 5.1: the compartments that are not empty.
DISEASE_FREE = {
    "S_h": f"lambda_h / {_C1}",
    "P_h": f"tau_h * lambda_h / (mu_h * {_C1})",
    "S_v": "lambda_v / mu_v",
}

#: Section 5.3: I_h in the parameters, and the rest in terms of I_h.
ENDEMIC = {
    "S_h": f"{_C2} * {_N1} * (mu_v * alpha * beta_v * I_h + mu_v**2) / {_CYCLE}",
    "E_h": f"{_N1} * I_h",
    "I_h": f"(lambda_h * {_CYCLE} - {_C1} * mu_v**2)"
    f" / ({_C2} * {_N1} * {_CYCLE} + {_C1} * {_C2} * {_N1} * mu_v * alpha * beta_v)",
    "T_h": f"{_N2} * I_h",
    "R_h": f"{_N2} * {_N3} * I_h",
    "P_h": "(tau_h * alpha * beta_v * lambda_v * I_h"
    f" + delta_h * {_N2} * {_N3} * I_h * (mu_v * alpha * beta_v * I_h + mu_v**2))"
    " / (mu_h * mu_v * alpha * beta_v * I_h + mu_h * mu_v**2 + mu_h)",
    "S_v": "lambda_v / (alpha * beta_v * I_h + mu_v)",
    "I_v": "alpha * beta_v * lambda_v * I_h / (mu_v * (alpha * beta_v * I_h + mu_v))",
}

#: Not printed: the formula for I_h with the factor C_2 N_1 in its numerator's second term.
AMENDED_I_H = ENDEMIC["I_h"].replace(f"- {_C1}", f"- {_C1} * {_C2} * {_N1}")

#: The proof of Theorem 6.1: the fifth eigenvalue, its short form, and all eight.
FIFTH_EIGENVALUE = f"-({_C2} * {_C3} * mu_v - {_L1} * {_L2} * zeta_h) / ({_C2} * {_C3})"
FIFTH_EIGENVALUE_BY_R0 = f"mu_v * ({R0} - 1)"
DISEASE_FREE_EIGENVALUES = (
    *("-mu_v", "-mu_h", f"-{_C3}", f"-{_C2}"),
    *(FIFTH_EIGENVALUE, f"-{_C5}", f"-{_C4}", f"-{_C1}"),
)

#: The proof of Theorem 6.2.
_SUM = f"({_C1} * {_M2} + {_C1} * mu_v + {_M1} * {_M2} + {_M1} * mu_v)"
ENDEMIC_EIGENVALUES = (
    *("-mu_h", f"-{_M2} - mu_v", f"-{_C3}", f"-{_C2}", f"-{_M1} - {_C1}"),
    f"-mu_v * ({_C2} * {_C3} * {_SUM} - {_C1} * {_C2} * {_L2} * zeta_h) / ({_C2} * {_C3} * {_SUM})",
    *(f"-{_C5}", f"-{_C4}"),
)

TABLE_1 = {
    "lambda_h": ("Recruitment of humans", 0.05),
    "lambda_v": ("Recruitment of mosquitoes", 0.071),
    "mu_h": ("Natural death rate of humans", 0.05),
    "beta_h": ("Transmission probability, mosquito to human", 0.5),
    "beta_v": ("Transmission probability, human to mosquito", 0.57),
    "alpha": ("Biting rate", 0.4),
    "zeta_h": ("Rate at which the exposed turn infectious", 0.03),
    "xi_h": ("Recovery rate under treatment", 0.02),
    "tau_h": ("Protection rate of the susceptible", 0.01),
    "delta_h": ("Protection rate of the recovered", 0.06),
    "nu_h": ("Treatment rate", 0.03),
    "d_h1": ("Dengue death rate, untreated", 0.01),
    "d_h2": ("Dengue death rate, under treatment", 0.01),
    "mu_v": ("Death rate of mosquitoes", 0.05),
}

TABLE_2 = {
    "mu_h": -1.18055,
    "zeta_h": 0.6250,
    "nu_h": -0.3333,
    "d_h1": -0.1111,
    "alpha": 1.0,
    "lambda_v": 0.9999,
    "mu_v": -1.0,
    "beta_v": 1.0,
}


#: The right-hand sides of (8.6).
ADJOINTS = {
    "G_1": "(G_1 - G_2) * alpha * beta_h * I_v + G_1 * (tau_h + mu_h) - G_5 * tau_h",
    "G_2": "(G_2 - G_3) * zeta_h + G_2 * mu_h",
    "G_3": "-kappa_1 + (G_3 - G_4) * nu_h + G_3 * (mu_h + d_h1)"
    " + (G_7 - G_8) * alpha * beta_v * S_v",
    "G_4": "(G_4 - G_5) * xi_h + G_4 * (mu_h + d_h2)",
    "G_5": "(G_5 - G_6) * delta_h + G_5 * mu_h",
    "G_6": "mu_h * G_6",
    "G_7": "(G_7 - G_8) * alpha * beta_v * I_h + G_7 * mu_v",
    "G_8": "(G_1 - G_2) * alpha * beta_h * S_h + G_8 * mu_v",
}

#: Equation (8.7).
CONTROLS = {"nu_h": "(G_3 - G_4) * I_h / kappa_2"}

#: Not printed: (8.6) with G_6 in its first equation, as the Hamiltonian (8.4) gives.
AMENDED = {**ADJOINTS, "G_1": ADJOINTS["G_1"].replace("G_5", "G_6")}

#: The sweep takes the derivative in (8.6) to be d/dt at order 1. The usual right-sided derivative
#: is -d/dt there, which amounts to these equations.
RIGHT_SIDED = {name: f"-({rate})" for name, rate in ADJOINTS.items()}
