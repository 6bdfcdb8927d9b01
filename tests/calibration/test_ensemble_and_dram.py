"""Both samplers against distributions that are known."""

import numpy as np
import pytest
from scipy import stats

from fracdengue.calibration.diagnostics import diagnose, monte_carlo_error
from fracdengue.calibration.samplers import ensemble
from fracdengue.calibration.samplers.dram import sample_dram
from fracdengue.calibration.samplers.ensemble import sample_ensembles
from fracdengue.calibration.settings import Sampling

MIDDLE = np.full(3, 0.5)
SHORT = Sampling(walkers=8, warmup=60, steps=40)
# The first coordinate presses on a bound; the second follows a thin, curved ridge above the third.
MARGINALS = [stats.beta(1, 4), stats.norm(0, 0.02), stats.beta(6, 6)]


def straightened(points):
    return points[..., 0], points[..., 1] - 0.2 - 2 * (points[..., 2] - 0.5) ** 2, points[..., 2]


def log_density(points):
    edge, across, along = straightened(points)
    with np.errstate(divide="ignore"):
        return 3 * np.log1p(-edge) - (across / 0.02) ** 2 / 2 + 5 * np.log(along * (1 - along))


def assert_recovers_the_marginals(points):
    for values, marginal in zip(straightened(points), MARGINALS, strict=True):
        assert stats.kstest(values.ravel(), marginal.cdf).statistic < 0.04


def test_dram_recovers_a_known_distribution():
    start, rng = np.array([0.2, 0.2, 0.5]), np.random.default_rng(1)
    # A first guess far too wide, so that the second try and the adaptation both matter.
    assert_recovers_the_marginals(sample_dram(log_density, start, np.eye(3), 30_000, rng).points)


def test_dram_leaves_a_corner_though_its_first_guess_is_far_too_wide():
    def steep(points):
        return -1e4 * points.sum(axis=1)

    chain = sample_dram(steep, np.full(6, 1e-4), np.eye(6), 3000, np.random.default_rng(1))
    assert len(np.unique(chain.points[-1000:, 0])) > 100


def test_ensembles_recover_a_known_distribution():
    chains = sample_ensembles(log_density, [MIDDLE], Sampling(warmup=300, steps=300), seed=1)
    assert_recovers_the_marginals(chains.points)
    np.testing.assert_allclose(chains.log_density, log_density(chains.points), atol=1e-9)


MODES = np.array([[0.05, 0.3, 0.5], [0.6, 0.7, 0.4]])


def two_modes(points):
    """A narrow mode with a fifth of the mass, and a wide one with the rest."""
    narrow, wide = (
        stats.norm(x, sd).logpdf(points) for x, sd in zip(MODES, (0.005, 0.05), strict=True)
    )
    return np.logaddexp(np.log(0.2) + narrow.sum(axis=1), np.log(0.8) + wide.sum(axis=1))


@pytest.mark.parametrize("seed", [1, 2])
def test_an_ensemble_that_starts_in_several_modes_weighs_them(seed):
    chains = sample_ensembles(two_modes, [MODES], Sampling(warmup=200, steps=200), seed)
    for walkers in np.split(chains.points[..., 0], 2):
        assert (walkers < 0.2).mean() == pytest.approx(0.2, abs=0.04)
        assert walkers[walkers > 0.2].std() == pytest.approx(0.05, rel=0.1)


def test_a_run_among_several_modes_resumes_to_the_same_numbers(tmp_path, monkeypatch):
    monkeypatch.setattr(ensemble, "SECONDS_BETWEEN_CHECKPOINTS", 0)
    whole, calls = sample_ensembles(two_modes, [MODES], SHORT, 1), iter(range(45))

    def killed(points):
        if next(calls, None) is None:
            raise KeyboardInterrupt
        return two_modes(points)

    with pytest.raises(KeyboardInterrupt):
        sample_ensembles(killed, [MODES], SHORT, 1, checkpoints=tmp_path)
    assert ensemble.load_position(tmp_path / "ensemble0.npz").step > 0
    resumed = sample_ensembles(two_modes, [MODES], SHORT, 1, checkpoints=tmp_path)
    np.testing.assert_array_equal(resumed.points, whole.points)


def test_chains_go_on_until_they_are_enough():
    short = sample_ensembles(log_density, [MIDDLE], SHORT, 1)
    long = sample_ensembles(
        log_density, [MIDDLE], SHORT, 1, is_enough=lambda x: x.points.shape[1] > 100
    )
    assert long.points.shape[1] == 3 * SHORT.steps
    np.testing.assert_array_equal(long.points[:, : SHORT.steps], short.points)


def test_ensembles_that_disagree_have_not_converged_though_their_walkers_seem_to():
    draws = np.random.default_rng(1).standard_normal((40, 500))
    assert diagnose({"x": draws}, ensembles=2).converged
    assert monte_carlo_error(draws, 2) == pytest.approx(draws.size**-0.5, rel=0.8)
    draws[20:] += 0.5
    assert diagnose({"x": draws}).converged
    assert not diagnose({"x": draws}, ensembles=2).converged
    assert monte_carlo_error(draws, 2) == pytest.approx(0.25, rel=0.1)


def test_the_seed_alone_decides_the_draws():
    one, two, other = (
        sample_ensembles(log_density, [MIDDLE], SHORT, seed, cores).points
        for seed, cores in ((1, 1), (1, 2), (2, 1))
    )
    np.testing.assert_array_equal(one, two)
    assert not np.array_equal(one, other)


@pytest.mark.parametrize("calls_before_the_kill", [30, 110, 200])
def test_an_interrupted_run_resumes_to_the_same_numbers(
    tmp_path, monkeypatch, calls_before_the_kill
):
    monkeypatch.setattr(ensemble, "SECONDS_BETWEEN_CHECKPOINTS", 0)
    calls = []

    def run(checkpoints, limit=np.inf):
        def counted(points):
            calls.append(1)
            if len(calls) > limit:
                raise KeyboardInterrupt
            return log_density(points)

        calls.clear()
        return sample_ensembles(counted, [MIDDLE], SHORT, 1, checkpoints=checkpoints), len(calls)

    whole, whole_cost = run(None)
    with pytest.raises(KeyboardInterrupt):
        run(tmp_path, calls_before_the_kill)
    resumed, resumed_cost = run(tmp_path)
    np.testing.assert_array_equal(resumed.points, whole.points)
    assert resumed_cost < whole_cost - calls_before_the_kill + 10


def test_points_at_which_the_model_fails_are_counted_and_never_kept():
    def failing(points):
        return np.where(points[:, 2] > 0.55, np.nan, log_density(points))

    chains = sample_ensembles(failing, [MIDDLE], SHORT, seed=1)
    assert chains.failures > 0
    assert chains.points[..., 2].max() <= 0.55
