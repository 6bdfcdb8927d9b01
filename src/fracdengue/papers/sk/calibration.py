"""Least squares on the season, and the error of the paper's scheme at the fitted state."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from scipy.special import chdtri, fdtrc

from fracdengue.calibration.likelihood import SumOfSquares
from fracdengue.calibration.optimize import r_squared
from fracdengue.papers.sk.figures import season_panel
from fracdengue.papers.sk.season import (
    WEEKS,
    Search,
    Season,
    Unknowns,
    across_bounds,
    squares,
    state_from,
    theta_scheme,
)
from fracdengue.papers.sk.settings import BestFits, SchemeError
from fracdengue.report.figure import Figure, line
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.published import solve_as_published
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.printed_tables import printed_table

HALVINGS = 4


def scheme_error(context: Context[SchemeError], initial: Mapping[str, float]) -> Results:
    """The theta scheme's error in a season's cases, from the fitted `initial` state."""
    problem, scheme = context.problem.changed({}, initial), context.settings
    steps = [scheme.step / 2**halving for halving in range(HALVINGS + 1)]
    exact = solve(problem, [WEEKS], rtol=1e-8)["cases"][0] or math.nan
    totals = [solve_as_published(problem, [WEEKS], h, scheme.theta)["cases"][0] for h in steps]
    errors = np.array(totals) / exact - 1
    orders = [None, *np.log2(np.abs(errors[:-1] / errors[1:]))]
    note = (
        f"At step {steps[0]:g} the scheme gives {totals[0]:,.0f} cases where the model gives "
        f"{exact:,.0f} ({errors[0]:+.0%})."
    )
    factors = np.linspace(0.8, 1.2, 41)
    varied = {"S_v": factors * initial["S_v"]}
    cases = theta_scheme(scheme.step, scheme.theta)(problem, varied, np.array([WEEKS]))["cases"]
    if (np.diff(cases[:, 0]) > 0).all() and cases[0, 0] < exact < cases[-1, 0]:
        change = np.interp(exact, cases[:, 0], factors) - 1
        note += f" A change of {change:+.1%} in the initial mosquitoes makes up for it."

    def measure(scenario: Scenario) -> dict[str, Measurement]:
        allowed = scenario["allowed_scheme_error"]
        return {
            "sk.scheme-error": Measurement(computed=abs(errors[0]), published=allowed, note=note),
            "sk.scheme-converges": Measurement(
                computed=orders[-1],
                note=f"At step {steps[-1]:g} the season's total is off by {errors[-1]:+.1%}.",
            ),
        }

    table = Table(
        caption="The theta scheme's relative error in a season's cases from the fitted initial "
        "state, and the order of convergence that each halving of the step shows.",
        columns=["step (weeks)", "relative error", "order"],
        rows=[list(row) for row in zip(steps, errors, orders, strict=True)],
    )
    measured = context.under_assumptions(measure, only=["allowed_scheme_error"])
    return Results(measurements=measured, tables={"scheme_error": table})


FREE, TABLE_4, ORDER_ONE, REDUCED = "All free", "Table 4's means", "Orders at 1", "Reduction (4.8)"
TRADED = "Table 4's means, with beta_hv traded for beta_vh"
# The counts can tell this many combinations of the unknowns apart (see `season`); two are orders.
COMBINATIONS, ORDERS = 7, 2


@dataclass(frozen=True)
class Fit:
    unknowns: Unknowns
    weekly: np.ndarray
    sum_of_squares: float
    r_squared: float
    converged: bool

    @classmethod
    def of(cls, search: Search, starts: list[Unknowns], noise: SumOfSquares) -> "Fit":
        best, counts = search.best(starts, noise), search.season.counts
        weekly = search.season.weekly(best.unknowns)[0]
        total = float((noise.residuals(counts, weekly, {}) ** 2).sum())
        return cls(best.unknowns, weekly, total, r_squared(counts, weekly), best.converged)


def best_fits(context: Context[BestFits], cases: pd.DataFrame) -> tuple[dict[str, float], Results]:
    """The best fits, and the initial state with which the config's parameters fit best."""
    season, default = Season.of(context.scenario, cases), context.scenario
    restrictions: dict[str, Unknowns] = {
        FREE: {},
        TABLE_4: season.parameters,
        ORDER_ONE: {"alpha": 1.0, "beta": 1.0},
        REDUCED: {"surplus": 1.0},
        TRADED: _traded(season.parameters),
    }

    def search(name: str, bound: float) -> Search:
        return Search(season.with_most_surplus(bound), restrictions[name])

    @cache
    def profile(name: str, bound: float) -> list[Unknowns]:
        return search(name, bound).profile(context.settings.starts)

    @cache
    def fit(name: str, bound: float, residuals: str) -> Fit:
        starts = profile(name, bound)
        if name == FREE:  # which must never be the worse of the two
            starts = [*starts, fit(ORDER_ONE, bound, residuals).unknowns]
        return Fit.of(search(name, bound), starts, squares(residuals))

    @cache
    def memory(bound: float) -> Measurement:
        # Cumulative residuals are too far from independent for an F-test, so these are weekly.
        free, order_one = (fit(name, bound, "weekly") for name in (FREE, ORDER_ONE))
        return _memory(search(FREE, bound), search(ORDER_ONE, bound), free, order_one)

    def measure(scenario: Scenario) -> dict[str, Measurement]:
        bound, residuals = scenario["most_surplus"], scenario["residuals"]
        free, table_4 = fit(FREE, bound, residuals), fit(TABLE_4, bound, residuals)
        return {
            "sk.fit.r2": Measurement(
                computed=free.r_squared,
                published=scenario["least_r2"],
                note=f"That is the best fit, at alpha = {free.unknowns['alpha']:.2f}. With Table "
                f"4's means, and only the initial state fitted, it is {table_4.r_squared:.3f}.",
            ),
            "sk.memory": memory(bound),
            "sk.table3.no-control": Measurement(
                computed=scenario["initial_cases"] + table_4.weekly.sum(),
                note=f"N(0) = {scenario['initial_cases']:g}, and the season's cases at Table 4's "
                f"means from the initial state that fits best. The {season.counts.size} weeks' "
                f"reports sum to {season.counts.sum():,.0f}.",
            ),
            "sk.table4.intervals": _intervals(
                fit(TABLE_4, bound, "weekly"), fit(TRADED, bound, "weekly")
            ),
        }

    refitting = ["most_surplus", "residuals"] if context.settings.alternatives else []
    measured = context.under_assumptions(measure, only=["least_r2", "initial_cases", *refitting])
    if refitting and len(bounds := context.choices("most_surplus")) > 1:
        chances = across_bounds("p", {bound: memory(bound).computed for bound in bounds})
        note = f"{measured['sk.memory'].note} {chances}"
        measured["sk.memory"] = measured["sk.memory"].model_copy(update={"note": note})
    best = {
        name: fit(name, default["most_surplus"], default["residuals"])
        for name in (FREE, TABLE_4, ORDER_ONE, REDUCED)
    }
    measured["sk.fit.reduced-model"] = Measurement(
        computed=best[REDUCED].r_squared,
        note="(4.8) holds the mosquitoes at their equilibrium. At Table 4's means, (3.37) fits "
        f"best from {best[TABLE_4].unknowns['surplus']:.2g} times as many.",
    )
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


def _traded(parameters: Unknowns) -> Unknowns:
    """With beta_hv at half the low end of its printed interval, and the same product."""
    beta_hv = printed_table("sk", "table4")["beta_hv"]["low"] / 2
    beta_vh = min(1.0, parameters["beta_vh"] * parameters["beta_hv"] / beta_hv)
    return {**parameters, "beta_hv": beta_hv, "beta_vh": beta_vh}


def _intervals(table_4: Fit, traded: Fit) -> Measurement:
    """The likelihood-ratio test, at 5%, of a point far outside Table 4's intervals."""
    deviance = table_4.weekly.size * math.log(traded.sum_of_squares / table_4.sum_of_squares)
    margin = float(deviance - chdtri(1, 0.05))
    return Measurement(
        computed=margin > 0,
        margin=margin,
        note=f"With beta_hv = {traded.unknowns['beta_hv']:.2f}, half the low end of its interval, "
        f"and beta_vh = {traded.unknowns['beta_vh']:.3f}, the weekly sum of squares is "
        f"{traded.sum_of_squares:,.0f}, against {table_4.sum_of_squares:,.0f} at Table 4's means.",
    )


def _memory(free: Search, order_one: Search, *fits: Fit) -> Measurement:
    """An F-test of the orders by generalised least squares, from the two ordinary `fits`."""
    errors = fits[0].weekly - free.season.counts
    correlation = float(errors[1:] @ errors[:-1] / (errors @ errors))
    noise, starts = squares("weekly", correlation), [fit.unknowns for fit in fits]
    without = Fit.of(order_one, starts[1:], noise)
    with_memory = Fit.of(free, [starts[0], without.unknowns], noise)
    spare = errors.size - COMBINATIONS - 1
    f_ratio = (without.sum_of_squares / with_memory.sum_of_squares - 1) * spare / ORDERS
    return Measurement(
        computed=fdtrc(ORDERS, spare, max(f_ratio, 0.0)),
        note=f"The weekly sum of squares is {fits[0].sum_of_squares:,.0f} with free orders and "
        f"{fits[1].sum_of_squares:,.0f} with both at 1. The test allows for a correlation of "
        f"{correlation:.2f} between the errors of successive weeks.",
    )


def _figure(season: Season, fits: dict[str, Fit]) -> Figure:
    return Figure(
        caption="Least-squares fits under the accurate solver: with every unknown free; with the "
        "parameters held at Table 4's means; with both orders at 1, which is an ordinary "
        "differential equation; and with the mosquitoes at equilibrium, which is system (4.8).",
        panels=[
            season_panel(
                season,
                [line(season.weeks, fit.weekly, "Model", colour="black", dash="solid")],
                f"{name}: $R^2$ = {fit.r_squared:.2f}",
            )
            for name, fit in fits.items()
        ],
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
