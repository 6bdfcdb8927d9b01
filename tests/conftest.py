import fcntl
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parents[1]

os.environ["FRACDENGUE_OFFLINE"] = "1"
for library in ("OPENBLAS", "OMP", "MKL"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")
if os.environ.get("FRACDENGUE_DATA"):  # tests run commands in other folders
    os.environ["FRACDENGUE_DATA"] = str(Path(os.environ["FRACDENGUE_DATA"]).expanduser().resolve())
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One worker takes the quick run and all that needs it, so that the other never waits."""
    for item in items:
        if "quick_run" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("quick_run"))


@pytest.fixture(scope="session")
def quick_run(tmp_path_factory, command):
    """The folder of the session's one quick run, with what it said in said.txt. Do not change it.

    To use a run that exists, name its folder in FRACDENGUE_TEST_RUN; it is brought up to date.
    """
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    folder = Path(os.environ.get("FRACDENGUE_TEST_RUN") or base / "quick run")
    folder.mkdir(exist_ok=True)
    with (base / "quick.status").open("a+") as status:
        fcntl.flock(status, fcntl.LOCK_EX)
        if not Path(status.name).read_text():
            run = command("reproduce", "--quick", "--cores", 2, cwd=folder)
            (folder / "said.txt").write_text(run.stderr + run.stdout)
            status.write(str(run.returncode))
    assert Path(status.name).read_text() == "0", (folder / "said.txt").read_text()
    return folder


@pytest.fixture(scope="session")
def shared_data():
    """The folder of public case files, which are not part of the repository."""
    folder = Path(os.environ.get("FRACDENGUE_DATA") or ROOT.parent / "shared" / "data")
    if not (folder / "expected.json").exists():
        pytest.skip("FRACDENGUE_DATA does not name the folder of public case files")
    return folder


@pytest.fixture(scope="session")
def reference():
    """Values from an independent solver: a graded-mesh product trapezoid rule, extrapolated."""
    return json.loads((ROOT / "tests" / "reference.json").read_text())


@pytest.fixture(scope="session")
def command():
    """Run `fracdengue` as a user would."""

    def run(*arguments, **options):
        line = [sys.executable, "-m", "fracdengue", *map(str, arguments)]
        return subprocess.run(line, capture_output=True, text=True, check=False, **options)

    return run
