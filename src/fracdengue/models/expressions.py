"""The arithmetic that declarations are written in, checked without the slow import of SymPy."""

import ast
from collections.abc import Collection
from functools import cache

from fracdengue.errors import InputError, unknown_name

TIME = "t"
SMOOTH = ("exp", "log", "sqrt", "sin", "cos", "tanh", "gamma_function")
#: These are functions only where they are called, so a parameter may have such a name too.
KINKED = ("min", "max", "abs", "step")
FUNCTIONS = (*SMOOTH, *KINKED)
RESERVED = (TIME, "pi", *SMOOTH)

_ARITHMETIC = (
    *(ast.Expression, ast.BinOp, ast.UnaryOp, ast.Name, ast.Load),
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub, ast.UAdd),
)


@cache
def names_in(expression: str) -> frozenset[str]:
    """The variables of an expression, which must be plain arithmetic."""
    try:
        nodes = list(ast.walk(ast.parse(expression.strip(), mode="eval")))
    except (SyntaxError, ValueError, RecursionError):
        nodes = []
    called = {node.func for node in nodes if isinstance(node, ast.Call)}
    if not nodes or not all(_is_allowed(node) for node in nodes):
        power = " Write a power as **, not ^." if "^" in expression else ""
        raise InputError(
            f"Cannot read {expression!r}.{power} Use numbers with a decimal point, names, "
            f"+ - * / ** and the functions {', '.join(FUNCTIONS)}."
        )
    names = (node.id for node in nodes if isinstance(node, ast.Name) and node not in called)
    return frozenset(names) - {"pi"}


def require_known(expression: str, known: Collection[str], where: str) -> None:
    if not isinstance(expression, str):
        raise InputError(f"{where} is {expression!r}. Write it as text, in quotes.")
    for name in sorted(names_in(expression) - set(known)):
        raise InputError(f"In {where}: {unknown_name('name', name, known)}")


def _is_allowed(node: ast.AST) -> bool:
    if isinstance(node, ast.Constant):
        return type(node.value) in (int, float)
    if isinstance(node, ast.Call):
        name, count = getattr(node.func, "id", None), len(node.args)
        return name in FUNCTIONS and (count > 1 if name in ("min", "max") else count == 1)
    return isinstance(node, _ARITHMETIC)
