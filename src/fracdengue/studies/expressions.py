"""The expressions that claims are written in: a model's arithmetic, and functions that measure.

They are parsed and checked here, without any numerical library. `quantities` evaluates them.
"""

import ast
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import FUNCTIONS, names_in

R0 = "r0"
OF_A_STATE = ("disease_free", "endemic", "initial")
OF_A_CURVE = ("peak", "peak_time", "final", "mean", "at")
#: How each is written. X is a compartment, or arithmetic on compartments.
USAGE = {
    **{name: f"{name}(X)" for name in (*OF_A_STATE, *OF_A_CURVE)},
    "at": "at(X, t)",
    "index": "index(p), or index(p, expression)",
}
_ARGUMENTS = {"at": (2,), "index": (1, 2)}
_MOST_CHARACTERS = 5000


@cache
def parsed(expression: str) -> ast.expr:
    """The syntax tree, which holds nothing but arithmetic and the functions in USAGE."""
    text = " ".join(expression.split())
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"It is over {_MOST_CHARACTERS} characters. Name its parts in `formulas`.")
    for name in re.findall(r"(\w+) ?\(", text):
        if name not in (*USAGE, *FUNCTIONS):
            raise unknown_name("function", name, (*USAGE, *FUNCTIONS))
    # To the models' checker, a function that measures looks like one that takes any arguments.
    disguised = re.sub(rf"\b({'|'.join(USAGE)}) ?\(", "max(0, ", text)
    try:
        names_in(disguised)
    except InputError as error:
        raise InputError(str(error).replace(repr(disguised), repr(text))) from None
    tree = ast.parse(text, mode="eval").body
    for node in ast.walk(tree):
        name = called(node)
        if name in USAGE and len(arguments(node)) not in _ARGUMENTS.get(name, (1,)):
            raise InputError(f"Cannot read {ast.unparse(node)}. Write {USAGE[name]}.")
    return tree


def called(node: ast.AST) -> str:
    """The name of the function, if the node is a call."""
    return getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""


def arguments(node: ast.AST) -> list[ast.expr]:
    """What an operator or a function acts on."""
    if isinstance(node, ast.Call):
        return node.args
    return [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]


@dataclass(frozen=True)
class Vocabulary:
    """The names that one paper's expressions may use."""

    model: Model
    #: The paper's own named expressions.
    formulas: Mapping[str, str]
    #: Assumptions whose values are numbers.
    assumed: Collection[str]

    def meaning(self, name: str) -> str | None:
        """The expression that a name stands for, if it stands for one."""
        return self.formulas.get(name) or self.model.definitions.get(name)

    def uses(self, expression: str) -> set[str]:
        """Check an expression, and return the names and functions that it rests on.

        A compartment is among them only where it stands outside every function that measures.
        """
        return self._uses(parsed(expression), (), {})

    def check(self, expression: str) -> set[str]:
        """Like `uses`, for an expression that must come to a single number."""
        used = self.uses(expression)
        for name in sorted(used & set(self.model.columns)):
            raise InputError(
                f"{name} changes with time. Say which value is meant, such as peak({name}), "
                f"at({name}, 10) or disease_free({name})."
            )
        return used

    def _uses(
        self, node: ast.expr, within: tuple[str, ...], known: dict[str, set[str]]
    ) -> set[str]:
        if isinstance(node, ast.Name):
            return self._name_uses(node.id, within, known)
        function, parts = called(node), [self._uses(x, within, known) for x in arguments(node)]
        if (
            function == "index"
            and ast.unparse(first := arguments(node)[0]) not in self.model.parameters
        ):
            raise unknown_name("parameter", ast.unparse(first), self.model.parameters)
        if function in (*OF_A_STATE, *OF_A_CURVE):
            for tally in (
                sorted(parts[0] & set(self.model.tally_rates)) if function in OF_A_STATE else ()
            ):
                raise InputError(f"{tally} only counts, so it has no {function} value.")
            parts[0] = parts[0] - set(self.model.columns)
        return set().union(*parts, [f"{function}()"] if function in USAGE else [])

    def _name_uses(
        self, name: str, within: tuple[str, ...], known: dict[str, set[str]]
    ) -> set[str]:
        if name in within:
            raise InputError(f"The formula {name} is defined by itself. Write it out.")
        if (meaning := self.meaning(name)) and name not in known:
            known[name] = self._uses(parsed(meaning), (*within, name), known)
        model = self.model
        names = (*model.parameters, *model.initial_totals, *model.columns, *self.assumed, R0, "pi")
        if name not in known and name not in names:
            raise unknown_name("name", name, dict.fromkeys([*names, *self.formulas]))
        return known.get(name, {name})


def written_out(name: str, formulas: Mapping[str, str]) -> str:
    """A named formula as plain arithmetic, in which X stands for disease_free(X)."""

    def replaced(word: re.Match[str]) -> str:
        return f"({written_out(word[0], formulas)})" if word[0] in formulas else word[0]

    return re.sub(r"\b[^\W\d]\w*", replaced, formulas[name].replace("disease_free(", "("))
