# By study: "entry: field" patterns, of which the first that matches holds. See docs/pipeline.md.

best_fits:
  # The reduced model's optimum lies on a ridge.
  "table best_fits/{mu_v|surplus}: Reduction*": {factor: 2}
  "{claim sk.fit.reduced-model: computed|*Reduction*}": {share: 0.05}
  # The searches stop on a flat ridge, a little short of its lowest point.
  "claim sk.memory: computed": {factor: 1.5}
  "*": {share: 0.01}

values:
  "*": {share: 0.002}

# These two start from the state that best_fits found. Their own samples are fixed by the seed.
season_sensitivity:
  "*: p_value*": {factor: 2}
  "*": {share: 0.002, absolute: 1.0e-4}
control:
  "table table3/*, mean {zeta|kappa}: sweep*": {share: 0.002}
  "table table3/*, mean psi: sweep*": {factor: 3}
  "table table3/{no control|zeta}, cases: sweep*": {factor: 1.6}
  "table table3/*: {sweep*|optimum*|negative runs}": any # from two draws of each chain
  "table control_costs/*: {residual|extra cost of constant}": {share: 0.01, absolute: 0.01}
  "*": {share: 0.002}

# A quick DRAM chain stays at whichever optimum its four starts led to.
dram:
  "posterior lp: *": {absolute: 45}
  "*": any

# Quick ensembles weigh the modes roughly, and take only a few steps.
posterior:
  "posterior lp: *": {absolute: 8}
  "posterior {alpha|surplus}: *": {widths: 1.5}
  "*": {widths: 0.75}

estimates:
  "{claim sk.table4.|table table4/}*: {computed|checked}*": {widths: 1.5}
  "{claim sk.table4.|table table4/}*: {as_published|DRAM*}": any
  "claim sk.fit.identifiable: computed": {absolute: 2}
  "claim sk.fit.geweke: computed": any
  "table identifiability/{b|delta|susceptible_share}: 95% *": {absolute: 0.55}
  "table {convergence|identifiability}/*: {DRAM|checked|95%|spread|reading|chiefly}*": any
  "figure fig01/(c) *: {y|low|high}: *": {share: 0.5}
  "figure {fig01/(b) *: {y|low|high}|traces/*|pairs/*}: *": any
  "figure fig01*": {share: 0.01}

memory:
  "table {memory|memory_pooled}/naive: *": {share: 1.0e-4}
  "table memory/*: criterion": {absolute: 4}
  "table {memory|memory_pooled}/*: coverage_*": any # a hundred particles may lose the outbreak
  "table {memory|memory_pooled}/*": {factor: 9}
  "table memory_estimates/*: ess": any # between two quick ensembles it moves twentyfold
  "table memory_estimates/*: r_hat": {factor: 3.5}
  "table memory_estimates/*: median": {widths: 0.5}
  "table memory_estimates/*": {widths: 1.25}
  "figure memory*/(a) line *: y: *": {share: 0.1}
  # The profiles come from searches, which stop a little short of the best fit.
  "table memory*_orders/*: power": {absolute: 0.05}
  "table memory*_orders/*": {share: 0.05, absolute: 0.2}
  "figure memory*/(b) line *": any # it may gain points; the table holds its values
  "figure memory*/(c) *: y: *": {absolute: 5}
  "figure memory*/* {band|line *}: {y|low|high}: *": any # forecasts, which follow the counts closely
