"""The paper's equations, equilibria, R0, local stability and bifurcation, against system (9)."""

from dataclasses import dataclass

import numpy as np

from fracdengue.analysis.bifurcation import (
    Branch,
    CentreManifold,
    centre_manifold,
    endemic_branches,
)
from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import endemic_states
from fracdengue.analysis.evaluation import array_function, evaluate
from fracdengue.analysis.global_sensitivity import latin_hypercube
from fracdengue.analysis.r0 import next_generation_matrix, r0, r0_in_parts, thresholds
from fracdengue.analysis.stability import jacobian, local_stability, routh_hurwitz
from fracdengue.errors import SolverError
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations, parse
from fracdengue.papers.ahman import printed
from fracdengue.papers.ahman.settings import Threshold
from fracdengue.report.figure import Figure
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.bifurcation import CAPTION, bifurcation_panel
from fracdengue.studies.context import Context, once_per_case
from fracdengue.studies.printed_values import printed_r0

#: By route: the compartment newly infected, and the one whose entrant infects it.
ROUTES = {"hh": ("H_E", "H_E"), "mm": ("M_E", "M_E"), "mh": ("H_E", "M_E"), "hm": ("M_E", "H_E")}
WHY_A_PART_DIFFERS = {
    "hh": "Equation (16) has a factor omega that (10) lacks, and takes H_S as "
    "Lambda_H / (mu_h + epsilon), which leaves out the return from H_V.",
    "mm": "Equation (16) has a factor omega that (10) and the paper's own a4 lack.",
    "mh": "Equation (16) takes H_S as Lambda_H / (mu_h + epsilon), and pairs this route with the "
    "time that a person is infectious, where the matrix has a mosquito's.",
    "hm": "Equation (16) pairs this route with the time that a mosquito is infectious, where the "
    "matrix has a person's. That exchange cancels in R0.",
}


def parts_of_r0(problem: Problem) -> dict[str, float]:
    matrix, place = next_generation_matrix(problem), list(problem.model.infected).index
    return {route: matrix[place(new), place(old)] for route, (new, old) in ROUTES.items()}


def equation_claims(problem: Problem) -> dict[str, Measurement]:
    rates = equations(problem.model).right_hand_side
    return {
        f"ahman.{claim}": Measurement(
            published=evaluate(rate, problem),
            computed=evaluate(rates[state], problem),
            note=f"The rate of {state} at the initial state. System (9) and Table 2 have epsilon "
            "for vaccination and sigma for waning.",
        )
        for claim, (state, rate) in printed.RATES.items()
    }


def disease_free_claims(problem: Problem) -> dict[str, Measurement]:
    rest = disease_free_state(problem)
    stated = {name: evaluate(formula, problem) for name, formula in printed.DISEASE_FREE.items()}
    point = dict.fromkeys(rest, 0.0) | stated
    drift = evaluate(equations(problem.model).right_hand_side["H_V"], problem, point)
    people = sum(problem.initial[name] for name in problem.model.humans)
    notes = {
        "H_S": f"At the printed point H_V changes by {drift:.3g} a day under (9). The steady state "
        f"has H_S = {rest['H_S']:.5g} and H_V = {rest['H_V']:.5g}: recruitment sustains "
        f"{rest['H_S'] + rest['H_V']:.3g} people, against {people:,.0f} at the start.",
        "H_V": "The printed point exchanges epsilon and sigma, and leaves out the return to H_S.",
        "M_S": "Recruitment over mortality.",
    }
    ids = {"H_S": "ahman.dfe", "H_V": "ahman.dfe.H_V", "M_S": "ahman.dfe.M_S"}
    return {
        ids[name]: Measurement(published=value, computed=rest[name], note=notes[name])
        for name, value in stated.items()
    }


def r0_claims(problem: Problem) -> dict[str, Measurement]:
    parts, radius = parts_of_r0(problem), r0(problem)
    found = {
        f"ahman.r0.{route}": Measurement(
            published=printed_r0(problem, formula),
            computed=parts[route],
            note=WHY_A_PART_DIFFERS[route],
        )
        for route, formula in printed.PARTS.items()
    }
    by_formula = printed_r0(problem, printed.R0)
    found["ahman.r0"] = Measurement(
        published=by_formula,
        computed=radius,
        note=f"The spectral radius at the true disease-free state is {radius / by_formula:.3g} "
        "times the printed formula, which leaves out the people who return from H_V to H_S. T_hm "
        "is the same in both.",
    )
    found["ahman.r0.form"] = Measurement(
        published=_value(printed.R0_OF_PARTS.format_map({x: x for x in parts}), parts),
        computed=radius,
        note="With the entries of the next-generation matrix as the four parts.",
    )
    return found


def r0_table(problem: Problem) -> Table:
    derived, parts = r0_in_parts(problem.model), parts_of_r0(problem)
    rows: list[list] = []
    for route, (new, old) in ROUTES.items():
        formula = printed.PARTS[route]
        rows += [
            [f"R0_{route}", "printed", str(parse(formula)), printed_r0(problem, formula)],
            [f"R0_{route}", "derived", str(derived[f"K[{new},{old}]"]), parts[route]],
        ]
    whole = printed.R0_OF_PARTS.format_map({route: f"R0_{route}" for route in ROUTES})
    rows += [
        ["R0", "printed", whole, printed_r0(problem, printed.R0)],
        ["R0", "derived", whole, r0(problem)],
    ]
    return Table(
        caption="R0 and its four parts, by equation (16) and from the next-generation matrix. "
        "H_S, M_S and T_hm are taken at the disease-free state.",
        columns=["quantity", "reading", "formula", "value"],
        rows=rows,
    )


def endemic_claims(above: Problem) -> dict[str, Measurement]:
    """`above` has R0 > 1. Each printed relation is evaluated at the true equilibrium."""
    states = endemic_states(above)
    where = f"At the equilibrium with rho_2 = {above.parameters['rho_2']:.4g}"
    if not states:
        absent = Measurement(computed=None, note="No endemic equilibrium was found.")
        return {f"ahman.endemic.{name}": absent for name in ("H_S", "H_V", "others")}
    state = states[-1]
    stated = {name: evaluate(formula, above, state) for name, formula in printed.ENDEMIC.items()}
    reasons = {"H_S": "leaves out the return from H_V", "H_V": "exchanges epsilon and sigma"}
    found = {
        f"ahman.endemic.{name}": Measurement(
            published=stated[name],
            computed=state[name],
            note=f"{where}. The printed relation {reason}.",
        )
        for name, reason in reasons.items()
    }
    held = [bool(np.isclose(stated[x], state[x], 1e-6, 0)) for x in stated if x not in reasons]
    found["ahman.endemic.others"] = Measurement(
        computed=all(held), note=f"{where}, {sum(held)} of the {len(held)} hold to six digits."
    )
    return found


def eigenvalue_claim(problem: Problem) -> dict[str, Measurement]:
    humans = jacobian(problem, disease_free_state(problem))[:2, :2]
    return {
        "ahman.eigenvalue.lambda_4": Measurement(
            published=evaluate(printed.LAMBDA_4, problem),
            computed=np.linalg.eigvals(humans).real.max(),
            note="The printed expression inherits B2 = mu_h + epsilon from (12). With "
            "B2 = mu_h + sigma it is -mu_h, which is negative as the proof requires.",
        )
    }


def quartic_claims(above: Problem) -> dict[str, Measurement]:
    """The true parts of R0 go into the printed coefficients, so that only their form is tested."""
    rest, parts = disease_free_state(above), parts_of_r0(above)
    infected = np.isin(above.model.states, list(above.model.infected))
    test = routh_hurwitz(jacobian(above, rest)[infected][:, infected])
    values = parts | {f"B{i}": evaluate(formula, above) for i, formula in printed.B.items()}
    where = f"At rho_2 = {above.parameters['rho_2']:.4g}, where R0 = {r0(above):.3g}"
    notes = dict.fromkeys(printed.QUARTIC, f"{where}.")
    notes["Q4"] = f"{where}. It has R0_mm R0_hm where the determinant has R0_mh R0_hm."
    found = {
        f"ahman.routh-hurwitz.{name}": Measurement(
            published=_value(formula, values), computed=coefficient, note=notes[name]
        )
        for (name, formula), coefficient in zip(
            printed.QUARTIC.items(), test.coefficients[1:], strict=True
        )
    }
    largest = max(parts["hh"], parts["mm"], parts["mm"] * parts["hm"])
    found["ahman.routh-hurwitz.conditions"] = Measurement(
        computed=bool(largest >= 1 or test.satisfied),
        note=f"{where}, the largest of the three is {largest:.2g}, and the Routh-Hurwitz test "
        f"finds the disease-free state {'stable' if test.satisfied else 'unstable'}.",
    )
    return found


def stability_claim(problem: Problem, threshold: float) -> dict[str, Measurement]:
    cases = [
        problem.changed({"rho_2": threshold * factor, "alpha": order})
        for factor in (0.01, 0.5, 0.99, 1.01, 2, 100)
        for order in (0.5, 0.7, 1)
    ]
    agree = [local_stability(x, disease_free_state(x)).stable == (r0(x) < 1) for x in cases]
    return {
        "ahman.dfe.stability": Measurement(
            computed=all(agree),
            note=f"By Matignon's criterion it is so in {sum(agree)} of {len(agree)} cases, at "
            "three orders and on both sides of the threshold, with the derived R0.",
        )
    }


def _value(formula: str, values: dict[str, float]) -> float:
    return float(array_function(list(values), parse(formula))(values))


PARAMETER = "rho_2"
#: The branch is followed between these multiples of the threshold.
SPAN = (1e-3, 2.0)
#: The parameter that each variant sets to zero, and its panel's title.
VARIANTS = {
    None: "All routes",
    "eta_2": r"$\eta_2$ = 0",
    "delta_h": r"$\delta_h$ = 0",
}


@dataclass(frozen=True)
class Bifurcation:
    problem: Problem
    local: CentreManifold
    branches: list[Branch]

    @classmethod
    def of(cls, problem: Problem) -> "Bifurcation":
        # With T_hm held at the initial total, the threshold lies some 14 decades up.
        found = thresholds(problem, PARAMETER, 1e-12, 1e30)
        if not found:
            raise SolverError("R0 does not cross 1 as rho_2 varies. Check the other parameters.")
        low, high = (found[0] * factor for factor in SPAN)
        local = centre_manifold(problem, PARAMETER, found[0])
        return cls(problem, local, endemic_branches(problem, PARAMETER, low, high, step=0.8))

    @property
    def fold(self) -> tuple[float, float] | tuple[None, None]:
        """The parameter and R0 at the lowest fold."""
        folds = [(one.values[i], one.r0[i]) for one in self.branches for i in one.folds]
        return min(folds) if folds else (None, None)

    @property
    def is_bistable(self) -> bool:
        """By continuation, which does not rest on the coefficients."""
        return any((one.stable & (one.r0 < 1 - 1e-6)).any() for one in self.branches)

    @property
    def direction(self) -> str:
        return "backward" if self.is_bistable else "forward"


Variants = dict[str | None, Bifurcation]


def variants_of(problem: Problem) -> Variants:
    return {name: Bifurcation.of(problem.changed({name: 0} if name else {})) for name in VARIANTS}


def bifurcation_claims(variants: Variants) -> dict[str, Measurement]:
    whole, no_route, no_deaths = variants.values()
    local, (fold, least_r0) = whole.local, whole.fold
    note = f"At the threshold rho_2 = {local.threshold:.4g}, a = {local.a:.3g}"
    if fold is not None:
        note += f"; the endemic branch folds at rho_2 = {fold:.4g}, where R0 = {least_r0:.4g}"
        note += ". Both lie above 1, the most that a probability can be" if fold > 1 else ""
    signs = "; ".join(
        f"a = {one.local.a:.3g} where it is {one.direction}" for one in (whole, no_deaths)
    )
    stated = printed_r0(whole.problem, printed.THRESHOLD)
    found = {
        "backward": Measurement(
            computed=whole.is_bistable and local.backward,
            note=f"{note}. It needs a T_hm that shrinks as people die. With T_hm constant, as in "
            "the paper's own derivatives, the bifurcation is forward.",
        ),
        "mechanism": Measurement(
            computed=whole.is_bistable and not no_route.is_bistable,
            note=f"The bifurcation is {whole.direction} with every route, {no_route.direction} "
            f"with eta_2 = 0 and {no_deaths.direction} with delta_h = 0, which removes human "
            "deaths from dengue.",
        ),
        "sign-of-a": Measurement(
            computed=all(one.is_bistable == (one.local.a < 0) for one in variants.values()),
            note=f"With the direction found by continuation, with and without delta_h: {signs}. "
            "Castillo-Chavez and Song's theorem asks for a > 0.",
        ),
        "sign-of-b": Measurement(
            computed=local.b, note="The infected entries of w sum to 1 = v.w."
        ),
        "threshold": Measurement(
            published=stated if np.isfinite(stated) else np.nan,
            computed=local.threshold,
            note="R0 = 1 where R0_mh R0_hm = (1 - R0_hh)(1 - R0_mm). The printed expression, with "
            "its R01, R03 and R04 read as R0_hh, R0_hm and R0_mm, does not solve that.",
        ),
    }
    return {f"ahman.bifurcation.{claim}": measurement for claim, measurement in found.items()}


def reservoir_claim(problem: Problem, samples: int, seed: int) -> dict[str, Measurement]:
    """Search where the claim says to: R0_mm from 1 to 3, with the other routes weak or strong."""
    per_unit = parts_of_r0(problem.changed({"eta_2": 1}))["mm"]
    routes = ("rho_1", "rho_2", "eta_1")
    design = latin_hypercube(dict.fromkeys(routes, (-6, 0)) | {"mm": (1, 3)}, samples, seed)
    cases = [
        problem.changed({x: 10 ** design[x][i] for x in routes} | {"eta_2": part / per_unit})
        for i, part in enumerate(design["mm"])
    ]
    radii = np.array([r0(case) for case in cases])
    return {
        "ahman.bifurcation.reservoir": Measurement(
            computed=bool((radii < 1).any()),
            note=f"In {samples} parameter sets with R0_mm above 1, the least R0 is "
            f"{radii.min():.4g}. The spectral radius of a non-negative matrix is never below a "
            "diagonal entry, and the same holds for the printed formula.",
        )
    }


def diagram(variants: Variants) -> Figure:
    panels = [
        bifurcation_panel(
            one.problem, one.branches, PARAMETER, _span(one.local.threshold), VARIANTS[name]
        )
        for name, one in variants.items()
    ]
    return Figure(
        caption="The equilibria as rho_2 varies: with every route, without transmission between "
        f"mosquitoes (eta_2 = 0), and without human deaths from dengue (delta_h = 0). {CAPTION}",
        panels=[*panels],
    )


def coefficients(variants: Variants) -> Table:
    rows: list[list] = [
        [
            f"{name} = 0" if name else "all routes",
            *(one.local.threshold, one.local.a, one.local.b, one.direction, *one.fold),
        ]
        for name, one in variants.items()
    ]
    return Table(
        caption="The centre-manifold coefficients at R0 = 1, and the fold of the endemic branch.",
        columns=["case", "rho_2 at R0 = 1", "a", "b", "direction", "rho_2 at fold", "R0 at fold"],
        rows=rows,
    )


def _span(threshold: float) -> tuple[float, float]:
    return threshold * SPAN[0], threshold * SPAN[1]


def threshold(context: Context[Threshold]) -> Results:
    remembered = once_per_case(lambda scenario: variants_of(scenario.problem))

    def measure(scenario: Scenario) -> dict[str, Measurement]:
        problem, variants = scenario.problem, remembered(scenario)
        threshold = variants[None].local.threshold
        above = problem.changed({"rho_2": 2 * threshold})
        return {
            **equation_claims(problem),
            **disease_free_claims(problem),
            **r0_claims(problem),
            **endemic_claims(above),
            **eigenvalue_claim(problem),
            **quartic_claims(above),
            **stability_claim(problem, threshold),
            **bifurcation_claims(variants),
            **reservoir_claim(problem, context.settings.samples, context.seed("routes")),
            "ahman.dies-out": _dies_out(problem),
        }

    variants = remembered(context.scenario)
    return Results(
        measurements=context.under_assumptions(once_per_case(measure)),
        figures={"bifurcation": diagram(variants)},
        tables={
            "r0": r0_table(context.problem),
            "bifurcation": coefficients(variants),
        },
    )


def _dies_out(problem: Problem) -> Measurement:
    radius, count = r0(problem), len(endemic_states(problem))
    return Measurement(
        computed=radius < 1 and not count,
        note=f"R0 is {radius:.4g}, and the search finds {count} endemic equilibria.",
    )
