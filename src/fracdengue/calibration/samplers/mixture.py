"""A mixture of Student distributions that imitates a posterior, to propose independent draws from.

Random-walk moves crawl along a curved ridge. A few components can follow the curve, and a proposal
drawn from them may land anywhere on it. Metropolis-Hastings corrects for whatever they get wrong.
"""

from dataclasses import dataclass

import numpy as np

FREEDOM = 8.0  # tails heavier than the target's keep a walker from sticking where the fit is thin
ITERATIONS = 20
POINTS_PER_DIMENSION = 40  # distinct points that a component needs


@dataclass(frozen=True)
class Mixture:
    weights: np.ndarray  # [component]
    means: np.ndarray  # [component, dimension]
    roots: np.ndarray  # [component, dimension, dimension]: Cholesky factors of the scales
    whitening: np.ndarray  # their inverses, transposed

    @classmethod
    def fit(cls, points: np.ndarray, components: int, rng: np.random.Generator) -> "Mixture":
        """Expectation-maximisation, from clusters about randomly chosen points."""
        distinct, dimensions = np.unique(points, axis=0), points.shape[1]
        count = int(np.clip(len(distinct) // (POINTS_PER_DIMENSION * dimensions), 1, components))
        centres = rng.choice(distinct, count, replace=False)
        distances = ((points - centres[:, None]) ** 2).sum(axis=2)
        return cls.refined(points, distances == distances.min(axis=0))

    @classmethod
    def refined(cls, points: np.ndarray, clusters: np.ndarray) -> "Mixture":
        """Expectation-maximisation, from `clusters` [component, point] of true and false."""
        shares = clusters.astype(float)
        for _ in range(ITERATIONS):
            mixture = cls._from_shares(points, shares)
            parts = mixture._log_parts(points)
            shares = np.exp(parts - parts.max(axis=0))
            shares /= shares.sum(axis=0)
        return mixture

    @classmethod
    def _from_shares(cls, points: np.ndarray, shares: np.ndarray) -> "Mixture":
        totals, dimensions = shares.sum(axis=1) + 1e-9, points.shape[1]
        means = shares @ points / totals[:, None]
        offsets = points - means[:, None]
        scatter = (offsets * shares[:, :, None]).transpose(0, 2, 1) @ offsets
        # Borrowing from the pooled scatter keeps a small component from collapsing.
        pooled = scatter.sum(axis=0) / len(points) + 1e-14 * np.eye(dimensions)
        borrowed = 2 * dimensions
        roots = np.linalg.cholesky(
            (scatter + borrowed * pooled) / (totals + borrowed)[:, None, None]
        )
        return cls(totals / totals.sum(), means, roots, np.linalg.inv(roots).transpose(0, 2, 1))

    def log_density(self, points: np.ndarray) -> np.ndarray:
        """Up to a constant."""
        return np.logaddexp.reduce(self._log_parts(points), axis=0)

    def draw(self, count: int, random: np.random.RandomState) -> np.ndarray:
        chosen = random.choice(len(self.weights), count, p=self.weights)
        noise = random.standard_normal((count, self.means.shape[1], 1))
        noise /= np.sqrt(random.chisquare(FREEDOM, (count, 1, 1)) / FREEDOM)
        return self.means[chosen] + (self.roots[chosen] @ noise)[:, :, 0]

    def propose(
        self, points: np.ndarray, random: np.random.RandomState
    ) -> tuple[np.ndarray, np.ndarray]:
        """New points and the log proposal ratios, as emcee's MHMove expects."""
        count = len(points)
        proposed = self.draw(count, random)
        densities = self.log_density(np.vstack([points, proposed]))
        return proposed, densities[:count] - densities[count:]

    def _log_parts(self, points: np.ndarray) -> np.ndarray:
        distances = (((points - self.means[:, None]) @ self.whitening) ** 2).sum(axis=2)
        volumes = np.log(self.roots.diagonal(axis1=1, axis2=2)).sum(axis=1)
        tails = (FREEDOM + points.shape[1]) / 2 * np.log1p(distances / FREEDOM)
        return (np.log(self.weights) - volumes)[:, None] - tails
