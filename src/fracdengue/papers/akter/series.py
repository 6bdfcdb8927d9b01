"""Section 5: the printed q-HATM terms, and the range on which the series solves the model."""

import math
from dataclasses import replace

import numpy as np

from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.series_range import series_error, valid_hbar, valid_until
from fracdengue.models.problem import Problem
from fracdengue.papers.akter import printed
from fracdengue.papers.akter.settings import Homotopy
from fracdengue.papers.akter.units import one_month
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, hline, line
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.series import hbar_curves, q_hatm
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context, once_per_case

POWERS = (1, 2, 3)
RESOLVED = 1e-8  # smaller errors cannot be told from the accurate solver's own


def homotopy(context: Context) -> Results:
    settings, scenario = context.settings.qhatm, context.scenario
    reach = Results(measurements=_reach(context, settings))
    until = scenario["horizon"] * one_month(scenario)
    return _terms(context.problem, settings) + reach + _validity(context.problem, settings, until)


def compare_terms(problem: Problem, hbar: float, n: float) -> list[dict]:
    """For terms 1 and 2 of each state, what multiplies each power of t^alpha.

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
            "Four are printed with a part in t^(3 alpha), which two steps of the recursion cannot "
            "produce. A slip of transcription may be our copy's.",
        ),
    }
    caption = (
        f"The coefficient of each power of t^alpha in the first two q-HATM terms, at {setting}: "
        "as printed, and from the paper's own recursion."
    )
    return Results(
        measurements=measurements, tables={"qhatm_terms": Table.from_rows(caption, rows)}
    )


def _reach(context: Context, settings: Homotopy) -> dict[str, Measurement]:
    terms = settings.terms[-1]

    def measure(scenario: Scenario) -> dict[str, Measurement]:
        problem, month, horizon = scenario.problem, one_month(scenario), scenario["horizon"]
        series = q_hatm(problem, terms, settings.hbar, settings.n)
        until = valid_until(series, horizon * month, settings.tolerance)
        return {
            "akter.qhatm.range": Measurement(
                computed=until >= horizon * month,
                note=f"With {terms} terms, every compartment is within {100 * settings.tolerance:g}"
                f"% of the accurate solution for {until / month:.3g} of the {horizon:g} months. "
                "The paper draws its figures with the Euler scheme, so they are not affected.",
            )
        }

    return context.under_assumptions(once_per_case(measure, reads=("time_unit", "horizon")))


def _validity(problem: Problem, settings: Homotopy, until: float) -> Results:
    rows, panels, flats, gains = [], [], [], []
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
        gains.append(errors[-1][0] < max(errors[0][0], 2 * RESOLVED))
        panels.append(_error_panel(variant, settings, times, errors))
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
        note=f"Near t = 0 and at both of the paper's orders, the error of {settings.terms[-1]} "
        f"terms from the recursion is compared with that of {settings.terms[0]}.",
    )
    return Results(
        measurements={"akter.qhatm.converges": converges},
        tables={"qhatm_validity": table},
        figures=figures,
    )


def _error_panel(
    problem: Problem, settings: Homotopy, times: np.ndarray, errors: list[np.ndarray]
) -> Panel:
    curves = zip(settings.terms, errors, strict=True)
    return Panel(
        title=f"$\\alpha$ = {problem.parameters['alpha']:g}",
        x_label=notation.time_label(problem.model),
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
