"""Gather what the report and the papers' pages say, from the config and a run's files."""

import csv
import json
import platform
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path, PurePosixPath
from typing import Any

from fracdengue.pipeline.schema import Config, Paper
from fracdengue.report.pages.contents import (
    Chapter,
    Contents,
    Item,
    JudgedClaim,
    JudgedFinding,
    StatedAssumption,
    compared_values,
)
from fracdengue.report.results import StoredResults
from fracdengue.report.table import Table, unguarded
from fracdengue.report.verdicts import SEVERITIES
from fracdengue.report.wording import in_words, readable
from fracdengue.sources import PACKAGE, code_fingerprint
from fracdengue.storage import checksum
from fracdengue.studies.assumptions import Assumption

_PACKAGES = (
    *("fracdengue", "snakemake", "numpy", "scipy", "llvmlite", "sympy", "pandas"),
    *("emcee", "SALib", "matplotlib"),
)
# The folders of an absolute path. A unit such as "bites/day/mosquito" has no space before a slash.
_FOLDERS = re.compile(r"""(?<![^\s'"(=])(?:~|[A-Za-z]:)?[/\\](?:[^\s/\\'"]+[/\\])+""")

Row = dict[str, str]


def gather(
    config: str,
    studies: Iterable[str],
    claims: str,
    findings: str,
    provenance: Iterable[str] = (),
    series: Iterable[str] = (),
) -> Contents:
    """Read a finished run. `config` is JSON; the rest are files."""
    settings = Config.model_validate_json(config)
    results = {Path(file): StoredResults.read(file) for file in studies}
    rows, causes = _read_rows(claims), _read_rows(findings)
    quick = settings.quick or any(result.quick for result in results.values())
    shown = _without_folders(settings.model_dump(mode="json", exclude_defaults=True))
    papers = shown.pop("papers")
    return Contents(
        chapters=[
            _chapter(name, paper, results, rows, causes) for name, paper in settings.papers.items()
        ],
        quick=quick,
        stand_in=any(result.stand_in for result in results.values()),
        seed=settings.seed,
        config={"The run": shown} | {name.capitalize(): paper for name, paper in papers.items()},
        versions=_versions(),
        data=_data_table([Path(file) for file in provenance], settings.series),
        series={file: _series_table(file) for file in series},
    )


def _chapter(
    name: str, paper: Paper, results: dict[Path, StoredResults], rows: list[Row], causes: list[Row]
) -> Chapter:
    own = {path: result for path, result in results.items() if result.paper == name}
    claims = {row["id"]: _judged(row, paper) for row in rows if row["paper"] == name}
    findings = [_finding(row, claims) for row in causes if row["paper"] == name]
    findings.sort(key=lambda one: (SEVERITIES.index(one.severity), not one.evidence.headline))
    return Chapter(
        name=name,
        title=paper.title,
        authors=paper.authors,
        citation=paper.citation,
        problem=paper.scenario().problem,
        assumptions=[_stated(key, one, claims) for key, one in paper.assumptions.items()],
        figures=_items(own, "figures", ".png"),
        tables=_items(own, "tables", ".csv"),
        claims=list(claims.values()),
        findings=findings,
        warnings=[_without_folders(text) for one in own.values() for text in one.findings.warnings],
    )


def _items(results: dict[Path, StoredResults], kind: str, suffix: str) -> list[Item]:
    """List the figures or the tables: the paper's own numbered ones first, in its order."""
    items = [
        Item(name, content, path.parents[1] / kind / f"{name}{suffix}", result.stand_in)
        for path, result in results.items()
        for name, content in getattr(result.findings, kind).items()
    ]

    def rank(item: Item) -> tuple[float, str]:
        if getattr(item.content, "diagram", None) and not item.name.startswith("fig"):
            return 0, ""
        numbered = re.match(r"(?:fig|table)(\d+)", item.name)
        return (int(numbered[1]), item.name) if numbered else (float("inf"), "")

    return sorted(items, key=rank)


def _judged(row: Row, paper: Paper) -> JudgedClaim:
    columns = ("id", "source", "claim", "verdict", "note", "finding", "decided_by")
    return JudgedClaim(
        **{column: row[column] for column in columns},
        headline=paper.claims[row["id"]].headline,
        was_searched=bool(row["share_holding"]),
        values=compared_values(row),
    )


def _finding(row: Row, claims: dict[str, JudgedClaim]) -> JudgedFinding:
    moved = [claim for claim in claims.values() if claim.finding == row["id"]]
    moved.sort(key=lambda claim: not claim.headline)
    return JudgedFinding(row["id"], row["paper"], row["severity"], row["summary"], moved)


def _stated(name: str, assumption: Assumption, claims: dict[str, JudgedClaim]) -> StatedAssumption:
    alternatives = ""
    if assumption.between:
        alternatives = " to ".join(map(readable, assumption.between))
    elif assumption.factor:
        alternatives = f"within a factor of {readable(assumption.factor)}"
    elif assumption.choices:
        others = [choice for choice in assumption.choices if choice != assumption.value]
        alternatives = "; ".join(map(in_words, others))
    value, sources = in_words(assumption.value), [claims[one] for one in assumption.inferred_from]
    return StatedAssumption(name, value, alternatives, assumption.reason, sources)


def _data_table(files: Sequence[Path], series: dict[str, dict[str, Any]]) -> Table:
    rows = []
    for file in files:
        origin = json.loads(file.read_text("utf-8"))
        rows.append([file.stem, *(origin.get(key) for key in ("source", "file", "sha256"))])
    for name, given in series.items():
        file = Path(given["file"])
        digest = checksum(file) if file.is_file() else None
        rows.append([name, "your own" if digest else "not found", file.name, digest])
    return Table(caption="", columns=["Series", "Source", "File", "SHA-256"], rows=rows)


def _series_table(file: str) -> Table:
    rows = [
        {key: cell if key == "series" else _typed(cell) for key, cell in row.items()}
        for row in _read_rows(file)
    ]
    return Table.from_rows("The fits to the series that the config lists.", rows)


def _typed(cell: str) -> float | str:
    with suppress(ValueError):
        return float(cell)
    return _without_folders(cell)


def _read_rows(file: str) -> list[Row]:
    with Path(file).open(encoding="utf-8", newline="") as text:
        return [{key: unguarded(cell) for key, cell in row.items()} for row in csv.DictReader(text)]


def _without_folders(value: Any) -> Any:
    """Drop the folders from paths, since the report is sent on to others."""
    if isinstance(value, dict):
        return {key: _without_folders(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_without_folders(item) for item in value]
    if not isinstance(value, str):
        return value
    if value.startswith(("/", "~/")) and PurePosixPath(value).suffix[1:].isalnum():
        return f"…/{PurePosixPath(value).name}"
    return _FOLDERS.sub("…/", value.replace(f" {Path.cwd()}/", " "))


def _versions() -> dict[str, str]:
    found = {"Python": platform.python_version()}
    for package in _PACKAGES:
        with suppress(PackageNotFoundError):  # a checkout may be run without being installed
            found[package] = version(package)
    return found | {"fracdengue's source": code_fingerprint(*PACKAGE.rglob("*.py"))}
