"""The samplers, against distributions that are known."""

from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from fracdengue import SolverError
from fracdengue.calibration.diagnostics import as_walks
from fracdengue.calibration.likelihood import (
    DISPERSION,
    NegativeBinomial,
    SumOfSquares,
    log_likelihood,
)
from fracdengue.calibration.posterior import Posterior, sample_posterior
from fracdengue.calibration.priors import Prior, log_prior
from fracdengue.calibration.problem import Calibration, ForwardModel
from fracdengue.calibration.samplers import chains
from fracdengue.calibration.samplers.chains import run_chains
from fracdengue.calibration.samplers.dram import sample_dram
from fracdengue.calibration.samplers.smc import Particles
from fracdengue.calibration.samplers.transport_map import TransportMap
from fracdengue.calibration.settings import FULL, QUICK, FitRun, Sampling


@dataclass
class Formula(ForwardModel):
    function: object
    name: str = "formula"

    def expected(self, values, cores=1, periods=None, verify=False):
        return self.function(np.column_stack(list(values.values())))


class Passed(NegativeBinomial):
    """Takes what a model expects for the log likelihood itself, and gives no hint of its shape."""

    def total(self, cases, expected, values):
        return expected[:, 0]

    def residuals(self, cases, expected, values):
        return np.zeros_like(expected)


def on_the_cube(log_density, dimensions=3):
    priors = dict.fromkeys("xyzuvw"[:dimensions], Prior.uniform(0, 1))
    return Calibration(Formula(lambda x: log_density(x)[:, None]), np.ones(1), priors, Passed())


MIDDLE = [np.zeros((1, 3))] * 2
SHORT = Sampling(walkers=8, warmup=60, steps=40)
# The first coordinate presses on a bound; the second follows a thin, curved ridge above the third.
MARGINALS = [stats.beta(1, 4), stats.norm(0, 0.02), stats.beta(6, 6)]


def straightened(points):
    return points[..., 0], points[..., 1] - 0.2 - 2 * (points[..., 2] - 0.5) ** 2, points[..., 2]


def ridge(points):
    edge, across, along = straightened(points)
    with np.errstate(divide="ignore"):
        return 3 * np.log1p(-edge) - (across / 0.02) ** 2 / 2 + 5 * np.log(along * (1 - along))


def assert_recovers_the_ridge(sample):
    points = special.ndtr(sample.points)
    for values, marginal in zip(straightened(points), MARGINALS, strict=True):
        assert stats.kstest(values.ravel(), marginal.cdf).statistic < 0.04
    assert sample.log_density == pytest.approx(ridge(points) + log_prior(sample.points))


@given(st.integers(0, 1000), st.integers(1, 15))
def test_the_transport_map_can_be_undone(seed, dimensions):
    rng = np.random.default_rng(seed)
    sample = rng.exponential(size=(200, dimensions)).cumsum(axis=1) - 2
    transport = TransportMap.fit(sample, rng.integers(1, 4, 200), rng.random(dimensions) < 0.5)
    points = sample[:10] + 2 * rng.standard_normal((10, dimensions))
    assert transport.inverse(transport.forward(points)) == pytest.approx(points, abs=1e-5)


def test_dram_recovers_a_known_distribution():
    start, rng = special.ndtri([0.2, 0.2, 0.5]), np.random.default_rng(1)
    # Its first guess is the whole cube, so that the second try and the adaptation both matter.
    assert_recovers_the_ridge(sample_dram(on_the_cube(ridge), start, 30_000, 0, rng))


def test_dram_leaves_a_corner_though_its_first_guess_is_far_too_wide():
    steep = on_the_cube(lambda points: -1e4 * points.sum(axis=1), 6)
    chain = sample_dram(steep, np.full(6, -3.7), 3000, 2000, np.random.default_rng(1))
    assert len(np.unique(chain.points[0, :, 0])) > 100


def test_ensembles_recover_a_known_distribution():
    sampling = Sampling(warmup=300, steps=300)
    assert_recovers_the_ridge(run_chains(on_the_cube(ridge), MIDDLE, sampling, seed=1))


MODES = np.array([[0.05, 0.3, 0.5], [0.6, 0.7, 0.4]])


def two_modes(points):
    """A narrow mode with a fifth of the mass, and a wide one with the rest."""
    narrow, wide = (
        stats.norm.logpdf(points, x, sd) for x, sd in zip(MODES, (0.005, 0.05), strict=True)
    )
    return np.logaddexp(np.log(0.2) + narrow.sum(axis=1), np.log(0.8) + wide.sum(axis=1))


@pytest.mark.parametrize("seed", [1, 2])
def test_an_ensemble_that_starts_in_several_modes_weighs_them(seed):
    optima, sampling = [special.ndtri(MODES)] * 2, Sampling(warmup=200, steps=200)
    sample = run_chains(on_the_cube(two_modes), optima, sampling, seed)
    for draws in special.ndtr(sample.points[..., 0]):
        assert (draws < 0.2).mean() == pytest.approx(0.2, abs=0.04)
        assert draws[draws > 0.2].std() == pytest.approx(0.05, rel=0.1)


def test_an_ensemble_learns_nothing_from_the_other():
    def far_apart(points):
        return -np.minimum(*(((points - x) ** 2).sum(axis=1) for x in MODES)) / 1e-6

    problem, (here, there) = on_the_cube(far_apart), special.ndtri(MODES)[:, None]
    alike, apart = (run_chains(problem, [here, x], SHORT, 1) for x in (here, there))
    np.testing.assert_array_equal(alike.points[0], apart.points[0])
    assert not np.isin(alike.points[0], alike.points[1]).any()
    assert min(Posterior(problem, apart).diagnostics.r_hat.values()) > 1.5


def test_chains_go_on_until_they_are_enough_or_their_steps_are_spent():
    def steps(**more):
        sample = run_chains(on_the_cube(ridge), MIDDLE, SHORT, 1, **more)
        return as_walks(sample.log_density, sample.walkers).shape[2]

    assert steps() == steps(most_steps=400, is_enough=lambda _: True) == 40
    assert 80 < steps(most_steps=400, is_enough=lambda x: x.points.shape[1] > 8 * 80) < 150
    assert steps(most_steps=400) == 300  # the first quarter is discarded


def test_the_seed_alone_decides_the_draws():
    one, two, other = (
        run_chains(on_the_cube(ridge), MIDDLE, SHORT, seed, cores).points
        for seed, cores in ((1, 1), (1, 4), (2, 1))
    )
    np.testing.assert_array_equal(one, two)
    assert not np.array_equal(one, other)


@pytest.mark.parametrize("share", [0.55, 0.7, 0.95])
def test_an_interrupted_run_resumes_to_the_same_numbers(tmp_path, monkeypatch, share):
    monkeypatch.setattr(chains, "SECONDS_BETWEEN_CHECKPOINTS", 0)
    calls = []

    def run(checkpoints, limit=np.inf):
        def counted(points):
            calls.append(1)
            if len(calls) > limit:
                raise KeyboardInterrupt
            return ridge(points)

        calls.clear()
        sample = run_chains(on_the_cube(counted), MIDDLE, SHORT, 1, 1, checkpoints, most_steps=80)
        return vars(sample), len(calls)

    whole, cost = run(None)
    with pytest.raises(KeyboardInterrupt):
        run(tmp_path, share * cost)
    resumed, resumed_cost = run(tmp_path)
    np.testing.assert_equal(resumed, whole)
    assert resumed_cost < (1 - share) * cost + 20
    (file,) = tmp_path.iterdir()
    file.write_bytes(file.read_bytes()[:1000])
    np.testing.assert_equal(run(tmp_path), (whole, cost))


def test_points_at_which_the_model_fails_are_counted_and_never_kept():
    failing = on_the_cube(lambda x: np.where(x[:, 2] > 0.55, np.nan, ridge(x)))
    sample = run_chains(failing, MIDDLE, SHORT, seed=1)
    assert sample.failures > 0
    assert special.ndtr(sample.points[..., 2]).max() <= 0.55
    with pytest.raises(SolverError, match="around its best fit"):
        run_chains(on_the_cube(lambda x: x[:, 0] * np.nan), MIDDLE, SHORT, seed=1)


def test_a_linear_model_of_unknown_variance_has_students_posterior():
    times, rng = np.linspace(0, 1, 12), np.random.default_rng(1)
    cases, priors = (
        3 + 2 * times + rng.normal(0, 0.3, 12),
        dict.fromkeys("ab", Prior.uniform(-9, 9)),
    )
    line = Calibration(
        Formula(lambda x: x[:, :1] + x[:, 1:] * times), cases, priors, SumOfSquares()
    )
    posterior, known = sample_posterior(line, FitRun(FULL, 1)), stats.linregress(times, cases)
    assert posterior.diagnostics.converged
    slopes, variances = posterior.draws["b"].ravel(), posterior.values["variance"]
    squares = ((known.intercept + known.slope * times - cases) ** 2).sum()
    assert stats.kstest(slopes, stats.t(10, known.slope, known.stderr).cdf).statistic < 0.03
    assert stats.kstest(squares / variances, stats.chi2(10).cdf).statistic < 0.03


def test_a_posterior_may_be_ten_million_times_narrower_than_its_prior():
    cases = np.random.default_rng(1).poisson(25, 40).astype(float)
    priors = {"rate": Prior.uniform(0, 1), "dispersion": DISPERSION}
    model = Formula(lambda x: np.tile(1e7 * x[:, :1], 40))
    tiny = Calibration(model, cases, priors, NegativeBinomial()).holding({"dispersion": 1e8})
    rates = 1e7 * sample_posterior(tiny, FitRun(QUICK, 1)).draws["rate"].ravel()
    assert stats.kstest(rates, stats.gamma(cases.sum() + 1, scale=1 / 40).cdf).statistic < 0.05


def test_particles_match_a_posterior_found_by_quadrature():
    class Level(ForwardModel):
        def expected(self, values, cores=1, periods=None, verify=False):
            return np.tile(values["mean"][:, None], periods)

    cases, priors = (
        np.array([40, 55, np.nan, 38, 61, 47, 300, 52]),
        {"mean": Prior.log_normal(10, 1)},
    )
    level = Calibration(Level(), cases, priors, NegativeBinomial(), {"dispersion": 20})
    particles = Particles(level, 4000, seed=1)
    for part in np.split(cases, [1, 4]):
        particles.absorb(part)

    z = np.linspace(-6, 6, 4001)
    terms = log_likelihood(cases[~np.isnan(cases)], 10 * np.exp(z)[:, None], np.array(20.0))
    exact = np.exp(terms.sum(axis=1) - z**2 / 2)
    exact /= exact.sum()
    found, weights = particles.scores[:, 0], particles.weights
    assert weights @ found == pytest.approx(exact @ z, abs=0.01)
    assert weights @ (found - exact @ z) ** 2 == pytest.approx(
        exact @ (z - exact @ z) ** 2, rel=0.1
    )
    assert particles.forecast(1, 20_000).mean() == pytest.approx(exact @ (10 * np.exp(z)), rel=0.02)
