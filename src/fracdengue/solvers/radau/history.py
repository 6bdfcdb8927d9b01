"""All that a solution remembers of its past: a bank of linear filters, of fixed size.

For an input g and a kernel sum(w exp(-(r + mu) t)), the tempered derivative is

    G[g] = sum w (g - v),    v' = r g - (r + mu) v,    v(0) = 0.

Collocation solves the equations for v exactly, so that within a step G[g] = gain g - past in each
mode. There is a channel for each state and then for each memory term; channels of one order share
a kernel.

Without tempering, nothing changes if a constant is taken from both g and v. So g is measured from a
recent *level*: the change of basis magnifies rounding errors, and then only those of its change.
"""

from typing import NamedTuple

from fracdengue.compiler.types import Indices, Matrix, Vector, zeros
from fracdengue.jit import kernel
from fracdengue.solvers.radau.kernels import EXTRA_TERMS, INSTANT, TEMPERING, Grid, expand
from fracdengue.solvers.radau.tableau import ModeMatrix, Modes, ModeVector, Tableau


class History(NamedTuple):
    kernel_of: Indices  # [channel]
    terms: Indices  # [kernel]
    tempering: Vector  # [kernel]: mu
    instant: Vector  # [kernel]
    rates: Matrix  # [kernel, term]
    weights: Matrix  # [kernel, term]
    filtered: Matrix  # [channel, term]: v
    level: Vector  # [channel]
    resolvent: ModeMatrix  # [kernel, term]: 1 / (1 + h a (r + mu)), for the eigenvalues a
    gain: ModeVector  # [kernel]
    per_gain: ModeVector  # [kernel]: its reciprocal
    past: ModeVector  # [channel]


@kernel
def new_history(kernels: int, kernel_of: Indices, finest: Grid) -> History:
    """With room for any grid up to the `finest`."""
    channels, terms = kernel_of.size, finest[2] + EXTRA_TERMS
    return History(
        kernel_of,
        zeros(int, kernels),
        zeros(float, kernels),
        zeros(float, kernels),
        zeros(float, kernels, terms),
        zeros(float, kernels, terms),
        zeros(float, channels, terms),
        zeros(float, channels),
        zeros(Modes, kernels, terms),
        zeros(Modes, kernels),
        zeros(Modes, kernels),
        zeros(Modes, channels),
    )


@kernel
def forget(history: History, descriptions: Matrix, horizon: float, grid: Grid) -> None:
    """Begin again with no past, under these kernels."""
    for k in range(len(descriptions)):
        row = descriptions[k]
        history.terms[k] = expand(row, horizon, grid, history.rates[k], history.weights[k])
        history.tempering[k], history.instant[k] = row[TEMPERING], row[INSTANT]
    for channel in range(len(history.filtered)):
        history.level[channel] = 0.0
        for i in range(history.terms[history.kernel_of[channel]]):
            history.filtered[channel, i] = 0.0


@kernel
def respond(history: History, tableau: Tableau, step: float) -> None:
    """Set `gain` and `past` for a step of this length."""
    rates, weights, resolvent = history.rates, history.weights, history.resolvent
    ha = step * tableau.eigenvalues
    for k in range(len(rates)):
        tempering = history.tempering[k]
        total: Modes = 0.0
        for i in range(history.terms[k]):
            resolvent[k, i] = 1 / (1 + ha * (rates[k, i] + tempering))
            total += weights[k, i] * resolvent[k, i]
        history.gain[k] = (1 + ha * tempering) * total
        history.per_gain[k] = 1 / history.gain[k]
    for channel in range(len(history.filtered)):
        k, level, total = history.kernel_of[channel], history.level[channel], 0.0
        for i in range(history.terms[k]):
            total += weights[k, i] * (history.filtered[channel, i] - level) * resolvent[k, i]
        history.past[channel] = tableau.ones * total


@kernel
def remember(history: History, tableau: Tableau, step: float, inputs: ModeVector) -> None:
    """Move the filters to the end of the step, given its `inputs`."""
    rates, resolvent, filtered = history.rates, history.resolvent, history.filtered
    to_end = step * tableau.eigenvalues * tableau.to_end
    decay = to_end * tableau.ones
    for channel in range(len(filtered)):
        k, drive = history.kernel_of[channel], to_end * inputs[channel]
        tempering, level = history.tempering[k], history.level[channel]
        for i in range(history.terms[k]):
            loss = (rates[k, i] + tempering) * (filtered[channel, i] - level)
            filtered[channel, i] += (
                resolvent[k, i] * (rates[k, i] * drive - loss * decay)
            ).real.sum()
        if tempering == 0:
            history.level[channel] = filtered[channel, history.terms[k] - 1]  # a fast filter
