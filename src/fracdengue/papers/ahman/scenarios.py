"""Figure 2, Tables 1 and 2, and what the paper says of the curves in Figures 2 to 4."""

from collections.abc import Callable
from functools import partial

import numpy as np

from fracdengue.analysis.trajectories import starts_within, trajectories
from fracdengue.models.problem import Problem
from fracdengue.papers.ahman import printed
from fracdengue.papers.ahman.settings import Dynamics
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, line
from fracdengue.report.results import Measurement, Results
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.runs import Solution
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.evidence import stays_positive, stays_within
from fracdengue.studies.printed_values import parameter_table
from fracdengue.studies.sweeps import scheme_gap, scheme_label

#: Shares of the horizon. They are graded, as the curves move fastest at the start.
GRID = np.linspace(0, 1, 401) ** 2


def dynamics(context: Context[Dynamics]) -> Results:
    problem, orders = context.problem, context.settings.orders
    measurements = context.under_assumptions(partial(_curve_claims, orders=orders))
    return Results(
        measurements=measurements | _theorem_1(context),
        figures={"fig02": _figure_2(context.scenario)},
        tables={
            "table1": parameter_table(problem, printed.TABLE_1, "The initial state."),
            "table2": parameter_table(problem, printed.TABLE_2, "The parameters; rates are daily."),
        },
    )


def _figure_2(scenario: Scenario) -> Figure:
    problem, model, step = scenario.problem, scenario.problem.model, scenario["step"]
    solution = solve(problem, scenario["horizon"] * GRID)
    panels = [
        Panel(
            x_label=notation.time_label(model),
            y_label=f"{species} (number)",
            layers=[line(solution.times, solution[name], notation.math(name)) for name in states],
        )
        for species, states in (("People", model.humans), ("Mosquitoes", model.vectors))
    ]
    return Figure(
        caption="People and mosquitoes from the state in Table 1, at order "
        f"{problem.parameters['alpha']:g}. The paper names no scheme; fractional Euler stands in.",
        panels=[*panels],
        scheme=scheme_label(problem, step),
        scheme_gap=scheme_gap(problem, scenario["horizon"], step, model.states),
    )


def _curve_claims(scenario: Scenario, orders: list[float]) -> dict[str, Measurement]:
    problem, times = scenario.problem, scenario["horizon"] * GRID
    runs = {order: solve(problem.changed({"alpha": order}), times) for order in (1.0, *orders)}
    shown = runs.get(problem.parameters["alpha"]) or solve(problem, times)
    return _outbreak(problem, shown) | _against_order_one(runs)


def _outbreak(problem: Problem, run: Solution) -> dict[str, Measurement]:
    def peaks(*names: str) -> str:
        return "; ".join(
            f"{name} is highest at t = {_peak_time(run, name):.3g}, with {run[name].max():,.0f}, "
            f"and ends at {run[name][-1]:,.0f}"
            for name in names
        )

    def peaks_within(name: str) -> bool:
        return bool(0 < _peak_time(run, name) < run.times[-1])

    halved = _reaches(run, "H_S", run["H_S"][0] / 2)
    total = np.sum([run[name] for name in problem.model.states], axis=0)
    found = {
        "initial-rise": (peaks_within("H_E") and peaks_within("H_I"), peaks("H_E", "H_I")),
        "infection-declines": (
            all(run[name][-1] < run[name].max() / 2 for name in ("H_E", "H_I")),
            peaks("H_E", "H_I"),
        ),
        "susceptibles-decline": (halved < run.times[-1] / 5, f"H_S halves at {_time(halved)}"),
        "recovered-accumulate": (run["H_R"][-1] > run["H_R"][0], peaks("H_R")),
        "mosquitoes-decline": (
            all((np.diff(run[name]) < 0).all() for name in ("M_S", "M_E")),
            peaks("M_S", "M_E"),
        ),
        "brief-peak.M_I": (peaks_within("M_I"), peaks("M_I")),
        "constant-total": (
            total[-1] / total[0],
            f"The compartments sum to {total[0]:,.0f} at first and to {total[-1]:,.0f} at "
            f"t = {run.times[-1]:g}",
        ),
    }
    return {
        f"ahman.{claim}": Measurement(computed=computed, note=f"{note}.")
        for claim, (computed, note) in found.items()
    }


def _against_order_one(runs: dict[float, Solution]) -> dict[str, Measurement]:
    """Each claim holds if a reading is higher (or lower) at every fractional order than at 1."""
    whole = runs[1.0]

    def compare(what: str, read: Callable[[Solution], float], sign: int = 1) -> Measurement:
        first, *others = readings = [read(run) for run in runs.values()]
        listed = ", ".join(
            f"{_reading(value)} at order {order:g}"
            for order, value in zip(runs, readings, strict=True)
        )
        holds = all(sign * value > sign * first for value in others)
        return Measurement(computed=holds, note=f"{what}: {listed}.")

    found = {}
    for name in ("H_E", "M_E"):
        what = f"{name} at t = {whole.times[-1]:g}"
        found[f"exposed-persist.{name}"] = compare(what, partial(_last, name=name))
    for name in ("H_I", "M_I"):
        what = f"The time at which {name} is highest"
        found[f"peak-delay.{name}"] = compare(what, partial(_peak_time, name=name))
        found[f"peak-size.{name}"] = compare(f"The highest {name}", partial(_peak, name=name), -1)
    for name in ("H_S", "M_S"):
        halved = partial(_reaches, name=name, level=whole[name][0] / 2)
        found[f"slower-decline.{name}"] = compare(f"The time for {name} to halve", halved)
    for name in ("H_V", "H_R"):
        level = 0.1 * whole[name][0] + 0.9 * whole[name].max()
        what = f"The time for {name} to reach {level:,.0f}, 90% of its rise at order 1"
        found[f"slower-rise.{name}"] = compare(what, partial(_reaches, name=name, level=level))
    return {f"ahman.{claim}": measurement for claim, measurement in found.items()}


def _theorem_1(context: Context[Dynamics]) -> dict[str, Measurement]:
    """Neither species can outgrow the larger of its first total and its carrying level."""
    problem, values, region = context.problem, context.problem.parameters, {}
    for states, births, deaths in (
        (problem.model.humans, "Lambda_H", "mu_h"),
        (problem.model.vectors, "Lambda_M", "mu_m"),
    ):
        first = sum(problem.initial[name] for name in states)
        region[tuple(states)] = max(first, values[births] / values[deaths])
    starts = starts_within(region, context.settings.starts, context.seed("starts"))
    groups = [
        trajectories(problem.changed({"alpha": order}), starts, context.scenario["horizon"] * GRID)
        for order in (1.0, *context.settings.orders)
    ]
    return {
        "ahman.positivity": stays_positive(groups),
        "ahman.bounded": stays_within(groups, region),
    }


def _last(run: Solution, name: str) -> float:
    return run[name][-1]


def _peak(run: Solution, name: str) -> float:
    return run[name].max()


def _peak_time(run: Solution, name: str) -> float:
    """Between output times, where the slope of the curve passes through zero."""
    top = run[name].argmax()
    if top in (0, run.times.size - 1):
        return run.times[top]
    times, values = run.times[top - 1 : top + 2], run[name][top - 1 : top + 2]
    return float(np.interp(0, -np.diff(values) / np.diff(times), (times[1:] + times[:-1]) / 2))


def _reaches(run: Solution, name: str, level: float) -> float:
    """The first time at which the curve crosses the level; infinite if it never does."""
    gaps = (run[name] - level) * np.sign(level - run[name][0])
    after = int(np.argmax(gaps > 0))
    if not after:
        return np.inf
    return float(np.interp(0, gaps[after - 1 : after + 1], run.times[after - 1 : after + 1]))


def _time(time: float) -> str:
    return f"t = {time:.3g}" if np.isfinite(time) else "no time within the horizon"


def _reading(value: float) -> str:
    if not np.isfinite(value):
        return "beyond the horizon"
    return f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"
