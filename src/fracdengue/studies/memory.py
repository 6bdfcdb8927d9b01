"""The memory test as a study: a paper's model on a paper's series."""

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.memory_test import Gain, MemoryTest
from fracdengue.calibration.posterior import estimates
from fracdengue.calibration.settings import FitRun
from fracdengue.report.fits.result import FitResult, fit_counts
from fracdengue.report.fits.rows import named_rows
from fracdengue.report.fits.summary import meaning
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.studies.context import Context
from fracdengue.studies.settings import MemorySettings
from fracdengue.studies.verdicts import STANDARD_ERRORS


def memory_outcome(context: Context[MemorySettings], counts: Counts, name: str) -> FitResult:
    """`name` gives the series its own random numbers and checkpoints."""
    seed, checkpoints = context.seed(f"memory {name}"), context.checkpoints / name
    return fit_counts(
        context.problem,
        counts,
        FitRun(context.settings.effort, seed, context.cores, checkpoints),
        seasonal=context.scenario["memory_test"] == "seasonal",
        memory=True,
        quick=context.job.quick,
    )


def memory_findings(context: Context[MemorySettings], counts: Counts) -> Results:
    outcome = memory_outcome(context, counts, "series")
    test, record, paper = outcome.test, outcome.record, context.job.paper
    assert test
    memory, series = record["memory"], record["series"]
    scope = f"{series['periods']} {series['period']}s from {series['first']} to {series['last']}"
    caption = (
        f"The fractional model, its order-1 twin and a naive baseline on {scope}. The criterion is "
        "leave-one-out; wis is the weighted interval score of rolling forecasts, in cases and on "
        "log counts. Lower is better. Coverage is that of the forecasts' 50% and 95% intervals."
    )
    fits = test.fractional.posterior, test.twin.posterior
    has_converged = not context.job.quick and all(fit.diagnostics.converged for fit in fits)
    gains = {"criterion": test.criterion_gain, "forecasts": test.forecast_gain}
    return Results(
        measurements={
            f"{paper}.memory.{name}": _judged(gain, has_converged, scope)
            for name, gain in gains.items()
        },
        figures={"memory": outcome.figures["memory"]},
        tables={
            "memory": Table.from_rows(caption, named_rows("forecaster", memory["scores"])),
            "memory_estimates": _estimates_table(test),
        },
        warnings=record["warnings"],
    )


def _judged(gain: Gain, has_converged: bool, scope: str) -> Measurement:
    """A verdict needs a gain or a loss so large that no other seed or machine would undo it.

    The scores move with those too, so the note leaves them to the table.
    """
    is_decisive = has_converged and abs(gain.value) > max(
        STANDARD_ERRORS * gain.error, 2 * gain.smallest
    )
    doubt = (
        f"It does not show either model to be ahead by {STANDARD_ERRORS} standard errors and by "
        "enough to matter, so it cannot decide."
    )
    return Measurement(
        computed=is_decisive and gain.value > 0,
        note=f"Our test, on {scope}; the table `memory` has the scores.",
        inconclusive="" if is_decisive else doubt,
    )


def _estimates_table(test: MemoryTest) -> Table:
    rows = [
        {
            "unknown": meaning(name),
            "model": posterior.model.role,
            **{part: getattr(one, part) for part in ("median", "low", "high", "r_hat", "ess")},
        }
        for posterior in (test.fractional.posterior, test.twin.posterior)
        for name, one in estimates(posterior).items()
    ]
    caption = "The memory test's two fits to the whole series: medians and 95% intervals."
    return Table.from_rows(caption, rows)
