"""Section 5: the printed q-HATM terms, and the range on which the series solves the model."""

import math
from dataclasses import replace

import numpy as np

from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.series_range import series_error, valid_hbar, valid_until
from fracdengue.models.problem import Problem
from fracdengue.papers.akter import printed
from fracdengue.papers.akter.settings import Homotopy, Theory, one_month
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, hline, line
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.series import hbar_curves, q_hatm
from fracdengue.studies.context import Context
from fracdengue.studies.sweeps import time_label

POWERS = (1, 2, 3)
RESOLVED = 1e-8  # smaller errors cannot be told from the accurate solver's own


def homotopy(context: Context[Theory]) -> Results:
    """Compare the printed terms with the recursion, and the series with the accurate solver."""
    settings, scenario = context.settings.qhatm, context.scenario
    month = one_month(scenario["time_unit"])
    until = scenario["horizon"] * month
    reach = {"akter.qhatm.range": _reach(context.problem, settings, until, month)}
    return (
        _terms(context.problem, settings)
        + Results(measurements=reach)
        + _validity(context.problem, settings, until, time_label(scenario))
    )


def compare_terms(problem: Problem, hbar: float, n: float) -> list[dict]:
    """List what multiplies each power of t^alpha in terms 1 and 2, printed and derived.

    N_h and N_m are held at their initial values, as the paper's recursion (5.5) holds them.
    """
    model, order = problem.model, problem.parameters["alpha"]
    totals = {"N_h": tuple(model.humans), "N_m": tuple(model.vectors)}
    frozen = replace(problem, model=replace(model, definitions={}, initial_totals=totals))
    series = q_hatm(frozen, len(POWERS) + 1, hbar, n)
    first = {state: {1: formula} for state, formula in printed.FIRST_TERMS.items()}
    rows = []
    for term, formulas in enumerate((first, printed.SECOND_TERMS), start=1):
        for state, parts in formulas.items():
            derived = n**term * series.term(term)[:, model.states.index(state)]
            for k in (k for k in POWERS if k in parts or derived[k]):
                factor = hbar**k / math.gamma(k * order + 1)
                published = factor * evaluate(parts[k], frozen) if k in parts else 0.0
                rows.append(
                    {"term": term, "state": state, "power": k, "published": published}
                    | {"recursion": derived[k] + 0.0, "agree": math.isclose(published, derived[k])}
                )
    return rows


def _terms(problem: Problem, settings: Homotopy) -> Results:
    order, states = printed.FRACTIONAL_ORDER, problem.model.states
    rows = compare_terms(problem.changed({"alpha": order}), settings.hbar, settings.n)
    first = [row for row in rows if row["term"] == 1]
    opposite = sum(math.isclose(row["published"], -row["recursion"]) for row in first)
    wrong = {row["state"] for row in rows if row["term"] == 2 and not row["agree"]}
    setting = f"alpha = {order:g}, hbar = {settings.hbar:g} and n = {settings.n:g}"
    cubic = {row["state"] for row in rows if row["power"] == 3 and row["published"]}
    measurements = {
        "akter.qhatm.first-term": Measurement(
            computed=all(row["agree"] for row in first),
            note=f"{opposite} of the {len(first)} printed terms are the recursion's with the "
            "opposite sign: (5.6) gives -hbar where they have hbar.",
        ),
        "akter.qhatm.second-term": Measurement(
            computed=not wrong,
            note=f"At {setting}, {len(states) - len(wrong)} of the {len(states)} agree with the "
            f"recursion; those of {', '.join(x for x in states if x in wrong) or 'none'} do not. "
            f"{len(cubic)} have a part in t^(3 alpha), which two steps of it cannot produce.",
        ),
    }
    caption = (
        f"The coefficient of each power of t^alpha in the first two q-HATM terms, at {setting}: "
        "as printed, and from the paper's own recursion."
    )
    return Results(
        measurements=measurements, tables={"qhatm_terms": Table.from_rows(caption, rows)}
    )


def _reach(problem: Problem, settings: Homotopy, until: float, month: float) -> Measurement:
    terms = settings.terms[-1]
    series = q_hatm(problem, terms, settings.hbar, settings.n)
    months = valid_until(series, until, settings.tolerance) / month
    return Measurement(
        computed=months,
        note=f"With {terms} terms, every compartment is within {100 * settings.tolerance:g}% of "
        f"the accurate solution for {months:.3g} months. The paper draws its figures with the "
        "Euler scheme, so they do not rest on the series.",
    )


def _validity(problem: Problem, settings: Homotopy, until: float, x_label: str) -> Results:
    rows, panels, flats, gains, told = [], [], [], [], []
    for order in printed.ORDERS:
        variant = problem.changed({"alpha": order})
        series = [q_hatm(variant, terms, settings.hbar, settings.n) for terms in settings.terms]
        ranges = [valid_until(one, until, settings.tolerance) for one in series]
        time = (min(ranges) or until * 1e-12) / 2
        for terms, reach in zip(settings.terms, ranges, strict=True):
            hbars = valid_hbar(variant, terms, time, settings.n, settings.tolerance)
            rows.append([order, terms, reach, time, *(hbars or (None, None))])
        times = np.geomspace(time / 10, 4 * max(*ranges, time), 60)
        errors = [np.clip(series_error(x, times, rtol=1e-10), RESOLVED, 1e2) for x in series]
        # As near t = 0 as the shortest series' error can be resolved.
        short, long = (errors[i][np.argmax(errors[0] > 10 * RESOLVED)] for i in (0, -1))
        gains.append(long < max(short, 2 * RESOLVED))
        told.append(f"{short:.1g} to {long:.1g} at order {order:g}")
        panels.append(_error_panel(variant, settings, times, errors, x_label))
        flats.append(_hbar_panel(variant, settings, time))
    within = f"within {100 * settings.tolerance:g}% of the accurate solver in every compartment"
    table = Table(
        caption=f"How long the q-HATM series stays {within}, in the model's time unit, and the "
        "values of hbar for which it is so at an earlier time.",
        columns=["alpha", "terms", "valid until", "at time", "hbar from", "hbar to"],
        rows=rows,
    )
    figures = {
        "qhatm_range": Figure(
            caption="The largest relative error of the q-HATM series among the compartments, "
            f"drawn between {RESOLVED:g} and 100. Below the rule it is {within}.",
            panels=[*panels],
        ),
        "qhatm_hbar": Figure(
            caption="The q-HATM sum for I_h at one early time, as hbar varies. The series "
            "converges where the curves are flat.",
            panels=[*flats],
        ),
    }
    converges = Measurement(
        computed=all(gains),
        note=f"Near t = 0, from {settings.terms[0]} terms of the recursion to "
        f"{settings.terms[-1]}, the relative error goes from {' and from '.join(told)}. Errors "
        f"below {RESOLVED:g} are not resolved.",
    )
    return Results(
        measurements={"akter.qhatm.converges": converges},
        tables={"qhatm_validity": table},
        figures=figures,
    )


def _error_panel(
    problem: Problem, settings: Homotopy, times: np.ndarray, errors: list[np.ndarray], x_label: str
) -> Panel:
    curves = zip(settings.terms, errors, strict=True)
    return Panel(
        title=f"$\\alpha$ = {problem.parameters['alpha']:g}",
        x_label=x_label,
        y_label="Relative error",
        x_scale="log",
        y_scale="log",
        layers=[
            *(line(times, error, f"{terms} terms") for terms, error in curves),
            hline(settings.tolerance, "tolerance", colour="grey"),
        ],
    )


def _hbar_panel(problem: Problem, settings: Homotopy, time: float) -> Panel:
    hbars, column = settings.n * np.linspace(-2, 0, 81), problem.model.states.index("I_h")
    layers = [
        line(
            hbars, hbar_curves(problem, terms, time, hbars, settings.n)[:, column], f"{terms} terms"
        )
        for terms in settings.terms
    ]
    accurate = solve(problem, [time])["I_h"][0]
    change = 1.5 * abs(accurate - problem.initial["I_h"])
    return Panel(
        title=f"$\\alpha$ = {problem.parameters['alpha']:g}, $t$ = {time:.2g}",
        x_label="$\\hbar$ (dimensionless)",
        y_label=notation.column_label(problem.model, "I_h"),
        y_limits=(accurate - change, accurate + change) if change else None,
        layers=[*layers, hline(accurate, "accurate solver", colour="grey")],
    )
