"""Figures 5 to 9: R0 over pairs of parameters, by the printed formula and as derived."""

from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import Literal

import numpy as np

from fracdengue.analysis.disease_free import disease_free_states
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.r0 import r0_over
from fracdengue.papers.ahman.settings import Contours
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Layer, Panel
from fracdengue.report.results import Measurement, Results
from fracdengue.report.wording import readable
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.printed_values import Indices
from fracdengue.studies.quantities import Quantities

Kind = Literal["contour", "heatmap", "surface"]

CONTOURS = {
    "fig05": (("omega", "epsilon"), ("rho_1", "rho_2")),
    "fig06": (("eta_1", "eta_2"), ("theta_h", "theta_m")),
    "fig07": (("delta_h", "delta_m"), ("Lambda_H", "Lambda_M")),
}
SURFACES = {
    "fig08": (("rho_1", "rho_2"), ("theta_h", "theta_m")),
    "fig09": (("eta_1", "eta_2"), ("mu_h", "mu_m")),
}
PROBABILITIES = ("rho_1", "rho_2", "eta_1", "eta_2")
#: The expression for each reading of R0.
READINGS = {"printed": "R0", "derived": "r0"}
#: Each axis, unless `contour_factor` ties it to the parameter's value.
UNIT_AXIS = (0.01, 1.0)
#: A panel whose R0 spans more than this factor shows its logarithm.
WIDE = 300
#: Below this relative change along an axis, the contours are stripes.
FLAT = 0.02
WHY_FLAT = {
    "theta_h": "R0 depends on theta_h only through theta_h / (theta_h + mu_h)",
    "rho_1": "in (16), rho_1 acts on only Lambda_H / (mu_h + epsilon) susceptible people",
}


def contours(context: Context[Contours]) -> Results:
    """Draw Figures 5 to 9 and the sensitivity indices, and test the key drivers of R0."""
    grid = cache(partial(Grid, context.scenario, points=context.settings.points))
    figures = {name: _contours(*map(grid, pairs)) for name, pairs in CONTOURS.items()}
    figures |= {name: _surfaces(*map(grid, pairs)) for name, pairs in SURFACES.items()}
    figures["indices"] = _indices(context.scenario).figure(
        "The percentage change in R0 for a 1% rise in each parameter, from the values in use."
    )
    drivers = partial(key_drivers, least_index=context.settings.key_index)
    return Results(measurements=context.under_assumptions(drivers), figures=figures)


def axis_ends(scenario: Scenario, name: str) -> tuple[float, float]:
    """Give the range over which a parameter is drawn."""
    factor = scenario["contour_factor"]
    if factor == "none":
        return UNIT_AXIS
    # A parameter set to zero has no range of its own, so it keeps that of Table 2's value.
    value = scenario.problem.parameters[name] or printed_table("ahman", "table2")[name]["value"]
    most = min(value * factor, max(value, 1)) if name in PROBABILITIES else value * factor
    return value / factor, most


@dataclass(frozen=True)
class Grid:
    """R0 over the axes of two parameters."""

    scenario: Scenario
    pair: tuple[str, str]
    points: int

    @cached_property
    def axes(self) -> list[np.ndarray]:
        return [np.linspace(*axis_ends(self.scenario, name), self.points) for name in self.pair]

    @cached_property
    def r0(self) -> dict[str, np.ndarray]:
        """By reading: [second parameter, first parameter]."""
        problem = self.scenario.problem
        varied = dict(zip(self.pair, np.meshgrid(*self.axes), strict=True))
        at_rest = np.moveaxis(disease_free_states(problem, varied), -1, 0)
        states = dict(zip(problem.model.states, at_rest, strict=True))
        printed = evaluate(self.scenario.formula("R0"), problem, varied | states)
        return {"printed": printed, "derived": r0_over(problem, varied)}

    def panel(self, kind: Kind, reading: str) -> Panel:
        values, label = self.r0[reading], "$R_0$"
        if 0 < WIDE * values.min() < values.max():
            values, label = np.log10(values), r"$\log_{10} R_0$"
        x, y = (axis.tolist() for axis in self.axes)
        return Panel(
            title=f"{reading.capitalize()} $R_0$",
            x_label=_label(self.pair[0]),
            y_label=_label(self.pair[1]),
            layers=[Layer(kind=kind, label=label, x=x, y=y, z=values.ravel().tolist())],
        )

    def flat_axes(self) -> list[str]:
        """Say along which axes a reading hardly changes."""
        sentences = []
        for dimension, name in zip((1, 0), self.pair, strict=True):
            changes = {x: _change(z, dimension)[self.points // 2] for x, z in self.r0.items()}
            if flat := {reading: x for reading, x in changes.items() if x < FLAT}:
                which = "R0" if len(flat) > 1 else f"the {next(iter(flat))} R0"
                why = f": {WHY_FLAT[name]}" if name in WHY_FLAT and "printed" in flat else ""
                most = 100 * max(flat.values())
                sentences.append(
                    f"Along {name}, midway up the other axis, {which} changes by only "
                    f"{most:.2g}%{why}."
                )
        return sentences


def key_drivers(scenario: Scenario, least_index: float) -> dict[str, Measurement]:
    """Measure how much each route of transmission moves R0, along its axis and locally."""
    quantities, found = Quantities(scenario), {}
    measure = scenario["driver_measure"]
    least = least_index if measure == "index" else scenario["key_change"]
    for name in PROBABILITIES:
        low, high = UNIT_AXIS if measure == "whole_range" else axis_ends(scenario, name)
        ends = [quantities.changed({name: value}) for value in (low, high)]
        along = {
            x: float(_change(np.array([end(r0) for end in ends]))) for x, r0 in READINGS.items()
        }
        index = {x: quantities(f"index({name}, {r0})") for x, r0 in READINGS.items()}
        effect = index if measure == "index" else along
        margin = effect[scenario["r0_reading"]] - least
        found[f"ahman.key-driver.{name}"] = Measurement(
            computed=margin >= 0,
            margin=margin,
            as_published=effect["printed"] >= least,
            note=f"From {name} = {low:.3g} to {high:.3g} the derived R0 changes by "
            f"{100 * along['derived']:.2g}% of its highest value, and the printed one by "
            f"{100 * along['printed']:.2g}%. At the value in use their sensitivity indices are "
            f"{index['derived']:.2g} and {index['printed']:.2g}. Our threshold is "
            + (f"an index of {least:g}." if measure == "index" else f"a change of {least:.0%}."),
        )
    return found


def _change(values: np.ndarray, axis: int = 0) -> np.ndarray:
    """The spread along an axis, as a share of the highest value."""
    return np.ptp(values, axis) / np.maximum(values.max(axis), np.finfo(float).tiny)


def _contours(*grids: Grid) -> Figure:
    layout = "The printed formula (16) is above, and the spectral radius below."
    return _figure(grids, [("contour", "printed"), ("contour", "derived")], layout)


def _surfaces(*grids: Grid) -> Figure:
    layout = (
        "The printed formula (16) is shown as heat maps and as surfaces, and the spectral radius "
        "in the last row."
    )
    rows: list[tuple[Kind, str]] = [("heatmap", "printed"), ("surface", "printed")]
    return _figure(grids, [*rows, ("heatmap", "derived")], layout)


def _figure(grids: tuple[Grid, ...], rows: list[tuple[Kind, str]], layout: str) -> Figure:
    left, right = (" and ".join(grid.pair) for grid in grids)
    lead = f"R0 over {left} (left) and over {right} (right)."
    total = readable(Quantities(grids[0].scenario)("disease_free(T_hm)"))
    scale = f"R0 is inversely proportional to T_hm, which is not printed; here it is {total}."
    flat = [sentence for grid in grids for sentence in grid.flat_axes()]
    return Figure(
        caption=" ".join([lead, layout, scale, *flat]),
        panels=[grid.panel(*row) for row in rows for grid in grids],
        columns=2,
    )


def _indices(scenario: Scenario) -> Indices:
    quantities, names = Quantities(scenario), scenario.problem.parameters
    every = ({x: quantities(f"index({x}, {r0})") for x in names} for r0 in READINGS.values())
    return Indices(*({x: index for x, index in one.items() if abs(index) > 1e-8} for one in every))


def _label(name: str) -> str:
    return f"{notation.math(name)} ({'probability' if name in PROBABILITIES else 'per unit time'})"
