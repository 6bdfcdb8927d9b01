"""The printed equilibria and eigenvalues, and evidence on the theorems of sections 4 to 6."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import endemic_states
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.global_stability import starred, volterra
from fracdengue.analysis.r0 import r0
from fracdengue.analysis.stability import jacobian, local_stability
from fracdengue.analysis.trajectories import Region, Trajectories, starts_within, trajectories
from fracdengue.models.problem import Problem
from fracdengue.papers.hanif import printed
from fracdengue.papers.hanif.settings import Stability
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.evidence import (
    contraction_span,
    converges,
    never_increases,
    noting,
    stays_positive,
    stays_within,
    with_empty_compartments,
)
from fracdengue.studies.expressions import written_out
from fracdengue.studies.printed_values import printed_r0

State = dict[str, float]
Starts = dict[str, np.ndarray]

TIMES = 100
#: The starts are one fixed design, so that no verdict depends on the run's seed.
DESIGN = 0
NO_ENDEMIC = Measurement(computed=None, note="There is no endemic equilibrium at these values.")


def theorems(context: Context[Stability]) -> Results:
    scenario, problem, settings = context.scenario, context.problem, context.settings
    # First, as it refuses values at which a population has no steady state.
    equilibria, region = printed_equilibria(scenario), _feasible_region(problem)
    inside = starts_within(region, settings.starts, DESIGN, fill=(0.05, 1))
    edge = starts_within(region, settings.starts, DESIGN + 1, fill=(1, 1))
    runs = _runs(settings, problem, inside)
    every = [*runs, *_runs(settings, problem, with_empty_compartments(edge, region))]
    cases = threshold_cases(scenario, settings.treatment_rates, settings.transmission_probabilities)
    measurements = {
        "hanif.theorem-4-5": _uniqueness(scenario),
        "hanif.theorem-4-6": stays_within(every, region),
        "hanif.theorem-4-7": stays_positive(every),
        **printed_bounds(every),
        **local_theorems(cases, settings.orders),
        **_disease_free(context, cases, inside),
        **_endemic(context, cases, runs),
    }
    return equilibria + Results(measurements=measurements)


class Spectrum(NamedTuple):
    """The Jacobian's eigenvalues, rightmost first, each beside the printed one nearest to it."""

    computed: np.ndarray
    printed: np.ndarray

    @classmethod
    def at(cls, scenario: Scenario, state: State, formulas: Sequence[str]) -> "Spectrum":
        computed = local_stability(scenario.problem, state).eigenvalues
        listed = np.array([_value(scenario, formula, state) for formula in formulas])
        distances = np.abs(computed[:, None] - listed)
        # Equal values are paired first; the square settles ties among the rest.
        costs = ~np.isclose(computed[:, None], listed, rtol=1e-6) + distances**2 / 1e3
        return cls(computed, listed[linear_sum_assignment(costs)[1]])

    def measurement(self) -> Measurement:
        agreeing = np.isclose(self.computed, self.printed, rtol=1e-6)
        note = (
            f"{agreeing.sum()} of the {agreeing.size} printed formulas give eigenvalues of the "
            f"Jacobian. Our largest value of them is {self.printed.max():.4g}; the largest real "
            f"part of an eigenvalue is {self.computed[0].real:.4g}."
        )
        if np.isclose(self.printed.prod(), self.computed.prod(), rtol=1e-6, atol=0):
            note += " The product of the formulas is the Jacobian's determinant."
        return Measurement(computed=bool(agreeing.all()), note=note)


def printed_equilibria(scenario: Scenario) -> Results:
    problem = scenario.problem
    free, endemic = disease_free_state(problem), next(iter(endemic_states(problem)), None)
    spectra = {"disease-free": Spectrum.at(scenario, free, printed.DISEASE_FREE_EIGENVALUES)}
    if endemic:
        spectra["endemic"] = Spectrum.at(scenario, endemic, printed.ENDEMIC_EIGENVALUES)
    measurements = {
        "hanif.dfe.eigenvalues": spectra["disease-free"].measurement(),
        "hanif.endemic.eigenvalues": spectra["endemic"].measurement() if endemic else NO_ENDEMIC,
    }
    tables = {"equilibria": _states_table(scenario, free, endemic), "eigenvalues": _table(spectra)}
    return Results(measurements=measurements, tables=tables)


def _value(scenario: Scenario, expression: str, state: State) -> float:
    """Of an expression that may name the paper's formulas."""
    return evaluate(written_out("", {**scenario.formulas, "": expression}), scenario.problem, state)


def _states_table(scenario: Scenario, free: State, endemic: State | None) -> Table:
    infected = {"I_h": _value(scenario, "I_h_1", {})}
    rows = [
        {
            "compartment": name,
            "disease-free, printed": _value(scenario, scenario.formulas.get(f"{name}_0", "0"), {}),
            "disease-free, computed": free[name],
            "endemic, printed": _value(scenario, f"{name}_1", infected),
            "endemic, computed": endemic[name] if endemic else None,
        }
        for name in free
    ]
    return Table.from_rows(
        "The equilibria: our values of the printed formulas, and as solved.", rows
    )


def _table(spectra: dict[str, Spectrum]) -> Table:
    return Table(
        caption="The Jacobian's eigenvalues, per day, each beside our value of a printed formula.",
        columns=["equilibrium", "printed", "real part", "imaginary part"],
        rows=[
            [name, float(listed), float(value.real), round(float(value.imag), 7) + 0.0]
            for name, spectrum in spectra.items()
            for value, listed in zip(*spectrum, strict=True)
        ],
    )


def _feasible_region(problem: Problem) -> Region:
    """The region (4.5), which bounds the total of both species."""
    values = problem.parameters
    recruitment = values["lambda_h"] + values["lambda_v"]
    return {problem.model.states: recruitment / min(values["mu_h"], values["mu_v"])}


def _runs(settings: Stability, problem: Problem, starts: Starts) -> list[Trajectories]:
    times = np.append(0, np.geomspace(0.01, settings.long_time, TIMES))
    return [trajectories(problem.changed({"rho": x}), starts, times) for x in settings.orders]


def _uniqueness(scenario: Scenario) -> Measurement:
    remark = (
        "Below order 1 the printed T* is infinite, being the supremum of a singular kernel; the "
        "kernel's integral is used in its place."
    )
    span = contraction_span(scenario.problem, scenario["horizon"], remark)
    return span.model_copy(update={"published": None})


def printed_bounds(groups: Sequence[Trajectories]) -> dict[str, Measurement]:
    """Inequalities (4.7) and (4.11) along the runs, after their start."""
    totals, susceptibles = [], []
    for runs in groups:
        values, total = runs.problem.parameters, runs.states.sum(axis=-1)
        # By (4.8), the right-hand side of (4.7) relaxes from the first total to lambda / mu.
        (limit,) = _feasible_region(runs.problem).values()
        decay = _decay(runs, min(values["mu_h"], values["mu_v"]))
        totals.append((total[:, 1:] / (limit + (total[:, :1] - limit) * decay)).max())
        biting = values["alpha"] * values["beta_h"] * runs["I_v"].max(axis=1, keepdims=True)
        decay = _decay(runs, biting + values["tau_h"] + values["mu_h"])
        susceptibles.append((runs["S_h"][:, :1] * decay / runs["S_h"][:, 1:]).max())
    count, slack = sum(len(runs.states) for runs in groups), 10 * groups[0].rtol
    return {
        "hanif.bound-4-7": Measurement(
            computed=bool(max(totals) <= 1 + slack),
            note=f"In {count} runs, the total is at most {max(totals):.4f} of the bound.",
        ),
        "hanif.bound-4-11": Measurement(
            computed=bool(max(susceptibles) <= 1 + slack),
            note=f"In {count} runs, the bound is at most {max(susceptibles):.4f} of S_h. The "
            "constant c is taken at each run's greatest I_v.",
        ),
    }


def _decay(runs: Trajectories, rate: float | np.ndarray) -> np.ndarray:
    """The right-hand side of (4.11) over S_h(0), with c = `rate`, at the times after the first."""
    instant, scale, order = runs.problem.model.common_kernel(runs.problem.parameters, "A bound")
    jump = 1 / (1 + instant * rate)
    return jump * mittag_leffler(order, -jump * scale * rate * runs.times[1:] ** order)


def mittag_leffler(order: float, z: np.ndarray) -> np.ndarray:
    """E_order(z) for z <= 0 and an order up to 1, to about 1e-13.

    Its Laplace transform is inverted by the midpoint rule on the parabola of Trefethen, Weideman
    and Schmelzer (2006, BIT Numerical Mathematics 46, 653-670).
    """
    nodes = 32
    angle = np.pi * np.arange(1, nodes, 2) / nodes
    s = nodes * (0.1309 - 0.1194 * angle**2 + 0.25j * angle)
    weights = 2 * np.exp(s) * (0.25j - 0.2388 * angle) * s ** (order - 1)
    return (weights / (s**order - z[..., None])).sum(axis=-1).imag


class Case(NamedTuple):
    """Parameters at which the theorems on stability are tried."""

    problem: Problem
    printed_r0: float
    radius: float
    endemic: list[State]

    def __str__(self) -> str:
        values = self.problem.parameters
        return (
            f"With nu_h = {values['nu_h']:g} and beta_h = {values['beta_h']:g} the printed R0 is "
            f"{self.printed_r0:.3g} and the spectral radius {self.radius:.3g}"
        )


def threshold_cases(
    scenario: Scenario, rates: Iterable[float], probabilities: Iterable[float]
) -> list[Case]:
    """Each treatment rate with each beta_h, the paper's own first."""
    problem, formula = scenario.problem, scenario.formula("R0")
    pairs = product(dict.fromkeys([problem.parameters["beta_h"], *probabilities]), rates)
    problems = [problem.changed({"beta_h": beta_h, "nu_h": rate}) for beta_h, rate in pairs]
    return [Case(one, printed_r0(one, formula), r0(one), endemic_states(one)) for one in problems]


def local_theorems(cases: Sequence[Case], orders: Sequence[float]) -> dict[str, Measurement]:
    """Theorems 6.1 and 6.2, by the criterion for the Atangana-Baleanu operator."""
    invaded, settled = [], []
    for case in cases:
        free = disease_free_state(case.problem)
        for problem in (case.problem.changed({"rho": order}) for order in orders):
            invaded.append((case, not local_stability(problem, free).stable))
            settled.append((case, any(local_stability(problem, x).stable for x in case.endemic)))
    return {
        "hanif.theorem-6-1": _follows_r0(
            invaded, "the disease-free state is stable", "the disease-free state is unstable"
        ),
        "hanif.theorem-6-2": _follows_r0(
            settled, "no endemic equilibrium is stable", "an endemic equilibrium is stable"
        ),
    }


def _follows_r0(outcomes: list[tuple[Case, bool]], if_false: str, if_true: str) -> Measurement:
    """Whether each outcome is true exactly where the printed R0 is above 1."""
    contrary = [(case, found) for case, found in outcomes if found != (case.printed_r0 > 1)]
    by_radius = sum(found == (case.radius > 1) for case, found in outcomes)
    note = (
        f"Of {len(outcomes)} sets of nu_h, beta_h and order, it holds in "
        f"{len(outcomes) - len(contrary)} with the printed R0, and in {by_radius} with the "
        "spectral radius in its place."
    )
    for case, found in contrary[:1]:
        note = f"{case}, and {if_true if found else if_false}. {note}"
    return Measurement(computed=not contrary, note=note)


def _unless_refuted(by_radius: Measurement, contrary: list[Case], outcome: str) -> Measurement:
    """A global theorem: `by_radius` is the evidence on it with the spectral radius for R0."""
    if not contrary:
        return by_radius
    note = f"{contrary[0]}, and {outcome}."
    if by_radius.was_measured:
        verb = "passes" if by_radius.computed else "also fails"
        note += f" With the spectral radius for R0 the theorem {verb} our test. {by_radius.note}"
    return Measurement(computed=False, note=note)


def _disease_free(
    context: Context[Stability], cases: Sequence[Case], starts: Starts
) -> dict[str, Measurement]:
    settings = context.settings
    (case,) = threshold_cases(context.scenario, [settings.controlling_rate], [])
    if max(case.radius, case.printed_r0) >= 1:
        note = f"{case}. Raise controlling_rate until both are below 1."
        attracts = falls = Measurement(computed=None, note=note)
    else:
        runs, state = _runs(settings, case.problem, starts), disease_free_state(case.problem)
        function = " + ".join(volterra(name) if name == "S_h" else name for name in state)
        attracts = converges(runs, state, settings.settled_within)
        attracts = noting(attracts, f"These have nu_h = {settings.controlling_rate:g}.")
        falls = never_increases(runs, function, starred(state))
        falls = falls.model_copy(update={"note": f"{case}. {falls.note}"})
    contrary = [one for one in cases if one.printed_r0 < 1 and one.endemic]
    outcome = "the infection persists at an endemic equilibrium"
    return {
        "hanif.theorem-6-3": _unless_refuted(attracts, contrary, outcome),
        "hanif.theorem-6-3.lyapunov": falls,
    }


def _endemic(
    context: Context[Stability], cases: Sequence[Case], runs: list[Trajectories]
) -> dict[str, Measurement]:
    problem, settings = context.problem, context.settings
    state = next(iter(endemic_states(problem)), None)
    if state is None or min(state.values()) <= 0:
        note = "Y1 needs an endemic equilibrium with no empty compartment; there is none."
        attracts = falls = Measurement(computed=None, note=note)
    else:
        attracts = converges(runs, state, settings.settled_within)
        aimed = _runs(settings, problem, steepest_start(problem, state))
        falls = never_increases([*runs, *aimed], " + ".join(map(volterra, state)), starred(state))
        remark = (
            f"Of these runs, {len(aimed)} start near the equilibrium in the direction in which Y1 "
            "grows fastest."
        )
        falls = noting(falls, remark)
    contrary = [one for one in cases if one.printed_r0 > 1 and not one.endemic]
    outcome = "there is no endemic equilibrium to tend to"
    return {
        "hanif.theorem-6-4": _unless_refuted(attracts, contrary, outcome),
        "hanif.theorem-6-4.lyapunov": falls,
    }


def steepest_start(problem: Problem, state: State) -> Starts:
    """A start near an equilibrium, in the direction in which Y_1 grows fastest.

    Near it the derivative of Y_1 is the quadratic form of J / state. Where that is positive the
    cone can be so narrow that random starts miss it.
    """
    centre = np.array(list(state.values()))
    form = jacobian(problem, state) / centre[:, None]
    heading = np.linalg.eigh(form + form.T)[1][:, -1]
    relative = heading / centre
    start = centre * (1 + 0.05 * relative / relative[np.abs(relative).argmax()])
    return dict(zip(state, start[:, None], strict=True))
