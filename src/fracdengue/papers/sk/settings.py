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
    Bounds,
    MemorySettings,
    Section,
    Studies,
    StudySettings,
    SweepSettings,
)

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


_SEASON = {"first_week": date, "lower_bounds": Range, "upper_bounds": Range}
_FIT = {**_SEASON, "most_surplus": Annotated[float, Field(gt=1, le=1e4)]}
_SQUARES = {**_FIT, "residuals": Literal["weekly", "cumulative"]}


class Scheme(StudySettings):
    step: Annotated[float, Field(ge=0.01, le=1)]
    theta: Annotated[float, Field(ge=0, le=1)]


class SchemeError(Scheme):
    assumes = {"allowed_scheme_error": PositiveFloat}


class BestFits(StudySettings):
    assumes = {**_SQUARES, "least_r2": Share, "initial_cases": NonNegativeFloat}

    #: At how many values of alpha the search starts.
    starts: Annotated[int, Field(ge=2, le=10_000)]
    #: Whether to fit again under the assumptions' alternatives.
    alternatives: bool


class Dram(Scheme):
    assumes = {**_SQUARES, "starts": PositiveInt}

    #: A cap on the assumption `starts`, for quick runs.
    most_starts: Annotated[int, Field(ge=2, le=10_000)]
    samples: Annotated[int, Field(ge=200, le=1_000_000)]
    burn_in: Annotated[int, Field(ge=0)]

    @model_validator(mode="after")
    def _keeps_some_samples(self) -> Self:
        if self.burn_in > self.samples - 100:
            raise ValueError("burn_in must leave at least 100 samples")
        return self


class Mcmc(BestFits):
    assumes = _FIT

    sampling: Sampling


class Estimates(StudySettings):
    assumes = _SQUARES

    #: How many posterior draws the bands and totals are computed from.
    draws: Annotated[int, Field(ge=40, le=20_000)]
    #: Rows to show in place of those of resources/sk/table4.csv: mean, low, high.
    printed: dict[str, tuple[float, float, float]] = {}


Samples = Annotated[int, Field(ge=20)]
_PRCC = {"sensitivity_ranges": Literal["table1", "table4"], "least_prcc": Share}


class Stability(StudySettings):
    assumes = {
        "horizon": PositiveFloat,
        "endemic_r0": Annotated[float, Field(gt=1)],
        "infected_scale": PositiveFloat,
        "approximation_seasons": PositiveFloat,
    }

    #: Parameter sets from Table 1's ranges in which the local results are tested.
    samples: Samples
    #: Runs behind each piece of evidence on a global result.
    starts: PositiveInt


class R0Sensitivity(StudySettings):
    assumes = {
        **_PRCC,
        "followed_by": Literal["ranking", "list"],
        "recovery_time": Literal["mean", "median"],
    }

    samples: Samples
    #: The p-value below which a correlation counts.
    significance: Annotated[float, Field(gt=0, lt=1)]


class SeasonSensitivity(R0Sensitivity):
    assumes = {
        **_PRCC,
        "sensitivity_weeks": PositiveFloat,
        "least_alpha": Annotated[float, Field(gt=0, lt=1)],
    }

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


Weight = Literal["A_1", "A_2", "B_1", "B_2", "B_3", "B_4", "B_5", "B_6"]
ControlName = Literal["psi", "zeta", "kappa"]
#: The controls in use; the others are held at zero.
Strategy = tuple[str, ...]


class Strategies(Scheme):
    assumes = {
        "control_horizon": PositiveFloat,
        "c_m": NonNegativeFloat,
        "initial_cases": NonNegativeFloat,
        "added_infection": dict[Literal["I_h", "I_v"], NonNegativeFloat],
        "dominance": Literal["rate", "cases"],
        "marked_fall": Share,
    }

    strategies: Annotated[
        list[Annotated[tuple[ControlName, ...], Field(min_length=1)]], Field(min_length=1)
    ]
    #: In place of Table 2's, which are the model's defaults.
    weights: dict[Weight, NonNegativeFloat] = {}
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


class Memory(MemorySettings):
    assumes = {**MemorySettings.assumes, "first_week": date}

    #: The most seasons that are pooled: the paper's, and those before it.
    pooled_seasons: Annotated[int, Field(ge=2, le=100)] = 20


#: The schema of `studies` in this paper's config.
STUDIES: Studies = {
    "values": SchemeError,
    "best_fits": BestFits,
    "dram": Dram,
    "posterior": Mcmc,
    "estimates": Estimates,
    "r0_sensitivity": R0Sensitivity,
    "season_sensitivity": SeasonSensitivity,
    "stability": Stability,
    "control": Strategies,
    "memory": Memory,
    "seasons": MemorySettings,
}
