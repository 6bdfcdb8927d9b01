"""What every script does around its work: hold the lock, log a failure, and record a success.

A failed job shows its cause on screen and keeps its traceback in its log.
"""

import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from fracdengue.errors import InputError, SolverError
from fracdengue.pipeline.locking import lock_job
from fracdengue.pipeline.records import Checksums, Record, checksums, params_of, record_path
from fracdengue.progress import notify
from fracdengue.startup import collect_garbage_rarely

FAILURE = "FAILED: "


@contextmanager
def logged(snakemake: Any, *folders: Path) -> Iterator[Checksums]:
    """Yield the inputs' checksums. `folders` are what the job fills beyond its declared outputs."""
    began, log = time.monotonic(), Path(snakemake.log[0])
    collect_garbage_rarely()
    if not lock_job():
        sys.exit(f"{log.stem} was left by a run that has been killed, and gives way to the next.")
    try:
        inputs = checksums(snakemake.input)
        yield inputs
        record_success(snakemake, inputs, *folders)
    except Exception as error:
        cause = " ".join(_cause(error).split())
        notify(f"{log.stem} failed: {cause} (traceback in {log})")
        with suppress(OSError):  # the cause may be a full disk
            log.write_text(f"{traceback.format_exc()}\n{FAILURE}{cause}\n", "utf-8")
        sys.exit(1)
    spent = f"{time.monotonic() - began:.1f} s; the process used {time.process_time():.1f} CPU s"
    log.write_text(f"Finished in {spent}\n", "utf-8")


def record_success(snakemake: Any, inputs: Checksums, *folders: Path) -> None:
    if snakemake.output:
        outputs = checksums([*snakemake.output, *folders])
        Record(params_of(snakemake), inputs, outputs).write(record_path(snakemake))


def failures_since(moment: float, folder: Path) -> list[str]:
    """Snakemake's own account of a failure is long, so the causes are repeated after it."""
    fresh = [log for log in sorted(folder.rglob("*.log")) if log.stat().st_mtime >= moment]
    return [
        f"{log.stem} failed: {line.removeprefix(FAILURE)} (traceback in {log})"
        for log in fresh
        for line in log.read_text("utf-8").splitlines()
        if line.startswith(FAILURE)
    ]


def _cause(error: Exception) -> str:
    if isinstance(error, InputError | SolverError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error}. Check permissions and free disk space, then run the same command again."
    return f"{type(error).__name__}: {error}"
