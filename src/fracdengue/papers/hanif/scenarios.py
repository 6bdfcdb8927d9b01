"""What sections 7 and 9 say of the simulations."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from fracdengue.analysis.r0 import r0
from fracdengue.errors import SolverError
from fracdengue.papers.hanif.settings import Dynamics
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve, solve_batch
from fracdengue.solvers.published import solve_batch_as_published
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context

#: Errors are read at each of the first steps, where they are largest, and at as many later times.
FIRST_STEPS = 40


@dataclass(frozen=True)
class Errors:
    """The worst compartment's error as a share of its peak; NaN where the scheme breaks down."""

    cases: list[tuple[float, float]]  # order, treatment rate
    times: np.ndarray
    shares: np.ndarray  # [case, time]

    @classmethod
    def of(cls, scenario: Scenario, settings: Dynamics, step: float) -> "Errors":
        problem, steps = scenario.problem, max(1, math.floor(scenario["horizon"] / step + 1e-9))
        rates = sorted({problem.parameters["nu_h"], *settings.treatment_rates})
        cases = list(product(settings.orders, rates))
        varied = dict(zip(("rho", "nu_h"), np.transpose(cases), strict=True))
        later = np.linspace(0, steps, FIRST_STEPS).round()
        times = step * np.union1d(np.arange(min(FIRST_STEPS, steps)), later)
        states = slice(len(problem.initial))
        accurate = solve_batch(problem, varied, times)
        if accurate.failures:
            raise SolverError(f"The accurate solver failed: {'; '.join(accurate.failures)}.")
        exact = accurate.values[..., states]
        marched = solve_batch_as_published(problem, varied, times, step).values[..., states]
        peaks = np.maximum(exact.max(axis=1, keepdims=True), np.finfo(float).tiny)
        return cls(cases, times, (np.abs(marched - exact) / peaks).max(axis=2))

    @property
    def broken(self) -> np.ndarray:
        return np.isnan(self.shares).any(axis=1)


def scheme_findings(context: Context[Dynamics]) -> Results:
    settings, step = context.settings, context.scenario["step"]
    coarse, fine = (Errors.of(context.scenario, settings, h) for h in (step, step / 2))
    columns = {
        "largest error": coarse.shares.max(axis=1),
        "largest, half the step": fine.shares.max(axis=1),
        "final error": coarse.shares[:, -1],
        "final, half the step": fine.shares[:, -1],
    }
    table = Table(
        caption=f"The error of the Toufik-Atangana scheme with step {step:g}, as a share of a "
        "compartment's peak. A cell is empty where the scheme turns negative or blows up. "
        "Errors below 1e-6 are within the accurate solver's own tolerance.",
        columns=["rho", "nu_h", *columns],
        rows=[
            [*case, *(None if math.isnan(x) else float(f"{x:.3g}") for x in errors)]
            for case, *errors in zip(coarse.cases, *columns.values(), strict=True)
        ],
    )
    measurements = context.under_assumptions(
        lambda scenario: _measure(Errors.of(scenario, settings, step), step)
    )
    return Results(measurements=measurements, tables={"scheme_error": table})


def _measure(errors: Errors, step: float) -> dict[str, Measurement]:
    claims = ("hanif.scheme-error", "hanif.scheme-error.final")
    broken = (
        f"With the assumed step {step:g} the scheme turns negative or blows up in "
        f"{errors.broken.sum()} of {errors.broken.size} runs."
    )
    if errors.broken.all():
        return dict.fromkeys(claims, Measurement(computed=None, note=broken))
    case, moment = np.unravel_index(np.nanargmax(errors.shares), errors.shares.shape)
    (order, rate), final = errors.cases[case], np.nanmax(errors.shares[:, -1])
    cause = " The scheme lags the operator's instant term by a step, so it overshoots the jump."
    is_at_the_jump = order < 1 and moment < FIRST_STEPS / 4
    return {
        claims[0]: Measurement(
            computed=errors.shares[case, moment],
            note=f"The largest error is at t = {errors.times[moment]:g}, with rho = {order:g} and "
            f"nu_h = {rate:g}.{cause if is_at_the_jump else ''} {broken}",
        ),
        claims[1]: Measurement(
            computed=final, note=f"The largest error at t = {errors.times[-1]:g}. {broken}"
        ),
    }


JUST_AFTER_THE_START = 1e-30


def dynamics(context: Context[Dynamics]) -> Results:
    settings = context.settings
    measurements = {
        **context.under_assumptions(partial(_elimination, settings)),
        **context.under_assumptions(partial(_jump, min(settings.orders))),
    }
    return Results(measurements=measurements) + scheme_findings(context)


def _elimination(settings: Dynamics, scenario: Scenario) -> dict[str, Measurement]:
    ordinary, horizon = scenario.problem.changed({"rho": 1}), scenario["horizon"]
    times = np.unique([0, horizon, settings.long_time])

    def left(rate: float, time: float) -> float:
        """I_h as a share of all that were infected at the start."""
        infected = solve(ordinary.changed({"nu_h": rate}), times)["I_h"]
        start = sum(ordinary.initial[name] for name in ordinary.model.infected)
        return infected[times.searchsorted(time)] / (start or 1.0)

    def vanishes(rate: float) -> bool:
        return bool(left(rate, settings.long_time) < settings.vanished_below)

    rate = settings.eliminating_rate
    clearing = ", ".join(f"{one:g}" for one in settings.treatment_rates if vanishes(one))
    return {
        "hanif.elimination": Measurement(
            computed=vanishes(rate),
            note=f"The spectral radius is {r0(ordinary.changed({'nu_h': rate})):.2f} at nu_h = "
            f"{rate:g}. I_h is {left(rate, horizon):.2g} of the initial infections at t = "
            f"{horizon:g}, and {left(rate, settings.long_time):.1g} at t = {settings.long_time:g}.",
        ),
        "hanif.persistence": Measurement(
            computed=not clearing,
            note=f"At order 1 it has died out by t = {settings.long_time:g} for nu_h = {clearing}. "
            "The remark may be meant only for the time that the figures show."
            if clearing
            else f"At order 1 it is still present at t = {settings.long_time:g} for every rate.",
        ),
    }


def _jump(order: float, scenario: Scenario) -> dict[str, Measurement]:
    problem = scenario.problem.changed({"rho": order})
    before, after = solve(problem, [0, JUST_AFTER_THE_START]).values[:, : len(problem.initial)]
    changes = np.abs(after - before) / np.where(before > 0, before, np.maximum(after, 1e-300))
    name = problem.model.states[changes.argmax()]
    note = (
        f"At rho = {order:g}, {name} changes at once by {changes.max():.1%}. Below order 1 the "
        "first term of (4.4) makes a solution jump at t = 0, unless it starts at an equilibrium."
    )
    return {"hanif.initial-jump": Measurement(computed=changes.max(), note=note)}
