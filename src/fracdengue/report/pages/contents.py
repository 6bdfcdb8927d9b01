"""Everything that the pages say, gathered from a run."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fracdengue.models.problem import Problem
from fracdengue.report.figure import Figure
from fracdengue.report.table import Table
from fracdengue.report.verdicts import DIFFERS, VERDICTS
from fracdengue.report.wording import digits_of, readable


@dataclass(frozen=True)
class Item:
    """A figure or a table, with its file as the pipeline names it."""

    name: str
    content: Figure | Table
    file: Path
    stand_in: bool


@dataclass(frozen=True)
class JudgedClaim:
    """A row of claims.csv."""

    id: str
    source: str
    claim: str
    verdict: str
    note: str
    headline: bool
    #: Pairs such as ("Published", "0.864"). A statement that is true or false has none.
    values: list[tuple[str, str]]


@dataclass(frozen=True)
class OpenPoint:
    """An assumption, in words."""

    name: str
    value: str
    alternatives: str
    reason: str


@dataclass(frozen=True)
class Chapter:
    """One paper."""

    name: str
    title: str
    authors: str
    citation: str
    problem: Problem
    assumptions: list[OpenPoint]
    figures: list[Item]
    tables: list[Item]
    claims: list[JudgedClaim]
    warnings: list[str]

    @property
    def counts(self) -> dict[str, int]:
        found = Counter(claim.verdict for claim in self.claims)
        return {verdict: found[verdict] for verdict in VERDICTS}

    @property
    def headlines(self) -> list[JudgedClaim]:
        return [claim for claim in self.claims if claim.headline]


@dataclass(frozen=True)
class Contents:
    chapters: list[Chapter]
    quick: bool
    stand_in: bool
    seed: int
    assumption_samples: int
    config: dict[str, Any]
    versions: dict[str, str]
    data: Table
    #: Summaries of the user's own series, by file.
    series: dict[str, Table] = field(default_factory=dict)

    @property
    def counts(self) -> dict[str, int]:
        return {v: sum(chapter.counts[v] for chapter in self.chapters) for v in VERDICTS}

    def command(self, target: str | Path) -> str:
        name = target.as_posix() if isinstance(target, Path) else target
        return f"fracdengue reproduce {name}" + " --quick" * self.quick


_BOOLEANS = ("true", "false")


def compared_values(row: Mapping[str, str]) -> list[tuple[str, str]]:
    """From a row of claims.csv."""
    digits = _digits(row)

    def number(column: str) -> str:
        return readable(float(row[column]), digits)

    def interval(name: str) -> str:
        ends = [row[f"{name}_{end}"] for end in ("low", "high")]
        return " ({} to {})".format(*(readable(float(end)) for end in ends)) if all(ends) else ""

    values = []
    if _is_number(row["published"]) and row["test"] != "equal":
        values.append(("Criterion", f"{row['test'].replace('_', ' ')} {number('published')}"))
    elif _is_number(row["published"]):
        values.append(("Published", number("published") + interval("published")))
    if _is_number(row["computed"]):
        values.append(("Computed", number("computed") + interval("computed")))
    if _is_number(row["as_published"]):
        values.append(("Paper's method", number("as_published")))
    elif row["as_published"] and row["as_published"] != row["computed"]:
        values.append(("Paper's method", "holds" if row["as_published"] == "true" else "fails"))
    if float(row["tolerance"] or 0) and not interval("published"):
        values.append(("Tolerance", readable(float(row["tolerance"]), 2)))
    return values


def _is_number(cell: str) -> bool:
    return cell not in ("", *_BOOLEANS)


def _digits(row: Mapping[str, str]) -> int:
    """As many as the paper prints, and more if two values that differ would look alike."""
    if not _is_number(row["published"]):
        return 4
    published = float(row["published"])
    digits = digits_of(published)
    if row["verdict"] == DIFFERS and _is_number(row["computed"]):
        computed = float(row["computed"])
        while digits < 10 and readable(computed, digits) == readable(published, digits):
            digits += 1
    return digits
