"""Optimal treatment at each order, by the paper's sweep and by the exact gradient."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fracdengue.errors import SolverError
from fracdengue.optimal_control.comparison import Comparison
from fracdengue.optimal_control.formulation import ControlProblem
from fracdengue.optimal_control.optimum import optimise
from fracdengue.optimal_control.sweep import Conditions, Method, sweep
from fracdengue.papers.hanif import printed
from fracdengue.papers.hanif.settings import Treatment
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Layer, Panel, line, points
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.policies import (
    assuming,
    cases_label,
    column_line,
    control_line,
    cost_row,
    effectiveness_rows,
    formula_differences,
)
from fracdengue.studies.sweeps import scheme_label

ByOrder = Mapping[float, Comparison]

#: Figure 9's compartments: 1 for one said to rise under the control, -1 for one said to fall.
DIRECTIONS = {"S_h": 1, "E_h": -1, "I_h": -1, "T_h": 1, "R_h": 1, "P_h": 1, "I_v": -1}


def formulas(by_order: ByOrder) -> dict[str, Measurement]:
    last = by_order[max(by_order)]
    wrong_law = last.conditions.control_errors()
    return {
        "hanif.adjoint": _adjoint(last),
        "hanif.adjoint.sign": _sign(last, max(by_order)),
        "hanif.control.formula": Measurement(
            computed=not wrong_law,
            note=f"By symbolic differentiation, {formula_differences(wrong_law) or 'it is exact'}.",
        ),
    }


def stated_results(by_order: ByOrder) -> dict[str, Measurement]:
    if any(comparison.optimum.shortfall for comparison in by_order.values()):
        note = "The optimiser did not converge at every order."
        return dict.fromkeys(_MEASURES, Measurement(computed=None, note=note))
    return {claim: _unless_broken(measure, by_order) for claim, measure in _MEASURES.items()}


def _unless_broken(measure: Callable[[ByOrder], Measurement], by_order: ByOrder) -> Measurement:
    try:
        return measure(by_order)
    except SolverError as error:
        return Measurement(computed=None, note=str(error))


def _adjoint(comparison: Comparison) -> Measurement:
    errors = comparison.conditions.adjoint_errors()
    amended = Conditions(comparison.conditions.model, printed.AMENDED, printed.CONTROLS)
    other = sweep(comparison.optimum.task, amended, comparison.method).policy
    moved = np.abs(other.values["nu_h"] - comparison.swept.policy.values["nu_h"]).max()
    return Measurement(
        computed=not errors,
        note=f"Of the eight equations, {formula_differences(errors) or 'none is off'}. That may "
        "be a misprint of our copy, and it is harmless: G_5 and G_6 are both zero throughout, and "
        f"putting G_6 for G_5 moves the control by {moved:.2g}.",
    )


def _sign(comparison: Comparison, order: float) -> Measurement:
    optimum = comparison.optimum
    literal = replace(comparison.conditions, adjoints=printed.RIGHT_SIDED)
    other = replace(comparison, conditions=literal)
    try:
        cost, missed = other.published.objective, other.saving_missed
    except SolverError as error:
        return Measurement(computed=False, note=f"With that sign the sweep fails. {error}")
    ending = "converges to" if other.swept.converged else "does not converge, and stops at"
    return Measurement(
        computed=missed <= 0.01,
        note="The paper does not define its right-sided derivative. The usual one is -d/dt at "
        f"order 1; with it the sweep at order {order:g} {ending} a mean rate of "
        f"{other.published.mean('nu_h'):.3g} and a cost of {cost:.4g}, against the optimum's "
        f"{optimum.outcome.objective:.4g}. Our figures therefore take the opposite sign, "
        f"which gives {comparison.published.objective:.4g}.",
    )


def _final_rate(by_order: ByOrder) -> Measurement:
    rates = [one.optimum.outcome.policy.values["nu_h"][-1] for one in by_order.values()]
    return Measurement(
        computed=max(rates),
        note=f"The optimal rate ends at {_listed(rates, by_order, '.2g')}. Below order 1 the "
        "operator has an instant part, so treatment pays to the last and the adjoint does not "
        "vanish at the final time.",
    )


def _minimum(by_order: ByOrder) -> Measurement:
    excess = [one.excess / (one.optimum.outcome.objective or 1) for one in by_order.values()]
    return Measurement(
        computed=max(excess),
        note="Under the accurate solver the sweep's control costs more than the optimum by a "
        f"share of {_listed(excess, by_order, '.1e')}.",
    )


def _iterations(by_order: ByOrder) -> Measurement:
    sweeps = [one.swept for one in by_order.values()]
    counts = [one.iterations for one in sweeps]
    rises = counts == sorted(counts) and counts[-1] > counts[0]
    return Measurement(
        computed=rises if all(one.converged for one in sweeps) and len(sweeps) > 1 else None,
        note=f"The sweep takes {_listed(counts, by_order, 'd')}. The paper prints neither its "
        "tolerance nor its first guess.",
    )


def _cost_trend(by_order: ByOrder) -> Measurement:
    costs = [one.optimum.outcome.objective for one in by_order.values()]
    spending = [one.optimum.outcome.spending for one in by_order.values()]
    return Measurement(
        computed=_falls(costs),
        as_published=_falls([one.swept.costs[-1] for one in by_order.values()]),
        note=f"The least cost is {_listed(costs, by_order, '.4g')}. The part of it that is spent "
        f"on treatment is {', '.join(f'{value:.3g}' for value in spending)}.",
    )


def _against_constant(by_order: ByOrder) -> Measurement:
    optima = [one.optimum for one in by_order.values()]
    savings = [1 - one.outcome.objective / (one.constant.objective or 1) for one in optima]
    return Measurement(
        computed=min(savings) > max(one.rtol for one in optima),
        as_published=all(
            one.published.objective < one.optimum.constant.objective for one in by_order.values()
        ),
        note=f"Against the best constant rate the optimum saves {_listed(savings, by_order, '.1%')}"
        ". It cannot cost more, since a constant rate is one of those that it chooses from.",
    )


def _effect_on(state: str) -> Callable[[ByOrder], Measurement]:
    def measure(by_order: ByOrder) -> Measurement:
        before = np.array([one.baseline.solution[state][-1] for one in by_order.values()])
        after = np.array([one.optimum.outcome.solution[state][-1] for one in by_order.values()])
        changes = [f"from {old:.3g} to {new:.3g}" for old, new in zip(before, after, strict=True)]
        return Measurement(
            computed=bool((DIRECTIONS[state] * (after - before) > 0).all()),
            note=f"At the final time the control takes {state} {_listed(changes, by_order, 's')}.",
        )

    return measure


def _falls(values: list[float]) -> bool | None:
    return all(later < earlier for earlier, later in pairwise(values)) if values[1:] else None


def _listed(values: Iterable[object], orders: Iterable[float], style: str) -> str:
    numbers = ", ".join(format(value, style) for value in values)
    return f"{numbers} at orders {', '.join(f'{order:g}' for order in orders)}"


_MEASURES: dict[str, Callable[[ByOrder], Measurement]] = {
    "hanif.adjoint.transversality": _final_rate,
    "hanif.control.minimum": _minimum,
    "hanif.control.iterations": _iterations,
    "hanif.control.cost-trend": _cost_trend,
    "hanif.control.constant": _against_constant,
    **{f"hanif.control.{state}": _effect_on(state) for state in DIRECTIONS},
}


#: Draws one order's curves, given its label and its colour.
Curves = Callable[[Comparison, str, int], list[Layer]]


def figures(by_order: ByOrder) -> dict[str, Figure]:
    first = next(iter(by_order.values()))
    problem = first.optimum.task.problem
    model, time = problem.model, notation.time_label(problem.model)
    rate = f"Treatment rate (per {model.time_unit})"
    stalled = ", ".join(f"{order:g}" for order, one in by_order.items() if not one.swept.converged)
    remark = f" The sweep did not converge at order {stalled}." if stalled else ""

    def panel(x_label: str, y_label: str, curves: Curves) -> Panel:
        layers = [
            layer
            for colour, (order, comparison) in enumerate(by_order.items())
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
            "The treatment rate that the paper's sweep finds (lines) with the true optimum "
            f"(points), and the sweep's cost at each iteration, by Simpson's rule.{remark}",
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
    optimum = one.optimum.outcome
    times = optimum.solution.times[:: optimum.solution.times.size // 20]
    return [
        control_line(one.published, "nu_h", label, colour=colour, dash="solid"),
        points(times, optimum.policy.at("nu_h", times), f"{label}, optimum", colour=colour),
    ]


def _costs(one: Comparison, label: str, colour: int) -> list[Layer]:
    iterations = list(range(one.swept.iterations))
    return [line(iterations, one.swept.costs, label, colour=colour, dash="solid")]


def _state(name: str) -> Curves:
    return lambda one, label, colour: [
        column_line(one.published, name, label, colour=colour, dash="solid"),
        column_line(one.baseline, name, f"{label}, no control", colour=colour, dash="dashed"),
    ]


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


def control(context: Context[Treatment]) -> Results:
    settings = context.settings
    conditions = Conditions(context.problem.model, printed.ADJOINTS, printed.CONTROLS)

    def compare(scenario: Scenario) -> dict[float, Comparison]:
        weights = {name: scenario[name] for name in ("kappa_1", "kappa_2")}
        problem = assuming(context, scenario.problem, weights)
        method = Method(step=scenario["step"], **settings.sweep.model_dump())
        comparisons = {}
        for order in sorted(set(settings.orders)):
            untreated = problem.changed({"rho": order, "nu_h": scenario["uncontrolled_rate"]})
            task = ControlProblem.of(untreated, scenario["horizon"], dict(settings.bounds.items()))
            comparisons[order] = Comparison(optimise(task), conditions, method)
        return comparisons

    by_order = compare(context.scenario)
    results = context.under_assumptions(
        lambda scenario: stated_results(
            by_order if scenario is context.scenario else compare(scenario)
        )
    )
    return Results(
        measurements=formulas(by_order) | results,
        figures=figures(by_order),
        tables=tables(by_order),
        warnings=[
            f"At order {order:g}: {shortfall}"
            for order, comparison in by_order.items()
            for shortfall in comparison.shortfalls
        ],
    )
