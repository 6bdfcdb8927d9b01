"""The state in which the population settles when nobody is infected: the one that R0 belongs to."""

from functools import lru_cache

import numpy as np
import sympy

from fracdengue.analysis.evaluation import Constants, in_batches, values_of
from fracdengue.analysis.steady import SteadySystem, system_of
from fracdengue.analysis.structure import Structure, structure_of
from fracdengue.errors import InputError
from fracdengue.models.declaration import Model
from fracdengue.models.kinks import Kink
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import symbol

MAX_STEPS = 1000
#: The relative error of a step towards rest. The path matters only for where it ends.
STEP_ERROR = 0.02
#: A net rate this small beside a compartment's turnover is rest.
AT_REST = 1e-9


class NoThresholdError(InputError):
    """The model has no disease-free state or no R0 at these values. It may have equilibria."""


def disease_free_state(problem: Problem) -> dict[str, float]:
    """Find where the initial state leads, once its infected are returned to their susceptibles.

    That settles the choice where a total is conserved, or where there are several such states.
    """
    state = disease_free_states(problem)
    if not np.isfinite(state).all():
        cause = _why_none(structure_of(problem))
        raise NoThresholdError(
            f"{problem.model.name} has no disease-free steady state at these values: {cause}"
        )
    return dict(zip(problem.model.states, state.tolist(), strict=True))


def disease_free_states(
    problem: Problem, varied: Constants | None = None, near: np.ndarray | None = None
) -> np.ndarray:
    """The same as an array [..., state] over the broadcast `varied` arrays; NaN where none exists.

    `near` is the answer at values very close to these, which saves following each path.
    """
    if not varied:
        return _at_rest(structure_of(problem)).copy()
    structure, values = structure_of(problem, varied), values_of(problem, varied)
    shape = np.broadcast_shapes(*{np.shape(value) for value in values.values()})
    names = [name for name in _names_that_matter(problem.model) if np.ndim(values[name])]
    if not names:
        return np.tile(_at_rest(structure), (*shape, 1))
    table = np.stack([np.broadcast_to(values[name], shape).ravel() for name in names], axis=-1)
    cases, places = np.unique(table, axis=0, return_inverse=True)
    states = in_batches(
        lambda batch: _settle(structure, {**structure.values, **batch}, near),
        dict(zip(names, cases.T, strict=True)),
        structure.system.stoichiometry.size,
    )
    return states[places.reshape(shape)]


@lru_cache(maxsize=64)
def _at_rest(structure: Structure) -> np.ndarray:
    return _settle(structure, structure.values)[0]


@lru_cache(maxsize=64)
def _names_that_matter(model: Model) -> list[str]:
    """Most parameters that a user varies, such as those of transmission, move no healthy state."""
    cleared = {symbol(name): sympy.S.Zero for name in model.infected}
    used = sympy.Tuple(*system_of(model).flow_rates).xreplace(cleared).free_symbols
    return sorted({*model.states, *(free.name for free in used)})


@np.errstate(all="ignore")
def _settle(structure: Structure, values: Constants, near: np.ndarray | None = None) -> np.ndarray:
    """Find the state [case, state] for values that are numbers or arrays [case]."""
    system, healthy = structure.system, structure.healthy
    columns = dict(zip(values, np.broadcast_arrays(np.zeros(1), *values.values())[1:], strict=True))
    starts = structure.cured(np.stack([columns[x] for x in system.model.states], axis=-1), healthy)
    states = starts.copy()
    if _needs_equal_orders(structure):
        return states * np.nan
    if not structure.is_linear:
        states[:] = _relax(system, starts, values, healthy) if near is None else near

    # Newton's method. On linear equations its further steps only remove rounding errors.
    for step in range(3):
        if step == 0 or not structure.is_linear:
            slopes = _finite(system.jacobian(states, values, healthy))
            inverse = _group_inverse(slopes)
        states[:, healthy] -= np.matvec(inverse, system.rates(states, values)[:, healthy])
    tiny = np.abs(states) < 1e-13 * np.maximum(starts, states).max(axis=1, keepdims=True)
    states[tiny & (system.rates(np.where(tiny, 0.0, states), values) <= 0)] = 0.0

    rates, scale = system.rates(states, values), system.turnover(states, values)
    scale[:, healthy] += np.matvec(np.abs(slopes), np.abs(states[:, healthy]))
    found = ((np.abs(rates) <= AT_REST * scale) & (states >= 0) | structure.counters).all(axis=1)
    if structure.is_linear:  # where a population grows, its zero is not where it goes
        growth = np.linalg.eigvals(slopes).real.max(axis=-1, initial=0)
        found &= growth <= 1e-12 * np.abs(slopes).max(axis=(1, 2), initial=0)

    if structure.counters.any():
        # A counter that stops has gained its slopes times the integral of the way to rest.
        way = np.matvec(inverse, (states - starts)[:, healthy])
        feeds = system.stoichiometry @ system.term_slopes(
            states, values, np.eye(healthy.size)[healthy]
        )
        gained = np.where(rates == 0, _finite(np.matvec(feeds, way)), 0.0)
        states = np.where(structure.counters, starts + gained, states)
    return np.where(found[:, None], states + 0.0, np.nan)  # adding 0 leaves no negative zeros


def _finite(array: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(array), array, 0.0)


def _group_inverse(matrices: np.ndarray) -> np.ndarray:
    """Invert each Jacobian on its range, so that Newton's steps keep the conserved totals.

    Each left null vector is such a total, which stands in for one lost equation.
    """
    left, sizes, _ = np.linalg.svd(matrices)
    conserved = (sizes <= 1e-13 * sizes[:, :1])[..., None]
    equations = np.where(conserved, left.mT, left.mT @ matrices)
    equations[np.linalg.slogdet(equations)[0] == 0] = np.nan
    return np.linalg.solve(equations, np.where(conserved, 0.0, left.mT))


def _relax(
    system: SteadySystem, starts: np.ndarray, values: Constants, moving: np.ndarray
) -> np.ndarray:
    """Follow the compartments `moving` of each start [case, state] to rest; NaN if it never comes.

    This is the linearly implicit Euler method at order 1, on all cases at once, each with its own
    steps. As those grow it turns into Newton's method.
    """
    states, active = starts.copy(), np.arange(len(starts))
    # Errors are relative to a compartment's size, down to this floor.
    sizes = np.where(starts > 0, starts, np.inf)[:, moving]
    floors = 1e-3 * np.where(sizes < np.inf, sizes, sizes.min(axis=1, keepdims=True, initial=1.0))
    speeds = np.abs(system.rates(starts, values)[:, moving]) / (starts[:, moving] + floors)
    lengths = _finite(0.1 / speeds.max(axis=1, initial=0))
    for _ in range(MAX_STEPS):
        now, floor, length = states[active], floors[active], lengths[active, None, None]
        at = {name: x[active] if np.ndim(x) else x for name, x in values.items()}
        rates, slopes = system.rates(now, at)[:, moving], _finite(system.jacobian(now, at, moving))
        size = np.abs(now[:, moving])
        turnover = system.turnover(now, at)[:, moving] + np.matvec(np.abs(slopes), size)
        extinct = (size < 1e-12 * floor) & (rates * now[:, moving] < 0)
        resting = ((np.abs(rates) <= AT_REST * turnover) | extinct).all(axis=1)
        lost = ~np.isfinite(rates).all(axis=1) | (size > 1e40 * floor).any(axis=1)

        matrices = np.eye(moving.sum()) - length * slopes
        matrices[resting | (np.linalg.slogdet(matrices)[0] <= 0)] = np.nan
        inverse = length * np.linalg.inv(matrices)
        change = np.matvec(inverse, rates)
        now[:, moving] += change

        scale = np.maximum(size, np.abs(now[:, moving])) + floor
        defect = np.matvec(inverse, system.rates(now, at)[:, moving] - rates) / 2
        errors = np.nan_to_num((np.abs(defect) / scale).max(axis=1, initial=0), nan=np.inf)
        # Too long a step goes against the flow, towards an unstable state.
        errors[(change * rates / scale**2).sum(axis=1) < 0] = np.inf
        states[active[errors <= STEP_ERROR]] = now[errors <= STEP_ERROR]
        states[active[lost]] = np.nan
        lengths[active] *= np.clip(0.9 * np.sqrt(STEP_ERROR / errors), 0.2, 4)
        active = active[~resting & ~lost]
        if not active.size:
            break
    states[active] = np.nan
    return states


def _needs_equal_orders(structure: Structure) -> bool:
    """Whether the healthy must redistribute a total that their unequal orders do not keep."""
    if not np.ptp(structure.kernel, axis=1).any():
        return False
    totals, system = structure.totals(structure.healthy), structure.system
    mixed = (totals.lasting(structure.kernel) != totals.weights).any(axis=1)
    start = structure.cured(structure.initial, structure.healthy)
    rates, turnover = (f(start, structure.values) for f in (system.rates, system.turnover))
    return bool((np.abs(rates) > AT_REST * turnover)[totals.weights[mixed].any(axis=0)].any())


def _why_none(structure: Structure) -> str:
    names = np.array(structure.system.model.states)
    if (entered := structure.fed(structure.healthy) & structure.system.infected).any():
        return (
            f"infection arrives from outside, into {', '.join(names[entered])}. For R0, set that "
            "rate to 0, or list under `infected` the compartment that it comes from."
        )
    if _needs_equal_orders(structure):
        return (
            "uninfected compartments of unequal order exchange members, so their total drifts. "
            "Give them one order."
        )
    return (
        "without infection, a population grows for ever, cycles or turns negative. Check its "
        "births and deaths; for a growing one, declare the shares of its compartments instead."
    )


#: Formulas are derived for models with no more compartments than this, and from linear systems
#: whose determinant has roughly no more terms than this.
FORMULA_STATES, FORMULA_TERMS = 24, 300


@lru_cache(maxsize=64)
def disease_free_formulas(model: Model) -> dict[str, sympy.Expr] | None:
    """Each state in the parameters; None unless the uninfected obey a small regular linear system.

    A counter stands for itself.
    """
    if len(model.states) > FORMULA_STATES:
        return None
    system = system_of(model)
    cleared = {symbol(name): sympy.S.Zero for name in model.infected}
    used = np.flatnonzero(~system.infected & system.mentions.any(axis=1))
    names = [model.states[i] for i in used]
    healthy = [symbol(name) for name in names]
    nets = sympy.Matrix([system.right_hand_side[i].xreplace(cleared) for i in used])
    if not names or nets.has(sympy.nan, Kink) or (slopes := nets.jacobian(healthy)).has(*healthy):
        return None
    solution = solve_symbolically(-slopes, nets.xreplace(dict.fromkeys(healthy, sympy.S.Zero)))
    if solution is None or solution.is_zero_matrix:  # as where births go by the population's size
        return None
    others = {name: symbol(name).xreplace(cleared) for name in model.states}
    return others | dict(zip(names, solution, strict=True))


def solve_symbolically(matrix: sympy.Matrix, right: sympy.Matrix) -> sympy.Matrix | None:
    """Solve and factorise, with each power such as mu**alpha as one plain symbol.

    None if the matrix is singular, or too large for that to be quick.
    """
    from sympy.polys.matrices import DomainMatrix

    counts = np.array([len(sympy.Add.make_args(x.expand())) * (x != 0) for x in matrix], float)
    columns = counts.reshape(matrix.shape).max(axis=0, initial=0)
    for cycle in matrix.strongly_connected_components():
        columns[cycle] **= min(len(cycle), 2)  # these terms do not factorise, which is slow to show
    if any(columns[block].prod() > FORMULA_TERMS for block in matrix.connected_components()):
        return None
    both = sympy.nsimplify(matrix.row_join(right), rational=True)
    opaque = [p for p in both.atoms(sympy.Pow) if not p.exp.is_Integer]
    masks = {part: sympy.Dummy() for part in [*opaque, *both.atoms(sympy.Function)]}
    reduced, pivots = DomainMatrix.from_Matrix(both.xreplace(masks)).to_field().rref()
    if tuple(pivots) != tuple(range(matrix.cols)):
        return None
    solution = reduced.to_Matrix()[:, matrix.cols :].applyfunc(sympy.factor)
    return solution.xreplace({mask: part for part, mask in masks.items()})
