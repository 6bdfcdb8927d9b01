"""The parts of `fracdengue.analyze` that run on request. Each imports what only it needs."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from fracdengue.analysis.equilibria import Equilibrium
from fracdengue.analysis.r0 import r0_over
from fracdengue.analysis.stability import is_in_family
from fracdengue.analysis.structure import Structure, structure_of
from fracdengue.errors import InputError, unknown_name
from fracdengue.models.problem import Problem

SEED = 0
SAMPLES, SOBOL_BASE = 1000, 1024
RUNS = 40
#: A run has reached an equilibrium if no compartment is further off than this share of its group.
NEAR = 0.01


def check_requests(
    problem: Problem,
    parameter: str | None,
    plot: str | Path | None,
    ranges: Mapping[str, Any],
    until: float | None,
) -> None:
    """Refuse a faulty option before any work is done."""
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
    """Classify the bifurcation at R0 = 1, follow its branch, and draw it if asked."""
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
    """Give the PRCC and the Sobol indices of R0 over these ranges."""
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
    """Count where runs end. Each shares out the initial totals anew, which keeps the equilibria."""
    from fracdengue.analysis.trajectories import invariant_region, starts_within, trajectories

    structure, names = structure_of(problem), np.array(problem.model.states)
    living, human = ~structure.counters, np.isin(names, list(problem.model.humans))
    points = np.array([list(one.state.values()) for one in found])
    groups = _groups(structure, human)
    sizes = {tuple(names[group].tolist()): structure.initial[group].sum() for group in groups}
    starts = starts_within(sizes, RUNS, SEED, fill=(1, 1))
    runs = trajectories(problem, starts, np.append(0, until * np.geomspace(1e-6, 1, 200)))
    gaps = np.full((len(runs.states), len(found) + 1), NEAR)  # the first column is for none
    for i, point in enumerate(points, start=1):
        scales = [point[group].sum() or structure.initial[group].sum() or 1.0 for group in groups]
        # The members of a family differ in how many are left susceptible.
        compared = living & structure.system.infected if is_in_family(structure, point) else living
        distances = np.abs(runs.states[:, -1] - point)[:, compared] / (scales @ groups)[compared]
        gaps[:, i] = distances.max(axis=1, initial=0)
    region = {
        tuple(names[species].tolist()): (np.vstack([structure.initial, points]) @ species).max()
        or 1.0
        for species in (living & human, living & ~human)
        if species.any()
    }
    return {
        "until": until,
        "runs": RUNS,
        "failed": runs.failed,
        "escaped": invariant_region(runs, region).escaped,
        "reached": np.bincount(gaps.argmin(axis=1), minlength=len(found) + 1)[1:].tolist(),
    }


def _groups(structure: Structure, human: np.ndarray) -> np.ndarray:
    """[group, state]: compartments of one species that count alike in every total."""
    model, living = structure.system.model, ~structure.counters
    declared = [np.isin(model.states, list(states)) for states in model.initial_totals.values()]
    marks = np.vstack([human, *declared, *structure.conserved, structure.totals(living).weights])
    alike = np.isclose(marks[:, :, None], marks[:, None, :]).all(axis=0) & living
    return np.unique(alike[living], axis=0)[::-1]
