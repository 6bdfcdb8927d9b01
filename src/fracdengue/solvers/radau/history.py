"""All that a solution remembers of its past: a bank of linear filters, of fixed size.

For an input g and a kernel sum(w exp(-(r + mu) t)), the tempered derivative is

    G[g] = sum w (g - v),    v' = r g - (r + mu) v,    v(0) = 0.

Collocation solves the equations for v exactly, so that within a step G[g] = gain g - past in each
modal component. There is a channel for each state and then for each memory term; channels of one
order share a kernel.
"""

from typing import NamedTuple

import numpy as np

from fracdengue.jit import allocating, kernel
from fracdengue.solvers.radau.kernels import EXTRA_TERMS, TEMPERING, expand
from fracdengue.solvers.radau.tableau import Tableau


class History(NamedTuple):
    kernel_of: np.ndarray  # [channel]
    descriptions: np.ndarray  # [kernel, column]
    terms: np.ndarray  # [kernel]
    rates: np.ndarray  # [kernel, term]
    weights: np.ndarray  # [kernel, term]
    filtered: np.ndarray  # [channel, term]: v
    resolvent: np.ndarray  # [kernel, mode, real or imaginary, term]: 1 / (1 + h a (r + mu))
    gain: np.ndarray  # [mode, kernel]
    past: np.ndarray  # [mode, channel]


@allocating
def empty_history(
    descriptions: np.ndarray,
    kernel_of: np.ndarray,
    modes: int,
    horizon: float,
    grid: tuple[float, float, int],
) -> History:
    kernels, size = len(descriptions), grid[2] + EXTRA_TERMS
    history = History(
        kernel_of,
        descriptions,
        np.empty(kernels, np.int64),
        np.empty((kernels, size)),
        np.empty((kernels, size)),
        np.empty((kernel_of.size, size)),
        np.empty((kernels, modes, 2, size)),
        np.empty((modes, kernels), np.complex128),
        np.empty((modes, kernel_of.size), np.complex128),
    )
    for k in range(kernels):
        history.terms[k] = expand(
            descriptions[k], horizon, grid, history.rates[k], history.weights[k]
        )
    for channel in range(kernel_of.size):
        for i in range(size):
            history.filtered[channel, i] = 0.0
    return history


@kernel
def respond(history: History, tableau: Tableau, step: float) -> None:
    """Set `gain` and `past` for a step of this length."""
    rates, weights, resolvent = history.rates, history.weights, history.resolvent
    for mode in range(tableau.eigenvalues.size):
        ha = step * tableau.eigenvalues[mode]
        for k in range(len(rates)):
            real = imaginary = 0.0
            tempering = history.descriptions[k, TEMPERING]
            for i in range(history.terms[k]):
                x, y = 1 + ha.real * (rates[k, i] + tempering), ha.imag * (rates[k, i] + tempering)
                norm = 1 / (x * x + y * y)
                resolvent[k, mode, 0, i], resolvent[k, mode, 1, i] = x * norm, -y * norm
                real += weights[k, i] * x * norm
                imaginary -= weights[k, i] * y * norm
            history.gain[mode, k] = (1 + ha * tempering) * complex(real, imaginary)
        for channel in range(len(history.filtered)):
            k = history.kernel_of[channel]
            real = imaginary = 0.0
            for i in range(history.terms[k]):
                stored = weights[k, i] * history.filtered[channel, i]
                real += stored * resolvent[k, mode, 0, i]
                imaginary += stored * resolvent[k, mode, 1, i]
            history.past[mode, channel] = tableau.ones[mode] * complex(real, imaginary)


@kernel
def remember(
    history: History, tableau: Tableau, step: float, inputs: np.ndarray, change: np.ndarray
) -> None:
    """Move the filters to the end of the step, given its modal `inputs`. `change` is scratch."""
    rates, resolvent, filtered = history.rates, history.resolvent, history.filtered
    for channel in range(len(filtered)):
        k = history.kernel_of[channel]
        terms, tempering = history.terms[k], history.descriptions[k, TEMPERING]
        if terms == 1:
            continue  # order 1: the only rate is 0, so v stays 0
        for i in range(terms):
            change[i] = 0.0
        for mode in range(tableau.eigenvalues.size):
            to_end = tableau.to_stages[-1, mode] * step * tableau.eigenvalues[mode]
            drive, decay = to_end * inputs[mode, channel], to_end * tableau.ones[mode]
            for i in range(terms):
                loss = (rates[k, i] + tempering) * filtered[channel, i]
                x = rates[k, i] * drive.real - loss * decay.real
                y = rates[k, i] * drive.imag - loss * decay.imag
                change[i] += x * resolvent[k, mode, 0, i] - y * resolvent[k, mode, 1, i]
        for i in range(terms):
            filtered[channel, i] += change[i]
