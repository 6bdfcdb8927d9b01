"""The quick run against tests/baselines, and proof that the comparison can fail."""

import csv
import json
import shutil

import pytest
import xarray
import yaml

from tests.regression import baselines
from tests.regression.__main__ import main
from tests.regression.baselines import committed, compare, differences, read_baseline
from tests.regression.summary import figure_entries, studies_of, summarise


@pytest.fixture
def run(quick_run, tmp_path):
    """A copy of the quick run's numbers, to tamper with."""
    drawn = shutil.ignore_patterns("*.png", "*.pdf", "*.html")
    shutil.copytree(quick_run / "results", tmp_path / "results", ignore=drawn)
    return tmp_path


@pytest.fixture
def own_baselines(tmp_path, monkeypatch):
    """A copy of the baselines, to refresh."""
    copy = shutil.copytree(baselines.BASELINES, tmp_path / "baselines")
    monkeypatch.setattr(baselines, "BASELINES", copy)
    return copy


def edit(file, change):
    with file.open(encoding="utf-8", newline="") as lines:
        rows = list(csv.DictReader(lines))
    with file.open("w", encoding="utf-8", newline="") as lines:
        writer = csv.DictWriter(lines, list(rows[0]))
        writer.writeheader()
        writer.writerows(change(rows))


def scale_first(file, column, factor, **where):
    """Scale the first number in one cell."""

    def change(rows):
        row = next(row for row in rows if where.items() <= row.items())
        first, comma, rest = row[column].partition(",")
        row[column] = f"{float(first) * factor}{comma}{rest}"
        return rows

    edit(file, change)


def as_if_on_the_stand_in(run, study):
    file = run / "results/{}/studies/{}.json".format(*study.split("/"))
    file.write_text(json.dumps(json.loads(file.read_text("utf-8")) | {"stand_in": True}))


@pytest.mark.parametrize("study", committed())
def test_a_study_is_as_committed(study, quick_run):
    if found := compare(quick_run, study):
        pytest.fail("\n".join([*found, "If that is intended, run `make baselines`."]), False)


def test_every_study_table_figure_and_claim_has_a_baseline(quick_run):
    assert studies_of(quick_run) == committed()
    results = quick_run / "results"
    held = {
        (study.split("/")[0], name.split("/")[0])
        for study in committed()
        for name in read_baseline(study)
    }
    for kind in ("table", "figure"):
        for file in results.glob(f"*/{kind}s/*.csv"):
            assert (file.parents[1].name, f"{kind} {file.stem}") in held
    with (results / "claims.csv").open(encoding="utf-8", newline="") as lines:
        assert {(row["paper"], f"claim {row['id']}") for row in csv.DictReader(lines)} <= held


def test_no_tolerance_outlives_what_it_was_for(quick_run):
    for file in baselines.BASELINES.glob("*/tolerances.yaml"):
        for name, patterns in yaml.safe_load(file.read_text("utf-8")).items():
            summary = summarise(quick_run, f"{file.parent.name}/{name}")
            places = [f"{key}: {field}" for key, one in summary.entries.items() for field in one]
            for pattern in () if summary.stand_in else patterns:
                assert any(baselines.matches(pattern, place) for place in places), pattern


@pytest.mark.parametrize("study", committed())
def test_a_baseline_that_is_not_only_a_diagram_holds_numbers(study):
    entries = read_baseline(study)
    values = [value for entry in entries.values() for value in entry.values()]
    assert any(isinstance(one, float) for one in values) or all(" to " in key for key in entries)


@pytest.mark.parametrize(
    ("study", "file", "column", "factor", "where"),
    [
        ("hanif/theorems", "tables/equilibria.csv", "endemic, computed", 1.001, {}),
        ("tang/measures", "tables/trends.csv", "readings", 1.001, {}),
        ("hanif/measures", "claims.csv", "computed", 1.001, {"id": "hanif.r0"}),
        ("akter/posterior", "tables/estimates.csv", "median", 1.25, {"unknown": "growth"}),
    ],
    ids=["table cell", "number in text", "claim value", "sampled median"],
)
def test_one_moved_number_is_caught(study, file, column, factor, where, run):
    scale_first(run / "results" / study.split("/")[0] / file, column, factor, **where)
    (found,) = compare(run, study)
    assert f": {column} was " in found


def test_a_changed_verdict_is_caught(run):
    edit(run / "results/tang/claims.csv", lambda rows: [r | {"verdict": "not_run"} for r in rows])
    assert any("verdict was reproduced, is not_run" in one for one in compare(run, "tang/theorems"))


def test_moved_draws_are_caught(run):
    file = run / "results/akter/posterior.nc"
    with xarray.open_datatree(file) as groups:
        groups.load()
    groups["posterior"]["growth"] = 1.25 * groups["posterior"]["growth"]
    groups.to_netcdf(file, engine="h5netcdf")
    assert any(
        one.startswith("posterior growth: median") for one in compare(run, "akter/posterior")
    )


@pytest.mark.parametrize(("study", "figure"), [("tang/sweeps", "fig01"), ("sk/estimates", "fig01")])
def test_a_dropped_curve_is_caught(study, figure, run):
    def without_first_line(rows):
        first = next(row for row in rows if row["kind"] == "line")
        return [row for row in rows if any(row[key] != first[key] for key in ("panel", "series"))]

    edit(run / "results" / study.split("/")[0] / f"figures/{figure}.csv", without_first_line)
    found = compare(run, study)
    assert any(f"{figure}/(a) line" in one and one.endswith("is gone") for one in found)


def test_a_change_of_one_percent_in_a_parameter_is_caught(command, tmp_path):
    changed = {"tang": "gamma", "hanif": "beta_h"}
    command("reproduce", "--copy-config", cwd=tmp_path)
    for paper, name in changed.items():
        file = tmp_path / f"config/papers/{paper}.yaml"
        settings = yaml.safe_load(file.read_text("utf-8"))
        settings["parameters"][name] *= 1.01
        file.write_text(yaml.safe_dump(settings, sort_keys=False), "utf-8")
    targets = [f"results/{paper}/figures/fig02.csv" for paper in changed]
    done = command("reproduce", "--quick", "--cores", 1, *targets, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    for paper in changed:
        old = read_baseline(f"{paper}/sweeps")
        drawn = [figure_entries(file) for file in tmp_path.glob(f"results/{paper}/figures/*.csv")]
        plots = [new for new in drawn if any(new.values())]
        assert len(plots) >= 5
        for new in plots:
            assert differences({name: old[name] for name in new}, new, {}), next(iter(new))


def test_on_the_stand_in_only_structure_counts_and_nothing_may_be_judged(run):
    as_if_on_the_stand_in(run, "sk/best_fits")
    scale_first(run / "results/sk/tables/best_fits.csv", "All free", 2)
    for verdict, passes in (("not_run", True), ("reproduced", False)):
        judged = {"verdict": verdict}
        edit(run / "results/sk/claims.csv", lambda rows, new=judged: [row | new for row in rows])
        assert (compare(run, "sk/best_fits") == []) == passes


def test_one_paper_is_refreshed_from_a_partial_run(run, own_baselines):
    for paper in ("ahman", "akter", "tang"):
        shutil.rmtree(run / "results" / paper)
    as_if_on_the_stand_in(run, "sk/best_fits")
    scale_first(run / "results/sk/tables/best_fits.csv", "All free", 2)
    scale_first(run / "results/hanif/tables/r0.csv", "value", 2)
    (own_baselines / "hanif/dropped.json").write_text("{}")
    kept = [own_baselines / name for name in ("tang/sweeps.json", "sk/best_fits.json")]
    before = [file.read_bytes() for file in kept]

    assert main([str(run), "hanif"]) == 1
    with pytest.raises(SystemExit):
        main([str(run), "--refresh"])
    assert main([str(run), "hanif", "--refresh"]) == 0
    main([str(run), "sk/best_fits", "--refresh"])
    assert "hanif/dropped" not in committed()
    assert [file.read_bytes() for file in kept] == before


def test_counts_stay_out_of_a_summary_however_they_are_drawn(tmp_path):
    curves = {"points,scaled": (0.7, 0.8), "line,counts": (7, 8), "line,model": (1.5, 2.5)}
    rows = [f"a,{name},{x},{y},,," for name, ys in curves.items() for x, y in enumerate(ys)]
    (tmp_path / "fit.csv").write_text("\n".join(["panel,kind,series,x,y,low,high,z", *rows]))
    entries = figure_entries(tmp_path / "fit.csv", private=True)
    kept = {name for name, numbers in entries.items() if numbers and name.endswith("y")}
    assert kept == {"figure fit/(a) line model: y"}
