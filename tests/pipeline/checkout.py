"""A copy of the project that a test may edit and run."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
FOLDERS = ("src", "workflow", "profiles", "scripts", "config", "resources")
FILES = ("Snakefile", "environment.yml", "pyproject.toml", "README.md", "LICENSE", ".gitignore")


@dataclass(frozen=True)
class Checkout:
    folder: Path

    @classmethod
    def copied_to(cls, folder, run=None):
        """With the results of `run`, if given, but neither their times nor its .snakemake/."""
        for name in FOLDERS:
            shutil.copytree(ROOT / name, folder / name)
        for name in FILES:
            shutil.copy2(ROOT / name, folder / name)
        if run:
            shutil.copytree(run / "results", folder / "results", copy_function=shutil.copyfile)
        return cls(folder)

    def __truediv__(self, name):
        return self.folder / name

    def append(self, name, text):
        with (self / name).open("a") as file:
            file.write(f"\n{text}\n")

    def start(self, *arguments, env=None, **options):
        line = [sys.executable, "-m", "fracdengue", "reproduce", "--cores", "1", *arguments]
        env = os.environ | {"PYTHONPATH": str(self / "src")} | (env or {})
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(line, cwd=self.folder, env=env, **pipes, **options)

    def reproduce(self, *arguments, exits=0, **options):
        """All that the command says."""
        with self.start(*arguments, **options) as process:
            said, _ = process.communicate()
        assert process.returncode == exits, said
        return said

    def would_run(self, *arguments, **options):
        """The rules that have jobs to run."""
        said = self.reproduce(*arguments, "--", "--dry-run", "--quiet", "rules", **options)
        return set(re.findall(r"^(\w+) +\d+$", said, re.MULTILINE)) - {"total", "all"}
