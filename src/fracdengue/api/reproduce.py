"""Run the pipeline in the current folder."""

import codecs
import os
import re
from collections.abc import Sequence
from pathlib import Path

from fracdengue.errors import InputError
from fracdengue.pipeline import launching
from fracdengue.storage import fingerprint, write_text


def reproduce(
    *targets: str | os.PathLike[str],
    quick: bool = False,
    cores: int | None = None,
    offline: bool = False,
    copy_config: bool = False,
    snakemake_args: Sequence[str] = (),
) -> None:
    """Make the papers' figures, tables, verdicts and report under ./results.

    What is up to date is left alone.

    Parameters
    ----------
    *targets
        Papers, stages, rules or output files. With none, everything is made.
    quick
        Use short chains and small samples, and mark the results so.
    cores
        How many to use; by default all. The results do not depend on it.
    offline
        Never download the San Juan file.
    copy_config
        Run nothing: copy the config files that ./config lacks there, to be edited.
    snakemake_args
        Passed to Snakemake, such as ``["--dry-run"]``.

    Raises
    ------
    InputError
        For bad config, an unknown target, or a folder in which another run is at work.
    SolverError
        If a job fails, or none of the config's series can be fitted.
    """
    if copy_config:
        if targets or quick or snakemake_args:
            raise InputError("Copying the config runs nothing. Copy it first, then run.")
        launching.copy_config(Path("config"))
        return
    if cores is not None and (not isinstance(cores, int) or cores < 1):
        raise InputError(f"The number of cores is {cores!r}. Give a whole number, 1 or more.")
    if isinstance(snakemake_args, str):
        raise InputError("snakemake_args is a string. Give a list, such as ['--dry-run'].")
    names = [_relative(os.fspath(target)) for target in targets]
    extra = launching.spelt_out(map(str, snakemake_args))
    _require_posix()
    if not os.access(Path.cwd(), os.W_OK):
        raise InputError(f"Cannot write results in {Path.cwd()}. Run in a folder of your own.")
    extra = _with_checked_config(extra)
    line = launching.command_line(names, cores or _available_cores(), extra)
    launching.launch(line, names, quick, offline)


def _require_posix() -> None:
    try:
        import fcntl  # noqa: F401
    except ImportError:
        raise InputError("`reproduce` needs a POSIX system. On Windows, run it in WSL.") from None


def _relative(target: str) -> str:
    """Snakemake knows a file only by the path that its rule gives."""
    return os.path.relpath(target) if "/" in target else target


def _available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _with_checked_config(arguments: list[str]) -> list[str]:
    """Snakemake reads these before the workflow can, and answers a mistake with a traceback."""
    for entry in launching.values_of("--config", arguments):
        if not re.match(r"[A-Za-z_][\w-]*\w=", entry):
            raise InputError(
                f"Cannot read --config {entry!r}. Write KEY=VALUE, and a nested key as in "
                "'papers={tang: {parameters: {b: 0.6}}}'."
            )
    for file in launching.values_of("--configfile", arguments):
        from fracdengue.pipeline.config import read_config

        if not read_config(Path(file)):
            raise InputError(f"{file} sets nothing. Add a setting, or leave the file out.")
        content = Path(file).read_bytes()
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # it reads only UTF-8
            copy = Path(".snakemake", "config", fingerprint(content), Path(file).name)
            write_text(copy, content.decode("utf-16"))
            arguments = [str(copy) if word == file else word for word in arguments]
    return arguments
