"""The command `control`: optimise a model's controls and print a summary."""

import json
from typing import Annotated, Any

import typer

from fracdengue.cli import options


def control(
    model: options.ModelOrFit = None,
    fit: options.Fit = None,
    until: options.Until = None,
    parameters: options.Parameters = None,
    initial: options.Initial = None,
    bounds: Annotated[
        list[str] | None,
        typer.Option("--bound", metavar="NAME=LOW:HIGH", help="Bound a control. Repeats."),
    ] = None,
    operator: options.Operator = None,
    plot: options.Plot = None,
    as_json: options.AsJson = False,
) -> None:
    """Find the controls that minimise a model's cost.

    The weights of the cost are parameters: change them with --set.
    """
    from fracdengue.api import control as api

    result = api.control(
        model,
        fit=fit,
        until=until,
        parameters=options.parameter_values(parameters),
        initial=options.numbers("--init", initial),
        bounds=options.ranges("--bound", bounds),
        operator=operator,
        plot=plot,
    )
    print(json.dumps(result, indent=2, allow_nan=False) if as_json else _summary(result))


def _summary(result: dict[str, Any]) -> str:
    policies = {
        "optimal" if result["converged"] else "best found": result,
        "best constant": result["best_constant"],
        "baseline": result["baseline"],
    }
    totals = ("objective", "spending", "cases")
    rows = [["policy", *totals, *(f"mean {name}" for name in result["controls"])]]
    for label, policy in policies.items():
        means = (f"{mean:.4g}" for mean in policy["mean_controls"].values())
        rows.append([label, *(f"{policy[key]:.7g}" for key in totals), *means])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    table = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    title = f"{result['model']} ({result['operator']}) from t = 0 to {result['until']:g}"
    verdict = (
        f"{'Converged' if result['converged'] else 'NOT converged'} after "
        f"{result['iterations']} iterations: optimality residual {result['residual']:.1e}, "
        f"mesh error {result['mesh_error']:.1e}."
    )
    caveats = [
        f"The {label} row rests on negative {', '.join(policy['negative_states'])}."
        for label, policy in policies.items()
        if policy["negative_states"]
    ]
    return "\n".join([title, "", *table, "", verdict, *caveats, *_of_fit(result, policies)])


def _of_fit(result: dict[str, Any], policies: dict[str, Any]) -> list[str]:
    if not (fit := result.get("fit")):
        return []
    lines = ["", f"Fitted in {fit['folder']}; t is in {fit['time_unit']}s from {fit['first']}."]
    for label, policy in policies.items():
        for key, words in (("cases_interval", "cases"), ("averted_interval", "cases averted")):
            if ends := policy.get(key):
                low, high = (f"{end:,.0f}" if abs(end) > 1e3 else f"{end:.3g}" for end in ends)
                lines.append(f"95% interval of {words}, {label}: {low} to {high}")
    return lines
