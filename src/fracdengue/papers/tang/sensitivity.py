"""The derived R0 and equilibria, and whether the paper's controls can eliminate the infection."""

from functools import partial

import numpy as np

from fracdengue.analysis.equilibria import equilibria
from fracdengue.analysis.r0 import r0, r0_over
from fracdengue.models.problem import Problem
from fracdengue.papers.tang.settings import Ranges, Theorems
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, hline, line, points
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.report.wording import listed
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.printed_values import Indices, r0_table
from fracdengue.studies.quantities import Quantities

#: Values along a control's range: in the figure, and in the search for the lowest R0.
DRAWN, SEARCHED = 101, 11
#: Equation (15), in the config's formulas. The other compartments are empty.
DISEASE_FREE = {"S_h1": "L1", "S_h2": "L2", "R_h": "L3", "S_v": "N_v"}


def threshold_results(context: Context[Theorems]) -> Results:
    """Derive the R0 that the paper leaves out, and set its controls against it."""
    problem, settings = context.problem, context.settings
    for name, ends in (*settings.controls.items(), *settings.printed_controls.items()):
        for value in ends:
            problem.changed({name: value})  # refuses an unknown name, or an order out of range
    caption = (
        "Normalised sensitivity indices of the derived R0. The order has one because the paper "
        "raises every rate to it."
    )
    return Results(
        measurements=context.under_assumptions(partial(elimination, settings)),
        figures={
            "r0_controls": _controls_figure(problem, settings.controls),
            "r0_indices": Indices.of(problem).figure(caption),
        },
        tables={"r0": r0_table(problem), "equilibria": _equilibria(context.scenario)},
    )


def elimination(settings: Theorems, scenario: Scenario) -> dict[str, Measurement]:
    """Find the lowest R0 that each control reaches alone, and R0 with all at their best."""
    problem, ranges = scenario.problem, settings.controls
    if scenario["control_range"] == "printed":
        ranges = {name: settings.printed_controls.get(name, ends) for name, ends in ranges.items()}
    present, best, highest, found = r0(problem), {}, [], {}
    for name, ends in ranges.items():
        values = np.linspace(min(ends), max(ends), SEARCHED)
        radii = r0_over(problem, {name: values})
        best[name] = float(values[np.nanargmin(radii)])
        highest.append(np.nanmax(radii))
        note = (
            f"The derived R0 is {present:.3g} at the values in use. For {name} from {values[0]:g} "
            f"to {values[-1]:g} it lies between {np.nanmin(radii):.3g} and {highest[-1]:.3g}."
        )
        if name in problem.model.orders:
            note += " The order moves R0 only because the rates are raised to it."
        found[f"tang.elimination.{name}"] = _lowest(np.nanmin(radii), highest[-1], note)
    lowest = r0(problem.changed(best))
    where = listed([f"{name} = {value:g}" for name, value in best.items()])
    note = f"The derived R0 is {present:.3g} at the values in use, and {lowest:.3g} with {where}."
    return found | {"tang.elimination": _lowest(lowest, max(highest, default=present), note)}


def _lowest(lowest: float, highest: float, note: str) -> Measurement:
    idle = "R0 is below 1 whatever the control, so there is nothing to eliminate." * bool(
        highest < 1
    )
    return Measurement(computed=lowest, note=note, inconclusive=idle)


def _controls_figure(problem: Problem, controls: Ranges) -> Figure:
    panels = []
    for name, ends in controls.items():
        values = np.linspace(min(ends), max(ends), DRAWN)
        meaning = problem.model.meanings.get(name, "")
        unit = "per day" if "rate" in meaning else "no unit"
        layers = [
            line(values, r0_over(problem, {name: values}), "Derived $R_0$"),
            points([problem.parameters[name]], [r0(problem)], "Value in use", colour="black"),
            hline(1, colour="grey", dash="dashed"),
        ]
        x_label = f"{meaning.capitalize()} {notation.math(name)} ({unit})"
        panels.append(Panel(x_label=x_label, y_label="$R_0$ (no unit)", layers=layers))
    return Figure(
        caption="The derived R0 against each control that the paper recommends. The infection can "
        "die out only below the dashed line.",
        panels=panels,
    )


def _equilibria(scenario: Scenario) -> Table:
    problem, value = scenario.problem, Quantities(scenario)
    as_printed = {name: value(DISEASE_FREE.get(name, "0")) for name in problem.initial}
    rows: list[dict] = [
        {"equilibrium": "disease-free, printed", **as_printed},
        *(
            {
                "equilibrium": "endemic" if one.endemic else "disease-free",
                **one.state,
                "stability": one.stability.verdict,
            }
            for one in equilibria(problem)
        ),
    ]
    caption = "The printed equilibrium, then all that were found, with Matignon's criterion."
    return Table.from_rows(caption, rows)
