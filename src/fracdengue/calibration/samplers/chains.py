"""Markov chains that run until they converge, or until their allowance is spent.

Independent emcee ensembles spread out from the modes. Their walkers then carry on as separate
chains, in rounds; before each round the proposals are learnt anew from the draws so far.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
from scipy.special import ndtr, ndtri

from fracdengue.calibration.priors import log_prior
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.samplers.ensemble import Chains, sample_ensembles
from fracdengue.calibration.samplers.transport_map import Proposals, accepts
from fracdengue.calibration.settings import FitRun, Sampling
from fracdengue.progress import progress
from fracdengue.storage import replacing

STEPS = 20  # kept, for the first proposals to learn from
DIFFERENCE = 1e-3
DISPERSION_SPREAD = 0.2
TINY = 1e-15


def warm_up(
    target: Calibration, modes: np.ndarray, run: FitRun, checkpoints: Path | None
) -> Chains:
    """Spread ensembles out from the modes, each from another if there are several."""
    modes = np.where(target.prior.bounded, modes.clip(-2.5, 2.5), modes)
    frame = _Whitening.about(target, modes)

    def log_density(cube: np.ndarray) -> np.ndarray:
        normal = ndtri(cube.clip(TINY, 1 - TINY))
        scores = frame.scores(normal)
        return target.log_density(scores) - frame.log_volume(normal, scores)

    sampling = Sampling(walkers=run.settings.walkers, warmup=run.settings.warmup, steps=STEPS)
    centres = ndtr(frame.normal(modes))
    chains = sample_ensembles(
        log_density, centres, sampling, run.seed, run.cores, checkpoints, "Warming up"
    )
    normal = ndtri(chains.points.clip(TINY, 1 - TINY))
    scores = frame.scores(normal)
    heights = chains.log_density + frame.log_volume(normal, scores)
    return replace(chains, points=scores, log_density=heights)


@dataclass(frozen=True)
class _Whitening:
    """A linear map from standard normal points to scores, set by the curvature at the best mode.

    For an order it maps to the quantile, along which the ridge is straighter.
    """

    uniform: np.ndarray
    origin: np.ndarray
    root: np.ndarray

    @classmethod
    def about(cls, target: Calibration, modes: np.ndarray) -> "_Whitening":
        uniform, best = target.prior.bounded, modes[0]
        slopes = np.where(uniform, np.exp(-(best**2) / 2) / np.sqrt(2 * np.pi), 1.0)
        root = slopes[:, None] * np.linalg.cholesky(_covariance(target, best))
        frame = cls(uniform, np.where(uniform, ndtr(best), best), root)
        # Wide enough that every mode lies well inside the ensembles' cube.
        return replace(frame, root=root * max(2.0, np.abs(frame.normal(modes[:2])).max() / 2))

    def scores(self, normal: np.ndarray) -> np.ndarray:
        flat = self.origin + normal @ self.root.T
        return np.where(self.uniform, ndtri(flat.clip(TINY, 1 - TINY)), flat)

    def normal(self, scores: np.ndarray) -> np.ndarray:
        flat = np.where(self.uniform, ndtr(scores), scores)
        return np.linalg.solve(self.root, (flat - self.origin).T).T

    def log_volume(self, normal: np.ndarray, scores: np.ndarray) -> np.ndarray:
        """Of the cube, for each unit of volume in scores."""
        return log_prior(normal) + log_prior(scores[..., self.uniform])


def _covariance(target: Calibration, mode: np.ndarray) -> np.ndarray:
    """Gauss-Newton's. The residuals include the prior's, so no direction is unbounded."""
    residuals = target.residuals(mode + DIFFERENCE * np.eye(len(mode) + 1, len(mode), -1))
    noise = np.isin(target.names, target.likelihood.unknowns)
    slopes = np.nan_to_num(residuals[1:] - residuals[0]) / DIFFERENCE * ~noise[:, None]
    return np.linalg.inv(slopes @ slopes.T + np.diag(np.where(noise, DISPERSION_SPREAD**-2, 1)))


FIRST_ROUND = 40
GROWTH = 0.4  # a round's length, as a share of the steps before it
DISCARDED = 0.25  # the share of the steps that counts as warm-up
KEPT_DRAWS = 500  # at most this many for each chain


def run_chains(
    target: Calibration, modes: np.ndarray, run: FitRun, is_enough: Callable[[Chains], bool]
) -> Chains:
    """Sample the target's scores until `is_enough`, or the most steps are taken.

    With checkpoints, an interrupted call resumes to the same numbers.
    """
    role, settings = target.label, run.settings
    folder = run.checkpoints / role if run.checkpoints else None
    whole = _load(folder) or warm_up(target, modes, run, folder)
    with progress(f"Fitting {role}", settings.most_steps) as advance:
        advance(whole.points.shape[1])
        while (steps := whole.points.shape[1]) < settings.most_steps:
            if steps >= settings.fewest_steps and is_enough(_kept(whole)):
                break
            length = min(max(FIRST_ROUND, int(GROWTH * steps)), settings.most_steps - steps)
            whole = _extended(whole, target, length, run, advance)
            _save(folder, whole)
    return _kept(whole)


def _extended(
    whole: Chains, target: Calibration, length: int, run: FitRun, advance: Callable[[int], None]
) -> Chains:
    count, steps, dimensions = whole.points.shape
    training = _kept(whole).points.reshape(-1, dimensions)
    rng = np.random.default_rng([run.seed, steps])
    proposals = Proposals(training, target.prior.bounded, rng)
    points = np.pad(whole.points, [(0, 0), (0, length), (0, 0)])
    heights, failures = np.pad(whole.log_density, [(0, 0), (0, length)]), whole.failures
    for step in range(steps, steps + length):
        proposed, ratio = proposals(points[:, step - 1])
        reached = target.log_density(proposed, run.cores)
        accepted = accepts(reached - heights[:, step - 1] + ratio, rng)
        points[:, step] = np.where(accepted[:, None], proposed, points[:, step - 1])
        heights[:, step] = np.where(accepted, reached, heights[:, step - 1])
        failures += int(np.isnan(reached).sum())
        advance(1)
    return Chains(points, heights, whole.evaluations + count * length, failures)


def _kept(whole: Chains) -> Chains:
    steps = whole.points.shape[1]
    first = int(DISCARDED * steps)
    part = slice(first, None, -((first - steps) // KEPT_DRAWS))
    return replace(whole, points=whole.points[:, part], log_density=whole.log_density[:, part])


def _save(folder: Path | None, whole: Chains) -> None:
    if folder:
        with replacing(folder / "chains.npz") as scratch:
            np.savez(scratch, **vars(whole))


def _load(folder: Path | None) -> Chains | None:
    """None if there is nothing usable to resume from: starting afresh gives the same numbers."""
    if folder:
        unusable = suppress(OSError, ValueError, EOFError, BadZipFile)
        with unusable, (folder / "chains.npz").open("rb") as file:
            saved = np.load(file)
            counters = int(saved["evaluations"]), int(saved["failures"])
            return Chains(saved["points"], saved["log_density"], *counters)
    return None
