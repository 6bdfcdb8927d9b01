"""Discretise a control problem to second order, with the exact gradient of its cost.

The right-hand side f is taken as constant on each cell. The mean over cell n of a state, or of a
memory term, is then exactly a sum over the cells j <= n of weights[n, j] f[j], plus a multiple of
the initial value. For an ODE this is the implicit midpoint rule.

A row of `points` is in the layout of `formulation.differentiable`. Each row (place, source, kernel)
of `links` names one unknown, a state or a memory term, which obeys

    points[n, place] = base[n] + sum over j <= n of weights[kernel, n, j] rates[j, source].
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import gammainc

from fracdengue.compiler.types import Cube, IndexMatrix, Matrix, zeros
from fracdengue.errors import InputError, SolverError
from fracdengue.jit import entry_point
from fracdengue.models.compiled import compile_model
from fracdengue.models.contract import (
    COEFFICIENTS,
    JACOBIAN,
    MONITORS,
    RATES,
    Evaluate,
)
from fracdengue.models.problem import Problem
from fracdengue.optimal_control.formulation import COST, differentiable
from fracdengue.solvers.radau.kernels import INSTANT, ORDER, SCALE, TEMPERING
from fracdengue.solvers.runs import Runs
from fracdengue.solvers.schemes import MAX_ITERATIONS, NEWTON_TOLERANCE, convolve, eliminate

Integral = Callable[[np.ndarray], np.ndarray]


def graded_mesh(until: float, cells: int, breaks: np.ndarray) -> np.ndarray:
    """Edges that are closest where the state (at 0) and the adjoint (at the end) are singular.

    The edge nearest to each of the `breaks` moves onto it.
    """
    s = np.linspace(0, 1, cells + 1)
    edges = until * s**3 * (4 - 3 * s)
    for time in breaks[(breaks > edges[1]) & (breaks < edges[-2])]:
        edges[np.abs(edges - time).argmin()] = time
    return edges


def operator_weights(edges: np.ndarray, order: float, scale: float, instant: float) -> np.ndarray:
    """The weights of f in the cell means of y = y(0) + instant f + scale I^order f."""
    weights = _cell_means(edges, lambda lag: lag ** (order + 1) / math.gamma(order + 2))
    return scale * weights + instant * np.eye(len(weights))


def memory_weights(
    edges: np.ndarray, order: float, tempering: float
) -> tuple[np.ndarray, np.ndarray]:
    """The weights of the remembered state's derivative, and the multiples of its initial value.

    The memory term is g(t) y(0) + g * y', where g = k + tempering I k and k is the tempered kernel.
    """
    rate = max(tempering, 1e-30)  # the moments divide by it, but have a limit as it vanishes

    def moments(t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The integrals of k, s k and s^2 k from 0 to t, by a stable downward recurrence."""
        term = t**order * np.exp(-rate * t)
        second = order * (order + 1) * gammainc(order + 2, rate * t) / rate ** (order + 2)
        first = (rate * second + t * term / math.gamma(order)) / (order + 1)
        return (rate * first + term / math.gamma(order)) / order, first, second

    def twice_integrated(t: np.ndarray) -> np.ndarray:
        mass, first, second = moments(t)
        return t * mass - first + rate * (t**2 * mass - 2 * t * first + second) / 2

    mass, first, _ = moments(edges)
    integrated = mass + rate * (edges * mass - first)
    return _cell_means(edges, twice_integrated), np.diff(integrated) / np.diff(edges)


def _cell_means(edges: np.ndarray, twice_integrated: Integral) -> np.ndarray:
    """[n, j]: the mean over cell n of a kernel's convolution with the indicator of cell j."""
    lags = edges[:, None] - edges
    table = np.zeros_like(lags)
    table[lags > 0] = twice_integrated(lags[lags > 0])
    return -np.diff(np.diff(table, axis=1), axis=0) / np.diff(edges)[:, None]


PLACE, SOURCE, KERNEL = range(3)


@entry_point
def forward(
    evaluate: Evaluate,
    links: IndexMatrix,
    weights: Cube,
    base: Matrix,
    constants: Matrix,
    points: Matrix,
    rates: Matrix,
    jacobians: Cube,
) -> bool:
    """Fill the unknowns of `points`, the `rates` and the `jacobians`. False if Newton fails."""
    cells, size = base.shape
    history, past = zeros(float, size, cells), zeros(float, 1, size)
    system = zeros(float, size, size + 1)
    for n in range(cells):
        for i in range(size):
            past[0, i] = base[n, i] + convolve(weights[links[i, KERNEL], n], history[i][:n])
            points[n, links[i, PLACE]] = points[n - 1, links[i, PLACE]] if n else base[0, i]
        converged = False
        for _ in range(MAX_ITERATIONS):
            evaluate(RATES, points[n : n + 1], constants[n:], rates[n:])
            evaluate(JACOBIAN, points[n : n + 1], constants[n:], jacobians[n])
            if converged:
                break
            for i in range(size):
                own, source = weights[links[i, KERNEL], n, n], links[i, SOURCE]
                for j in range(size):
                    system[i, j] = (i == j) - own * jacobians[n, source, links[j, PLACE]]
                system[i, size] = past[0, i] + own * rates[n, source] - points[n, links[i, PLACE]]
            eliminate(system)
            converged = True
            for i in range(size):
                points[n, links[i, PLACE]] += system[i, size]
                scale = abs(points[n, links[i, PLACE]]) + abs(past[0, i])
                converged &= abs(system[i, size]) <= NEWTON_TOLERANCE * scale + 1e-250
        else:
            return False
        for i in range(size):
            history[i, n] = rates[n, links[i, SOURCE]]
    return True


@entry_point
def backward(links: IndexMatrix, weights: Cube, jacobians: Cube, adjoint: Matrix) -> None:
    """Complete adjoint[rate, cell]: the derivative of the total cost with respect to each rate.

    It comes in with the direct part alone: the cells' widths, in the row of the running cost.
    """
    size = len(links)
    system = zeros(float, size, size + 1)
    for n in range(len(jacobians) - 1, -1, -1):
        for i in range(size):
            place = links[i, PLACE]
            for j in range(size):
                own = weights[links[j, KERNEL], n, n]
                system[i, j] = (i == j) - own * jacobians[n, links[j, SOURCE], place]
            system[i, size] = 0.0
            for rate in range(len(adjoint)):
                system[i, size] += jacobians[n, rate, place] * adjoint[rate, n]
        eliminate(system)
        for i in range(size):
            row, earlier = weights[links[i, KERNEL], n], adjoint[links[i, SOURCE]]
            sensitivity = system[i, size]
            for j in range(n + 1):
                earlier[j] += row[j] * sensitivity


# A control raised to a fractional order has an infinite slope at zero itself.
SMALLEST_CONTROL = 1e-14


class Discretisation:
    """The cost on one mesh, and its gradient, for controls [cell, control] in declared order."""

    def __init__(self, problem: Problem, until: float, cells: int) -> None:
        self._model = model = differentiable(problem.model)
        self._states, self._cost = len(problem.model.states), model.states.index(COST)
        compiled = compile_model(model)
        if compiled.features.has_ramps:
            raise InputError(
                f"A rate or the cost of {model.name} takes a step in a compartment or a control, "
                "so the cost has no gradient. Write (1 + tanh(k * x)) / 2 in place of step(x)."
            )
        self._evaluate = compiled.evaluate
        schedules = {k: table for k, table in problem.schedules.items() if k in model.parameters}
        parameters = {name: problem.parameters[name] for name in model.parameters}
        runs = Runs.of(Problem(model, parameters, {**model.initial, **problem.initial}, {}), {})
        knots = [table.times for table in schedules.values()]
        edges = graded_mesh(until, cells, np.concatenate([*knots, _kink_times(runs, until)]))
        self.times, self.widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)

        self._links, self._weights, self._base = _unknowns(runs, self._states, edges)
        self._points = np.zeros((cells, len(model.states) + len(model.memories)))
        self._rates = np.empty((cells, len(model.columns)))
        self._jacobians = np.empty((cells, len(model.states), self._points.shape[1]))
        self._constants = runs.constants.repeat(cells, axis=0)
        self._constants[:, 0] = self.times
        for name, table in schedules.items():
            self._constants[:, runs.place(name)] = table.after(self.times)
        self._evaluate(COEFFICIENTS, self._points, self._constants, self._rates)

    def cost(self, controls: np.ndarray) -> float:
        self._points[:, self._states : self._cost] = np.maximum(controls, SMALLEST_CONTROL)
        solved = forward(
            *(self._evaluate, self._links, self._weights, self._base, self._constants),
            *(self._points, self._rates, self._jacobians),
        )
        if not (solved and np.isfinite(self._rates[:, self._cost]).all()):
            raise self._undefined("cost")
        return float(self.widths @ self._rates[:, self._cost])

    def cost_and_gradient(self, controls: np.ndarray) -> tuple[float, np.ndarray]:
        cost = self.cost(controls)
        adjoint = np.zeros((self._cost + 1, self.widths.size))
        adjoint[self._cost] = self.widths
        backward(self._links, self._weights, self._jacobians, adjoint)
        slopes = self._jacobians[:, :, self._states : self._cost]
        gradient = np.einsum("rn,nrc->nc", adjoint, slopes)
        if not np.isfinite(gradient).all():
            raise self._undefined("gradient")
        return cost, gradient

    def _undefined(self, what: str) -> SolverError:
        return SolverError(
            f"The {what} of {self._model.name} cannot be computed on {self.widths.size} cells: the "
            "solution blows up, changes too fast, or has an undefined rate. Shorten the horizon "
            "or narrow the bounds."
        )


def _kink_times(runs: Runs, until: float) -> np.ndarray:
    """Where formulas in t have their kinks. One that this misses shows in the mesh error."""
    compiled = compile_model(runs.problem.model)
    features = compiled.features
    if not features.timed_kinks:
        return np.empty(0)

    def sides(times: np.ndarray) -> np.ndarray:
        constants = runs.constants.repeat(times.size, axis=0)
        constants[:, 0] = times
        constants[:, features.first_side : features.first_side + features.timed_kinks] = 1.0
        points = np.ones((times.size, runs.kernel_of.size))
        margins = np.empty((times.size, features.monitors))
        compiled.evaluate(COEFFICIENTS, points, constants, margins)
        compiled.evaluate(MONITORS, points, constants, margins)
        return margins[:, : features.timed_kinks] >= 0

    grid = np.linspace(0, until, 4001)
    on_grid = sides(grid)
    cells, kinks = np.nonzero(np.diff(on_grid, axis=0))
    low, high = grid[cells], grid[cells + 1]
    for _ in range(30):
        middle = (low + high) / 2
        is_before = sides(middle)[range(kinks.size), kinks] == on_grid[cells, kinks]
        low, high = np.where(is_before, middle, low), np.where(is_before, high, middle)
    return high


def _unknowns(runs: Runs, states: int, edges: np.ndarray) -> tuple[np.ndarray, ...]:
    """The links, weights and base that this module's docstring describes."""
    kernels, kernel_of = runs.kernels()[0], runs.kernel_of
    start, first_memory = runs.starts[0], len(runs.problem.model.states)
    derivatives, memories = np.split(kernels, [len(kernels) - runs.remembered.size])
    links = [(i, i, kernel_of[i]) for i in range(states)]
    weights = [operator_weights(edges, k[ORDER], k[SCALE], k[INSTANT]) for k in derivatives]
    base = [np.full(edges.size - 1, value) for value in start[:states]]
    for k, (kernel, state) in enumerate(zip(memories, runs.remembered, strict=True)):
        matrix, multiples = memory_weights(edges, kernel[ORDER], kernel[TEMPERING])
        links.append((first_memory + k, state, len(weights)))
        weights.append(matrix)
        base.append(multiples * start[state])
    return np.array(links, dtype=np.int64), np.array(weights), np.column_stack(base)
