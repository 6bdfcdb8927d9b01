"""Draw each kind of layer on a panel's axes: curves, points, bands, bars, rules and fields."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, Normalize
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from fracdengue.report.drawing.style import INK, SMALL, SeriesStyle
from fracdengue.report.figure import Layer, Panel
from fracdengue.report.wording import readable

CLOUD = 200  # more points than this are drawn small and faint
_BAND_OPACITY = 0.22


def finite(values: Any) -> np.ndarray:
    array = np.asarray(values, dtype=float)
    return np.where(np.isfinite(array), array, np.nan)


def categories_of(panel: Panel) -> list[str]:
    names = (x for layer in panel.layers for x in layer.x[:500] if isinstance(x, str))
    return list(dict.fromkeys(names))


@dataclass(frozen=True)
class PanelAxes:
    """A panel's axes. When `horizontal`, its categories run down the side and its bars lie flat."""

    axes: Axes
    panel: Panel
    categories: list[str]
    horizontal: bool = False

    def oriented(self, x: Any, y: Any) -> tuple[Any, Any]:
        return (y, x) if self.horizontal else (x, y)

    def positions(self, layer: Layer) -> np.ndarray:
        """Return where a layer lies along its axis. Bars that share a place stand side by side."""
        x = self._centres(layer)
        if layer.kind != "bars":
            return x
        group = self._bar_group(layer)
        place = next(i for i, other in enumerate(group) if other is layer)
        return x + (place - (len(group) - 1) / 2) * self.bar_width(layer)

    def bar_width(self, layer: Layer) -> float:
        every = [self._centres(other) for other in self.panel.layers if other.kind == "bars"]
        spacing = 1.0 if self.categories else _spacing(np.concatenate(every))
        return 0.78 * spacing / len(self._bar_group(layer))

    def _centres(self, layer: Layer) -> np.ndarray:
        return finite([self.categories.index(x) if isinstance(x, str) else x for x in layer.x])

    def _bar_group(self, layer: Layer) -> list[Layer]:
        bars = [other for other in self.panel.layers if other.kind == "bars"]
        places = [x for other in bars for x in other.x]
        return bars if len(set(places)) < len(places) else [layer]


def draw_layer(plot: PanelAxes, layer: Layer, style: SeriesStyle) -> Any:
    """Draw a layer that lies along an axis, and return its legend handle."""
    return _KINDS[layer.kind](plot, layer, style)


def _curve(plot: PanelAxes, layer: Layer, style: SeriesStyle) -> Line2D:
    # Dashes and a broad line would blur a curve as jagged as a sampler's trace.
    is_trace = len(layer.y) > 150 and np.mean(np.diff(np.diff(finite(layer.y)) > 0)) > 0.3
    is_faint = not layer.label and len(plot.panel.layers) > 12
    return plot.axes.plot(
        *plot.oriented(plot.positions(layer), finite(layer.y)),
        color=style.colour,
        linestyle="-" if is_trace and not layer.dash else style.dashes,
        linewidth=0.7 if is_trace or is_faint else 1.4,
        drawstyle="steps-post" if layer.kind == "steps" else "default",
        marker="o" if len(layer.y) == 1 else "",
    )[0]


def _points(plot: PanelAxes, layer: Layer, style: SeriesStyle) -> Line2D:
    x, n = plot.positions(layer), len(layer.y)
    _whiskers(plot, x, layer, style.colour)
    curves = [other for other in plot.panel.layers if other.kind in ("line", "steps")]
    # Markers that follow a curve of their colour are open, so that it shows through them.
    is_open = 3 < n <= CLOUD and isinstance(layer.colour, int)
    is_open = is_open and any(curve.colour == layer.colour for curve in curves)
    mark: dict[str, Any] = {"color": style.colour, "marker": style.marker, "linestyle": ""}
    mark |= {"markeredgewidth": 0.7 * is_open, "fillstyle": "none" if is_open else "full"}
    plot.axes.plot(
        *plot.oriented(x, finite(layer.y)),
        markersize=1.8 if n > CLOUD else 3.2 if n > 25 else 4.2 if is_open else 5.5,
        alpha=0.4 if n > CLOUD else 1.0,
        rasterized=n > 2000,
        zorder=1.9 if n > 3 else 3,  # curves are at 2
        **mark,
    )
    return Line2D([], [], markersize=4.5, **mark)


def _band(plot: PanelAxes, layer: Layer, style: SeriesStyle) -> Patch:
    fill = plot.axes.fill_betweenx if plot.horizontal else plot.axes.fill_between
    paint: dict[str, Any] = {"facecolor": style.colour, "alpha": _BAND_OPACITY, "linewidth": 0}
    fill(plot.positions(layer), finite(layer.low), finite(layer.high), **paint)
    return Patch(**paint)


def _bars(plot: PanelAxes, layer: Layer, style: SeriesStyle) -> Patch:
    x, half = plot.positions(layer), plot.bar_width(layer) / 2
    is_alone = sum(other.kind == "bars" for other in plot.panel.layers) == 1
    paint: dict[str, Any] = {"facecolor": style.colour, "edgecolor": "white", "linewidth": 0}
    paint["hatch"] = None if is_alone else style.hatch
    heights = finite(layer.y)
    floor = 0.0
    if plot.panel.y_scale == "log":
        every = finite([y for other in plot.panel.layers for y in other.y])
        floor = every[every > 0].min(initial=np.inf) / 3
    outlines = [
        np.column_stack(
            plot.oriented([a - half, a - half, a + half, a + half], [floor, b, b, floor])
        )
        for a, b in zip(x, heights, strict=True)
        if np.isfinite(a + b + floor) and (b > 0 or not floor)
    ]
    shapes = PolyCollection(outlines, **paint)
    (shapes.sticky_edges.x if plot.horizontal else shapes.sticky_edges.y).append(floor)
    plot.axes.add_collection(shapes, autolim=False)
    for outline in outlines:
        plot.axes.update_datalim(outline)
    _whiskers(plot, x, layer, INK)
    return Patch(**paint)


def _histogram(plot: PanelAxes, layer: Layer, style: SeriesStyle) -> Patch:
    is_alone = sum(other.kind == "histogram" for other in plot.panel.layers) == 1
    paint: dict[str, Any] = {
        "facecolor": (style.colour, 0.6 if is_alone else 0.3),
        "edgecolor": style.colour,
        "linewidth": 0.8,
    }
    x = plot.positions(layer)
    if len(x):
        is_log = plot.panel.x_scale == "log" and x.min() > 0
        edges = np.exp(_edges(np.log(x))) if is_log else _edges(x)
        plot.axes.stairs(np.nan_to_num(finite(layer.y)), edges, fill=True, **paint)
    return Patch(**paint)


def _rules(plot: PanelAxes, layer: Layer, style: SeriesStyle) -> Line2D:
    is_vertical = layer.kind == "vline"
    rule = plot.axes.axvline if is_vertical != plot.horizontal else plot.axes.axhline
    stroke: dict[str, Any] = {"color": style.colour, "linestyle": style.dashes, "linewidth": 0.9}
    places = plot.positions(layer) if is_vertical else finite(layer.y)
    for place in places[np.isfinite(places)]:
        rule(place, zorder=1.8, **stroke)
    return Line2D([], [], **stroke)


def _whiskers(plot: PanelAxes, x: np.ndarray, layer: Layer, colour: str) -> None:
    if layer.low and layer.high:
        breaks = np.full(len(x), np.nan)
        ends = np.column_stack([finite(layer.low), finite(layer.high), breaks]).ravel()
        plot.axes.plot(*plot.oriented(np.repeat(x, 3), ends), color=colour, linewidth=0.9)


def _edges(centres: np.ndarray) -> np.ndarray:
    if len(centres) == 1:
        return centres + np.array([-0.5, 0.5])
    between = (centres[1:] + centres[:-1]) / 2
    return np.r_[2 * centres[0] - between[0], between, 2 * centres[-1] - between[-1]]


def _spacing(x: np.ndarray) -> float:
    gaps = np.diff(np.unique(x[np.isfinite(x)]))
    return float(gaps.min()) if len(gaps) else 1.0


_KINDS = {
    "line": _curve,
    "steps": _curve,
    "points": _points,
    "band": _band,
    "bars": _bars,
    "histogram": _histogram,
    "vline": _rules,
    "hline": _rules,
}


_FACETS = 24


def draw_field(plot: PanelAxes, layer: Layer) -> ScalarMappable:
    """Draw a heat map, filled contours or a surface, and return its colour scale."""
    x, y, z = _grid(plot, layer)
    scale = _scale(z, is_stepped=layer.kind == "contour")
    colours: dict[str, Any] = {"cmap": scale.cmap, "norm": scale.norm}
    axes: Any = plot.axes
    if layer.kind == "surface":
        axes.plot_surface(
            *np.meshgrid(x, y), z, rcount=_FACETS, ccount=_FACETS,
            edgecolor=(1, 1, 1, 0.35), linewidth=0.2, **colours,
        )  # fmt: skip
        # Seen from its lowest corner, so that the surface does not hide itself.
        corners = {-128: z[0, 0], -52: z[0, -1], 52: z[-1, -1], 128: z[-1, 0]}
        axes.view_init(elev=24, azim=min(corners, key=lambda angle: corners[angle]))
        axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()), zlim=scale.get_clim())
    elif isinstance(scale.norm, BoundaryNorm) and min(z.shape) > 1:
        axes.contourf(x, y, z, levels=scale.norm.boundaries, **colours)
    else:
        axes.pcolormesh(x, y, z, shading="nearest", rasterized=z.size > 400, **colours)
    return scale


def draw_levels(plot: PanelAxes, layer: Layer) -> None:
    """Draw labelled contour lines. The axes' size decides where a label fits, so set it first."""
    x, y, z = _grid(plot, layer)
    levels = sorted({level for level in layer.levels if (z < level).any() and (z > level).any()})
    if not levels or min(z.shape) < 2:
        return
    axes: Any = plot.axes
    stroke = {"levels": levels, "colors": INK, "linewidths": 0.8, "linestyles": "solid"}
    if layer.kind == "surface":
        axes.contour(*np.meshgrid(x, y), z, zorder=5, **stroke)
        return
    lines = axes.contour(x, y, z, **stroke)
    lines.set_path_effects([withStroke(linewidth=1.8, foreground="white")])
    for text in axes.clabel(lines, fmt=lambda level: readable(float(level), 3), fontsize=SMALL):
        text.set_bbox({"facecolor": "white", "linewidth": 0, "boxstyle": "round,pad=0.12"})


def _grid(plot: PanelAxes, layer: Layer) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    x, y = plot.positions(layer), finite(layer.y)
    return x, y, finite(layer.z).reshape(len(y), len(x))


def _scale(z: np.ndarray, is_stepped: bool) -> ScalarMappable:
    known = z[np.isfinite(z)]
    low, high = (known.min(), known.max()) if known.size else (0.0, 1.0)
    if high - low <= 1e-9 * abs(high):
        low, high = low - (abs(low) * 0.05 or 0.5), high + (abs(high) * 0.05 or 0.5)
    colours = colormaps["viridis"]
    if min(-low, high) > 0.1 * (high - low):
        colours, high = colormaps["RdBu_r"], max(-low, high)
        low = -high
    if is_stepped:
        steps = MaxNLocator(12, steps=[1, 2, 5, 10]).tick_values(low, high)
        return ScalarMappable(BoundaryNorm(steps, colours.N), colours)
    return ScalarMappable(Normalize(low, high), colours)
