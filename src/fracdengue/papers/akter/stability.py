"""Sections 6 and 7: the threshold, the equilibria and their stability, checked by computation."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import endemic_states, equilibria
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.global_stability import LyapunovEvidence, lyapunov_along, starred, volterra
from fracdengue.analysis.r0 import r0
from fracdengue.analysis.stability import jacobian, local_stability
from fracdengue.analysis.trajectories import Trajectories, starts_within, trajectories
from fracdengue.errors import InputError, SolverError
from fracdengue.models.problem import Problem
from fracdengue.papers.akter import printed
from fracdengue.papers.akter.bounds import DESIGN, around, bounds, omega, printed_matrix
from fracdengue.papers.akter.series import homotopy
from fracdengue.papers.akter.settings import Theory
from fracdengue.report.figure import Figure, Panel, line
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.studies.context import Context
from fracdengue.studies.printed_values import printed_r0
from fracdengue.studies.sweeps import time_label

R0_BELOW, R0_ABOVE = 0.8, 1.25
ROUNDING = 1e-9

TRANSIENT = np.geomspace(1e-2, 1e3, 76)
# Below order 1 the approach is algebraic, and takes this long to come close.
END = np.array([1e10])
CLOSE = 1e-3
RTOL = CLOSE / 10
RUNS_DRAWN = 12
# With both infected classes raised alike, only the term in H_h decides the sign of L's derivative.
LAGGING = {"I_h": 1.1, "I_m": 1.1, "H_h": 1.05}

# Theorem 5 also has a term in H_h, whose weight it never sets; it is taken as 0.
DISEASE_FREE_FUNCTION = (
    f"human_weight * ({volterra('S_h')} + I_h) + mosquito_weight * ({volterra('S_m')} + I_m)"
)
ENDEMIC_FUNCTION = (
    f"human_weight * ({volterra('S_h')} + {volterra('I_h')} + {volterra('H_h')})"
    f" + mosquito_weight * ({volterra('S_m')} + {volterra('I_m')})"
)


def theory(context: Context[Theory]) -> Results:
    """Test the series, the bounds and the theorems of sections 5 to 7."""
    summed = context.assuming(printed.SUMMED_TOTAL)
    return steady_states(summed) + bounds(context) + global_stability(summed) + homotopy(context)


def with_r0(problem: Problem, target: float) -> Problem:
    """Scale both biting rates alike; R0 is proportional to the factor raised to the order."""
    present = r0(problem)
    if present == 0:
        raise InputError(
            "R0 of akter is 0, so its theorems cannot be tried on both sides of the threshold. "
            "Give phi_h, phi_m, beta_h and beta_m values above 0."
        )
    factor = (target / present) ** (1 / problem.parameters["alpha"])
    return problem.changed({name: factor * problem.parameters[name] for name in ("phi_h", "phi_m")})


def _sided(problem: Problem, target: float) -> list[Problem]:
    """At each of the paper's orders, moved to `target` unless R0 is on that side of 1 already."""
    variants = [problem.changed({"alpha": order}) for order in printed.ORDERS]
    return [x if (r0(x) - 1) * (target - 1) > 0 else with_r0(x, target) for x in variants]


def steady_states(context: Context[Theory]) -> Results:
    """Test the statements on the threshold, at parameter sets on alternate sides of it."""
    problem, count = context.problem, context.settings.parameter_sets
    radii = (1 + np.geomspace(0.01, 3, count)) ** (-1) ** np.arange(count)
    sample = list(map(with_r0, around(problem, count), radii))
    formula = context.scenario.formula("R0")
    return Results(
        measurements=_linearisation([problem, *sample], formula) | _threshold(sample, formula),
        tables={"equilibria": _table(problem)},
    )


def _linearisation(sample: list[Problem], formula: str) -> dict[str, Measurement]:
    gaps: dict[str, list[float]] = {"jacobian": [], "characteristic": []}
    for problem in sample:
        state = disease_free_state(problem)
        matrix = jacobian(problem, state)
        factors = [
            np.array([1.0, *(evaluate(x.format(R0=formula), problem, state) for x in factor)])
            for factor in printed.CHARACTERISTIC_FACTORS
        ]
        published = printed_matrix(printed.JACOBIAN, problem, state)
        gaps["jacobian"].append(np.abs(published - matrix).max() / np.abs(matrix).max())
        # The coefficients span many decades, so each is held to the size of its own terms.
        sizes = np.poly(-np.abs(np.linalg.eigvals(matrix)) - problem.parameters["gamma_m"])
        difference = reduce(np.convolve, factors) - np.poly(matrix)
        gaps["characteristic"].append(np.abs(difference / sizes).max())
    return {
        f"akter.dfe.{name}": Measurement(
            computed=max(found) < ROUNDING,
            note=f"The printed and derived values agree to rounding at "
            f"{sum(gap < ROUNDING for gap in found)} of {len(found)} parameter sets, with orders "
            "from 0.5 to 1.",
        )
        for name, found in gaps.items()
    }


def _threshold(sample: list[Problem], formula: str) -> dict[str, Measurement]:
    values = np.array([printed_r0(problem, formula) for problem in sample])

    def agrees(found: list[bool]) -> Measurement:
        matches = np.equal(found, values > 1).sum()
        return Measurement(
            computed=matches == len(sample),
            note=f"True of {matches} of {len(sample)} parameter sets, with orders from 0.5 to 1 "
            f"and the paper's R0 from {values.min():.2f} to {values.max():.2f}.",
        )

    return {
        "akter.r0.threshold": agrees([r0(one) > 1 for one in sample]),
        "akter.endemic.existence": agrees([bool(endemic_states(one)) for one in sample]),
        "akter.dfe.local-stability": agrees(
            [not local_stability(one, disease_free_state(one)).stable for one in sample]
        ),
    }


def _table(problem: Problem) -> Table:
    rows = [
        {
            "alpha": order,
            "equilibrium": "endemic" if found.endemic else "disease-free",
            **found.state,
            "stability": found.stability.verdict,
        }
        for order in printed.ORDERS
        for found in equilibria(problem.changed({"alpha": order}))
    ]
    caption = "The equilibria with N_h as the sum, and their stability by Matignon's criterion."
    return Table.from_rows(caption, rows)


def global_stability(context: Context[Theory]) -> Results:
    """Test Theorems 5 and 6 by long runs, and their Lyapunov functions along shorter ones."""
    count, formula = context.settings.starts, context.scenario.formula("R0")
    below, above = (_sided(context.problem, target) for target in (R0_BELOW, R0_ABOVE))
    # Theorem 5's proof is given its most favourable case: both totals at their disease-free sizes.
    resting = _sided(context.assuming(printed.RESTING_TOTAL).problem, R0_BELOW)
    # The same R0 from other biting rates, lest the printed weight be right by luck.
    resting += [
        x.changed({"phi_m": 2 * x.parameters["phi_m"], "phi_h": x.parameters["phi_h"] / 2})
        for x in resting
    ]
    runs = [_scattered(x, count, TRANSIENT, least_fill=1) for x in resting]
    fading, repaired = (
        [_along(x, DISEASE_FREE_FUNCTION, "gamma_m**alpha", weight) for x in runs]
        for weight in (printed.TO_MOSQUITO, printed.TO_HUMAN)
    )
    settling = [_endemic_function(_scattered(x, count, TRANSIENT)) for x in above]
    measurements = {
        "akter.dfe.global-stability": _arrival([_scattered(x, count, END) for x in below], formula),
        "akter.endemic.global-stability": _arrival(
            [_scattered(x, count, END) for x in above], formula
        ),
        "akter.persistence": _arrival([_seeded(x, count) for x in above], formula),
        "akter.lyapunov.disease-free": _descent(
            fading,
            "With eta_4 = eta_5 = phi_m^alpha beta_m^alpha it is positive on "
            f"{sum(one.positive_runs for one in repaired)}.",
        ),
        "akter.lyapunov.endemic": _descent(
            settling, "The starts include one at which H_h lags behind I_h and I_m."
        ),
    }
    x_label = time_label(context.scenario)
    figure = Figure(
        caption="The Lyapunov functions of Theorems 5 and 6 at order 1, along runs from starts "
        "spread over the invariant region. Each is divided by its first value. R0 is the paper's.",
        panels=[
            _panel("Theorem 5", "G", printed_r0(resting[0], formula), fading[0], x_label),
            _panel("Theorem 6", "L", printed_r0(above[0], formula), settling[0], x_label),
        ],
    )
    return Results(measurements=measurements, figures={"lyapunov": figure})


def _attractor(problem: Problem, reproduction: float) -> Mapping[str, float]:
    """Where the theorems say that every run ends, at this R0."""
    if reproduction < 1:
        return disease_free_state(problem)
    if states := endemic_states(problem):
        return states[-1]
    raise SolverError("No endemic equilibrium of akter was found. Check the formula for R0.")


def _scattered(
    problem: Problem, count: int, times: np.ndarray, least_fill: float = 0.05
) -> Trajectories:
    """From anywhere in the region, and from ever nearer the equilibrium.

    Far from it the squares in a Lyapunov derivative hide any term of the wrong sign.
    """
    anywhere = starts_within(omega(problem), count, DESIGN, (least_fill, 1))
    reach = np.minimum(1, np.geomspace(1e2, 1e-3, count))
    centre = _attractor(problem, r0(problem))
    starts = {name: at + reach * (anywhere[name] - at) for name, at in centre.items()}
    if centre["I_h"] > 0:
        starts = {x: np.append(starts[x], at * LAGGING.get(x, 1)) for x, at in centre.items()}
    return trajectories(problem, starts, times, RTOL)


def _seeded(problem: Problem, count: int) -> Trajectories:
    """From the disease-free state, with ever so few infected people."""
    resting = problem.changed(initial=disease_free_state(problem))
    return trajectories(resting, {"I_h": np.geomspace(1e-2, 1e3, count)}, END, RTOL)


def _arrival(batches: list[Trajectories], formula: str) -> Measurement:
    distances = []
    for runs in batches:
        target = _attractor(runs.problem, printed_r0(runs.problem, formula))
        sizes = {name: size for group, size in omega(runs.problem).items() for name in group}
        gaps = [np.abs(runs[x][:, -1] - at) / (at or sizes[x]) for x, at in target.items()]
        distances.extend(np.max(gaps, axis=0))
    arrived, failed = sum(gap < CLOSE for gap in distances), sum(x.failed for x in batches)
    radii = " and ".join(f"{printed_r0(runs.problem, formula):.2f}" for runs in batches)
    return Measurement(
        computed=None if failed and arrived == len(distances) else arrived == len(distances),
        note=f"Evidence, not proof: {arrived} of {len(distances) + failed} runs, at the paper's "
        f"two orders (its R0 = {radii}), ended within {CLOSE:.1%} of the equilibrium that it "
        f"predicts; {failed} could not be solved.",
    )


def _endemic_function(runs: Trajectories) -> LyapunovEvidence:
    weights = (f"{printed.TO_MOSQUITO} * I_h * S_m / N_m", f"{printed.TO_HUMAN} * I_m * S_h / N_h")
    return _along(runs, ENDEMIC_FUNCTION, *weights)


def _along(runs: Trajectories, function: str, human: str, mosquito: str) -> LyapunovEvidence:
    state = _attractor(runs.problem, r0(runs.problem))
    weights = {"human_weight": human, "mosquito_weight": mosquito}
    values = {name: evaluate(weight, runs.problem, state) for name, weight in weights.items()}
    return lyapunov_along(runs, function, starred(state) | values)


def _descent(evidence: list[LyapunovEvidence], remark: str) -> Measurement:
    counts = [(one.runs, one.positive_runs, one.failed) for one in evidence]
    runs, rising, failed = np.sum(counts, axis=0)
    return Measurement(
        computed=None if failed and not rising else rising == 0,
        note=f"The derivative that the proof bounds is positive somewhere on {rising} of {runs} "
        f"runs, at the paper's two orders; {failed} could not be solved. {remark}",
    )


def _panel(
    theorem: str, name: str, reproduction: float, evidence: LyapunovEvidence, x_label: str
) -> Panel:
    scaled = evidence.values / evidence.values[:, :1]
    drawn = scaled[:: max(1, len(scaled) // RUNS_DRAWN)]
    return Panel(
        title=f"{theorem}, $R_0$ = {reproduction:.2f}",
        x_label=x_label,
        y_label=f"${name}$, relative to its start",
        x_scale="log",
        layers=[line(TRANSIENT, values, colour=0, dash="solid") for values in drawn],
    )
