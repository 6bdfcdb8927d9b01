"""Real runs that are killed, run out of disk, or are followed by a quick one."""

import fcntl
import os
import re
import resource
import signal
import subprocess
import sys
import time
from contextlib import suppress
from types import SimpleNamespace

import numpy as np
from snakemake.iocontainers import InputFiles, OutputFiles, Params

from fracdengue.calibration.netcdf import load_draws
from fracdengue.pipeline.running import running
from fracdengue.report.results import Results, StoredResults
from fracdengue.studies.settings import StudySettings
from tests.configured import configured, jobs_of
from tests.pipeline.checkout import ROOT, Checkout

# As sitecustomize.py: save at every step, and say what is loaded. An edited copy of the source
# would have its solver compiled again.
WATCH_CHECKPOINTS = """
import sys

if sys.orig_argv[-1].endswith("akter_posterior.py") or "forking" in sys.orig_argv[-1]:
    from fracdengue.calibration.samplers import chains

    def load_checkpoint(file, load=chains.load_checkpoint):
        rounds, ensembles = load(file)
        print(f"{file.stem} resumes after {rounds} rounds")
        return rounds, ensembles

    chains.SECONDS_BETWEEN_CHECKPOINTS, chains.load_checkpoint = 0, load_checkpoint
"""


def test_a_killed_chain_resumes_to_the_same_numbers(finished, quick_run, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(WATCH_CHECKPOINTS)
    env = {"PYTHONPATH": os.pathsep.join(map(str, [tmp_path, ROOT / "src"]))}
    (finished / "results/akter/posterior.nc").unlink()
    command = ("akter_posterior", "--quick")

    with finished.start(*command, env=env, start_new_session=True) as run:
        try:
            while not any(finished.folder.glob("results/.checkpoints/**/ensembles.npz")):
                assert run.poll() is None, run.stdout.read()
                time.sleep(0.02)
            os.killpg(run.pid, signal.SIGSTOP)
            assert "Another run is at work" in finished.reproduce(*command, env=env, exits=2)
        finally:
            if run.poll() is None:
                os.killpg(run.pid, signal.SIGKILL)
    assert not (finished / "results/akter/posterior.nc").exists()

    assert re.search(r"ensembles resumes after [1-9]", finished.reproduce(*command, env=env))
    resumed, unbroken = (
        load_draws(folder / "results/akter/posterior.nc") for folder in (finished, quick_run)
    )
    np.testing.assert_equal(resumed, unbroken)
    assert not any(finished.folder.glob("results/.checkpoints/**/*.npz"))


def test_a_full_disk_is_explained_and_then_a_deleted_figure_is_only_redrawn(finished, quick_run):
    figure, study = "results/akter/figures/indices.png", "results/akter/studies/sensitivity.json"
    computed_at = (finished / study).stat().st_mtime_ns
    limit = (finished / figure).stat().st_size - 1000
    (finished / figure).unlink()

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    said = finished.reproduce(figure, "--quick", exits=1, preexec_fn=fill_disk)
    assert "draw_akter_sensitivity failed" in said and "free disk space" in said
    assert "Traceback" not in said and "reproduced" not in said and len(said.splitlines()) < 8
    assert "Traceback" in (finished / "logs/draw_akter_sensitivity.log").read_text()
    assert not list((finished / "results/akter/figures").glob("*indices*"))

    assert "Running 1 job on" in finished.reproduce(figure, "--quick")
    assert (finished / figure).read_bytes() == (quick_run / figure).read_bytes()
    assert (finished / study).stat().st_mtime_ns == computed_at


def test_a_quick_run_says_when_it_replaces_full_results(tmp_path):
    checkout = Checkout.copied_to(tmp_path)
    result = checkout / "results/akter/studies/sensitivity.json"
    assert "QUICK" not in checkout.reproduce("akter_sensitivity")
    assert not StoredResults.read(result).quick
    said = checkout.reproduce("akter_sensitivity", "--quick")
    assert "will replace the full results of 1 " in said and "QUICK RUN" in said
    assert StoredResults.read(result).quick


def test_full_results_come_back_after_a_quick_run_but_only_for_the_same_job(tmp_path):
    job = jobs_of(configured())["hanif_reproduction"].model_copy(update={"settings": {}})
    result, chain = tmp_path / "hanif/studies/reproduction.json", tmp_path / "chain.txt"
    runs = []

    def chain_after(**changes):
        snakemake = SimpleNamespace(
            input=InputFiles(),
            output=OutputFiles(fromdict={"results": str(result), "chain": str(chain)}),
            params=Params(fromdict={"job": job.model_copy(update=changes).model_dump_json()}),
            log=[tmp_path / "log"],
            threads=1,
        )
        with suppress(SystemExit), running(snakemake, StudySettings) as study:
            runs.append(study)
            chain.write_text(str(len(runs)))
            study.store(Results())
        assert StoredResults.read(result).quick == changes.get("quick", False)
        return int(chain.read_text())

    assert [chain_after(), chain_after(quick=True), chain_after(quick=True)] == [1, 2, 3]
    assert chain_after() == 1
    assert chain_after() == 4, "a forced rerun must compute"
    assert [chain_after(quick=True), chain_after(seed=2)] == [5, 6]


HOLD_THE_JOB = """
import sys, time
from pathlib import Path

is_job = sys.orig_argv[-1].endswith("ingest_bangladesh.py") or "forking" in sys.orig_argv[-1]
if is_job and Path("hold").exists():
    from fracdengue.pipeline import ingestion

    def wait(*_):
        Path("started").touch()
        while Path("hold").exists():
            time.sleep(0.02)

    ingestion.ingest_bangladesh = wait
"""


def test_the_lock_lasts_while_a_job_outlives_its_run_whatever_the_flags(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(HOLD_THE_JOB)
    checkout, env = (
        Checkout(tmp_path),
        {"PYTHONPATH": os.pathsep.join(map(str, [tmp_path, ROOT / "src"]))},
    )
    line = [sys.executable, "-m", "snakemake", "ingest_bangladesh", "-c1", "-s", ROOT / "Snakefile"]
    (tmp_path / "hold").touch()
    try:
        with subprocess.Popen([*line, "--no-hooks"], cwd=tmp_path, env=os.environ | env) as run:
            while not (tmp_path / "started").exists():
                assert run.poll() is None
                time.sleep(0.02)
            run.kill()
        said = checkout.reproduce("ingest_bangladesh", "--", "--no-hooks", env=env, exits=2)
        assert "Another run is at work" in said and "up to date" not in said
    finally:
        (tmp_path / "hold").unlink()
    with (tmp_path / ".snakemake/fracdengue.jobs.lock").open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
    assert "Running 1 job" in checkout.reproduce("ingest_bangladesh", env=env)


def test_ctrl_c_leaves_no_process_and_no_lock(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(HOLD_THE_JOB)
    env = {"PYTHONPATH": os.pathsep.join(map(str, [tmp_path, ROOT / "src"]))}
    (tmp_path / "hold").touch()

    def as_in_a_terminal():
        os.setsid()
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # tests in the background inherit SIG_IGN

    with Checkout(tmp_path).start("ingest_bangladesh", env=env, preexec_fn=as_in_a_terminal) as run:
        try:
            while not (tmp_path / "started").exists():
                assert run.poll() is None, run.stdout.read()
                time.sleep(0.02)
            os.killpg(run.pid, signal.SIGINT)
            said, _ = run.communicate(timeout=60)  # ends when every process has closed the pipe
        finally:
            (tmp_path / "hold").unlink()
    assert run.returncode and "Interrupted" in said and "Traceback" not in said
    assert not (tmp_path / "results/data/bangladesh.csv").exists()
    with (tmp_path / ".snakemake/fracdengue.jobs.lock").open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
