# Sections 5 to 8: the series, the bounds, R0, the equilibria and the sensitivity indices.

formulas:
  R0: to_human * to_mosquito * disease_free(S_h * S_m / (N_h * N_m)) / (gamma_m**alpha * removal)
  R0_cancelled: to_human * to_mosquito / (gamma_m**alpha * removal) # as section 8 uses it
  to_human: phi_m**alpha * beta_m**alpha
  to_mosquito: phi_h**alpha * beta_h**alpha
  removal: mu_h**alpha + tau_h**alpha + gamma_h**alpha
  force_h: to_human * I_m / N_h # the paper's tau_h*
  force_m: to_mosquito * I_h / N_m # the paper's tau_m*
  # What is left of I_h in (7.2) once I_m has cancelled, as a share of gamma_m^alpha * removal.
  our_factor: 1 - R0_cancelled
  the_derivative: "0" # of any function, at an equilibrium
  last_bracket: >-
    5 - endemic(S_h) / S_h - endemic(I_h) / I_h - endemic(H_h) / H_h - endemic(S_m) / S_m
    - endemic(I_m) / I_m - S_h * I_m / (N_h * I_h) * endemic(N_h * I_h / (S_h * I_m))
    - I_h / H_h * endemic(H_h / I_h) - S_m * I_h / (N_h * I_m) * endemic(N_h * I_m / (S_m * I_h))
    + I_m / N_h * endemic(N_h / I_m) + I_h / N_h * endemic(N_h / I_h)
  least_index_of_transmission: >-
    min(index(phi_h, R0_cancelled), index(phi_m, R0_cancelled), index(beta_h, R0_cancelled),
    index(beta_m, R0_cancelled))
  least_index_with_its_sign: >-
    min(least_index_of_transmission, -index(mu_h, R0_cancelled), -index(tau_h, R0_cancelled),
    -index(gamma_h, R0_cancelled), -index(gamma_m, R0_cancelled))

studies:
  theory:
    parameter_sets: 60 # on which statements about the threshold are tried
    starts: 60 # of runs, at each order, for the global claims
    qhatm: {terms: [3, 6, 12], hbar: -1, n: 1, tolerance: 0.01}
    quick: {parameter_sets: 8, starts: 16}

findings:
  akter.r0-squared:
    severity: number
    summary: >-
      The formula given as the spectral radius is its square, and the proof of Theorem 5 squares it
      once more. The square, which counts from person to person, is also in use as R0, and has the
      same threshold at 1. Table 3's indices are twice those of the radius.
  akter.indices-at-order-1:
    severity: number
    summary: >-
      Section 8 states R0 with the exponents alpha and differentiates it without them, so Table 3
      holds at order 1 only. The signs of the indices, and the four most critical parameters, are
      the same at other orders.
  akter.lipschitz:
    severity: number
    summary: >-
      The proof of Theorem 2 takes 1 as a Lipschitz constant of the infection term. That is enough
      at Table 2's values, but not with more mosquitoes per person. A larger constant serves, so
      existence and uniqueness stand.
  akter.lyapunov-weights:
    severity: misprint
    summary: >-
      The proof of Theorem 5 gives the mosquitoes the weight phi_h^alpha beta_h^alpha, with which
      the terms in I_m do not cancel. It needs phi_m^alpha beta_m^alpha. This concerns the proof,
      not the theorem.
  akter.lyapunov-bracket:
    severity: misprint
    summary: >-
      The last bracket of (7.8) does not vanish at the endemic equilibrium, so it is not what (7.6)
      and (7.7) add up to. The proof assumes the sign of that bracket and does not show it, so
      Theorem 6 is left unproved, though not refuted.
  akter.bound-factor:
    severity: misprint
    summary: >-
      The partial fractions after (5.11) lose a factor 1 / gamma^alpha, so the bounds (5.14) and
      (5.15) are too low. The proof of Theorem 4 has the right bound.
  akter.recovery-rate:
    severity: misprint
    summary: >-
      The endemic relations for I_h and R_h have the force of infection, tau_h*, where the model
      has the recovery rate tau_h^alpha. The slip may be that of our copy of the text.
  akter.matrix-sign:
    severity: misprint
    summary: The first entry of the matrix A in (5.19) lacks its minus sign. No result rests on it.
  akter.first-terms:
    severity: misprint
    summary: >-
      The first q-HATM terms are printed with hbar where recursion (5.6) gives -hbar. The figures
      come from the Euler scheme, and are not affected.
  akter.second-terms:
    severity: misprint
    summary: >-
      The second q-HATM terms of the four nonlinear equations are not those of recursion (5.6): they
      multiply two first terms, which belongs to the third. Some slips may be those of our copy of
      the text, and the figures are not affected.
  akter.table3:
    severity: number
    summary: Table 3's indices are not those of the formula for R0 at the values used.

claims:
  # The series solution
  akter.qhatm.first-term:
    source: Section 5
    claim: The printed first terms of the q-HATM series follow from recursion (5.6).
    study: theory
    finding: akter.first-terms
    headline: true
  akter.qhatm.second-term:
    source: Section 5
    claim: The printed second terms of the q-HATM series follow from recursion (5.6).
    study: theory
    finding: akter.second-terms
    headline: true
  akter.qhatm.converges:
    source: Equation (5.7)
    claim: Near t = 0, the q-HATM series approaches the model's solution as terms are added.
    study: theory
  akter.qhatm.range:
    source: Equation (5.7)
    claim: >-
      For how many months does the series stay close to the solution? Ours lets N_m vary, as the
      model does, where recursion (5.5) treats it as a constant.
    study: theory
    remark: true

  # Bounds, existence and uniqueness. At order 1 the Mittag-Leffler function is the exponential.
  akter.bound.humans:
    source: Equation (5.14)
    claim: The human population stays under the printed bound.
    formula: >-
      Lambda_h * (1 - exp(-gamma_h * horizon)) + initial(N_h) * exp(-gamma_h * horizon)
    measure: final(N_h)
    test: at_most
    parameters: {alpha: 1}
    assumed: &summed {human_total: S_h + I_h + H_h + R_h}
    beside: {the lost factor: 1 / gamma_h}
    finding: akter.bound-factor
    headline: true
  akter.bound.mosquitoes:
    source: Equation (5.15)
    claim: The mosquito population stays under the printed bound.
    formula: >-
      Lambda_m * (1 - exp(-gamma_m * horizon)) + initial(N_m) * exp(-gamma_m * horizon)
    measure: final(N_m)
    test: at_most
    parameters: {alpha: 1}
    assumed: *summed
    beside: {the lost factor: 1 / gamma_m}
    finding: akter.bound-factor
  akter.linear-part:
    source: Equation (5.19)
    claim: The matrix A is the linear part of the human equations.
    study: theory
    finding: akter.matrix-sign
    headline: true
  akter.lipschitz:
    source: Proof of Theorem 2
    claim: The norm of A, plus 1, is a Lipschitz constant of the human equations.
    study: theory
    test: at_most
    general: true
    finding: akter.lipschitz
    headline: true
  akter.theorem-3:
    source: Theorem 3
    claim: If L k < M, a solution exists up to h* and stays within k of its start.
    study: theory
  akter.bound.theorem-4:
    source: Theorem 4
    claim: The human population stays under the Mittag-Leffler bound of the proof.
    study: theory
  akter.invariant-region:
    source: Theorem 4
    claim: Solutions do not leave the region Omega, at order 1.
    study: theory
  akter.invariant-region.fractional:
    source: Theorem 4
    claim: Solutions do not leave the region Omega, at order 0.75.
    study: theory
  akter.positivity:
    source: Theorem 4
    claim: No compartment turns negative.
    study: theory

  # R0 and the disease-free equilibrium
  akter.r0:
    source: Section 6
    claim: The printed formula for R0 is the spectral radius of the next-generation matrix.
    formula: R0
    measure: r0
    assumed: *summed
    beside: {the square of the radius: r0**2}
    finding: akter.r0-squared
    headline: true
  akter.r0.threshold:
    source: Section 6
    claim: Does the printed R0 exceed 1 exactly when the spectral radius does?
    study: theory
    remark: true
  akter.dfe:
    source: Section 6
    claim: The printed point E0 gives S_h at the disease-free equilibrium.
    formula: Lambda_h**alpha / gamma_h**alpha
    measure: disease_free(S_h)
  akter.dfe.S_m:
    source: Section 6
    claim: The printed point E0 gives S_m at the disease-free equilibrium.
    formula: Lambda_m**alpha / gamma_m**alpha
    measure: disease_free(S_m)
  akter.dfe.restated:
    source: Section 7.1
    claim: At the disease-free equilibrium S_h is Lambda_h / gamma_h.
    formula: Lambda_h / gamma_h
    measure: disease_free(S_h)
    finding: akter.population-and-order
  akter.dfe.jacobian:
    source: Equation (7.1)
    claim: The printed matrix is the Jacobian at the disease-free equilibrium.
    study: theory
  akter.dfe.characteristic:
    source: Section 7.1
    claim: The characteristic polynomial at that equilibrium has the printed factors.
    study: theory
  akter.dfe.local-stability:
    source: Section 7.1
    claim: The disease-free equilibrium is locally stable if R0 < 1, and unstable if R0 > 1.
    study: theory
    headline: true
  akter.dfe.global-stability:
    source: Theorem 5
    claim: If R0 < 1, every solution tends to the disease-free equilibrium.
    study: theory
    headline: true
  akter.lyapunov.disease-free:
    source: Proof of Theorem 5
    claim: With the printed weights, the derivative of G is never positive if R0 < 1.
    study: theory
    finding: akter.lyapunov-weights
    headline: true
  akter.lyapunov.disease-free.factor:
    source: Proof of Theorem 5
    claim: In the derivative of G that follows from (7.2), I_h has the factor 1 - R0^2.
    formula: 1 - R0**2
    measure: our_factor
    assumed: *summed
    beside: {"1 - R0": 1 - R0}
    finding: akter.r0-squared

  # The endemic equilibrium. The relations are implicit: each state in them is at that point too.
  akter.endemic.S_h:
    source: Section 6
    claim: The printed relation gives S_h at the endemic equilibrium.
    formula: endemic(Lambda_h**alpha / (force_h + gamma_h**alpha))
    measure: endemic(S_h)
    assumed: *summed
  akter.endemic.I_h:
    source: Section 6
    claim: The printed relation gives I_h at the endemic equilibrium.
    formula: endemic(force_h * S_h / (mu_h**alpha + force_h + gamma_h**alpha))
    measure: endemic(I_h)
    assumed: *summed
    finding: akter.recovery-rate
    headline: true
  akter.endemic.H_h:
    source: Section 6
    claim: The printed relation gives H_h at the endemic equilibrium.
    formula: endemic(mu_h**alpha * I_h / (epsilon_h**alpha + nu_h**alpha + gamma_h**alpha))
    measure: endemic(H_h)
    assumed: *summed
  akter.endemic.R_h:
    source: Section 6
    claim: The printed relation gives R_h at the endemic equilibrium.
    formula: endemic((force_h * I_h + nu_h**alpha * H_h) / gamma_h**alpha)
    measure: endemic(R_h)
    assumed: *summed
    finding: akter.recovery-rate
  akter.endemic.S_m:
    source: Section 6
    claim: The printed relation gives S_m at the endemic equilibrium.
    formula: endemic(Lambda_m**alpha / (force_m + gamma_m**alpha))
    measure: endemic(S_m)
    assumed: *summed
  akter.endemic.I_m:
    source: Section 6
    claim: The printed relation gives I_m at the endemic equilibrium.
    formula: endemic(force_m * S_m / gamma_m**alpha)
    measure: endemic(I_m)
    assumed: *summed
  akter.endemic.existence:
    source: Section 6
    claim: An endemic equilibrium exists if and only if R0 > 1.
    study: theory
  akter.endemic.global-stability:
    source: Theorem 6
    claim: If R0 > 1, every solution with infection tends to the endemic equilibrium.
    study: theory
    headline: true
  akter.lyapunov.endemic:
    source: Equation (7.3)
    claim: Is the derivative of L never positive, without the condition that the proof assumes?
    study: theory
    remark: true
  akter.lyapunov.endemic.bracket:
    source: Equation (7.8)
    claim: The printed expression is the derivative of L, so it vanishes at the endemic equilibrium.
    formula: endemic(last_bracket)
    measure: the_derivative
    tolerance: 1.0e-9
    assumed: *summed
    finding: akter.lyapunov-bracket
    headline: true
  akter.persistence:
    source: Section 10
    claim: If R0 > 1, the infection persists, however small its start.
    study: theory

  # Sensitivity
  akter.table3.phi_h:
    source: Table 3
    claim: The sensitivity index of R0 to phi_h has the tabulated value.
    measure: index(phi_h, R0)
    printed: table3/phi_h
    beside: {the index of the spectral radius: index(phi_h)}
    <<: &table_3
      tolerance: 1.0e-8
      parameters: {alpha: 1}
      assumed: *summed
      finding: akter.table3
  akter.table3.phi_m:
    source: Table 3
    claim: The sensitivity index of R0 to phi_m has the tabulated value.
    measure: index(phi_m, R0)
    printed: table3/phi_m
    beside: {the index of the spectral radius: index(phi_m)}
    <<: *table_3
  akter.table3.beta_h:
    source: Table 3
    claim: The sensitivity index of R0 to beta_h has the tabulated value.
    measure: index(beta_h, R0)
    printed: table3/beta_h
    beside: {the index of the spectral radius: index(beta_h)}
    <<: *table_3
  akter.table3.beta_m:
    source: Table 3
    claim: The sensitivity index of R0 to beta_m has the tabulated value.
    measure: index(beta_m, R0)
    printed: table3/beta_m
    beside: {the index of the spectral radius: index(beta_m)}
    <<: *table_3
  akter.table3.gamma_m:
    source: Table 3
    claim: The sensitivity index of R0 to gamma_m has the tabulated value.
    measure: index(gamma_m, R0)
    printed: table3/gamma_m
    beside: {the index of the spectral radius: index(gamma_m)}
    <<: *table_3
  akter.table3.gamma_h:
    source: Table 3
    claim: The sensitivity index of R0 to gamma_h has the tabulated value.
    measure: index(gamma_h, R0)
    printed: table3/gamma_h
    beside: {the index of the spectral radius: index(gamma_h)}
    <<: *table_3
  akter.table3.tau_h:
    source: Table 3
    claim: The sensitivity index of R0 to tau_h has the tabulated value.
    measure: index(tau_h, R0)
    printed: table3/tau_h
    beside: {the index of the spectral radius: index(tau_h)}
    <<: *table_3
  akter.table3.mu_h:
    source: Table 3
    claim: The sensitivity index of R0 to mu_h has the tabulated value.
    measure: index(mu_h, R0)
    printed: table3/mu_h
    beside: {the index of the spectral radius: index(mu_h)}
    <<: *table_3
    headline: true
  akter.sensitivity.any-order:
    source: Section 8
    claim: The index of the fractional model's R0 to phi_h is 1.
    formula: 1
    measure: index(phi_h, R0)
    assumed: *summed
    finding: akter.indices-at-order-1
    headline: true
  akter.sensitivity.signs:
    source: Section 8
    claim: >-
      R0 rises with the biting rates and transmission probabilities, and falls with mu_h, tau_h and
      both death rates.
    formula: 0
    measure: least_index_with_its_sign
    ours: true
    test: at_least # the index of a rate that is 0 has no sign
    assumed: *summed
    beside: {the weakest index times its stated sign: least_index_with_its_sign}
  akter.sensitivity.most-critical:
    source: Sections 8 and 10
    claim: No rate moves R0 more than the biting rates and transmission probabilities do.
    # A tie counts for the claim, as Table 3 shows one with gamma_m.
    formula: >-
      -min(index(mu_h, R0_cancelled), index(tau_h, R0_cancelled), index(gamma_h, R0_cancelled),
      index(gamma_m, R0_cancelled)) - 1e-8
    measure: least_index_of_transmission
    ours: true
    test: at_least
    assumed: *summed
    beside: {the index of gamma_m: "index(gamma_m, R0_cancelled)"}
