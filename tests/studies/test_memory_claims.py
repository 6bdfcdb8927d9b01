"""What a paper's memory claims make of the tests."""

import pytest

from fracdengue.calibration.memory_test import Gain
from fracdengue.studies.memory import memory_claims
from fracdengue.studies.verdicts import judge
from tests.configured import configured, context_of


@pytest.fixture(scope="module")
def verdicts(tmp_path_factory):
    config = configured()
    context = context_of(config, "sk", "memory", tmp_path_factory.mktemp("checkpoints"))

    def judged(*outcomes):
        """Each outcome is a conclusion, whether the model misfits, and the forecasts' gain."""
        ratio = {"value": 1.0, "p_value": 0.2, "orders": {}, "autocorrelation": 0.5}
        ratio |= {"significant": False, "unusual_at_order_1": [], "from_counts": 1.0}
        record = {"likelihood_ratio": ratio, "rivals": {}, "explained_by": None, "profile": {}}
        record |= {"power": {"orders": [], "detectable": []}}
        tests, gains = {}, {}
        for index, (conclusion, misfit, gain) in enumerate(outcomes):
            tests[f"series {index}"] = record | {"conclusion": conclusion, "misfit": misfit}
            gains[f"series {index}"] = Gain(gain, 0.037, 0.02)
        found = memory_claims(context, tests, gains).measurements
        return [judge(config.papers["sk"].claims[x], found[x]).verdict for x in sorted(found)]

    return judged


@pytest.mark.parametrize(
    ("outcomes", "criterion", "forecasts"),
    [
        ([("no_evidence", False, 0), ("helps", False, 0.2)], "reproduced", "reproduced"),
        ([("hurts", False, -0.2), ("hurts", False, -0.2)], "differs", "differs"),
        ([("hurts", False, -0.2), ("no_evidence", False, -0.2)], "inconclusive", "inconclusive"),
        ([("hurts", True, -0.2)], "inconclusive", "inconclusive"),
        ([("mixed", True, 0.08)], "inconclusive", "inconclusive"),
        # On either side of two standard errors, which a seed can cross.
        ([("hurts", False, -0.06)], "differs", "inconclusive"),
        ([("hurts", False, -0.076)], "differs", "inconclusive"),
    ],
)
def test_a_claim_gets_the_most_favourable_test(verdicts, outcomes, criterion, forecasts):
    assert verdicts(*outcomes) == [criterion, forecasts]
