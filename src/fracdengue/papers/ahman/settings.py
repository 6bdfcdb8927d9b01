"""The settings of Ahman's studies."""

from typing import Annotated

from pydantic import Field, PositiveFloat, PositiveInt

from fracdengue.studies.settings import Studies, StudySettings


class Dynamics(StudySettings):
    assumes = {"horizon": PositiveFloat, "step": PositiveFloat}

    #: The fractional orders that are compared with order 1.
    orders: Annotated[list[Annotated[float, Field(gt=0, lt=1)]], Field(min_length=1)]
    #: Random starts at each order, for the evidence on positivity.
    starts: PositiveInt


class Contours(StudySettings):
    assumes = {"contour_factor": Annotated[float, Field(gt=1)]}

    #: Grid points along each axis.
    points: Annotated[int, Field(ge=5, le=301)]
    #: The least sensitivity index at which a parameter counts as a key driver of R0.
    key_index: PositiveFloat


class Threshold(StudySettings):
    #: Parameter sets in which R0 is compared with its mosquito-to-mosquito part.
    samples: Annotated[int, Field(ge=10)]


#: The schema of `studies` in this paper's config.
STUDIES: Studies = {"contours": Contours, "threshold": Threshold, "dynamics": Dynamics}
