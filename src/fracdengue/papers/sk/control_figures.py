"""The figures and tables for choosing a strategy, at Table 4's means."""

from typing import Any

from fracdengue.optimal_control.comparison import Comparison
from fracdengue.optimal_control.outcome import EFFICIENT
from fracdengue.papers.sk import printed
from fracdengue.papers.sk.settings import Strategy
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Layer, Panel, bars
from fracdengue.report.table import Table
from fracdengue.studies.policies import (
    NO_CONTROL,
    column_line,
    control_line,
    cost_row,
    effectiveness_rows,
)
from fracdengue.studies.sweeps import scheme_label

MEANINGS = {"psi": "Protection", "zeta": "Larval control", "kappa": "Adult control"}

ByStrategy = dict[Strategy, Comparison]


def label(strategy: Strategy) -> str:
    return " + ".join(strategy) or NO_CONTROL


def figures(central: ByStrategy) -> dict[str, Figure]:
    first = next(iter(central.values()))
    problem = first.optimum.task.problem
    time = notation.time_label(problem.model)
    scheme: dict[str, Any] = {
        "scheme": scheme_label(problem, first.method.step),
        "scheme_gap": max(one.scheme_gap(["cases"]) for one in central.values()),
    }
    controls: list[Panel | None] = [
        Panel(
            title=_title(strategy),
            x_label=time,
            y_label="Share of full effort",
            layers=_controls(strategy, one),
            y_limits=(-0.04, 1.04),
        )
        for strategy, one in central.items()
    ]
    curves: dict[Strategy, list[Layer]] = {
        (): [column_line(first.baseline, "cases", "No control", colour="grey", dash="solid")]
    }
    cases: list[Panel | None] = [
        Panel(title=_title(s), x_label=time, y_label="Cumulative cases (people)", layers=layers)
        for s, layers in (curves | {s: _cases(one) for s, one in central.items()}).items()
    ]
    falling = (
        " A total falls where (6.1) makes the force of infection negative."
        if any(map(_turns_negative, central.values()))
        else ""
    )
    return {
        "strategies": Figure(
            caption="The controls of each strategy at Table 4's means: the true optimum (solid), "
            "the paper's sweep (dashed) and the best constant (dotted). Controls that coincide "
            "hide one another.",
            panels=controls,
            **scheme,
        ),
        "strategy_cases": Figure(
            caption="Cases under each strategy at Table 4's means, all by the accurate solver. "
            f"Each panel has its own scale.{falling}",
            panels=cases,
            **scheme,
        ),
        "cost_effectiveness": _effectiveness_figure(_ranked(central), negativity(central)),
    }


def tables(central: ByStrategy) -> dict[str, Table]:
    used = next(iter(central.values())).optimum.task.problem.parameters
    negative = {label(strategy): _turns_negative(one) for strategy, one in central.items()}
    return {
        "table2": Table.from_rows(
            "The weights of the cost (6.2).",
            [
                {"weight": name, "on": meaning, "printed": value, "used": used[name]}
                for name, (meaning, value) in printed.TABLE_2.items()
            ],
        ),
        "control_costs": Table.from_rows(
            "The least cost (6.2) of each strategy at Table 4's means, and how much more the best "
            "constant control and the paper's sweep cost, all under the accurate solver. A "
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


def _turns_negative(one: Comparison) -> bool:
    return bool(one.optimum.outcome.negative)


def _ranked(central: ByStrategy) -> list[dict[str, Any]]:
    outcomes = {label(strategy): one.optimum.outcome for strategy, one in central.items()}
    return effectiveness_rows(next(iter(central.values())).baseline, outcomes)


def _title(strategy: Strategy) -> str:
    return " + ".join(map(notation.math, strategy)) or NO_CONTROL.capitalize()


def _controls(strategy: Strategy, one: Comparison) -> list[Layer]:
    readings = (
        (one.optimum.outcome, "", "solid"),
        (one.published, ", sweep", "dashed"),
        (one.optimum.constant, ", constant", "dotted"),
    )
    return [
        control_line(
            outcome,
            name,
            f"{MEANINGS[name]} {notation.math(name)}{suffix}",
            colour=list(MEANINGS).index(name),
            dash=dash,
        )
        for name in strategy
        for outcome, suffix, dash in readings
    ]


def _cases(one: Comparison) -> list[Layer]:
    return [
        column_line(one.optimum.outcome, "cases", "Optimum", colour=0, dash="solid"),
        column_line(one.published, "cases", "The paper's sweep", colour=1, dash="dashed"),
        column_line(one.optimum.constant, "cases", "Best constant", colour=2, dash="dotted"),
    ]


def _effectiveness_figure(rows: list[dict[str, Any]], caveat: str) -> Figure:
    """Bars, since strategies that avert nearly every case would coincide on the usual plane."""
    rows = [row for row in rows if row["strategy"] != NO_CONTROL]
    names = [
        _title(tuple(row["strategy"].split(" + ")))
        + ("" if row["status"] == EFFICIENT else f" ({row['status']})")
        for row in rows
    ]

    def panel(column: str, y_label: str) -> Panel:
        values = [row[column] for row in rows]
        layer = bars(names, values, texts=[f"{value:,.2f}" for value in values], colour=0)
        return Panel(x_label="Strategy", y_label=y_label, layers=[layer])

    return Figure(
        caption="What each strategy's optimum spends and averts, cheapest first. A strategy is "
        "dominated if another, or a mixture of two, averts as many cases for no more."
        + (f" {caveat}" if caveat else ""),
        panels=[
            panel("spending", "Spending (weighted units)"),
            panel("cases averted", "Cases averted (people)"),
        ],
    )
