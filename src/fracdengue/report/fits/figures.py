"""Draw a fit."""

import numpy as np

from fracdengue.calibration.counts import DAYS_PER_YEAR, Counts
from fracdengue.calibration.posterior import Posterior, fitted_periods
from fracdengue.models.validation import DAYS_PER_TIME_UNIT
from fracdengue.report.figure import Figure, Layer, Panel, band, line, points

WIDE_RANGE = 100  # a peak this many times the lower quartile hides the troughs on a linear axis


def fit_figure(posterior: Posterior) -> Figure:
    """The counts, with the expected curve and the band that should hold 95% of them."""
    counts, table = posterior.counts, fitted_periods(posterior)
    x = period_times(counts)
    layers = [
        band(x, table["low"], table["high"], "95% of counts", colour=0),
        line(x, table["expected"], "Expected", colour=0),
    ]
    return Figure(
        caption=f"The model {posterior.model.name} fitted to the reported cases.",
        panels=[counts_panel(counts, layers)],
    )


def counts_panel(
    counts: Counts, layers: list[Layer], title: str = "", logarithmic: bool = False
) -> Panel:
    """The counts on their calendar, over the given layers."""
    cases = counts.cases[counts.observed]
    layers = [
        *layers,
        points(period_times(counts)[counts.observed], cases, "Reported", colour="black"),
    ]
    logarithmic = logarithmic or cases.max() > WIDE_RANGE * (1 + np.quantile(cases, 0.25))
    label = f"Cases a {counts.period}"
    # The counts set the scale, so that a wild band cannot flatten them and panels compare.
    floor = max(0.8, cases.min() / 5) if logarithmic else -0.04 * cases.max()
    return Panel(
        y_limits=(floor, (6 if logarithmic else 1.6) * (1 + cases.max())),
        title=title,
        x_label="Year" if _is_long(counts) else f"{counts.period.title()}s since {counts.start[0]}",
        y_label=f"1 + {label.lower()}" if logarithmic else label,
        y_scale="log" if logarithmic else "linear",
        layers=[_plus_one(layer) for layer in layers] if logarithmic else layers,
    )


def _plus_one(layer: Layer) -> Layer:
    raised = {name: [1 + value for value in getattr(layer, name)] for name in ("y", "low", "high")}
    return layer.model_copy(update=raised)


def _is_long(counts: Counts) -> bool:
    return counts.edges[-1] > 3 * DAYS_PER_YEAR


def period_times(counts: Counts) -> np.ndarray:
    """The middle of each period, on the axis of `counts_panel`."""
    middles = counts.edges[:-1] + counts.days / 2
    if _is_long(counts):
        return 1970 + (counts.start[0].astype(float) + middles) / DAYS_PER_YEAR
    return middles / DAYS_PER_TIME_UNIT[counts.period]
