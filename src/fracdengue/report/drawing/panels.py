"""Draw one panel on its axes: layers, scales, limits and ticks."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.ticker import Formatter, LogLocator, MaxNLocator, NullLocator

from fracdengue.report.drawing.layers import (
    PanelAxes,
    categories_of,
    draw_field,
    draw_layer,
    finite,
)
from fracdengue.report.drawing.style import FIELDS, MUTED, RULE, SMALL, SeriesStyle
from fracdengue.report.drawing.text import height, safe, width, wrapped
from fracdengue.report.figure import Layer, Panel
from fracdengue.report.wording import power_of_ten, readable

#: About the room that these take, which the wrapping of text must allow for.
Y_AXIS, _COLOUR_BAR = 0.65, 0.8


class DrawnPanel:
    """A panel drawn on axes that will be about `room` wide, their y axis included."""

    def __init__(self, axes: Axes, panel: Panel, styles: list[SeriesStyle], room: float) -> None:
        self.axes, self.panel, self.room = axes, panel, room
        self.field, self.is_surface = field_of(panel), is_surface(panel)
        categories = categories_of(panel)
        self.plot = PanelAxes(axes, panel, categories, self._is_crowded(categories))
        self.x_label, self.y_label = self.plot.oriented(panel.x_label, panel.y_label)
        #: Each label's legend handles: a band and its curve may share one label.
        self.entries: dict[str, list[Any]] = {}
        self.colours: ScalarMappable | None = None
        if not self.is_surface:
            self._set_scales()
        for layer, style in zip(panel.layers, styles, strict=True):
            if layer.kind in FIELDS:
                self.colours = draw_field(self.plot, layer)
            elif not self.is_surface:
                handle = draw_layer(self.plot, layer, style)
                kinds = [type(other) for other in self.entries.get(layer.label, [])]
                if layer.label and type(handle) not in kinds:
                    self.entries.setdefault(layer.label, []).append(handle)
        if self.is_surface:
            self._frame_surface()
        else:
            self._set_limits()

    @property
    def axes_width(self) -> float:
        """About the width that the layout will leave to the axes themselves."""
        side = Y_AXIS
        if self.plot.horizontal:
            side = max(side, 0.35 + max(width(text, SMALL) for text in self._category_labels()))
        return self.room - side - _COLOUR_BAR * bool(self.colours)

    @property
    def least_height(self) -> float:
        """The height that a surface needs, or categories that run down the side."""
        if not self.plot.horizontal:
            return 0.7 * self.room * self.is_surface
        tallest = max(height(text, SMALL) for text in self._category_labels())
        bars = [layer for layer in self.panel.layers if layer.kind == "bars"]
        thinnest = min(map(self.plot.bar_width, bars), default=1.0)
        bar = 0.125 if any(layer.texts for layer in bars) else 0.06
        return len(self.plot.categories) * max(tallest + 0.02, bar / thinnest)

    def set_ticks(self, name: str, length: float, *, grid: bool = True) -> None:
        """Put ticks on the horizontal ("x") or vertical ("y") axis, which is about this long."""
        axis = getattr(self.axes, f"{name}axis")
        if self.plot.categories and name == self.plot.oriented("x", "y")[0]:
            axis.set_ticks(range(len(self.plot.categories)), map(safe, self._category_labels()))
            return
        if name == "x" and self.panel.x_scale == "date":
            _set_date_ticks(axis, length)
        else:
            set_number_ticks(axis, length, side_by_side=name == "x" and grid)
        if grid and not self.field:
            axis.grid(True)

    def _category_labels(self) -> list[str]:
        names = self.plot.categories
        room = 0.42 * self.room if self.plot.horizontal else (self.room - Y_AXIS) / len(names)
        return [wrapped(name, max(room, 0.3), SMALL, 2) for name in names]

    def _is_crowded(self, categories: list[str]) -> bool:
        if not categories or self.field:
            return False
        bars = [layer for layer in self.panel.layers if layer.kind == "bars"]
        needs = [width(name, SMALL) for name in categories]
        needs += [width(text, SMALL) * len(bars) * 1.25 for layer in bars for text in layer.texts]
        return max(needs) + 0.06 > (self.room - Y_AXIS - 0.1) / len(categories)

    def _set_scales(self) -> None:
        layers = self.panel.layers
        x = [] if self.plot.categories else [value for layer in layers for value in layer.x]
        y = [value for layer in layers for value in (*layer.y, *layer.high)]
        scales = self.plot.oriented((self.panel.x_scale, x), (self.panel.y_scale, y))
        for name, (scale, values) in zip("xy", scales, strict=True):
            if scale == "log" and (finite(values) > 0).any():
                getattr(self.axes, f"set_{name}scale")("log")

    def _set_limits(self) -> None:
        panel, categories = self.panel, self.plot.categories
        along = panel.x_limits
        if categories and not self.field:
            ends = (-0.6, len(categories) - 0.4)
            along = ends[::-1] if self.plot.horizontal else ends
        if any(layer.kind == "points" and len(layer.x) < 25 for layer in panel.layers):
            self.axes.margins(0.12 if any(layer.texts for layer in panel.layers) else 0.06)
        self.axes.autoscale_view()
        for name, given in zip("xy", self.plot.oriented(along, panel.y_limits), strict=True):
            low, high = given or getattr(self.axes, f"get_{name}lim")()
            if abs(high - low) <= 1e-7 * abs(high):  # constant but for rounding
                low, high = low - (abs(low) * 0.05 or 1), high + (abs(high) * 0.05 or 1)
            getattr(self.axes, f"set_{name}lim")(low, high)
        if any(layer.kind == "bars" and np.any(finite(layer.y) < 0) for layer in panel.layers):
            zero = self.axes.axvline if self.plot.horizontal else self.axes.axhline
            zero(0, color=MUTED, linewidth=0.7)

    def _frame_surface(self) -> None:
        axes: Any = self.axes
        axes.set_box_aspect((1, 1, 0.75), zoom=0.88)
        axes.computed_zorder = False
        axes.patch.set_visible(False)
        for name, label in zip("xyz", [self.x_label, self.y_label, ""], strict=True):
            axis = getattr(axes, f"{name}axis")
            set_number_ticks(axis, 1.5 if name == "y" else 1.1)
            axis.set_tick_params(pad=0 if name == "z" else -2, labelsize=SMALL - 1)
            axis.set_label_text(safe(wrapped(label, 1.7, SMALL, 2)), size=SMALL)
            axis.labelpad = -2
            axis.set_pane_color((RULE, 0.3))
        # The x and y axes meet at the near corner, where there is room for one label.
        low, high = axes.get_ylim()
        near = high if axes.azim > 0 else low
        ticks = [tick for tick in axes.get_yticks() if low <= tick <= high]
        clear = [tick for tick in ticks if abs(tick - near) > 0.1 * (high - low)]
        clear = clear[:: 1 + (len(clear) > 3)]
        labels = dict(zip(ticks, axes.yaxis.get_major_formatter().format_ticks(ticks), strict=True))
        axes.set_yticks(clear, [labels[tick] for tick in clear])


def field_of(panel: Panel) -> Layer | None:
    return next((layer for layer in panel.layers if layer.kind in FIELDS), None)


def is_surface(panel: Panel) -> bool:
    return any(layer.kind == "surface" for layer in panel.layers)


def set_number_ticks(axis: Any, length: float, *, side_by_side: bool = False) -> None:
    """Give an axis round ticks: fewer, if their labels stand side by side and would touch."""
    low, high = sorted(axis.get_view_interval())
    decades = math.log10(high) - math.log10(low) if axis.get_scale() == "log" else 0
    formatter = WholeNumbers(is_log=decades > 1)
    axis.set_major_formatter(formatter)
    axis.set_minor_locator(NullLocator())
    for most in range(max(2, min(7, round(length / 0.3))), 0, -1):
        if decades > 1:
            between = (1, 2, 5) if 3 * decades <= most else (1, 3) if decades < 2 else (1,)
            axis.set_major_locator(LogLocator(subs=between, numticks=max(4, most + 1)))
        else:
            axis.set_major_locator(_InView(most, steps=[1, 2, 5, 10]))
        ticks = [tick for tick in axis.get_majorticklocs() if low <= tick <= high]
        if not side_by_side or len(ticks) < 2:
            return
        places = axis.get_transform().transform([low, *ticks, high])
        gap = np.diff(places[1:-1]).min() / (places[-1] - places[0]) * length
        if gap > max(width(text, SMALL) for text in formatter.format_ticks(ticks)) + 0.08:
            return


def _set_date_ticks(axis: Any, length: float) -> None:
    """Tick round dates, as finely as their labels allow. A year is named wherever it changes."""
    low, high = axis.get_view_interval()
    days = np.arange(math.ceil(low), math.floor(high) + 1)
    dates = days.astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    firsts, number = dates == months, months.astype(int) + 12 * 1970
    choices = [("%d %b", (days - 4) % step == 0) for step in (1, 2, 7, 14)]  # from a Monday
    choices += [("%b", firsts & (number % step == 0)) for step in (1, 2, 3, 6)]
    choices += [("", firsts & (number % (12 * step) == 0)) for step in (1, 2, 5, 10, 20, 50, 100)]
    form, chosen = next((x for x in choices if x[1].sum() <= length / 0.45), choices[-1])
    labels, year = [], None
    for date in dates[chosen].tolist():
        named = f"{date.year}" * (date.year != year)
        labels.append(f"{date.strftime(form).lstrip('0')}\n{named}".strip())
        year = date.year
    axis.set_ticks(days[chosen], labels)


class _InView(MaxNLocator):
    """Leaves out the tick beyond each end, which would be built only to be hidden."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        ticks = np.asarray(super().tick_values(vmin, vmax))
        inside = ticks[np.abs(2 * ticks - vmin - vmax) <= abs(vmax - vmin) * (1 + 1e-6)]
        return inside if inside.size > 1 else ticks  # labels take their digits from the step


class WholeNumbers(Formatter):
    """Tick labels that state their whole value, such as 40k, with no offset to look for."""

    def __init__(self, is_log: bool = False) -> None:
        self.is_log = is_log

    def __call__(self, x: float, pos: int | None = None) -> str:
        return f"{x:g}"

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        low, high = sorted(self.axis.get_view_interval())  # type: ignore[union-attr]
        if self.is_log or len(values) < 2:
            is_plain = low > 1e-4 and high < 1e5
            labels = [f"{value:g}" if is_plain else _scientific(value, 3) for value in values]
        else:
            labels = _linear_labels(values, max(abs(low), abs(high)))
        return [label.replace("-", "\N{MINUS SIGN}") for label in labels]


def _linear_labels(ticks: Sequence[float], largest: float) -> list[str]:
    step = abs(ticks[1] - ticks[0])
    values = [0.0 if abs(tick) < 1e-6 * step else tick for tick in ticks]
    if not 2e-3 <= largest < 1e10:
        digits = max(1, math.ceil(math.log10(largest / step)) + 1)
        return [_scientific(value, digits) for value in values]
    unit, suffix = (1e6, "M") if largest >= 1e6 else (1e3, "k") if largest >= 2e4 else (1, "")
    if step < unit / 1000:
        unit, suffix = 1, ""
    decimals = max(0, -math.floor(math.log10(step / unit) + 1e-6))
    return [f"{value / unit:.{decimals}f}{suffix}" if value else "0" for value in values]


def _scientific(value: float, digits: int) -> str:
    if not value or not math.isfinite(value):
        return "0" * (not value)
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = power_of_ten(int(exponent))
    return power if float(mantissa) == 1 else f"{readable(float(mantissa), digits)}×{power}"  # noqa: RUF001
