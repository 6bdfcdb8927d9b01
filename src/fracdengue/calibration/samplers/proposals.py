"""Metropolis-Hastings proposals, learnt from a sample of the target."""

import numpy as np

from fracdengue.calibration.samplers.mixture import Mixture
from fracdengue.calibration.samplers.transport_map import TransportMap

WALK_SHARE = 0.3
POINTS_PER_DIMENSION = 40  # distinct points that a component needs
LONG_STRIDE = 2.0


class Proposals:
    """Independent draws from a mixture, and random-walk steps, through a transport map.

    Independent draws travel far; a random walk frees a point that the mixture fits badly. Both act
    on points that `map` has taken forward.
    """

    def __init__(self, sample: np.ndarray, bounded: np.ndarray, components: int) -> None:
        axis = leading_axis(sample, bounded)
        # Sorted along that axis, with copies together.
        sample = sample[np.argsort(sample[:, axis], kind="stable")]
        firsts = np.flatnonzero(np.append(True, (sample[1:] != sample[:-1]).any(axis=1)))
        points, repeats = sample[firsts], np.diff(firsts, append=len(sample))
        self.map = TransportMap.fit(points, repeats, bounded)
        count = min(components, 1 + len(points) // (POINTS_PER_DIMENSION * len(bounded)))
        # Clusters at random would straddle the modes.
        places = firsts * count // len(sample)
        clusters = places == np.unique(places)[:, None]
        self.mixture = Mixture.fit(self.map.forward(points), repeats, clusters)

    def log_density(self, mapped: np.ndarray) -> np.ndarray:
        """That of the independent draws, up to a constant that is the same for every sample."""
        return self.mixture.log_density(mapped) - np.log(self.map.left).sum()

    @staticmethod
    def walk(mapped: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Short steps along all axes, or a long one along one, which widens a narrow sample."""
        count, dimensions = mapped.shape
        kind, size, axis = rng.random((3, count, 1))
        short = 2.0 ** (1 - 3 * size) / np.sqrt(dimensions)
        along_one = LONG_STRIDE * ((axis * dimensions).astype(int) == np.arange(dimensions))
        return mapped + np.where(kind < 0.5, short, along_one) * rng.standard_normal(mapped.shape)

    def either(self, points: np.ndarray, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        """For each of some scores, new ones by either move, and the log of the proposal ratio."""
        mapped, drawn = self.map.forward(points), self.mixture.draw(len(points), rng)
        ratio = self.log_density(mapped) - self.log_density(drawn)
        walks = np.less(rng.random(len(points)), WALK_SHARE)
        proposed = np.where(walks[:, None], self.walk(mapped, rng), drawn)
        return self.map.inverse(proposed), np.where(walks, 0, ratio)


def leading_axis(sample: np.ndarray, bounded: np.ndarray) -> int:
    """Where to expect modes: along the first bounded axis, as orders are, or else the loosest."""
    return int(bounded.argmax() if bounded.any() else sample.std(axis=0).argmax())


def accepts(gain: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The Metropolis test of `gain`: the rise in log density plus the log proposal ratio.

    NaN is a refusal.
    """
    return -rng.exponential(size=len(gain)) < gain
