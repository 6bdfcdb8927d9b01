"""Draw the sweeps that a paper's config declares, and its flow diagram."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fracdengue.errors import SolverError, unknown_name
from fracdengue.models.declaration import Infection, Model
from fracdengue.models.problem import Problem
from fracdengue.report import notation
from fracdengue.report.figure import Arrow, Diagram, Figure, Layer, Panel, line, vline
from fracdengue.report.results import Results
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.published import DEFAULT_STEP, SCHEME_NAMES, solve_as_published
from fracdengue.solvers.runs import Solution
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.settings import DAYS, Sweep, Sweeps


def flow_diagram(model: Model) -> Figure:
    arrows = [
        Arrow(
            source=flow.source,
            target=flow.target,
            label=flow.rate,
            is_infection=isinstance(flow, Infection),
        )
        for flow in model.flows
    ]
    groups = {"Humans": list(model.humans), "Mosquitoes": list(model.vectors)}
    return Figure(
        caption="The compartments and the flows between them, drawn from the model's declaration.",
        diagram=Diagram(groups=groups, infected=list(model.infected), arrows=arrows),
    )


POINTS = 201
SERIES_TOLERANCE = 0.01


class _Method(NamedTuple):
    """How the paper's own method fares on a sweep, and what the figure says of that."""

    name: str
    gap: float | None
    remark: str = ""
    marks: tuple[Layer, ...] = ()


def sweep_figures(context: Context[Sweeps]) -> Results:
    """Draw each sweep, and the flow diagram if the paper has one."""
    settings = context.settings
    figures = {
        name: sweep_figure(context.scenario, sweep, settings.prints_scheme)
        for name, sweep in settings.sweeps.items()
    }
    if settings.diagram:
        figures[settings.diagram] = flow_diagram(context.problem.model)
    return Results(figures=figures)


def sweep_figure(scenario: Scenario, sweep: Sweep, prints_scheme: bool = True) -> Figure:
    """Draw the accurate solver's curves, and measure the paper's own method against them."""
    times = np.linspace(0, sweep.until or scenario["horizon"], POINTS)
    problems = [scenario.changed({**sweep.parameters, sweep.vary: x}).problem for x in sweep.values]
    solutions = [solve(problem, times) for problem in problems]
    # No paper prints a scheme for unequal orders.
    orders_differ = any(len(set(one.model.kernels(one.parameters))) > 1 for one in problems)
    if sweep.series_terms:
        method = _series_method(problems, solutions, sweep.series_terms, sweep.columns)
    elif prints_scheme and not orders_differ:
        step = scenario.assumed.get("step", DEFAULT_STEP)
        method = _scheme_method(problems, times[-1], step, sweep.columns)
    else:
        method = _Method("", None)
    panels, remarks = _panels(scenario, sweep, solutions, method.marks), [method.remark]
    if sweep.detail_until and sweep.detail_until < times[-1]:
        early = [solve(one, np.linspace(0, sweep.detail_until, POINTS)) for one in problems]
        panels += _panels(scenario, sweep, early, method.marks)
        remarks.insert(0, "The later panels enlarge the start of the same runs.")
    caption = sweep.caption or f"{', '.join(sweep.columns)} as {sweep.vary} varies."
    return Figure(
        caption=" ".join([caption, *remarks]).strip(),
        panels=panels,
        scheme=method.name,
        scheme_gap=method.gap,
    )


def time_label(scenario: Scenario) -> str:
    """Label the time axis in the unit that the assumption `time_unit` names, or the model's."""
    unit = scenario.assumed.get("time_unit")
    return f"Time ({unit}s)" if str(unit) in DAYS else notation.time_label(scenario.problem.model)


def _panels(
    scenario: Scenario, sweep: Sweep, solutions: Sequence[Solution], marks: Sequence[Layer]
) -> list[Panel]:
    model, x_label, scale = scenario.problem.model, time_label(scenario), 1.0
    if sweep.time_axis:
        unit = str(scenario.assumed.get("time_unit", model.time_unit))
        if unit not in DAYS:
            raise unknown_name("unit of time to convert from", unit, DAYS)
        x_label, scale = f"Time ({sweep.time_axis}s)", DAYS[unit] / DAYS[sweep.time_axis]
    labels = [f"{notation.math(sweep.vary)} = {value:g}" for value in sweep.values]
    runs = list(zip(solutions, labels, strict=True))
    return [
        Panel(
            x_label=x_label,
            y_label=" and ".join(notation.column_label(model, x) for x in columns),
            layers=[
                layer.model_copy(update={"x": [scale * float(time) for time in layer.x]})
                for layer in (*_curves(runs, columns, sweep), *marks)
            ],
        )
        for columns in sweep.panels
    ]


def _curves(runs: Sequence[tuple[Solution, str]], columns: list[str], sweep: Sweep) -> list[Layer]:
    """In a figure with a shared panel, the colour tells the value and the dash the column."""
    if len(sweep.columns) == len(sweep.panels):
        return [line(run.times, run[columns[0]], label) for run, label in runs]
    # A column that is shown twice keeps the dash of its first panel.
    dashes = {
        column: dash
        for panel in reversed(sweep.panels)
        for column, dash in zip(panel, ("solid", "dashed", "dotted"), strict=False)
    }
    return [
        line(run.times, run[x], f"{notation.math(x)}, {label}", colour=i, dash=dashes[x])
        for x in columns
        for i, (run, label) in enumerate(runs)
    ]


def scheme_label(problem: Problem, step: float) -> str:
    return f"{SCHEME_NAMES[problem.model.operator.name]}, step {step:g}"


def scheme_gap(problem: Problem, until: float, step: float, columns: Sequence[str]) -> float:
    """The printed scheme's largest error at its own times, as a share of each curve's peak.

    Infinite if the scheme breaks down.
    """
    times = step * np.arange(max(1, math.floor(until / step + 1e-9)) + 1)
    try:
        printed = solve_as_published(problem, times, step)
    except SolverError:
        return math.inf
    return _gap(printed, solve(problem, times), columns)


def series_label(terms: int) -> str:
    return f"Laplace-Adomian, with our {terms} terms"


def _scheme_method(
    problems: Sequence[Problem], until: float, step: float, shown: Sequence[str]
) -> _Method:
    gaps = [scheme_gap(problem, until, step, shown) for problem in problems]
    broken = sum(map(math.isinf, gaps))
    remark = (
        f"With step {step:g} the paper's scheme turns negative or blows up for {broken} of these "
        f"{len(gaps)} values."
    )
    return _Method(scheme_label(problems[0], step), max(gaps), remark if broken else "")


def _series_method(
    problems: Sequence[Problem], solutions: Sequence[Solution], terms: int, shown: Sequence[str]
) -> _Method:
    # These bring in SymPy, which other sweeps can do without.
    from fracdengue.analysis.series_range import valid_until
    from fracdengue.solvers.series import laplace_adomian

    times, states = solutions[0].times, problems[0].model.states
    # A series has no tallies.
    columns = [column for column in shown if column in states] or states
    every = [laplace_adomian(problem, terms) for problem in problems]
    gap = max(_gap(one(times), run, columns) for one, run in zip(every, solutions, strict=True))
    reach = min(valid_until(one, times[-1], SERIES_TOLERANCE) for one in every)
    matches = f"The {terms}-term series is within {SERIES_TOLERANCE:.0%} of every curve"
    if reach >= times[-1]:
        return _Method(series_label(terms), gap, f"{matches} throughout.")
    remark = (
        f"{matches} only up to t = {reach:.2g} (the vertical line), so the curves are those of "
        "the time-stepping solver."
    )
    mark = vline(reach, "End of the series' range", colour="grey", dash="dotted")
    return _Method(series_label(terms), gap, remark, (mark,))


def _gap(printed: Solution, accurate: Solution, columns: Sequence[str]) -> float:
    gaps = [
        np.abs(printed[column] - accurate[column]).max() / (accurate[column].max() or 1.0)
        for column in columns
    ]
    return float(np.max(gaps)) if np.isfinite(gaps).all() else math.inf
