"""Learn a posterior's shape by adaptive importance sampling (Cappé and others, 2004).

Walkers cross between modes so seldom that they weigh them wrongly for thousands of steps.
Importance weights do it in one round, and learn from every point, where a chain learns only from
those it accepts. The posterior is cut into slices along its first axis, and a light slice gets more
than its share of attention, so that no mode is dropped before it has been weighed properly.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp, softmax

from fracdengue.calibration.density import LogDensity
from fracdengue.calibration.samplers.mixture import Mixture
from fracdengue.calibration.samplers.transport_map import TransportMap

COMPONENTS, POINTS_A_COMPONENT = 9, 200
TRAINING_POINTS = 4000
DRAWS_A_ROUND, FEWEST_ROUNDS = 2000, 4
REMEMBERED_ROUNDS = 6
SLICES = np.arange(-2.5, 3, 0.5)  # their edges, in normal scores
#: A slice's share of the training points is its mass to a power, in the first and the last round.
ATTENTION = (0.1, 0.55)
#: So many of a slice's heaviest points count alike, or a few would stand for all of it.
LEVELLED = 40


@dataclass(frozen=True)
class MappedMixture:
    """A mixture fitted after a transport map has straightened the sample. Scores in, scores out."""

    transport: TransportMap
    mixture: Mixture

    @classmethod
    def fit(cls, points: np.ndarray) -> "MappedMixture":
        transport = TransportMap.fit(points, uniform=np.ones(points.shape[1], bool))
        count = min(COMPONENTS, 1 + len(np.unique(points[:, 0])) // POINTS_A_COMPONENT)
        # Clusters at random would straddle the modes, which lie along the first axis.
        ranks = points[:, 0].argsort(kind="stable").argsort()
        clusters = ranks * count // len(points) == np.arange(count)[:, None]
        return cls(transport, Mixture.refined(transport.forward(points), clusters))

    def draw(self, count: int, random: np.random.RandomState) -> tuple[np.ndarray, np.ndarray]:
        """Points and their log densities, up to a constant that is the same for every fit."""
        mapped = self.mixture.draw(count, random)
        volume = sum(np.log(spread) for _, spread in self.transport.steps)
        return self.transport.inverse(mapped), self.mixture.log_density(mapped) - volume

    def leap(
        self, points: np.ndarray, random: np.random.RandomState
    ) -> tuple[np.ndarray, np.ndarray]:
        """Independent draws and the log proposal ratios, as emcee's MHMove expects."""
        mapped, ratio = self.mixture.propose(self.transport.forward(points), random)
        return self.transport.inverse(mapped), ratio

    def walk(
        self, points: np.ndarray, random: np.random.RandomState
    ) -> tuple[np.ndarray, np.ndarray]:
        """Random-walk steps along the ridge, which free a walker where the mixture is thin."""
        count, dimensions = points.shape
        short = 2.0 ** random.uniform(-2.5, 0.5, (count, 1)) / np.sqrt(dimensions)
        along_one_axis = 1.5 * np.eye(dimensions)[random.randint(dimensions, size=count)]
        strides = np.where(random.rand(count, 1) < 0.5, short, along_one_axis)
        mapped = self.transport.forward(points) + strides * random.standard_normal(points.shape)
        return self.transport.inverse(mapped), np.zeros(count)


def learn(
    log_density: LogDensity, rough: np.ndarray, evaluations: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Points to fit proposals to, and near-draws from the target, from a `rough` sample of it."""
    rounds = max(FEWEST_ROUNDS, evaluations // DRAWS_A_ROUND)
    random = np.random.RandomState(rng.integers(2**32))
    training, drawn, weights = rough, [], []
    for attention in np.linspace(*ATTENTION, rounds):
        points, proposed = MappedMixture.fit(training).draw(1 + evaluations // rounds, random)
        drawn.append(points)
        weights.append(log_density(points) - proposed)
        recent = np.vstack(drawn[-REMEMBERED_ROUNDS:]), np.hstack(weights[-REMEMBERED_ROUNDS:])
        training = _resampled(*recent, attention, rng)
    chosen = rng.choice(len(recent[0]), TRAINING_POINTS, p=softmax(_levelled(recent[1])))
    return training, recent[0][chosen]


def _resampled(
    points: np.ndarray, log_weights: np.ndarray, attention: float, rng: np.random.Generator
) -> np.ndarray:
    slices = np.where(np.isfinite(log_weights), np.digitize(points[:, 0], SLICES), -1)
    chances = np.full(len(points), -np.inf)
    for index in np.unique(slices[slices >= 0]):
        inside = slices == index
        levelled = _levelled(log_weights[inside])
        chances[inside] = (
            levelled - logsumexp(levelled) + attention * logsumexp(log_weights[inside])
        )
    return points[rng.choice(len(points), min(len(points), TRAINING_POINTS), p=softmax(chances))]


def _levelled(log_weights: np.ndarray) -> np.ndarray:
    ranked = np.sort(log_weights[np.isfinite(log_weights)])
    return np.minimum(log_weights, ranked[-1 - min(LEVELLED, ranked.size // 8)])
