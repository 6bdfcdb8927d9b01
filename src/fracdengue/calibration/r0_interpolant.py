"""A model's R0 and disease-free state at any orders, fast enough for a sampler."""

from itertools import product

import numpy as np
from numpy.polynomial import chebyshev

from fracdengue.analysis.disease_free import disease_free_states
from fracdengue.analysis.evaluation import values_of
from fracdengue.analysis.r0 import linearised_infection, r0_over
from fracdengue.analysis.structure import structure_of
from fracdengue.calibration.timescales import order_groups
from fracdengue.errors import InputError
from fracdengue.models.problem import Problem

MOST_ORDERS_IN_RATES = 7  # the grid has 3^7 points


class R0Interpolant:
    """R0 and the disease-free state at the declared values, as functions of the orders.

    They are smooth, so they are interpolated on a Chebyshev grid from `lowest` to 1, which is a
    node. Where infection only passes back and forth between people and mosquitoes, the balance
    between the two does not move R0. Otherwise the whole next-generation matrix is interpolated.
    """

    def __init__(self, problem: Problem, lowest: float) -> None:
        model, every = problem.model, list(order_groups(problem.model).values())
        in_rates = {term.order for term in model.memories.values()}.union(
            *(model.names_behind(flow.rate) for flow in model.flows)
        )
        self._used = [i for i, group in enumerate(every) if in_rates.intersection(group)]
        groups = [every[i] for i in self._used]
        if len(groups) > MOST_ORDERS_IN_RATES:
            raise InputError(
                f"The rates of {model.name} use {len(groups)} orders, and a fit can estimate "
                f"{MOST_ORDERS_IN_RATES} such. Let compartments share an order, or give numbers."
            )
        self._lowest = lowest
        self._degree = 11 if len(groups) <= 2 else 5 if len(groups) <= 4 else 2
        nodes = chebyshev.chebpts2(self._degree + 1)
        grid = np.array(list(product(nodes, repeat=len(groups))))
        orders = 1 - (1 - lowest) * (1 - grid) / 2
        varied = {name: orders[:, i] for i, group in enumerate(groups) for name in group}
        states = np.atleast_2d(disease_free_states(problem, varied))
        table = np.column_stack([states, np.atleast_1d(r0_over(problem, varied))])
        if not np.isfinite(table).all():
            raise InputError(
                f"{model.name} has no R0 at some orders from {lowest} to 1, so it "
                "cannot be fitted. Check its birth, death and recovery rates."
            )
        self._states = len(model.states)
        entered = np.isin(list(model.infected), list(model.newly_infected))
        self._in_people = np.isin(list(model.infected), list(model.humans))[entered]
        if not self._in_people.all():
            infection, transition = linearised_infection(
                structure_of(problem, varied), states, values_of(problem, varied)
            )
            matrices = (infection @ np.linalg.inv(transition))[:, entered][..., entered]
            if matrices[:, self._in_people[:, None] == self._in_people].any():
                table = np.column_stack([states, matrices.reshape(len(states), -1)])
        self._filled = (table > 0).all(axis=0)
        logarithms = np.log(np.where(self._filled, table, 1.0))
        self._coefficients = np.linalg.solve(self._basis(orders), logarithms)

    def __call__(self, orders: np.ndarray, balance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Orders [run, group] and balances [run] -> R0 [run] and the state [run, state]."""
        table = np.exp(self._basis(orders[:, self._used]) @ self._coefficients) * self._filled
        states, rest = table[:, : self._states], table[:, self._states :]
        if rest.shape[1] == 1:
            return rest[:, 0], states
        factors = balance[:, None] ** np.where(self._in_people, -1, 1)
        matrices = factors[..., None] * rest.reshape(*factors.shape, factors.shape[1])
        return np.abs(np.linalg.eigvals(matrices)).max(axis=1), states

    def _basis(self, orders: np.ndarray) -> np.ndarray:
        angles = np.arccos(np.clip(1 - 2 * (1 - orders) / (1 - self._lowest), -1, 1))
        basis = np.ones((len(orders), 1))
        for angle in angles.T:
            factor = np.cos(angle[:, None] * np.arange(self._degree + 1))
            basis = (basis[:, :, None] * factor[:, None, :]).reshape(len(orders), -1)
        return basis
