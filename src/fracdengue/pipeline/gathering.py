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
    OpenPoint,
    compared_values,
)
from fracdengue.report.results import StoredResults
from fracdengue.report.table import Table, unguarded
from fracdengue.report.wording import in_words, readable
from fracdengue.sources import PACKAGE, code_fingerprint
from fracdengue.storage import checksum
from fracdengue.studies.assumptions import Assumption

_PACKAGES = (
    *("fracdengue", "snakemake", "numpy", "scipy", "numba", "sympy", "pandas"),
    *("emcee", "arviz", "SALib", "matplotlib"),
)
# The folders of an absolute path. A unit such as "bites/day/mosquito" has no space before a slash.
_FOLDERS = re.compile(r"""(?<![^\s'"(=])(?:~|[A-Za-z]:)?[/\\](?:[^\s/\\'"]+[/\\])+""")


def gather(
    config: str,
    studies: Iterable[str],
    claims: str,
    provenance: Iterable[str] = (),
    series: Iterable[str] = (),
) -> Contents:
    """`config` is JSON; the rest are files."""
    settings = Config.model_validate_json(config)
    results = {Path(file): StoredResults.read(file) for file in studies}
    rows = _read_rows(claims)
    quick = settings.quick or any(result.quick for result in results.values())
    shown = _without_folders(settings.model_dump(mode="json", exclude_defaults=True))
    papers = shown.pop("papers")
    return Contents(
        chapters=[_chapter(name, paper, results, rows) for name, paper in settings.papers.items()],
        quick=quick,
        stand_in=any(result.stand_in for result in results.values()),
        seed=settings.seed,
        assumption_samples=(
            settings.quick_assumption_samples if quick else settings.assumption_samples
        ),
        config={"The run": shown} | {name.capitalize(): paper for name, paper in papers.items()},
        versions=_versions(),
        data=_data_table([Path(file) for file in provenance], settings.series),
        series={file: _series_table(file) for file in series},
    )


def _chapter(
    name: str, paper: Paper, results: dict[Path, StoredResults], rows: list[dict[str, str]]
) -> Chapter:
    own = {path: result for path, result in results.items() if result.paper == name}
    return Chapter(
        name=name,
        title=paper.title,
        authors=paper.authors,
        citation=paper.citation,
        problem=paper.scenario().problem,
        assumptions=[_open_point(key, one) for key, one in paper.assumptions.items()],
        figures=_items(own, "figures", ".png"),
        tables=_items(own, "tables", ".csv"),
        claims=[_judged(row, paper) for row in rows if row["paper"] == name],
        warnings=[_without_folders(text) for one in own.values() for text in one.findings.warnings],
    )


def _items(results: dict[Path, StoredResults], kind: str, suffix: str) -> list[Item]:
    """The paper's own numbered items first, in its order."""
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


def _judged(row: dict[str, str], paper: Paper) -> JudgedClaim:
    texts = {key: row[key] for key in ("id", "source", "claim", "verdict", "note")}
    headline = paper.claims[row["id"]].headline
    return JudgedClaim(**texts, headline=headline, values=compared_values(row))


def _open_point(name: str, assumption: Assumption) -> OpenPoint:
    alternatives = ""
    if assumption.between:
        alternatives = " to ".join(map(readable, assumption.between))
    elif assumption.factor:
        alternatives = f"within a factor of {readable(assumption.factor)}"
    elif assumption.choices:
        others = [choice for choice in assumption.choices if choice != assumption.value]
        alternatives = "; ".join(map(in_words, others))
    return OpenPoint(name, in_words(assumption.value), alternatives, assumption.reason)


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


def _read_rows(file: str) -> list[dict[str, str]]:
    with Path(file).open(encoding="utf-8", newline="") as text:
        return [{key: unguarded(cell) for key, cell in row.items()} for row in csv.DictReader(text)]


def _without_folders(value: Any) -> Any:
    """The report is sent on, so it names files but not where they are kept."""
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
