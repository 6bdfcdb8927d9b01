"""The Ulam-Hyers bound of a contraction argument, beside runs that are really perturbed.

If |g| <= size, the solutions of D y = f(y) and D z = f(z) + g(t) from one start differ by at most
size k / (1 - L k) while L k < 1. L is a Lipschitz constant of f, and k(t) is the operator's
integral of 1: t^order / Gamma(order + 1) for Caputo's. All norms are the maximum norm.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from fracdengue.analysis.evaluation import Constants
from fracdengue.analysis.steady import steady_system
from fracdengue.analysis.trajectories import trajectories
from fracdengue.errors import InputError
from fracdengue.models.declaration import Flow, Model
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve

RTOL = 1e-9


@dataclass(frozen=True)
class UlamHyersEvidence:
    runs: int
    failed: int
    lipschitz: float
    #: The time at which L k reaches 1. From there the bound is infinite.
    horizon: float
    times: np.ndarray
    bounds: np.ndarray  # [time]
    deviations: np.ndarray  # [run, time]

    @property
    def largest_ratio(self) -> float:
        """Of deviation to bound: at most 1 if it holds, NaN if no time is within the horizon."""
        inside = np.isfinite(self.bounds) & (self.bounds > 0)
        ratios = self.deviations[:, inside] / self.bounds[inside]
        return float(ratios.max()) if inside.any() else math.nan


def lipschitz_constant(problem: Problem, states: Any, constants: Constants | None = None) -> float:
    """The largest maximum-norm of the Jacobian over `states` [..., state].

    That is a lower estimate for the region they sample. For mass action it is exact if they
    include the region's corners.
    """
    matrices = steady_system(problem).jacobian(states, constants or problem.constants)
    return float(np.abs(matrices).sum(axis=-1).max())


def contraction_horizon(problem: Problem, lipschitz: float) -> float:
    """The time at which L k(t) = 1; 0 if the operator's instantaneous part alone exceeds it."""
    instant, scale, order = problem.model.common_kernel(problem.parameters, "The Ulam-Hyers bound")
    room = max(1 / lipschitz - instant, 0) if lipschitz else math.inf
    return (room * math.gamma(order + 1) / scale) ** (1 / order)


def ulam_hyers(
    problem: Problem,
    size: float,
    times: Any,
    runs: int = 16,
    seed: int = 0,
    lipschitz: float | None = None,
) -> UlamHyersEvidence:
    """Add size cos(frequency t + phase) to each equation; half the runs have a constant +-size.

    L is measured along the runs unless it is given. Keep `size` well below the initial values:
    a run that is pushed out of the model's domain counts as failed.
    """
    if problem.model.memories:
        raise InputError("The Ulam-Hyers bound does not cover memory terms. Use another operator.")
    steady_system(problem)
    forced = Problem.of(_forced(problem.model), problem.parameters, problem.initial)
    design = _forcings(problem.model, size, float(np.max(times)), runs, seed)
    perturbed = trajectories(forced, design, times, RTOL)
    plain = solve(problem, times, RTOL).values[:, : len(problem.initial)]
    if lipschitz is None:
        visited = [list(problem.initial.values()), plain, perturbed.states]
        lipschitz = max(lipschitz_constant(problem, states) for states in visited)
    instant, scale, order = problem.model.common_kernel(problem.parameters, "The Ulam-Hyers bound")
    gain = instant + scale * perturbed.times**order / math.gamma(order + 1)
    with np.errstate(divide="ignore"):
        bounds = size * gain / np.maximum(1 - lipschitz * gain, 0)
    deviations = np.abs(perturbed.states - plain).max(axis=-1)
    horizon = contraction_horizon(problem, lipschitz)
    return UlamHyersEvidence(
        runs, perturbed.failed, lipschitz, horizon, perturbed.times, bounds, deviations
    )


def _forcings(model: Model, size: float, until: float, runs: int, seed: int) -> dict:
    generator, constant = np.random.default_rng(seed), np.arange(runs) % 2 == 0
    phases = generator.uniform(0, 2 * np.pi, (len(model.states), runs))
    phases[:, constant] = np.pi * (phases[:, constant] > np.pi)
    phases[:, 0] = 0.0
    return {
        "forcing_size": np.full(runs, size),
        "forcing_frequency": np.where(constant, 0, generator.uniform(0, 6 * np.pi / until, runs)),
        **{f"forcing_phase_{name}": row for name, row in zip(model.states, phases, strict=True)},
    }


@lru_cache(maxsize=16)
def _forced(model: Model) -> Model:
    added = ["forcing_size", "forcing_frequency", *(f"forcing_phase_{x}" for x in model.states)]
    flows = [
        Flow(None, name, f"forcing_size * cos(forcing_frequency * t + forcing_phase_{name})")
        for name in model.states
    ]
    parameters = {**model.parameters, **dict.fromkeys(added, 0.0)}
    return replace(model, parameters=parameters, flows=[*model.flows, *flows])
