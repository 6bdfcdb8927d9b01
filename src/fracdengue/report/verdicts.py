"""Compute a verdict from a claim and its measurement."""

import math
import operator
from dataclasses import dataclass

from fracdengue.report.claim import Claim
from fracdengue.report.results import Measurement

VERDICTS = ("reproduced", "differs", "depends_on_assumptions", "not_run")
REPRODUCED, DIFFERS, DEPENDS, NOT_RUN = VERDICTS

# The share of sampled assumptions that must give the same answer as the default ones.
NEARLY_ALL = 0.95

_ORDERINGS = {
    "at_least": operator.ge,
    "at_most": operator.le,
    "above": operator.gt,
    "below": operator.lt,
}


@dataclass(frozen=True)
class Judgement:
    verdict: str
    published: bool | float | None
    tolerance: float | None
    #: Of the sampled assumptions that could be measured, the share under which the claim holds.
    share_holding: float | None = None


def judge(claim: Claim, measurement: Measurement) -> Judgement:
    if not measurement.was_measured:
        return Judgement(NOT_RUN, claim.published, claim.tolerance)
    holds, published, tolerance = _compare(claim, measurement)
    verdict = REPRODUCED if holds else DIFFERS
    if not measurement.alternatives:
        return Judgement(verdict, published, tolerance)
    others = [_compare(claim, one)[0] for one in measurement.alternatives if one.was_measured]
    # An alternative that could not be measured does not count as agreeing.
    if others.count(holds) < NEARLY_ALL * len(measurement.alternatives):
        verdict = DEPENDS
    return Judgement(verdict, published, tolerance, sum(others) / len(others) if others else None)


def _compare(claim: Claim, measurement: Measurement) -> tuple[bool, bool | float, float | None]:
    """Whether the claim holds, the published value, and the absolute tolerance applied."""
    computed = measurement.computed
    published = claim.published if claim.published is not None else measurement.published
    if isinstance(computed, bool) and published is None:
        return computed, True, None
    if computed is None or published is None:
        raise ValueError(f"the claim {claim.claim!r} has no published value to compare with")
    if claim.test != "equal":
        return _ORDERINGS[claim.test](computed, published), published, 0.0
    if not math.isfinite(published):  # or a relative tolerance would be infinite too
        return False, published, None
    if claim.interval:
        tolerance = abs(claim.interval[computed > published] - published)
    elif claim.relative is not None:
        tolerance = claim.relative * abs(published)
    elif claim.tolerance is not None:
        tolerance = claim.tolerance
    else:
        raise ValueError(f"the claim {claim.claim!r} needs a tolerance")
    return abs(computed - published) <= tolerance, published, tolerance
