"""The settings of Tang's studies."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from fracdengue.studies.settings import Orders, Studies, StudySettings

Terms = Annotated[int, Field(ge=1, le=100)]
Share = Annotated[float, Field(gt=0, lt=1)]
Ranges = dict[str, tuple[NonNegativeFloat, NonNegativeFloat]]


class Theorems(StudySettings):
    assumes = {"horizon": PositiveFloat, "control_range": Literal["wide", "printed"]}

    orders: Orders
    #: Runs at each order for Theorem 6.
    starts: PositiveInt
    #: Runs for Theorem 14, and their perturbation per unit time, as a share of the humans.
    perturbed_runs: PositiveInt
    perturbation: Share
    #: The range of each control within which R0 is to fall below 1.
    controls: Ranges
    #: The same, as far as the paper's own table and captions go.
    printed_controls: Ranges


class Dynamics(StudySettings):
    assumes = {"horizon": PositiveFloat, "share_of_horizon": PositiveFloat, "terms": Terms}

    #: The numbers of terms whose range is measured, and the relative error that ends a range.
    terms: Annotated[list[Terms], Field(min_length=1, max_length=6)]
    tolerance: Share


#: The schema of `studies` in this paper's config.
STUDIES: Studies = {"theorems": Theorems, "dynamics": Dynamics}
