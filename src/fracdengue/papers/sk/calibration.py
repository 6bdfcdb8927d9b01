"""Least squares on the season, and what can be checked of the calibration without it."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from fracdengue.analysis.r0 import r0
from fracdengue.calibration.optimize import r_squared
from fracdengue.models.problem import Problem
from fracdengue.papers.sk.figures import season_panel
from fracdengue.papers.sk.season import (
    PARAMETERS,
    WEEKS,
    Search,
    Season,
    Unknowns,
    across_bounds,
    state_from,
)
from fracdengue.papers.sk.settings import BestFits, Scheme
from fracdengue.report.figure import Figure, line
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.published import solve_as_published
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context

LIFE_EXPECTANCY_YEARS = 79.25  # Table 1
WEEKS_A_YEAR = 52
HALVINGS = 4


def calibration_checks(context: Context[Scheme]) -> Results:
    problem, scheme = context.problem, context.settings
    steps = [scheme.step / 2**halving for halving in range(HALVINGS + 1)]
    errors = _scheme_errors(problem, steps, scheme.theta)
    orders = [None, *np.log2(np.abs(errors[:-1] / errors[1:]))]
    rate = 1 / (LIFE_EXPECTANCY_YEARS * WEEKS_A_YEAR)
    implied_years = 1 / (problem.parameters["mu_h"] * WEEKS_A_YEAR)
    measurements = {
        "sk.r0": _threshold(problem),
        "sk.mu_h": Measurement(
            computed=rate,
            note=f"The value in use means a life of {implied_years:.2f} years of 52 weeks.",
        ),
        "sk.scheme-error": Measurement(
            computed=abs(errors[0]),
            note=f"At step {steps[0]:g} the season's total is off by {errors[0]:+.1%}, and at step "
            f"{steps[-1]:g} by {errors[-1]:+.1%}. The measured order is {orders[-1]:.2f}.",
        ),
    }
    table = Table(
        caption="The theta scheme's relative error in a season's cases, against the accurate "
        "solver, and the order of convergence that each halving of the step shows.",
        columns=["step (weeks)", "relative error", "order"],
        rows=[list(row) for row in zip(steps, errors, orders, strict=True)],
    )
    return Results(measurements=measurements, tables={"scheme_error": table})


def _threshold(problem: Problem) -> Measurement:
    value = r0(problem)
    note = ""
    if 0 < value < 1:
        note = (
            "The infection cannot persist, so a fitted outbreak is a transient: it grows only "
            f"while mosquitoes exceed {1 / value**2:.2f} times their equilibrium number."
        )
    return Measurement(computed=value, note=note)


def _scheme_errors(problem: Problem, steps: list[float], theta: float) -> np.ndarray:
    exact = solve(problem, [WEEKS], rtol=1e-8)["cases"][0]
    totals = [solve_as_published(problem, [WEEKS], step, theta)["cases"][0] for step in steps]
    return np.array(totals) / (exact or math.nan) - 1


FREE, TABLE_4, ORDER_ONE, REDUCED = "All free", "Table 4's means", "Orders at 1", "Reduction (4.8)"
# The counts can tell this many combinations of the unknowns apart (see `ridge`); two are orders.
COMBINATIONS, ORDERS = 7, 2


@dataclass(frozen=True)
class Fit:
    unknowns: Unknowns
    weekly: np.ndarray
    sum_of_squares: float
    r_squared: float
    converged: bool


def best_fits(context: Context[BestFits], cases: pd.DataFrame) -> tuple[dict[str, float], Results]:
    """The best fits, and the initial state with which the config's parameters fit best."""
    season = Season.of(context.scenario, cases)
    restrictions: dict[str, Unknowns] = {
        FREE: {},
        TABLE_4: {name: context.problem.parameters[name] for name in PARAMETERS},
        ORDER_ONE: {"alpha": 1.0, "beta": 1.0},
        REDUCED: {"surplus": 1.0},
    }

    @cache
    def candidates(name: str, most_surplus: float) -> list[Unknowns]:
        search = Search(season.with_most_surplus(most_surplus), restrictions[name])
        return search.candidates(context.settings.starts, context.rng(name))

    @cache
    def fit(name: str, most_surplus: float, residuals: str) -> Fit:
        starts = candidates(name, most_surplus)
        if name == FREE:  # which must never be the worse of the two
            starts = [*starts, fit(ORDER_ONE, most_surplus, residuals).unknowns]
        search = Search(season.with_most_surplus(most_surplus), restrictions[name])
        return _fit(search, starts, residuals)

    def measure(scenario: Scenario) -> dict[str, Measurement]:
        bound, residuals = scenario["most_surplus"], scenario["residuals"]
        return {
            "sk.fit.r2": Measurement(computed=fit(FREE, bound, residuals).r_squared),
            "sk.fit.reduced-model": Measurement(computed=fit(REDUCED, 1, residuals).r_squared),
            # An F-test means nothing on cumulative residuals, which are far from independent.
            "sk.memory": _memory(fit(FREE, bound, "weekly"), fit(ORDER_ONE, bound, "weekly")),
        }

    bound, residuals = context.scenario["most_surplus"], context.scenario["residuals"]
    best = {name: fit(name, 1 if name == REDUCED else bound, residuals) for name in restrictions}
    measured = (
        context.under_assumptions(measure)
        if context.settings.alternatives
        else measure(context.scenario)
    )
    notes = _notes(best)
    if context.settings.alternatives:
        by_bound = {
            one: _memory(fit(FREE, one, "weekly"), fit(ORDER_ONE, one, "weekly")).computed
            for one in context.choices("most_surplus")
        }
        notes["sk.memory"] = f"{measured['sk.memory'].note} {across_bounds('p', by_bound)}"
    for claim, note in notes.items():
        measured[claim] = measured[claim].model_copy(update={"note": note})
    state = state_from(best[TABLE_4].unknowns, context.problem.parameters["N_h"])
    return state, Results(
        measurements=measured,
        figures={"best_fits": _figure(season, best)},
        tables={"best_fits": _table(best)},
        warnings=[
            f"The search for the best fit '{name}' stopped before it converged."
            for name, fit in best.items()
            if not fit.converged
        ],
    )


def _fit(search: Search, starts: list[Unknowns], residuals: str) -> Fit:
    unknowns, converged = search.best(starts, residuals)
    season = search.season
    weekly = season.weekly(unknowns)[0]
    squares = float((season.misfit(weekly, residuals) ** 2).sum())
    return Fit(unknowns, weekly, squares, r_squared(season.counts, weekly), converged)


def _memory(free: Fit, order_one: Fit) -> Measurement:
    spare = free.weekly.size - COMBINATIONS
    f_ratio = (order_one.sum_of_squares / free.sum_of_squares - 1) * spare / ORDERS
    return Measurement(
        computed=fdtrc(ORDERS, spare, max(f_ratio, 0.0)),
        note=f"The weekly sum of squares is {free.sum_of_squares:,.0f} with free orders (alpha = "
        f"{free.unknowns['alpha']:.3f}, beta = {free.unknowns['beta']:.3f}) and "
        f"{order_one.sum_of_squares:,.0f} with both at 1. Memory can stand in for an initial "
        "surplus of mosquitoes.",
    )


def _notes(fits: dict[str, Fit]) -> dict[str, str]:
    free, table_4 = fits[FREE], fits[TABLE_4]
    return {
        "sk.fit.r2": "With Table 4's means, and only the initial state fitted, it is "
        f"{table_4.r_squared:.3f}.",
        "sk.fit.reduced-model": "(4.8) holds the mosquitoes at their equilibrium. The best fit of "
        f"(3.37) starts with {free.unknowns['surplus']:.3g} times as many, and that at Table 4's "
        f"means with {table_4.unknowns['surplus']:.3g} times.",
    }


def _figure(season: Season, fits: dict[str, Fit]) -> Figure:
    curves = [line(season.weeks, fit.weekly, name) for name, fit in fits.items()]
    return Figure(
        caption="Least-squares fits under the accurate solver: with every unknown free; with the "
        "parameters held at Table 4's means; with both orders at 1, which is an ordinary "
        "differential equation; and with the mosquitoes at equilibrium, which is system (4.8).",
        panels=[season_panel(season, curves)],
    )


def _table(fits: dict[str, Fit]) -> Table:
    rows: list[list[float | str | None]] = [
        ["weekly R^2", *(fit.r_squared for fit in fits.values())],
        ["sum of squares", *(fit.sum_of_squares for fit in fits.values())],
        ["total cases", *(fit.weekly.sum() for fit in fits.values())],
    ]
    for name in ("alpha", "beta", "mu_v", "surplus"):
        rows.append([name, *(fit.unknowns[name] for fit in fits.values())])
    return Table(
        caption="The four best fits. The surplus is the initial number of mosquitoes over its "
        "equilibrium. The other unknowns trade off, so a best fit does not fix them.",
        columns=["quantity", *fits],
        rows=rows,
    )
