"""Write a fit's folder: all at once, and replacing only the files of an earlier fit."""

import json
import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from fracdengue.calibration.posterior import Posterior, fitted_periods
from fracdengue.errors import InputError
from fracdengue.report.fits.memory import MEMORY_FILES, memory_tables
from fracdengue.report.fits.result import FitResult, profile_rows
from fracdengue.report.fits.rows import FORMAT, RECORD, Row, named_rows
from fracdengue.report.fits.summary import summary_text
from fracdengue.report.table import csv_text
from fracdengue.report.wording import run_label
from fracdengue.storage import write_text

FIT_FILES = (
    *(RECORD, "summary.txt", "estimates.csv", "fitted.csv"),
    *("fit.png", "posterior.png", "posterior.nc"),
)
PROFILE_FILES = ("profile.csv", "profile.png")


def files_of(memory: bool, profile: bool = False) -> tuple[str, ...]:
    return FIT_FILES + MEMORY_FILES * memory + PROFILE_FILES * profile


def require_usable(folder: Path, memory: bool, profile: bool = False) -> None:
    """Refuse a folder that cannot take the fit's files, before the fit is paid for."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file, so {folder} cannot hold results. Name a folder.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"Cannot write in {nearest}. Choose a folder that you may write in.")
    earlier = _earlier_files(folder)
    for name in files_of(memory, profile):
        if os.path.lexists(folder / name) and name not in earlier:
            raise InputError(
                f"{folder / name} exists and is not from an earlier fit, so it would be lost. "
                "Move it, or choose another folder."
            )


@contextmanager
def replacing_fit(folder: Path, memory: bool, profile: bool = False) -> Iterator[Path]:
    """Yield a scratch folder, whose files replace the earlier fit's only if the block succeeds."""
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".fit.", suffix=".part", dir=folder) as scratch:
        yield Path(scratch)
        require_usable(folder, memory, profile)
        # The record leaves last and arrives first, so it always lists every file that is ours.
        remove_fit(folder)
        for name in files_of(memory, profile):
            Path(scratch, name).replace(folder / name)


def remove_fit(folder: Path) -> None:
    for name in reversed(_earlier_files(folder)):
        (folder / name).unlink(missing_ok=True)


def _earlier_files(folder: Path) -> tuple[str, ...]:
    try:
        record = json.loads((folder / RECORD).read_bytes())
    except (OSError, ValueError):
        return ()
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        return ()
    files = files_of(bool(record.get("memory")), bool(record.get("profiles")))
    # The first release, which stored no setup, drew no posterior and profiled no order.
    later = ("posterior.png", "orders.csv")
    return tuple(name for name in files if name not in later or "setup" in record)


def write_fit(result: FitResult, folder: Path) -> None:
    """Write all of a fit's files but its pictures."""
    record, test = result.record, result.test
    periods = fitted_periods(result.posterior).astype({"start": str, "end": str})
    tables = {
        "estimates": named_rows("name", record["estimates"]),
        "fitted": periods.to_dict("records"),
    }
    if result.profiles:
        tables["profile"] = profile_rows(result.profiles)
    run = run_label(record["quick"], stand_in=False)
    _write_posterior(folder / "posterior.nc", result.posterior, run)
    if test:
        tables |= memory_tables(test, record["memory"])
        _write_posterior(folder / "posterior_order_1.nc", test.twin.posterior, run)
    for name, rows in tables.items():
        cells = [[*map(row.get, rows[0]), run] for row in rows]
        write_text(folder / f"{name}.csv", csv_text([*rows[0], "run"], cells))
    write_text(folder / "summary.txt", summary_text(record))
    write_record(folder, record)


def write_record(folder: Path, record: Row) -> None:
    write_text(folder / RECORD, json.dumps(_finite(record), indent=1) + "\n")


def _write_posterior(path: Path, posterior: Posterior, run: str) -> None:
    posterior.write(path, {"model": posterior.model.name, "run": run})


def _finite(value: Any) -> Any:
    """Replace infinities, which JSON lacks. The R-hat of chains that never moved is one."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value
