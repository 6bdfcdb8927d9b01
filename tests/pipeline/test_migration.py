"""Config that was written for the first release."""

import shutil
from pathlib import Path

import pytest

from fracdengue.pipeline import migration
from fracdengue.pipeline.config import load_config, read_config
from tests.configured import ROOT, configured

COPY = ROOT / "tests/compatibility/stored/config"


@pytest.fixture(scope="module")
def shipped():
    return configured().papers


def edited(tmp_path, old, new):
    folder = shutil.copytree(COPY, tmp_path / "config")
    text = (folder / "papers/tang.yaml").read_text()
    assert old in text
    (folder / "papers/tang.yaml").write_text(text.replace(old, new))
    return load_config([ROOT / "config", folder], {}).papers["tang"]


def test_the_fingerprints_are_those_of_what_the_release_copied():
    papers = map(read_config, COPY.glob("papers/*.yaml"))
    listed = Path(migration.__file__).with_name("version_1.txt").read_text().split()
    assert set(listed) == {one for paper in papers for one in migration.fingerprints(paper)}


def test_an_unedited_copy_gets_todays_claims_and_keeps_its_own_assumptions(shipped):
    copied = load_config([ROOT / "config", COPY], {}).papers
    assert {name: one.claims for name, one in copied.items()} == {
        name: one.claims for name, one in shipped.items()
    }
    assert copied["sk"].assumptions["most_surplus"].value == 100


def test_an_edited_tolerance_replaces_the_shipped_one(tmp_path):
    claim = edited(tmp_path, "relative: 1.0e-6", "tolerance: 0.5").claims["tang.dfe.S_h2"]
    assert (claim.tolerance, claim.relative) == (0.5, None)


def test_an_edited_trend_moves_to_its_claim(tmp_path, shipped):
    claims = edited(tmp_path, "&b [0.40, 0.45, 0.50, 0.55]", "&b [0.1, 0.9]").claims
    assert claims["tang.trend.b"].trend.values == [0.1, 0.9]
    assert claims["tang.trend.p"] == shipped["tang"].claims["tang.trend.p"]


def test_a_trend_of_ones_own_becomes_a_claim():
    mine = {"vary": "b", "values": [1, 2], "of": ["I_h"], "direction": "rises"}
    paper = configured(papers={"tang": {"studies": {"dynamics": {"trends": {"mine": mine}}}}})
    assert paper.papers["tang"].claims["mine"].trend.values == [1, 2]


def test_a_value_of_ones_own_is_not_called_inferred(tmp_path):
    (tmp_path / "papers").mkdir()
    (tmp_path / "papers/tang.yaml").write_text("assumptions: {horizon: {inferred_from: [x]}}")

    def inferred(**changes):
        overrides = {"papers": {"tang": {"assumptions": {"horizon": changes}}}}
        return (
            load_config([ROOT / "config", tmp_path], overrides)
            .papers["tang"]
            .assumptions["horizon"]
            .inferred_from
        )

    assert (inferred(reason="Reworded."), inferred(value=12345)) == (["x"], [])
