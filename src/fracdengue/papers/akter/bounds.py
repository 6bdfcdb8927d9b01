"""Section 5.2's theorems: a Lipschitz constant, existence, and the invariant region."""

import math
from collections.abc import Iterator, Mapping
from itertools import product

import numpy as np
from scipy.integrate import quad_vec

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.stability import jacobian
from fracdengue.analysis.steady import steady_system
from fracdengue.analysis.trajectories import Region, Trajectories, starts_within, trajectories
from fracdengue.analysis.ulam_hyers import lipschitz_constant
from fracdengue.models.problem import Problem
from fracdengue.papers.akter import printed
from fracdengue.papers.akter.settings import Theory
from fracdengue.report.results import Measurement, Results
from fracdengue.report.wording import listed
from fracdengue.solvers.accurate import solve
from fracdengue.studies.context import Context
from fracdengue.studies.evidence import stays_positive, stays_within, with_empty_compartments
from fracdengue.studies.search import halton

#: Runs start from the same points under every seed, so that no verdict on a theorem is chance.
DESIGN = 0
TIMES = np.geomspace(1e-2, 1e4, 61)
SLACK = 1e-5  # ten times the solver's tolerance


def bounds(context: Context[Theory]) -> Results:
    """Test Theorems 2 to 4, and the matrix that they rest on."""
    summed, resting = (
        context.assuming(total).problem for total in (printed.SUMMED_TOTAL, printed.RESTING_TOTAL)
    )
    return Results(
        measurements={
            "akter.linear-part": _linear_part(summed),
            "akter.lipschitz": _lipschitz(resting, context.settings.parameter_sets),
            "akter.theorem-3": _existence(summed),
            **_invariance(summed, context.settings.starts),
        }
    )


def omega(problem: Problem) -> Region:
    """Give Theorem 4's region, in which neither species outnumbers its disease-free size."""
    resting, model = disease_free_state(problem), problem.model
    return {tuple(model.humans): resting["S_h"], tuple(model.vectors): resting["S_m"]}


def around(problem: Problem, count: int) -> Iterator[Problem]:
    """Vary the order from 0.5 to 1 and each rate within a factor of 2, on a Halton sequence."""
    for index in range(1, count + 1):
        shares = dict(zip(problem.parameters, halton(index, len(problem.parameters)), strict=True))
        values = {name: x * 2 ** (2 * shares[name] - 1) for name, x in problem.parameters.items()}
        yield problem.changed(values | {"alpha": 1 - shares["alpha"] / 2})


def printed_matrix(
    entries: Mapping[str, Mapping[str, str]], problem: Problem, state: Mapping[str, float]
) -> np.ndarray:
    """Evaluate a square matrix that is given by row and column."""
    rows = [[row.get(name) for name in entries] for row in entries.values()]
    return np.array([[evaluate(x, problem, state) if x else 0.0 for x in row] for row in rows])


def _human_matrices(problem: Problem, infected_share: float) -> tuple[np.ndarray, np.ndarray]:
    """The printed A and the human equations' Jacobian, with this share of mosquitoes infected."""
    state, size = disease_free_state(problem), len(printed.LINEAR_PART)
    state = {
        **state,
        "I_m": infected_share * state["S_m"],
        "S_m": (1 - infected_share) * state["S_m"],
    }
    return printed_matrix(printed.LINEAR_PART, problem, state), jacobian(problem, state)[
        :size, :size
    ]


def _linear_part(problem: Problem) -> Measurement:
    published, derived = _human_matrices(problem, 0)
    wrong = [
        f"A{i + 1}{j + 1} is {published[i, j]:.4g} where the model has {derived[i, j]:.4g}"
        for i, j in np.argwhere(~np.isclose(published, derived, atol=1e-12))
    ]
    note = f"{published.size - len(wrong)} of the {published.size} entries agree."
    return Measurement(computed=not wrong, note=f"{note} {listed(wrong)}." if wrong else note)


def _lipschitz(problem: Problem, count: int) -> Measurement:
    """The Jacobian is largest where every mosquito is infected, and no constant is below it."""

    def norms(one: Problem) -> tuple[float, float]:
        linear, whole = (float(np.linalg.norm(x, 2)) for x in _human_matrices(one, 1))
        return linear + 1, whole

    def excess(one: Problem) -> float:
        constant, least = norms(one)
        return least / constant

    # Besides the design, the corner of its range at which the bites on each person are most.
    doubled = ("phi_m", "beta_m", "Lambda_m", "gamma_h")
    corner = {x: problem.parameters[x] * 2 for x in doubled}
    corner |= {x: problem.parameters[x] / 2 for x in ("Lambda_h", "gamma_m")}
    cases = [problem, problem.changed(corner), *around(problem, count)]
    own, worst = norms(problem), norms(max(cases, key=excess))
    return Measurement(
        computed=worst[1],
        published=worst[0],
        note="With N_h constant, as the proof has it, the spectral norm of the Jacobian reaches "
        f"{own[1]:.3g} in Omega at this run's values, against the formula's {own[0]:.3g}. With "
        f"each rate within a factor of 2 of those it reaches {worst[1]:.3g}, against "
        f"{worst[0]:.3g}.",
    )


def _existence(problem: Problem) -> Measurement:
    """In the maximum norm, on boxes round the initial state that keep both totals positive."""
    start, model = np.array(list(problem.initial.values())), problem.model
    room = min(np.mean([problem.initial[x] for x in one]) for one in (model.humans, model.vectors))
    used, spans = [], []
    for order, radius in product(printed.ORDERS, room * np.array([0.01, 0.1, 0.5])):
        one = problem.changed({"alpha": order})
        corners = start + radius * np.array(list(product((-1, 1), repeat=start.size)))
        most = np.abs(steady_system(one).rates(corners, one.constants)).max()
        if lipschitz_constant(one, corners) * radius < most:
            spans.append((radius * math.gamma(order + 1) / most) ** (1 / order))
            run = solve(one, np.linspace(0, spans[-1], 11), 1e-10).values[:, : start.size]
            used.append(np.abs(run - start).max() / radius)
    if not used:
        return Measurement(computed=None, inconclusive="L k < M holds for none of our boxes.")
    return Measurement(
        computed=max(used) <= 1 + SLACK,
        note=f"Evidence, not proof: in {len(used)} cases with L k < M, at the paper's two orders, "
        f"the solution reaches h* (at most {max(spans):.2g}) and moves at most {max(used):.4f} k. "
        "Uniqueness is not tested.",
    )


def _invariance(problem: Problem, count: int) -> dict[str, Measurement]:
    """From the region's boundary. The region shrinks with the order, so each has its own claim."""
    groups, inner, measurements = [], [], {}
    for order, suffix in zip(printed.ORDERS, ("", ".fractional"), strict=True):
        one = problem.changed({"alpha": order})
        region = omega(one)
        starts = with_empty_compartments(starts_within(region, count, DESIGN, (1, 1)), region)
        groups.append(trajectories(one, starts, TIMES))
        measurements[f"akter.invariant-region{suffix}"] = stays_within(groups[-1:], region)
        starts = starts_within(region, count, DESIGN, (0.01, 2))
        inner.append(trajectories(one, starts, np.append(0, TIMES)))
    ratio = max(map(_share_of_envelope, inner))
    return measurements | {
        "akter.positivity": stays_positive(groups),
        "akter.bound.theorem-4": Measurement(
            computed=ratio <= 1 + SLACK,
            note=f"Evidence, not proof: in {sum(len(x.states) for x in inner)} runs at the paper's "
            f"two orders, from inside and outside Omega, N_h reaches {ratio:.4f} times the bound.",
        ),
    }


def _share_of_envelope(runs: Trajectories) -> float:
    values, order = runs.problem.parameters, runs.problem.parameters["alpha"]
    people = np.sum([runs[name] for name in runs.problem.model.humans], axis=0)
    limit = (values["Lambda_h"] / values["gamma_h"]) ** order
    left = relaxation(order, values["gamma_h"] * runs.times)
    return float(np.max(people / (limit + (people[:, :1] - limit) * left)))


def relaxation(order: float, times: np.ndarray) -> np.ndarray:
    """Compute the Mittag-Leffler function E_order(-t^order), as a mixture of exponentials."""
    if order == 1:
        return np.exp(-times)
    angle = math.pi * order

    def mixed(u: float) -> np.ndarray:
        return np.exp(-times * u ** (1 / order)) / (u * u + 2 * u * math.cos(angle) + 1)

    return math.sin(angle) / angle * quad_vec(mixed, 0, np.inf, epsabs=1e-10)[0]
