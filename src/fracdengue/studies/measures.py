"""Measure the claims that config alone states: numbers, formulas and trends."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from fracdengue.errors import InputError, SolverError
from fracdengue.report.results import Measurement, Results
from fracdengue.report.wording import listed, readable
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.claims import Criterion, Measures, Question
from fracdengue.studies.comparison import compare
from fracdengue.studies.context import Context
from fracdengue.studies.quantities import NoEndemicStateError, Quantities
from fracdengue.studies.search import halton
from fracdengue.studies.trends import measure_trend, trend_table

#: A formula is compared at this many points around the paper's values, within this factor.
POINTS, SPREAD = 12, 1.5


def measure_claims(context: Context[Measures]) -> Results:
    questions = context.settings.questions
    measurements = {claim: _searched(context, claim, one) for claim, one in questions.items()}
    trends = {
        claim: (_conditioned(context.assuming(one.assumed).scenario, one), one.trend)
        for claim, one in questions.items()
        if one.trend and measurements[claim].was_measured
    }
    has_trends = any(one.trend for one in questions.values())
    return Results(
        measurements=measurements,
        tables={"trends": trend_table(trends)} if has_trends else {},
        warnings=[f"{name}: {x.note}" for name, x in measurements.items() if not x.was_measured],
    )


def _searched(context: Context[Measures], claim: str, question: Question) -> Measurement:
    context = context.assuming(question.assumed)
    criterion = context.job.criteria.get(claim, Criterion())

    def measure(scenario: Scenario) -> dict[str, Measurement]:
        return {claim: _measured(_conditioned(scenario, question), question, criterion)}

    # A formula is already compared around the paper's values, so only its readings remain open.
    assumptions = context.job.setup.assumptions
    only = [name for name, one in assumptions.items() if one.choices or not question.formula]
    only = [name for name in only if name not in question.fixed]
    try:
        found = context.under_assumptions(measure, only)[claim]
    except (SolverError, InputError) as error:
        return Measurement(computed=None, note=str(error))
    quantities = _conditioned(context.scenario, question)
    notes, as_published = [found.note, *_beside(quantities, question)], None
    if question.trend and context.settings.prints_scheme and "step" in context.scenario.assumed:
        try:
            by_scheme = replace(quantities, step=context.scenario["step"])
            as_published = measure_trend(by_scheme, question.trend).computed
        except (SolverError, InputError):
            notes.append(f"The paper's scheme fails at our step of {context.scenario['step']:g}.")
    return found.model_copy(update={"note": " ".join(notes), "as_published": as_published})


def _conditioned(scenario: Scenario, question: Question) -> Quantities:
    return Quantities(scenario, question.until).changed(question.parameters | question.initial)


def _beside(quantities: Quantities, question: Question) -> Iterator[str]:
    for words, expression in question.beside.items():
        with suppress(SolverError, InputError):
            yield f"{words[:1].upper()}{words[1:]} is {readable(quantities(expression))}."


def _measured(quantities: Quantities, question: Question, criterion: Criterion) -> Measurement:
    if question.trend:
        return measure_trend(quantities, question.trend)
    if question.formula is not None:
        return _formula(quantities, question, criterion)
    try:
        value = _defined(quantities, question.measure or "")
    except NoEndemicStateError as error:
        return Measurement(computed=False, note=str(error))
    note = f"At {_conditions(question)}, {question.measure} is {readable(value)}."
    return Measurement(computed=value, note=note)


def _conditions(question: Question) -> str:
    given = [f"{name} = {x:g}" for name, x in (question.parameters | question.initial).items()]
    return "the values in use" + f" with {listed(given)}" * bool(given)


def _defined(quantities: Quantities, expression: str) -> float:
    if not math.isfinite(value := replace(quantities, needs_a_peak=True)(expression)):
        raise SolverError(f"{expression} is undefined at these values.")
    return value


def _formula(quantities: Quantities, question: Question, criterion: Criterion) -> Measurement:
    """At the paper's values and around them. The first point that disagrees is the one reported."""

    def at(values: dict[str, float]) -> Measurement:
        changed = quantities.changed(values)
        computed = _defined(changed, question.measure or "")
        return Measurement(computed=computed, published=changed(question.formula or ""))

    found: list[tuple[dict[str, float], Measurement]] = []
    failures, base = [], _conditions(question)
    for values in [{}, *_around(quantities, question)]:
        try:
            found.append((values, at(values)))
        except (SolverError, InputError) as error:
            failures.append(error)
            continue
        if not compare(criterion, found[-1][1]).holds:
            break
    else:
        if not found:
            raise failures[0]
        values, first = found[0]
        where = (
            f"{len(found)} points around {base}, though not at them"
            if values
            else f"{base} and at {len(found) - 1} points around them"
        )
        note = f"The formula was compared with {question.measure} at {where}, and agrees at each."
        too_few = len(found) < POINTS / 4
        few = "Too few points could be measured to rule out agreement by chance." * too_few
        return first.model_copy(update={"note": note, "inconclusive": few})

    values, contrary = found[-1]
    if values:  # name one parameter that is enough, if one is
        for name, value in values.items():
            with suppress(SolverError, InputError):
                if not compare(criterion, alone := at({name: value})).holds:
                    values, contrary = {name: value}, alone
                    break
    place = listed([f"{name} = {readable(value, 3)}" for name, value in values.items()])
    lead = f"With {place}" if values else f"At {base},"
    if values and not found[0][0]:
        lead = f"The formula agrees at {base}, but not in general. {lead}"
    note = (
        f"{lead} the formula gives {_told_apart(contrary.published, contrary.computed)}, and "
        f"{question.measure} is {_told_apart(contrary.computed, contrary.published)}."
    )
    return contrary.model_copy(update={"note": note})


def _told_apart(value: float | None, other: float | None) -> str:
    digits = next((n for n in range(4, 12) if readable(value, n) != readable(other, n)), 4)
    return readable(value, digits)


def _around(quantities: Quantities, question: Question) -> Iterator[dict[str, float]]:
    """Points at which a formula that agrees only by luck no longer does.

    A control that is off stays off. A parameter that equals a population's total is taken to be
    that total, and changes with it.
    """
    problem, model = quantities.problem, quantities.problem.model
    controls = model.control.bounds if model.control else {}
    held = {*question.fixed, *question.parameters, *question.initial}
    held |= {name for name in controls if not problem.parameters[name]}
    groups = []
    for states in filter(None, (model.humans, model.vectors)):
        total = sum(problem.initial[name] for name in states)
        tied = [x for x, v in problem.parameters.items() if total > 1 and math.isclose(v, total)]
        is_named = any(set(states) & set(some) for some in model.initial_totals.values())
        if (tied or is_named) and not held & {*tied, *states}:
            groups.append([*tied, *states])
        held |= set(tied)
    groups += [[name] for name in problem.parameters if name not in held]
    values = {**problem.parameters, **problem.initial}
    small = min([0.1, *filter(None, problem.parameters.values())])
    for index in range(1, POINTS + 1):
        point: dict[str, float] = {}
        for group, share in zip(groups, halton(index, len(groups)), strict=True):
            factor = SPREAD ** (2 * share - 1)
            if len(group) > 1:
                point |= {name: values[name] * factor for name in group}
            else:
                point[group[0]] = _moved(values[group[0]] or small, factor)
        yield point


def _moved(value: float, factor: float) -> float:
    """A value of at most 1 may be a probability or an order, so it stays at most 1."""
    if value == 1:
        return min(factor, 1 / factor)
    return value * factor / (1 - value + value * factor) if value < 1 else value * factor
