import pytest

from fracdengue.papers.hanif import scenarios as hanif_scenarios
from fracdengue.papers.hanif import sensitivity as hanif_sensitivity
from fracdengue.papers.hanif import stability as hanif_stability
from fracdengue.papers.tang import scenarios as tang_scenarios
from fracdengue.papers.tang import stability as tang_stability
from fracdengue.studies.verdicts import judge
from tests.configured import configured, context_of

STUDIES = {
    ("hanif", "reproduction"): hanif_sensitivity.sensitivity,
    ("hanif", "theorems"): hanif_stability.theorems,
    ("hanif", "dynamics"): hanif_scenarios.dynamics,
    ("tang", "theorems"): tang_stability.theorems,
    ("tang", "dynamics"): tang_scenarios.dynamics,
}


@pytest.fixture(scope="module")
def judged(tmp_path_factory):
    """Each claim's measurement and verdict, from a quick run under one sampled assumption."""
    config, found = configured(quick=True, quick_assumption_samples=1), {}
    for (paper, study), run in STUDIES.items():
        findings = run(context_of(config, paper, study, tmp_path_factory.mktemp(study)))
        claims, drawing = config.papers[paper].claims, config.papers[paper].drawing[study]
        assert (set(findings.figures), set(findings.tables)) == (
            set(drawing.figures),
            set(drawing.tables),
        )
        for claim, measurement in findings.measurements.items():
            found[claim] = measurement, judge(claims[claim], measurement).verdict
    return found


def test_every_claim_is_measured_and_explained(judged):
    assert [
        claim for claim, (one, _) in judged.items() if not (one.was_measured and one.note)
    ] == []


def test_hanifs_thresholds_match_their_closed_forms(judged, reference):
    radius = next(case["r0"] for case in reference["r0"] if case["model"] == "hanif")
    found, _ = judged["hanif.r0.threshold"]
    assert found.computed == pytest.approx(0.09 * radius**2 - 0.06)
    assert found.published == pytest.approx(0.09 * 1.349 - 0.06)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("hanif.r0", "differs"),
        ("hanif.table2.lambda_v", "reproduced"),
        ("hanif.endemic.I_h", "differs"),
        ("hanif.endemic.I_v", "reproduced"),
        ("hanif.elimination", "reproduced"),
        ("hanif.persistence", "differs"),
        ("tang.dfe.S_h1", "reproduced"),
        ("tang.dfe.S_h2", "differs"),
        ("tang.theorem-14", "reproduced"),
    ],
)
def test_verdicts_that_algebra_settles(judged, claim, verdict):
    assert judged[claim][1] == verdict
