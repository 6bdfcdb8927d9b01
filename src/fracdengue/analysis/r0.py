"""R0 as the spectral radius of the next-generation matrix F V^-1.

See van den Driessche and Watmough (2002), Mathematical Biosciences 180, 29-48. F holds the flows
declared as `Infection`. Host to vector and vector to host count as one generation each.
"""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import sympy

from fracdengue.analysis.disease_free import (
    FORMULA_STATES,
    NoThresholdError,
    disease_free_formulas,
    disease_free_state,
    disease_free_states,
    solve_symbolically,
)
from fracdengue.analysis.evaluation import Constants, derivatives, in_batches, values_of
from fracdengue.analysis.steady import system_of
from fracdengue.analysis.structure import Structure, structure_of
from fracdengue.models.declaration import Infection, Model
from fracdengue.models.kinks import Kink
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations, symbol

#: A formula is sought if new infections enter no more compartments than this, and if the entries of
#: F V^-1 take no more operations than this.
FORMULA_ROWS, FORMULA_OPERATIONS = 4, 500


def r0(problem: Problem, state: Mapping[str, float] | None = None) -> float:
    """R0 at `disease_free_state`, or at another disease-free `state`."""
    return float(np.abs(np.linalg.eigvals(next_generation_matrix(problem, state))).max(initial=0))


def next_generation_matrix(
    problem: Problem, state: Mapping[str, float] | None = None
) -> np.ndarray:
    """F V^-1, with rows and columns in the order of `model.infected`."""
    structure, state = structure_of(problem), state or disease_free_state(problem)
    system, values = structure.system, structure.values
    point = np.array([state[name] for name in problem.model.states])
    matrix = _generations(structure, point, values)
    smooth = system.is_differentiable(point, values, system.infected, ~structure.counters)
    if not (smooth and np.isfinite(matrix).all()):
        cause = _why_undefined(structure, point, smooth)
        raise NoThresholdError(
            f"R0 of {problem.model.name} is not defined at these values: {cause}"
        )
    return matrix


def r0_over(problem: Problem, varied: Constants) -> np.ndarray:
    """R0 over arrays of parameters or initial values, which broadcast; NaN where undefined."""
    structure, model = structure_of(problem, varied), problem.model
    states, values = disease_free_states(problem, varied), values_of(problem, varied)
    shape = states.shape[:-1]
    arrays = {name: x for name, x in values.items() if np.ndim(x)}
    arrays |= dict(zip(model.states, np.moveaxis(states, -1, 0), strict=True))

    def radii(batch: Constants) -> np.ndarray:
        points = np.stack([batch[name] for name in model.states], axis=-1)
        matrices = _generations(structure, points, {**values, **batch})
        found = np.abs(np.linalg.eigvals(np.nan_to_num(matrices))).max(axis=-1, initial=0)
        return np.where(np.isfinite(matrices).all(axis=(1, 2)), found, np.nan)

    flat = {name: np.broadcast_to(array, shape).ravel() for name, array in arrays.items()}
    return in_batches(radii, flat, structure.system.stoichiometry.size).reshape(shape)


def thresholds(problem: Problem, parameter: str, low: float, high: float) -> list[float]:
    """Find the values of a parameter, from `low` to `high`, at which R0 passes through 1."""
    from scipy.optimize import brentq

    def excess(value: np.ndarray | float) -> np.ndarray:
        return r0_over(problem, {parameter: value}) - 1

    def root(i: int) -> float:
        return brentq(
            lambda x: np.nan_to_num(excess(x), nan=1), *grid[i : i + 2], xtol=1e-300, rtol=1e-14
        )

    grid = np.union1d(np.linspace(low, high, 65), np.geomspace(low or high * 1e-9, high, 65))
    signs = np.sign(excess(grid))
    crossings = map(root, np.flatnonzero(signs[:-1] * signs[1:] < 0).tolist())
    # R0 jumps past 1 where a population collapses.
    found = [value for value in crossings if abs(excess(value)) < 1e-6]
    return sorted([*found, *grid[signs == 0].tolist()])


@np.errstate(invalid="ignore")
def linearised_infection(
    structure: Structure, states: np.ndarray, constants: Constants, along: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """F and V at disease-free states, as numbers; or their products with the columns `along`."""
    system = structure.system
    chosen = _selection(system.model)
    along = np.eye(len(chosen)) if along is None else along
    signs = chosen @ system.stoichiometry
    new = (signs > 0) & [isinstance(flow, Infection) for flow, _ in system.split_flows]
    slopes = system.term_slopes(states, constants, along.T @ chosen)
    # An infected compartment that only counts passes nothing on, however long the stay.
    stays = (chosen @ structure.counters)[:, None] * along
    return new @ slopes, (new - signs) @ slopes + stays


def _selection(model: Model) -> np.ndarray:
    """[infected compartment, state]."""
    return np.eye(len(model.states))[[model.states.index(name) for name in model.infected]]


@np.errstate(all="ignore")
def _generations(structure: Structure, states: np.ndarray, constants: Constants) -> np.ndarray:
    """F V^-1; NaN where van den Driessche and Watmough's conditions fail."""
    system = structure.system
    infection, transition = linearised_infection(structure, states, constants)
    involved = system.stoichiometry[system.infected].any(axis=0)
    usable = np.isfinite(system.terms_as_written(states, constants)[..., involved]).all(axis=-1)
    usable &= ~_reinfection(structure, states, constants, structure.healthy[None] * 1.0)[..., 0]
    usable &= np.isfinite(states).all(axis=-1) & (np.linalg.slogdet(transition)[0] > 0)
    stays = np.linalg.inv(np.where(usable[..., None, None], transition, np.nan))
    visits = stays * np.diagonal(transition, axis1=-2, axis2=-1)[..., None]
    usable &= ((visits > -1e-9) & (visits < 1e13)).all(axis=(-2, -1))
    return np.where(usable[..., None, None], infection @ stays, np.nan)


def _reinfection(
    structure: Structure, states: np.ndarray, constants: Constants, directions: np.ndarray
) -> np.ndarray:
    """[..., direction]: whether more of these uninfected would bring infection about."""
    system = structure.system
    entering = (system.stoichiometry[system.infected] > 0).any(axis=0)
    return (system.term_slopes(states, constants, directions)[..., entering, :] > 0).sum(
        axis=-2
    ) > 0


def _why_undefined(structure: Structure, state: np.ndarray, smooth: bool) -> str:
    names, values = np.array(structure.system.model.states), structure.values
    if np.isnan(structure.system.terms_as_written(state, values)).any():
        return "a rate divides by an empty population. Check its births, deaths and initial size."
    if not smooth:
        return (
            "a rate has no finite slope where nobody is infected, as with a root of I or a kink "
            "there. Give it a form that is proportional to the infected while they are few."
        )
    sources = _reinfection(structure, state, values, np.eye(state.size)[structure.healthy])
    if sources.any():
        listed = ", ".join(names[structure.healthy][sources])
        return f"infection comes from {listed}, which `infected` does not list. Add it there."
    return (
        "an infection never ends, or multiplies through a plain Flow. Check the death and "
        "recovery rates, and declare each flow of new infections as an Infection."
    )


@lru_cache(maxsize=64)
def infection_and_transition(model: Model) -> tuple[sympy.Matrix, sympy.Matrix]:
    """F and V as formulas, in the parameters and the uninfected states."""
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
    if entries is None:
        return None
    settled = {pair: entry.xreplace(at_rest) for pair, entry in entries.items()}
    return entries if sympy.Tuple(*settled.values()).has(sympy.nan, sympy.zoo) else settled


@lru_cache(maxsize=64)
def r0_formula(model: Model) -> sympy.Expr | None:
    """R0 in the symbols of `next_generation_formulas`; None if large or beyond a quadratic."""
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
    if len(model.states) > FORMULA_STATES or len(model.newly_infected) > FORMULA_ROWS:
        return None
    infection, transition = infection_and_transition(model)
    if infection.row_join(transition).has(Kink, sympy.nan, sympy.zoo):
        return None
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
    if sum(entry.count_ops() for entry in entries.values()) > FORMULA_OPERATIONS:
        return None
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
