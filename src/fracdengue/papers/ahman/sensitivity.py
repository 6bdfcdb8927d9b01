"""Figures 5 to 9: R0 over pairs of parameters, by the printed formula and as derived."""

from dataclasses import dataclass
from functools import cache, partial
from typing import Literal

import numpy as np

from fracdengue.analysis.disease_free import disease_free_formulas
from fracdengue.analysis.evaluation import Expression, evaluate, written_out
from fracdengue.analysis.r0 import r0_over
from fracdengue.models.declaration import Model
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import symbol
from fracdengue.papers.ahman import printed
from fracdengue.papers.ahman.settings import Contours
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Layer, Panel
from fracdengue.report.results import Measurement, Results
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context, once_per_case
from fracdengue.studies.printed_values import Indices

Pair = tuple[str, str]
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
PAIRS = tuple(dict.fromkeys(pair for pairs in (CONTOURS | SURFACES).values() for pair in pairs))
PROBABILITIES = ("rho_1", "rho_2", "eta_1", "eta_2")
SAID_TO_LOWER_R0 = ("epsilon", "delta_h", "delta_m", "mu_h", "mu_m")
TREND_POINTS = 9


@dataclass(frozen=True)
class Grid:
    """R0 as two parameters go from their value over the factor to their value times it."""

    scenario: Scenario
    pair: Pair
    points: int

    def axis(self, name: str) -> np.ndarray:
        # A parameter set to zero has no range of its own, so it keeps that of Table 2's value.
        value = self.scenario.problem.parameters[name] or printed.TABLE_2[name][1]
        factor = self.scenario["contour_factor"]
        most = min(value * factor, max(value, 1)) if name in PROBABILITIES else value * factor
        return np.linspace(value / factor, most, self.points)

    def r0(self, as_printed: bool) -> np.ndarray:
        """[second parameter, first parameter]"""
        problem = self.scenario.problem
        varied = dict(zip(self.pair, np.meshgrid(*map(self.axis, self.pair)), strict=True))
        if as_printed:
            return evaluate(_printed_formula(problem.model), problem, varied)
        return r0_over(problem, varied)

    def panel(self, kind: Kind, as_printed: bool) -> Panel:
        x, y = (self.axis(name).tolist() for name in self.pair)
        layer = Layer(kind=kind, label="$R_0$", x=x, y=y, z=self.r0(as_printed).ravel().tolist())
        return Panel(
            title="Printed $R_0$" if as_printed else "Derived $R_0$",
            x_label=_label(self.pair[0]),
            y_label=_label(self.pair[1]),
            layers=[layer],
        )


def contours(context: Context[Contours]) -> Results:
    grid = partial(Grid, context.scenario, points=context.settings.points)
    figures = {name: _contours(*map(grid, pairs)) for name, pairs in CONTOURS.items()}
    figures |= {name: _surfaces(*map(grid, pairs)) for name, pairs in SURFACES.items()}
    figures["indices"] = _indices(context.problem).figure(
        "The percentage change in R0 for a 1% rise in each parameter, from Table 2's values."
    )
    drivers = once_per_case(partial(_key_drivers, least=context.settings.key_index))
    measurements = context.under_assumptions(lambda scenario: _trends(scenario) | drivers(scenario))
    return Results(measurements=measurements, figures=figures)


def _contours(*grids: Grid) -> Figure:
    return Figure(
        caption=f"Contours of R0 {_over(grids)}: by the paper's formula (16) above, and as the "
        "spectral radius at the true disease-free state below.",
        panels=[grid.panel("contour", reading) for reading in (True, False) for grid in grids],
        columns=2,
    )


def _surfaces(*grids: Grid) -> Figure:
    rows: list[tuple[Kind, bool]] = [("heatmap", True), ("surface", True), ("heatmap", False)]
    return Figure(
        caption=f"R0 {_over(grids)}: the paper's formula (16) as heat maps and as surfaces, and "
        "in the last row the spectral radius at the true disease-free state.",
        panels=[grid.panel(*row) for row in rows for grid in grids],
        columns=2,
    )


def _trends(scenario: Scenario) -> dict[str, Measurement]:
    """A trend must hold over the whole of the figure's grid."""
    found = {}
    for pair in PAIRS:
        grid = Grid(scenario, pair, TREND_POINTS)
        readings = np.array([grid.r0(as_printed=False), grid.r0(as_printed=True)])
        for name, along in zip(pair, (readings.mT, readings), strict=True):
            steps = np.diff(along, axis=1) * (-1 if name in SAID_TO_LOWER_R0 else 1)
            derived, by_formula = (bool((reading > 0).all()) for reading in steps)
            ends, middle = grid.axis(name)[[0, -1]], along[:, [0, -1], TREND_POINTS // 2]
            found[f"ahman.trend.{name}"] = Measurement(
                computed=derived,
                as_published=by_formula,
                note=f"From {name} = {ends[0]:.3g} to {ends[1]:.3g}, across the middle of the "
                f"figure, R0 goes from {middle[0, 0]:.4g} to {middle[0, 1]:.4g}, and the printed "
                f"formula from {middle[1, 0]:.4g} to {middle[1, 1]:.4g}. R0 moves as stated over "
                f"{(steps[0] > 0).mean():.0%} of the grid.",
            )
    return found


def _key_drivers(scenario: Scenario, least: float) -> dict[str, Measurement]:
    indices, found = _indices(scenario.problem), {}
    for name in PROBABILITIES:
        derived, by_formula = indices.of_derived.get(name, 0.0), indices.of_printed[name]
        found[f"ahman.key-driver.{name}"] = Measurement(
            computed=derived >= least,
            as_published=by_formula >= least,
            note=f"The sensitivity index of {name} is {derived:.2g}, and {by_formula:.2g} in the "
            f"printed formula. A key driver is taken to have at least {least:g}.",
        )
    return found


def _indices(problem: Problem) -> Indices:
    return Indices.of(problem, _printed_formula(problem.model))


@cache
def _printed_formula(model: Model) -> Expression:
    """The printed R0 in the parameters alone: T_hm is taken at the model's disease-free state."""
    states = disease_free_formulas(model) or {}
    return written_out(model, printed.R0).xreplace({symbol(x): at for x, at in states.items()})


def _label(name: str) -> str:
    units = {"Lambda_H": "people a day", "Lambda_M": "mosquitoes a day"}
    unit = "probability" if name in PROBABILITIES else units.get(name, "per day")
    return f"{notation.math(name)} ({unit})"


def _over(grids: tuple[Grid, ...]) -> str:
    left, right = (" and ".join(grid.pair) for grid in grids)
    return f"over {left} (left) and over {right} (right)"
