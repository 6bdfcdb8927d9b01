"""Whether a sample can be trusted, and a plain statement when it cannot.

R-hat, the effective sample size and Pareto smoothing are tested to agree with ArviZ, which takes
seconds to import and changes its interface at version 1.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import exprel, logsumexp, ndtri, softmax

MAX_R_HAT = 1.01
MIN_ESS = 400
#: Among single walkers, which are short.
MAX_WALKER_R_HAT = 1.05
MAX_GEWEKE = 2.0


@dataclass(frozen=True)
class Diagnostics:
    #: Between independent ensembles.
    r_hat: dict[str, float]
    ess: dict[str, float]
    #: The largest R-hat among all walkers. It shows one that is stuck, but proves nothing more.
    among_walkers: float

    @property
    def converged(self) -> bool:
        return (
            max(self.r_hat.values()) <= MAX_R_HAT
            and min(self.ess.values()) >= MIN_ESS
            and self.among_walkers <= MAX_WALKER_R_HAT
        )

    @property
    def statement(self) -> str:
        slowest = max(self.r_hat, key=self.r_hat.__getitem__)
        fewest = min(self.ess, key=self.ess.__getitem__)
        figures = (
            f"largest R-hat {self.r_hat[slowest]:.3f} ({slowest}) between independent ensembles "
            f"and {self.among_walkers:.3f} among their walkers, smallest effective sample size "
            f"{self.ess[fewest]:.0f} ({fewest})"
        )
        if self.converged:
            return f"The chains converged: {figures}."
        return (
            f"The chains have not converged: {figures}, where the aim is at most {MAX_R_HAT}, at "
            f"most {MAX_WALKER_R_HAT} and at least {MIN_ESS}. Intervals are unreliable. Sample for "
            "longer; after a quick run, make a full one."
        )


def diagnose(draws: Mapping[str, np.ndarray], walkers: int = 1) -> Diagnostics:
    """Rank-normalised split R-hat and bulk ESS (Vehtari and others, 2021) of [chain, draw] arrays.

    A chain is a whole ensemble of so many `walkers`, laid out by `as_chains`. Walkers are not
    chains: they share their proposals, and so their blind spots.
    """
    r_hat, ess, among_walkers = {}, {}, 1.0
    for name, values in draws.items():
        halves = _halves(values)
        bulk, tails = _normalised(halves), _normalised(np.abs(halves - np.median(halves)))
        r_hat[name], ess[name] = max(_r_hat(bulk), _r_hat(tails)), _effective_size(bulk)
        apart = (_r_hat(x.reshape(len(halves) * walkers, -1)) for x in (bulk, tails))
        among_walkers = max(among_walkers, *apart)
    return Diagnostics(r_hat, ess, among_walkers)


def as_chains(walks: np.ndarray) -> np.ndarray:
    """[ensemble, walker, step, ...] -> [chain, draw, ...], for an even number of steps.

    A chain holds the first half of each walk in turn, and then the second halves. So a split R-hat
    compares early with late, and an effective sample size sees how slowly each walker moves.
    """
    ensembles, walkers, _, *rest = walks.shape
    halves = walks.reshape(ensembles, walkers, 2, -1, *rest)
    return halves.swapaxes(1, 2).reshape(ensembles, -1, *rest)


def as_walks(chains: np.ndarray, walkers: int) -> np.ndarray:
    """[chain, draw] -> [ensemble, walker, step]: the inverse of `as_chains`."""
    halves = chains.reshape(len(chains), 2, walkers, -1)
    return halves.swapaxes(1, 2).reshape(len(chains), walkers, -1)


def monte_carlo_error(chains: np.ndarray) -> float:
    """The standard error of the mean, by the effective size or, if more, the chains' scatter."""
    scatter = chains.mean(axis=1).std(ddof=1) / np.sqrt(len(chains))
    return float(max(np.sqrt(_variance_of_mean(_halves(chains))), scatter))


def geweke(chain: np.ndarray) -> float:
    """The z-score between the means of the first tenth and the last half (Geweke, 1992)."""
    parts = chain[: len(chain) // 10], chain[len(chain) // 2 :]
    variance = sum(_variance_of_mean(part[None]) for part in parts)
    return float((parts[0].mean() - parts[1].mean()) / np.sqrt(variance)) if variance else np.inf


def psis(log_weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Pareto-smoothed log weights [..., draw], which sum to 1, and the shape of each row's tail.

    This is the method of Vehtari, Gelman and Gabry (2017). Above 0.7 a row cannot be trusted.
    """
    smoothed = log_weights - log_weights.max(axis=-1, keepdims=True)
    shapes, count = np.full(smoothed.shape[:-1], np.inf), smoothed.shape[-1]
    longest = int(np.ceil(min(count / 5, 3 * np.sqrt(count))))
    for index in np.ndindex(shapes.shape):
        row = smoothed[index]
        order = np.argsort(row)
        cut = max(row[order[-longest - 1]], np.log(np.finfo(float).tiny))
        if len(tail := order[row[order] > cut]) > 4:
            shapes[index], scale = _pareto(np.exp(row[tail]) - np.exp(cut))
            depths = -np.log1p(-(np.arange(len(tail)) + 0.5) / len(tail))
            quantiles = scale * depths * exprel(shapes[index] * depths)
            row[tail] = np.fmin(np.log(quantiles + np.exp(cut)), 0)
    return smoothed - logsumexp(smoothed, axis=-1, keepdims=True), shapes


def _pareto(excess: np.ndarray) -> tuple[float, float]:
    """Fit a generalised Pareto shape and scale to rising values (Zhang and Stephens, 2009)."""
    count = len(excess)
    grid = np.arange(30 + int(np.sqrt(count))) + 0.5
    rates = 1 / excess[-1] + (1 - np.sqrt(len(grid) / grid)) / (3 * excess[(count + 2) // 4 - 1])
    shapes = np.log1p(-rates[:, None] * excess).mean(axis=1)
    rate = softmax(count * (np.log(-rates / shapes) - shapes - 1)) @ rates
    shape = np.log1p(-rate * excess).mean()
    return (count * shape + 5) / (count + 10), -shape / rate  # the shape is drawn towards 0.5


def _halves(chains: np.ndarray) -> np.ndarray:
    half = chains.shape[1] // 2
    return np.vstack([chains[:, :half], chains[:, -half:]])


def _normalised(values: np.ndarray) -> np.ndarray:
    """Replace values by the normal scores of their ranks."""
    _, kinds, repeats = np.unique(values, return_inverse=True, return_counts=True)
    ranks = np.cumsum(repeats) - (repeats - 1) / 2
    return ndtri((ranks - 3 / 8) / (values.size + 1 / 4))[kinds].reshape(values.shape)


def _r_hat(chains: np.ndarray) -> float:
    within, between = chains.var(axis=1, ddof=1).mean(), chains.mean(axis=1).var(ddof=1)
    return float(np.sqrt(1 - 1 / chains.shape[1] + between / within)) if within > 1e-20 else np.inf


def _effective_size(chains: np.ndarray) -> float:
    """By Geyer's initial monotone sequence of autocorrelations; 0 for draws that never move."""
    length, means = chains.shape[1], chains.mean(axis=1)
    if not np.ptp(chains):
        return 0.0
    spectrum = np.abs(np.fft.rfft(chains - means[:, None], 2 * length)) ** 2
    covariances = np.fft.irfft(spectrum.mean(axis=0))[:length] / length
    variance = covariances[0] + (means.var(ddof=1) if len(chains) > 1 else 0)
    correlations = 1 - (covariances[0] * length / (length - 1) - covariances) / variance
    correlations[0] = 1
    pairs = correlations[: max(1, (length - 1) // 2) * 2].reshape(-1, 2).sum(axis=1)
    end = np.append(pairs[:-1] > 0, False).argmin()
    time = 2 * np.minimum.accumulate(pairs[:end]).sum() - 1 + max(correlations[2 * end], 0)
    return float(chains.size / max(time, 1 / np.log10(chains.size)))


def _variance_of_mean(chains: np.ndarray) -> float:
    return float(chains.var(ddof=1) / (_effective_size(chains) or np.inf))
