"""What sections 8 and 10 say of the sensitivity of R0 and of total cases, with Figure 2."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy import stats

from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.global_sensitivity import (
    Design,
    Ranges,
    Sensitivity,
    latin_hypercube,
    prcc,
    sobol_design,
    sobol_indices,
)
from fracdengue.analysis.r0 import infection_and_transition, r0_over
from fracdengue.errors import SolverError
from fracdengue.papers.sk.printed import ranges, with_p
from fracdengue.papers.sk.settings import R0Sensitivity, SeasonSensitivity
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, bars
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve_batch
from fracdengue.solvers.published import solve_batch_as_published
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context, once_per_case
from fracdengue.studies.trends import direction, trend_margin
from fracdengue.studies.verdicts import STANDARD_ERRORS

LINE_POINTS = 9
#: The sign that section 10 gives, or None where it only says that the parameter matters.
CASE_SIGNS = {"alpha": 1, "beta": 1, "delta": None, "mu_v": -1}
R0_LEADERS = ("b", "beta_hv", "beta_vh")
R0_SIGNS = {**CASE_SIGNS, "b": 1, "beta_vh": None, "beta_hv": None}
#: Ample for ranks and shares of variance, whose sampling error is a hundred times larger.
RTOL = 1e-4
#: An epidemic lasts until this share of the cases of so many seasons has occurred.
ENDED, SEASONS = 0.95, 3
BY_CHANCE = "Another sample could turn the outcome. Raise `samples`."


@dataclass(frozen=True)
class Correlations:
    checked: Sensitivity
    significance: float
    #: By the paper's scheme or formula. It is not repeated under other assumptions.
    as_published: Sensitivity | None = None

    @property
    def readings(self) -> dict[str, Sensitivity]:
        both = {"as published": self.as_published, "checked": self.checked}
        return {name: result for name, result in both.items() if result}

    @property
    def failures(self) -> str:
        counts = ", ".join(f"{result.failed} {name}" for name, result in self.readings.items())
        return f"Failed runs, of {self.checked.runs:,}: {counts}."

    def effect(self, name: str, sign: int | None, least: float = 0) -> Measurement:
        """Whether the correlation is significant with this sign, or without one exceeds `least`."""
        error = self._error(name)
        critical = stats.norm.isf(self.significance / 2) / np.sqrt(self.checked.used)

        def margin(prcc: pd.Series) -> float:
            return sign * prcc[name] - critical if sign else abs(prcc[name]) - max(least, critical)

        row = self.checked.table.loc[name]
        p_value = "p < 1e-10" if row["p_value"] < 1e-10 else f"p = {row['p_value']:.2g}"
        asked = "" if sign else f" A size of {least:.2g} counts as influence."
        note = (
            f"The PRCC of {name} is {row['prcc']:.2f} (95% interval {row['low']:.2f} to "
            f"{row['high']:.2f}; {p_value}).{asked}"
        )
        return self._measured(margin, error, note)

    def leaders(self, names: Collection[str]) -> Measurement:
        """Whether these parameters have the largest correlations, in any order."""

        def margin(prcc: pd.Series) -> float:
            return prcc[list(names)].abs().min() - prcc.drop(list(names)).abs().max()

        ranked = self.checked.table["prcc"][_by_size(self.checked)]
        nearest = ranked[list(names)].abs().idxmin(), ranked.drop(list(names)).abs().idxmax()
        order = ", ".join(f"{name} {value:.2f}" for name, value in ranked.items())
        error = float(np.linalg.norm([self._error(str(name)) for name in nearest]))
        return self._measured(margin, error, f"By size of PRCC: {order}.")

    def table(self, caption: str) -> Table:
        frame = self.checked.table
        if self.as_published:
            published = self.as_published.table[["prcc", "p_value"]]
            frame = frame.join(published.add_suffix(" as published"))
        return Table.from_rows(f"{caption} {self.failures}", frame.reset_index().to_dict("records"))

    def _error(self, name: str) -> float:
        """The standard error of a PRCC, by Fisher's transformation."""
        return (1 - self.checked.table["prcc"][name] ** 2) / np.sqrt(self.checked.used)

    def _measured(
        self, margin: Callable[[pd.Series], float], error: float, note: str
    ) -> Measurement:
        found = {name: margin(result.table["prcc"]) for name, result in self.readings.items()}
        has_failures = any(result.failed for result in self.readings.values())
        return Measurement(
            computed=bool(found["checked"] > 0),
            as_published=bool(found["as published"] > 0) if self.as_published else None,
            margin=found["checked"],
            error=error,
            # So that the search, too, passes over a case that another seed could turn.
            inconclusive=BY_CHANCE * bool(abs(found["checked"]) < STANDARD_ERRORS * error),
            note=f"{note} {self.failures}" if has_failures else note,
        )


def monotone(ranges: Ranges, response: Callable[[Design], np.ndarray]) -> Measurement:
    """Along each parameter's range, with the others at the middle of theirs."""
    turning, shares = [], (np.arange(LINE_POINTS) + 0.5) / LINE_POINTS
    middle = {name: np.full(LINE_POINTS, np.mean(ends)) for name, ends in ranges.items()}
    for name, (low, high) in ranges.items():
        readings = response(middle | {name: low + shares * (high - low)})
        if not np.isfinite(readings).all():
            return Measurement(computed=None, note=f"A run failed as {name} was varied.")
        if direction(readings) == "is not monotone":
            turning.append(name)
    found = f"it turns with {', '.join(turning)}" if turning else "it never turns"
    return Measurement(
        computed=not turning,
        note=f"At {LINE_POINTS} points along each range, the others at their middles, {found}.",
    )


def _by_size(result: Sensitivity) -> list[str]:
    return list(result.table["prcc"].abs().sort_values(ascending=False).index)


def ranges_of(scenario: Scenario) -> Ranges:
    return ranges(scenario["sensitivity_ranges"])


def hypercube(context: Context[R0Sensitivity], scenario: Scenario) -> Design:
    return latin_hypercube(ranges_of(scenario), context.settings.samples, context.seed("prcc"))


def r0_sensitivity(context: Context[R0Sensitivity]) -> Results:
    correlations = once_per_case(partial(r0_correlations, context), ["sensitivity_ranges"])

    def measure(scenario: Scenario) -> dict[str, Measurement]:
        found = correlations(scenario)
        claims = _effects("r0", found, R0_SIGNS, scenario)
        leaders = found.leaders(R0_LEADERS)
        if scenario["followed_by"] == "list":
            effects = [found.effect(x, None, scenario["least_prcc"]) for x in R0_LEADERS]
            leaders = min(effects, key=lambda one: one.margin or 0)
        return claims | {"sk.prcc.r0.leaders": leaders}

    def shape(scenario: Scenario) -> dict[str, Measurement]:
        turning = monotone(ranges_of(scenario), lambda x: r0_over(scenario.problem, with_p(x)))
        return {"sk.prcc.r0.monotone": turning, "sk.faster-recovery": recovery(scenario)}

    table = correlations(context.scenario).table(
        "Partial rank correlations with R0, with 95% intervals. As published, R0 is (4.18)."
    )
    return Results(
        measurements=context.under_assumptions(measure)
        | context.under_assumptions(shape, ["sensitivity_ranges", "recovery_time"]),
        tables={"prcc_r0": table},
    )


def r0_correlations(context: Context[R0Sensitivity], scenario: Scenario) -> Correlations:
    design, problem = hypercube(context, scenario), scenario.problem
    return Correlations(
        prcc(design, r0_over(problem, with_p(design))),
        context.settings.significance,
        prcc(design, evaluate(scenario.formula("R0"), problem, with_p(design))),
    )


def _effects(
    response: str, found: Correlations, signs: Mapping[str, int | None], scenario: Scenario
) -> dict[str, Measurement]:
    return {
        f"sk.prcc.{response}.{name}": found.effect(name, sign, scenario["least_prcc"])
        for name, sign in signs.items()
    } | {f"sk.prcc.{response}.beta-reversed": found.effect("beta", -1)}


def recovery(scenario: Scenario) -> Measurement:
    """Time an infection: its mean is the reciprocal of an entry of V, its median is solved for."""
    (low, high), problem = ranges_of(scenario)["beta"], scenario.problem
    orders = np.array([low or high / 2, high])
    times = np.linspace(0, 2 * problem.parameters["C"], 401)
    cohort = solve_batch(problem.changed({"beta_vh": 0}, {"I_h": 1}), {"beta": orders}, times)
    leaving = infection_and_transition(problem.model)[1]
    weeks = {
        "mean": 1 / evaluate(leaving[0, 0], problem, {"beta": orders}),
        "median": [np.interp(-0.5, -infected, times) for infected in cohort["I_h"]],
    }
    margin = trend_margin(weeks[scenario["recovery_time"]], "rises")
    told = " and ".join(f"a {name} of {x[0]:.3g} and {x[1]:.3g}" for name, x in weeks.items())
    return Measurement(
        computed=margin > 0,
        margin=margin,
        note=f"At beta = {orders[0]:g} and {orders[1]:g}, the weeks that a person is infected have "
        f"{told}.",
    )


def season_sensitivity(context: Context[SeasonSensitivity], start: dict[str, float]) -> Results:
    warnings = []

    def count_failures(result: Sensitivity, what: str) -> Sensitivity:
        if result.failed:
            warnings.append(f"{result.failed} of {result.runs} runs failed for {what}.")
        return result

    def correlate(scenario: Scenario) -> tuple[Correlations, Measurement]:
        design = hypercube(context, scenario)
        result = prcc(design, _total_cases(scenario, design, RTOL, context.cores))
        count_failures(result, f"the PRCC with the ranges of {scenario['sensitivity_ranges']}")
        turning = monotone(ranges_of(scenario), partial(_total_cases, scenario))
        return Correlations(result, context.settings.significance), turning

    correlations = once_per_case(correlate, ["sensitivity_ranges", "sensitivity_weeks"])
    fitted = context.scenario.changed(start)
    published = count_failures(_as_published(context, fitted), "the PRCC as published")
    cases = replace(correlations(fitted)[0], as_published=published)
    shares = _sobol(context, fitted)
    count_failures(shares["Logarithm of total cases"], "the Sobol indices")

    def measure(scenario: Scenario) -> dict[str, Measurement]:
        found, turning = correlations(scenario.changed(start))
        found = cases if scenario is context.scenario else found
        return _effects("cases", found, CASE_SIGNS, scenario) | {
            "sk.prcc.cases.leaders": found.leaders(CASE_SIGNS),
            "sk.prcc.cases.monotone": turning,
        }

    found = {"Total cases": cases, "$R_0$": r0_correlations(context, fitted)}
    return Results(
        measurements=context.under_assumptions(measure)
        | context.under_assumptions(
            lambda scenario: {"sk.longer-epidemic": duration(scenario.changed(start))},
            ["least_alpha", "sensitivity_weeks"],
        ),
        figures={"fig02": _figure(fitted, found, shares)},
        tables={
            "prcc_cases": cases.table(
                "Partial rank correlations with total cases, with 95% intervals. As published, "
                "the runs use the theta scheme."
            ),
            "sobol": _sobol_table(shares),
        },
        warnings=warnings,
    )


def _total_cases(
    scenario: Scenario, design: Design, rtol: float = 1e-6, cores: int = 1
) -> np.ndarray:
    weeks = [scenario["sensitivity_weeks"]]
    return solve_batch(scenario.problem, with_p(design), weeks, rtol, cores)["cases"][:, -1]


def _as_published(context: Context[SeasonSensitivity], scenario: Scenario) -> Sensitivity:
    design, weeks = hypercube(context, scenario), [scenario["sensitivity_weeks"]]
    batch = solve_batch_as_published(scenario.problem, with_p(design), weeks, context.settings.step)
    return prcc(design, batch["cases"][:, -1])


def duration(scenario: Scenario) -> Measurement:
    """Whether the epidemic shortens all the way as alpha rises to 1."""
    orders = np.geomspace(scenario["least_alpha"], 1, 6)
    times = np.linspace(0, SEASONS * scenario["sensitivity_weeks"], 301)
    batch = solve_batch(scenario.problem, {"alpha": orders}, times, RTOL)
    if batch.failures:
        raise SolverError(f"The epidemic could not be solved: {'; '.join(batch.failures)}.")
    weeks = [np.interp(ENDED * cases[-1], cases, times) for cases in batch["cases"]]
    told = ", ".join(f"{x:.0f} at {order:.2g}" for x, order in zip(weeks, orders, strict=True))
    margin = trend_margin(weeks, "falls")
    return Measurement(
        computed=margin > 0,
        margin=margin,
        note=f"Weeks until {ENDED:.0%} of the cases of {SEASONS} seasons, by alpha: {told}.",
    )


def _sobol(context: Context[SeasonSensitivity], scenario: Scenario) -> dict[str, Sensitivity]:
    seed = context.seed("sobol")
    design = sobol_design(ranges_of(scenario), context.settings.sobol_base, seed)
    # Cases span decades, so a few large outbreaks would make up all of their variance.
    cases = np.log(_total_cases(scenario, design, RTOL, context.cores))
    return {
        "Logarithm of total cases": sobol_indices(design, cases, seed),
        "$R_0$": sobol_indices(design, r0_over(scenario.problem, with_p(design)), seed),
    }


def _sobol_table(shares: dict[str, Sensitivity]) -> Table:
    rows = [
        {"response": response, **row, "runs": result.runs, "failed": result.failed}
        for response, result in zip(("log of total cases", "R0"), shares.values(), strict=True)
        for row in result.table.reset_index().to_dict("records")
    ]
    return Table.from_rows("Sobol indices, each with the half-width of its 95% interval.", rows)


def _figure(
    scenario: Scenario, found: dict[str, Correlations], shares: dict[str, Sensitivity]
) -> Figure:
    cases = found["Total cases"]
    source = "Table 4's intervals" if scenario["sensitivity_ranges"] == "table4" else "Table 1"
    sobol = shares["Logarithm of total cases"]
    return Figure(
        caption=f"Sensitivity of the cases in {scenario['sensitivity_weeks']:g} weeks, and of R0, "
        f"to seven parameters with ranges from {source}. Above, PRCC on {cases.checked.runs:,} "
        "Latin hypercube samples. Stars mark the most influential, as many as section 10 puts "
        f"first: {len(CASE_SIGNS)} for cases and {len(R0_LEADERS)} for R0. Below, Sobol indices, "
        "which the paper does not give. "
        f"Whiskers are 95% intervals. {cases.failures} For the Sobol indices, {sobol.failed} of "
        f"{sobol.runs:,} failed.",
        panels=[
            *map(_prcc_panel, found, found.values(), (len(CASE_SIGNS), len(R0_LEADERS))),
            *(_sobol_panel(response, one) for response, one in shares.items()),
        ],
        columns=2,
    )


def _prcc_panel(title: str, found: Correlations, stars: int) -> Panel:
    layers = [
        bars(
            [notation.math(name) for name in result.table.index],
            result.table["prcc"].to_numpy(),
            "The paper's method" if reading == "as published" else "Checked",
            low=result.table["low"].to_numpy(),
            high=result.table["high"].to_numpy(),
            colour=int(reading == "as published"),
            texts=["*" * (name in _by_size(result)[:stars]) for name in result.table.index],
        )
        for reading, result in found.readings.items()
    ]
    return Panel(title=title, x_label="Parameter", y_label="PRCC (no unit)", layers=layers)


def _sobol_panel(title: str, result: Sensitivity) -> Panel:
    table = result.table
    layers = [
        bars(
            [notation.math(name) for name in table.index],
            table[column].to_numpy(),
            label,
            low=(table[column] - table[f"{column}_error"]).to_numpy(),
            high=(table[column] + table[f"{column}_error"]).to_numpy(),
            colour=colour,
        )
        for column, label, colour in (("first", "First order", 2), ("total", "Total", 3))
    ]
    return Panel(title=title, x_label="Parameter", y_label="Share of variance", layers=layers)
