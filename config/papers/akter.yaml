title: "Simulations and fractional modeling of dengue transmission in Bangladesh"
authors: Akter and Jin
citation: "Mathematical Biosciences and Engineering (2023), doi:10.3934/mbe.2023434"
model: akter

parameters:
  alpha: 1.0
  Lambda_h: 2278130.05
  Lambda_m: 11874069.5
  phi_h: 0.68
  phi_m: 0.5
  gamma_h: 0.0137
  gamma_m: 0.0238
  beta_h: 0.0824
  beta_m: 0.1648
  tau_h: 0.01
  epsilon_h: 0.0001452
  mu_h: 0.1
  nu_h: 0.44

diagram: fig01

# Each study's figures and tables.
drawing:
  sensitivity:
    figures: [indices]
    tables: [table2, table3, r0]
  theory:
    figures: [lyapunov, qhatm_range, qhatm_hbar]
    tables: [equilibria, qhatm_terms, qhatm_validity]
  posterior:
    tables: [estimates]
  simulations:
    figures: [fig04, fig05, calibration]
    tables: [table1]
  memory:
    figures: [memory]
    tables: [memory, memory_estimates]

assumptions:
  time_unit:
    value: month
    choices: [day, month, year]
    reason: >-
      Lambda_h and gamma_h are per year, the mosquito and disease rates have the size of daily ones,
      and the series is monthly. Table 2's numbers are used unchanged, all in one unit. Axes that
      show the model's own time are always labelled in months.
  horizon:
    value: 132
    reason: The paper names no end time. Table 1 spans 132 months.
  step:
    value: 0.1
    reason: The paper gives no step for its Euler scheme. Only the as-published reading uses it.
  human_total:
    value: S_h + I_h + H_h + R_h
    sets: definitions.N_h
    choices: [S_h + I_h + H_h + R_h, "166303494"]
    reason: >-
      Section 3 calls N_h constant, and also defines it as the sum of the compartments, which is
      not. The sum is used, as it is for N_m; the alternative is the country's population.
  initial_susceptible:
    value: 5000
    sets: initial.S_h
    choices: [5000, 166301894]
    reason: >-
      Section 9 gives S_h(0) = 5000 and N_h(0) = 166,303,494, which cannot both hold. The first is
      used; the alternative makes up the population with susceptible people.
  reported:
    value: admissions
    choices: [admissions, cases]
    reason: >-
      The paper does not say which output is a reported case. Its introduction describes the counts
      as hospital patients, so they are set beside the flow into H_h; the alternative, cases, is
      all new infections.
  deaths:
    value: the time integral of epsilon_h^alpha H_h
    reason: Figure 4 shows D_h, for which the paper has no equation.
  biting_rate:
    value: phi_h
    choices: [phi_h, phi_m, phi_h and phi_m]
    reason: >-
      Figures 6 and 8 vary a biting rate b, which the model does not have, over values that include
      both phi_h and phi_m. The text speaks of phi_h, and the figures vary that.
  orders:
    value: &orders [0.75, 0.85, 0.95, 1.0]
    reason: Figures 2, 3 and 7 compare several orders. The text names only 0.75 and 1.
  rate_units:
    value: {gamma_h: 365.25, gamma_m: 1, phi_h: 1, phi_m: 1, tau_h: 1, mu_h: 1, nu_h: 1, epsilon_h: 1}
    reason: >-
      For the calibration alone, the length in days of each rate's unit: a year for gamma_h, as the
      paper says, and a day for the rest. The fit thus has realistic lifetimes for both species.

sweeps:
  fig02:
    vary: alpha
    values: *orders
    show: [S_h, I_h]
    caption: >-
      Susceptible and infected people at several orders. The paper also marks actual values; the
      observations that it prints count cases and deaths, and are in Figures 4 and 5.
  fig03:
    vary: alpha
    values: *orders
    show: [H_h, R_h]
    caption: People in hospital and people who have recovered, at several orders.
  fig06:
    vary: phi_h
    values: &biting_rates [0.45, 0.5, 0.68]
    show: [S_h, I_h]
    caption: Susceptible and infected people at three biting rates.
  fig07:
    vary: alpha
    values: *orders
    show: [S_m, I_m]
    caption: Susceptible and infected mosquitoes at several orders.
  fig08:
    vary: phi_h
    values: *biting_rates
    show: [I_m]
    caption: Infected mosquitoes at three biting rates.

studies:
  sensitivity:
    population: &population 166303494
    life_expectancy: 72.87 # years
    table2:
      Lambda_h: {printed: 2278130.05, origin: fitted, meaning: human recruitment}
      Lambda_m: {printed: 11874069.5, origin: fitted, meaning: mosquito recruitment}
      phi_h: {printed: 0.68, origin: estimated, meaning: biting rate in the infection of mosquitoes}
      phi_m: {printed: 0.5, origin: estimated, meaning: biting rate in the infection of people}
      gamma_h: {printed: 0.0137, origin: fitted, meaning: human death rate}
      gamma_m: {printed: 0.0238, origin: literature, meaning: mosquito death rate}
      beta_h: {printed: 0.0824, origin: fitted, meaning: chance that a bite infects a mosquito}
      beta_m: {printed: 0.1648, origin: assumed, meaning: chance that a bite infects a person}
      tau_h: {printed: 0.01, origin: fitted, meaning: recovery rate outside hospital}
      delta_h: {printed: 0.2599, origin: estimated, meaning: incubation in people}
      delta_m: {printed: 0.1, origin: fitted, meaning: incubation in mosquitoes}
      epsilon_h: {printed: 0.0001452, origin: fitted, meaning: death rate from dengue in hospital}
      mu_h: {printed: 0.1, origin: fitted, meaning: rate of admission to hospital}
      nu_h: {printed: 0.44, origin: literature, meaning: recovery rate in hospital}
    table3:
      phi_h: &index_phi_h 1
      phi_m: &index_phi_m 1
      beta_h: &index_beta_h 1
      beta_m: &index_beta_m 1
      gamma_m: &index_gamma_m -1
      gamma_h: &index_gamma_h -0.11075182
      tau_h: &index_tau_h -0.08084074
      mu_h: &index_mu_h -0.80840744
  theory:
    parameter_sets: 60 # on which statements about the threshold are tried
    starts: 60 # of runs, at each order, for the global claims
    qhatm: {terms: [3, 6, 12], hbar: -1, n: 1, tolerance: 0.01}
    quick: {parameter_sets: 8, starts: 16}
  posterior:
    population: *population
    # Bounds for least squares on the raw counts. They are wide, to give the model every chance.
    search:
      alpha: [0.5, 1]
      growth: [0.001, 30] # per month, as are removal and the death rates
      first_cases: [0.001, 1000]
      reporting: [0.0001, 1]
      removal: [0.01, 30]
      gamma_h: [0.001, 0.1]
      gamma_m: [0.01, 10]
    starts: 40
    # Uniform for alpha and growth, and uniform in the logarithm for the rest.
    priors:
      alpha: [0.5, 1]
      growth: [0.001, 0.3]
      first_cases: [0.01, 1000]
      reporting: [0.0001, 1]
      removal: [0.1, 10]
      dispersion: [0.05, 20]
    sampling: {ensembles: 2, walkers: 32, warmup: 600, steps: 600}
    verified_draws: 400
    quick:
      starts: 3
      sampling: {walkers: 16, warmup: 90, steps: 60}
      verified_draws: 100
  simulations:
    orders: *orders
    biting_rates: *biting_rates
    printed_deaths: {"2018": 26, "2019": 129}
    printed_totals:
      "2012": &total_2012 671
      "2013": &total_2013 1749
      "2014": &total_2014 375
      "2015": &total_2015 3162
      "2016": &total_2016 6060
      "2017": &total_2017 2769
      "2018": &total_2018 10148
      "2019": &total_2019 101354
      "2020": &total_2020 1405
      "2021": &total_2021 28429
      "2022": &total_2022 41481

claims:
  # The series
  akter.table1.total-2012:
    study: simulations
    source: Table 1
    claim: The months of 2012 add up to the year's total.
    published: *total_2012
    tolerance: 0
  akter.table1.total-2013:
    study: simulations
    source: Table 1
    claim: The months of 2013 add up to the year's total.
    published: *total_2013
    tolerance: 0
  akter.table1.total-2014:
    study: simulations
    source: Table 1
    claim: The months of 2014 add up to the year's total.
    published: *total_2014
    tolerance: 0
  akter.table1.total-2015:
    study: simulations
    source: Table 1
    claim: The months of 2015 add up to the year's total.
    published: *total_2015
    tolerance: 0
  akter.table1.total-2016:
    study: simulations
    source: Table 1
    claim: The months of 2016 add up to the year's total.
    published: *total_2016
    tolerance: 0
  akter.table1.total-2017:
    study: simulations
    source: Table 1
    claim: The months of 2017 add up to the year's total.
    published: *total_2017
    tolerance: 0
  akter.table1.total-2018:
    study: simulations
    source: Table 1
    claim: The months of 2018 add up to the year's total.
    published: *total_2018
    tolerance: 0
  akter.table1.total-2019:
    study: simulations
    source: Table 1
    claim: The months of 2019 add up to the year's total.
    published: *total_2019
    tolerance: 0
  akter.table1.total-2020:
    study: simulations
    source: Table 1
    claim: The months of 2020 add up to the year's total.
    published: *total_2020
    tolerance: 0
  akter.table1.total-2021:
    study: simulations
    source: Table 1
    claim: The months of 2021 add up to the year's total.
    published: *total_2021
    tolerance: 0
  akter.table1.total-2022:
    study: simulations
    source: Table 1
    claim: The months of 2022 add up to the year's total.
    published: *total_2022
    tolerance: 0
  akter.cases-to-november-2019:
    study: simulations
    source: Section 1
    claim: By the end of November, 2019 had seen 100,107 cases.
    published: 100107
    tolerance: 0
  akter.high-season:
    study: simulations
    source: Section 1
    claim: Most cases fall between July and November.

  # Parameters and the initial state
  akter.table2.all-used:
    study: sensitivity
    source: Table 2
    claim: Every parameter in the table belongs to the model.
  akter.table2.gamma_h:
    study: sensitivity
    source: Table 2, section 9
    claim: gamma_h is the reciprocal of a life expectancy of 72.87 years.
    published: 0.0137
    tolerance: 0.00005
  akter.table2.Lambda_h:
    study: sensitivity
    source: Table 2, section 9
    claim: Lambda_h is the population times gamma_h, with gamma_h = 1/72.87.
    published: 2278130.05
    relative: 0.00007 # the rounding of 72.87
  akter.limiting-population:
    study: sensitivity
    source: Section 9
    claim: Without dengue the population settles at 166,303,494, at order 1.
    published: *population
    relative: 0.0037 # the rounding of gamma_h
  akter.limiting-population.fractional:
    study: sensitivity
    source: Section 9
    claim: Without dengue the population settles at 166,303,494, at order 0.75.
    published: *population
    relative: 0.0037
  akter.initial-population:
    study: sensitivity
    source: Section 9
    claim: The initial human compartments add up to the population of Bangladesh.
    published: *population
    tolerance: 0

  # The series solution
  akter.qhatm.first-term:
    study: theory
    source: Section 5
    claim: The printed first terms of the q-HATM series follow from recursion (5.6).
  akter.qhatm.second-term:
    study: theory
    source: Section 5
    claim: The printed second terms of the q-HATM series follow from recursion (5.6).
  akter.qhatm.converges:
    study: theory
    source: Equation (5.7)
    claim: The q-HATM series approaches the model's solution as terms are added.
  akter.qhatm.range:
    study: theory
    source: Equation (5.7)
    claim: >-
      The series solves the model. No limit in time is stated, so it is tried over the years that
      the paper simulates.

  # Bounds
  akter.bound.humans:
    study: theory
    source: Equation (5.14)
    claim: The human population stays under the printed bound.
  akter.bound.mosquitoes:
    study: theory
    source: Equation (5.15)
    claim: The mosquito population stays under the printed bound.
  akter.bound.theorem-4:
    study: theory
    source: Theorem 4
    claim: The human population stays under the Mittag-Leffler bound of the proof.
  akter.lipschitz:
    study: theory
    source: Theorem 2
    claim: The norm of A, plus 1, is a Lipschitz constant of the human equations.
    test: at_most
  akter.invariant-region:
    study: theory
    source: Theorem 4
    claim: Solutions do not leave the region Omega, at order 1.
  akter.invariant-region.fractional:
    study: theory
    source: Theorem 4
    claim: Solutions do not leave the region Omega, at order 0.75.
  akter.positivity:
    study: theory
    source: Theorem 4
    claim: No compartment turns negative.

  # R0, equilibria and stability
  akter.r0:
    study: sensitivity
    source: Section 6
    claim: The printed formula for R0 is the spectral radius of the next-generation matrix.
    relative: 1.0e-6
  akter.r0.threshold:
    study: theory
    source: Section 6
    claim: The printed R0 exceeds 1 exactly when the spectral radius does.
  akter.dfe:
    study: theory
    source: Section 6
    claim: The printed point E0 is the disease-free equilibrium.
  akter.dfe.restated:
    study: theory
    source: Section 7.1
    claim: At the disease-free equilibrium S_h is Lambda_h / gamma_h.
    relative: 1.0e-6
  akter.dfe.jacobian:
    study: theory
    source: Equation (7.1)
    claim: The printed matrix is the Jacobian at the disease-free equilibrium.
  akter.dfe.characteristic:
    study: theory
    source: Section 7.1
    claim: The characteristic polynomial at that equilibrium has the printed factors.
  akter.dfe.local-stability:
    study: theory
    source: Section 7.1
    claim: The disease-free equilibrium is locally stable if R0 < 1, and unstable if R0 > 1.
  akter.dfe.global-stability:
    study: theory
    source: Theorem 5
    claim: If R0 < 1, every solution tends to the disease-free equilibrium.
  akter.lyapunov.disease-free:
    study: theory
    source: Theorem 5
    claim: With the printed weights, the derivative of G is never positive if R0 < 1.
  akter.endemic.S_h:
    study: theory
    source: Section 6
    claim: The printed relation gives S_h at the endemic equilibrium.
    relative: 1.0e-6
  akter.endemic.I_h:
    study: theory
    source: Section 6
    claim: The printed relation gives I_h at the endemic equilibrium.
    relative: 1.0e-6
  akter.endemic.H_h:
    study: theory
    source: Section 6
    claim: The printed relation gives H_h at the endemic equilibrium.
    relative: 1.0e-6
  akter.endemic.R_h:
    study: theory
    source: Section 6
    claim: The printed relation gives R_h at the endemic equilibrium.
    relative: 1.0e-6
  akter.endemic.S_m:
    study: theory
    source: Section 6
    claim: The printed relation gives S_m at the endemic equilibrium.
    relative: 1.0e-6
  akter.endemic.I_m:
    study: theory
    source: Section 6
    claim: The printed relation gives I_m at the endemic equilibrium.
    relative: 1.0e-6
  akter.endemic.existence:
    study: theory
    source: Section 6
    claim: An endemic equilibrium exists if and only if R0 > 1.
  akter.endemic.global-stability:
    study: theory
    source: Theorem 6
    claim: If R0 > 1, every solution with infection tends to the endemic equilibrium.
  akter.lyapunov.endemic:
    study: theory
    source: Equation (7.3)
    claim: The derivative of L is never positive if R0 > 1.
  akter.persistence:
    study: theory
    source: Section 10
    claim: If R0 > 1, the infection persists, however small its start.

  # Sensitivity
  akter.table3.phi_h:
    study: sensitivity
    source: Table 3
    claim: The sensitivity index of R0 to phi_h has the tabulated value.
    published: *index_phi_h
    tolerance: 1.0e-8
  akter.table3.phi_m:
    study: sensitivity
    source: Table 3
    claim: The sensitivity index of R0 to phi_m has the tabulated value.
    published: *index_phi_m
    tolerance: 1.0e-8
  akter.table3.beta_h:
    study: sensitivity
    source: Table 3
    claim: The sensitivity index of R0 to beta_h has the tabulated value.
    published: *index_beta_h
    tolerance: 1.0e-8
  akter.table3.beta_m:
    study: sensitivity
    source: Table 3
    claim: The sensitivity index of R0 to beta_m has the tabulated value.
    published: *index_beta_m
    tolerance: 1.0e-8
  akter.table3.gamma_m:
    study: sensitivity
    source: Table 3
    claim: The sensitivity index of R0 to gamma_m has the tabulated value.
    published: *index_gamma_m
    tolerance: 1.0e-8
  akter.table3.gamma_h:
    study: sensitivity
    source: Table 3
    claim: The sensitivity index of R0 to gamma_h has the tabulated value.
    published: *index_gamma_h
    tolerance: 1.0e-8
  akter.table3.tau_h:
    study: sensitivity
    source: Table 3
    claim: The sensitivity index of R0 to tau_h has the tabulated value.
    published: *index_tau_h
    tolerance: 1.0e-8
  akter.table3.mu_h:
    study: sensitivity
    source: Table 3
    claim: The sensitivity index of R0 to mu_h has the tabulated value.
    published: *index_mu_h
    tolerance: 1.0e-8
  akter.sensitivity.any-order:
    study: sensitivity
    source: Section 8
    claim: The index of the fractional model's R0 to phi_h is 1.
    published: 1
    tolerance: 1.0e-8
  akter.sensitivity.signs:
    study: sensitivity
    source: Section 8
    claim: >-
      R0 rises with the biting rates and transmission probabilities, and falls with mu_h, tau_h and
      both death rates.
  akter.sensitivity.most-critical:
    study: sensitivity
    source: Sections 8 and 10
    claim: No rate moves R0 more than the biting rates and transmission probabilities do.

  # Simulations
  akter.peak-month:
    study: simulations
    source: Section 9
    claim: At order 1 the number of infected people peaks after eight months.
    published: 8
    tolerance: 0.5
  akter.peak-month.fractional:
    study: simulations
    source: Section 9
    claim: At order 0.75 the number of infected people peaks after eight months.
    published: 8
    tolerance: 0.5
  akter.peak-month.observed:
    study: simulations
    source: Section 9
    claim: The reported cases peak in the eighth month, read as the month of the year.
    published: 8
    tolerance: 0.5
  akter.order.peak:
    study: simulations
    source: Section 9, Figure 2
    claim: A smaller order lowers the peak of infected people.
  akter.order.mosquitoes:
    study: simulations
    source: Section 9, Figure 7
    claim: A smaller order lowers the level of infection in mosquitoes.
  akter.order.cases:
    study: simulations
    source: Sections 9 and 10
    claim: A smaller order means fewer infections in all.
  akter.order.flattens:
    study: simulations
    source: Section 9, Figure 2
    claim: A smaller order flattens the curve of infected people, after its start.
  akter.biting.I_h:
    study: simulations
    source: Section 9, Figure 6
    claim: A lower biting rate lowers the peak of infected people.
  akter.biting.I_m:
    study: simulations
    source: Section 9, Figure 8
    claim: A lower biting rate lowers the level of infection in mosquitoes.
  akter.scheme.converges:
    study: simulations
    source: Equation (9.3)
    claim: The fractional Euler scheme approaches the solution as its step shrinks.
  akter.fit.published:
    study: simulations
    source: Section 9, Figure 5
    claim: >-
      At Table 2's values the model describes the reported cases. The paper gives no measure; ours
      is a monthly R^2 of 0.5 or more at either order.
  akter.fit.seasons:
    study: simulations
    source: Section 9, Figures 4 and 5
    claim: >-
      The model can be fitted to the eleven seasons of Table 1. The paper gives no measure; ours is
      a fitted peak within a month of the observed one in most years.
    headline: true
