# By study: "entry: field" patterns, of which the first that matches holds. See docs/pipeline.md.

posterior:
  "table estimates/{alpha|growth|first_cases}: least squares": {share: 0.05}
  "table estimates/*: least squares": any # the optimum lies on a ridge
  "table estimates/*: R-hat": {factor: 1.75}
  "table estimates/*: ESS": {factor: 15}
  "table estimates/*: share of prior": {share: 0.25}
  "*: median": {widths: 0.25}
  "*": {widths: 0.5}

simulations:
  "figure calibration/* line our posterior median: y: *": {share: 0.35}
  "figure calibration/* band *: {low|high}: *": {share: 0.35}
  "figure calibration/* line our least squares: y: *": {share: 0.5}

memory:
  "claim *: {verdict|computed}": any
  "table memory/naive: *": {share: 1.0e-4}
  "table memory/*: criterion": {absolute: 4}
  "table memory/*: coverage_*": {absolute: 0.35}
  "table memory/*: wis": any # a few forecasts that overshoot decide it
  "table memory/*": {factor: 1.75}
  "table memory_estimates/*: ess": any # between two quick ensembles it moves twentyfold
  "table memory_estimates/*: r_hat": {factor: 3.5}
  "table memory_estimates/*: median": {widths: 0.5}
  "table memory_estimates/*": {widths: 1.25}
  "figure memory/(a) line *: y: *": {share: 0.2}
  "figure memory/{(d)|(e)} {band|line *}: {y|low|high}: *": any
  # The profiles come from searches, which stop a little short of the best fit.
  "table memory*_orders/*: power": {absolute: 0.05}
  "table memory*_orders/*": {share: 0.05, absolute: 0.2}
  "figure memory*/(b) line *": any # it may gain points; the table holds its values
  "figure memory*/(c) *: y: *": {absolute: 5}
