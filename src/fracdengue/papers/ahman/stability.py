"""Test what the paper says in general of R0 and of the disease-free state's stability."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import endemic_states, equilibria
from fracdengue.analysis.stability import jacobian
from fracdengue.models.expressions import value_of
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import parse
from fracdengue.papers.ahman import printed
from fracdengue.papers.ahman.bifurcation import bifurcation_results
from fracdengue.papers.ahman.settings import Threshold
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.report.wording import readable
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.quantities import Quantities
from fracdengue.studies.search import halton

ROUTES = ("hh", "mm", "mh", "hm")
PROBABILITIES = ("rho_1", "rho_2", "eta_1", "eta_2")
#: The factor within which a parameter set has each of Table 2's rates.
SPREAD = 4


def threshold(context: Context[Threshold]) -> Results:
    """Test the statements on stability and on the bifurcation, and tabulate R0."""
    cases = parameter_sets(context.scenario, context.settings.samples)
    measurements = {
        **_stability(cases, context.scenario),
        **_quartic(cases),
        **_routh_hurwitz(cases),
        "ahman.bifurcation.reservoir": _reservoir(cases),
    }
    found = Results(measurements=measurements, tables={"r0": r0_table(context.scenario)})
    return found + bifurcation_results(context)


@dataclass(frozen=True)
class Case:
    """The disease-free state of one parameter set."""

    problem: Problem
    #: R0 and its parts as printed; r0, the parts as derived, and the paper's B3, B4, B7 and B8.
    values: dict[str, float]
    #: The characteristic polynomial of the infected compartments, from the model's Jacobian.
    quartic: np.ndarray
    is_stable: bool

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        problem, value = scenario.problem, Quantities(scenario)
        values = {name: value(name) for name in ("R0", "R0_mm", "r0", "B3", "B4", "B7", "B8")}
        values |= {route: value(f"derived_{route}") for route in ROUTES}
        matrix = jacobian(problem, disease_free_state(problem))
        infected = np.isin(problem.model.states, list(problem.model.infected))
        # The rightmost eigenvalue is real here, so Matignon's criterion is the same at every order.
        is_stable = bool(np.linalg.eigvals(matrix).real.max() < 0)
        return cls(problem, values, np.poly(matrix[infected][:, infected]).real, is_stable)

    def __getitem__(self, name: str) -> float:
        return self.values[name]


def parameter_sets(scenario: Scenario, count: int) -> list[Case]:
    """Spread parameter sets around Table 2: two with every probability 1, then a Halton sequence.

    Probabilities run from 0 to 1. Recruitment sustains the populations of Table 1, which puts R0
    on both sides of 1, and makes the changing total at the disease-free state the constant one.
    """
    rates, sizes = printed_table("ahman", "table2"), printed_table("ahman", "table1")
    model = scenario.problem.model
    people, mosquitoes = (sum(sizes[x]["value"] for x in y) for y in (model.humans, model.vectors))
    table = {name: row["value"] for name, row in rates.items() if not name.startswith("Lambda")}
    certain = table | dict.fromkeys(PROBABILITIES, 1.0)
    points = [certain, certain | {"mu_m": table["mu_m"] / SPREAD}]
    for index in range(1, count - 1):
        shares = dict(zip(table, halton(index, len(table)), strict=True))
        point = {name: table[name] * SPREAD ** (2 * share - 1) for name, share in shares.items()}
        points.append(point | {name: shares[name] for name in PROBABILITIES})
    for point in points:
        point |= {"Lambda_H": point["mu_h"] * people, "Lambda_M": point["mu_m"] * mosquitoes}
    return [Case.of(scenario.changed(point)) for point in points]


def _stability(cases: list[Case], scenario: Scenario) -> dict[str, Measurement]:
    wrong = [case for case in cases if case.is_stable != (case["R0"] < 1)]
    right = sum(case.is_stable == (case["r0"] < 1) for case in cases)
    theorem = (
        f"In {len(cases)} parameter sets around Table 2, with probabilities up to 1 and "
        f"recruitment that sustains Table 1's populations, the printed R0 gives the wrong "
        f"stability in {len(wrong)}, and the derived one in {len(cases) - right}."
    )
    in_use = (
        f"At the values in use the printed R0 is {readable(Quantities(scenario)('R0'))}, and the "
        f"model has {len(endemic_states(scenario.problem)) or 'no'} endemic equilibria."
    )
    invaded = [case for case in wrong if case["R0"] < 1]
    persisting = next((case for case in invaded if _persists(case.problem)), None)
    if persisting:
        example = (
            f"the printed R0 is {persisting['R0']:.2g}, the derived one {persisting['r0']:.3g}"
        )
        theorem += f" In one, {example}, and the state is unstable."
        in_use += (
            f" But in one of {len(cases)} parameter sets around Table 2, {example}, and an endemic "
            "state is stable."
        )
    return {
        "ahman.dfe.stability": Measurement(computed=not wrong, note=theorem),
        "ahman.dies-out": Measurement(computed=not persisting, note=in_use),
    }


def _persists(problem: Problem) -> bool:
    return any(one.endemic and one.stability.stable for one in equilibria(problem))


def _quartic(cases: list[Case]) -> dict[str, Measurement]:
    """Test the printed coefficients' form, by giving them the derived parts of R0."""
    found = {}
    for power, (name, formula) in enumerate(printed.QUARTIC.items(), start=1):
        stated = np.array([value_of(formula, case.values) for case in cases])
        true = np.array([case.quartic[power] for case in cases])
        agree = np.isclose(stated, true, rtol=1e-6, atol=0)
        shown = agree.argmin()
        found[f"ahman.routh-hurwitz.{name}"] = Measurement(
            published=stated[shown],
            computed=true[shown],
            note=f"With the derived parts of R0, the printed {name} is the Jacobian's in "
            f"{agree.sum()} of {len(cases)} parameter sets.",
        )
    amended = printed.QUARTIC["Q4"].replace("mm*hm", "mh*hm")
    agree = np.isclose([value_of(amended, x.values) / x.quartic[4] for x in cases], 1, rtol=1e-6)
    last = found["ahman.routh-hurwitz.Q4"]
    note = f"{last.note} With R0_mh R0_hm in place of R0_mm R0_hm it is so in {agree.sum()}."
    return found | {"ahman.routh-hurwitz.Q4": last.model_copy(update={"note": note})}


def _routh_hurwitz(cases: list[Case]) -> dict[str, Measurement]:
    rightmost = np.roots(np.ones(5)).real.max()
    positive = [case for case in cases if (case.quartic > 0).all()]
    # The conditions are asked both as printed and with the subscript of Q4 amended.
    met = [x for x in cases if max(x["hh"], x["mm"], x["mm"] * x["hm"], x["mh"] * x["hm"]) < 1]
    failing = [case for case in met if case.quartic[4] <= 0 and not case.is_stable]
    return {
        "ahman.routh-hurwitz.criterion": Measurement(
            computed=rightmost < 0,
            note=f"The quartic with all coefficients 1 has roots of real part {rightmost:.3g}. "
            f"In this model the shortcut does no harm: of {len(positive)} parameter sets with "
            f"positive coefficients, {sum(case.is_stable for case in positive)} are stable.",
        ),
        "ahman.routh-hurwitz.conditions": Measurement(
            computed=not failing,
            inconclusive="" if met else "No parameter set meets the conditions.",
            note=f"Of {len(met)} parameter sets whose derived parts meet these conditions, and "
            f"R0_mh R0_hm < 1 as well, Q4 is negative and the state unstable in {len(failing)}. "
            "Q4 is positive only if R0_mh R0_hm < (1 - R0_hh)(1 - R0_mm).",
        ),
    }


def _reservoir(cases: list[Case]) -> Measurement:
    radii = [
        case[whole]
        for part, whole in (("R0_mm", "R0"), ("mm", "r0"))
        for case in cases
        if case[part] > 1
    ]
    least = min(radii, default=np.inf)
    return Measurement(
        computed=least < 1,
        note=f"Wherever R0_mm, printed or derived, is above 1 in {len(cases)} parameter sets, R0 "
        f"is at least {least:.4g}. The paper's own formula shows why: its square root is at least "
        "|R0_hh - R0_mm|, so R0 is never below R0_mm.",
    )


def r0_table(scenario: Scenario) -> Table:
    """Tabulate R0 and its parts, as printed and as derived."""
    value, whole = Quantities(scenario), scenario.formulas["R0"]
    rows: list[list] = [
        [f"R0_{route}", reading, str(parse(scenario.formula(name))), value(name)]
        for route in ROUTES
        for reading, name in (("printed", f"R0_{route}"), ("derived", f"derived_{route}"))
    ]
    rows += [["R0", "printed", whole, value("R0")]]
    rows += [["R0", "derived", whole, value("r0")]]
    return Table(
        caption="R0 and its four parts, by equation (16) and from the next-generation matrix, "
        "grouped as in (16). H_S, M_S and T_hm are taken at the disease-free state.",
        columns=["quantity", "reading", "formula", "value"],
        rows=rows,
    )
