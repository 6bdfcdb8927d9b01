"""Section 9's simulations: the time of the peak, the biting rate, the order and the scheme."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from fracdengue.errors import SolverError
from fracdengue.papers.akter import printed
from fracdengue.papers.akter.calibration import agreement, case_table
from fracdengue.papers.akter.figures import deaths_and_infections, fitted_cases, reported_cases
from fracdengue.papers.akter.settings import Simulations, one_month
from fracdengue.report.results import Measurement, Results
from fracdengue.report.wording import listed
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.quantities import Quantities
from fracdengue.studies.sweeps import scheme_gap
from fracdengue.studies.trends import trend_margin

#: The readings of the model itself, which every run rests on.
READINGS = ("human_total", "initial_susceptible")


def simulations(
    context: Context[Simulations], series: pd.DataFrame, fitted: pd.DataFrame
) -> Results:
    """Measure section 9's claims, and draw the model beside the counts."""
    settings, scenario = context.settings, context.scenario
    measurements = {
        **_stated(context),
        **agreement(context, series),
        "akter.order.same-population": _same_population(scenario),
        "akter.scheme.converges": _scheme(scenario, len(series)),
    }
    return case_table(series, settings.printed_totals) + Results(
        measurements=measurements,
        figures={
            "fig04": deaths_and_infections(scenario, series, settings.printed_deaths),
            "fig05": reported_cases(scenario, series),
            "calibration": fitted_cases(scenario, series, fitted),
        },
    )


def _runs(scenario: Scenario) -> Quantities:
    return Quantities(scenario, scenario["horizon"] * one_month(scenario["time_unit"]))


def _stated(context: Context[Simulations]) -> dict[str, Measurement]:
    """Search the assumptions with the accurate solver, and read each claim by Euler's too."""
    rates = context.settings.biting_rates
    found = context.under_assumptions(
        lambda x: _peak_months(_runs(x)), (*READINGS, "time_unit", "in_eight_months")
    )
    # The horizon's range already covers the other units of time.
    found |= context.under_assumptions(
        lambda x: _biting(_runs(x), rates), (*READINGS, "horizon", "biting_rate", "greatly")
    )
    euler = replace(_runs(context.scenario), step=context.scenario["step"])
    with suppress(SolverError):  # the claim on the scheme reports it
        for claim, one in (_peak_months(euler) | _biting(euler, rates)).items():
            found[claim] = found[claim].model_copy(update={"as_published": one.computed})
    return found


def _peak_months(runs: Quantities) -> dict[str, Measurement]:
    """Over a year at least, as a run cut short would have its highest value at its end."""
    measurements, length = {}, one_month(runs.scenario["time_unit"])
    for order, suffix in zip(printed.ORDERS, ("", ".fractional"), strict=True):
        run = replace(runs, until=max(runs.horizon, 12 * length)).changed({"alpha": order})
        time = run("peak_time(I_h)")
        month = time / length
        when = {0: "at the start", run.horizon: "at the end of the run"}.get(
            time, f"after {month:.4g} months"
        )
        if runs.scenario["in_eight_months"] == "number of the month":
            month = month // 1 + 1
        measurements[f"akter.peak-month{suffix}"] = Measurement(
            computed=month, note=f"I_h is highest {when}, at {run('peak(I_h)'):,.0f} people."
        )
    return measurements


def _biting(runs: Quantities, rates: list[float]) -> dict[str, Measurement]:
    """A trend in config varies one parameter, and `biting_rate` may name two."""
    meant, least = runs.scenario["biting_rate"], runs.scenario["greatly"]
    lowered = [runs.changed(dict.fromkeys(meant.split(" and "), x)) for x in reversed(rates)]
    measurements = {}
    for state in ("I_h", "I_m"):
        peaks = [run(f"peak({state})") for run in lowered]
        margin = trend_margin(peaks, "falls", least)
        measurements[f"akter.biting.{state}"] = Measurement(
            computed=margin > 0,
            margin=margin,
            note=f"With {meant} at {listed([f'{x:g}' for x in reversed(rates)])}, the peak of "
            f"{state} is {listed([f'{x:,.0f}' for x in peaks])}. A fall of at least {least:.0%} "
            "is asked for.",
        )
    return measurements


def _same_population(scenario: Scenario) -> Measurement:
    """Separate the effect of memory from that of raising the births to the order."""
    runs, values, order = _runs(scenario), scenario.problem.parameters, printed.FRACTIONAL_ORDER
    births = {
        f"Lambda_{x}": values[f"gamma_{x}"] * runs(f"Lambda_{x} / gamma_{x}") ** (1 / order)
        for x in "hm"
    }
    whole, shrunk, held = (
        runs.changed(changes)
        for changes in ({"alpha": 1}, {"alpha": order}, {"alpha": order} | births)
    )
    peaks = [run("peak(I_h)") for run in (whole, shrunk, held)]
    return Measurement(
        computed=peaks[2] < peaks[0],
        note=f"The peak of I_h is {peaks[0]:,.0f} at order 1. At order {order:g} it is "
        f"{peaks[1]:,.0f}, and the printed formula puts R0 at {shrunk('R0'):.3g}. With births "
        f"that keep both populations at their size, it is {peaks[2]:,.0f} and R0 is "
        f"{held('R0'):.3g}.",
    )


def _scheme(scenario: Scenario, months: int) -> Measurement:
    step, until = scenario["step"], months * one_month(scenario["time_unit"])
    problem = scenario.problem.changed({"alpha": printed.FRACTIONAL_ORDER})
    coarse, fine = (scheme_gap(problem, until, h, problem.model.states) for h in (2 * step, step))
    if not np.isfinite([coarse, fine]).all():
        why = f"The scheme breaks down at our step of {2 * step:g} or {step:g}. Take a smaller one."
        return Measurement(computed=None, inconclusive=why)
    return Measurement(
        computed=fine < coarse,
        note=f"At alpha = {printed.FRACTIONAL_ORDER:g} its largest error is {coarse:.2%} of a "
        f"compartment's peak at our step of {2 * step:g}, and {fine:.2%} at {step:g}.",
    )
