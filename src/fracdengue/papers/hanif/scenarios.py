"""Whether treatment ends the infection, and how well the paper's scheme follows the model."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from fracdengue.analysis.r0 import r0
from fracdengue.errors import SolverError
from fracdengue.models.problem import Problem
from fracdengue.papers.hanif.settings import Dynamics
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve, solve_batch
from fracdengue.solvers.published import solve_batch_as_published
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context, once_per_case

#: Errors are read at each of the first steps, where they are largest, and at as many later times.
FIRST_STEPS = 40
JUST_AFTER_THE_START = 1e-30


@dataclass(frozen=True)
class Errors:
    """The worst compartment's error as a share of its peak; NaN where the scheme breaks down."""

    cases: list[tuple[float, float]]  # order, treatment rate
    step: float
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
        return cls(cases, step, times, (np.abs(marched - exact) / peaks).max(axis=2))

    @property
    def broken(self) -> np.ndarray:
        return np.isnan(self.shares).any(axis=1)

    @property
    def runs(self) -> str:
        broken = (
            f", of which {self.broken.sum()} turn negative or blow up" * self.broken.any().item()
        )
        return f"{self.broken.size} runs at our step of {self.step:g}{broken}"


def dynamics(context: Context[Dynamics]) -> Results:
    settings, scenario = context.settings, context.scenario
    errors = once_per_case(lambda case: Errors.of(case, settings, case["step"]), reads=["step"])
    coarse, fine = errors(scenario), Errors.of(scenario, settings, scenario["step"] / 2)
    measurements = {
        **context.under_assumptions(partial(_persistence, settings)),
        **context.under_assumptions(partial(_elimination, settings)),
        **context.under_assumptions(lambda x: _final_error(errors(x)), ["step", "normalisation"]),
        "hanif.scheme-error": _largest_error(coarse, fine),
        "hanif.initial-jump": _jump(context.problem.changed({"rho": min(settings.orders)})),
    }
    return Results(measurements=measurements, tables={"scheme_error": _table(coarse, fine)})


def _persistence(settings: Dynamics, scenario: Scenario) -> dict[str, Measurement]:
    horizon, limit = scenario["horizon"], settings.vanished_below or scenario["vanished_below"]
    rate = max(settings.treatment_rates)
    treated = scenario.problem.changed({"nu_h": rate})
    left, order = min(
        (_share_left(treated.changed({"rho": x}), horizon), x) for x in settings.orders
    )
    note = (
        f"With nu_h = {rate:g}, I_h at t = {horizon:g} is least for rho = {order:g}: {left:.2g} of "
        f"the initial infections. We take it to have died out below {limit:g}."
    )
    margin = _log_ratio(left, limit)
    return {"hanif.persistence": Measurement(computed=margin > 0, margin=margin, note=note)}


def _elimination(settings: Dynamics, scenario: Scenario) -> dict[str, Measurement]:
    treated = scenario.problem.changed({"rho": 1, "nu_h": settings.eliminating_rate})
    horizon, limit = scenario["horizon"], settings.vanished_below or scenario["vanished_below"]
    left = _share_left(treated, settings.long_time)
    note = (
        f"The spectral radius is {r0(treated):.2f} at nu_h = {settings.eliminating_rate:g}. I_h is "
        f"{_share_left(treated, horizon):.2g} of the initial infections at t = {horizon:g}, and "
        f"{left:.1g} at t = {settings.long_time:g}."
    )
    margin = _log_ratio(limit, left)
    return {"hanif.elimination": Measurement(computed=margin > 0, margin=margin, note=note)}


def _share_left(problem: Problem, time: float) -> float:
    """I_h as a share of all that were infected at the start."""
    start = sum(problem.initial[name] for name in problem.model.infected)
    return float(solve(problem, [0, time])["I_h"][-1] / (start or 1.0))


def _log_ratio(one: float, other: float) -> float:
    return math.log(max(one, 1e-300)) - math.log(max(other, 1e-300))


def _final_error(errors: Errors) -> dict[str, Measurement]:
    completed = errors.shares[~errors.broken, -1]
    note = f"The largest error at t = {errors.times[-1]:g}, over {errors.runs}."
    largest = completed.max() if completed.size else None
    return {"hanif.scheme-error.final": Measurement(computed=largest, note=note)}


def _largest_error(coarse: Errors, fine: Errors) -> Measurement:
    if coarse.broken.all():
        return Measurement(computed=None, note=f"There are {coarse.runs}.")
    case, moment = np.unravel_index(np.nanargmax(coarse.shares), coarse.shares.shape)
    order, rate = coarse.cases[case]
    note = (
        f"Over {coarse.runs}, the largest error is at t = {coarse.times[moment]:g}, with rho = "
        f"{order:g} and nu_h = {rate:g}."
    )
    if not fine.broken[case]:
        note += f" Half the step leaves {fine.shares[case].max():.2g}."
    if order < 1 and moment < FIRST_STEPS / 4:
        note += " The scheme lags the operator's instant term by a step, so it misses the jump."
    return Measurement(computed=coarse.shares[case, moment], note=note)


def _jump(problem: Problem) -> Measurement:
    before, after = solve(problem, [0, JUST_AFTER_THE_START]).values[:, : len(problem.initial)]
    changes = np.abs(after - before) / np.where(before > 0, before, np.maximum(after, 1e-300))
    order, name = problem.parameters["rho"], problem.model.states[changes.argmax()]
    note = (
        f"At rho = {order:g}, {name} changes at once by {changes.max():.1%}. Below order 1 the "
        "first term of (4.4) makes a solution jump at t = 0, unless it starts at an equilibrium."
    )
    return Measurement(computed=changes.max(), note=note)


def _table(coarse: Errors, fine: Errors) -> Table:
    columns = {
        "largest error": coarse.shares.max(axis=1),
        "largest, half the step": fine.shares.max(axis=1),
        "final error": coarse.shares[:, -1],
        "final, half the step": fine.shares[:, -1],
    }
    return Table(
        caption=f"The error of the Toufik-Atangana scheme with our step of {coarse.step:g}, as a "
        "share of a compartment's peak. A cell is empty where the scheme turns negative or blows "
        "up. Errors below 1e-6 are within the accurate solver's own tolerance.",
        columns=["rho", "nu_h", *columns],
        rows=[
            [*case, *(None if math.isnan(x) else float(f"{x:.3g}") for x in errors)]
            for case, *errors in zip(coarse.cases, *columns.values(), strict=True)
        ],
    )
