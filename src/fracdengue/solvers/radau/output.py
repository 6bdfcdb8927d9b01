"""Read the solution off the collocation polynomials, at a block of output times at once.

Here the lanes of a number hold successive output times, as in `Timeline.blocks`.
"""

from typing import Annotated, Any

import numpy as np

from fracdengue.compiler.types import Array, Number
from fracdengue.jit import kernel
from fracdengue.models.contract import LANES, Stages
from fracdengue.solvers.radau.accuracy import SMALLEST
from fracdengue.solvers.radau.collocation import Solver

Block = Stages
Flags = Annotated[Any, Number(bool, LANES)]
Table = Annotated[np.ndarray, Array(Number(float, LANES), 2)]  # [column, block]
Tables = Annotated[np.ndarray, Array(Number(float, LANES), 3)]


@kernel
def read_off(
    first: Solver,
    check: Solver,
    fractions: Block,
    due: Flags,
    checked: bool,
    signed: bool,
    out: Table,
    block: int,
) -> float:
    """Write the check's values at these fractions of the step, in the lanes that are `due`.

    Returns their largest relative gap from the first solution's.
    """
    _set_weights(check, fractions)
    if checked:
        _set_weights(first, fractions)
    gaps: Block = 0.0
    for i in range(len(out)):
        value = _value(check, i, signed)
        out[i, block] = np.where(due, np.where(abs(value) < SMALLEST, 0.0, value), out[i, block])
        if checked:
            size = _larger(abs(value), max(first.work.floor[i], SMALLEST))
            gaps = _larger(gaps, abs(_value(first, i, signed) - value) / size)
    return np.where(due, gaps, 0.0).max()


@kernel
def _set_weights(solver: Solver, fractions: Block) -> None:
    """Lagrange's, of each stage: a product over the nodes before it, and over those after."""
    tableau, weights = solver.tableau, solver.work.lagrange
    before = fractions
    for stage in range(tableau.stages):
        weights[stage] = tableau.leading[stage] * before
        before = before * (fractions - tableau.nodes[stage])
    after: Block = 1.0
    for stage in range(tableau.stages - 1, -1, -1):
        weights[stage] *= after
        after = after * (fractions - tableau.nodes[stage])


@kernel
def _value(solver: Solver, column: int, signed: bool) -> Block:
    work = solver.work
    value = work.value[column] + work.increments[column] @ work.lagrange
    if signed or column >= work.states:
        return value
    return _larger(value, 0.0)  # it is within the tolerance of 0


@kernel
def _larger(a: Block, b: Block) -> Block:
    return np.where(b > a, b, a)
