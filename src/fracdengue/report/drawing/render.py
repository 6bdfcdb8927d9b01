"""Arrange a described figure's panels with Matplotlib's constrained layout, and save it."""

import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as MplFigure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from fracdengue.report.drawing.annotations import annotate
from fracdengue.report.drawing.diagram import draw_diagram
from fracdengue.report.drawing.layers import draw_levels
from fracdengue.report.drawing.margins import add_legend, size_figure
from fracdengue.report.drawing.memoising import memoising
from fracdengue.report.drawing.panels import Y_AXIS, DrawnPanel, is_surface, set_number_ticks
from fracdengue.report.drawing.png import png_bytes
from fracdengue.report.drawing.style import (
    DPI,
    FIELDS,
    LABEL,
    NARROW,
    PAD,
    SMALL,
    WIDE,
    series_styles,
    styled,
)
from fracdengue.report.drawing.text import height, safe, wrapped
from fracdengue.report.figure import Figure, Panel
from fracdengue.report.wording import panel_letter, scheme_note
from fracdengue.storage import replacing

# Without dates, the same figure gives the same bytes.
_METADATA = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}
_NARROWEST, _X_TICKS = 1.7, 0.25

#: By row and column.
Grid = dict[tuple[int, int], DrawnPanel]


def save(figure: Figure, paths: Sequence[Path], caveats: Sequence[str] = ()) -> None:
    """Lay a figure out once, and write it to each path in the format of its suffix."""
    with drawn(figure, caveats) as fig:
        for path in paths:
            with replacing(path) as scratch:
                if path.suffix.lower() == ".png":
                    canvas: Any = fig.canvas
                    canvas.draw()
                    scratch.write_bytes(png_bytes(np.asarray(canvas.buffer_rgba()), DPI))
                else:
                    fig.savefig(scratch, metadata=_METADATA[path.suffix.lower()])


@contextmanager
def drawn(figure: Figure, caveats: Sequence[str] = ()) -> Iterator[MplFigure]:
    """Draw a figure. The style lasts until the block ends, since saving reads some of it."""
    with memoising(), styled(), warnings.catch_warnings():
        # A character that the font lacks is drawn as a box, which says as much.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        fig = MplFigure(dpi=DPI, layout="constrained")
        FigureCanvasAgg(fig)
        if figure.diagram:
            draw_diagram(fig, figure.diagram, caveats)
        elif figure.layout == "pairs":
            _draw_pairs(fig, figure, caveats)
        else:
            _draw_grid(fig, figure, caveats)
        fig.set_layout_engine(None)  # or each file would be laid out again
        yield fig


def _draw_grid(fig: MplFigure, figure: Figure, caveats: Sequence[str]) -> None:
    panels = [panel for panel in figure.panels if panel]
    columns = max(1, min(figure.columns or _columns_for(panels), len(figure.panels)))
    whole = NARROW if len(panels) == 1 and not _is_long(panels[0]) else WIDE
    whole = max(whole, columns * _NARROWEST)
    room = whole / columns - 2 * PAD
    usual = min(2.4, 0.55 * room + 0.2) if whole == NARROW or columns > 1 else 2.3
    if columns == 1 and len(panels) > 2:
        usual = 1.2
    grid = _add_panels(fig, figure, columns, room)
    shared = _shared_entries(list(grid.values()))
    letters = {
        one: f"({panel_letter(i)}) " * (len(grid) > 1) for i, one in enumerate(grid.values())
    }
    heights, body = [], 0.0
    for row in range(math.ceil(len(figure.panels) / columns)):
        own = [one for spot, one in grid.items() if spot[0] == row]
        tall = max([usual, *(one.least_height for one in own)])
        legends = [
            add_legend(one.axes, one.entries, room - Y_AXIS / 2, bbox_to_anchor=(0.47, 1))
            for one in own
            if not shared
        ]
        # The titles of a row line up, above its tallest legend.
        strip = max(legends, default=0.0)
        margins = [_label(fig, one, letters[one], tall, strip) for one in own]
        heights.append(tall)
        body += tall + max(margins, default=0.0) + 2 * PAD
    for one in grid.values():
        one.axes.get_gridspec().set_height_ratios(heights)  # type: ignore[union-attr]
    span = size_figure(fig, (whole, max(body, 1.0)), caveats, scheme_note(figure), shared)
    _lay_out(fig, grid, span, PAD)


def _label(fig: MplFigure, one: DrawnPanel, letter: str, tall: float, strip: float) -> float:
    """Add a panel's title, ticks, labels and colour bar. Returns the height that they add."""
    wide = one.axes_width
    title = wrapped((letter + one.panel.title).strip(), wide + 0.15, LABEL)
    one.axes.set_title(safe(title), loc="left", pad=72 * strip + 4)
    x_label = wrapped(one.x_label, wide + 0.1, LABEL)
    if not one.is_surface:
        one.axes.set_xlabel(safe(x_label))
        one.axes.set_ylabel(safe(wrapped(one.y_label, tall + 0.2, LABEL)))
        one.set_ticks("x", wide)
        one.set_ticks("y", tall)
    if one.colours and one.field:
        shrink = 0.7 if one.is_surface else 1.0
        bar: Any = fig.colorbar(
            one.colours, ax=one.axes, shrink=shrink, pad=0.1 if one.is_surface else 0.02
        )
        bar.set_label(safe(wrapped(one.field.label, tall, LABEL)))
        bar.outline.set_visible(False)
        bar.solids.set(rasterized=False, edgecolor="face", linewidth=0.1)
        set_number_ticks(bar.ax.yaxis, shrink * tall)
    return height(title, LABEL) + strip + _X_TICKS + height(x_label, LABEL) - 0.05


def _draw_pairs(fig: MplFigure, figure: Figure, caveats: Sequence[str]) -> None:
    """Draw a compact triangle, in which each column shares its x axis and each row its y axis."""
    n = figure.columns or math.ceil(math.sqrt(len(figure.panels)))
    side = min(1.45, max(0.5, (WIDE - 0.8) / n))
    grid = _add_panels(fig, figure, n, side)
    columns: dict[int, list[DrawnPanel]] = {}
    rows: dict[int, list[DrawnPanel]] = {}
    for (row, column), one in grid.items():
        one.axes.xaxis.set_visible(False)
        one.axes.yaxis.set_visible(False)
        columns.setdefault(column, []).insert(0, one)
        if not any(layer.kind == "histogram" for layer in one.panel.layers):
            rows.setdefault(row, []).append(one)
    for name, groups in (("x", columns), ("y", rows)):
        for outer, *inner in groups.values():
            every = [one.axes for one in (outer, *inner)]
            ends = [end for axes in every for end in getattr(axes, f"get_{name}lim")()]
            for axes in every:
                getattr(axes, f"set_{name}lim")(min(ends), max(ends))
            axis, label = getattr(outer.axes, f"{name}axis"), getattr(outer, f"{name}_label")
            axis.set_visible(True)
            axis.set_label_text(safe(wrapped(label, side, SMALL)), size=SMALL)
            axis.set_tick_params(labelsize=SMALL - 1, labelrotation=90 * (name == "x"))
            outer.set_ticks(name, side, grid=False)
    fig.align_labels()
    entries = {label: marks for one in grid.values() for label, marks in one.entries.items()}
    size = (n * side + 0.8, math.ceil(len(figure.panels) / n) * side + 0.8)
    _lay_out(fig, grid, size_figure(fig, size, caveats, scheme_note(figure), entries), 0.03)


def _add_panels(fig: MplFigure, figure: Figure, columns: int, room: float) -> Grid:
    panels = {divmod(i, columns): panel for i, panel in enumerate(figure.panels) if panel}
    cells = fig.add_gridspec(math.ceil(len(figure.panels) / columns) or 1, columns)
    grid = {}
    for (spot, panel), styles in zip(
        panels.items(), series_styles([*panels.values()]), strict=True
    ):
        axes = fig.add_subplot(cells[spot], projection="3d" if is_surface(panel) else None)
        grid[spot] = DrawnPanel(axes, panel, styles, room)
    return grid


def _lay_out(fig: MplFigure, grid: Grid, span: tuple[float, float], pad: float) -> None:
    """Fit the panels between two heights, then add the labels that depend on their size."""
    bottom, top = (end / fig.get_figheight() for end in span)
    if grid:
        ConstrainedLayoutEngine(
            w_pad=pad, h_pad=pad, wspace=0, hspace=0, rect=(0, bottom, 1, top - bottom)
        ).execute(fig)
    for one in grid.values():
        if one.field:
            draw_levels(one.plot, one.field)
        if not one.is_surface:
            annotate(one.plot)


def _columns_for(panels: list[Panel]) -> int:
    needs_room = any(layer.kind in (*FIELDS, "bars") for panel in panels for layer in panel.layers)
    return 2 if needs_room or len(panels) in (2, 4) else 3


def _is_long(panel: Panel) -> bool:
    """Tell whether a panel has a long series of observations, which needs the full width."""
    return any(
        layer.kind in ("points", "bars") and len(layer.x) > 80 and layer.x == sorted(layer.x)
        for layer in panel.layers
    )


def _shared_entries(every: list[DrawnPanel]) -> dict[str, list[Any]]:
    """Merge the panels' legends, if they share most labels and each label has one style."""
    styles = series_styles([one.panel for one in every])
    marks = {
        (layer.label, layer.kind, (style.colour, style.dashes))
        for one, own in zip(every, styles, strict=True)
        for layer, style in zip(one.panel.layers, own, strict=True)
        if layer.label in one.entries
    }
    is_one_to_one = len(marks) == len({m[:2] for m in marks}) == len({m[1:] for m in marks})
    labelled = sorted((one.entries for one in every if one.entries), key=len, reverse=True)
    merged: dict[str, list[Any]] = {}
    for entries in labelled:
        merged |= {label: handles for label, handles in entries.items() if label not in merged}
    overlaps = len(every) == 1 or (len(labelled) > 1 and len(merged) <= 1.5 * len(labelled[0]))
    return merged if is_one_to_one and overlaps else {}
