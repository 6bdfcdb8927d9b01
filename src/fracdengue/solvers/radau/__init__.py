"""The compiled core of the accurate solver. docs/methods.md derives it.

Every operator is written as y' = G[f], or as memory terms G[y] inside f, where G is a tempered
Riemann-Liouville derivative. A sum of exponentials turns G into a bank of linear filters
(`kernels`, `history`). Radau IIA collocation advances states and filters together (`tableau`,
`collocation`), on steps that `stepping` chooses between the breaks of a `timeline` and the `events`
that it meets. A second solution of higher order estimates the error (`accuracy`).
"""
