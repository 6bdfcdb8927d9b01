"""The one test of "X rises with p", for curves and for any other measure."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from fracdengue.errors import SolverError
from fracdengue.report.results import Measurement
from fracdengue.report.table import Table
from fracdengue.studies.claims import READINGS, Trend
from fracdengue.studies.quantities import Quantities

#: Readings closer than this, relatively, are not told apart.
RESOLUTION = 1e-5

_LABELS = {
    "final": "{quantity} at t = {until:g}",
    "mean": "the mean of {quantity} up to t = {until:g}",
    "peak": "the peak of {quantity} up to t = {until:g}",
    "peak_time": "the time at which {quantity} peaks before t = {until:g}",
}


@dataclass(frozen=True)
class Response:
    """One quantity across the values of a trend, at one setting of the other parameters."""

    label: str
    readings: np.ndarray
    #: Positive if the trend holds.
    margin: float


def responses(quantities: Quantities, trend: Trend) -> Iterator[Response]:
    quantities = replace(quantities, until=trend.until or quantities.until)
    scenario, columns = quantities.scenario, set(quantities.problem.model.columns)
    reading = trend.reading if trend.reading in READINGS else scenario[trend.reading]
    least = scenario[trend.by] if isinstance(trend.by, str) else trend.by
    for others in product(*trend.at_each.values()):
        setting = trend.parameters | dict(zip(trend.at_each, others, strict=True))
        given = " and ".join(f"{name} = {value:g}" for name, value in setting.items())
        runs = [quantities.changed({**setting, trend.vary: value}) for value in trend.values]
        for quantity in trend.of:
            expression = label = quantity
            if quantities.vocabulary.uses(quantity) & columns:
                expression = f"{reading}({quantity})"
                label = _LABELS[reading].format(quantity=quantity, until=quantities.horizon)
            readings = np.array([run(expression) for run in runs])
            if not np.isfinite(readings).all():
                raise SolverError(f"{quantity} is undefined on a run.")
            margin = trend_margin(readings, trend.direction, least)
            yield Response(f"{label}, with {given}," if given else label, readings, margin)


def trend_margin(readings: Any, stated: str, least: float = 0) -> float:
    """Positive if every step goes the stated way, and all together by the share `least`."""
    values = np.asarray(readings, dtype=float)
    sign = 1 if stated == "rises" else -1
    sizes = np.maximum(np.maximum(abs(values[1:]), abs(values[:-1])), np.finfo(float).tiny)
    steps = (sign * np.diff(values) / sizes).min() - RESOLUTION
    if not least or not values[0]:
        return float(steps)
    return float(min(steps, sign * (values[-1] - values[0]) / abs(values[0]) - least))


def direction(readings: Any) -> str:
    """What a sequence does: "rises" or "falls" only if it does so at every step."""
    values = np.asarray(readings, dtype=float)
    steps, floor = np.diff(values), RESOLUTION * np.maximum(abs(values[1:]), abs(values[:-1]))
    up, down = steps > floor, steps < -floor
    if up.all() or down.all():
        return "rises" if up.all() else "falls"
    if up.any() and down.any():
        return "is not monotone"
    return "changes at some steps only" if up.any() or down.any() else "does not change"


def measure_trend(quantities: Quantities, trend: Trend) -> Measurement:
    """The note quotes the case that is least in the trend's favour."""
    found = list(responses(quantities, trend))
    shown, held = min(found, key=lambda one: one.margin), sum(one.margin > 0 for one in found)
    note = (
        f"As {trend.vary} goes through {_listed(trend.values)}, {shown.label} "
        f"{direction(shown.readings)}: {_listed(shown.readings)}."
    )
    if trend.by:
        least = quantities.scenario[trend.by] if isinstance(trend.by, str) else trend.by
        note += f" A change of at least {100 * least:.3g}% is asked for."
    if len(found) > 1:
        note += f" The stated trend is found in {held} of the {len(found)} cases read."
    is_tie = not trend.by and -2 * RESOLUTION < shown.margin <= 0
    return Measurement(computed=shown.margin > 0, margin=shown.margin, note=note, is_tie=is_tie)


def trend_table(trends: dict[str, tuple[Quantities, Trend]]) -> Table:
    return Table(
        caption="The readings behind each trend, under the default assumptions.",
        columns=["claim", "varied", "quantity", "readings", "stated", "found"],
        rows=[
            [
                claim,
                f"{trend.vary} = {_listed(trend.values)}",
                response.label.rstrip(","),
                _listed(response.readings),
                trend.direction,
                direction(response.readings),
            ]
            for claim, (quantities, trend) in trends.items()
            for response in responses(quantities, trend)
        ],
    )


def _listed(values: Any) -> str:
    return ", ".join(f"{value:.4g}" for value in values)
