"""The paper's counts of cases and deaths, and how closely the model follows them."""

import calendar
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd
from scipy.optimize import isotonic_regression

from fracdengue.calibration.optimize import r_squared
from fracdengue.models.declaration import Model
from fracdengue.models.problem import Problem
from fracdengue.papers.akter import printed
from fracdengue.papers.akter.settings import Simulations, one_month
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.report.wording import in_words, listed
from fracdengue.solvers.accurate import solve
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.printed_tables import printed_table

TALLIES = {"admissions": "mu_h**alpha * I_h", "deaths": "epsilon_h**alpha * H_h"}
#: July to November.
HIGH_SEASON = (7, 11)


def tallied(scenario: Scenario, order: float) -> Problem:
    """Give the problem this order, and running totals of admissions and deaths."""
    problem = scenario.problem.changed({"alpha": order})
    return replace(problem, model=_with_tallies(problem.model))


def monthly(scenario: Scenario, order: float, tally: str, months: int) -> np.ndarray:
    """Count the model's cases, admissions or deaths in each month."""
    times = one_month(scenario["time_unit"]) * np.arange(months + 1)
    return np.diff(solve(tallied(scenario, order), times)[tally])


@lru_cache(maxsize=16)
def _with_tallies(model: Model) -> Model:
    return replace(model, tallies={**model.tallies, **TALLIES})


def agreement(context: Context[Simulations], series: pd.DataFrame) -> dict[str, Measurement]:
    """Set the model at Table 2's values beside Table 1, month by month and cumulatively."""

    def curve(scenario: Scenario, order: float) -> np.ndarray:
        return monthly(scenario, order, scenario["reported"], len(series))

    curves = {order: curve(context.scenario, order) for order in printed.ORDERS}
    running = series.assign(cases=series["cases"].cumsum())
    by_month = {order: _explained(series, one) for order, one in curves.items()}
    so_far = {order: _explained(running, one.cumsum()) for order, one in curves.items()}
    totals = "; ".join(
        f"at order {order:g}, {one.sum():,.0f} (R^2 = {so_far[order]:.2f})"
        for order, one in curves.items()
    )
    others = "".join(
        f" With N_h = {in_words(total)}, order 1 gives "
        f"{curve(context.assuming({'human_total': total}).scenario, 1).sum():,.0f}."
        for total in context.choices("human_total")[1:]
    )
    scores = listed([f"{score:.2f} at order {order:g}" for order, score in by_month.items()])
    return {
        "akter.fit.published": Measurement(
            computed=max(by_month.values()), note=f"The monthly R^2 is {scores}. {_ceiling(series)}"
        ),
        "akter.fit.cumulative": Measurement(
            computed=max(so_far.values()),
            note=f"Table 1's months hold {series['cases'].sum():,.0f} cases. The model's "
            f"{context.scenario['reported']} in those years: {totals}.{others}",
        ),
    }


def seasons(series: pd.DataFrame, fitted: pd.DataFrame, caveat: str) -> Measurement:
    """Count the yearly peaks that our two fitted curves follow."""
    squares, median = (fitted[name].to_numpy() for name in ("least_squares", "median"))
    followed = [seasons_followed(series, curve) for curve in (squares, median)]
    note = (
        f"Our least-squares curve peaks within a month of the observed peak in {followed[0]} of "
        f"{series['start'].dt.year.nunique()} years (R^2 = {_explained(series, squares):.2f}), "
        f"and our posterior median in {followed[1]}. The model has no seasonal term."
    )
    return Measurement(
        computed=max(followed), note=" ".join(filter(None, [note, caveat, _ceiling(series)]))
    )


def seasons_followed(series: pd.DataFrame, curve: np.ndarray) -> int:
    """Count the years in which the curve has a peak within a month of the observed one."""
    peaks = 1 + np.flatnonzero((curve[1:-1] > curve[:-2]) & (curve[1:-1] >= curve[2:]))
    observed = series.groupby(series["start"].dt.year)["cases"].idxmax()
    return sum(bool((np.abs(peaks - month) <= 1).any()) for month in observed)


def _explained(series: pd.DataFrame, curve: np.ndarray) -> float:
    complete = series["complete"].to_numpy()
    return r_squared(series["cases"].to_numpy()[complete], curve[complete])


def _ceiling(series: pd.DataFrame) -> str:
    """Say how little a monthly R^2 can show, by the best of all rising curves."""
    whole = series[series["complete"]]
    cases = whole["cases"].to_numpy()
    squares = (cases - cases.mean()) ** 2
    return (
        f"No rising curve can pass an R^2 of {r_squared(cases, isotonic_regression(cases).x):.3f}, "
        f"as {whole['start'].iloc[squares.argmax()]:%B %Y} alone holds "
        f"{squares.max() / squares.sum():.0%} of the variance."
    )


def case_table(series: pd.DataFrame, printed_totals: dict[str, int]) -> Results:
    """Rebuild Table 1, and check what the paper says of its counts."""
    dated = series.assign(year=series["start"].dt.year.astype(str), month=series["start"].dt.month)
    grid = dated.pivot(index="month", columns="year", values="cases")
    totals = printed_table("akter", "table1")["total"] | printed_totals
    sums = {
        f"akter.table1.total-{year}": Measurement(
            computed=rows["cases"].sum(), note=_total_note(rows, totals[year])
        )
        for year, rows in dated.groupby("year")
    }
    rows = [
        *([calendar.month_name[month], *_whole(cases)] for month, cases in grid.iterrows()),
        ["Sum of the months", *_whole(grid.sum())],
        ["Published total", *_whole(totals[year] for year in grid)],
    ]
    caption = f"Reported dengue cases in Bangladesh, by month. {_gaps(series)}"
    return Results(
        measurements=sums | _statements(grid, totals["2019"]) | {"akter.deaths-2019": _tolls(2019)},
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


def _statements(grid: pd.DataFrame, total_2019: float) -> dict[str, Measurement]:
    by_month = grid.sum(axis=1)
    share = by_month.loc[slice(*HIGH_SEASON)].sum() / by_month.sum()
    month, year = grid.stack().idxmax()
    return {
        "akter.cases-to-november-2019": Measurement(
            computed=total_2019 - grid["2019"][12],
            note="Table 1's total for the year, less December. Its months from January to November "
            f"add up to {grid['2019'].loc[:11].sum():,.0f}.",
        ),
        "akter.high-season": Measurement(
            computed=share > 0.5, note=f"July to November hold {share:.1%} of Table 1's cases."
        ),
        "akter.peak-month.observed": Measurement(
            computed=month,
            note=f"Table 1's highest count is in {calendar.month_name[month]} {year}. Summed over "
            f"the years, {calendar.month_name[by_month.idxmax()]} has the most cases; it is the "
            f"highest month in {(grid.idxmax() == by_month.idxmax()).sum()} of the "
            f"{grid.shape[1]} years.",
        ),
    }


def _tolls(year: int) -> Measurement:
    """A count that may have stopped before the year's end is not held against the others."""
    rows = [row for row in printed_table("akter", "deaths").values() if row["year"] == year]
    whole = [row["value"] for row in rows if not row["counted_to"]]
    partial = "".join(
        f" It also gives {row['value']:g}, which may be for part of the year."
        for row in rows
        if row["counted_to"]
    )
    note = f"For the whole year the section gives {listed([f'{x:g}' for x in whole])} deaths."
    return Measurement(computed=len(set(whole)) == 1, note=note + partial)
