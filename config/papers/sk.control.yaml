assumptions:
  c_m:
    value: 0.5
    between: [0.2, 0.8]
    reason: Section 6 gives only a range for the death rate that full spraying adds. This is its middle.
  control_horizon:
    value: 52
    choices: [52, 104]
    reason: >-
      The paper prints no final time. Table 3's caption says 2009-2011, but its cases without control
      are one season's, and several ends of its intervals are whole weeks out of 52 (0.0962, 0.1154
      and 0.3077 are 5, 6 and 16).
  initial_cases:
    value: 46
    between: [0, 100]
    inferred_from: [sk.table3.kappa-only, sk.table3.zeta-kappa, sk.table3.psi-kappa, sk.table3.all]
    reason: >-
      Equation (7.1) adds N(0), the cases counted at the start, to every total, and its value is
      not printed. No control can avert them, and the intervals of Table 3 stop at 46 wherever
      adult control is used.

studies:
  control:
    # Personal protection (psi), larval control (zeta) and adult control (kappa).
    strategies: [[psi], [zeta], [kappa], [psi, zeta], [zeta, kappa], [psi, kappa], [psi, zeta, kappa]]
    weights: {A_1: 1, A_2: 10, B_1: 5.0e-10, B_2: 1, B_3: 5.0e-10, B_4: 1, B_5: 5.0e-10, B_6: 5}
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
  sk.control.positivity:
    study: control
    source: Section 6.1, equation (6.12)
    claim: No compartment of the controlled model turns negative.
  sk.table2.emphasis:
    study: control
    source: Section 6, Table 2
    claim: With A_2 above A_1 the cost is mainly that of infected humans, here taken as half or more.
    published: 0.5
    test: at_least

  # Table 3's eta is zeta. Where a row has several rates they are read in the order psi, zeta, kappa.
  sk.table3.psi-only:
    study: control
    source: Table 3
    claim: With personal protection alone the optimum leaves 50 cases.
    published: 50
    interval: [47, 53]
  sk.table3.psi-only.psi:
    study: control
    source: Table 3
    claim: With personal protection alone the mean optimal psi is 0.3671.
    published: 0.3671
    interval: [0.3424, 0.385]
  sk.table3.zeta-only:
    study: control
    source: Table 3
    claim: With larval control alone the optimum leaves 47 cases.
    published: 47
    interval: [46, 48]
  sk.table3.zeta-only.zeta:
    study: control
    source: Table 3
    claim: With larval control alone the mean optimal zeta is 0.0191.
    published: 0.0191
    interval: [5.96e-20, 0.1157]
  sk.table3.kappa-only:
    study: control
    source: Table 3
    claim: With adult control alone the optimum leaves 46 cases.
    published: 46
    interval: [46, 47]
  sk.table3.kappa-only.kappa:
    study: control
    source: Table 3
    claim: With adult control alone the mean optimal kappa is 0.2395.
    published: 0.2395
    interval: [0.0962, 0.3076]
  sk.table3.psi-zeta:
    study: control
    source: Table 3
    claim: With personal protection and larval control the optimum leaves 50 cases.
    published: 50
    interval: [47, 54]
  sk.table3.psi-zeta.psi:
    study: control
    source: Table 3
    claim: With personal protection and larval control the mean optimal psi is 0.3681.
    published: 0.3681
    interval: [0.353, 0.3828]
  sk.table3.psi-zeta.zeta:
    study: control
    source: Table 3
    claim: With personal protection and larval control the mean optimal zeta is 0.023.
    published: 0.023
    interval: [7.08e-20, 0.1154]
  sk.table3.zeta-kappa:
    study: control
    source: Table 3
    claim: With larval control and adult control the optimum leaves 47 cases.
    published: 47
    interval: [46, 54]
  sk.table3.zeta-kappa.zeta:
    study: control
    source: Table 3
    claim: With larval control and adult control the mean optimal zeta is 0.075.
    published: 0.075
    interval: [5.43e-20, 0.2498]
  sk.table3.zeta-kappa.kappa:
    study: control
    source: Table 3
    claim: With larval control and adult control the mean optimal kappa is 0.211.
    published: 0.211
    interval: [2.44e-18, 0.3077]
  sk.table3.psi-kappa:
    study: control
    source: Table 3
    claim: With personal protection and adult control the optimum leaves 47 cases.
    published: 47
    interval: [46, 49]
  sk.table3.psi-kappa.psi:
    study: control
    source: Table 3
    claim: With personal protection and adult control the mean optimal psi is 0.3532.
    published: 0.3532
    interval: [0.202, 0.3872]
  sk.table3.psi-kappa.kappa:
    study: control
    source: Table 3
    claim: With personal protection and adult control the mean optimal kappa is 0.2526.
    published: 0.2526
    interval: [0.1336, 0.3267]
  sk.table3.all:
    study: control
    source: Table 3
    claim: With all three controls the optimum leaves 47 cases.
    published: 47
    interval: [46, 50]
  sk.table3.all.psi:
    study: control
    source: Table 3
    claim: With all three controls the mean optimal psi is 0.1481.
    published: 0.1481
    interval: [5.10e-19, 0.2883]
  sk.table3.all.zeta:
    study: control
    source: Table 3
    claim: With all three controls the mean optimal zeta is 0.3311.
    published: 0.3311
    interval: [0.1442, 0.392]
  sk.table3.all.kappa:
    study: control
    source: Table 3
    claim: With all three controls the mean optimal kappa is 0.2545.
    published: 0.2545
    interval: [0.1154, 0.3459]

  sk.control.fewer-cases:
    study: control
    source: Sections 9 and 10
    claim: Every strategy cuts the cases markedly, here taken as to half or less.
    published: 0.5
    test: at_most
  sk.control.adult-best:
    study: control
    source: Section 10
    claim: No strategy leaves fewer cases than adult control alone, to Table 3's precision of one case.
    published: 1
    test: at_most
  sk.control.zeta-only.rebound:
    study: control
    source: Section 9, strategy 2
    claim: With larval control alone, cases rise again once the control is eased.
  sk.control.kappa-only.mosquitoes:
    study: control
    source: Section 9, strategy 3
    claim: With adult control alone the mosquitoes fall markedly, here taken as to half or less.
    published: 0.5
    test: at_most
  sk.control.zeta-kappa.mosquitoes:
    study: control
    source: Section 9, strategy 6
    claim: With larval control and adult control the mosquitoes fall markedly, here taken as to half or less.
    published: 0.5
    test: at_most
  sk.control.psi-zeta.dominance:
    study: control
    source: Section 9, strategy 4
    claim: With personal protection and larval control, protection dominates, here taken as having the highest mean rate.
  sk.control.psi-zeta.mosquitoes:
    study: control
    source: Section 9, strategy 4
    claim: With personal protection and larval control the mosquitoes are unchanged, here taken as to within 10%.
    published: 1
    tolerance: 0.1
  sk.control.psi-kappa.dominance:
    study: control
    source: Section 9, strategy 5
    claim: With personal protection and adult control, protection dominates, here taken as having the highest mean rate.
  sk.control.psi-kappa.mosquitoes:
    study: control
    source: Section 9, strategy 5
    claim: With personal protection and adult control the mosquitoes are unchanged, here taken as to within 10%.
    published: 1
    tolerance: 0.1
  sk.control.all.dominance:
    study: control
    source: Section 9, strategy 7
    claim: With all three controls, protection dominates, here taken as having the highest mean rate.
  sk.control.all.mosquitoes:
    study: control
    source: Section 9, strategy 7
    claim: With all three controls the mosquitoes are unchanged, here taken as to within 10%.
    published: 1
    tolerance: 0.1
