# Sections 4 to 6 and 7.4: the printed formulas, the theorems and the sensitivity indices.

formulas:
  # The paper defines C_2 to C_4; C_1 and C_5 follow from its Jacobian (6.1).
  C_1: tau_h + mu_h
  C_2: zeta_h + mu_h
  C_3: nu_h + mu_h + d_h1
  C_4: xi_h + mu_h + d_h2
  C_5: delta_h + mu_h
  N_1: C_3 / zeta_h
  N_2: nu_h / C_4
  N_3: xi_h / C_5
  L_1: alpha * beta_h * S_h
  L_2: alpha * beta_v * S_v
  R0: alpha * beta_v * lambda_v * zeta_h / (mu_v * C_2 * C_3)
  # Section 5.1: the disease-free equilibrium.
  S_h_0: lambda_h / (tau_h + mu_h)
  P_h_0: tau_h * lambda_h / (mu_h * (tau_h + mu_h))
  S_v_0: lambda_v / mu_v
  # Section 5.3: the endemic I_h, and the other compartments in terms of it.
  I_h_1: >-
    (lambda_h * alpha**2 * beta_h * beta_v * lambda_v - C_1 * mu_v**2)
    / (C_2 * N_1 * alpha**2 * beta_h * beta_v * lambda_v + C_1 * C_2 * N_1 * mu_v * alpha * beta_v)
  S_h_1: C_2 * N_1 * (mu_v * alpha * beta_v * I_h + mu_v**2) / (alpha**2 * beta_h * beta_v * lambda_v)
  E_h_1: N_1 * I_h
  T_h_1: N_2 * I_h
  R_h_1: N_2 * N_3 * I_h
  P_h_1: >-
    (tau_h * alpha * beta_v * lambda_v * I_h
    + delta_h * N_2 * N_3 * I_h * (mu_v * alpha * beta_v * I_h + mu_v**2))
    / (mu_h * mu_v * alpha * beta_v * I_h + mu_h * mu_v**2 + mu_h)
  S_v_1: lambda_v / (alpha * beta_v * I_h + mu_v)
  I_v_1: alpha * beta_v * lambda_v * I_h / (mu_v * (alpha * beta_v * I_h + mu_v))
  # The proof of Theorem 6.1.
  lambda_5: -(C_2 * C_3 * mu_v - L_1 * L_2 * zeta_h) / (C_2 * C_3)

findings:
  hanif.r0-omits-a-step:
    severity: conclusion
    summary: >-
      The printed R0 leaves out transmission from mosquitoes to humans, the factor L1 / mu_v of the
      paper's own next-generation matrix, so it is not the model's threshold. Theorems 6.1 to 6.4
      fail with it, and pass our tests with that matrix's spectral radius in its place.
  hanif.eigenvalues:
    severity: number
    summary: >-
      The proofs of Theorems 6.1 and 6.2 list values that are not all eigenvalues of the Jacobian.
      They read like the diagonal left by row reduction, which keeps the determinant but not the
      eigenvalues.
  hanif.lyapunov-y0:
    severity: number
    summary: >-
      The function Y0 in the proof of Theorem 6.3 can increase, so the proof has a gap. It counts the
      susceptible mosquitoes and the protected humans in full, and these grow as they return
      to their disease-free values from below.
  hanif.endemic-infected:
    severity: number
    summary: >-
      The formula for the endemic I_h lacks a factor C2 N1 in the second term of its numerator. With
      that factor it is exact.
  hanif.endemic-protected:
    severity: number
    summary: >-
      The formula for the endemic P_h has tau_h I_v where equation (3.1f) has tau_h S_h, and an extra
      mu_h in its denominator. No other result uses it.

claims:
  hanif.r0:
    source: Section 5.2
    claim: The printed formula for R0 is the spectral radius of the next-generation matrix.
    formula: R0
    measure: r0
    beside:
      the square of the spectral radius: r0**2
      the number of humans infected by one mosquito: disease_free(L_1) / mu_v
    finding: hanif.r0-omits-a-step
    headline: true
  hanif.r0.threshold:
    source: Sections 5.2 and 6.1
    claim: From what treatment rate does the infection die out?
    study: reproduction
    remark: true

  # The table cuts its numbers short (0.9999 for 1), so 1.5 units of the last decimal are allowed.
  hanif.table2.mu_h:
    source: Table 2
    claim: The table gives the sensitivity index of the printed R0 to mu_h.
    printed: table2/mu_h
    tolerance: 0.000015
    measure: index(mu_h, R0)
    beside: {the index of the spectral radius: index(mu_h)}
  hanif.table2.zeta_h:
    source: Table 2
    claim: The table gives the sensitivity index of the printed R0 to zeta_h.
    printed: table2/zeta_h
    tolerance: 0.00015
    measure: index(zeta_h, R0)
    beside: {the index of the spectral radius: index(zeta_h)}
  hanif.table2.nu_h:
    source: Table 2
    claim: The table gives the sensitivity index of the printed R0 to nu_h.
    printed: table2/nu_h
    tolerance: 0.00015
    measure: index(nu_h, R0)
    beside: {the index of the spectral radius: index(nu_h)}
    headline: true
  hanif.table2.d_h1:
    source: Table 2
    claim: The table gives the sensitivity index of the printed R0 to d_h1.
    printed: table2/d_h1
    tolerance: 0.00015
    measure: index(d_h1, R0)
    beside: {the index of the spectral radius: index(d_h1)}
  hanif.table2.alpha:
    source: Table 2
    claim: The table gives the sensitivity index of the printed R0 to alpha.
    printed: table2/alpha
    tolerance: 0.00015
    measure: index(alpha, R0)
    beside: {the index of the spectral radius: index(alpha)}
  hanif.table2.lambda_v:
    source: Table 2
    claim: The table gives the sensitivity index of the printed R0 to lambda_v.
    printed: table2/lambda_v
    tolerance: 0.00015
    measure: index(lambda_v, R0)
    beside: {the index of the spectral radius: index(lambda_v)}
  hanif.table2.mu_v:
    source: Table 2
    claim: The table gives the sensitivity index of the printed R0 to mu_v.
    printed: table2/mu_v
    tolerance: 0.00015
    measure: index(mu_v, R0)
    beside: {the index of the spectral radius: index(mu_v)}
  hanif.table2.beta_v:
    source: Table 2
    claim: The table gives the sensitivity index of the printed R0 to beta_v.
    printed: table2/beta_v
    tolerance: 0.00015
    measure: index(beta_v, R0)
    beside: {the index of the spectral radius: index(beta_v)}
  hanif.table2.complete:
    source: Section 7.4, Table 2
    claim: The table lists each parameter of the printed R0.
    study: reproduction
    finding: hanif.r0-omits-a-step
  hanif.sensitivity.strongest:
    source: Section 7.4
    claim: Births and deaths aside, alpha, beta_v and zeta_h raise the printed R0 the most.
    study: reproduction
    finding: hanif.r0-omits-a-step
  hanif.sensitivity.treatment:
    source: Section 7.4
    claim: Births and deaths aside, the treatment rate lowers the printed R0 the most.
    study: reproduction

  hanif.dfe.S_h:
    source: Section 5.1
    claim: The printed formula gives S_h at the disease-free equilibrium.
    formula: S_h_0
    measure: disease_free(S_h)
  hanif.dfe.P_h:
    source: Section 5.1
    claim: The printed formula gives P_h at the disease-free equilibrium.
    formula: P_h_0
    measure: disease_free(P_h)
  hanif.dfe.S_v:
    source: Section 5.1
    claim: The printed formula gives S_v at the disease-free equilibrium.
    formula: S_v_0
    measure: disease_free(S_v)
  hanif.dfe.eigenvalues:
    source: Proof of Theorem 6.1
    claim: The eight printed values are the eigenvalues at the disease-free equilibrium.
    study: theorems
    finding: hanif.eigenvalues
    headline: true
  hanif.dfe.fifth-eigenvalue:
    source: Proof of Theorem 6.1
    claim: The fifth of those values can be written as mu_v (R0 - 1), with the printed R0.
    formula: mu_v * (R0 - 1)
    measure: disease_free(lambda_5)
    beside: {"with the square of the spectral radius for R0, the formula's value": mu_v * (r0**2 - 1)}
    finding: hanif.r0-omits-a-step
  hanif.endemic.I_h:
    source: Section 5.3
    claim: The printed formula gives I_h at the endemic equilibrium.
    formula: I_h_1
    measure: endemic(I_h)
    beside:
      with the factor C2 N1 in its numerator's second term, the formula's value: >-
        (lambda_h * alpha**2 * beta_h * beta_v * lambda_v - C_1 * C_2 * N_1 * mu_v**2)
        / (C_2 * N_1 * alpha * beta_v * (alpha * beta_h * lambda_v + C_1 * mu_v))
    finding: hanif.endemic-infected
    headline: true
  # These are given the equilibrium's own I_h, so that each formula is judged alone.
  hanif.endemic.S_h:
    source: Section 5.3
    claim: The printed formula gives S_h at the endemic equilibrium, from I_h.
    formula: endemic(S_h_1)
    measure: endemic(S_h)
  hanif.endemic.E_h:
    source: Section 5.3
    claim: The printed formula gives E_h at the endemic equilibrium, from I_h.
    formula: endemic(E_h_1)
    measure: endemic(E_h)
  hanif.endemic.T_h:
    source: Section 5.3
    claim: The printed formula gives T_h at the endemic equilibrium, from I_h.
    formula: endemic(T_h_1)
    measure: endemic(T_h)
  hanif.endemic.R_h:
    source: Section 5.3
    claim: The printed formula gives R_h at the endemic equilibrium, from I_h.
    formula: endemic(R_h_1)
    measure: endemic(R_h)
  hanif.endemic.P_h:
    source: Section 5.3
    claim: The printed formula gives P_h at the endemic equilibrium, from I_h.
    formula: endemic(P_h_1)
    measure: endemic(P_h)
    finding: hanif.endemic-protected
    headline: true
  hanif.endemic.S_v:
    source: Section 5.3
    claim: The printed formula gives S_v at the endemic equilibrium, from I_h.
    formula: endemic(S_v_1)
    measure: endemic(S_v)
  hanif.endemic.I_v:
    source: Section 5.3
    claim: The printed formula gives I_v at the endemic equilibrium, from I_h.
    formula: endemic(I_v_1)
    measure: endemic(I_v)
  hanif.endemic.eigenvalues:
    source: Proof of Theorem 6.2
    claim: The eight printed values are the eigenvalues at the endemic equilibrium.
    study: theorems
    finding: hanif.eigenvalues

  hanif.theorem-4-5:
    source: Theorem 4.5
    claim: Up to what time does the theorem's condition for a unique solution hold?
    study: theorems
    remark: true
  hanif.theorem-4-6:
    source: Theorem 4.6
    claim: A solution that starts in the feasible region (4.5) stays in it.
    study: theorems
  hanif.bound-4-7:
    source: Lemma 4.1, inequality (4.7)
    claim: The total population stays below the printed Mittag-Leffler bound.
    study: theorems
  hanif.theorem-4-7:
    source: Theorem 4.7
    claim: No compartment of a solution turns negative, even one that starts empty.
    study: theorems
  hanif.bound-4-11:
    source: Theorem 4.7, inequality (4.11)
    claim: The susceptible humans stay above the printed Mittag-Leffler bound.
    study: theorems
  hanif.theorem-6-1:
    source: Theorem 6.1
    claim: The disease-free equilibrium is locally stable if the printed R0 is below 1, and unstable if above.
    study: theorems
    finding: hanif.r0-omits-a-step
  hanif.theorem-6-2:
    source: Theorem 6.2
    claim: The endemic equilibrium is locally stable if the printed R0 is above 1, and unstable if below.
    study: theorems
    finding: hanif.r0-omits-a-step
  hanif.theorem-6-3:
    source: Theorem 6.3
    claim: If the printed R0 is below 1, every solution in the feasible region tends to the disease-free state.
    study: theorems
    finding: hanif.r0-omits-a-step
  hanif.theorem-6-3.lyapunov:
    source: Proof of Theorem 6.3
    claim: If R0 is below 1, the derivative of the function Y0 is nowhere positive.
    study: theorems
    finding: hanif.lyapunov-y0
    headline: true
  hanif.theorem-6-4:
    source: Theorem 6.4
    claim: If the printed R0 is above 1, every solution with infection tends to the endemic equilibrium.
    study: theorems
    finding: hanif.r0-omits-a-step
  hanif.theorem-6-4.lyapunov:
    source: Proof of Theorem 6.4
    claim: The proof shows that Y1 does not increase where sigma_1 <= sigma_2. Is that so everywhere?
    study: theorems
    remark: true
