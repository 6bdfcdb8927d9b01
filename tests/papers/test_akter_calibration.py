import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import gammaln
from scipy.stats import nbinom

from fracdengue import InputError
from fracdengue.analysis.disease_free import disease_free_states
from fracdengue.calibration.priors import latin_hypercube
from fracdengue.models.problem import Problem
from fracdengue.papers.akter import calibration
from fracdengue.papers.akter.calibration import seasons_followed
from fracdengue.papers.akter.mcmc import Calibration, Counts, Epidemic, per_month, space_of

# Two whole months, a partial one and a missing one.
COUNTS = Counts(np.array([0, 40, 25, np.nan]), np.array([True, True, False, False]))
EPIDEMIC = Epidemic(per_month(Problem.of("akter"), {"gamma_h": 365.25, "gamma_m": 1}), 1e8, 24)
TRUTH = {"alpha": 1.0, "growth": 0.1, "first_cases": 5.0, "reporting": 0.5, "removal": 2.0}


def one_point(**changes):
    return {name: np.array([value]) for name, value in (TRUTH | changes).items()}


@given(means=st.lists(st.floats(1, 1e4), min_size=4, max_size=4), size=st.floats(0.05, 20))
def test_a_partial_month_is_a_lower_bound_and_a_missing_one_says_nothing(means, size):
    first, second, partial, _ = size / (size + np.array(means))
    exact = nbinom.logpmf(0, size, first) + nbinom.logpmf(40, size, second)
    found = COUNTS.log_likelihood(np.array([means]), np.array([size]))
    assert found == pytest.approx([exact + nbinom.logsf(24, size, partial)])


@pytest.mark.parametrize("dispersion", [None, 0.5])
def test_least_squares_faults_only_a_mean_below_a_partial_count(dispersion):
    means = np.array([[0, 40, 1e4, 7], [0, 40, 10, 1e6]], dtype=float)
    above, below = COUNTS.residuals(means, dispersion)
    assert above == pytest.approx([0, 0, 0], abs=1e-4)
    assert below[2] < -0.5


def test_a_failed_solve_has_no_likelihood():
    assert np.isnan(COUNTS.log_likelihood(np.full((1, 4), np.nan), np.ones(1))).all()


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
    space = space_of(bounds | {"growth": (0.01, 0.3), "first_cases": (0.1, 100)}, linear=())
    fit = Calibration(EPIDEMIC, Counts(cases, np.arange(24) < 22))
    best = fit.search(space, latin_hypercube(2, len(space), np.random.default_rng(0)))[0]
    assert space.values(best.point) == pytest.approx(TRUTH, rel=0.01)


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


def test_table_sums_the_months_and_leaves_a_missing_one_empty(series):
    findings = calibration.check(series, {"2019": 800, "2020": 760})
    table, total = findings.tables["table1"], findings.measurements["akter.table1.total-2019"]
    assert table.rows[11:13] == [["December", 60, None], ["Sum of the months", 820, 760]]
    assert "November 2020 is partial" in table.caption
    assert total.computed == 820
    assert "August, were 80" in total.note
