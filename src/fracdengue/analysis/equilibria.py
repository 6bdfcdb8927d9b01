"""The disease-free equilibrium and every endemic one that a seeded search finds.

In these terms mass-action equations are nearly linear and free of units, so Newton's method
converges from far away at any scale, and the disease-free state is no longer a root to fall into.
"""

from dataclasses import dataclass

import numpy as np

from fracdengue.analysis.disease_free import disease_free_states
from fracdengue.analysis.evaluation import Constants
from fracdengue.analysis.stability import Stability, local_stability
from fracdengue.analysis.steady import SteadySystem, conserved_totals, steady_system
from fracdengue.models.problem import Problem

MAX_ITERATIONS = 80
LONGEST_STEP = 2.0


@dataclass(frozen=True)
class Balance:
    """The equations for the states in `support`; the others are held at zero."""

    system: SteadySystem
    support: np.ndarray
    #: Rows w of conserved totals, and the value of each w . state.
    weights: np.ndarray
    totals: np.ndarray

    def states(self, logs: np.ndarray) -> np.ndarray:
        states = np.zeros((*logs.shape[:-1], self.support.size))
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
        slopes = shares @ self.system.term_slopes(states, constants)[..., self.support]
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
        logs, found = starts, []
        for _ in range(MAX_ITERATIONS):
            residuals, slopes = self.linearise(logs, constants)
            alive = np.isfinite(residuals).all(axis=1) & np.isfinite(slopes).all(axis=(1, 2))
            logs, residuals, slopes = logs[alive], residuals[alive], slopes[alive]
            steps, regular = _newton_steps(slopes, residuals)
            lengths = np.abs(steps).max(axis=1)
            logs = logs + steps * (LONGEST_STEP / np.maximum(lengths, LONGEST_STEP))[:, None]
            done = (lengths < 1e-6) & (np.abs(residuals).max(axis=1) < 1e-11)
            found.extend(logs[done & regular])
            logs = logs[~done & regular]
            if not len(logs):
                break
        distinct: list[np.ndarray] = []
        for root in found:
            if all(np.abs(root - other).max() > 1e-5 for other in distinct):
                distinct.append(root)
        return np.array(distinct).reshape(-1, starts.shape[1])


def _newton_steps(slopes: np.ndarray, residuals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Least squares, as a conserved total adds an equation; and where the slopes have full rank."""
    orthogonal, triangular = np.linalg.qr(slopes)
    regular = np.abs(np.diagonal(triangular, axis1=1, axis2=2)).min(axis=1) > 1e-14
    triangular[~regular] = np.eye(slopes.shape[2])
    return -np.linalg.solve(triangular, orthogonal.mT @ residuals[..., None])[..., 0], regular


STARTS = 48


@dataclass(frozen=True)
class Equilibrium:
    state: dict[str, float]
    endemic: bool
    stability: Stability

    @property
    def stable(self) -> bool:
        return self.stability.stable


def equilibria(problem: Problem) -> list[Equilibrium]:
    """The disease-free equilibrium, then the isolated endemic ones by rising infection.

    Conserved totals keep their initial values.
    """
    states, resting = endemic_states(problem), disease_free_states(problem)
    if np.isfinite(resting).all():
        states.insert(0, dict(zip(problem.model.states, resting.tolist(), strict=True)))
    return [
        Equilibrium(
            state,
            any(state[x] > 0 for x in problem.model.infected),
            local_stability(problem, state),
        )
        for state in states
    ]


def endemic_states(problem: Problem) -> list[dict[str, float]]:
    """The endemic equilibria alone, by rising infection, without the cost of their stability."""
    infected = steady_system(problem).infected
    found = [balance.states(root) for balance, root in endemic_roots(problem)]
    found.sort(key=lambda state: state[infected].sum())
    return [dict(zip(problem.model.states, state.tolist(), strict=True)) for state in found]


def endemic_roots(problem: Problem) -> list[tuple[Balance, np.ndarray]]:
    system, weights = steady_system(problem), conserved_totals(problem)
    totals, starts = weights @ list(problem.initial.values()), np.log(_starts(problem))
    found = []
    for support in _supports(problem):
        involved = (weights[:, support] != 0).any(axis=1)
        if (totals[~involved] == 0).all():
            balance = Balance(system, support, weights[involved], totals[involved])
            roots = balance.roots(starts[:, support], problem.constants)
            found += [(balance, root) for root in roots]
    return found


def _starts(problem: Problem) -> np.ndarray:
    """Prevalences from 1e-8 to 1 of each species' size, scattered by compartment."""
    model, infected = problem.model, steady_system(problem).infected
    resting, initial = disease_free_states(problem), np.array(list(problem.initial.values()))
    human = np.arange(initial.size) < len(model.humans)
    sizes = np.empty(initial.size)
    for species in (human, ~human):
        sizes[species] = np.nansum(resting[species]) or initial[species].sum() or 1.0
    decades = np.random.default_rng(0).uniform(-1, 0, (STARTS, initial.size))
    decades *= np.resize([0.3, 1.5, 4.0], STARTS)[:, None]
    decades[:, infected] -= 8 * np.linspace(0, 1, STARTS)[:, None] ** 2
    return sizes * 10**decades


def _supports(problem: Problem) -> list[np.ndarray]:
    """The sets of compartments, some infected, that can be occupied while the rest stay empty.

    There is more than one with several strains, and a rate of zero can leave a compartment out.
    """
    system, size = steady_system(problem), len(problem.initial)
    generic = np.random.default_rng(0).uniform(0.5, 1, size)

    def flows(support: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        parts = system.stoichiometry * system.terms(generic * support, problem.constants)
        return (parts > 0).any(axis=1), (parts < 0).any(axis=1)

    def closure(support: np.ndarray) -> np.ndarray:
        while ((wider := support | flows(support)[0]) != support).any():
            support = wider
        return support

    pending = [closure(np.zeros(size, dtype=bool))]
    closed = {pending[0].tobytes(): pending[0]}
    while pending:
        support = pending.pop()
        for i in np.flatnonzero(~support):
            wider = closure(support | (np.arange(size) == i))
            if closed.setdefault(wider.tobytes(), wider) is wider:
                pending.append(wider)
    return [
        support
        for support in closed.values()
        if support[system.infected].any() and np.equal(*flows(support))[support].all()
    ]
