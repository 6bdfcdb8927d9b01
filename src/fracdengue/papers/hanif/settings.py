"""The settings of Hanif's studies."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from fracdengue.studies.settings import (
    Bounds,
    Orders,
    Studies,
    StudySettings,
    SweepSettings,
    Values,
)


class Stability(StudySettings):
    assumes = {"horizon": PositiveFloat}

    orders: Orders
    #: The theorems on stability are tried at each of these, with the paper's beta_h and the others.
    treatment_rates: Values
    transmission_probabilities: list[PositiveFloat] = []
    #: A treatment rate at which R0 is below 1, for the theorem on the disease-free state.
    controlling_rate: NonNegativeFloat
    #: Runs at each order, how long they last, and how near an equilibrium they must end.
    starts: PositiveInt
    long_time: Annotated[float, Field(gt=1)]
    settled_within: PositiveFloat


class Dynamics(StudySettings):
    assumes = {"horizon": PositiveFloat, "step": PositiveFloat, "vanished_below": PositiveFloat}

    orders: Orders
    treatment_rates: Values
    eliminating_rate: NonNegativeFloat
    #: The time by which the infection must vanish at that rate.
    long_time: PositiveFloat
    #: If given, it takes the place of the assumption of this name.
    vanished_below: PositiveFloat | None = None


class Treatment(StudySettings):
    assumes = {
        "horizon": PositiveFloat,
        "step": PositiveFloat,
        "kappa_1": NonNegativeFloat,
        "kappa_2": NonNegativeFloat,
        "uncontrolled_rate": NonNegativeFloat,
        "tolerance_scale": PositiveFloat,
        "right_derivative": Literal["d/dt", "-d/dt"],
        "strategy_cost": Literal["total", "treatment"],
        "least_saving": NonNegativeFloat,
        "marked_change": NonNegativeFloat,
    }

    orders: Annotated[Orders, Field(max_length=8)]
    bounds: dict[Literal["nu_h"], Bounds]
    sweep: SweepSettings


#: The schema of `studies` in this paper's config.
STUDIES: Studies = {
    "reproduction": StudySettings,
    "theorems": Stability,
    "dynamics": Dynamics,
    "control": Treatment,
}
