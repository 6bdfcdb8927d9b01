"""`fracdengue fit`."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

from fracdengue.cli.data_options import File, chosen, with_selection
from fracdengue.errors import InputError
from fracdengue.progress import notify


@with_selection
def fit(
    file: File,
    population: Annotated[str, typer.Option(metavar="N", help="People in the area covered.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")],
    model: Annotated[
        str, typer.Option("--model", metavar="MODEL", help="A paper's model, or a .py file.")
    ] = "sk",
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
    quick: Annotated[bool, typer.Option("--quick", help="Short chains, for a first look.")] = False,
    seed: Annotated[int, typer.Option(metavar="N", help="Seed of the random numbers.")] = 1,
    cores: Annotated[
        int | None, typer.Option(metavar="N", help="They change no result. [default: up to 4]")
    ] = None,
    **options: Any,
) -> None:
    """Fit a model to case counts, print a summary, and write the results to a folder."""
    people = _people(population)

    from fracdengue.api import fit as api
    from fracdengue.report.fits.summary import summary_text

    record = api.fit(
        file,
        people,
        out=out,
        model=model,
        seasonal=seasonal,
        memory=memory,
        quick=quick,
        seed=seed,
        cores=cores,
        **chosen(options),
    )
    print(summary_text(record | {"notes": [], "warnings": []}), end="")  # those went to stderr
    notify(f"The results are in {out}.")


def _people(text: str) -> float:
    """People come whole, so a mark before each three digits can only group thousands."""
    grouped = re.fullmatch(r"[1-9]\d{0,2}([,.' ])\d{3}(\1\d{3})*", text.strip())
    try:
        return float(re.sub(r"\D", "", text) if grouped else text)
    except ValueError:
        raise InputError(f"Cannot read --population {text!r}. Write it like 250000.") from None
