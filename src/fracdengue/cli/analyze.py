"""`fracdengue analyze`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from fracdengue.cli import options
from fracdengue.cli.analysis_summary import summary


def analyze(
    model: options.ModelOrFit = None,
    fit: options.Fit = None,
    parameters: options.Parameters = None,
    initial: options.Initial = None,
    operator: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Judge stability under this operator instead."),
    ] = None,
    bifurcation: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Follow the endemic states through R0 = 1 along this."),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw that, as .png, .pdf or .svg.")
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=LOW:HIGH", help="PRCC and Sobol indices of R0. Repeats."),
    ] = None,
    evidence: Annotated[
        float | None,
        typer.Option(metavar="T", help="Solve to time T from many starts; say where the runs go."),
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Derive R0, its sensitivity indices, the equilibria and their stability."""
    from fracdengue.api import analyze as api

    result = api.analyze(
        model,
        fit=fit,
        parameters=options.numbers_or_formulas("--set", parameters),
        initial=options.numbers("--init", initial),
        operator=operator,
        bifurcation=bifurcation,
        plot=plot,
        vary=options.ranges("--vary", vary),
        evidence=evidence,
    )
    print(json.dumps(result, indent=2, allow_nan=False) if as_json else summary(result))
