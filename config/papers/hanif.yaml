title: "Atangana-Baleanu fractional dynamics of dengue fever with optimal control strategies"
authors: Hanif and Butt
citation: "AIMS Mathematics (2023), AIMS Press"
model: hanif

# The values in use, to be edited. What the paper prints is in resources/hanif/table1.csv.
parameters:
  rho: 1.0
  lambda_h: 0.05
  lambda_v: 0.071
  mu_h: 0.05
  beta_h: 0.5
  beta_v: 0.57
  alpha: 0.4
  zeta_h: 0.03
  xi_h: 0.02
  tau_h: 0.01
  delta_h: 0.06
  nu_h: 0.03
  d_h1: 0.01
  d_h2: 0.01
  mu_v: 0.05

diagram: fig01

# Each study's figures and tables.
drawing:
  reproduction:
    figures: [fig07, treatment_threshold]
    tables: [table1, table2, r0]
  theorems:
    tables: [equilibria, eigenvalues]
  dynamics:
    tables: [scheme_error]
  control:
    figures: [fig08, fig09, policies]
    tables: [control_costs, cost_effectiveness]

assumptions:
  initial_state:
    sets: initial
    value: {S_h: 0.3, E_h: 0.4, I_h: 0.3, T_h: 0.1, R_h: 0.05, P_h: 0.1, S_v: 0.3, I_v: 0.8}
    factor: 5
    inferred_from:
      - hanif.order-trend
      - hanif.order-trend.E_h
      - hanif.order-trend.T_h
      - hanif.order-trend.R_h
      - hanif.order-trend.P_h
      - hanif.order-trend.I_v
      - hanif.order-trend.S_h
      - hanif.order-trend.S_v
      - hanif.order-trend.early-E_h
      - hanif.control.E_h
    reason: >-
      The paper's text gives no initial state, and we have not read one off its figures. The order
      sets the pace and not the equilibrium, so infection falls with the order only if it starts
      above its endemic level. From this state, which lies in the feasible region (4.5), all nine
      statements on Figure 2 hold at once, and the control lowers E_h markedly, as in Figure 9. It
      is one of many such states, and was found on a grid of round values. The range reaches both
      sides of the endemic level of infection.
  horizon:
    value: 100
    between: [50, 200]
    reason: >-
      The paper's text gives no final time, and we have not read one off its figures. At order 1
      this is five mean lifetimes, by when the solution has almost settled.
  step:
    value: 0.025
    choices: [0.025, 0.05, 0.1]
    reason: >-
      The paper prints no step for its Toufik-Atangana scheme. With this one the scheme completes
      every run of Figures 2 to 6, as it did for the authors; at 0.05 it turns negative at the lowest
      order and the highest treatment rate. Only runs of the paper's scheme use it.
  normalisation:
    sets: operator.normalisation
    value: gamma
    choices: [gamma, one]
    reason: >-
      The paper asks only that M(0) = M(1) = 1. The two usual choices are 1 - rho + rho / Gamma(rho),
      here called gamma, and the constant 1.
  early_time:
    value: 5
    between: [1, 10]
    reason: The time at which we read what section 7.2 says happens "initially".
  marked_change:
    value: 0.1
    between: [0.05, 0.25]
    reason: The least relative change that we take to be "significant" or "remarkable".
  vanished_below:
    value: 1.0e-4
    factor: 100
    reason: >-
      The paper does not say when an infection has "vanished" or "died out". We take it to have done
      so once I_h is below this share of all that were infected at the start.
  time_unit:
    value: day
    reason: The paper's text names no unit of time. Its rates are read as per day; no result depends on it.
  swept_values:
    value: five evenly spaced
    reason: >-
      The text gives only the ends of its sweeps: orders from 0.6 to 1 and treatment rates from 0.1
      to 0.9. A stated rise or fall is read at the final time.

sweeps:
  fig02:
    vary: rho
    values: &orders [0.6, 0.7, 0.8, 0.9, 1.0]
    show: &compartments [S_h, E_h, I_h, T_h, R_h, P_h, S_v, I_v]
    caption: >-
      Every compartment at five fractional orders. The order of the curves depends on the initial
      state, which the paper does not print. Below order 1 a solution jumps at t = 0.
  fig03:
    vary: nu_h
    values: &rates [0.1, 0.3, 0.5, 0.7, 0.9]
    parameters: {rho: 0.4}
    show: *compartments
    caption: >-
      Every compartment at five treatment rates, at order 0.4. The text has S_h fall with treatment
      here. Treatment reaches S_h only through I_v, so no input can make treatment lower both. The
      paper's scheme errs most in its first steps, where the solution jumps.
  fig04:
    vary: nu_h
    values: *rates
    parameters: {rho: 0.6}
    show: *compartments
    caption: >-
      Every compartment at five treatment rates, at order 0.6. The paper's scheme errs most in its
      first steps, where the solution jumps.
  fig05:
    vary: nu_h
    values: *rates
    parameters: {rho: 0.8}
    show: *compartments
    caption: >-
      Every compartment at five treatment rates, at order 0.8. The paper's scheme errs most in its
      first steps, where the solution jumps.
  fig06:
    vary: nu_h
    values: *rates
    parameters: {rho: 1.0}
    show: *compartments
    caption: Every compartment at five treatment rates, at order 1.

studies:
  theorems:
    orders: &treatment_orders [0.4, 0.6, 0.8, 1.0]
    treatment_rates: [0.01, 0.03, 0.1, 0.3, 0.5, 0.7, 0.9]
    transmission_probabilities: [0.05, 1.0]
    controlling_rate: 0.5
    starts: 50
    # A fractional solution nears its equilibrium only as a power of the time.
    long_time: 1.0e+14
    settled_within: 0.01
    quick:
      starts: 8
  dynamics:
    orders: *treatment_orders
    treatment_rates: *rates
    eliminating_rate: 0.5
    long_time: 2000

findings:
  hanif.susceptibles-under-treatment:
    severity: number
    summary: >-
      Section 7.3 says that at order 0.4 treatment lowers the number of susceptible humans. In the
      model it raises it, by lowering the infected mosquitoes. The sentence may mean the curves'
      course in time, which can fall at that order.

claims:
  hanif.order-trend:
    source: Section 7.2, Figure 2
    claim: Infected humans fall as the order rises from 0.6 to 1.
    trend: {vary: rho, values: *orders, of: [I_h], direction: falls}
  hanif.order-trend.E_h:
    source: Section 7.2, Figure 2
    claim: Exposed humans fall as the order rises, later on.
    trend: {vary: rho, values: *orders, of: [E_h], direction: falls}
  hanif.order-trend.T_h:
    source: Section 7.2, Figure 2
    claim: Humans under treatment fall as the order rises.
    trend: {vary: rho, values: *orders, of: [T_h], direction: falls}
  hanif.order-trend.R_h:
    source: Section 7.2, Figure 2
    claim: Recovered humans fall as the order rises.
    trend: {vary: rho, values: *orders, of: [R_h], direction: falls}
  hanif.order-trend.P_h:
    source: Section 7.2, Figure 2
    claim: Protected humans fall as the order rises.
    trend: {vary: rho, values: *orders, of: [P_h], direction: falls}
  hanif.order-trend.I_v:
    source: Section 7.2, Figure 2
    claim: Infected mosquitoes fall as the order rises.
    trend: {vary: rho, values: *orders, of: [I_v], direction: falls}
  hanif.order-trend.S_h:
    source: Section 7.2, Figure 2
    claim: Susceptible humans, unlike the other humans, rise with the order.
    trend: {vary: rho, values: *orders, of: [S_h], direction: rises}
  hanif.order-trend.S_v:
    source: Section 7.2, Figure 2
    claim: Susceptible mosquitoes rise significantly with the order.
    trend: {vary: rho, values: *orders, of: [S_v], direction: rises, by: marked_change}
  hanif.order-trend.early-E_h:
    source: Section 7.2, Figure 2
    claim: Initially, exposed humans rise with the order.
    trend: {vary: rho, values: *orders, of: ["at(E_h, early_time)"], direction: rises}
  hanif.order-trend.treated:
    source: Section 7.3, Figures 3 to 6
    claim: Under strong treatment, infected humans come nearer to zero as the order rises.
    trend: {vary: rho, values: *treatment_orders, of: [I_h], direction: falls, parameters: {nu_h: 0.9}}
  hanif.treatment-trend.I_h:
    source: Section 7.3, Figures 3 to 6
    claim: Infected humans fall significantly as the treatment rate rises from 0.1 to 0.9, at each order.
    trend: {vary: nu_h, values: *rates, of: [I_h], direction: falls, by: marked_change, at_each: {rho: *treatment_orders}}
    headline: true
  hanif.treatment-trend.E_h:
    source: Section 7.3, Figures 3 to 6
    claim: Exposed humans fall as the treatment rate rises from 0.1 to 0.9, at each order.
    trend: {vary: nu_h, values: *rates, of: [E_h], direction: falls, at_each: {rho: *treatment_orders}}
  hanif.treatment-trend.I_v:
    source: Section 7.3, Figures 3 to 6
    claim: Infected mosquitoes fall as the treatment rate rises from 0.1 to 0.9, at each order.
    trend: {vary: nu_h, values: *rates, of: [I_v], direction: falls, at_each: {rho: *treatment_orders}}
  hanif.treatment-trend.ratio:
    source: Section 7.3, Figures 3 to 6
    claim: Treatment lowers the infected humans by a greater share than the exposed.
    trend: {vary: nu_h, values: *rates, of: [I_h / E_h], direction: falls, at_each: {rho: *treatment_orders}}
  hanif.treatment-trend.S_h-low-order:
    source: Section 7.3, Figure 3
    claim: At order 0.4, susceptible humans fall as the treatment rate rises.
    trend: {vary: nu_h, values: *rates, of: [S_h], direction: falls, parameters: {rho: 0.4}}
    finding: hanif.susceptibles-under-treatment
    headline: true
  hanif.treatment-trend.S_h-order-one:
    source: Section 7.3, Figure 6
    claim: At order 1, susceptible humans rise with the treatment rate.
    trend: {vary: nu_h, values: *rates, of: [S_h], direction: rises, parameters: {rho: 1.0}}
  hanif.persistence:
    source: Section 7.3, Figures 3 to 6
    claim: Within the time shown, the disease does not die out completely at any treatment rate tried.
    study: dynamics
  hanif.elimination:
    source: Section 9
    claim: Infected humans vanish, in the long run, at treatment rate 0.5 and order 1.
    study: dynamics
    headline: true
  hanif.scheme-error.final:
    source: Section 7.1
    claim: >-
      The Toufik-Atangana scheme approximates the model's solution, which we take to mean within 1%
      of each compartment's peak at the final time, in each run that our step lets it complete.
    study: dynamics
    published: 0.01
    test: at_most
    ours: true
  hanif.scheme-error:
    source: Section 7.1
    claim: How large is the scheme's error at its worst step, as a share of a compartment's peak?
    study: dynamics
    remark: true
  hanif.initial-jump:
    source: Equation (4.4)
    claim: By what share does a compartment jump as the solution leaves its initial state?
    study: dynamics
    remark: true
