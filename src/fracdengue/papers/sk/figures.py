"""The calibration's figures."""

from collections.abc import Mapping, Sequence

import numpy as np

from fracdengue.calibration.diagnostics import as_walks
from fracdengue.calibration.netcdf import interval, subsample
from fracdengue.papers.sk.season import INITIAL, PARAMETERS, Season
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Layer, Panel, band, line, points

Draws = Mapping[str, np.ndarray]

TRACE_POINTS, BAND_POINTS, PAIR_POINTS, BINS = 200, 40, 600, 20
SPANNING_DECADES = ("beta_vh", "beta_hv", "I_h", "I_v")
UNITS = {"b": " (per week)", "mu_v": " (per week)"}


def season_panel(season: Season, layers: Sequence[Layer], title: str = "") -> Panel:
    observed = [
        line(season.weeks, season.counts, "Reported", colour=0, dash="dotted"),
        points(season.weeks, season.counts, colour=0),
    ]
    return Panel(
        x_label="Time (weeks)",
        y_label="New cases (per week)",
        layers=[*layers, *observed],
        title=title,
        y_limits=(0, 1.6 * season.counts.max()),
    )


def posterior_panel(season: Season, weekly: np.ndarray, counts: np.ndarray, title: str) -> Panel:
    """`weekly` holds the model's curve for each draw, and `counts` the same with noise."""
    outer, inner = interval(counts, axis=0), interval(weekly, axis=0)
    layers = [
        band(season.weeks, outer[0], outer[1], "95% of counts", colour="grey"),
        band(season.weeks, inner[0], inner[1], "95% of curves", colour=1),
        line(season.weeks, weekly.mean(axis=0), "Model", colour="black", dash="solid"),
    ]
    return season_panel(season, layers, title)


def trace_figure(dram: Draws, checked: Draws, walkers: int) -> Figure:
    def thinned(chains: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
        shown = chains[..., :: -(-chains.shape[-1] // most)]
        return np.linspace(0, 100, shown.shape[-1]), shown

    def panel(name: str) -> Panel:
        place, (first, *_, last) = thinned(as_walks(checked[name], walkers), BAND_POINTS)
        layers = []
        for colour, (label, part) in enumerate([("First", first), ("Last", last)]):
            low, high = np.quantile(part, [0.1, 0.9], axis=0)
            layers.append(band(place, low, high, f"{label} ensemble", colour=colour))
        place, (trace,) = thinned(dram[name], TRACE_POINTS)
        return Panel(
            x_label="Place in the chain (%)",
            y_label=notation.math(name) + UNITS.get(name, ""),
            layers=[*layers, line(place, trace, "DRAM", colour="black", dash="solid")],
            y_scale="log" if name in SPANNING_DECADES else "linear",
        )

    return Figure(
        caption="Our DRAM chain after burn-in, and the middle 80% of the walkers in each of two "
        "independent ensembles of the checked fit. A chain that has converged looks like noise "
        "about a level, and ensembles that have converged cover the same band.",
        panels=[panel(name) for name in (*PARAMETERS, *INITIAL)],
    )


def pair_figure(checked: Draws, rng: np.random.Generator) -> Figure:
    some = subsample(checked, PAIR_POINTS, rng)
    columns = {
        (r"$\log_{10}$ " if name in SPANNING_DECADES else "") + notation.math(name): (
            np.log10(some[name]) if name in SPANNING_DECADES else some[name]
        )
        for name in (*PARAMETERS, "surplus")
    }
    labels = list(columns)

    def panel(row: int, column: int) -> Panel | None:
        x, y = labels[column], labels[row]
        if column > row:
            return None
        if column < row:
            return Panel(x_label=x, y_label=y, layers=[points(columns[x], columns[y])])
        heights, edges = np.histogram(columns[x], BINS)
        histogram = Layer(kind="histogram", x=(edges[1:] + edges[:-1]) / 2, y=heights.tolist())
        return Panel(x_label=x, y_label="Draws", layers=[histogram])

    return Figure(
        caption="Draws from the checked posterior, two unknowns at a time. A slanted cloud is a "
        "trade-off that the counts cannot resolve.",
        panels=[panel(row, column) for row in range(len(labels)) for column in range(len(labels))],
        columns=len(labels),
        layout="pairs",
    )
