"""Optimise a model's controls, and compare them with constant ones."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any

from fracdengue.api.start import Start
from fracdengue.errors import InputError
from fracdengue.models.catalogue import ModelLike, with_operator
from fracdengue.models.cautions import positivity_advice, warn_of_slips
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import names_in
from fracdengue.models.problem import Problem
from fracdengue.optimal_control.formulation import ControlProblem, declared_control
from fracdengue.optimal_control.optimum import optimise
from fracdengue.optimal_control.outcome import Outcome, assess_baseline
from fracdengue.progress import notify
from fracdengue.solvers.diagnosis import cautions


def control(
    model: ModelLike | None = None,
    until: float | None = None,
    *,
    fit: str | Path | None = None,
    parameters: Mapping[str, Any] | None = None,
    initial: Mapping[str, float] | None = None,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    operator: str | None = None,
    plot: str | Path | None = None,
) -> dict[str, Any]:
    """Find the controls that minimise a model's declared cost from 0 to `until`.

    Parameters
    ----------
    model
        A built-in name, the path of a .py file, or a `Model`. It must declare a `Control`.
    until
        The horizon, in the model's time unit. With `fit`, by default the end of its counts.
    fit
        In place of `model`, the folder of a fit to carry on from. `parameters` and `initial` then
        change the fitted values.
    parameters
        Values by name, as for `simulate`, the cost's weights among them. A control's own value is
        its baseline.
    initial
        Initial values by compartment.
    bounds
        (low, high) by control, in place of the declared ones. Equal bounds hold it fixed.
    operator
        "caputo", "atangana-baleanu" or "caputo-fabrizio", in place of the model's own.
    plot
        A .png, .pdf or .svg file to draw the controls and the cases in.

    Returns
    -------
    dict
        What `fracdengue control --json` prints; docs/control.md lists the keys. If `converged` is
        False, a warning says why.

    Raises
    ------
    InputError
        If the input cannot be used.
    SolverError
        If the model cannot be solved.
    """
    start = Start.of(model, fit, parameters, initial)
    declared, fitted = start.model, start.fitted
    chosen = with_operator(declared, operator)
    problem = _problem(chosen, start.parameters, start.initial)
    task = ControlProblem.of(problem, start.horizon(until), bounds)
    if plot is not None:
        from fracdengue.report.outputs import check_figure_path, write_figure
        from fracdengue.studies.policies import comparison_figure

        check_figure_path(plot)
    # At their upper bounds, where a percentage given for a share would show.
    warn_of_slips(task.problem.changed({name: high for name, (_, high) in task.bounds.items()}))
    baseline = assess_baseline(task)
    optimum = optimise(task)
    if optimum.shortfall:
        notify(f"Warning: {optimum.shortfall}")
    negative = optimum.outcome.negative
    if negative:
        notify(
            f"Warning: The equations of {declared.name} take {', '.join(negative)} below zero "
            "under this control, so its cost and cases rest on negative populations. "
            + positivity_advice(declared)
        )
    else:
        for caution in cautions(task.problem, optimum.outcome.solution):
            notify(f"Warning: {caution}")
    if plot is not None:
        write_figure(comparison_figure(optimum, baseline), plot)
    policy, times = optimum.outcome.policy, [0.0, *optimum.mesh.times.tolist(), task.until]
    result = {
        "model": declared.name,
        "operator": chosen.operator.name,
        "until": task.until,
        "bounds": {name: list(limits) for name, limits in task.bounds.items()},
        **_described(optimum.outcome),
        "converged": not optimum.shortfall,
        "residual": optimum.minimum.residual,
        "mesh_error": optimum.mesh_error,
        "iterations": optimum.minimum.iterations,
        "best_constant": _described(optimum.constant),
        "baseline": _described(baseline),
        "t": times,
        "controls": {name: policy.at(name, times).tolist() for name in task.names},
    }
    return fitted.with_cases_averted(result, optimum) if fitted else result


def _problem(
    model: Model, parameters: Mapping[str, Any], initial: Mapping[str, float] | None
) -> Problem:
    declared = declared_control(model)
    for name, value in parameters.items():
        if name in declared.bounds:
            if not isinstance(value, Real):
                raise InputError(
                    f"{name} is a control, so its course in time is what is sought. "
                    "Give a plain number as its baseline, or leave it out."
                )
        elif name in names_in(declared.cost) and isinstance(value, Real) and float(value) < 0:
            raise InputError(
                f"{name} is {float(value):g}, but it is a weight in the cost, which cannot be "
                "negative. Give 0 or more."
            )
    problem = Problem.of(model, parameters, initial)
    if problem.model.control:
        return problem
    # A model loses its controls when a parameter becomes a formula, but none of these is a control.
    return replace(problem, model=replace(problem.model, control=declared))


def _described(outcome: Outcome) -> dict[str, Any]:
    return {
        "objective": outcome.objective,
        "spending": outcome.spending,
        "cases": outcome.cases,
        "negative_states": outcome.negative,
        "mean_controls": {name: outcome.mean(name) for name in outcome.policy.values},
    }
