"""What every solver takes and returns: runs of one problem as arrays, and their results."""

from collections import Counter
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.compiled import compile_model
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


@dataclass(frozen=True)
class Runs:
    """Runs of one problem, a row each, in the layout that `models.contract` describes."""

    problem: Problem
    starts: np.ndarray  # [run, column]
    constants: np.ndarray  # [run, constant]

    @classmethod
    def of(cls, problem: Problem, varied: Mapping[str, Any]) -> "Runs":
        """Make the runs. `varied` gives parameters or initial values an array each."""
        model = problem.model
        if len(model.states) > MAX_COMPARTMENTS:
            raise InputError(
                f"{model.name} has {len(model.states):,} compartments; the solvers' limit is "
                f"{MAX_COMPARTMENTS}. Merge some of its groups."
            )
        lengths = {np.size(values) for values in varied.values()} or {1}
        if len(lengths) > 1:
            raise InputError("The varied values differ in length. Give one value a run for each.")
        count, parameters = lengths.pop(), len(model.parameters)
        starts = np.zeros((count, len(model.columns)))
        constants = np.zeros((count, compile_model(model).constants))
        starts[:, : len(model.states)] = list(problem.initial.values())
        constants[:, 1 : 1 + parameters] = list(problem.parameters.values())
        runs = cls(problem, starts, constants)
        for name, values in varied.items():
            runs[name][:] = values
        for i, states in enumerate(model.initial_totals.values(), start=1 + parameters):
            constants[:, i] = sum(runs[state] for state in states)
        if varied:
            runs._check_ranges()
        return runs

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, name: str) -> np.ndarray:
        """A parameter or initial value, across the runs."""
        model = self.problem.model
        if name in model.initial:
            return self.starts[:, model.states.index(name)]
        return self.constants[:, self.place(name)]

    def place(self, parameter: str) -> int:
        names = list(self.problem.parameters)
        if parameter not in names:
            raise unknown_name("parameter or state", parameter, [*names, *self.problem.initial])
        return 1 + names.index(parameter)

    @property
    def remembered(self) -> np.ndarray:
        """For each memory term, the index of its state."""
        model = self.problem.model
        states = [model.states.index(term.state) for term in model.memories.values()]
        return np.array(states, dtype=np.int64)

    @property
    def kernel_of(self) -> np.ndarray:
        """For each state and then each memory term, the index of its kernel."""
        model, orders = self.problem.model, self._state_orders()
        states = [orders.index(model.state_orders.get(state)) for state in model.states]
        memories = range(len(orders), len(orders) + len(model.memories))
        return np.array([*states, *memories], dtype=np.int64)

    def kernels(self) -> np.ndarray:
        """[run, kernel, column]: one for each order of the derivatives, then the memory terms'."""
        model, orders = self.problem.model, self._state_orders()
        kernels = np.zeros((len(self), len(orders) + len(model.memories), 4))
        for k, name in enumerate(orders):
            row, kernel = kernels[:, k], model.operator.kernel(self[name] if name else 1.0)
            row[:, INSTANT], row[:, SCALE], row[:, ORDER] = kernel
        for k, term in enumerate(model.memories.values(), start=len(orders)):
            row = kernels[:, k]
            row[:, ORDER], row[:, TEMPERING] = self[term.order], self[term.tempering]
            row[:, SCALE] = 1.0
        return kernels

    def _state_orders(self) -> list[str | None]:
        """The distinct orders of the derivatives; None stands for the ordinary one."""
        return [*dict.fromkeys(self.problem.model.state_orders.values())] or [None]

    def only(self, chosen: np.ndarray) -> "Runs":
        return replace(self, starts=self.starts[chosen], constants=self.constants[chosen])

    def empty_values(self, times: int) -> np.ndarray:
        require_room(len(self) * times * self.starts.shape[1])
        return np.empty((len(self), times, self.starts.shape[1]))

    def _check_ranges(self) -> None:
        orders = self.constants[:, [self.place(name) for name in self.problem.model.orders]]
        if not ((orders > 0) & (orders <= 1)).all():
            raise InputError("A varied order lies outside (0, 1]. Narrow its range.")
        if not ((self.constants >= 0).all() and (self.starts >= 0).all()):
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
