"""Sections 6 and 9: each strategy by the paper's sweep and at the optimum, and the claims on it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import sympy
from scipy.optimize import brentq

from fracdengue.analysis.evaluation import derivatives, evaluate, written_out
from fracdengue.calibration.netcdf import Arrays
from fracdengue.errors import SolverError
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations
from fracdengue.optimal_control.comparison import Comparison
from fracdengue.optimal_control.formulation import ControlProblem, declared_control
from fracdengue.optimal_control.optimum import optimise
from fracdengue.optimal_control.outcome import INCIDENCE, Outcome, Policy, assess, negative_states
from fracdengue.optimal_control.sweep import Conditions, Method, sweep
from fracdengue.papers.sk import control_figures, printed
from fracdengue.papers.sk.control_figures import ByStrategy, Sample, entry_name, label
from fracdengue.papers.sk.season import posterior_draws
from fracdengue.papers.sk.settings import Strategies, Strategy
from fracdengue.progress import progress
from fracdengue.report.results import Measurement, Results
from fracdengue.report.wording import listed, readable
from fracdengue.solvers.accurate import solve
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.evidence import noting
from fracdengue.studies.policies import assuming, formula_differences
from fracdengue.studies.printed_tables import printed_table

PSI, ZETA, KAPPA = "psi", "zeta", "kappa"
#: The rows of Table 3.
STRATEGIES: list[Strategy] = [
    (PSI,), (ZETA,), (KAPPA,), (PSI, ZETA), (ZETA, KAPPA), (PSI, KAPPA), (PSI, ZETA, KAPPA),
]  # fmt: skip
#: Enough for the hundreds of runs of which only a few digits are reported.
ROUGH: dict[str, Any] = {"cells": 100, "rtol": 1e-4, "points": 53}
#: Cases. Table 3's own totals for the strategies lie this close together.
TIE = 4
SWALLOWED = (
    "The rate is under a quarter of the printed one, and within its interval only because that "
    "reaches down to zero."
)
LEFT_OUT = Measurement(computed=None, note="The config leaves out a strategy that this needs.")


@dataclass(frozen=True)
class Planner:
    """Poses and solves the control problem from the fitted initial state, each case once."""

    context: Context[Strategies]
    fitted: Problem
    _solved: dict[tuple, Comparison] = field(default_factory=dict)

    @cached_property
    def conditions(self) -> Conditions:
        return Conditions(self.fitted.model, printed.ADJOINTS, printed.CONTROLS)

    @cached_property
    def method(self) -> Method:
        settings = self.context.settings
        return Method(step=settings.step, theta=settings.theta, **settings.sweep.model_dump())

    def solved(self, strategy: Strategy, scenario: Scenario) -> Comparison:
        added = tuple(scenario["added_infection"].items())
        case = (strategy, added, scenario["control_horizon"], KAPPA in strategy and scenario["c_m"])
        if case not in self._solved:
            task = self.pose(with_more_infection(self.fitted, dict(added)), scenario)
            accuracy = {} if scenario is self.context.scenario else ROUGH
            optimum = optimise(task.using(strategy), **accuracy)
            self._solved[case] = Comparison(optimum, self.conditions, self.method)
        return self._solved[case]

    def all_solved(self, scenario: Scenario) -> ByStrategy:
        return {one: self.solved(one, scenario) for one in self.context.settings.strategies}

    def pose(self, problem: Problem, scenario: Scenario) -> ControlProblem:
        settings = self.context.settings
        values = dict(settings.weights.items(), c_m=scenario["c_m"])
        weighted, until = assuming(self.context, problem, values), scenario["control_horizon"]
        return ControlProblem.of(weighted, until, dict(settings.bounds.items()))


def control(
    context: Context[Strategies], initial: dict[str, float], dram: Arrays, posterior: Arrays
) -> Results:
    planner = Planner(context, context.problem.changed(initial=initial))
    central = planner.all_solved(context.scenario)
    samples = (
        _sample(planner, "sweep", dram, "sk/dram.nc", partial(_by_sweep, planner)),
        _sample(planner, "optimiser", posterior, "sk/posterior.nc", _by_optimiser),
    )
    found = optimality(central, planner.conditions)
    for strategy in STRATEGIES:
        found |= context.under_assumptions(partial(strategy_claims, planner, strategy))
    found |= context.under_assumptions(
        partial(overall_claims, planner),
        ["c_m", "control_horizon", "added_infection", "marked_fall"],
    )
    for strategy, one in central.items():
        for quantity in ("cases", *strategy):
            claim = f"sk.table3.{entry_name(strategy, quantity)}"
            found[claim] = _beside_the_sweep(found[claim], planner, one, quantity, samples[0])
    before = context.scenario["initial_cases"]
    return Results(
        measurements=found,
        figures=control_figures.figures(central, before),
        tables=control_figures.tables(central, *samples),
        warnings=[
            *(f"With {label(s)}: {text}" for s, one in central.items() for text in one.shortfalls),
            *filter(None, [control_figures.negativity(central)]),
            *(warning for sample in samples for warning in sample.warnings),
        ],
    )


def with_more_infection(problem: Problem, added: dict[str, float]) -> Problem:
    """Add to the infected at the start, and find the mosquitoes that keep the season's total."""
    if not any(added.values()):
        return problem
    start = problem.initial

    def changed(log_factor: float) -> Problem:
        infected = {name: start[name] + count for name, count in added.items()}
        return problem.changed(initial=infected | {"S_v": start["S_v"] * np.exp(log_factor)})

    def total(one: Problem) -> float:
        return float(np.log(solve(one, [52.0], ROUGH["rtol"])["cases"][-1]))

    wanted = total(problem)
    try:
        return changed(brentq(lambda x: total(changed(x)) - wanted, -7, 2, xtol=1e-4))
    except ValueError:
        raise SolverError(
            "No number of mosquitoes keeps the season's total. Lower added_infection."
        ) from None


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
        "sk.theorem-6-1": existence(next(iter(central.values())).optimum.task),
    }


def existence(task: ControlProblem) -> Measurement:
    """Check (H2) and (H3) from the second derivatives in the controls."""
    model = task.problem.model

    def hessian(expression: sympy.Expr) -> list[sympy.Expr]:
        slopes = derivatives([expression], task.names)[0]
        return [entry for row in derivatives(slopes, task.names) for entry in row]

    rates = equations(model).right_hand_side.values()
    is_linear = all(entry == 0 for rate in rates for entry in hessian(rate))
    cost = hessian(written_out(model, declared_control(model).cost))
    matrix = np.reshape([evaluate(entry, task.problem) for entry in cost], (len(task.names), -1))
    least = np.linalg.eigvalsh(matrix).min()
    return Measurement(
        computed=bool(is_linear and least > 0),
        note=f"The equations are {'' if is_linear else 'not '}linear in the controls, and the "
        f"least curvature of the integrand gives c_1 = {least / 2:g}. The lower bounds on which "
        "(H1) rests, (6.12), are a claim of their own.",
    )


def strategy_claims(
    planner: Planner, strategy: Strategy, scenario: Scenario
) -> dict[str, Measurement]:
    """A row of Table 3, and what section 9 says of it."""
    name = entry_name(strategy)
    tests: dict[str, Callable[[Comparison], Measurement]] = {
        f"sk.table3.{name}": partial(_cases, scenario["initial_cases"]),
        **{f"sk.table3.{name}.{x}": partial(_rate, f"{name}.{x}", x) for x in strategy},
    }
    if strategy == (ZETA,):
        tests["sk.control.zeta-only.rebound"] = _rebound
    elif strategy != (PSI,):
        claim = f"sk.control.{name}.mosquitoes"
        own = getattr(planner.context.job.criteria.get(claim), "tolerance", None)
        tests[claim] = partial(_mosquitoes_left, scenario["marked_fall"] if own is None else own)
    if PSI in strategy and len(strategy) > 1:
        tests[f"sk.control.{name}.dominance"] = partial(_dominance, scenario["dominance"])
    if strategy not in planner.context.settings.strategies:
        return dict.fromkeys(tests, LEFT_OUT)
    one = planner.solved(strategy, scenario)
    if one.optimum.shortfall:
        return dict.fromkeys(tests, Measurement(computed=None, inconclusive=one.optimum.shortfall))
    return {claim: test(one) for claim, test in tests.items()}


def overall_claims(planner: Planner, scenario: Scenario) -> dict[str, Measurement]:
    solved = planner.all_solved(scenario)
    cases = {strategy: one.optimum.outcome.cases for strategy, one in solved.items()}
    baseline, weakest = next(iter(solved.values())).baseline, max(cases, key=cases.__getitem__)
    left = cases[weakest] / (baseline.cases or 1)
    weight = solved[weakest].optimum.task.problem.parameters["A_2"]
    infected = weight * np.trapezoid(baseline.solution["I_h"], baseline.solution.times)
    share = infected / (baseline.objective or 1)
    found = {
        "sk.control.fewer-cases": Measurement(
            computed=left,
            published=1 - scenario["marked_fall"],
            note=f"The weakest strategy, {label(weakest)}, leaves {left:.1%} of the new cases.",
        ),
        "sk.table2.emphasis": Measurement(
            computed=share,
            note=f"Without control the infected make up a share of {readable(share, 2)} of the "
            "cost, and the mosquitoes the rest.",
        ),
        "sk.control.adult-best": _adult_best(cases),
        "sk.control.two-vector-controls": _second_vector_control(cases),
        "sk.control.positivity": _positivity(solved),
    }
    for shortfall in filter(None, (one.optimum.shortfall for one in solved.values())):
        return {x: one.model_copy(update={"inconclusive": shortfall}) for x, one in found.items()}
    return found


def _minimum(central: ByStrategy) -> Measurement:
    if stalled := [label(s) for s, one in central.items() if not one.swept.converged]:
        reason = f"The sweep did not converge with {listed(stalled)}."
        return Measurement(computed=None, inconclusive=reason)
    worst = max(central, key=lambda strategy: central[strategy].saving_missed)
    return Measurement(
        computed=central[worst].saving_missed,
        note=f"The sweep does worst with {label(worst)}: under the accurate solver its control "
        f"misses {central[worst].saving_missed:.2%} of what the optimum saves.",
    )


def _cases(before: float, one: Comparison) -> Measurement:
    best = one.optimum.outcome
    rates = listed([f"{name} at {best.mean(name):.3g}" for name in _in_use(one)])
    net = f", net of negative {listed(best.negative)}" if best.negative else ""
    return Measurement(
        computed=round(before + best.cases),  # Table 3 counts whole people
        note=f"The optimum has {rates or 'no control'} on average. To "
        f"N(0) = {before:g} it adds {round(best.cases, 2) + 0:g} new cases{net}.",
    )


def _rate(entry: str, name: str, one: Comparison) -> Measurement:
    best, row = one.optimum.outcome, printed_table("sk", "table3")[entry]
    highest, rate = one.optimum.task.bounds[name][1], best.mean(name)
    at_bound = np.mean(best.policy.at(name, best.solution.times) >= 0.999 * highest)
    is_swallowed = row["low"] <= rate < row["value"] / 4 and row["low"] < 1e-10
    return Measurement(
        computed=rate,
        note=f"The optimal {name} is at its upper bound {at_bound:.0%} of the time.",
        inconclusive=SWALLOWED if is_swallowed else "",
    )


def _mosquitoes_left(marked: float, one: Comparison) -> Measurement:
    def mosquitoes(outcome: Outcome) -> float:
        return float(np.mean(outcome.solution["S_v"] + outcome.solution["I_v"]))

    share = mosquitoes(one.optimum.outcome) / mosquitoes(one.baseline)
    note = f"Over the horizon the optimum leaves {share:.0%} of the mosquitoes of no control."
    return Measurement(computed=share, published=1 - marked, note=note)


def _dominance(reading: str, one: Comparison) -> Measurement:
    """Protection has the highest mean rate, or its part of the optimum leaves the fewest cases."""
    best, task = one.optimum.outcome, one.optimum.task

    def alone(name: str) -> float:
        values = {x: y * (x == name) for x, y in best.policy.values.items()}
        return assess(task, Policy(best.policy.times, values), ROUGH["rtol"], ROUGH["points"]).cases

    found = {name: best.mean(name) if reading == "rate" else alone(name) for name in _in_use(one)}
    sign, others = 1 if reading == "rate" else -1, [x for name, x in found.items() if name != PSI]
    margin = min((sign * (found.get(PSI, 0) - x) / (abs(x) or 1) for x in others), default=1)
    lead = "mean rates are" if reading == "rate" else "controls, each applied alone, leave cases of"
    told = listed([f"{value:.3g} for {name}" for name, value in found.items()])
    return Measurement(computed=PSI in found and margin > 0, note=f"The optimum's {lead} {told}.")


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


def _adult_best(cases: dict[Strategy, float]) -> Measurement:
    """A rival that is not clearly beaten leaves the ranking open: Table 3 counts whole people."""
    rivals = {one: count for one, count in cases.items() if one != (KAPPA,)}
    if (KAPPA,) not in cases or not rivals:
        return LEFT_OUT
    own = cases[KAPPA,]
    behind = own - min(rivals.values())
    ties = [label(one) for one, count in rivals.items() if abs(count - own) <= TIE]
    return Measurement(
        computed=behind,
        note=f"Adult control alone leaves {own:.3g} new cases, and the best of the others "
        f"{own - behind:.3g}.",
        inconclusive=f"Within {TIE} cases of it are {listed(ties)}, and so small a gap rests on "
        "the few infected at the start, whose number is not printed."
        if abs(behind) <= TIE
        else "",
    )


def _second_vector_control(cases: dict[Strategy, float]) -> Measurement:
    if not {(KAPPA,), (ZETA, KAPPA)} <= cases.keys():
        return LEFT_OUT
    one, both = cases[KAPPA,], cases[ZETA, KAPPA]
    note = f"Adult control leaves {one:.3g} new cases, and with larval control added {both:.3g}."
    return Measurement(computed=one - both, note=note)


def _positivity(solved: ByStrategy) -> Measurement:
    outcomes = {label(strategy): one.optimum.outcome for strategy, one in solved.items()}
    negative = [name for name, outcome in outcomes.items() if set(outcome.negative) - {INCIDENCE}]
    if not negative:
        return Measurement(computed=True, note="No optimum takes a compartment below zero.")
    first = outcomes[negative[0]]
    curve = first.solution[first.negative[0]]
    return Measurement(
        computed=False,
        note=f"A compartment turns negative under {listed(negative)}. Under {negative[0]}, "
        f"{first.negative[0]} goes from a peak of {curve.max():.2g} to {curve.min():.2g}.",
    )


def _in_use(one: Comparison) -> list[str]:
    return [name for name, (_, high) in one.optimum.task.bounds.items() if high > 0]


def _beside_the_sweep(
    found: Measurement, planner: Planner, one: Comparison, quantity: str, sample: Sample
) -> Measurement:
    """Add the sweep's value, its spread over the draws, and what the mosquitoes' weight does."""
    task, strategy = one.optimum.task, tuple(_in_use(one))
    if spread := sample.summary(strategy, quantity):
        told = "{} ({} to {})".format(*(readable(x, 3) for x in spread))
        found = noting(found, f"Over our draws by the paper's sampler, its sweep gives {told}.")
    if quantity in (ZETA, KAPPA) and task.problem.parameters["A_1"]:
        free = replace(task, problem=task.problem.changed({"A_1": 0}))
        rates, converged = _by_sweep(planner, free)
        told = f"At the values in use but with A_1 = 0, the sweep gives {rates[quantity]:.3g}."
        found = noting(found, told * converged)
    cases = planner.context.scenario["initial_cases"] + float(one.swept.solution["cases"][-1])
    swept = cases if quantity == "cases" else one.published.mean(quantity)
    return found.model_copy(update={"as_published": swept})


#: Gives a run's results by name, and whether it converged.
Solver = Callable[[ControlProblem], tuple[dict[str, float], bool]]


def _by_sweep(planner: Planner, task: ControlProblem) -> tuple[dict[str, float], bool]:
    swept = sweep(task, planner.conditions, planner.method)
    rates = {name: swept.policy.mean(name, task.until) for name in task.names}
    is_negative = bool(negative_states(task, swept.solution))
    return rates | {"cases": swept.solution["cases"][-1], "negative": is_negative}, swept.converged


def _by_optimiser(task: ControlProblem) -> tuple[dict[str, float], bool]:
    optimum = optimise(task, **ROUGH)
    rates = {name: optimum.outcome.mean(name) for name in task.names}
    totals = {"cases": optimum.outcome.cases, "negative": bool(optimum.outcome.negative)}
    return rates | totals, not optimum.shortfall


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
                values["cases"] += context.scenario["initial_cases"]
                for quantity, value in values.items():
                    sample.values[strategy, quantity].append(value)
            advance(1)
    return sample
