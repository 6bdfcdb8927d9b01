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
      At Table 4's means there is no endemic state, so the results on it are tested with beta_vh
      raised until R0 has this value.
  infected_scale:
    value: 1
    factor: 10
    reason: >-
      The paper prints no initial state. Theorem 2.1 is tested from the model's default one, with
      its infected mosquitoes multiplied by this.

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

claims:
  # Sections 2 to 4. A printed formula must agree with the derived one to six digits.
  sk.theorem-2-1:
    study: stability
    source: Theorem 2.1 and (5.43)
    claim: >-
      A memory term is nearly a multiple of its state, so (5.43) gives the cases of (4.8) over a
      season, here to within 5%.
    relative: 0.05
  sk.theorem-2-1.steady-state:
    study: stability
    source: Equations (5.20) and (5.21)
    claim: In the long run each memory term is that multiple of its state.
  sk.table1.delta:
    study: stability
    source: Table 1
    claim: delta is the number of mosquitoes for each person.
    relative: 1.0e-6
  sk.positivity:
    study: stability
    source: Proposition 4.1
    claim: Solutions that start non-negative stay so.
  sk.invariant-region:
    study: stability
    source: Propositions 4.2 and 4.3
    claim: No solution leaves the region D, or its image T in the reduced model.
  sk.attracting-region:
    study: stability
    source: Proposition 4.2
    claim: Solutions that start with too many mosquitoes approach D.
  sk.r0.formula:
    study: stability
    source: Equation (4.18)
    claim: The printed R0 is the spectral radius of the next-generation matrix.
    relative: 1.0e-6
  sk.r0.matrix.vector-to-human:
    study: stability
    source: Equation (4.16)
    claim: The upper entry is that of the next-generation matrix.
    relative: 1.0e-6
  sk.r0.matrix.human-to-vector:
    study: stability
    source: Equation (4.16)
    claim: The lower entry is that of the next-generation matrix.
    relative: 1.0e-6
  sk.r0.orders:
    study: stability
    source: After equation (4.18)
    claim: R0 depends on all three orders.

  # Section 5
  sk.dfe:
    study: stability
    source: Equation (5.1)
    claim: At the disease-free state everybody is susceptible.
    relative: 1.0e-6
  sk.dfe.local:
    study: stability
    source: Proposition 5.1
    claim: The disease-free state is locally stable if R0 < 1 and unstable if R0 > 1.
  sk.dfe.global:
    study: stability
    source: Proposition 5.2
    claim: If R0 < 1, every solution tends to the disease-free state.
  sk.dfe.lyapunov:
    study: stability
    source: Section 5.3
    claim: >-
      If R0 < 1, the disease-free state of (5.43) is globally stable. Tested with a linear Lyapunov
      function.
  sk.endemic.S_h:
    study: stability
    source: Equation (5.22)
    claim: The printed S_h is that of the endemic state.
    relative: 1.0e-6
  sk.endemic.I_h:
    study: stability
    source: Equation (5.22)
    claim: The printed I_h is that of the endemic state.
    relative: 1.0e-6
  sk.endemic.I_v:
    study: stability
    source: Equations (5.23) and (5.24)
    claim: The printed I_v is that of the endemic state.
    relative: 1.0e-6
  sk.endemic.unique:
    study: stability
    source: After equation (5.24)
    claim: There is one endemic state if R0 > 1, and none otherwise.
  sk.endemic.local:
    study: stability
    source: Proposition 5.3
    claim: The endemic state of (4.8) is locally stable.
  sk.characteristic-equation:
    study: stability
    source: Equation (5.39)
    claim: >-
      The characteristic equation at the endemic state is a cubic: its slowest root is that of
      (4.8), here to within 5%.
    relative: 0.05
  sk.routh-hurwitz.A1:
    study: stability
    source: Equation (5.40)
    claim: The printed A1 is a coefficient of the characteristic polynomial of (5.46).
    relative: 1.0e-6
  sk.routh-hurwitz.B1:
    study: stability
    source: Equation (5.40)
    claim: The printed B1 is a coefficient of the characteristic polynomial of (5.46).
    relative: 1.0e-6
  sk.routh-hurwitz.C1:
    study: stability
    source: Equation (5.40)
    claim: The printed C1 is a coefficient of the characteristic polynomial of (5.46).
    relative: 1.0e-6
  sk.routh-hurwitz.expansion:
    study: stability
    source: Equation (5.41)
    claim: The printed sum equals A1 B1 - C1. As an identity, it is held to nine digits.
    relative: 1.0e-9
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
  sk.endemic.lyapunov:
    study: stability
    source: Proof of Proposition 5.4
    claim: >-
      If R0 > 1, the endemic state of (5.43) is globally stable. Tested with a Lyapunov function of
      Volterra type.

  # Sections 8 and 10. A correlation must be significant, and have the stated sign.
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
  sk.prcc.r0.beta_hv:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: Transmission from human to mosquito influences R0.
  sk.prcc.r0.delta:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: delta influences R0.
  sk.prcc.r0.mu_v:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: R0 falls as the death rate of mosquitoes rises.
  sk.prcc.r0.beta-reversed:
    study: r0_sensitivity
    source: Section 10
    claim: R0 rises as beta falls. The same paragraph also states the opposite.
  sk.prcc.r0.leaders:
    study: r0_sensitivity
    source: Figure 2 and section 10
    claim: b, beta_hv and beta_vh influence R0 the most.
  sk.prcc.r0.monotone:
    study: r0_sensitivity
    source: Section 8
    claim: R0 is monotone in each of the seven parameters.
  sk.faster-recovery:
    study: r0_sensitivity
    source: Section 10
    claim: A lower beta means faster recovery.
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
  sk.prcc.cases.mu_v:
    study: season_sensitivity
    source: Figure 2 and section 10
    claim: Total cases fall as the death rate of mosquitoes rises.
  sk.prcc.cases.beta-reversed:
    study: season_sensitivity
    source: Section 10
    claim: Total cases rise as beta falls. The same paragraph also states the opposite.
  sk.prcc.cases.leaders:
    study: season_sensitivity
    source: Figure 2 and section 10
    claim: alpha, beta, delta and mu_v influence total cases the most.
  sk.prcc.cases.monotone:
    study: season_sensitivity
    source: Section 8
    claim: Total cases are monotone in each of the seven parameters.
  sk.longer-epidemic:
    study: season_sensitivity
    source: Section 10
    claim: A lower alpha makes the epidemic last longer.
