import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.steady import steady_system
from fracdengue.models.problem import Problem
from fracdengue.papers.tang.scenarios import printed_series
from fracdengue.papers.tang.sensitivity import DISEASE_FREE, elimination
from fracdengue.papers.tang.stability import integral_image, rassias_ratios, theorems
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.series import laplace_adomian
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.printed_values import r0_table
from fracdengue.studies.verdicts import judge
from tests.configured import configured, context_of

TANG = Problem.of("tang")
PAPER = configured().papers["tang"]
problems = st.fixed_dictionaries(
    dict.fromkeys(("theta", "p", "nu", "mu_h"), st.floats(0.05, 1))
).map(TANG.changed)


def test_the_derived_formula_gives_the_reference_r0(reference):
    expected = next(case["r0"] for case in reference["r0"] if case["model"] == "tang")
    ((_, formula, value),) = r0_table(TANG).rows
    assert [value, evaluate(formula, TANG)] == pytest.approx([expected] * 2, rel=1e-8)


@given(problems)
def test_the_printed_point_is_steady_once_l2_has_its_factor(problem):
    printed = {x: evaluate(PAPER.formulas.get(y, y), problem) for x, y in DISEASE_FREE.items()}
    state = dict.fromkeys(problem.initial, 0) | printed
    rates, constants = steady_system(problem).rates, problem.constants
    assert np.abs(rates(list(state.values()), constants)).max() > 1
    state["S_h2"] *= constants["N_h"]
    assert rates(list(state.values()), constants) == pytest.approx(0, abs=1e-9)


@given(problems, st.integers(1, 8))
def test_with_births_added_once_the_recursion_is_adomians(problem, terms):
    ours = printed_series(problem, terms, repeat_births=False).coefficients
    assert ours == pytest.approx(laplace_adomian(problem, terms).coefficients, rel=1e-8, abs=1e-8)


@given(problems)
def test_the_printed_third_term_adds_the_births_again(problem):
    theta = problem.parameters["theta"]
    excess = printed_series(problem, 3)([1]).values - laplace_adomian(problem, 3)([1]).values
    births = {"S_h1": "mu_h**theta * N_h", "S_v": "mu_v**theta * N_v"}
    expected = [evaluate(births.get(x, "0"), problem) for x in problem.initial]
    assert excess[0] * math.gamma(theta + 1) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("folds", [5, -5])
def test_the_rassias_ratio_has_its_short_time_limit(folds):
    # At order 1 and over a short time, the deviation is the integral of the perturbation.
    ratio, _ = rassias_ratios(TANG.changed({"theta": 1}), 1000, 0, 1e-3, folds / 1e-3)
    assert ratio == pytest.approx((1 - math.exp(-folds)) / folds, rel=1e-2)


def test_the_model_and_the_config_have_the_printed_values():
    for name, row in printed_table("tang", "table1").items():
        printed = [float(value) for value in str(row["value"]).split(" and ")]
        assert TANG.parameters[name] == PAPER.scenario().problem.parameters[name] == printed[0]
        assert printed[1:] == [] or PAPER.assumptions[name].choices == printed


@pytest.mark.parametrize("order", [0.3, 1])
def test_the_solution_is_a_fixed_point_of_the_integral_operator(order):
    problem = TANG.changed({"theta": order})
    state = solve(problem, [5]).values[0, : len(problem.initial)]
    assert integral_image(problem, 5) == pytest.approx(state, rel=1e-4)


def test_with_few_mosquitoes_there_is_nothing_to_eliminate(tmp_path):
    context = context_of(configured(), "tang", "theorems", tmp_path)
    few = context.scenario.changed({"S_v": 100, "E_v": 1, "I_v": 1})
    assert all(one.inconclusive for one in elimination(context.settings, few).values())
    assert not any(x.inconclusive for x in elimination(context.settings, context.scenario).values())


def test_a_fading_weight_refutes_the_lemma_and_leaves_the_theorems(tmp_path):
    context = context_of(configured(quick=True), "tang", "theorems", tmp_path)
    found = theorems(context).measurements
    claims = [f"tang.{name}" for name in ("lemma-18", "theorem-19", "theorem-14", "theorem-7")]
    verdicts = [judge(PAPER.claims[claim], found[claim]).verdict for claim in claims]
    assert verdicts == ["differs", "reproduced", "reproduced", "reproduced"]
    assert found["tang.theorem-7.conditions"].computed == pytest.approx(2)
