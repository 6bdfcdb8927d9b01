# By study: "entry: field" patterns, of which the first that matches holds. See docs/pipeline.md.

theorems:
  # A residual, which is the solver's and the quadrature's own error.
  "claim tang.theorem-7: computed": {absolute: 1.0e-5}
