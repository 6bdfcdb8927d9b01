"""Keep steps from passing over a kink, a steep switch or a short pulse in the rates.

Through a step every switch is held on one side, so the rates are smooth. If a margin turns negative
the step is cut to end on the crossing, and there the side is changed. `models.contract` has the
terms.
"""

from typing import NamedTuple

from fracdengue.compiler.types import zeros
from fracdengue.jit import kernel
from fracdengue.models.contract import (
    COEFFICIENTS,
    LANES,
    MONITORS,
    ROUNDING,
    EvaluateStages,
    Features,
    Stages,
    StageVector,
)
from fracdengue.solvers.radau.collocation import Work


class Monitors(NamedTuple):
    point: StageVector  # [channel], at the start of the step, in every lane
    before: StageVector  # [monitor], likewise
    during: StageVector  # [monitor]


@kernel
def new_monitors(features: Features, channels: int) -> Monitors:
    count = features.monitors
    return Monitors(zeros(Stages, channels), zeros(Stages, count), zeros(Stages, count))


@kernel
def start_monitors(monitors: Monitors, work: Work) -> None:
    for i in range(len(monitors.point)):
        monitors.point[i] = work.value[i if i < work.states else work.remembered[i - work.states]]


@kernel
def change_sides(
    evaluate: EvaluateStages,
    features: Features,
    monitors: Monitors,
    constants: StageVector,
    check_constants: StageVector,
    crossed: int,
) -> int:
    """Change the side of `crossed` (-1 for none), and of any switch that this leaves wrong.

    The `constants` must be at the present time. Returns the first switch that changed, or the
    number of switches.
    """
    first, switch = features.switches, crossed
    for _ in range(2 * features.switches + 2):
        if switch >= 0:
            first = min(first, switch)
            column = features.first_side + switch
            constants[column] = check_constants[column] = -constants[column]
        evaluate(COEFFICIENTS, monitors.point, constants, monitors.before)
        evaluate(MONITORS, monitors.point, constants, monitors.before)
        switch = -1
        for k in range(features.switches - 1, -1, -1):  # an inner switch comes before an outer
            if monitors.before[k, 0] < -ROUNDING and k != crossed:
                switch = k
        if switch < 0:
            break
    return first


@kernel
def first_crossing(features: Features, monitors: Monitors, nodes: Stages) -> tuple[int, float]:
    """The switch that changes sign first (-1 for none), and at what fraction of the step."""
    crossed, earliest = -1, 1.0
    for k in range(features.switches):
        node, margin, is_clear = 0.0, monitors.before[k, 0], False
        for stage in range(LANES):
            following = monitors.during[k, stage]
            is_clear |= margin > ROUNDING
            if following < -ROUNDING:
                share = margin / (margin - following) if margin > ROUNDING else 0.0
                # One that starts within rounding of 0 and stays there may as well change at once.
                fraction = node + share * (nodes[stage] - node) if is_clear else 0.0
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
        for stage in range(LANES):
            change = abs(monitors.during[k, stage] - monitors.before[k, 0])
            if change > largest:
                largest = change
    return largest


@kernel
def move_on(monitors: Monitors, points: StageVector) -> None:
    """Make the end of this step the start of the next."""
    for k in range(len(monitors.before)):
        monitors.before[k] = monitors.during[k, -1]
    for i in range(len(points)):
        monitors.point[i] = points[i, -1]
