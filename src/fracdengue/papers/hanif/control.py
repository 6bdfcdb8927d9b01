"""Optimal treatment at each order, by the paper's sweep and by the exact gradient.

The default assumptions are solved in full. The search of the others solves hundreds of problems, so
it takes a rough mesh, a longer step for the sweep, and for most claims only the outermost orders.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy.optimize import minimize

from fracdengue.errors import SolverError
from fracdengue.optimal_control.comparison import Comparison
from fracdengue.optimal_control.discretisation import Discretisation
from fracdengue.optimal_control.formulation import ControlProblem
from fracdengue.optimal_control.optimum import best_constant, optimise
from fracdengue.optimal_control.outcome import Outcome, Policy, assess, assess_baseline
from fracdengue.optimal_control.sweep import Conditions, Method, Swept, sweep
from fracdengue.papers.hanif import printed
from fracdengue.papers.hanif.figures import ByOrder, figures, tables
from fracdengue.papers.hanif.settings import Treatment
from fracdengue.report.results import Measurement, Results
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context, once_per_case
from fracdengue.studies.policies import assuming, formula_differences
from fracdengue.studies.trends import trend_margin

#: Figure 9's compartments. Those that fall are said to do so markedly.
FALLING, RISING = ("E_h", "I_h", "I_v"), ("S_h", "T_h", "R_h", "P_h")
#: The assumptions that state the cost and the first guess.
OF_THE_TASK = ("kappa_1", "kappa_2", "uncontrolled_rate")
OF_THE_SWEEP = (*OF_THE_TASK, "tolerance_scale")
ROUGH_CELLS, ROUGH_RTOL, ROUGH_STEP, ROUGH_ITERATIONS = 24, 1e-4, 0.05, 20


@dataclass(frozen=True)
class Solved:
    """What the claims read of one order's problem, from its full solution."""

    comparison: Comparison

    @property
    def baseline(self) -> Outcome:
        return self.comparison.baseline

    @property
    def optimal(self) -> Outcome:
        return self.comparison.optimum.outcome

    @property
    def swept(self) -> Swept:
        return self.comparison.swept

    @property
    def saving(self) -> float:
        """On the best constant rate, as a share of its cost."""
        return 1 - self.optimal.objective / (self.comparison.optimum.constant.objective or 1)

    @property
    def excess(self) -> float:
        """Of the sweep's control, as a share of the least cost."""
        return self.comparison.excess / (self.optimal.objective or 1)


@dataclass(frozen=True)
class RoughlySolved:
    """The same as `Solved`, to about 2%, each part only when it is asked for."""

    task: ControlProblem
    conditions: Conditions
    method: Method

    @cached_property
    def baseline(self) -> Outcome:
        return assess_baseline(self.task, ROUGH_RTOL, points=2)

    @cached_property
    def optimal(self) -> Outcome:
        policy = Policy.of(self.task, self._mesh.times, self._minimum[0])
        return assess(self.task, policy, ROUGH_RTOL, points=2)

    @cached_property
    def swept(self) -> Swept:
        step = max(self.method.step, ROUGH_STEP)
        iterations = min(self.method.max_iterations, ROUGH_ITERATIONS)
        method = replace(self.method, step=step, max_iterations=iterations)
        return sweep(self.task, self.conditions, method)

    @cached_property
    def saving(self) -> float:
        return 1 - self._minimum[1] / (best_constant(self.task, self._mesh).cost or 1)

    @property
    def excess(self) -> float:
        cost = self._mesh.cost(self.swept.policy.table(self._mesh.times))
        return (cost - self._minimum[1]) / (self._minimum[1] or 1)

    @cached_property
    def _mesh(self) -> Discretisation:
        return Discretisation(self.task.problem, self.task.until, ROUGH_CELLS)

    @cached_property
    def _minimum(self) -> tuple[np.ndarray, float]:
        """The controls and their cost. One loose descent is far quicker than `best_varying`."""
        scale, (low,), (high,) = np.sqrt(self._mesh.widths), self.task.low, self.task.high

        def scaled(vector: np.ndarray) -> tuple[float, np.ndarray]:
            cost, gradient = self._mesh.cost_and_gradient((vector / scale)[:, None])
            return cost, gradient[:, 0] / scale

        start, bounds = scale * np.clip(0.2, low, high), np.outer(scale, [low, high])
        found = minimize(scaled, start, jac=True, method="L-BFGS-B", bounds=bounds, tol=1e-6)
        return (found.x / scale)[:, None], found.fun


Solutions = Mapping[float, Solved | RoughlySolved]
Measure = Callable[[Scenario, Solutions], Measurement]


def control(context: Context[Treatment]) -> Results:
    settings, default = context.settings, context.scenario
    adjoints = printed.ADJOINTS_BY_SIGN[default["right_derivative"]]
    conditions = Conditions(context.problem.model, adjoints, printed.CONTROLS)
    orders = sorted(set(settings.orders))

    def method(scenario: Scenario) -> Method:
        given = Method(step=default["step"], **settings.sweep.model_dump())
        return replace(given, tolerance=given.tolerance * scenario["tolerance_scale"])

    def task(scenario: Scenario, order: float) -> ControlProblem:
        weights = {name: scenario[name] for name in ("kappa_1", "kappa_2")}
        problem = assuming(context, scenario.problem, weights)
        untreated = problem.changed({"rho": order, "nu_h": scenario["uncontrolled_rate"]})
        return ControlProblem.of(untreated, scenario["horizon"], dict(settings.bounds.items()))

    by_order = {
        x: Comparison(optimise(task(default, x)), conditions, method(default)) for x in orders
    }
    solutions: Callable[[Scenario], Solutions] = once_per_case(
        lambda scenario: {
            x: Solved(by_order[x])
            if scenario is default
            else RoughlySolved(task(scenario, x), conditions, method(scenario))
            for x in orders
        },
        reads=["horizon", *OF_THE_SWEEP],
    )
    return Results(
        measurements=_conditions(context, by_order) | _stated_results(context, solutions, by_order),
        figures=figures(by_order),
        tables=tables(by_order),
        warnings=[
            f"At order {order:g}: {shortfall}"
            for order, comparison in by_order.items()
            for shortfall in comparison.shortfalls
        ],
    )


def _conditions(context: Context[Treatment], by_order: ByOrder) -> dict[str, Measurement]:
    last = by_order[max(by_order)]
    as_printed = replace(last.conditions, adjoints=printed.ADJOINTS)
    wrong_adjoints, wrong_law = as_printed.adjoint_errors(), as_printed.control_errors()

    def swept(adjoints: Mapping[str, str]) -> Swept:
        conditions = replace(as_printed, adjoints=adjoints)
        return RoughlySolved(last.optimum.task, conditions, last.method).swept

    by_sign = {}
    for sign, adjoints in printed.ADJOINTS_BY_SIGN.items():
        with suppress(SolverError):
            by_sign[sign] = swept(adjoints)
    note = f"Of the eight equations, {formula_differences(wrong_adjoints) or 'none is off'}."
    if "d/dt" in by_sign:
        before, after = (x.policy.values["nu_h"] for x in (by_sign["d/dt"], swept(printed.AMENDED)))
        note += f" Putting G_6 for G_5 there moves the control by {abs(after - before).max():.2g}."
    return {
        "hanif.adjoint": Measurement(computed=not wrong_adjoints, note=note),
        **context.under_assumptions(partial(_sign, last, by_sign), only=["right_derivative"]),
        "hanif.control.formula": Measurement(
            computed=not wrong_law,
            note=f"By symbolic differentiation, {formula_differences(wrong_law) or 'it is exact'}.",
        ),
    }


def _sign(
    comparison: Comparison, by_sign: Mapping[str, Swept], scenario: Scenario
) -> dict[str, Measurement]:
    """`by_sign` lacks a sign with which the sweep breaks down."""
    order = comparison.optimum.task.problem.parameters["rho"]
    least, uncontrolled = comparison.optimum.outcome.objective, comparison.baseline.objective
    ends = [
        f"{f'ends at {by_sign[sign].costs[-1]:.4g}' if sign in by_sign else 'fails'} with {sign}"
        for sign in printed.ADJOINTS_BY_SIGN
    ]
    note = (
        f"At order {order:g} the least cost is {least:.4g}, and that of no control "
        f"{uncontrolled:.4g}. The sweep {' and '.join(ends)} for the derivative at order 1."
    )
    swept = by_sign.get(scenario["right_derivative"])
    holds = swept is not None and swept.costs[-1] - least <= 0.01 * abs(uncontrolled - least)
    return {"hanif.adjoint.sign": Measurement(computed=holds, note=note)}


def _stated_results(
    context: Context[Treatment], solutions: Callable[[Scenario], Solutions], by_order: ByOrder
) -> dict[str, Measurement]:
    of_the_method = ("right_derivative", "tolerance_scale")
    every = [name for name in context.job.setup.assumptions if name not in of_the_method]
    full, outermost = solutions(context.scenario), sorted({min(by_order), max(by_order)})
    #: Each claim's measure, and the assumptions and orders of its search.
    searches: dict[str, tuple[Measure, Iterable[str], Iterable[float]]] = {
        "hanif.adjoint.transversality": (_final_rate, [], by_order),
        "hanif.control.minimum": (_minimum, OF_THE_TASK, outermost),
        "hanif.control.iterations": (_iterations, OF_THE_SWEEP, by_order),
        "hanif.control.cost-trend": (_cost_trend, every, by_order),
        "hanif.control.constant": (_against_constant, every, outermost),
        **{f"hanif.control.{x}": (partial(_effect, x), every, outermost) for x in FALLING + RISING},
    }
    if any(comparison.optimum.shortfall for comparison in by_order.values()):
        note = "The optimiser did not converge at every order."
        return dict.fromkeys(searches, Measurement(computed=None, note=note))

    def measure(claim: str, scenario: Scenario) -> dict[str, Measurement]:
        (how, _, orders), solved = searches[claim], solutions(scenario)
        found = how(scenario, solved if solved is full else {x: solved[x] for x in orders})
        # A few orders can refute a claim, but it takes all of them to save one.
        is_saved = found.computed is True and not how(context.scenario, full).computed
        return {claim: how(scenario, solved) if is_saved else found}

    # A sweep is dear, so the claims that need one are tried only at the ends of each range.
    at_the_ends = replace(context, job=context.job.model_copy(update={"assumption_samples": 0}))
    found: dict[str, Measurement] = {}
    for claim, (_, only, _) in searches.items():
        searcher = at_the_ends if only in (OF_THE_TASK, OF_THE_SWEEP) else context
        found |= searcher.under_assumptions(partial(measure, claim), [*only])
    return found


def _final_rate(_: Scenario, solutions: Solutions) -> Measurement:
    rates = [one.optimal.policy.values["nu_h"] for one in solutions.values()]
    shares = [rate[-1] / (rate.max() or 1) for rate in rates]
    ends = _listed(shares, solutions, ".2g")
    return Measurement(
        computed=max(shares),
        note=f"As a share of its peak, the optimal rate ends at {ends}.",
        inconclusive="No order below 1 was solved." * (min(solutions) == 1),
    )


def _minimum(_: Scenario, solutions: Solutions) -> Measurement:
    excess = [one.excess for one in solutions.values()]
    return Measurement(
        computed=max(excess) if all(one.swept.converged for one in solutions.values()) else None,
        note="Under the accurate solver the sweep's control costs more than the optimum by a "
        f"share of {_listed(excess, solutions, '.1e')}.",
    )


def _iterations(_: Scenario, solutions: Solutions) -> Measurement:
    sweeps = [one.swept for one in solutions.values()]
    counts = [one.iterations for one in sweeps]
    # Whole numbers often tie, which a reader of the figure would not hold against the statement.
    rises = counts == sorted(counts) and counts[-1] > counts[0]
    return Measurement(
        computed=rises if all(one.converged for one in sweeps) and len(sweeps) > 1 else None,
        note=f"The sweep takes {_listed(counts, solutions, 'd')}. The paper prints neither its "
        "tolerance nor its first guess.",
    )


def _cost_trend(scenario: Scenario, solutions: Solutions) -> Measurement:
    if len(solutions) < 2:
        return Measurement(computed=None, note="A trend needs at least two orders.")
    costs = {
        "total": [one.optimal.objective for one in solutions.values()],
        "treatment": [one.optimal.spending for one in solutions.values()],
    }
    margin = trend_margin(costs[scenario["strategy_cost"]], "falls")
    return Measurement(
        computed=margin > 0,
        margin=margin,
        note=f"The least cost is {_listed(costs['total'], solutions, '.4g')}. The part of it that "
        f"is spent on treatment is {', '.join(f'{value:.3g}' for value in costs['treatment'])}.",
    )


def _against_constant(scenario: Scenario, solutions: Solutions) -> Measurement:
    savings = [one.saving for one in solutions.values()]
    margin = min(savings) - scenario["least_saving"]
    saved = _listed(savings, solutions, ".1%")
    return Measurement(
        computed=margin > 0,
        margin=margin,
        note=f"Against the best constant rate the optimum saves {saved}. It cannot cost more, so "
        f"we ask for a saving of {scenario['least_saving']:.1%}.",
    )


def _effect(state: str, scenario: Scenario, solutions: Solutions) -> Measurement:
    pairs = [
        (x.baseline.solution[state][-1], x.optimal.solution[state][-1]) for x in solutions.values()
    ]
    stated, least = ("falls", scenario["marked_change"]) if state in FALLING else ("rises", 0)
    margin = min(trend_margin(pair, stated, least) for pair in pairs)
    changes = [f"from {before:.3g} to {after:.3g}" for before, after in pairs]
    note = f"At the final time the control takes {state} {_listed(changes, solutions, 's')}."
    note += f" A fall of at least {100 * least:.3g}% is asked for." if least else ""
    # A difference within the rough solver's tolerance is no counter-example.
    is_tie = not least and -ROUGH_RTOL < margin <= 0
    return Measurement(computed=margin > 0, margin=margin, note=note, is_tie=is_tie)


def _listed(values: Iterable[object], orders: Iterable[float], style: str) -> str:
    numbers = ", ".join(format(value, style) for value in values)
    return f"{numbers} at orders {', '.join(f'{order:g}' for order in orders)}"
