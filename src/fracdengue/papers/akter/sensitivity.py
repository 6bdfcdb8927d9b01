"""Table 2's values, R0, and the sensitivity indices of Table 3."""

from fracdengue.models.problem import Problem
from fracdengue.papers.akter.printed import SUMMED_TOTAL
from fracdengue.papers.akter.settings import Sensitivity, TableRow
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.report.wording import listed
from fracdengue.studies.context import Context
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.printed_values import Indices, r0_table


def sensitivity(context: Context[Sensitivity]) -> Results:
    """Set Tables 2 and 3 and the printed R0 beside what is used or derived."""
    scenario, settings = context.assuming(SUMMED_TOTAL).scenario, context.settings
    problem, formula = scenario.problem, scenario.formula("R0")
    published = {name: row["value"] for name, row in printed_table("akter", "table3").items()}
    found = Indices.of(problem.changed({"alpha": 1.0}), formula)
    # The order is no rate, and Table 3 leaves it out.
    rates = Indices(*({x: index for x, index in part.items() if x != "alpha"} for part in found))
    caption = (
        "Normalised sensitivity indices at order 1: of the paper's formula for R0, and of the "
        "spectral radius."
    )
    return _table2(problem, settings.table2) + Results(
        tables={
            "r0": r0_table(problem, formula),
            "table3": rates.table(published | settings.table3, caption),
        },
        figures={"indices": rates.figure(caption)},
    )


def _table2(problem: Problem, replaced: dict[str, TableRow]) -> Results:
    entries = {
        name: {
            "meaning": problem.model.meanings.get(name, row["meaning"]),
            "origin": row["origin"],
            "printed": row["value"],
        }
        for name, row in printed_table("akter", "table2").items()
    }
    for name, row in replaced.items():
        entries[name] = entries.get(name, {}) | row.model_dump(exclude_none=True)
    table = Table(
        caption="The parameters, with the origin that the paper gives each. No value is used for "
        "one that appears in no equation.",
        columns=["parameter", "meaning", "origin", "published", "used"],
        rows=[
            [name, *map(entry.get, ("meaning", "origin", "printed")), problem.parameters.get(name)]
            for name, entry in entries.items()
        ],
    )
    unused = [name for name in entries if name not in problem.parameters]
    note = f"No equation of (3.1) contains {listed(unused, 'or')}." if unused else ""
    return Results(
        tables={"table2": table},
        measurements={"akter.table2.all-used": Measurement(computed=not unused, note=note)},
    )
