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
    # The paper's season, and all before it that the file has.
    pooled_seasons: 20
    effort: &effort
      {starts: 8, walkers: 20, warmup: 90, fewest_steps: 300, most_steps: 3000, particles: 800}
    quick:
      pooled_seasons: 2
      effort: &hasty
        {starts: 2, warmup: 30, fewest_steps: 40, most_steps: 40, particles: 100, rtol: 0.001}
  # Only for the target `seasons`.
  seasons:
    effort: *effort
    quick: {effort: *hasty}

claims:
  sk.memory.criterion:
    study: memory
    source: Section 10
    claim: >-
      Memory has a significant impact on transmission in San Juan. We read this as a better fit than
      order 1 gives, by the likelihood ratio, to the paper's season or to it pooled with earlier ones.
    finding: sk.fit-to-season
  sk.memory.forecasts:
    study: memory
    source: Section 10
    claim: >-
      Memory has a significant impact on transmission in San Juan. The paper makes no forecast, but
      better forecasts of its season than order 1 gives would bear that out.
    finding: sk.fit-to-season
