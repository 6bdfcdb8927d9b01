"""min, max, abs and step as SymPy functions that can be differentiated, printed and evaluated.

SymPy's own differentiate into Dirac deltas and complex parts, which no solver can use. Here a
derivative on a kink is the one from the right, which is the one that matters at an empty
compartment: max(0, I) and min(a I, b I) have the slopes 1 and min(a, b) at I = 0.

The classes are named as a rate writes them, so that a printed expression can be read back.
"""

from typing import Any

import sympy


class Kink(sympy.Function):
    """A function that is one of three `pieces`, as its `switch` is below, at or above 0."""

    is_extended_real = True
    #: Source text, with the arguments as {0}, {1}, ...: for numbers, and for NumPy arrays.
    scalar_code: str
    array_code: tuple[str, str]

    @staticmethod
    def split(*arguments: sympy.Expr) -> tuple[sympy.Expr, ...]:
        """The switch, then the three pieces."""
        raise NotImplementedError

    @property
    def switch(self) -> sympy.Expr:
        return self.split(*self.args)[0]

    @property
    def pieces(self) -> tuple[sympy.Expr, ...]:
        return self.split(*self.args)[1:]

    @classmethod
    def eval(cls, *arguments: sympy.Expr) -> sympy.Expr | None:
        switch, below, at, above = cls.split(*arguments)
        if switch is sympy.nan:
            return sympy.nan
        if below == at == above or switch.is_zero:
            return at
        if switch.is_extended_negative:
            return below
        return above if switch.is_extended_positive else None

    def _eval_derivative(self, variable: sympy.Symbol) -> sympy.Expr:
        below, at, above = (piece.diff(variable) for piece in self.pieces)
        leaving = by_sign(self.switch.diff(variable), below, at, above)
        return by_sign(self.switch, below, leaving, above)

    def _pythoncode(self, printer: Any) -> str:
        return self.scalar_code.format(*map(printer._print, self.args))

    def _numpycode(self, printer: Any) -> str:
        function, call = self.array_code
        name = printer._module_format(f"numpy.{function}")
        return call.format(*map(printer._print, self.args), f=name)


class by_sign(Kink):
    """by_sign(switch, below, at, above). It arises in derivatives; a rate cannot use it."""

    nargs = 4
    scalar_code = "(({1}) if ({0}) < 0 else ({3}) if ({0}) > 0 else ({2}))"
    array_code = ("where", "{f}(({0}) < 0, {1}, {f}(({0}) > 0, {3}, {2}))")

    @staticmethod
    def split(*arguments: sympy.Expr) -> tuple[sympy.Expr, ...]:
        return arguments

    def _sympystr(self, printer: Any) -> str:
        switch, below, at, above = self.args
        steps = at + (below - at) * (1 - step(switch)) + (above - at) * (1 - step(-switch))
        return f"({printer._print(steps)})"


class step(Kink):
    """0 below 0, and 1 from 0 on."""

    nargs = 1
    scalar_code = "(math.tanh({0}) // 2 + 1)"  # unlike a comparison, this passes a NaN on
    array_code = ("heaviside", "{f}({0}, 1.0)")

    @staticmethod
    def split(*arguments: sympy.Expr) -> tuple[sympy.Expr, ...]:
        return arguments[0], sympy.S.Zero, sympy.S.One, sympy.S.One


class abs(Kink):
    nargs = 1
    scalar_code = "abs({0})"
    array_code = ("absolute", "{f}({0})")

    @staticmethod
    def split(*arguments: sympy.Expr) -> tuple[sympy.Expr, ...]:
        (x,) = arguments
        return x, -x, x, x


class min(Kink):
    nargs = 2
    scalar_code = "min({0}, {1})"
    array_code = ("minimum", "{f}({0}, {1})")

    @staticmethod
    def split(*arguments: sympy.Expr) -> tuple[sympy.Expr, ...]:
        a, b = arguments
        return a - b, a, a, b


class max(Kink):
    nargs = 2
    scalar_code = "max({0}, {1})"
    array_code = ("maximum", "{f}({0}, {1})")

    @staticmethod
    def split(*arguments: sympy.Expr) -> tuple[sympy.Expr, ...]:
        a, b = arguments
        return a - b, b, a, a
