"""Figures and tables for someone choosing a policy, for any model with controls."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from fracdengue.models.declaration import Model
from fracdengue.optimal_control.optimum import Optimum
from fracdengue.optimal_control.outcome import Option, Outcome, rank
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Layer, Panel, line

if TYPE_CHECKING:  # these bring in SymPy, which the command can do without
    from fracdengue.models.problem import Problem
    from fracdengue.optimal_control.comparison import Comparison
    from fracdengue.studies.context import Context

NO_CONTROL = "no control"
DRAWN_TIMES = 301


def assuming(context: Context, problem: Problem, values: Mapping[str, float]) -> Problem:
    """A value that the paper's `parameters` state outright wins, as it does over any assumption."""
    stated = context.job.setup.parameters
    return problem.changed({name: stated.get(name, value) for name, value in values.items()})


def control_line(outcome: Outcome, name: str, label: str, **options: Any) -> Layer:
    times = np.linspace(0, outcome.solution.times[-1], DRAWN_TIMES)
    return line(times, outcome.policy.at(name, times), label, **options)


def column_line(outcome: Outcome, column: str, label: str, **options: Any) -> Layer:
    return line(outcome.solution.times, outcome.solution[column], label, **options)


def cases_label(model: Model) -> str:
    return f"Cumulative cases ({'scaled ' if sum(model.humans.values()) < 10 else ''}people)"


def comparison_figure(optimum: Optimum, baseline: Outcome) -> Figure:
    """Each control, and the cases, under the optimum, the best constant and the baseline."""
    model = optimum.task.problem.model
    policies: list[tuple[Outcome, str, dict[str, Any]]] = [
        (optimum.outcome, f"Optimal{_caveat(optimum.outcome)}", {"colour": 0, "dash": "solid"}),
        (
            optimum.constant,
            f"Best constant{_caveat(optimum.constant)}",
            {"colour": 1, "dash": "dashed"},
        ),
        (baseline, "Baseline", {"colour": "grey", "dash": "dotted"}),
    ]
    layers = {
        f"Control {notation.math(name)}": [
            control_line(outcome, name, label, **look) for outcome, label, look in policies
        ]
        for name in optimum.task.names
    }
    layers[cases_label(model)] = [
        column_line(outcome, "cases", label, **look) for outcome, label, look in policies
    ]
    time = notation.time_label(model)
    panels = [Panel(x_label=time, y_label=label, layers=lines) for label, lines in layers.items()]
    return Figure(caption=f"The optimal control of {model.name}.", panels=list(panels))


def _caveat(outcome: Outcome) -> str:
    negative = ", ".join(map(notation.math, outcome.negative))
    return f" (takes {negative} below 0)" if negative else ""


def cost_row(comparison: Comparison) -> dict[str, Any]:
    optimum, swept = comparison.optimum, comparison.swept
    return {
        "optimal cost": optimum.outcome.objective,
        "saving on no control": comparison.baseline.objective - optimum.outcome.objective,
        "residual": optimum.minimum.residual,
        "best constant": ", ".join(
            f"{optimum.constant.mean(name):.3g}"
            for name, (low, high) in optimum.task.bounds.items()
            if low < high
        ),
        "extra cost of constant": optimum.constant.objective - optimum.outcome.objective,
        "extra cost of sweep": comparison.excess,
        "residual of sweep": optimum.residual_of(swept.policy),
        "sweep iterations": swept.iterations,
        "sweep converged": swept.converged,
    }


def effectiveness_rows(
    baseline: Outcome, outcomes: Mapping[str, Outcome], whole_cases: bool = False
) -> list[dict[str, Any]]:
    """Cheapest first. Rounding to the solver's accuracy, or to whole cases, lets policies tie."""

    def rounded(value: float) -> float:
        return float(f"{value:.7g}")

    def averted(outcome: Outcome) -> float:
        if whole_cases:
            return round(baseline.cases) - round(outcome.cases)
        return rounded(baseline.cases - outcome.cases)

    every = {NO_CONTROL: baseline, **outcomes}
    options = {
        name: Option(rounded(outcome.spending), averted(outcome)) for name, outcome in every.items()
    }
    return [
        {
            "strategy": name,
            "spending": options[name].cost,
            "cases": every[name].cases,
            "cases averted": options[name].effect,
            "status": standing.status,
            "compared with": standing.against,
            "ICER": standing.ratio,
        }
        for name, standing in rank(options).items()
    ]


def formula_differences(errors: Mapping[str, Any]) -> str:
    return "; ".join(f"that for {name} is off by {error}" for name, error in errors.items())
