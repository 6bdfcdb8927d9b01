"""The printed formulas that only code can check. The others are `formulas` in the config.

They are written in the paper's B1 to B8 and a1 to a4, and in the parts of R0: hh, mm, mh and hm.
"""

#: The coefficients of the infected block's characteristic polynomial.
QUARTIC = {
    "Q1": "B3 + B4 + B7 + B8",
    "Q2": "B3*B8 + B4*B8 + B3*B7 + B4*B7 + B3*B4*(1 - hh) + B7*B8*(1 - mm)",
    "Q3": "(B3 + B4) * B7*B8*(1 - mm) + (B7 + B8) * B3*B4*(1 - hh)",
    "Q4": "B3*B4*B7*B8 * (1 - mm*hm - hh - mm + hh*mm)",
}

#: The right and left eigenvectors of the zero eigenvalue. The paper's R04 is read as mm.
RIGHT = {
    "w1": "B2 * (a2*a3*theta_m*B5 + (a1*B5 + phi_h*tau_h) * B7*B8*(mm - 1)) * w4"
    " / ((sigma*epsilon + B1*B2) * B5*B7*B8*(mm - 1))",
    "w2": "epsilon * w1 / B2",
    "w3": "B4 * w4 / theta_h",
    "w5": "tau_h * w4 / B5",
    "w6": "a3 * w4 / (B6 * (mm - 1))",
    "w7": "a3 * w4 / (B7 * (mm - 1))",
    "w8": "-a3 * theta_m * w4 / (B7 * B8 * (mm - 1))",
}
LEFT = {
    "v3": "theta_h * v4 / B3",
    "v5": "phi_h * v1 / B5",
    "v6": "0",
    "v7": "theta_m * v8 / B7",
    "v8": "(a1*B3*v1 + a2*theta_h*v4) / (B3 * B8 * (mm - 1))",
}

#: The centre-manifold coefficient, in which the paper counts each mixed derivative once.
A = "(rho_1*w4 + rho_2*omega*w8) / T_hm * (v3*w1 - 1) + (eta_1*omega*w4 + eta_2*w8) / T_hm * v7*w6"
