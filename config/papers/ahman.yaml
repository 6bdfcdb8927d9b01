title: "Fractional-order dengue virus model with vector and non-vector transmission: bifurcation analysis and memory effects"
authors: Ahman, Joseph, John, Adaji and Ezaegu
citation: Our copy names no journal, year or DOI; its latest references are from 2024.
model: ahman
prints_scheme: false

parameters:
  alpha: 1.0
  Lambda_H: 4.06e-05
  Lambda_M: 0.0005789
  epsilon: 0.8
  sigma: 0.25
  theta_h: 0.1667
  theta_m: 0.1428
  tau_h: 0.14286
  phi_h: 0.011
  mu_h: 4.57e-05
  mu_m: 0.03
  delta_h: 0.33
  delta_m: 0.05
  omega: 0.5
  rho_1: 0.001
  rho_2: 0.375
  eta_1: 0.375
  eta_2: 0.02

diagram: fig01

# Each study's figures and tables.
drawing:
  dynamics:
    figures: [fig02]
    tables: [table1, table2]
  contours:
    figures: [fig05, fig06, fig07, fig08, fig09, indices]
  threshold:
    figures: [bifurcation]
    tables: [r0, bifurcation]

assumptions:
  total_population:
    sets: definitions.T_hm
    value: "1064970"
    choices: ["1064970", H_S + H_V + H_E + H_I + H_R + M_S + M_E + M_I]
    inferred_from: [ahman.trend.Lambda_H, ahman.trend.mu_h]
    reason: >-
      T_hm is defined as the total of both species, and is given no value. The proofs treat it as a
      constant, and only with a constant does R0 rise with Lambda_H and fall with mu_h, as the text
      says of Figures 7b and 9b. The constant is the sum of Table 1; the alternative is the total
      at each moment.
  equations:
    value: system (9)
    reason: >-
      Equations (1) and (2), and B2 in (12), exchange epsilon and sigma. System (9) agrees with
      Table 2's descriptions, so it is followed.
  time_unit:
    value: month
    inferred_from: [ahman.susceptibles-decline]
    reason: >-
      Table 2 gives no unit. H_S falls within a few units of time, which the text calls "the first
      few months", so the figures are labelled in months. The rates look like daily ones (incubation
      takes 6 units), and no number depends on the label.
  horizon:
    value: 50
    between: [25, 200]
    reason: The text gives no time span. At order 1 the outbreak is over within 50 units of time.
  early_time:
    value: 3
    between: [2, 6]
    reason: The time that "the first few months" stands for, at which early changes are compared.
  level:
    value: final
    choices: [final, mean]
    reason: A level that persists is read at the final time, or as the mean over time.
  visible_change:
    value: 0.01
    between: [0, 0.02]
    reason: >-
      The least relative change that counts as a rise or a fall: about what a figure can show. At 0
      only the direction counts.
  marked_change:
    value: 0.5
    between: [0.25, 0.5]
    reason: The share of its highest value by which a curve must move to "decline" or "accumulate".
  contour_factor:
    value: none
    choices: [none, 2, 4, 10]
    inferred_from: [ahman.key-driver.rho_1, ahman.key-driver.eta_2]
    reason: >-
      The text gives no ranges for Figures 5 to 9. It says that rho_1 and eta_2 raise R0 sharply,
      which the derived R0 shows only far above Table 2's values, so with no factor each axis runs
      from 0.01 to 1. With a factor, it runs from the parameter's value over the factor to its value
      times the factor.
  r0_reading:
    value: derived
    choices: [derived, printed]
    reason: >-
      A key driver of R0 may be one of the model's spectral radius, or of the printed formula (16).
  driver_measure:
    value: axis
    choices: [axis, whole_range, index]
    reason: >-
      The paper reads its key drivers from the figures, so we take the change in R0 along the axis.
      The alternatives are the change over a probability's whole range, however the axis is drawn,
      and the sensitivity index at Table 2's values.
  key_change:
    value: 0.25
    between: [0.1, 0.5]
    reason: The least share of its highest value by which R0 changes along a key driver's axis.

sweeps:
  fig03:
    vary: alpha
    values: [1, 0.7, 0.5]
    show: [[H_E, M_E], [H_I, M_I], M_E, M_I]
    caption: >-
      Exposed (a) and infectious (b) people and mosquitoes, at three orders; (c) and (d) enlarge the
      mosquitoes' curves. A lower order can delay and lower a peak only in a curve that rises first.
  fig04:
    vary: alpha
    values: [1, 0.7, 0.5]
    show: [[H_S, M_S], [H_V, H_R]]
    caption: >-
      Susceptible people and mosquitoes (a), and vaccinated and recovered people (b), at three
      orders.

studies:
  dynamics:
    orders: [0.7, 0.5]
    starts: 30
    quick: {starts: 8}
  contours:
    points: 41
    key_index: 0.1
    quick: {points: 15}
  threshold:
    samples: 200
    quick: {samples: 20}

formulas:
  # As printed: (10), (12) and (16). "mh" is from mosquito to human.
  beta_h: (rho_1 * H_I + rho_2 * omega * M_I) / T_hm
  beta_m: (eta_1 * omega * H_I + eta_2 * M_I) / T_hm
  B1: mu_h + epsilon + beta_h
  B2: mu_h + epsilon
  B3: mu_h + theta_h
  B4: mu_h + delta_h + tau_h
  B5: mu_h + phi_h
  B6: mu_m + beta_m
  B7: mu_m + theta_m
  B8: mu_m + delta_m
  R0_hh: rho_1 * omega * Lambda_H * theta_h / (B3 * B4 * (mu_h + epsilon) * disease_free(T_hm))
  R0_mm: eta_2 * omega * Lambda_M * theta_m / (B7 * B8 * mu_m * disease_free(T_hm))
  R0_mh: rho_2 * omega * Lambda_H * theta_h / (B3 * B4 * (mu_h + epsilon) * disease_free(T_hm))
  R0_hm: eta_1 * omega * Lambda_M * theta_m / (B7 * B8 * mu_m * disease_free(T_hm))
  R0: (R0_hh + R0_mm + sqrt((R0_hh - R0_mm)**2 + 4 * R0_mh * R0_hm)) / 2
  printed_H_S: Lambda_H / (mu_h + sigma)
  printed_H_V: sigma * Lambda_H / ((mu_h + epsilon) * (mu_h + sigma))
  printed_M_S: Lambda_M / mu_m
  # Rates of system (9).
  rate_of_H_S: Lambda_H + phi_h * H_R + sigma * H_V - B1 * H_S
  rate_of_H_V: epsilon * H_S - (mu_h + sigma) * H_V
  rate_of_H_E: beta_h * H_S - B3 * H_E
  rate_of_H_I: theta_h * H_E - B4 * H_I
  # Derived from (9): the entries of F, and the four parts of R0 as (16) groups them.
  a1: disease_free(rho_1 * H_S / T_hm)
  a2: disease_free(rho_2 * omega * H_S / T_hm)
  a3: disease_free(eta_1 * omega * M_S / T_hm)
  a4: disease_free(eta_2 * M_S / T_hm)
  derived_hh: a1 * theta_h / (B3 * B4)
  derived_mm: a4 * theta_m / (B7 * B8)
  derived_mh: a2 * theta_h / (B3 * B4)
  derived_hm: a3 * theta_m / (B7 * B8)
  mosquitoes_per_person: a3 * theta_h / (B3 * B4)
  # Where the printed R0 is 1.
  root_in_rho_2: rho_2 * (1 - R0_hh) * (1 - R0_mm) / (R0_mh * R0_hm)
  sustained_total: Lambda_H / mu_h + Lambda_M / mu_m
  total: H_S + H_V + H_E + H_I + H_R + M_S + M_E + M_I
  # Readings of Figure 2, each as a share of the curve's highest value.
  fall_of_H_E_and_H_I: 1 - max(final(H_E) / peak(H_E), final(H_I) / peak(H_I))
  early_fall_of_H_S: 1 - at(H_S, early_time) / initial(H_S)
  rise_of_H_R: 1 - initial(H_R) / peak(H_R)
  fall_of_M_S_and_M_E: 1 - max(final(M_S) / initial(M_S), final(M_E) / initial(M_E))
  rise_of_M_I: 1 - initial(M_I) / peak(M_I)
  fall_of_M_I: 1 - final(M_I) / peak(M_I)

findings:
  ahman.cause-of-bifurcation:
    severity: conclusion
    summary: >-
      The paper has a backward bifurcation arise when R0_mm exceeds 1 while R0 is below 1, but by
      its own formula R0 is never below R0_mm. With its constant T_hm the bifurcation is forward.
      With a changing total it is backward, through human deaths from dengue and not through
      transmission between mosquitoes, and at Table 2's rates only for a probability far above 1.
  ahman.sign-of-a:
    severity: conclusion
    summary: >-
      The paper infers a backward bifurcation from a < 0 (or a "less than one") with b > 0. By the
      centre-manifold theorem those signs mean a forward one; a backward one needs a > 0.
  ahman.return-from-vaccination:
    severity: conclusion
    summary: >-
      The equilibria and R0 leave out the people who return from H_V to H_S as the vaccine wanes,
      which lowers R0 at a given T_hm. Through this, and the extra biting rate in (16), the printed
      R0 can be below 1 where the disease invades and persists. With the model's own R0 the
      stability theorem holds.
  ahman.no-human-peak:
    severity: conclusion
    summary: >-
      From the state in Table 1, with Table 2's rates, exposed and infectious people fall from the
      start, so they have no peak for a fractional order to delay or lower; infectious mosquitoes
      do. People would peak as described if the simulations used a T_hm far below the total
      population, which is how the paper defines it.
  ahman.epsilon-and-sigma:
    severity: number
    summary: >-
      Equations (1), (2) and (14), B2 in (12) and the equilibria exchange the vaccination rate
      epsilon with the waning rate sigma. System (9) and Table 2 agree with each other, and show
      what is meant.
  ahman.biting-rate:
    severity: number
    summary: >-
      In (16), R0_hh and R0_mm carry the biting rate omega, which (10) does not put on transmission
      within a species; the paper's own a4 is rightly without it. At Table 2's omega of 0.5 this
      halves both, and it is a second reason why the printed R0 is not the threshold.
  ahman.bifurcation-point:
    severity: number
    summary: >-
      The printed rho_2* does not solve R0 = 1, even for the printed R0. It divides by
      (R01 - R04)^2, which should be subtracted, and its numerator needs R01 + R04.
  ahman.null-vectors:
    severity: number
    summary: >-
      The printed eigenvectors w and v are not those of the zero eigenvalue. In particular v1 is 0,
      so v1 w1 cannot be 1, and the expression for a that rests on it has a term too many.
  ahman.routh-hurwitz:
    severity: misprint
    summary: >-
      The proof of local stability misquotes the Routh-Hurwitz criterion, which asks more of a
      quartic than positive coefficients, and its conditions do not make Q4 positive. Both gaps can
      be closed: in this model, R0 < 1 makes every coefficient positive, and that is enough.
  ahman.subscripts:
    severity: misprint
    summary: >-
      Some subscripts are misplaced in the eigenvalues of F V^-1, in the Jacobian and in Q4. They do
      not reach the form of R0, which is right. We read an extracted text, which may have added a
      slip of its own.
