assumptions:
  first_week:
    value: "2010-04-09"
    reason: >-
      The paper's window, 9 April 2010 to 2 April 2011, is read as the 52 weeks that start on those
      dates and between them. The series' last week of 2010 has eight days; it counts as one week.
  lower_bounds:
    value: {alpha: 0.01, beta: 0.01, b: 1.7, beta_vh: 0.0001, beta_hv: 0.0001, delta: 1, mu_v: 0.14,
      susceptible_share: 0.3, I_h: 1, I_v: 1, dispersion: 1}
    inferred_from: [sk.table3.no-control]
    reason: >-
      Table 1's ranges, with a small number in place of an open end at zero. The paper fits the
      initial state but gives neither its value nor its bounds. We start with at least one infected
      person and one infected mosquito, because Table 4's means then give Table 3's total; from a
      fraction of a person they give too few cases. The dispersion belongs to the checked fit's
      negative-binomial noise.
  upper_bounds:
    value: {alpha: 1, beta: 1, b: 7, beta_vh: 1, beta_hv: 1, delta: 5, mu_v: 1.75,
      susceptible_share: 1, I_h: 1000, I_v: 10000, dispersion: 1000}
    reason: Table 1's ranges, and generous limits on the initial state.
  most_surplus:
    value: 5
    choices: [5, 10, 100]
    inferred_from: [sk.table4.alpha, sk.table4.beta]
    reason: >-
      The most mosquitoes that the season may start with, as a multiple of their equilibrium. The
      paper prints no limit. Table 4's means follow the counts best from just under five times the
      equilibrium, or about 35 mosquitoes a person, which is also the largest equilibrium that
      Table 1's ranges allow (5 / 0.14). A looser limit gives a larger alpha.
  residuals:
    value: weekly
    choices: [weekly, cumulative]
    reason: Figure 1 compares weekly cases, while (7.1) and (7.2) are written for cumulative ones.
  starts:
    value: 100
    reason: Section 7 draws 100 starts, and then speaks of the best of 1,000.

studies:
  values: {step: 0.2, theta: 0}
  best_fits:
    starts: 8
    alternatives: true
    quick: {starts: 3, alternatives: false}
  dram:
    step: 0.2
    theta: 0
    most_starts: 10000
    samples: 10000
    burn_in: 2000
    quick: {most_starts: 4, samples: 500, burn_in: 100}
  posterior:
    starts: 8
    sampling: {ensembles: 2, walkers: 26, warmup: 1200, steps: 3500}
    alternatives: true
    quick:
      starts: 3
      sampling: {warmup: 120, steps: 80}
      alternatives: false
  estimates:
    draws: 1000
    printed:
      alpha: [0.2352, 0.1472, 0.2858]
      beta: [0.9918, 0.9159, 0.9993]
      b: [3.7578, 2.8098, 4.1421]
      beta_vh: [0.0135, 0.0115, 0.019]
      beta_hv: [0.9405, 0.8243, 0.9935]
      delta: [1.047, 1.0045, 1.6046]
      mu_v: [0.1428, 0.1401, 0.1586]
    quick: {draws: 100}

# The paper states its fit and its scheme to be good without a number. The thresholds are ours.
claims:
  sk.fit.r2:
    study: best_fits
    source: Figure 1, section 10
    claim: The model follows the 2010 San Juan season (read as a weekly R^2 of at least 0.9).
    published: 0.9
    test: at_least
  sk.fit.reduced-model:
    study: best_fits
    source: Section 7
    claim: The reduced system (4.8), named as the source of the fitted cases, follows the season
      (a weekly R^2 of at least 0.9).
    published: 0.9
    test: at_least
  sk.memory:
    study: best_fits
    source: Section 10
    claim: Memory has a significant effect on transmission in San Juan (an F-test of free orders
      against orders of 1 gives p below 0.05).
    published: 0.05
    test: below
    headline: true
  sk.r0:
    study: values
    source: Table 4, (4.18)
    claim: The fitted parameters describe an infection that can invade (R0 above 1).
    published: 1
    test: above
    headline: true
  sk.table3.no-control:
    study: estimates
    source: Table 3
    claim: Without control the fitted model gives 5,089 cases in the season.
    published: 5089
    interval: [4694, 5559]
  sk.table4.alpha:
    study: estimates
    source: Table 4
    claim: The estimate of the order of transmission, alpha.
    published: 0.2352
    interval: [0.1472, 0.2858]
  sk.table4.beta:
    study: estimates
    source: Table 4
    claim: The estimate of the order of recovery, beta.
    published: 0.9918
    interval: [0.9159, 0.9993]
  sk.table4.b:
    study: estimates
    source: Table 4
    claim: The estimate of the biting rate b.
    published: 3.7578
    interval: [2.8098, 4.1421]
  sk.table4.beta_vh:
    study: estimates
    source: Table 4
    claim: The estimate of the chance of transmission to a human.
    published: 0.0135
    interval: [0.0115, 0.019]
  sk.table4.beta_hv:
    study: estimates
    source: Table 4
    claim: The estimate of the chance of transmission to a mosquito.
    published: 0.9405
    interval: [0.8243, 0.9935]
  sk.table4.delta:
    study: estimates
    source: Table 4
    claim: The estimate of the ratio of mosquitoes to people, delta.
    published: 1.047
    interval: [1.0045, 1.6046]
  sk.table4.mu_v:
    study: estimates
    source: Table 4
    claim: The estimate of the mosquito death rate.
    published: 0.1428
    interval: [0.1401, 0.1586]
  sk.fit.identifiable:
    study: estimates
    source: Table 4
    claim: The season determines all seven parameters (each to within a third of its range).
    published: 7
    test: at_least
  sk.fit.geweke:
    study: estimates
    source: Section 7
    claim: 10,000 DRAM samples converge (every Geweke score within 2).
    published: 2
    test: at_most
  sk.scheme-error:
    study: values
    source: Figure 1, Appendix A
    claim: The theta scheme at h = 1/5 solves the model (a season's cases to within 1%).
    published: 0.01
    test: at_most
  sk.mu_h:
    study: values
    source: Table 1, section 9
    claim: A life expectancy of 79.25 years is a death rate of 2.4456e-4 a week.
    published: 0.00024456
    tolerance: 0.000000005
