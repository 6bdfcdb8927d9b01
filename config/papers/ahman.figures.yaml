# What the text says of Figures 2 to 9.
claims:
  # Figure 2. Where a measure is divided by an assumption, 1 is our threshold.
  ahman.initial-rise:
    source: Figure 2a
    claim: Exposed and infectious people first increase, so that their peaks come after the start.
    measure: min(peak_time(H_E), peak_time(H_I))
    published: 0
    test: above
    ours: true
    beside:
      at the start the rate of H_E: initial(rate_of_H_E)
      that of H_I: initial(rate_of_H_I)
      the T_hm below which H_E rises first: initial(beta_h * T_hm * H_S / (B3 * H_E))
      the total population at the start: initial(total)
    finding: ahman.no-human-peak
    headline: true
  ahman.infection-declines:
    source: Figure 2a
    claim: Exposed and infectious people then decrease.
    measure: fall_of_H_E_and_H_I / marked_change
    published: 1
    test: at_least
    ours: true
    beside:
      H_E at the final time: final(H_E)
      H_I then: final(H_I)
  ahman.susceptibles-decline:
    source: Figure 2a
    claim: Susceptible people decline rapidly within the first few months.
    measure: early_fall_of_H_S / marked_change
    published: 1
    test: at_least
    ours: true
    beside:
      the share of H_S left by then: at(H_S, early_time) / initial(H_S)
  ahman.recovered-accumulate:
    source: Figure 2a
    claim: Recovered people accumulate as the infection declines.
    measure: rise_of_H_R / marked_change
    published: 1
    test: at_least
    ours: true
    beside:
      the peak of H_R: peak(H_R)
      its time: peak_time(H_R)
  ahman.mosquitoes-decline:
    source: Figure 2b
    claim: >-
      Susceptible and exposed mosquitoes decline. The text says "quickly" but names no time, so only
      the fall by the final time is judged.
    measure: fall_of_M_S_and_M_E / marked_change
    published: 1
    test: at_least
    ours: true
    beside:
      M_S at the final time: final(M_S)
      M_E then: final(M_E)
      the share of M_S left after the first few months: at(M_S, early_time) / initial(M_S)
  ahman.brief-peak.M_I:
    source: Figure 2b
    claim: Infectious mosquitoes peak briefly before subsiding.
    measure: min(rise_of_M_I - visible_change, fall_of_M_I - marked_change)
    published: 0
    test: above
    ours: true
    beside:
      the peak of M_I: peak(M_I)
      its time: peak_time(M_I)
      M_I at the final time: final(M_I)

  # Figures 3 and 4
  ahman.exposed-persist.H_E:
    source: Figure 3a
    claim: At fractional orders, more exposed people persist over time.
    trend:
      {vary: alpha, values: &orders [0.5, 0.7, 1], of: [H_E], reading: level, direction: falls, by: visible_change}
    headline: true
  ahman.exposed-persist.M_E:
    source: Figure 3a
    claim: At fractional orders, more exposed mosquitoes persist over time.
    trend:
      {vary: alpha, values: *orders, of: [M_E], reading: level, direction: falls, by: visible_change}
  ahman.peak-delay.H_I:
    source: Figure 3b
    claim: Fractional orders delay the peak of infectious people.
    trend:
      {vary: alpha, values: *orders, of: [H_I], reading: peak_time, direction: falls, by: visible_change}
    finding: ahman.no-human-peak
  ahman.peak-delay.M_I:
    source: Figure 3b
    claim: Fractional orders delay the peak of infectious mosquitoes.
    trend:
      {vary: alpha, values: *orders, of: [M_I], reading: peak_time, direction: falls, by: visible_change}
    headline: true
  ahman.peak-size.H_I:
    source: Figure 3b
    claim: Fractional orders lower the peak of infectious people.
    trend:
      {vary: alpha, values: *orders, of: [H_I], reading: peak, direction: rises, by: visible_change}
    finding: ahman.no-human-peak
  ahman.peak-size.M_I:
    source: Figure 3b
    claim: Fractional orders lower the peak of infectious mosquitoes.
    trend:
      {vary: alpha, values: *orders, of: [M_I], reading: peak, direction: rises, by: visible_change}
  ahman.slower-decline.H_S:
    source: Figure 4a
    claim: Fractional orders slow the decline of susceptible people.
    trend:
      {vary: alpha, values: *orders, of: ["at(H_S, early_time)"], direction: falls, by: visible_change}
  ahman.slower-decline.M_S:
    source: Figure 4a
    claim: Fractional orders slow the decline of susceptible mosquitoes.
    trend:
      {vary: alpha, values: *orders, of: ["at(M_S, early_time)"], direction: falls, by: visible_change}
  ahman.slower-rise.H_V:
    source: Figure 4b
    claim: At fractional orders, vaccinated people increase more gradually.
    trend:
      {vary: alpha, values: *orders, of: ["at(H_V, early_time)"], direction: rises, by: visible_change}
  ahman.slower-rise.H_R:
    source: Figure 4b
    claim: At fractional orders, recovered people increase more gradually.
    trend:
      {vary: alpha, values: *orders, of: ["at(H_R, early_time)"], direction: rises, by: visible_change}

  # Figures 5 to 9. A trend must hold for the printed R0 and for the derived r0.
  ahman.trend.omega:
    source: Figure 5a
    claim: R0 rises with the biting rate.
    trend:
      {vary: omega, values: &axis [0.01, 0.1, 1], of: [R0, r0], direction: rises, by: visible_change}
  ahman.trend.epsilon:
    source: Figure 5a
    claim: R0 falls with the vaccination rate.
    trend:
      {vary: epsilon, values: *axis, of: [R0, r0], direction: falls, by: visible_change}
    headline: true
  ahman.trend.rho_1:
    source: Figures 5b and 8a
    claim: R0 rises with transmission from human to human.
    trend:
      {vary: rho_1, values: *axis, of: [R0, r0], direction: rises, by: visible_change}
  ahman.trend.rho_2:
    source: Figures 5b and 8a
    claim: R0 rises with transmission from mosquito to human.
    trend:
      {vary: rho_2, values: *axis, of: [R0, r0], direction: rises, by: visible_change}
  ahman.trend.eta_1:
    source: Figures 6a and 9a
    claim: R0 rises with transmission from human to mosquito.
    trend:
      {vary: eta_1, values: *axis, of: [R0, r0], direction: rises, by: visible_change}
  ahman.trend.eta_2:
    source: Figures 6a and 9a
    claim: R0 rises with transmission from mosquito to mosquito.
    trend:
      {vary: eta_2, values: *axis, of: [R0, r0], direction: rises, by: visible_change}
  ahman.trend.theta_h:
    source: Figures 6b and 8b
    claim: R0 rises with the incubation rate in people.
    trend:
      {vary: theta_h, values: *axis, of: [R0, r0], direction: rises, by: visible_change}
  ahman.trend.theta_m:
    source: Figures 6b and 8b
    claim: R0 rises with the incubation rate in mosquitoes.
    trend:
      {vary: theta_m, values: *axis, of: [R0, r0], direction: rises, by: visible_change}
  ahman.trend.delta_h:
    source: Figure 7a
    claim: R0 falls with people's death rate from dengue.
    trend:
      {vary: delta_h, values: *axis, of: [R0, r0], direction: falls, by: visible_change}
  ahman.trend.delta_m:
    source: Figure 7a
    claim: R0 falls with mosquitoes' death rate from dengue.
    trend:
      {vary: delta_m, values: *axis, of: [R0, r0], direction: falls, by: visible_change}
  ahman.trend.Lambda_H:
    source: Figure 7b
    claim: R0 rises with the recruitment of people.
    trend:
      {vary: Lambda_H, values: *axis, of: [R0, r0], direction: rises, by: visible_change}
  ahman.trend.Lambda_M:
    source: Figure 7b
    claim: R0 rises with the recruitment of mosquitoes.
    trend:
      {vary: Lambda_M, values: *axis, of: [R0, r0], direction: rises, by: visible_change}
  ahman.trend.mu_h:
    source: Figure 9b
    claim: R0 falls with people's natural death rate.
    trend:
      {vary: mu_h, values: *axis, of: [R0, r0], direction: falls, by: visible_change}
  ahman.trend.mu_m:
    source: Figure 9b
    claim: R0 falls with mosquitoes' natural death rate.
    trend:
      {vary: mu_m, values: *axis, of: [R0, r0], direction: falls, by: visible_change}
  ahman.key-driver.rho_1:
    source: Figure 8a and Discussion
    claim: Transmission from human to human is a key driver of R0.
    study: contours
  ahman.key-driver.rho_2:
    source: Abstract and Figure 8a
    claim: Transmission from mosquito to human is a key driver of R0.
    study: contours
  ahman.key-driver.eta_1:
    source: Figure 9a
    claim: Transmission from human to mosquito is a key driver of R0.
    study: contours
  ahman.key-driver.eta_2:
    source: Abstract and Figure 9a
    claim: Transmission from mosquito to mosquito is a key driver of R0.
    study: contours
