"""Place a flow diagram's compartments on a grid, and route the arrows between them."""

import math
import random
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations

import numpy as np

from fracdengue.report.drawing.annotations import Box, Occupied, beside, box_at

Cell = tuple[int, int]  # column, row

COLUMNS = 4
_STARTS = 8


def arrange(names: list[str], links: list[tuple[str, str]]) -> dict[str, Cell]:
    """Put compartments on a grid, so that flows are short, run left to right and do not cross."""
    pairs = [(names.index(a), names.index(b)) for a, b in links if a in names and b in names]
    rows = math.ceil(len(names) / COLUMNS) + (len(pairs) >= len(names))
    cells = [(column, row) for row in range(rows) for column in range(COLUMNS)]
    generator = random.Random(0)
    starts = [sorted(cells, key=partial(_winding, width)) for width in (COLUMNS, 3)]
    if len(names) <= 12:
        starts += [sorted(cells, key=lambda _: generator.random()) for _ in range(_STARTS)]
    found = [_improved(start, len(names), pairs) for start in starts]
    best = min(found, key=lambda order: _cost(order[: len(names)], pairs))[: len(names)]
    left, top = min(cell[0] for cell in best), min(cell[1] for cell in best)
    return {name: (x - left, y - top) for name, (x, y) in zip(names, best, strict=True)}


def _winding(width: int, cell: Cell) -> tuple[bool, int, int]:
    """Order cells along one row and back along the next, which suits a chain or a cycle."""
    column, row = cell
    return column >= width, row, -column if row % 2 else column


def _improved(start: list[Cell], n: int, pairs: list[tuple[int, int]]) -> list[Cell]:
    """Swap cells two at a time for as long as that helps. The first n are in use."""
    order, cost, has_moved = list(start), _cost(start[:n], pairs), True
    while has_moved:
        has_moved = False
        for i in range(n):
            for j in range(i + 1, len(order)):
                order[i], order[j] = order[j], order[i]
                if (trial := _cost(order[:n], pairs)) < cost:
                    cost, has_moved = trial, True
                else:
                    order[i], order[j] = order[j], order[i]
    return order


def _cost(cells: list[Cell], pairs: list[tuple[int, int]]) -> int:
    """Score an arrangement, in whole numbers so that ties fall alike on every machine."""
    lines = [(cells[a], cells[b]) for a, b in pairs]
    cost = 8 * (max(row for _, row in cells) - min(row for _, row in cells))
    cost += 3 * cells[0][0] + cells[0][1]
    for (x0, y0), (x1, y1) in lines:
        dx, dy = x1 - x0, y1 - y0
        cost += 5 * (dx * dx + dy * dy) + 4 * (dx < 0) + 2 * (dx == 0)
        steps = math.gcd(dx, dy)
        for k in range(1, steps):
            cost += 100 * ((x0 + k * dx // steps, y0 + k * dy // steps) in cells)
    return cost + 60 * sum(_cross(*one, *other) for one, other in combinations(lines, 2))


@cache
def _cross(a: Cell, b: Cell, c: Cell, d: Cell) -> bool:
    return _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0


def _side(a: Cell, b: Cell, point: Cell) -> int:
    return (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])


_STUB = 0.27
_SHARES = np.linspace(0, 1, 81)[:, None]
_DIAGONAL = 0.5**0.5
_DOWN, _UP, _LEFT, _RIGHT = (0, -1), (0, 1), (-1, 0), (1, 0)
_CORNERS = [(x * _DIAGONAL, y * _DIAGONAL) for y in (-1, 1) for x in (1, -1)]
_OUTFLOWS = np.array([_DOWN, _UP, _RIGHT, *_CORNERS, _LEFT])
_INFLOWS = np.array([_LEFT, _UP, _DOWN, *_CORNERS[::-1], _RIGHT])


@dataclass(frozen=True)
class Route:
    path: np.ndarray
    label: Box


class Router:
    def __init__(self, centres: dict[str, np.ndarray], node: tuple[float, float]) -> None:
        self.centres, self.occupied = centres, Occupied()
        self.reach = np.array(node) / 2 + 0.035
        for centre in centres.values():
            self.occupied.add_box(box_at(centre, *node))

    def link(self, source: str, target: str, is_two_way: bool) -> np.ndarray:
        """Route an arrow between compartments: straight where that is free, or else bent."""
        start, end = self.centres[source], self.centres[target]
        if source == target:
            turn = np.pi * (1.25 - 1.5 * _SHARES)
            loop = start + [0, self.reach[1] + 0.1] + 0.14 * np.hstack([np.cos(turn), np.sin(turn)])
            return self._taken(loop)
        side = _normal(end - start)
        if is_two_way:
            start, end = start + 0.07 * side, end + 0.07 * side
        options = []
        for bend in (0, 0.7, -0.7, 1.2, -1.2):
            control = (start + end) / 2 + bend * side
            t = _SHARES
            path = (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end
            path = path[self._is_clear_of(path, source) & self._is_clear_of(path, target)]
            options.append((self.occupied.clash_along(path) + 30 * abs(bend), path))
        return self._taken(min(options, key=lambda option: option[0])[1])

    def label(self, path: np.ndarray, size: tuple[float, float]) -> Route:
        options = []
        for share in (0.5, 0.38, 0.62, 0.25, 0.75):
            i = int(share * (len(path) - 1))
            side = _normal(path[i + 1] - path[i])
            side = side if (side[1], side[0]) > (0, 0) else -side
            options += [beside(path[i], way, *size) for way in (side, -side)]
        box = min(options, key=self.occupied.clash)
        self.occupied.add_box(box)
        return Route(path, box)

    def stub(self, name: str, is_inflow: bool, size: tuple[float, float]) -> Route:
        """Route an arrow from or to the outside world, in the freest direction."""
        options = []
        for rank, way in enumerate(_INFLOWS if is_inflow else _OUTFLOWS):
            edge = 1 / np.max(np.abs(way) / self.reach)
            path = self.centres[name] + (edge + _STUB * _SHARES[::8]) * way
            box = box_at(path[-1] + np.sign(way) * (np.array(size) / 2 + 0.02), *size)
            clash = self.occupied.clash(box) + 4 * self.occupied.clash_along(path) + 0.1 * rank
            options.append((clash, path, box))
        _, path, box = min(options, key=lambda option: option[0])
        self.occupied.add_box(box)
        return Route(self._taken(path[::-1] if is_inflow else path), box)

    def is_crowded(self, route: Route) -> bool:
        """Whether something else comes so near a label that it might be misread."""
        near = np.array(route.label).reshape(2, 2) + np.array([[-0.05], [0.05]])

        def count(points: np.ndarray) -> int:
            return int(((points > near[0]) & (points < near[1])).all(axis=1).sum())

        others = self.occupied.covered((*near[0], *near[1])) - 1
        return others > 0 or count(self.occupied.points) > count(route.path)

    def _taken(self, path: np.ndarray) -> np.ndarray:
        self.occupied.add_points(path)
        return path

    def _is_clear_of(self, path: np.ndarray, name: str) -> np.ndarray:
        return (np.abs(path - self.centres[name]) > self.reach).any(axis=1)


def _normal(vector: np.ndarray) -> np.ndarray:
    return np.round(np.array([-vector[1], vector[0]]) / np.hypot(*vector), 9)
