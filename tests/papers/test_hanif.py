from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymittagleffler import mittag_leffler

from fracdengue.analysis.equilibria import endemic_states
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.r0 import r0
from fracdengue.analysis.steady import steady_system
from fracdengue.analysis.trajectories import trajectories
from fracdengue.models.problem import Problem
from fracdengue.optimal_control.formulation import ControlProblem
from fracdengue.optimal_control.optimum import optimise
from fracdengue.optimal_control.sweep import Conditions, Method
from fracdengue.papers.hanif import control, printed, scenarios, sensitivity, stability
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.quantities import Quantities
from fracdengue.studies.trends import measure_trend
from tests.configured import configured, context_of

HANIF = Problem.of("hanif")
PAPER = configured().papers["hanif"]
SCENARIO = PAPER.scenario()
TABLE_1 = {name: row["value"] for name, row in printed_table("hanif", "table1").items()}
BOTH_STEPS = f"{PAPER.formulas['R0']} * alpha * beta_h * lambda_h / C_1 / mu_v"
THEOREMS = [f"hanif.theorem-6-{number}" for number in (1, 2, 3, 4)]
near_table_1 = st.fixed_dictionaries(
    {name: st.floats(0.9 * value, 1.1 * value) for name, value in TABLE_1.items()}
).map(SCENARIO.changed)


def run(study, name, folder, **changes):
    """With no assumption open, as the search has tests of its own."""
    assumptions = {
        key: {kind: None for kind in ("between", "choices", "factor") if getattr(one, kind)}
        for key, one in PAPER.assumptions.items()
    }
    config = configured(quick=True, papers={"hanif": {"assumptions": assumptions, **changes}})
    return study(context_of(config, "hanif", name, folder))


def test_the_model_the_config_and_the_reference_have_table_1(reference):
    assert {name: HANIF.parameters[name] for name in TABLE_1} == TABLE_1
    assert reference["parameters"]["hanif"] == PAPER.parameters == TABLE_1 | {"rho": 1.0}


def test_the_inferred_state_is_feasible_and_gives_all_of_figure_2():
    assert sum(SCENARIO.problem.initial.values()) <= (0.05 + 0.071) / 0.05
    claims = [PAPER.claims[name] for name in PAPER.assumptions["initial_state"].inferred_from]
    found = [measure_trend(Quantities(SCENARIO), one.trend).computed for one in claims if one.trend]
    assert found == [True] * 9


@given(near_table_1)
def test_the_printed_r0_lacks_the_step_from_mosquito_to_human(scenario):
    assert Quantities(scenario)(BOTH_STEPS) == pytest.approx(r0(scenario.problem) ** 2)


@given(near_table_1)
def test_the_endemic_formulas_amended_as_the_findings_say_are_a_steady_state(scenario):
    problem = scenario.problem
    (amended,) = PAPER.claims["hanif.endemic.I_h"].beside.values()
    infected = {"I_h": Quantities(scenario)(amended)}
    state = {x: evaluate(scenario.formula(f"{x}_1"), problem, infected) for x in problem.initial}
    state |= infected
    state["P_h"] = evaluate("(tau_h * S_h + delta_h * R_h) / mu_h", problem, state)
    rates = steady_system(problem).rates(list(state.values()), problem.constants)
    assert rates == pytest.approx(0, abs=1e-12)


def test_the_thresholds_match_their_closed_forms(tmp_path, reference):
    # Either R0 is 1 where nu_h + 0.06 is 0.09 times its value (squared, for the radius) at 0.03.
    radius = next(case["r0"] for case in reference["r0"] if case["model"] == "hanif")
    found = run(sensitivity.sensitivity, "reproduction", tmp_path).measurements
    assert found["hanif.r0.threshold"].computed == pytest.approx(0.09 * radius**2 - 0.06)
    assert f"nu_h = {0.09 * 1.349 - 0.06:.3g}," in found["hanif.r0.threshold"].note


@pytest.mark.parametrize(
    ("rates", "holds"), [([0.06, 0.35], True), ([0.062], False), ([0.34], False)]
)
def test_the_local_theorems_fail_between_the_two_thresholds(rates, holds):
    cases = stability.threshold_cases(SCENARIO, rates, [])
    assert [x.computed for x in stability.local_theorems(cases, [0.5, 1]).values()] == [holds] * 2


@pytest.mark.parametrize(
    ("changes", "holds"),
    [
        ({"parameters": {"beta_h": 0.20235}}, False),  # the printed R0 is right here by luck
        ({"formulas": {"R0": f"sqrt({BOTH_STEPS})"}}, True),
    ],
)
def test_the_theorems_are_judged_with_the_printed_r0(tmp_path, changes, holds):
    studies = {"theorems": {"orders": [0.8], "treatment_rates": [0.01, 0.1]}}
    found = run(stability.theorems, "theorems", tmp_path, studies=studies, **changes).measurements
    assert [found[claim].computed for claim in THEOREMS] == [holds] * 4
    assert found["hanif.theorem-6-3.lyapunov"].computed is False
    assert "determinant" in found["hanif.dfe.eigenvalues"].note


def test_without_an_endemic_equilibrium_its_eigenvalues_are_not_measured():
    found = stability.printed_equilibria(SCENARIO.changed({"nu_h": 0.9})).measurements
    assert not found["hanif.endemic.eigenvalues"].was_measured


def test_y1_rises_at_the_steepest_start():
    state = endemic_states(HANIF)[0]
    start = np.concatenate(list(stability.steepest_start(HANIF, state).values()))
    gradient = 1 - np.array(list(state.values())) / start
    assert gradient @ steady_system(HANIF).rates(start, HANIF.constants) > 1e-8


@pytest.mark.parametrize("order", [0.2, 0.6, 0.95, 1.0])
def test_the_mittag_leffler_function_agrees_with_a_peer(order):
    z = -np.geomspace(1e-6, 1e6, 25)
    expected = mittag_leffler(z, order, 1.0).real
    assert stability.mittag_leffler(order, z) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(("factor", "holds"), [(1, True), (1.001, False)])
def test_the_bounds_are_attained_without_infection_or_recruitment(factor, holds):
    problem = HANIF.changed({"rho": 0.6, "lambda_h": 0, "alpha": 0, "d_h1": 0, "d_h2": 0})
    runs = trajectories(problem, {"S_h": [0.6]}, [0, 0.1, 10, 1000])
    for claim, scale in (("hanif.bound-4-7", factor), ("hanif.bound-4-11", 1 / factor)):
        moved = replace(runs, states=runs.states * np.array([1, scale, scale, scale])[:, None])
        assert stability.printed_bounds([moved])[claim].computed is holds


def test_persistence_is_read_at_the_horizon_against_the_threshold_given(tmp_path):
    def persists(**settings):
        studies = {"dynamics": {"orders": [1], "treatment_rates": [0.9], **settings}}
        found = run(scenarios.dynamics, "dynamics", tmp_path, studies=studies).measurements
        assert found["hanif.elimination"].computed
        return found["hanif.persistence"].computed

    assert persists() and not persists(vanished_below=0.01)


def test_the_rough_optimum_is_close_to_the_full_one():
    task = ControlProblem.of(SCENARIO.problem.changed({"rho": 0.7}), 100, {"nu_h": (0, 1)})
    conditions = Conditions(task.problem.model, printed.ADJOINTS, printed.CONTROLS)
    rough, full = control.RoughlySolved(task, conditions, Method(0.1, 1e-3, 20)), optimise(task)
    assert rough.optimal.objective == pytest.approx(full.outcome.objective, rel=1e-3)
    assert rough.optimal.solution.values[-1] == pytest.approx(
        full.outcome.solution.values[-1], rel=0.02
    )


def test_the_control_study(tmp_path):
    results = run(control.control, "control", tmp_path, studies={"control": {"orders": [0.8, 1]}})
    found = {claim.removeprefix("hanif."): x.computed for claim, x in results.measurements.items()}
    assert not results.warnings
    assert [claim for claim, computed in found.items() if not computed] == ["adjoint"]
    assert found["control.minimum"] < 1e-4 < 0.01 < found["adjoint.transversality"]
