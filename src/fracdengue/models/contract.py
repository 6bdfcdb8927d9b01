"""What the solvers know of a model: one compiled function, of the same type for every model.

    evaluate(task, x, c, out)

A row of `x` holds the states and then the memory terms. The matching row of `c` holds the time,
the parameters, the initial totals, the slots that `Features` describes, and then coefficients
derived from all those. With these slots at 0, every function has its plain meaning.

The same function comes in a second form, for all the stages of a step at once. It takes one row of
each array, with a lane for each stage in every number. Its Jacobian is flat; zeros are not written.
"""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import numpy as np

from fracdengue.compiler.types import Array, Matrix, Number

COEFFICIENTS = 0  # complete each row of c
RATES = 1  # out[row] = the right-hand side, then the rates of the tallies
JACOBIAN = 2  # out[i, j] = d(right-hand side i) / d x[0, j]
MONITORS = 3  # out[row] = the margin of each switch, the phases, then the noise in each rate
TIMED = 4  # renew those coefficients in which the time appears

#: A margin is relative to the terms that cancel in it. Within this of 0, either side will do.
ROUNDING = 1e-14


class Features(NamedTuple):
    """What in a model's rates a solver could step over.

    A *switch* is a quantity whose changes of sign must be found. Its slot in `c` holds the side,
    1 or -1, that it is taken to be on, and its *margin* is positive while that is true. The first
    switches are *kinks*, whose sides choose the branches of min, max, abs and step; the others mark
    turning points. A *phase* changes by about 1 across a feature of a steep function. *Noise* is
    the rounding error of a rate in which terms cancel, as in 1 + tanh(-15).

    A step in the state is a ramp. The two slots before the sides hold its relative width, and the
    size of the population.
    """

    first_side: int
    #: The first kinks, which no state enters: at these alone can a rate jump.
    timed_kinks: int
    kinks: int
    switches: int
    phases: int
    #: How many values MONITORS gives. Noise is left out where no terms can cancel.
    monitors: int
    uses_time: bool
    #: Whether a rate may change on any time scale, however short.
    abrupt: bool
    has_ramps: bool
    #: Whether a rate takes a fractional power of the state.
    has_roots: bool


Evaluate = Callable[[int, Matrix, Matrix, Matrix], None]

LANES = 8
Stages = Annotated[Any, Number(float, LANES)]
StageVector = Annotated[np.ndarray, Array(Number(float, LANES), 1)]
EvaluateStages = Callable[[int, StageVector, StageVector, StageVector], None]
