"""Cut the horizon into segments on which the parameters change smoothly."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fracdengue.compiler.types import Cube, Indices, Vector
from fracdengue.models.contract import LANES, StageVector
from fracdengue.models.problem import Schedule
from fracdengue.solvers.radau.kernels import INSTANT_LAG, LAYER

# An output this close to a break, as a share of the horizon, counts as lying on it.
COINCIDENT = 1e-11


class Timeline(NamedTuple):
    times: Vector  # [output]
    blocks: StageVector  # the same, with one in each lane, and the last repeated
    varying: Indices  # the constants that follow a schedule
    start: Vector  # [segment]
    length: Vector
    outputs_end: Indices  # how many outputs lie in this segment and those before
    onset: Vector  # the time until the first output; errors long before it fade
    first_step: Vector  # 0 to carry on with the step in use
    values: Cube  # [segment, start or end, varying]


def plan(
    times: np.ndarray,
    schedules: Mapping[int, Schedule],
    tolerance: float,
    jumps: bool,
    earliest: float,
) -> Timeline:
    """Make the segments. `schedules` is keyed by the constant's column.

    `jumps` says that the operator has an instant part. Errors count in full from the share
    `earliest` of the horizon, if that comes before the first output.
    """
    horizon = times[-1]
    edges = np.array([0.0, horizon])
    if schedules:
        knots = np.concatenate([schedule.times for schedule in schedules.values()])
        edges = np.union1d(edges, knots[(knots > 0) & (knots < horizon)])
    start, end = edges[:-1], edges[1:]
    values = np.empty((start.size, 2, len(schedules)))
    for i, schedule in enumerate(schedules.values()):
        values[:, 0, i], values[:, 1, i] = schedule.after(start), schedule.before(end)
    # The solution is singular where a parameter steps, just as it is at t = 0.
    restart = np.ones(start.size, dtype=bool)
    if schedules:
        restart[1:] = ~np.isclose(values[1:, 0], values[:-1, 1], rtol=1e-12, atol=0).all(axis=1)

    outputs_end = np.searchsorted(times, edges + COINCIDENT * horizon * (edges > 0), side="right")
    first_output = times[np.minimum(outputs_end[:-1], times.size - 1)]
    onset = np.minimum(first_output - start, horizon / 50)
    onset[0] = min(onset[0], earliest * horizon)
    timeline = Timeline(
        times,
        np.append(times, [horizon] * (-times.size % LANES)).reshape(-1, LANES),
        np.array(list(schedules), dtype=np.int64),
        start,
        end - start,
        outputs_end[1:],
        onset,
        np.where(restart, math.sqrt(tolerance) * onset, 0.0),
        values,
    )
    restart[0] = earliest > INSTANT_LAG  # or else the first steps are shorter than any layer
    return _with_layers(timeline, restart, outputs_end[:-1]) if jumps else timeline


def _with_layers(line: Timeline, restart: np.ndarray, outputs_before: np.ndarray) -> Timeline:
    """Put a vanishingly short segment before each restart, in which the solution jumps.

    Integrating through that layer, instead of solving for its end, finds the root of the jump
    equation that is connected to the state before it.
    """
    source = np.repeat(np.arange(restart.size), 1 + restart)
    is_layer = np.append(source[:-1] == source[1:], False)
    lag = INSTANT_LAG * line.times[-1]
    return line._replace(
        start=line.start[source],
        length=np.where(is_layer, LAYER * lag, line.length[source]),
        outputs_end=np.where(is_layer, outputs_before[source], line.outputs_end[source]),
        onset=line.onset[source],
        first_step=np.where(is_layer, lag / 4, line.first_step[source]),
        values=np.where(is_layer[:, None, None], line.values[source, :1], line.values[source]),
    )
