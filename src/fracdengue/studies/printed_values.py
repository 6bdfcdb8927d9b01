"""What a paper prints, set beside what is used or derived: parameters, R0 and its indices."""

from collections.abc import Mapping
from typing import NamedTuple

import sympy

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.evaluation import evaluate, written_out
from fracdengue.analysis.local_sensitivity import normalised_indices, r0_indices
from fracdengue.analysis.r0 import r0, r0_formula
from fracdengue.models.problem import Problem
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, bars
from fracdengue.report.table import Table
from fracdengue.studies.printed_tables import PrintedTable


def parameter_table(
    problem: Problem, printed: Mapping[str, tuple[str, float | str | None]], caption: str
) -> Table:
    """`printed` holds, by parameter or state, a meaning and the paper's value if it has one."""
    used = {**problem.constants, **problem.initial}
    rows = [
        {"name": name, "meaning": meaning, "printed": value, "used": used[name]}
        for name, (meaning, value) in printed.items()
    ]
    return Table.from_rows(caption, rows)


def printed_and_used(problem: Problem, table: PrintedTable, caption: str) -> Table:
    """Set the `value` column of a printed table beside the parameters or initial values in use."""
    meanings = problem.model.meanings
    printed = {name: (meanings.get(name, ""), row["value"]) for name, row in table.items()}
    return parameter_table(problem, printed, caption)


def printed_r0(problem: Problem, formula: str) -> float:
    """In the formula, a state's name stands for its disease-free value."""
    return evaluate(formula, problem, disease_free_state(problem))


def r0_table(problem: Problem, printed: str | None = None) -> Table:
    """The printed formula, if the paper has one, above the derived one."""
    derived = r0_formula(problem.model)
    rows: list[list] = [["derived", None if derived is None else _text(derived), r0(problem)]]
    if printed:
        formula = _text(written_out(problem.model, printed))
        rows.insert(0, ["printed", formula, printed_r0(problem, printed)])
    return Table(
        caption="The basic reproduction number. The derived one is the spectral radius of the "
        "next-generation matrix.",
        columns=["reading", "formula", "value"],
        rows=rows,
    )


def _text(formula: sympy.Expr) -> str:
    """Parameters are never negative, so the bars that a square root leaves round one can go."""
    bare = {part: part.args[0] for part in formula.atoms(sympy.Abs) if part.args[0].is_Symbol}
    return str(formula.xreplace(bare))


class Indices(NamedTuple):
    """Normalised sensitivity indices by parameter; a parameter without effect is left out."""

    of_printed: dict[str, float]
    of_derived: dict[str, float]

    @classmethod
    def of(cls, problem: Problem, printed: str | None = None) -> "Indices":
        """`printed` is an R0 formula in the parameters alone."""
        derived = {name: index for name, index in r0_indices(problem).items() if abs(index) > 1e-8}
        return cls(normalised_indices(printed, problem) if printed else {}, derived)

    @property
    def names(self) -> list[str]:
        return list(self.of_printed | self.of_derived)

    def table(self, published: Mapping[str, float], caption: str) -> Table:
        rows = [
            {
                "parameter": name,
                "published": published.get(name),
                "of the printed R0": self.of_printed.get(name, 0.0),
                "of the derived R0": self.of_derived.get(name, 0.0),
            }
            for name in dict.fromkeys([*published, *self.names])
        ]
        return Table.from_rows(caption, rows)

    def figure(self, caption: str) -> Figure:
        labels = [notation.math(name) for name in self.names]
        readings = {"Printed $R_0$": self.of_printed, "Derived $R_0$": self.of_derived}
        layers = [
            bars(labels, [indices.get(name, 0.0) for name in self.names], label)
            for label, indices in readings.items()
            if indices
        ]
        y_label = "Sensitivity index of $R_0$ (% per %)"
        return Figure(
            caption=caption, panels=[Panel(x_label="Parameter", y_label=y_label, layers=layers)]
        )
