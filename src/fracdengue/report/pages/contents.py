"""Everything that the pages say, gathered from a run."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fracdengue.models.problem import Problem
from fracdengue.report.figure import Figure
from fracdengue.report.table import Table
from fracdengue.report.verdicts import DIFFERS, REPRODUCED, SEVERITIES, VERDICTS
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
    finding: str
    decided_by: str
    headline: bool
    #: Whether the open assumptions were searched for a case that turns it.
    was_searched: bool
    #: Pairs such as ("Published", "0.864"). A statement that is true or false has none.
    values: list[tuple[str, str]]


@dataclass(frozen=True)
class JudgedFinding:
    """A row of findings.csv, with the claims that differ for it: its best evidence first."""

    id: str
    paper: str
    severity: str
    summary: str
    claims: list[JudgedClaim]

    @property
    def evidence(self) -> JudgedClaim:
        return self.claims[0]


@dataclass(frozen=True)
class StatedAssumption:
    """An assumption, in words."""

    name: str
    value: str
    alternatives: str
    reason: str
    #: The claims from which its value was inferred, if it was.
    inferred_from: list[JudgedClaim]


@dataclass(frozen=True)
class Chapter:
    """One paper."""

    name: str
    title: str
    authors: str
    citation: str
    problem: Problem
    assumptions: list[StatedAssumption]
    figures: list[Item]
    tables: list[Item]
    claims: list[JudgedClaim]
    #: Gravest first.
    findings: list[JudgedFinding]
    warnings: list[str]

    @property
    def counts(self) -> dict[str, int]:
        found = Counter(claim.verdict for claim in self.claims)
        return {verdict: found[verdict] for verdict in VERDICTS}

    @property
    def severities(self) -> dict[str, int]:
        found = Counter(finding.severity for finding in self.findings)
        return {severity: found[severity] for severity in SEVERITIES}

    @property
    def confirmed(self) -> list[JudgedClaim]:
        """The headline claims that the paper gets right."""
        return [one for one in self.claims if one.headline and one.verdict == REPRODUCED]

    @property
    def unsettled(self) -> list[JudgedClaim]:
        """The headline claims that are neither reproduced nor evidence of a finding."""
        settled = (REPRODUCED, DIFFERS)
        return [one for one in self.claims if one.headline and one.verdict not in settled]

    @property
    def inferred(self) -> list[StatedAssumption]:
        return [one for one in self.assumptions if one.inferred_from]


@dataclass(frozen=True)
class Contents:
    """A whole run."""

    chapters: list[Chapter]
    quick: bool
    stand_in: bool
    seed: int
    config: dict[str, Any]
    versions: dict[str, str]
    data: Table
    #: Summaries of the user's own series, by file.
    series: dict[str, Table] = field(default_factory=dict)

    @property
    def counts(self) -> dict[str, int]:
        return {v: sum(chapter.counts[v] for chapter in self.chapters) for v in VERDICTS}

    @property
    def severities(self) -> dict[str, int]:
        return {s: sum(chapter.severities[s] for chapter in self.chapters) for s in SEVERITIES}

    def command(self, target: str | Path) -> str:
        """Return the command that rebuilds a target of this run."""
        name = target.as_posix() if isinstance(target, Path) else target
        return f"fracdengue reproduce {name}" + " --quick" * self.quick


_BY_ITS_METHOD = "Ours by the paper's method"
_BOOLEANS = ("true", "false")


def compared_values(row: Mapping[str, str]) -> list[tuple[str, str]]:
    """Label the numbers in a row of claims.csv. Only one that the paper prints is "Published"."""
    digits = _digits(row)

    def number(column: str) -> str:
        return readable(float(row[column]), digits)

    def interval(name: str) -> str:
        ends = [row[f"{name}_{end}"] for end in ("low", "high")]
        return " ({} to {})".format(*(readable(float(end)) for end in ends)) if all(ends) else ""

    values = []
    if _is_number(row["published"]):
        label = (
            "Published" if row["published_is"] == "printed" else row["published_is"].capitalize()
        )
        bound = "" if row["test"] == "equal" else f"{row['test'].replace('_', ' ')} "
        values.append((label, bound + number("published") + interval("published")))
    if _is_number(row["computed"]):
        values.append(("Computed", number("computed") + interval("computed")))
    if _is_number(row["as_published"]):
        values.append((_BY_ITS_METHOD, number("as_published")))
    elif row["as_published"] and row["as_published"] != row["computed"]:
        values.append((_BY_ITS_METHOD, "holds" if row["as_published"] == "true" else "fails"))
    if float(row["tolerance"] or 0) and not interval("published"):
        values.append(("Tolerance", readable(float(row["tolerance"]), 2)))
    return values


def _is_number(cell: str) -> bool:
    return cell not in ("", *_BOOLEANS)


def _digits(row: Mapping[str, str]) -> int:
    """Show as many digits as the paper prints, and more if values that differ look alike."""
    if not _is_number(row["published"]):
        return 4
    published = float(row["published"])
    digits = digits_of(published)
    if row["verdict"] == DIFFERS and _is_number(row["computed"]):
        computed = float(row["computed"])
        while digits < 10 and readable(computed, digits) == readable(published, digits):
            digits += 1
    return digits
