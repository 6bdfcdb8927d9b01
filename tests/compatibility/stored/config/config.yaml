# Settings for the whole run. Each paper's own are in papers/. See docs/config.md.

seed: 1
quick: false

# How many plausible sets of assumptions a claim that rests on them is tested under.
assumption_samples: 40
quick_assumption_samples: 6

# Case series of your own to fit. See docs/own-data.md.
series: {}
