"""What a run changed: the verdicts and values that moved, in results/changes.csv."""

import csv
import json
import math
from contextlib import suppress
from pathlib import Path

from fracdengue.report.export import csv_text
from fracdengue.storage import write_text

CHANGES = Path("results/changes.csv")
#: Outlives a run that fails, whose successor then reports the changes of both.
_BEFORE = Path("results/.before.json")
#: A value that moves by less than this share has been rounded differently.
_RESOLUTION = 1e-6

#: A verdict and a computed value, by claim.
Outcomes = dict[str, list[str]]


def remember_outcomes() -> None:
    """Call it before any job starts, as Snakemake deletes what a job is to write."""
    if not _BEFORE.exists() and (outcomes := _outcomes()):
        write_text(_BEFORE, json.dumps(outcomes))


def write_changes() -> list[tuple[str, str, str]]:
    """Each as (id, before, after). A claim that is new has no `before`."""
    before: Outcomes = {}
    with suppress(OSError, ValueError):
        before = json.loads(_BEFORE.read_bytes())
    after, papers = _outcomes(), {claim.partition(".")[0] for claim in before}
    if not after:
        return []
    changes = [
        (claim, _told(before.get(claim)), _told(after.get(claim)))
        for claim in before | after
        if claim.partition(".")[0] in papers and not _same(before.get(claim), after.get(claim))
    ]
    text = csv_text(("id", "before", "after"), changes)
    if not CHANGES.exists() or CHANGES.read_text("utf-8", "replace") != text:
        write_text(CHANGES, text)
    _BEFORE.unlink(missing_ok=True)
    return changes


def _outcomes() -> Outcomes:
    """For each paper, from whichever was written last: its own file, or that of all papers."""
    files = [*Path("results").glob("claims.csv"), *Path("results").glob("*/claims.csv")]
    papers: dict[str, Outcomes] = {}
    for file in sorted(files, key=lambda file: file.stat().st_mtime_ns):
        found: dict[str, Outcomes] = {}
        with (
            file.open(encoding="utf-8", errors="replace", newline="") as text,
            suppress(KeyError, csv.Error),
        ):
            for row in csv.DictReader(text):
                if row["verdict"]:
                    found.setdefault(row["paper"], {})[row["id"]] = [
                        row["verdict"],
                        row["computed"],
                    ]
        papers |= found
    return {claim: outcome for paper in sorted(papers) for claim, outcome in papers[paper].items()}


def _same(before: list[str] | None, after: list[str] | None) -> bool:
    if before and after and before[0] == after[0]:
        with suppress(ValueError):
            return math.isclose(float(before[1]), float(after[1]), rel_tol=_RESOLUTION)
    return before == after


def _told(outcome: list[str] | None) -> str:
    verdict, value = outcome or ("", "")
    return f"{verdict} ({value})" if value else verdict
