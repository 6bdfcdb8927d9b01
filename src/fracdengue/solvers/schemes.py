"""The papers' fixed-step schemes: fractional Euler, Toufik-Atangana and the theta scheme.

The first two are y[n + 1] = y[0] + sum over j <= n of weights[n - j] f[j] + first[n] f[0].

In the theta scheme the states take backward Euler steps (11.1). A memory term is
(W[n + 1] - exp(-mu h) W[n]) / h, where W is the tempered fractional integral by the product
rectangle rule (theta = 1), the product trapezoid rule (theta = 0), or a mixture (11.5).
"""

import math

import numpy as np

from fracdengue.compiler.types import Cube, Indices, Matrix, Vector, zeros
from fracdengue.jit import entry_point, kernel
from fracdengue.models.contract import COEFFICIENTS, JACOBIAN, RATES, Evaluate
from fracdengue.solvers.radau.kernels import ORDER, TEMPERING


@kernel
def convolve(weights: Vector, newest_first: Vector) -> float:
    """Histories are stored newest first so that this loop runs forwards and vectorises."""
    total = 0.0
    for lag in range(newest_first.size):
        total += weights[lag] * newest_first[lag]
    return total


#: `convolve_rows` works this many steps ahead.
AHEAD = 4


@kernel
def convolve_rows(weights: Vector, history: Matrix, newest: int, sums: Matrix) -> None:
    """Put `convolve(weights, history[i][newest:])` in sums[i, AHEAD]. Call it at every step.

    A long sum is bound by reading, so one pass over two rows serves the next AHEAD steps, and
    leaves their shares in the rest of `sums`.
    """
    length = history.shape[1] - newest
    since = (length - 1) & (AHEAD - 1)
    if length - since + AHEAD - 1 > weights.size:
        for i in range(len(sums)):
            sums[i, AHEAD] = convolve(weights, history[i][newest:])
        return
    for i in range(0, 0 if since else len(sums), 2):
        j = min(i + 1, len(sums) - 1)
        x, y = history[i][newest:], history[j][newest:]
        x0, x1, x2, x3, y0, y1, y2, y3 = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
        for lag in range(length):
            x0 += weights[lag] * x[lag]
            x1 += weights[lag + 1] * x[lag]
            x2 += weights[lag + 2] * x[lag]
            x3 += weights[lag + 3] * x[lag]
            y0 += weights[lag] * y[lag]
            y1 += weights[lag + 1] * y[lag]
            y2 += weights[lag + 2] * y[lag]
            y3 += weights[lag + 3] * y[lag]
        sums[i, 0], sums[i, 1], sums[i, 2], sums[i, 3] = x0, x1, x2, x3
        sums[j, 0], sums[j, 1], sums[j, 2], sums[j, 3] = y0, y1, y2, y3
    for i in range(len(sums)):
        sums[i, AHEAD] = sums[i, since] + convolve(weights, history[i][newest : newest + since])


def fractional_euler(order: float, step: float, steps: int) -> np.ndarray:
    """Akter and Jin's (9.3): the product rectangle rule, of order 1. Rows: weights, first."""
    weights = np.diff(np.arange(steps + 1) ** order) * step**order / math.gamma(order + 1)
    return np.array([weights, np.zeros(steps)])


def toufik_atangana(
    order: float, scale: float, instant: float, step: float, steps: int
) -> np.ndarray:
    """Hanif and Butt's section 7.1, after Toufik and Atangana (2017). Rows: weights, first.

    At order 1 it is the two-step Adams-Bashforth method. Below 1 its instant term lags by a step,
    which makes it first order. The printed sum needs f at t = -h, for which f(0) stands in.
    """
    lag = np.arange(steps, dtype=float)
    factor = scale * step**order / math.gamma(order + 2)
    current = factor * ((lag + 2 + order) * (lag + 1) ** order - (lag + 2 + 2 * order) * lag**order)
    previous = -factor * ((lag + 1) ** (order + 1) - (lag + 1 + order) * lag**order)
    return np.array([current + np.append(instant, previous[:-1]), previous])


@entry_point
def march_explicitly(
    evaluate: Evaluate,
    states: int,
    step: float,
    rule: Matrix,
    constants: Matrix,
    values: Matrix,
) -> None:
    """Fill `values` from its first row. `constants` has one row, or one for each time."""
    steps, columns = len(values) - 1, values.shape[1]
    rates, history = zeros(float, 1, columns), zeros(float, columns, steps + 1)
    sums = zeros(float, states, AHEAD + 1)
    evaluate(COEFFICIENTS, values, constants, rates)
    for n in range(steps + 1):
        evaluate(RATES, values[n : n + 1], constants[min(n, len(constants) - 1) :], rates)
        for i in range(columns):
            history[i, steps - n] = rates[0, i]
        if n < steps:
            convolve_rows(rule[0], history, steps - n, sums)
            for i in range(states):
                values[n + 1, i] = values[0, i] + sums[i, AHEAD] + rule[1, n] * history[i, steps]
        if n > 0:
            for i in range(states, columns):
                mean_rate = (rates[0, i] + history[i, steps - n + 1]) / 2
                values[n, i] = values[n - 1, i] + step * mean_rate


MAX_ITERATIONS = 30
NEWTON_TOLERANCE = 1e-9  # of a correction; quadratic convergence leaves far less
PLAIN, NON_NEGATIVE, LAST_RESORT = range(3)
MAX_SHIFTED_ITERATIONS, LEAST_SHIFT = 300, 1 / 64


# Beyond this many time constants the tempered kernel adds nothing to its integrals.
FORGOTTEN = 45.0


@kernel
def _tempered_integrals(order: float, tempering: float, time: float) -> tuple[float, float]:
    """Of s^(order - 1) exp(-tempering s), and of s times that, from 0 to `time`.

    They are incomplete gamma functions. This series for them holds with no tempering too.
    """
    time = min(time, FORGOTTEN / tempering) if tempering else time
    decays, power = tempering * time, order + 1
    term = series = 1 / power
    while term > 1e-17 * series:
        power += 1
        term *= decays / power
        series += term
    edge = math.exp(order * math.log(time) - decays)
    return edge * (1 + decays * series) / order, edge * time * series


@kernel
def theta_rule(order: float, tempering: float, theta: float, step: float, rule: Matrix) -> None:
    """Fill its rows: memory[n + 1] = sum of rule[0, k] y[n + 1 - k] + rule[1, n] y[0]."""
    scale, fade = math.exp(-math.lgamma(order)) / step, math.exp(-tempering * step)
    mass = moment = weight = older_end = 0.0
    for lag in range(rule.shape[1]):
        mass_before, moment_before, weight_before, end_before = mass, moment, weight, older_end
        mass, moment = _tempered_integrals(order, tempering, step * (lag + 1))
        older_end = (1 - theta) * ((moment - moment_before) / step - lag * (mass - mass_before))
        weight = mass - mass_before - older_end + end_before
        rule[0, lag] = scale * (weight - fade * weight_before)
        rule[1, lag] = scale * (older_end - fade * end_before)


@kernel
def _theta_rules(kernels: Matrix, theta: float, step: float, steps: int) -> Cube:
    rules = zeros(float, len(kernels), 2, steps)
    for k in range(len(kernels)):
        order, tempering = kernels[k, ORDER], kernels[k, TEMPERING]
        if k and order == kernels[k - 1, ORDER] and tempering == kernels[k - 1, TEMPERING]:
            for lag in range(steps):
                rules[k, 0, lag], rules[k, 1, lag] = rules[k - 1, 0, lag], rules[k - 1, 1, lag]
        else:
            theta_rule(order, tempering, theta, step, rules[k])
    return rules


@kernel
def _predict(values: Matrix, n: int, i: int) -> float:
    """A state's next value by a parabola, or its last unless it changes slowly."""
    last = values[n, i]
    if n < 2:
        return last
    change = 2 * last - 3 * values[n - 1, i] + values[n - 2, i]
    return last + change if abs(change) < last / 4 else last


@entry_point
def march_theta(
    evaluate: Evaluate,
    states: int,
    remembered: Indices,
    step: float,
    theta: float,
    kernels: Matrix,
    constants: Matrix,
    values: Matrix,
) -> None:
    """Fill `values` from its first row, whose last columns, the memory terms, are left alone.

    Where an outbreak grows more than e-fold within a step, the step's equations have a negative
    root close to the last state, and Newton's method finds that one. The non-negative root is then
    reached by pseudo-transient continuation: the diagonal is shifted until no state turns negative.
    Where no root is found, the rest is left as it was.
    """
    steps, terms = len(values) - 1, remembered.size
    columns, rules = values.shape[1] - terms, _theta_rules(kernels, theta, step, steps)
    point, rates = zeros(float, 1, states + terms), zeros(float, 1, columns)
    jacobian, system = zeros(float, states, states + terms), zeros(float, states, states + 1)
    history, past = zeros(float, terms, steps), zeros(float, terms)
    evaluate(COEFFICIENTS, values, constants, rates)
    is_negative = False
    for n in range(steps):
        was_negative = is_negative  # then the model itself has left the positive orthant
        now = constants[min(n + 1, len(constants) - 1) :]
        for k in range(terms):
            past[k] = convolve(rules[k, 0][1:], history[k][steps - n :])
            past[k] += rules[k, 1, n] * values[0, remembered[k]]
        # Plain Newton nearly always serves. A negative root stands only if no other is found.
        for attempt in range(PLAIN, LAST_RESORT + 1):
            for i in range(states):
                point[0, i] = _predict(values, n, i) if attempt == PLAIN else values[n, i]
            converged, shift = False, 0.0
            for _ in range(MAX_SHIFTED_ITERATIONS if attempt == NON_NEGATIVE else MAX_ITERATIONS):
                for k in range(terms):
                    point[0, states + k] = past[k] + rules[k, 0, 0] * point[0, remembered[k]]
                evaluate(RATES, point, now, rates)
                if converged:
                    break
                evaluate(JACOBIAN, point, now, jacobian)
                for i in range(states):
                    for j in range(states):
                        system[i, j] = (i == j) * (1 + shift) - step * jacobian[i, j]
                    for k in range(terms):
                        system[i, remembered[k]] -= step * jacobian[i, states + k] * rules[k, 0, 0]
                    system[i, states] = values[n, i] + step * rates[0, i] - point[0, i]
                eliminate(system)
                converged, is_negative = shift == 0, False
                for i in range(states):
                    moved = point[0, i] + system[i, states]
                    slack = NEWTON_TOLERANCE * (abs(moved) + abs(values[n, i]))
                    converged &= abs(system[i, states]) <= slack
                    is_negative |= not moved >= -slack
                if is_negative and attempt == NON_NEGATIVE:
                    converged, shift = False, max(2 * shift, LEAST_SHIFT)
                    continue
                shift = shift / 2 if shift > LEAST_SHIFT else 0.0
                for i in range(states):
                    point[0, i] += system[i, states]
            if converged and (was_negative or not is_negative):
                break
        if not converged:
            return
        for i in range(columns):
            values[n + 1, i] = point[0, i] if i < states else values[n, i] + step * rates[0, i]
        for k in range(terms):
            history[k, steps - n - 1] = point[0, remembered[k]]
            values[n + 1, columns + k] = point[0, states + k]


@kernel
def eliminate(augmented: Matrix) -> None:
    """Gauss-Jordan, leaving the solution last. `radau.collocation` says why it has no pivots."""
    size = len(augmented)
    for k in range(size):
        scale = 1 / augmented[k, k]
        for j in range(k + 1, size + 1):
            augmented[k, j] *= scale
        for i in range(size):
            if i != k and augmented[i, k] != 0:
                for j in range(k + 1, size + 1):
                    augmented[i, j] -= augmented[i, k] * augmented[k, j]
