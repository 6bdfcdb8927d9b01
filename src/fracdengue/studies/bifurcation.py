"""Draw endemic branches as a bifurcation diagram."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from fracdengue.analysis.bifurcation import Branch
from fracdengue.analysis.r0 import r0_over
from fracdengue.models.problem import Problem
from fracdengue.report import notation
from fracdengue.report.figure import Layer, Panel, line, points

CAPTION = "Solid lines are stable equilibria and dashed lines unstable ones."


def bifurcation_panel(
    problem: Problem,
    branches: Sequence[Branch],
    parameter: str,
    span: tuple[float, float],
    title: str = "",
) -> Panel:
    """The infected share of the people against R0, as `parameter` covers `span`."""
    model = problem.model
    reached = r0_over(problem, {parameter: np.linspace(*span, 65)})
    least, most = np.nanmin(reached), np.nanmax(reached)
    layers = []
    if least < 1:
        layers.append(line([least, min(most, 1)], [0, 0], "Stable", colour=0, dash="solid"))
    if most > 1:
        layers.append(line([max(least, 1), most], [0, 0], "Unstable", colour=1, dash="dashed"))
    for branch in branches:
        infected = sum(branch[name] for name in model.humans if name in model.infected)
        share = 100 * np.asarray(infected) / sum(branch[name] for name in model.humans)
        layers += _pieces(branch, share)
        if folds := list(branch.folds):
            layers.append(points(branch.r0[folds], share[folds], "Fold", colour="black"))
    return Panel(
        title=title,
        x_label=f"$R_0$, as {notation.math(parameter)} varies",
        y_label="People infected (%)",
        layers=list(_labelled_once(layers)),
    )


def _pieces(branch: Branch, heights: np.ndarray) -> Iterator[Layer]:
    """A segment is stable if either end is, since a fold itself is not."""
    start = 0
    for stable, run in groupby(branch.stable[:-1] | branch.stable[1:]):
        end = start + len(list(run))
        x, y = branch.r0[start : end + 1], heights[start : end + 1]
        if stable:
            yield line(x, y, "Stable", colour=0, dash="solid")
        else:
            yield line(x, y, "Unstable", colour=1, dash="dashed")
        start = end


def _labelled_once(layers: Sequence[Layer]) -> Iterator[Layer]:
    seen = set()
    for layer in layers:
        yield layer.model_copy(update={"label": ""}) if layer.label in seen else layer
        seen.add(layer.label)
