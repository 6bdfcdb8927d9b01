"""What every study's script does around its work: log it, resume it, and store its results."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic

from fracdengue.pipeline.full_results import FullResults
from fracdengue.pipeline.logs import logged, record_success
from fracdengue.report.results import Results, StoredResults
from fracdengue.storage import fingerprint, write_text
from fracdengue.studies.context import Context, Settings
from fracdengue.studies.job import Job
from fracdengue.studies.settings import SIMULATED


@dataclass(frozen=True)
class RunningStudy(Generic[Settings]):
    context: Context[Settings]
    path: Path
    stand_in: bool

    def store(self, results: Results) -> None:
        job = self.context.job
        stored = StoredResults(
            paper=job.paper,
            study=job.study,
            quick=job.quick,
            stand_in=self.stand_in,
            findings=results,
        )
        write_text(self.path, stored.model_dump_json())


@contextmanager
def running(snakemake: Any, schema: type[Settings]) -> Iterator[RunningStudy[Settings]]:
    """Run a block as the study of a rule, which has the output `results` and the param `job`.

    A rule that rests on San Juan, however indirectly, has the input `san_juan`: its results are
    marked if that is a stand-in. If a quick run has only set the very same results aside, they
    are put back and the script ends here.
    """
    with logged(snakemake) as inputs:
        job, path = Job.model_validate_json(snakemake.params.job), Path(snakemake.output.results)
        rule, outputs = f"{job.paper}_{job.study}", [*map(Path, snakemake.output)]
        # All that the job depends on, so that a changed job never takes up another's work.
        identity = fingerprint(snakemake.params.job, *map(str, inputs.values()))

        full = FullResults(path.parents[2], rule)
        if job.quick:
            full.set_aside()
        elif full.restore(identity, outputs):
            record_success(snakemake, inputs)
            sys.exit(0)

        checkpoints = path.parents[2] / ".checkpoints" / rule / ("quick" if job.quick else "full")
        settings = schema.model_validate(job.settings)
        san_juan = snakemake.input.get("san_juan")
        yield RunningStudy(
            Context(job, settings, checkpoints / identity, snakemake.threads),
            path,
            stand_in=bool(san_juan) and SIMULATED in Path(san_juan).read_text("utf-8"),
        )
        if not job.quick:
            full.keep(identity, outputs)
        shutil.rmtree(checkpoints, ignore_errors=True)
