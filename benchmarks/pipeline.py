"""The pipeline on two cores, from no results and no compiled code, beside the release."""

import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import psutil

from benchmarks.released import COMMIT, MAIN, Version, in_turn
from benchmarks.result import Result
from fracdengue.pipeline.san_juan_file import local_copy
from fracdengue.report.results import StoredResults

RUNS = {"A quick run": ("--quick",), "A full run": ()}
REPEATS = 2
SHARE_OF_RELEASE, GIGABYTES = 0.6, 2
SECONDS_BETWEEN_LOOKS = 0.5


@dataclass(frozen=True)
class Cost:
    seconds: float
    #: The most resident bytes that all the processes held together; shared pages count in each.
    memory: int
    #: Checked fits whose chains did not converge; counted for main alone.
    unconverged: int


def measure() -> list[Result]:
    results = []
    for name, arguments in RUNS.items():
        name += "" if local_copy() else " (stand-in data)"
        ours, theirs = in_turn(partial(_run, arguments), REPEATS)
        seconds, released = (mean(cost.seconds for cost in costs) for costs in (ours, theirs))
        results += [
            Result(f"{name}: time", seconds, "s"),
            Result(f"{name}: time of {COMMIT}", released, "s"),
            Result(f"{name}: share of that time", seconds / released, "", SHARE_OF_RELEASE),
            Result(f"{name}: memory", max(cost.memory for cost in ours) / 1e9, "GB", GIGABYTES),
        ]
        if not arguments:
            unconverged = max(cost.unconverged for cost in ours)
            results.append(
                Result(f"{name}: checked fits that did not converge", unconverged, "", 0)
            )
    return results


def _run(arguments: tuple[str, ...], version: Version) -> Cost:
    with TemporaryDirectory() as folder:
        environment = version.environment(Path(folder, "cache"))
        if copy := local_copy():
            environment["FRACDENGUE_DATA"] = str(copy.parent.resolve())
        line = [version.python, "-m", "fracdengue", "reproduce", "--cores", "2", "--offline"]
        began, memory = time.perf_counter(), 0
        run = subprocess.Popen([*line, *arguments], cwd=folder, env=environment, stdout=sys.stderr)
        while run.poll() is None:
            with suppress(psutil.NoSuchProcess, subprocess.TimeoutExpired):
                family = psutil.Process().children(recursive=True)
                memory = max(memory, sum(process.memory_info().rss for process in family))
                run.wait(SECONDS_BETWEEN_LOOKS)
        seconds = time.perf_counter() - began
        if run.returncode:
            raise subprocess.CalledProcessError(run.returncode, run.args)
        print(f"{version.name} {' '.join(arguments)}: {seconds:.0f} s", file=sys.stderr)
        return Cost(seconds, memory, _unconverged(Path(folder)) if version == MAIN else 0)


def _unconverged(folder: Path) -> int:
    return sum(
        "chains have not converged" in warning
        for file in folder.glob("results/*/studies/*.json")
        for warning in StoredResults.read(file).findings.warnings
    )
