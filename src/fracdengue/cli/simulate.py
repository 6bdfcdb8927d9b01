"""The command `simulate`: solve a model and print CSV."""

import sys
from typing import Annotated

import typer

from fracdengue.cli import options


def simulate(
    model: options.ModelOrFit = None,
    fit: options.Fit = None,
    until: options.Until = None,
    every: Annotated[
        float | None,
        typer.Option(metavar="DT", help="Time between rows. [default: 1, or T/100 if T < 1]"),
    ] = None,
    parameters: options.Parameters = None,
    initial: options.Initial = None,
    rtol: Annotated[float, typer.Option(help="Relative error allowed in every value.")] = 1e-6,
    scheme: Annotated[
        str, typer.Option(metavar="accurate|paper", help="The error-controlled or printed scheme.")
    ] = "accurate",
    step: Annotated[
        float | None, typer.Option(metavar="H", help="Step of the paper's scheme. [default: 0.2]")
    ] = None,
    operator: options.Operator = None,
    plot: options.Plot = None,
) -> None:
    """Solve a model and print CSV: t, each state, cumulative cases.

    A parameter may be a formula in t, as in --set 'b=3 + sin(2*pi*t/52)', or a table of
    TIME:VALUE pairs, as in --set b=0:3,10:3,10:1.
    """
    from fracdengue.api import simulate as api

    table = api.simulate(
        model,
        fit=fit,
        until=until,
        every=every,
        parameters=options.parameter_values(parameters),
        initial=options.numbers("--init", initial),
        rtol=rtol,
        scheme=scheme,
        step=step,
        operator=operator,
        plot=plot,
    )
    table.to_csv(sys.stdout, index=False, float_format="%.14g", lineterminator="\n")
