"""What sections 8 and 10 say of the sensitivity of R0 and of total cases, with Figure 2."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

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
from fracdengue.papers.sk import printed
from fracdengue.papers.sk.printed import WITHOUT_EFFECT, ranges_of, with_p
from fracdengue.papers.sk.settings import R0Sensitivity, SeasonSensitivity
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Panel, bars
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve_batch
from fracdengue.solvers.published import solve_batch_as_published
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context, once_per_case
from fracdengue.studies.trends import direction

LINE_POINTS = 9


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

    def effect(self, name: str, sign: int | None = None) -> Measurement:
        """Whether the correlation is significant, and has this sign if one is given."""

        def holds(result: Sensitivity) -> bool:
            row = result.table.loc[name]
            return bool(row["p_value"] < self.significance and sign in (None, np.sign(row["prcc"])))

        row = self.checked.table.loc[name]
        p_value = "p < 1e-10" if row["p_value"] < 1e-10 else f"p = {row['p_value']:.2g}"
        return self._measured(
            holds,
            f"The PRCC of {name} is {row['prcc']:.2f} (95% interval {row['low']:.2f} to "
            f"{row['high']:.2f}; {p_value}).",
        )

    def leaders(self, names: Collection[str]) -> Measurement:
        """Whether these parameters have the largest correlations, in any order."""
        ranked = self.checked.table["prcc"][_by_size(self.checked)]
        listed = ", ".join(f"{name} {value:.2f}" for name, value in ranked.items())
        return self._measured(
            lambda result: set(_by_size(result)[: len(names)]) == set(names),
            f"By size of PRCC: {listed}.",
        )

    def table(self, caption: str) -> Table:
        frame = self.checked.table
        if self.as_published:
            published = self.as_published.table[["prcc", "p_value"]]
            frame = frame.join(published.add_suffix(" as published"))
        return Table.from_rows(f"{caption} {self.failures}", frame.reset_index().to_dict("records"))

    def _measured(self, holds: Callable[[Sensitivity], bool], note: str) -> Measurement:
        return Measurement(
            computed=holds(self.checked),
            as_published=holds(self.as_published) if self.as_published else None,
            note=f"{note} {self.failures}",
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


#: The sign that section 10 gives, or None where it only says that the parameter matters.
R0_SIGNS = {
    "alpha": 1,
    "beta": 1,
    "b": 1,
    "beta_vh": None,
    "beta_hv": None,
    "delta": None,
    "mu_v": -1,
}


def r0_sensitivity(context: Context[R0Sensitivity]) -> Results:
    measure = once_per_case(partial(_r0_claims, context), ["sensitivity_ranges"], WITHOUT_EFFECT)
    table = r0_correlations(context, context.scenario).table(
        "Partial rank correlations with R0, with 95% intervals. As published, R0 is (4.18)."
    )
    return Results(measurements=context.under_assumptions(measure), tables={"prcc_r0": table})


def hypercube(context: Context[R0Sensitivity], scenario: Scenario) -> Design:
    return latin_hypercube(ranges_of(scenario), context.settings.samples, context.seed("prcc"))


def r0_correlations(context: Context[R0Sensitivity], scenario: Scenario) -> Correlations:
    design, problem = hypercube(context, scenario), scenario.problem
    return Correlations(
        prcc(design, r0_over(problem, with_p(design))),
        context.settings.significance,
        prcc(design, evaluate(printed.R0, problem, with_p(design))),
    )


def _r0_claims(context: Context[R0Sensitivity], scenario: Scenario) -> dict[str, Measurement]:
    found = r0_correlations(context, scenario)
    return {
        **{f"sk.prcc.r0.{name}": found.effect(name, sign) for name, sign in R0_SIGNS.items()},
        "sk.prcc.r0.beta-reversed": found.effect("beta", -1),
        "sk.prcc.r0.leaders": found.leaders(("b", "beta_hv", "beta_vh")),
        "sk.prcc.r0.monotone": monotone(
            ranges_of(scenario), lambda design: r0_over(scenario.problem, with_p(design))
        ),
        "sk.faster-recovery": _recovery(scenario),
    }


def _recovery(scenario: Scenario) -> Measurement:
    """The mean time in I_h is the reciprocal of its entry in V."""
    low, high = ranges_of(scenario)["beta"]
    orders, leaving = [low or high / 2, high], infection_and_transition(scenario.problem.model)[1]
    lower, higher = 1 / evaluate(leaving[0, 0], scenario.problem, {"beta": orders})
    return Measurement(
        computed=lower < higher,
        note=f"A person is infected for {lower:.3g} weeks on average at beta = {orders[0]:g}, and "
        f"for {higher:.3g} at beta = {orders[1]:g}. A lower order speeds the earliest recoveries "
        "but leaves a long tail.",
    )


CASE_SIGNS = {"alpha": 1, "beta": 1, "delta": None, "mu_v": -1}
READS = ("sensitivity_ranges", "sensitivity_weeks")
#: Ample for ranks and shares of variance, whose sampling error is a hundred times larger.
RTOL = 1e-4
#: An epidemic lasts until this share of the cases of so many seasons has occurred.
ENDED, SEASONS = 0.95, 3


def season_sensitivity(context: Context[SeasonSensitivity], start: dict[str, float]) -> Results:
    warnings = []

    def fitted(scenario: Scenario) -> Scenario:
        return replace(scenario, problem=scenario.problem.changed(initial=start))

    def count_failures(result: Sensitivity, what: str) -> Sensitivity:
        if result.failed:
            warnings.append(f"{result.failed} of {result.runs} runs failed for {what}.")
        return result

    def correlate(scenario: Scenario) -> Correlations:
        design = hypercube(context, scenario)
        result = prcc(design, _total_cases(scenario, design, RTOL, context.cores))
        count_failures(result, f"the PRCC with the ranges of {scenario['sensitivity_ranges']}")
        return Correlations(result, context.settings.significance)

    scenario = fitted(context.scenario)
    published = count_failures(_as_published(context, scenario), "the PRCC as published")
    cases, shares = replace(correlate(scenario), as_published=published), _sobol(context, scenario)
    count_failures(shares["Logarithm of total cases"], "the Sobol indices")
    # The default comes first, so that its case is the one remembered.
    measure = once_per_case(
        lambda x: _case_claims(fitted(x), cases if x is context.scenario else correlate(fitted(x))),
        READS,
        WITHOUT_EFFECT,
    )
    measurements = context.under_assumptions(measure)
    found = {"Total cases": cases, "$R_0$": r0_correlations(context, scenario)}
    return Results(
        measurements=measurements,
        figures={"fig02": _figure(scenario, found, shares)},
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


def _case_claims(scenario: Scenario, found: Correlations) -> dict[str, Measurement]:
    return {
        **{f"sk.prcc.cases.{name}": found.effect(name, sign) for name, sign in CASE_SIGNS.items()},
        "sk.prcc.cases.beta-reversed": found.effect("beta", -1),
        "sk.prcc.cases.leaders": found.leaders(CASE_SIGNS),
        "sk.prcc.cases.monotone": monotone(ranges_of(scenario), partial(_total_cases, scenario)),
        "sk.longer-epidemic": _duration(scenario),
    }


def _duration(scenario: Scenario) -> Measurement:
    low, high = ranges_of(scenario)["alpha"]
    orders = np.linspace(low or high / 10, high, 4)
    times = np.linspace(0, SEASONS * scenario["sensitivity_weeks"], 301)
    batch = solve_batch(scenario.problem, {"alpha": orders}, times)
    if batch.failures:
        raise SolverError(f"The epidemic could not be solved: {'; '.join(batch.failures)}.")
    weeks = [np.interp(ENDED * cases[-1], cases, times) for cases in batch["cases"]]
    listed = ", ".join(f"{x:.1f} at {order:.2g}" for x, order in zip(weeks, orders, strict=True))
    return Measurement(
        computed=bool((np.diff(weeks) < 0).all()),
        note=f"Weeks until {ENDED:.0%} of the cases of {SEASONS} seasons, by alpha: {listed}.",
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
        f"Latin hypercube samples; a star marks p < {cases.significance:g}. Below, Sobol indices. "
        f"Whiskers are 95% intervals. {cases.failures} For the Sobol indices, {sobol.failed} of "
        f"{sobol.runs:,} failed.",
        panels=[
            *(_prcc_panel(response, one) for response, one in found.items()),
            *(_sobol_panel(response, one) for response, one in shares.items()),
        ],
        columns=2,
    )


def _prcc_panel(title: str, found: Correlations) -> Panel:
    layers = [
        bars(
            [notation.math(name) for name in result.table.index],
            result.table["prcc"].to_numpy(),
            reading.capitalize(),
            low=result.table["low"].to_numpy(),
            high=result.table["high"].to_numpy(),
            texts=["*" if p < found.significance else "" for p in result.table["p_value"]],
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
