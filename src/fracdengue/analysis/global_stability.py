"""Criteria for global stability along trajectories. This is evidence, never proof.

At order 1, grad V . f is the derivative of V. Under a Caputo operator it bounds the fractional
derivative of a convex V from above (Vargas-De-Leon, 2015, Communications in Nonlinear Science and
Numerical Simulation 24, 75-85). A fractional derivative below zero keeps V under its first value
but does not make it monotone, so `positive_runs` is the test and `largest_rise` a description.

The bound on the second additive compound is Li and Muldowney's (1996, SIAM Journal on Mathematical
Analysis 27, 1070-1083). It is a theorem about ordinary differential equations, so it is applied
here to the steady right-hand side.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np

from fracdengue.analysis.evaluation import (
    Expression,
    StateFunction,
    array_function,
    constant_names,
    derivatives,
    state_function,
    written_out,
)
from fracdengue.analysis.steady import steady_system
from fracdengue.analysis.trajectories import Trajectories
from fracdengue.errors import InputError
from fracdengue.models.declaration import Model

ROUNDING = 1e-10


@dataclass(frozen=True)
class LyapunovEvidence:
    runs: int
    failed: int
    #: [run, time]; not finite where V is undefined, as for the logarithm of an empty compartment.
    values: np.ndarray
    derivatives: np.ndarray  # grad V . f
    undefined_points: int
    #: Runs in which grad V . f is somewhere positive beyond rounding, and the share of such points.
    positive_runs: int
    positive_share: float
    #: The most that V climbs above an earlier value, as a fraction of that run's greatest |V|.
    largest_rise: float


def lyapunov_along(
    runs: Trajectories, function: Expression, extra: Mapping[str, float] | None = None
) -> LyapunovEvidence:
    """Test a Lyapunov function along runs.

    `function` may use states, parameters, definitions and the names in `extra`. Pass weights
    and equilibrium values through `extra`, so that V is compiled only once. Memory terms are taken
    at their steady values.
    """
    model, system = runs.problem.model, steady_system(runs.problem)
    named = {**runs.constants, **{name: runs[name] for name in model.states}, **(extra or {})}
    both = _with_gradient(model, function, tuple(extra or ()))(named)
    values, gradient = both[..., 0], both[..., 1:]
    with np.errstate(invalid="ignore"):
        slopes = (gradient * system.rates(runs.states, runs.constants)).sum(axis=-1)
        gross = (np.abs(gradient) * system.turnover(runs.states, runs.constants)).sum(axis=-1)
    defined = np.isfinite(values) & np.isfinite(slopes)
    if not defined.any():
        raise InputError("The Lyapunov function is undefined on every run. Check its logarithms.")
    positive, known = defined & (slopes > ROUNDING * gross), np.where(defined, values, np.nan)
    sizes = np.fmax.reduce(np.abs(known), axis=1, keepdims=True, initial=np.finfo(float).tiny)
    return LyapunovEvidence(
        runs=len(values) + runs.failed,
        failed=runs.failed,
        values=values,
        derivatives=slopes,
        undefined_points=int((~defined).sum()),
        positive_runs=int(positive.any(axis=1).sum()),
        positive_share=float(positive.sum() / defined.sum()),
        largest_rise=float(np.nanmax((known - np.fmin.accumulate(known, axis=1)) / sizes)),
    )


def volterra(state: str) -> str:
    """x - x* - x* log(x / x*) as text, with `starred` giving the value of x*."""
    return f"({state} - {state}_star - {state}_star * log({state} / {state}_star))"


def starred(state: Mapping[str, float]) -> dict[str, float]:
    """An equilibrium as `extra` values: S_h becomes S_h_star."""
    return {f"{name}_star": value for name, value in state.items()}


@lru_cache(maxsize=64)
def _with_gradient(model: Model, function: Expression, extra: tuple[str, ...]) -> Callable:
    formula = written_out(model, function)
    names = (*model.states, *constant_names(model), *extra)
    return array_function(names, [formula, *derivatives([formula], model.states)[0]])


@dataclass(frozen=True)
class CompoundEvidence:
    runs: int
    failed: int
    measures: np.ndarray  # [run, time]
    #: [run], over the output times by the trapezoid rule. The largest estimates Li and
    #: Muldowney's q_2, which must be negative.
    averages: np.ndarray


def second_additive_compound(matrices: np.ndarray) -> np.ndarray:
    """Form the compound of matrices [..., n, n], over the pairs i < j in lexical order."""
    size = matrices.shape[-1]
    i, j = np.array(list(combinations(range(size), 2))).T[:, :, None]
    k, m, same = i.T, j.T, np.eye(size)
    return (
        matrices[..., i, k] * same[j, m]
        + matrices[..., j, m] * same[i, k]
        - matrices[..., i, m] * same[j, k]
        - matrices[..., j, k] * same[i, m]
    )


def lozinskii_measure(matrices: np.ndarray, blocks: Sequence[int] | None = None) -> np.ndarray:
    """Measure matrices in the norm that sums |x| within blocks and takes the largest sum.

    One block (the default) gives the measure of the 1-norm, and blocks of 1 that of the maximum
    norm. Between them it is the usual upper bound, as in max(g_1, g_2) for blocks (1, 2).
    """
    size = matrices.shape[-1]
    sizes = list(blocks or [size])
    if sum(sizes) != size or min(sizes) < 1:
        raise InputError(f"Blocks {sizes} do not split {size} rows. Give sizes that sum to {size}.")
    starts = np.cumsum([0, *sizes[:-1]])
    signed = np.where(np.eye(size, dtype=bool), matrices, np.abs(matrices))
    columns = np.add.reduceat(signed, starts, axis=-2)
    return np.maximum.reduceat(columns, starts, axis=-1).sum(axis=-1).max(axis=-1)


def compound_bound(
    runs: Trajectories,
    scaling: Sequence[Expression] | None = None,
    blocks: Sequence[int] | None = None,
) -> CompoundEvidence:
    """The measure of B = P' P^-1 + P J^[2] P^-1, for the diagonal matrix P given by `scaling`.

    `scaling` has an expression for each pair of states, such as ["1", "I / V", "I / V"]. To test
    a reduced system, declare it as a model of its own.
    """
    system, at = steady_system(runs.problem), (runs.states, runs.constants)
    matrices = second_additive_compound(system.jacobian(*at))
    size = matrices.shape[-1]
    if scaling is not None:
        if len(scaling) != size:
            raise InputError(f"The scaling has {len(scaling)} entries. Give {size}, one a pair.")
        both = _with_gradients(runs.problem.model, tuple(scaling))(*at)
        factors = both[..., :1]
        growth = both[..., 1:] @ system.rates(*at)[..., None] / factors
        matrices = matrices * factors / factors.mT + growth * np.eye(size)
    measures = lozinskii_measure(matrices, blocks)
    averages = np.trapezoid(measures, runs.times) / np.ptp(runs.times)
    return CompoundEvidence(len(measures) + runs.failed, runs.failed, measures, averages)


@lru_cache(maxsize=64)
def _with_gradients(model: Model, scaling: tuple[Expression, ...]) -> StateFunction:
    factors = [written_out(model, entry) for entry in scaling]
    return state_function(model, [[p, *derivatives([p], model.states)[0]] for p in factors])
