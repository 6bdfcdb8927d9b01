# By study: "entry: field" patterns, of which the first that matches holds. See docs/pipeline.md.

best_fits:
  # The reduced model's optimum lies on a ridge.
  "table best_fits/{mu_v|surplus}: Reduction*": {factor: 2}
  "{claim sk.fit.reduced-model: computed|*Reduction*}": {share: 0.05}
  "*": {share: 0.001}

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

# A quick DRAM chain stays where its search left it on a ridge: only its fit is the same each time.
dram:
  "posterior lp: *": {absolute: 20}
  "posterior mu_v: *": {factor: 1.4}
  "*": any

# Quick ensembles reach R-hat 3.8, and some walkers never leave a poor fit.
posterior:
  "posterior lp: high": {absolute: 4}
  "posterior {alpha|beta}: high": {absolute: 0.01}
  "posterior mu_v: low": {absolute: 0.002}
  "posterior mu_v: median": {factor: 1.4}
  "posterior {dispersion|surplus}: high": {factor: 1.4}
  "posterior {alpha|beta|mu_v|dispersion|surplus|lp}: *": any
  "posterior {b|I_v}: *": {widths: 1.5}
  "*": {widths: 0.75}

estimates:
  "claim sk.{table4.b|table4.beta|table4.delta|table4.mu_v|table3.no-control}: verdict": any
  "claim sk.table3.no-control: {as_published|computed_low}": {share: 0.15}
  "claim sk.table3.no-control: computed*": any
  "{claim sk.table4.|table table4/}{alpha|beta}: {computed_high|checked high}": {absolute: 0.01}
  "{claim sk.table4.|table table4/}{alpha|beta}: {computed|checked}": {factor: 4}
  "{claim sk.table4.|table table4/}mu_v: {computed|computed_low|checked|checked low}": {factor: 1.5}
  "{claim sk.table4.|table table4/}{alpha|beta|mu_v|surplus}: {computed|checked}*": any
  "{claim sk.table4.|table table4/}*: {computed|checked}*": {widths: 1.5}
  "{claim sk.table4.|table table4/}*: {as_published|DRAM*}": any
  "claim sk.fit.identifiable: computed": {absolute: 2}
  "claim sk.fit.geweke: computed": any
  "table convergence/*: checked effective samples": {factor: 3}
  "table identifiability/{b|delta|susceptible_share}: 95% *": {absolute: 0.25}
  "table {convergence|identifiability}/*: {DRAM|checked|95%|spread|reading|chiefly}*": any
  "figure fig01/(a) *: {y|low|high}: *": {share: 0.25}
  "figure fig01/(b) band #% of curves: low: *": {share: 0.4}
  "figure {fig01/(b) *: {y|low|high}|traces/*|pairs/*}: *": any

memory:
  "claim *: {verdict|computed}": any
  "table memory/naive: *": {share: 1.0e-4}
  "table memory/*: criterion": {absolute: 4}
  "table memory/*: coverage_*": {absolute: 0.35}
  "table memory/*": {factor: 2.5}
  "table memory_estimates/*: {r_hat|ess}": {factor: 3.5}
  "table memory_estimates/*: median": {widths: 0.5}
  "table memory_estimates/*": {widths: 1.25}
  "figure memory/(a) line *: y: *": {share: 0.1}
  "figure memory/* {band|line *}: {y|low|high}: *": any # forecasts, which follow the counts closely
