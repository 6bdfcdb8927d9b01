assumptions:
  sensitivity_ranges:
    value: table4
    choices: [table4, table1]
    reason: >-
      Section 8 draws each parameter from its range and points to Table 4, which holds 95% intervals.
      The ranges proper are in Table 1.
  sensitivity_weeks:
    value: 52
    choices: [52, 55.3]
    reason: >-
      The fitted season ends on 2 April 2011, after 52 weeks. Figure 2's caption counts cases up to
      2 May.
  endemic_r0:
    value: 2
    between: [1.2, 5]
    reason: >-
      At Table 4's means there is no endemic state, so the results on its stability are tested with beta_vh
      raised until R0 has this value.
  infected_scale:
    value: 1
    factor: 10
    reason: >-
      The paper prints no initial state. Theorem 2.1 is tested from the model's default one, with
      its infected mosquitoes multiplied by this.
  approximation_seasons:
    value: 1
    between: [1, 10]
    reason: >-
      The proof of Theorem 2.1 lets t grow without bound, and names no time from which the
      approximation is good. It is tested over this many seasons.
  least_prcc:
    value: 0.5
    between: [0.3, 0.5]
    reason: >-
      Section 10 calls parameters influential and gives no threshold. With 1,000 samples almost
      any effect is significant, so we ask for a PRCC of this size.
  followed_by:
    value: ranking
    choices: [ranking, list]
    reason: >-
      Section 10 names three parameters that influence R0, "followed by" four more. That may rank
      them, or only continue the list.
  recovery_time:
    value: mean
    choices: [mean, median]
    reason: Section 10 speaks of faster recovery, and does not say how it is timed.
  least_alpha:
    value: 0.1472
    between: [0.05, 0.6]
    reason: >-
      Section 10 lets alpha tend to 0 and gives no range. The length of the epidemic is followed
      from this order, the lower end of Table 4's interval, up to 1.

studies:
  stability:
    samples: 200
    starts: 40
    quick: {samples: 20, starts: 8}
  r0_sensitivity:
    samples: 1000
    significance: 0.05
  season_sensitivity:
    samples: 1000
    significance: 0.05
    sobol_base: 1024
    step: 0.2
    quick: {samples: 500, sobol_base: 64}

# As printed, unless a comment says otherwise. Pi_V is delta N_h.
formulas:
  R0: >- # (4.18)
    sqrt(delta * N_h * b**(alpha + p) * beta_vh * beta_hv * C**beta
    / (N_h * C**p * mu_v**(1 + alpha) * mu_h**(p - beta) * (mu_h**beta * C**beta + 1)))
  # (5.50). Lambda_2 has alpha where the recovery rate of (5.43) has beta.
  Lambda_1: b**alpha * beta_vh * mu_v**(1 - alpha) / N_h
  Lambda_2: mu_h**(1 - alpha) / C**beta
  Lambda_3: b**p * beta_hv * mu_h**(1 - p) / (N_h * C**p)
  recovery: mu_h**(1 - beta) / C**beta
  A: >- # (5.24)
    Lambda_1 + b**(alpha + p) * beta_vh * beta_hv * mu_h**beta * C**beta
    / (N_h * C**p * mu_v**alpha * mu_h**(p - 1) * (mu_h**beta * C**beta + 1))
  I_v_star: mu_h / A * (R0**2 - 1) # (5.23)
  # The rates at which the three compartments empty, and from them (5.40).
  out_S: mu_h + Lambda_1 * I_v
  out_I: mu_h + Lambda_2
  out_V: mu_v + Lambda_3 * I_h
  A1: out_V + out_I + out_S
  B1: out_I * (out_S + Lambda_3 * I_h) + out_S * out_V
  C1: out_I * (mu_v * Lambda_1 * I_v + out_S * Lambda_3 * I_h)
  # Entries of the Jacobian (5.46), whose J11 is -out_S, J13 is -J23 and J33 is -out_V.
  J21: Lambda_1 * I_v
  J22: -mu_h - recovery
  J23: Lambda_1 * S_h
  J32: Lambda_3 * (delta * N_h / mu_v - I_v)
  # Ours: what the printed expressions are compared with.
  derived_A1: out_S - J22 + out_V
  derived_B1: out_S * (out_V - J22) - J22 * out_V - J23 * J32
  derived_C1: J21 * J23 * J32 - out_S * (J22 * out_V + J23 * J32)
  derived_upper_entry: Lambda_1 * S_h / mu_v
  derived_lower_entry: Lambda_3 * S_v / (mu_h + recovery)
  coefficient_of_system: b**p * beta_hv / (N_h * C**p) # (11.1)

claims:
  # Sections 2 to 4
  sk.theorem-2-1:
    study: stability
    source: Theorem 2.1 and (5.43)
    claim: >-
      At large times a memory term is nearly a multiple of its state, so (5.43) gives the cases of
      (4.8), here to within 5%.
    relative: 0.05
    finding: sk.memory-approximation
  sk.theorem-2-1.any-function:
    study: stability
    source: Theorem 2.1
    claim: The approximation holds at large times for any continuous F >= 0, here to within 10%.
    published: 0.1
    test: at_most
    ours: true
    general: true
    finding: sk.memory-approximation
  sk.theorem-2-1.steady-state:
    study: stability
    source: Equations (5.20) and (5.21)
    claim: In the long run each memory term is that multiple of its state.
  sk.table1.delta:
    source: Table 1
    claim: delta is the number of mosquitoes for each person.
    formula: delta
    measure: disease_free(N_v) / N_h
    finding: sk.delta
    headline: true
  sk.positivity:
    study: stability
    source: Proposition 4.1
    claim: Solutions that start non-negative stay so.
    general: true
  sk.invariant-region:
    study: stability
    source: Propositions 4.2 and 4.3
    claim: No solution leaves the region D, or its image T in the reduced model.
    general: true
  sk.attracting-region:
    study: stability
    source: Proposition 4.2
    claim: Solutions that start with too many mosquitoes approach D.
    general: true
  sk.r0.formula:
    source: Equation (4.18)
    claim: The printed R0 is the spectral radius of the next-generation matrix.
    formula: R0
    measure: r0
    headline: true
  sk.r0.matrix.vector-to-human:
    source: Equation (4.16)
    claim: The upper entry is that of F V^-1, from (4.14) and (4.15).
    formula: b**alpha * beta_vh * mu_v**(1 - alpha) / mu_v
    measure: disease_free(derived_upper_entry)
    finding: sk.generation-matrix
  sk.r0.matrix.human-to-vector:
    source: Equation (4.16)
    claim: The lower entry is that of F V^-1, from (4.14) and (4.15).
    formula: >-
      b**p * beta_hv * delta * N_h * mu_h**(1 - p) * C**beta * mu_h**beta
      / (N_h * C**p * mu_v * (mu_h**beta * C**beta + 1))
    measure: disease_free(derived_lower_entry)
    finding: sk.generation-matrix
    headline: true
  sk.r0.orders:
    source: After equation (4.18)
    claim: R0 depends on all three orders, here taken as each having a sensitivity index above 0.01.
    measure: min(abs(index(alpha)), abs(index(beta)), abs(index(p)))
    published: 0.01
    test: above
    ours: true
    beside: {the index of alpha: index(alpha), that of beta: index(beta), that of p: index(p)}

  # Section 5
  sk.dfe:
    source: Equation (5.1)
    claim: At the disease-free state everybody is susceptible.
    formula: N_h
    measure: disease_free(S_h)
  sk.dfe.local:
    study: stability
    source: Proposition 5.1
    claim: The disease-free state is locally stable if R0 < 1 and unstable if R0 > 1.
    general: true
    headline: true
  sk.dfe.global:
    study: stability
    source: Proposition 5.2
    claim: If R0 < 1, every solution tends to the disease-free state.
    general: true
  sk.dfe.lyapunov:
    study: stability
    source: Section 5.3
    claim: >-
      If R0 < 1, the disease-free state of (5.43) is globally stable. Tested with a linear Lyapunov
      function.
  sk.endemic.S_h:
    source: Equation (5.22)
    claim: The printed S_h is that of the endemic state.
    formula: mu_h * N_h / (Lambda_1 * I_v_star + mu_h)
    measure: endemic(S_h)
    # At Table 4's means there is no endemic state.
    parameters: &endemic {beta_vh: 0.25}
  sk.endemic.I_h:
    source: Equation (5.22)
    claim: The printed I_h is that of the endemic state.
    formula: >-
      b**alpha * beta_vh * mu_v**(1 - alpha) * mu_h**beta * C**beta * I_v_star
      / ((Lambda_1 * I_v_star + mu_h) * (mu_h**beta * C**beta + 1))
    measure: endemic(I_h)
    parameters: *endemic
  sk.endemic.I_v:
    source: Equations (5.23) and (5.24)
    claim: The printed I_v is that of the endemic state.
    formula: I_v_star
    measure: endemic(I_v)
    parameters: *endemic
  sk.endemic.unique:
    study: stability
    source: After equation (5.24)
    claim: There is one endemic state if R0 > 1, and none otherwise.
    general: true
  sk.endemic.local:
    study: stability
    source: Proposition 5.3
    claim: The endemic state of (4.8) is locally stable.
    general: true
  sk.characteristic-matrix:
    study: stability
    source: Equation (5.38)
    claim: The determinant of the printed L vanishes at the roots of the cubic.
    finding: sk.characteristic-matrix
    headline: true
  sk.characteristic-equation:
    study: stability
    source: Equation (5.39)
    claim: >-
      The characteristic equation at the endemic state is a cubic: its slowest root is that of
      (4.8), here to within 5%.
    relative: 0.05
    finding: sk.memory-approximation
    headline: true
  sk.routh-hurwitz.A1:
    source: Equation (5.40)
    claim: The printed A1 is a coefficient of the characteristic polynomial of (5.46).
    formula: endemic(A1)
    measure: endemic(derived_A1)
    parameters: *endemic
    finding: sk.recovery-exponent
    headline: true
  sk.routh-hurwitz.B1:
    source: Equation (5.40)
    claim: The printed B1 is a coefficient of the characteristic polynomial of (5.46).
    formula: endemic(B1)
    measure: endemic(derived_B1)
    parameters: *endemic
    finding: sk.recovery-exponent
  sk.routh-hurwitz.C1:
    source: Equation (5.40)
    claim: The printed C1 is a coefficient of the characteristic polynomial of (5.46).
    formula: endemic(C1)
    measure: endemic(derived_C1)
    parameters: *endemic
    finding: sk.recovery-exponent
  sk.routh-hurwitz.expansion:
    source: Equation (5.41)
    claim: The printed sum equals A1 B1 - C1. As an identity, it is held to nine digits.
    formula: >-
      endemic((out_S * out_V + Lambda_3 * I_h * out_I) * (out_I + out_V) + out_I**2 * out_S
      + mu_h * out_I * out_V + (mu_h + out_I + out_V) * out_S**2
      + out_I * Lambda_1 * I_v * Lambda_3 * I_h)
    measure: endemic(A1 * B1 - C1)
    relative: 1.0e-9
    parameters: *endemic
    finding: sk.expansion
    headline: true
  sk.routh-hurwitz:
    study: stability
    source: After equation (5.41)
    claim: The Routh-Hurwitz conditions hold at the endemic state.
  sk.competitive:
    study: stability
    source: Equation (5.48)
    claim: >-
      System (5.43) is competitive: a diagonal H of signs leaves H J H no positive entry off its
      diagonal.
  sk.competitive.matrix:
    study: stability
    source: Equation (5.47)
    claim: H = diag(-1, 1, 1) shows that system (5.43) is competitive.
    finding: sk.sign-matrix
    headline: true
  sk.compound.matrix:
    study: stability
    source: Equation (5.49)
    claim: The printed matrix is the second compound of (5.46), with Lambda_2 as the recovery rate.
  sk.compound.scaled:
    study: stability
    source: Equation (5.54)
    claim: The printed B is the compound (5.49), scaled by (5.51).
    finding: sk.scaled-compound
    headline: true
  sk.compound.bound:
    study: stability
    source: Equation (5.61)
    claim: The measure of the scaled compound matrix, less I_h'/I_h, is at most -mu_h.
    test: at_most
  sk.compound.q2:
    study: stability
    source: Equation (5.63)
    claim: The long-run mean of that measure is negative.
    published: 0
    test: below
  sk.endemic.global:
    study: stability
    source: Proposition 5.4
    claim: If R0 > 1, every solution of (4.8) with infection tends to the endemic state.
    general: true
  sk.endemic.lyapunov:
    study: stability
    source: Proof of Proposition 5.4
    claim: >-
      If R0 > 1, the endemic state of (5.43) is globally stable. Tested with a Lyapunov function of
      Volterra type.

  # Sections 8 and 10. A correlation must be significant with the stated sign or, where none is
  # stated, reach least_prcc.
  sk.prcc.r0.alpha:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: R0 falls as the transmission order alpha falls.
  sk.prcc.r0.beta:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: R0 correlates positively with the recovery order beta.
  sk.prcc.r0.b:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: R0 falls as the biting rate falls.
  sk.prcc.r0.beta_vh:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: Transmission from mosquito to human influences R0.
    finding: sk.sensitivity-ranking
  sk.prcc.r0.beta_hv:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: Transmission from human to mosquito influences R0.
    finding: sk.sensitivity-ranking
  sk.prcc.r0.delta:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: delta influences R0.
    finding: sk.sensitivity-ranking
  sk.prcc.r0.mu_v:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: R0 falls as the death rate of mosquitoes rises.
  sk.prcc.r0.beta-reversed:
    study: r0_sensitivity
    source: Section 10
    claim: R0 rises as beta falls. The same paragraph also states the opposite.
    finding: sk.beta-direction
    headline: true
  sk.prcc.r0.leaders:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: b, beta_hv and beta_vh influence R0, followed by alpha, beta, delta and mu_v.
    finding: sk.sensitivity-ranking
  sk.prcc.r0.monotone:
    study: r0_sensitivity
    source: Section 8
    claim: R0 is monotone in each of the seven parameters.
  sk.faster-recovery:
    study: r0_sensitivity
    source: Section 10
    claim: A lower beta means faster recovery.
    finding: sk.beta-direction
  sk.prcc.cases.alpha:
    study: season_sensitivity
    source: Figure 2 and section 10
    claim: Total cases fall as the transmission order alpha falls.
  sk.prcc.cases.beta:
    study: season_sensitivity
    source: Figure 2 and section 10
    claim: Total cases fall as the recovery order beta falls.
  sk.prcc.cases.delta:
    study: season_sensitivity
    source: Figure 2 and section 10
    claim: delta influences total cases.
    finding: sk.sensitivity-ranking
  sk.prcc.cases.mu_v:
    study: season_sensitivity
    source: Figure 2 and section 10
    claim: Total cases fall as the death rate of mosquitoes rises.
  sk.prcc.cases.beta-reversed:
    study: season_sensitivity
    source: Section 10
    claim: Total cases rise as beta falls. The same paragraph also states the opposite.
    finding: sk.beta-direction
  sk.prcc.cases.leaders:
    study: season_sensitivity
    source: Figure 2 and section 10
    claim: >-
      The parameters that affect total cases are alpha, beta, delta and mu_v, read as the four that
      affect them most.
    finding: sk.sensitivity-ranking
    headline: true
  sk.prcc.cases.monotone:
    study: season_sensitivity
    source: Section 8
    claim: Total cases are monotone in each of the seven parameters.
  sk.longer-epidemic:
    study: season_sensitivity
    source: Section 10
    claim: A lower alpha makes the epidemic last longer.

  # Appendix A
  sk.scheme.biting:
    source: Equations (11.1) and (11.10)
    claim: The scheme's coefficient for the infection of mosquitoes is that of the system it solves.
    formula: b**alpha * beta_hv / (N_h * C**p)
    measure: coefficient_of_system
    finding: sk.scheme-exponent
    headline: true
