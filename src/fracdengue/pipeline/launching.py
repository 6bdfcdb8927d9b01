"""Start Snakemake on the pipeline, from a checkout or from an installed package."""

import importlib.util
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from fracdengue.errors import InputError, SolverError
from fracdengue.progress import notify
from fracdengue.sources import workflow_root
from fracdengue.startup import ONE_THREAD
from fracdengue.storage import cache_folder, redirect_library_caches, replacing

#: Tells the workflow that it was launched from here, and for which targets (as JSON).
TARGETS_VARIABLE = "FRACDENGUE_LAUNCHED_FOR"
#: Names the file in which the workflow leaves the message that is to be raised here.
_ERROR_VARIABLE = "FRACDENGUE_ERROR_FILE"
BAD_INPUT = 2
#: Asks for a quick run. As an option, it would displace the config that a profile gives.
QUICK_VARIABLE = "FRACDENGUE_QUICK"


def copy_config(destination: Path) -> None:
    shipped = workflow_root() / "config"
    files = [path.relative_to(shipped) for path in sorted(shipped.rglob("*.*"))]
    new = [file for file in files if not os.path.lexists(destination / file)]
    for file in new:
        with replacing(destination / file) as scratch:
            shutil.copyfile(shipped / file, scratch)
    kept = f", and left alone {len(files) - len(new)} that existed" * (new != files)
    notify(f"Copied {len(new)} files to {destination}/{kept}. Runs in this folder read them.")


def command_line(targets: Sequence[str], cores: int, extra: list[str]) -> list[str]:
    root = _checkout_here() or workflow_root()
    # Named in full, or a folder here that is called `default` would be taken for it.
    ours = ["--workflow-profile", str(root / "profiles" / "default"), "--logger", "fracdengue"]
    start = [sys.executable, "-m", "snakemake", *targets, "--snakefile", str(root / "Snakefile")]
    return [*start, *ours, "--cores", str(cores), *extra]


def _checkout_here() -> Path | None:
    """A copy of a checkout runs its own source, even from the original's environment."""
    is_checkout = all(map(Path.is_file, (Path("Snakefile"), Path("src/fracdengue/sources.py"))))
    return Path.cwd() if is_checkout and workflow_root().name != "bundled" else None


def spelt_out(arguments: Iterable[str]) -> list[str]:
    """One spelling for the options that carry config."""
    names = {"-C": "--config", "--config": "--config"}
    names |= dict.fromkeys(("--configfile", "--configfiles"), "--configfile")
    words = []
    for word in arguments:
        option, _, value = word.partition("=")
        words += [names[option], *filter(None, [value])] if option in names else [word]
    return words


def values_of(option: str, arguments: list[str]) -> list[str]:
    """What follows the option's last use, up to the next option."""
    values: list[str] = []
    current = ""
    for word in arguments:
        if word.startswith("-"):
            current, values = word, [] if word == option else values
        elif current == option:
            values.append(word)
    return values


def launch(line: list[str], targets: Sequence[str], quick: bool, offline: bool) -> None:
    """Relay what Snakemake says. A failure's closing message is raised instead."""
    environment = _environment(offline) | {TARGETS_VARIABLE: json.dumps(list(targets))}
    environment |= {QUICK_VARIABLE: "1"} if quick else {}
    with (
        tempfile.NamedTemporaryFile("r", encoding="utf-8") as message,
        subprocess.Popen(
            line,
            env=environment | {_ERROR_VARIABLE: message.name},
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as process,
        _stopping_with_us(process),
    ):
        assert process.stderr
        try:
            error = _relay(process.stderr) or message.read()
        except KeyboardInterrupt:
            notify("Interrupted. The same command carries on from here.")
            with suppress(subprocess.TimeoutExpired):  # a terminal interrupts Snakemake too
                process.wait(timeout=2)
            process.send_signal(signal.SIGINT)
            process.communicate()
            raise
    if process.returncode == BAD_INPUT:
        raise InputError(error or "Snakemake refused its arguments. See snakemake --help.")
    if process.returncode or error:
        raise SolverError(error or "The run stopped early. The same command carries on from here.")


def report_error(message: str) -> bool:
    """From inside the workflow: hand the message to `launch` and return True, or else show it."""
    if file := os.environ.pop(_ERROR_VARIABLE, None):
        with suppress(OSError):
            Path(file).write_text(message, "utf-8")
            return True
    notify(f"Error: {message}")
    return False


def _relay(lines: Iterator[str]) -> str:
    """Pass the lines on, but for what the argument parser prints before any logger exists.

    That is which profile is in use, and the usage after a bad option, whose cause is returned.
    """
    for line in lines:
        if line.startswith("usage:"):
            *_, last = line, *lines
            return f"Snakemake says: {last.split(': ', 2)[-1].strip()}. See snakemake --help."
        if not line.startswith("Using "):
            notify(line.rstrip())
    return ""


@contextmanager
def _stopping_with_us(process: subprocess.Popen[str]) -> Iterator[None]:
    """`kill` would otherwise end this process and leave Snakemake running."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.signal(signal.SIGTERM, lambda *_: process.terminate())
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, usual)


def _environment(offline: bool) -> dict[str, str]:
    redirect_library_caches()
    environment = os.environ | ONE_THREAD | ({"FRACDENGUE_OFFLINE": "1"} if offline else {})
    if here := _checkout_here():
        paths = [str(here / "src"), environment.get("PYTHONPATH")]
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    library = importlib.util.find_spec("sympy")
    if library and library.cached and not Path(library.cached).exists():
        # Installed without bytecode: compile it once, outside the installation, not in each job.
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        environment.setdefault("PYTHONPYCACHEPREFIX", str(cache_folder("bytecode")))
    return environment
