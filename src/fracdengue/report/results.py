"""What a study found. It holds values only: verdicts are computed from them later."""

import math
from pathlib import Path

from fracdengue.report.figure import Figure, Record
from fracdengue.report.table import Table


class Search(Record):
    """What a search of the open assumptions found for one claim."""

    #: The assumptions that affect the measurement.
    varied: list[str]
    #: How many cases were measured, in how many the claim holds, and how many more failed.
    cases: int
    holding: int
    failed: int
    #: In words, a case in which the outcome turns. Empty if none was found.
    turn: str = ""
    turns_on_a_choice: bool = False
    #: Other assumptions, each of which can turn it alone.
    also: list[str] = []


class Measurement(Record):
    """The evidence on one claim."""

    #: The checked reading: converged numerics, derived formulas. None if it could not be had.
    computed: bool | float | None
    #: Only for a claim whose published value must itself be computed, from a printed formula.
    published: float | None = None
    #: The same quantity by the paper's own scheme or sampler.
    as_published: bool | float | None = None
    interval: tuple[float, float] | None = None
    #: Why, in a sentence or two. Its numbers are formatted from results, never typed.
    note: str = ""
    #: For a statement: a number that is positive where it holds, for the search to follow.
    margin: float | None = None
    #: The Monte Carlo standard error of `computed`, or for a statement of `margin`.
    error: float | None = None
    #: Why the test has no power, if it has none.
    inconclusive: str = ""
    #: It fails only by a difference too small to resolve, which is no counter-example.
    is_tie: bool = False
    search: Search | None = None

    @property
    def was_measured(self) -> bool:
        return self.computed is not None and not math.isnan(self.computed)


class Results(Record):
    measurements: dict[str, Measurement] = {}
    figures: dict[str, Figure] = {}
    tables: dict[str, Table] = {}
    #: Shown on screen and in the report: a sampler that fell short, runs that failed.
    warnings: list[str] = []

    def __add__(self, other: "Results") -> "Results":
        return Results(
            measurements=self.measurements | other.measurements,
            figures=self.figures | other.figures,
            tables=self.tables | other.tables,
            warnings=self.warnings + other.warnings,
        )


class StoredResults(Record):
    """The contents of results/<paper>/studies/<study>.json."""

    format: int = 2
    paper: str
    study: str
    quick: bool
    #: True if a simulated series took the place of the observed one.
    stand_in: bool
    findings: Results

    @classmethod
    def read(cls, path: str | Path) -> "StoredResults":
        return cls.model_validate_json(Path(path).read_bytes())
