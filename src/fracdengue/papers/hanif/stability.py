"""The printed equilibria and eigenvalues, and evidence on the theorems of sections 4 to 6."""

from collections.abc import Sequence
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
)
from fracdengue.studies.printed_values import disease_free_measurements, printed_r0

NO_ENDEMIC = Measurement(computed=None, note="There is no endemic equilibrium at these values.")


class Spectrum(NamedTuple):
    """The Jacobian's eigenvalues, rightmost first, each beside the printed one nearest to it."""

    computed: np.ndarray
    printed: np.ndarray

    @classmethod
    def at(cls, problem: Problem, state: dict[str, float], formulas: Sequence[str]) -> "Spectrum":
        computed = local_stability(problem, state).eigenvalues
        listed = np.array([evaluate(formula, problem, state) for formula in formulas])
        distances = np.abs(computed[:, None] - listed)
        # Equal values are paired first; the square settles ties among the rest.
        costs = ~np.isclose(computed[:, None], listed, rtol=1e-6) + distances**2 / 1e3
        return cls(computed, listed[linear_sum_assignment(costs)[1]])

    def measurement(self) -> Measurement:
        agreeing = np.isclose(self.computed, self.printed, rtol=1e-6)
        return Measurement(
            computed=bool(agreeing.all()),
            note=f"{agreeing.sum()} of the {agreeing.size} are eigenvalues of the Jacobian. The "
            f"largest printed one is {self.printed.max():.4g}; the largest real part is "
            f"{self.computed[0].real:.4g}.",
        )


def printed_equilibria(problem: Problem) -> Results:
    free, endemic = disease_free_state(problem), next(iter(endemic_states(problem)), None)
    spectra = {"disease-free": Spectrum.at(problem, free, printed.DISEASE_FREE_EIGENVALUES)}
    if endemic:
        spectra["endemic"] = Spectrum.at(problem, endemic, printed.ENDEMIC_EIGENVALUES)
    measurements = {
        **disease_free_measurements("hanif.dfe", problem, printed.DISEASE_FREE),
        "hanif.dfe.eigenvalues": spectra["disease-free"].measurement(),
        "hanif.dfe.fifth-eigenvalue": _fifth_eigenvalue(problem, free),
        "hanif.endemic.eigenvalues": spectra["endemic"].measurement() if endemic else NO_ENDEMIC,
    }
    for name in printed.ENDEMIC:
        found = _endemic_value(problem, endemic, name) if endemic else NO_ENDEMIC
        measurements[f"hanif.endemic.{name}"] = found
    tables = {"equilibria": _states_table(problem, free, endemic), "eigenvalues": _table(spectra)}
    return Results(measurements=measurements, tables=tables)


def local_theorems(
    problem: Problem, rates: Sequence[float], orders: Sequence[float]
) -> dict[str, Measurement]:
    """Theorems 6.1 and 6.2, with R0 as the spectral radius and as the printed formula."""
    # By case: is the disease-free state unstable, and is there a stable endemic one?
    outcomes, derived, as_printed = [], [], []
    for rate in rates:
        treated = problem.changed({"nu_h": rate})
        free, endemic = disease_free_state(treated), endemic_states(treated)
        for order in orders:
            case = treated.changed({"rho": order})
            settles = any(local_stability(case, state).stable for state in endemic)
            outcomes.append((not local_stability(case, free).stable, settles))
            derived.append(r0(case) > 1)
            as_printed.append(printed_r0(case, printed.R0) > 1)
    return {
        claim: Measurement(
            computed=bool((outcome == derived).all()),
            as_published=bool((outcome == as_printed).all()),
            note=f"Over {outcome.size} pairs of treatment rate and order, by the criterion for the "
            f"Atangana-Baleanu operator, it holds in {(outcome == derived).sum()} with R0 as the "
            f"spectral radius and in {(outcome == as_printed).sum()} with the printed formula.",
        )
        for claim, outcome in zip(
            ("hanif.theorem-6-1", "hanif.theorem-6-2"), np.transpose(outcomes), strict=True
        )
    }


def _endemic_value(problem: Problem, state: dict[str, float], name: str) -> Measurement:
    """The formulas in terms of I_h are given the true I_h, so that each is judged on its own."""
    if name == "I_h":
        note = (
            "With a factor C2 N1 in the second term of its numerator, the formula gives "
            f"{evaluate(printed.AMENDED_I_H, problem):.5g}. The omission may be our copy's."
        )
    else:
        note = (
            "The formula is evaluated at the equilibrium's own I_h. At the printed I_h it gives "
            f"{_as_printed(problem, name):.4g}."
        )
    if name == "P_h":
        note += (
            " It has tau_h I_v where (3.1f) has tau_h S_h, and an extra mu_h in its denominator."
        )
    published = evaluate(printed.ENDEMIC[name], problem, state)
    return Measurement(computed=state[name], published=published, note=note)


def _as_printed(problem: Problem, name: str) -> float:
    infected = evaluate(printed.ENDEMIC["I_h"], problem)
    return evaluate(printed.ENDEMIC[name], problem, {"I_h": infected})


def _fifth_eigenvalue(problem: Problem, free: dict[str, float]) -> Measurement:
    by_square = problem.parameters["mu_v"] * (r0(problem) ** 2 - 1)
    return Measurement(
        computed=evaluate(printed.FIFTH_EIGENVALUE, problem, free),
        published=evaluate(printed.FIFTH_EIGENVALUE_BY_R0, problem, free),
        note="With the square of the spectral radius in place of the printed R0, the short form "
        f"gives {by_square:.4g}.",
    )


def _states_table(
    problem: Problem, free: dict[str, float], endemic: dict[str, float] | None
) -> Table:
    rows = [
        {
            "compartment": name,
            "disease-free, printed": evaluate(printed.DISEASE_FREE.get(name, "0"), problem),
            "disease-free, computed": free[name],
            "endemic, printed": _as_printed(problem, name),
            "endemic, computed": endemic[name] if endemic else None,
        }
        for name in problem.model.states
    ]
    return Table.from_rows("The equilibria, by the printed formulas and as computed.", rows)


def _table(spectra: dict[str, Spectrum]) -> Table:
    return Table(
        caption="The Jacobian's eigenvalues, per day, each beside the nearest printed one.",
        columns=["equilibrium", "printed", "real part", "imaginary part"],
        rows=[
            [name, float(listed), float(value.real), round(float(value.imag), 7) + 0.0]
            for name, spectrum in spectra.items()
            for value, listed in zip(*spectrum, strict=True)
        ],
    )


TIMES = 100


def theorems(context: Context[Stability]) -> Results:
    problem, settings = context.problem, context.settings
    # First, as it refuses values at which a population has no steady state.
    equilibria, region = printed_equilibria(problem), _feasible_region(problem)
    inside = starts_within(region, settings.starts, context.seed("starts"), fill=(0.05, 1))
    edge = starts_within(region, settings.starts, context.seed("edge"), fill=(1, 1))
    runs, from_edge = _runs(context, problem, inside), _runs(context, problem, edge)
    measurements = {
        **context.under_assumptions(_uniqueness),
        "hanif.theorem-4-6": stays_within([*runs, *from_edge], region),
        "hanif.theorem-4-7": stays_positive([*runs, *from_edge]),
        **local_theorems(problem, settings.treatment_rates, settings.orders),
        **_disease_free(context, inside),
        **_endemic(context, runs),
    }
    return equilibria + Results(measurements=measurements)


def steepest_start(problem: Problem, state: dict[str, float]) -> dict[str, np.ndarray]:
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


def _feasible_region(problem: Problem) -> Region:
    """The region (4.5), which bounds the total of both species."""
    values = problem.parameters
    recruitment = values["lambda_h"] + values["lambda_v"]
    return {problem.model.states: recruitment / min(values["mu_h"], values["mu_v"])}


def _runs(
    context: Context[Stability], problem: Problem, starts: dict[str, np.ndarray]
) -> list[Trajectories]:
    times = np.append(0, np.geomspace(0.01, context.settings.long_time, TIMES))
    orders = context.settings.orders
    return [trajectories(problem.changed({"rho": order}), starts, times) for order in orders]


def _uniqueness(scenario: Scenario) -> dict[str, Measurement]:
    remark = (
        "Below order 1 the printed T* is infinite, being the supremum of a singular kernel; the "
        "kernel's integral is used in its place."
    )
    return {"hanif.theorem-4-5": contraction_span(scenario.problem, scenario["horizon"], remark)}


def _disease_free(
    context: Context[Stability], starts: dict[str, np.ndarray]
) -> dict[str, Measurement]:
    rate = context.settings.controlling_rate
    problem = context.problem.changed({"nu_h": rate})
    setting = f"At nu_h = {rate:g} the spectral radius is {r0(problem):.3g}."
    claims = ("hanif.theorem-6-3", "hanif.theorem-6-3.lyapunov")
    if r0(problem) >= 1:
        note = f"{setting} Raise controlling_rate until it is below 1."
        return dict.fromkeys(claims, Measurement(computed=None, note=note))
    runs, state = _runs(context, problem, starts), disease_free_state(problem)
    function = " + ".join(volterra(name) if name == "S_h" else name for name in state)
    attracts = converges(runs, state, context.settings.settled_within)
    falls = never_increases(runs, function, starred(state))
    reason = "Y0 counts S_v and P_h in full, so it rises as they fill up to their steady values."
    return {
        claims[0]: _by_printed_r0(context, noting(attracts, setting)),
        claims[1]: falls if falls.computed else noting(falls, reason),
    }


def _by_printed_r0(context: Context[Stability], found: Measurement) -> Measurement:
    """Theorem 6.3 fails as printed where the printed R0 is below 1 and infection persists."""
    for rate in context.settings.treatment_rates:
        treated = context.problem.changed({"nu_h": rate})
        if (value := printed_r0(treated, printed.R0)) < 1 and endemic_states(treated):
            remark = (
                f"With the printed formula it fails: that is {value:.2g} at nu_h = {rate:g}, where "
                "there is an endemic equilibrium."
            )
            return noting(found, remark).model_copy(update={"as_published": False})
    return found


def _endemic(context: Context[Stability], runs: list[Trajectories]) -> dict[str, Measurement]:
    problem, claims = context.problem, ("hanif.theorem-6-4", "hanif.theorem-6-4.lyapunov")
    state = next(iter(endemic_states(problem)), None)
    if state is None or min(state.values()) <= 0:
        note = "Y1 needs an endemic equilibrium with no empty compartment; there is none."
        return dict.fromkeys(claims, Measurement(computed=None, note=note))
    aimed = _runs(context, problem, steepest_start(problem, state))
    falls = never_increases([*runs, *aimed], " + ".join(map(volterra, state)), starred(state))
    remark = (
        f"Of these runs, {len(aimed)} start near the equilibrium in the direction in which Y1 "
        "grows fastest. The proof supposes the sign (sigma_1 <= sigma_2) and does not derive it."
    )
    return {
        claims[0]: converges(runs, state, context.settings.settled_within),
        claims[1]: noting(falls, remark),
    }
