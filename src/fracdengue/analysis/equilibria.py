"""Find the equilibria, disease-free and endemic, by a seeded search.

Each compartment's equation is written log(inflow / outflow) = 0, in the logarithms of the states.
In these terms mass-action equations are nearly linear and free of units, so Newton's method
converges from far away at any scale, and an empty state is no longer a root to fall into. Each set
of compartments that can be occupied is therefore searched on its own.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fracdengue.analysis.disease_free import AT_REST, disease_free_states
from fracdengue.analysis.evaluation import Constants
from fracdengue.analysis.stability import Stability, local_stability
from fracdengue.analysis.steady import SteadySystem
from fracdengue.analysis.structure import Structure, structure_of
from fracdengue.models.problem import Problem
from fracdengue.progress import notify

MAX_ITERATIONS = 80
LONGEST_STEP = 2.0
#: Starts for each set of compartments; a quarter as many in a model larger than LARGE.
STARTS, LARGE = 48, 48
#: At most this many sets are searched, divided by the number of compartments.
SUPPORTS = 1024


@dataclass(frozen=True)
class Equilibrium:
    #: A counter has its initial value, or at `disease_free_state` what it has counted by then.
    state: dict[str, float]
    endemic: bool
    stability: Stability
    #: The counters whose value here depends on the past, each with the rate at which it grows.
    counting: dict[str, float]

    @property
    def stable(self) -> bool:
        return self.stability.stable


def equilibria(problem: Problem) -> list[Equilibrium]:
    """List `disease_free_state`, any other disease-free states, then the endemic ones.

    Conserved totals keep their initial values. Of a family of equilibria that no total tells
    apart, none is listed.
    """
    structure, resting = structure_of(problem), disease_free_states(problem)
    points = [*_disease_free(problem), *_endemic(problem)]
    if not _supports(problem)[1]:
        notify(
            f"Warning: {problem.model.name} has too many combinations of strains or populations "
            "that can be absent to search them all, so some equilibria are not listed. Analyse "
            "its separate parts one at a time."
        )
    found = []
    for point in points:
        state = dict(zip(problem.model.states, point.tolist(), strict=True))
        rates = structure.system.rates(point, structure.values)
        unknown = structure.fed(structure.face(point > 0))
        if np.array_equal(point, resting):
            unknown = rates != 0
        counters = np.flatnonzero(structure.counters & unknown)
        counting = {problem.model.states[i]: float(rates[i]) for i in counters}
        endemic = bool(point[structure.system.infected & ~structure.counters].any())
        found.append(Equilibrium(state, endemic, local_stability(problem, state), counting))
    return found


def endemic_states(problem: Problem) -> list[dict[str, float]]:
    """List the endemic equilibria by rising infection, without the cost of their stability."""
    return [dict(zip(problem.model.states, x.tolist(), strict=True)) for x in _endemic(problem)]


@dataclass(frozen=True)
class Balance:
    """The equations for the states in `support`; the others are held at their `rest`."""

    system: SteadySystem
    support: np.ndarray
    #: Rows w of conserved totals, and the value of each w . state.
    weights: np.ndarray
    totals: np.ndarray
    #: Zero, but for the counters.
    rest: np.ndarray

    def states(self, logs: np.ndarray) -> np.ndarray:
        states = np.tile(self.rest, (*logs.shape[:-1], 1))
        states[..., self.support] = np.exp(logs)
        return states

    @np.errstate(all="ignore")
    def linearise(self, logs: np.ndarray, constants: Constants) -> tuple[np.ndarray, np.ndarray]:
        """Residuals [..., equation] and their slopes [..., equation, log state]."""
        states, signs = self.states(logs), self.system.stoichiometry[self.support]
        parts = signs * self.system.terms(states, constants)[..., None, :]
        inflow, outflow = np.maximum(parts, 0).sum(axis=-1), np.maximum(-parts, 0).sum(axis=-1)
        idle = (inflow == 0) & (outflow == 0)
        inflow[idle] = outflow[idle] = 1.0
        shares = signs / np.where(parts > 0, inflow[..., None], outflow[..., None])
        slopes = shares @ self.system.term_slopes(
            states, constants, np.eye(self.rest.size)[self.support]
        )
        residuals = np.log(inflow / outflow)
        if len(self.totals):
            held = states @ np.maximum(self.weights, 0).T + np.maximum(-self.totals, 0)
            owed = states @ np.maximum(-self.weights, 0).T + np.maximum(self.totals, 0)
            rows = self.weights / np.where(self.weights > 0, held[..., None], owed[..., None])
            residuals = np.concatenate([residuals, np.log(held / owed)], axis=-1)
            slopes = np.concatenate([slopes, rows[..., self.support]], axis=-2)
        return residuals, slopes * states[..., None, self.support]

    def roots(self, starts: np.ndarray, constants: Constants) -> np.ndarray:
        """The distinct points [root, log state] to which Newton's method takes the starts."""
        logs, earlier, found = starts, starts, []
        for _ in range(MAX_ITERATIONS):
            residuals, slopes = self.linearise(logs, constants)
            defined = np.isfinite(residuals).all(axis=1) & np.isfinite(slopes).all(axis=(1, 2))
            # A step that leaves a compartment without inflow, as past a kink, is halved.
            steps, regular = (earlier - logs) / 2, np.abs(earlier - logs).sum(axis=1) > 1e-6
            steps[defined], regular[defined] = _newton_steps(slopes[defined], residuals[defined])
            lengths = np.abs(steps).max(axis=1, initial=0)
            earlier = np.where(defined[:, None], logs, earlier)
            logs = logs + steps * (LONGEST_STEP / np.maximum(lengths, LONGEST_STEP))[:, None]
            done = (lengths < 1e-6) & (np.abs(residuals).max(axis=1, initial=0) < 1e-9)
            found.extend(logs[done & regular])
            going = ~done & regular & (lengths > 1e-13)
            logs, earlier = logs[going], earlier[going]
            if not len(logs):
                break
        distinct: list[np.ndarray] = []
        for root in found:
            if not any(np.allclose(root, other, rtol=0, atol=1e-5) for other in distinct):
                distinct.append(root)
        return np.array(distinct).reshape(len(distinct), starts.shape[1])


def _newton_steps(slopes: np.ndarray, residuals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Least squares, as a conserved total adds an equation; and where the slopes have full rank."""
    orthogonal, triangular = np.linalg.qr(slopes)
    regular = np.abs(np.diagonal(triangular, axis1=1, axis2=2)).min(axis=1, initial=1) > 1e-13
    triangular[~regular] = np.eye(slopes.shape[2])
    return -np.linalg.solve(triangular, orthogonal.mT @ residuals[..., None])[..., 0], regular


def endemic_roots(problem: Problem) -> list[tuple[Balance, np.ndarray]]:
    """Find each endemic equilibrium as its equations and its root, for continuation."""
    return list(_search(problem, _disease_free(problem), endemic=True))


def _endemic(problem: Problem) -> list[np.ndarray]:
    points = [balance.states(root) for balance, root in endemic_roots(problem)]
    return sorted(points, key=lambda point: point[structure_of(problem).system.infected].sum())


@lru_cache(maxsize=64)
def _disease_free(problem: Problem) -> list[np.ndarray]:
    structure, resting = structure_of(problem), disease_free_states(problem)
    known = [resting] if np.isfinite(resting).all() else []
    if known and structure.is_linear:
        return known
    points = [balance.states(root) for balance, root in _search(problem, known, endemic=False)]
    healthy, rounding = structure.healthy, 1e-9 * structure.initial
    is_new = [(np.abs(x - resting) > 1e-6 * resting + rounding)[healthy].any() for x in points]
    others = [x for x, new in zip(points, is_new, strict=True) if new or not known]
    return [*known, *sorted(others, key=np.sum, reverse=True)]


def _search(
    problem: Problem, disease_free: list[np.ndarray], endemic: bool
) -> Iterator[tuple[Balance, np.ndarray]]:
    structure = structure_of(problem)
    system, values = structure.system, structure.values
    starts = _starts(structure, disease_free, endemic)
    for support in _supports(problem)[0]:
        if support[system.infected].any() != endemic:
            continue
        face = structure.face(support)
        weights = structure.totals(face).lasting(structure.kernel)
        initial = structure.cured(structure.initial, face)
        totals, involved = weights @ initial, weights[:, support].any(axis=1)
        if totals[~involved].any():
            continue
        rest = initial * structure.counters
        balance = Balance(system, support, weights[involved], totals[involved], rest)
        for root in balance.roots(starts[:, support], values):
            # A harvest, or a flow that a kink has switched on, may not leave the others empty.
            state = balance.states(root)
            moving = np.abs(system.rates(state, values)) > AT_REST * system.turnover(state, values)
            if not moving[~support & ~structure.counters].any():
                yield balance, root


@lru_cache(maxsize=64)
def _supports(problem: Problem) -> tuple[list[np.ndarray], bool]:
    structure, resting = structure_of(problem), disease_free_states(problem)
    limit = max(SUPPORTS // resting.size, 4)
    return structure.supports(limit, resting if np.isfinite(resting).all() else structure.initial)


def _starts(structure: Structure, disease_free: list[np.ndarray], endemic: bool) -> np.ndarray:
    """[start, log state], scattered about each species' size; prevalences go from 1e-8 to 1."""
    size, generator = structure.initial.size, np.random.default_rng(0)
    count = STARTS if size <= LARGE else STARTS // 4
    human = np.arange(size) < len(structure.system.model.humans)
    sizes = np.empty(size)
    for species in (human, ~human):
        living = species & ~structure.counters
        settled = max((state[living].sum() for state in disease_free), default=0)
        sizes[species] = settled or structure.initial[species].sum() or 1.0
    decades = generator.uniform(-1, 0, (count, size)) * np.resize([0.3, 1.5, 4.0], count)[:, None]
    if endemic:
        decades[:, structure.system.infected] -= 8 * np.linspace(0, 1, count)[:, None] ** 2
    else:  # a capacity may be far above the initial size, and an Allee threshold far below
        decades[::2] += np.linspace(-6, 6, count // 2)[:, None]
        decades[1::2] += generator.uniform(-6, 4, (count // 2, size))
    return np.log(sizes * 10**decades)
