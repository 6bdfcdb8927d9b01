"""Table 1, and the results of sections 2, 4 and 5."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import product

import numpy as np

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import endemic_states, equilibria
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.global_stability import compound_bound, starred, volterra
from fracdengue.analysis.local_sensitivity import r0_indices
from fracdengue.analysis.r0 import next_generation_matrix, r0
from fracdengue.analysis.stability import characteristic_matrix, jacobian, root_near, routh_hurwitz
from fracdengue.analysis.steady import steady_system
from fracdengue.analysis.trajectories import Trajectories, starts_within, trajectories
from fracdengue.errors import SolverError
from fracdengue.models.declaration import Flow, Infection, Model, deaths
from fracdengue.models.operators import Caputo
from fracdengue.models.problem import Problem
from fracdengue.papers.sk import printed
from fracdengue.papers.sk.printed import across_table_1, mosquitoes_at_rest, region_of, with_r0
from fracdengue.papers.sk.settings import Stability
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, hline, line
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve
from fracdengue.solvers.published import DEFAULT_STEP
from fracdengue.solvers.runs import Solution
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.evidence import converges, never_increases, stays_positive, stays_within
from fracdengue.studies.printed_values import parameter_table, r0_table
from fracdengue.studies.sweeps import scheme_gap, scheme_label

RATES = printed.LAMBDAS | {"Lambda_2": printed.RECOVERY}

WITHOUT_MEMORY = Model(
    name="sk_without_memory",
    time_unit="week",
    operator=Caputo("order"),
    humans={"S_h": 1, "I_h": 0},
    vectors={"I_v": 0},
    infected=["I_h", "I_v"],
    parameters=dict.fromkeys(["order", "mu_h", "mu_v", "N_h", "N_v", *RATES], 1.0),
    flows=[
        Flow(None, "S_h", "mu_h * N_h"),
        Infection("S_h", "I_h", "Lambda_1 * S_h * I_v"),
        Flow("I_h", None, "Lambda_2 * I_h"),
        Infection(None, "I_v", "Lambda_3 * (N_v - I_v) * I_h"),
        *deaths("mu_h", "S_h", "I_h"),
        *deaths("mu_v", "I_v"),
    ],
)


def without_memory(problem: Problem) -> Problem:
    values = {name: problem.parameters[name] for name in ("mu_h", "mu_v", "N_h")}
    values |= {name: evaluate(rate, problem) for name, rate in RATES.items()}
    initial = {name: problem.initial[name] for name in WITHOUT_MEMORY.states}
    return Problem.of(WITHOUT_MEMORY, values | {"N_v": mosquitoes_at_rest(problem)}, initial)


def theorem_claim(scenario: Scenario) -> dict[str, Measurement]:
    exact, approximate = _seasons(scenario)
    gap = np.abs(approximate["I_h"] - exact["I_h"]).max() / exact["I_h"].max()
    settling = 1 / scenario.problem.parameters["mu_h"]
    return {
        "sk.theorem-2-1": Measurement(
            published=approximate["cases"][-1],
            computed=exact["cases"][-1],
            note=f"Cases in {exact.times[-1]:g} weeks: {exact['cases'][-1]:,.0f} under (4.8) and "
            f"{approximate['cases'][-1]:,.0f} under (5.43); I_h differs by up to {gap:.0%} of its "
            "peak. The theorem is exact at a steady state, but needs a state that changes little "
            f"while it is remembered, which for people is about {settling:,.0f} weeks.",
        )
    }


def theorem_figure(scenario: Scenario) -> Figure:
    problem, runs = _reduced(scenario), _seasons(scenario)
    labels = ("With memory, (4.8)", "Approximated, (5.43)")
    panels = [
        Panel(
            x_label=notation.time_label(problem.model),
            y_label=notation.column_label(problem.model, column),
            layers=[line(x.times, x[column], name) for x, name in zip(runs, labels, strict=True)],
        )
        for column in ("I_h", "cases")
    ]
    return Figure(
        caption="One season of the reduced model, and of the system that Theorem 2.1 makes of it, "
        "from the same start and with the mosquitoes at their equilibrium.",
        panels=[*panels],
        scheme=scheme_label(problem, DEFAULT_STEP),
        scheme_gap=scheme_gap(problem, scenario["horizon"], DEFAULT_STEP, ["I_h", "cases"]),
    )


def _seasons(scenario: Scenario) -> tuple[Solution, Solution]:
    problem, times = _reduced(scenario), scenario["horizon"] * np.linspace(0, 1, 201) ** 2
    return solve(problem, times), solve(without_memory(problem), times)


def _reduced(scenario: Scenario) -> Problem:
    """Both totals start at rest and so stay there, which makes (3.37) into (4.8)."""
    problem, start = scenario.problem, dict(scenario.problem.initial)
    start["I_v"] *= scenario["infected_scale"]
    start["S_v"] = mosquitoes_at_rest(problem) - start["I_v"]
    start["S_h"] = problem.parameters["N_h"] - start["I_h"] - start["R_h"]
    return problem.changed(initial=start)


def threshold_claims(problem: Problem, sample: Sequence[Problem]) -> dict[str, Measurement]:
    rest, indices = disease_free_state(problem), r0_indices(problem)
    worst = max(abs(evaluate(printed.R0, case) / r0(case) - 1) for case in sample)
    stated = {pair: evaluate(entry, problem) for pair, entry in printed.GENERATIONS.items()}
    matrix, orders = next_generation_matrix(problem), problem.model.orders
    return {
        "sk.r0.formula": Measurement(
            published=evaluate(printed.R0, problem),
            computed=r0(problem),
            note=f"In {len(sample)} other parameter sets, with p and C varied too, the two differ "
            f"by at most {max(worst, 1e-12):.0g} of R0.",
        ),
        "sk.r0.matrix.vector-to-human": Measurement(
            published=stated["I_h", "I_v"], computed=matrix[0, 1], note="The entry of F V^-1."
        ),
        "sk.r0.matrix.human-to-vector": Measurement(
            published=stated["I_v", "I_h"],
            computed=matrix[1, 0],
            note="The printed entry is mu_h times that of F V^-1. The slip does not reach (4.18).",
        ),
        "sk.r0.orders": Measurement(
            computed=all(abs(indices[name]) > 1e-6 for name in orders),
            note=f"The sensitivity indices: {', '.join(f'{x} {indices[x]:.3g}' for x in orders)}.",
        ),
        "sk.dfe": Measurement(
            published=problem.parameters["N_h"], computed=rest["S_h"], note="The value of S_h."
        ),
        "sk.table1.delta": Measurement(
            published=problem.parameters["delta"],
            computed=rest["S_v"] / rest["S_h"],
            note="With Pi_V = delta N_h, delta is a rate of recruitment, and the number of "
            "mosquitoes for each person settles at delta / mu_v.",
        ),
    }


def proposition_claims(sample: Sequence[Problem]) -> dict[str, Measurement]:
    """Stability is that of the model with its memory, by counting characteristic roots."""
    found = []
    for case in sample:
        with suppress(SolverError):  # counted below
            found.append((case, r0(case) > 1, equilibria(case)))
    failed = len(sample) - len(found)
    undecided = f" {failed} more, with an order near 0, could not be decided." if failed else ""
    endemic = [(case, one) for case, _, every in found for one in every if one.endemic]
    checks = {
        "sk.dfe.local": [every[0].stable != above for _, above, every in found],
        "sk.endemic.unique": [len(every) == 1 + above for _, above, every in found],
        "sk.endemic.local": [one.stable for _, one in endemic],
        "sk.routh-hurwitz": [
            routh_hurwitz(jacobian(without_memory(case), one.state)).satisfied
            for case, one in endemic
        ],
    }
    by_roots = "By the characteristic equation with memory"
    methods = (by_roots, "By a search for equilibria", by_roots, "For the Jacobian (5.46)")
    return {
        claim: Measurement(
            computed=all(held) if held else None,
            note=f"{method}, it holds in {sum(held)} of {len(held)} parameter sets from Table 1's "
            f"ranges.{undecided}",
        )
        for (claim, held), method in zip(checks.items(), methods, strict=True)
    }


def endemic_state(problem: Problem) -> dict[str, float]:
    for state in endemic_states(problem):
        return state
    raise SolverError("No endemic equilibrium was found. Raise the assumption endemic_r0.")


def endemic_claims(above: Problem) -> dict[str, Measurement]:
    state, where = endemic_state(above), f"With beta_vh set so that R0 = {r0(above):.3g}."
    found = {
        f"sk.endemic.{name}": Measurement(
            published=evaluate(formula, above), computed=state[name], note=where
        )
        for name, formula in printed.ENDEMIC.items()
    }
    matrix = jacobian(without_memory(above), state)
    return found | _cubic(above, state, matrix) | _roots(above, state, matrix) | _signs(matrix)


def _cubic(above: Problem, state: dict[str, float], matrix: np.ndarray) -> dict[str, Measurement]:
    stated, mended = (
        {name: evaluate(formula, above, state) for name, formula in cubic.items()}
        for cubic in (printed.cubic(), printed.cubic(printed.RECOVERY))
    )
    derived = zip(("A1", "B1", "C1"), routh_hurwitz(matrix).coefficients[1:], strict=True)
    found = {
        f"sk.routh-hurwitz.{name}": Measurement(
            published=stated[name],
            computed=value,
            note="The recovery rate is printed with the exponent 1 - alpha, where (5.43) has "
            f"1 - beta. With 1 - beta the formula gives {mended[name]:.6g}.",
        )
        for name, value in derived
    }
    minor = stated["A1"] * stated["B1"] - stated["C1"]
    found["sk.routh-hurwitz.expansion"] = Measurement(
        published=stated["minor"],
        computed=minor,
        note=f"From the printed A1, B1 and C1. The expansion is {stated['minor'] - minor:.2g} too "
        "large, as its fourth term has 2 mu_h for mu_h. Its sign, which the proof needs, is right.",
    )
    return found


def _roots(above: Problem, state: dict[str, float], matrix: np.ndarray) -> dict[str, Measurement]:
    eigenvalues = np.linalg.eigvals(matrix)
    slowest = max(eigenvalues, key=lambda z: (z.real, z.imag))
    root = root_near(characteristic_matrix(above, state), slowest)
    return {
        "sk.characteristic-equation": Measurement(
            published=abs(slowest),
            computed=abs(root),
            note=f"The size of the slowest root, a week: the cubic (with 1 - beta) has "
            f"{slowest:.3g} and the equation with memory {root:.3g}. The cubic has mu^(1 - order) "
            "where the Laplace transform of a memory term has (lambda + mu)^(1 - order).",
        )
    }


def _signs(matrix: np.ndarray) -> dict[str, Measurement]:
    """The entries of (5.46) keep their signs throughout the interior of the region."""
    off_diagonal = matrix - np.diag(np.diag(matrix))
    working = [
        signs
        for signs in product((1, -1), repeat=3)
        if (np.outer(signs, signs) * off_diagonal <= 0).all()
    ]
    note = f"H = diag{working[0]} does it, and gives the matrix (5.48)." if working else ""
    return {
        "sk.competitive": Measurement(computed=bool(working), note=note),
        "sk.competitive.matrix": Measurement(computed=printed.SIGNS in working, note=note),
    }


#: A long run lasts this many human lifetimes, the slowest time scale of the model.
LIFETIMES = 20
CLOSE = 1e-4
#: Weeks. Later, a run of (5.43) may hold too few infected for a floating-point number.
YEAR = np.linspace(0, 52, 105)
DRAWN = 8


def long_runs(problem: Problem, count: int, seed: int) -> Trajectories:
    """From anywhere on the face of D on which (3.37) is (4.8)."""
    starts = starts_within(region_of(problem), count, seed, fill=(1, 1))
    times = np.geomspace(0.01, LIFETIMES / problem.parameters["mu_h"], 241)
    return trajectories(problem, starts, times)


def convergence_claims(below: Trajectories, above: Trajectories) -> dict[str, Measurement]:
    state = endemic_state(above.problem)
    worst = max(np.abs(above[name][:, -1] / value - 1).max() for name, value in state.items())
    return {
        "sk.positivity": stays_positive([below, above]),
        "sk.dfe.global": converges([below], disease_free_state(below.problem), CLOSE),
        "sk.endemic.global": converges([above], state, CLOSE),
        "sk.theorem-2-1.steady-state": Measurement(
            computed=worst < CLOSE,
            note=f"{len(above.states)} long runs with memory end within "
            f"{max(worst, above.rtol):.1g} of the solution of (5.21), in every compartment.",
        ),
    }


def region_claims(problem: Problem, count: int, seed: int) -> dict[str, Measurement]:
    region, mosquitoes = region_of(problem), tuple(problem.model.vectors)
    people = starts_within(region, count, seed, fill=(1, 1))
    times = np.linspace(0, 20 / problem.parameters["mu_v"], 141)
    inside, outside = (
        trajectories(
            problem,
            people | starts_within({mosquitoes: region[mosquitoes]}, count, seed, fill),
            times,
        )
        for fill in ((0.1, 1), (1, 10))
    )
    ratios = np.sum([outside[name] for name in mosquitoes], axis=0) / region[mosquitoes]
    excess = max(np.abs(ratios[:, -1] - 1).max(), outside.rtol)
    return {
        "sk.invariant-region": stays_within([inside], region),
        "sk.attracting-region": Measurement(
            computed=bool(excess < CLOSE and not outside.failed),
            note=f"{len(ratios)} runs start with up to {ratios[:, 0].max():.2g} times Pi_V / mu_v "
            f"mosquitoes and are within {excess:.1g} of it by week {times[-1]:.0f}; "
            f"{outside.failed} failed.",
        ),
    }


def lyapunov_claims(
    below: Problem, above: Problem, count: int, seed: int
) -> dict[str, Measurement]:
    """The paper argues otherwise; these are the usual functions for a host and its vector."""
    state = endemic_state(above)
    weight = "Lambda_1 * S_h_star * I_v_star / (Lambda_3 * (N_v - I_v_star) * I_h_star)"
    vectors = f"{volterra('I_v')} + I_v_star - I_v - S_v_star * log((N_v - I_v) / S_v_star)"
    endemic = f"{volterra('S_h')} + {volterra('I_h')} + {weight} * ({vectors})"
    return {
        "sk.dfe.lyapunov": never_increases(
            [_one_year(below, count, seed)], "I_h + Lambda_1 * N_h / mu_v * I_v"
        ),
        "sk.endemic.lyapunov": never_increases(
            [_one_year(above, count, seed)], endemic, starred(state)
        ),
    }


def compound_claims(above: Problem, count: int, seed: int) -> dict[str, Measurement]:
    mu_h, anywhere = above.parameters["mu_h"], _one_year(above, count, seed)
    excess = _excess_measure(anywhere).max()
    state, generator = endemic_state(above), np.random.default_rng(seed)
    near = {x: state[x] * generator.uniform(0.99, 1.01, count) for x in ("S_h", "I_h", "I_v")}
    runs = trajectories(without_memory(above), near, np.linspace(0, LIFETIMES / mu_h, 2001))
    # The mean of I_h' / I_h is a logarithm, which needs no fine grid.
    growth = np.log(runs["I_h"][:, -1] / runs["I_h"][:, 0])
    means = (np.trapezoid(_excess_measure(runs), runs.times) + growth) / runs.times[-1]
    return {
        "sk.compound.bound": Measurement(
            published=-mu_h,
            computed=excess,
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


def convergence_figure(below: Trajectories, above: Trajectories, season: float) -> Figure:
    model = below.problem.model
    panels = [
        Panel(
            title=f"$R_0$ = {r0(runs.problem):.3g}",
            x_label=notation.time_label(model),
            y_label=notation.column_label(model, "I_h"),
            x_scale="log",
            y_scale="log",
            layers=[
                *(line(runs.times, x, colour=0, dash="solid") for x in runs["I_h"][:DRAWN]),
                *marks,
            ],
        )
        for runs, marks in (
            (below, []),
            (above, [hline(endemic_state(above.problem)["I_h"], "Endemic state", colour="grey")]),
        )
    ]
    first = above.problem.changed(initial=dict(zip(model.states, above.states[0, 0], strict=True)))
    return Figure(
        caption="Infected people in the reduced model, with its memory, from random starts on "
        "either side of the threshold. The scheme is compared over the first season of one run.",
        panels=[*panels],
        scheme=scheme_label(first, DEFAULT_STEP),
        scheme_gap=scheme_gap(first, season, DEFAULT_STEP, ["I_h"]),
    )


def _one_year(problem: Problem, count: int, seed: int) -> Trajectories:
    region = {("S_h", "I_h"): problem.parameters["N_h"], ("I_v",): mosquitoes_at_rest(problem)}
    starts = starts_within(region, count, seed, fill=(0.01, 1))
    return trajectories(without_memory(problem), starts, YEAR)


def _excess_measure(runs: Trajectories) -> np.ndarray:
    """mu(B) - I_h' / I_h, as [run, time]."""
    rates = steady_system(runs.problem).rates(runs.states, runs.constants)
    return compound_bound(runs, printed.SCALING, (1, 2)).measures - rates[..., 1] / runs["I_h"]


#: The R0 at which the disease-free results are tested, if the config's values are above 1.
SUBCRITICAL = 0.9


def stability(context: Context[Stability]) -> Results:
    problem, scenario = context.problem, context.scenario
    count, seed = context.settings.starts, context.seed("starts in the region")
    sample = list(across_table_1(problem, context.settings.samples, context.seed("table 1")))
    below = problem if r0(problem) < 1 else with_r0(problem, SUBCRITICAL)
    above = with_r0(problem, scenario["endemic_r0"])
    dying, lasting = (long_runs(case, count, seed) for case in (below, above))
    measurements = {
        **threshold_claims(problem, sample),
        **proposition_claims(sample),
        **convergence_claims(dying, lasting),
        **region_claims(above, count, seed),
        **lyapunov_claims(below, above, count, seed),
        **compound_claims(above, count, seed),
        **context.under_assumptions(theorem_claim),
        **context.under_assumptions(_endemic_claims),
    }
    return Results(
        measurements=measurements,
        figures={
            "approximation": theorem_figure(scenario),
            "convergence": convergence_figure(dying, lasting, scenario["horizon"]),
        },
        tables={
            "table1": _table_1(problem),
            "r0": r0_table(problem, printed.R0),
        },
    )


def _table_1(problem: Problem) -> Table:
    table = parameter_table(problem, printed.TABLE_1, "The parameters. Rates are read as weekly.")
    recruited = problem.parameters["delta"] * problem.parameters["N_h"]
    last = ["Pi_V", "Recruitment of mosquitoes", "delta N_h", recruited]
    return table.model_copy(update={"rows": [*table.rows, last]})


def _endemic_claims(scenario: Scenario) -> dict[str, Measurement]:
    return endemic_claims(with_r0(scenario.problem, scenario["endemic_r0"]))
