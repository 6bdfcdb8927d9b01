"""Numerical evidence on a paper's theorems, worded as measurements. It is never proof.

Runs come in groups, usually one group for each order.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from fracdengue.analysis.global_stability import lyapunov_along
from fracdengue.analysis.trajectories import Region, Trajectories, invariant_region
from fracdengue.analysis.ulam_hyers import contraction_horizon, lipschitz_constant
from fracdengue.models.problem import Problem
from fracdengue.report.results import Measurement
from fracdengue.solvers.accurate import solve


def with_empty_compartments(
    starts: Mapping[str, np.ndarray], region: Region
) -> dict[str, np.ndarray]:
    """Empty each compartment in turn, one in each run, as only from there can it turn negative.

    The others of its group grow in proportion, so that the group's total is kept.
    """
    moved = {name: np.array(values) for name, values in starts.items()}
    for i, values in enumerate(moved.values()):
        values[i :: len(moved)] = 0
    for group in region:
        scale = sum(starts[name] for name in group) / sum(moved[name] for name in group)
        moved |= {name: moved[name] * scale for name in group}
    return moved


def stays_positive(groups: Sequence[Trajectories]) -> Measurement:
    smallest = min(float(runs.states.min()) for runs in groups)
    # The solver stops a run that turns negative, so a failed run counts against the claim.
    holds = smallest >= 0 and not any(runs.failed for runs in groups)
    return _evidence(holds, groups, f"the smallest value of any compartment is {smallest:.2g}")


def stays_within(groups: Sequence[Trajectories], region: Region) -> Measurement:
    found = [invariant_region(runs, region) for runs in groups]
    escaped, largest = sum(one.escaped for one in found), max(one.largest_ratio for one in found)
    finding = f"{escaped} leave the region, and the largest total is {largest:.4f} of its bound"
    return _evidence(not escaped, groups, finding)


def converges(
    groups: Sequence[Trajectories], state: Mapping[str, float], tolerance: float
) -> Measurement:
    """Whether every run ends within `tolerance` of `state`, relative to its largest entry."""
    target = np.array([state[name] for name in groups[0].problem.model.states])
    distance = max(np.abs(runs.states[:, -1] - target).max() for runs in groups) / target.max()
    # Below the solver's tolerance the distance is rounding, which differs between machines.
    bound = max(distance, *(runs.rtol for runs in groups))
    finding = (
        f"at t = {groups[0].times[-1]:g} all are within {bound:.1g} of the equilibrium, relative "
        "to its largest compartment"
    )
    return _evidence(bool(distance <= tolerance), groups, finding)


def never_increases(
    groups: Sequence[Trajectories], function: str, extra: Mapping[str, float] | None = None
) -> Measurement:
    """Whether grad V . f, which the papers' proofs bound, is nowhere positive along the runs."""
    positive = sum(lyapunov_along(runs, function, extra).positive_runs for runs in groups)
    finding = f"the function's derivative along the model is somewhere positive in {positive}"
    return _evidence(not positive, groups, finding)


def contraction_span(problem: Problem, until: float, remark: str = "") -> Measurement:
    """How long a fixed-point theorem's condition holds, against the time that is simulated."""
    visited = solve(problem, until * np.linspace(0, 1, 101) ** 2).values
    lipschitz = lipschitz_constant(problem, visited[:, : len(problem.initial)])
    span = contraction_horizon(problem, lipschitz)
    note = (
        f"Along the solution the Lipschitz constant is {lipschitz:.3g} in the maximum norm, so the "
        f"condition holds up to t = {span:.3g}; the simulations run to t = {until:g}. The "
        f"condition is sufficient, not necessary. {remark}"
    )
    return Measurement(computed=span, published=until, note=note.strip())


def noting(measurement: Measurement, remark: str) -> Measurement:
    return measurement.model_copy(update={"note": f"{measurement.note} {remark}".strip()})


def _evidence(holds: bool, groups: Sequence[Trajectories], finding: str) -> Measurement:
    solved, failed = sum(len(runs.states) for runs in groups), sum(runs.failed for runs in groups)
    unsolved = f" {failed} more runs could not be solved." if failed else ""
    kind = "Evidence, not proof: in" if holds else "In"
    return Measurement(computed=holds, note=f"{kind} {solved} runs, {finding}.{unsolved}")
