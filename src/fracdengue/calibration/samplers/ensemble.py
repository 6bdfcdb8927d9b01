"""One ensemble of walkers, which learns from nobody else.

The walkers start scattered about some optima, and spread out by emcee's moves (Foreman-Mackey,
Hogg, Lang and Goodman, 2013). They then take rounds of Metropolis-Hastings steps, with proposals
learnt anew before each round. The likelihood is tempered at first: that widens a thin ridge, and
a sample that is too wide is soon mended, where one that is too narrow is not.

Walkers cross between modes so seldom that they weigh them wrongly for thousands of steps. But the
independent proposals are also an importance sample (Cappé and others, 2004), which weighs the modes
in one round, and teaches by every point, where a chain teaches only by those that it accepts.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp, ndtr, ndtri, softmax

from fracdengue.calibration.optimize import RANGE, local_scatter
from fracdengue.calibration.priors import log_prior
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.samplers.proposals import WALK_SHARE, Proposals, accepts, leading_axis
from fracdengue.errors import SolverError

HOTTEST = 20.0
#: The lengths tried at the start, in standard deviations of the curvature at an optimum.
SCATTER = 2.0 ** np.linspace(1, -8, 10)
COMPONENTS, TRAINING = 9, 4000
POOL = 12_000  # the latest independent proposals, kept with their weights
BATCH = 1500  # about so many proposals are solved together
#: Proposals imitate a posterior this much hotter, or a walker would stick in its tails.
WIDER = 1.3
#: The posterior is cut into slices along its leading axis, at these scores.
SLICES = np.arange(-2.5, 3, 0.5)
#: So many of a slice's heaviest points count alike, or a few would stand for all of it.
LEVELLED = 40


class Round(NamedTuple):
    steps: int
    temperature: float
    #: A slice's share of what is learnt from is its mass to this power, so that no mode is
    #: dropped before it has been weighed properly.
    attention: float
    #: One step in so many is kept; 0 in the warm-up.
    thinning: int


@dataclass
class Ensemble:
    """All that an ensemble knows. A row of its arrays holds scores and then their log density."""

    walkers: np.ndarray
    #: Where they have been lately, in random order.
    visited: np.ndarray
    #: The latest independent proposals, and their log importance weights.
    pool: np.ndarray
    weights: np.ndarray
    #: After the warm-up, and thinned: [step, walker, unknown + 1].
    trace: np.ndarray
    #: How many points were tried, and at how many the model failed.
    tally: np.ndarray

    @classmethod
    def about(
        cls,
        calibration: Calibration,
        optima: np.ndarray,
        walkers: int,
        steps: int,
        rng: np.random.Generator,
        tick: Callable[[int], None],
    ) -> "Ensemble":
        """Scatter the walkers about optima [optimum, unknown], and spread them for some steps."""
        none = np.empty((0, walkers, optima.shape[1] + 1))
        new = cls(none[:, 0], none[:, 0], none[:, 0], np.empty(0), none, np.zeros(2, int))
        start = new._scattered(calibration, optima, walkers, rng)
        new._spread(calibration, start, steps, rng, tick)
        return new

    def run(
        self,
        calibration: Calibration,
        plan: Round,
        rng: np.random.Generator,
        tick: Callable[[int], None],
        cores: int = 1,
    ) -> None:
        """Learn proposals, and take a round of steps."""
        bounded, count, visited = calibration.prior.bounded, len(self.walkers), []
        proposals = Proposals(self._training(bounded, plan, rng), bounded, COMPONENTS)
        mapped = proposals.map.forward(self.walkers[:, :-1])
        heights = _tempered(self.walkers, plan.temperature)
        walks = np.diff((np.arange(plan.steps + 1) * WALK_SHARE).astype(int)) > 0
        for batch in np.array_split(walks, min(plan.steps, 1 + plan.steps * count // BATCH)):
            leaps = zip(
                *self._leaps(calibration, proposals, (~batch).sum(), rng, cores), strict=True
            )
            chances = None  # with which each walker would itself have been proposed
            for is_walk in batch:
                if is_walk:
                    to, chances, ratio = proposals.walk(mapped, rng), None, 0.0
                    rows = self._rows(calibration, proposals.map.inverse(to), cores)
                else:
                    chances = proposals.log_density(mapped) if chances is None else chances
                    to, rows, theirs = next(leaps)
                    ratio = chances - theirs
                reached = _tempered(rows, plan.temperature)
                moves = accepts(reached - heights + ratio, rng)
                mapped[moves], heights[moves] = to[moves], reached[moves]
                if chances is not None:
                    chances[moves] = theirs[moves]
                self.walkers = np.where(moves[:, None], rows, self.walkers)
                visited.append(self.walkers)
            tick(len(batch))
        fresh, earlier = _some(np.vstack(visited), rng), self.visited[: len(self.visited) // 2]
        self.visited = _some(np.vstack([fresh, earlier]), rng)
        if plan.thinning:
            self.trace = np.vstack([self.trace, visited[plan.thinning - 1 :: plan.thinning]])
        elif plan.temperature == 1 and len(self.pool):
            self._regroup(rng)

    def _rows(self, calibration: Calibration, scores: np.ndarray, cores: int = 1) -> np.ndarray:
        """Scores with their log densities, which are -inf where the model fails."""
        densities = calibration.log_density(scores, cores)
        failed = np.isnan(densities)
        self.tally += len(scores), failed.sum()
        return np.column_stack([scores, np.where(failed, -np.inf, densities)])

    def _leaps(
        self,
        calibration: Calibration,
        proposals: Proposals,
        steps: int,
        rng: np.random.Generator,
        cores: int,
    ) -> list[np.ndarray]:
        """Independent proposals [step, walker]: mapped, as rows, and their log chances.

        They need not wait for the walkers, so many steps share one call of the model.
        """
        drawn = proposals.mixture.draw(steps * len(self.walkers), rng)
        rows = self._rows(calibration, proposals.map.inverse(drawn), cores)
        chances, usable = proposals.log_density(drawn), rows[:, -1] > -np.inf
        self.pool = np.vstack([self.pool, rows[usable]])[-POOL:]
        self.weights = np.append(self.weights, (rows[:, -1] - chances)[usable])[-POOL:]
        return [x.reshape(steps, len(self.walkers), *x.shape[1:]) for x in (drawn, rows, chances)]

    def _scattered(
        self, calibration: Calibration, optima: np.ndarray, walkers: int, rng: np.random.Generator
    ) -> np.ndarray:
        """Scores about each optimum, as far out as the hottest posterior reaches."""
        bounded, dimensions = calibration.prior.bounded, optima.shape[1]
        lengths, kinds = SCATTER.repeat(2 + walkers // len(optima))[:, None], []
        for optimum in optima:
            steps = lengths * rng.standard_normal((len(lengths), dimensions))
            steps = steps @ local_scatter(calibration, optimum).T
            reflected = 1 - np.abs(1 - (ndtr(optimum) + steps / RANGE) % 2)
            rows = self._rows(calibration, np.where(bounded, ndtri(reflected), optimum + steps))
            rows = rows[rows[:, -1] > -np.inf]
            fits = rows[:, -1] - log_prior(rows[:, :-1])
            kinds.append(rows[fits >= fits.max(initial=-np.inf) - HOTTEST * dimensions / 2, :-1])
        ranks = np.concatenate([np.arange(len(scores)) for scores in kinds])
        if not ranks.size:
            raise SolverError(
                f"{calibration.model.name} cannot be solved around its best fit. Narrow the "
                "unknowns' bounds, or fit a shorter range of dates."
            )
        return np.vstack(kinds)[np.resize(np.argsort(ranks, kind="stable"), walkers)]

    def _spread(
        self,
        calibration: Calibration,
        start: np.ndarray,
        steps: int,
        rng: np.random.Generator,
        tick: Callable[[int], None],
    ) -> None:
        """Run emcee on the hottest posterior; along bounded ranges, where ridges are straighter."""
        import emcee  # a second that reading a posterior need not spend

        bounded = calibration.prior.bounded

        def heights(points: np.ndarray) -> list[tuple[float, np.ndarray]]:
            scores = np.where(bounded, ndtri((points / RANGE).clip(1e-15, 1 - 1e-15)), points)
            rows = self._rows(calibration, scores)
            found = _tempered(rows, HOTTEST) - log_prior(scores[:, bounded])
            return list(zip(found, rows, strict=True))

        moves = [emcee.moves.DEMove(gamma0=0.25), emcee.moves.MHMove(_along_one_axis)]
        sampler = emcee.EnsembleSampler(*start.shape, heights, moves=moves, vectorize=True)
        sampler.log_prob_fn = heights  # without its wrapper, which prints every exception
        # emcee takes its seed only through the state.
        random = np.random.RandomState(rng.integers(2**32)).get_state()
        state = emcee.State(np.where(bounded, RANGE * ndtr(start), start), random_state=random)
        for _ in sampler.sample(state, iterations=steps, skip_initial_state_check=True):
            tick(1)
        rows, found = sampler.get_blobs(), sampler.get_log_prob()
        is_plausible = found >= min(found.max() - 10 - start.shape[1], np.quantile(found, 0.75))
        self.walkers, self.visited = rows[-1], _some(rows[is_plausible], rng)

    def _training(self, bounded: np.ndarray, plan: Round, rng: np.random.Generator) -> np.ndarray:
        """Scores to learn from: half are the walkers', and half are drawn by their weights."""
        visited, pool = self.visited[:, :-1], self.pool
        if not len(pool):
            return visited
        heated = self.weights - pool[:, -1] + _tempered(pool, WIDER * plan.temperature)
        slices = np.digitize(pool[:, leading_axis(visited, bounded)], SLICES)
        chances = np.empty(len(pool))
        for index in np.unique(slices):
            inside = slices == index
            levelled, mass = _levelled(heated[inside]), logsumexp(self.weights[inside])
            chances[inside] = levelled - logsumexp(levelled) + plan.attention * mass
        chosen = rng.choice(len(pool), min(len(pool), TRAINING) // 2 + 1, p=softmax(chances))
        return np.vstack([pool[chosen, :-1], visited[: len(chosen)]])

    def _regroup(self, rng: np.random.Generator) -> None:
        """Deal the walkers out again by the importance weights, which weigh the modes."""
        dealt = rng.choice(self.pool, len(self.walkers), p=softmax(_levelled(self.weights)))
        # Poor proposals must not undo what the walkers have found by themselves.
        own = self.walkers[:, -1:]
        floor = np.minimum(np.median(own) - self.pool.shape[1], own)
        self.walkers = np.where(dealt[:, -1:] > floor, dealt, self.walkers)


def _tempered(rows: np.ndarray, temperature: float) -> np.ndarray:
    """The log density with the likelihood's share divided by the temperature."""
    if temperature == 1:
        return rows[:, -1].copy()
    return rows[:, -1] / temperature + (1 - 1 / temperature) * log_prior(rows[:, :-1])


def _some(rows: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    return rows[rng.permutation(len(rows))[:TRAINING]]


def _levelled(log_weights: np.ndarray) -> np.ndarray:
    cap = np.sort(log_weights)[-1 - min(LEVELLED, len(log_weights) // 8)]
    return np.minimum(log_weights, cap)


def _along_one_axis(
    points: np.ndarray, random: np.random.RandomState
) -> tuple[np.ndarray, np.ndarray]:
    """The other move copies the ensemble's spread, so only this can open a new direction."""
    count, dimensions = points.shape
    lengths = random.standard_normal(count) * 2.0 ** random.uniform(-3, 1.5, count)
    steps = np.eye(dimensions)[random.randint(dimensions, size=count)] * lengths[:, None]
    return points + steps, np.zeros(count)
