"""Noise, diagnostics and stored posteriors."""

import numpy as np
import pytest
from scipy import signal, stats

from fracdengue.calibration.diagnostics import diagnose, geweke, import_arviz
from fracdengue.calibration.likelihood import draw_counts, log_likelihood
from fracdengue.calibration.netcdf import load_draws, load_notes, save_posterior


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def test_the_noise_is_scipys_negative_binomial(rng):
    known, counts = stats.nbinom(4, 4 / (4 + 30)), np.array([0, 1, 30, 500])
    np.testing.assert_allclose(log_likelihood(counts, 30.0, 4.0), known.logpmf(counts))
    drawn = draw_counts(np.full(50_000, 30.0), 4.0, rng)
    assert (drawn.mean(), drawn.var()) == pytest.approx(known.stats(), rel=0.03)


def test_geweke_scores_of_stationary_chains_are_standard_normal_and_a_drift_is_caught(rng):
    chains = signal.lfilter([1], [1, -0.8], rng.standard_normal((200, 5000)))
    assert np.std([geweke(chain) for chain in chains]) == pytest.approx(1, abs=0.2)
    assert abs(geweke(chains[0] + np.linspace(0, 3, 5000))) > 4


def test_chains_that_disagree_or_are_short_are_said_not_to_have_converged(rng):
    good = rng.standard_normal((4, 500))
    assert diagnose({"x": good}).converged
    for poor in (good + np.arange(4)[:, None], good[:, :50], np.zeros((4, 500))):
        assert "have not converged" in diagnose({"x": poor}).statement


def test_arviz_opens_a_stored_posterior(tmp_path, rng):
    draws, file = {"alpha": rng.random((2, 30))}, tmp_path / "posterior.nc"
    save_posterior(file, draws, np.zeros((2, 30)), np.arange(5.0), {"step": 0.2})
    np.testing.assert_array_equal(import_arviz().from_netcdf(file).posterior.alpha, draws["alpha"])
    np.testing.assert_array_equal(load_draws(file)["alpha"], draws["alpha"])
    assert load_notes(file)["step"] == 0.2
