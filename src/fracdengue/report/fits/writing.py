"""Write a fit's files, all but its pictures."""

import json
import math
from pathlib import Path
from typing import Any

from fracdengue.calibration.netcdf import save_posterior
from fracdengue.calibration.posterior import Posterior, fitted_periods
from fracdengue.report.export import csv_text
from fracdengue.report.fits.folder import RECORD
from fracdengue.report.fits.outcome import Outcome
from fracdengue.report.fits.records import Row, forecast_rows, named_rows
from fracdengue.report.fits.summary import summary_text
from fracdengue.report.wording import run_label
from fracdengue.storage import write_text


def write_data(outcome: Outcome, folder: Path) -> None:
    record, test = outcome.record, outcome.test
    periods = fitted_periods(outcome.posterior).astype({"start": str, "end": str})
    tables = {
        "estimates": named_rows("name", record["estimates"]),
        "fitted": periods.to_dict("records"),
    }
    run = run_label(record["quick"], stand_in=False)
    _write_posterior(folder / "posterior.nc", outcome.posterior, run)
    if test:
        tables["memory"] = named_rows("forecaster", record["memory"]["scores"])
        tables["forecasts"] = forecast_rows(test)
        _write_posterior(folder / "posterior_order_1.nc", test.twin.posterior, run)
    for name, rows in tables.items():
        cells = [[*map(row.get, rows[0]), run] for row in rows]
        write_text(folder / f"{name}.csv", csv_text([*rows[0], "run"], cells))
    write_text(folder / "summary.txt", summary_text(record))
    write_record(folder, record)


def write_record(folder: Path, record: Row) -> None:
    write_text(folder / RECORD, json.dumps(_finite(record), indent=1) + "\n")


def _write_posterior(path: Path, posterior: Posterior, run: str) -> None:
    notes = {"model": posterior.candidate.model.name, "run": run}
    log_density = posterior.chains.log_density
    save_posterior(path, posterior.draws, log_density, posterior.counts.cases, notes)


def _finite(value: Any) -> Any:
    """JSON has no infinity, which is the R-hat of chains that never moved."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value
