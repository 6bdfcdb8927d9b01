"""Each strategy at Table 4's means and over the posteriors, by the sweep and at the optimum."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from fracdengue.calibration.netcdf import Arrays
from fracdengue.errors import SolverError
from fracdengue.models.problem import Problem
from fracdengue.optimal_control.comparison import Comparison
from fracdengue.optimal_control.formulation import ControlProblem
from fracdengue.optimal_control.optimum import optimise
from fracdengue.optimal_control.outcome import INCIDENCE, Outcome, negative_states
from fracdengue.optimal_control.sweep import Conditions, Method, sweep
from fracdengue.papers.sk import control_figures, printed
from fracdengue.papers.sk.control_figures import ByStrategy, label
from fracdengue.papers.sk.season import posterior_draws
from fracdengue.papers.sk.settings import Strategies, Strategy
from fracdengue.progress import progress
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.report.wording import readable
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.policies import assuming, formula_differences

#: Enough for the hundreds of runs of which only a few digits are reported.
ROUGH: dict[str, Any] = {"cells": 100, "rtol": 1e-4, "points": 53}


@dataclass(frozen=True)
class Planner:
    context: Context[Strategies]

    @cached_property
    def conditions(self) -> Conditions:
        return Conditions(self.context.problem.model, printed.ADJOINTS, printed.CONTROLS)

    @cached_property
    def method(self) -> Method:
        settings = self.context.settings
        return Method(step=settings.step, theta=settings.theta, **settings.sweep.model_dump())

    def compare(self, problem: Problem, scenario: Scenario, **accuracy: Any) -> ByStrategy:
        posed = self.pose(problem, scenario)
        return {
            strategy: Comparison(
                optimise(posed.using(strategy), **accuracy), self.conditions, self.method
            )
            for strategy in self.context.settings.strategies
        }

    def pose(self, problem: Problem, scenario: Scenario) -> ControlProblem:
        settings = self.context.settings
        weighted = assuming(
            self.context, problem, dict(settings.weights.items(), c_m=scenario["c_m"])
        )
        return ControlProblem.of(
            weighted, scenario["control_horizon"], dict(settings.bounds.items())
        )


def optimality(central: ByStrategy, conditions: Conditions) -> dict[str, Measurement]:
    adjoints, laws = conditions.adjoint_errors(), conditions.control_errors()
    return {
        "sk.adjoint": Measurement(
            computed=not adjoints,
            note=f"Of the five equations, {formula_differences(adjoints) or 'none is off'}, once "
            "each memory term is differentiated as if at a steady state (Theorem 2.1). The exact "
            "adjoint has a memory of its own, which runs backward in time.",
        ),
        "sk.control.formulas": Measurement(
            computed=not laws,
            note=f"Of the three formulas, {formula_differences(laws) or 'none is off'}, by "
            "symbolic differentiation.",
        ),
        "sk.control.minimum": _minimum(central),
        "sk.table2.emphasis": _emphasis(central),
    }


def _minimum(central: ByStrategy) -> Measurement:
    worst = max(central, key=lambda strategy: central[strategy].saving_missed)
    stalled = ", ".join(label(s) for s, one in central.items() if not one.swept.converged)
    if stalled:
        return Measurement(computed=None, note=f"The sweep did not converge with {stalled}.")
    return Measurement(
        computed=central[worst].saving_missed,
        note=f"The sweep does worst with {label(worst)}: under the accurate solver its control "
        f"costs {central[worst].excess:.3g} more than the optimum, which is "
        f"{central[worst].saving_missed:.2%} of what the optimum saves.",
    )


def _emphasis(central: ByStrategy) -> Measurement:
    one = next(iter(central.values()))
    season, weight = one.baseline.solution, one.optimum.task.problem.parameters["A_2"]
    share = weight * np.trapezoid(season["I_h"], season.times) / (one.baseline.objective or 1)
    return Measurement(
        computed=share,
        note=f"Without control the infected make up a share of {share:.1e} of the cost, and the "
        "mosquitoes the rest: each weight multiplies a head count.",
    )


#: Gives a run's results by name, and whether it converged.
Solver = Callable[[ControlProblem], tuple[dict[str, float], bool]]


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


def as_published(planner: Planner, draws: Arrays) -> Sample:
    def solver(task: ControlProblem) -> tuple[dict[str, float], bool]:
        swept = sweep(task, planner.conditions, planner.method)
        rates = {name: swept.policy.mean(name, task.until) for name in task.names}
        totals = {
            "cases": swept.solution["cases"][-1],
            "negative": bool(negative_states(task, swept.solution)),
        }
        return rates | totals, swept.converged

    return _sample(planner, "sweep", draws, "sk/dram.nc", solver)


def checked(planner: Planner, draws: Arrays) -> Sample:
    def solver(task: ControlProblem) -> tuple[dict[str, float], bool]:
        optimum = optimise(task, **ROUGH)
        rates = {name: optimum.outcome.mean(name) for name in task.names}
        totals = {"cases": optimum.outcome.cases, "negative": bool(optimum.outcome.negative)}
        return rates | totals, not optimum.shortfall

    return _sample(planner, "optimiser", draws, "sk/posterior.nc", solver)


def table3(strategies: list[Strategy], published: Sample, optimal: Sample) -> Table:
    rows = [
        {
            "strategy": label(strategy),
            "quantity": quantity if quantity == "cases" else f"mean {quantity}",
            **_cells("printed", printed.TABLE_3.get(strategy, {}).get(quantity)),
            **_cells("sweep", published.summary(strategy, quantity)),
            **_cells("optimum", optimal.summary(strategy, quantity)),
            "negative runs": sum(sample.negative(strategy) for sample in (published, optimal)),
        }
        for strategy in [(), *strategies]
        for quantity in (*strategy, "cases")
    ]
    caption = (
        "Mean rates and total cases, each as a mean with its 95% interval: as printed; by the "
        f"paper's sweep and scheme over {published.draws} draws of its sampler; and at the true "
        f"optimum over {optimal.draws} draws of the checked posterior. The paper's eta is zeta. "
        f"Negative runs counts those of the {published.draws + optimal.draws} in which (6.1) "
        "takes a compartment or the incidence below zero; their cases are net of that."
    )
    return Table.from_rows(" ".join([caption, *published.warnings, *optimal.warnings]), rows)


def _cells(reading: str, summary: tuple[float, float, float] | None) -> dict[str, float | None]:
    columns = (reading, f"{reading} low", f"{reading} high")
    return dict(zip(columns, summary or (None, None, None), strict=True))


def _sample(planner: Planner, name: str, draws: Arrays, stream: str, solver: Solver) -> Sample:
    context = planner.context
    problems = posterior_draws(
        context.problem, draws, context.settings.draws, context.rng(f"draws of {stream}")
    )
    sample = Sample(name, len(problems))
    with progress(f"Table 3, by the {name}", len(problems)) as advance:
        for problem in problems:
            posed = planner.pose(problem, context.scenario)
            for strategy in [(), *context.settings.strategies]:
                try:
                    values, converged = solver(posed.using(strategy))
                except SolverError:
                    sample.failed[strategy] += 1
                    continue
                if not converged:
                    sample.unconverged[strategy] += 1
                for quantity, value in values.items():
                    sample.values[strategy, quantity].append(value)
            advance(1)
    return sample


LEFT_OUT = Measurement(computed=None, note="The config leaves out a strategy that this needs.")

PSI, ZETA, KAPPA = "psi", "zeta", "kappa"
WITH_PROTECTION = ((PSI, ZETA), (PSI, KAPPA), (PSI, ZETA, KAPPA))


def measure(by_strategy: ByStrategy) -> dict[str, Measurement]:
    def of(strategy: Strategy, how: Callable[[Comparison], Measurement]) -> Measurement:
        if strategy not in by_strategy:
            return LEFT_OUT
        if shortfall := by_strategy[strategy].optimum.shortfall:
            return Measurement(computed=None, note=shortfall)
        found, negative = how(by_strategy[strategy]), by_strategy[strategy].optimum.outcome.negative
        caveat = f" This rests on negative {', '.join(negative)}: see sk.control.positivity."
        return found.model_copy(update={"note": found.note + caveat}) if negative else found

    return {
        **{claim: of(s, partial(_entry, quantity)) for claim, s, quantity in _entries()},
        **{
            f"sk.control.{_slug(strategy)}.mosquitoes": of(strategy, _mosquitoes_left)
            for strategy in ((KAPPA,), (ZETA, KAPPA), *WITH_PROTECTION)
        },
        **{
            f"sk.control.{_slug(strategy)}.dominance": of(strategy, _dominance)
            for strategy in WITH_PROTECTION
        },
        "sk.control.zeta-only.rebound": of((ZETA,), _rebound),
        "sk.control.fewer-cases": _fewer_cases(by_strategy),
        "sk.control.adult-best": of((KAPPA,), partial(_adult_best, by_strategy)),
        "sk.control.positivity": _positivity(by_strategy),
    }


def beside_the_sweep(
    results: dict[str, Measurement], central: ByStrategy, published: Sample, optimal: Sample
) -> dict[str, Measurement]:
    """Add to each of Table 3's entries the sweep's value, and the spread over the posteriors."""
    completed = dict(results)
    for claim, strategy, quantity in _entries():
        if strategy in central:
            one = central[strategy]
            swept = one.swept.solution["cases"][-1] if quantity == "cases" else None
            spreads = _spreads(strategy, quantity, published, optimal)
            completed[claim] = results[claim].model_copy(
                update={
                    "as_published": one.published.mean(quantity) if swept is None else float(swept),
                    "note": f"{results[claim].note} {spreads}",
                }
            )
    return completed


def _spreads(strategy: Strategy, quantity: str, *samples: Sample) -> str:
    readings = [
        "the {} gives {} ({} to {})".format(sample.name, *(readable(x, 3) for x in summary))
        for sample in samples
        if (summary := sample.summary(strategy, quantity))
    ]
    return f"Over draws of our own fits {' and '.join(readings)}." if readings else ""


def mosquitoes(outcome: Outcome) -> np.ndarray:
    return outcome.solution["S_v"] + outcome.solution["I_v"]


def _entries() -> Iterator[tuple[str, Strategy, str]]:
    for strategy in filter(None, printed.TABLE_3):
        yield f"sk.table3.{_slug(strategy)}", strategy, "cases"
        for name in strategy:
            yield f"sk.table3.{_slug(strategy)}.{name}", strategy, name


def _slug(strategy: Strategy) -> str:
    return {1: f"{strategy[0]}-only", 3: "all"}.get(len(strategy), "-".join(strategy))


def _entry(quantity: str, one: Comparison) -> Measurement:
    best, task = one.optimum.outcome, one.optimum.task
    if quantity == "cases":
        rates = ", ".join(f"{name} at {best.mean(name):.3g}" for name in _in_use(one))
        note = (
            f"At Table 4's means the optimum has {rates or 'no control'} on average, and leaves "
            f"{best.cases:.3g} of {one.baseline.cases:,.0f} cases. What is left depends on the "
            "infection at the start, which the paper does not print; our fit has "
            f"I_v(0) = {task.problem.initial['I_v']:.2g}."
        )
        return Measurement(computed=best.cases, note=note)
    highest = task.bounds[quantity][1]
    at_bound = np.mean(best.policy.at(quantity, best.solution.times) >= 0.999 * highest)
    reason = (
        "It works on infections alone, so it is needed only while some are left."
        if quantity == PSI
        else "The cost charges A_1 for each mosquito in each week, and there are "
        f"{mosquitoes(one.baseline).mean():,.0f} on average without control."
    )
    note = f"At Table 4's means {quantity} is at its upper bound {at_bound:.0%} of the time."
    return Measurement(computed=best.mean(quantity), note=f"{note} {reason}")


def _in_use(one: Comparison) -> list[str]:
    return [name for name, (_, high) in one.optimum.task.bounds.items() if high > 0]


def _mosquitoes_left(one: Comparison) -> Measurement:
    share = mosquitoes(one.optimum.outcome).mean() / mosquitoes(one.baseline).mean()
    note = f"Over the horizon the optimum leaves {share:.0%} of the mosquitoes of no control."
    return Measurement(computed=share, note=note)


def _dominance(one: Comparison) -> Measurement:
    means = {name: one.optimum.outcome.mean(name) for name in one.optimum.task.names}
    listed = ", ".join(f"{means[name]:.3g} for {name}" for name in _in_use(one))
    return Measurement(
        computed=means[PSI] > max(means[ZETA], means[KAPPA]),
        note=f"The optimum's mean rates are {listed}.",
    )


def _rebound(one: Comparison) -> Measurement:
    best = one.optimum.outcome
    zeta, new_cases = best.policy.at(ZETA, best.solution.times), np.diff(best.solution["cases"])
    eased = (zeta < np.maximum.accumulate(zeta) / 2)[1:-1]
    rises = eased & (np.diff(new_cases) > 0)
    return Measurement(
        computed=bool(rises.any()),
        note=f"The optimal zeta has eased to below half its peak {eased.mean():.0%} of the time; "
        f"it has eased while new cases rise {rises.mean():.0%} of the time.",
    )


def _fewer_cases(by_strategy: ByStrategy) -> Measurement:
    left = {
        label(strategy): one.optimum.outcome.cases / (one.baseline.cases or 1)
        for strategy, one in by_strategy.items()
    }
    weakest = max(left, key=left.__getitem__)
    note = (
        f"At Table 4's means the weakest strategy, {weakest}, leaves {left[weakest]:.1%} of the "
        "cases. Table 3 shows how much that changes under other fits of the same season."
    )
    return Measurement(computed=left[weakest], note=note)


def _adult_best(by_strategy: ByStrategy, adult: Comparison) -> Measurement:
    cases = {label(strategy): one.optimum.outcome.cases for strategy, one in by_strategy.items()}
    fewest, own = min(cases.values()), adult.optimum.outcome.cases
    ties = ", ".join(name for name, count in cases.items() if count <= fewest + 1)
    return Measurement(
        computed=own - fewest,
        note=f"Adult control alone leaves {own:.3g} cases. Within one case of the fewest are: "
        f"{ties}.",
    )


def _positivity(by_strategy: ByStrategy) -> Measurement:
    outcomes = {label(strategy): one.optimum.outcome for strategy, one in by_strategy.items()}
    negative = [name for name, outcome in outcomes.items() if set(outcome.negative) - {INCIDENCE}]
    if not negative:
        return Measurement(computed=True, note="No optimum takes a compartment below zero.")
    infected = outcomes[negative[0]].solution["I_h"]
    return Measurement(
        computed=False,
        note=f"A compartment turns negative under {', '.join(negative)}. Under {negative[0]}, I_h "
        f"goes from a peak of {infected.max():.2g} to {infected.min():.2g}. Spraying kills "
        "mosquitoes at c_m kappa, but the memory of I_v is still tempered by mu_v alone, so the "
        "force of infection can change sign. The proof treats (6.6), which has no memory.",
    )


def control(
    context: Context[Strategies], initial: dict[str, float], dram: Arrays, posterior: Arrays
) -> Results:
    planner, problem = Planner(context), context.problem.changed(initial=initial)
    central = planner.compare(problem, context.scenario)
    published, optimal = as_published(planner, dram), checked(planner, posterior)
    results = context.under_assumptions(
        lambda scenario: measure(
            central if scenario is context.scenario else planner.compare(problem, scenario, **ROUGH)
        )
    )
    return Results(
        measurements=beside_the_sweep(results, central, published, optimal)
        | optimality(central, planner.conditions),
        figures=control_figures.figures(central),
        tables=control_figures.tables(central)
        | {"table3": table3(list(central), published, optimal)},
        warnings=[
            *(f"With {label(s)}: {text}" for s, one in central.items() for text in one.shortfalls),
            *filter(None, [control_figures.negativity(central)]),
            *published.warnings,
            *optimal.warnings,
        ],
    )
