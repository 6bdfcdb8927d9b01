"""Figure 2, Tables 1 and 2, and the evidence on positivity and boundedness."""

import numpy as np

from fracdengue.analysis.trajectories import starts_within, trajectories
from fracdengue.papers.ahman.settings import Dynamics
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, line
from fracdengue.report.results import Measurement, Results
from fracdengue.solvers.accurate import solve
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.evidence import stays_positive, stays_within, with_empty_compartments
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.printed_values import printed_and_used
from fracdengue.studies.sweeps import time_label

#: Shares of the horizon. They are graded, as the curves move fastest at the start.
GRID = np.linspace(0, 1, 401) ** 2


def dynamics(context: Context[Dynamics]) -> Results:
    """Draw Figure 2, set Tables 1 and 2 beside the values in use, and test Theorem 1."""
    problem = context.problem
    initial, rates = printed_table("ahman", "table1"), printed_table("ahman", "table2")
    return Results(
        measurements=_theorem_1(context),
        figures={"fig02": figure_2(context.scenario)},
        tables={
            "table1": printed_and_used(problem, initial, "The initial state."),
            "table2": printed_and_used(problem, rates, "The parameters. No unit is printed."),
        },
    )


def figure_2(scenario: Scenario) -> Figure:
    """Draw every compartment. The caption says so if one that is said to rise first does not."""
    problem, model = scenario.problem, scenario.problem.model
    solution = solve(problem, scenario["horizon"] * GRID)
    panels = [
        Panel(
            x_label=time_label(scenario),
            y_label=f"{species} (number)",
            layers=[line(solution.times, solution[name], notation.math(name)) for name in states],
        )
        for species, states in (("People", model.humans), ("Mosquitoes", model.vectors))
    ]
    caption = f"People (a) and mosquitoes (b), at order {problem.parameters['alpha']:g}."
    if falling := [name for name in ("H_E", "H_I") if not solution[name].argmax()]:
        caption += (
            f" The text has {' and '.join(falling)} rise first, but from this initial state more "
            "people leave than enter from the start, which no order or horizon can change."
        )
    return Figure(caption=caption, panels=panels)


def _theorem_1(context: Context[Dynamics]) -> dict[str, Measurement]:
    """Neither species can outgrow the larger of its first total and its carrying level."""
    problem, values, region = context.problem, context.problem.parameters, {}
    for states, births, deaths in (
        (problem.model.humans, "Lambda_H", "mu_h"),
        (problem.model.vectors, "Lambda_M", "mu_m"),
    ):
        first = sum(problem.initial[name] for name in states)
        region[tuple(states)] = max(first, values[births] / values[deaths])
    starts = starts_within(region, context.settings.starts, context.seed("starts"), fill=(1, 1))
    starts, times = with_empty_compartments(starts, region), context.scenario["horizon"] * GRID
    groups = [
        trajectories(problem.changed({"alpha": order}), starts, times)
        for order in (1.0, *context.settings.orders)
    ]
    return {
        "ahman.positivity": stays_positive(groups),
        "ahman.bounded": stays_within(groups, region),
    }
