# Does memory help with the San Juan series? See docs/memory-test.md.

assumptions:
  memory_test:
    value: unforced
    reason: >-
      The paper's model has no seasons, so the memory test has none: the number of mosquitoes at
      the start is estimated instead. The other choice is `seasonal`. Unlike the paper's fit, the
      test has priors of its own and estimates the share of infections reported, so its order-1 twin
      can follow the season far better than the one held to Table 1's ranges.

studies:
  memory:
    effort: &effort
      {starts: 8, walkers: 20, warmup: 90, fewest_steps: 300, most_steps: 3000, particles: 800}
    quick: &quick
      effort:
        {starts: 2, warmup: 30, fewest_steps: 40, most_steps: 40, particles: 100, rtol: 0.001}
  # Only for the target `seasons`.
  seasons:
    effort: *effort
    quick: *quick

claims:
  sk.memory.criterion:
    study: memory
    source: Section 10
    claim: >-
      Memory matters to transmission in San Juan, so the fractional model should fit the season
      clearly better than its order-1 twin by an information criterion.
    finding: sk.fit-to-season
  sk.memory.forecasts:
    study: memory
    source: Section 10
    claim: >-
      Memory matters to transmission in San Juan, so the fractional model should forecast held-out
      weeks clearly better than its order-1 twin.
    finding: sk.fit-to-season
