"""Normalised forward sensitivity indices, (p / Q) dQ/dp.

See Chitnis, Hyman and Cushing (2008), Bulletin of Mathematical Biology 70, 1272-1296.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from fracdengue.analysis.evaluation import (
    Expression,
    array_function,
    constant_names,
    derivatives,
    values_of,
    written_out,
)
from fracdengue.analysis.r0 import r0, r0_over
from fracdengue.models.declaration import Model
from fracdengue.models.problem import Problem

RELATIVE_STEP = 1e-4


def normalised_indices(expression: Expression, problem: Problem) -> dict[str, float]:
    """The exact index of each parameter in an expression, given as text or SymPy.

    A state's name stands for its initial value. The indices are NaN where the expression is 0.
    """
    names, function = _with_gradient(problem.model, expression)
    value, *slopes = function(values_of(problem)).tolist()
    if value == 0:
        return dict.fromkeys(names, np.nan)
    return {
        name: problem.constants[name] and problem.constants[name] * slope / value
        for name, slope in zip(names, slopes, strict=True)
    }


def r0_indices(problem: Problem) -> dict[str, float]:
    """The index of R0 for every parameter, to about nine decimals; NaN where R0 is 0.

    Fourth-order differences of the spectral radius need no formula for R0.
    """
    names, centre = list(problem.parameters), r0(problem)
    if centre == 0:
        return dict.fromkeys(names, np.nan)
    factors = 1 + RELATIVE_STEP * np.array([-2, -1, 1, 2])[:, None, None] * np.eye(len(names))
    varied = {name: problem.parameters[name] * factors[..., i] for i, name in enumerate(names)}
    far_below, below, above, far_above = r0_over(problem, varied) / centre
    indices = (8 * (above - below) - (far_above - far_below)) / (12 * RELATIVE_STEP)
    return dict(zip(names, (indices.round(10) + 0.0).tolist(), strict=True))


@lru_cache(maxsize=256)
def _with_gradient(model: Model, expression: Expression) -> tuple[list[str], Callable]:
    formula = written_out(model, expression)
    used = {free.name for free in formula.free_symbols}
    names = [name for name in constant_names(model) if name in used]
    entries = [formula, *derivatives([formula], names)[0]]
    return names, array_function((*model.states, *constant_names(model)), entries)
