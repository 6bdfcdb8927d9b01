"""Spare Matplotlib the work that it repeats for each pass of the layout and each file.

It has no options for this, so some of its private methods are wrapped while a figure is drawn.
One that a version lacks is left out. What is remembered depends on the arguments and on the one
style alone, so a picture does not depend on those drawn before it.
"""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from matplotlib.axis import Axis
from matplotlib.font_manager import FontManager, FontProperties
from matplotlib.mathtext import MathTextParser
from matplotlib.text import Text

#: Math is set once, at this size and resolution, and scaled for each use.
_POINTS, _DPI = 10.0, 7200
_MOST_REMEMBERED = 20_000

_known: dict[tuple, Any] = {}
_one_at_a_time = threading.RLock()


@contextmanager
def memoising() -> Iterator[None]:
    """Use it only under the style."""
    wrappers: list[tuple[type, str, Callable[..., Any]]] = [
        (FontManager, "findfont", _font),
        (FontManager, "_find_fonts_by_props", _font),
        (MathTextParser, "parse", _math),
        (Text, "_get_layout", _layout),
        (Axis, "_update_ticks", _ticks),
    ]
    with _one_at_a_time, ExitStack() as stack:
        for owner, name, wrapper in wrappers:
            if original := vars(owner).get(name):
                stack.callback(setattr, owner, name, original)
                setattr(owner, name, _method(wrapper, original))
        yield


def _method(wrapper: Callable[..., Any], original: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *arguments, **options: wrapper(original, *arguments, **options)


def _once(key: tuple, compute: Callable[[], Any]) -> Any:
    if (found := _known.get(key)) is None:
        if len(_known) > _MOST_REMEMBERED:
            _known.clear()
        found = _known[key] = compute()
    return found


def _font(find: Any, manager: FontManager, font: Any, *more: Any, **options: Any) -> Any:
    key = (find, hash(font), *more, *options.items())
    return _once(key, partial(find, manager, font, *more, **options))


def _math(
    parse: Any, parser: Any, s: str, dpi: float = 72, prop: Any = None, **options: Any
) -> Any:
    if prop is None or getattr(parser, "_output_type", None) != "vector":
        return parse(parser, s, dpi, prop, **options)
    font: FontProperties = prop.copy()
    font.set_size(_POINTS)
    large = _once((parse, s, hash(font)), partial(parse, parser, s, _DPI, font))
    sized = prop.get_size_in_points() / _POINTS
    scale = sized * dpi / _DPI
    # Matplotlib rounds the box up to whole pixels, and hangs the glyphs from its top.
    ascent, depth = (large.height - large.depth) * scale, math.ceil(large.depth * scale)
    lift = math.ceil(ascent) - ascent
    return large._replace(
        width=math.ceil(large.width * scale),
        height=math.ceil(ascent) + depth,
        depth=depth,
        glyphs=[
            (face, size * sized, *glyph, x * scale, y * scale + lift)
            for face, size, *glyph, x, y in large.glyphs
        ],
        rects=[(x * scale, y * scale + lift, w * scale, h * scale) for x, y, w, h in large.rects],
    )


def _layout(lay_out: Any, text: Any, renderer: Any) -> Any:
    """Where a text's lines lie about its anchor. Nothing here wraps itself or is set by TeX."""
    key = (
        *(lay_out, type(renderer), text.get_figure(root=True).dpi),
        *(text.get_text(), hash(text.get_fontproperties()), text.get_parse_math()),
        *(text.get_rotation(), text.get_rotation_mode(), text._linespacing, text._multialignment),
        *(text.get_horizontalalignment(), text.get_verticalalignment()),
    )
    box, *rest = _once(key, partial(lay_out, text, renderer))
    return box.frozen(), *rest


def _ticks(update: Any, axis: Any) -> Any:
    """The ticks in view, which stand until the limits, the locator or the formatter change."""
    # The default locator goes by the axis's length too, and a surface moves its ticks as it draws.
    if axis.isDefault_majloc or axis.axes.name == "3d":
        return update(axis)
    state = (
        *axis.get_view_interval(),
        axis.major.locator,
        axis.major.formatter,
        axis.minor.locator,
    )
    if vars(axis).get("_ticks_state") != state:
        axis._ticks_state, axis._ticks_in_view = state, update(axis)
    return axis._ticks_in_view
