"""Keep steps from passing over a kink, a steep switch or a short pulse in the rates.

Through a step every switch is held on one side, so the rates are smooth. If a margin turns negative
the step is cut to end on the crossing, and there the side is changed. `models.contract` has the
terms.
"""

from typing import NamedTuple

import numpy as np

from fracdengue.jit import allocating, kernel
from fracdengue.models.contract import COEFFICIENTS, MONITORS, ROUNDING, Evaluate, Features
from fracdengue.solvers.radau.collocation import Stages


class Monitors(NamedTuple):
    point: np.ndarray  # [1, channel], at the start of the step
    before: np.ndarray  # [1, monitor], there
    during: np.ndarray  # [stage, monitor]


@allocating
def start_monitors(features: Features, work: Stages) -> Monitors:
    stages, channels = work.points.shape
    states = channels - work.remembered.size
    point = np.empty((1, channels))
    for i in range(channels):
        point[0, i] = work.value[i if i < states else work.remembered[i - states]]
    return Monitors(point, np.empty((1, features.monitors)), np.empty((stages, features.monitors)))


@kernel
def change_sides(
    evaluate: Evaluate,
    features: Features,
    monitors: Monitors,
    constants: np.ndarray,
    check_constants: np.ndarray,
    crossed: int,
) -> int:
    """Change the side of `crossed` (-1 for none), and of any switch that this leaves wrong.

    The first row of `constants` must be at the present time. Returns the first switch that changed,
    or the number of switches.
    """
    first, switch = features.switches, crossed
    for _ in range(2 * features.switches + 2):
        if switch >= 0:
            first = min(first, switch)
            column = features.first_side + switch
            side = -constants[0, column]
            for row in range(len(check_constants)):
                check_constants[row, column] = side
            for row in range(len(constants)):
                constants[row, column] = side
        evaluate(COEFFICIENTS, monitors.point, constants, monitors.before)
        evaluate(MONITORS, monitors.point, constants, monitors.before)
        switch = -1
        for k in range(features.switches - 1, -1, -1):  # an inner switch comes before an outer
            if monitors.before[0, k] < -ROUNDING and k != crossed:
                switch = k
        if switch < 0:
            break
    return first


@kernel
def first_crossing(features: Features, monitors: Monitors, nodes: np.ndarray) -> tuple[int, float]:
    """The switch that changes sign first (-1 for none), and at what fraction of the step."""
    crossed, earliest = -1, 1.0
    for k in range(features.switches):
        node, margin = 0.0, monitors.before[0, k]
        for stage in range(nodes.size):
            following = monitors.during[stage, k]
            if following < -ROUNDING:
                share = margin / (margin - following) if margin > ROUNDING else 0.0
                fraction = node + share * (nodes[stage] - node)
                if fraction <= earliest:
                    crossed, earliest = k, fraction
                break
            node, margin = nodes[stage], following
    return crossed, earliest


@kernel
def phase_change(features: Features, monitors: Monitors) -> float:
    """The most that a phase moves in the step. One that is undefined does not count."""
    largest = 0.0
    for k in range(features.switches, features.switches + features.phases):
        for stage in range(len(monitors.during)):
            change = abs(monitors.during[stage, k] - monitors.before[0, k])
            if change > largest:
                largest = change
    return largest


@kernel
def move_on(monitors: Monitors, points: np.ndarray) -> None:
    """Make the end of this step the start of the next."""
    for k in range(monitors.before.size):
        monitors.before[0, k] = monitors.during[-1, k]
    for i in range(monitors.point.size):
        monitors.point[0, i] = points[-1, i]
