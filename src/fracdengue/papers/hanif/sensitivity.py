"""R0, the treatment rate that brings it to 1, and its sensitivity: Tables 1 and 2, Figure 7."""

import numpy as np
from scipy.optimize import brentq

from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.r0 import next_generation_matrix, r0, r0_over, thresholds
from fracdengue.models.problem import Problem
from fracdengue.papers.hanif import printed
from fracdengue.report.figure import Figure, Panel, hline, line, vline
from fracdengue.report.results import Measurement, Results
from fracdengue.studies.context import Context
from fracdengue.studies.printed_values import Indices, parameter_table, printed_r0, r0_table
from fracdengue.studies.settings import StudySettings

HIGHEST_RATE = 1000.0
BIRTHS_AND_DEATHS = ("lambda_h", "lambda_v", "mu_h", "mu_v", "d_h1", "d_h2")


def sensitivity(context: Context[StudySettings]) -> Results:
    problem = context.problem
    caption = "The parameters, with rates per day, as printed and as used."
    found = Results(
        measurements={"hanif.r0": _r0(problem), "hanif.r0.threshold": _threshold(problem)},
        figures={"treatment_threshold": _threshold_figure(problem)},
        tables={
            "table1": parameter_table(problem, printed.TABLE_1, caption),
            "r0": r0_table(problem, printed.R0),
        },
    )
    return found + _sensitivity(Indices.of(problem, printed.R0))


def _r0(problem: Problem) -> Measurement:
    matrix, place = next_generation_matrix(problem), list(problem.model.infected).index
    onward, back = matrix[place("I_v"), place("E_h")], matrix[place("E_h"), place("I_v")]
    return Measurement(
        computed=r0(problem),
        published=printed_r0(problem, printed.R0),
        note=f"The printed formula is one entry of the next-generation matrix: the {onward:.4g} "
        f"mosquitoes infected from one exposed human. It omits the {back:.4g} humans infected by "
        "one mosquito; the spectral radius is the square root of their product.",
    )


def _threshold(problem: Problem) -> Measurement:
    def printed_excess(rate: float) -> float:
        return evaluate(printed.R0, problem, {"nu_h": rate}) - 1

    # Both fall as treatment rises, so one that is below 1 without treatment needs none.
    if max(printed_excess(HIGHEST_RATE), r0(problem.changed({"nu_h": HIGHEST_RATE})) - 1) > 0:
        return Measurement(computed=None, note=f"No rate up to {HIGHEST_RATE:g} brings R0 to 1.")
    derived = max(thresholds(problem, "nu_h", 0, HIGHEST_RATE), default=0.0)
    published = brentq(printed_excess, 0, HIGHEST_RATE) if printed_excess(0) > 0 else 0.0
    return Measurement(
        computed=derived,
        published=published,
        note=f"The printed formula falls below 1 from nu_h = {published:.3g}. At that rate the "
        f"spectral radius is {r0(problem.changed({'nu_h': published})):.3g}.",
    )


def _threshold_figure(problem: Problem) -> Figure:
    rates = np.linspace(0, 1, 201)
    layers = [
        line(rates, evaluate(printed.R0, problem, {"nu_h": rates}), "Printed $R_0$"),
        line(rates, r0_over(problem, {"nu_h": rates}), "Derived $R_0$"),
        hline(1, colour="grey", dash="dashed"),
        vline(problem.parameters["nu_h"], "Rate in use", colour="grey", dash="dotted"),
    ]
    x_label, y_label = r"Treatment rate $\nu_h$ (per day)", "$R_0$ (infections per infection)"
    return Figure(
        caption="R0 against the treatment rate, by the printed formula and as the spectral radius "
        "of the next-generation matrix. The infection persists where the latter is above 1.",
        panels=[Panel(x_label=x_label, y_label=y_label, layers=layers)],
    )


def _sensitivity(indices: Indices) -> Results:
    entries = {f"hanif.table2.{name}": indices.measurement(name) for name in printed.TABLE_2}
    omitted = {k: index for k, index in indices.of_derived.items() if k not in printed.TABLE_2}
    complete = Measurement(
        computed=not omitted,
        as_published=set(indices.of_printed) <= set(printed.TABLE_2),
        note=f"Not in the table, with their indices of the spectral radius: {_listed(omitted)}.",
    )
    caption = (
        "Normalised sensitivity indices of R0, by the printed formula and as the spectral radius. "
        "An index is the change of R0 in per cent for a rise of 1% in the parameter."
    )
    return Results(
        measurements={**entries, "hanif.table2.complete": complete, **_rankings(indices)},
        figures={"fig07": indices.figure(caption)},
        tables={"table2": indices.table(printed.TABLE_2, caption)},
    )


def _rankings(indices: Indices) -> dict[str, Measurement]:
    derived, as_printed = _ranked(indices.of_derived), _ranked(indices.of_printed)
    named = {"alpha", "beta_v", "zeta_h"}
    note = f"Births and deaths aside, the indices of the spectral radius are: {_listed(derived)}."
    return {
        "hanif.sensitivity.strongest": Measurement(
            computed=set([*derived][:3]) == named,
            as_published=set([*as_printed][:3]) == named,
            note=note,
        ),
        "hanif.sensitivity.treatment": Measurement(
            computed=[*derived][-1:] == ["nu_h"],
            as_published=[*as_printed][-1:] == ["nu_h"],
            note=note,
        ),
    }


def _ranked(indices: dict[str, float]) -> dict[str, float]:
    """From the highest down. Rounding keeps ties in the same order on every machine."""
    names = sorted(indices, key=lambda name: -round(indices[name], 6))
    return {name: indices[name] for name in names if name not in BIRTHS_AND_DEATHS}


def _listed(indices: dict[str, float]) -> str:
    return ", ".join(f"{name} {index:.3f}" for name, index in indices.items()) or "none"
