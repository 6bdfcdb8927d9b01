"""Series solutions of a Caputo model in powers of t^order: Laplace-Adomian and q-HATM.

These are the Adomian polynomials, as numbers. The recurrences are in Griewank and Walther (2008),
Evaluating Derivatives, chapter 13; n coefficients cost n^2 operations for each subexpression.

A series is accurate only near t = 0; `analysis.series_range` measures how near.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from numbers import Integral
from typing import Any

import numpy as np
import sympy

from fracdengue.errors import InputError, SolverError
from fracdengue.models.operators import Caputo
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations, symbol
from fracdengue.solvers.runs import Solution


class PowerSeries:
    """Taylor coefficients of expressions, from those in `variables`, which the caller extends."""

    def __init__(
        self, variables: Mapping[sympy.Symbol, list[float]], constants: Mapping[sympy.Symbol, float]
    ) -> None:
        self._variables = frozenset(variables)
        self._known: dict[sympy.Expr, list[float]] = dict(variables)
        self._constants = {name: sympy.Float(value) for name, value in constants.items()}

    def coefficient(self, expression: sympy.Expr, k: int) -> float:
        return self._up_to(expression, k)[k]

    def _up_to(self, expression: sympy.Expr, k: int) -> list[float]:
        known = self._known.setdefault(expression, [])
        while len(known) <= k:
            known.append(self._next(expression, len(known)))
        return known[: k + 1]

    def _next(self, expression: sympy.Expr, k: int) -> float:
        if not _depends(expression, self._variables):
            return 0.0 if k else _number(expression.xreplace(self._constants))
        if expression.is_Add:
            return sum(self.coefficient(term, k) for term in expression.args)
        if factors := _two_factors(expression, self._variables):
            left, right = (self._up_to(factor, k) for factor in factors)
            return np.dot(left, right[::-1])
        if expression.is_Pow:
            return self._power(expression, k)
        inner = self._up_to(expression.args[-1], k)
        if k == 0:
            return _number(expression.func(*expression.args[:-1], inner[0]))
        slope = self._up_to(expression.fdiff(len(expression.args)), k - 1)
        return np.dot(np.arange(1, k + 1) * inner[1:], slope[::-1]) / k

    def _power(self, expression: sympy.Expr, k: int) -> float:
        if _depends(expression.exp, self._variables):
            logarithm = expression.exp * sympy.log(expression.base)
            return self.coefficient(sympy.exp(logarithm, evaluate=False), k)
        base, exponent = self._up_to(expression.base, k), self.coefficient(expression.exp, 0)
        if base[0] == 0 and exponent >= 0 and float(exponent).is_integer():
            return self.coefficient(expression.base ** int(exponent), k)
        if k == 0:
            return np.float64(base[0]) ** exponent
        weights = (exponent + 1) * np.arange(1, k + 1) - k
        return np.dot(weights * base[1:], self._known[expression][::-1]) / (k * base[0])


@lru_cache(maxsize=4096)
def _depends(expression: sympy.Expr, variables: frozenset) -> bool:
    return not variables.isdisjoint(expression.free_symbols)


@lru_cache(maxsize=4096)
def _two_factors(expression: sympy.Expr, variables: frozenset) -> tuple | None:
    """Split a product in two; a whole power too, which stays valid where its base is 0."""
    if expression.is_Mul:
        constant, varying = expression.as_independent(*variables, as_Add=False)
        return varying.as_two_terms() if constant == 1 else (constant, varying)
    if expression.is_Pow and expression.exp.is_Integer and expression.exp > 1:
        return expression.base, expression.base ** (expression.exp - 1)
    return None


def _number(value: sympy.Expr) -> float:
    return float(value) if value.is_real else np.nan


@dataclass(frozen=True)
class Series:
    """A series solution. Term m is the sum over k of weights[m, k] powers[k] t^(k order)."""

    problem: Problem
    order: float
    powers: np.ndarray  # [k, state]: the coefficients of the true solution's series
    weights: np.ndarray  # [term, k]

    @property
    def coefficients(self) -> np.ndarray:
        """[k, state]: what multiplies t^(k order) in the sum of all terms."""
        return self.weights.sum(axis=0)[:, None] * self.powers

    def term(self, m: int) -> np.ndarray:
        """[k, state]: what multiplies t^(k order) in term m alone."""
        return self.weights[m, :, None] * self.powers

    def __call__(self, times: Any) -> Solution:
        """The sum at these times. It is not checked, and may overflow far beyond its range."""
        grid = np.array(times, dtype=float, ndmin=1)
        with np.errstate(over="ignore", invalid="ignore"):
            values = np.polynomial.polynomial.polyval(grid**self.order, self.coefficients)
        return Solution(grid, self.problem.model.states, values.T)


def laplace_adomian(problem: Problem, terms: int) -> Series:
    """The first `terms` terms, the initial state being the first.

    y_0 = y(0) and y_(m+1) = I^order A_m, with A_m the Adomian polynomials of the right-hand side
    (Khuri, 2001, Journal of Applied Mathematics 1, 141-155). Constant inflows belong to A_0 only.
    """
    order = _caputo_order(problem)
    if not isinstance(terms, Integral) or terms < 1:
        raise InputError(f"terms is {terms!r}. Give a whole number, 1 or more.")
    return Series(problem, order, _power_coefficients(problem, order, terms), np.eye(terms))


def q_hatm(problem: Problem, terms: int, hbar: float = -1.0, n: float = 1) -> Series:
    """The q-homotopy analysis transform method; term m includes its factor (1/n)^m.

    The homotopy (1 - n q)(y - y(0)) = hbar q (y - y(0) - I^order f(y)) of El-Tawil and Huseen
    (2012) is y - y(0) = z I^order f(y) with z = -hbar q / (1 - (n + hbar) q). So its terms are
    Adomian's, reweighted by the powers of z. Only hbar / n matters; at -1 the methods coincide.
    """
    series = laplace_adomian(problem, terms)
    return Series(problem, series.order, series.powers, _homotopy_weights(terms, hbar, n))


def hbar_curves(problem: Problem, terms: int, time: float, hbars: Any, n: float = 1) -> np.ndarray:
    """[hbar, state]: the q-HATM sum at one time. Where a curve is flat, the series converges."""
    adomian = laplace_adomian(problem, terms)
    variants = (
        Series(problem, adomian.order, adomian.powers, _homotopy_weights(terms, hbar, n))
        for hbar in np.ravel(hbars)
    )
    return np.array([series(time).values[0] for series in variants])


def _homotopy_weights(terms: int, hbar: float, n: float) -> np.ndarray:
    """[m, k]: the part of z^k that has the power m of q, at q = 1/n."""
    if not (n >= 1 and math.isfinite(hbar)):
        raise InputError(f"hbar is {hbar} and n is {n}. Give a finite hbar, and n of 1 or more.")
    weights, ratio = np.zeros((terms, terms)), hbar / n
    weights[0, 0] = 1.0
    for m in range(1, terms):
        weights[m, 1:] = (1 + ratio) * weights[m - 1, 1:] - ratio * weights[m - 1, :-1]
    return weights


def _caputo_order(problem: Problem) -> float:
    model = problem.model
    if model.operator.name != Caputo.name:
        raise InputError(
            f"The series methods need the Caputo operator, but that of {model.name} is "
            f"{model.operator.name}. Use the accurate solver."
        )
    if problem.schedules or not equations(model).is_autonomous:
        raise InputError("The series methods need constant rates. Give each parameter a number.")
    if any(switch.has(*map(symbol, model.states)) for switch in equations(model).switches):
        raise InputError(
            "The series methods need smooth rates, without min, max, abs or step of a "
            "compartment. Use the accurate solver."
        )
    return model.common_kernel(problem.parameters, "A series method").power


def _power_coefficients(problem: Problem, order: float, terms: int) -> np.ndarray:
    states = {symbol(name): [float(value)] for name, value in problem.initial.items()}
    constants = {symbol(name): value for name, value in problem.constants.items()}
    arithmetic, rates = (
        PowerSeries(states, constants),
        equations(problem.model).right_hand_side.values(),
    )
    for k in range(terms - 1):
        integrated = math.exp(math.lgamma(k * order + 1) - math.lgamma((k + 1) * order + 1))
        with np.errstate(all="ignore"):
            following = [integrated * arithmetic.coefficient(rate, k) for rate in rates]
        if not np.isfinite(following).all():
            raise SolverError(
                f"Term {k + 2} of the series is not finite: it overflows, or a rate is not smooth "
                "at the initial state. Use fewer terms, or the accurate solver."
            )
        for known, value in zip(states.values(), following, strict=True):
            known.append(value)
    return np.array(list(states.values())).T
