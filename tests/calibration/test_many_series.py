from pathlib import Path

import pandas as pd
import pytest

from fracdengue import InputError
from fracdengue.pipeline import series_fit
from fracdengue.pipeline.schema import Config
from fracdengue.pipeline.series import plan_series
from fracdengue.pipeline.series_outputs import draw_series, summarise_series


def planned(**series):
    counts = {"assumption_samples": 1, "quick_assumption_samples": 1}
    return plan_series(Config(seed=1, quick=True, papers={}, series=series, **counts))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"popluation": 5}, "series.north.popluation is not known. Did you mean population"),
        ({"population": -5}, "series.north.population is -5"),
        ({"model": "akhter"}, "series.north.model.*Did you mean 'akter'"),
        ({"from": "last May"}, "series.north.from"),
    ],
)
def test_a_bad_setting_names_its_key(change, message):
    with pytest.raises(InputError, match=message):
        planned(north={"file": "cases.csv", "population": 1000} | change)


def test_bad_series_do_not_lose_the_good_one(tmp_path, monkeypatch, outbreak, hasty):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(series_fit, "QUICK", hasty.settings)
    outbreak(24).astype({"cases": int}).to_csv("cases.csv", index=False)
    Path("broken.py").write_text("model = (")
    good = {"file": "cases.csv", "population": 200_000, "from": "2021-02"}
    jobs = planned(
        short=good | {"to": "2021-03"},
        good=good,
        absent=good | {"file": "absent.csv"},
        broken=good | {"model": "broken.py"},
    )
    Path("results/series/short").mkdir(parents=True)
    Path("results/series/short/estimates.csv").write_text("from when it was longer")
    for name, job in jobs.items():
        folder = f"results/series/{name}"
        series_fit.fit_series(job.model_dump_json(), "", f"{folder}/figures.json", cores=1)
        draw_series(f"{folder}/figures.json", f"{folder}/figures")
    summarise_series({name: f"results/series/{name}/fit.json" for name in jobs}, "summary.csv")

    table = pd.read_csv("summary.csv", index_col="series")
    assert table["status"].tolist() == ["failed", "fitted", "failed", "failed"]
    assert table.loc["good", "periods"] == 20 and table.loc["good", "r0"] > 1
    for name, reason in {"short": "too short", "absent": "absent.csv", "broken": "Syntax"}.items():
        assert reason in table.loc[name, "note"]
    assert Path("results/series/good/figures/fit.png").exists()
    assert not Path("results/series/short/estimates.csv").exists()
