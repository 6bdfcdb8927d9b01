title: "Simulations and fractional modeling of dengue transmission in Bangladesh"
authors: Akter and Jin
citation: "Mathematical Biosciences and Engineering (2023), doi:10.3934/mbe.2023434"
model: akter

# The model's defaults are Table 2's values and section 9's initial state. To try others, add
# `parameters` or `initial`. The claims of sections 5 to 8 are in akter.analysis.yaml.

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
    tables: [memory, memory_orders, memory_estimates]

assumptions:
  human_total:
    value: "166303494"
    sets: definitions.N_h
    choices: ["166303494", (Lambda_h / gamma_h)**alpha, S_h + I_h + H_h + R_h]
    inferred_from: [akter.fit.cumulative]
    reason: >-
      Section 3 calls N_h constant and also the sum of the compartments, and section 9 gives it as
      166,303,494. That constant is used in the simulations, since with it the admissions at order
      1 are of the size of Table 1's total. The alternatives are the model's own disease-free
      population, and the sum. Sections 5.1 to 8 are judged with the sum, as they are written, and
      our fits use it too.
  time_unit:
    value: month
    choices: [day, month, year]
    inferred_from: [akter.fit.cumulative]
    reason: >-
      Lambda_h and gamma_h are per year, the other rates have the size of daily ones, and the series
      is monthly. Table 2's numbers are used unchanged, all in one unit. Of the three, only the
      month gives a total of the size of Table 1's. Axes are in years, as in the paper's captions.
  horizon:
    value: 1800
    between: [11, 4018]
    inferred_from: [akter.peak-exists]
    reason: >-
      The paper names no end time, but it describes a peak, and in months none comes within Table
      1's eleven years. So the runs last 150 years, and the figures also enlarge the first eleven.
      The range is those eleven years counted in years and in days, and so covers each unit of time.
  step:
    value: 0.5
    reason: The paper gives no step for its Euler scheme. Only the runs by that scheme use it.
  initial_susceptible:
    value: 5000
    sets: initial.S_h
    choices: [5000, 166301894]
    reason: >-
      Section 9 gives S_h(0) = 5000 and N_h(0) = 166,303,494, which cannot both hold. The first is
      used; the alternative makes up the population with susceptible people. Below order 1 these
      far outnumber the disease-free population, so taking that as N_h too is a strained reading.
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
    value: &orders [1.0, 0.95, 0.85, 0.75]
    reason: >-
      Figures 2, 3 and 7 compare several orders. The text names only 0.75 and 1, so its claims are
      tested on those two.
  in_eight_months:
    value: time elapsed
    choices: [time elapsed, number of the month]
    reason: >-
      Section 9 says of both the counts and the simulations that they are highest "in eight months".
      That may mean after eight months, or during the eighth, as it must for monthly counts.
  greatly:
    value: 0.25
    between: [0.1, 0.5]
    reason: >-
      The paper says that infection falls "significantly" or "greatly". We ask for a change of at
      least this share.
  level:
    value: mean
    choices: [mean, peak, final]
    reason: The paper speaks of the level of infection, and does not say how it is read off a curve.
  rate_units:
    value: {gamma_h: 365.25, gamma_m: 1, phi_h: 1, phi_m: 1, tau_h: 1, mu_h: 1, nu_h: 1, epsilon_h: 1}
    reason: >-
      For the calibration alone, the length in days of each rate's unit: a year for gamma_h, as the
      paper says, and a day for the rest. The fit thus has realistic lifetimes for both species.

formulas:
  population: "166303494" # section 9
  life_expectancy: "72.87" # in years

sweeps:
  fig02:
    vary: alpha
    values: *orders
    show: [S_h, I_h]
    time_axis: year
    detail_until: &table_1 132
    caption: >-
      Susceptible and infected people at several orders, in our runs at Table 2's values. The order
      changes the population too, as the births are raised to it. The paper also marks actual
      values; those that it prints count cases and deaths, and are in Figures 4 and 5.
  fig03:
    vary: alpha
    values: *orders
    show: [H_h, R_h]
    time_axis: year
    detail_until: *table_1
    caption: People in hospital and people who have recovered, at several orders.
  fig06:
    vary: phi_h
    values: &biting_rates [0.68, 0.5, 0.45]
    show: [S_h, I_h]
    time_axis: year
    detail_until: *table_1
    caption: Susceptible and infected people at three biting rates.
  fig07:
    vary: alpha
    values: *orders
    show: [S_m, I_m]
    time_axis: year
    detail_until: *table_1
    caption: Susceptible and infected mosquitoes at several orders.
  fig08:
    vary: phi_h
    values: *biting_rates
    show: [I_m]
    time_axis: year
    detail_until: *table_1
    caption: Infected mosquitoes at three biting rates.

studies:
  posterior:
    population: 166303494
    # Bounds for least squares on the raw counts. That on first_cases keeps the start near a
    # whole infected person; the estimates say which bounds the fit ends on.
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
    biting_rates: *biting_rates

findings:
  akter.population-and-order:
    severity: number
    summary: >-
      System (3.1) raises the births to the order, so at order 0.75 the population settles far below
      the Lambda_h / gamma_h of sections 7.1 and 9. The comparison of orders mixes this with the
      effect of memory.
  akter.eight-months:
    severity: number
    summary: >-
      Section 9 says that reported and simulated infections are highest in eight months. The
      largest reported count is indeed in an August, but at order 1 the model does not peak then
      under any unit of time, N_h or initial state that we tried.
  akter.initial-population:
    severity: number
    summary: >-
      Section 9 says that the initial human compartments add up to 166,303,494, but gives them as
      5000, 1000, 500 and 100. The simulated curves depend on which is meant.
  akter.table1-sum:
    severity: misprint
    summary: >-
      Table 1's months of 2019 do not add up to its total of 101,354. The total agrees with the
      text, so one month is probably misprinted.
  akter.deaths-2019:
    severity: misprint
    summary: >-
      Section 1 gives 129, 164 and 179 deaths for 2019. The first may be a count to November, but
      the other two both go with the year's 101,354 cases.
  akter.unused-parameters:
    severity: misprint
    summary: Table 2 lists two incubation periods, delta_h and delta_m, that no equation contains.
  akter.demography:
    severity: number
    summary: >-
      The human birth and death rates do not match the population and life expectancy of section 9.
  akter.trends:
    severity: conclusion
    summary: >-
      The paper concludes that a lower order or biting rate greatly lowers the infection, which our
      runs do not show in every case.

claims:
  # The counts
  akter.table1.total-2012:
    source: Table 1
    claim: The months of 2012 add up to the year's total.
    study: simulations
    printed: table1/total/2012
    tolerance: 0
    finding: akter.table1-sum
  akter.table1.total-2013:
    source: Table 1
    claim: The months of 2013 add up to the year's total.
    study: simulations
    printed: table1/total/2013
    tolerance: 0
    finding: akter.table1-sum
  akter.table1.total-2014:
    source: Table 1
    claim: The months of 2014 add up to the year's total.
    study: simulations
    printed: table1/total/2014
    tolerance: 0
    finding: akter.table1-sum
  akter.table1.total-2015:
    source: Table 1
    claim: The months of 2015 add up to the year's total.
    study: simulations
    printed: table1/total/2015
    tolerance: 0
    finding: akter.table1-sum
  akter.table1.total-2016:
    source: Table 1
    claim: The months of 2016 add up to the year's total.
    study: simulations
    printed: table1/total/2016
    tolerance: 0
    finding: akter.table1-sum
  akter.table1.total-2017:
    source: Table 1
    claim: The months of 2017 add up to the year's total.
    study: simulations
    printed: table1/total/2017
    tolerance: 0
    finding: akter.table1-sum
  akter.table1.total-2018:
    source: Table 1
    claim: The months of 2018 add up to the year's total.
    study: simulations
    printed: table1/total/2018
    tolerance: 0
    finding: akter.table1-sum
  akter.table1.total-2019:
    source: Table 1
    claim: The months of 2019 add up to the year's total.
    study: simulations
    printed: table1/total/2019
    tolerance: 0
    finding: akter.table1-sum
    headline: true
  akter.table1.total-2020:
    source: Table 1
    claim: The months of 2020 add up to the year's total.
    study: simulations
    printed: table1/total/2020
    tolerance: 0
    finding: akter.table1-sum
  akter.table1.total-2021:
    source: Table 1
    claim: The months of 2021 add up to the year's total.
    study: simulations
    printed: table1/total/2021
    tolerance: 0
    finding: akter.table1-sum
  akter.table1.total-2022:
    source: Table 1
    claim: The months of 2022 add up to the year's total.
    study: simulations
    printed: table1/total/2022
    tolerance: 0
    finding: akter.table1-sum
  akter.cases-to-november-2019:
    source: Section 1
    claim: By the end of November, 2019 had seen 100,107 cases.
    study: simulations
    published: 100107
    tolerance: 0
    finding: akter.table1-sum
  akter.deaths-2019:
    source: Section 1
    claim: The death tolls given for 2019 agree with one another.
    study: simulations
    finding: akter.deaths-2019
    headline: true
  akter.high-season:
    source: Section 1
    claim: Most cases fall between July and November.
    study: simulations

  # Parameters and the initial state
  akter.table2.all-used:
    source: Section 3, Table 2
    claim: The table lists the parameters that the model uses.
    study: sensitivity
    finding: akter.unused-parameters
    headline: true
  akter.table2.gamma_h:
    source: Table 2, section 9
    claim: gamma_h is the reciprocal of a life expectancy of 72.87 years.
    measure: 1 / life_expectancy
    printed: table2/gamma_h
    tolerance: 0.00005 # half of its last digit
    finding: akter.demography
  akter.table2.Lambda_h:
    source: Table 2, section 9
    claim: Lambda_h follows from Lambda_h / gamma_h = 166,303,494.
    measure: population * gamma_h
    printed: table2/Lambda_h
    relative: &rounding_of_gamma_h 0.0037
    beside: {the life expectancy that would give Lambda_h exactly: population / Lambda_h}
    finding: akter.demography
  akter.limiting-population:
    source: Section 9
    claim: Without dengue the population settles at 166,303,494, at order 1.
    measure: disease_free(S_h)
    parameters: {alpha: 1}
    published: &population 166303494
    relative: *rounding_of_gamma_h
    finding: akter.demography
  akter.limiting-population.fractional:
    source: Section 9
    claim: Without dengue the population settles at 166,303,494, at order 0.75.
    measure: disease_free(S_h)
    parameters: {alpha: 0.75}
    published: *population
    relative: *rounding_of_gamma_h
    beside: {its percentage of the stated population: 100 * disease_free(S_h) / population}
    finding: akter.population-and-order
    headline: true
  akter.initial-population:
    source: Section 9
    claim: The initial human compartments add up to the population of Bangladesh.
    measure: initial(S_h + I_h + H_h + R_h)
    fixed: [initial_susceptible] # the claim is about the printed values
    published: *population
    tolerance: 0
    finding: akter.initial-population
    headline: true

  # Simulations
  akter.peak-exists:
    source: Section 9, Figure 2
    claim: At order 1 the curve of infected people has a peak.
    measure: peak(I_h) / max(initial(I_h), final(I_h))
    parameters: {alpha: 1}
    test: above
    published: 1.001
    ours: true
    beside: {the time of the highest value: peak_time(I_h)}
    finding: akter.eight-months
  akter.peak-month:
    source: Section 9
    claim: At order 1 the simulated number of infected people is highest in eight months.
    study: simulations
    published: 8
    tolerance: 0.5
    finding: akter.eight-months
    headline: true
  akter.peak-month.fractional:
    source: Section 9
    claim: At order 0.75 the simulated number of infected people is highest in eight months.
    study: simulations
    published: 8
    tolerance: 0.5
    finding: akter.eight-months
  akter.peak-month.observed:
    source: Section 9
    claim: The reported cases are highest in the eighth month, read as the month of the year.
    study: simulations
    published: 8
    tolerance: 0.5
    finding: akter.eight-months
  akter.order.peak:
    source: Section 9, Figure 2
    claim: A smaller order significantly lowers the peak of infected people.
    trend: {vary: alpha, values: &named_orders [0.75, 1], of: [I_h], reading: peak, direction: rises, by: greatly}
    finding: akter.trends
  akter.order.mosquitoes:
    source: Section 9, Figure 7
    claim: A smaller order greatly lowers the level of infection in mosquitoes.
    trend: {vary: alpha, values: *named_orders, of: [I_m], reading: level, direction: rises, by: greatly}
    finding: akter.trends
  akter.order.cases:
    source: Sections 9 and 10
    claim: A smaller order greatly lowers the level of disease, read as the infections in all.
    trend: {vary: alpha, values: *named_orders, of: [cases], direction: rises, by: greatly}
    finding: akter.trends
  akter.order.flattens:
    source: Section 9, Figure 2
    claim: A smaller order flattens the curve of infected people, read as its peak above its mean.
    trend: {vary: alpha, values: *named_orders, of: [peak(I_h) - mean(I_h)], direction: rises}
    finding: akter.trends
  akter.order.same-population:
    source: Sections 9 and 10
    claim: Does a smaller order still lower the peak if it leaves both populations at their size?
    study: simulations
    remark: true
  akter.biting.I_h:
    source: Section 9, Figure 6
    claim: A lower biting rate greatly lowers the peak of infected people.
    study: simulations
    finding: akter.trends
  akter.biting.I_m:
    source: Section 9, Figure 8
    claim: A lower biting rate greatly lowers the peak of infection in mosquitoes.
    study: simulations
    finding: akter.trends
  akter.scheme.converges:
    source: Equation (9.3)
    claim: The fractional Euler scheme approximates the solution, the better for a smaller step.
    study: simulations

  # The paper draws the model beside the counts, and gives no measure of their agreement.
  akter.fit.published:
    source: Section 9, Figure 5
    claim: How closely does the model at Table 2's values follow the monthly cases, by R^2?
    study: simulations
    remark: true
  akter.fit.cumulative:
    source: Section 9, Figure 5
    claim: >-
      How closely does the model at Table 2's values follow the cumulative cases, by R^2? We chose
      N_h and the unit of time for this agreement, so it is no independent check.
    study: simulations
    remark: true
  akter.fit.seasons:
    source: Section 9, Figures 4 and 5
    claim: How many of Table 1's yearly peaks does the model follow when we fit it?
    study: posterior
    remark: true
