"""Place labels where they cover least: beside bars and points, and for the flow diagram."""

from collections.abc import Sequence

import numpy as np

from fracdengue.report.drawing.layers import PanelAxes, finite
from fracdengue.report.drawing.style import MUTED, SMALL
from fracdengue.report.drawing.text import height, safe, width
from fracdengue.report.figure import Layer

#: Left, bottom, right, top.
Box = tuple[float, float, float, float]


def box_at(centre: Sequence[float] | np.ndarray, width: float, height: float) -> Box:
    x, y = centre
    return (x - width / 2, y - height / 2, x + width / 2, y + height / 2)


def beside(point: np.ndarray, direction: np.ndarray, width: float, height: float) -> Box:
    """Return the box that just clears a point, in the direction of a unit vector from it."""
    reach = (abs(direction[0]) * width + abs(direction[1]) * height) / 2 + 0.035
    return box_at(point + reach * direction, width, height)


def centre_of(box: Box) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


class Occupied:
    """The boxes and points already drawn, which a new label should avoid."""

    def __init__(self) -> None:
        self.boxes, self.points = np.empty((0, 4)), np.empty((0, 2))

    def add_box(self, box: Box) -> None:
        self.boxes = np.vstack([self.boxes, box])

    def add_points(self, points: np.ndarray) -> None:
        self.points = np.vstack([self.points, points])

    def covered(self, box: Box) -> int:
        return int(((self.boxes[:, :2] < box[2:]) & (self.boxes[:, 2:] > box[:2])).all(1).sum())

    def clash(self, box: Box) -> float:
        """Score what a box would cover: other text counts far more than a line."""
        low, high = np.array(box[:2]), np.array(box[2:])
        points = ((self.points > low - 0.01) & (self.points < high + 0.01)).all(axis=1)
        return 100.0 * self.covered(box) + min(90.0, 3.0 * points.sum())

    def clash_along(self, path: np.ndarray) -> float:
        inside = (path[:, None] > self.boxes[:, :2]) & (path[:, None] < self.boxes[:, 2:])
        across, up = (np.abs(path[:, None, i] - self.points[:, i]) for i in (0, 1))
        near = (across < 0.06) & (up < 0.06)
        return 100.0 * inside.all(axis=2).any(axis=0).sum() + near.any(axis=1).sum()


_SIZE = SMALL - 0.5
_ANGLES = np.radians([45, 0, 90, 135, -45, 180, -90, -135])
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_DISTANCES = (0.03, 0.15, 0.3, 0.45, 0.6)


def annotate(plot: PanelAxes) -> None:
    """Write each layer's `texts` beside its bars or points, once the axes have their size."""
    noted = [layer for layer in plot.panel.layers if any(layer.texts) and not layer.z]
    bars = [layer for layer in noted if layer.kind == "bars"]
    if bars:
        _make_room(plot, bars)
    for layer in bars:
        ends = _bar_ends(plot, layer)
        for end, value, text in zip(ends, layer.y, layer.texts, strict=False):
            outward = np.array(plot.oriented(0.0, -1.0 if value < 0 else 1.0))
            _write(plot, beside(end, outward, *_size(text)), text)
    if others := [layer for layer in noted if layer.kind != "bars"]:
        _label_points(plot, others)


def _bar_ends(plot: PanelAxes, layer: Layer) -> np.ndarray:
    """Find where bars end, beyond any whisker. One with nothing to show ends at the frame."""
    y = np.nan_to_num(finite(layer.y))
    if layer.low and layer.high:
        y = np.where(y < 0, np.fmin(y, finite(layer.low)), np.fmax(y, finite(layer.high)))
    frame = _frame(plot)
    return np.clip(_inches(plot, plot.positions(layer), y), frame[:2], frame[2:])


def _make_room(plot: PanelAxes, bars: list[Layer]) -> None:
    """Lengthen the axis of values until the text at each bar's end is inside it."""
    along = 0 if plot.horizontal else 1
    for _ in range(4):
        frame = np.array(_frame(plot)).reshape(2, 2)
        for layer in bars:
            ends = _bar_ends(plot, layer)[:, along]
            for end, value, text in zip(ends, layer.y, layer.texts, strict=False):
                reach = end + (_size(text)[along] + 0.07) * (-1 if value < 0 else 1)
                frame[:, along] = np.fmin(frame[0, along], reach), np.fmax(frame[1, along], reach)
        limits = plot.axes.transData.inverted().transform(frame * plot.axes.figure.dpi)[:, along]
        (plot.axes.set_xlim if plot.horizontal else plot.axes.set_ylim)(*limits)


def _label_points(plot: PanelAxes, layers: list[Layer]) -> None:
    occupied, frame = Occupied(), _frame(plot)
    for layer in plot.panel.layers:
        if layer.kind in ("points", "line") and layer.y:
            spots = _inches(plot, plot.positions(layer), finite(layer.y))
            if layer.kind == "line" and len(spots) < 50:
                spots = np.linspace(spots[:-1], spots[1:], 40).reshape(-1, 2)
            for offset in ((0, 0.03), (0, -0.03), (0.03, 0), (-0.03, 0)):
                occupied.add_points(spots + offset)
    for layer in layers:
        spots = _inches(plot, plot.positions(layer), finite(layer.y))
        for spot, text in zip(spots, layer.texts, strict=False):
            if text and not _is_outside((*spot, *spot), frame):
                _label_point(plot, spot, text, occupied, frame)


def _label_point(
    plot: PanelAxes, spot: np.ndarray, text: str, occupied: Occupied, frame: Box
) -> None:
    options = [
        (beside(spot + distance * way, way, *_size(text)), distance, way)
        for distance in _DISTANCES
        for way in _DIRECTIONS
    ]

    def cost(option: tuple[Box, float, np.ndarray]) -> float:
        box, distance, way = option
        crossed = occupied.clash_along(np.linspace(spot, spot + distance * way, 6)) // 100
        return occupied.clash(box) + 12 * distance + 30 * crossed + 150 * _is_outside(box, frame)

    box, distance, way = min(options, key=cost)
    occupied.add_box(box)
    _write(plot, box, text)
    if distance > _DISTANCES[0]:
        leader = np.linspace(spot + 0.04 * way, np.clip(spot, box[:2], box[2:]), 12)
        occupied.add_points(leader)
        inches = plot.axes.figure.dpi_scale_trans
        plot.axes.plot(*leader[[0, -1]].T, color=MUTED, linewidth=0.5, transform=inches)


def _is_outside(box: Box, frame: Box) -> bool:
    return not (
        frame[0] <= box[0] and frame[1] <= box[1] and box[2] <= frame[2] and box[3] <= frame[3]
    )


def _size(text: str) -> tuple[float, float]:
    return width(text, _SIZE) + 0.03, 0.85 * height(text, _SIZE)


def _frame(plot: PanelAxes) -> Box:
    return tuple(np.divide(plot.axes.bbox.extents, plot.axes.figure.dpi))


def _inches(plot: PanelAxes, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    pixels = plot.axes.transData.transform(np.column_stack(plot.oriented(x, y)))
    return pixels / plot.axes.figure.dpi


def _write(plot: PanelAxes, box: Box, text: str) -> None:
    if text and np.isfinite(box).all():
        inches = plot.axes.figure.dpi_scale_trans
        x, y = centre_of(box)
        plot.axes.text(x, y, safe(text), size=_SIZE, ha="center", va="center", transform=inches)
