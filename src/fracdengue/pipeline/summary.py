"""What a run says when it ends: verdict counts, caveats, and where to look."""

import csv
import json
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path

from fracdengue.pipeline.changes import CHANGES
from fracdengue.pipeline.records import Record, altered
from fracdengue.report.verdicts import VERDICTS

_CLAIMS, _REPORT = Path("results/claims.csv"), Path("results/report.html")
_FINDINGS = Path("results/findings.csv")
SERIES_SUMMARY = Path("results/series/summary.csv")
_MOST_PLACES, _MOST_CHANGES = 6, 20


def summarise(files: Collection[Path], changes: Sequence[tuple[str, str, str]] = ()) -> str:
    """`files` are those that this run made or found up to date. Any other may be stale."""
    claims = [_CLAIMS] if _CLAIMS in files else sorted(f for f in files if f.name == _CLAIMS.name)
    stored = sorted(file for file in files if file.match("results/*/studies/*.json"))
    studies = [json.loads(file.read_bytes()) for file in stored if file.exists()]
    lines = _verdict_counts([file for file in claims if file.exists()])
    lines += _changes(changes)
    lines += [
        f"Warning ({study['paper']}_{study['study']}): {warning}"
        for study in studies
        for warning in study["findings"]["warnings"]
    ]
    if any(study["stand_in"] for study in studies):
        lines.append(
            "STAND-IN DATA: the San Juan file was not available, so a simulated series took its "
            "place and the claims that need observations are not_run."
        )
    if any(study["quick"] for study in studies):
        lines.append("QUICK RUN: short chains and small samples. Do not cite these results.")
    whole = {_REPORT: "write_report", _CLAIMS: "judge_claims"}
    if older := [str(x) for x, job in whole.items() if x not in files and _is_behind(x, job)]:
        lines.append(f"From an earlier run, until you make `all`: {', '.join(older)}")
    if places := _places(files, claims):
        lines.append(f"Look at: {', '.join(places)}")
    return "\n".join(lines)


def _verdict_counts(files: list[Path]) -> list[str]:
    rows: list[dict[str, str]] = []
    for file in files:
        with file.open(encoding="utf-8", newline="") as text:
            rows += csv.DictReader(text)
    if not rows:
        return []
    counts = Counter((paper, row["verdict"]) for row in rows for paper in (row["paper"], "all"))
    papers = list(dict.fromkeys(row["paper"] for row in rows))
    width = max(map(len, ["paper", *papers])) + 2
    lines = ["", "paper".ljust(width) + "  ".join(VERDICTS)]
    for paper in [*papers, "all"] if len(papers) > 1 else papers:
        cells = (f"{counts[paper, verdict]:>{len(verdict)}}" for verdict in VERDICTS)
        lines.append(paper.ljust(width) + "  ".join(cells))
    return [*lines, ""]


def _changes(changes: Sequence[tuple[str, str, str]]) -> list[str]:
    """Each verdict that moved, then the claims of which only the value did."""
    turned = [one for one in changes if one[1].partition(" ")[0] != one[2].partition(" ")[0]]
    moved = [one[0] for one in changes if one not in turned]
    lines = [
        f"  {claim}: {before or 'new'} -> {after or 'gone'}" for claim, before, after in turned
    ]
    if len(lines) > _MOST_CHANGES:
        lines[_MOST_CHANGES:] = [f"  and {len(lines) - _MOST_CHANGES} more verdicts"]
    if moved:
        more = f" and {len(moved) - _MOST_CHANGES} more" * (len(moved) > _MOST_CHANGES)
        lines.append(f"  Only the value of {', '.join(moved[:_MOST_CHANGES])}{more}")
    return [f"Changed by this run (see {CHANGES}):", *lines, ""] if lines else []


def _is_behind(file: Path, job: str) -> bool:
    """Whether what it was made from has changed since."""
    record = Record.read(Path("results/.records", f"{job}.json"))
    return file.exists() and (not record or bool(altered(record.inputs)))


def any_fitted() -> bool:
    with SERIES_SUMMARY.open(encoding="utf-8", newline="") as text:
        return any(row["status"] == "fitted" for row in csv.DictReader(text))


def _places(files: Collection[Path], claims: list[Path]) -> list[str]:
    series = [file for file in files if file.match("results/series/*.csv")]
    if _REPORT in files:
        return [str(file) for file in (_REPORT, _FINDINGS, _CLAIMS, *series)]
    drawn = {file.parent for file in files if file.parent.name in ("figures", "tables")}
    folders = drawn if drawn or claims else {file.parent for file in files}
    if len(folders) > _MOST_PLACES:
        folders = {Path(*folder.parts[:2]) for folder in folders}
    return [*map(str, (*claims, *series)), *(f"{folder}/" for folder in sorted(folders))]
