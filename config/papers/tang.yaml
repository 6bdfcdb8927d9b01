title: "Qualitative analysis of the transmission dynamics of dengue with the effect of memory, reinfection, and vaccination"
authors: Tang, Jan, Bonyah, Shah and Alzahrani
citation: "Computational and Mathematical Methods in Medicine (2022), doi:10.1155/2022/7893570"
model: tang

parameters:
  theta: 0.6
  beta_v: 0.75
  tau: 0.5
  nu: 0.05
  b: 0.5
  psi: 0.6
  beta_h1: 0.75
  beta_h2: 0.375
  p: 0.3
  gamma: 0.328833

diagram: flows

# Each study's figures and tables.
drawing:
  theorems:
    figures: [r0_controls, r0_indices, ulam_hyers]
    tables: [table1, r0, equilibria]
  dynamics:
    figures: [series_range]
    tables: [series_range]

assumptions:
  initial_state:
    sets: initial
    value:
      {S_h1: 9000, S_h2: 500, E_h: 200, I_h: 100, I_hA: 100, R_h: 100, S_v: 19000, E_v: 500, I_v: 500}
    factor: 2
    reason: >-
      The paper prints no initial state. This is an outbreak under way among 10,000 people, with two
      mosquitoes to each. N_h and N_v are its totals, by (10).
  rho_h:
    sets: parameters.rho_h
    value: 0.1667
    between: [0.1, 0.25]
    reason: >-
      Table 1 has no incubation rate for humans. This is that of Ahman and colleagues, six days; the
      alternatives span four to ten.
  rho_v:
    sets: parameters.rho_v
    value: 0.1428
    between: [0.0833, 0.2]
    reason: >-
      Table 1 has no incubation rate for mosquitoes. This is that of Ahman and colleagues, seven
      days; the alternatives span five to twelve.
  mu_h:
    sets: parameters.mu_h
    value: 4.6e-05
    choices: [4.6e-05, 0.0045]
    reason: Table 1 gives two values. The first, read per day, is a life of 60 years.
  mu_v:
    sets: parameters.mu_v
    value: 0.0323
    choices: [0.0323, 0.02941]
    reason: Table 1 gives two values. The first is taken, as for humans.
  horizon:
    value: 100
    between: [30, 200]
    reason: >-
      The text gives no final time. This one spans several generations of infection. A stated rise
      or fall is read at the final time, unless the claim says otherwise.
  terms:
    value: &terms 10
    choices: [4, 10, 20]
    reason: >-
      Equation (52) writes out four terms of the series and does not say how many were summed. More
      are taken here, which favours the series.
  figure_2_third_rate:
    value: &third_rate 0.030
    reason: >-
      Figure 2's caption lists the treatment rates 0.040, 0.035, 0.30 and 0.025. The third is drawn
      as 0.030, which continues the sequence; the trend is tested with both readings.
  time_unit:
    value: day
    reason: The paper names no unit of time. Table 1's death rates fit lifetimes counted in days.

sweeps:
  fig01:
    vary: p
    values: &p [0.235, 0.335, 0.435, 0.535]
    show: &infected [E_h, I_h, I_hA, E_v, I_v]
    series_terms: *terms
    caption: The infected classes at four vaccination rates.
  fig02:
    vary: tau
    values: [0.025, *third_rate, 0.035, 0.040]
    show: *infected
    series_terms: *terms
    caption: The infected classes at four treatment rates.
  fig03:
    vary: b
    values: &b [0.40, 0.45, 0.50, 0.55]
    show: *infected
    series_terms: *terms
    caption: The infected classes at four biting rates.
  fig04:
    vary: psi
    values: &psi [0.4, 0.5, 0.6, 0.7]
    show: *infected
    series_terms: *terms
    caption: The infected classes at four shares of infections without symptoms.
  fig05:
    vary: nu
    values: &nu [0.005, 0.010, 0.015, 0.020]
    show: *infected
    series_terms: *terms
    caption: The infected classes at four rates of loss of immunity.
  fig06:
    vary: theta
    values: &theta [0.7, 0.8, 0.9, 1.0]
    show: *infected
    series_terms: *terms
    caption: The infected classes at four orders, to which the rates are raised too.

studies:
  theorems:
    orders: [0.6, 0.8, 1.0]
    starts: 50
    perturbed_runs: 8
    perturbation: 1.0e-5
    # Far wider than the figures' ranges, so that each control has its best chance.
    controls: {p: [0, 1], tau: [0, 10], theta: [0.1, 1]}
    quick:
      starts: 8
      perturbed_runs: 4
  dynamics:
    terms: [4, 10, 20, 40]
    tolerance: 0.01

claims:
  tang.dfe.S_h1:
    study: theorems
    source: Equation (15)
    claim: The printed L1 is S_h1 at the disease-free equilibrium.
    relative: 1.0e-6
  tang.dfe.S_h2:
    study: theorems
    source: Equation (15)
    claim: The printed L2 is S_h2 at the disease-free equilibrium.
    relative: 1.0e-6
  tang.dfe.R_h:
    study: theorems
    source: Equation (15)
    claim: The printed L3 is R_h at the disease-free equilibrium.
    relative: 1.0e-6
  tang.dfe.S_v:
    study: theorems
    source: Equation (15)
    claim: The printed N_v is S_v at the disease-free equilibrium.
    relative: 1.0e-6

  tang.theorem-6.positive:
    study: theorems
    source: Theorem 6
    claim: No compartment turns negative.
  tang.theorem-6.bounded:
    study: theorems
    source: Theorem 6
    claim: The humans never total more than N_h, nor the mosquitoes more than N_v.
  tang.theorem-14:
    study: theorems
    source: Theorem 14
    claim: >-
      While the theorem's condition holds, a perturbed solution keeps within the Ulam-Hyers bound
      (37).
    published: 1
    test: at_most
  tang.theorem-19:
    study: theorems
    source: Theorem 19
    claim: >-
      While the theorem's condition holds, a solution perturbed in proportion to any continuous
      weight Omega keeps within the Ulam-Hyers-Rassias bound (42).
    published: 1
    test: at_most
  tang.ulam-hyers.horizon:
    study: theorems
    source: Abstract; Theorems 9, 14 and 19
    claim: >-
      The condition under which uniqueness and Ulam-Hyers stability are established holds up to
      the final time.
    test: at_least

  tang.series.range:
    study: dynamics
    source: Section 6
    claim: The Laplace-Adomian series gives the solution up to the final time.
    test: at_least
    headline: true
  tang.series.recursion:
    study: dynamics
    source: Equations (47) to (51)
    claim: >-
      The printed recursion solves the model, here taken as to within 1% halfway through the range
      of the Laplace-Adomian series.
    published: 0.01
    test: at_most

  tang.trend.p:
    trend: {vary: p, values: [0.235, 0.335, 0.435, 0.535], of: [E_h, I_h, I_hA, E_v, I_v], direction: falls}
    source: Section 6, Figure 1
    claim: Every infected class falls as the vaccination rate rises.
  tang.trend.p.mean:
    trend: {vary: p, values: [0.235, 0.335, 0.435, 0.535], of: [E_h + I_h + I_hA], direction: falls, reading: mean}
    source: Section 6, Figure 1
    claim: Averaged over time, fewer humans are infected as the vaccination rate rises.
  tang.trend.tau:
    trend: {vary: tau, values: [0.025, 0.03, 0.035, 0.04, 0.3], of: [E_h, I_h, I_hA, E_v, I_v], direction: falls}
    source: Section 6, Figure 2
    claim: Every infected class falls as the treatment rate rises.
  tang.trend.b:
    trend: {vary: b, values: [0.4, 0.45, 0.5, 0.55], of: [E_h, I_h, I_hA, E_v, I_v], direction: rises}
    source: Section 6, Figure 3
    claim: Every infected class rises with the biting rate.
  tang.trend.psi:
    trend: {vary: psi, values: [0.4, 0.5, 0.6, 0.7], of: [E_h, I_h + I_hA, E_v, I_v], direction: rises}
    source: Section 6, Figure 4
    claim: Infection rises with the share of infections that have no symptoms.
  tang.trend.nu:
    trend: {vary: nu, values: [0.005, 0.01, 0.015, 0.02], of: [E_h, I_h, I_hA, E_v, I_v], direction: rises}
    source: Section 6, Figure 5
    claim: Every infected class rises with the rate at which immunity is lost.
  tang.trend.theta:
    trend: {vary: theta, values: [0.7, 0.8, 0.9, 1.0], of: [E_h, I_h, I_hA, E_v, I_v], direction: rises}
    source: Section 6, Figure 6
    claim: A lower order, that is a longer memory, lowers every infected class.
  tang.trend.theta.mean:
    trend: {vary: theta, values: [0.7, 0.8, 0.9, 1.0], of: [E_h + I_h + I_hA], direction: rises, reading: mean}
    source: Section 6, Figure 6
    claim: Averaged over time, fewer humans are infected at a lower order.

  tang.elimination.p:
    study: theorems
    source: Section 7
    claim: Vaccination can eliminate the infection, here taken as bringing R0 below 1 on its own.
    published: 1
    test: below
  tang.elimination.tau:
    study: theorems
    source: Section 7
    claim: Treatment can eliminate the infection, here taken as bringing R0 below 1 on its own.
    published: 1
    test: below
  tang.elimination.theta:
    study: theorems
    source: Section 7
    claim: >-
      The index of memory can eliminate the infection, here taken as bringing R0 below 1 on its
      own.
    published: 1
    test: below
