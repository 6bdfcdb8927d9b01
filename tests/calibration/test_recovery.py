"""Sk's two fits, on seasons simulated from known values."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy.special import ndtr, ndtri

from fracdengue.analysis.r0 import r0
from fracdengue.calibration.likelihood import draw_counts
from fracdengue.calibration.netcdf import subsample
from fracdengue.calibration.settings import Sampling
from fracdengue.models.problem import Problem
from fracdengue.papers.sk.mcmc import fit_as_published, sample_season
from fracdengue.papers.sk.season import (
    Ridge,
    Search,
    Season,
    Weekly,
    problem_from,
    squares,
    theta_scheme,
)

CONFIG = Path(__file__).parents[2] / "config" / "papers" / "sk.calibration.yaml"
TRUTH = {
    **{"alpha": 0.6, "beta": 0.9, "b": 3.0, "beta_vh": 0.004, "beta_hv": 0.3, "delta": 2.0},
    **{"mu_v": 0.2, "susceptible_share": 0.7, "I_h": 5.0, "surplus": 25.0, "I_v": 500.0},
}
#: The same rates, with a peak of 200 cases a week in place of 7: enough to tell mu_v.
LARGE = TRUTH | {"I_h": 100.0, "I_v": 9000.0}


def season_of(counts):
    assumptions = yaml.safe_load(CONFIG.read_text())["assumptions"]
    lower, upper = (assumptions[f"{end}_bounds"]["value"] for end in ("lower", "upper"))
    bounds = {name: (lower[name], upper[name]) for name in lower}
    return Season(Problem.of("sk"), counts, bounds).with_most_surplus(100)


def r0_of(unknowns):
    """For those who are susceptible, which is what a season can show."""
    return r0(problem_from(Problem.of("sk"), unknowns)) * unknowns["susceptible_share"] ** 0.5


@pytest.fixture(scope="module")
def mean():
    return season_of(np.zeros(52)).weekly(TRUTH)[0]


def test_least_squares_recovers_what_is_identifiable_from_exact_data(mean):
    search = Search(season_of(mean), {})
    best = search.best(search.profile(4), squares("weekly")).unknowns
    for name in ("alpha", "mu_v", "surplus"):
        assert best[name] == pytest.approx(TRUTH[name], rel=0.05)
    assert r0_of(best) == pytest.approx(r0_of(TRUTH), rel=0.03)


def test_the_checked_posterior_covers_the_truth_and_is_narrow():
    rng, mean = np.random.default_rng(1), season_of(np.zeros(52)).weekly(LARGE)[0]
    season = season_of(draw_counts(mean, 200.0, rng).astype(float))
    sample = sample_season(season, 4, Sampling(walkers=26, warmup=300, steps=100), seed=1)
    some = subsample(sample.draws, 200, rng)
    some["r0"] = [r0_of({name: x[i] for name, x in some.items()}) for i in range(200)]
    # The widths are inside the priors': 1.6 for mu_v, several decades for R0. One season
    # leaves alpha free, as a low order can stand in for the surplus.
    assert sample.draws["alpha"].min() < 0.3 < 0.6 < sample.draws["alpha"].max()
    for name, truth, width in [("mu_v", 0.2, 0.4), ("r0", r0_of(TRUTH), 1.0)]:
        low, high = np.quantile(some[name], [0.005, 0.995])
        assert low < truth < high < low + width, name


def test_the_published_fit_recovers_the_curve_that_its_scheme_made():
    rng, scheme = np.random.default_rng(1), theta_scheme(0.5, 0)
    curve = season_of(np.zeros(52)).weekly(LARGE, scheme)[0]
    season = season_of(rng.normal(curve, 0.01 * curve.max()))
    optima, fit = fit_as_published(Weekly(season, scheme), "weekly", 4, 400, 0, rng)
    fitted = season.weekly(subsample(fit.draws, 50, rng), scheme).mean(axis=0)
    assert np.abs(fitted - curve).max() < 0.02 * curve.max()
    assert optima[0].sum_of_squares <= ((curve - season.counts) ** 2).sum()
    assert np.median(fit.draws["mu_v"]) == pytest.approx(TRUTH["mu_v"], rel=0.25)


def test_the_ridge_coordinates_keep_volume_in_logarithms(mean):
    ridge = Ridge(season_of(mean))
    problem = ridge.calibration()
    point = ndtr(problem.scores(ridge.unknowns(TRUTH)))

    def logarithms(points):
        values = problem.values(ndtri(points))
        return np.column_stack([np.log(values[name]) for name in ("beta_vh", "I_h", "I_v")])

    np.testing.assert_allclose(np.exp(logarithms(point[None])), [[0.004, 5, 500]])
    volumes = [
        np.linalg.det(logarithms(at + 1e-6 * np.eye(at.size)[-3:]) - logarithms(at[None]))
        for at in (point, np.full(point.size, 0.3))
    ]
    assert volumes[0] == pytest.approx(volumes[1], rel=1e-3, abs=0)
