"""The one style: sizes, colours, dashes, and which series gets which."""

from collections import Counter
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import count
from typing import Any

import matplotlib

from fracdengue.report.figure import Layer, Panel

DPI = 200
NARROW, WIDE = 4.0, 7.0
LABEL, SMALL = 9.0, 8.0  # points
PAD = 0.08

INK, MUTED, RULE, ALERT = "#1a1a1a", "#5f6368", "#e4e4e4", "#a33a00"
# Okabe and Ito's palette, with two of Paul Tol's in place of its yellow and black.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#882255")
_NAMED_COLOURS = {"black": INK, "grey": "#8a8a8a"}
_DASHES: tuple[tuple[float, ...], ...] = (
    (), (5, 1.6), (1.2, 1.3), (6, 1.4, 1.2, 1.4), (2.8, 1.4),
    (4, 1.2, 1, 1.2, 1, 1.2), (9, 1.8), (1, 2.6),
)  # fmt: skip
_NAMED_DASHES: dict[str | None, tuple[float, ...]] = {
    "solid": (),
    "dashed": _DASHES[1],
    "dotted": _DASHES[2],
}
_MARKERS = "os^DvPX*"
_HATCHES = ("", "////", "....", "\\\\\\\\", "xxxx", "----", "||||", "++++")

FIELDS = ("heatmap", "contour", "surface")
RULES = ("vline", "hline")

_TICKS = {
    "color": MUTED, "labelcolor": INK, "labelsize": SMALL,
    "major.size": 2.5, "major.width": 0.7, "major.pad": 2.0,
}  # fmt: skip
SETTINGS: dict[str, Any] = {
    "font.size": LABEL,
    "text.color": INK,
    "axes.axisbelow": True,
    "axes.labelcolor": INK,
    "axes.labelpad": 3.0,
    "axes.titlesize": LABEL,
    "axes.edgecolor": MUTED,
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titley": 1.0,
    "axes.xmargin": 0.02,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "hatch.linewidth": 0.5,
    "legend.borderaxespad": 0.2,
    "legend.borderpad": 0,
    "legend.columnspacing": 1.2,
    "legend.fontsize": SMALL,
    "legend.frameon": False,
    "legend.handlelength": 2.4,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.3,
    "legend.loc": "lower center",
    "lines.linewidth": 1.4,
    "lines.dash_capstyle": "butt",
    "svg.hashsalt": "fracdengue",
    **{f"{axis}tick.{name}": value for axis in "xy" for name, value in _TICKS.items()},
}


def styled() -> AbstractContextManager[None]:
    """Apply the style over Matplotlib's defaults, so that a user's matplotlibrc has no say."""
    settings: Any = {**matplotlib.rcParamsDefault, **SETTINGS}
    del settings["backend"]
    return matplotlib.rc_context(settings)


@dataclass(frozen=True)
class SeriesStyle:
    colour: str
    dashes: Any
    marker: str
    hatch: str


def series_styles(panels: list[Panel]) -> list[list[SeriesStyle]]:
    """Choose a style for each layer of each panel. A label looks the same wherever it recurs."""
    names = [list(dict.fromkeys(filter(None, map(_name, panel.layers)))) for panel in panels]
    taken = {layer.colour for panel in panels for layer in panel.layers}
    recurring = [name for name, n in Counter(n for some in names for n in some).items() if n > 1]
    places = dict(zip(recurring, (i for i in count() if i not in taken), strict=False))
    if len(places) > len(COLOURS):
        places = {}
    return [_panel_styles(panel, own, places) for panel, own in zip(panels, names, strict=True)]


def _name(layer: Layer) -> str:
    """The label under which a layer takes a place in the palette, if it needs one."""
    return layer.label if layer.colour is None and layer.kind not in FIELDS + RULES else ""


def _panel_styles(panel: Panel, names: list[str], recurring: dict[str, int]) -> list[SeriesStyle]:
    places = {name: recurring[name] for name in names if name in recurring}
    taken = {*places.values(), *(layer.colour for layer in panel.layers)}
    free = (i for i in count() if i not in taken)
    places |= {name: next(free) for name in names if name not in places}
    spots = [
        layer.colour if isinstance(layer.colour, int) else places.get(layer.label, 0)
        for layer in panel.layers
    ]
    layers = list(zip(panel.layers, spots, strict=True))
    curves = [(one, spot) for one, spot in layers if one.kind in ("line", "steps")]
    named = {one.dash for one, _ in curves if not isinstance(one.colour, str)}
    has_several = len({spot for _, spot in curves}) > 1
    # Where the study's dashes tell curves apart, a curve that names none is solid.
    is_solid = bool(named & {"dashed", "dotted"}) or not (has_several or recurring)
    rules = list(dict.fromkeys(layer.label for layer in panel.layers if layer.kind in RULES))
    found = []
    for layer, spot in layers:
        if layer.kind in RULES:
            dashes = _NAMED_DASHES.get(layer.dash, _dashes(1 + rules.index(layer.label)))
        elif has_several and named == {"dashed"} and not isinstance(layer.colour, str):
            dashes = _DASHES[1 + spot % (len(_DASHES) - 1)]  # all broken, but each in its own way
        else:
            dashes = _NAMED_DASHES.get(layer.dash, () if is_solid else _dashes(spot))
        found.append(_style(layer, spot % len(COLOURS), dashes))
    return found


def _dashes(place: int) -> tuple[float, ...]:
    """Choose the dashes of a place in the palette. A second lap pairs them with colours anew."""
    return _DASHES[(place + place // len(COLOURS)) % len(_DASHES)]


def _style(layer: Layer, place: int, dashes: tuple[float, ...]) -> SeriesStyle:
    colour = COLOURS[place]
    if isinstance(layer.colour, str):
        colour = _NAMED_COLOURS[layer.colour]
    elif layer.colour is None and layer.kind in RULES:
        colour = MUTED
    return SeriesStyle(colour, (0, dashes) if dashes else "-", _MARKERS[place], _HATCHES[place])
