"""Numerical evidence on the theorems of sections 3 to 5. It is never proof."""

import math
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
from scipy.special import roots_legendre

from fracdengue.analysis.steady import steady_system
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
from fracdengue.papers.tang.sensitivity import threshold_results
from fracdengue.papers.tang.settings import Theorems
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, band, line, vline
from fracdengue.report.results import Measurement, Results
from fracdengue.solvers.accurate import solve
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.evidence import stays_positive, with_empty_compartments
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.printed_values import printed_and_used

#: The Rassias weight Omega grows or fades by this many powers of e over its interval.
FOLDS = 5
#: Gauss-Legendre nodes for the integral in (22).
NODES = 200
#: The assumptions under which the perturbed runs are repeated.
RATES = ("rho_h", "rho_v", "mu_h", "mu_v")


def theorems(context: Context[Theorems]) -> Results:
    """Test Theorems 6, 7, 14 and 19, tabulate the parameters, and derive R0."""
    problem, settings, seed = context.problem, context.settings, context.seed("perturbations")
    table = printed_table("tang", "table1") | {name: {"value": None} for name in ("rho_h", "rho_v")}
    caption = (
        "The parameters, with rates per day before they are raised to the order, as printed and as "
        "used. The paper gives no value for the last two."
    )
    size, until = _size(problem, settings), context.scenario["horizon"]
    times = np.geomspace(min(_span(problem), until) / 100, until, 61)
    evidence = ulam_hyers(problem, size, times, settings.perturbed_runs, seed)
    found = Results(
        measurements={
            "tang.theorem-6.positive": _positivity(context),
            **_existence(context.scenario),
            **context.under_assumptions(partial(_perturbed, settings, seed), only=RATES),
            "tang.ulam-hyers.horizon": _condition(evidence, size),
        },
        figures={"ulam_hyers": _perturbation_figure(problem, evidence, size)},
        tables={"table1": printed_and_used(problem, table, caption)},
    )
    return found + threshold_results(context)


def _positivity(context: Context[Theorems]) -> Measurement:
    problem, settings = context.problem, context.settings
    totals = problem.model.initial_totals.items()
    region = {tuple(states): problem.constants[total] for total, states in totals}
    starts = starts_within(region, settings.starts, context.seed("starts"), fill=(1, 1))
    starts = with_empty_compartments(starts, region)
    times = np.append(0, context.scenario["horizon"] * np.logspace(-4, 2, 61))
    runs = [trajectories(problem.changed({"theta": x}), starts, times) for x in settings.orders]
    return stays_positive(runs)


def integral_image(problem: Problem, time: float) -> np.ndarray:
    """Apply the operator (22) to the solver's solution, by an independent quadrature.

    With (1 - r / time)^order as the variable, the kernel's singularity disappears.
    """
    order, (nodes, weights) = problem.parameters["theta"], roots_legendre(NODES)
    times = time * (1 - ((1 - nodes) / 2) ** (1 / order))
    # At a low order, the last nodes round to the same time.
    distinct, places = np.unique(times, return_inverse=True)
    states = solve(problem, distinct, RTOL).values[places, : len(problem.initial)]
    mean_rates = weights / 2 @ steady_system(problem).rates(states, problem.constants)
    return list(problem.initial.values()) + time**order / math.gamma(order + 1) * mean_rates


def _existence(scenario: Scenario) -> dict[str, Measurement]:
    problem, until = scenario.problem, scenario["horizon"]
    times, start = until * np.logspace(-3, 0, 4), np.array(list(problem.initial.values()))
    states = solve(problem, times, RTOL).values[:, : start.size]
    images = np.array([integral_image(problem, time) for time in times])
    residual = np.abs(images - states).max() / np.abs(states).max()
    far, farther = (
        np.abs(steady_system(problem).rates(factor * (start + 1), problem.constants)).max()
        for factor in (1e8, 1e9)
    )
    return {
        "tang.theorem-7": Measurement(
            computed=residual,
            note=f"Evidence, not proof: at {times.size} times up to t = {until:g}, the operator "
            f"moves the solver's solution by at most {residual:.1g} of its largest compartment. C1 "
            "and C2 hold on the bounded region of Theorem 6, as the rates are polynomials.",
        ),
        "tang.theorem-7.conditions": Measurement(
            computed=math.log10(farther / far),
            note="Measured far from the origin, with N_h held. A power above 1 rules out C1 and C2 "
            "on the whole space; the theorem needs them only on the bounded region of Theorem 6.",
        ),
    }


def _size(problem: Problem, settings: Theorems) -> float:
    return settings.perturbation * problem.constants["N_h"]


def _span(problem: Problem) -> float:
    """How long the theorems' condition holds, with the Lipschitz constant of the start."""
    return contraction_horizon(problem, lipschitz_constant(problem, [*problem.initial.values()]))


def _perturbed(settings: Theorems, seed: int, scenario: Scenario) -> dict[str, Measurement]:
    problem = scenario.problem
    size = _size(problem, settings)
    # Earlier still, the bound is so sharp that the solver's own error could pass for a breach.
    times = _span(problem) * np.geomspace(0.01, 1, 21)
    evidence = ulam_hyers(problem, size, times, settings.perturbed_runs, seed)
    failed = f" {evidence.failed} runs could not be solved." if evidence.failed else ""
    until = evidence.horizon / 2  # so that the condition holds
    (growing, _), (fading, amended) = (
        rassias_ratios(problem, size, evidence.lipschitz, until, sign * FOLDS / until)
        for sign in (1, -1)
    )
    where = f"On [0, {until:.2g}], where the condition holds, the deviation reaches"
    return {
        "tang.theorem-14": Measurement(
            computed=evidence.largest_ratio,
            note=f"Evidence, not proof: the largest deviation over its bound in {evidence.runs} "
            f"runs perturbed by at most {size:.3g}, up to t = {evidence.horizon:.2g}.{failed}",
        ),
        "tang.lemma-18": Measurement(
            computed=max(growing, fading),
            note=f"{where} {growing:.2g} times the bound for a growing exponential Omega, and "
            f"{fading:.3g} times for a fading one.",
        ),
        "tang.theorem-19": Measurement(
            computed=max(growing, amended),
            note="Evidence, not proof. The bound is (42) with the highest Omega so far in place of "
            f"Omega(t), which changes only the constant. {where} {growing:.2g} of it for a growing "
            f"exponential Omega, and {amended:.2g} for a fading one.",
        ),
    }


def rassias_ratios(
    problem: Problem, size: float, lipschitz: float, until: float, growth: float
) -> tuple[float, float]:
    """Add size exp(growth t) to the rate of I_h, and give the largest deviation over a bound.

    The first bound is (42). The second has the highest weight so far in place of the weight.
    """
    times, order = np.linspace(0, until, 21)[1:], problem.parameters["theta"]
    forcing = {"push": size, "growth": max(growth, 0), "fading": max(-growth, 0)}
    pushed = Problem.of(_pushed(problem.model), {**problem.parameters, **forcing}, problem.initial)
    moved = solve(pushed, times, RTOL).values - solve(problem, times, RTOL).values
    gain = until**order / math.gamma(order + 1)
    ratios = np.abs(moved[:, : len(problem.initial)]).max(axis=1) * (1 / gain - lipschitz) / size
    weights = np.exp(growth * times)
    return float((ratios / weights).max()), float((ratios / np.maximum(weights, 1)).max())


def _condition(evidence: UlamHyersEvidence, size: float) -> Measurement:
    return Measurement(
        computed=evidence.horizon,
        note=f"Along the runs the Lipschitz constant is {evidence.lipschitz:.3g} in the maximum "
        f"norm, so the condition holds up to t = {evidence.horizon:.3g}. It is sufficient, not "
        "necessary: Gronwall's inequality gives uniqueness and a finite constant on any bounded "
        f"interval. Up to our t = {evidence.times[-1]:g} no deviation exceeds "
        f"{evidence.deviations.max() / size:.3g} times the perturbation.",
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
