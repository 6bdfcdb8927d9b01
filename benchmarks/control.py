"""One optimisation, and the whole control stage on two cores."""

import io
import subprocess
import sys
import tempfile
import time
from contextlib import redirect_stderr
from functools import partial

from benchmarks.result import Result
from benchmarks.timing import best_seconds
from fracdengue.api.control import control

OPTIMISATIONS = {
    "hanif at order 0.8": partial(control, "hanif", 50, parameters={"rho": 0.8}),
    "sk with three controls": partial(control, "sk", 52),
}


def measure() -> list[Result]:
    with redirect_stderr(io.StringIO()):  # Sk's model draws a warning at every call
        results = [
            Result(f"One optimisation, {name}", best_seconds(call), "s", 1.0)
            for name, call in OPTIMISATIONS.items()
        ]
    return [*results, Result("The control stage, once calibrated", _stage_seconds(), "s", 120)]


def _stage_seconds() -> float:
    with tempfile.TemporaryDirectory() as folder:

        def reproduce(*targets: str) -> None:
            line = [sys.executable, "-m", "fracdengue", "reproduce", "--offline", "--cores", "2"]
            subprocess.run([*line, *targets], cwd=folder, capture_output=True, check=True)

        reproduce("sk_best_fits", "sk_dram", "sk_posterior")
        began = time.perf_counter()
        reproduce("control")
        return time.perf_counter() - began
