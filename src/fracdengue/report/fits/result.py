"""Fit a series, with or without the memory test, and record the result as plain values."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

import numpy as np

from fracdengue.calibration.cautions import fit_cautions, sampling_cautions
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.memory_test import MemoryTest, compare_with_twin
from fracdengue.calibration.outbreak import Candidate
from fracdengue.calibration.posterior import GoodnessOfFit, Posterior, estimates, sample_posterior
from fracdengue.calibration.settings import FitRun
from fracdengue.models.cautions import slips
from fracdengue.models.problem import Problem
from fracdengue.report.figure import Figure
from fracdengue.report.fits.figures import fit_figure
from fracdengue.report.fits.memory import memory_cautions, memory_figure, memory_record
from fracdengue.report.fits.rows import Row

FORMAT = "fracdengue fit 1"


@dataclass(frozen=True)
class FitResult:
    """A fit's posterior, its memory test if one was asked for, and its record."""

    posterior: Posterior
    test: MemoryTest | None
    #: The contents of fit.json.
    record: Row

    @property
    def figures(self) -> dict[str, Figure]:
        figures = {"fit": fit_figure(self.posterior)}
        return figures | {"memory": memory_figure(self.test)} if self.test else figures


def fit_counts(
    problem: Problem,
    counts: Counts,
    run: FitRun,
    *,
    seasonal: bool | None,
    memory: bool,
    quick: bool,
    notes: Sequence[str] = (),
) -> FitResult:
    """Fit a model to counts; by default with seasons if the series spans several.

    `quick` only marks the record, and `notes` say how the counts were read.
    """
    seasonal = counts.spans_seasons if seasonal is None else seasonal
    candidate = Candidate(problem, counts, seasonal, run.settings.rtol)
    test = compare_with_twin(candidate, counts, run) if memory else None
    posterior = (
        test.fractional.posterior if test else sample_posterior(candidate.calibration(counts), run)
    )
    cautions = memory_cautions(test) if test else sampling_cautions(posterior)
    record = {
        "format": FORMAT,
        "quick": quick,
        "seed": run.seed,
        **fit_record(posterior),
        "memory": test and memory_record(test),
        "notes": list(notes),
        "warnings": [*slips(problem, fitting=True), *fit_cautions(posterior), *cautions],
    }
    return FitResult(posterior, test, record)


def fit_record(posterior: Posterior) -> Row:
    """The part of fit.json that describes the series, the estimates and the sampling."""
    counts, candidate, chains = posterior.counts, posterior.model, posterior.chains
    return {
        "model": candidate.model.name,
        "seasonal": candidate.forced,
        **({"fixed_orders": candidate.fixed_orders} if candidate.fixed_orders else {}),
        "series": {
            "population": counts.population,
            "period": counts.period,
            "first": str(counts.start[0]),
            "last": str(counts.end[-1]),
            "periods": int(counts.observed.sum()),
            "missing": int((~counts.observed).sum()),
            "cases": round(np.nansum(counts.cases)),
        },
        "estimates": {name: asdict(one) for name, one in estimates(posterior).items()},
        "agreement": asdict(GoodnessOfFit.of(posterior)),
        "diagnostics": {
            "converged": posterior.diagnostics.converged,
            "statement": posterior.diagnostics.statement,
            "evaluations": chains.evaluations,
            "failures": chains.failures,
            "solver_error": posterior.solver_error,
        },
    }
