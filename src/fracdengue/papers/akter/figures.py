"""Figures 4 and 5, and our calibration: the model's counts beside the reported ones."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from fracdengue.papers.akter import printed
from fracdengue.papers.akter.calibration import monthly, tallied
from fracdengue.papers.akter.settings import one_month
from fracdengue.report.figure import Figure, Layer, Panel, band, line, points
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.sweeps import scheme_gap, scheme_label

NAMES = {"cases": "new infections", "admissions": "hospital admissions"}
PARTIAL = "reported, incomplete"
NO_SEASONS = "The model has no seasonal term, so it does not repeat an outbreak each year."


def deaths_and_infections(
    scenario: Scenario, series: pd.DataFrame, printed_deaths: dict[str, int]
) -> Figure:
    """Draw Figure 4. `printed_deaths` replaces what the paper prints for a whole year."""
    years = series["start"].dt.year

    def yearly(deaths: np.ndarray) -> np.ndarray:
        return pd.Series(deaths).groupby(years).sum().to_numpy()

    deaths = _simulated(scenario, series, "deaths", years.unique(), yearly)
    infections = _simulated(scenario, series, "cases", _calendar(series))
    panels = [
        _panel("Deaths (people a year)", [*deaths, *_reported_deaths(printed_deaths)]),
        _panel("New cases (people a month)", [*infections, *_observed(series)]),
    ]
    caption = (
        "Deaths from dengue and new infections, in our runs at Table 2's values. The reported "
        "deaths are all those that the paper's introduction gives for these years, several for one "
        f"year where it has several; the reported cases are Table 1's. {NO_SEASONS}"
    )
    return _figure(caption, panels, scenario, len(series), ["deaths", "cases"])


def reported_cases(scenario: Scenario, series: pd.DataFrame) -> Figure:
    """Draw Figure 5."""
    tally, dates = scenario["reported"], _calendar(series)
    each_month = _simulated(scenario, series, tally, dates)
    so_far = _simulated(scenario, series, tally, dates, np.cumsum)
    running = series.assign(cases=series["cases"].cumsum())
    panels = [
        _panel("Reported cases (people a month)", [*each_month, *_observed(series)]),
        _panel("Cumulative cases (people)", [*so_far, *_observed(running)]),
    ]
    caption = f"Table 1 beside the {NAMES[tally]} of our runs at Table 2's values. {NO_SEASONS}"
    return _figure(caption, panels, scenario, len(series), [tally])


def fitted_cases(scenario: Scenario, series: pd.DataFrame, fitted: pd.DataFrame) -> Figure:
    """Draw our two fits beside the runs at Table 2's values."""
    tally, dates = scenario["reported"], _calendar(series)
    spare = len(scenario["orders"])  # past the colours of the orders

    def layers(shift: int) -> list[Layer]:
        curves = fitted.select_dtypes("number") + shift
        return [
            band(dates, curves["count_low"], curves["count_high"], "95% of counts", colour=spare),
            line(dates, curves["median"], "our posterior median", colour=spare),
            line(dates, curves["least_squares"], "our least squares", colour=spare + 2),
            *_simulated(scenario, series, tally, dates, lambda cases: cases + shift, "Table 2, "),
            *_observed(series.assign(cases=series["cases"] + shift)),
        ]

    panels = [
        _panel("Cases (people a month)", layers(0)),
        Panel(
            x_label="Year", y_label="Cases + 1 (people a month)", y_scale="log", layers=layers(1)
        ),
    ]
    caption = (
        f"Our two fits, and our runs at Table 2's values ({NAMES[tally]}), beside Table 1, on a "
        "linear and a logarithmic scale. The band is the posterior's prediction for one month's "
        "count. The partial month is fitted as a lower bound, and the missing one is left out."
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
        points(_calendar(partial), partial["cases"], PARTIAL, colour="grey"),
    ]


def _reported_deaths(replaced: dict[str, int]) -> list[Layer]:
    rows = printed_table("akter", "deaths").values()
    whole = [(x["year"], x["value"]) for x in rows if not x["counted_to"]]
    whole = [one for one in whole if f"{one[0]:g}" not in replaced]
    whole += [(float(year), count) for year, count in replaced.items()]
    partial = [(x["year"], x["value"]) for x in rows if x["counted_to"]]
    return [
        points([x for x, _ in counts], [y for _, y in counts], label, colour=colour)
        for counts, label, colour in ((whole, "reported", "black"), (partial, PARTIAL, "grey"))
    ]


def _simulated(
    scenario: Scenario,
    series: pd.DataFrame,
    tally: str,
    dates: np.ndarray,
    shown: Callable[[np.ndarray], np.ndarray] = np.asarray,
    prefix: str = "",
) -> list[Layer]:
    """Each order has the colour that it has in Figures 2, 3 and 7."""
    palette = list(dict.fromkeys([*scenario["orders"], *printed.ORDERS]))
    return [
        line(
            dates,
            shown(monthly(scenario, order, tally, len(series))),
            f"{prefix}$\\alpha$ = {order:g}",
            colour=palette.index(order),
        )
        for order in printed.ORDERS
    ]


def _panel(y_label: str, layers: list[Layer]) -> Panel:
    return Panel(x_label="Year", y_label=y_label, layers=layers)


def _figure(
    caption: str, panels: list[Panel], scenario: Scenario, months: int, tallies: Sequence[str]
) -> Figure:
    step, until = scenario["step"], months * one_month(scenario["time_unit"])
    gaps = [scheme_gap(tallied(scenario, x), until, step, tallies) for x in printed.ORDERS]
    return Figure(
        caption=caption,
        panels=[*panels],
        scheme=scheme_label(scenario.problem, step),
        scheme_gap=max(gaps),
    )
