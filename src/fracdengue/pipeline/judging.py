"""Join the config's claims to the studies' measurements, and write claims.csv."""

import json
from collections.abc import Iterable
from typing import Any

from fracdengue.errors import InputError
from fracdengue.report.claim import Claim
from fracdengue.report.export import csv_text
from fracdengue.report.results import Measurement, StoredResults
from fracdengue.report.verdicts import judge
from fracdengue.storage import write_text

COLUMNS = (
    *("id", "paper", "source", "claim", "published", "computed", "tolerance", "verdict", "note"),
    *("test", "as_published", "published_low", "published_high", "computed_low", "computed_high"),
    *("share_holding", "study", "run"),
)

NEEDS_OBSERVATIONS = Measurement(
    computed=None, note="Needs the San Juan observations; this run used a simulated stand-in."
)


def write_claims(stated: str, results: Iterable[str], path: str) -> None:
    """`stated` is JSON: the claims by id, for each paper."""
    studies = [StoredResults.read(result) for result in results]
    rows = []
    for paper, claims in json.loads(stated).items():
        measured = {
            name: study
            for study in studies
            if study.paper == paper
            for name in study.findings.measurements
        }
        for name in claims.keys() - measured.keys():
            raise InputError(f"No study measures the claim {name}. Check its id in the config.")
        rows += [_row(name, Claim(**claim), measured[name]) for name, claim in claims.items()]
    write_text(path, csv_text(COLUMNS, [[row[column] for column in COLUMNS] for row in rows]))


def _row(name: str, claim: Claim, study: StoredResults) -> dict[str, Any]:
    measurement = NEEDS_OBSERVATIONS if study.stand_in else study.findings.measurements[name]
    judgement = judge(claim, measurement)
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
        "note": f"{measurement.note} {_sample_note(measurement, judgement.share_holding)}".strip(),
        "test": claim.test,
        "as_published": measurement.as_published,
        "published_low": published_low,
        "published_high": published_high,
        "computed_low": computed_low,
        "computed_high": computed_high,
        "share_holding": judgement.share_holding,
        "study": study.study,
        "run": "quick" if study.quick else "full",
    }


def _sample_note(measurement: Measurement, share: float | None) -> str:
    if not measurement.alternatives:
        return ""
    total = len(measurement.alternatives)
    measured = sum(other.was_measured for other in measurement.alternatives)
    failed = f"; {total - measured} more could not be measured" if measured < total else ""
    holding = round((share or 0) * measured)
    return f"The claim holds under {holding} of {measured} sampled assumptions{failed}."
