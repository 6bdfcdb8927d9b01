"""Table 1, the threshold, and numerical evidence on sections 3 to 5."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from fracdengue.analysis.equilibria import equilibria
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.r0 import r0, r0_over
from fracdengue.analysis.trajectories import starts_within, trajectories
from fracdengue.analysis.ulam_hyers import (
    RTOL,
    UlamHyersEvidence,
    contraction_horizon,
    lipschitz_constant,
    ulam_hyers,
)
from fracdengue.models.declaration import Flow, Model
from fracdengue.models.problem import Problem
from fracdengue.papers.tang import printed
from fracdengue.papers.tang.settings import Theorems
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, band, hline, line, points, vline
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.evidence import contraction_span, noting, stays_positive, stays_within
from fracdengue.studies.printed_values import (
    Indices,
    disease_free_measurements,
    parameter_table,
    r0_table,
)

Controls = Mapping[str, tuple[float, float]]

POINTS = 101


def threshold_findings(context: Context[Theorems]) -> Results:
    problem, controls = context.problem, context.settings.controls
    for name, ends in controls.items():
        for value in ends:
            problem.changed({name: value})  # refuses an unknown name, or an order out of range
    caption = (
        "Normalised sensitivity indices of the derived R0. The order has one because the paper "
        "raises every rate to it."
    )
    return Results(
        measurements={
            **context.under_assumptions(_disease_free),
            **context.under_assumptions(partial(_elimination, controls)),
        },
        figures={
            "r0_controls": _controls_figure(problem, controls),
            "r0_indices": Indices.of(problem).figure(caption),
        },
        tables={"r0": r0_table(problem), "equilibria": _equilibria(problem)},
    )


def _disease_free(scenario: Scenario) -> dict[str, Measurement]:
    problem, claim = scenario.problem, "tang.dfe.S_h2"
    found = disease_free_measurements("tang.dfe", problem, printed.DISEASE_FREE)
    amended = evaluate(f"N_h * {printed.DISEASE_FREE['S_h2']}", problem)
    remark = f"With a factor N_h, as L1 and L3 have, the formula gives {amended:.6g}."
    return found | {claim: noting(found[claim], remark)}


def _elimination(controls: Controls, scenario: Scenario) -> dict[str, Measurement]:
    problem, found = scenario.problem, {}
    present = r0(problem)
    for name, ends in controls.items():
        values = np.linspace(min(ends), max(ends), POINTS)
        radii = r0_over(problem, {name: values})
        below = values[radii < 1]
        where = f"; it is below 1 from {below[0]:.2g} to {below[-1]:.2g}" if below.size else ""
        note = (
            f"The derived R0 is {present:.3g} at the values in use. For {name} from {values[0]:g} "
            f"to {values[-1]:g} its lowest value is {np.nanmin(radii):.3g}{where}."
        )
        if name in problem.model.orders:
            note += " The order moves R0 only because the rates are raised to it."
        found[f"tang.elimination.{name}"] = Measurement(computed=np.nanmin(radii), note=note)
    return found


def _controls_figure(problem: Problem, controls: Controls) -> Figure:
    panels: list[Panel | None] = []
    for name, ends in controls.items():
        values = np.linspace(min(ends), max(ends), POINTS)
        meaning = printed.TABLE_1[name][0]
        unit = "per day" if "rate" in meaning.lower() else "no unit"
        layers = [
            line(values, r0_over(problem, {name: values}), "Derived $R_0$"),
            points([problem.parameters[name]], [r0(problem)], "Value in use", colour="black"),
            hline(1, colour="grey", dash="dashed"),
        ]
        x_label, y_label = f"{meaning} {notation.math(name)} ({unit})", "$R_0$ (no unit)"
        panels.append(Panel(x_label=x_label, y_label=y_label, layers=layers))
    return Figure(
        caption="The derived R0 against each control that the paper recommends. The infection can "
        "die out only below the dashed line.",
        panels=panels,
    )


def _equilibria(problem: Problem) -> Table:
    as_printed = {
        name: evaluate(printed.DISEASE_FREE.get(name, "0"), problem) for name in problem.initial
    }
    rows = [
        {"equilibrium": "disease-free, printed", **as_printed},
        *(
            {
                "equilibrium": "endemic" if one.endemic else "disease-free",
                **one.state,
                "stability": one.stability.verdict,
            }
            for one in equilibria(problem)
        ),
    ]
    caption = "The printed equilibrium, then all that were found, with Matignon's criterion."
    return Table.from_rows(caption, rows)


#: The Rassias weight Omega grows or fades by this many powers of e over its interval.
FOLDS = 5


def perturbation_findings(context: Context[Theorems]) -> Results:
    settings, seed = context.settings, context.seed("perturbations")

    def measure(scenario: Scenario) -> dict[str, Measurement]:
        evidence, size = _evidence(scenario, settings, seed)
        return {
            "tang.theorem-14": _plain(evidence, size),
            "tang.theorem-19": _weighted(scenario.problem, evidence, size),
        }

    return Results(
        measurements=context.under_assumptions(measure),
        figures={
            "ulam_hyers": _perturbation_figure(
                context.problem, *_evidence(context.scenario, settings, seed)
            )
        },
    )


def rassias_ratio(
    problem: Problem, size: float, lipschitz: float, until: float, growth: float
) -> float:
    """The largest deviation over the bound (42) when size exp(growth t) is added to I_h's rate."""
    times, order = np.linspace(0, until, 21)[1:], problem.parameters["theta"]
    forcing = {"push": size, "growth": max(growth, 0), "fading": max(-growth, 0)}
    pushed = Problem.of(_pushed(problem.model), {**problem.parameters, **forcing}, problem.initial)
    moved = solve(pushed, times, RTOL).values - solve(problem, times, RTOL).values
    gain = until**order / math.gamma(order + 1)
    bounds = gain * size * np.exp(growth * times) / (1 - lipschitz * gain)
    return float((np.abs(moved[:, : len(problem.initial)]).max(axis=1) / bounds).max())


def _evidence(scenario: Scenario, settings: Theorems, seed: int) -> tuple[UlamHyersEvidence, float]:
    problem = scenario.problem
    size = settings.perturbation * problem.constants["N_h"]
    span = contraction_horizon(problem, lipschitz_constant(problem, [*problem.initial.values()]))
    # Earlier still, the bound is so sharp that the solver's own error could pass for a breach.
    times = np.geomspace(min(span, scenario["horizon"]) / 100, scenario["horizon"], 61)
    return ulam_hyers(problem, size, times, settings.perturbed_runs, seed), size


def _plain(evidence: UlamHyersEvidence, size: float) -> Measurement:
    failed = f" {evidence.failed} runs could not be solved." if evidence.failed else ""
    return Measurement(
        computed=evidence.largest_ratio,
        note=f"Evidence, not proof: the largest deviation over its bound in {evidence.runs} runs "
        f"perturbed by at most {size:.3g}. The bound is finite up to t = {evidence.horizon:.2g}. "
        f"Up to t = {evidence.times[-1]:g} no deviation exceeds "
        f"{evidence.deviations.max() / size:.3g} times the perturbation.{failed}",
    )


def _weighted(problem: Problem, evidence: UlamHyersEvidence, size: float) -> Measurement:
    until = evidence.horizon / 2  # so that the theorem's condition holds
    growing, fading = (
        rassias_ratio(problem, size, evidence.lipschitz, until, sign * FOLDS / until)
        for sign in (1, -1)
    )
    return Measurement(
        computed=max(growing, fading),
        note=f"On [0, {until:.2g}], where the theorem's condition holds, the deviation reaches "
        f"{growing:.2g} times the bound for a growing exponential Omega and {fading:.3g} times for "
        "a fading one. Lemma 18 needs Omega not to decrease, which Definition 15 does not ask.",
    )


def _perturbation_figure(problem: Problem, evidence: UlamHyersEvidence, size: float) -> Figure:
    times, finite = evidence.times, np.isfinite(evidence.bounds)
    layers = [
        band(times, evidence.deviations.min(axis=0), evidence.deviations.max(axis=0), "Deviations"),
        line(times[finite], evidence.bounds[finite], "Bound (37)", colour="black"),
        vline(evidence.horizon, "End of the condition", colour="grey", dash="dotted"),
    ]
    panel = Panel(
        x_label=notation.time_label(problem.model),
        y_label="Largest deviation (individuals)",
        layers=layers,
        x_scale="log",
        y_scale="log",
    )
    return Figure(
        caption=f"The range of the deviations of {len(evidence.deviations)} runs whose equations "
        f"are perturbed by at most {size:.3g}, and the Ulam-Hyers bound where it is finite.",
        panels=[panel],
    )


@lru_cache(maxsize=4)
def _pushed(model: Model) -> Model:
    return replace(
        model,
        parameters={**model.parameters, "push": 0.0, "growth": 0.0, "fading": 0.0},
        flows=[*model.flows, Flow(None, "I_h", "push * exp((growth - fading) * t)")],
    )


def theorems(context: Context[Theorems]) -> Results:
    caption = (
        "The parameters, with rates per day before they are raised to the order, as printed and as "
        "used. The paper gives no value for the last two."
    )
    found = Results(
        measurements={**_theorem_6(context), **context.under_assumptions(_contraction)},
        tables={"table1": parameter_table(context.problem, printed.TABLE_1, caption)},
    )
    return found + threshold_findings(context) + perturbation_findings(context)


def _theorem_6(context: Context[Theorems]) -> dict[str, Measurement]:
    problem, settings, model = context.problem, context.settings, context.problem.model
    totals = model.initial_totals.items()
    region = {tuple(states): problem.constants[total] for total, states in totals}
    # N_h and N_v are the totals at the start, so every start lies on the region's boundary.
    starts = starts_within(region, settings.starts, context.seed("starts"), fill=(1, 1))
    times = np.append(0, context.scenario["horizon"] * np.logspace(-4, 2, 61))
    runs = [trajectories(problem.changed({"theta": x}), starts, times) for x in settings.orders]
    return {
        "tang.theorem-6.positive": stays_positive(runs),
        "tang.theorem-6.bounded": stays_within(runs, region),
    }


def _contraction(scenario: Scenario) -> dict[str, Measurement]:
    remark = "Gronwall's inequality gives uniqueness and a finite constant on any bounded interval."
    span = contraction_span(scenario.problem, scenario["horizon"], remark)
    return {"tang.ulam-hyers.horizon": span}
