"""Section 6's Laplace-Adomian series: the printed recursion, and how far the series is accurate."""

from functools import partial

import numpy as np
from scipy.special import gammaln

from fracdengue.analysis.series_range import series_error, valid_until
from fracdengue.analysis.steady import steady_system
from fracdengue.models.problem import Problem
from fracdengue.papers.tang.settings import Dynamics
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, hline, line
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.report.wording import readable
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.series import Series, laplace_adomian
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.sweeps import series_label


def printed_series(problem: Problem, terms: int, repeat_births: bool = True) -> Series:
    """Sum the first `terms` terms of the recursion (47) to (51).

    It has the constant births in every step. Without `repeat_births` it is Adomian's own.
    """
    order, size = problem.parameters["theta"], len(problem.initial)
    births, linear, quadratic = _polynomial_parts(problem)
    exponents = order * np.arange(terms)
    integral = np.exp(gammaln(exponents[:-1] + 1) - gammaln(exponents[1:] + 1))
    found = np.zeros((terms, terms, size))  # [term, power of t^order, state]
    found[0, 0] = list(problem.initial.values())
    for j in range(terms - 1):
        rates = found[j] @ linear.T
        # [power, term, state, state]: half of the bilinear form, applied to one factor.
        applied = np.einsum("abc,mkc->kmab", quadratic, found[: j + 1, : j + 1])
        for k in range(j + 1):
            rates[k:] += np.einsum("mab,mlb->la", applied[k], found[j::-1, : terms - k])
        if j == 0 or repeat_births:
            rates[0] += births
        found[j + 1, 1:] = integral[:, None] * rates[:-1]
    return Series(problem, order, found.sum(axis=0), np.eye(terms))


def _polynomial_parts(problem: Problem) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """c, A and B in f(y) = c + A y + B y y, which is exact for mass action."""
    system, constants, size = steady_system(problem), problem.constants, len(problem.initial)
    origin, scale = np.zeros(size), constants["N_h"]
    linear = system.jacobian(origin, constants)
    slopes = (system.jacobian(scale * np.eye(size), constants) - linear) / scale
    return system.rates(origin, constants), linear, np.moveaxis(slopes, 0, -1) / 2


SHOWN = "E_v"
#: Errors are drawn between these: below, they are the accurate solver's; above, meaningless.
ERROR_RANGE = (1e-6, 10.0)


def dynamics(context: Context[Dynamics]) -> Results:
    """Measure the range of the series, and test the printed recursion."""
    settings, scenario = context.settings, context.scenario
    ranges = {terms: _ranges(scenario, terms, settings.tolerance) for terms in settings.terms}
    table = Table(
        caption="The time, in days, up to which the series has every compartment within "
        f"{100 * settings.tolerance:g}% of the accurate solver.",
        columns=["terms", "Laplace-Adomian", "the recursion as printed"],
        rows=[[terms, *both] for terms, both in ranges.items()],
    )
    until = min(scenario["horizon"], 1.5 * max(reach for reach, _ in ranges.values()))
    return Results(
        measurements=context.under_assumptions(partial(_range_claim, settings.tolerance))
        | context.under_assumptions(_recursion_claim, only=["terms"]),
        figures={"series_range": _figure(scenario, settings, until or scenario["horizon"])},
        tables={"series_range": table},
    )


def _ranges(scenario: Scenario, terms: int, tolerance: float) -> list[float]:
    both = (build(scenario.problem, terms) for build in (laplace_adomian, printed_series))
    return [valid_until(series, scenario["horizon"], tolerance) for series in both]


def _range_claim(tolerance: float, scenario: Scenario) -> dict[str, Measurement]:
    terms, span = scenario["terms"], scenario["horizon"] * scenario["share_of_horizon"]
    reach = valid_until(laplace_adomian(scenario.problem, terms), scenario["horizon"], tolerance)
    note = (
        f"With {terms} terms, and the births added once, every compartment is within "
        f"{100 * tolerance:g}% of the accurate solver up to t = {reach:.3g}. The text gives "
        f"no time span; t = {span:g} is ours."
    )
    return {"tang.series.range": Measurement(computed=reach, published=span, note=note)}


def _recursion_claim(scenario: Scenario) -> dict[str, Measurement]:
    """The births recur from the third term on, and (52) writes out four."""
    problem, terms = scenario.problem, max(scenario["terms"], 4)
    place = problem.model.states.index("S_v")
    true, stated, amended = (
        series.coefficients[1, place]
        for series in (
            laplace_adomian(problem, terms),
            printed_series(problem, terms),
            printed_series(problem, terms, repeat_births=False),
        )
    )
    note = (
        f"With {terms} terms the printed recursion gives {readable(stated)}, and the model "
        f"{readable(true)}. With the births in the first step alone it gives {readable(amended)}."
    )
    return {"tang.series.recursion": Measurement(computed=true, published=stated, note=note)}


def _figure(scenario: Scenario, settings: Dynamics, until: float) -> Figure:
    problem, terms = scenario.problem, scenario["terms"]
    times = until * np.linspace(0, 1, 201)[1:] ** 2
    accurate = solve(problem, times)[SHOWN]
    spread = max(np.ptp(accurate), 0.05 * accurate.max())
    low, high = accurate.min() - spread / 2, accurate.max() + spread / 2
    sums = {f"{count} terms": laplace_adomian(problem, count) for count in settings.terms}
    sums[f"{terms} terms, as printed"] = printed_series(problem, terms)
    curves = [line(times, accurate, "Accurate solver", colour="black")]
    errors = [hline(settings.tolerance, "Tolerance", colour="grey", dash="solid")]
    for colour, (label, series) in enumerate(sums.items()):
        style = {"colour": colour, "dash": "dotted" if label.endswith("printed") else "dashed"}
        values, error = series(times)[SHOWN], series_error(series, times, rtol=1e-10)
        in_view = np.cumprod((low <= values) & (values <= high)).astype(bool)
        curves.append(line(times[in_view], values[in_view], label, **style))
        in_view = (ERROR_RANGE[0] <= error) & (error <= ERROR_RANGE[1])
        errors.append(line(times[in_view], error[in_view], label, **style))
    time_label = notation.time_label(problem.model)
    gap = np.abs(laplace_adomian(problem, terms)(times)[SHOWN] - accurate).max() / accurate.max()
    return Figure(
        caption="The Laplace-Adomian series beside the accurate solver: the exposed mosquitoes, "
        "and the largest relative error of any compartment. A curve ends where it leaves the view.",
        panels=[
            Panel(
                x_label=time_label,
                y_label=notation.column_label(problem.model, SHOWN),
                layers=curves,
            ),
            Panel(
                x_label=time_label, y_label="Relative error (no unit)", layers=errors, y_scale="log"
            ),
        ],
        scheme=series_label(terms),
        scheme_gap=gap,
    )
