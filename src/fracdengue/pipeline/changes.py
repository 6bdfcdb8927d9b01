"""What a run changed: the verdicts and values that moved, in results/changes.csv."""

import csv
import json
import math
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from fracdengue.report.table import csv_text
from fracdengue.storage import write_text

CHANGES = Path("results/changes.csv")
#: Each claim's outcome when it was last judged. Snakemake deletes what a job is about to write.
_LAST = Path("results/.records/outcomes.json")
#: A value that moves by less than this share has been rounded differently.
_RESOLUTION = 1e-6

#: A verdict and a computed value, by claim.
Outcomes = dict[str, list[str]]


def remember_outcomes() -> None:
    """Before any job starts, take them from the tables of a folder that keeps none."""
    if not _LAST.exists():
        tables = [*Path("results").glob("*/claims.csv"), *Path("results").glob("claims.csv")]
        if outcomes := _outcomes(tables):
            write_text(_LAST, json.dumps(outcomes))


def write_changes(files: Collection[Path]) -> list[tuple[str, str, str]]:
    """(id, before, after) for the papers judged among `files`. A first judgement is no change."""
    now = _outcomes(file for file in sorted(files) if file.name == "claims.csv")
    if not now:
        return []
    last: dict[str, Outcomes] = {}
    with suppress(OSError, ValueError):
        last = json.loads(_LAST.read_bytes())
    changes = [
        (claim, _told(before.get(claim)), _told(after.get(claim)))
        for paper, after in now.items()
        if (before := last.get(paper))
        for claim in before | after
        if not _same(before.get(claim), after.get(claim))
    ]
    table = csv_text(("id", "before", "after"), changes)
    for path, text in ((CHANGES, table), (_LAST, json.dumps(last | now))):
        if not path.exists() or path.read_text("utf-8", "replace") != text:
            write_text(path, text)
    return changes


def _outcomes(tables: Iterable[Path]) -> dict[str, Outcomes]:
    """By paper."""
    found: dict[str, Outcomes] = {}
    for table in tables:
        with suppress(OSError, KeyError, csv.Error):
            lines = table.read_text("utf-8", "replace").splitlines(keepends=True)
            for row in filter(lambda row: row["verdict"], csv.DictReader(lines)):
                found.setdefault(row["paper"], {})[row["id"]] = [row["verdict"], row["computed"]]
    return found


def _same(before: list[str] | None, after: list[str] | None) -> bool:
    if before and after and before[0] == after[0]:
        with suppress(ValueError):
            return math.isclose(float(before[1]), float(after[1]), rel_tol=_RESOLUTION)
    return before == after


def _told(outcome: list[str] | None) -> str:
    verdict, value = outcome or ("", "")
    return f"{verdict} ({value})" if value else verdict
