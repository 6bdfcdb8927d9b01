import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from fracdengue import InputError
from fracdengue.analysis.equilibria import endemic_states
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.local_sensitivity import normalised_indices
from fracdengue.analysis.r0 import r0
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations
from fracdengue.papers.akter import printed
from fracdengue.papers.akter.series import compare_terms
from fracdengue.papers.akter.stability import with_r0
from fracdengue.studies.printed_values import printed_r0

FRACTIONAL = Problem.of("akter", {"alpha": 0.75})


def test_printed_r0_is_the_square_of_the_reference_radius(reference):
    cases = [case for case in reference["r0"] if case["model"] == "akter"]
    found = [printed_r0(Problem.of("akter", case["set"]), printed.R0) for case in cases]
    assert len(found) == 2
    assert found == pytest.approx([case["r0"] ** 2 for case in cases], rel=1e-8)


def test_indices_of_the_printed_r0_are_shares_of_the_removal_rate():
    indices = normalised_indices(printed.R0, Problem.of("akter"))
    expected = {"mu_h": -0.1 / 0.1237, "tau_h": -0.01 / 0.1237, "gamma_m": -1, "beta_h": 1}
    assert {name: indices[name] for name in expected} == pytest.approx(expected)


def test_two_endemic_relations_fail_only_by_their_recovery_rate():
    def failing(problem):
        (state,) = endemic_states(problem)
        values = {x: evaluate(formula, problem, state) for x, formula in printed.ENDEMIC.items()}
        return {x for x, value in values.items() if value != pytest.approx(state[x])}

    def excess(recovery):
        problem = FRACTIONAL.changed({"tau_h": recovery})
        force = evaluate(f"{printed.TO_HUMAN} * I_m / N_h", problem, endemic_states(problem)[0])
        return force - recovery**0.75

    assert failing(FRACTIONAL) == {"I_h", "R_h"}
    # Where the recovery rate equals the force of infection, the slip has no effect.
    assert not failing(FRACTIONAL.changed({"tau_h": brentq(excess, 1e-4, 0.01)}))


def test_printed_first_terms_are_the_right_hand_side():
    for name, rate in equations(FRACTIONAL.model).right_hand_side.items():
        found = evaluate(printed.FIRST_TERMS[name], FRACTIONAL)
        assert found == pytest.approx(evaluate(rate, FRACTIONAL))


def test_second_terms_agree_for_the_linear_equations_alone():
    second = [row for row in compare_terms(FRACTIONAL, -2, 2) if row["term"] == 2]
    assert {row["state"] for row in second if row["agree"]} == {"H_h", "R_h"}


def test_second_term_keeps_a_share_of_the_first_away_from_the_usual_hbar():
    hbar, n = -0.7, 2
    rows = compare_terms(FRACTIONAL, hbar, n)
    linear = [row["recursion"] for row in rows if row["state"] == "H_h" and row["power"] == 1]
    rate = 0.1**0.75 * 1000 - (0.0001452**0.75 + 0.44**0.75 + 0.0137**0.75) * 500
    first = -hbar * rate / math.gamma(1.75)
    assert linear == pytest.approx([first, (n + hbar) * first])


@given(order=st.floats(0.3, 1), target=st.floats(0.1, 10))
def test_biting_rates_can_be_scaled_to_any_r0(order, target):
    assert r0(with_r0(FRACTIONAL.changed({"alpha": order}), target)) == pytest.approx(target)


def test_no_transmission_is_refused():
    with pytest.raises(InputError, match="above 0"):
        with_r0(FRACTIONAL.changed({"beta_h": 0}), 2)
