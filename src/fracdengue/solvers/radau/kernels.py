"""Approximate the power-law kernel by a sum of exponentials.

    t^(a - 1) / Gamma(a) = sin(pi a) / pi * integral of exp(-r t) r^(-a) dr over r > 0

The trapezoid rule in log r converges geometrically (Beylkin and Monzon, 2010). Each of its two
infinite tails is replaced by the two exponentials that have the same first four moments.
"""

import math

from fracdengue.compiler.types import Vector
from fracdengue.jit import kernel

# The columns of a kernel's description: `instant` g + `scale` I^`order` g, tempered.
ORDER, TEMPERING, SCALE, INSTANT = range(4)

# The non-integral part of Atangana-Baleanu and Caputo-Fabrizio is one very fast exponential.
# This is its time constant, as a fraction of the horizon.
INSTANT_LAG = 1e-60
# A jump is complete after this many time constants.
LAYER = 1e7

EXTRA_TERMS = 5  # the two tails and the instant part

Grid = tuple[float, float, int]


@kernel
def rate_grid(horizon: float, onset: float, tolerance: float) -> Grid:
    """The slowest rate, the logarithmic spacing and the number of rates.

    `onset` is the shortest time between a disturbance and an output that feels it.
    """
    spacing, reach = math.pi * math.pi / math.log(100 / tolerance), tolerance**0.25
    slowest, fastest = 4 * reach / horizon, 2 / (reach * onset)
    return slowest, spacing, math.ceil(math.log(fastest / slowest) / spacing) + 1


@kernel
def expand(description: Vector, horizon: float, grid: Grid, rates: Vector, weights: Vector) -> int:
    """Fill `rates` and `weights`, and return how many terms they hold."""
    order, scale = description[ORDER], description[SCALE]
    if order == 1.0:
        rates[0], weights[0], terms = 0.0, scale, 1
    else:
        terms = _power_law(order, scale, grid, rates, weights)
    if description[INSTANT] > 0.0:
        rates[terms] = 1 / (INSTANT_LAG * horizon)
        weights[terms] = description[INSTANT] * rates[terms]
        terms += 1
    return terms


@kernel
def _power_law(order: float, scale: float, grid: Grid, rates: Vector, weights: Vector) -> int:
    slowest, spacing, count = grid
    sine = math.sin(math.pi * min(order, 1 - order))
    rates[0] = slowest
    weights[0] = scale * spacing * sine / math.pi * slowest ** (1 - order)
    rate_ratio, weight_ratio = math.exp(spacing), math.exp(spacing * (1 - order))
    for i in range(1, count):
        rates[i] = rates[i - 1] * rate_ratio
        weights[i] = weights[i - 1] * weight_ratio

    # The slow tail keeps the moments of w in r, and the fast one those of w / r in 1 / r.
    slow, fast = count, count + 2
    _gauss_rule(math.expm1(spacing * (1 - order)), rate_ratio, rates[slow:], weights[slow:])
    _gauss_rule(math.expm1(spacing * order), rate_ratio, rates[fast:], weights[fast:])
    for i in range(2):
        weights[slow + i] *= weights[0]
        rates[slow + i] *= slowest
        weights[fast + i] *= weights[count - 1] / rates[fast + i]
        rates[fast + i] = rates[count - 1] / rates[fast + i]
    return count + 4


@kernel
def _gauss_rule(excess: float, ratio: float, nodes: Vector, weights: Vector) -> None:
    """Two points that stand for the weights (1 + excess)^-n at ratio^-n, for n = 1, 2, ..."""
    growth = (1 + excess) * ratio
    m0, m1 = 1 / excess, 1 / (growth - 1)
    m2, m3 = 1 / (growth * ratio - 1), 1 / (growth * ratio * ratio - 1)
    determinant = m0 * m2 - m1 * m1
    middle, product = (m0 * m3 - m1 * m2) / (2 * determinant), (m1 * m3 - m2 * m2) / determinant
    nodes[1] = middle + math.sqrt(middle * middle - product)
    nodes[0] = product / nodes[1]
    weights[1] = (m1 - m0 * nodes[0]) / (nodes[1] - nodes[0])
    weights[0] = m0 - weights[1]
