import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

import pytest
import typer

from fracdengue.casefiles.reader import read_cases
from fracdengue.casefiles.selection import Selection
from fracdengue.cli.data_options import chosen, with_selection
from fracdengue.errors import InputError

OPTIONS = re.compile(r"""(?:Give|or) ((?:--[\w-]+(?: (?!to |or |--)(?:'[^']*'|"'"|\S)+)? ?)+)""")


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Save bytes, or text in which ' / ' also ends a line."""
    path = tmp_path_factory.mktemp("casefiles") / "cases.csv"

    def save(content):
        if isinstance(content, Path):
            return content
        is_text = isinstance(content, str)
        path.write_bytes(content.replace(" / ", "\n").encode() if is_text else content)
        return path

    return save


@pytest.fixture(scope="session")
def read(saved):
    return lambda content, **options: read_cases(saved(content), Selection.of(**options))


@pytest.fixture(scope="session")
def counts(read):
    """The counts that a file gives, by each period's first day."""

    def run(content, **options):
        series = read(content, **options)
        return {str(period.start): count for period, count in series.counts.items()}

    return run


@pytest.fixture(scope="session")
def typed():
    """The options that a command line gives."""
    app = typer.Typer(add_completion=False)

    @app.command()
    @with_selection
    def parse(**options):
        return chosen(options)

    command = typer.main.get_command(app)
    return lambda line: command.main(shlex.split(line), standalone_mode=False)


@dataclass
class Outcome:
    """What a user gets: a series, or a refusal and the series that each suggestion gives."""

    said: str
    cases: list | None = None
    first: str | None = None
    suggested: dict = field(default_factory=dict)

    @property
    def results(self):
        return [self.cases] if self.cases else [one.cases for one in self.suggested.values()]


@pytest.fixture(scope="session")
def attempt(read, typed):
    """Read with a command line, and then with each suggestion appended, which must work."""

    def series(content, line):
        found = read(content, **typed(line))
        return Outcome(found.summary, list(found.counts.values()), str(min(found.counts).start))

    def run(content, line=""):
        try:
            return series(content, line)
        except InputError as error:
            said = str(error)
        advice = said[said.find(" Give --") :].partition(" mend this first")[0]
        lines = [found.strip() for found in OPTIONS.findall(advice)]
        lines = [one for one in lines if not one.endswith("--year Y") and "in place" not in advice]
        return Outcome(said, suggested={one: series(content, f"{line} {one}") for one in lines})

    return run


@pytest.fixture(scope="session")
def refusal(read, attempt):
    def run(content, **options):
        with pytest.raises(InputError) as caught:
            read(content, **options)
        if not options:
            attempt(content)
        return str(caught.value)

    return run
