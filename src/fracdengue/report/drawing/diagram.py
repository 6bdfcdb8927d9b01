"""Draw a flow diagram: a band for each species, and beneath them a key to the longer rates."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure as MplFigure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyBboxPatch, Patch, Polygon

from fracdengue.report import notation
from fracdengue.report.drawing.annotations import Box, box_at, centre_of
from fracdengue.report.drawing.margins import size_figure
from fracdengue.report.drawing.routing import Route, Router, arrange
from fracdengue.report.drawing.style import COLOURS, INK, LABEL, MUTED, NARROW, PAD, SMALL
from fracdengue.report.drawing.text import width, write
from fracdengue.report.figure import Diagram
from fracdengue.report.notation import summed, tex

NAME_SIZE = 11.0  # points
HEADING = 0.2
_NODE_HEIGHT, _LINE, _ROW = 0.36, 0.18, 1.05
_LONGEST = (1.25, 0.88)  # label, on an arrow to the outside and on one between compartments


@dataclass(frozen=True)
class Flow:
    source: str | None
    target: str | None
    is_infection: bool
    label: str
    #: Its line in the key, if its label only names its rate.
    key: str = ""

    @property
    def size(self) -> tuple[float, float]:
        return width(self.label, LABEL), _LINE


def flows_of(diagram: Diagram) -> list[Flow]:
    """List a diagram's flows, adding up those that are parallel."""
    rates: dict[tuple[str | None, str | None, bool], list[str]] = {}
    for arrow in diagram.arrows:
        rates.setdefault((arrow.source, arrow.target, arrow.is_infection), []).append(arrow.label)
    return [
        Flow(*ends, f"${tex(summed(parts, ends[0]), stacked=False)}$")
        for ends, parts in rates.items()
    ]


def laid_out(
    groups: dict[str, list[str]], flows: list[Flow]
) -> tuple[dict[str, Box], dict[Flow, Route]]:
    """Place each compartment and route each flow. A rate with no room goes to the key."""
    widest = max(
        width(notation.math(name), NAME_SIZE) for names in groups.values() for name in names
    )
    node = (max(0.5, widest + 0.16), _NODE_HEIGHT)
    centres = _centres(groups, flows, node[0] + 1.1)
    keyed = {flow for flow in flows if flow.size[0] > _LONGEST[bool(flow.source and flow.target)]}
    if any(flow.is_infection for flow in keyed):
        keyed |= {flow for flow in flows if flow.is_infection}
    while True:
        router = Router(centres, node)
        routes = _routes(router, _with_key(flows, keyed))
        crowded = [f for f, route in routes.items() if not f.key and router.is_crowded(route)]
        if not crowded:
            break
        keyed.add(max(crowded, key=lambda flow: flow.size))
    # Close up the bands, now that their heights are known.
    nodes = {name: box_at(centre, *node) for name, centre in centres.items()}
    lift = 0.0
    for above, below in pairwise(groups.values()):
        lift += span_of(above, nodes, routes)[1] - span_of(below, nodes, routes)[3] - HEADING - 0.15
        centres |= {name: centres[name] + [0, lift] for name in below}
    nodes = {name: box_at(centre, *node) for name, centre in centres.items()}
    return nodes, _routes(Router(centres, node), _with_key(flows, keyed))


def _with_key(flows: list[Flow], keyed: set[Flow]) -> list[Flow]:
    names = {flow: f"f_{{{i}}}" for i, flow in enumerate(filter(keyed.__contains__, flows), 1)}
    return [
        replace(flow, label=f"${names[flow]}$", key=f"${names[flow]} = {flow.label[1:]}")
        if flow in keyed
        else flow
        for flow in flows
    ]


def _centres(groups: dict[str, list[str]], flows: list[Flow], pitch: float) -> dict[str, Any]:
    links = [(flow.source, flow.target) for flow in flows if flow.source and flow.target]
    centres, top = {}, 0.0
    for names in groups.values():
        cells = arrange(names, links)
        columns, rows = np.max(list(cells.values()), axis=0)
        for name, (column, row) in cells.items():
            centres[name] = np.array([(column - columns / 2) * pitch, top - row * _ROW])
        top -= (rows + 2) * _ROW
    return centres


def _routes(router: Router, flows: list[Flow]) -> dict[Flow, Route]:
    ends = [(flow.source, flow.target) for flow in flows]
    paths = {
        flow: router.link(flow.source, flow.target, (flow.target, flow.source) in ends)
        for flow in flows
        if flow.source and flow.target
    }
    routes = {flow: router.label(path, flow.size) for flow, path in paths.items()}
    for flow in flows:
        if flow not in routes and (name := flow.source or flow.target):
            routes[flow] = router.stub(name, flow.source is None, flow.size)
    return {flow: routes[flow] for flow in flows if flow in routes}


def span_of(names: list[str], nodes: dict[str, Box], routes: dict[Flow, Route]) -> Box:
    own = [r for flow, r in routes.items() if {flow.source, flow.target} <= {*names, None}]
    return around([*(nodes[name] for name in names), *map(extent, own)])


def extent(route: Route) -> Box:
    return around([route.label, (*route.path.min(axis=0), *route.path.max(axis=0))])


def around(boxes: list[Box]) -> Box:
    left, bottom, right, top = zip(*boxes, strict=True)
    return min(left), min(bottom), max(right), max(top)


_KEY_LINE = 0.24
_CENTRED: dict[str, Any] = {"ha": "center", "va": "center"}
_INFECTED: dict[str, Any] = {"facecolor": "#fbe3d2", "edgecolor": COLOURS[1], "linewidth": 1.8}
_HEALTHY: dict[str, Any] = {"facecolor": "#e1eff8", "edgecolor": COLOURS[0], "linewidth": 0.8}
_INFECTION: dict[str, Any] = {"color": COLOURS[1], "linewidth": 2.0}
_OTHER: dict[str, Any] = {"color": INK, "linewidth": 0.8}


def draw_diagram(fig: MplFigure, diagram: Diagram, caveats: Sequence[str]) -> None:
    """Draw a diagram's bands, compartments, arrows and key, and size the figure to them."""
    groups = {title: names for title, names in diagram.groups.items() if names}
    nodes, routes = laid_out(groups, flows_of(diagram))
    key = [flow.key for flow in routes if flow.key]
    spans = {title: span_of(names, nodes, routes) for title, names in groups.items()}
    left, bottom, right, top = around([*spans.values(), *map(extent, routes.values())])
    longest = max((width(line, LABEL) for line in key), default=0.0)
    whole = max(NARROW, right - left + 0.5, longest + 0.4)
    drawing = top - bottom + HEADING + 0.16
    size = (whole, drawing + len(key) * _KEY_LINE + 2 * PAD)
    roof = size_figure(fig, size, caveats, entries=_legend_entries(list(routes)))[1] - PAD
    shift = np.array([(whole - left - right) / 2, roof - top - HEADING])
    for title, span in spans.items():
        band = (PAD, span[1] + shift[1] - 0.07, whole - PAD, span[3] + shift[1] + HEADING)
        _rounded(fig, band, facecolor="#eef1f4", linewidth=0, zorder=0)
        write(fig, PAD + 0.08, band[3] - 0.06, title, SMALL, color=MUTED, va="top")
    for name, box in nodes.items():
        paint = _INFECTED if name in diagram.infected else _HEALTHY
        _rounded(fig, tuple(box + np.tile(shift, 2)), **paint)
        x, y = centre_of(box) + shift
        write(fig, x, y, notation.math(name), NAME_SIZE, **_CENTRED)
    for flow, route in routes.items():
        _arrow(fig, route.path + shift, _INFECTION if flow.is_infection else _OTHER)
        x, y = centre_of(route.label) + shift
        write(fig, x, y, flow.label, **_CENTRED)
    for number, line in enumerate(key, start=1):
        write(fig, (whole - longest) / 2, roof - drawing - number * _KEY_LINE + 0.05, line)


def _legend_entries(flows: list[Flow]) -> dict[str, list[Any]]:
    entries: dict[str, list[Any]] = {"Infected": [Patch(**_INFECTED)]}
    if any(flow.is_infection for flow in flows):
        entries["New infections"] = [Line2D([], [], **_INFECTION)]
    return entries | {"Other flows": [Line2D([], [], **_OTHER)]}


def _rounded(fig: MplFigure, box: Box, **paint: Any) -> None:
    size = (box[2] - box[0], box[3] - box[1])
    shape = "round,pad=0,rounding_size=0.07"
    fig.add_artist(FancyBboxPatch(box[:2], *size, shape, transform=fig.dpi_scale_trans, **paint))


def _arrow(fig: MplFigure, path: np.ndarray, stroke: dict[str, Any]) -> None:
    length = 0.06 + 0.025 * stroke["linewidth"]
    way = (path[-1] - path[-2]) / np.hypot(*(path[-1] - path[-2]))
    neck, barb = path[-1] - length * way, 0.4 * length * np.array([-way[1], way[0]])
    shaft = np.vstack([path[np.hypot(*(path - path[-1]).T) > length], neck])
    inches = fig.dpi_scale_trans
    fig.add_artist(Line2D(*shaft.T, transform=inches, **stroke))
    head = [path[-1], neck + barb, neck - barb]
    fig.add_artist(
        Polygon(head, facecolor=stroke["color"], linewidth=0, transform=inches, zorder=2)
    )
