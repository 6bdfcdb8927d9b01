"""The paper's bounds, equilibria and theorems, checked by computation."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import endemic_states, equilibria
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.global_stability import LyapunovEvidence, lyapunov_along, starred, volterra
from fracdengue.analysis.r0 import r0
from fracdengue.analysis.stability import jacobian, local_stability
from fracdengue.analysis.trajectories import Region, Trajectories, starts_within, trajectories
from fracdengue.errors import InputError, SolverError
from fracdengue.models.problem import Problem
from fracdengue.papers.akter import printed
from fracdengue.papers.akter.series import homotopy
from fracdengue.papers.akter.settings import Theory
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, line
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve
from fracdengue.studies.context import Context
from fracdengue.studies.evidence import stays_positive, stays_within

R0_BELOW, R0_ABOVE = 0.8, 1.25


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


def below_threshold(problem: Problem) -> Problem:
    return problem if r0(problem) < 1 else with_r0(problem, R0_BELOW)


def above_threshold(problem: Problem) -> Problem:
    return problem if r0(problem) > 1 else with_r0(problem, R0_ABOVE)


def omega(problem: Problem) -> Region:
    """Theorem 4's region: neither species outnumbers its disease-free size."""
    resting, model = disease_free_state(problem), problem.model
    return {tuple(model.humans): resting["S_h"], tuple(model.vectors): resting["S_m"]}


ROUNDING = 1e-9


def steady_states(context: Context[Theory]) -> Results:
    problem = context.problem
    # At order 1 a missing exponent would go unseen.
    fractional = problem.changed({"alpha": printed.FRACTIONAL_ORDER})
    sample = _sample(problem, context.settings.parameter_sets, context.rng("parameter sets"))
    return Results(
        measurements=_disease_free(fractional) | _endemic(problem) | _threshold(sample),
        tables={"equilibria": _table(problem)},
    )


def printed_matrix(
    entries: Mapping[str, Mapping[str, str]], problem: Problem, state: Mapping[str, float]
) -> np.ndarray:
    rows = [[row.get(name) for name in entries] for row in entries.values()]
    return np.array([[evaluate(x, problem, state) if x else 0.0 for x in row] for row in rows])


def _disease_free(problem: Problem) -> dict[str, Measurement]:
    state = disease_free_state(problem)
    matrix = jacobian(problem, state)
    factors = [
        np.array([1.0, *(evaluate(coefficient, problem, state) for coefficient in factor)])
        for factor in printed.CHARACTERISTIC_FACTORS
    ]

    def compare(published: np.ndarray | list[float], derived: np.ndarray) -> Measurement:
        gap = np.abs(published - derived).max() / np.abs(derived).max()
        return Measurement(
            computed=gap < ROUNDING,
            note=f"At alpha = {printed.FRACTIONAL_ORDER:g} the printed and derived values agree "
            + ("to rounding." if gap < ROUNDING else f"only to {gap:.3g} times the largest."),
        )

    point = [evaluate(formula, problem) for formula in printed.DISEASE_FREE.values()]
    return {
        "akter.dfe": compare(point, np.array([state[name] for name in printed.DISEASE_FREE])),
        "akter.dfe.restated": Measurement(
            computed=state["S_h"],
            published=evaluate(printed.DISEASE_FREE_RESTATED["S_h"], problem),
            note=f"S_h at alpha = {printed.FRACTIONAL_ORDER:g}. Section 7.1 leaves out the "
            "exponents that section 6 has; at order 1 the two are the same.",
        ),
        "akter.dfe.jacobian": compare(printed_matrix(printed.JACOBIAN, problem, state), matrix),
        "akter.dfe.characteristic": compare(reduce(np.convolve, factors), np.poly(matrix)),
    }


def _endemic(problem: Problem) -> dict[str, Measurement]:
    problem = above_threshold(problem)
    states = endemic_states(problem)
    if not states:
        missing = Measurement(computed=None, note="No endemic equilibrium was found.")
        return {f"akter.endemic.{name}": missing for name in printed.ENDEMIC}
    note = f"The printed relation is evaluated at the equilibrium, with R0 = {r0(problem):.4g}."
    slip = " It has the force of infection, tau_h*, where the model has the recovery rate tau_h."
    return {
        f"akter.endemic.{name}": Measurement(
            computed=states[-1][name],
            published=evaluate(formula, problem, states[-1]),
            note=note + (slip if name in ("I_h", "R_h") else ""),
        )
        for name, formula in printed.ENDEMIC.items()
    }


def _sample(problem: Problem, count: int, rng: np.random.Generator) -> list[Problem]:
    """Orders from 0.5 to 1 and rates within a factor of 2, on alternate sides of the threshold."""

    def draw(side: int) -> Problem:
        values = {name: x * 2 ** rng.uniform(-1, 1) for name, x in problem.parameters.items()}
        varied = problem.changed(values | {"alpha": rng.uniform(0.5, 1)})
        return with_r0(varied, (1 + 10 ** rng.uniform(-2, 0.5)) ** side)

    return [draw((-1) ** i) for i in range(count)]


def _threshold(sample: list[Problem]) -> dict[str, Measurement]:
    radii = np.array([r0(problem) for problem in sample])
    pairs = [(problem, disease_free_state(problem)) for problem in sample]
    above = np.array([evaluate(printed.R0, *pair) > 1 for pair in pairs])

    def agrees(found: np.ndarray | list[bool]) -> Measurement:
        matches = np.equal(found, above).sum()
        return Measurement(
            computed=matches == len(sample),
            note=f"True of {matches} of {len(sample)} random parameter sets, with "
            f"orders from 0.5 to 1 and R0 from {radii.min():.2f} to {radii.max():.2f}.",
        )

    return {
        "akter.r0.threshold": agrees(radii > 1),
        "akter.endemic.existence": agrees([bool(endemic_states(one)) for one in sample]),
        "akter.dfe.local-stability": agrees([not local_stability(*x).stable for x in pairs]),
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
    return Table.from_rows("The equilibria, and their stability by Matignon's criterion.", rows)


TIMES = np.geomspace(1e-2, 1e4, 61)
SLACK = 1e-5  # ten times the solver's tolerance


def bounds(context: Context[Theory]) -> Results:
    whole = context.problem.changed({"alpha": 1.0})
    return Results(
        measurements={
            **_invariance(context),
            "akter.lipschitz": _lipschitz(whole),
            **_envelopes(whole),
        }
    )


def _invariance(context: Context[Theory]) -> dict[str, Measurement]:
    """From the region's boundary. The region shrinks with the order, so each has its own claim."""
    groups, measurements = [], {}
    for order, suffix in zip(printed.ORDERS, ("", ".fractional"), strict=True):
        problem = context.problem.changed({"alpha": order})
        region = omega(problem)
        starts = starts_within(region, context.settings.starts, context.seed("boundary"), (1, 1))
        groups.append(trajectories(problem, starts, TIMES))
        measurements[f"akter.invariant-region{suffix}"] = stays_within(groups[-1:], region)
    return measurements | {"akter.positivity": stays_positive(groups)}


def _envelopes(problem: Problem) -> dict[str, Measurement]:
    """At order 1, where the Mittag-Leffler function is the exponential."""
    solution, values, model = solve(problem, TIMES), problem.parameters, problem.model
    ratios = {}
    for species, states in {"h": model.humans, "m": model.vectors}.items():
        births, mortality = values[f"Lambda_{species}"], values[f"gamma_{species}"]
        total, left = sum(solution[name] for name in states), np.exp(-mortality * TIMES)
        survivors = left * sum(problem.initial[name] for name in states)
        ratios[species] = [
            np.max(total / (limit * (1 - left) + survivors))
            for limit in (births, births / mortality)
        ]

    def against_section_5(species: str) -> Measurement:
        printed_ratio, repaired = ratios[species]
        return Measurement(
            computed=printed_ratio <= 1 + SLACK,
            note=f"At order 1, N_{species} reaches {printed_ratio:.3g} times the bound. The "
            f"partial fractions after (5.11) lose a factor 1 / gamma_{species}^alpha; with it the "
            f"ratio is {repaired:.3g}.",
        )

    return {
        "akter.bound.humans": against_section_5("h"),
        "akter.bound.mosquitoes": against_section_5("m"),
        "akter.bound.theorem-4": Measurement(
            computed=ratios["h"][1] <= 1 + SLACK,
            note=f"At order 1, N_h reaches {ratios['h'][1]:.5f} times the bound.",
        ),
    }


def _lipschitz(problem: Problem) -> Measurement:
    size = len(printed.LINEAR_PART)
    linear = printed_matrix(printed.LINEAR_PART, problem, problem.initial)
    return Measurement(
        computed=float(np.linalg.norm(jacobian(problem, problem.initial)[:size, :size], 2)),
        published=np.linalg.norm(linear, 2) + 1,
        note="The spectral norm of the human equations' Jacobian at the initial state and order 1, "
        "which no Lipschitz constant can be below. It grows with I_m / N_h. Uniqueness needs only "
        "a local constant, and is not in doubt.",
    )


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


def global_stability(context: Context[Theory]) -> Results:
    variants = [context.problem.changed({"alpha": order}) for order in printed.ORDERS]
    below, above = ([side(x) for x in variants] for side in (below_threshold, above_threshold))

    count, seed = context.settings.starts, context.seed("starts")
    fading = [_disease_free_function(_scattered(x, count, seed, TRANSIENT)) for x in below]
    settling = [_endemic_function(_scattered(x, count, seed, TRANSIENT)) for x in above]
    measurements = {
        "akter.dfe.global-stability": _arrival([_scattered(x, count, seed, END) for x in below]),
        "akter.endemic.global-stability": _arrival(
            [_scattered(x, count, seed, END) for x in above]
        ),
        "akter.persistence": _arrival([_seeded(x, count) for x in above]),
        "akter.lyapunov.disease-free": _descent(
            fading,
            "The printed weights leave terms in I_m that do not cancel: that needs eta_5 = "
            "phi_m^alpha beta_m^alpha, and N_h at its disease-free size.",
        ),
        "akter.lyapunov.endemic": _descent(
            settling,
            "Nothing balances the term in H_h where H_h lags behind I_h; the paper's proof is "
            "conditional on the sign of the last bracket of (7.8).",
        ),
    }
    figure = Figure(
        caption="The Lyapunov functions of Theorems 5 and 6 at order 1, along runs from random "
        "starts in the invariant region. Each is divided by its first value.",
        panels=[
            _panel("Theorem 5", "G", below[0], fading[0]),
            _panel("Theorem 6", "L", above[0], settling[0]),
        ],
    )
    return Results(measurements=measurements, figures={"lyapunov": figure})


def _attractor(problem: Problem) -> Mapping[str, float]:
    """Where the theorems say that every run ends."""
    if r0(problem) < 1:
        return disease_free_state(problem)
    if states := endemic_states(problem):
        return states[-1]
    raise SolverError("No endemic equilibrium of akter was found. Move R0 further from 1.")


def _scattered(problem: Problem, count: int, seed: int, times: np.ndarray) -> Trajectories:
    """From anywhere in the region, and from ever nearer the equilibrium.

    Far from it the squares in a Lyapunov derivative hide any term of the wrong sign.
    """
    anywhere = starts_within(omega(problem), count, seed, (0.05, 1))
    reach = np.minimum(1, np.geomspace(1e2, 1e-3, count))
    centre = _attractor(problem)
    starts = {name: at + reach * (anywhere[name] - at) for name, at in centre.items()}
    if centre["I_h"] > 0:
        starts = {x: np.append(starts[x], at * LAGGING.get(x, 1)) for x, at in centre.items()}
    return trajectories(problem, starts, times, RTOL)


def _seeded(problem: Problem, count: int) -> Trajectories:
    """From the disease-free state, with ever so few infected people."""
    resting = problem.changed(initial=disease_free_state(problem))
    return trajectories(resting, {"I_h": np.geomspace(1e-2, 1e3, count)}, END, RTOL)


def _arrival(batches: list[Trajectories]) -> Measurement:
    distances = []
    for runs in batches:
        target = _attractor(runs.problem)
        sizes = {name: size for group, size in omega(runs.problem).items() for name in group}
        gaps = [np.abs(runs[x][:, -1] - at) / (at or sizes[x]) for x, at in target.items()]
        distances.extend(np.max(gaps, axis=0))
    arrived, failed = sum(gap < CLOSE for gap in distances), sum(x.failed for x in batches)
    radii = " and ".join(f"{r0(runs.problem):.2f}" for runs in batches)
    return Measurement(
        computed=None if failed and arrived == len(distances) else arrived == len(distances),
        note=f"Evidence, not proof: {arrived} of {len(distances) + failed} runs, at the paper's "
        f"two orders (R0 = {radii}), ended within {CLOSE:.1%} of the equilibrium that the paper "
        f"predicts; {failed} could not be solved.",
    )


def _disease_free_function(runs: Trajectories) -> LyapunovEvidence:
    weights = ("gamma_m**alpha", printed.TO_MOSQUITO)
    return _along(runs, DISEASE_FREE_FUNCTION, *weights)


def _endemic_function(runs: Trajectories) -> LyapunovEvidence:
    weights = (f"{printed.TO_MOSQUITO} * I_h * S_m / N_m", f"{printed.TO_HUMAN} * I_m * S_h / N_h")
    return _along(runs, ENDEMIC_FUNCTION, *weights)


def _along(runs: Trajectories, function: str, human: str, mosquito: str) -> LyapunovEvidence:
    state = _attractor(runs.problem)
    weights = {"human_weight": human, "mosquito_weight": mosquito}
    values = {name: evaluate(weight, runs.problem, state) for name, weight in weights.items()}
    return lyapunov_along(runs, function, starred(state) | values)


def _descent(evidence: list[LyapunovEvidence], why_not: str) -> Measurement:
    counts = [(one.runs, one.positive_runs, one.failed) for one in evidence]
    runs, rising, failed = np.sum(counts, axis=0)
    return Measurement(
        computed=None if failed and not rising else rising == 0,
        note=f"The derivative that the proof bounds was positive somewhere on {rising} of {runs} "
        f"runs, at the paper's two orders; {failed} could not be solved. "
        + (f"{why_not} This concerns the proof, not the theorem." if rising else "Evidence only."),
    )


def _panel(theorem: str, name: str, problem: Problem, evidence: LyapunovEvidence) -> Panel:
    scaled = evidence.values / evidence.values[:, :1]
    drawn = scaled[:: max(1, len(scaled) // RUNS_DRAWN)]
    return Panel(
        title=f"{theorem}, $R_0$ = {r0(problem):.2f}",
        x_label=notation.time_label(problem.model),
        y_label=f"${name}$, relative to its start",
        x_scale="log",
        layers=[line(TRANSIENT, values, colour=0, dash="solid") for values in drawn],
    )


def theory(context: Context[Theory]) -> Results:
    parts = (steady_states, bounds, global_stability, homotopy)
    return sum((part(context) for part in parts), Results())
