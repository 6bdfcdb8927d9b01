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
#: Between whole ensembles, each of which pools many walkers.
MAX_ENSEMBLE_R_HAT = 1.01


@dataclass(frozen=True)
class Diagnostics:
    r_hat: dict[str, float]
    ess: dict[str, float]
    #: The largest R-hat between independent ensembles, where there are several.
    between_ensembles: float | None = None

    @property
    def converged(self) -> bool:
        return (
            max(self.r_hat.values()) <= MAX_R_HAT
            and min(self.ess.values()) >= MIN_ESS
            and (self.between_ensembles or 1) <= MAX_ENSEMBLE_R_HAT
        )

    @property
    def statement(self) -> str:
        slowest = max(self.r_hat, key=self.r_hat.__getitem__)
        fewest = min(self.ess, key=self.ess.__getitem__)
        figures = (
            f"largest R-hat {self.r_hat[slowest]:.3f} ({slowest}), smallest effective sample size "
            f"{self.ess[fewest]:.0f} ({fewest})"
        )
        aims = f"at most {MAX_R_HAT} and at least {MIN_ESS}"
        if self.between_ensembles is not None:
            figures += f", R-hat between the ensembles {self.between_ensembles:.3f}"
            aims = f"at most {MAX_R_HAT}, at least {MIN_ESS} and at most {MAX_ENSEMBLE_R_HAT}"
        if self.converged:
            return f"The chains converged: {figures}."
        return (
            f"The chains have not converged: {figures}, where the aim is {aims}. Intervals are "
            "unreliable. Sample for longer; after a quick run, make a full one."
        )


def diagnose(draws: Mapping[str, np.ndarray], ensembles: int = 1) -> Diagnostics:
    """Rank-normalised split R-hat and bulk ESS (Vehtari et al., 2021) of [chain, draw] arrays.

    The walkers of one ensemble share their proposals, and so their blind spots. With the number of
    `ensembles`, stored one after another, whole ensembles are compared too.
    """
    arviz, between = import_arviz(), None
    with np.errstate(all="ignore"):  # a chain that never moved has no variance
        r_hat = {name: arviz.rhat(_at_least_two(values)) for name, values in draws.items()}
        ess = {name: arviz.ess(values) for name, values in draws.items()}
        if ensembles > 1:
            pooled = [
                np.array([x.T.ravel() for x in np.split(values, ensembles)])
                for values in draws.values()
            ]
            between = float(np.nan_to_num([arviz.rhat(x) for x in pooled], nan=np.inf).max())
    return Diagnostics(
        {
            name: float(np.nan_to_num(value, nan=np.inf, posinf=np.inf))
            for name, value in r_hat.items()
        },
        {name: float(np.nan_to_num(value)) for name, value in ess.items()},
        between,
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
