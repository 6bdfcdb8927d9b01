"""Radau IIA collocation (Hairer and Wanner, Solving ODEs II, IV.5 and IV.8).

With an even number of stages the eigenvalues of the Runge-Kutta matrix come in conjugate pairs. In
its eigenvectors' basis a step is one small complex system for each pair, or *mode*.

The stages of a quantity lie side by side in the lanes of one number, and so do its modes: the
processor works on all at once. A method with fewer stages than lanes repeats its last stage, with
no weight.
"""

from functools import cache
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from fracdengue.compiler.types import Array, Number
from fracdengue.models.contract import LANES, Stages, StageVector

_MODES = Number(complex, LANES // 2)
Modes = Annotated[Any, _MODES]
ModeVector = Annotated[np.ndarray, Array(_MODES, 1)]
ModeMatrix = Annotated[np.ndarray, Array(_MODES, 2)]


class Tableau(NamedTuple):
    """Each matrix is applied from the right, as in `stage_values @ to_modal`."""

    stages: int
    middle: int  # the stage at which the Jacobian is taken
    nodes: Stages
    eigenvalues: Modes  # one of each conjugate pair
    ones: Modes  # the modal form of a constant 1
    to_end: Modes  # modes -> the last stage, once summed and the real part taken
    leading: Stages  # increments -> the leading coefficient of their polynomial
    to_chebyshev: float  # that -> the coefficient of the last Chebyshev polynomial
    to_slope: Stages  # increments -> the slope between the last two stages
    integrate: StageVector  # rates -> increments over a step of 1
    to_modal: ModeVector
    to_stages: Annotated[np.ndarray, Array(Number(complex, LANES), 1)]  # the real part, likewise
    to_all_lanes: StageVector  # increments -> those at the nodes of the method that fills the lanes


@cache
def radau(stages: int) -> Tableau:
    """The method of order 2 stages - 1."""
    roots = _roots(stages)
    nodes, from_values = (roots + 1) / 2, np.linalg.inv(legendre.legvander(roots, stages - 1))
    matrix = legendre.legval(roots, legendre.legint(np.eye(stages), lbnd=-1)).T / 2 @ from_values
    eigenvalues, vectors = np.linalg.eig(matrix)
    upper = np.argsort(-eigenvalues.imag)[: stages // 2]
    to_modal, to_stages = np.linalg.inv(vectors)[upper].T, 2 * vectors[:, upper].T
    leading = 1 / (nodes * (nodes[:, None] - nodes + np.eye(stages)).prod(axis=1))
    finer = _roots(LANES)
    lift = legendre.legvander(finer, stages - 1) @ from_values * (finer[:, None] + 1) / (roots + 1)

    def padded(array: np.ndarray, length: int, mode: Any = "constant", axis: int = 0) -> np.ndarray:
        extra = [(0, (length - size) * (i == axis)) for i, size in enumerate(array.shape)]
        return np.ascontiguousarray(np.pad(array, extra, mode))

    modes = LANES // 2
    return Tableau(
        stages,
        stages // 2,
        padded(nodes, LANES, "edge"),
        padded(eigenvalues[upper], modes, "edge"),
        padded(to_modal.sum(axis=0), modes),
        padded(to_stages[:, -1], modes),
        padded(leading, LANES),
        2.0 ** (1 - 2 * stages),
        padded(np.diff(np.eye(stages))[:, -1] / (1 - nodes[-2]), LANES),
        padded(padded(matrix.T, LANES), LANES, "edge", axis=1),
        padded(padded(to_modal, LANES), modes, axis=1),
        padded(padded(to_stages, modes), LANES, "edge", axis=1),
        padded(lift.T, LANES),
    )


def _roots(stages: int) -> np.ndarray:
    """The nodes, on [-1, 1]."""
    return np.append(legendre.legroots([0] * (stages - 1) + [-1, 1]).real[:-1], 1.0)
