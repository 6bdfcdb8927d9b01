"""Time and memory of whole commands against the number of densely coupled compartments."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.result import Result

SIZES = (16, 64, 128, 200)
TARGETS = {"simulate": 15, "analyze": 20}  # seconds at 64 compartments, from an empty cache
OPTIONS = {"simulate": ["--until", "365", "--set", "alpha=0.9"], "analyze": []}

# SEIR with births and ageing, in which every age group infects every other.
MODEL = """
from fracdengue import Caputo, Flow, Infection, Model

ages = range({groups})
start = {{f"{{x}}{{i}}": n for i in ages for x, n in zip("SEIR", (9999, 0, 1, 0))}}
flows = [Flow(None, "S0", "mu * N"), *(Flow(x, None, f"mu * {{x}}") for x in start)]
for i in ages:
    contacts = " + ".join(f"{{1 / (1 + abs(i - j)) + (3 * i + j) % 4 / 10}} * I{{j}}" for j in ages)
    flows += [
        Infection(f"S{{i}}", f"E{{i}}", f"beta * S{{i}} * ({{contacts}}) / N"),
        Flow(f"E{{i}}", f"I{{i}}", f"E{{i}} / 5"),
        Flow(f"I{{i}}", f"R{{i}}", f"I{{i}} / 5"),
        *(Flow(f"{{x}}{{i - 1}}", f"{{x}}{{i}}", f"{{x}}{{i - 1}} / 3650") for x in "SEIR" if i),
    ]
model = Model(
    name="ages", operator=Caputo("alpha"), humans=start, flows=flows,
    infected=[x for x in start if x[0] in "EI"], initial_totals={{"N": list(start)}},
    parameters={{"alpha": 1.0, "beta": 0.8, "mu": 4e-5}},
)
"""


def measure() -> list[Result]:
    results = []
    for command, target in TARGETS.items():
        with tempfile.TemporaryDirectory() as folder:
            seconds, _ = _cost(command, 64, Path(folder))
            results.append(Result(f"`{command}`, 64 compartments, cold", seconds, "CPU s", target))
            for size in SIZES:
                seconds, megabytes = _cost(command, size, Path(folder))
                results.append(Result(f"`{command}`, {size} compartments", seconds, "CPU s"))
            # A child's peak is never below its parent's, so this is an upper bound.
            results.append(Result("its memory, at most", megabytes, "MB"))
    return results


def _cost(command: str, size: int, folder: Path) -> tuple[float, float]:
    """CPU seconds and peak megabytes, with `folder` as the cache."""
    file = folder / "ages.py"
    file.write_text(MODEL.format(groups=size // 4))
    line = [sys.executable, "-m", "fracdengue", command, str(file), *OPTIONS[command]]
    environment = os.environ | {"FRACDENGUE_CACHE": str(folder)}
    with subprocess.Popen(line, env=environment, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(status, line)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
