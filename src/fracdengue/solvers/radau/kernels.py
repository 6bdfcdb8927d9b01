"""Approximate the power-law kernel by a sum of exponentials.

    t^(a - 1) / Gamma(a) = sin(pi a) / pi * integral of exp(-r t) r^(-a) dr over r > 0

The trapezoid rule in log r converges geometrically (Beylkin and Monzon, 2010). Each of its two
infinite tails is replaced by the one exponential that has the same first two moments.
"""

import math

import numpy as np

from fracdengue.jit import kernel

# The columns of a kernel's description: `instant` g + `scale` I^`order` g, tempered.
ORDER, TEMPERING, SCALE, INSTANT = range(4)

# The non-integral part of Atangana-Baleanu and Caputo-Fabrizio is one very fast exponential.
# This is its time constant, as a fraction of the horizon.
INSTANT_LAG = 1e-60
# A jump is complete after this many time constants.
LAYER = 1e7


@kernel
def rate_grid(horizon: float, onset: float, tolerance: float) -> tuple[float, float, int]:
    """The slowest rate, the logarithmic spacing and the number of rates.

    `onset` is the shortest time between a disturbance and an output that feels it.
    """
    spacing = math.pi**2 / math.log(100 / tolerance)
    slowest = math.sqrt(tolerance) / horizon
    fastest = 1 / (math.sqrt(tolerance) * onset)
    return slowest, spacing, math.ceil(math.log(fastest / slowest) / spacing) + 1


EXTRA_TERMS = 3  # the two tails and the instant part


@kernel
def expand(
    description: np.ndarray,
    horizon: float,
    grid: tuple[float, float, int],
    rates: np.ndarray,
    weights: np.ndarray,
) -> int:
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
def _power_law(
    order: float,
    scale: float,
    grid: tuple[float, float, int],
    rates: np.ndarray,
    weights: np.ndarray,
) -> int:
    slowest, spacing, count = grid
    sine = math.sin(math.pi * min(order, 1 - order))
    rates[0] = slowest
    weights[0] = scale * spacing * sine / math.pi * slowest ** (1 - order)
    rate_ratio, weight_ratio = math.exp(spacing), math.exp(spacing * (1 - order))
    for i in range(1, count):
        rates[i] = rates[i - 1] * rate_ratio
        weights[i] = weights[i - 1] * weight_ratio

    # Both tails are geometric series. The slow one keeps sum(w) and sum(w r).
    weights[count] = weights[0] / math.expm1(spacing * (1 - order))
    rates[count] = slowest * math.expm1(spacing * (1 - order)) / math.expm1(spacing * (2 - order))
    # The fast one keeps sum(w / r) and sum(w / r^2).
    fastest, area = rates[count - 1], weights[count - 1] / rates[count - 1]
    rates[count + 1] = fastest * math.expm1(spacing * (1 + order)) / math.expm1(spacing * order)
    weights[count + 1] = rates[count + 1] * area / math.expm1(spacing * order)
    return count + 2
