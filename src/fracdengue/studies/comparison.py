"""Compare one measurement with its claim's criterion."""

import math
from typing import NamedTuple

from fracdengue.errors import InputError
from fracdengue.report.results import Measurement
from fracdengue.studies.claims import FORMULA_TOLERANCE, Criterion

TIE = 1e-6


class Comparison(NamedTuple):
    holds: bool
    #: How far inside the criterion the value lies; negative outside. None if nothing says.
    margin: float | None
    published: bool | float | None
    tolerance: float | None = None
    #: For `equal`: computed less published. Where its sign changes, the claim holds in between.
    gap: float | None = None


def compare(criterion: Criterion, measurement: Measurement) -> Comparison:
    computed = measurement.computed
    published = criterion.published if criterion.published is not None else measurement.published
    if isinstance(computed, bool):
        return Comparison(computed, measurement.margin, True if published is None else published)
    if computed is None or published is None:
        raise InputError("It has no published value to compare with. Add one.")
    gap = computed - published
    if criterion.test != "equal":
        margin = gap if criterion.test in ("at_least", "above") else -gap
        # Values that differ by no more than the numerics' error are equal: a bound may be attained.
        slack = TIE * abs(published) if math.isfinite(published) else 0
        may_tie = criterion.test.startswith("at_")
        margin += slack if may_tie else -slack
        return Comparison(margin > 0 or (may_tie and computed == published), margin, published, 0.0)
    if not math.isfinite(published):  # or a relative tolerance would be infinite too
        return Comparison(False, None, published)
    if criterion.interval:
        low, high = criterion.interval
        tolerance = abs((high if gap > 0 else low) - published)
        margin = min(computed - low, high - computed)
        return Comparison(margin >= 0, margin, published, tolerance, gap)
    if criterion.tolerance is not None:
        tolerance = criterion.tolerance
    else:
        relative = FORMULA_TOLERANCE if criterion.relative is None else criterion.relative
        tolerance = relative * (abs(published) or 1e-6)  # a zero is met up to rounding
    return Comparison(abs(gap) <= tolerance, tolerance - abs(gap), published, tolerance, gap)
