"""Install the release that the speed targets refer to, and run it in turn with this checkout."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

COMMIT = "2e1b1f7"
CHECKOUT = Path(__file__).parents[1]
HOME = Path(sys.prefix, COMMIT)


@dataclass(frozen=True)
class Version:
    """An installation of fracdengue."""

    name: str
    python: str
    source: Path

    def environment(self, cache: Path) -> dict[str, str]:
        """The variables under which it runs, with its compiled code in `cache`."""
        return os.environ | {"PYTHONPATH": str(self.source), "FRACDENGUE_CACHE": str(cache)}


MAIN = Version("main", sys.executable, CHECKOUT / "src")


@cache
def release() -> Version:
    """The release, installed by its own Makefile from its own lock, once."""
    if not (HOME / ".venv" / ".installed").exists():
        print(f"Installing {COMMIT} into {HOME}, once.", file=sys.stderr)
        archive = subprocess.run(["git", "archive", COMMIT], cwd=CHECKOUT, capture_output=True)
        if archive.returncode:
            sys.exit(f"This checkout lacks the commit {COMMIT}. Benchmark in a full clone.")
        shutil.rmtree(HOME, ignore_errors=True)
        HOME.mkdir()
        subprocess.run(["tar", "x"], input=archive.stdout, cwd=HOME, check=True)
        make = ["make", "VENV=.venv", f"PYTHON={sys.executable}", ".venv/.installed"]
        subprocess.run(make, cwd=HOME, stdout=sys.stderr, check=True)
    return Version(COMMIT, str(HOME / ".venv" / "bin" / "python"), HOME / "src")


def in_turn(measure: Callable[[Version], Any], repeats: int) -> tuple[list[Any], list[Any]]:
    """Measure main and the release `repeats` times each; return main's figures, then its.

    They take turns in going first, so that a host that is slowing down favours neither.
    """
    figures: dict[Version, list[Any]] = {MAIN: [], release(): []}
    for repeat in range(repeats):
        for version in [*figures][:: 1 if repeat % 2 else -1]:
            figures[version].append(measure(version))
    return figures[MAIN], figures[release()]


def alternate(script: str, repeats: int) -> tuple[list[Any], list[Any]]:
    """Run Python code that prints its figures as JSON, under main and the release in turn.

    Each keeps its compiled code between repeats. The code can import `benchmarks.timing`.
    """
    with TemporaryDirectory() as caches:

        def measure(version: Version) -> Any:
            environment = version.environment(Path(caches, version.name))
            line = [version.python, "-c", script]
            return json.loads(subprocess.check_output(line, cwd=CHECKOUT, env=environment))

        return in_turn(measure, repeats)
