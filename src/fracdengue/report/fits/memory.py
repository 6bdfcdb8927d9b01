"""Record and draw a memory test, and warn of its weak points."""

from collections.abc import Iterator

import numpy as np

from fracdengue.calibration.cautions import sampling_cautions
from fracdengue.calibration.forecasts import Forecasts, central_interval
from fracdengue.calibration.memory_test import Gain, MemoryTest
from fracdengue.report.figure import Figure, Panel, band, line
from fracdengue.report.fits.figures import counts_panel, period_times
from fracdengue.report.fits.rows import Row, named_rows

MEMORY_FILES = ("memory.csv", "forecasts.csv", "memory.png", "posterior_order_1.nc")
SAMPLERS_APART = 3.0  # in mean log density


def memory_record(test: MemoryTest) -> Row:
    """The part of fit.json that describes the memory test."""
    fits = {"fractional": test.fractional, "order_1": test.twin}
    scores = {
        name: {
            "criterion": one.criterion.total,
            "effective_parameters": one.criterion.effective_parameters,
            **_skill(one.forecasts),
            "converged": one.posterior.diagnostics.converged,
        }
        for name, one in fits.items()
    }
    return {
        "conclusion": test.conclusion,
        "criterion_gain": _gain(test.criterion_gain),
        "forecast_gain": _gain(test.forecast_gain),
        "origins": len(set(test.schedule.origins)),
        "horizon": int(test.schedule.leads.max()),
        "scores": {**scores, "naive": _skill(test.baseline)},
    }


def memory_tables(test: MemoryTest, memory: Row) -> dict[str, list[Row]]:
    """The rows of each of the test's CSV files, given its `memory_record`."""
    return {"memory": named_rows("forecaster", memory["scores"]), "forecasts": forecast_rows(test)}


def forecast_rows(test: MemoryTest) -> list[Row]:
    """The rows of forecasts.csv: one for each forecaster, origin and lead."""
    counts, schedule, rows = test.twin.posterior.counts, test.schedule, []
    made = {"fractional": test.fractional.forecasts, "order_1": test.twin.forecasts}
    for name, forecasts in (made | {"naive": test.baseline}).items():
        low, high = central_interval(forecasts.quantiles, 0.95)
        columns = {
            "known_until": counts.end[schedule.origins - 1],
            "start": counts.start[schedule.targets],
            "lead": schedule.leads,
            "cases": forecasts.observed,
            "median": central_interval(forecasts.quantiles, 0)[0],
            "low": low,
            "high": high,
            "wis": forecasts.wis,
            "log_wis": forecasts.log_wis,
        }
        for cells in zip(*columns.values(), strict=True):
            rows.append({"forecaster": name, **dict(zip(columns, cells, strict=True))})
    return rows


def _skill(forecasts: Forecasts) -> Row:
    return {
        "wis": float(forecasts.wis.mean()),
        "log_wis": float(forecasts.log_wis.mean()),
        "coverage_50": forecasts.coverage(0.5),
        "coverage_95": forecasts.coverage(0.95),
    }


def _gain(gain: Gain) -> Row:
    favours = {1: "fractional", 0: "neither", -1: "order_1"}[gain.sign]
    return {"value": gain.value, "error": gain.error, "favours": favours}


def memory_cautions(test: MemoryTest) -> Iterator[str]:
    """Warn of each model's sampling, its influential counts, and samplers that disagree."""
    for scored in (test.fractional, test.twin):
        posterior = scored.posterior
        which = f"For the {posterior.model.role}"
        yield from (f"{which}: {caution}" for caution in sampling_cautions(posterior))
        if unreliable := scored.criterion.unreliable:
            yield (
                f"{which}, {unreliable} of {len(scored.criterion.terms)} counts sway the fit "
                "so much that their share of the criterion is uncertain."
            )
        if abs(scored.shortfall) > SAMPLERS_APART:
            poorer = "forecasts" if scored.shortfall > 0 else "fit"
            yield (
                f"{which}, the sampler behind the {poorer} ended {abs(scored.shortfall):.1f} "
                "below the other in log density, so it missed the best explanation of the counts."
            )


def memory_figure(test: MemoryTest) -> Figure:
    """Both models' fits, then their forecasts and the baseline's."""
    counts, schedule = test.twin.posterior.counts, test.schedule
    x, lead = period_times(counts), int(schedule.leads.max())
    pair = {"Fractional": test.fractional, "Order 1": test.twin}
    fits = [
        line(x, np.median(one.posterior.expected, axis=0), name, colour=i)
        for i, (name, one) in enumerate(pair.items())
    ]
    # Each period is shown as forecast from the earliest origin that reaches it.
    targets, shown = np.unique(schedule.targets, return_index=True)

    def forecast(name: str, forecasts: Forecasts, colour: int) -> Panel:
        quantiles = forecasts.quantiles[shown]
        layers = [
            band(x[targets], *central_interval(quantiles, 0.95), colour=colour),
            line(x[targets], central_interval(quantiles, 0)[0], name, colour=colour, dash="solid"),
        ]
        return counts_panel(counts, layers, f"Forecasts: {name.lower()}", logarithmic=True)

    forecasters = {name: one.forecasts for name, one in pair.items()} | {"Naive": test.baseline}
    panels: list[Panel | None] = [
        counts_panel(counts, fits, "Fits to the whole series", logarithmic=True),
        *(forecast(name, one, i) for i, (name, one) in enumerate(forecasters.items())),
    ]
    return Figure(
        caption=(
            "The fractional model and its order-1 twin fitted to the whole series, then their "
            f"forecasts and the naive baseline's, up to {lead} {counts.period}{'s' * (lead > 1)} "
            "ahead from earlier counts alone. Bands hold 95%."
        ),
        panels=panels,
        columns=2,
    )
