import math

from fracdengue.report.claim import Claim
from fracdengue.report.results import Measurement
from fracdengue.report.verdicts import DIFFERS, judge


def test_a_printed_formula_that_divides_by_zero_is_not_reproduced():
    claim = Claim(source="(1)", claim="The formula gives R0.", relative=1e-6)
    assert judge(claim, Measurement(computed=2.0, published=math.inf)).verdict == DIFFERS
