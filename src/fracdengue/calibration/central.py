"""Choose one set of values to stand for a posterior."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import least_squares

from fracdengue.calibration.likelihood import Values

#: The medians will do if no misfit is larger than this.
CLOSE = 0.2
#: What it costs to move a value by one of its standard deviations, beside a misfit of 1.
PULL = 0.1
STEP = 0.02  # standard deviations


def central_values(draws: Values, misfit: Callable[[Values], np.ndarray]) -> dict[str, float]:
    """The medians, or else the values nearest to them that leave a small misfit.

    Where the posterior is a bent ridge, the medians lie off it and give a curve that no draw does.
    `misfit` maps values [run] to residuals [run, any], in the posterior's standard deviations.
    """
    medians = {name: np.median(column, keepdims=True) for name, column in draws.items()}
    free = [name for name, column in draws.items() if np.ptp(column) > 0]
    if not free or np.abs(misfit(medians)).max() <= CLOSE:
        return {name: float(value[0]) for name, value in medians.items()}

    is_log = np.array([draws[name].min() > 0 for name in free])
    table = np.column_stack([draws[name] for name in free])
    low, high = table.min(axis=0), table.max(axis=0)
    np.log(table, out=table, where=is_log)
    middle, spread = np.median(table, axis=0), table.std(axis=0)
    drawn = (table - middle) / spread

    def values_at(points: np.ndarray) -> Values:
        columns = middle + spread * points
        columns = np.exp(columns, out=columns, where=is_log).clip(low, high)
        held = {name: value.repeat(len(points)) for name, value in medians.items()}
        return held | dict(zip(free, columns.T, strict=True))

    def residuals(points: np.ndarray) -> np.ndarray:
        return np.hstack([np.nan_to_num(misfit(values_at(points)), nan=1e3), PULL * points])

    def slopes(point: np.ndarray) -> np.ndarray:
        steps = np.where(point > 0, -STEP, STEP)
        found = residuals(np.vstack([point, point + np.diag(steps)]))
        return (found[1:] - found[0]).T / steps

    starts = np.vstack([np.zeros(len(free)), drawn[:: max(1, len(drawn) // 100)]])
    best = least_squares(
        lambda point: residuals(point[None])[0],
        starts[(residuals(starts) ** 2).sum(axis=1).argmin()],
        slopes,
        bounds=(drawn.min(axis=0), drawn.max(axis=0)),
        ftol=1e-3,
        max_nfev=30,
    )
    return {name: float(value[0]) for name, value in values_at(best.x[None]).items()}
