"""Table 1, and those results of sections 2, 4 and 5 that config cannot state."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import permutations, product

import numpy as np
from scipy.integrate import quad

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import endemic_states, equilibria
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.global_stability import (
    compound_bound,
    second_additive_compound,
    starred,
    volterra,
)
from fracdengue.analysis.r0 import r0
from fracdengue.analysis.stability import characteristic_matrix, jacobian, root_near, routh_hurwitz
from fracdengue.analysis.steady import steady_system
from fracdengue.analysis.trajectories import Trajectories, starts_within, trajectories
from fracdengue.errors import SolverError
from fracdengue.models.problem import Problem
from fracdengue.papers.sk import printed
from fracdengue.papers.sk.printed import (
    WITHOUT_MEMORY,
    across_table_1,
    mosquitoes_at_rest,
    region_of,
    with_r0,
    without_memory,
)
from fracdengue.papers.sk.settings import Stability
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, hline, line
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.report.wording import listed, readable
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.published import DEFAULT_STEP
from fracdengue.solvers.runs import Solution
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.evidence import (
    never_increases,
    stays_positive,
    stays_within,
    with_empty_compartments,
)
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.printed_values import r0_table
from fracdengue.studies.search import halton
from fracdengue.studies.sweeps import scheme_gap, scheme_label

#: The starts are the same under every seed, and so are the verdicts.
DESIGN = 0
#: The R0 at which the disease-free results are tested, if the config's values are above 1.
SUBCRITICAL = 0.9
#: A long run lasts this many human lifetimes, the slowest time scale of the model.
LIFETIMES = 20
CLOSE = 1e-4
#: Weeks. Later, a run of (5.43) may hold too few infected for a floating-point number.
YEAR = np.linspace(0, 52, 105)
DRAWN = 8


def stability(context: Context[Stability]) -> Results:
    scenario, count = context.scenario, context.settings.starts
    below = scenario if r0(scenario.problem) < 1 else with_r0(scenario, SUBCRITICAL)
    above = with_r0(scenario, scenario["endemic_r0"])
    dying, lasting = (long_runs(case.problem, count) for case in (below, above))
    sample = list(across_table_1(scenario, context.settings.samples))
    some = sample[: count // 4]  # nearly all above the threshold
    elsewhere = [long_runs(x.problem, 2) for x in (*some, *(with_r0(x, 0.5) for x in some))]
    near_threshold = [with_r0(x, target) for x in some for target in (SUBCRITICAL, 1 / SUBCRITICAL)]
    measurements = {
        **proposition_claims(sample + near_threshold),
        **convergence_claims(scenario.formula("R0"), [dying, lasting, *elsewhere]),
        **region_claims(above.problem, count),
        **lyapunov_claims(below, above, count),
        **compound_claims(above, count),
        **context.under_assumptions(theorem_claims),
        **context.under_assumptions(lambda x: endemic_claims(with_r0(x, x["endemic_r0"]))),
    }
    return Results(
        measurements=measurements,
        figures={
            "approximation": _theorem_figure(scenario),
            "convergence": _convergence_figure(dying, lasting, scenario["horizon"]),
        },
        tables={
            "table1": _table_1(scenario.problem),
            "r0": r0_table(scenario.problem, scenario.formula("R0")),
        },
    )


def theorem_claims(scenario: Scenario) -> dict[str, Measurement]:
    exact, approximate = _seasons(scenario, scenario["horizon"] * scenario["approximation_seasons"])
    gap = np.abs(approximate["I_h"] - exact["I_h"]).max() / exact["I_h"].max()
    rate, alpha = (scenario.problem.parameters[name] for name in ("mu_v", "alpha"))
    late = 100 * YEAR[-1] + YEAR[1::2]
    cycle = np.array([tempered_derivative_of_a_cycle(1 - alpha, rate, time) for time in late])
    stated = rate ** (1 - alpha) * (1 + np.sin(2 * np.pi * late / YEAR[-1]))
    off = np.abs(cycle - stated).max() / stated.mean()
    return {
        "sk.theorem-2-1": Measurement(
            published=approximate["cases"][-1],
            computed=exact["cases"][-1],
            note=f"Cases in {exact.times[-1]:g} weeks: {exact['cases'][-1]:,.1f} under (4.8) and "
            f"{approximate['cases'][-1]:,.1f} under (5.43). On the way I_h differs by up to "
            f"{gap:.0%} of its peak.",
        ),
        "sk.theorem-2-1.any-function": Measurement(
            computed=off,
            note=f"For the yearly cycle F = 1 + sin(2 pi t / {YEAR[-1]:g}), with the order and "
            f"tempering of the mosquitoes' memory, the two sides differ by up to {off:.0%} of "
            "their mean after 100 years.",
        ),
    }


def tempered_derivative_of_a_cycle(order: float, rate: float, time: float) -> float:
    """The left side of (2.11) for F = 1 + sin(w t), once exp(-rate t) is negligible."""
    w = 2 * np.pi / YEAR[-1]

    def integrand(lag: float) -> float:
        phase = w * (time - lag)
        return math.exp(-rate * lag) * (rate * (1 + math.sin(phase)) + w * math.cos(phase))

    span = min(time, 40 / rate)
    remembered = quad(integrand, 0, span, weight="alg", wvar=(-order, 0), limit=500)
    return remembered[0] / math.gamma(1 - order)


def proposition_claims(sample: Sequence[Scenario]) -> dict[str, Measurement]:
    """Look for a counter-example to each local result, with the printed R0."""
    found = []
    for case in sample:
        with suppress(SolverError):  # counted below
            is_above = evaluate(case.formula("R0"), case.problem) > 1
            found.append((case, is_above, equilibria(case.problem)))
    failed = len(sample) - len(found)
    undecided = f" {failed} more could not be decided." if failed else ""
    endemic = [(case, one) for case, _, every in found for one in every if one.endemic]
    linear = [_linearised(case, one.state) for case, one in endemic]
    by_roots = "By the characteristic equation with memory"
    checks = {
        "sk.dfe.local": (by_roots, [every[0].stable != above for _, above, every in found]),
        "sk.endemic.unique": (
            "By a search for equilibria",
            [len(every) == 1 + above for _, above, every in found],
        ),
        "sk.endemic.local": (by_roots, [one.stable for _, one in endemic]),
        "sk.routh-hurwitz": (
            "For the Jacobian (5.46)",
            [routh_hurwitz(matrix).satisfied for _, matrix in linear],
        ),
        "sk.characteristic-matrix": (
            "By det L at the eigenvalues of (5.46)",
            [_is_characteristic(values, matrix) for values, matrix in linear],
        ),
    }
    for claim, last in {"sk.compound.matrix": "Lambda_2", "sk.compound.scaled": "Lambda_1"}.items():
        wrong = [_wrong_entries(values, matrix, last) for values, matrix in linear]
        entries = listed(sorted(set().union(*wrong)))
        method = f"With entries {entries} off" if entries else "Entry by entry"
        checks[claim] = method, [not one for one in wrong]
    return {
        claim: Measurement(
            computed=all(held) if held else None,
            note=f"{method}, it holds in {sum(held)} of {len(held)} parameter sets from Table 1's "
            f"ranges.{undecided}",
        )
        for claim, (method, held) in checks.items()
    }


def endemic_claims(above: Scenario) -> dict[str, Measurement]:
    state = _endemic_state(above.problem)
    _, matrix = _linearised(above, state)
    slowest = max(np.linalg.eigvals(matrix), key=lambda z: (z.real, z.imag))
    root = root_near(characteristic_matrix(above.problem, state), slowest)
    # The entries of (5.46) keep their signs throughout the interior of the region.
    off_diagonal = matrix - np.diag(np.diag(matrix))
    signs = [h for h in product((1, -1), repeat=3) if (np.outer(h, h) * off_diagonal <= 0).all()]
    note = f"H = diag{signs[0]} leaves no positive entry off the diagonal." if signs else ""
    return {
        "sk.characteristic-equation": Measurement(
            published=abs(slowest),
            computed=abs(root),
            note=f"The size of the slowest root, a week, at R0 = {r0(above.problem):.3g}: the "
            f"cubic (with 1 - beta) has {slowest:.3g} and the equation with memory {root:.3g}.",
        ),
        "sk.competitive": Measurement(computed=bool(signs), note=note),
        "sk.competitive.matrix": Measurement(computed=printed.SIGNS in signs, note=note),
    }


def long_runs(problem: Problem, count: int) -> Trajectories:
    """Solve from anywhere on the face of D on which (3.37) is (4.8)."""
    starts = starts_within(region_of(problem), count, DESIGN, fill=(1, 1))
    times = np.geomspace(0.01, LIFETIMES / problem.parameters["mu_h"], 241)
    return trajectories(problem, starts, times)


def convergence_claims(printed_r0: str, groups: Sequence[Trajectories]) -> dict[str, Measurement]:
    """Whether each run ends at the state that the printed R0 predicts for its parameters."""
    arrived: dict[bool, list[bool]] = {False: [], True: []}
    for runs in groups:
        is_above = evaluate(printed_r0, runs.problem) > 1
        states = endemic_states(runs.problem) if is_above else [disease_free_state(runs.problem)]
        targets = [[state[name] for name in runs.problem.model.states] for state in states]
        arrived[is_above] += [
            any(np.allclose(end, target, rtol=CLOSE, atol=0.1) for target in targets)
            for end in runs.states[:, -1]
        ]
    failed = sum(runs.failed for runs in groups)
    dying, lasting = (
        Measurement(
            computed=all(ends) if ends else None,
            note=f"After {LIFETIMES} lifetimes {sum(ends)} of {len(ends)} runs with memory are at "
            f"that state, each compartment to within {CLOSE:.2%} or a tenth of an individual. They "
            "start all over the region, at the values in use and across Table 1's ranges."
            + f" {failed} more could not be solved."
            * bool(failed),
        )
        for ends in arrived.values()
    )
    return {
        "sk.dfe.global": dying,
        "sk.endemic.global": lasting,
        "sk.theorem-2-1.steady-state": lasting,
    }


def region_claims(problem: Problem, count: int) -> dict[str, Measurement]:
    region, mosquitoes = region_of(problem), tuple(problem.model.vectors)
    people = starts_within(region, count, DESIGN, fill=(1, 1))
    times = np.linspace(0, 20 / problem.parameters["mu_v"], 141)
    inside, outside = (
        trajectories(
            problem,
            people | starts_within({mosquitoes: region[mosquitoes]}, count, DESIGN, fill),
            times,
        )
        for fill in ((0.1, 1), (1, 10))
    )
    ratios = np.sum([outside[name] for name in mosquitoes], axis=0) / region[mosquitoes]
    excess = max(np.abs(ratios[:, -1] - 1).max(), outside.rtol)
    emptied = trajectories(problem, with_empty_compartments(people, region), times)
    return {
        "sk.positivity": stays_positive([inside, outside, emptied]),
        "sk.invariant-region": stays_within([inside], region),
        "sk.attracting-region": Measurement(
            computed=bool(excess < CLOSE and not outside.failed),
            note=f"{len(ratios)} runs start with up to {ratios[:, 0].max():.2g} times Pi_V / mu_v "
            f"mosquitoes and are within {excess:.1g} of it by week {times[-1]:.0f}; "
            f"{outside.failed} failed.",
        ),
    }


def lyapunov_claims(below: Scenario, above: Scenario, count: int) -> dict[str, Measurement]:
    """Test the usual functions for a host and its vector. The paper argues otherwise."""
    state = _endemic_state(above.problem)
    weight = "Lambda_1 * S_h_star * I_v_star / (Lambda_3 * (N_v - I_v_star) * I_h_star)"
    vectors = f"{volterra('I_v')} + I_v_star - I_v - S_v_star * log((N_v - I_v) / S_v_star)"
    endemic = f"{volterra('S_h')} + {volterra('I_h')} + {weight} * ({vectors})"
    disease_free = "I_h + Lambda_1 * N_h / mu_v * I_v"
    return {
        "sk.dfe.lyapunov": never_increases([_one_year(below, count)], disease_free),
        "sk.endemic.lyapunov": never_increases([_one_year(above, count)], endemic, starred(state)),
    }


def compound_claims(above: Scenario, count: int) -> dict[str, Measurement]:
    mu_h, anywhere = above.problem.parameters["mu_h"], _one_year(above, count)
    state, names = _endemic_state(above.problem), WITHOUT_MEMORY.states
    factors = 0.99 + 0.02 * np.array([halton(i + 1, len(names)) for i in range(count)])
    near = {name: state[name] * factor for name, factor in zip(names, factors.T, strict=True)}
    runs = trajectories(without_memory(above), near, np.linspace(0, LIFETIMES / mu_h, 2001))
    # The mean of I_h' / I_h is a logarithm, which needs no fine grid.
    growth = np.log(runs["I_h"][:, -1] / runs["I_h"][:, 0])
    means = (np.trapezoid(_excess_measure(runs), runs.times) + growth) / runs.times[-1]
    return {
        "sk.compound.bound": Measurement(
            published=-mu_h,
            computed=_excess_measure(anywhere).max(),
            note=f"Evidence, not proof: the greatest mu(B) - I_h'/I_h along {len(anywhere.states)} "
            f"runs of (5.43) from anywhere in the region; {anywhere.failed} more failed.",
        ),
        "sk.compound.q2": Measurement(
            computed=means.max(),
            note=f"Evidence, not proof: the greatest mean of mu(B) over {runs.times[-1]:,.0f} "
            f"weeks in {len(means)} runs of (5.43) near the endemic state; {runs.failed} more "
            "failed. The criterion is for ordinary equations, so it says nothing of (4.8) itself.",
        ),
    }


def _reduced(scenario: Scenario) -> Scenario:
    """Start both totals at rest, where they stay, which makes (3.37) into (4.8)."""
    problem, start = scenario.problem, dict(scenario.problem.initial)
    start["I_v"] *= scenario["infected_scale"]
    start["S_v"] = mosquitoes_at_rest(problem) - start["I_v"]
    start["S_h"] = problem.parameters["N_h"] - start["I_h"] - start["R_h"]
    return scenario.changed(start)


def _seasons(scenario: Scenario, until: float) -> tuple[Solution, Solution]:
    reduced, times = _reduced(scenario), until * np.linspace(0, 1, 201) ** 2
    return solve(reduced.problem, times), solve(without_memory(reduced), times)


def _endemic_state(problem: Problem) -> dict[str, float]:
    for state in endemic_states(problem):
        return state
    raise SolverError("No endemic equilibrium was found. Raise the assumption endemic_r0.")


def _linearised(scenario: Scenario, state: dict[str, float]) -> tuple[dict[str, float], np.ndarray]:
    """The parameters of (5.43) together with a state, and its Jacobian there."""
    problem = without_memory(scenario)
    return {**problem.parameters, **state}, jacobian(problem, state)


def _is_characteristic(values: dict[str, float], matrix: np.ndarray) -> bool:
    """Whether the terms of det L cancel at each eigenvalue, which no scaling of L changes."""
    for root in np.linalg.eigvals(matrix):
        stated = printed.characteristic_matrix(values, root)
        size = sum(abs(stated[range(3), order].prod()) for order in permutations(range(3)))
        if abs(np.linalg.det(stated)) > CLOSE * size:
            return False
    return True


def _wrong_entries(values: dict[str, float], matrix: np.ndarray, last: str) -> set[str]:
    """Compare with the compound, which (5.54) scales. At an equilibrium A_f is zero."""
    scaling = np.ones(3)
    scaling[1:] = values["I_h"] / values["I_v"] if last == "Lambda_1" else 1
    derived = second_additive_compound(matrix) * scaling[:, None] / scaling
    agree = np.isclose(printed.compound_matrix(values, last), derived, rtol=1e-9, atol=0)
    return {f"({i + 1}, {j + 1})" for i, j in np.argwhere(~agree)}


def _one_year(scenario: Scenario, count: int) -> Trajectories:
    problem = without_memory(scenario)
    region = {("S_h", "I_h"): problem.parameters["N_h"], ("I_v",): problem.parameters["N_v"]}
    return trajectories(problem, starts_within(region, count, DESIGN, fill=(0.01, 1)), YEAR)


def _excess_measure(runs: Trajectories) -> np.ndarray:
    """mu(B) - I_h' / I_h, as [run, time]."""
    rates = steady_system(runs.problem).rates(runs.states, runs.constants)
    return compound_bound(runs, printed.SCALING, (1, 2)).measures - rates[..., 1] / runs["I_h"]


def _theorem_figure(scenario: Scenario) -> Figure:
    problem, runs = _reduced(scenario).problem, _seasons(scenario, scenario["horizon"])
    labels = ("With memory, (4.8)", "Approximated, (5.43)")
    return Figure(
        caption="One season of the reduced model, and of the system that Theorem 2.1 makes of it, "
        "from the same start and with the mosquitoes at their equilibrium.",
        panels=[
            Panel(
                x_label=notation.time_label(problem.model),
                y_label=notation.column_label(problem.model, column),
                layers=[line(x.times, x[column], to) for x, to in zip(runs, labels, strict=True)],
            )
            for column in ("I_h", "cases")
        ],
        scheme=scheme_label(problem, DEFAULT_STEP),
        scheme_gap=scheme_gap(problem, scenario["horizon"], DEFAULT_STEP, ["I_h", "cases"]),
    )


def _convergence_figure(below: Trajectories, above: Trajectories, season: float) -> Figure:
    model = below.problem.model
    endemic = hline(_endemic_state(above.problem)["I_h"], "Endemic state", colour="grey")
    first = above.problem.changed(initial=dict(zip(model.states, above.states[0, 0], strict=True)))
    return Figure(
        caption="Infected people in the reduced model, with its memory, from scattered starts on "
        "either side of the threshold. The scheme is compared over the first season of one run.",
        panels=[
            Panel(
                title=f"$R_0$ = {r0(runs.problem):.3g}",
                x_label=notation.time_label(model),
                y_label=notation.column_label(model, "I_h"),
                x_scale="log",
                y_scale="log",
                layers=[line(runs.times, x, colour=0, dash="solid") for x in runs["I_h"][:DRAWN]]
                + marks,
            )
            for runs, marks in ((below, []), (above, [endemic]))
        ],
        scheme=scheme_label(first, DEFAULT_STEP),
        scheme_gap=scheme_gap(first, season, DEFAULT_STEP, ["I_h"]),
    )


def _table_1(problem: Problem) -> Table:
    used = {**problem.parameters, "Pi_V": evaluate("delta * N_h", problem)}
    meanings = {**problem.model.meanings, "Pi_V": "recruitment of mosquitoes"}
    rows = []
    for name, row in printed_table("sk", "table1").items():
        stated = row["value"] or f"{row['low']:g} to {row['high']:g} {row['unit'] or ''}".strip()
        if name == "life_expectancy":
            name, stated = "mu_h", f"1 / ({readable(stated)} {row['unit']})"
        rows.append([name, meanings.get(name, ""), stated, used[name]])
    columns = ["name", "meaning", "printed", "used"]
    return Table(caption="The parameters. Rates are read as weekly.", columns=columns, rows=rows)
