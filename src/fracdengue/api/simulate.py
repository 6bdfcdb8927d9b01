"""Solve a model and return its trajectory as a table."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fracdengue.api.start import Start
from fracdengue.errors import InputError, unknown_name
from fracdengue.models.catalogue import ModelLike, with_operator
from fracdengue.models.cautions import warn_of_slips
from fracdengue.models.problem import Problem
from fracdengue.progress import notify
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.diagnosis import cautions
from fracdengue.solvers.runs import Solution, require_room

SCHEMES = ("accurate", "paper")
# A trough is looked for at this many times at least, however few rows are asked for.
FEWEST_TIMES = 100
# Up to this many values, it is quicker to copy them all than for pandas to add a column.
MOST_COPIED = 50_000


def simulate(
    model: ModelLike | None = None,
    until: float | None = None,
    *,
    fit: str | Path | None = None,
    every: float | None = None,
    parameters: Mapping[str, Any] | None = None,
    initial: Mapping[str, float] | None = None,
    rtol: float = 1e-6,
    scheme: str = "accurate",
    step: float | None = None,
    operator: str | None = None,
    plot: str | Path | None = None,
) -> pd.DataFrame:
    """Solve a model from 0 to `until`; return t, each state, and cumulative `cases`.

    Parameters
    ----------
    model
        A built-in name, the path of a .py file, or a `Model`.
    until
        The end time, in the model's time unit. With `fit`, by default the end of its counts, with
        a row for each of their periods.
    fit
        In place of `model`, the folder of a fit to carry on from. `parameters` and `initial` then
        change the fitted values.
    every
        The time between rows: 1 by default, or `until` / 100 if `until` is below 1.
    parameters
        Values by name. Each is a number, a formula in t, or a pair (times, values), which is
        linear between its points and steps where a time is given twice.
    initial
        Initial values by compartment.
    rtol
        The relative error allowed in every value, under the accurate scheme.
    scheme
        "accurate", or "paper" for the scheme that a paper prints for the operator.
    step
        The fixed step of the paper's scheme, 0.2 by default.
    operator
        "caputo", "atangana-baleanu" or "caputo-fabrizio", in place of the model's own.
    plot
        A .png, .pdf or .svg file to draw the solution in.

    Returns
    -------
    pandas.DataFrame
        A row for each time. A warning on stderr tells of a trough below one individual, or of an
        equation that is ill-posed at the initial state. With `fit` there are also the `date`, the
        count that is `expected` since the row before, and 95% bands, such as `cases_low`.

    Raises
    ------
    InputError
        If the input cannot be used.
    SolverError
        If no solution can be trusted to `rtol`.
    """
    start = Start.of(model, fit, parameters, initial)
    declared, fitted = start.model, start.fitted
    problem = Problem.of(with_operator(declared, operator), start.parameters, start.initial)
    warn_of_slips(problem)
    if fitted and until is None and every is None:
        times = fitted.edges
    else:
        times = _times(start.horizon(until), every, len(declared.columns) + 1)
    if scheme not in SCHEMES:
        raise unknown_name("scheme", scheme, SCHEMES)
    if scheme == "paper":
        from fracdengue.solvers.published import DEFAULT_STEP, solve_as_published

        solution = solve_as_published(problem, times, DEFAULT_STEP if step is None else step)
    elif step is not None:
        raise InputError("The accurate scheme chooses its own steps. Set rtol, or scheme paper.")
    else:
        solution = _solve_with_cautions(problem, times, rtol)
    table = _table(times, solution.values[:, : len(declared.columns)], declared.columns)
    if fitted:
        table = fitted.with_bands(problem, table, has_bands=scheme != "paper")
    if fitted and plot is not None:
        fitted.plot(problem.model, table, Path(plot))
    elif plot is not None:
        from fracdengue.report.outputs import plot_trajectory

        plot_trajectory(problem.model, table, Path(plot))
    return table


def _solve_with_cautions(problem: Problem, times: np.ndarray, rtol: float) -> Solution:
    grid = times
    if times.size < FEWEST_TIMES:
        # Off any round time, at which a compartment may be just running out.
        grid = np.union1d(times, (np.arange(FEWEST_TIMES) + math.pi / 4) * times[-1] / FEWEST_TIMES)
    solution = solve(problem, grid, rtol)
    for caution in cautions(problem, solution):
        notify(f"Warning: {caution}")
    if grid is times:
        return solution
    return replace(solution, times=times, values=solution.values[np.searchsorted(grid, times)])


def _times(until: float, every: float | None, width: int) -> np.ndarray:
    _require_positive("until", until)
    if every is None:
        every = 1.0 if until >= 1 else until / 100
    _require_positive("every", every)
    require_room(until / every * width)
    times = np.arange(max(1, math.ceil(until / every * (1 - 1e-12))) + 1) * float(every)
    times[-1] = until
    return times


def _require_positive(name: str, value: object) -> None:
    if not isinstance(value, Real) or not 1e-30 < float(value) < 1e30:
        raise InputError(f"{name} is {value!r}. Give a finite number above 0.")


def _table(times: np.ndarray, values: np.ndarray, columns: tuple[str, ...]) -> pd.DataFrame:
    if values.size <= MOST_COPIED:
        joined = np.concatenate([times[None], values.T]).T
        return pd.DataFrame(joined, columns=_header("t", *columns).copy(), copy=False)
    table = pd.DataFrame(values, columns=_header(*columns), copy=False)
    table.insert(0, "t", times)
    return table


@lru_cache(maxsize=64)
def _header(*columns: str) -> pd.Index:
    """Building an index of text costs pandas more than the rest of the table."""
    return pd.Index(columns)
