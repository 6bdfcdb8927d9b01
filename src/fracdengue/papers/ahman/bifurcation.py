"""The bifurcation at R0 = 1: its direction and cause, and the paper's centre-manifold algebra."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

from fracdengue.analysis.bifurcation import (
    Branch,
    CentreManifold,
    centre_manifold,
    endemic_branches,
)
from fracdengue.analysis.r0 import thresholds
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import value_of
from fracdengue.models.problem import Problem
from fracdengue.papers.ahman import printed
from fracdengue.papers.ahman.settings import Threshold
from fracdengue.report.figure import Figure, Panel
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.report.wording import listed, readable
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.bifurcation import CAPTION, bifurcation_panel
from fracdengue.studies.context import Context
from fracdengue.studies.quantities import Quantities

PARAMETER = "rho_2"
#: The branch is followed between these multiples of the threshold.
SPAN = (1e-3, 2.0)
NO_THRESHOLD = "No value of rho_2 makes R0 = 1."
CONSTANT, LIVE, NO_ROUTE, NO_DEATHS = "T_hm constant", "all routes", "eta_2 = 0", "delta_h = 0"
TITLES = {
    CONSTANT: "$T_{hm}$ constant",
    LIVE: "$T_{hm}$ changing",
    NO_ROUTE: r"$T_{hm}$ changing, $\eta_2$ = 0",
    NO_DEATHS: r"$T_{hm}$ changing, $\delta_h$ = 0",
}


@dataclass(frozen=True)
class Bifurcation:
    """The equilibria near R0 = 1, as rho_2 varies."""

    problem: Problem
    #: None if no rho_2 makes R0 = 1.
    local: CentreManifold | None
    branches: list[Branch]

    @classmethod
    def of(cls, problem: Problem) -> Self:
        # With T_hm constant, the threshold lies some 14 decades above a probability.
        found = thresholds(problem, PARAMETER, 1e-12, 1e30)
        if not found:
            return cls(problem, None, [])
        low, high = (found[0] * factor for factor in SPAN)
        local = centre_manifold(problem, PARAMETER, found[0])
        return cls(problem, local, endemic_branches(problem, PARAMETER, low, high, step=0.8))

    @property
    def fold(self) -> tuple[float, float] | None:
        """rho_2 and R0 at the lowest fold."""
        folds = [(one.values[i], one.r0[i]) for one in self.branches for i in one.folds]
        return min(folds, default=None)

    @property
    def is_backward(self) -> bool:
        """Whether a stable endemic state has R0 < 1: by continuation, not by the coefficients."""
        return any((one.stable & (one.r0 < 1 - 1e-6)).any() for one in self.branches)

    @property
    def direction(self) -> str:
        return "backward" if self.is_backward else "forward" if self.local else "absent"

    def panel(self, title: str) -> Panel:
        at = self.local.threshold if self.local else 1
        span = at * SPAN[0], at * SPAN[1]
        return bifurcation_panel(self.problem, self.branches, PARAMETER, span, title)


Variants = dict[str, Bifurcation]


def bifurcation_results(context: Context[Threshold]) -> Results:
    """Follow the endemic branch under both readings of T_hm, and test what is said of it."""
    variants = variants_of(context.problem)
    constant = variants[CONSTANT]
    measurements = {
        **context.under_assumptions(partial(_direction, variants), only=["total_population"]),
        **_signs(variants),
        **_null_vectors(replace(context.scenario, problem=constant.problem), constant.local),
    }
    figure = Figure(
        caption="The equilibria as rho_2 varies. T_hm is constant in (a), as in the paper's "
        "analysis, and the changing total in the others: with every route (b), without "
        f"transmission between mosquitoes (c), and without human deaths from dengue (d). {CAPTION} "
        + _least_probability(variants[LIVE]).note,
        panels=[one.panel(TITLES[name]) for name, one in variants.items()],
        columns=2,
    )
    return Results(
        measurements=measurements,
        figures={"bifurcation": figure},
        tables={"bifurcation": _coefficients(variants)},
    )


def variants_of(problem: Problem) -> Variants:
    """With T_hm constant; and with T_hm the changing total, whole and without one mechanism."""

    def with_total(text: str) -> Problem:
        model = replace(problem.model, definitions={**problem.model.definitions, "T_hm": text})
        return Problem.of(model, problem.parameters, problem.initial)

    if _is_constant(problem.model):
        constant, live = problem, with_total(" + ".join(problem.model.states))
    else:
        constant, live = with_total(repr(sum(problem.initial.values()))), problem
    return {
        CONSTANT: Bifurcation.of(constant),
        LIVE: Bifurcation.of(live),
        NO_ROUTE: Bifurcation.of(live.changed({"eta_2": 0})),
        NO_DEATHS: Bifurcation.of(live.changed({"delta_h": 0})),
    }


def _is_constant(model: Model) -> bool:
    return not set(model.names_behind("T_hm")) & set(model.states)


def _direction(variants: Variants, scenario: Scenario) -> dict[str, Measurement]:
    constant, live, no_route, no_deaths = variants.values()
    in_use = constant if _is_constant(scenario.problem.model) else live
    both = (
        f"The bifurcation is {constant.direction} with T_hm constant, as in the paper's own "
        f"derivatives, and {live.direction} with T_hm the changing total."
    )
    least = _least_probability(live)
    absent = "" if in_use.local else NO_THRESHOLD
    return {
        "ahman.bifurcation.backward": Measurement(
            computed=in_use.is_backward, note=f"{both} {least.note}", inconclusive=absent
        ),
        "ahman.bifurcation.mechanism": Measurement(
            computed=in_use.is_backward and not no_route.is_backward,
            note=f"{both} With the latter it is {no_route.direction} at eta_2 = 0, and "
            f"{no_deaths.direction} at delta_h = 0, without human deaths from dengue. {least.note}",
            inconclusive=absent,
        ),
        "ahman.bifurcation.probability": least,
    }


def _least_probability(live: Bifurcation) -> Measurement:
    if not live.local:
        return Measurement(computed=None, inconclusive=NO_THRESHOLD)
    least, radius = live.fold or (live.local.threshold, 1.0)
    beyond = " That is above 1, the most that a probability can be." if least > 1 else ""
    return Measurement(
        computed=least,
        note=f"With the changing total, an endemic state needs rho_2 of at least "
        f"{readable(least, 2)}, where R0 is {radius:.2g}.{beyond}",
    )


def _signs(variants: Variants) -> dict[str, Measurement]:
    found = {name: (one.local, one.direction) for name, one in variants.items() if one.local}
    tested = [way for local, way in found.values() if local.a < 0 < local.b]
    signs = [f"{way} with a = {local.a:.3g} ({name})" for name, (local, way) in found.items()]
    local = variants[CONSTANT].local
    return {
        "ahman.bifurcation.sign-of-a": Measurement(
            computed=all(way == "backward" for way in tested),
            inconclusive="" if tested else "No case has a < 0 and b > 0.",
            note=f"Following the branch itself shows it to be {listed(signs) or 'absent'}. "
            "Unless it is called constant, T_hm is the changing total. "
            "Castillo-Chavez and Song's theorem asks for a > 0 for a backward bifurcation.",
        ),
        "ahman.bifurcation.sign-of-b": Measurement(
            computed=local.b if local else None,
            inconclusive="" if local else NO_THRESHOLD,
            note="With T_hm constant, and the infected entries of w summing to 1 = v.w. The "
            "printed expression for b has a factor x8, which is 0 at the disease-free state.",
        ),
    }


def _null_vectors(scenario: Scenario, local: CentreManifold | None) -> dict[str, Measurement]:
    """Test each printed relation alone, by giving it the true vectors, B2 and a1 to a4."""
    claims = [f"ahman.bifurcation.{name}" for name in "wva"]
    if not local:
        absent = Measurement(computed=None, inconclusive=NO_THRESHOLD)
        return dict.fromkeys(claims, absent)
    value = Quantities(scenario).changed({PARAMETER: local.threshold})
    names = ["T_hm", *(f"a{i}" for i in range(1, 5)), *(f"B{i}" for i in range(1, 9))]
    values = {name: value(f"disease_free({name})") for name in names}
    values |= {**value.problem.parameters, "B2": value("mu_h + sigma"), "mm": value("derived_mm")}
    for letter, vector in (("w", local.right), ("v", local.left)):
        values |= {f"{letter}{i}": x for i, x in enumerate(vector.values(), start=1)}

    def compared(relations: dict[str, str]) -> tuple[bool, str]:
        stated = {name: value_of(formula, values) for name, formula in relations.items()}
        wrong = [x for x in stated if not math.isclose(stated[x], values[x], rel_tol=1e-6)]
        gaps = "".join(
            f" The printed {x} is {readable(stated[x], 3)}, and the true one "
            f"{readable(values[x], 3)}."
            for x in wrong
        )
        held = f"{len(stated) - len(wrong)} of the {len(stated)} printed relations hold"
        return not wrong, f"At R0 = 1, with T_hm constant, {held}.{gaps}"

    (w_holds, of_w), (v_holds, of_v) = compared(printed.RIGHT), compared(printed.LEFT)
    amended = value_of(printed.A.replace("(v3*w1 - 1)", "v3*w1"), values)
    found = [
        Measurement(computed=w_holds, note=of_w),
        Measurement(
            computed=v_holds and values["v1"] > 0, note=f"{of_v} The true v1 is {values['v1']:g}."
        ),
        Measurement(
            published=value_of(printed.A, values),
            computed=local.a / 2,
            note="With the true w and v, T_hm constant, and each mixed derivative counted once, as "
            f"in the paper. Without the term from v1 w1 = 1 the expression gives {amended:.6g}.",
        ),
    ]
    return dict(zip(claims, found, strict=True))


def _coefficients(variants: Variants) -> Table:
    rows: list[list] = [
        [
            name,
            *((one.local.threshold, one.local.a, one.local.b) if one.local else [None] * 3),
            one.direction,
            *(one.fold or [None] * 2),
        ]
        for name, one in variants.items()
    ]
    return Table(
        caption="The centre-manifold coefficients at R0 = 1, and the fold of the endemic branch. "
        "After the first row, T_hm is the changing total.",
        columns=["case", "rho_2 at R0 = 1", "a", "b", "direction", "rho_2 at fold", "R0 at fold"],
        rows=rows,
    )
