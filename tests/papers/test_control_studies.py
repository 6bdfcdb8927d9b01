import json
from importlib import import_module
from pathlib import Path

import pytest

from fracdengue.errors import InputError
from fracdengue.papers.sk import control, printed
from fracdengue.pipeline.config import load_config
from fracdengue.pipeline.tasks import plan_tasks
from fracdengue.report.verdicts import judge
from fracdengue.studies.context import Context

CONFIG = Path(__file__).parents[2] / "config"


def planned(paper, **settings):
    changes = {"papers": {paper: {"studies": {"control": settings}}}}
    config = load_config([CONFIG], {"quick": True, "quick_assumption_samples": 1, **changes})
    task = next(task for task in plan_tasks(config) if task.rule == f"{paper}_control")
    return task, config.papers[paper].claims


def run(paper, folder, files, **settings):
    task, claims = planned(paper, **settings)
    findings = import_module(task.study.module).run(Context(task.job, files, folder))
    assert set(findings.figures) == set(task.study.figures)
    assert set(findings.tables) == set(task.study.tables)
    measured = findings.measurements.items()
    return findings, {name: judge(claims[name], one).verdict for name, one in measured}


def test_hanifs_study(tmp_path):
    findings, verdicts = run("hanif", tmp_path, {}, orders=[0.8, 1])
    assert not findings.warnings
    assert verdicts["hanif.adjoint"] == verdicts["hanif.adjoint.sign"] == "differs"
    assert verdicts["hanif.control.constant"] == verdicts["hanif.control.I_h"] == "reproduced"


def test_sks_study_with_fewer_strategies_and_a_sweep_cut_short(tmp_path, monkeypatch):
    start = tmp_path / "initial_state.json"
    start.write_text(json.dumps({}))
    monkeypatch.setattr(
        control,
        "posterior_draws",
        lambda context, *_: [context.problem.changed({"b": b}) for b in (3.7, 3.8)],
    )
    findings, verdicts = run(
        "sk",
        tmp_path,
        {"sk/initial_state.json": start},
        strategies=[["zeta"], ["kappa", "psi"]],
        sweep={"max_iterations": 3},
    )
    assert verdicts["sk.table3.zeta-only.zeta"] == verdicts["sk.control.positivity"] == "differs"
    assert verdicts["sk.table3.psi-only"] == verdicts["sk.control.minimum"] == "not_run"
    assert findings.measurements["sk.table3.psi-kappa.kappa"].computed == pytest.approx(1)
    table = findings.tables["table3"]
    assert "did not converge" in table.caption and "did not converge" in findings.warnings[0]
    uncontrolled = dict(zip(table.columns, table.rows[0], strict=True))
    assert uncontrolled["negative runs"] == 0 < table.rows[-1][-1]
    assert any("negative populations" in warning for warning in findings.warnings)
    assert uncontrolled["optimum low"] < uncontrolled["optimum"] < uncontrolled["optimum high"]


def test_the_claims_state_table_3_as_the_table_does():
    _, claims = planned("sk")
    stated = [(c.published, *c.interval) for name, c in claims.items() if "sk.table3." in name]
    entries = [entry for row in printed.TABLE_3.values() for entry in row.values()]
    assert sorted(stated) == sorted(entries)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"weights": {"B_2": -1}}, "weights.B_2"),
        ({"bounds": {"psi": [1, 0]}}, "crossed"),
        ({"bounds": {"psi": [0, 2]}}, "above 1"),
        ({"strategies": [["eta"]]}, "strategies"),
    ],
)
def test_a_bad_setting_stops_the_run_before_it_starts(settings, message):
    with pytest.raises(InputError, match=message):
        planned("sk", **settings)
