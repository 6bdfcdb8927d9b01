"""Fit a series as a user asks, and record the result as plain values."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace

import numpy as np

from fracdengue.calibration.cautions import (
    fit_cautions,
    identifiability_cautions,
    people_of,
    population_cautions,
    sampling_cautions,
)
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.declared import DeclaredModel, counts_from_first_period
from fracdengue.calibration.evidence import Hypotheses
from fracdengue.calibration.fitted import declared_r0, susceptible_fall
from fracdengue.calibration.generation import generation_quantiles
from fracdengue.calibration.identifiability import Identifiability
from fracdengue.calibration.memory_test import MemoryTest, compare_with_twin
from fracdengue.calibration.netcdf import interval, subsample
from fracdengue.calibration.optimize import modes_of
from fracdengue.calibration.outbreak import Candidate
from fracdengue.calibration.pooled_sampler import sample_pooled
from fracdengue.calibration.pooling import Pooled, has_outbreak, seasons_of
from fracdengue.calibration.posterior import GoodnessOfFit, Posterior, estimates, sample_posterior
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.profile import Profile
from fracdengue.calibration.profile_range import profile_of, profiled_name
from fracdengue.calibration.request import FitRequest
from fracdengue.calibration.rivals import hypotheses_of
from fracdengue.calibration.settings import FitRun
from fracdengue.calibration.wide_search import search
from fracdengue.casefiles.reader import CaseSeries
from fracdengue.errors import InputError
from fracdengue.models.cautions import slips
from fracdengue.models.problem import Problem
from fracdengue.models.records import model_record
from fracdengue.report.figure import Figure
from fracdengue.report.fits.figures import fit_figure, posterior_figure, profile_figure
from fracdengue.report.fits.memory import memory_cautions, memory_figure, memory_record
from fracdengue.report.fits.rows import FORMAT, Row
from fracdengue.report.fits.summary import counted

R0_DRAWS = 4000
#: Fewer for a large model, as each draw inverts its matrices hundreds of times.
GENERATION_DRAWS, GENERATION_CELLS = (20, 200), 20_000


@dataclass(frozen=True)
class FitResult:
    """A fit's posterior, its record, and the memory test and profiles that were asked for."""

    posterior: Posterior
    test: MemoryTest | None
    #: The contents of fit.json.
    record: Row
    profiles: dict[str, Profile] = field(default_factory=dict)

    @property
    def figures(self) -> dict[str, Figure]:
        figures = {
            "fit": fit_figure(self.posterior, counted(self.record)),
            "posterior": posterior_figure(self.posterior),
        }
        if self.profiles:
            figures["profile"] = profile_figure(self.profiles)
        return figures | {"memory": memory_figure(self.test)} if self.test else figures


def fit_as_requested(
    request: FitRequest, series: CaseSeries, run: FitRun, quick: bool
) -> FitResult:
    """Fit a user's series, and record all that is needed to carry on from the fit.

    Whatever can be refused is refused before any sampling. `quick` only marks the record.
    """
    fit = _fit_declared if request.estimate else _fit_rescaled
    result, names = fit(request, series, run, quick)
    penalised = not request.estimate
    profiles = {name: profile_of(result.posterior, name, penalised, run.cores) for name in names}
    setup = {
        name: getattr(request, name) for name in ("estimate", "parameters", "initial", "observe")
    }
    setup["estimate"] = {name: list(ends) for name, ends in request.estimate.items()}
    record = result.record | {
        "profiles": {name: _profile_record(one) for name, one in profiles.items()},
        "setup": setup | {"declaration": model_record(request.model)},
    }
    return replace(result, record=record, profiles=profiles)


def _fit_rescaled(
    request: FitRequest, series: CaseSeries, run: FitRun, quick: bool
) -> tuple[FitResult, Sequence[str]]:
    counts = Counts.of(series.frame, request.people)
    if request.pool_seasons and request.profile:
        raise InputError(
            "--profile does not go with --pool-seasons. Leave one out; --memory gives the profile "
            "likelihood of the orders."
        )
    seasonal = counts.spans_seasons if request.seasonal is None else request.seasonal
    names = [
        profiled_name(Candidate(request.problem, counts, seasonal), x) for x in request.profile
    ]
    result = fit_counts(
        request.problem,
        counts,
        run,
        seasonal=request.seasonal,
        memory=request.memory,
        pool_seasons=request.pool_seasons,
        quick=quick,
        notes=series.notes,
    )
    derived = result.record["derived"]
    if not request.pool_seasons:
        derived["susceptible_fall"] = _summarised(susceptible_fall(result.posterior))
    return result, names


def _fit_declared(
    request: FitRequest, series: CaseSeries, run: FitRun, quick: bool
) -> tuple[FitResult, Sequence[str]]:
    counts = counts_from_first_period(series.frame, request)
    model = DeclaredModel(request, counts, run.settings.rtol)
    calibration = model.calibration(counts)
    test = _declared_test(calibration, run) if request.memory else None
    if test:
        posterior = test.fractional.posterior
    else:
        posterior = sample_posterior(calibration, run, modes_of(search(calibration, run)))
    found = Identifiability.of(posterior)
    r0 = declared_r0(model, subsample(posterior.draws, R0_DRAWS, np.random.default_rng(0)))
    warnings = [
        *request.cautions(),
        *population_cautions(posterior),
        *fit_cautions(posterior),
        *identifiability_cautions(found, request),
        *(memory_cautions(test) if test else sampling_cautions(posterior)),
    ]
    record: Row = _record(posterior, run, quick, series.notes, warnings) | {
        "derived": {} if r0 is None else {"r0": _summarised(r0), **_generation_time(posterior)},
        "identifiability": asdict(found),
        "memory": test and memory_record(test),
    }
    if request.population is None:
        record["series"]["population"] = float(np.median(people_of(posterior)))
    return FitResult(posterior, test, record), request.profile


def _declared_test(calibration: Calibration[DeclaredModel], run: FitRun) -> MemoryTest:
    orders = [name for name in calibration.model.problem.model.orders if name in calibration.names]
    twin = calibration.holding(dict.fromkeys(orders, 1.0))
    pair = [
        replace(calibration, label="the fractional model"),
        replace(twin, label="the order-1 twin"),
    ]
    hints = [search(one, replace(run, seed=0))[0].unknowns for one in pair]
    return compare_with_twin(Hypotheses.of(calibration, orders, hints=hints), pair, run)


def fit_counts(
    problem: Problem,
    counts: Counts,
    run: FitRun,
    *,
    seasonal: bool | None,
    memory: bool,
    quick: bool,
    notes: Sequence[str] = (),
    pool_seasons: bool = False,
) -> FitResult:
    """Fit a rescaled model to counts; by default with seasons if one curve spans several.

    `quick` only marks the record, and `notes` say how the counts were read.
    """
    seasons = seasons_of(counts) if pool_seasons else None
    seasonal = counts.spans_seasons and not seasons if seasonal is None else seasonal
    candidate = Candidate(problem, counts, seasonal, run.settings.rtol)

    def calibration(one: Candidate) -> Calibration:
        return (Pooled(one, seasons) if seasons else one).calibration(counts)

    test = None
    if memory:
        # The conclusion must not depend on how hard the chains work.
        hypotheses = hypotheses_of(Candidate(problem, counts, seasonal), counts, seasons)
        test = compare_with_twin(
            hypotheses, [*map(calibration, (candidate, candidate.twin()))], run
        )
        posterior = test.fractional.posterior
    else:
        posterior = (sample_pooled if seasons else sample_posterior)(calibration(candidate), run)
    cautions = memory_cautions(test) if test else sampling_cautions(posterior)
    warnings = [*slips(problem, fitting=True), *fit_cautions(posterior), *cautions]
    record = _record(posterior, run, quick, notes, warnings) | {
        "seasonal": candidate.forced,
        **({"fixed_orders": candidate.fixed_orders} if candidate.fixed_orders else {}),
        **({"seasons": [_season(counts.part(x)) for x in seasons]} if seasons else {}),
        "derived": _generation_time(posterior),
        "memory": test and memory_record(test),
    }
    return FitResult(posterior, test, record)


def _generation_time(posterior: Posterior) -> Row:
    """The median and the 90th percentile in days, at the fitted orders and with them put at 1."""
    model = posterior.model.candidate if isinstance(posterior.model, Pooled) else posterior.model
    count = np.clip(GENERATION_CELLS // len(model.problem.model.infected) ** 2, *GENERATION_DRAWS)
    draws, found = subsample(posterior.draws, count, np.random.default_rng(0)), {}
    for suffix, has_memory in ("", True), ("_order_1", False):
        problem, varied = model.undisturbed(draws, has_memory)
        days = generation_quantiles(problem, varied, (0.5, 0.9))
        if not np.isfinite(days).all():  # no case in a person leads to another
            return {}
        found[f"generation_median_days{suffix}"] = _summarised(days[:, 0])
        found[f"generation_90th_days{suffix}"] = _summarised(days[:, 1])
    return found


def _series(counts: Counts) -> Row:
    return {
        "first": str(counts.start[0]),
        "last": str(counts.end[-1]),
        "periods": int(counts.observed.sum()),
        "missing": int((~counts.observed).sum()),
        "cases": round(np.nansum(counts.cases)),
    }


def _season(counts: Counts) -> Row:
    return _series(counts) | {"has_outbreak": has_outbreak(counts.cases)}


def _record(
    posterior: Posterior, run: FitRun, quick: bool, notes: Sequence[str], warnings: list[str]
) -> Row:
    """The fields of fit.json that every fit has."""
    counts, chains = posterior.counts, posterior.chains
    return {
        "format": FORMAT,
        "quick": quick,
        "seed": run.seed,
        "model": posterior.model.name,
        "seasonal": None,
        "series": {"population": counts.population, "period": counts.period, **_series(counts)},
        "estimates": {name: asdict(one) for name, one in estimates(posterior).items()},
        "agreement": asdict(GoodnessOfFit.of(posterior)),
        "diagnostics": {
            "converged": posterior.diagnostics.converged,
            "statement": posterior.diagnostics.statement,
            "evaluations": chains.evaluations,
            "failures": chains.failures,
            "solver_error": posterior.solver_error,
        },
        "memory": None,
        "notes": list(notes),
        "warnings": warnings,
    }


def _summarised(draws: np.ndarray) -> Row:
    low, high = interval(draws).tolist()
    return {"median": float(np.median(draws)), "low": low, "high": high}


def _profile_record(one: Profile) -> Row:
    low, high = one.interval()
    return {
        "best": float(one.grid[one.deviance.argmin()]),
        "low": low,
        "high": high,
        "open_below": bool(low <= one.grid[0]),
        "open_above": bool(high >= one.grid[-1]),
    }


def profile_rows(profiles: dict[str, Profile]) -> list[Row]:
    """The rows of profile.csv."""
    return [
        {"name": name, "value": value, "deviance": deviance, "log_likelihood": best.log_likelihood}
        for name, one in profiles.items()
        for value, deviance, best in zip(one.grid, one.deviance, one.optima, strict=True)
    ]
