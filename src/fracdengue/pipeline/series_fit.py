"""Fit one of the config's series. If it cannot be fitted, the reason is its result."""

import json
import shutil
from pathlib import Path

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.settings import FULL, QUICK, Work
from fracdengue.casefiles.reader import read_cases
from fracdengue.errors import InputError, SolverError
from fracdengue.models.problem import Problem
from fracdengue.pipeline.series import SeriesJob
from fracdengue.progress import notify
from fracdengue.report.fits.folder import files_of
from fracdengue.report.fits.outcome import Outcome, fit_counts
from fracdengue.report.fits.records import FORMAT
from fracdengue.report.fits.writing import write_data, write_record
from fracdengue.storage import checksum, fingerprint, write_text


def fit_series(described: str, code: str, figures: str, cores: int) -> None:
    """Fill the folder of `figures`, the file that keeps the pictures as data for another job."""
    job, folder = SeriesJob.model_validate_json(described), Path(figures).parent
    checkpoints = folder.parents[1] / ".checkpoints" / f"series_{job.name}"
    this_job = checkpoints / fingerprint(described, code, *map(checksum, job.series.files))
    for name in files_of(memory=True):
        (folder / name).unlink(missing_ok=True)
    try:
        outcome = _outcome(job, Work(QUICK if job.quick else FULL, job.seed, cores, this_job))
    except (InputError, SolverError, ValueError, ArithmeticError) as error:
        write_record(folder, {"format": FORMAT, "quick": job.quick, "error": str(error)})
        drawn = {}
    else:
        write_data(outcome, folder)
        drawn = {name: one.model_dump_json() for name, one in outcome.figures.items()}
        for warning in outcome.record["warnings"]:
            notify(f"Warning ({job.name}): {warning}")
    write_text(figures, json.dumps({"quick": job.quick, "figures": drawn}))
    shutil.rmtree(checkpoints, ignore_errors=True)


def _outcome(job: SeriesJob, work: Work) -> Outcome:
    series = job.series
    read = read_cases(Path(series.file), series)
    notify(f"{job.name}: {read.summary}")
    counts = Counts.of(read.frame, series.population)
    problem, seasonal = Problem.of(series.model), series.seasonal
    return fit_counts(
        problem,
        counts,
        work,
        seasonal=seasonal,
        memory=series.memory,
        quick=job.quick,
        notes=read.notes,
    )
