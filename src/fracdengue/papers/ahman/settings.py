"""The settings of Ahman's studies."""

from typing import Annotated, Any, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from fracdengue.studies.settings import Studies, StudySettings


class Dynamics(StudySettings):
    assumes = {"horizon": PositiveFloat, "time_unit": Any}

    #: The fractional orders at which, besides order 1, positivity is tested.
    orders: Annotated[list[Annotated[float, Field(gt=0, lt=1)]], Field(min_length=1)]
    #: Random starts at each order.
    starts: PositiveInt


class Contours(StudySettings):
    assumes = {
        "contour_factor": Annotated[float, Field(gt=1)] | Literal["none"],
        "r0_reading": Literal["derived", "printed"],
        "driver_measure": Literal["axis", "whole_range", "index"],
        "key_change": NonNegativeFloat,
    }

    #: Grid points along each axis.
    points: Annotated[int, Field(ge=5, le=301)]
    #: The least sensitivity index of a key driver, where `driver_measure` is the index.
    key_index: PositiveFloat


class Threshold(StudySettings):
    #: Parameter sets in which the general statements on stability and R0 are tested.
    samples: Annotated[int, Field(ge=10)]


#: The schema of `studies` in this paper's config.
STUDIES: Studies = {"contours": Contours, "threshold": Threshold, "dynamics": Dynamics}
