title: "Atangana-Baleanu fractional dynamics of dengue fever with optimal control strategies"
authors: Hanif and Butt
citation: "AIMS Mathematics (2023), AIMS Press"
model: hanif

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
    value: {S_h: 0.6, E_h: 0.1, I_h: 0.1, T_h: 0.05, R_h: 0.05, P_h: 0.05, S_v: 1.0, I_v: 0.2}
    factor: 5
    reason: >-
      The paper prints no initial state. Table 1 makes the disease-free human population 1, so this
      is an outbreak under way on that scale, inside the feasible region (4.5). The alternatives lie
      on both sides of the endemic equilibrium, which matters for the effect of the order.
  horizon:
    value: 100
    choices: [50, 100, 150, 200]
    reason: >-
      The paper prints no final time. At order 1 this is five mean lifetimes, by when the solution
      has almost settled.
  step:
    value: 0.1
    reason: >-
      The paper prints no step for its Toufik-Atangana scheme. This one is about a tenth of the
      shortest time scale, that of the highest treatment rate. Only the as-published reading uses it.
  normalisation:
    sets: operator.normalisation
    value: gamma
    choices: [gamma, one]
    reason: >-
      The paper asks only that M(0) = M(1) = 1. The two usual choices are 1 - rho + rho / Gamma(rho),
      here called gamma, and the constant 1.
  time_unit:
    value: day
    reason: The paper names no unit of time. Its rates are read as per day; no result depends on it.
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
    caption: Every compartment at five fractional orders. Below order 1 a solution jumps at t = 0.
  fig03:
    vary: nu_h
    values: &rates [0.1, 0.3, 0.5, 0.7, 0.9]
    parameters: {rho: 0.4}
    show: *compartments
    caption: Every compartment at five treatment rates, at order 0.4.
  fig04:
    vary: nu_h
    values: *rates
    parameters: {rho: 0.6}
    show: *compartments
    caption: Every compartment at five treatment rates, at order 0.6.
  fig05:
    vary: nu_h
    values: *rates
    parameters: {rho: 0.8}
    show: *compartments
    caption: Every compartment at five treatment rates, at order 0.8.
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
    vanished_below: 1.0e-4
    long_time: 2000

claims:
  hanif.r0:
    study: reproduction
    source: Section 5.2
    claim: The printed formula for R0 is the spectral radius of the next-generation matrix.
    relative: 1.0e-6
    headline: true
  hanif.r0.threshold:
    study: reproduction
    source: Sections 5.2 and 6.1
    claim: The infection dies out from the treatment rate at which the printed R0 is 1.
    relative: 1.0e-6

  # The table cuts its numbers short (0.9999 for 1), so 1.5 units of the last decimal are allowed.
  hanif.table2.mu_h:
    study: reproduction
    source: Table 2
    claim: The sensitivity index of the printed R0 to mu_h is -1.18055.
    published: -1.18055
    tolerance: 0.000015
  hanif.table2.zeta_h:
    study: reproduction
    source: Table 2
    claim: The sensitivity index of the printed R0 to zeta_h is 0.6250.
    published: 0.6250
    tolerance: 0.00015
  hanif.table2.nu_h:
    study: reproduction
    source: Table 2
    claim: The sensitivity index of the printed R0 to nu_h is -0.3333.
    published: -0.3333
    tolerance: 0.00015
  hanif.table2.d_h1:
    study: reproduction
    source: Table 2
    claim: The sensitivity index of the printed R0 to d_h1 is -0.1111.
    published: -0.1111
    tolerance: 0.00015
  hanif.table2.alpha:
    study: reproduction
    source: Table 2
    claim: The sensitivity index of the printed R0 to alpha is 1.0.
    published: 1.0
    tolerance: 0.00015
  hanif.table2.lambda_v:
    study: reproduction
    source: Table 2
    claim: The sensitivity index of the printed R0 to lambda_v is 0.9999.
    published: 0.9999
    tolerance: 0.00015
  hanif.table2.mu_v:
    study: reproduction
    source: Table 2
    claim: The sensitivity index of the printed R0 to mu_v is -1.0.
    published: -1.0
    tolerance: 0.00015
  hanif.table2.beta_v:
    study: reproduction
    source: Table 2
    claim: The sensitivity index of the printed R0 to beta_v is 1.0.
    published: 1.0
    tolerance: 0.00015
  hanif.table2.complete:
    study: reproduction
    source: Table 2
    claim: The table lists every parameter on which R0 depends.
  hanif.sensitivity.strongest:
    study: reproduction
    source: Section 7.4
    claim: Births and deaths aside, alpha, beta_v and zeta_h raise R0 the most.
  hanif.sensitivity.treatment:
    study: reproduction
    source: Section 7.4
    claim: Births and deaths aside, the treatment rate lowers R0 the most.

  hanif.dfe.S_h:
    study: theorems
    source: Section 5.1
    claim: The printed formula gives S_h at the disease-free equilibrium.
    relative: 1.0e-6
  hanif.dfe.P_h:
    study: theorems
    source: Section 5.1
    claim: The printed formula gives P_h at the disease-free equilibrium.
    relative: 1.0e-6
  hanif.dfe.S_v:
    study: theorems
    source: Section 5.1
    claim: The printed formula gives S_v at the disease-free equilibrium.
    relative: 1.0e-6
  hanif.dfe.eigenvalues:
    study: theorems
    source: Proof of Theorem 6.1
    claim: The eight printed values are the eigenvalues at the disease-free equilibrium.
  hanif.dfe.fifth-eigenvalue:
    study: theorems
    source: Proof of Theorem 6.1
    claim: The fifth of those values equals mu_v (R0 - 1), with the printed R0.
    relative: 1.0e-6
  hanif.endemic.I_h:
    study: theorems
    source: Section 5.3
    claim: The printed formula gives I_h at the endemic equilibrium.
    relative: 1.0e-6
  hanif.endemic.S_h:
    study: theorems
    source: Section 5.3
    claim: The printed formula gives S_h at the endemic equilibrium, from I_h.
    relative: 1.0e-6
  hanif.endemic.E_h:
    study: theorems
    source: Section 5.3
    claim: The printed formula gives E_h at the endemic equilibrium, from I_h.
    relative: 1.0e-6
  hanif.endemic.T_h:
    study: theorems
    source: Section 5.3
    claim: The printed formula gives T_h at the endemic equilibrium, from I_h.
    relative: 1.0e-6
  hanif.endemic.R_h:
    study: theorems
    source: Section 5.3
    claim: The printed formula gives R_h at the endemic equilibrium, from I_h.
    relative: 1.0e-6
  hanif.endemic.P_h:
    study: theorems
    source: Section 5.3
    claim: The printed formula gives P_h at the endemic equilibrium, from I_h.
    relative: 1.0e-6
  hanif.endemic.S_v:
    study: theorems
    source: Section 5.3
    claim: The printed formula gives S_v at the endemic equilibrium, from I_h.
    relative: 1.0e-6
  hanif.endemic.I_v:
    study: theorems
    source: Section 5.3
    claim: The printed formula gives I_v at the endemic equilibrium, from I_h.
    relative: 1.0e-6
  hanif.endemic.eigenvalues:
    study: theorems
    source: Proof of Theorem 6.2
    claim: The eight printed values are the eigenvalues at the endemic equilibrium.

  hanif.theorem-4-5:
    study: theorems
    source: Theorem 4.5 and section 9
    claim: The condition under which the solution is proved unique holds up to the final time.
    test: at_least
  hanif.theorem-4-6:
    study: theorems
    source: Theorem 4.6
    claim: A solution that starts in the feasible region (4.5) stays in it.
  hanif.theorem-4-7:
    study: theorems
    source: Theorem 4.7
    claim: A solution that starts positive stays positive.
  hanif.theorem-6-1:
    study: theorems
    source: Theorem 6.1
    claim: The disease-free equilibrium is locally stable if R0 < 1 and unstable if R0 > 1.
  hanif.theorem-6-2:
    study: theorems
    source: Theorem 6.2
    claim: There is a locally stable endemic equilibrium exactly when R0 > 1.
  hanif.theorem-6-3:
    study: theorems
    source: Theorem 6.3
    claim: If R0 < 1, every solution in the feasible region tends to the disease-free state.
  hanif.theorem-6-3.lyapunov:
    study: theorems
    source: Proof of Theorem 6.3
    claim: If R0 < 1, the derivative of the function Y0 is nowhere positive.
  hanif.theorem-6-4:
    study: theorems
    source: Theorem 6.4
    claim: If R0 > 1, every solution with infection tends to the endemic equilibrium.
  hanif.theorem-6-4.lyapunov:
    study: theorems
    source: Proof of Theorem 6.4
    claim: If R0 > 1, the derivative of the function Y1 is nowhere positive.

  hanif.initial-jump:
    study: dynamics
    source: Section 2 and equation (4.4)
    claim: A solution is continuous, so it leaves its initial state without a jump.
    published: 0
    tolerance: 1.0e-5
  hanif.scheme-error:
    study: dynamics
    source: Section 7.1
    claim: >-
      The Toufik-Atangana scheme solves the model, here taken as to within 1% of a compartment's
      peak at every step of each run that it completes.
    published: 0.01
    test: at_most
  hanif.scheme-error.final:
    study: dynamics
    source: Section 7.1
    claim: At the final time of each run that it completes, the scheme is within 1% of a peak.
    published: 0.01
    test: at_most
  hanif.order-trend:
    trend: {vary: rho, values: [0.6, 0.7, 0.8, 0.9, 1.0], of: [I_h], direction: falls}
    source: Section 7.2, Figure 2
    claim: Infected humans fall as the order rises from 0.6 to 1.
  hanif.order-trend.E_h:
    trend: {vary: rho, values: [0.6, 0.7, 0.8, 0.9, 1.0], of: [E_h], direction: falls}
    source: Section 7.2, Figure 2
    claim: Exposed humans fall as the order rises, later on.
  hanif.order-trend.T_h:
    trend: {vary: rho, values: [0.6, 0.7, 0.8, 0.9, 1.0], of: [T_h], direction: falls}
    source: Section 7.2, Figure 2
    claim: Humans under treatment fall as the order rises.
  hanif.order-trend.R_h:
    trend: {vary: rho, values: [0.6, 0.7, 0.8, 0.9, 1.0], of: [R_h], direction: falls}
    source: Section 7.2, Figure 2
    claim: Recovered humans fall as the order rises.
  hanif.order-trend.P_h:
    trend: {vary: rho, values: [0.6, 0.7, 0.8, 0.9, 1.0], of: [P_h], direction: falls}
    source: Section 7.2, Figure 2
    claim: Protected humans fall as the order rises.
  hanif.order-trend.I_v:
    trend: {vary: rho, values: [0.6, 0.7, 0.8, 0.9, 1.0], of: [I_v], direction: falls}
    source: Section 7.2, Figure 2
    claim: Infected mosquitoes fall as the order rises.
  hanif.order-trend.S_h:
    trend: {vary: rho, values: [0.6, 0.7, 0.8, 0.9, 1.0], of: [S_h], direction: rises}
    source: Section 7.2, Figure 2
    claim: Susceptible humans, unlike the other humans, rise with the order.
  hanif.order-trend.S_v:
    trend: {vary: rho, values: [0.6, 0.7, 0.8, 0.9, 1.0], of: [S_v], direction: rises}
    source: Section 7.2, Figure 2
    claim: Susceptible mosquitoes rise with the order.
  hanif.order-trend.early-E_h:
    trend: {vary: rho, values: [0.6, 0.7, 0.8, 0.9, 1.0], of: [E_h], direction: rises, until: 5}
    source: Section 7.2, Figure 2
    claim: Early on, here taken as t = 5, exposed humans rise with the order.
  hanif.order-trend.treated:
    trend: {vary: rho, values: [0.4, 0.6, 0.8, 1.0], of: [I_h], direction: falls, parameters: {nu_h: 0.9}}
    source: Section 7.3, Figures 3 to 6
    claim: Under strong treatment, infected humans come nearer to zero as the order rises.
  hanif.treatment-trend.I_h:
    trend: {vary: nu_h, values: [0.1, 0.3, 0.5, 0.7, 0.9], of: [I_h], direction: falls, at_each: {rho: [0.4, 0.6, 0.8, 1.0]}}
    source: Section 7.3, Figures 3 to 6
    claim: Infected humans fall as the treatment rate rises from 0.1 to 0.9, at each order.
  hanif.treatment-trend.E_h:
    trend: {vary: nu_h, values: [0.1, 0.3, 0.5, 0.7, 0.9], of: [E_h], direction: falls, at_each: {rho: [0.4, 0.6, 0.8, 1.0]}}
    source: Section 7.3, Figures 3 to 6
    claim: Exposed humans fall as the treatment rate rises from 0.1 to 0.9, at each order.
  hanif.treatment-trend.I_v:
    trend: {vary: nu_h, values: [0.1, 0.3, 0.5, 0.7, 0.9], of: [I_v], direction: falls, at_each: {rho: [0.4, 0.6, 0.8, 1.0]}}
    source: Section 7.3, Figures 3 to 6
    claim: Infected mosquitoes fall as the treatment rate rises from 0.1 to 0.9, at each order.
  hanif.treatment-trend.ratio:
    trend: {vary: nu_h, values: [0.1, 0.3, 0.5, 0.7, 0.9], of: [I_h / E_h], direction: falls, at_each: {rho: [0.4, 0.6, 0.8, 1.0]}}
    source: Section 7.3, Figures 3 to 6
    claim: Treatment lowers the infected humans by a greater share than the exposed.
  hanif.treatment-trend.S_h-low-order:
    trend: {vary: nu_h, values: [0.1, 0.3, 0.5, 0.7, 0.9], of: [S_h], direction: falls, at_each: {rho: [0.4]}}
    source: Section 7.3, Figure 3
    claim: At order 0.4, susceptible humans fall as the treatment rate rises.
  hanif.treatment-trend.S_h-order-one:
    trend: {vary: nu_h, values: [0.1, 0.3, 0.5, 0.7, 0.9], of: [S_h], direction: rises, at_each: {rho: [1.0]}}
    source: Section 7.3, Figure 6
    claim: At order 1, susceptible humans rise with the treatment rate.
  hanif.persistence:
    study: dynamics
    source: Section 7.3
    claim: The disease does not die out at any treatment rate from 0.1 to 0.9.
  hanif.elimination:
    study: dynamics
    source: Section 9
    claim: Infected humans vanish at treatment rate 0.5 and order 1.
