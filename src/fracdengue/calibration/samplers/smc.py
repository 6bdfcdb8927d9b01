"""The posterior at each forecast's origin, by iterated batch importance sampling (Chopin, 2002).

Particles start as draws from the prior and are given the counts in order, so they cannot know a
later one. When their weights grow uneven they are resampled and moved; surprising counts are
taken in by instalments.
"""

import numpy as np
from scipy.special import softmax

from fracdengue.calibration.priors import WIDEST_SCORE
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.samplers.proposals import Proposals, accepts
from fracdengue.errors import SolverError

EVEN_ENOUGH = 0.5  # effective size, as a share of the particles that have any weight
MOVED_ENOUGH, MOST_MOVES = 0.7, 8
PARTS, COMPONENTS, MOST_TRAINING = 4, 4, 4000


class Particles:
    """Weighted draws from the posterior given the counts absorbed so far.

    The calibration's own data are never read.
    """

    def __init__(self, calibration: Calibration, count: int, seed: int, cores: int = 1) -> None:
        self._calibration, self._cores = calibration, cores
        self._rng = np.random.default_rng(seed)
        self.scores = self._rng.standard_normal((count, len(calibration.names)))
        self._log_weights = np.zeros(count) + calibration.model.log_weight(
            calibration.values(self.scores)
        )
        self._expected = np.empty((count, 0))
        self._cases, self._settled = np.empty(0), 0

    @property
    def weights(self) -> np.ndarray:
        return softmax(self._log_weights)

    def absorb(self, cases: np.ndarray) -> None:
        """Take in the next periods' counts; NaN where there is none."""
        self._settled, self._cases = len(self._cases), np.append(self._cases, cases)
        self._reach(len(self._cases))
        taken = 0.0
        while taken < 1:
            latest = np.nan_to_num(self._likelihoods(self.scores, self._expected)[1])
            share = _bearable_share(self._log_weights, latest, 1 - taken)
            self._log_weights += share * latest
            taken = 1.0 if share == 1 - taken else taken + share
            if taken < 1:
                self._refresh(taken)

    def forecast(self, periods: int, draws: int) -> np.ndarray:
        """Counts [draw, period] for the periods after the last that was absorbed."""
        now = len(self._cases)
        self._reach(now + periods)
        chosen = self._resampled(draws)
        values = self._calibration.values(self.scores[chosen])
        ahead = self._expected[chosen, now : now + periods]
        return self._calibration.likelihood.draw(ahead, values, self._rng)

    def log_density(self) -> float:
        """The mean log posterior density, to compare with another sampler's."""
        alive = self.weights > 0
        return float(self.weights[alive] @ self._heights(self.scores, self._expected, 1.0)[alive])

    def _reach(self, periods: int) -> None:
        """Solve some way ahead, but not to the end: most moves come early, and cost less so."""
        if self._expected.shape[1] >= periods:
            return
        self._expected = self._solve(self.scores, periods + max(4, periods // 8))
        self._log_weights[np.isnan(self._expected[:, 0])] = -np.inf
        if not np.isfinite(self._log_weights).any():
            raise SolverError(
                f"{self._calibration.model.name} cannot be solved up to period {periods}, so it "
                "cannot forecast. Test a shorter range of dates, or another model."
            )

    def _refresh(self, taken: float) -> None:
        """Resample, then take Metropolis steps until most particles are distinct again."""
        count = len(self.scores)
        chosen = self._resampled(count)
        self.scores, self._expected = self.scores[chosen], self._expected[chosen]
        self._log_weights = np.zeros(count)
        heights, moved = self._heights(self.scores, self._expected, taken), np.zeros(count, bool)
        proposals = self._proposals()
        for _ in range(MOST_MOVES):
            proposed, ratio = np.empty_like(self.scores), np.empty(count)
            for part, learnt in proposals:
                proposed[part], ratio[part] = learnt.either(self.scores[part], self._rng)
            inside = (np.abs(proposed) <= WIDEST_SCORE).all(axis=1)
            proposed[~inside], ratio[~inside] = self.scores[~inside], -np.inf
            expected = self._solve(proposed, self._expected.shape[1])
            reached = self._heights(proposed, expected, taken)
            accepted = accepts(reached - heights + ratio, self._rng)
            self.scores[accepted], heights[accepted] = proposed[accepted], reached[accepted]
            self._expected[accepted] = expected[accepted]
            moved |= accepted
            if moved.mean() >= MOVED_ENOUGH:
                return

    def _proposals(self) -> list[tuple[np.ndarray, Proposals]]:
        """Parts of the particles, each with proposals that are learnt from the others.

        Proposals that had seen a point would overrate it, and so draw the sample in at every move.
        """
        _, kinds = np.unique(self.scores.sum(axis=1), return_inverse=True)  # copies stay together
        parts, found = kinds % PARTS, []
        for part in parts == np.unique(parts)[:, None]:
            others = self._rng.permutation(self.scores if part.all() else self.scores[~part])
            bounded = self._calibration.prior.bounded
            found.append((part, Proposals(others[:MOST_TRAINING], bounded, COMPONENTS)))
        return found

    def _resampled(self, count: int) -> np.ndarray:
        """Systematically, which adds the least noise."""
        total = np.cumsum(self.weights)
        return np.searchsorted(total, (np.arange(count) + self._rng.random()) / count * total[-1])

    def _solve(self, scores: np.ndarray, periods: int) -> np.ndarray:
        return self._calibration.model.expected(
            self._calibration.values(scores), self._cores, periods
        )

    def _likelihoods(self, scores: np.ndarray, expected: np.ndarray) -> list[np.ndarray]:
        """Of the earlier counts, and of those that are being taken in."""
        noise, values = self._calibration.likelihood, self._calibration.values(scores)
        terms = noise.pointwise(self._cases, expected[:, : len(self._cases)], values)
        return [part.sum(axis=1) for part in np.hsplit(terms, [self._settled])]

    def _heights(self, scores: np.ndarray, expected: np.ndarray, taken: float) -> np.ndarray:
        earlier, latest = self._likelihoods(scores, expected)
        prior = self._calibration.log_prior(scores, self._calibration.values(scores))
        return prior + earlier + taken * latest


def _bearable_share(log_weights: np.ndarray, gains: np.ndarray, most: float) -> float:
    """The largest share of `gains`, up to `most`, that leaves the weights even enough."""
    needed = EVEN_ENOUGH * np.isfinite(log_weights).sum()

    def is_bearable(share: float) -> bool:
        return bool(1 / (softmax(log_weights + share * gains) ** 2).sum() >= needed)

    if is_bearable(most):
        return most
    low, high = 0.0, most
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if is_bearable(middle) else (low, middle)
    return high
