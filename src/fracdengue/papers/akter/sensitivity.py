"""Table 2's values, R0, and the sensitivity indices of Table 3."""

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.r0 import r0
from fracdengue.models.problem import Problem
from fracdengue.papers.akter import printed
from fracdengue.papers.akter.settings import Sensitivity, TableRow
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.studies.context import Context
from fracdengue.studies.printed_values import Indices, printed_r0, r0_table

TRANSMISSION = ("phi_h", "phi_m", "beta_h", "beta_m")
REMOVAL = ("gamma_m", "gamma_h", "tau_h", "mu_h")


def sensitivity(context: Context[Sensitivity]) -> Results:
    problem, settings = context.problem, context.settings
    return (
        _table2(problem, settings.table2)
        + _demography(problem, settings)
        + _reproduction(problem)
        + _table3(problem, settings.table3)
    )


def _table2(problem: Problem, listed: dict[str, TableRow]) -> Results:
    rows = [
        [name, row.meaning, row.origin, row.printed, problem.parameters.get(name)]
        for name, row in listed.items()
    ]
    unused = [name for name in listed if name not in problem.parameters]
    table = Table(
        caption="The parameters, with the origin that the paper gives each. No value is used for "
        "one that appears in no equation.",
        columns=["parameter", "meaning", "origin", "published", "used"],
        rows=rows,
    )
    note = f"No equation of (3.1) contains {' or '.join(unused)}." if unused else ""
    return Results(
        tables={"table2": table},
        measurements={"akter.table2.all-used": Measurement(computed=not unused, note=note)},
    )


def _demography(problem: Problem, settings: Sensitivity) -> Results:
    population, lifetime = settings.population, settings.life_expectancy
    whole, fractional = (
        disease_free_state(problem.changed({"alpha": order}))["S_h"] for order in printed.ORDERS
    )
    humans = {name: problem.initial[name] for name in problem.model.humans}
    measurements = {
        "akter.table2.gamma_h": Measurement(computed=1 / lifetime),
        "akter.table2.Lambda_h": Measurement(
            computed=population / lifetime,
            note=f"The population divided by {lifetime:g} years. The printed value is the "
            f"population divided by {population / settings.table2['Lambda_h'].printed:.6g}.",
        ),
        "akter.limiting-population": Measurement(computed=whole),
        "akter.limiting-population.fractional": Measurement(
            computed=fractional,
            note="Recruitment is raised to the order as well, so the population settles at "
            f"(Lambda_h / gamma_h)^alpha: {fractional / whole:.2%} of its size at order 1.",
        ),
        "akter.initial-population": Measurement(
            computed=sum(humans.values()),
            note=f"The sum of {', '.join(f'{x}(0) = {n:,.0f}' for x, n in humans.items())}.",
        ),
    }
    return Results(measurements=measurements)


def _reproduction(problem: Problem) -> Results:
    published, radius = printed_r0(problem, printed.R0), r0(problem)
    measurement = Measurement(
        computed=radius,
        published=published,
        note=f"The printed formula gives {published:.4f}; the spectral radius is {radius:.4f}, and "
        f"its square {radius**2:.4f}. The square counts human to mosquito to human as one "
        "generation, and crosses 1 at the same place.",
    )
    table = r0_table(problem, printed.R0)
    return Results(tables={"r0": table}, measurements={"akter.r0": measurement})


def _table3(problem: Problem, published: dict[str, float]) -> Results:
    whole, fractional = (
        Indices.of(problem.changed({"alpha": order}), printed.R0) for order in printed.ORDERS
    )
    # The order is no rate, and Table 3 leaves it out.
    rates = Indices(*({x: index for x, index in part.items() if x != "alpha"} for part in whole))
    caption = "Normalised sensitivity indices of R0, at order 1."
    each = {f"akter.table3.{name}": rates.measurement(name) for name in published}
    return Results(
        measurements=each | _conclusions(fractional.of_printed, rates.of_derived),
        tables={"table3": rates.table(published, caption)},
        figures={"indices": rates.figure(caption)},
    )


def _conclusions(with_memory: dict[str, float], radius: dict[str, float]) -> dict[str, Measurement]:
    radius = dict.fromkeys((*TRANSMISSION, *REMOVAL), 0.0) | radius
    weakest = min(radius[name] for name in TRANSMISSION)
    rival = max(REMOVAL, key=lambda name: abs(radius[name]))
    return {
        "akter.sensitivity.any-order": Measurement(
            computed=with_memory["phi_h"],
            note=f"At alpha = {printed.FRACTIONAL_ORDER:g}. Section 8 differentiates R0 without "
            "the exponents alpha, so its indices are those of order 1.",
        ),
        "akter.sensitivity.signs": Measurement(
            computed=weakest > 0 and all(radius[name] < 0 for name in REMOVAL)
        ),
        "akter.sensitivity.most-critical": Measurement(
            computed=weakest >= abs(radius[rival]) - 1e-8,
            note=f"For the spectral radius their indices are at least {weakest:.3f}. The largest "
            f"in size among the other rates is that of {rival}, {radius[rival]:.3f}.",
        ),
    }
