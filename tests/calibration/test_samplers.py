from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue.calibration.likelihood import NegativeBinomial, log_likelihood
from fracdengue.calibration.priors import Prior
from fracdengue.calibration.problem import Calibration, ForwardModel
from fracdengue.calibration.samplers import chains
from fracdengue.calibration.samplers.chains import run_chains
from fracdengue.calibration.samplers.smc import Particles
from fracdengue.calibration.samplers.transport_map import TransportMap
from fracdengue.calibration.settings import FitRun, FitSettings


def banana(scores, cores=1):
    """x is normal about 4, beyond the bulk of the prior, and y follows (x - 4)^2 closely."""
    x, y = (scores - [4, 0]).T
    return -(x**2) / 2 - ((y - 0.3 * x**2) / 0.05) ** 2 / 2


BANANA = SimpleNamespace(
    log_density=banana,
    residuals=lambda scores: scores - 4,
    names=("x", "dispersion"),
    likelihood=NegativeBinomial(),
    label="a banana",
    prior=SimpleNamespace(bounded=np.zeros(2, bool)),
)
MODES = np.array([[4.0, 0.0]])
RUN = FitRun(FitSettings(walkers=16, warmup=60, fewest_steps=400, most_steps=400), seed=1)


@given(st.integers(0, 1000), st.integers(1, 6))
def test_the_transport_map_can_be_undone(seed, dimensions):
    rng = np.random.default_rng(seed)
    transport = TransportMap.fit(
        rng.exponential(size=(200, dimensions)).cumsum(axis=1) - 2, rng.random(dimensions) < 0.5
    )
    points = 5 * rng.standard_normal((10, dimensions))
    assert transport.inverse(transport.forward(points)) == pytest.approx(points)


def test_chains_recover_a_bent_distribution():
    x, y = (run_chains(BANANA, MODES, RUN, lambda _: False).points.reshape(-1, 2) - [4, 0]).T
    assert [x.mean(), x.std(), y.mean()] == pytest.approx([0, 1, 0.3], abs=0.05)
    assert (y - 0.3 * x**2).std() == pytest.approx(0.05, rel=0.05)


def test_interrupted_chains_resume_to_the_same_numbers(tmp_path, monkeypatch):
    run = FitRun(RUN.settings.model_copy(update={"fewest_steps": 80, "most_steps": 140}), 1)
    whole = run_chains(BANANA, MODES, run, lambda _: False)

    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_chains(BANANA, MODES, replace(run, checkpoints=tmp_path), interrupt)
    monkeypatch.delattr(chains, "warm_up")  # so it cannot have started afresh
    resumed = run_chains(BANANA, MODES, replace(run, checkpoints=tmp_path), lambda _: False)
    assert np.array_equal(resumed.points, whole.points)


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
