"""Table 1, Figures 4 and 5, the fit beside the published curve, and section 9's claims."""

import calendar
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
import pandas as pd

from fracdengue.calibration.optimize import r_squared
from fracdengue.errors import SolverError
from fracdengue.models.declaration import Model
from fracdengue.models.problem import Problem
from fracdengue.papers.akter import printed
from fracdengue.papers.akter.settings import Simulations
from fracdengue.papers.akter.units import one_month
from fracdengue.report.figure import Figure, Layer, Panel, band, line, points
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.published import solve_as_published
from fracdengue.solvers.runs import Solution
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.sweeps import scheme_gap, scheme_label
from fracdengue.studies.trends import direction

TALLIES = {"admissions": "mu_h**alpha * I_h", "deaths": "epsilon_h**alpha * H_h"}


def tallied(scenario: Scenario, order: float) -> Problem:
    problem = scenario.problem.changed({"alpha": order})
    return replace(problem, model=_with_tallies(problem.model))


def monthly(scenario: Scenario, order: float, tally: str, months: int) -> np.ndarray:
    """How many there are in each month."""
    times = one_month(scenario) * np.arange(months + 1)
    return np.diff(solve(tallied(scenario, order), times)[tally])


@lru_cache(maxsize=16)
def _with_tallies(model: Model) -> Model:
    return replace(model, tallies={**model.tallies, **TALLIES})


#: A curve describes the series if it explains at least this share of the variance.
ADEQUATE = 0.5


def agreement(
    context: Context[Simulations], series: pd.DataFrame, fitted: pd.DataFrame
) -> dict[str, Measurement]:
    def published(scenario: Scenario) -> dict[str, Measurement]:
        curves = [monthly(scenario, x, scenario["reported"], len(series)) for x in printed.ORDERS]
        scores = [_explained(series, curve) for curve in curves]
        each = "; ".join(
            f"at alpha = {order:g}, R^2 = {score:.2f} and {curve.sum():,.0f} cases in all"
            for order, score, curve in zip(printed.ORDERS, scores, curves, strict=True)
        )
        note = f"Against Table 1's {series['cases'].sum():,.0f} cases, month by month: {each}."
        return {"akter.fit.published": Measurement(computed=max(scores) >= ADEQUATE, note=note)}

    return context.under_assumptions(published) | {"akter.fit.seasons": _seasons(series, fitted)}


def seasons_followed(series: pd.DataFrame, curve: np.ndarray) -> int:
    """The years in which the curve has a peak within a month of the observed one."""
    peaks = 1 + np.flatnonzero((curve[1:-1] > curve[:-2]) & (curve[1:-1] >= curve[2:]))
    observed = series.groupby(series["start"].dt.year)["cases"].idxmax()
    return sum(bool((np.abs(peaks - month) <= 1).any()) for month in observed)


def _explained(series: pd.DataFrame, curve: np.ndarray) -> float:
    complete = series["complete"].to_numpy()
    return r_squared(series["cases"].to_numpy()[complete], curve[complete])


def _seasons(series: pd.DataFrame, fitted: pd.DataFrame) -> Measurement:
    squares, median = (fitted[name].to_numpy() for name in ("least_squares", "median"))
    followed = [seasons_followed(series, curve) for curve in (squares, median)]
    years = series["start"].dt.year.nunique()
    holds = max(followed) > years / 2
    why = " The model's rates are constant, so nothing in it brings an outbreak back each year."
    return Measurement(
        computed=holds,
        note=f"The best least-squares curve found peaks within a month of the observed peak in "
        f"{followed[0]} of {years} years (R^2 = {_explained(series, squares):.2f}), and the "
        f"posterior median in {followed[1]} (R^2 = {_explained(series, median):.2f})."
        + ("" if holds else why),
    )


HIGH_SEASON = (7, 11)


def case_table(series: pd.DataFrame, printed_totals: dict[str, int]) -> Results:
    dated = series.assign(year=series["start"].dt.year.astype(str), month=series["start"].dt.month)
    grid = dated.pivot(index="month", columns="year", values="cases")
    sums = {year: grid[year].sum() for year in grid}
    totals = {
        f"akter.table1.total-{year}": Measurement(
            computed=sums[year], note=_total_note(rows, printed_totals.get(year, sums[year]))
        )
        for year, rows in dated.groupby("year")
    }
    rows = [
        *([calendar.month_name[month], *_whole(cases)] for month, cases in grid.iterrows()),
        ["Sum of the months", *_whole(sums.values())],
        ["Published total", *(printed_totals.get(year) for year in grid)],
    ]
    caption = f"Reported dengue cases in Bangladesh, by month. {_gaps(series)}"
    return Results(
        measurements=totals | _remarks(grid, printed_totals),
        tables={"table1": Table(caption=caption, columns=["month", *grid], rows=rows)},
    )


def _whole(values: Iterable[float]) -> list[int | None]:
    return [None if pd.isna(value) else int(value) for value in values]


def _gaps(series: pd.DataFrame) -> str:
    gaps = [
        f"{row.start:%B %Y} is {'missing' if pd.isna(row.cases) else 'partial'}"
        for row in series[~series["complete"]].itertuples()
    ]
    return f"{' and '.join(gaps)}; such a month is not a low count." if gaps else ""


def _total_note(year: pd.DataFrame, printed_total: float) -> str:
    excess, largest = year["cases"].sum() - printed_total, year.loc[year["cases"].idxmax()]
    if not excess:
        return _gaps(year)
    return (
        f"The months less the printed total leave {excess:,.0f}. They would agree if the largest, "
        f"{largest['start']:%B}, were {largest['cases'] - excess:,.0f} rather than "
        f"{largest['cases']:,.0f}. The months are used as printed."
    )


def _remarks(grid: pd.DataFrame, printed_totals: dict[str, int]) -> dict[str, Measurement]:
    by_month = grid.sum(axis=1)
    share = by_month.loc[slice(*HIGH_SEASON)].sum() / by_month.sum()
    highest, peaks = by_month.idxmax(), grid.idxmax()
    return {
        "akter.cases-to-november-2019": Measurement(
            computed=grid["2019"].loc[:11].sum(),
            note="The sum of Table 1's months from January to November. The year's printed total "
            f"less December is {printed_totals.get('2019', math.nan) - grid['2019'][12]:,.0f}.",
        ),
        "akter.high-season": Measurement(
            computed=share > 0.5, note=f"July to November hold {share:.1%} of Table 1's cases."
        ),
        "akter.peak-month.observed": Measurement(
            computed=highest,
            note=f"Summed over the years, {calendar.month_name[highest]} has the most cases. It is "
            f"the highest month in {(peaks == highest).sum()} of the {len(peaks)} years.",
        ),
    }


NAMES = {"cases": "new infections", "admissions": "hospital admissions"}


def deaths_and_infections(
    scenario: Scenario, series: pd.DataFrame, printed_deaths: dict[str, int]
) -> Figure:
    years = series["start"].dt.year

    def yearly(deaths: np.ndarray) -> np.ndarray:
        return pd.Series(deaths).groupby(years).sum().to_numpy()

    deaths = _published(scenario, series, "deaths", years.unique(), yearly)
    known = [float(year) for year in printed_deaths], list(printed_deaths.values())
    infections = _published(scenario, series, "cases", _calendar(series))
    panels = [
        _panel("Deaths (people a year)", [*deaths, points(*known, "reported", colour="black")]),
        _panel("New cases (people a month)", [*infections, *_observed(series)]),
    ]
    caption = (
        "Deaths from dengue and new infections at the published values. The reported deaths are "
        "those that the paper's introduction gives; the reported cases are Table 1's."
    )
    return _figure(caption, panels, scenario, len(series), ["deaths", "cases"])


def reported_cases(scenario: Scenario, series: pd.DataFrame) -> Figure:
    tally, dates = scenario["reported"], _calendar(series)
    each_month = _published(scenario, series, tally, dates)
    so_far = _published(scenario, series, tally, dates, np.cumsum)
    running = series.assign(cases=series["cases"].cumsum())
    panels = [
        _panel("Reported cases (people a month)", [*each_month, *_observed(series)]),
        _panel("Cumulative cases (people)", [*so_far, *_observed(running)]),
    ]
    caption = f"Table 1 beside the model's {NAMES[tally]} at the published values."
    return _figure(caption, panels, scenario, len(series), [tally])


def fit_beside_published(scenario: Scenario, series: pd.DataFrame, fitted: pd.DataFrame) -> Figure:
    tally, dates = scenario["reported"], _calendar(series)

    def layers(shift: int) -> list[Layer]:
        curves = fitted.select_dtypes("number") + shift
        return [
            band(dates, curves["count_low"], curves["count_high"], "95% of counts", colour=2),
            line(dates, curves["median"], "posterior median", colour=2),
            line(dates, curves["least_squares"], "least squares", colour=3),
            *_published(scenario, series, tally, dates, lambda cases: cases + shift, "published, "),
            *_observed(series.assign(cases=series["cases"] + shift)),
        ]

    panels = [
        _panel("Cases (people a month)", layers(0)),
        Panel(
            x_label="Year", y_label="Cases + 1 (people a month)", y_scale="log", layers=layers(1)
        ),
    ]
    caption = (
        f"The calibrated model and the published one ({NAMES[tally]}) beside Table 1, on a linear "
        "and a logarithmic scale. The band is the posterior's prediction for one month's count. "
        "The partial month is fitted as a lower bound, and the missing one is left out."
    )
    if not fitted["converged"].all():
        caption += " The chains have not converged, so the band is unreliable."
    figure = _figure(caption, panels, scenario, len(series), [tally])
    return figure.model_copy(update={"columns": 1})


def _calendar(series: pd.DataFrame) -> np.ndarray:
    """The middle of each month, in years."""
    return (series["start"].dt.year + (series["start"].dt.month - 0.5) / 12).to_numpy()


def _observed(series: pd.DataFrame) -> list[Layer]:
    whole = series[series["complete"]]
    partial = series[~series["complete"]].dropna(subset="cases")
    return [
        points(_calendar(whole), whole["cases"], "reported", colour="black"),
        points(_calendar(partial), partial["cases"], "partial month", colour="grey"),
    ]


def _published(
    scenario: Scenario,
    series: pd.DataFrame,
    tally: str,
    dates: np.ndarray,
    shown: Callable[[np.ndarray], np.ndarray] = np.asarray,
    prefix: str = "",
) -> list[Layer]:
    return [
        line(
            dates,
            shown(monthly(scenario, order, tally, len(series))),
            f"{prefix}$\\alpha$ = {order:g}",
            colour=place,
        )
        for place, order in enumerate(printed.ORDERS)
    ]


def _panel(y_label: str, layers: list[Layer]) -> Panel:
    return Panel(x_label="Year", y_label=y_label, layers=layers)


def _figure(
    caption: str, panels: list[Panel], scenario: Scenario, months: int, tallies: Sequence[str]
) -> Figure:
    step, until = scenario["step"], months * one_month(scenario)
    gaps = [scheme_gap(tallied(scenario, x), until, step, tallies) for x in printed.ORDERS]
    return Figure(
        caption=caption,
        panels=[*panels],
        scheme=scheme_label(scenario.problem, step),
        scheme_gap=max(gaps),
    )


Solver = Callable[[Problem, np.ndarray], Solution]
Course = Callable[..., Solution]

POINTS_PER_MONTH = 4


def stated_trends(context: Context[Simulations]) -> dict[str, Measurement]:
    scenario, measure = context.scenario, partial(_measure, context.settings)
    checked = context.under_assumptions(partial(measure, solve))
    try:
        euler = measure(partial(solve_as_published, step=scenario["step"]), scenario)
    except SolverError:
        euler = {}  # the claim on the scheme reports it
    for claim, measurement in euler.items():
        checked[claim] = checked[claim].model_copy(update={"as_published": measurement.computed})
    return checked | {"akter.scheme.converges": _scheme(scenario)}


def _measure(settings: Simulations, solver: Solver, scenario: Scenario) -> dict[str, Measurement]:
    horizon = scenario["horizon"]
    months = np.linspace(0, horizon, 1 + max(1, round(POINTS_PER_MONTH * horizon)))

    def course(**changes: float) -> Solution:
        return solver(scenario.problem.changed(changes), one_month(scenario) * months)

    by_order = {order: course(alpha=order) for order in {*settings.orders, *printed.ORDERS}}
    whole, fractional = (_peak_month(by_order[order], months) for order in printed.ORDERS)
    return {
        "akter.peak-month": whole,
        "akter.peak-month.fractional": fractional,
        **_order_trends(settings.orders, [by_order[x] for x in settings.orders], months),
        **_biting_trends(settings.biting_rates, scenario["biting_rate"], course),
    }


def _peak_month(solution: Solution, months: np.ndarray) -> Measurement:
    month = months[solution["I_h"].argmax()]
    where = "still rising at the end of the run" if month == months[-1] else "highest"
    return Measurement(
        computed=month,
        note=f"I_h is {where}, at {solution['I_h'].max():,.0f} people in month {month:g}.",
    )


def _rises(
    quantity: str, values: list[float], name: str, levels: list[float], remark: str = ""
) -> Measurement:
    return Measurement(
        computed=direction(values) == "rises",
        note=f"{quantity} goes from {values[-1]:,.0f} to {values[0]:,.0f} as {name} falls from "
        f"{levels[-1]:g} to {levels[0]:g}. {remark}".strip(),
    )


def _order_trends(
    orders: list[float], runs: list[Solution], months: np.ndarray
) -> dict[str, Measurement]:
    people = [sum(run[name][-1] for name in ("S_h", "I_h", "H_h", "R_h")) for run in runs]
    shares = [run["I_h"][-1] / total for run, total in zip(runs, people, strict=True)]
    remark = (
        f"The order changes the population too: it ends at {people[-1]:,.0f} and {people[0]:,.0f} "
        f"people, of whom {shares[-1]:.2%} and {shares[0]:.2%} are infected."
    )
    # The first half is left out: below order 1 every curve starts with an infinite slope.
    late = slice(min(len(months) // 2, len(months) - 2), None)
    slopes = [np.abs(np.diff(run["I_h"][late]) / np.diff(months[late])).max() for run in runs]
    rises = partial(_rises, name="alpha", levels=orders)
    return {
        "akter.order.peak": rises("The peak of I_h", _peaks(runs, "I_h"), remark=remark),
        "akter.order.mosquitoes": rises("The mean of I_m", _mosquito_levels(runs)),
        "akter.order.cases": rises("The total of new infections", _peaks(runs, "cases")),
        "akter.order.flattens": rises(
            "In the second half of the run, the steepest slope of I_h, per month,", slopes
        ),
    }


def _biting_trends(rates: list[float], meant: str, course: Course) -> dict[str, Measurement]:
    runs = [course(**dict.fromkeys(meant.split(" and "), rate)) for rate in rates]
    return {
        "akter.biting.I_h": _rises("The peak of I_h", _peaks(runs, "I_h"), meant, rates),
        "akter.biting.I_m": _rises("The mean of I_m", _mosquito_levels(runs), meant, rates),
    }


def _mosquito_levels(runs: list[Solution]) -> list[float]:
    """Means, since the peak is often the initial value, which no parameter can move."""
    return [run["I_m"].mean() for run in runs]


def _peaks(runs: list[Solution], column: str) -> list[float]:
    return [run[column].max() for run in runs]


def _scheme(scenario: Scenario) -> Measurement:
    step, until = scenario["step"], scenario["horizon"] * one_month(scenario)
    problem = scenario.problem.changed({"alpha": printed.FRACTIONAL_ORDER})
    coarse, fine = (scheme_gap(problem, until, h, problem.model.states) for h in (2 * step, step))
    if not np.isfinite([coarse, fine]).all():
        note = f"The scheme breaks down at a step of {2 * step:g} or {step:g}. Take a smaller one."
        return Measurement(computed=None, note=note)
    return Measurement(
        computed=fine < coarse,
        note=f"At alpha = {printed.FRACTIONAL_ORDER:g} its largest error is {coarse:.2%} of a "
        f"compartment's peak at step {2 * step:g}, and {fine:.2%} at {step:g}.",
    )


def simulations(
    context: Context[Simulations], series: pd.DataFrame, fitted: pd.DataFrame
) -> Results:
    settings, scenario = context.settings, context.scenario
    return case_table(series, settings.printed_totals) + Results(
        measurements=stated_trends(context) | agreement(context, series, fitted),
        figures={
            "fig04": deaths_and_infections(scenario, series, settings.printed_deaths),
            "fig05": reported_cases(scenario, series),
            "calibration": fit_beside_published(scenario, series, fitted),
        },
    )
