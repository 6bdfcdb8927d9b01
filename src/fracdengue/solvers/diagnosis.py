"""Explain why a solution failed, and what a user should know of one that did not."""

from collections.abc import Iterator

import numpy as np

from fracdengue.errors import SolverError
from fracdengue.models.cautions import positivity_advice
from fracdengue.models.compiled import compile_model
from fracdengue.models.contract import COEFFICIENTS, JACOBIAN
from fracdengue.models.operators import is_ill_posed
from fracdengue.models.problem import Problem
from fracdengue.solvers.radau.accuracy import SMALLEST
from fracdengue.solvers.radau.kernels import INSTANT
from fracdengue.solvers.runs import Runs, Solution
from fracdengue.solvers.status import (
    INACCURATE,
    NEGATIVE,
    SINGULAR,
    TOO_MANY_STEPS,
    UNDERFLOW,
    VANISHED,
)

# With fewer humans than this in all, the compartments are taken to hold shares of a population.
SMALLEST_HEADCOUNT = 10
# A share is called a trough if it is under one individual in a population of this size.
NOTIONAL_POPULATION = 1e6
# A dip is a trough if the compartment falls into it, and climbs out, by this factor.
TROUGH_DEPTH = 4

_WELL_POSED = "Raise the order towards 1, choose a shorter time unit, or use the Caputo operator."


def failure(runs: Runs, status: int, time: float, last: np.ndarray, error: float) -> SolverError:
    """The error for a run that ended with `status`. `last` was accepted at `time`."""
    problem = runs.problem
    model, states = problem.model, problem.model.states
    last = last[: len(states)]
    where = f"{model.name} at t = {time:.6g}"
    if status == INACCURATE:
        message = (
            f"The tolerance cannot be met for {model.name}: the estimated relative error "
            f"stays at {error:.1e}. Raise rtol above that, or shorten the horizon."
        )
    elif status == SINGULAR:
        message = (
            f"A rate of {model.name} is so singular at t = 0 that the solution has no limit there, "
            "or none that can be computed. Shift the time in it, as in (t + 0.001)."
        )
    elif status == UNDERFLOW:
        lowest = states[np.argmin(np.where(last > SMALLEST, last, np.inf))]
        message = (
            f"{lowest} grows back in {where} from a trough too deep for floating-point numbers, so "
            "the next wave cannot be timed. No real population survives that: stop before this "
            "time, or add a small inflow, such as imported cases."
        )
    elif status == VANISHED:
        lowest = states[np.argmin(np.where(last != 0, np.abs(last), np.inf))]
        message = (
            f"{lowest} has all but vanished in {where}, yet a rate divides by it or by a total as "
            "small. Stop before that time, or add a small number to that denominator."
        )
    elif _is_ill_posed(runs, time, last, margin=1.001):
        message = (
            f"The {model.operator.name} equation is ill-posed for {where}: a rate of growth has "
            f"reached M / (1 - order), and no solution continues from there. {_WELL_POSED}"
        )
    elif status == NEGATIVE:
        message = f"{states[np.argmin(last)]} turns negative in {where}. {positivity_advice(model)}"
    elif status == TOO_MANY_STEPS:
        message = f"Step limit reached in {where}. Raise rtol or shorten the horizon."
    else:
        message = _stall(problem, last, where)
    return SolverError(message)


def _stall(problem: Problem, last: np.ndarray, where: str) -> str:
    states = problem.model.states
    if last.max() > 1e3 * max(problem.initial.values()):
        return (
            f"The solution blows up in {where}: {states[np.argmax(last)]} has reached "
            f"{last.max():.3g}. Stop before that time, or lower the rates that feed it."
        )
    for state, value in zip(states, last, strict=True):
        if value < 1e-9 * problem.initial[state]:
            return (
                f"{state} runs out in {where}, and would turn negative or leave a rate undefined. "
                "Check that every flow out of it vanishes when it is empty."
            )
    advice = "Look for a division by an empty population or by a zero parameter, or a huge rate."
    if compile_model(problem.model).features.has_ramps:
        advice += " If it is at a step(x), raise rtol or write (1 + tanh(k * x)) / 2 in its place."
    return (
        f"No step can be taken in {where}: a rate is infinite or undefined, or the solution blows "
        f"up. {advice}"
    )


def unseeded_roots(runs: Runs, values: np.ndarray) -> list[str]:
    """The compartments that stay empty in `values`, though a root lets them fill from nothing.

    Under I' = sqrt(I), the rate of growth rises without bound as I vanishes.
    """
    model = runs.problem.model
    if not compile_model(model).features.has_roots:
        return []
    empty = ~values[:, : len(model.states)].any(axis=0)
    if not empty.any():
        return []
    growth = []
    for seed in (1e-30, 1e-60):
        state = np.where(empty, seed, values[-1, : empty.size])
        block = _jacobian(runs, 0.0, state)[np.ix_(empty, empty)]
        growth.append(np.linalg.eigvals(block).real.max())
    is_unbounded = growth[1] > 1.01 * growth[0] > 0
    return [model.states[i] for i in np.flatnonzero(empty) if is_unbounded]


def many_solutions(problem: Problem, empty: list[str]) -> SolverError:
    return SolverError(
        f"{problem.model.name} has many solutions: a rate takes a root of what is empty "
        f"({', '.join(empty)}), so an outbreak can start from nothing, and its timing depends on "
        "the seed however small that is. Give it a positive initial value."
    )


def cautions(problem: Problem, solution: Solution) -> Iterator[str]:
    """What is true of the equations, but may mislead about the population."""
    model = problem.model
    if model.operator.jumps:
        runs = Runs.of(problem, {})
        if _is_ill_posed(runs, 0.0, runs.starts[0, : len(model.states)]):
            yield (
                f"The {model.operator.name} equation is ill-posed at the initial state: a rate of "
                "growth exceeds M / (1 - order), so the smallest disturbance jumps by a finite "
                f"amount at t = 0. This is the root that stays positive. {_WELL_POSED}"
            )
    if trough := _deepest_trough(problem, solution):
        yield trough


def _deepest_trough(problem: Problem, solution: Solution) -> str:
    """Of the infected or the vectors, where it is below one individual; empty if there is none."""
    model = problem.model
    people = sum(problem.initial[state] for state in model.humans)
    is_scaled = 0 < people < SMALLEST_HEADCOUNT
    individual = people / NOTIONAL_POPULATION if is_scaled else 1.0
    names = [x for x in model.states if x in model.infected or x in model.vectors] or model.states
    y = solution.values.T[[model.states.index(name) for name in names]].T
    if not ((y[1:-1] < individual) & (y[1:-1] < y[2:])).any():  # none rises from so low
        return ""
    before, after = np.maximum.accumulate(y), np.maximum.accumulate(y[::-1])[::-1]
    # The wave before it may fall between two rows, but no first dip from a seed is so deep.
    is_trough = (y < individual) & ((before > individual) | (TROUGH_DEPTH**3 * y < before))
    is_trough &= TROUGH_DEPTH * y < np.minimum(before, after)
    if not is_trough.any():
        return ""
    row, column = np.unravel_index(np.where(is_trough, y, np.inf).argmin(), y.shape)
    low = y[row, column]
    depth, meaning = f"{low:.2g}" if low else "almost 0", "below one individual"
    if is_scaled and low:
        meaning += f" in any population of less than {people / low:.0e}"
    return (
        f"{names[column]} falls to {depth} at t = {solution.times[row]:.6g}, {meaning}, and then "
        "grows again. The equations allow that, but a real population would have died out: trust "
        "what follows only if something brings it back."
    )


def _is_ill_posed(runs: Runs, time: float, state: np.ndarray, margin: float = 1.0) -> bool:
    if not runs.problem.model.operator.jumps:
        return False
    instant = runs.kernels()[0, runs.kernel_of, INSTANT]
    return is_ill_posed(_jacobian(runs, time, state), margin * instant)


def _jacobian(runs: Runs, time: float, state: np.ndarray) -> np.ndarray:
    """Of the first run, with each memory term taken as its state and what is undefined as 0."""
    evaluate, constants = compile_model(runs.problem.model).evaluate, runs.constants[:1].copy()
    constants[0, 0] = time
    for name, schedule in runs.problem.schedules.items():
        constants[0, runs.place(name)] = schedule.after(np.array(time))
    point = np.append(state, state[runs.remembered])[None]
    jacobian = np.empty((state.size, point.size))
    evaluate(COEFFICIENTS, point, constants, jacobian)
    evaluate(JACOBIAN, point, constants, jacobian)
    jacobian[~np.isfinite(jacobian)] = 0.0
    return jacobian @ np.eye(state.size)[[*range(state.size), *runs.remembered]]
