"""Write a model's names, units and arithmetic as a reader expects them, in TeX."""

import ast

from fracdengue.models.declaration import Model
from fracdengue.models.expressions import syntax_tree

_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi "
    "psi omega Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega"
)
GREEK = frozenset(_LETTERS.split())


def math(name: str) -> str:
    """Write a name as TeX: beta_vh becomes $\\beta_{vh}$, and a word stays a word."""
    stem, _, subscript = name.partition("_")
    if (len(stem) != 1 and stem not in GREEK) or not (subscript or "x").isalnum():
        return name
    letter = f"\\{stem}" if stem in GREEK else stem
    return f"${letter}_{{{subscript}}}$" if subscript else f"${letter}$"


def time_label(model: Model) -> str:
    return f"Time ({model.time_unit}s)"


def column_label(model: Model, column: str) -> str:
    """An axis label for a compartment or a tally, with its unit."""
    if column not in model.initial:
        return f"Cumulative {column}"
    species = "people" if column in model.humans else "mosquitoes"
    is_scaled = sum(model.humans.values()) < 10
    return f"{math(column)} ({'scaled ' if is_scaled else ''}{species})"


_FUNCTIONS = {"gamma_function": r"\Gamma", "step": r"\mathrm{step}"}


def tex_name(name: str) -> str:
    stem, _, subscript = name.strip("_").partition("_")
    letter = f"\\{stem}" if stem in GREEK else stem if len(stem) == 1 else rf"\mathrm{{{stem}}}"
    return f"{letter}_{{{subscript.replace('_', ',')}}}" if subscript else letter


def tex(expression: str, *, stacked: bool = True) -> str:
    """Write an expression as TeX, in its own order, with fractions stacked or on one line."""
    return _Printer(stacked).visit(_tree(expression))


def summed(rates: list[str], common: str | None) -> str:
    """The sum of some rates, with the factor `common` taken out if each ends in it."""
    trees = [_tree(rate) for rate in rates]
    rest = [
        ast.unparse(tree.left)
        for tree in trees
        if isinstance(tree, ast.BinOp)
        and isinstance(tree.op, ast.Mult)
        and ast.unparse(tree.right) == common
    ]
    if len(rest) == len(rates):
        return f"({' + '.join(rest)}) * {common}"
    return " + ".join(map(ast.unparse, trees))


def tex_term(expression: str) -> str:
    """Write an expression as TeX, in brackets if it could not otherwise follow a minus sign."""
    return _Printer(stacked=True).factor(_tree(expression))


def _tree(expression: str) -> ast.expr:
    return syntax_tree(expression, {"Abs": 1})


class _Printer(ast.NodeVisitor):
    def __init__(self, stacked: bool) -> None:
        self.stacked = stacked

    def visit_Name(self, node: ast.Name) -> str:
        return tex_name(node.id)

    def visit_Constant(self, node: ast.Constant) -> str:
        mantissa, _, exponent = repr(node.value).partition("e")
        return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa

    def visit_UnaryOp(self, node: ast.UnaryOp) -> str:
        return ("-" if isinstance(node.op, ast.USub) else "") + self.factor(node.operand)

    def visit_Call(self, node: ast.Call) -> str:
        name, argument = ast.unparse(node.func), ", ".join(map(self.visit, node.args))
        if name in ("abs", "Abs"):  # SymPy writes the second into derived formulas
            return f"|{argument}|"
        if name == "sqrt":
            return rf"\sqrt{{{argument}}}"
        return _FUNCTIONS.get(name, f"\\{name}") + f"({argument})"

    def visit_BinOp(self, node: ast.BinOp) -> str:
        left, right = node.left, node.right
        match node.op:
            case ast.Add():
                return f"{self.visit(left)} + {self.visit(right)}"
            case ast.Sub():
                return f"{self.visit(left)} - {self.factor(right)}"
            case ast.Pow():
                return f"{self.atom(left)}^{{{_Printer(stacked=False).visit(right)}}}"
            case ast.Div() if self.stacked:
                return rf"\frac{{{self.visit(left)}}}{{{self.visit(right)}}}"
            case ast.Div():
                divisor = self.visit(right) if _is(right, ast.Pow) else self.atom(right)
                return f"{self.factor(left)} / {divisor}"
        if not self.stacked and (quotient := _as_quotient(node)):
            return self.visit(quotient)
        second = self.factor(right)
        return self.factor(left) + (r" \cdot " if second[0].isdigit() else r" \, ") + second

    def factor(self, node: ast.expr) -> str:
        is_sum = _is(node, ast.Add) or _is(node, ast.Sub) or isinstance(node, ast.UnaryOp)
        return f"({self.visit(node)})" if is_sum else self.visit(node)

    def atom(self, node: ast.expr) -> str:
        text = self.visit(node)
        is_compound = isinstance(node, ast.BinOp | ast.UnaryOp) or r"\times" in text
        return f"({text})" if is_compound else text


def _as_quotient(product: ast.expr) -> ast.BinOp | None:
    """Rewrite a / b * c as a c / b, since on one line a / b c would read as a / (b c)."""
    match product:
        case ast.BinOp(op=ast.Div()):
            return product
        case ast.BinOp(left, ast.Mult(), right) if inner := _as_quotient(left):
            return ast.BinOp(ast.BinOp(inner.left, ast.Mult(), right), ast.Div(), inner.right)
    return None


def _is(node: ast.expr, operation: type[ast.operator]) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, operation)
