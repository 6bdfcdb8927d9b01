title: "Global stability and optimal control in a dengue model with fractional order transmission and recovery process"
authors: Sk, Bal, Biswas and Sardar
citation: "arXiv:2402.11974 (2024)"
model: sk

parameters:
  alpha: 0.2352
  beta: 0.9918
  p: 0.9918
  b: 3.7578
  beta_vh: 0.0135
  beta_hv: 0.9405
  delta: 1.047
  mu_v: 0.1428
  mu_h: 0.00024456
  N_h: 2347833.0
  C: 1.0

diagram: flows

assumptions:
  horizon:
    value: 52
    reason: Sweeps run for one season, the length of the series that the paper fits.
  time_unit:
    value: week
    reason: >-
      Table 1 gives b and mu_v per day, but section 9's mu_h is per week and the series is weekly.
      All rates are read as per week.
