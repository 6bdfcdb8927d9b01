"""`fracdengue.analyze`: R0, the equilibria and their stability, as plain data."""

import math
from collections.abc import Iterator, Mapping
from itertools import compress
from pathlib import Path
from typing import Any

from fracdengue.analysis.disease_free import NoThresholdError, disease_free_state
from fracdengue.analysis.equilibria import Equilibrium, equilibria
from fracdengue.analysis.evaluation import evaluate, state_function
from fracdengue.analysis.local_sensitivity import r0_indices
from fracdengue.analysis.r0 import r0, r0_formula, r0_in_parts
from fracdengue.analysis.stability import ILL_POSED, criterion
from fracdengue.analysis.steady import system_of
from fracdengue.analysis.structure import structure_of
from fracdengue.api import further_analysis as further
from fracdengue.api.start import Start
from fracdengue.models.catalogue import ModelLike, load_model, model_names, with_operator
from fracdengue.models.cautions import warn_of_slips
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import names_in
from fracdengue.models.kinks import step
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import parse
from fracdengue.progress import notify


def analyze(
    model: ModelLike | None = None,
    *,
    fit: str | Path | None = None,
    parameters: Mapping[str, Any] | None = None,
    initial: Mapping[str, float] | None = None,
    operator: str | None = None,
    bifurcation: str | None = None,
    plot: str | Path | None = None,
    vary: Mapping[str, tuple[float, float]] | None = None,
    evidence: float | None = None,
) -> dict[str, Any]:
    """Derive R0, its sensitivity indices, and the equilibria with their local stability.

    Parameters
    ----------
    model
        A built-in name, the path of a .py file, or a `Model`.
    fit
        In place of `model`, the folder of a fit to carry on from. `parameters` and `initial` then
        change the fitted values.
    parameters
        Values by name. Each must be constant in time.
    initial
        Initial values by compartment. They fix the conserved totals, and choose the disease-free
        state to which R0 belongs where there are several.
    operator
        "caputo", "atangana-baleanu" or "caputo-fabrizio", in place of the model's own.
    bifurcation
        A parameter along which to follow the endemic equilibria through R0 = 1.
    plot
        A .png, .pdf or .svg file for that bifurcation diagram.
    vary
        (low, high) by parameter, for the PRCC and the Sobol indices of R0.
    evidence
        A time up to which to solve from many starts, to see where the runs go.

    Returns
    -------
    dict
        What `fracdengue analyze --json` prints; docs/analysis.md lists the keys. Where R0 is not
        defined it is None, and a warning says why.

    Raises
    ------
    InputError
        For unusable input, or a model with neither R0 nor an equilibrium.
    """
    start = Start.of(model, fit, parameters, initial, steady=True)
    declared, fitted = start.model, start.fitted
    problem = Problem.of(with_operator(declared, operator), start.parameters, start.initial)
    if fitted:
        fitted.require_free([*(vary or {}), bifurcation])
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
    for caution in _cautions(problem, threshold["r0"], found):
        notify(f"Warning: {caution}")
    result = {
        "model": problem.model.name,
        "operator": problem.model.operator.name,
        **threshold,
        **_structure(problem),
        "criterion": criterion(problem),
        "equilibria": [_described(problem, equilibrium) for equilibrium in found],
    }
    if fitted:
        result = fitted.with_r0_interval(result, problem)
    if vary:
        result["sensitivity"] = further.sensitivity(problem, vary)
    if evidence is not None:
        result["evidence"] = further.evidence(problem, found, evidence)
    if bifurcation is not None:
        result["bifurcation"] = further.bifurcation(problem, bifurcation, plot)
    return result


def _cautions(problem: Problem, number: float | None, found: list[Equilibrium]) -> Iterator[str]:
    if number == 0:
        yield (
            "R0 is exactly 0. Unless that is meant, check that new infections are declared as "
            "Infection, that `infected` lists every compartment on the infection's path, and that "
            "no population dies out."
        )
    if number is not None and number < 1 and found[0].stability.verdict == "unstable":
        yield "R0 is below 1, but its disease-free state is unstable for another reason."
    if any(each.stability.verdict == "ill-posed" for each in found):
        yield ILL_POSED
    if any(isinstance(kink, step) for kink in system_of(problem.model).kinks):
        yield (
            "A step in a rate can hold the state on its switch, which is no equilibrium and is not "
            "listed. Replace the step by a steep tanh to find such a state."
        )


def _structure(problem: Problem) -> dict[str, Any]:
    structure, names = structure_of(problem), problem.model.states
    return {
        "conserved": [
            {
                "weights": {x: w for x, w in zip(names, weights.tolist(), strict=True) if w},
                "value": float(weights @ structure.initial),
            }
            for weights in structure.conserved
        ],
        "counters": list(compress(names, structure.counters)),
    }


def _printed_formula(model: Model) -> str | None:
    """A built-in model's paper may print an R0: `formulas.R0` in its shipped config."""
    if model.name not in model_names() or model is not load_model(model.name):
        return None
    from fracdengue.pipeline.config import shipped_formula

    return shipped_formula(model.name, "R0")


def _printed(problem: Problem, formula: str) -> dict[str, Any]:
    value = evaluate(formula, problem, disease_free_state(problem))
    control, named = problem.model.control, names_in(formula)
    in_use = [name for name in (control.bounds if control else ()) if problem.parameters[name]]
    if left_out := [name for name in in_use if name not in named]:
        notify(f"Note: The paper's formula is for the model without {', '.join(left_out)}.")
    return {"value": value if math.isfinite(value) else None, "formula": str(parse(formula))}


def _threshold(problem: Problem, printed: str | None) -> dict[str, Any]:
    value, formula, parts = r0(problem), r0_formula(problem.model), r0_in_parts(problem.model)
    # A formula for general values can fail at special ones, as where births equal deaths.
    state = list(disease_free_state(problem).values())
    if formula is None or not math.isclose(
        state_function(problem.model, formula)(state, problem.constants), value, rel_tol=1e-6
    ):
        formula, parts = None, {}
    return {
        "r0": value,
        "r0_formula": None if formula is None else str(formula),
        "r0_parts": {name: str(part) for name, part in parts.items()},
        "r0_printed": _printed(problem, printed) if printed else None,
        "r0_indices": {x: i if math.isfinite(i) else None for x, i in r0_indices(problem).items()},
    }


def _described(problem: Problem, equilibrium: Equilibrium) -> dict[str, Any]:
    try:
        number = None if equilibrium.endemic else r0(problem, equilibrium.state)
    except NoThresholdError:
        number = None
    return {
        "state": equilibrium.state | dict.fromkeys(equilibrium.counting),
        "counting": equilibrium.counting,
        "endemic": equilibrium.endemic,
        "r0": number,
        "stable": equilibrium.stable,
        "stability": equilibrium.stability.verdict,
        "notes": list(equilibrium.stability.notes),
        "eigenvalues": [[z.real, z.imag] for z in equilibrium.stability.eigenvalues.tolist()],
    }
