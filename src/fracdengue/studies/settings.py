"""The settings that studies share. Light to import: Snakemake reads them at every start."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    ValidationInfo,
    field_validator,
)

from fracdengue.calibration.settings import FitSettings

OBSERVED, SIMULATED = "observed", "simulated"
#: For a count of samples, starts or runs that has no limit of its own.
LARGEST_COUNT = 100_000


class Section(BaseModel):
    """A part of the config. A key that it does not declare is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class StudySettings(Section):
    """The section `studies.<name>` of a paper's config."""

    #: The assumptions that the study reads by name, each with the type of its values. Those with
    #: `sets` reach it through the problem.
    assumes: ClassVar[Mapping[str, Any]] = {}

    @field_validator("*")
    @classmethod
    def _is_not_a_huge_count(cls, value: Any, about: ValidationInfo) -> Any:
        limits = cls.model_fields[about.field_name or ""].metadata
        if (
            type(value) is int
            and value > LARGEST_COUNT
            and not any(hasattr(x, "le") for x in limits)
        ):
            raise ValueError(f"give at most {LARGEST_COUNT:,}")
        return value


Studies = Mapping[str, type[StudySettings]]


Values = Annotated[list[NonNegativeFloat], Field(min_length=1)]
Orders = Annotated[list[Annotated[float, Field(gt=0, le=1)]], Field(min_length=1)]


def _uncrossed(bounds: tuple[float, float]) -> tuple[float, float]:
    if bounds[0] > bounds[1]:
        raise ValueError("the bounds are crossed; give [low, high]")
    return bounds


Bounds = Annotated[tuple[NonNegativeFloat, NonNegativeFloat], AfterValidator(_uncrossed)]


class SweepSettings(Section):
    """See `optimal_control.sweep.Method`."""

    tolerance: PositiveFloat
    max_iterations: Annotated[int, Field(ge=2, le=10_000)]
    relaxation: Annotated[float, Field(gt=0, le=1)]


class MemorySettings(StudySettings):
    #: Whether transmission follows the seasons in the test.
    assumes = {"memory_test": Literal["seasonal", "unforced"]}

    effort: FitSettings


def _names_a_file(name: str) -> str:
    if not re.fullmatch(r"\w[\w -]{0,99}", name):
        raise ValueError("this names a file, so use up to 100 letters, digits, spaces, - and _")
    return name


FileName = Annotated[str, AfterValidator(_names_a_file)]

SharedPanel = Annotated[list[str], Field(min_length=1, max_length=3)]

TimeUnit = Literal["day", "week", "month", "year"]
DAYS = {"day": 1.0, "week": 7.0, "month": 365.25 / 12, "year": 365.25}


class Sweep(Section):
    """One figure: a panel for each entry of `show`, with a curve for each value."""

    vary: str
    values: Annotated[list[NonNegativeFloat], Field(min_length=1, max_length=8)]
    #: A column, or a list of up to three that share a panel.
    show: Annotated[list[str | SharedPanel], Field(min_length=1)]
    #: By default, the paper's assumption named `horizon`.
    until: PositiveFloat | None = None
    parameters: dict[str, NonNegativeFloat] = {}
    #: Mark where the Laplace-Adomian series with this many terms stops being accurate.
    series_terms: Annotated[int, Field(ge=1, le=100)] | None = None
    #: The unit of the time axis, if not that of the rates.
    time_axis: TimeUnit | None = None
    #: A second row of panels shows the run up to this time, if that is before its end.
    detail_until: PositiveFloat | None = None
    caption: str = ""

    @property
    def panels(self) -> list[list[str]]:
        return [[entry] if isinstance(entry, str) else entry for entry in self.show]

    @property
    def columns(self) -> list[str]:
        return [column for panel in self.panels for column in panel]


class Sweeps(StudySettings):
    """A paper's sweeps and flow diagram. Its scheme runs at the assumption named `step`."""

    assumes = {"horizon": PositiveFloat, "step": PositiveFloat, "time_unit": Any}

    sweeps: dict[FileName, Sweep]
    diagram: FileName | None
    prints_scheme: bool
