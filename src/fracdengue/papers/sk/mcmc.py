"""Sample the posterior twice: by the paper's DRAM on its scheme, and by emcee."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from fracdengue.calibration.diagnostics import diagnose, monte_carlo_error
from fracdengue.calibration.likelihood import log_likelihood
from fracdengue.calibration.netcdf import PosteriorFile, subsample
from fracdengue.calibration.priors import latin_hypercube
from fracdengue.calibration.samplers.dram import Chain, sample_dram
from fracdengue.calibration.samplers.ensemble import Chains, sample_ensembles
from fracdengue.calibration.settings import Sampling
from fracdengue.calibration.unit_cube import Optimum, jacobian, local_covariance, multistart
from fracdengue.papers.sk.season import (
    PARAMETERS,
    SAMPLING,
    Ridge,
    Search,
    Season,
    Solve,
    theta_scheme,
)
from fracdengue.papers.sk.settings import Dram, Mcmc
from fracdengue.progress import progress
from fracdengue.report.results import Results
from fracdengue.studies.context import Context

EVALUATIONS_A_START = 30
DISPERSION = 5.0  # to start from: noisy enough that every mode looks plausible


@dataclass(frozen=True)
class PublishedFit:
    optima: list[Optimum]
    chain: Chain
    draws: dict[str, np.ndarray]


def fit_as_published(
    season: Season,
    scheme: Solve,
    residuals: str,
    starts: int,
    samples: int,
    rng: np.random.Generator,
) -> PublishedFit:
    space, weeks = season.prior_space(), season.counts.size

    def misfit(points: np.ndarray) -> np.ndarray:
        return season.misfit(residuals)(season.weekly(space.values(points), scheme))

    def log_density(points: np.ndarray) -> np.ndarray:
        """Gaussian errors, with their unknown variance integrated out under the prior 1 / v."""
        return -weeks / 2 * np.log((misfit(points) ** 2).sum(axis=1))

    hypercube, finished = latin_hypercube(starts, len(space), rng), min(3, 1 + starts // 10)
    optima = multistart(misfit, hypercube, EVALUATIONS_A_START, finished)
    best = optima[0]
    covariance = local_covariance(
        jacobian(misfit, best.point) / np.sqrt(best.sum_of_squares / weeks)
    )
    with progress("Sampling Sk's fit by DRAM", samples) as advance:
        chain = sample_dram(log_density, best.point, covariance, samples, rng, advance)
    return PublishedFit(optima, chain, space.values(chain.points))


def published_posterior(
    context: Context[Dram], cases: pd.DataFrame
) -> tuple[PosteriorFile, Results]:
    settings, scenario = context.settings, context.scenario
    season = Season.of(scenario, cases)
    fit = fit_as_published(
        season,
        theta_scheme(settings.step, settings.theta),
        scenario["residuals"],
        min(scenario["starts"], settings.most_starts),
        settings.samples,
        context.rng("dram"),
    )
    failed_starts = sum(math.isinf(optimum.sum_of_squares) for optimum in fit.optima)
    chain = PosteriorFile(
        {name: values[None, settings.burn_in :] for name, values in fit.draws.items()},
        fit.chain.log_density[None, settings.burn_in :],
        season.counts,
        {
            "run": "quick" if context.job.quick else "full",
            "step": settings.step,
            "theta": settings.theta,
            "acceptance": fit.chain.acceptance,
            "failed_starts": failed_starts,
            "failed_proposals": fit.chain.failures,
        },
    )
    failures = {
        f"of the {len(fit.optima)} starts, so the search used the rest": failed_starts,
        "proposals, which were rejected": fit.chain.failures,
    }
    return chain, Results(
        warnings=[
            f"We found no non-negative solution of the theta scheme at {n} {of}."
            for of, n in failures.items()
            if n
        ]
    )


@dataclass(frozen=True)
class Sample:
    draws: dict[str, np.ndarray]  # [chain, draw]
    chains: Chains


def sample_posterior(
    season: Season,
    starts: int,
    sampling: Sampling,
    seed: int,
    cores: int = 1,
    checkpoints: Path | None = None,
    until_converged: bool = False,
) -> Sample:
    ridge = Ridge(season)

    def log_density(points: np.ndarray) -> np.ndarray:
        unknowns = ridge.unknowns(points)
        density = ridge.log_prior(unknowns)
        allowed = np.isfinite(density)
        if allowed.any():
            values = {name: column[allowed] for name, column in unknowns.items()}
            mean, dispersion = season.weekly(values, SAMPLING), values["dispersion"][:, None]
            density[allowed] += log_likelihood(season.counts, mean, dispersion).sum(axis=1)
        return density

    optima = Search(season, {}).profile(starts)
    modes = np.array([ridge.point({**optimum, "dispersion": DISPERSION}) for optimum in optima])

    def is_enough(chains: Chains) -> bool:
        return (
            not until_converged
            or diagnose(ridge.unknowns(chains.points), sampling.ensembles).converged
        )

    label = "Sampling Sk's posterior"
    chains = sample_ensembles(
        log_density, [modes], sampling, seed, cores, checkpoints, label, is_enough
    )
    return Sample(ridge.unknowns(chains.points), chains)


VERIFIED_DRAWS = 500
# Far below the noise of a weekly count, whose relative size is at least a few percent.
ALLOWED_SOLVER_ERROR = 2e-3


def checked_posterior(
    context: Context[Mcmc], cases: pd.DataFrame
) -> tuple[PosteriorFile, list[dict], Results]:
    """The posterior, and its means under each plausible bound on the mosquito surplus."""
    settings, default = context.settings, context.scenario["most_surplus"]
    season = Season.of(context.scenario, cases)
    others = context.choices("most_surplus") if settings.alternatives else []
    means, warnings, ensembles = [], [], settings.sampling.ensembles
    for bound in dict.fromkeys([default, *others]):
        sample = sample_posterior(
            season.with_most_surplus(bound),
            settings.starts,
            settings.sampling,
            context.seed("posterior"),
            context.cores,
            context.checkpoints / f"surplus_{bound}",
            until_converged=not context.job.quick,
        )
        some = subsample(sample.draws, VERIFIED_DRAWS, context.rng("verified draws"))
        weekly = season.weekly(some)
        error = np.abs(season.weekly(some, SAMPLING) / weekly - 1).max()
        diagnostics = diagnose(sample.draws, ensembles)
        means.append(
            {
                "most_surplus": bound,
                "cases": weekly.sum(axis=1).mean(),
                **{name: values.mean() for name, values in sample.draws.items()},
                "errors": {x: monte_carlo_error(sample.draws[x], ensembles) for x in PARAMETERS},
                "ensembles": ensembles,
                "converged": diagnostics.converged,
            }
        )
        faults = _faults(error, sample.chains.failures)
        faults += [] if diagnostics.converged else [diagnostics.statement]
        warnings += [f"With a surplus of at most {bound:g}: {fault}" for fault in faults]
        if bound == default:
            posterior = PosteriorFile(
                sample.draws,
                sample.chains.log_density,
                season.counts,
                {"run": "quick" if context.job.quick else "full", "solver_error": error},
            )
    return posterior, means, Results(warnings=warnings)


def _faults(solver_error: float, failures: int) -> list[str]:
    faults = []
    if not solver_error <= ALLOWED_SOLVER_ERROR:
        faults.append(f"The sampler's weekly cases are off by as much as {solver_error:.1e}.")
    if failures:
        faults.append(f"The model could not be solved at {failures} proposals; all were rejected.")
    return faults
