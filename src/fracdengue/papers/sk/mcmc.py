"""Sample the posterior twice: by the paper's DRAM on its scheme, and by emcee."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtri

from fracdengue.calibration.diagnostics import monte_carlo_error
from fracdengue.calibration.netcdf import subsample
from fracdengue.calibration.optimize import Optimum, best_fits
from fracdengue.calibration.posterior import Posterior
from fracdengue.calibration.priors import latin_hypercube
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.samplers.chains import run_chains
from fracdengue.calibration.samplers.dram import sample_dram
from fracdengue.calibration.settings import Sampling
from fracdengue.papers.sk.season import (
    INITIAL,
    PARAMETERS,
    SAMPLING,
    Ridge,
    Search,
    Season,
    Weekly,
    squares,
    theta_scheme,
)
from fracdengue.papers.sk.settings import Dram, Mcmc
from fracdengue.report.results import Results
from fracdengue.studies.context import Context

STEPS_A_START = 30
DISPERSION = 5.0  # to start from: noisy enough that every mode looks plausible
MOST_STRETCHES = 5  # of the configured steps, in a full run whose chains have not converged
Notes = dict[str, str | float]


def fit_as_published(
    model: Weekly, residuals: str, starts: int, samples: int, burn_in: int, rng: np.random.Generator
) -> tuple[list[Optimum], Posterior]:
    """Least squares from a Latin hypercube, then DRAM from the best fit."""
    priors = model.season.priors(log=INITIAL)
    problem = Calibration(model, model.season.counts, priors, squares(residuals), label="Sk's fit")
    hypercube = ndtri(latin_hypercube(starts, len(priors), rng))
    optima = best_fits(problem, hypercube, STEPS_A_START, polish=min(3, 1 + starts // 10))
    return optima, Posterior(problem, sample_dram(problem, optima[0].scores, samples, burn_in, rng))


def published_posterior(
    context: Context[Dram], cases: pd.DataFrame
) -> tuple[Posterior, Notes, Results]:
    settings, scenario = context.settings, context.scenario
    optima, posterior = fit_as_published(
        Weekly(Season.of(scenario, cases), theta_scheme(settings.step, settings.theta)),
        scenario["residuals"],
        min(scenario["starts"], settings.most_starts),
        settings.samples,
        settings.burn_in,
        context.rng("dram"),
    )
    chain, failed_starts = posterior.chains, sum(one.height == -np.inf for one in optima)
    notes: Notes = {
        "run": "quick" if context.job.quick else "full",
        "step": settings.step,
        "theta": settings.theta,
        "acceptance": np.diff(chain.points[0], axis=0).any(axis=1).mean(),
        "failed_starts": failed_starts,
        "failed_proposals": chain.failures,
    }
    failures = {
        f"of the {len(optima)} starts, so the search used the rest": failed_starts,
        "proposals, which were rejected": chain.failures,
    }
    warnings = [
        f"We found no non-negative solution of the theta scheme at {n} {of}."
        for of, n in failures.items()
        if n
    ]
    return posterior, notes, Results(warnings=warnings)


def sample_season(
    season: Season,
    starts: int,
    sampling: Sampling,
    seed: int,
    cores: int = 1,
    checkpoints: Path | None = None,
    stretches: int = 1,
) -> Posterior:
    """The checked posterior. Each ensemble starts from fits of its own along alpha."""
    ridge = Ridge(season)
    problem, optima = ridge.calibration(), []
    for rng in np.random.default_rng(seed).spawn(sampling.ensembles):
        fits = [
            {**fit, "dispersion": DISPERSION} for fit in Search(season, {}).profile(starts, rng)
        ]
        optima.append(np.array([problem.scores(ridge.unknowns(fit)) for fit in fits]))
    chains = run_chains(
        problem,
        optima,
        sampling,
        seed,
        cores,
        checkpoints,
        stretches * sampling.steps,
        lambda some: Posterior(problem, some).diagnostics.converged,
    )
    return Posterior(problem, chains, cores)


VERIFIED_DRAWS = 500
# Far below the noise of a weekly count, whose relative size is at least a few percent.
ALLOWED_SOLVER_ERROR = 2e-3


def checked_posterior(
    context: Context[Mcmc], cases: pd.DataFrame
) -> tuple[Posterior, Notes, list[dict], Results]:
    """The posterior, and its means under each plausible bound on the mosquito surplus."""
    settings, default = context.settings, context.scenario["most_surplus"]
    season = Season.of(context.scenario, cases)
    others = context.choices("most_surplus") if settings.alternatives else []
    means, warnings = [], []
    for bound in dict.fromkeys([default, *others]):
        sample = sample_season(
            season.with_most_surplus(bound),
            settings.starts,
            settings.sampling,
            context.seed("posterior"),
            context.cores,
            context.checkpoints / f"surplus_{bound}",
            stretches=1 if context.job.quick else MOST_STRETCHES,
        )
        some = subsample(sample.draws, VERIFIED_DRAWS, context.rng("verified draws"))
        weekly = season.weekly(some)
        error = np.abs(season.weekly(some, SAMPLING) / weekly - 1).max()
        diagnostics = sample.diagnostics
        means.append(
            {
                "most_surplus": bound,
                "cases": weekly.sum(axis=1).mean(),
                **{name: values.mean() for name, values in sample.draws.items()},
                "errors": {x: monte_carlo_error(sample.draws[x]) for x in PARAMETERS},
                "ensembles": settings.sampling.ensembles,
                "walkers": sample.chains.walkers,
                "converged": diagnostics.converged,
            }
        )
        faults = _faults(error, sample.chains.failures)
        faults += [] if diagnostics.converged else [diagnostics.statement]
        warnings += [f"With a surplus of at most {bound:g}: {fault}" for fault in faults]
        if bound == default:
            posterior = sample
            notes: Notes = {"run": "quick" if context.job.quick else "full", "solver_error": error}
    return posterior, notes, means, Results(warnings=warnings)


def _faults(solver_error: float, failures: int) -> list[str]:
    faults = []
    if not solver_error <= ALLOWED_SOLVER_ERROR:
        faults.append(f"The sampler's weekly cases are off by as much as {solver_error:.1e}.")
    if failures:
        faults.append(f"The model could not be solved at {failures} proposals; all were rejected.")
    return faults
