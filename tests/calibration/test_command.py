import json

import arviz
import numpy as np
import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

from fracdengue import InputError
from fracdengue.api import fit as api
from fracdengue.cli import fit as cli
from fracdengue.report.fits.folder import FIT_FILES, files_of, replacing_fit, require_usable
from fracdengue.report.fits.rows import FORMAT


@pytest.fixture(autouse=True)
def short_chains(monkeypatch, hasty):
    monkeypatch.setattr(api, "QUICK", hasty.settings)


def saved(frame, folder):
    frame.astype({"cases": "Int64"}).to_csv(folder / "cases.csv", index=False)
    return folder / "cases.csv"


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def fill(folder, memory, failure=None):
    with replacing_fit(folder, memory) as scratch:
        for name in files_of(memory):
            (scratch / name).write_text(
                json.dumps({"format": FORMAT, "memory": memory, "setup": {}})
            )
        if failure:
            raise failure


def test_a_fit_writes_what_it_returns(tmp_path, sir, outbreak):
    frame, out = outbreak(20), tmp_path / "my district"
    frame.loc[5, "cases"] = np.nan
    record = api.fit(saved(frame, tmp_path), 200_000, out=out, model=sir, memory=True, quick=True)

    assert set(contents(out)) == set(files_of(memory=True))
    assert json.loads((out / "fit.json").read_text()) == record
    assert (record["series"]["periods"], record["series"]["missing"]) == (19, 1)
    draws = arviz.from_netcdf(out / "posterior.nc").posterior["r0"]
    table = pd.read_csv(out / "estimates.csv", index_col="name")
    assert table.loc["r0", "median"] == pytest.approx(float(draws.median()))
    fitted = pd.read_csv(out / "fitted.csv")
    assert np.isnan(fitted["cases"][5]) and fitted["expected"][5] > fitted["expected"][4]
    forecasts = pd.read_csv(out / "forecasts.csv")
    assert (forecasts["known_until"] < forecasts["start"]).all()
    assert {*table["run"], *fitted["run"], *forecasts["run"]} == {"quick"}
    assert (out / "summary.txt").read_text().startswith("Quick run")


@pytest.mark.parametrize(
    ("freq", "population", "height"),
    [("D", 800, 6), ("MS", 1.4e9, 300), ("7D", 2e8, 400_000)],
)
def test_any_calendar_and_size_of_population(tmp_path, sir, series, freq, population, height):
    length = 90 if freq == "D" else 16
    curve = height / np.cosh(np.linspace(-3, 3, length)) ** 2
    frame = series(np.random.default_rng(0).poisson(curve), freq)
    record = api.fit(saved(frame, tmp_path), population, model=sir, seasonal=False, quick=True)
    assert record["agreement"]["r_squared"] > 0.5
    assert record["estimates"]["r0"]["low"] > 1


def test_a_series_that_no_outbreak_explains_gets_a_warning(tmp_path, sir, series):
    file = saved(series([900, 40, 15] * 5, "YS"), tmp_path)
    assert "less than half" in api.fit(file, 1e6, model=sir, quick=True)["warnings"][0]


@pytest.mark.parametrize(
    ("options", "reason"),
    [({"seed": -1}, "seed"), ({"cores": 0}, "cores"), ({"weer": {}}, "Did you mean")],
)
def test_bad_arguments_leave_nothing_behind(tmp_path, series, options, reason):
    with pytest.raises(InputError, match=reason):
        api.fit(saved(series([4, 9] * 9), tmp_path), 1e5, out=tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("typed", ["2347833", "2,347,833", "2.347.833", "2.347833e6"])
def test_the_command_reads_a_population_as_people_write_it(monkeypatch, typed):
    def stop(_, population, **__):
        raise InputError(population)

    monkeypatch.setattr(api, "fit", stop)
    app = typer.Typer()
    app.command()(cli.fit)
    result = CliRunner().invoke(app, ["cases.csv", "--population", typed, "--out", "out"])
    assert result.exception.args == (2_347_833,)


def test_a_new_fit_replaces_all_of_the_last_and_nothing_else(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    fill(tmp_path, memory=True)
    fill(tmp_path, memory=False)
    assert set(contents(tmp_path)) == {*FIT_FILES, "notes.txt"}


def test_a_failed_fit_leaves_the_last_one_whole(tmp_path):
    fill(tmp_path, memory=True)
    before = contents(tmp_path)
    with pytest.raises(OSError, match="disk"):
        fill(tmp_path, memory=False, failure=OSError("disk full"))
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["summary.txt", "fit.json", "forecasts.csv"])
def test_a_users_file_is_never_replaced(tmp_path, name):
    if name == "forecasts.csv":
        fill(tmp_path, memory=False)
    (tmp_path / name).write_text("[]")
    with pytest.raises(InputError, match=f"{name} exists"):
        fill(tmp_path, memory=True)
    assert (tmp_path / name).read_text() == "[]"


def test_a_file_in_place_of_the_folder_is_refused(tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(InputError, match="is a file"):
        require_usable(tmp_path / "taken" / "below", memory=False)
