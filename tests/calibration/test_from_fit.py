"""`simulate`, `analyze` and `control` carry on from a fit's folder."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fracdengue
from fracdengue import Caputo, Control, Flow, Infection, InputError
from fracdengue.api import fit as api
from fracdengue.calibration.central import central_values
from fracdengue.calibration.real_units import rates_in_cost, without_idle_rates
from fracdengue.models.catalogue import load_model, model_names
from fracdengue.models.problem import Problem
from fracdengue.models.records import model_record, recorded_model
from fracdengue.report.fits.summary import summary_text

STORED = Path(__file__).parents[1] / "compatibility" / "stored"
PEOPLE = 500_000  # two and a half times the model's


@pytest.fixture(scope="module")
def model(sir):
    """With a vaccination that is off. It is a `Model`, so no file can stand in for the record."""
    return replace(
        sir,
        parameters={**sir.parameters, "v": 0.0, "w": 1e9},
        flows=[*sir.flows, Flow("S", "R", "v * S")],
        control=Control({"v": (0, 0.01)}, "I + w * v**2"),
    )


@pytest.fixture(scope="module")
def folders(tmp_path_factory, model, outbreak):
    top = tmp_path_factory.mktemp("fits")
    outbreak(40).astype({"cases": int}).to_csv(top / "cases.csv", index=False)
    estimate = {"beta": (0.001, 100), "I": (1, 1000), "reporting": (0.01, 1)}
    kinds = {
        "declared": {"estimate": estimate},
        "rescaled": {"population": PEOPLE, "parameters": {"alpha": 1}, "profile": "r0"},
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(api, "write_figure", lambda _, path, quick: path.touch())
        for name, options in kinds.items():
            api.fit(top / "cases.csv", out=top / name, model=model, quick=True, **options)
    return top


def record_of(folder):
    return json.loads((folder / "fit.json").read_text())


def assert_gives_the_fit(folder, model=None):
    table, fitted = fracdengue.simulate(model, fit=folder), pd.read_csv(folder / "fitted.csv")
    assert table["date"].astype(str).tolist()[:-1] == fitted["start"].tolist()
    width = (fitted["expected_high"] - fitted["expected_low"]).to_numpy()
    for name in ("expected", "expected_low", "expected_high"):
        assert (np.abs(table[name].to_numpy()[1:] - fitted[name]) < 0.2 * width + 0.02).all()
    record, found = record_of(folder), fracdengue.analyze(model, fit=folder)
    r0 = record["estimates"].get("r0") or record["derived"]["r0"]
    assert found["r0"] == pytest.approx(r0["median"], rel=0.003)
    assert found["r0_interval"] == [r0["low"], r0["high"]]
    return table


def test_a_declared_fit_is_the_model_at_its_estimates(folders, model):
    table = assert_gives_the_fit(folders / "declared")
    values = fracdengue.analyze(fit=folders / "declared")["fit"]["values"]
    given = {"parameters": {"beta": values["beta"]}, "initial": {"I": values["I"]}}
    direct = fracdengue.simulate(model, 280, every=7, **given)
    assert table[direct.columns].to_numpy() == pytest.approx(direct.to_numpy(), rel=1e-9)


def test_a_rescaled_fit_counts_real_people(folders):
    table = assert_gives_the_fit(folders / "rescaled")
    assert (table["S"] + table["I"] + table["R"]).to_numpy() == pytest.approx(PEOPLE)
    assert table["cases"].to_numpy() == pytest.approx(table["S"][0] - table["S"], abs=1)


def test_a_folder_of_the_first_release_needs_only_its_model():
    assert_gives_the_fit(STORED / "fit", STORED / "model.py")
    with pytest.raises(InputError, match=r"only the name of its model.*nets\.py --fit"):
        fracdengue.simulate(fit=STORED / "fit")
    model = load_model(STORED / "model.py")
    edited = replace(model, parameters={**model.parameters, "gamma": 0.02, "nu": 1.0})
    with pytest.raises(InputError, match="not the model that was fitted"):
        fracdengue.simulate(edited, fit=STORED / "fit")


@pytest.mark.parametrize("kind", ["declared", "rescaled"])
def test_values_are_set_on_top_and_a_new_measure_acts_in_real_time(folders, kind):
    folder = folders / kind
    table = fracdengue.simulate(fit=folder, until=50, parameters={"v": 0.01}, initial={"I": 0})
    assert table["S"].to_numpy() == pytest.approx(table["S"][0] * np.exp(-0.01 * table["t"]))
    before, after = (fracdengue.analyze(fit=folder, parameters={"gamma": x}) for x in (0.05, 0.1))
    assert after["r0"] == pytest.approx(before["r0"] / 2)
    assert after["r0_interval"] == pytest.approx(np.divide(before["r0_interval"], 2))
    # With nothing changed, the interval is from all the draws and not from 400.
    whole = fracdengue.analyze(fit=folder)["r0_interval"]
    assert before["r0_interval"] == pytest.approx(whole, abs=0.3 * np.ptp(whole))


def test_the_band_of_the_counts_keeps_the_doubt_about_reporting(folders):
    row = fracdengue.simulate(
        fit=folders / "declared", parameters={"beta": 0.09}, initial={"I": 200}
    )
    row, share = row.iloc[1], record_of(folders / "declared")["estimates"]["reporting"]
    assert row["cases_low"] == row["cases_high"]
    ends = [row[f"expected_{end}"] / row["cases"] for end in ("low", "high")]
    assert ends == pytest.approx([share["low"], share["high"]], rel=0.02)


def test_a_rescaled_fits_own_unknowns_can_be_set(folders):
    assert fracdengue.analyze(fit=folders / "rescaled", parameters={"r0": 0.7})["r0"] == (
        pytest.approx(0.7)
    )


@pytest.mark.parametrize(("kind", "scale"), [("declared", 1), ("rescaled", 2.5)])
def test_control_prices_what_simulate_gives(folders, kind, scale):
    found = fracdengue.control(fit=folders / kind, until=100)
    policy = {"v": (found["t"], found["controls"]["v"])}
    for priced, parameters in ((found["baseline"], {}), (found, policy)):
        table = fracdengue.simulate(fit=folders / kind, until=100, parameters=parameters)
        assert priced["cases"] == pytest.approx(table["cases"].iloc[-1], rel=1e-4)
        ill = np.trapezoid(table["I"], table["t"])
        assert priced["objective"] - priced["spending"] == pytest.approx(ill, rel=1e-3)
    constant = found["best_constant"]
    assert constant["spending"] == pytest.approx(scale * 1e11 * constant["mean_controls"]["v"] ** 2)
    low, high = found["averted_interval"]
    assert 0 < low < found["baseline"]["cases"] - found["cases"] < high


def test_a_rescaled_fit_profiles_r0(folders):
    record = record_of(folders / "rescaled")
    profile, r0 = record["profiles"]["r0"], record["estimates"]["r0"]
    assert profile["low"] < r0["median"] < profile["high"]
    assert profile["high"] - profile["low"] == pytest.approx(r0["high"] - r0["low"], rel=0.3)


def test_the_summary_counts_infections_only_where_they_add_up(folders):
    record = record_of(folders / "rescaled")
    table = fracdengue.simulate(fit=folders / "rescaled")
    fall = record["derived"]["susceptible_fall"]
    assert fall["low"] < 1 - table["S"].min() / table["S"][0] < fall["high"]
    text = " ".join(summary_text(record).split())
    assert "infections per 100 people" in text and "try --seasonal" in text
    small = {"susceptible_fall": dict.fromkeys(fall, 0.04)}
    text = " ".join(summary_text(record | {"fixed_orders": {"a": 0.7}, "derived": small}).split())
    assert "fall by 4%" in text and "per 100 people" not in text and "--seasonal" not in text


def cut(name):
    return lambda folder: (folder / name).write_bytes((folder / name).read_bytes()[:300])


def edit(change):
    def apply(folder):
        change(record := record_of(folder))
        (folder / "fit.json").write_text(json.dumps(record))

    return apply


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (shutil.rmtree, "There is no folder"),
        (lambda folder: (folder / "fit.json").unlink(), "has no fit.json"),
        (lambda folder: (folder / "posterior.nc").unlink(), "posterior.nc is missing"),
        *(
            (cut(name), f"Cannot read .*{name}")
            for name in ("fit.json", "fitted.csv", "posterior.nc")
        ),
        (lambda x: shutil.copy(x.parent / "other.nc", x / "posterior.nc"), "posterior.nc"),
        (edit(lambda record: record.pop("series")), "lacks 'series'"),
        (edit(lambda record: record.update(format="other")), "not a fit"),
        (edit(lambda record: record.update(error="Too short.")), "not fitted: Too short"),
        (edit(lambda x: x["setup"]["declaration"]["parameters"].update(gamma=1)), "not the model"),
        (edit(lambda x: x["setup"]["declaration"]["flows"][0].update(rate="f(S)")), "fit.json"),
    ],
)
def test_a_damaged_folder_gets_one_message(folders, tmp_path, damage, reason):
    shutil.copy(folders / "rescaled/posterior.nc", tmp_path / "other.nc")
    damage(folder := shutil.copytree(folders / "declared", tmp_path / "fit"))
    with pytest.raises(InputError, match=reason):
        fracdengue.simulate(fit=folder)


def test_a_model_or_a_fit_but_not_both(folders):
    for arguments, reason in [
        ({"until": 5}, "No model is given"),
        ({"model": "sk"}, "No end time"),
        ({"model": folders / "declared", "until": 5}, "write --fit"),
        ({"model": "sk", "fit": folders / "declared"}, "not both"),
        ({"fit": folders}, "such as .*declared"),
        ({"fit": folders / "rescaled", "parameters": {"gama": 1}}, "Did you mean 'gamma'"),
    ]:
        with pytest.raises(InputError, match=reason):
            fracdengue.simulate(**arguments)


def test_a_recorded_declaration_is_the_same_model(model):
    mixed = replace(model, operator=Caputo({"S": "alpha", "I": 0.9, "R": 1}))
    for one in (*map(load_model, model_names()), load_model(STORED / "model.py"), mixed):
        back = recorded_model(json.loads(json.dumps(model_record(one))))
        for part in ("operator", "initial", "parameters", "flows", "tally_rates", "fixed_orders"):
            assert getattr(back, part) == getattr(one, part)
        assert model_record(back) == model_record(one)


def test_only_an_added_rate_is_taken_off_the_fits_clock(model):
    problem = Problem.of("sk")
    assert [(x.source, x.target) for x in without_idle_rates(problem)[1]] == [
        ("S_v", None),
        ("I_v", None),
    ]
    assert rates_in_cost(problem) == []
    by_incidence = replace(model, control=Control({"v": (0, 1)}, "beta * S * I + w * v"))
    assert rates_in_cost(Problem.of(by_incidence)) == ["beta"]


def test_central_values_stay_on_a_bent_ridge():
    angle = np.random.default_rng(0).uniform(0.1, 3, 2000)
    draws = {"x": np.cos(angle), "y": np.sin(angle)}

    def misfit(values):
        return (np.hypot(values["x"], values["y"])[:, None] - 1) / 0.01

    assert central_values(draws, misfit) == pytest.approx({"x": 0, "y": 1}, abs=0.1)
    medians = {name: np.median(values) for name, values in draws.items()}
    assert central_values(draws, lambda values: 0 * misfit(values)) == medians


def test_more_people_at_the_start_enter_the_initial_total(sir, outbreak, tmp_path):
    flows = [Infection("S", "I", "beta * S * I / N"), Flow("I", "R", "gamma * I")]
    model = replace(sir, flows=flows, initial_totals={"N": ["S", "I", "R"]})
    outbreak(30).astype({"cases": int}).to_csv(file := tmp_path / "cases.csv", index=False)
    options = {"model": model, "parameters": {"alpha": 1}, "quick": True, "cores": 1}
    fracdengue.fit(file, PEOPLE, out=tmp_path / "fit", **options)
    before, after, immune = (
        fracdengue.analyze(fit=tmp_path / "fit", initial=initial)["r0"]
        for initial in ({}, {"S": 2 * PEOPLE}, {"S": PEOPLE / 2, "R": PEOPLE / 2})
    )
    assert [after, immune] == pytest.approx([before, before / 2], rel=0.01)


def test_a_declared_fit_has_a_generation_time_and_its_estimated_people(sir, outbreak, tmp_path):
    outbreak(30).astype({"cases": int}).to_csv(file := tmp_path / "cases.csv", index=False)
    options = {"model": sir, "parameters": {"reporting": 0.1}, "quick": True, "cores": 1}
    options["estimate"] = {"beta": (0.01, 1), "S": (1e4, 1e7)}
    record = fracdengue.fit(file, **options)
    assert record["series"]["population"] == pytest.approx(200_000, rel=0.15)
    median = record["derived"]["generation_median_days"]["median"]
    assert median == pytest.approx(20 * np.log(2), rel=1e-3)
    warnings = fracdengue.fit(file, 5e6, **options)["warnings"]
    assert any("population is 5,000,000, but the estimates" in text for text in warnings)
