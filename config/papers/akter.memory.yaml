# Does memory help with the Bangladesh series? See docs/memory-test.md.

assumptions:
  memory_test:
    value: seasonal
    reason: >-
      The paper's model has no seasons, and without them it cannot follow a yearly outbreak at any
      order. The memory test gives the model and its twin the same yearly cycle in transmission.
      The other choice is `unforced`.

studies:
  memory:
    population: 166303494
    # Table 1 starts in 2012. All of it needs more particles, and several times as long.
    first_year: 2016
    effort:
      starts: 4
      walkers: 18
      warmup: 60
      fewest_steps: 200
      most_steps: 3000
      particles: 450
      rtol: 0.001
    quick:
      first_year: 2021
      effort: {starts: 2, warmup: 24, fewest_steps: 40, most_steps: 40, particles: 100}

# Reported only if order 1 clearly wins, with a model that follows the counts.
findings:
  akter.memory-loses:
    severity: conclusion
    summary: >-
      The paper prefers the fractional model to an integer-order one, and gives no measure of fit.
      When we refit both to part or all of Table 1, our test does not bear that preference out.

claims:
  akter.memory.criterion:
    study: memory
    source: Sections 1 and 10
    claim: >-
      The fractional model describes dengue transmission better than an integer-order one. We read
      this as a better fit to Table 1's months, by the likelihood ratio.
    finding: akter.memory-loses
  akter.memory.forecasts:
    study: memory
    source: Sections 1 and 10
    claim: >-
      The fractional model describes dengue transmission better than an integer-order one. We read
      this as better forecasts of months held out from Table 1.
    finding: akter.memory-loses
