"""Evaluate SymPy expressions in a model's states and constants, and their slopes, with NumPy."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import sympy
from sympy.printing.numpy import SciPyPrinter
from sympy.simplify.cse_main import tree_cse

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.declaration import Model
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations, symbol

Constants = Mapping[str, Any]
Expression: TypeAlias = sympy.Expr | str
StateFunction = Callable[[Any, Constants], np.ndarray]

#: NumPy orders complex numbers by their real parts first, so with these a complex step takes the
#: side of a kink on which it lands. Its `minimum` and `maximum` do so already.
_KINKS = {
    "absolute": lambda x: np.where(np.less(x, 0), -x, x),
    "heaviside": lambda x, _: np.where(np.isnan(x), np.nan, np.greater_equal(x, 0)),
}
COMPLEX_STEP = 1e-100
#: How many numbers a batch of evaluations may hold at a time.
BATCH = 2**21

_broadcast = lru_cache(maxsize=256)(np.broadcast_shapes)


def array_function(names: Sequence[str], expressions: Any) -> Callable[[Constants], np.ndarray]:
    """Make a function of values by name. Their broadcast shape precedes that of `expressions`."""
    table = np.array(expressions, dtype=object)
    filled = {i: sympy.sympify(entry) for i, entry in enumerate(table.flat) if entry != 0}
    # Positional stand-ins keep a parameter called `gamma` or `exp` from hiding the function.
    stand_ins = {name: symbol(f"argument_{i}") for i, name in enumerate(names)}
    renaming = {}
    for free in set().union(*(entry.free_symbols for entry in filled.values())):
        if free.name not in stand_ins:
            raise unknown_name("name", free.name, names)
        renaming[free] = stand_ins[free.name]
    # With a printer and no module, SymPy imports only the functions that it prints.
    function = sympy.lambdify(
        list(stand_ins.values()),
        [entry.xreplace(renaming) for entry in filled.values()],
        [dict(_KINKS)],
        SciPyPrinter({"fully_qualified_modules": False, "order": "none"}),
        cse=lambda entries: tree_cse(entries, sympy.numbered_symbols("shared_"), order="none"),
        docstring_limit=0,
    )

    @np.errstate(all="ignore")
    def evaluate(values: Constants) -> np.ndarray:
        arguments: list[Any] = []
        shapes, is_complex = set(), False
        for name in names:
            if type(value := values[name]) is float:  # most are, and searches call this often
                arguments.append(np.float64(value))
                continue
            array = _inexact(value)
            arguments.append(array[()])
            shapes.add(array.shape)
            is_complex |= array.dtype.kind == "c"
        shape = _broadcast(*shapes)
        result = np.zeros((table.size, *shape), complex if is_complex else float)
        for i, value in zip(filled, function(*arguments), strict=True):
            result[i] = value
        return result.transpose(*range(1, result.ndim), 0).reshape(shape + table.shape)

    return evaluate


def _inexact(value: Any) -> np.ndarray:
    array = np.asarray(value)
    return array if array.dtype.kind == "c" else array.astype(float, copy=False)


def complex_step(
    function: StateFunction,
    states: Any,
    constants: Constants,
    directions: np.ndarray,
    step: float = COMPLEX_STEP,
) -> np.ndarray:
    """Differentiate along the rows of `directions`, giving [..., output, direction].

    Im f(x + i h v) / h involves no difference, so it is exact to rounding. Unlike a symbolic
    Jacobian it costs next to nothing to set up, however many compartments are coupled.
    """
    varied = {np.shape(x) for x in constants.values() if type(x) is not float}
    shape = _broadcast(np.shape(states)[:-1], *varied)
    steps = (1j * step * directions).reshape(
        len(directions), *(1,) * len(shape), directions.shape[1]
    )
    parts = 1 + steps.size * math.prod(shape) // BATCH
    batches = np.array_split(steps, parts) if parts > 1 else [steps]
    slopes = np.concatenate([function(states + batch, constants).imag / step for batch in batches])
    return slopes.transpose(*range(1, slopes.ndim), 0)


def in_batches(
    function: Callable[[Constants], np.ndarray], arrays: Constants, width: int
) -> np.ndarray:
    """Apply a function to slices of equally long arrays, if it needs `width` numbers for each."""
    cases = np.arange(len(next(iter(arrays.values()))))
    parts = np.array_split(cases, min(1 + cases.size * width // BATCH, max(cases.size, 1)))
    return np.concatenate([function({x: arrays[x][part] for x in arrays}) for part in parts])


def constant_names(model: Model) -> tuple[str, ...]:
    """The parameters, then the initial totals."""
    return (*model.parameters, *model.initial_totals)


def state_function(model: Model, expressions: Any) -> StateFunction:
    """Make a function of states, as an array [..., state], and of constants by name."""
    function = array_function((*model.states, *constant_names(model)), expressions)

    def evaluate(states: Any, constants: Constants) -> np.ndarray:
        array = _inexact(states)
        columns = array.transpose(-1, *range(array.ndim - 1))
        return function({**constants, **dict(zip(model.states, columns, strict=True))})

    return evaluate


def derivatives(expressions: Sequence[sympy.Expr], names: Sequence[str]) -> list[list[sympy.Expr]]:
    """Differentiate symbolically, giving the rows of the Jacobian."""
    variables = [symbol(name) for name in names]
    return [
        [entry.diff(x) if entry.has(x) else sympy.S.Zero for x in variables]
        for entry in expressions
    ]


@lru_cache(maxsize=512)
def written_out(model: Model, expression: Expression) -> sympy.Expr:
    """Text or SymPy, in the package's own symbols and with the model's definitions expanded."""
    if isinstance(expression, str):
        return equations(model).expand(expression)
    own = expression.xreplace({free: symbol(free.name) for free in expression.free_symbols})
    return own.xreplace(equations(model).definitions)


def values_of(problem: Problem, varied: Constants | None = None) -> dict[str, Any]:
    """Parameters, initial values and initial totals, with the `varied` arrays put in."""
    values: dict[str, Any] = {**problem.parameters, **problem.initial}
    for name, array in (varied or {}).items():
        if name not in values:
            raise unknown_name("parameter or state", name, values)
        values[name] = np.asarray(array, dtype=float)
    for name, states in problem.model.initial_totals.items():
        values[name] = sum(values[state] for state in states)
    return values


def evaluate(expression: Expression, problem: Problem, varied: Constants | None = None) -> Any:
    """An expression's value: a float, or an array if `varied` has arrays, which broadcast.

    A state's name stands for its initial value, unless `varied` gives another.
    """
    result = _compiled(problem.model, expression)(values_of(problem, varied))
    return result if result.ndim else float(result)


def require_autonomous(problem: Problem) -> None:
    """Refuse a problem whose rates change with time."""
    if problem.schedules or not equations(problem.model).is_autonomous:
        raise InputError(
            f"The rates of {problem.model.name} change with time here, but this analysis needs "
            "constant ones. Give each parameter a plain number, such as its mean over a season."
        )


@lru_cache(maxsize=256)
def _compiled(model: Model, expression: Expression) -> Callable[[Constants], np.ndarray]:
    return array_function((*model.states, *constant_names(model)), written_out(model, expression))
