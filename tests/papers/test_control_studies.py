import pytest

from fracdengue.errors import InputError
from fracdengue.papers.sk import control, printed
from fracdengue.studies.verdicts import judge
from tests.configured import configured, context_of


def planned(paper, folder=None, **settings):
    changes = {paper: {"studies": {"control": settings}}}
    config = configured(quick=True, quick_assumption_samples=1, papers=changes)
    return context_of(config, paper, "control", folder), config.papers[paper].claims


def run(paper, folder, study, **settings):
    context, claims = planned(paper, folder, **settings)
    findings = study(context)
    measured = findings.measurements.items()
    return findings, {name: judge(claims[name], one).verdict for name, one in measured}


def test_sks_study_with_fewer_strategies_and_a_sweep_cut_short(tmp_path, monkeypatch):
    monkeypatch.setattr(
        control,
        "posterior_draws",
        lambda problem, *_: [problem.changed({"b": b}) for b in (3.7, 3.8)],
    )
    findings, verdicts = run(
        "sk",
        tmp_path,
        lambda context: control.control(context, {}, {}, {}),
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
