"""Put the reasons to distrust a fit into plain words."""

from collections.abc import Iterator

import numpy as np

from fracdengue.calibration.declared import DeclaredModel
from fracdengue.calibration.identifiability import Identifiability
from fracdengue.calibration.netcdf import interval
from fracdengue.calibration.outbreak import Candidate
from fracdengue.calibration.posterior import GoodnessOfFit, Posterior
from fracdengue.calibration.request import REPORTING, FitRequest

POOR_R_SQUARED = 0.5
LONG_RUNS = 0.5
WILD_NOISE = 3.0  # a dispersion
FEW_CASES = 50
SOLVER_ERROR = 0.25  # standard deviations of the noise
MANY_FAILURES = 0.2
FAR_OUT = 3.5  # prior standard deviations


def sampling_cautions(posterior: Posterior) -> Iterator[str]:
    """Warn of chains that have not converged, and of the solver's errors and failures."""
    chains, diagnostics = posterior.chains, posterior.diagnostics
    if not diagnostics.converged:
        yield diagnostics.statement
    if posterior.solver_error > SOLVER_ERROR:
        yield (
            f"The solver's error reaches {posterior.solver_error:.2g} times the noise in the "
            "counts, so the intervals are too exact to trust."
        )
    if chains.failures > MANY_FAILURES * chains.evaluations:
        yield (
            f"The model could not be started or solved at {chains.failures:,} of "
            f"{chains.evaluations:,} proposals, which may cut the intervals short."
        )


def fit_cautions(posterior: Posterior) -> Iterator[str]:
    """Warn of too few cases, a poor fit, and estimates that are far out in their priors."""
    model, counts, agreement = posterior.model, posterior.counts, GoodnessOfFit.of(posterior)
    if (total := np.nansum(counts.cases)) < FEW_CASES:
        yield f"With a total of only {total:.0f}, the counts say little about the model."
    is_poor = max(agreement.r_squared or 0, agreement.log_r_squared or 0) < POOR_R_SQUARED
    if isinstance(model, DeclaredModel):  # it may rightly expect level counts, which are all noise
        is_wild = bool(np.median(posterior.dispersion) < WILD_NOISE)
        is_poor &= agreement.autocorrelation > LONG_RUNS / 2 or is_wild
    if is_poor:
        yield (
            "The fitted curve explains less than half of the variation in the counts, so the "
            f"estimates describe them poorly. {_remedy(posterior)}"
        )
    elif agreement.autocorrelation > LONG_RUNS:
        yield (
            "The counts stay on one side of the fitted curve for long runs (autocorrelation "
            f"{agreement.autocorrelation:.2f}). The model misses something, and the intervals are "
            f"too narrow. {_remedy(posterior) * isinstance(model, DeclaredModel)}"
        ).strip()
    if isinstance(model, DeclaredModel):
        return
    medians = np.median(posterior.chains.points, axis=(0, 1))
    names = posterior.calibration.names
    if far := [name for name, z in zip(names, medians, strict=True) if abs(z) > FAR_OUT]:
        yield (
            f"The fit needs values of {' and '.join(far)} far outside what is usual for dengue. "
            "Check the population and the dates."
        )


def _remedy(posterior: Posterior) -> str:
    model = posterior.model
    if isinstance(model, DeclaredModel):
        request = model.request
        is_whole = request.has_reporting and REPORTING not in request.estimate | request.parameters
        return (
            f"Check that the model's rates are per {request.model.time_unit}, and estimate more: "
            f"the infected at the start{', or `reporting`, which is now 1' * is_whole}."
        )
    may_be_seasonal = not model.forced and posterior.counts.period != "year"
    may_pool = posterior.counts.spans_seasons and isinstance(model, Candidate)
    others = ", or a seasonal fit" * may_be_seasonal + ", or --pool-seasons" * may_pool
    return f"Try one outbreak at a time{others}."


def people_of(posterior: Posterior[DeclaredModel]) -> np.ndarray:
    """The people [draw] with whom a declared model starts."""
    request, initial = posterior.model.request, posterior.model.problem.initial
    humans = [posterior.values.get(name, initial[name]) for name in request.model.humans]
    return np.atleast_1d(request.people_per_unit * sum(humans))


def population_cautions(posterior: Posterior[DeclaredModel]) -> Iterator[str]:
    """Warn if the bounds allowed the population that was given, but the estimates do not."""
    request, (low, high) = posterior.model.request, interval(people_of(posterior))
    is_allowed = request.population and not request.people_apart(*request.people_range)
    if is_allowed and request.people_apart(low, high):
        yield (
            f"The population is {request.people:,.0f}, but the estimates start "
            f"{request.model.name} with {low:,.0f} to {high:,.0f} people."
        )


def identifiability_cautions(found: Identifiability, request: FitRequest) -> Iterator[str]:
    """Name the unknowns that owe their estimates to a bound or the prior."""
    for name in found.no_effect:
        yield (
            f"{name} has no effect on the expected counts, or too little to see, so its estimate "
            "only repeats its bounds. Leave it out of --estimate."
        )
    for *others, last in found.confounded:
        yield (
            f"The counts cannot tell {', '.join(others)} and {last} apart: a change in one is "
            f"undone by the other{'s' * (len(others) > 1)}, so their intervals come from the "
            "bounds. Hold one at a known value with --set or --init."
        )
    for name, side in (found.on_bound | found.reaches_bound).items():
        bound = request.estimate[name][side == "upper"]
        if name in found.on_bound:
            fact = f"The estimate of {name} is on its {side} bound, {bound:g}."
        else:
            fact = f"The interval of {name} reaches its {side} bound, {bound:g}."
        if name in request.model.orders and bound == 1:
            yield f"{fact} That is the model without memory, which the counts do not rule out."
        elif bound == 0:
            yield f"{fact} The counts give only an upper limit."
        elif name == REPORTING and bound == 1:
            yield f"{fact} Unless all is reported, the model gives too few for these counts."
        else:
            yield f"{fact} The counts may favour a value beyond it: widen the bounds."
