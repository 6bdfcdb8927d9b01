"""From a measurement to a verdict, and the search of the assumptions behind it."""

import math
import re

import pytest

from fracdengue.errors import SolverError
from fracdengue.report.results import Measurement
from fracdengue.studies.assumptions import Setup
from fracdengue.studies.claims import Claim, Criterion
from fracdengue.studies.search import Cases, axes_of, halton, search_assumptions
from fracdengue.studies.verdicts import judge

OPEN = {
    "x": {"value": 2, "between": [0, 10], "reason": ""},
    "reading": {"value": "peak", "choices": ["peak", "mean"], "reason": ""},
    "start": {"value": dict.fromkeys("abcdef", 1.0), "factor": 4, "reason": ""},
}


def claim(**fields):
    return Claim(source="", claim="", study="any", **fields)


def searched(function, **fields):
    """The judgement on a function of the assumptions."""
    setup, stated = Setup(model="tang", assumptions=OPEN), claim(**fields)
    cases = Cases(
        setup,
        axes_of(setup.assumptions),
        lambda scenario: {"it": Measurement(computed=function(scenario))},
        setup.scenario(),
    )
    return judge(stated, search_assumptions(cases, {"it": stated.part(Criterion)}, 40)["it"])


def turning_value(judgement):
    return float(re.search(r"x is (?:above |below )?([\d.]+)", judgement.decided_by)[1])


@pytest.mark.parametrize(
    ("fields", "measurement", "verdict"),
    [
        ({"published": 1, "tolerance": 0.1}, {"computed": 1.05}, "reproduced"),
        ({"published": 1, "relative": 0.01}, {"computed": 1.05}, "differs"),
        ({"published": 1, "interval": [0.9, 2]}, {"computed": 1.5}, "reproduced"),
        ({"published": 1, "interval": [0.9, 2]}, {"computed": 0.5}, "differs"),
        ({"published": 1, "test": "at_most"}, {"computed": 1.0}, "reproduced"),
        ({"published": 1, "test": "below"}, {"computed": 1.0}, "differs"),
        ({"relative": 1e-6}, {"computed": 1.0, "published": math.inf}, "differs"),
        ({"published": 1, "test": "below"}, {"computed": 1.1, "error": 0.01}, "differs"),
        ({"published": 1, "test": "below"}, {"computed": 1.1, "error": 0.1}, "inconclusive"),
        ({}, {"computed": False, "inconclusive": "No power."}, "inconclusive"),
        ({"remark": True}, {"computed": False}, "remark"),
        ({"remark": True}, {"computed": 3.0}, "remark"),
        ({"remark": True}, {"computed": None}, "not_run"),
    ],
)
def test_verdicts(fields, measurement, verdict):
    assert judge(claim(**fields), Measurement(**measurement)).verdict == verdict


def test_a_result_that_an_input_was_inferred_from_is_not_reproduced_but_can_differ():
    held, failed = (judge(claim(), Measurement(computed=x), ["start"]) for x in (True, False))
    assert held.verdict == "depends_on_assumptions" and "inferred start" in held.reason
    assert failed.verdict == "differs"


def test_the_deciding_assumption_and_its_turning_value_are_named():
    found = searched(lambda s: float(s["x"] ** 2), published=50, test="below")
    assert found.verdict == "depends_on_assumptions" and "x is above" in found.reason
    assert turning_value(found) == pytest.approx(math.sqrt(50), abs=0.02)
    assert "start" not in found.reason


def test_a_narrow_range_in_which_a_number_agrees_is_found():
    found = searched(lambda s: math.exp(s["x"]), published=100, tolerance=0.05)
    assert found.verdict == "depends_on_assumptions"
    assert turning_value(found) == pytest.approx(math.log(100), abs=0.02)


def test_a_corner_that_draws_would_miss_is_found():
    """The claim holds on a share of about 1e-5 of the six-dimensional range."""

    def distance(scenario):
        logs = [math.log(value, 4) for value in scenario["start"].values()]
        return max(0.0, math.dist(logs, [0.75, -0.75, 0.75, 0.5, -0.5, 0.75]))

    found = searched(distance, published=0.25, test="below")
    assert found.verdict == "depends_on_assumptions" and "start's a is" in found.decided_by
    assert "alone" not in found.reason


def test_differs_needs_every_case_to_fail_and_says_how_many_there_were():
    found = searched(lambda s: 20.0 + s["x"], published=1, test="below")
    assert found.verdict == "differs" and re.search(
        r"fails in all \d+ cases of x tried", found.reason
    )


def test_a_claim_that_no_assumption_affects_says_nothing_of_them():
    found = searched(lambda s: 2.0, published=1, test="below")
    assert (found.verdict, found.reason) == ("differs", "")


def test_a_general_claim_falls_to_a_counter_example_but_not_to_one_reading():
    general = {"published": 9, "test": "below", "general": True}
    assert searched(lambda s: float(s["x"]), **general).verdict == "differs"
    assert searched(lambda s: 12.0 - s["x"], **general).verdict == "differs"
    by_reading = searched(lambda s: 10.0 if s["reading"] == "peak" else 0.0, **general)
    assert by_reading.verdict == "depends_on_assumptions" and "reading is mean" in by_reading.reason


def test_cases_that_fail_are_counted():
    def fragile(scenario):
        if scenario["x"] > 9:
            raise SolverError("")
        return float(scenario["x"])

    assert "could not be measured" in searched(fragile, published=20, test="below").reason


def test_few_halton_points_cover_each_axis():
    for column in zip(*(halton(index, 20) for index in range(1, 13)), strict=True):
        assert 0 <= min(column) < 0.3 and 0.7 < max(column) < 1
