"""Figures 8 and 9, and the tables of what the optimal treatment costs and averts."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from fracdengue.optimal_control.comparison import Comparison
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Layer, Panel, line
from fracdengue.report.table import Table
from fracdengue.studies.policies import (
    DRAWN_TIMES,
    cases_label,
    column_line,
    control_line,
    cost_row,
    effectiveness_rows,
)
from fracdengue.studies.sweeps import scheme_label

#: Colours count back from the highest order, so that an order has the colour it has in Figure 2.
ORDERS_IN_FIGURE_2 = 5

ByOrder = Mapping[float, Comparison]
#: Draws one order's curves, given its label and its colour.
Curves = Callable[[Comparison, str, int], list[Layer]]


def figures(by_order: ByOrder) -> dict[str, Figure]:
    first = next(iter(by_order.values()))
    problem = first.optimum.task.problem
    model, time = problem.model, notation.time_label(problem.model)
    rate = f"Treatment rate (per {model.time_unit})"
    stalled = ", ".join(f"{order:g}" for order, one in by_order.items() if not one.swept.converged)
    remark = f" The sweep did not converge at order {stalled}." if stalled else ""
    first_colour = max(0, ORDERS_IN_FIGURE_2 - len(by_order))
    excess = max(one.excess / (one.optimum.outcome.objective or 1) for one in by_order.values())

    def panel(x_label: str, y_label: str, curves: Curves) -> Panel:
        layers = [
            layer
            for colour, (order, comparison) in enumerate(by_order.items(), first_colour)
            for layer in curves(comparison, f"$\\rho$ = {order:g}", colour)
        ]
        return Panel(x_label=x_label, y_label=y_label, layers=layers)

    def figure(caption: str, panels: Sequence[Panel], columns: Sequence[str]) -> Figure:
        return Figure(
            caption=caption,
            panels=list(panels),
            scheme=scheme_label(problem, first.method.step),
            scheme_gap=max(one.scheme_gap(columns) for one in by_order.values()),
        )

    return {
        "fig08": figure(
            "The treatment rate that the paper's sweep finds, and its cost at each iteration, by "
            f"Simpson's rule. The last cost is within {max(excess, 1e-4):.2%} of the least that "
            f"any control has.{remark}",
            [panel(time, rate, _controls), panel("Iteration", "Cost $J$ (weighted units)", _costs)],
            ["I_h"],
        ),
        "fig09": figure(
            "Every compartment under the sweep's control (solid) and without control (dashed), "
            f"by the accurate solver.{remark}",
            [panel(time, notation.column_label(model, s), _state(s)) for s in model.states],
            model.states,
        ),
        "policies": figure(
            "The optimal treatment rate (solid) beside the best constant one (dashed), and the "
            "cases under each.",
            [panel(time, rate, _rates), panel(time, cases_label(model), _cases)],
            ["cases"],
        ),
    }


def tables(by_order: ByOrder) -> dict[str, Table]:
    costs = [{"order": order, **cost_row(one)} for order, one in by_order.items()]
    effectiveness = [
        {"order": order, **row}
        for order, one in by_order.items()
        for row in effectiveness_rows(
            one.baseline, {"best constant": one.optimum.constant, "optimal": one.optimum.outcome}
        )
    ]
    return {
        "control_costs": Table.from_rows(
            "The least cost (8.2) at each order, and how much more the best constant rate and the "
            "paper's sweep cost, all under the accurate solver. A residual is the share of the "
            "cost that a change of control could still save, to first order.",
            costs,
        ),
        "cost_effectiveness": Table.from_rows(
            "Spending on treatment against new infections averted, at each order. The ICER is the "
            "extra spending for each extra case averted. The cost (8.2) counts time spent "
            "infectious, not cases, so its optimum need not be efficient here.",
            effectiveness,
        ),
    }


def _controls(one: Comparison, label: str, colour: int) -> list[Layer]:
    return [control_line(one.published, "nu_h", label, colour=colour, dash="solid")]


def _costs(one: Comparison, label: str, colour: int) -> list[Layer]:
    iterations = list(range(one.swept.iterations))
    return [line(iterations, one.swept.costs, label, colour=colour, dash="solid")]


def _state(name: str) -> Curves:
    def curves(one: Comparison, label: str, colour: int) -> list[Layer]:
        solution = one.published.solution
        drawn = np.unique(np.linspace(0, solution.times.size - 1, DRAWN_TIMES).round().astype(int))
        return [
            line(solution.times[drawn], solution[name][drawn], label, colour=colour, dash="solid"),
            column_line(one.baseline, name, f"{label}, no control", colour=colour, dash="dashed"),
        ]

    return curves


def _rates(one: Comparison, label: str, colour: int) -> list[Layer]:
    best, constant = one.optimum.outcome, one.optimum.constant
    return [
        control_line(best, "nu_h", label, colour=colour, dash="solid"),
        control_line(constant, "nu_h", f"{label}, constant", colour=colour, dash="dashed"),
    ]


def _cases(one: Comparison, label: str, colour: int) -> list[Layer]:
    best, constant = one.optimum.outcome, one.optimum.constant
    return [
        column_line(best, "cases", label, colour=colour, dash="solid"),
        column_line(constant, "cases", f"{label}, constant", colour=colour, dash="dashed"),
    ]
