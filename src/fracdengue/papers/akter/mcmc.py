"""Calibrate the model to the Bangladesh series: least squares, then emcee.

Biting rates and transmission probabilities reach the counts only through one product, and
recovery and admission through one sum, so Table 2's own parameters would be fitted along ridges.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from fracdengue.analysis.r0 import r0_over
from fracdengue.calibration.likelihood import NegativeBinomial, SumOfSquares, Values, draw_counts
from fracdengue.calibration.netcdf import interval, subsample
from fracdengue.calibration.optimize import Optimum, best_fits, independent_modes
from fracdengue.calibration.posterior import Posterior
from fracdengue.calibration.priors import Prior
from fracdengue.calibration.problem import Calibration, ForwardModel
from fracdengue.calibration.samplers.chains import run_chains
from fracdengue.errors import InputError, SolverError
from fracdengue.models.problem import Problem
from fracdengue.papers.akter.calibration import seasons
from fracdengue.papers.akter.printed import SUMMED_TOTAL
from fracdengue.papers.akter.settings import Mcmc
from fracdengue.report.results import Results
from fracdengue.report.table import Table
from fracdengue.report.wording import listed
from fracdengue.solvers.accurate import solve_batch
from fracdengue.studies.context import Context
from fracdengue.studies.search import halton
from fracdengue.studies.settings import DAYS

SAMPLER_RTOL = 1e-4
LARGEST_INFECTED_SHARE = 0.5
MORTALITIES = ("gamma_h", "gamma_m")

MEANINGS = {
    "alpha": "fractional order",
    "growth": "exponential growth rate of cases while all are susceptible, per month",
    "first_cases": "reported cases a month at the start",
    "reporting": "share of infections that are reported",
    "removal": "mu_h + tau_h, per month",
    "gamma_h": "human death rate, per month",
    "gamma_m": "mosquito death rate, per month",
    "dispersion": "negative-binomial size; the smaller, the noisier",
    "R0": "spectral radius, from the unknowns above; least squares does not determine it",
}


def per_month(problem: Problem, days: Mapping[str, float]) -> Problem:
    """Convert each rate from a unit of so many days. The mosquito population keeps its size."""
    factors = {name: DAYS["month"] / length for name, length in days.items()}
    factors["Lambda_m"] = factors.get("gamma_m", 1.0)
    return problem.changed({name: problem.parameters[name] * x for name, x in factors.items()})


@dataclass(frozen=True)
class Epidemic(ForwardModel):
    """The model in the country's population, with every rate per month."""

    problem: Problem
    population: float
    months: int
    name = "akter"

    def __post_init__(self) -> None:
        for name in ("phi_h", "phi_m", "beta_h", "beta_m", "mu_h", "Lambda_m", *MORTALITIES):
            if self.problem.parameters[name] == 0:
                raise InputError(
                    f"akter cannot be calibrated with {name} = 0, as the fit starts from the "
                    "ratios of Table 2's values. Give it a value above 0."
                )

    def expected(
        self, values: Values, cores: int = 1, periods: int | None = None, verify: bool = False
    ) -> np.ndarray:
        varied, times = self.inputs(values), np.arange(self.months + 1)
        rtol = SAMPLER_RTOL / 100 if verify else SAMPLER_RTOL
        infections = solve_batch(self.problem, varied, times, rtol, cores, verify)["cases"]
        return values["reporting"][:, None] * np.diff(infections)

    def inputs(self, values: Values) -> dict[str, np.ndarray]:
        """Infection starts along the growing mode of the disease-free state, with no transient.

        That mode grows as exp(growth t), so its eigenvalue is growth^alpha. The two directions of
        transmission keep Table 2's ratio, and so do admission and recovery.
        """
        base, alpha = self.problem.parameters, values["alpha"]
        gamma_h, gamma_m = (values.get(x, np.full_like(alpha, base[x])) for x in MORTALITIES)
        mu_h, tau_h = (
            base[x] / (base["mu_h"] + base["tau_h"]) * values["removal"] for x in ("mu_h", "tau_h")
        )
        mode = values["growth"] ** alpha
        human = mode + mu_h**alpha + tau_h**alpha + gamma_h**alpha
        mosquito = mode + gamma_m**alpha
        to_human, to_mosquito = base["phi_m"] * base["beta_m"], base["phi_h"] * base["beta_h"]
        biting = np.sqrt((human * mosquito) ** (1 / alpha) / (to_human * to_mosquito))

        mosquitoes = base["Lambda_m"] / base["gamma_m"]
        infected = values["first_cases"] / values["reporting"] / human
        infected = np.minimum(infected, LARGEST_INFECTED_SHARE * self.population)
        carriers = infected * (biting * to_mosquito) ** alpha / mosquito
        carriers = np.minimum(carriers, LARGEST_INFECTED_SHARE * mosquitoes)
        return {
            **{"alpha": alpha, "gamma_h": gamma_h, "gamma_m": gamma_m},
            **{"mu_h": mu_h, "tau_h": tau_h},
            **{name: biting * base[name] for name in ("phi_h", "phi_m")},
            # The model raises recruitment to alpha too; this keeps both populations at any order.
            "Lambda_h": gamma_h * self.population ** (1 / alpha),
            "Lambda_m": gamma_m * mosquitoes ** (1 / alpha),
            **{"S_h": self.population - infected, "I_h": infected},
            **{"H_h": 0 * infected, "R_h": 0 * infected},
            **{"S_m": mosquitoes - carriers, "I_m": carriers},
        }


# The most that the sampler's unverified solves may move a log likelihood.
LARGEST_DRIFT = 0.05


def estimates(best: Mapping[str, float], sample: Posterior, remarks: str) -> Table:
    draws, diagnostics, priors = sample.draws, sample.diagnostics, sample.calibration.priors
    rows = []
    for name, meaning in MEANINGS.items():
        row: dict[str, object] = {
            "unknown": name,
            "meaning": meaning,
            "least squares": best.get(name),
        }
        if name in draws:
            low, high = interval(draws[name])
            row |= {"median": np.median(draws[name]), "2.5%": low, "97.5%": high}
            row |= {"R-hat": diagnostics.r_hat[name], "ESS": round(diagnostics.ess[name])}
        if name in priors:
            row["share of prior"] = np.ptp(ndtr(priors[name].score(interval(draws[name]))))
        rows.append(row)
    caption = (
        "The calibration to Table 1. Least squares fits the raw counts within wider bounds, with "
        "both death rates free; the posterior has negative-binomial noise. Where the interval "
        "covers most of the prior's range, the series says little about that unknown. "
        f"{remarks}"
    )
    return Table.from_rows(caption, rows)


def reliability(
    optima: list[Optimum], sample: Posterior, solved: np.ndarray, drift: float
) -> tuple[str, list[str]]:
    """An account of the solves, and a warning for whatever fell short."""
    chains, diagnostics, unsolved = sample.chains, sample.diagnostics, int((~solved).sum())
    failed_starts = sum(not np.isfinite(optimum.sum_of_squares) for optimum in optima)
    solves = (
        f"The model could not be solved at {failed_starts} of {len(optima)} least-squares starts, "
        f"{chains.failures} of {chains.evaluations:,} proposals and {unsolved} of {len(solved)} "
        "draws that were solved again with error control."
    )
    checked = f"Solving again moved a log likelihood by at most {drift:.1g}."
    faults = {
        diagnostics.statement: not diagnostics.converged,
        "Least squares stopped at its limit of steps, before converging.": not optima[0].converged,
        solves: failed_starts + chains.failures + unsolved > 0,
        f"The sampler's solves were not accurate enough. {checked}": drift > LARGEST_DRIFT,
    }
    return f"{solves} {checked}", [text for text, found in faults.items() if found]


STARTS_AN_ENSEMBLE = 4
PREDICTIONS_PER_DRAW = 50
#: An estimate within this share of its range from a bound is on that bound.
ON_A_BOUND = 0.01


def posterior(
    context: Context[Mcmc], series: pd.DataFrame
) -> tuple[Posterior, dict[str, str], pd.DataFrame, Results]:
    """Sample the posterior, and give the monthly cases that it expects and the estimates."""
    settings, cases = context.settings, series["cases"].to_numpy(float)
    # A partial count is a lower bound on its month, which says nothing if it is 0.
    partial = ~series["complete"].to_numpy() & (cases > 0)
    cases = np.where(series["complete"] | partial, cases, np.nan)
    problem = per_month(context.assuming(SUMMED_TOTAL).problem, context.scenario["rate_units"])
    epidemic = Epidemic(problem, settings.population, len(series))

    wide = priors_of(settings.search.model_dump(), linear=("alpha",))
    # A fixed design, as the optimum lies on a ridge and would wander along it with the seed.
    starts = ndtri([halton(i + 1, len(wide)) for i in range(settings.starts)])
    squares = Calibration(epidemic, cases, wide, SumOfSquares(at_least=partial))
    optima = best_fits(squares, starts, steps=20, polish=2)
    best = squares.values(optima[0].scores[None])

    priors = priors_of(settings.priors.model_dump(), linear=("alpha", "growth"))
    fit = Calibration(epidemic, cases, priors, NegativeBinomial(partial), label="Akter's model")
    sampling, seed = settings.sampling, context.seed("emcee")
    modes = independent_modes(fit, sampling.ensembles, STARTS_AN_ENSEMBLE, seed)
    chains = run_chains(fit, modes, sampling, seed, context.cores, context.checkpoints)
    r0 = r0_over(problem, epidemic.inputs(fit.values(chains.points)))
    sample = Posterior(fit, chains, context.cores, {"R0": r0})
    diagnostics = sample.diagnostics
    notes = {"diagnostics": diagnostics.statement, "run": "quick" if context.job.quick else "full"}

    some = subsample(sample.draws, settings.verified_draws, context.rng("verified draws"))
    means, drift = _verify(fit, some)
    solved = np.isfinite(means).all(axis=1)
    curves = pd.DataFrame(
        {
            "start": series["start"],
            "least_squares": epidemic.expected(best, verify=True)[0],
            **_bands(means[solved], some["dispersion"][solved], context.rng("predictions")),
            "converged": diagnostics.converged,
        }
    )

    solves, warnings = reliability(optima, sample, solved, drift)
    bounded = _on_bounds(squares.names, optima[0])
    remarks = " ".join(filter(None, [bounded, diagnostics.statement, solves]))
    results = Results(
        measurements={"akter.fit.seasons": seasons(series, curves, bounded)},
        tables={"estimates": estimates(optima[0].unknowns, sample, remarks)},
        warnings=warnings,
    )
    return sample, notes, curves, results


def _on_bounds(unknowns: tuple[str, ...], optimum: Optimum) -> str:
    """Name the unknowns that least squares leaves on a bound, but for the order's natural one."""
    names = [
        name
        for name, place in zip(unknowns, ndtr(optimum.scores), strict=True)
        if place < ON_A_BOUND or (place > 1 - ON_A_BOUND and name != "alpha")
    ]
    if not names:
        return ""
    return (
        f"Least squares ends on our bound for {listed(names)}, so its estimates and its R^2 belong "
        "to that bound, not to the model."
    )


def priors_of(bounds: dict[str, tuple[float, float]], linear: tuple[str, ...]) -> dict[str, Prior]:
    return {
        name: (Prior.uniform if name in linear else Prior.log_uniform)(*pair)
        for name, pair in bounds.items()
    }


def _verify(fit: Calibration, draws: Values) -> tuple[np.ndarray, float]:
    """Means under error control, NaN where that fails, and the most that a log likelihood moves."""
    means, used = (fit.model.expected(draws, verify=verify) for verify in (True, False))
    moved = np.abs(np.subtract(*(fit.likelihood.total(fit.cases, x, draws) for x in (means, used))))
    if np.isnan(moved).all():
        raise SolverError("No posterior draw could be solved accurately. Narrow the priors.")
    return means, float(np.nanmax(moved))


def _bands(means: np.ndarray, dispersions: np.ndarray, rng: np.random.Generator) -> Values:
    repeated = np.broadcast_to(means, (PREDICTIONS_PER_DRAW, *means.shape))
    predicted = draw_counts(repeated, dispersions[:, None], rng).reshape(-1, means.shape[1])
    names = ("mean_low", "mean_high", "count_low", "count_high")
    limits = (*interval(means, axis=0), *interval(predicted, axis=0))
    return {"median": np.median(means, axis=0), **dict(zip(names, limits, strict=True))}
