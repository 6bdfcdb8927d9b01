"""The right-hand side, term by term, with each memory term at its steady value.

Its zeros are the equilibria under every operator. For a tempered model it is also the ODE that
approximates the model near a steady state.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy

from fracdengue.analysis.evaluation import (
    COMPLEX_STEP,
    Constants,
    StateFunction,
    complex_step,
    require_autonomous,
    state_function,
)
from fracdengue.models.declaration import Flow, Model
from fracdengue.models.kinks import Kink
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations, symbol

#: A sum this small beside its parts is zero.
ROUNDING = 1e-14


@dataclass(frozen=True)
class SteadySystem:
    """A model's rates and slopes. Methods take states as an array [..., state], and constants."""

    model: Model

    @cached_property
    def flow_rates(self) -> list[sympy.Expr]:
        symbolic = equations(self.model)
        return [rate.xreplace(symbolic.steady_memories) for rate in symbolic.flow_rates]

    @cached_property
    def right_hand_side(self) -> list[sympy.Expr]:
        symbolic = equations(self.model)
        return [net.xreplace(symbolic.steady_memories) for net in symbolic.right_hand_side.values()]

    @cached_property
    def infected(self) -> np.ndarray:
        """Which states carry the infection."""
        return np.isin(self.model.states, list(self.model.infected))

    @cached_property
    def split_flows(self) -> list[tuple[Flow, sympy.Expr]]:
        """The terms: what each flow's rate adds and what it subtracts, each with its flow."""
        states, infected = (set(map(symbol, x)) for x in (self.model.states, self.model.infected))
        split = [_gain_and_loss(rate, states, infected) for rate in self.flow_rates]
        return [
            (flow, term)
            for flow, (gain, loss) in zip(self.model.flows, split, strict=True)
            for term in (gain, -loss)
            if term != 0
        ]

    @cached_property
    def stoichiometry(self) -> np.ndarray:
        """[state, term]: the right-hand side is this matrix times the terms."""
        flows = [flow for flow, _ in self.split_flows]
        rows = [[(f.target == x) - (f.source == x) for f in flows] for x in self.model.states]
        return np.array(rows, dtype=float)

    @cached_property
    def mentions(self) -> np.ndarray:
        """[state, term]: whether the state appears in the term."""
        names = [{free.name for free in term.free_symbols} for _, term in self.split_flows]
        return np.array([[x in used for used in names] for x in self.model.states], dtype=bool)

    @cached_property
    def kinks(self) -> set[Kink]:
        """The uses of min, max, abs and step that a state can switch."""
        found = sympy.Tuple(*self.flow_rates).atoms(Kink)
        return {kink for kink in found if kink.has(*map(symbol, self.model.states))}

    @cached_property
    def _has_roots(self) -> bool:
        """Whether a slope can be infinite at an empty compartment, as that of sqrt(I) is."""
        parts = sympy.Tuple(*self.flow_rates).atoms(sympy.Pow, sympy.log)
        bases = [x.args[0] for x in parts if not (x.is_Pow and x.exp.is_Integer)]
        return sympy.Tuple(*bases).has(*map(symbol, self.model.states))

    @cached_property
    def terms_as_written(self) -> StateFunction:
        """[..., term], NaN where a rate divides 0 by 0."""
        return state_function(self.model, [term for _, term in self.split_flows])

    def terms(self, states: Any, constants: Constants) -> np.ndarray:
        """[..., term]. Nothing flows in an empty population, though S I / N is then 0 / 0."""
        values = self.terms_as_written(states, constants)
        if (undefined := np.isnan(values)).any():
            values[undefined & (np.equal(states, 0) @ self.mentions)] = 0.0
        return values

    def rates(self, states: Any, constants: Constants) -> np.ndarray:
        """The right-hand side, [..., state]."""
        return self.terms(states, constants) @ self.stoichiometry.T

    def turnover(self, states: Any, constants: Constants) -> np.ndarray:
        """All that enters and leaves each compartment, against which its net rate is small."""
        return np.abs(self.terms(states, constants)) @ np.abs(self.stoichiometry.T)

    @np.errstate(all="ignore")
    def term_slopes(self, states: Any, constants: Constants, directions: np.ndarray) -> np.ndarray:
        """[..., term, direction], along the rows of `directions`; from that side on a kink."""
        slopes = complex_step(self.terms, states, constants, directions)
        if not self._has_roots or np.all(states):
            return slopes
        # A slope that depends on the length of the step tends to 0 or to infinity.
        ratios = complex_step(self.terms, states, constants, directions, COMPLEX_STEP**1.2) / slopes
        return np.where(ratios > 1 + 1e-6, np.inf, np.where(ratios < 1 - 1e-6, 0.0, slopes))

    @np.errstate(invalid="ignore")
    def jacobian(self, states: Any, constants: Constants, among: Any = slice(None)) -> np.ndarray:
        """[..., state, state], or its rows and columns `among`. Slopes that cancel give 0."""
        slopes = self.term_slopes(states, constants, np.eye(len(self.infected))[among])
        signs = self.stoichiometry[among]
        net, gross = signs @ slopes, np.abs(signs) @ np.abs(slopes)
        return np.where(np.abs(net) < ROUNDING * gross, 0.0, net)

    @np.errstate(invalid="ignore")
    def is_differentiable(
        self, state: np.ndarray, constants: Constants, rows: np.ndarray, moved: np.ndarray
    ) -> bool:
        """Whether the Jacobian predicts the rates of `rows` after small changes in `moved`."""
        slopes = self.term_slopes(state, constants, np.eye(state.size)[moved])
        signs = self.stoichiometry[rows]
        if not np.isfinite(slopes[signs.any(axis=0)]).all():
            return False
        if not self.kinks and not np.isnan(self.terms_as_written(state, constants)).any():
            return True
        draws = np.random.default_rng(0).uniform(-1, 1, (32, state.size))
        smallest = state[state > 0].min(initial=1.0)
        changes = moved * np.where(state > 0, 1e-7 * state * draws, smallest * 100 ** (draws - 6))
        before, after = self.terms(state, constants), self.terms(state + changes, constants)
        missed = (after - before - changes[:, moved] @ np.nan_to_num(slopes).T) @ signs.T
        allowed = 1e-4 * np.abs(changes[:, moved]) @ np.abs(slopes.T) + ROUNDING * np.abs(before)
        return bool((np.abs(missed) <= allowed @ np.abs(signs.T)).all())


def steady_system(problem: Problem) -> SteadySystem:
    """The system of a problem's model. Refuses a problem whose rates change with time."""
    require_autonomous(problem)
    return system_of(problem.model)


@lru_cache(maxsize=64)
def system_of(model: Model) -> SteadySystem:
    return SteadySystem(model)


def _gain_and_loss(
    rate: sympy.Expr, states: set[sympy.Symbol], infected: set[sympy.Symbol]
) -> tuple[sympy.Expr, sympy.Expr]:
    """Write a rate as gain - loss, neither of which changes its sign with the state.

    r S (1 - S / K) gives r S and r S^2 / K. A factor without states, as (1 - psi), stays whole.
    So does 1 - exp(-I), whose parts would not vanish with I.
    """
    zero = sympy.S.Zero
    if rate.is_Number and rate < 0:
        return zero, -rate
    if not (rate.is_Mul or (rate.is_Add and rate.free_symbols & states)):
        return rate, zero
    gains, losses = zip(
        *(_gain_and_loss(part, states, infected) for part in rate.args), strict=True
    )
    if all(loss == 0 for loss in losses):
        return rate, zero
    if rate.is_Add:
        gain, loss = sympy.Add(*gains), sympy.Add(*losses)
        empties = (dict.fromkeys(names, zero) for names in (infected, states))
        whole = any(rate.xreplace(empty) == 0 != gain.xreplace(empty) for empty in empties)
        return (rate, zero) if whole else (gain, loss)
    gain, loss = sympy.S.One, zero
    for plus, minus in zip(gains, losses, strict=True):
        gain, loss = gain * plus + loss * minus, gain * minus + loss * plus
    return gain, loss
