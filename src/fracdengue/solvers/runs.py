"""What every solver takes and returns: runs of one problem as arrays, and their results."""

from collections import Counter
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.compiled import compile_model
from fracdengue.models.declaration import Model
from fracdengue.models.problem import Problem
from fracdengue.solvers.radau.kernels import INSTANT, ORDER, SCALE, TEMPERING
from fracdengue.solvers.status import DONE, REASONS

MAX_VALUES = 100_000_000  # 0.8 GB
# A step factorises dense matrices, so time grows with the cube of this.
MAX_COMPARTMENTS = 500


@dataclass(frozen=True)
class Solution:
    times: np.ndarray
    columns: tuple[str, ...]
    values: np.ndarray  # [time, column]
    error: float = np.nan  # estimated: the largest relative error of any value
    steps: int = 0

    def __getitem__(self, column: str) -> np.ndarray:
        return self.values[:, self.columns.index(column)]


@dataclass(frozen=True)
class Batch:
    times: np.ndarray
    columns: tuple[str, ...]
    values: np.ndarray  # [run, time, column]; NaN throughout a run that failed
    status: np.ndarray  # [run]

    def __getitem__(self, column: str) -> np.ndarray:
        return self.values[:, :, self.columns.index(column)]

    @property
    def ok(self) -> np.ndarray:
        return self.status == DONE

    @property
    def failures(self) -> dict[str, int]:
        """How many runs failed, by reason."""
        return dict(Counter(REASONS[code] for code in self.status[~self.ok]))


class Layout:
    """Where a model's numbers lie in the arrays of its runs, as `models.contract` describes."""

    def __init__(self, model: Model) -> None:
        if len(model.states) > MAX_COMPARTMENTS:
            raise InputError(
                f"{model.name} has {len(model.states):,} compartments; the solvers' limit is "
                f"{MAX_COMPARTMENTS}. Merge some of its groups."
            )
        self.states = {name: i for i, name in enumerate(model.states)}
        self.parameters = {name: i for i, name in enumerate(model.parameters, start=1)}
        self.orders = np.array([self.parameters[name] for name in model.orders], dtype=int)
        #: The distinct orders of the derivatives; None stands for the ordinary one.
        self.derivatives = [*dict.fromkeys(map(model.state_orders.get, model.states))]
        states = [self.derivatives.index(model.state_orders.get(x)) for x in model.states]
        memories = len(self.derivatives) + np.arange(len(model.memories))
        #: For each state and then each memory term, the index of its kernel.
        self.kernel_of = np.array([*states, *memories], dtype=np.int64)
        #: For each memory term, the index of its state.
        self.remembered = np.array(
            [self.states[x.state] for x in model.memories.values()], np.int64
        )


layout_of = lru_cache(maxsize=256)(Layout)


@dataclass(frozen=True)
class Runs:
    """Runs of one problem, a row each."""

    problem: Problem
    layout: Layout
    starts: np.ndarray  # [run, column]
    constants: np.ndarray  # [run, constant]

    @classmethod
    def of(cls, problem: Problem, varied: Mapping[str, Any]) -> "Runs":
        """Make the runs. `varied` gives parameters or initial values an array each."""
        model, layout = problem.model, layout_of(problem.model)
        lengths = {np.size(values) for values in varied.values()} or {1}
        if len(lengths) > 1:
            raise InputError("The varied values differ in length. Give one value a run for each.")
        count, parameters = lengths.pop(), len(model.parameters)
        starts = np.zeros((count, len(model.columns)))
        constants = np.zeros((count, compile_model(model).constants))
        starts[:, : len(model.states)] = list(problem.initial.values())
        constants[:, 1 : 1 + parameters] = list(problem.parameters.values())
        runs = cls(problem, layout, starts, constants)
        for name, values in varied.items():
            runs[name][:] = values
        for i, states in enumerate(model.initial_totals.values(), start=1 + parameters):
            constants[:, i] = sum(runs[state] for state in states)
        if varied and count:
            runs._check_ranges()
        return runs

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, name: str) -> np.ndarray:
        """A parameter or initial value, across the runs."""
        if name in self.layout.states:
            return self.starts[:, self.layout.states[name]]
        return self.constants[:, self.place(name)]

    def place(self, parameter: str) -> int:
        places = self.layout.parameters
        if parameter not in places:
            raise unknown_name("parameter or state", parameter, [*places, *self.layout.states])
        return places[parameter]

    @property
    def remembered(self) -> np.ndarray:
        return self.layout.remembered

    @property
    def kernel_of(self) -> np.ndarray:
        return self.layout.kernel_of

    def kernels(self) -> np.ndarray:
        """[run, kernel, column]: one for each order of the derivatives, then the memory terms'."""
        model, orders = self.problem.model, self.layout.derivatives
        kernels = np.zeros((len(self), len(orders) + len(model.memories), 4))
        kernels[:, :, SCALE] = 1.0
        for k, name in enumerate(orders):
            row, kernel = kernels[:, k], model.operator.kernel(self[name] if name else 1.0)
            row[:, INSTANT], row[:, SCALE], row[:, ORDER] = kernel
        for k, term in enumerate(model.memories.values(), start=len(orders)):
            kernels[:, k, ORDER], kernels[:, k, TEMPERING] = self[term.order], self[term.tempering]
        return kernels

    def only(self, chosen: np.ndarray) -> "Runs":
        return replace(self, starts=self.starts[chosen], constants=self.constants[chosen])

    def empty_values(self, times: int) -> np.ndarray:
        require_room(len(self) * times * self.starts.shape[1])
        return np.empty((len(self), times, self.starts.shape[1]))

    def _check_ranges(self) -> None:
        orders = self.constants.take(self.layout.orders, axis=1)
        if orders.size and not 0 < orders.min() <= orders.max() <= 1:
            raise InputError("A varied order lies outside (0, 1]. Narrow its range.")
        if not (self.constants.min() >= 0 and self.starts.min() >= 0):
            raise InputError("A varied value is negative or not a number. Narrow its range.")


def require_room(values: float) -> None:
    if values > MAX_VALUES:
        raise InputError(
            f"That would return {values:.3g} numbers; the limit is {MAX_VALUES:,} (0.8 GB of "
            "memory). Ask for fewer output times (a larger `every`), or fewer runs at once."
        )


def output_times(times: Any) -> np.ndarray:
    grid = np.array(times, dtype=float, ndmin=1)
    increasing = grid.ndim == 1 and grid.size and (grid[1:] > grid[:-1]).all()
    if not (increasing and grid[0] >= 0 and 0 < grid[-1] < np.inf):
        raise InputError("Output times must increase, from 0 or later, to a finite time above 0.")
    return grid


def across_cores(work: Callable[[slice], None], count: int, cores: int) -> None:
    """Share the runs among threads, as compiled code releases the GIL. No result depends on it."""
    if cores <= 1 or count <= 1:
        work(slice(0, count))
        return
    # Several pieces a core even out runs of unequal cost.
    size = max(-(-count // (8 * cores)), min(32, -(-count // cores)))
    with ThreadPoolExecutor(cores) as pool:
        list(pool.map(work, (slice(i, i + size) for i in range(0, count, size))))
