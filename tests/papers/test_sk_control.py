"""Sk's control study, from a start like the fitted one."""

import pytest

from fracdengue.errors import InputError
from fracdengue.models.problem import Problem
from fracdengue.optimal_control.formulation import ControlProblem
from fracdengue.papers.sk import control
from fracdengue.solvers.accurate import solve
from fracdengue.studies.verdicts import judge
from tests.configured import configured, context_of

START = {"S_h": 2_347_832, "I_h": 1, "R_h": 0, "S_v": 8e7, "I_v": 1}


@pytest.fixture
def run(tmp_path, monkeypatch):
    def two_draws(problem, *_):
        return [problem.changed({"b": b}, START) for b in (3.7, 3.8)]

    def study(**settings):
        changes = {"sk": {"studies": {"control": settings}}}
        config = configured(quick=True, quick_assumption_samples=1, papers=changes)
        found = control.control(context_of(config, "sk", "control", tmp_path), START, {}, {})
        claims, measured = config.papers["sk"].claims, found.measurements.items()
        return found, {name: judge(claims[name], one).verdict for name, one in measured}

    monkeypatch.setattr(control, "posterior_draws", two_draws)
    return study


def test_fewer_strategies_and_a_sweep_cut_short(run):
    found, verdicts = run(strategies=[["zeta"], ["kappa", "psi"]], sweep={"max_iterations": 3})
    assert verdicts["sk.table3.zeta-only"] == verdicts["sk.control.positivity"] == "differs"
    assert verdicts["sk.table3.psi-only"] == "not_run"
    assert verdicts["sk.control.minimum"] == "inconclusive"
    assert found.measurements["sk.table3.psi-kappa"].computed == 46
    assert found.measurements["sk.table3.psi-kappa.kappa"].computed == pytest.approx(1)
    table = found.tables["table3"]
    assert "did not converge" in table.caption and "did not converge" in found.warnings[0]
    uncontrolled = dict(zip(table.columns, table.rows[0], strict=True))
    assert uncontrolled["negative runs"] == 0 < table.rows[-1][-1]
    assert any("negative populations" in warning for warning in found.warnings)
    assert uncontrolled["optimum low"] < uncontrolled["optimum"] < uncontrolled["optimum high"]


def test_without_a_charge_for_mosquitoes_the_cost_is_that_of_the_infected(run):
    found, verdicts = run(strategies=[["psi"]], weights={"A_1": 0})
    assert verdicts["sk.table2.emphasis"] == "reproduced"
    assert found.measurements["sk.table2.emphasis"].computed == pytest.approx(1, rel=1e-2)


@pytest.mark.parametrize(("edit", "verdict"), [({}, "differs"), ({"tolerance": 0.9}, "reproduced")])
def test_unchanged_mosquitoes_are_judged_by_a_claims_own_tolerance_if_it_has_one(edit, verdict):
    name = "sk.control.psi-zeta.mosquitoes"
    config = configured(quick=True, papers={"sk": {"claims": {name: edit}}})
    context = context_of(config, "sk", "control", None)
    planner = control.Planner(context, context.problem.changed(initial=START))
    found = control.strategy_claims(planner, ("psi", "zeta"), context.scenario)[name]
    assert judge(config.papers["sk"].claims[name], found).verdict == verdict


def test_added_infection_keeps_the_seasons_total():
    fitted = Problem.of("sk", initial=START)
    other = control.with_more_infection(fitted, {"I_v": 1500})
    totals = [solve(problem, [52.0])["cases"][-1] for problem in (fitted, other)]
    assert other.initial["I_v"] == 1501 and other.initial["S_v"] < START["S_v"]
    assert totals[1] == pytest.approx(totals[0], rel=1e-2)


@pytest.mark.parametrize(("weight", "holds"), [(1, True), (0, False)])
def test_existence_needs_every_quadratic_weight(weight, holds):
    task = ControlProblem.of(Problem.of("sk", {"B_2": weight}), 52)
    assert control.existence(task).computed == holds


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
        context_of(
            configured(papers={"sk": {"studies": {"control": settings}}}), "sk", "control", None
        )
