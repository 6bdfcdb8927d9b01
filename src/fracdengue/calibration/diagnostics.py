"""Whether a sample can be trusted, and a plain statement when it cannot."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from fracdengue.storage import redirect_library_caches

MAX_R_HAT = 1.05
MIN_ESS = 400
MAX_GEWEKE = 2.0


@dataclass(frozen=True)
class Diagnostics:
    r_hat: dict[str, float]
    ess: dict[str, float]

    @property
    def converged(self) -> bool:
        return max(self.r_hat.values()) <= MAX_R_HAT and min(self.ess.values()) >= MIN_ESS

    @property
    def statement(self) -> str:
        slowest = max(self.r_hat, key=self.r_hat.__getitem__)
        fewest = min(self.ess, key=self.ess.__getitem__)
        figures = (
            f"largest R-hat {self.r_hat[slowest]:.3f} ({slowest}), smallest effective sample size "
            f"{self.ess[fewest]:.0f} ({fewest})"
        )
        if self.converged:
            return f"The chains converged: {figures}."
        return (
            f"The chains have not converged: {figures}, where the aim is at most {MAX_R_HAT} and "
            f"at least {MIN_ESS}. Intervals are unreliable. Sample for longer; after a quick run, "
            "make a full one."
        )


def diagnose(draws: Mapping[str, np.ndarray], ensembles: int = 1) -> Diagnostics:
    """Rank-normalised split R-hat and bulk ESS (Vehtari et al., 2021) of [chain, draw] arrays.

    The walkers of one ensemble share their proposals, and so their blind spots. With the number of
    `ensembles`, stored one after another, those are compared too, and the worse figure counts.
    """
    arviz = import_arviz()
    r_hat, ess = {}, {}
    with np.errstate(all="ignore"):  # a chain that never moved has no variance
        for name, values in draws.items():
            views = [_at_least_two(values)]
            if ensembles > 1:
                by_step = values.reshape(ensembles, -1, values.shape[1]).swapaxes(1, 2)
                views.append(by_step.reshape(ensembles, -1))
            r_hat[name] = np.max([arviz.rhat(view) for view in views])
            ess[name] = arviz.ess(values)
    return Diagnostics(
        {
            name: float(np.nan_to_num(value, nan=np.inf, posinf=np.inf))
            for name, value in r_hat.items()
        },
        {name: float(np.nan_to_num(value)) for name, value in ess.items()},
    )


def monte_carlo_error(chains: np.ndarray, ensembles: int) -> float:
    """The Monte Carlo standard error, from the scatter of walkers or, if more, of ensembles."""
    by_walker, by_ensemble = chains.mean(axis=1), chains.reshape(ensembles, -1).mean(axis=1)
    return max(float(means.std(ddof=1) / np.sqrt(means.size)) for means in (by_walker, by_ensemble))


def _at_least_two(chains: np.ndarray) -> np.ndarray:
    """ArviZ refuses a single chain; its halves serve."""
    return chains if len(chains) > 1 else chains[0, chains.size % 2 :].reshape(2, -1)


def geweke(chain: np.ndarray) -> float:
    """The z-score between the means of the first tenth and the last half (Geweke, 1992)."""
    parts = chain[: len(chain) // 10], chain[len(chain) // 2 :]
    variance = sum(_variance_of_mean(part) for part in parts)
    return float((parts[0].mean() - parts[1].mean()) / np.sqrt(variance)) if variance else np.inf


def _variance_of_mean(part: np.ndarray) -> float:
    from emcee.autocorr import integrated_time  # a second that reading a posterior need not spend

    if np.ptp(part) == 0:
        return 0.0
    return float(part.var() * max(1.0, integrated_time(part, tol=0)[0]) / len(part))


def import_arviz() -> ModuleType:
    """On demand, as it takes a second or two; and without its notice of a coming major version."""
    redirect_library_caches()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)
        import arviz
    arviz.Numba.disable_numba()  # compiling would take longer than its sums do
    return arviz
