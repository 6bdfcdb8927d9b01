"""Draw a solution that carries on from a fit."""

import numpy as np
import pandas as pd

from fracdengue.calibration.counts import Counts
from fracdengue.models.declaration import Model
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Layer, Panel, band, line, points
from fracdengue.report.fits.figures import period_times
from fracdengue.report.outputs import visible_rows


def scenario_figure(
    model: Model, table: pd.DataFrame, expected: str, counts: Counts, is_level: bool, unit: float
) -> Figure:
    """A solution from a fit, with its bands; first the counts that it expects, and those seen.

    `expected` names that column of the table, and `unit` is the days in a unit of time.
    """
    days = counts.start[0].astype(float) + table["t"].to_numpy() * unit

    def curves(column: str, x: np.ndarray, factor: np.ndarray | float = 1.0) -> list[Layer]:
        names = [name for name in (column, f"{column}_low", f"{column}_high") if name in table]
        middle, *ends = (table[name].to_numpy()[-len(x) :] * factor for name in names)
        rows = visible_rows(middle)
        drawn = [line(x[rows], middle[rows], "Fitted values", colour=0)]
        if len(ends) == 2:
            drawn.insert(0, band(x[rows], ends[0][rows], ends[1][rows], "95% interval", colour=0))
        return drawn

    if is_level:
        label, x, layers = "Count", period_times(counts) + counts.days / 2, curves(expected, days)
    else:  # rows may be any time apart, so they are shown for a period of the counts
        label, x, steps = f"Count a {counts.period}", period_times(counts), np.diff(days)
        is_period = np.abs(steps / counts.days.mean() - 1) < 0.1
        factor = np.where(is_period, 1.0, counts.days.mean() / steps)
        layers = curves(expected, days[1:] - steps / 2, factor)
    seen = counts.observed & (x <= days[-1])
    panels = {label: [*layers, points(x[seen], counts.cases[seen], "Reported", colour="black")]}
    panels |= {notation.column_label(model, x): curves(x, days) for x in model.columns}
    return Figure(
        caption=f"A solution of {model.name}, as fitted.",
        panels=[Panel(x_label="", x_scale="date", y_label=y, layers=z) for y, z in panels.items()],
    )
