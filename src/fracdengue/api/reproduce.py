"""Run the pipeline in the current folder."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from fracdengue.errors import InputError
from fracdengue.pipeline import launching


def reproduce(
    *targets: str | os.PathLike[str],
    quick: bool = False,
    cores: int | None = None,
    offline: bool = False,
    copy_config: bool = False,
    snakemake_args: Sequence[str] = (),
) -> None:
    """Make the papers' figures, tables, verdicts and report under ./results.

    A target is a paper, a stage or an output file; with none, everything is made. What is up to
    date is left alone. `cores` defaults to all. With `copy_config`, nothing is run: the config
    files that ./config lacks are copied there, to be edited.

    Raises InputError for bad config or an unknown target, and SolverError if a job fails.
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
    _check_config_arguments(extra)
    if not os.access(Path.cwd(), os.W_OK):
        raise InputError(f"Cannot write results in {Path.cwd()}. Run in a folder of your own.")
    line = launching.command_line(names, cores or _available_cores(), quick, extra)
    launching.launch(line, names, offline)


def _relative(target: str) -> str:
    """Snakemake knows a file only by the path that its rule gives."""
    return os.path.relpath(target) if "/" in target else target


def _available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _check_config_arguments(arguments: list[str]) -> None:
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
