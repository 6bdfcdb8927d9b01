assumptions:
  initial_cases:
    value: 46
    between: [0, 100]
    inferred_from: [sk.table3.kappa-only, sk.table3.zeta-kappa, sk.table3.psi-kappa, sk.table3.all]
    reason: >-
      Equation (7.1) adds N(0), the cases counted at the start, to every total, and its value is
      not printed. No control can avert them, and the intervals of Table 3 stop at 46 wherever
      adult control is used.
  c_m:
    value: 0.5
    between: [0.2, 0.8]
    reason: Section 6 gives only a range for the death rate that full spraying adds. This is its middle.
  control_horizon:
    value: 52
    choices: [52, 104]
    inferred_from:
      [sk.table3.no-control, sk.table3.kappa-only.kappa, sk.table3.psi-zeta.zeta, sk.table3.zeta-kappa.kappa]
    reason: >-
      The paper prints no final time. Table 3's caption says 2009-2011, but its cases without control
      are one season's, and several ends of its intervals are whole weeks out of 52 (0.0962, 0.1154
      and 0.3077 are 5, 6 and 16).
  added_infection:
    value: {I_h: 0, I_v: 0}
    choices: [{I_h: 0, I_v: 0}, {I_h: 30, I_v: 0}, {I_h: 0, I_v: 1500}]
    reason: >-
      The paper fits an initial state and does not print it. We fit one at Table 4's means. The
      alternatives add enough infected people, or mosquitoes, for some tens of cases in the first
      week, and set the other mosquitoes so that the season without control keeps its total.
  dominance:
    value: rate
    choices: [rate, cases]
    reason: >-
      Section 9 says that the optimal effect of protection dominates. That may mean the highest
      mean rate, or that its part of the optimum, applied alone, leaves the fewest cases.
  marked_fall:
    value: 0.25
    between: [0.1, 0.5]
    reason: >-
      Section 9 says that cases or mosquitoes are "reduced significantly", or "unchanged", and gives
      no size. A fall by more than this share counts as the first, and a smaller one as the second.
      A claim on the mosquitoes that is given a tolerance uses that instead.

studies:
  control:
    # Personal protection (psi), larval control (zeta) and adult control (kappa).
    strategies: [[psi], [zeta], [kappa], [psi, zeta], [zeta, kappa], [psi, kappa], [psi, zeta, kappa]]
    # To replace any of Table 2's weights, add for instance `weights: {A_2: 100}`.
    bounds:
      psi: [0, 1]
      zeta: [0, 1]
      kappa: [0, 1]
    step: 0.2
    theta: 0
    # The paper prints none of these. With the usual relaxation of 0.5, psi can oscillate.
    sweep: {tolerance: 1.0e-3, max_iterations: 100, relaxation: 0.25}
    draws: 80
    quick:
      draws: 2

claims:
  sk.theorem-6-1:
    study: control
    source: Theorem 6.1
    claim: >-
      An optimal control exists, as the system is linear in the controls and the integrand is
      convex in them, with c_1 > 0.
  sk.adjoint:
    study: control
    source: Equation (6.16)
    claim: The printed adjoint equations follow from the Hamiltonian (6.14) and Theorem 2.1.
  sk.control.formulas:
    study: control
    source: Equation (6.15)
    claim: The printed controls make the Hamiltonian stationary.
  sk.control.minimum:
    study: control
    source: Theorem 6.2 and section 9
    claim: The sweep finds each strategy's optimum, here taken as missing at most 1% of its saving.
    published: 0.01
    test: at_most
    ours: true
    finding: sk.memory-approximation
  sk.control.positivity:
    study: control
    source: Section 6.1, equation (6.12)
    claim: The lower bounds carry over to the controlled model (6.1), so no compartment turns negative.
    general: true
    finding: sk.negative-infections
    headline: true
  sk.table2.emphasis:
    study: control
    source: Section 6, Table 2
    claim: >-
      With A_2 above A_1 the control mainly targets infected people, here taken as their making up
      half of the cost or more.
    published: 0.5
    test: at_least
    ours: true
    finding: sk.mosquito-cost

  # Table 3's eta is zeta. It does not label the rates of a row, which are read in the order psi,
  # zeta, kappa.
  sk.table3.psi-only.psi:
    study: control
    source: Table 3
    claim: The mean optimal psi with personal protection alone.
    printed: table3/psi-only.psi
    finding: sk.mosquito-cost
  sk.table3.psi-only:
    study: control
    source: Table 3
    claim: The total cases at the optimum with personal protection alone.
    printed: table3/psi-only
    finding: sk.mosquito-cost
  sk.table3.zeta-only.zeta:
    study: control
    source: Table 3
    claim: The mean optimal zeta with larval control alone.
    printed: table3/zeta-only.zeta
    finding: sk.mosquito-cost
  sk.table3.zeta-only:
    study: control
    source: Table 3
    claim: The total cases at the optimum with larval control alone.
    printed: table3/zeta-only
    finding: sk.larval-control
    headline: true
  sk.table3.kappa-only.kappa:
    study: control
    source: Table 3
    claim: The mean optimal kappa with adult control alone.
    printed: table3/kappa-only.kappa
    finding: sk.mosquito-cost
    headline: true
  sk.table3.kappa-only:
    study: control
    source: Table 3
    claim: The total cases at the optimum with adult control alone.
    printed: table3/kappa-only
    finding: sk.mosquito-cost
  sk.table3.psi-zeta.psi:
    study: control
    source: Table 3
    claim: The mean optimal psi with personal protection and larval control.
    printed: table3/psi-zeta.psi
    finding: sk.mosquito-cost
  sk.table3.psi-zeta.zeta:
    study: control
    source: Table 3
    claim: The mean optimal zeta with personal protection and larval control.
    printed: table3/psi-zeta.zeta
    finding: sk.mosquito-cost
  sk.table3.psi-zeta:
    study: control
    source: Table 3
    claim: The total cases at the optimum with personal protection and larval control.
    printed: table3/psi-zeta
    finding: sk.mosquito-cost
  sk.table3.zeta-kappa.zeta:
    study: control
    source: Table 3
    claim: The mean optimal zeta with larval control and adult control.
    printed: table3/zeta-kappa.zeta
    finding: sk.mosquito-cost
  sk.table3.zeta-kappa.kappa:
    study: control
    source: Table 3
    claim: The mean optimal kappa with larval control and adult control.
    printed: table3/zeta-kappa.kappa
    finding: sk.mosquito-cost
  sk.table3.zeta-kappa:
    study: control
    source: Table 3
    claim: The total cases at the optimum with larval control and adult control.
    printed: table3/zeta-kappa
    finding: sk.mosquito-cost
  sk.table3.psi-kappa.psi:
    study: control
    source: Table 3
    claim: The mean optimal psi with personal protection and adult control.
    printed: table3/psi-kappa.psi
    finding: sk.mosquito-cost
  sk.table3.psi-kappa.kappa:
    study: control
    source: Table 3
    claim: The mean optimal kappa with personal protection and adult control.
    printed: table3/psi-kappa.kappa
    finding: sk.mosquito-cost
  sk.table3.psi-kappa:
    study: control
    source: Table 3
    claim: The total cases at the optimum with personal protection and adult control.
    printed: table3/psi-kappa
    finding: sk.mosquito-cost
  sk.table3.all.psi:
    study: control
    source: Table 3
    claim: The mean optimal psi with all three controls, if it is the row's first rate.
    printed: table3/all.psi
    finding: sk.mosquito-cost
  sk.table3.all.zeta:
    study: control
    source: Table 3
    claim: The mean optimal zeta with all three controls, if it is the row's second rate.
    printed: table3/all.zeta
    finding: sk.mosquito-cost
  sk.table3.all.kappa:
    study: control
    source: Table 3
    claim: The mean optimal kappa with all three controls.
    printed: table3/all.kappa
    finding: sk.mosquito-cost
  sk.table3.all:
    study: control
    source: Table 3
    claim: The total cases at the optimum with all three controls.
    printed: table3/all
    finding: sk.mosquito-cost

  sk.control.fewer-cases:
    study: control
    source: Sections 9 and 10
    claim: Every strategy cuts the cases markedly.
    test: at_most
    ours: true
    finding: sk.larval-control
    headline: true
  sk.control.adult-best:
    study: control
    source: Section 10
    claim: Adult control may give the fewest cases, to Table 3's precision of one case.
    published: 1
    test: at_most
    ours: true
    finding: sk.mosquito-cost
  sk.control.two-vector-controls:
    study: control
    source: Abstract and section 10
    claim: >-
      The abstract advises two vector controls, and section 10 adult control alone. How many more
      cases does the second avert?
    remark: true
  sk.control.zeta-only.rebound:
    study: control
    source: Section 9, strategy 2
    claim: At the optimum with larval control alone, the control eases and cases then rise again.
    finding: sk.mosquito-cost
  sk.control.kappa-only.mosquitoes:
    study: control
    source: Section 9, strategy 3
    claim: With adult control alone the mosquitoes fall markedly.
    test: at_most
    ours: true
    finding: sk.mosquito-cost
  sk.control.zeta-kappa.mosquitoes:
    study: control
    source: Section 9, strategy 6
    claim: With larval control and adult control the mosquitoes fall markedly.
    test: at_most
    ours: true
    finding: sk.mosquito-cost
  sk.control.psi-zeta.dominance:
    study: control
    source: Section 9, strategy 4
    claim: With personal protection and larval control, the effect of protection dominates.
    finding: sk.mosquito-cost
  sk.control.psi-zeta.mosquitoes:
    study: control
    source: Section 9, strategy 4
    claim: With personal protection and larval control the mosquitoes are unchanged.
    test: at_least
    ours: true
    finding: sk.mosquito-cost
  sk.control.psi-kappa.dominance:
    study: control
    source: Section 9, strategy 5
    claim: With personal protection and adult control, the effect of protection dominates.
    finding: sk.mosquito-cost
  sk.control.psi-kappa.mosquitoes:
    study: control
    source: Section 9, strategy 5
    claim: With personal protection and adult control the mosquitoes are unchanged.
    test: at_least
    ours: true
    finding: sk.mosquito-cost
  sk.control.all.dominance:
    study: control
    source: Section 9, strategy 7
    claim: With all three controls, the effect of protection dominates.
    finding: sk.mosquito-cost
  sk.control.all.mosquitoes:
    study: control
    source: Section 9, strategy 7
    claim: With all three controls the mosquitoes are unchanged.
    test: at_least
    ours: true
    finding: sk.mosquito-cost
