"""The expressions that claims are written in: a model's arithmetic, and functions that measure.

They are parsed and checked here, without any numerical library. `quantities` evaluates them.
"""

import ast
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import Arities, called, operands, require_known, syntax_tree

R0 = "r0"
_DEEPEST = 30
OF_A_STATE = ("disease_free", "endemic", "initial")
OF_A_CURVE = ("peak", "peak_time", "final", "mean", "at")
_MEASURING: Arities = {
    **dict.fromkeys((*OF_A_STATE, *OF_A_CURVE), 1),
    "at": 2,
    "index": range(1, 3),
}


@lru_cache(maxsize=4096)
def parsed(expression: str) -> ast.expr:
    """The syntax tree, which holds nothing but arithmetic and the functions that measure."""
    return syntax_tree(" ".join(expression.split()), _MEASURING)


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
        return self._expression_uses(expression, (), {})

    def check(self, expression: str) -> set[str]:
        """Like `uses`, for an expression that must come to a single number."""
        used = self.uses(expression)
        for name in sorted(used & set(self.model.columns)):
            raise InputError(
                f"{name} changes with time. Say which value is meant, such as peak({name}), "
                f"at({name}, 10) or disease_free({name})."
            )
        return used

    def _expression_uses(
        self, text: str, within: tuple[str, ...], known: dict[str, set[str]]
    ) -> set[str]:
        model = self.model
        names = (*model.parameters, *model.initial_totals, *model.columns, *model.definitions)
        names += (*self.formulas, *self.assumed, R0)
        require_known(" ".join(text.split()), names, repr(text[:60]), _MEASURING)
        return self._uses(parsed(text), within, known)

    def _uses(
        self, node: ast.expr, within: tuple[str, ...], known: dict[str, set[str]]
    ) -> set[str]:
        if isinstance(node, ast.Name):
            return self._name_uses(node.id, within, known)
        function, parts = called(node), [self._uses(x, within, known) for x in operands(node)]
        if (
            function == "index"
            and ast.unparse(first := operands(node)[0]) not in self.model.parameters
        ):
            raise unknown_name("parameter", ast.unparse(first), self.model.parameters)
        if function in (*OF_A_STATE, *OF_A_CURVE):
            for tally in (
                sorted(parts[0] & set(self.model.tally_rates)) if function in OF_A_STATE else ()
            ):
                raise InputError(f"{tally} only counts, so it has no {function} value.")
            parts[0] = parts[0] - set(self.model.columns)
        return set().union(*parts, [f"{function}()"] if function in _MEASURING else [])

    def _name_uses(
        self, name: str, within: tuple[str, ...], known: dict[str, set[str]]
    ) -> set[str]:
        if name in within or len(within) > _DEEPEST:
            raise InputError(f"The formula {name} rests on itself, or on too many. Write it out.")
        if (meaning := self.meaning(name)) and name not in known:
            known[name] = self._expression_uses(meaning, (*within, name), known)
        return known.get(name, {name})


def written_out(name: str, formulas: Mapping[str, str]) -> str:
    """A named formula as plain arithmetic, in which X stands for disease_free(X)."""

    def replaced(word: re.Match[str]) -> str:
        return f"({written_out(word[0], formulas)})" if word[0] in formulas else word[0]

    return re.sub(r"\b[^\W\d]\w*", replaced, formulas[name].replace("disease_free(", "("))
