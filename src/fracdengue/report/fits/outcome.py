"""Fit a series, with or without the memory test, and gather what came of it."""

from collections.abc import Sequence
from dataclasses import dataclass

from fracdengue.calibration.cautions import fit_cautions, memory_cautions, sampling_cautions
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.memory_test import MemoryTest, compare_with_twin
from fracdengue.calibration.posterior import Posterior, sample_posterior
from fracdengue.calibration.problem import Candidate
from fracdengue.calibration.settings import Work
from fracdengue.models.problem import Problem
from fracdengue.report.figure import Figure
from fracdengue.report.fits.figures import fit_figure, memory_figure
from fracdengue.report.fits.records import FORMAT, Row, fit_record, memory_record


@dataclass(frozen=True)
class Outcome:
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
    work: Work,
    *,
    seasonal: bool | None,
    memory: bool,
    quick: bool,
    notes: Sequence[str] = (),
) -> Outcome:
    """By default the fit is seasonal if the series spans several seasons.

    `quick` only marks the record, and `notes` say how the counts were read.
    """
    seasonal = counts.spans_seasons if seasonal is None else seasonal
    candidate = Candidate(problem, counts, seasonal, work.effort.rtol)
    test = compare_with_twin(candidate, counts, work) if memory else None
    posterior = test.fractional.posterior if test else sample_posterior(candidate, counts, work)
    cautions = memory_cautions(test) if test else sampling_cautions(posterior)
    record = {
        "format": FORMAT,
        "quick": quick,
        "seed": work.seed,
        **fit_record(posterior),
        "memory": test and memory_record(test),
        "notes": list(notes),
        "warnings": [*fit_cautions(posterior), *cautions],
    }
    return Outcome(posterior, test, record)
