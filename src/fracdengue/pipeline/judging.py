"""Join the config's claims to the studies' measurements: claims.csv, and findings.csv."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from fracdengue.errors import InputError
from fracdengue.report.results import Measurement, StoredResults
from fracdengue.report.table import csv_text
from fracdengue.report.verdicts import DIFFERS, SEVERITIES
from fracdengue.storage import write_text
from fracdengue.studies.claims import Claim, Finding
from fracdengue.studies.verdicts import judge

CLAIM_COLUMNS = (
    *("id", "paper", "source", "claim", "published", "computed", "tolerance", "verdict", "note"),
    *("test", "as_published", "published_low", "published_high", "computed_low", "computed_high"),
    *("share_holding", "study", "run", "finding", "decided_by", "published_is"),
)
FINDING_COLUMNS = ("id", "paper", "severity", "summary", "claims")

NEEDS_OBSERVATIONS = Measurement(
    computed=None, note="Needs the San Juan observations; this run used a simulated stand-in."
)

Row = dict[str, Any]


def write_verdicts(
    stated: str, results: Iterable[str], claims_file: str, findings_file: str
) -> None:
    """`stated` is JSON, by paper: what `Paper.to_judge` gives."""
    studies = {(one.paper, one.study): one for one in map(StoredResults.read, results)}
    claims, findings = [], []
    for paper, given in json.loads(stated).items():
        rows = []
        for name, fields in given["claims"].items():
            claim, inferred = Claim(**fields), given["inferred"].get(name, [])
            try:
                rows.append(_claim_row(name, claim, studies[paper, claim.measured_by], inferred))
            except InputError as error:
                raise InputError(f"The claim {name}: {error}") from None
        claims += rows
        findings += _finding_rows(rows, {k: Finding(**v) for k, v in given["findings"].items()})
    findings.sort(key=lambda row: SEVERITIES.index(row["severity"]))
    for path, columns, rows in (
        (claims_file, CLAIM_COLUMNS, claims),
        (findings_file, FINDING_COLUMNS, findings),
    ):
        write_text(path, csv_text(columns, [[row[column] for column in columns] for row in rows]))


def _claim_row(name: str, claim: Claim, study: StoredResults, inferred: list[str]) -> Row:
    if name not in study.findings.measurements:
        raise InputError(
            f"The study {study.study} does not measure it. Check its id in the config."
        )
    measurement = NEEDS_OBSERVATIONS if study.stand_in else study.findings.measurements[name]
    judgement, search = judge(claim, measurement, inferred), measurement.search
    published_low, published_high = claim.interval or (None, None)
    computed_low, computed_high = measurement.interval or (None, None)
    return {
        "id": name,
        "paper": study.paper,
        "source": claim.source,
        "claim": claim.claim,
        "published": judgement.published,
        "computed": measurement.computed,
        "tolerance": judgement.tolerance,
        "verdict": judgement.verdict,
        "note": f"{measurement.note} {judgement.reason}".strip(),
        "test": claim.test,
        "as_published": measurement.as_published,
        "published_low": published_low,
        "published_high": published_high,
        "computed_low": computed_low,
        "computed_high": computed_high,
        "share_holding": search.holding / search.cases if search else None,
        "study": study.study,
        "run": "quick" if study.quick else "full",
        "finding": (claim.finding or name) if judgement.verdict == DIFFERS else None,
        "decided_by": judgement.decided_by,
        "published_is": _origin(claim, judgement.published),
    }


def _origin(claim: Claim, published: float | None) -> str:
    if published is None or isinstance(published, bool):
        return ""
    if claim.ours:
        return "our threshold"
    return "printed" if claim.published is not None else "our value of the printed formula"


def _finding_rows(claims: list[Row], declared: Mapping[str, Finding]) -> list[Row]:
    """A finding counts only while a claim differs for it. A claim that names none is its own."""
    rows = []
    for name in dict.fromkeys([*declared, *filter(None, (row["finding"] for row in claims))]):
        if moved := [row for row in claims if row["finding"] == name]:
            first = moved[0]
            finding = declared.get(name) or Finding(
                severity="number" if first["published_is"] else "conclusion",
                summary=f"Not borne out ({first['source']}): {first['claim']}",
            )
            ids = " ".join(row["id"] for row in moved)
            rows.append({"id": name, "paper": first["paper"], **dict(finding), "claims": ids})
    return rows
