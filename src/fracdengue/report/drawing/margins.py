"""Add what surrounds a figure's body: legends, the caveats above and the scheme's note below."""

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure as MplFigure

from fracdengue.report.drawing.style import ALERT, MUTED, PAD, SETTINGS, SMALL
from fracdengue.report.drawing.text import height, safe, width, wrapped, write

_EM = SMALL / 72
_HANDLE = (SETTINGS["legend.handlelength"] + SETTINGS["legend.handletextpad"]) * _EM
_BETWEEN = SETTINGS["legend.columnspacing"] * _EM


def add_legend(owner: Any, entries: dict[str, list[Any]], room: float, **place: Any) -> float:
    """Add a legend that reads row by row, in the fewest rows that fit. Returns its height."""
    if not entries:
        return 0.0
    labels = [wrapped(label, room - _HANDLE, SMALL, 2) for label in entries]
    widths, handles = [width(label, SMALL) + _HANDLE for label in labels], list(entries.values())
    for rows in range(1, len(labels) + 1):
        n = math.ceil(len(labels) / rows)
        if sum(max(widths[i::n]) for i in range(n)) + (n - 1) * _BETWEEN <= room:
            break
    order = [i for column in range(n) for i in range(column, len(labels), n)]
    legend = owner.legend(
        [tuple(handles[i]) for i in order], [safe(labels[i]) for i in order], ncols=n, **place
    )
    return float(legend.get_window_extent().height / legend.figure.dpi) + 0.04


def size_figure(
    fig: MplFigure,
    size: tuple[float, float],
    caveats: Sequence[str],
    footnote: str = "",
    entries: dict[str, list[Any]] | None = None,
) -> tuple[float, float]:
    """Size the figure to a body and all that surrounds it. Returns the body's bottom and top."""
    whole, room = size[0], size[0] - 2 * PAD
    header = "\n".join(wrapped(caveat, room, SMALL) for caveat in caveats)
    footer = wrapped(footnote, room, SMALL - 0.5)
    bottom = height(footer, SMALL - 0.5) + PAD if footer else 0.0
    top = bottom + size[1]
    place = {"bbox_to_anchor": (whole / 2, top - 0.03), "bbox_transform": fig.dpi_scale_trans}
    legend = add_legend(fig, entries or {}, room, **place)
    roof = top + legend + (height(header, SMALL) + PAD if header else 0.04)
    # Whole pixels, so that PNG and PDF agree.
    fig.set_size_inches(round(whole, 2), round(roof, 2))
    write(fig, PAD, roof - PAD, header, SMALL, color=ALERT, va="top")
    write(fig, PAD, PAD, footer, SMALL - 0.5, color=MUTED, va="bottom")
    return bottom, top
