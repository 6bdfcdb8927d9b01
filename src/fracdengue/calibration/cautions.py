"""Put the reasons to distrust a fit into plain words."""

from collections.abc import Iterator

import numpy as np

from fracdengue.calibration.posterior import GoodnessOfFit, Posterior

POOR_R_SQUARED = 0.5
LONG_RUNS = 0.5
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
    candidate, counts, agreement = (
        posterior.model,
        posterior.counts,
        GoodnessOfFit.of(posterior),
    )
    if (total := np.nansum(counts.cases)) < FEW_CASES:
        yield f"With a total of only {total:.0f}, the counts say little about the model."
    if max(agreement.r_squared or 0, agreement.log_r_squared or 0) < POOR_R_SQUARED:
        may_be_seasonal = not candidate.forced and counts.period != "year"
        yield (
            "The fitted curve explains less than half of the variation in the counts, so the "
            "estimates describe them poorly. Try one outbreak at a time"
            f"{', or a seasonal fit' * may_be_seasonal}."
        )
    elif agreement.autocorrelation > LONG_RUNS:
        yield (
            "The counts stay on one side of the fitted curve for long runs (autocorrelation "
            f"{agreement.autocorrelation:.2f}). The model misses something, and the intervals are "
            "too narrow."
        )
    medians = np.median(posterior.chains.points, axis=(0, 1))
    if far := [
        name
        for name, z in zip(posterior.calibration.names, medians, strict=True)
        if abs(z) > FAR_OUT
    ]:
        yield (
            f"The fit needs values of {' and '.join(far)} far outside what is usual for dengue. "
            "Check the population and the dates."
        )
