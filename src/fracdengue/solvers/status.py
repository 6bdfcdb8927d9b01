"""The codes for how a run can end, which compiled code returns in place of exceptions."""

DONE, NEGATIVE, STALLED, TOO_MANY_STEPS, INACCURATE, UNDERFLOW, VANISHED, SINGULAR = range(8)

REASONS = {
    NEGATIVE: "a compartment turned negative",
    STALLED: "the solution blew up or its rates are undefined",
    TOO_MANY_STEPS: "the step limit was reached",
    INACCURATE: "the tolerance was not met",
    UNDERFLOW: "a compartment grew back from a level too low to follow",
    VANISHED: "a rate divides by a population that has vanished",
    SINGULAR: "a rate is too singular at t = 0",
}
