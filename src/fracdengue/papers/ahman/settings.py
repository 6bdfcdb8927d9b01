"""The settings of Ahman's studies."""

from typing import Annotated

from pydantic import Field, PositiveFloat, PositiveInt

from fracdengue.studies.settings import Section, Study


class Dynamics(Section):
    #: The fractional orders that are compared with order 1.
    orders: Annotated[list[Annotated[float, Field(gt=0, lt=1)]], Field(min_length=1)]
    #: Random starts at each order, for the evidence on positivity.
    starts: PositiveInt


class Contours(Section):
    #: Grid points along each axis.
    points: Annotated[int, Field(ge=5, le=301)]
    #: The least sensitivity index at which a parameter counts as a key driver of R0.
    key_index: PositiveFloat


class Threshold(Section):
    #: Parameter sets in which R0 is compared with its mosquito-to-mosquito part.
    samples: Annotated[int, Field(ge=10)]


STUDIES = [
    Study(
        name="dynamics",
        stage="scenarios",
        module="fracdengue.papers.ahman.scenarios",
        settings=Dynamics,
        figures=("fig02",),
        tables=("table1", "table2"),
        assumptions={"horizon": PositiveFloat, "step": PositiveFloat},
    ),
    Study(
        name="contours",
        stage="sensitivity",
        module="fracdengue.papers.ahman.sensitivity",
        settings=Contours,
        figures=("fig05", "fig06", "fig07", "fig08", "fig09", "indices"),
        assumptions={"contour_factor": Annotated[float, Field(gt=1)]},
    ),
    Study(
        name="threshold",
        stage="stability",
        module="fracdengue.papers.ahman.stability",
        settings=Threshold,
        figures=("bifurcation",),
        tables=("r0", "bifurcation"),
    ),
]
