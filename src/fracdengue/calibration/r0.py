"""R0 and the disease-free state of a model, at any orders and at next to no cost."""

from itertools import product

import numpy as np
from numpy.polynomial import chebyshev

from fracdengue.analysis.disease_free import disease_free_states
from fracdengue.analysis.r0 import r0_over
from fracdengue.calibration.priors import LOWEST_ORDER
from fracdengue.calibration.timescales import order_groups
from fracdengue.errors import InputError
from fracdengue.models.problem import Problem


class Threshold:
    """R0 and the disease-free state at the declared values, as functions of the orders.

    They are smooth, and a sampler asks for them often, so they are interpolated on a Chebyshev
    grid. Order 1 is a node.
    """

    def __init__(self, problem: Problem) -> None:
        groups = order_groups(problem.model).values()
        self._degree = 11 if len(groups) <= 2 else 5 if len(groups) <= 4 else 2
        nodes = chebyshev.chebpts2(self._degree + 1)
        grid = np.array(list(product(nodes, repeat=len(groups))))
        orders = 1 - (1 - LOWEST_ORDER) * (1 - grid) / 2
        varied = {name: orders[:, i] for i, group in enumerate(groups) for name in group}
        table = np.column_stack([r0_over(problem, varied), disease_free_states(problem, varied)])
        if not np.isfinite(table).all():
            raise InputError(
                f"{problem.model.name} has no R0 at some orders from {LOWEST_ORDER} to 1, so it "
                "cannot be fitted. Check its birth, death and recovery rates."
            )
        self._filled = (table > 0).all(axis=0)
        logarithms = np.log(np.where(self._filled, table, 1.0))
        self._coefficients = np.linalg.solve(self._basis(orders), logarithms)

    def __call__(self, orders: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """[run, group] -> R0 [run] and the state [run, state]."""
        table = np.exp(self._basis(orders) @ self._coefficients) * self._filled
        return table[:, 0], table[:, 1:]

    def _basis(self, orders: np.ndarray) -> np.ndarray:
        angles = np.arccos(np.clip(1 - 2 * (1 - orders) / (1 - LOWEST_ORDER), -1, 1))
        basis = np.ones((len(orders), 1))
        for angle in angles.T:
            factor = np.cos(angle[:, None] * np.arange(self._degree + 1))
            basis = (basis[:, :, None] * factor[:, None, :]).reshape(len(orders), -1)
        return basis
