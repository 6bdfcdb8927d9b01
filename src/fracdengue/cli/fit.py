"""`fracdengue fit`."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

from fracdengue.cli.data_options import File, chosen, with_selection
from fracdengue.cli.options import Initial, Parameters, numbers, parameter_values, ranges
from fracdengue.errors import InputError
from fracdengue.progress import notify


@with_selection
def fit(
    file: File,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")],
    population: Annotated[
        str | None,
        typer.Option(metavar="N", help="People in the area covered. [required without --estimate]"),
    ] = None,
    model: Annotated[
        str, typer.Option("--model", metavar="MODEL", help="A paper's model, or a .py file.")
    ] = "sk",
    estimate: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=LOW:HIGH",
            help="Run the model as declared, and estimate this parameter, initial value or "
            "'reporting'. Repeats.",
        ),
    ] = None,
    parameters: Parameters = None,
    initial: Initial = None,
    observe: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMN",
            help="The model's tally or compartment that is counted. [default: cases]",
        ),
    ] = None,
    profile: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Add this unknown's profile likelihood. Repeats."),
    ] = None,
    seasonal: Annotated[
        bool | None,
        typer.Option(
            "--seasonal/--no-seasonal",
            show_default=False,
            help="A yearly cycle in mosquito recruitment. [default: for over 13 months]",
        ),
    ] = None,
    memory: Annotated[
        bool, typer.Option("--memory", help="Also test the model against its order-1 twin.")
    ] = False,
    pool_seasons: Annotated[
        bool,
        typer.Option("--pool-seasons", help="Fit each year as an outbreak, with all else shared."),
    ] = False,
    quick: Annotated[bool, typer.Option("--quick", help="Short chains, for a first look.")] = False,
    seed: Annotated[int, typer.Option(metavar="N", help="Seed of the random numbers.")] = 1,
    cores: Annotated[
        int | None, typer.Option(metavar="N", help="They change no result. [default: up to 4]")
    ] = None,
    **options: Any,
) -> None:
    """Fit a model to case counts, print a summary, and write the results to a folder."""
    people = None if population is None else _people(population)
    column, *others = dict.fromkeys(observe or ["cases"])
    if others:
        raise InputError(f"--observe is given as both {column} and {others[0]}. Keep one.")

    from fracdengue.api import fit as api
    from fracdengue.report.fits.summary import summary_text

    record = api.fit(
        file,
        people,
        out=out,
        model=model,
        estimate=ranges("--estimate", estimate),
        parameters=parameter_values(parameters),
        initial=numbers("--init", initial),
        observe=column,
        profile=profile,
        seasonal=seasonal,
        memory=memory,
        pool_seasons=pool_seasons,
        quick=quick,
        seed=seed,
        cores=cores,
        **chosen(options),
    )
    print(summary_text(record | {"notes": []}), end="")  # those went to stderr
    notify(f"The results are in {out}.")


def _people(text: str) -> float:
    """People come whole, so a mark before each three digits can only group thousands."""
    grouped = re.fullmatch(r"[1-9]\d{0,2}([,.' ])\d{3}(\1\d{3})*", text.strip())
    try:
        return float(re.sub(r"\D", "", text) if grouped else text)
    except ValueError:
        raise InputError(f"Cannot read --population {text!r}. Write it like 250000.") from None
