"""The figures and tables of the control strategies, Table 3 among them."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np

from fracdengue.optimal_control.comparison import Comparison
from fracdengue.optimal_control.outcome import EFFICIENT, Outcome
from fracdengue.papers.sk.settings import Strategy
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, bars, hline, line
from fracdengue.report.table import Table
from fracdengue.studies.policies import (
    NO_CONTROL,
    control_line,
    cost_row,
    effectiveness_rows,
)
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.sweeps import scheme_label

MEANINGS = {"psi": "Protection", "zeta": "Larval control", "kappa": "Adult control"}

ByStrategy = dict[Strategy, Comparison]


@dataclass
class Sample:
    """One reading's results. A run that did not converge is kept, with its last iterate."""

    name: str
    draws: int
    values: dict[tuple[Strategy, str], list[float]] = field(
        default_factory=lambda: defaultdict(list)
    )
    unconverged: Counter[Strategy] = field(default_factory=Counter)
    failed: Counter[Strategy] = field(default_factory=Counter)

    def summary(self, strategy: Strategy, quantity: str) -> tuple[float, float, float] | None:
        """The mean, and the ends of the central 95%."""
        values = self.values.get((strategy, quantity))
        if not values:
            return None
        low, high = np.quantile(values, [0.025, 0.975])
        return float(np.mean(values)), float(low), float(high)

    def negative(self, strategy: Strategy) -> int:
        return int(sum(self.values.get((strategy, "negative"), [])))

    @property
    def warnings(self) -> list[str]:
        faults = (
            (self.unconverged, "did not converge, and Table 3 uses its last iterate"),
            (self.failed, "broke down, and Table 3 leaves those out"),
        )
        return [
            f"The {self.name} {fault}, for some of the {self.draws} draws: "
            f"{', '.join(f'{count} with {label(one)}' for one, count in counts.items())}."
            for counts, fault in faults
            if counts
        ]


def label(strategy: Strategy) -> str:
    return " + ".join(strategy) or NO_CONTROL


def entry_name(strategy: Strategy, quantity: str = "cases") -> str:
    """The key of an entry of Table 3, which also ends the id of its claim."""
    name = "-".join(strategy)
    name = {0: "no-control", 1: f"{name}-only", 3: "all"}.get(len(strategy), name)
    return name if quantity == "cases" else f"{name}.{quantity}"


def figures(central: ByStrategy, before: float) -> dict[str, Figure]:
    """`before` is N(0) of (7.1)."""
    first = next(iter(central.values()))
    scheme: dict[str, Any] = {
        "scheme": scheme_label(first.optimum.task.problem, first.method.step),
        "scheme_gap": max(one.scheme_gap(["cases"]) for one in central.values()),
    }
    columns = [
        [
            _control_panel(strategy, name, one)
            for strategy, one in central.items()
            if name in strategy
        ]
        for name in MEANINGS
    ]
    columns = [column for column in columns if column]
    return {
        "strategies": Figure(
            caption="The controls at the values in use, a column for each and a panel for each "
            "strategy that uses it. Curves at full effort lie on one another. Where larval control "
            "has removed nearly every mosquito, the sweep can go on spraying the few that our "
            "stopping tolerance leaves.",
            panels=[panel for row in zip_longest(*columns) for panel in row],
            columns=len(columns),
            **scheme,
        ),
        "strategy_cases": Figure(
            caption=f"Total cases (7.1) at the values in use, from N(0) = {before:g}, all by the "
            "accurate solver, with the totals that Table 3 prints. Each panel has its own scale."
            + " A total falls where (6.1) makes the force of infection negative."
            * any(map(_turns_negative, central.values())),
            panels=[
                _cases_panel((), first, before),
                *(_cases_panel(strategy, one, before) for strategy, one in central.items()),
            ],
            **scheme,
        ),
        "cost_effectiveness": _effectiveness_figure(_ranked(central), negativity(central)),
    }


def tables(central: ByStrategy, published: Sample, optimal: Sample) -> dict[str, Table]:
    problem = next(iter(central.values())).optimum.task.problem
    used, meanings = problem.parameters, problem.model.meanings
    negative = {label(strategy): _turns_negative(one) for strategy, one in central.items()}
    return {
        "table2": Table.from_rows(
            "The weights of the cost (6.2).",
            [
                {"weight": name, "on": meanings[name], "printed": row["value"], "used": used[name]}
                for name, row in printed_table("sk", "table2").items()
            ],
        ),
        "table3": _table_3(list(central), published, optimal),
        "control_costs": Table.from_rows(
            "The least cost (6.2) of each strategy at the values in use, and how much more the "
            "best constant control and the paper's sweep cost, all under the accurate solver. A "
            "residual is the share of the cost that a change of control could still save, to "
            "first order.",
            [
                {
                    "strategy": label(strategy),
                    **cost_row(one),
                    "turns negative": _turns_negative(one),
                }
                for strategy, one in central.items()
            ],
        ),
        "cost_effectiveness": Table.from_rows(
            "Spending (the B terms of the cost) against cases averted, at each strategy's optimum. "
            "Strategies are ranked on whole people. "
            "The ICER is the extra spending for each extra case averted. Where a compartment "
            "turns negative, the cases are net of negative infections.",
            [
                {**row, "turns negative": negative.get(row["strategy"], False)}
                for row in _ranked(central)
            ],
        ),
    }


def negativity(central: ByStrategy) -> str:
    """A warning, if one is due."""
    affected = ", ".join(label(s) for s, one in central.items() if _turns_negative(one))
    return affected and (
        f"With {affected}, system (6.1) takes the incidence or a compartment below zero, so those "
        "optima and their cases rest on negative populations."
    )


def _table_3(strategies: list[Strategy], published: Sample, optimal: Sample) -> Table:
    rows = [
        {
            "strategy": label(strategy),
            "quantity": quantity if quantity == "cases" else f"mean {quantity}",
            **_cells("printed", _printed(strategy, quantity)),
            **_cells("sweep", published.summary(strategy, quantity)),
            **_cells("optimum", optimal.summary(strategy, quantity)),
            "negative runs": sum(sample.negative(strategy) for sample in (published, optimal)),
        }
        for strategy in [(), *strategies]
        for quantity in (*strategy, "cases")
    ]
    caption = (
        "Mean rates, and total cases with N(0), as means with 95% intervals: as printed; by the "
        f"paper's sweep and scheme over {published.draws} draws of its sampler; and at the true "
        f"optimum over {optimal.draws} draws of the checked posterior. The paper's eta is zeta. "
        f"Negative runs counts those of the {published.draws + optimal.draws} in which (6.1) "
        "takes a compartment or the incidence below zero; their cases are net of that."
    )
    return Table.from_rows(" ".join([caption, *published.warnings, *optimal.warnings]), rows)


def _cells(reading: str, summary: tuple[float, float, float] | None) -> dict[str, float | None]:
    columns = (reading, f"{reading} low", f"{reading} high")
    return dict(zip(columns, summary or (None, None, None), strict=True))


def _printed(strategy: Strategy, quantity: str) -> tuple[float, float, float]:
    row = printed_table("sk", "table3")[entry_name(strategy, quantity)]
    return row["value"], row["low"], row["high"]


def _turns_negative(one: Comparison) -> bool:
    return bool(one.optimum.outcome.negative)


def _ranked(central: ByStrategy) -> list[dict[str, Any]]:
    outcomes = {label(strategy): one.optimum.outcome for strategy, one in central.items()}
    return effectiveness_rows(next(iter(central.values())).baseline, outcomes, whole_cases=True)


def _title(strategy: Strategy) -> str:
    return " + ".join(map(notation.math, strategy)) or NO_CONTROL.capitalize()


def _readings(one: Comparison) -> list[tuple[Outcome, str, dict[str, Any]]]:
    return [
        (one.optimum.outcome, "Optimum", {"colour": 0, "dash": "solid"}),
        (one.published, "The paper's sweep", {"colour": 1, "dash": "dashed"}),
        (one.optimum.constant, "Best constant", {"colour": 2, "dash": "dotted"}),
    ]


def _control_panel(strategy: Strategy, name: str, one: Comparison) -> Panel:
    return Panel(
        title=f"Strategy {_title(strategy)}",
        x_label=notation.time_label(one.optimum.task.problem.model),
        y_label=f"{MEANINGS[name]} {notation.math(name)} (share)",
        layers=[
            *(
                control_line(outcome, name, words, **look)
                for outcome, words, look in _readings(one)
            ),
            hline(_printed(strategy, name)[0], "Mean in Table 3", colour="black"),
        ],
        y_limits=(-0.04, 1.04),
    )


def _cases_panel(strategy: Strategy, one: Comparison, before: float) -> Panel:
    """The scale starts at zero, so that fractions of a person look as small as they are."""
    uncontrolled = (one.baseline, "No control", {"colour": "grey", "dash": "solid"})
    layers = [
        line(outcome.solution.times, before + outcome.solution["cases"], words, **look)
        for outcome, words, look in (_readings(one) if strategy else [uncontrolled])
    ]
    layers.append(hline(_printed(strategy, "cases")[0], "Total in Table 3", colour="black"))
    return Panel(
        title=_title(strategy),
        x_label=notation.time_label(one.optimum.task.problem.model),
        y_label="Total cases (people)",
        layers=layers,
        y_limits=(0, 1.15 * max(max(layer.y) for layer in layers)),
    )


def _effectiveness_figure(rows: list[dict[str, Any]], caveat: str) -> Figure:
    """Bars, since strategies that avert nearly every case would coincide on the usual plane."""
    rows = [row for row in rows if row["strategy"] != NO_CONTROL]
    names = [
        _title(tuple(row["strategy"].split(" + ")))
        + ("" if row["status"] == EFFICIENT else f" ({row['status']})")
        for row in rows
    ]

    def panel(column: str, y_label: str, digits: int) -> Panel:
        values = [row[column] for row in rows]
        layer = bars(names, values, texts=[f"{value:,.{digits}f}" for value in values], colour=0)
        return Panel(x_label="Strategy", y_label=y_label, layers=[layer])

    return Figure(
        caption="What each strategy's optimum spends and averts, cheapest first. A strategy is "
        "dominated if another, or a mixture of two, averts as many whole cases for no more. "
        "Spending is the B terms of (6.2), and leaves out what fewer mosquitoes save."
        + (f" {caveat}" if caveat else ""),
        panels=[
            panel("spending", "Spending (weighted units)", 1),
            panel("cases averted", "Cases averted (people)", 0),
        ],
    )
