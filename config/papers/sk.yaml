title: "Global stability and optimal control in a dengue model with fractional order transmission and recovery process"
authors: Sk, Bal, Biswas and Sardar
citation: "arXiv:2402.11974 (2024)"
model: sk

# The model's defaults are the paper's values (resources/sk/table4.csv, Table 1 and section 9).
# `fracdengue show sk` lists them. Set any of them here, such as {alpha: 0.5}.
parameters: {}

diagram: flows

# Each study's figures and tables.
drawing:
  values:
    tables: [scheme_error]
  best_fits:
    figures: [best_fits]
    tables: [best_fits]
  estimates:
    figures: [fig01, traces, pairs]
    tables: [table4, convergence, identifiability]
  stability:
    figures: [approximation, convergence]
    tables: [table1, r0]
  r0_sensitivity:
    tables: [prcc_r0]
  season_sensitivity:
    figures: [fig02]
    tables: [prcc_cases, sobol]
  control:
    figures: [strategies, strategy_cases, cost_effectiveness]
    tables: [table2, table3, control_costs, cost_effectiveness]
  memory:
    figures: [memory, memory_pooled]
    tables: [memory, memory_orders, memory_estimates, memory_pooled, memory_pooled_orders]
  seasons:
    figures: [memory_by_season]
    tables: [memory_by_season]

assumptions:
  horizon:
    value: 52
    reason: Sweeps run for one season, the length of the series that the paper fits.
  time_unit:
    value: week
    reason: >-
      Table 1 gives b and mu_v per day, but section 9's mu_h is per week and the series is weekly.
      All rates are read as per week.
