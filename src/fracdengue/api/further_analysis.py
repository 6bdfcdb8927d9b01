"""The parts of `fracdengue.analyze` that run on request. Each imports what only it needs."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from fracdengue.analysis.equilibria import Equilibrium
from fracdengue.analysis.r0 import r0_over
from fracdengue.errors import InputError, unknown_name
from fracdengue.models.problem import Problem

SEED = 0
SAMPLES, SOBOL_BASE = 1000, 1024
RUNS = 40
#: A run has reached an equilibrium if no compartment is further off than this share of its species.
NEAR = 0.01


def check_requests(
    problem: Problem,
    parameter: str | None,
    plot: str | Path | None,
    ranges: Mapping[str, Any],
    until: float | None,
) -> None:
    """Before any work is done."""
    for name in (*ranges, *([] if parameter is None else [parameter])):
        if name not in problem.parameters:
            raise unknown_name(f"parameter of {problem.model.name}", name, problem.parameters)
    for name, ends in ranges.items():
        if np.shape(ends) != (2,) or not all(isinstance(end, Real) for end in ends):
            raise InputError(f"The range of {name} is {ends!r}. Give two numbers, low and high.")
        # The lower end is never drawn, so an order's range may start at 0.
        for end in (ends[0] or ends[1], ends[1]):
            problem.changed({name: end})
    if until is not None and not (isinstance(until, Real) and 0 < float(until) < math.inf):
        raise InputError(f"evidence is {until!r}. Give the time to solve to: a number above 0.")
    if plot is not None:
        from fracdengue.report.outputs import check_figure_path

        if parameter is None:
            raise InputError("The plot is a bifurcation diagram. Add --bifurcation NAME.")
        check_figure_path(plot)


def bifurcation(problem: Problem, parameter: str, plot: str | Path | None) -> dict[str, Any]:
    from fracdengue.analysis.bifurcation import centre_manifold, endemic_branches, span_around

    local = centre_manifold(problem, parameter)
    span = span_around(problem, local)
    branches = endemic_branches(problem, parameter, *span)
    if plot is not None:
        from fracdengue.report.figure import Figure
        from fracdengue.report.outputs import write_figure
        from fracdengue.studies.bifurcation import CAPTION, bifurcation_panel

        panel = bifurcation_panel(problem, branches, parameter, span)
        write_figure(Figure(caption=CAPTION, panels=[panel]), plot)
    return {
        "parameter": parameter,
        "threshold": local.threshold,
        "a": local.a,
        "b": local.b,
        "backward": local.backward,
        "range": list(span),
        "folds": [
            {"value": float(one.values[i]), "r0": float(one.r0[i])}
            for one in branches
            for i in one.folds
        ],
    }


def sensitivity(problem: Problem, ranges: Mapping[str, tuple[float, float]]) -> dict[str, Any]:
    from fracdengue.analysis import global_sensitivity as methods

    cube = methods.latin_hypercube(ranges, SAMPLES, SEED)
    design = methods.sobol_design(ranges, SOBOL_BASE, SEED)
    radii = r0_over(problem, cube)
    if np.ptp(radii) <= 1e-12 * radii.max():
        raise InputError(f"R0 does not change with {', '.join(ranges)}. Vary another parameter.")
    found = {
        "prcc": methods.prcc(cube, radii),
        "sobol": methods.sobol_indices(design, r0_over(problem, design), SEED),
    }
    return {
        method: {"runs": one.runs, "failed": one.failed, "parameters": one.table.to_dict("index")}
        for method, one in found.items()
    }


def evidence(problem: Problem, found: Sequence[Equilibrium], until: float) -> dict[str, Any]:
    """Each run shares out the initial totals anew, so that all have the same equilibria."""
    from fracdengue.analysis.trajectories import invariant_region, starts_within, trajectories

    species = [tuple(group) for group in (problem.model.humans, problem.model.vectors) if group]

    def totals(state: Mapping[str, float]) -> dict[tuple[str, ...], float]:
        return {group: sum(state[name] for name in group) for group in species}

    starts = starts_within(totals(problem.initial), RUNS, SEED, fill=(1, 1))
    runs = trajectories(problem, starts, np.append(0, until * np.geomspace(1e-6, 1, 200)))
    levels = [totals(state) for state in (problem.initial, *(one.state for one in found))]
    region = {group: max(level[group] for level in levels) or 1.0 for group in species}
    reached = [0] * len(found)
    for end in runs.states[:, -1]:
        gaps = [
            np.abs(end - list(one.state.values()))
            / [level[group] or region[group] for group in species for _ in group]
            for one, level in zip(found, levels[1:], strict=True)
        ]
        if gaps and np.max(gaps, axis=1).min() < NEAR:
            reached[np.max(gaps, axis=1).argmin()] += 1
    return {
        "until": until,
        "runs": RUNS,
        "failed": runs.failed,
        "escaped": invariant_region(runs, region).escaped,
        "reached": reached,
    }
