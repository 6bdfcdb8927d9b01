"""Normalised forward sensitivity indices, (p / Q) dQ/dp.

See Chitnis, Hyman and Cushing (2008), Bulletin of Mathematical Biology 70, 1272-1296.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from fracdengue.analysis.disease_free import disease_free_states
from fracdengue.analysis.evaluation import (
    Constants,
    Expression,
    array_function,
    constant_names,
    derivatives,
    in_batches,
    values_of,
    written_out,
)
from fracdengue.analysis.r0 import linearised_infection, r0
from fracdengue.analysis.structure import structure_of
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
    """The index of R0 for every parameter, to about nine decimals.

    It is NaN where R0 is 0 or has no derivative, as when two strains tie. To first order R0 moves
    as it does between its own left and right eigenvectors, so fourth-order differences need
    neither a formula nor more than a few columns of F and V.
    """
    names, centre, structure = list(problem.parameters), r0(problem), structure_of(problem)
    if centre == 0:
        return dict.fromkeys(names, np.nan)
    state = disease_free_states(problem)
    left, right = _dominant_vectors(*linearised_infection(structure, state, structure.values))

    @np.errstate(all="ignore")
    def indices(batch: Constants) -> np.ndarray:
        moved = [names[i] for i in batch["place"]]
        factors = 1 + RELATIVE_STEP * np.arange(-2, 3)[:, None, None] * np.eye(len(moved))
        varied = {x: problem.parameters[x] * factors[..., i] for i, x in enumerate(moved)}
        states, values = disease_free_states(problem, varied, state), values_of(problem, varied)
        infection, transition = linearised_infection(structure, states, values, right)
        matrices = np.linalg.solve(left @ transition, left @ infection)
        radii = np.abs(np.linalg.eigvals(np.nan_to_num(matrices))).max(axis=-1) / centre
        # The fourth difference is next to nothing unless there is a kink.
        smooth = np.abs([1, -4, 6, -4, 1] @ radii) < 1e-3 * RELATIVE_STEP
        return np.where(smooth, [1, -8, 0, 8, -1] @ radii / (12 * RELATIVE_STEP), np.nan)

    width = 5 * structure.system.stoichiometry.shape[1] * (right.shape[1] + 10)
    found = in_batches(indices, {"place": np.arange(len(names))}, width)
    return dict(zip(names, (found.round(10) + 0.0).tolist(), strict=True))


def _dominant_vectors(infection: np.ndarray, transition: np.ndarray) -> tuple[np.ndarray, ...]:
    """Rows u with u F = R0 u V and columns v with F v = R0 V v; NaN if they are too few."""
    from scipy.linalg import eig

    values, left, right = eig(np.linalg.solve(transition, infection), left=True)
    largest = values[(np.abs(values) + 1e-6 * values.real).argmax()].real
    tied = np.abs(values - largest) <= 1e-9 * abs(largest)
    # Rounding can turn a tie into a complex pair, whose real and imaginary parts span the same.
    left, right = ((vectors.real + vectors.imag)[:, tied] for vectors in (left, right))
    if not tied.any() or np.linalg.svd(left.T @ right)[1].min() < 1e-13:
        return np.full((1, len(values)), np.nan), np.ones((len(values), 1))
    return np.linalg.solve(transition.T, left).T, right


@lru_cache(maxsize=256)
def _with_gradient(model: Model, expression: Expression) -> tuple[list[str], Callable]:
    formula = written_out(model, expression)
    used = {free.name for free in formula.free_symbols}
    names = [name for name in constant_names(model) if name in used]
    entries = [formula, *derivatives([formula], names)[0]]
    return names, array_function((*model.states, *constant_names(model)), entries)
