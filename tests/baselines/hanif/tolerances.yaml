control:
  # What is left when the optimiser stops depends on rounding.
  "table control_costs/*: residual": {absolute: 1.0e-6}
