"""The pipeline on two cores, from no results and no compiled code."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.result import Result
from fracdengue.calibration.diagnostics import MAX_R_HAT, MIN_ESS, diagnose
from fracdengue.calibration.netcdf import load_draws
from fracdengue.pipeline.san_juan_file import local_copy
from fracdengue.report.results import StoredResults

CALIBRATION = ("draw_sk_values", "draw_sk_best_fits", "draw_sk_estimates")
#: What is made, its arguments, and the seconds allowed.
RUNS = (
    ("Everything, quick", ("--quick",), 120),
    ("Sk's calibration, quick", (*CALIBRATION, "--quick"), 60),
    ("Sk's calibration", CALIBRATION, 300),
    ("Everything", (), 600),
)
GIGABYTES = 2
SECONDS_BETWEEN_LOOKS = 0.25


def measure() -> list[Result]:
    return [result for run in RUNS for result in _measure_run(*run)]


def _measure_run(name: str, arguments: tuple[str, ...], allowed: float) -> list[Result]:
    name += "" if local_copy() else " (stand-in data)"
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        seconds, peak = _run(arguments, folder / "cold", cache=folder / "cache")
        results = [
            Result(f"{name}: time", seconds, "s", allowed),
            Result(f"{name}: memory", peak / 1e9, "GB", GIGABYTES),
        ]
        if "--quick" not in arguments:
            return results + _convergence(name, folder / "cold" / "results")
        seconds, _ = _run(arguments, folder / "warm", cache=folder / "cache")
        return [*results, Result(f"{name}: time once the code is compiled", seconds, "s", allowed)]


def _run(arguments: tuple[str, ...], folder: Path, cache: Path) -> tuple[float, int]:
    """Wall time, and the most resident bytes that all the processes held together."""
    folder.mkdir()
    environment = os.environ | {"FRACDENGUE_CACHE": str(cache)}
    if copy := local_copy():
        environment["FRACDENGUE_DATA"] = str(copy.parent.resolve())
    line = [sys.executable, "-m", "fracdengue", "reproduce", "--cores", "2", "--offline"]
    began, peak = time.perf_counter(), 0
    with psutil.Popen([*line, *arguments], cwd=folder, env=environment, stdout=sys.stderr) as run:
        while run.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = [run, *run.children(recursive=True)]
                peak = max(peak, sum(process.memory_info().rss for process in family))
            time.sleep(SECONDS_BETWEEN_LOOKS)
    if run.returncode:
        raise subprocess.CalledProcessError(run.returncode, run.args)
    return time.perf_counter() - began, peak


def _convergence(name: str, results: Path) -> list[Result]:
    """From the stored posteriors. Chains that are not stored warn when they fall short."""
    found = [diagnose(load_draws(file)) for file in results.glob("*/posterior.nc")]
    warned = sum(
        "chains have not converged" in warning
        for file in results.glob("*/studies/*.json")
        for warning in StoredResults.read(file).findings.warnings
    )
    r_hat = max(max(one.r_hat.values()) for one in found)
    ess = min(min(one.ess.values()) for one in found)
    return [
        Result(f"{name}: largest R-hat", r_hat, "", at_most=MAX_R_HAT),
        Result(f"{name}: smallest effective sample size", ess, "", at_least=MIN_ESS),
        Result(f"{name}: checked fits that did not converge", warned, "", at_most=0),
    ]
