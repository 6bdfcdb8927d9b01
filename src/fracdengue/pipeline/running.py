"""Carry out one study."""

import shutil
from collections.abc import Iterable
from pathlib import Path
from pkgutil import resolve_name

from fracdengue.pipeline.keeping import KeptStudy
from fracdengue.report.results import StoredResults
from fracdengue.storage import checksum, fingerprint, write_text
from fracdengue.studies.assumptions import Job
from fracdengue.studies.context import Context
from fracdengue.studies.settings import SAN_JUAN, SIMULATED


def run_study(
    described: str, reads: Iterable[str], writes: Iterable[str], result: str, cores: int
) -> None:
    job, results = Job.model_validate_json(described), Path(result).parents[2]
    rule, made = f"{job.paper}_{job.study}", [*map(Path, writes), Path(result)]
    # All that the job depends on, so that a changed job never takes up another's work.
    identity = fingerprint(described, *map(checksum, reads))

    kept = KeptStudy(results, rule)
    if job.quick:
        kept.set_aside()
    elif kept.restore(identity, made):
        return

    files = {Path(path).relative_to(results).as_posix(): Path(path) for path in (*reads, *writes)}
    checkpoints = results / ".checkpoints" / rule / ("quick" if job.quick else "full")
    findings = resolve_name(job.module if ":" in job.module else f"{job.module}:run")(
        Context(job, files, checkpoints / identity, cores)
    )

    stand_in = SAN_JUAN in files and SIMULATED in files[SAN_JUAN].read_text("utf-8")
    outcome = StoredResults(
        paper=job.paper, study=job.study, quick=job.quick, stand_in=stand_in, findings=findings
    )
    write_text(result, outcome.model_dump_json())
    if not job.quick:
        kept.keep(identity, made)
    shutil.rmtree(checkpoints, ignore_errors=True)
