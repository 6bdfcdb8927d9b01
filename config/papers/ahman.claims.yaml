claims:
  # The equations. A printed formula must agree with the derived one to six digits.
  ahman.equation-1:
    study: threshold
    source: Equation (1)
    claim: Equation (1) gives the same rate of H_S as system (9).
    relative: 1.0e-6
  ahman.equation-2:
    study: threshold
    source: Equation (2)
    claim: Equation (2) gives the same rate of H_V as system (9).
    relative: 1.0e-6
  ahman.equation-11b:
    study: threshold
    source: Equations (11b) and (12)
    claim: The fractional system gives the same rate of H_V as system (9).
    relative: 1.0e-6
  ahman.positivity:
    study: dynamics
    source: Theorem 1 on positivity
    claim: Solutions that start non-negative stay so.
  ahman.bounded:
    study: dynamics
    source: Theorem 1 on positivity
    claim: The totals of people and of mosquitoes stay bounded.
  ahman.constant-total:
    study: dynamics
    source: Proof of Theorem 1 on positivity
    claim: >-
      The total population can be taken as constant: its last value over its first is 1, here to
      within 5%.
    published: 1
    tolerance: 0.05

  # Equilibria and R0
  ahman.dfe:
    study: threshold
    source: Equilibrium points
    claim: At the disease-free state, H_S = Lambda_H / (mu_h + sigma).
    relative: 1.0e-6
  ahman.dfe.H_V:
    study: threshold
    source: Equilibrium points
    claim: At the disease-free state, H_V = sigma H_S / (mu_h + epsilon).
    relative: 1.0e-6
  ahman.dfe.M_S:
    study: threshold
    source: Equilibrium points
    claim: At the disease-free state, M_S = Lambda_M / mu_m.
    relative: 1.0e-6
  ahman.endemic.H_S:
    study: threshold
    source: Equilibrium points
    claim: At an endemic state, H_S = (Lambda_H + phi_h H_R) / B1.
    relative: 1.0e-6
  ahman.endemic.H_V:
    study: threshold
    source: Equilibrium points
    claim: At an endemic state, H_V = sigma H_S / B2.
    relative: 1.0e-6
  ahman.endemic.others:
    study: threshold
    source: Equilibrium points
    claim: The relations for the other six compartments hold at an endemic state.
  ahman.r0:
    study: threshold
    source: Equation (16)
    claim: The printed R0 is the spectral radius of the next-generation matrix.
    relative: 1.0e-6
    headline: true
  ahman.r0.form:
    study: threshold
    source: After equation (16)
    claim: R0 is the larger root of the quadratic in its four parts.
    relative: 1.0e-6
  ahman.r0.hh:
    study: threshold
    source: Equation (16)
    claim: The printed R0_hh is the reproduction number from human to human.
    relative: 1.0e-6
  ahman.r0.mm:
    study: threshold
    source: Equation (16)
    claim: The printed R0_mm is the reproduction number from mosquito to mosquito.
    relative: 1.0e-6
  ahman.r0.mh:
    study: threshold
    source: Equation (16)
    claim: The printed R0_mh is the reproduction number from mosquito to human.
    relative: 1.0e-6
  ahman.r0.hm:
    study: threshold
    source: Equation (16)
    claim: The printed R0_hm is the reproduction number from human to mosquito.
    relative: 1.0e-6
  ahman.dies-out:
    study: threshold
    source: After equation (16)
    claim: With R0 below 1, as at Table 2's values, the disease has no state in which to persist.

  # Local stability
  ahman.dfe.stability:
    study: threshold
    source: Theorem 1 on local stability
    claim: The disease-free state is locally stable if R0 < 1 and unstable if R0 > 1.
  ahman.eigenvalue.lambda_4:
    study: threshold
    source: Theorem 1 on local stability
    claim: The printed lambda_4 is an eigenvalue at the disease-free state.
    relative: 1.0e-6
  ahman.routh-hurwitz.Q1:
    study: threshold
    source: Theorem 1 on local stability
    claim: The printed Q1 is a coefficient of the characteristic polynomial.
    relative: 1.0e-6
  ahman.routh-hurwitz.Q2:
    study: threshold
    source: Theorem 1 on local stability
    claim: The printed Q2 is a coefficient of the characteristic polynomial.
    relative: 1.0e-6
  ahman.routh-hurwitz.Q3:
    study: threshold
    source: Theorem 1 on local stability
    claim: The printed Q3 is a coefficient of the characteristic polynomial.
    relative: 1.0e-6
  ahman.routh-hurwitz.Q4:
    study: threshold
    source: Theorem 1 on local stability
    claim: The printed Q4 is a coefficient of the characteristic polynomial.
    relative: 1.0e-6
  ahman.routh-hurwitz.conditions:
    study: threshold
    source: Theorem 1 on local stability
    claim: If R0_hh, R0_mm and R0_mm R0_hm are below 1, the Routh-Hurwitz test is met.

  # The bifurcation
  ahman.bifurcation.backward:
    study: threshold
    source: Existence of backward bifurcation
    claim: >-
      The bifurcation at R0 = 1 is backward: a stable endemic state exists with R0 < 1.
  ahman.bifurcation.mechanism:
    study: threshold
    source: Abstract and Discussion
    claim: Transmission between mosquitoes causes the backward bifurcation.
    headline: true
  ahman.bifurcation.reservoir:
    study: threshold
    source: Discussion
    claim: R0_mm can exceed 1 while R0 is below 1.
  ahman.bifurcation.threshold:
    study: threshold
    source: Existence of backward bifurcation
    claim: The printed rho_2* is the value at which R0 = 1.
    relative: 1.0e-6
  ahman.bifurcation.sign-of-a:
    study: threshold
    source: Existence of backward bifurcation
    claim: The bifurcation is backward when the coefficient a is negative.
  ahman.bifurcation.sign-of-b:
    study: threshold
    source: Existence of backward bifurcation
    claim: The coefficient b is positive.
    published: 0
    test: above

  # Figures 2 to 4
  ahman.initial-rise:
    study: dynamics
    source: Figure 2a
    claim: Exposed and infectious people first increase and then decrease.
  ahman.infection-declines:
    study: dynamics
    source: Figure 2a
    claim: Exposed and infectious people decline, here to under half of their peaks.
  ahman.susceptibles-decline:
    study: dynamics
    source: Figure 2a
    claim: Susceptible people decline quickly, here by half in a fifth of the horizon.
  ahman.recovered-accumulate:
    study: dynamics
    source: Figure 2a
    claim: Recovered people accumulate.
  ahman.mosquitoes-decline:
    study: dynamics
    source: Figure 2b
    claim: Susceptible and exposed mosquitoes decline throughout.
  ahman.brief-peak.M_I:
    study: dynamics
    source: Figure 2b
    claim: Infectious mosquitoes peak and then subside.
  ahman.exposed-persist.H_E:
    study: dynamics
    source: Figure 3a
    claim: At fractional orders, more exposed people remain than at order 1.
  ahman.exposed-persist.M_E:
    study: dynamics
    source: Figure 3a
    claim: At fractional orders, more exposed mosquitoes remain than at order 1.
  ahman.peak-delay.H_I:
    study: dynamics
    source: Figure 3b
    claim: Fractional orders delay the peak of infectious people.
  ahman.peak-delay.M_I:
    study: dynamics
    source: Figure 3b
    claim: Fractional orders delay the peak of infectious mosquitoes.
  ahman.peak-size.H_I:
    study: dynamics
    source: Figure 3b
    claim: Fractional orders lower the peak of infectious people.
  ahman.peak-size.M_I:
    study: dynamics
    source: Figure 3b
    claim: Fractional orders lower the peak of infectious mosquitoes.
  ahman.slower-decline.H_S:
    study: dynamics
    source: Figure 4a
    claim: Fractional orders slow the decline of susceptible people.
  ahman.slower-decline.M_S:
    study: dynamics
    source: Figure 4a
    claim: Fractional orders slow the decline of susceptible mosquitoes.
  ahman.slower-rise.H_V:
    study: dynamics
    source: Figure 4b
    claim: At fractional orders, vaccinated people increase more gradually.
  ahman.slower-rise.H_R:
    study: dynamics
    source: Figure 4b
    claim: At fractional orders, recovered people increase more gradually.

  # Figures 5 to 9
  ahman.trend.omega:
    study: contours
    source: Figure 5a
    claim: R0 rises with the biting rate.
  ahman.trend.epsilon:
    study: contours
    source: Figure 5a
    claim: R0 falls with the vaccination rate.
  ahman.trend.rho_1:
    study: contours
    source: Figures 5b and 8a
    claim: R0 rises with transmission from human to human.
  ahman.trend.rho_2:
    study: contours
    source: Figures 5b and 8a
    claim: R0 rises with transmission from mosquito to human.
  ahman.trend.eta_1:
    study: contours
    source: Figures 6a and 9a
    claim: R0 rises with transmission from human to mosquito.
  ahman.trend.eta_2:
    study: contours
    source: Figures 6a and 9a
    claim: R0 rises with transmission from mosquito to mosquito.
  ahman.trend.theta_h:
    study: contours
    source: Figures 6b and 8b
    claim: R0 rises with the incubation rate in people.
  ahman.trend.theta_m:
    study: contours
    source: Figures 6b and 8b
    claim: R0 rises with the incubation rate in mosquitoes.
  ahman.trend.delta_h:
    study: contours
    source: Figure 7a
    claim: R0 falls with people's death rate from dengue.
  ahman.trend.delta_m:
    study: contours
    source: Figure 7a
    claim: R0 falls with mosquitoes' death rate from dengue.
  ahman.trend.Lambda_H:
    study: contours
    source: Figure 7b
    claim: R0 rises with the recruitment of people.
  ahman.trend.Lambda_M:
    study: contours
    source: Figure 7b
    claim: R0 rises with the recruitment of mosquitoes.
  ahman.trend.mu_h:
    study: contours
    source: Figure 9b
    claim: R0 falls with people's natural death rate.
  ahman.trend.mu_m:
    study: contours
    source: Figure 9b
    claim: R0 falls with mosquitoes' natural death rate.
  ahman.key-driver.rho_1:
    study: contours
    source: Figure 8a and Discussion
    claim: Transmission from human to human is a key driver of R0.
  ahman.key-driver.rho_2:
    study: contours
    source: Abstract and Figure 8a
    claim: Transmission from mosquito to human is a key driver of R0.
  ahman.key-driver.eta_1:
    study: contours
    source: Figure 9a
    claim: Transmission from human to mosquito is a key driver of R0.
  ahman.key-driver.eta_2:
    study: contours
    source: Abstract and Figure 9a
    claim: Transmission from mosquito to mosquito is a key driver of R0.
