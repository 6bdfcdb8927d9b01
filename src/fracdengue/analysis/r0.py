"""R0 as the spectral radius of the next-generation matrix F V^-1.

See van den Driessche and Watmough (2002), Mathematical Biosciences 180, 29-48. F holds the flows
declared as `Infection`. Host to vector and vector to host count as one generation each.
"""

from functools import lru_cache

import numpy as np
import sympy

from fracdengue.analysis.disease_free import (
    NoThresholdError,
    disease_free_formulas,
    disease_free_state,
    disease_free_states,
    solve_symbolically,
)
from fracdengue.analysis.evaluation import Constants, derivatives, state_function, values_of
from fracdengue.analysis.steady import StateFunction, system_of
from fracdengue.models.declaration import Infection, Model
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations, symbol


def r0(problem: Problem) -> float:
    return float(np.abs(np.linalg.eigvals(next_generation_matrix(problem))).max(initial=0))


def next_generation_matrix(problem: Problem) -> np.ndarray:
    """F V^-1, with rows and columns in the order of `model.infected`."""
    state = list(disease_free_state(problem).values())
    matrix = _generations(problem.model, np.array(state), problem.constants)
    if not np.isfinite(matrix).all():
        raise NoThresholdError(
            f"R0 of {problem.model.name} is not defined at these values: an infection never ends, "
            "or a rate divides by an empty population. Check the birth, death and recovery rates."
        )
    return matrix


def r0_over(problem: Problem, varied: Constants) -> np.ndarray:
    """R0 over arrays of parameters or initial values, which broadcast; NaN where undefined."""
    states = disease_free_states(problem, varied)
    matrices = _generations(problem.model, states, values_of(problem, varied))
    defined = np.isfinite(matrices).all(axis=(-2, -1))
    radii = np.full(defined.shape, np.nan)
    radii[defined] = np.abs(np.linalg.eigvals(matrices[defined])).max(axis=-1, initial=0)
    return radii


def thresholds(problem: Problem, parameter: str, low: float, high: float) -> list[float]:
    """The values of a parameter, from `low` to `high`, at which R0 crosses 1."""
    from scipy.optimize import brentq

    def excess(value: np.ndarray | float) -> np.ndarray:
        return r0_over(problem, {parameter: value}) - 1

    grid = np.union1d(np.linspace(low, high, 65), np.geomspace(low or high * 1e-9, high, 65))
    signs = np.sign(excess(grid))
    crossed = np.flatnonzero(signs[:-1] * signs[1:] < 0)
    found = [brentq(excess, grid[i], grid[i + 1], xtol=1e-300, rtol=1e-14) for i in crossed]
    return sorted([*found, *grid[signs == 0].tolist()])


@lru_cache(maxsize=64)
def infection_and_transition(model: Model) -> tuple[sympy.Matrix, sympy.Matrix]:
    """F and V, in the parameters and the uninfected states."""
    system = system_of(model)
    new = dict.fromkeys(model.infected, sympy.S.Zero)
    for flow, rate in zip(model.flows, system.flow_rates, strict=True):
        if isinstance(flow, Infection) and flow.target in new:
            new[flow.target] += rate
    net = dict(zip(model.states, system.right_hand_side, strict=True))
    cleared = {symbol(name): sympy.S.Zero for name in new}
    infection, transition = (
        sympy.Matrix(derivatives(rates, list(new))).xreplace(cleared)
        for rates in (list(new.values()), [new[name] - net[name] for name in new])
    )
    return infection, transition


@lru_cache(maxsize=64)
def next_generation_formulas(model: Model) -> dict[tuple[str, str], sympy.Expr] | None:
    """The entries of F V^-1 between states at infection, by (newly infected, infector).

    They are in the parameters. Where the disease-free state has no formula, a state's name
    stands for its disease-free value.
    """
    entries = _entries(model)
    at_rest = {symbol(name): value for name, value in (disease_free_formulas(model) or {}).items()}
    return None if entries is None else {pair: x.xreplace(at_rest) for pair, x in entries.items()}


@lru_cache(maxsize=64)
def r0_formula(model: Model) -> sympy.Expr | None:
    """R0 in the symbols of `next_generation_formulas`; None if it needs more than a quadratic."""
    radius, entries = _radius(model), next_generation_formulas(model)
    if radius is None or entries is None:
        return None
    formula = radius.xreplace({_entry(pair): value for pair, value in entries.items()})
    # No parameter is negative.
    return formula.xreplace({abs(x): x for x in formula.free_symbols})


def r0_in_parts(model: Model) -> dict[str, sympy.Expr]:
    """R0, then each entry K[newly infected,infector] that it uses, in the disease-free states."""
    radius, entries = _radius(model), _entries(model)
    if radius is None or entries is None:
        return {}
    cleared = {symbol(name): sympy.S.Zero for name in model.infected}
    totals = {x.xreplace(cleared): name for name, x in equations(model).definitions.items()}
    named = {total: name for total, name in totals.items() if total.is_Add}
    parts = {_entry(pair): entry.xreplace(named) for pair, entry in entries.items()}
    return {"R0": radius} | {str(name): x for name, x in parts.items() if radius.has(name)}


@lru_cache(maxsize=64)
def _entries(model: Model) -> dict[tuple[str, str], sympy.Expr] | None:
    infection, transition = infection_and_transition(model)
    inverse = solve_symbolically(transition, sympy.eye(transition.rows))
    if inverse is None:
        return None
    entered = {name: i for i, name in enumerate(model.infected) if any(infection[i, :])}
    matrix = infection * inverse
    return {
        (row, column): sympy.factor_terms(matrix[i, j])
        for row, i in entered.items()
        for column, j in entered.items()
    }


def _entry(pair: tuple[str, str]) -> sympy.Symbol:
    return sympy.Symbol(f"K[{pair[0]},{pair[1]}]")


@lru_cache(maxsize=64)
def _radius(model: Model) -> sympy.Expr | None:
    """R0 in the symbols of `_entry`."""
    entries = next_generation_formulas(model)
    if not entries:
        return None if entries is None else sympy.S.Zero
    size = round(len(entries) ** 0.5)
    masks = {_entry(pair): entry for pair, entry in entries.items()}
    masked = sympy.Matrix(size, size, [mask if entry != 0 else 0 for mask, entry in masks.items()])
    return _perron_root(masked, _generic_values(masks))


def _perron_root(matrix: sympy.Matrix, generic: dict) -> sympy.Expr | None:
    """Solve the characteristic polynomial if it is linear or quadratic in a power of the root."""
    present = {}
    for power, coefficient in enumerate(matrix.charpoly().all_coeffs()[1:], start=1):
        terms = [term.xreplace(generic) for term in sympy.Add.make_args(coefficient)]
        if abs(sum(terms)) > 1e-20 * sum(map(abs, terms)):
            present[power] = -coefficient
    if not present:
        return sympy.S.Zero
    step = min(present)
    if set(present) == {step}:
        return present[step] ** sympy.Rational(1, step)
    if set(present) != {step, 2 * step}:
        return None
    discriminant = present[step] ** 2 + 4 * present[2 * step]
    if matrix.rows == 2:  # the form in which nothing cancels
        discriminant = (matrix[0, 0] - matrix[1, 1]) ** 2 + 4 * matrix[0, 1] * matrix[1, 0]
    return ((present[step] + sympy.sqrt(discriminant)) / 2) ** sympy.Rational(1, step)


def _generic_values(masks: dict) -> dict:
    """The entries at arbitrary values, to tell which coefficients vanish identically."""
    names = sorted(set().union(*(entry.free_symbols for entry in masks.values())), key=str)
    draws = np.random.default_rng(0).uniform(0.2, 0.8, len(names))
    point = {name: sympy.Float(draw, 40) for name, draw in zip(names, draws, strict=True)}
    return {mask: entry.xreplace(point).evalf(40) for mask, entry in masks.items()}


@lru_cache(maxsize=64)
def _matrices(model: Model) -> StateFunction:
    return state_function(model, [part.tolist() for part in infection_and_transition(model)])


def _generations(model: Model, states: np.ndarray, constants: Constants) -> np.ndarray:
    size = len(model.infected)
    if not size:
        return np.zeros((*states.shape[:-1], 0, 0))
    both = _matrices(model)(states, constants)
    infection, transition = both[..., 0, :, :], both[..., 1, :, :]
    finite = np.isfinite(both).all(axis=(-3, -2, -1)) & np.isfinite(states).all(axis=-1)
    usable = np.array(finite)
    usable[finite] = np.linalg.det(transition[finite]) > 0
    result = np.full(infection.shape, np.nan)
    result[usable] = infection[usable] @ np.linalg.inv(transition[usable])
    return result
