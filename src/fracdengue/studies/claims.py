"""A claim as the config states it: what the paper says, how to measure it, and what agrees."""

from typing import Annotated, Literal, Self, TypeVar

from pydantic import Field, NonNegativeFloat, PositiveFloat, field_validator, model_validator

from fracdengue.studies.assumptions import Value
from fracdengue.studies.settings import Section, StudySettings, Values

#: A formula must agree to this, unless its claim gives a tolerance.
FORMULA_TOLERANCE = 1e-6
READINGS = ("final", "mean", "peak", "peak_time")
Part = TypeVar("Part", bound=Section)


class Criterion(Section):
    """What counts as agreement."""

    #: Left out for a statement that is true or false, and where a printed formula gives the value.
    published: float | None = None
    #: How the computed value must compare with the published one.
    test: Literal["equal", "at_least", "at_most", "above", "below"] = "equal"
    #: For `equal`, one of: an absolute tolerance, a relative one, or the paper's own interval.
    tolerance: NonNegativeFloat | None = None
    relative: NonNegativeFloat | None = None
    interval: tuple[float, float] | None = None
    #: The paper says it of any input, so one counter-example refutes it.
    general: bool = False


class Trend(Section):
    """As `vary` goes up through `values`, each quantity in `of` moves in `direction`."""

    vary: str
    values: Values
    #: Measures such as `r0`, or curves such as `E_h + I_h`, for which `reading` gives a number.
    of: Annotated[list[str], Field(min_length=1)]
    direction: Literal["rises", "falls"]
    #: One of READINGS, or the name of an assumption that chooses among them.
    reading: str = "final"
    #: The least relative change from the first value to the last, or an assumption's name.
    by: NonNegativeFloat | str = 0.0
    #: By default, the paper's assumption named `horizon`.
    until: PositiveFloat | None = None
    parameters: dict[str, NonNegativeFloat] = {}
    #: The trend must hold at each combination of these values of other parameters.
    at_each: dict[str, Values] = {}

    @field_validator("values")
    @classmethod
    def _in_rising_order(cls, values: list[float]) -> list[float]:
        if len(set(values)) < 2:
            raise ValueError("a trend needs at least two different values")
        return sorted(set(values))

    @model_validator(mode="after")
    def _varies_it_once(self) -> Self:
        if self.vary in self.at_each:
            raise ValueError(f"{self.vary} is what varies, so take it out of at_each")
        return self


class Question(Section):
    """How config alone measures a claim."""

    measure: str | None = None
    #: The paper's formula for `measure`.
    formula: str | None = None
    trend: Trend | None = None
    #: The conditions under which the paper makes the claim.
    parameters: dict[str, NonNegativeFloat] = {}
    initial: dict[str, NonNegativeFloat] = {}
    until: PositiveFloat | None = None
    #: Assumptions that the paper's sentence itself settles, each with its value there.
    assumed: dict[str, Value] = {}
    #: Parameters that keep their values where `formula` is compared, and assumptions not searched.
    fixed: list[str] = []
    #: Further measures for the note, each under the words that name it.
    beside: dict[str, str] = {}

    @field_validator("measure", "formula", mode="before")
    @classmethod
    def _a_number_is_an_expression(cls, given: object) -> object:
        return repr(given) if type(given) in (int, float) else given


class Claim(Criterion, Question):
    source: str
    claim: str
    #: Where in resources/ `published` is read from: TABLE/ROW or TABLE/ROW/COLUMN.
    printed: str | None = None
    #: The study whose code measures it, where config cannot.
    study: str | None = None
    #: A question of ours, which the paper does not answer.
    remark: bool = False
    #: The value compared with is a threshold of ours, not one that the paper prints.
    ours: bool = False
    #: The root cause in the paper, should it differ: a key of the paper's `findings`.
    finding: str | None = None
    #: One of the few results that open the report.
    headline: bool = False

    @model_validator(mode="after")
    def _says_one_thing(self) -> Self:
        if self.formula is not None and self.measure is None:
            raise ValueError("a formula needs a measure to be compared with, such as r0")
        if sum(way is not None for way in (self.measure, self.trend, self.study)) != 1:
            raise ValueError("give exactly one of measure, trend and study")
        compared = sum(value is not None for value in (self.published, self.formula))
        if self.measure is not None and (compared > 1 or not (compared or self.remark)):
            raise ValueError("give exactly one of published and formula, to compare measure with")
        if self.trend and compared:
            raise ValueError("a trend is true or false, so leave out published")
        if self.study and self.part(Question) != Question():
            raise ValueError("a study sets its own conditions; give them with measure or trend")
        given = sum(value is not None for value in (self.tolerance, self.relative, self.interval))
        if given > 1 or (not given and self.test == "equal" and self.published is not None):
            raise ValueError("give exactly one of tolerance, relative and interval")
        if self.interval and self.interval[0] > self.interval[1]:
            raise ValueError("interval must be [low, high]")
        return self

    @property
    def measured_by(self) -> str:
        return self.study or "measures"

    def part(self, kind: type[Part]) -> Part:
        """Its Criterion or its Question, without the wording, which changes no result."""
        return kind(**{name: getattr(self, name) for name in kind.model_fields})


class Finding(Section):
    """One root cause in a paper, however many claims it moves."""

    severity: Literal["conclusion", "number", "misprint"]
    summary: str


class Measures(StudySettings):
    """The study that measures a paper's claims from config alone."""

    assumes = {"horizon": PositiveFloat, "step": PositiveFloat}

    questions: dict[str, Question]
    #: Whether the paper prints a scheme, by which each trend is then read too.
    prints_scheme: bool
