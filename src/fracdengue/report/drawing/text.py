"""Escape, measure and wrap a figure's text, never breaking a line inside math."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from matplotlib.figure import Figure as MplFigure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from fracdengue.report.drawing.style import LABEL, styled
from fracdengue.report.markup import MATH

_WORD = re.compile(rf"(?:{MATH.pattern}|\S)+")
_MOST_LINES = 4
# Hinting makes drawn text slightly wider than its outline.
_SLACK = 1.03


@lru_cache(maxsize=4096)
def safe(text: str) -> str:
    """Escape each dollar sign, but for those around math that Matplotlib can set."""
    if "\n" in text:
        return "\n".join(map(safe, text.split("\n")))
    printable = "".join(" " if unicodedata.category(one)[0] == "C" else one for one in text)
    pieces = MATH.split(printable)
    marked = "".join(
        f"${piece}$" if index % 2 else piece.replace("$", r"\$")
        for index, piece in enumerate(pieces)
    )
    if len(pieces) > 1 and _unit_width(marked, is_math=True) is not None:
        return marked
    return printable.replace("$", r"\$")


def width(text: str, size: float) -> float:
    return max(map(_line_width, text.split("\n"))) * size * _SLACK / 72


def height(text: str, size: float) -> float:
    """Return the height of all its lines, with room for subscripts."""
    return (text.count("\n") + 1) * size * 1.35 / 72 if text else 0.0


def wrapped(text: str, room: float, size: float, most_lines: int = _MOST_LINES) -> str:
    """Break text into lines that fit, and cut it short if there are too many."""
    if width(text, size) <= room and text.count("\n") < most_lines:
        return text
    before, bracket, unit = text.rpartition(" (")
    by_unit = f"{before}\n({unit}"
    ends_in_unit = bracket and unit.endswith(")") and before.count("$") % 2 == 0
    if ends_in_unit and "\n" not in text and width(by_unit, size) <= room:
        return by_unit
    lines, used, space = [""], 0.0, 0.33 * size / 72
    for match in _WORD.finditer(text):
        word = _shortened(match[0], room, size)
        if lines[-1] and used + width(word, size) > room:
            if len(lines) == most_lines:
                lines[-1] = _shortened(lines[-1] + "…", room, size)
                break
            lines, used = [*lines, ""], 0.0
        lines[-1] = f"{lines[-1]} {word}".lstrip()
        used += width(word, size) + space
    return "\n".join(lines)


def write(
    fig: MplFigure, x: float, y: float, text: str, size: float = LABEL, **options: Any
) -> None:
    """Write text at a distance from the figure's lower left corner."""
    if text:
        fig.text(x, y, safe(text), size=size, transform=fig.dpi_scale_trans, **options)


def _shortened(word: str, room: float, size: float) -> str:
    while len(word) > 2 and not MATH.fullmatch(word) and width(word, size) > room:
        word = word[: min(len(word) - 2, int(len(word) * room / width(word, size)) + 1)] + "…"
    return word


@lru_cache(maxsize=4096)
def _line_width(line: str) -> float:
    marked = safe(line)
    if re.search(r"(?<!\\)\$", marked):
        return _unit_width(marked, is_math=True) or 0.0
    return sum(map(_advance, line))


@cache
def _advance(character: str) -> float:
    between = _unit_width(f"|{character}|", is_math=False) or 0.0
    return between - (_unit_width("||", is_math=False) or 0.0)


@lru_cache(maxsize=4096)
def _unit_width(line: str, is_math: bool) -> float | None:
    """Measure a line at a size of one point; None for math that Matplotlib cannot read."""
    try:
        return text_to_path.get_text_width_height_descent(line, FontProperties(size=1), is_math)[0]
    except (ValueError, RecursionError):
        return None


# Building the grammar of math and finding its fonts takes a tenth of a second. Done on import, it
# is done once for all the jobs that are forked afterwards.
with styled():
    _unit_width("$x$", is_math=True)
