"""What section 6 says of the simulations, and how far its series can be trusted.

It has the constant births mu^theta N in every term, where the method has them in the first alone.
"""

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
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.series import Series, laplace_adomian
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.sweeps import series_label


def printed_series(problem: Problem, terms: int, repeat_births: bool = True) -> Series:
    """The sum of the first `terms` terms. Without `repeat_births` it is Adomian's own."""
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


SHOWN = "I_h"
#: Errors are drawn between these: below, they are the accurate solver's; above, meaningless.
ERROR_RANGE = (1e-6, 10.0)


def dynamics(context: Context[Dynamics]) -> Results:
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
        measurements=context.under_assumptions(partial(_series, settings.tolerance)),
        figures={"series_range": _figure(scenario, settings, until or scenario["horizon"])},
        tables={"series_range": table},
    )


def _ranges(scenario: Scenario, terms: int, tolerance: float) -> list[float]:
    both = (build(scenario.problem, terms) for build in (laplace_adomian, printed_series))
    return [valid_until(series, scenario["horizon"], tolerance) for series in both]


def _series(tolerance: float, scenario: Scenario) -> dict[str, Measurement]:
    problem, terms, horizon = scenario.problem, scenario["terms"], scenario["horizon"]
    reach, printed_reach = _ranges(scenario, terms, tolerance)
    longer = valid_until(laplace_adomian(problem, 2 * terms), horizon, tolerance)
    found = {
        "tang.series.range": Measurement(
            computed=reach,
            published=horizon,
            as_published=printed_reach,
            note=f"With {terms} terms every compartment is within {100 * tolerance:g}% of the "
            f"accurate solver up to t = {reach:.3g}, and with {2 * terms} up to t = {longer:.3g}; "
            f"the figures run to t = {horizon:g}. The printed recursion leaves that tolerance at "
            f"t = {printed_reach:.2g}.",
        )
    }
    time = (reach or horizon) / 2
    error, printed_error = (
        series_error(build(problem, terms), [time])[0]
        for build in (laplace_adomian, printed_series)
    )
    found["tang.series.recursion"] = Measurement(
        computed=printed_error,
        note="The printed recursion adds the births to every term, where the method adds them "
        f"once. At t = {time:.2g}, with {terms} terms, the largest relative error is "
        f"{printed_error:.2g} as printed and {error:.1g} with the births added once. The "
        "slip may be in the text alone.",
    )
    return found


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
        caption="The Laplace-Adomian series beside the accurate solver: the infected humans, and "
        "the largest relative error of any compartment. Each curve ends where it leaves the view.",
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
