"""R0, the treatment rate that brings it to 1, and its sensitivity: Tables 1 and 2, Figure 7."""

import numpy as np
from scipy.optimize import brentq

from fracdengue.analysis.r0 import r0, r0_over, thresholds
from fracdengue.models.problem import Problem
from fracdengue.report.figure import Figure, Panel, hline, line, vline
from fracdengue.report.results import Measurement, Results
from fracdengue.studies.context import Context
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.printed_values import Indices, printed_and_used, printed_r0, r0_table
from fracdengue.studies.settings import StudySettings

HIGHEST_RATE = 1000.0
BIRTHS_AND_DEATHS = ("lambda_h", "lambda_v", "mu_h", "mu_v", "d_h1", "d_h2")


def sensitivity(context: Context[StudySettings]) -> Results:
    problem, formula = context.problem, context.scenario.formula("R0")
    indices, table_1 = Indices.of(problem, formula), printed_table("hanif", "table1")
    table_2 = {name: row["value"] for name, row in printed_table("hanif", "table2").items()}
    caption = (
        "Normalised sensitivity indices of R0, by the printed formula and as the spectral radius. "
        "An index is the change of R0 in per cent for a rise of 1% in the parameter."
    )
    return Results(
        measurements={
            "hanif.r0.threshold": _threshold(problem, formula),
            "hanif.table2.complete": _completeness(indices, table_2),
            **_rankings(indices),
        },
        figures={
            "fig07": indices.figure(caption),
            "treatment_threshold": _threshold_figure(problem, formula),
        },
        tables={
            "table1": printed_and_used(
                problem, table_1, "The parameters, with rates per day, as printed and as used."
            ),
            "table2": indices.table(table_2, caption),
            "r0": r0_table(problem, formula),
        },
    )


def _threshold(problem: Problem, formula: str) -> Measurement:
    def printed_excess(rate: float) -> float:
        return printed_r0(problem.changed({"nu_h": rate}), formula) - 1

    # Both fall as treatment rises, so one that is below 1 without treatment needs none.
    if max(printed_excess(HIGHEST_RATE), r0(problem.changed({"nu_h": HIGHEST_RATE})) - 1) > 0:
        return Measurement(computed=None, note=f"No rate up to {HIGHEST_RATE:g} brings R0 to 1.")
    derived = max(thresholds(problem, "nu_h", 0, HIGHEST_RATE), default=0.0)
    by_formula = brentq(printed_excess, 0, HIGHEST_RATE) if printed_excess(0) > 0 else 0.0
    return Measurement(
        computed=derived,
        note=f"The spectral radius is below 1 from nu_h = {derived:.3g}. The printed formula is "
        f"below 1 from nu_h = {by_formula:.3g}, where the spectral radius is "
        f"{r0(problem.changed({'nu_h': by_formula})):.3g}.",
    )


def _threshold_figure(problem: Problem, formula: str) -> Figure:
    rates = np.linspace(0, 1, 201)
    by_formula = [printed_r0(problem.changed({"nu_h": rate}), formula) for rate in rates]
    layers = [
        line(rates, by_formula, "Printed $R_0$"),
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


def _completeness(indices: Indices, table: dict[str, float]) -> Measurement:
    of_printed, of_derived = ({k: x for k, x in one.items() if k not in table} for one in indices)
    return Measurement(
        computed=not of_printed,
        note=f"Indices that the table leaves out, of the printed R0: {_listed(of_printed)}; of the "
        f"spectral radius: {_listed(of_derived)}.",
    )


def _rankings(indices: Indices) -> dict[str, Measurement]:
    ranked = _ranked(indices.of_printed)
    note = (
        f"Births and deaths aside, the indices of the printed R0 are: {_listed(ranked)}. Those of "
        f"the spectral radius are: {_listed(_ranked(indices.of_derived))}."
    )
    strongest = set([*ranked][:3]) == {"alpha", "beta_v", "zeta_h"}
    return {
        "hanif.sensitivity.strongest": Measurement(computed=strongest, note=note),
        "hanif.sensitivity.treatment": Measurement(computed=[*ranked][-1:] == ["nu_h"], note=note),
    }


def _ranked(indices: dict[str, float]) -> dict[str, float]:
    """From the highest down. Rounding keeps ties in the same order on every machine."""
    names = sorted(indices, key=lambda name: -round(indices[name], 6))
    return {name: indices[name] for name in names if name not in BIRTHS_AND_DEATHS}


def _listed(indices: dict[str, float]) -> str:
    return ", ".join(f"{name} {index:.3f}" for name, index in indices.items()) or "none"
