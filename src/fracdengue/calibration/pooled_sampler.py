"""Sample pooled seasons by Metropolis-Hastings steps that use their block structure.

Given the shared unknowns, the seasons are independent, and each season's own are nearly normal.
So a walker holds the shared scores and, for each season, a place in that normal approximation. A
move of the shared scores carries every season along to its new best fit, and then the seasons move
alone. The approximation only shapes the proposals: the chains are exact.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri, softmax

from fracdengue.calibration.diagnostics import as_chains
from fracdengue.calibration.optimize import RANGE, best_fits, climb, jacobian, promising_starts
from fracdengue.calibration.pooling import Pooled, split_name
from fracdengue.calibration.posterior import Posterior
from fracdengue.calibration.priors import WIDEST_SCORE, latin_hypercube, log_prior
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.samplers.chains import Chains
from fracdengue.calibration.samplers.proposals import Proposals, accepts
from fracdengue.calibration.settings import FitRun
from fracdengue.progress import progress

GROUPS, WALKERS = 2, 8
#: A step here solves each season seven times, and counts as so many of the settings' steps.
STEP_WORTH = 3
ROUNDS, REMEMBERED_ROUNDS, TRAINING_POINTS, COMPONENTS = 4, 3, 2000, 2
#: So many of the heaviest points count alike while learning, or a few would stand for all.
LEVELLED = 30
ORDERS_TRIED = 5
NEWTON_STEPS, DIFFERENCE = 1, 1e-3
#: Points further below the best in log density teach nothing of where the seasons lie.
FAR_BELOW = 20.0
#: The proposals are learnt again from the walk after so many steps, and each time that they double.
FIRST_RELEARNING = 25
KEPT_STEPS, STEPS_BETWEEN_CHECKS = 128, 50


def sample_pooled(calibration: Calibration[Pooled], run: FitRun) -> Posterior[Pooled]:
    """Run independent groups of walkers until they agree, or their steps are spent."""
    settings = run.settings
    fewest, most = (max(8, x // STEP_WORTH) for x in (settings.fewest_steps, settings.most_steps))
    streams = [np.random.default_rng([run.seed, index]) for index in range(GROUPS)]
    with (
        progress(f"Fitting {calibration.label}", most) as advance,
        ThreadPoolExecutor(run.cores) as pool,
    ):
        size = max(100, settings.warmup)
        groups = list(pool.map(lambda rng: _Group(calibration, size, rng), streams))
        for step in range(1, most + 1):
            list(pool.map(_Group.step, groups))
            advance(1)
            if (step >= fewest and step % STEPS_BETWEEN_CHECKS == 0) or step == most:
                posterior = Posterior(calibration, _gathered(groups), run.cores)
                if posterior.diagnostics.converged:
                    break
    return posterior


def _gathered(groups: "list[_Group]") -> Chains:
    steps = len(groups[0].trace)
    first = steps // 8
    chosen = np.linspace(first, steps - 1, min(KEPT_STEPS, steps - first) // 2 * 2).astype(int)
    rows = as_chains(np.array([[x.trace[i] for i in chosen] for x in groups]).swapaxes(1, 2))
    failures = sum(group.failures for group in groups)
    return Chains(rows[..., :-1], rows[..., -1], WALKERS, GROUPS * WALKERS * steps, failures)


@dataclass
class _Walkers:
    shared: np.ndarray  # [walker, unknown]
    #: Each season's normal approximation [walker, season, own(, own)], and the place in it.
    centres: np.ndarray
    roots: np.ndarray
    places: np.ndarray
    #: The log density of each season's counts and own scores, [walker, season].
    heights: np.ndarray

    @property
    def own(self) -> np.ndarray:
        return self.centres + (self.roots @ self.places[..., None])[..., 0]

    @property
    def log_density(self) -> np.ndarray:
        return self.heights.sum(axis=1) + log_prior(self.shared)

    @property
    def target(self) -> np.ndarray:
        """The log density of the shared scores and the places."""
        volumes = np.log(self.roots.diagonal(axis1=2, axis2=3)).sum(axis=(1, 2))
        return self.log_density + volumes


class _Group:
    """Walkers with starts, proposals and random numbers of their own."""

    _proposals: Proposals

    def __init__(
        self, calibration: Calibration[Pooled], size: int, rng: np.random.Generator
    ) -> None:
        self._calibration, self._rng = calibration, rng
        indices = np.array([split_name(name)[1] for name in calibration.names])
        seasons = calibration.model.seasons
        self._shared = np.flatnonzero([index is None for index in indices])
        self._own = np.array([np.flatnonzero(indices == i) for i in range(len(seasons))])
        self._firsts = [season.start for season in seasons]
        self._bounded = calibration.prior.bounded[self._shared]
        self.trace: list[np.ndarray] = []
        self.failures, self._relearning = 0, FIRST_RELEARNING
        self._sample = rng.permutation(self._learn(size))[:, self._shared]
        starts = self._sample[:WALKERS]
        self._walkers = self._at(starts, np.zeros((WALKERS, *self._own.shape)))
        for _ in range(4):
            self._move_seasons(1.0)

    def step(self) -> None:
        walkers = self._walkers
        shared, ratio = self._proposals.either(walkers.shared, self._rng)
        moved = self._at(shared, walkers.places)
        self.failures += int(np.isnan(moved.target).sum())
        accepted = accepts(moved.target - walkers.target + ratio, self._rng)
        for name, values in vars(moved).items():
            getattr(walkers, name)[accepted] = values[accepted]
        for stride in (1.0, 0.5):
            self._move_seasons(stride)
        scores = self._scores(walkers.shared, walkers.own)
        self.trace.append(np.column_stack([scores, walkers.log_density]))
        if len(self.trace) == self._relearning:
            self._relearning *= 2
            walked = np.concatenate(self.trace)[:, self._shared]
            sample = np.vstack([walked, self._sample[: FIRST_RELEARNING * WALKERS]])
            self._proposals = Proposals(sample, self._bounded, COMPONENTS)

    def _move_seasons(self, stride: float) -> None:
        """A step that leaves a standard normal as it is, accepted season by season."""
        old = self._walkers
        places = np.sqrt(1 - stride**2) * old.places
        places += stride * self._rng.standard_normal(places.shape)
        new = self._placed(old.shared, old.centres, old.roots, places)
        gains = new.heights - log_prior(places) - old.heights + log_prior(old.places)
        accepted = accepts(gains.ravel(), self._rng).reshape(gains.shape)
        old.places[accepted], old.heights[accepted] = places[accepted], new.heights[accepted]

    def _learn(self, size: int) -> np.ndarray:
        """Fit the proposals by adaptive importance sampling, and give near-draws of the scores."""
        sample = taught = self._about_optima()
        drawn, heights, weights = [], [], []
        for done in range(ROUNDS + 1):
            self._guide = _regression(taught[:, self._shared], taught[:, self._own], self._bounded)
            self._proposals = Proposals(sample[:, self._shared], self._bounded, COMPONENTS)
            if done == ROUNDS:
                break
            mapped = self._proposals.mixture.draw(size, self._rng)
            found = self._at(
                self._proposals.map.inverse(mapped), np.zeros((size, *self._own.shape))
            )
            drawn.append(self._scores(found.shared, found.centres))
            heights.append(np.nan_to_num(found.target, nan=-np.inf, neginf=-np.inf))
            weights.append(heights[-1] - self._proposals.log_density(mapped))
            points, height, weight = (
                np.concatenate(x[-REMEMBERED_ROUNDS:]) for x in (drawn, heights, weights)
            )
            if (ranked := np.sort(weight[np.isfinite(weight)])).size > LEVELLED:
                chances = softmax(np.minimum(weight, ranked[-LEVELLED]))
                sample = points[self._rng.choice(len(points), TRAINING_POINTS, p=chances)]
                taught = points[(height > height.max() - FAR_BELOW) | (weight >= ranked[-LEVELLED])]
        return sample

    def _about_optima(self) -> np.ndarray:
        """Normal draws about the best fit, and about those at orders spread over their range."""
        calibration, rng, bounded = self._calibration, self._rng, self._calibration.prior.bounded
        optima = best_fits(
            calibration, promising_starts(calibration, 3, rng), 20, 1, tolerance=1e-4
        )
        optima = optima[:1]
        if bounded.any():
            starts = np.tile(optima[0].scores, (ORDERS_TRIED, 1))
            starts[:, bounded] = ndtri(latin_hypercube(ORDERS_TRIED, bounded.sum(), rng))
            held = np.compress(bounded, calibration.names).tolist()
            optima += climb(calibration, starts, 20, fixed=held, tolerance=1e-4)
        shares = softmax(np.array([fit.height for fit in optima]) / 2)
        parts = []
        for fit, count in zip(optima, rng.multinomial(TRAINING_POINTS // 4, shares), strict=True):
            if count:
                slopes = jacobian(calibration, fit.scores)
                # The dispersion has no slope, and is known to about the root of 2 / counts.
                noise = np.equal(calibration.names, "dispersion") * calibration.observed.sum() / 2
                spread = np.linalg.inv(slopes.T @ slopes + np.diag(1 + noise))
                steps = rng.multivariate_normal(np.zeros(len(spread)), spread, count, method="eigh")
                inside = 1 - np.abs(1 - np.abs(ndtr(fit.scores) + steps / RANGE))
                parts.append(
                    np.where(bounded, ndtri(inside.clip(1e-3, 1 - 1e-3)), fit.scores + steps)
                )
        return np.vstack(parts)

    def _at(self, shared: np.ndarray, places: np.ndarray) -> _Walkers:
        """Approximate each season by Gauss-Newton steps, as a function of the shared scores."""
        centres, size = self._guide(shared), self._own.shape[1]
        nudges = DIFFERENCE * np.eye(size + 1, size, -1)[:, None]
        for _ in range(NEWTON_STEPS):
            scores = self._scores(shared[:, None], centres[:, None] + nudges)
            found = self._calibration.residuals(scores.reshape(-1, scores.shape[-1]))
            found = np.nan_to_num(found).reshape(len(shared), size + 1, -1)
            found[:, 1:] = (found[:, 1:] - found[:, :1]) / DIFFERENCE
            products = self._by_season(found[:, 1:, None] * found[:, None]).transpose(0, 3, 1, 2)
            curvature = products[..., 1:] + np.eye(size) * (1 + 1e-12 * np.abs(products[..., 1:]))
            spread = np.linalg.inv(curvature)
            steps = (spread @ (products[..., :1] + centres[..., None]))[..., 0]
            centres = centres - steps / np.maximum(1, np.abs(steps).max(axis=-1, keepdims=True))
        roots = np.linalg.inv(np.linalg.cholesky(curvature)).swapaxes(2, 3)
        return self._placed(shared, centres, roots, places.copy())

    def _placed(
        self, shared: np.ndarray, centres: np.ndarray, roots: np.ndarray, places: np.ndarray
    ) -> _Walkers:
        walkers = _Walkers(shared, centres, roots, places, np.empty(0))
        own = walkers.own
        heights = self._by_season(self._calibration.pointwise(self._scores(shared, own)))
        widest = np.maximum(np.abs(own).max(axis=2), np.abs(shared).max(axis=1, keepdims=True))
        walkers.heights = np.where(widest <= WIDEST_SCORE, heights + log_prior(own), -np.inf)
        return walkers

    def _scores(self, shared: np.ndarray, own: np.ndarray) -> np.ndarray:
        scores = np.empty((*own.shape[:-2], len(self._calibration.names)))
        scores[..., self._shared], scores[..., self._own] = shared, own
        return scores.clip(-WIDEST_SCORE, WIDEST_SCORE)

    def _by_season(self, terms: np.ndarray) -> np.ndarray:
        return np.add.reduceat(terms, self._firsts, axis=-1)


def _regression(
    shared: np.ndarray, own: np.ndarray, bounded: np.ndarray
) -> Callable[[np.ndarray], np.ndarray]:
    """A quadratic that guesses the seasons' own scores [point, season, own] from the shared."""

    def placed(scores: np.ndarray) -> np.ndarray:
        return np.where(bounded, ndtr(scores), scores)

    mean, spread = placed(shared).mean(axis=0), placed(shared).std(axis=0) + 1e-9
    rows, columns = np.triu_indices(len(bounded) + 1)

    def terms(scores: np.ndarray) -> np.ndarray:
        padded = np.column_stack([np.ones(len(scores)), (placed(scores) - mean) / spread])
        return padded[:, rows] * padded[:, columns]

    known, ridge = terms(shared), np.diag(np.where(rows > 0, 1.0, 1e-6))
    weights = np.linalg.solve(known.T @ known + ridge, known.T @ own.reshape(len(own), -1))
    return lambda scores: (terms(scores) @ weights).reshape(-1, *own.shape[1:])
