"""What users stored with the first release still opens."""

import json
import shutil

import arviz
import pandas as pd
import pytest

import fracdengue
from tests.compatibility.surface import STORED, columns_of, keys_of


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path / "stored")


def contents_of(posterior):
    """The variables of each group, with their dimensions."""
    draws = arviz.from_netcdf(posterior)
    return {
        (group, name, variable.dims)
        for group in draws.groups()
        for name, variable in draws[group].items()
    }


def test_a_copied_config_is_accepted_for_every_target(command, folder):
    done = command("reproduce", "all", "seasons", "--", "--dry-run", cwd=folder)
    assert done.returncode == 0, done.stderr


def test_added_series_and_papers_keep_their_keys_and_paths(command, folder):
    targets = ["series/north/fit.json", "series/summary.csv", "nets/figures/biting.png"]
    extra = ["--dry-run", "--configfile", "optional_keys.yaml"]
    done = command("reproduce", *(f"results/{one}" for one in targets), "--", *extra, cwd=folder)
    assert done.returncode == 0, done.stderr


def test_edits_to_a_copied_config_take_effect(command, folder):
    file = folder / "config/papers/tang.yaml"
    text = file.read_text("utf-8").replace("  beta_v: 0.75\n", "  beta_v: 0.7\n")
    file.write_text(text.replace("source: Theorem 14", "source: My theorem"), "utf-8")
    targets = ["results/tang/tables/table1.csv", "results/tang/claims.csv"]
    done = command("reproduce", "--quick", "--cores", 1, *targets, cwd=folder)
    assert done.returncode == 0, done.stderr
    table, claims = (pd.read_csv(folder / target) for target in targets)
    assert float(table.set_index("name")["used"]["beta_v"]) == 0.7
    assert claims.set_index("id")["source"]["tang.theorem-14"].startswith("My theorem")


def test_a_model_file_has_the_same_solution():
    stored = pd.read_csv(STORED / "solution.csv")
    solution = fracdengue.simulate(STORED / "model.py", 28, every=7)
    assert solution[stored.columns].to_numpy() == pytest.approx(stored.to_numpy(), rel=1e-5)


def test_a_new_fit_replaces_a_stored_one_and_holds_all_that_it_held(folder):
    options = {"model": folder / "model.py", "memory": True, "quick": True, "cores": 1}
    record = fracdengue.fit(folder / "cases.csv", 100_000, out=folder / "fit", **options)

    stored = json.loads((STORED / "fit/fit.json").read_text("utf-8"))
    assert set(keys_of(stored)) <= set(keys_of(record))
    r0 = stored["estimates"]["r0"]
    assert r0["low"] < record["estimates"]["r0"]["median"] < r0["high"]
    for old in (STORED / "fit").iterdir():
        new = folder / "fit" / old.name
        assert new.stat().st_mtime != old.stat().st_mtime, f"{old.name} was not replaced"
        if old.suffix == ".csv":
            assert set(columns_of(old)) <= set(columns_of(new))
        if old.suffix == ".nc":
            assert contents_of(old) <= contents_of(new)


def test_a_stored_posterior_opens_and_is_laid_out_as_a_new_one(quick_run):
    stored = contents_of(STORED / "sk_posterior.nc")
    assert ("posterior", "alpha", ("chain", "draw")) in stored
    assert stored <= contents_of(quick_run / "results/sk/posterior.nc")
