"""Hanif and Butt's eigenvalues and optimality conditions, as printed.

C_1 to C_5, L_2 and lambda_5 are among the paper's `formulas` in the config.
"""

#: The proof of Theorem 6.1.
DISEASE_FREE_EIGENVALUES = ("-mu_v", "-mu_h", "-C_3", "-C_2", "lambda_5", "-C_5", "-C_4", "-C_1")

#: The proof of Theorem 6.2.
_M1, _M2 = "(alpha * beta_h * I_h)", "(alpha * beta_v * I_h)"
_SUM = f"(C_1 * {_M2} + C_1 * mu_v + {_M1} * {_M2} + {_M1} * mu_v)"
ENDEMIC_EIGENVALUES = (
    *("-mu_h", f"-{_M2} - mu_v", "-C_3", "-C_2", f"-{_M1} - C_1"),
    f"-mu_v * (C_2 * C_3 * {_SUM} - C_1 * C_2 * L_2 * zeta_h) / (C_2 * C_3 * {_SUM})",
    *("-C_5", "-C_4"),
)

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

#: Equation (8.6) as it reads at order 1, by what the right-sided derivative is taken to be there.
ADJOINTS_BY_SIGN = {
    "d/dt": ADJOINTS,
    "-d/dt": {name: f"-({rate})" for name, rate in ADJOINTS.items()},
}
