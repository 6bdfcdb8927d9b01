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
    value: 50
    between: [30, 200]
    inferred_from: [tang.trend.theta, tang.trend.theta.mean]
    reason: >-
      The text gives no final time. It says of Figure 6 that memory limits infection, which the
      curves show at this time; later, the outbreak at order 1 has peaked and they cross.
  share_of_horizon:
    value: 1
    between: [0.01, 1]
    reason: >-
      The paper's figures come from its series, and may cover only the start of our horizon. This is
      the share of it over which the series is asked to be accurate.
  level:
    value: final
    choices: [final, mean]
    reason: >-
      The text speaks of the level of infection. It is read at the final time, or as the mean over
      time.
  visible_change:
    value: 0.01
    between: [0, 0.02]
    reason: >-
      The least relative change that counts as a rise or a fall: about what a figure can show. At 0
      only the direction counts.
  control_range:
    value: wide
    choices: [wide, printed]
    reason: >-
      The paper does not say how strong a control must be to eliminate the infection. Wide ranges
      give each its best chance; the alternative is the values in Table 1 and the captions.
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
    values: [0.235, 0.335, 0.435, 0.535]
    show: &infected [E_h, I_h, I_hA, E_v, I_v]
    series_terms: *terms
    caption: The infected classes at four vaccination rates.
  fig02:
    vary: tau
    values: [0.025, *third_rate, 0.035, 0.040]
    show: *infected
    series_terms: *terms
    caption: >-
      The infected classes at four treatment rates. The paper's caption has 0.30 among 0.025, 0.035
      and 0.040; we read it as 0.030.
  fig03:
    vary: b
    values: [0.40, 0.45, 0.50, 0.55]
    show: *infected
    series_terms: *terms
    caption: The infected classes at four biting rates.
  fig04:
    vary: psi
    values: [0.4, 0.5, 0.6, 0.7]
    show: *infected
    series_terms: *terms
    caption: >-
      The infected classes at four shares of infections without symptoms. A higher share moves
      people from I_h to I_hA, so (b) and (c) are read together.
  fig05:
    vary: nu
    values: [0.005, 0.010, 0.015, 0.020]
    show: *infected
    series_terms: *terms
    caption: The infected classes at four rates of loss of immunity.
  fig06:
    vary: theta
    values: [0.7, 0.8, 0.9, 1.0]
    show: *infected
    series_terms: *terms
    caption: The infected classes at four orders, to which the rates are raised too.

studies:
  theorems:
    orders: [0.6, 0.8, 1.0]
    starts: 50
    perturbed_runs: 8
    perturbation: 1.0e-5
    # The two readings of the assumption control_range.
    controls: {p: [0, 1], tau: [0, 10], theta: [0.1, 1]}
    printed_controls: {p: [0.235, 0.535], tau: [0.025, 0.5], theta: [0.6, 1]}
    quick:
      starts: 9
      perturbed_runs: 4
  dynamics:
    terms: [4, 10, 20, 40]
    tolerance: 0.01

formulas:
  # Equation (15), with all that follows a slash read as the denominator.
  L1: mu_h**theta * N_h / (p**theta + mu_h**theta)
  L2: nu**theta * p**theta / ((p**theta + mu_h**theta) * (nu**theta + mu_h**theta))
  L3: mu_h**theta * p**theta * N_h / ((p**theta + mu_h**theta) * (nu**theta + mu_h**theta))
  people: S_h1 + S_h2 + E_h + I_h + I_hA + R_h
  mosquitoes: S_v + E_v + I_v

findings:
  tang.repeated-births:
    severity: number
    summary: >-
      The recursion (47) to (51) adds the constant births to every term of the series, where the
      method adds them once, so its sum does not solve the model. The slip may be in the text alone.
  tang.series-range:
    severity: number
    summary: >-
      The Laplace-Adomian series is accurate only for a short time, and the paper does not say over
      what time, or with how many terms, it is used.
  tang.fading-weight:
    severity: number
    summary: >-
      Lemma 18, and with it the constant in (42), needs a weight Omega that does not decrease, which
      Definition 15 does not ask. For any positive weight, Theorem 19 holds with a larger constant.
  tang.missing-factor:
    severity: misprint
    summary: In (15), L2 lacks the factor N_h that L1 and L3 have.
  tang.adomian-polynomial:
    severity: misprint
    summary: >-
      In (45), the Adomian polynomial of S_h1 I_v has I_h in place of I_v. We read an extracted
      text, so the slip may be our copy's.
