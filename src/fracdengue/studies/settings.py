"""The settings that studies share. Light to import: Snakemake reads them at every start."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    PositiveInt,
    field_validator,
)

from fracdengue.calibration.settings import FitSettings

Stage = Literal["calibration", "sensitivity", "stability", "scenarios", "control", "memory"]
STAGES: tuple[str, ...] = get_args(Stage)

SAN_JUAN, BANGLADESH = "data/san_juan.csv", "data/bangladesh.csv"
OBSERVED, SIMULATED = "observed", "simulated"


class Section(BaseModel):
    """A part of the config. A key that it does not declare is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


@dataclass(frozen=True, kw_only=True)
class Study:
    """One job. It reruns when its settings, its paper's values, its inputs or its code change."""

    name: str
    stage: Stage
    #: The module whose `run(context) -> Findings` does the work.
    module: str
    #: The schema of `studies.<name>` in the paper's config.
    settings: type[Section] = Section
    figures: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    #: Further files that it writes, and those that it reads, relative to results/.
    writes: tuple[str, ...] = ()
    reads: tuple[str, ...] = ()
    #: The assumptions that it reads by name, best with the type that their values are checked
    #: against before the run. Those with `sets` reach it through the problem.
    assumptions: tuple[str, ...] | Mapping[str, Any] = ()
    threads: int = 1
    minutes: int = 5
    megabytes: int = 700
    #: If set, the study is left out of every target but the one with this name.
    only_for_target: str | None = None


Values = Annotated[list[NonNegativeFloat], Field(min_length=1)]
Orders = Annotated[list[Annotated[float, Field(gt=0, le=1)]], Field(min_length=1)]


class Trend(Section):
    """As `vary` goes up through `values`, each quantity in `of` moves in `direction`."""

    vary: str
    values: Values
    #: Columns of the solution, or arithmetic on them such as `E_h + I_h`.
    of: Annotated[list[str], Field(min_length=1)]
    direction: Literal["rises", "falls"]
    #: The number that stands for a curve.
    reading: Literal["final", "mean", "peak"] = "final"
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


#: The assumption that says whether transmission follows the seasons in the test.
SEASONALITY = {"memory_test": Literal["seasonal", "unforced"]}
FIGURES, TABLES = ("memory",), ("memory", "memory_estimates")


class MemorySettings(Section):
    effort: FitSettings


FileName = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_-]*$")]


class Sweep(Section):
    """One figure: a panel for each column shown, with a curve for each value."""

    vary: str
    values: Annotated[list[NonNegativeFloat], Field(min_length=1, max_length=8)]
    show: Annotated[list[str], Field(min_length=1)]
    #: By default, the paper's assumption named `horizon`.
    until: PositiveFloat | None = None
    parameters: dict[str, NonNegativeFloat] = {}
    #: Mark where the Laplace-Adomian series with this many terms stops being accurate.
    series_terms: PositiveInt | None = None
    caption: str = ""


class Scenarios(Section):
    sweeps: dict[FileName, Sweep]
    diagram: FileName | None


def scenarios_study(scenarios: Scenarios) -> Study:
    """The flow diagram and the sweeps. The paper's scheme runs at the assumption named `step`."""
    return Study(
        name="sweeps",
        stage="scenarios",
        module="fracdengue.studies.sweeps",
        settings=Scenarios,
        figures=(*filter(None, [scenarios.diagram]), *scenarios.sweeps),
        assumptions={"horizon": PositiveFloat, "step": PositiveFloat},
    )
