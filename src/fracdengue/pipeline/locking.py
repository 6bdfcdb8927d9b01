"""One run at a time in a folder, for as long as any of its jobs lives.

The system frees these locks however a process ends, so there is never anything to unlock.
"""

import errno
import fcntl
import os
import uuid
from contextlib import suppress
from pathlib import Path
from typing import IO

from fracdengue.errors import InputError
from fracdengue.progress import notify

#: The run holds the first alone. Its jobs share the second, and may outlive it.
_RUN, _JOBS = Path(".snakemake", "fracdengue.lock"), Path(".snakemake", "fracdengue.jobs.lock")
_TOKEN_VARIABLE = "FRACDENGUE_RUN"
_held: list[IO[str]] = []


def lock_run() -> None:
    """Raises InputError while another run, or a job that one left behind, is at work here."""
    _RUN.parent.mkdir(parents=True, exist_ok=True)
    _held.append(_RUN.open("a"))
    with _JOBS.open("a") as jobs:
        try:
            for file in (_held[-1], jobs):
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            if error.errno in (errno.EAGAIN, errno.EACCES):
                raise InputError(
                    "Another run is at work in this folder, or a job of one that was killed. "
                    "Wait for it, or use another folder."
                ) from None
            notify("Warning: this file system has no locks. Start only one run at a time here.")
        os.environ[_TOKEN_VARIABLE] = uuid.uuid4().hex
        jobs.truncate(0)
        jobs.write(os.environ[_TOKEN_VARIABLE])


def lock_job() -> bool:
    """Keep other runs out until this process ends. False if one has already taken over."""
    token = os.environ.get(_TOKEN_VARIABLE)
    if not token or not _JOBS.exists():
        return True
    _held.append(_JOBS.open("r"))
    with suppress(OSError):
        fcntl.flock(_held[-1], fcntl.LOCK_SH)
    return _held[-1].read() == token
