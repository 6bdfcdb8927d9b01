title: "Fractional-order dengue virus model with vector and non-vector transmission: bifurcation analysis and memory effects"
authors: Ahman, Joseph, John, Adaji and Ezaegu
citation: Our copy names no journal, year or DOI; its latest references are from 2024.
model: ahman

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
    value: H_S + H_V + H_E + H_I + H_R + M_S + M_E + M_I
    choices: [H_S + H_V + H_E + H_I + H_R + M_S + M_E + M_I, "1064970"]
    reason: >-
      T_hm is defined as the total of both species, which changes, but the proofs treat it as a
      constant. The default is the live total; the alternative is the sum of Table 1.
  equations:
    value: system (9)
    reason: >-
      Equations (1) and (2), and B2 in (12), exchange epsilon and sigma. System (9) agrees with
      Table 2's descriptions, so it is followed.
  time_unit:
    value: day
    reason: >-
      The text speaks of months, but Table 2's rates fit days: incubation takes 6 time units and a
      life about 22,000.
  horizon:
    value: 100
    between: [50, 200]
    reason: The text gives no time span. The outbreak at order 1 is over within 100 days.
  step:
    value: 0.1
    reason: >-
      The paper names MATLAB but no scheme. The fractional Euler scheme at this step stands in for
      it where a figure records a scheme's error; no claim rests on it.
  contour_factor:
    value: 4
    between: [2, 10]
    reason: >-
      The text gives no ranges for Figures 5 to 9. Each parameter runs from its value divided by this
      factor to its value multiplied by it, and a probability stops at 1.

sweeps:
  fig03:
    vary: alpha
    values: [1, 0.7, 0.5]
    show: [H_E, M_E, H_I, M_I]
    caption: >-
      Exposed (above) and infectious (below) people and mosquitoes, at three orders. The paper names
      no scheme; fractional Euler stands in.
  fig04:
    vary: alpha
    values: [1, 0.7, 0.5]
    show: [H_S, M_S, H_V, H_R]
    caption: >-
      Susceptible people and mosquitoes (above), and vaccinated and recovered people (below), at
      three orders. The paper names no scheme; fractional Euler stands in.

studies:
  dynamics:
    orders: [0.7, 0.5]
    starts: 30
    quick: {starts: 6}
  contours:
    points: 41
    key_index: 0.1
    quick: {points: 15}
  threshold:
    samples: 200
    quick: {samples: 20}
