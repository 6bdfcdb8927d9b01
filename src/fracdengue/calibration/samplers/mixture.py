"""A mixture of Student distributions that imitates a posterior, to propose independent draws from.

Random-walk moves crawl along a curved ridge. A few components can follow the curve, and a proposal
drawn from them may land anywhere on it. Metropolis-Hastings corrects for whatever they get wrong.
"""

from dataclasses import dataclass

import numpy as np

FREEDOM = 8.0  # tails heavier than the target's keep a walker from sticking where the fit is thin
ITERATIONS = 20


@dataclass(frozen=True)
class Mixture:
    weights: np.ndarray  # [component]
    means: np.ndarray  # [component, dimension]
    roots: np.ndarray  # [component, dimension, dimension]: Cholesky factors of the scales

    @classmethod
    def fit(cls, points: np.ndarray, repeats: np.ndarray, clusters: np.ndarray) -> "Mixture":
        """Expectation-maximisation, from `clusters` [component, point] of true and false.

        The points, each of which counts `repeats` times, should be roughly standard.
        """
        # Both of its steps are linear in the products of (1, point), so each is one matrix product.
        size = points.shape[1] + 1
        rows, columns = np.triu_indices(size)
        padded = np.vstack([np.ones(len(points)), points.T])
        products, shares = padded[rows] * padded[columns], clusters * repeats
        moments = np.empty((len(clusters), size, size))
        for _ in range(ITERATIONS):
            moments[:, rows, columns] = moments[:, columns, rows] = shares @ products.T
            mixture = cls._from_moments(moments)
            inverse = np.linalg.inv(mixture.roots)
            whitening = np.concatenate([-inverse @ mixture.means[..., None], inverse], axis=2)
            form = (whitening.swapaxes(1, 2) @ whitening)[:, rows, columns] * (1 + (rows < columns))
            shares = mixture._parts(np.maximum(form @ products, 0))[0]
            shares *= repeats / shares.sum(axis=0)
        return mixture

    @classmethod
    def _from_moments(cls, moments: np.ndarray) -> "Mixture":
        totals, dimensions = moments[:, 0, 0] + 1e-9, moments.shape[1] - 1
        means = moments[:, 0, 1:] / totals[:, None]
        scatter = moments[:, 1:, 1:] - moments[:, 1:, :1] * means[:, None]
        # Borrowing from the pooled scatter keeps a small component from collapsing.
        pooled = scatter.sum(axis=0) / totals.sum() + 1e-9 * np.eye(dimensions)
        borrowed = 2 * dimensions
        scales = (scatter + borrowed * pooled) / (totals + borrowed)[:, None, None]
        return cls(totals / totals.sum(), means, np.linalg.cholesky(scales))

    def log_density(self, points: np.ndarray) -> np.ndarray:
        """Up to a constant that depends only on the number of dimensions."""
        whitened = np.linalg.inv(self.roots) @ (points.T - self.means[..., None])
        parts, largest = self._parts(np.einsum("cdp,cdp->cp", whitened, whitened))
        return largest + np.log(parts.sum(axis=0))

    def draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        chosen = rng.choice(len(self.weights), count, p=self.weights)
        noise = rng.standard_normal((count, self.means.shape[1], 1))
        noise /= np.sqrt(rng.chisquare(FREEDOM, (count, 1, 1)) / FREEDOM)
        return self.means[chosen] + (self.roots[chosen] @ noise)[:, :, 0]

    def _parts(self, distances: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each component's density over the largest, and the log of that, by squared distances."""
        volumes = np.log(self.roots.diagonal(axis1=1, axis2=2)).sum(axis=1)
        tails = (FREEDOM + self.means.shape[1]) / 2 * np.log(1 + distances / FREEDOM)
        logs = (np.log(self.weights) - volumes)[:, None] - tails
        largest = logs.max(axis=0)
        return np.exp(np.maximum(logs - largest, -200)), largest
