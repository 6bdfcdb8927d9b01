"""What the flows imply: conserved totals, counters, and which compartments can stay empty.

All of it holds at given parameter values, since a rate of zero changes it. A set of compartments is
a Boolean array over the states. A *face* is a set that feeds no compartment outside it.
"""

from collections import deque
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from fracdengue.analysis.evaluation import Constants, values_of
from fracdengue.analysis.steady import SteadySystem, steady_system
from fracdengue.models.declaration import Infection
from fracdengue.models.operators import Kernel
from fracdengue.models.problem import Problem


@dataclass(frozen=True)
class Totals:
    """The sums weights @ state that the flows conserve on a face, in reduced echelon form.

    So each patch or group has a row of its own, and a small one is not lost beside a large one.
    """

    face: np.ndarray
    weights: np.ndarray  # [total, state]
    #: The compartment that each total determines from the others: one of its lowest order.
    pivots: np.ndarray

    @property
    def free(self) -> np.ndarray:
        """The compartments that are left."""
        return self.face & ~np.isin(np.arange(self.face.size), self.pivots)

    @property
    def basis(self) -> np.ndarray:
        """[state, free compartment]: the changes of state that keep every total."""
        basis = np.eye(self.face.size)[:, self.free]
        basis[self.pivots] = -self.weights[:, self.free]
        return basis

    def lasting(self, kernel: Kernel) -> np.ndarray:
        """The weights of the sums that end where they began. With equal orders, all of them.

        The Laplace transform of w . f = 0 is the sum of w (X - x(0) / s) / K(s) = 0, K being
        instant + scale s^-power. As s tends to 0, only the lowest power is left.
        """
        lowest = kernel.power == kernel.power[self.pivots, None]
        return self.weights * lowest * kernel.scale[self.pivots, None] / kernel.scale


@dataclass(frozen=True, eq=False)
class Structure:
    """The flows of a model at given values, read off their terms at many arbitrary states."""

    system: SteadySystem
    #: As `values_of` gives them.
    values: Constants

    @cached_property
    def initial(self) -> np.ndarray:
        return np.array([self.values[name] for name in self.system.model.states], dtype=float)

    @cached_property
    def kernel(self) -> Kernel:
        """Each part is an array over the states."""
        return Kernel(*np.array(self.system.model.kernels(self.values), dtype=float).T)

    @cached_property
    def _samples(self) -> np.ndarray:
        """States of all sizes, so as to land on both sides of any kink."""
        decades = np.random.default_rng(0).uniform(-1, 0, (12, self.initial.size))
        decades[:6] += np.array([0, 0, -4, 4, -12, 8])[:, None]
        decades[6:] *= 6
        return (self.initial.max() or 1.0) * 10**decades

    @cached_property
    def counters(self) -> np.ndarray:
        """The compartments that only count, such as the dead: no rate but a counter's uses them."""
        size, samples = self.initial.size, self._samples[:4, None]
        factors = np.array([1, 1e-9, 1e3])[:, None, None, None] ** np.eye(size)
        terms = np.nan_to_num(self.system.terms(samples * factors, self.values))
        affects = (terms[1:] != terms[0]).any(axis=(0, 1))
        acts_on = (affects & self.system.mentions) @ np.abs(self.system.stoichiometry.T) > 0
        # A memory term acts even where its steady value is 0.
        model, counters = self.system.model, np.zeros(size, dtype=bool)
        acts_on |= np.diag(np.isin(model.states, [term.state for term in model.memories.values()]))
        while ((wider := ~acts_on[:, ~counters].any(axis=1)) != counters).any():
            counters = wider
        return counters

    @cached_property
    def healthy(self) -> np.ndarray:
        """The compartments that are neither infected nor counters."""
        return ~self.system.infected & ~self.counters

    @cached_property
    def is_linear(self) -> bool:
        """Whether the equations are linear while nobody is infected."""
        slopes = self.system.jacobian(self._samples * self.healthy, self.values, self.healthy)
        return bool(np.allclose(slopes, slopes[0], rtol=1e-13, atol=0))

    def totals(self, face: np.ndarray) -> Totals:
        """The totals that are conserved while the compartments outside `face` are empty."""
        return _totals(self, tuple(face))

    @cached_property
    def conserved(self) -> list[np.ndarray]:
        """The weights of the totals worth naming: whole populations first, the dead included."""
        size = self.initial.size
        populations = _components(self._links(~self.counters)[0, :size, :size], "weak")
        changes = self.totals(np.ones(size, dtype=bool)).basis
        found: list[np.ndarray] = []
        whole = 1.0 * (populations == np.unique(populations)[:, None])
        for row in (*whole, *self.totals(~self.counters).weights):
            kept = (np.abs(row @ changes) <= 1e-7 * np.abs(row) @ np.abs(changes)).all()
            if kept and np.linalg.matrix_rank(np.array([*found, row])) > len(found):
                found.append(row)
        return [
            row for row in found if not np.ptp(np.array(self.kernel)[:, row != 0], axis=1).any()
        ]

    def face(self, occupied: np.ndarray) -> np.ndarray:
        """The smallest face with these compartments and all the healthy ones, less the counters."""
        return self._closure(occupied | self.healthy, surely=False)

    def fed(self, occupied: np.ndarray, surely: bool = False) -> np.ndarray:
        """Where something flows to: at some states with only these occupied, or `surely` at all."""
        return self._links(occupied)[int(surely), :, :-1].max(axis=0)

    def cured(self, states: np.ndarray, face: np.ndarray) -> np.ndarray:
        """Return the infected outside `face` to the susceptibles from whom they came."""
        leaving = self.system.infected & ~face
        return states * ~leaving + (states * leaving) @ self._origins

    def supports(self, limit: int, resting: np.ndarray) -> tuple[list[np.ndarray], bool]:
        """The sets of compartments that an equilibrium may occupy, and whether these are all.

        Each strain, and each population that breeds, can be present or absent. Past `limit`
        combinations, the search goes on only with the largest, and with what invades `resting`.
        """
        seeds, base = self._seeds()
        closed = {base.tobytes(): base}
        pending = deque([base])
        while pending and len(closed) <= limit:
            support = pending.popleft()
            for seed in np.eye(base.size, dtype=bool)[seeds & ~support]:
                wider = self._closure(support | seed)
                if closed.setdefault(wider.tobytes(), wider) is wider:
                    pending.append(wider)
        found = list(closed.values())[:limit]
        if len(closed) > limit:
            growth = self._invasion_rates(resting)
            invaded = [(resting > 0) | chosen for chosen in (growth > 0, growth == growth.max())]
            found += [self._closure(base | x) for x in (seeds & self.healthy, seeds, *invaded)]
        lasting = map(self._undrained, found)
        distinct = {support.tobytes(): support for support in lasting if support is not None}
        return list(distinct.values()), len(closed) <= limit

    @cached_property
    def _ends(self) -> np.ndarray:
        """[source or target, term]. The outside world comes after the states."""
        states = self.system.model.states
        places = {name: i for i, name in enumerate((*states, None))}
        ends = [(places[flow.source], places[flow.target]) for flow, _ in self.system.split_flows]
        return np.array(ends, dtype=int).reshape(-1, 2).T

    def _links(self, occupied: np.ndarray) -> np.ndarray:
        """[at some states or at all, from, to]: whether anything flows while these are occupied."""
        terms = self.system.terms(self._samples * occupied, self.values)
        links = np.zeros((2, occupied.size + 1, occupied.size + 1), dtype=bool)
        for flowing, ends in ((terms > 0, self._ends), (terms < 0, self._ends[::-1])):
            links[0, *ends[:, flowing.any(axis=0)]] = True
            links[1, *ends[:, flowing.all(axis=0)]] = True
        return links

    def _closure(self, occupied: np.ndarray, surely: bool = True) -> np.ndarray:
        occupied = occupied & ~self.counters
        while ((wider := occupied | self.fed(occupied, surely) & ~self.counters) != occupied).any():
            occupied = wider
        return occupied

    def _seeds(self) -> tuple[np.ndarray, np.ndarray]:
        """The compartments that may sustain themselves, and those that cannot be empty."""
        system, size, (sources, targets) = self.system, self.initial.size, self._ends
        # Infections and births depend on a compartment other than the one that they drain.
        prompted = (system.mentions & (np.arange(size)[:, None] != sources)).any(axis=0)
        seeds, contested = np.zeros((2, size + 1), dtype=bool)
        seeds[targets[prompted & np.append(system.infected, False)[targets]]] = True
        prompted &= system.terms(self._samples * self.healthy, self.values).any(axis=0)
        seeds[targets[prompted]] = True
        contested[self._ends[:, prompted & (sources < size) & (targets < size)]] = True
        gated = self.fed(~self.counters) & ~self.fed(~self.counters, surely=True)
        kept = self.totals(self.healthy).weights.any(axis=0) & ~contested[:-1]
        base = self._closure(kept & (self.cured(self.initial, self.healthy) > 0))
        return (seeds[:-1] | contested[:-1] | gated) & ~self.counters, base

    def _invasion_rates(self, state: np.ndarray) -> np.ndarray:
        """The rate at which each empty compartment's strain or population would grow."""
        empty, rates = np.flatnonzero(state == 0), np.full(state.size, -np.inf)
        slopes = np.nan_to_num(self.system.jacobian(state, self.values, empty), posinf=0.0)
        labels = _components(slopes != 0, "strong")
        for block in labels == np.unique(labels)[:, None]:
            rates[empty[block]] = np.linalg.eigvals(slopes[block][:, block]).real.max()
        return rates

    def _undrained(self, support: np.ndarray) -> np.ndarray | None:
        """Empty the compartments whose outflow never comes back; None if they would refill."""
        outside = np.append(self.counters, True)
        while True:
            possible, certain = self._links(support)
            possible |= np.outer(outside, outside)
            labels = _components(possible, "strong")
            leaking = labels[(certain & (labels[:, None] != labels)).any(axis=1)]
            drained = support & np.isin(labels[:-1], leaking)
            if not drained.any():
                return support if (self._closure(support) == support).all() else None
            support = support & ~drained

    @cached_property
    def _origins(self) -> np.ndarray:
        """[state, state]: for each infected compartment, the nearest uninfected one upstream."""
        model, size = self.system.model, self.initial.size
        infected, (sources, targets) = self.system.infected, self._ends
        new = np.array([isinstance(f, Infection) for f, _ in self.system.split_flows], dtype=bool)
        well, origins = np.append(~infected, False), np.zeros((size, size))
        for i in np.flatnonzero(infected):
            reached = np.arange(size + 1) == i
            for _ in model.infected:
                entering = reached[targets] & (sources < size)
                found = sources[entering & well[sources] & new]
                if found.size:
                    break
                reached[sources[entering & ~well[sources]]] = True
            else:  # no Infection has a source: look for an equal in every conserved total
                weights = self.totals(np.ones(size, dtype=bool)).weights
                alike = np.isclose(weights, weights[:, [i]]).all(axis=0) & weights[:, i].any()
                found = np.flatnonzero(alike & ~infected)
            origins[i, np.sort(found)[:1]] = 1.0
        return origins


def structure_of(problem: Problem, varied: Constants | None = None) -> Structure:
    """The structure at a problem's values, with the mean of each `varied` array put in."""
    if not varied:
        return _structure(problem)
    means = {name: np.nanmean(array) for name, array in varied.items() if np.size(array)}
    return Structure(steady_system(problem), values_of(problem, means))


@lru_cache(maxsize=64)
def _structure(problem: Problem) -> Structure:
    return Structure(steady_system(problem), values_of(problem))


def _components(links: np.ndarray, connection: str) -> np.ndarray:
    from scipy.sparse.csgraph import connected_components

    return connected_components(links, connection=connection)[1]


#: The size of one compartment and of the rest, as each in turn dwarfs the others, so that one
#: huge flow cannot hide a slow leak beside it.
_CONTRASTS = [(1, 1), (1, 1), (1e4, 1e4), (1e-4, 1e-4), (1e8, 1), (1, 1e-8), (1, 1e-16), (1, 1e-32)]


@lru_cache(maxsize=256)
def _totals(structure: Structure, members: tuple[bool, ...]) -> Totals:
    """Find the vectors that are orthogonal to the right-hand side at every sampled state."""
    system, face = structure.system, np.array(members)
    alone = np.eye(face.size, dtype=bool)[face]
    sizes = np.vstack([np.where(alone, one, rest) for one, rest in _CONTRASTS]) * face
    sizes *= (structure.initial.max() or 1.0) * np.random.default_rng(0).uniform(
        0.1, 1, sizes.shape
    )
    signs = system.stoichiometry[face]
    terms = system.terms(sizes, structure.values) * signs.any(axis=0)
    terms = terms[np.isfinite(terms).all(axis=1)]
    rows = np.zeros((0, face.size))
    if len(terms) >= len(alone) > 0:
        largest = np.abs(terms).max(axis=1, keepdims=True, initial=np.finfo(float).tiny)
        _, singular, directions = np.linalg.svd(terms / largest @ signs.T, full_matrices=False)
        rows = directions[singular < 1e-12] @ alone
    return Totals(face, *_echelon(rows, structure.kernel.power))


def _echelon(rows: np.ndarray, orders: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Gauss-Jordan elimination, each pivot being the largest entry of the lowest order left."""
    pivots = np.zeros(len(rows), dtype=int)
    for i in range(len(rows)):
        sizes = np.abs(rows[i:])
        sizes *= orders == orders[sizes.max(axis=0) > 1e-7 * sizes.max()].min()
        below, pivots[i] = np.unravel_index(sizes.argmax(), sizes.shape)
        rows[[i, i + below]] = rows[[i + below, i]]
        row = rows[i] / rows[i, pivots[i]]
        rows -= np.outer(rows[:, pivots[i]], row)
        rows[i] = row
    whole = np.abs(rows - rows.round()) < 1e-7
    return np.where(whole, rows.round(), rows), pivots
