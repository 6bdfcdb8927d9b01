"""Made-up files that imitate public ones, each a trap for a reader, and their right series."""

import json
import re
import shlex
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "faults"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
# Where the file leaves the matter open: the option that a refusal or a note must offer.
OFFERED = {
    "nation_and_provinces.csv --sum": "--where level=provincial",
    "irregular_bulletins.csv --sum": "--period month",
    "patients_with_codes.csv": "--cases rows",
    "stray_onset.csv --cases rows": "--from 2031-01-06",
    "odd_week_53.csv": "--week-53 previous",
    "sparse_blanks.csv --sum": "--blank-is-zero",
    "absent_weeks_are_zero.csv --sum": "--absent-is-zero",
}


def name(case):
    return " ".join([case["file"], *case["options"]])


@pytest.mark.parametrize("case", CASES, ids=name)
def test_each_file_gives_its_series_or_offers_the_option_that_does(attempt, case):
    path, line = FOLDER / case["file"], shlex.join(case["options"])
    outcome = attempt(path, line)
    if option := OFFERED.get(name(case)):
        assert option in outcome.said
        outcome = attempt(path, f"{line} {option}")
    assert outcome.cases == case["cases"]
    assert outcome.first == case["first_start"]


@pytest.mark.parametrize("file", sorted(FOLDER.glob("*.csv")), ids=lambda path: path.name)
@pytest.mark.parametrize("line", ["", "--sum"])
def test_no_file_is_a_dead_end(attempt, file, line):
    outcome = attempt(file, line)
    assert outcome.results or re.search("--year Y", outcome.said), outcome.said


def test_irregular_bulletins_are_not_offered_a_sum(attempt):
    assert "--sum" not in attempt(FOLDER / "irregular_bulletins.csv").said


def test_public_files_are_offered_options_that_work(attempt, shared_data):
    for name in ("dengai_labels_train.csv", "brazil_tabnet_santa_catarina_latin1.csv"):
        assert attempt(shared_data / "case_files" / name).suggested
