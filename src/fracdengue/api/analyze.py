"""`fracdengue.analyze`."""

import math
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from fracdengue.analysis.disease_free import NoThresholdError, disease_free_state
from fracdengue.analysis.equilibria import Equilibrium, equilibria
from fracdengue.analysis.evaluation import evaluate
from fracdengue.analysis.local_sensitivity import r0_indices
from fracdengue.analysis.r0 import r0, r0_formula, r0_in_parts
from fracdengue.api import further_analysis as further
from fracdengue.models.catalogue import ModelLike, load_model, model_names, with_operator
from fracdengue.models.cautions import warn_of_slips
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import names_in
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import parse
from fracdengue.progress import notify


def analyze(
    model: ModelLike,
    *,
    parameters: Mapping[str, Any] | None = None,
    initial: Mapping[str, float] | None = None,
    operator: str | None = None,
    bifurcation: str | None = None,
    plot: str | Path | None = None,
    vary: Mapping[str, tuple[float, float]] | None = None,
    evidence: float | None = None,
) -> dict[str, Any]:
    """R0, its sensitivity indices, and the equilibria with their local stability.

    model: a built-in name, the path of a .py file, or a `Model`.
    parameters: by name; each must be constant in time.
    initial: initial values by compartment. They matter only through population totals.
    operator: "caputo", "atangana-baleanu" or "caputo-fabrizio", in place of the model's own.
    bifurcation: a parameter along which to follow the endemic equilibria through R0 = 1.
    plot: a .png, .pdf or .svg file for that bifurcation diagram.
    vary: (low, high) by parameter, for the PRCC and the Sobol indices of R0.
    evidence: a time up to which to solve from many starts, to see where the runs go.

    The result is what `fracdengue analyze --json` prints. Where R0 is not defined it is None, and
    a warning says why. Raises `InputError` for unusable input.
    """
    declared = load_model(model)
    problem = Problem.of(with_operator(declared, operator), parameters, initial)
    further.check_requests(problem, bifurcation, plot, vary or {}, evidence)
    warn_of_slips(problem)
    found = equilibria(problem)
    try:
        threshold = _threshold(problem, _printed_formula(declared))
    except NoThresholdError as error:
        if not found:
            raise
        notify(f"Warning: {error}")
        threshold = dict.fromkeys(("r0", "r0_formula", "r0_printed"))
        threshold |= {"r0_parts": {}, "r0_indices": {}}
    if threshold["r0"] == 0:
        notify(
            "Warning: R0 is exactly 0. Unless that is meant, check that `infected` lists every "
            "compartment on the infection's path, and that both species have births."
        )
    result = {
        "model": problem.model.name,
        "operator": problem.model.operator.name,
        **threshold,
        "criterion": problem.model.operator.criterion,
        "equilibria": [_described(equilibrium) for equilibrium in found],
    }
    if vary:
        result["sensitivity"] = further.sensitivity(problem, vary)
    if evidence is not None:
        result["evidence"] = further.evidence(problem, found, evidence)
    if bifurcation is not None:
        result["bifurcation"] = further.bifurcation(problem, bifurcation, plot)
    return result


def _printed_formula(model: Model) -> str | None:
    """A built-in model's paper may print an R0: `R0` in papers/<model>/printed.py."""
    if model.name not in model_names() or model is not load_model(model.name):
        return None
    try:
        return getattr(import_module(f"fracdengue.papers.{model.name}.printed"), "R0", None)
    except ModuleNotFoundError:
        return None


def _printed(problem: Problem, formula: str) -> dict[str, Any]:
    value = evaluate(formula, problem, disease_free_state(problem))
    control, named = problem.model.control, names_in(formula)
    in_use = [name for name in (control.bounds if control else ()) if problem.parameters[name]]
    if left_out := [name for name in in_use if name not in named]:
        notify(f"Note: The paper's formula is for the model without {', '.join(left_out)}.")
    return {"value": value if math.isfinite(value) else None, "formula": str(parse(formula))}


def _threshold(problem: Problem, printed: str | None) -> dict[str, Any]:
    value, formula, indices = r0(problem), r0_formula(problem.model), r0_indices(problem)
    return {
        "r0": value,
        "r0_formula": None if formula is None else str(formula),
        "r0_parts": {name: str(part) for name, part in r0_in_parts(problem.model).items()},
        "r0_printed": _printed(problem, printed) if printed else None,
        "r0_indices": {name: x if math.isfinite(x) else None for name, x in indices.items()},
    }


def _described(equilibrium: Equilibrium) -> dict[str, Any]:
    return {
        "state": equilibrium.state,
        "endemic": equilibrium.endemic,
        "stable": equilibrium.stable,
        "stability": equilibrium.stability.verdict,
        "eigenvalues": [[z.real, z.imag] for z in equilibrium.stability.eigenvalues.tolist()],
    }
