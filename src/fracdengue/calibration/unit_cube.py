"""Bounded least squares from many starts."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from fracdengue.errors import SolverError

#: [point, dimension] -> [point, residual]; NaN for a point at which the model fails.
Residuals = Callable[[np.ndarray], np.ndarray]

# Long enough to stand clear of the noise that adaptive time steps leave in the residuals.
DIFFERENCE_STEP = 1e-5


@dataclass(frozen=True)
class Optimum:
    point: np.ndarray
    sum_of_squares: float
    converged: bool


def multistart(
    residuals: Residuals,
    starts: np.ndarray,
    evaluations: int = 40,
    polish: int = 3,
    cores: int = 1,
) -> list[Optimum]:
    """Descend a little from every start, then finish the `polish` best. Best first.

    A start at which the model fails stays in the list, with an infinite sum of squares.
    """
    with ThreadPoolExecutor(cores) as pool:
        rough = _ranked(list(pool.map(lambda x: descend(residuals, x, evaluations), starts)))
        best = pool.map(lambda one: descend(residuals, one.point, 10 * evaluations), rough[:polish])
        optima = _ranked([*best, *rough[polish:]])
    if not np.isfinite(optima[0].sum_of_squares):
        raise SolverError("The model fails at every starting point. Narrow the unknowns' bounds.")
    return optima


def descend(residuals: Residuals, start: np.ndarray, evaluations: int = 400) -> Optimum:
    """Trust-region reflective steps (Branch, Coleman and Li, 1999), as in MATLAB's lsqcurvefit."""
    start = np.clip(start, 1e-6, 1 - 1e-6)
    if not np.isfinite(residuals(start[None])).all():
        return Optimum(start, np.inf, False)
    with np.errstate(all="ignore"):  # far from the data, squares may overflow; SciPy steps back
        result = least_squares(
            lambda point: residuals(point[None])[0],
            start,
            jac=lambda point: jacobian(residuals, point),
            bounds=(0, 1),
            ftol=1e-6,
            max_nfev=evaluations,
        )
    return Optimum(result.x, 2 * result.cost, result.success)


def jacobian(residuals: Residuals, point: np.ndarray) -> np.ndarray:
    """[residual, dimension], by differences that stay inside the cube, in one batch."""
    steps = np.where(point > 0.5, -DIFFERENCE_STEP, DIFFERENCE_STEP)
    values = residuals(np.vstack([point, point + np.diag(steps)]))
    return np.nan_to_num((values[1:] - values[0]).T / steps, posinf=0, neginf=0)


def local_covariance(jacobian: np.ndarray) -> np.ndarray:
    """Gauss-Newton, for residuals of unit variance. The prior bounds what the data leave free."""
    uniform_precision = 12 * np.eye(jacobian.shape[1])
    return np.linalg.inv(jacobian.T @ jacobian + uniform_precision)


def _ranked(optima: list[Optimum]) -> list[Optimum]:
    return sorted(optima, key=lambda optimum: optimum.sum_of_squares)
