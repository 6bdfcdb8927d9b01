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
    choices: [5, 7.5, 100]
    inferred_from: [sk.table4.alpha, sk.table4.beta, sk.memory]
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
  least_r2:
    value: 0.9
    between: [0.7, 0.9]
    reason: The paper calls its fit successful without a number. This is the weekly R^2 that we ask.
  allowed_scheme_error:
    value: 0.01
    between: [0.01, 0.1]
    reason: >-
      The paper states no accuracy for its scheme. This is the relative error in a season's cases
      that we allow. The loosest, a tenth, is about the half-width of Table 3's interval for them.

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
    # Until the chains converge, a full run takes these steps again, up to five times in all.
    sampling: {ensembles: 2, walkers: 40, warmup: 1100, steps: 1100}
    alternatives: true
    quick:
      starts: 3
      sampling: {warmup: 100, steps: 30}
      alternatives: false
  estimates:
    draws: 1000
    quick: {draws: 100}

findings:
  sk.narrow-intervals:
    severity: number
    summary: >-
      Table 4's intervals are narrower than the counts allow. The counts feel b, beta_vh, beta_hv
      and delta almost only through a product, so values far outside their intervals fit as well.
  sk.scheme-step:
    severity: number
    summary: >-
      A step of 1/5 is too long for the theta scheme at Table 4's means, so the curve that was
      fitted is not the model's own. The scheme does converge, and a fit can absorb its error in
      the initial state.
  sk.death-rate:
    severity: misprint
    summary: >-
      Section 9's weekly death rate of 2.4456e-4 is not quite that of Table 1's life expectancy of
      79.25 years.
  sk.fit-to-season:
    severity: conclusion
    summary: >-
      The counts do not bear out section 10's reading of the fit: that the model follows the
      season, and that it needs memory to do so.

claims:
  sk.fit.r2:
    study: best_fits
    source: Figure 1, section 10
    claim: The model captures the 2010 San Juan season (read as a high weekly R^2).
    test: at_least
    ours: true
    finding: sk.fit-to-season
  sk.fit.reduced-model:
    study: best_fits
    source: Section 7
    claim: >-
      How well can the reduced system (4.8) follow the season (weekly R^2)? Section 7 names it once,
      before (7.1), but says that (3.37) was fitted.
    remark: true
  sk.memory:
    study: best_fits
    source: Section 10
    claim: >-
      Memory has a significant effect on transmission in San Juan (read as p below 0.05 in an F-test
      of free orders against orders of 1).
    published: 0.05
    test: below
    ours: true
    finding: sk.fit-to-season
  sk.r0:
    source: Table 4, (4.18)
    claim: >-
      What is R0 at Table 4's means? Below 1, an outbreak needs more mosquitoes than their
      equilibrium number, and ends as they die off.
    measure: r0
    beside: {The multiple of the mosquitoes' equilibrium above which cases grow: 1 / r0**2}
    remark: true
  sk.table3.no-control:
    study: best_fits
    source: Table 3
    claim: Without control, the model at Table 4's values gives 5,089 cases in the season.
    printed: table3/no-control
    finding: sk.fit-to-season
  sk.table4.alpha:
    study: estimates
    source: Table 4
    claim: The estimate of the order of transmission, alpha.
    printed: table4/alpha
    finding: sk.narrow-intervals
  sk.table4.beta:
    study: estimates
    source: Table 4
    claim: The estimate of the order of recovery, beta.
    printed: table4/beta
    finding: sk.narrow-intervals
  sk.table4.b:
    study: estimates
    source: Table 4
    claim: The estimate of the biting rate b.
    printed: table4/b
    finding: sk.narrow-intervals
  sk.table4.beta_vh:
    study: estimates
    source: Table 4
    claim: The estimate of the chance of transmission to a human.
    printed: table4/beta_vh
    finding: sk.narrow-intervals
  sk.table4.beta_hv:
    study: estimates
    source: Table 4
    claim: The estimate of the chance of transmission to a mosquito.
    printed: table4/beta_hv
    finding: sk.narrow-intervals
  sk.table4.delta:
    study: estimates
    source: Table 4
    claim: The estimate of the ratio of mosquitoes to people, delta.
    printed: table4/delta
    finding: sk.narrow-intervals
  sk.table4.mu_v:
    study: estimates
    source: Table 4
    claim: The estimate of the mosquito death rate.
    printed: table4/mu_v
    finding: sk.narrow-intervals
    headline: true
  sk.table4.intervals:
    study: best_fits
    source: Table 4
    claim: >-
      The 95% intervals show what the counts allow, so a value far outside one fits clearly worse.
    finding: sk.narrow-intervals
    headline: true
  sk.fit.identifiable:
    study: estimates
    source: Table 4
    claim: >-
      How many of the seven parameters does the season determine, each to within a third of its
      range?
    remark: true
  sk.fit.geweke:
    study: estimates
    source: Section 7
    claim: >-
      What is the largest Geweke score of our own DRAM chain? The paper checked the scores of its
      chain, which we cannot see.
    remark: true
  sk.scheme-converges:
    study: values
    source: Appendix A
    claim: >-
      The theta scheme converges to the solution of (3.37) as the step shrinks (read as a measured
      order near the 1 of Euler's method, or above).
    published: 0.8
    test: at_least
    ours: true
    finding: sk.scheme-step
    headline: true
  sk.scheme-error:
    study: values
    source: Figure 1, Appendix A
    claim: >-
      The theta scheme at h = 1/5 solves the model (read as a small relative error in the season's
      cases).
    test: at_most
    ours: true
    finding: sk.scheme-step
    headline: true
  sk.mu_h:
    source: Table 1, section 9
    claim: A life expectancy of 79.25 years is a death rate of 2.4456e-4 a week.
    measure: 1 / (79.25 * 52)
    published: 0.00024456
    tolerance: 0.000000005
    beside: {The life expectancy in years that the rate in use implies: 1 / (52 * mu_h)}
    finding: sk.death-rate
    headline: true
