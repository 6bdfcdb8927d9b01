"""The settings of Sk's studies."""

from datetime import date
from typing import Annotated, Literal, Self, get_args

from pydantic import (
    Field,
    NonNegativeFloat,
    PositiveFloat,
    PositiveInt,
    field_validator,
    model_validator,
)

from fracdengue.calibration.settings import Sampling
from fracdengue.studies.settings import (
    FIGURES,
    SAN_JUAN,
    SEASONALITY,
    TABLES,
    Bounds,
    MemorySettings,
    Section,
    Study,
    SweepSettings,
)

INITIAL_STATE, DRAM, POSTERIOR = "sk/initial_state.json", "sk/dram.nc", "sk/posterior.nc"
#: The checked posterior's means under each plausible bound on the mosquito surplus.
MEANS = "sk/posterior_means.json"

Share = Annotated[float, Field(gt=0, le=1)]


class Range(Section):
    alpha: Share
    beta: Share
    b: PositiveFloat
    beta_vh: Share
    beta_hv: Share
    delta: PositiveFloat
    mu_v: PositiveFloat
    susceptible_share: Share
    I_h: PositiveFloat
    I_v: PositiveFloat
    dispersion: PositiveFloat


class Scheme(Section):
    step: Annotated[float, Field(ge=0.01, le=1)]
    theta: Annotated[float, Field(ge=0, le=1)]


class Search(Section):
    starts: Annotated[int, Field(ge=2, le=10_000)]
    #: Whether to fit again under the assumptions' alternatives.
    alternatives: bool


class Dram(Scheme):
    #: A cap on the assumption `starts`, for quick runs.
    most_starts: Annotated[int, Field(ge=2, le=10_000)]
    samples: Annotated[int, Field(ge=200, le=1_000_000)]
    burn_in: Annotated[int, Field(ge=0)]

    @model_validator(mode="after")
    def _keeps_some_samples(self) -> Self:
        if self.burn_in > self.samples - 100:
            raise ValueError("burn_in must leave at least 100 samples")
        return self


class Mcmc(Search):
    sampling: Sampling


class Estimates(Section):
    #: How many posterior draws the bands and totals are computed from.
    draws: Annotated[int, Field(ge=40, le=20_000)]
    #: Table 4 as printed: mean, low, high.
    printed: dict[str, tuple[float, float, float]]


_SEASON = {"first_week": date, "lower_bounds": Range, "upper_bounds": Range}
_FIT = {**_SEASON, "most_surplus": Annotated[float, Field(gt=1, le=1e4)]}
_SQUARES = {**_FIT, "residuals": Literal["weekly", "cumulative"]}

S1 = [
    Study(
        name="values",
        stage="calibration",
        module="fracdengue.papers.sk.calibration:values",
        settings=Scheme,
        tables=("scheme_error",),
    ),
    Study(
        name="best_fits",
        stage="calibration",
        module="fracdengue.papers.sk.calibration:best_fits",
        settings=Search,
        figures=("best_fits",),
        tables=("best_fits",),
        reads=(SAN_JUAN,),
        writes=(INITIAL_STATE,),
        assumptions=_SQUARES,
    ),
    Study(
        name="dram",
        stage="calibration",
        module="fracdengue.papers.sk.mcmc:dram",
        settings=Dram,
        reads=(SAN_JUAN,),
        writes=(DRAM,),
        assumptions={**_SQUARES, "starts": PositiveInt},
    ),
    Study(
        name="posterior",
        stage="calibration",
        module="fracdengue.papers.sk.mcmc:posterior",
        settings=Mcmc,
        reads=(SAN_JUAN,),
        writes=(POSTERIOR, MEANS),
        assumptions=_FIT,
        minutes=10,
    ),
    Study(
        name="estimates",
        stage="calibration",
        module="fracdengue.papers.sk.estimates",
        settings=Estimates,
        figures=("fig01", "traces", "pairs"),
        tables=("table4", "convergence", "identifiability"),
        reads=(SAN_JUAN, DRAM, POSTERIOR, MEANS),
        assumptions=_FIT,
    ),
]


Samples = Annotated[int, Field(ge=20)]
RANGES = Literal["table1", "table4"]


class Stability(Section):
    #: Parameter sets from Table 1's ranges in which the local results are tested.
    samples: Samples
    #: Runs behind each piece of evidence on a global result.
    starts: PositiveInt


class Prcc(Section):
    samples: Samples
    #: The p-value below which a correlation counts.
    significance: Annotated[float, Field(gt=0, lt=1)]


class SeasonSensitivity(Prcc):
    #: The Sobol design has nine runs for each of these.
    sobol_base: Annotated[int, Field(ge=8)]
    #: Of the paper's scheme.
    step: PositiveFloat

    @field_validator("sobol_base")
    @classmethod
    def _is_a_power_of_two(cls, base: int) -> int:
        if base.bit_count() != 1:
            raise ValueError("give a power of 2, such as 1024")
        return base


S2 = [
    Study(
        name="stability",
        stage="stability",
        module="fracdengue.papers.sk.stability",
        settings=Stability,
        figures=("approximation", "convergence"),
        tables=("table1", "r0"),
        assumptions={
            "horizon": PositiveFloat,
            "endemic_r0": Annotated[float, Field(gt=1)],
            "infected_scale": PositiveFloat,
        },
    ),
    Study(
        name="r0_sensitivity",
        stage="sensitivity",
        module="fracdengue.papers.sk.sensitivity:r0_sensitivity",
        settings=Prcc,
        tables=("prcc_r0",),
        assumptions={"sensitivity_ranges": RANGES},
    ),
    Study(
        name="season_sensitivity",
        stage="sensitivity",
        module="fracdengue.papers.sk.sensitivity:season_sensitivity",
        settings=SeasonSensitivity,
        figures=("fig02",),
        tables=("prcc_cases", "sobol"),
        reads=(INITIAL_STATE,),
        assumptions={"sensitivity_ranges": RANGES, "sensitivity_weeks": PositiveFloat},
    ),
]


ControlName = Literal["psi", "zeta", "kappa"]
#: The controls in use; the others are held at zero.
Strategy = tuple[str, ...]


class Strategies(Scheme):
    strategies: Annotated[
        list[Annotated[tuple[ControlName, ...], Field(min_length=1)]], Field(min_length=1)
    ]
    weights: dict[Literal["A_1", "A_2", "B_1", "B_2", "B_3", "B_4", "B_5", "B_6"], NonNegativeFloat]
    bounds: dict[ControlName, Bounds]
    sweep: SweepSettings
    #: How many draws of each posterior Table 3's intervals come from.
    draws: Annotated[int, Field(ge=2, le=5000)]

    @field_validator("strategies")
    @classmethod
    def _each_once_in_the_models_order(cls, strategies: list[Strategy]) -> list[Strategy]:
        ordered = (tuple(x for x in get_args(ControlName) if x in one) for one in strategies)
        return list(dict.fromkeys(ordered))

    @field_validator("bounds")
    @classmethod
    def _are_shares(cls, bounds: dict[str, Bounds]) -> dict[str, Bounds]:
        if any(high > 1 for _, high in bounds.values()):
            raise ValueError("each control is a share, so no bound may be above 1")
        return bounds


S3 = (
    Study(
        name="control",
        stage="control",
        module="fracdengue.papers.sk.control",
        settings=Strategies,
        figures=("strategies", "strategy_cases", "cost_effectiveness"),
        tables=("table2", "table3", "control_costs", "cost_effectiveness"),
        reads=(INITIAL_STATE, DRAM, POSTERIOR),
        assumptions={"control_horizon": PositiveFloat, "c_m": NonNegativeFloat},
    ),
)


STUDIES = [
    Study(
        name="memory",
        stage="memory",
        module="fracdengue.papers.sk.memory:memory",
        settings=MemorySettings,
        figures=FIGURES,
        tables=TABLES,
        reads=(SAN_JUAN,),
        assumptions={**SEASONALITY, "first_week": date},
    ),
    Study(
        name="seasons",
        stage="memory",
        module="fracdengue.papers.sk.memory:memory_by_season",
        settings=MemorySettings,
        figures=("memory_by_season",),
        tables=("memory_by_season",),
        reads=(SAN_JUAN,),
        assumptions=SEASONALITY,
        threads=2,
        minutes=60,
        only_for_target="seasons",
    ),
]
STUDIES = [*S1, *S2, *S3, *STUDIES]
