"""Akter and Jin: the printed formulas, the verdicts that rest on our readings, and the fit."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.special import erfcx, gammaln
from scipy.stats import nbinom

from fracdengue import InputError
from fracdengue.analysis.disease_free import disease_free_states
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.r0 import r0
from fracdengue.calibration.likelihood import NegativeBinomial, SumOfSquares
from fracdengue.calibration.optimize import best_fits
from fracdengue.calibration.problem import Calibration
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations
from fracdengue.papers.akter import printed
from fracdengue.papers.akter.bounds import bounds, relaxation
from fracdengue.papers.akter.calibration import case_table, monthly, seasons, seasons_followed
from fracdengue.papers.akter.mcmc import Epidemic, per_month, priors_of
from fracdengue.papers.akter.series import compare_terms
from fracdengue.papers.akter.stability import with_r0
from fracdengue.studies.measures import measure_claims
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.printed_values import printed_r0
from fracdengue.studies.verdicts import judge
from tests.configured import configured, context_of

FRACTIONAL = Problem.of("akter", {"alpha": 0.75})
# Two whole months, a partial one and a missing one.
CASES, PARTIAL = np.array([0, 40, 25, np.nan]), np.array([False, False, True, False])
EPIDEMIC = Epidemic(per_month(Problem.of("akter"), {"gamma_h": 365.25, "gamma_m": 1}), 1e8, 24)
TRUTH = {"alpha": 1.0, "growth": 0.1, "first_cases": 5.0, "reporting": 0.5, "removal": 2.0}


@pytest.fixture(scope="module")
def scenario():
    return configured().papers["akter"].scenario()


def verdicts(names, **changes):
    """Of some of the claims that config states, after these changes to the paper."""
    config = configured(papers={"akter": changes})
    paper = config.papers["akter"]
    context = context_of(config, "akter", "measures", None)
    asked = {f"akter.{x}": context.settings.questions[f"akter.{x}"] for x in names}
    context = replace(context, settings=context.settings.model_copy(update={"questions": asked}))
    found = measure_claims(context).measurements
    return [judge(paper.claims[name], found[name]).verdict for name in asked]


def test_the_models_defaults_are_table_2():
    table = {name: row["value"] for name, row in printed_table("akter", "table2").items()}
    used = {name: x for name, x in Problem.of("akter").parameters.items() if name != "alpha"}
    assert used.items() <= table.items()


def test_printed_r0_is_the_square_of_the_reference_radius(reference, scenario):
    cases = [case for case in reference["r0"] if case["model"] == "akter"]
    found = [printed_r0(Problem.of("akter", case["set"]), scenario.formula("R0")) for case in cases]
    assert len(found) == 2
    assert found == pytest.approx([case["r0"] ** 2 for case in cases], rel=1e-8)


def test_two_endemic_relations_fail_only_by_their_recovery_rate():
    mended = {
        "akter.endemic.I_h": {"formula": "endemic(force_h * S_h / removal)"},
        "akter.endemic.R_h": {
            "formula": "endemic((tau_h**alpha * I_h + nu_h**alpha * H_h) / gamma_h**alpha)"
        },
    }
    names = ["endemic.I_h", "endemic.R_h"]
    assert verdicts(names) == ["differs"] * 2
    assert verdicts(names, claims=mended) == ["reproduced"] * 2


def test_released_settings_still_move_their_claims():
    names = ["table2.gamma_h", "initial-population"]
    assert verdicts(names) == ["reproduced", "differs"]
    edits = {
        "studies": {"sensitivity": {"life_expectancy": 60}, "simulations": {"orders": [0.8, 0.9]}},
        "assumptions": {"initial_susceptible": {"value": 166301894}},
    }
    assert verdicts(names, **edits) == ["differs", "reproduced"]
    claims = configured(papers={"akter": edits}).papers["akter"].claims
    assert claims["akter.order.peak"].trend.values == [0.8, 0.9]


def test_admissions_with_a_constant_total_match_an_ordinary_solver(scenario):
    def rates(_, state):
        s, i, s_m, i_m, _ = state
        new, bitten = 0.0824 * i_m * s / 166303494, 0.056032 * i * s_m / (s_m + i_m)
        humans = [2278130.05 - new - 0.0137 * s, new - 0.1237 * i]
        return [*humans, 11874069.5 - bitten - 0.0238 * s_m, bitten - 0.0238 * i_m, 0.1 * i]

    expected = solve_ivp(rates, (0, 132), [5000, 1000, 1e5, 8e4, 0], rtol=1e-9).y[-1, -1]
    assert monthly(scenario, 1, "admissions", 132).sum() == pytest.approx(expected, rel=1e-5)


def test_relaxation_at_order_one_half_is_the_scaled_error_function():
    times = np.geomspace(1e-3, 1e3, 7)
    assert relaxation(0.5, times) == pytest.approx(erfcx(np.sqrt(times)), abs=1e-8)


def test_the_lipschitz_constant_serves_where_mosquitoes_are_few():
    def holds(**parameters):
        config = configured(quick=True, papers={"akter": {"parameters": parameters}})
        found = bounds(context_of(config, "akter", "theory", None)).measurements["akter.lipschitz"]
        return found.computed <= found.published

    assert (holds(), holds(Lambda_m=1e4)) == (False, True)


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


def one_point(**changes):
    return {name: np.array([value]) for name, value in (TRUTH | changes).items()}


@given(means=st.lists(st.floats(1, 1e4), min_size=4, max_size=4), size=st.floats(0.05, 20))
def test_a_partial_month_is_a_lower_bound_and_a_missing_one_says_nothing(means, size):
    first, second, partial, _ = size / (size + np.array(means))
    exact = nbinom.logpmf(0, size, first) + nbinom.logpmf(40, size, second)
    found = NegativeBinomial(PARTIAL).total(
        CASES, np.array([means]), {"dispersion": np.array([size])}
    )
    assert found == pytest.approx([exact + nbinom.logsf(24, size, partial)])


@pytest.mark.parametrize("noise", [SumOfSquares, NegativeBinomial])
def test_least_squares_faults_only_a_mean_below_a_partial_count(noise):
    means = np.array([[0, 40, 1e4, 7], [0, 40, 10, 1e6]], dtype=float)
    above, below = noise(at_least=PARTIAL).residuals(CASES, means, {"dispersion": np.full(2, 0.5)})
    assert above == pytest.approx([0, 0, 0, 0], abs=1e-4)
    assert below[2] < -0.5


def test_a_failed_solve_has_no_likelihood():
    failed, values = np.full((1, 4), np.nan), {"dispersion": np.ones(1)}
    assert np.isnan(NegativeBinomial(PARTIAL).total(CASES, failed, values)).all()


@pytest.mark.parametrize("order", [1.0, 0.6])
def test_unknowns_mean_what_they_say(order):
    # While all are susceptible, the rate of cases is 5 E_order((0.1 t)^order).
    powers, times = order * np.arange(80), np.arange(25)[:, None]
    so_far = 5 * (times * (0.1 * times) ** powers * np.exp(-gammaln(powers + 2))).sum(axis=1)
    values = one_point(alpha=order)
    assert EPIDEMIC.expected(values, verify=True)[0] == pytest.approx(np.diff(so_far), rel=1e-3)
    resting = disease_free_states(EPIDEMIC.problem, EPIDEMIC.inputs(values))
    assert resting[0, [0, 4]] == pytest.approx([1e8, 11_874_069.5 / 0.0238])


def test_least_squares_recovers_growth_despite_a_partial_month():
    cases = EPIDEMIC.expected(one_point())[0]
    cases[-2:] = cases[-2] / 10, np.nan
    bounds = {name: (0.999 * value, value) for name, value in TRUTH.items()}
    priors = priors_of(bounds | {"growth": (0.01, 0.3), "first_cases": (0.1, 100)}, linear=())
    fit = Calibration(EPIDEMIC, cases, priors, SumOfSquares(at_least=np.arange(24) == 22))
    best = best_fits(fit, np.random.default_rng(0).standard_normal((2, len(priors))))[0]
    assert best.unknowns == pytest.approx(TRUTH, rel=0.01)


def test_calibration_refuses_a_zero_rate():
    with pytest.raises(InputError, match="phi_m = 0"):
        Epidemic(Problem.of("akter", {"phi_m": 0}), 1e8, 24)


@pytest.fixture
def series():
    """Two years that peak in August; the last November is partial and December missing."""
    starts = pd.date_range("2019-01", periods=24, freq="MS")
    cases = np.append(100.0 - 10 * np.abs(starts.month[:-1] - 8), np.nan)
    return pd.DataFrame({"start": starts, "cases": cases, "complete": np.arange(24) < 22})


def test_seasons_count_only_where_the_curve_peaks_with_the_series(series):
    months = np.arange(24)
    assert seasons_followed(series, np.cos(2 * np.pi * (months - 8) / 12)) == 2
    assert seasons_followed(series, np.cos(2 * np.pi * (months - 3) / 12)) == 0
    assert seasons_followed(series, -np.abs(months - 19.0)) == 1
    assert seasons_followed(series, np.exp(months)) == 0


def test_the_ceiling_on_r_squared_is_that_of_the_best_rising_curve(series):
    # The best rising curve through 0, 3, 1, 4 is 0, 2, 2, 4, which leaves 2 of 10.
    counts = series[:4].assign(cases=[0.0, 3, 1, 4])
    curves = pd.DataFrame({"least_squares": np.ones(4), "median": np.ones(4)})
    assert "an R^2 of 0.800" in seasons(counts, curves, "").note


def test_table_sums_the_months_and_leaves_a_missing_one_empty(series):
    results = case_table(series, {"2019": 800, "2020": 760})
    table, total = results.tables["table1"], results.measurements["akter.table1.total-2019"]
    assert table.rows[11:13] == [["December", 60, None], ["Sum of the months", 820, 760]]
    assert "November 2020 is partial" in table.caption
    assert total.computed == 820
    assert "August, were 80" in total.note
