"""Assemble the commands, and turn a failure into one message and an exit code."""

import os
import sys

import typer

from fracdengue.cli import analyze, control, data, fit, reproduce, show, simulate
from fracdengue.errors import InputError, SolverError
from fracdengue.startup import collect_garbage_rarely
from fracdengue.storage import redirect_library_caches

BAD_INPUT = 2
FAILED = 1

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # loading Rich would double the time that --help takes
)
app.command()(reproduce.reproduce)
app.command()(show.show)
app.command()(simulate.simulate)
app.command()(analyze.analyze)
app.command()(control.control)
app.command()(data.data)
app.command()(fit.fit)


@app.callback()
def describe() -> None:
    """Reproduce five fractional-order dengue papers, or try their models on your own data."""


def main() -> None:
    collect_garbage_rarely()
    try:
        redirect_library_caches()
        app(prog_name="fracdengue")
    except (InputError, SolverError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else FAILED)
    except OSError as error:
        place = f" ({os.fsdecode(error.filename)})" if error.filename else ""
        print(
            f"Error: {error.strerror or error}{place}. "
            "Check the path, its permissions and the free space on the disk.",
            file=sys.stderr,
        )
        sys.exit(BAD_INPUT)
