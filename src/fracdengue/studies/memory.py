"""The memory test as a study: a paper's model on a paper's series."""

from collections.abc import Mapping
from dataclasses import replace
from math import inf

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.memory_test import Gain, MemoryTest, forecast_season, weigh_and_profile
from fracdengue.calibration.order_profile import GRID
from fracdengue.calibration.outbreak import Candidate
from fracdengue.calibration.pooling import Pooled, seasons_of
from fracdengue.calibration.posterior import estimates
from fracdengue.calibration.rivals import hypotheses_of
from fracdengue.calibration.settings import FitRun
from fracdengue.report.fits.memory import (
    SAMPLERS_APART,
    comparison_figure,
    evidence_record,
    forecast_record,
    order_rows,
    search_cautions,
)
from fracdengue.report.fits.memory_summary import conclusion_sentences, power_sentence
from fracdengue.report.fits.result import FitResult, fit_counts
from fracdengue.report.fits.rows import Row, named_rows
from fracdengue.report.fits.summary import meaning
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.studies.context import Context
from fracdengue.studies.settings import MemorySettings
from fracdengue.studies.verdicts import STANDARD_ERRORS

_SCORES = (
    "wis is the weighted interval score of rolling forecasts, in cases and on log counts. Lower is "
    "better. Coverage is that of the forecasts' 50% and 95% intervals."
)


def memory_outcome(context: Context[MemorySettings], counts: Counts, name: str) -> FitResult:
    """`name` gives the series its own random numbers and checkpoints."""
    return fit_counts(
        context.problem,
        counts,
        _run(context, name),
        seasonal=context.scenario["memory_test"] == "seasonal",
        memory=True,
        quick=context.job.quick,
    )


def _run(context: Context[MemorySettings], name: str) -> FitRun:
    seed, checkpoints = context.seed(f"memory {name}"), context.checkpoints / name
    return FitRun(context.settings.effort, seed, context.cores, checkpoints)


def one_curve(context: Context[MemorySettings], counts: Counts) -> tuple[Results, Row, Gain]:
    """Test a series as one curve. Gives the exhibits, the test's record and its forecast gain."""
    outcome = memory_outcome(context, counts, "series")
    test, memory = outcome.test, outcome.record["memory"]
    assert test
    caption = (
        f"The fractional model, its order-1 twin and a naive baseline on {scope_of(counts)}. The "
        f"criterion is leave-one-out; {_SCORES}"
    )
    results = Results(
        figures={"memory": outcome.figures["memory"]},
        tables={
            "memory": Table.from_rows(caption, named_rows("forecaster", memory["scores"])),
            "memory_orders": _orders_table(memory, scope_of(counts)),
            "memory_estimates": _estimates_table(test),
        },
        warnings=outcome.record["warnings"],
    )
    gain, shortfalls = test.forecasts.gain, (test.fractional.shortfall, test.twin.shortfall)
    if any(one and one > SAMPLERS_APART for one in shortfalls):  # then no lead is certain
        gain = replace(gain, error=inf)
    return results, memory, gain


def pooled_seasons(context: Context[MemorySettings], counts: Counts) -> tuple[Results, Row, Gain]:
    """The same for pooled seasons, of which the last is forecast. No posterior is drawn."""
    run, seasons = _run(context, "pooled"), seasons_of(counts)
    candidate = Candidate(context.problem, counts, context.scenario["memory_test"] == "seasonal")
    evidence, orders = weigh_and_profile(hypotheses_of(candidate, counts, seasons), run.cores)
    pair = [Pooled(one, seasons).calibration(counts) for one in (candidate, candidate.twin())]
    forecasts = forecast_season(pair, len(seasons) - 1, run)
    memory = evidence_record(evidence, orders) | forecast_record(forecasts)
    curves = [evidence.best.expected, evidence.twin.expected]
    scope = f"{len(seasons)} pooled seasons from {counts.start[0]} to {counts.end[-1]}"
    caption = f"Forecasts of the last of {scope}, with what they share from the others; {_SCORES}"
    results = Results(
        figures={"memory_pooled": comparison_figure(counts, curves, memory, forecasts)},
        tables={
            "memory_pooled": Table.from_rows(caption, named_rows("forecaster", memory["scores"])),
            "memory_pooled_orders": _orders_table(memory, scope),
        },
        warnings=list(search_cautions(evidence, orders)),
    )
    return results, memory, forecasts.gain


def scope_of(counts: Counts) -> str:
    return f"{counts.observed.sum()} {counts.period}s from {counts.start[0]} to {counts.end[-1]}"


def memory_claims(
    context: Context[MemorySettings], tests: Mapping[str, Row], gains: Mapping[str, Gain]
) -> Results:
    """Judge a paper's claims by the most favourable of the tests, which are named by their scope.

    A claim fails only if every test finds order 1 clearly better, with a model that follows the
    counts. A model that does not follow them says little of their memory, either way.
    """
    holds = any(memory["conclusion"] == "helps" for memory in tests.values())
    fails = all(x["conclusion"] == "hurts" and not x["misfit"] for x in tests.values())
    notes = [
        f"On {scope}: {conclusion_sentences(memory)} {power_sentence(memory)}".strip()
        for scope, memory in tests.items()
    ]
    criterion = Measurement(
        computed=holds,
        note=" ".join(["Our test.", *notes]),
        inconclusive="" if holds or fails else "The counts neither show memory nor rule it out.",
    )
    # The scores move with the seed and the machine, so a verdict needs a lead that they cannot
    # undo, and the note leaves the numbers to the tables.
    leads = [
        gain.sign * (abs(gain.value) > max(STANDARD_ERRORS * gain.error, 2 * gain.smallest))
        for gain in gains.values()
    ]
    holds, fails = max(leads) > 0, fails and max(leads) < 0
    doubt = (
        f"Memory is not ahead by {STANDARD_ERRORS} standard errors and by enough to matter, but "
        "the counts do not rule it out."
    )
    forecasts = Measurement(
        computed=holds and not context.job.quick,
        note=f"Our forecasts, on {' and on '.join(gains)}; the tables `memory*` have the scores.",
        inconclusive="" if (holds or fails) and not context.job.quick else doubt,
    )
    name = f"{context.job.paper}.memory"
    return Results(measurements={f"{name}.criterion": criterion, f"{name}.forecasts": forecasts})


def _orders_table(memory: Row, scope: str) -> Table:
    caption = (
        f"The order's profile likelihood on {scope}, as the deviance from the best fit. Gap is the "
        "deviance that order 1 would leave if that order were true, and power the rough chance of "
        "finding it. Deviances are deflated for autocorrelation."
    )
    on_grid = [row for row in order_rows(memory) if row["order"] in (None, *GRID)]
    return Table.from_rows(caption, on_grid)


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
