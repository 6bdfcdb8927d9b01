"""Ahman's checks against independent values, and on cases in which they must come out otherwise."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.r0 import next_generation_matrix
from fracdengue.analysis.stability import jacobian, local_stability
from fracdengue.analysis.steady import steady_system
from fracdengue.models.problem import Problem
from fracdengue.papers.ahman import bifurcation, scenarios, sensitivity, stability
from fracdengue.studies.measures import measure_claims
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.quantities import Quantities
from fracdengue.studies.verdicts import judge
from tests.configured import configured, context_of

PAPER = configured().papers["ahman"]
SCENARIO = PAPER.scenario()
LIVE = {"total_population": {"value": " + ".join(SCENARIO.problem.initial)}}


def judged(tmp_path, *claims, **edits):
    """The verdict and the measurement of claims that config alone states."""
    config = configured(quick=True, papers={"ahman": edits})
    context = context_of(config, "ahman", "measures", tmp_path)
    questions = context.settings.questions
    for other in questions.keys() - {f"ahman.{claim}" for claim in claims}:
        del questions[other]
    found, stated = measure_claims(context).measurements, config.papers["ahman"].claims
    return [(judge(stated[x], found[x]).verdict, found[x]) for x in (f"ahman.{y}" for y in claims)]


def test_the_model_and_the_config_have_the_printed_values():
    default = Problem.of("ahman")
    initial, rates = (
        {name: row["value"] for name, row in printed_table("ahman", table).items()}
        for table in ("table1", "table2")
    )
    assert initial == default.initial == SCENARIO.problem.initial
    assert rates | {"alpha": 1} == default.parameters == PAPER.parameters
    assert Quantities(SCENARIO)("initial(T_hm)") == sum(initial.values())


@pytest.mark.parametrize("assumptions", [{}, LIVE])
def test_what_the_config_calls_derived_is_the_models_own(assumptions):
    paper = configured(papers={"ahman": {"assumptions": assumptions}}).papers["ahman"]
    value = Quantities(paper.scenario()).changed({"sigma": 0.4, "omega": 0.7})
    problem = value.problem
    rates = steady_system(problem).rates(list(problem.initial.values()), problem.constants)
    typed = [value(f"initial(rate_of_{name})") for name in ("H_S", "H_V", "H_E", "H_I")]
    assert typed == pytest.approx(rates[:4], rel=1e-12)
    matrix = jacobian(problem, disease_free_state(problem))
    entries = matrix[[2, 2, 6, 6], [3, 7, 3, 7]]
    assert [value(f"a{i}") for i in range(1, 5)] == pytest.approx(entries, rel=1e-9, abs=0)
    assert np.linalg.eigvals(matrix[:2, :2]).max() == pytest.approx(value("-mu_h"))
    parts = [value(x) for x in ("derived_hh", "derived_mm", "mosquitoes_per_person")]
    generations = next_generation_matrix(problem)[[0, 2, 2], [0, 2, 0]]
    assert parts == pytest.approx(generations, rel=1e-9, abs=0)
    assert value.changed({"rho_2": value("root_in_rho_2")})("R0") == pytest.approx(1)


def test_the_printed_r0_agrees_only_by_luck_without_waning_and_with_one_bite(tmp_path):
    ((verdict, found),) = judged(tmp_path, "r0", parameters={"sigma": 0, "omega": 1})
    assert verdict == "differs" and "agrees at the values in use, but not in general" in found.note


def test_infection_does_rise_first_from_a_start_with_few_infected_people(tmp_path):
    few = {"H_E": 10, "H_I": 10}
    assert judged(tmp_path, "initial-rise", initial=few)[0][0] == "reproduced"
    assert judged(tmp_path, "initial-rise")[0][0] == "differs"
    assert "rise first" not in scenarios.figure_2(SCENARIO.changed(few)).caption


def test_people_peak_from_table_1_if_t_hm_is_far_below_their_total():
    edit = {"assumptions": {"total_population": {"value": "3000"}}}
    value = Quantities(configured(papers={"ahman": edit}).papers["ahman"].scenario())
    # By SciPy's LSODA on system (9).
    assert [value("peak(H_E)"), value("peak(H_I)")] == pytest.approx([537_982, 171_261], rel=1e-3)


@pytest.mark.parametrize(("assumptions", "holds"), [({}, True), (LIVE, False)])
def test_only_a_constant_total_gives_the_trends_in_the_text(tmp_path, assumptions, holds):
    found = judged(tmp_path, "trend.Lambda_H", "trend.mu_h", assumptions=assumptions)
    assert [measurement.computed for _, measurement in found] == [holds, holds]


def test_the_peak_time_matches_scipy():
    problem = SCENARIO.problem

    def rates(_, state):
        return steady_system(problem).rates(state, problem.constants)

    start = list(problem.initial.values())
    peak = solve_ivp(rates, (0, 20), start, events=lambda t, y: rates(t, y)[-1], rtol=1e-9)
    assert Quantities(SCENARIO)("peak_time(M_I)") == pytest.approx(peak.t_events[0][0], rel=1e-3)


def test_the_fold_matches_an_independent_calculation():
    variants = bifurcation.variants_of(SCENARIO.problem)
    live = variants[bifurcation.LIVE]
    assert (live.local.threshold, *live.fold) == pytest.approx((98.10, 8.289, 0.2924), rel=1e-4)
    directions = [one.direction for one in variants.values()]
    assert directions == ["forward", "backward", "backward", "forward"]
    assert all(one.is_backward == one.local.backward for one in variants.values())


def test_without_a_route_to_mosquitoes_there_is_no_bifurcation_to_judge(tmp_path):
    config = configured(quick=True, papers={"ahman": {"parameters": {"eta_1": 0}}})
    found = bifurcation.bifurcation_results(context_of(config, "ahman", "threshold", tmp_path))
    claims = config.papers["ahman"].claims
    assert {judge(claims[x], one).verdict for x, one in found.measurements.items()} <= {
        "inconclusive",
        "remark",
    }


def test_a_parameter_sets_stability_is_matignons_at_a_fractional_order():
    cases = stability.parameter_sets(SCENARIO.changed({"alpha": 0.5}), 12)
    expected = [local_stability(x.problem, disease_free_state(x.problem)).stable for x in cases]
    assert [case.is_stable for case in cases] == expected and len(set(expected)) == 2


@pytest.mark.parametrize(("factor", "ends"), [("none", (0.01, 1)), (4, (0.375 / 4, 1))])
def test_a_grid_has_its_first_parameter_along_each_row(factor, ends):
    edit = {"assumptions": {"contour_factor": {"value": factor}}}
    scenario = configured(papers={"ahman": edit}).papers["ahman"].scenario()
    grid = sensitivity.Grid(scenario, ("rho_2", "mu_m"), 5)
    assert tuple(grid.axes[0][[0, -1]]) == ends
    for reading, values in grid.r0.items():
        corner = Quantities(scenario).changed({"rho_2": grid.axes[0][-1], "mu_m": grid.axes[1][0]})
        assert values[0, -1] == pytest.approx(
            corner(sensitivity.READINGS[reading]), rel=1e-9, abs=0
        )


def test_edited_orders_are_those_that_the_trends_compare():
    paper = configured(papers={"ahman": {"studies": {"dynamics": {"orders": [0.9]}}}}).papers[
        "ahman"
    ]
    assert paper.claims["ahman.peak-delay.M_I"].trend.values == [0.9, 1]
    assert paper.claims["ahman.trend.omega"] == PAPER.claims["ahman.trend.omega"]
