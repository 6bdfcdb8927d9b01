"""Whole commands, from the shell's point of view."""

import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.released import COMMIT, Version, in_turn
from benchmarks.result import Result
from benchmarks.timing import best_seconds

SIMULATE = "simulate ahman --until 100"
TARGETS = {"--help": 0.3, SIMULATE: 2.0}


def measure() -> list[Result]:
    results = []
    for arguments, target in TARGETS.items():
        line = [sys.executable, "-m", "fracdengue", *arguments.split()]
        seconds = best_seconds(partial(subprocess.run, line, capture_output=True, check=True), 3)
        results.append(Result(f"`fracdengue {arguments}`", seconds, "s", target))
    ours, theirs = in_turn(_first_simulate, 3)
    now, released = (median(seconds for seconds, _ in runs) for runs in (ours, theirs))
    notices = [said.count("Compiling") for _, said in ours]
    return [
        *results,
        Result("The first `simulate` on a machine", now, "s"),
        Result(f"the same under {COMMIT}", released, "s"),
        Result("share of that time", now / released, "", 0.5),
        Result("notices that it is compiling", median(notices), "", 1, 1),
    ]


def _first_simulate(version: Version) -> tuple[float, str]:
    """The seconds that the command takes from an empty cache, and what it says on stderr."""
    line = [version.python, "-m", "fracdengue", *SIMULATE.split()]
    with TemporaryDirectory() as cache:
        environment, began = version.environment(Path(cache)), time.perf_counter()
        run = subprocess.run(line, env=environment, capture_output=True, text=True, check=True)
        return time.perf_counter() - began, run.stderr
