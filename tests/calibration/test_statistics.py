"""Noise, diagnostics and stored posteriors, against SciPy and ArviZ."""

import arviz
import numpy as np
import pytest
from scipy import signal, stats

from fracdengue.calibration.diagnostics import (
    as_chains,
    as_walks,
    diagnose,
    geweke,
    monte_carlo_error,
    psis,
)
from fracdengue.calibration.likelihood import NegativeBinomial, draw_counts, log_likelihood
from fracdengue.calibration.netcdf import load_draws, load_notes
from fracdengue.calibration.posterior import sample_posterior
from fracdengue.calibration.priors import Prior
from fracdengue.calibration.problem import Calibration, ForwardModel
from fracdengue.calibration.settings import FULL, FitRun

arviz.Numba.disable_numba()  # compiling would take longer than its sums do


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def sticky(rng, shape, correlation):
    """Standard normal series along the last axis, each value correlated with the last."""
    shocks = rng.standard_normal(shape)
    shocks[..., 1:] *= np.sqrt(1 - correlation**2)
    return signal.lfilter([1], [1, -correlation], shocks)


def test_the_noise_is_scipys_negative_binomial(rng):
    known, counts = stats.nbinom(4, 4 / (4 + 30)), np.array([0, 1, 30, 500])
    np.testing.assert_allclose(log_likelihood(counts, 30.0, 4.0), known.logpmf(counts))
    drawn = draw_counts(np.full(50_000, 30.0), 4.0, rng)
    assert (drawn.mean(), drawn.var()) == pytest.approx(known.stats(), rel=0.03)


def test_geweke_scores_of_stationary_chains_are_standard_normal_and_a_drift_is_caught(rng):
    chains = sticky(rng, (200, 5000), 0.8)
    assert np.std([geweke(chain) for chain in chains]) == pytest.approx(1, abs=0.2)
    assert abs(geweke(chains[0] + np.linspace(0, 2, 5000))) > 4


@pytest.mark.parametrize("seed", range(20))
def test_r_hat_and_the_effective_size_are_arvizs(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(2, 6), rng.integers(20, 900)
    draws = sticky(rng, shape, rng.uniform(-0.5, 0.99)) * rng.uniform(1, 1.5, (shape[0], 1))
    draws = np.exp(draws + rng.normal(0, 0.05, (shape[0], 1))).round(seed % 4 + 1)  # with ties
    found = diagnose({"x": draws})
    assert found.r_hat["x"] == pytest.approx(arviz.rhat(draws))
    assert found.ess["x"] == pytest.approx(arviz.ess(draws))


def test_pareto_smoothing_is_arvizs(rng):
    log_weights = rng.standard_t(4, (30, 1000)) * rng.uniform(0.1, 2, (30, 1))
    log_weights[0] = 0
    for found, known in zip(psis(log_weights), arviz.psislw(log_weights), strict=True):
        np.testing.assert_allclose(found, known, rtol=1e-6)


def test_chains_that_disagree_or_are_short_are_said_not_to_have_converged(rng):
    good = rng.standard_normal((4, 500))
    assert diagnose({"x": good}).converged
    for poor in (good + np.arange(4)[:, None], good[:, :50], np.zeros((4, 500))):
        assert "have not converged" in diagnose({"x": poor}).statement


@pytest.mark.parametrize("apart", [0.3, 0.6])
def test_ensembles_that_disagree_have_not_converged_though_their_walkers_seem_to(rng, apart):
    walks = rng.standard_normal((2, 20, 500))
    assert diagnose({"x": as_chains(walks)}, walkers=20).converged
    assert monte_carlo_error(as_chains(walks)) == pytest.approx(walks.size**-0.5, rel=0.8)
    walks[1] += apart
    found = diagnose({"x": as_chains(walks)}, walkers=20)
    assert found.among_walkers < 1.05
    assert not found.converged
    assert arviz.rhat(as_chains(walks)) > 1.01
    assert monte_carlo_error(as_chains(walks)) == pytest.approx(apart / 2, rel=0.1)


def test_a_chain_of_walkers_shows_their_slowness_a_common_drift_and_one_that_is_stuck(rng):
    walks = sticky(rng, (2, 30, 1000), 0.9)
    np.testing.assert_array_equal(as_walks(as_chains(walks), 30), walks)
    assert arviz.ess(as_chains(walks)) == pytest.approx(walks.size * 0.1 / 1.9, rel=0.2)
    assert arviz.rhat(as_chains(walks + np.linspace(0, 1, 1000))) > 1.01
    assert diagnose({"x": as_chains(walks)}, 30).converged
    walks[0, 0] = 4
    assert diagnose({"x": as_chains(walks)}, 30).among_walkers > 1.05


def test_arviz_finds_the_exact_leave_one_out_score_in_a_stored_posterior(tmp_path, rng):
    class Level(ForwardModel):
        def expected(self, values, cores=1, periods=None, verify=False):
            return np.tile(values["mean"][:, None], 15)

    cases, file = draw_counts(np.full(15, 30.0), 5, rng).astype(float), tmp_path / "posterior.nc"
    cases[[3, 9]], prior = np.nan, Prior.log_normal(10, 1)
    level = Calibration(Level(), cases, {"mean": prior}, NegativeBinomial(), {"dispersion": 5})
    posterior, seen = sample_posterior(level, FitRun(FULL, 1)), np.flatnonzero(~np.isnan(cases))
    posterior.write(file, {"step": 0.2})
    np.testing.assert_equal(load_draws(file), posterior.draws)
    assert load_notes(file)["step"] == 0.2

    stored = arviz.from_netcdf(file)
    assert stored.posterior.sizes["chain"] == 2
    assert float(arviz.rhat(stored)["mean"]) == pytest.approx(posterior.diagnostics.r_hat["mean"])
    assert float(arviz.ess(stored)["mean"]) == pytest.approx(posterior.diagnostics.ess["mean"])
    assert stored.observed_data["cases"].to_series().to_dict() == {i: cases[i] for i in seen}
    means = stored.posterior["mean"].to_numpy()[..., None]
    terms = stats.nbinom.logpmf(cases[seen], 5, 5 / (5 + means))
    np.testing.assert_allclose(stored.log_likelihood["cases"], terms, rtol=1e-6)
    predicted = stored.posterior_predictive["cases"].to_numpy()
    assert np.polyfit(means.ravel(), predicted.mean(axis=2).ravel(), 1)[0] == pytest.approx(
        1, abs=0.1
    )

    scores = np.linspace(-6, 6, 4001)[:, None]
    chances = stats.nbinom.pmf(cases[seen], 5, 5 / (5 + prior.value(scores)))
    whole = chances.prod(axis=1, keepdims=True) * stats.norm.pdf(scores)
    exact = np.log(whole.sum() / (whole / chances).sum(axis=0)).sum()
    assert arviz.loo(stored).elpd_loo == pytest.approx(exact, abs=0.1)
