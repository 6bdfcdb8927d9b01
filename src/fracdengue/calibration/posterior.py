"""Sample a calibration's posterior, and summarise it: estimates, fitted curve, goodness of fit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Generic

import numpy as np
import pandas as pd

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.diagnostics import Diagnostics, diagnose
from fracdengue.calibration.likelihood import Values
from fracdengue.calibration.netcdf import interval, save_posterior
from fracdengue.calibration.optimize import independent_modes, r_squared
from fracdengue.calibration.priors import log_prior
from fracdengue.calibration.problem import Calibration, Model
from fracdengue.calibration.samplers.chains import Chains, run_chains
from fracdengue.calibration.settings import FitRun
from fracdengue.errors import SolverError

VERIFIED = 10
PRIOR_DRAWS = 20_000
# An interval that still holds this share of the prior owes little to the counts.
MOSTLY_PRIOR = 0.7


@dataclass(frozen=True)
class Posterior(Generic[Model]):
    """Draws from a calibration's posterior, with their diagnostics and the cases they expect.

    `draws` are [chain, draw]. The other arrays have a row for each draw of each chain in turn.
    """

    calibration: Calibration[Model]
    chains: Chains  # of scores
    cores: int = 1
    #: Further quantities [chain, draw] to report, which are too costly to find while sampling.
    derived: Values = field(default_factory=dict)

    @property
    def model(self) -> Model:
        return self.calibration.model

    @property
    def counts(self) -> Counts:
        """The data, if they have a calendar."""
        assert isinstance(self.calibration.data, Counts)
        return self.calibration.data

    @cached_property
    def draws(self) -> Values:
        """What the model reports, but for the unknowns that are held."""
        draws = self.calibration.values(self.chains.points) | self.derived
        for name in self.model.cyclic.keys() & draws.keys():
            draws[name] = _unwrapped(draws[name], self.model.cyclic[name])
        return {name: x for name, x in draws.items() if name not in self.calibration.held}

    @cached_property
    def diagnostics(self) -> Diagnostics:
        """Of what varies: a constant that a model reports says nothing of the chains."""
        varying = {name: values for name, values in self.draws.items() if np.ptp(values)}
        found = diagnose(varying or self.draws, self.chains.walkers)
        r_hat, ess = (dict.fromkeys(self.draws, x) for x in (1.0, self.chains.log_density.size))
        return Diagnostics(r_hat | found.r_hat, ess | found.ess, found.among_walkers)

    @cached_property
    def expected(self) -> np.ndarray:
        """The expected cases [draw, period]."""
        is_new = np.append(True, (self._scores[1:] != self._scores[:-1]).any(axis=1))
        return self.calibration.expected(self._scores[is_new], self.cores)[is_new.cumsum() - 1]

    @cached_property
    def values(self) -> Values:
        """What the model and the noise are given, [draw] by name."""
        noise, cases = self.calibration.likelihood, self.calibration.cases
        hidden = noise.hidden(cases, self.expected, np.random.default_rng(1))
        return self.calibration.values(self._scores) | hidden

    @property
    def dispersion(self) -> np.ndarray:
        return self.values["dispersion"]

    @property
    def pointwise(self) -> np.ndarray:
        """The log likelihood of each count [draw, period]; 0 for a missing one."""
        noise, cases = self.calibration.likelihood, self.calibration.cases
        return noise.pointwise(cases, self.expected, self.values)

    @cached_property
    def predicted(self) -> np.ndarray:
        """Counts that might have been seen, [draw, period]."""
        noise = self.calibration.likelihood
        return noise.draw(self.expected, self.values, np.random.default_rng(0))

    @cached_property
    def solver_error(self) -> float:
        """The largest error of an expected count, in standard deviations of its noise."""
        noise, cases = self.calibration.likelihood, self.calibration.cases
        few = np.linspace(0, len(self._scores) - 1, VERIFIED).astype(int)
        values = self.calibration.values(self._scores[few])
        exact = self.model.expected(values, verify=True)
        used, right = (noise.residuals(cases, x, values) for x in (self.expected[few], exact))
        if np.isnan(right).all():
            raise SolverError(
                f"{self.model.name} cannot be solved accurately at the fitted values. "
                "Fit a shorter range of dates, or another model."
            )
        return float(np.nanmax(np.abs(used - right) / noise.spread(right)))

    def write(self, path: str | Path, notes: Mapping[str, str | float]) -> None:
        """Store it for ArviZ. `notes` become the posterior's attributes."""
        chains, bounded = self.chains, self.calibration.prior.bounded
        shape = (*chains.log_density.shape, -1)
        save_posterior(
            path,
            self.draws,
            chains.log_density - log_prior(chains.points[..., bounded]),  # uniform is flat
            self.calibration.cases,
            self.pointwise.reshape(shape),
            self.predicted.reshape(shape),
            {**notes, "walkers": chains.walkers},
        )

    @property
    def _scores(self) -> np.ndarray:
        return self.chains.points.reshape(-1, len(self.calibration.names))


def sample_posterior(
    calibration: Calibration[Model],
    run: FitRun,
    modes: np.ndarray | Sequence[np.ndarray] | None = None,
) -> Posterior[Model]:
    """Search for the modes, and run independent ensembles from them until they converge.

    `modes` are scores [mode, unknown] that are known to be good. Each ensemble still makes a
    search of its own, and starts about the best of both.
    """
    settings, sampling = run.settings, run.settings.sampling
    hints = () if modes is None else modes
    chains = run_chains(
        calibration,
        independent_modes(calibration, sampling.ensembles, settings.starts, run.seed, hints),
        sampling,
        run.seed,
        run.cores,
        run.checkpoints and run.checkpoints / calibration.label,
        settings.most_steps - (settings.fewest_steps - sampling.steps),
        lambda some: Posterior(calibration, some).diagnostics.converged,
    )
    return Posterior(calibration, chains, run.cores)


def _unwrapped(days: np.ndarray, cycle: float) -> np.ndarray:
    """Move days to within half a cycle of their circular mean, so that quantiles make sense."""
    centre = np.angle(np.exp(2j * np.pi * days / cycle).mean()) / (2 * np.pi) % 1
    return ((days / cycle - centre + 0.5) % 1 + centre - 0.5) * cycle


@dataclass(frozen=True)
class Estimate:
    """The posterior median, and the central 95% of the posterior and of the prior."""

    median: float
    low: float
    high: float
    prior_low: float
    prior_high: float
    mostly_prior: bool
    r_hat: float
    ess: float


def estimates(posterior: Posterior) -> dict[str, Estimate]:
    """Summarise each unknown beside its prior."""
    calibration, diagnostics = posterior.calibration, posterior.diagnostics
    scores = np.random.default_rng(0).standard_normal((PRIOR_DRAWS, len(calibration.names)))
    priors, found = calibration.values(scores), {}
    for name, draws in posterior.draws.items():
        (low, high), prior = interval(draws).tolist(), priors[name]
        share = np.mean((low <= prior) & (prior <= high))
        if cycle := calibration.model.cyclic.get(name):
            prior, share = prior % cycle, (high - low) / cycle
        prior_low, prior_high = interval(prior).tolist()
        found[name] = Estimate(
            median=float(np.median(draws)),
            low=low,
            high=high,
            prior_low=prior_low,
            prior_high=prior_high,
            mostly_prior=bool(share > MOSTLY_PRIOR),
            r_hat=diagnostics.r_hat[name],
            ess=diagnostics.ess[name],
        )
    return found


def fitted_periods(posterior: Posterior) -> pd.DataFrame:
    """Tabulate the counts beside the fit, one row a period.

    `expected` is the median of the expected count; `low` to `high` holds 95% of counts.
    """
    counts, expected, drawn = posterior.counts, posterior.expected, posterior.predicted
    columns = {
        "start": counts.start,
        "end": counts.end,
        "cases": counts.cases,
        "expected": np.median(expected, axis=0),
        **dict(zip(("expected_low", "expected_high"), interval(expected, axis=0), strict=True)),
        **dict(zip(("low", "high"), interval(drawn, axis=0), strict=True)),
    }
    return pd.DataFrame(columns)


@dataclass(frozen=True)
class GoodnessOfFit:
    """How well the fitted curve follows the counts."""

    #: Of the counts, and of log(1 + count); None if they are all the same.
    r_squared: float | None
    log_r_squared: float | None
    #: The share of counts within their 95% band.
    coverage: float
    #: Between successive misfits, each in units of its noise.
    autocorrelation: float

    @classmethod
    def of(cls, posterior: Posterior) -> "GoodnessOfFit":
        seen = fitted_periods(posterior).dropna()
        cases, expected = seen["cases"].to_numpy(), seen["expected"].to_numpy()
        noise = np.sqrt(expected + expected**2 / np.median(posterior.dispersion))
        misfit = (cases - expected) / noise
        varies = np.ptp(cases) > 0
        return cls(
            r_squared(cases, expected) if varies else None,
            r_squared(np.log1p(cases), np.log1p(expected)) if varies else None,
            float(seen["cases"].between(seen["low"], seen["high"]).mean()),
            float(misfit[1:] @ misfit[:-1] / (misfit @ misfit)),
        )
