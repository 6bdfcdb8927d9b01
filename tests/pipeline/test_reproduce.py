"""The command, and what it says."""

import json
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
import yaml
from snakemake.settings.types import DeploymentMethod

import fracdengue
from fracdengue.pipeline.lifecycle import job_environment
from fracdengue.pipeline.summary import summarise
from tests.pipeline.checkout import ROOT


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("tnag", "Unknown target 'tnag'. Did you mean 'tang'?"),
        ("--cores 0", "The number of cores is 0"),
        ("--copy-config tang", "runs nothing"),
        ("-- --frobnicate", "unrecognized arguments: --frobnicate"),
        ("--quick -- --config sed=2", "Config key sed is not known. Did you mean seed?"),
        ("-- --config papers.sk.parameters.b=2", "a nested key as in"),
        ("-- -n --config assumption_samples=1000000000", "less than or equal to 10000"),
        ("-- --configfile absent.yaml", "Cannot read absent.yaml"),
        ("-- --configfile=mine.yaml", "Config key seed is -1"),
    ],
)
def test_bad_input_exits_2_with_one_message(command, tmp_path, arguments, message):
    (tmp_path / "mine.yaml").write_text("seed: -1")
    run = command("reproduce", *arguments.split(), cwd=tmp_path)
    assert (run.returncode, run.stdout) == (2, "")
    assert message in run.stderr and len(run.stderr.splitlines()) == 1
    assert not (tmp_path / "results").exists()


def test_quick_keeps_a_profiles_config_and_a_folder_named_default_is_no_profile(command, tmp_path):
    for name in ("default", "site"):
        (tmp_path / name).mkdir()
    (tmp_path / "site/config.yaml").write_text("config: [seed=-7]")
    run = command("reproduce", "--quick", "--", "-n", "--profile", "site", cwd=tmp_path)
    assert run.returncode == 2 and "seed is -7" in run.stderr
    run = command("reproduce", "docs", "--quick", "--", "-C", "quick=false", cwd=tmp_path)
    assert "cannot come from a quick run" in run.stderr


def test_a_configfile_may_be_utf_16(command, tmp_path):
    (tmp_path / "mine.yaml").write_text("seed: -3  # µ", "utf-16")
    run = command("reproduce", "--", "-n", "--configfile", "mine.yaml", cwd=tmp_path)
    assert run.returncode == 2 and "seed is -3" in run.stderr


def test_without_posix_locks_it_asks_for_wsl(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "fcntl", None)
    with pytest.raises(fracdengue.InputError, match="WSL"):
        fracdengue.reproduce("data")


def test_series_may_have_any_name_and_a_run_that_fits_none_fails(command, tmp_path):
    (tmp_path / "cases{2023}.csv").write_text("week,cases\n2023-W01,3\n2023-W02,5\n")
    one = {"file": "cases{2023}.csv", "population": 1000}
    names = ["São Paulo", "a{b}/c", 2023]
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text(
        yaml.safe_dump({"series": dict.fromkeys(names, one)}, sort_keys=False)
    )
    for _ in range(2):  # also when there is nothing left to do
        run = command("reproduce", "series", "--cores", 1, cwd=tmp_path)
        assert run.returncode == 1 and "No series could be fitted" in run.stderr
    table = pd.read_csv(tmp_path / "results/series/summary.csv")
    assert list(table["series"]) == [*map(str, names)] and table["note"].str.contains("short").all()
    assert (tmp_path / "results/series/São Paulo/fit.json").exists()


def test_a_conda_job_gets_the_snakemake_that_starts_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    conda = SimpleNamespace(deployment_method={DeploymentMethod.CONDA})
    file = job_environment(ROOT / "environment.yml", SimpleNamespace(deployment_settings=conda))
    listed = yaml.safe_load(Path(file).read_text())["dependencies"][-1]["pip"]
    assert {f"{name}=={version(name)}" for name in ("snakemake", "numpy")} < set(listed)
    assert all("==" in line for line in listed)


def test_copying_the_config_never_overwrites(command, tmp_path):
    mine = tmp_path / "config/papers/tang.yaml"
    mine.parent.mkdir(parents=True)
    mine.write_text("parameters: {b: 0.6}")
    run = command("reproduce", "--copy-config", cwd=tmp_path)
    assert run.returncode == 0 and "1 that existed" in run.stderr
    assert mine.read_text() == "parameters: {b: 0.6}"
    for name in ("config/config.yaml", "config/papers/sk.yaml"):
        assert (tmp_path / name).read_bytes() == (ROOT / name).read_bytes()


def test_progress_is_a_line_for_each_job(quick_run):
    said = (quick_run / "said.txt").read_text()
    total = int(re.search(r"^Running (\d+) jobs on", said, re.MULTILINE)[1])
    assert re.findall(rf" (\d+)/{total}  ", said) == [str(n + 1) for n in range(total)]
    assert "jobid" not in said and "DAG" not in said


def test_the_summary_counts_only_what_this_run_vouches_for(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    stale, own = Path("results/claims.csv"), Path("results/tang/claims.csv")
    study = Path("results/tang/studies/sweeps.json")
    study.parent.mkdir(parents=True)
    stale.write_text("paper,verdict\nsk,reproduced\n")
    own.write_text("paper,verdict\ntang,differs\ntang,differs\ntang,reproduced\n")
    found = {"paper": "tang", "study": "sweeps", "quick": False, "stand_in": True}
    study.write_text(json.dumps(found | {"findings": {"warnings": ["Two runs failed."]}}))
    summary = summarise({own, study})
    assert re.search(r"^tang +1 +2( +0)+$", summary, re.MULTILINE) and "\nsk " not in summary
    assert "Warning (tang_sweeps): Two runs failed." in summary
    assert "STAND-IN" in summary and "QUICK" not in summary
    assert "From an earlier run, until you make `all`: results/claims.csv" in summary


def test_snakemake_finds_nothing_to_lint(tmp_path):
    line = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", "--lint"]
    run = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
