"""Fit one of the config's series. If it cannot be fitted, the reason is its result."""

import json
import shutil
from pathlib import Path

from fracdengue.calibration.settings import FULL, QUICK, FitRun
from fracdengue.errors import InputError, SolverError
from fracdengue.pipeline.series import SeriesJob
from fracdengue.progress import notify
from fracdengue.report.fits.folder import files_of, write_fit, write_record
from fracdengue.report.fits.result import FitResult, fit_as_requested
from fracdengue.report.fits.rows import FORMAT
from fracdengue.storage import fingerprint, write_text


def fit_series(described: str, code: str, figures: str, cores: int) -> None:
    """Fill the folder of `figures`, the file that keeps the pictures as data for another job."""
    job, folder = SeriesJob.model_validate_json(described), Path(figures).parent
    checkpoints = folder.parents[1] / ".checkpoints" / f"series_{folder.name}"
    this_job = checkpoints / fingerprint(described, code)
    for name in files_of(memory=True, profile=True):
        (folder / name).unlink(missing_ok=True)
    try:
        result = _result(job, FitRun(QUICK if job.quick else FULL, job.seed, cores, this_job))
    except (InputError, SolverError, ValueError, ArithmeticError) as error:
        write_record(folder, {"format": FORMAT, "quick": job.quick, "error": str(error)})
        drawn = {}
    else:
        write_fit(result, folder)
        drawn = {name: one.model_dump_json() for name, one in result.figures.items()}
        for warning in result.record["warnings"]:
            notify(f"Warning ({job.name}): {warning}")
    write_text(figures, json.dumps({"quick": job.quick, "figures": drawn}))
    shutil.rmtree(checkpoints, ignore_errors=True)


def _result(job: SeriesJob, run: FitRun) -> FitResult:
    request = job.series.request()
    series = request.read(Path(job.series.file), job.series)
    notify(f"{job.name}: {series.summary}")
    return fit_as_requested(request, series, run, job.quick)
