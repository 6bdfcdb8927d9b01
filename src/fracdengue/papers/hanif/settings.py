"""The settings of Hanif's studies."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from fracdengue.studies.settings import Bounds, Orders, Section, Study, SweepSettings, Trend, Values


class Stability(Section):
    orders: Orders
    #: The local theorems are tried at each of these, at each order.
    treatment_rates: Values
    #: A treatment rate at which R0 is below 1, for the theorem on the disease-free state.
    controlling_rate: NonNegativeFloat
    #: Runs at each order, how long they last, and how near an equilibrium they must end.
    starts: PositiveInt
    long_time: Annotated[float, Field(gt=1)]
    settled_within: PositiveFloat


class Dynamics(Section):
    trends: dict[str, Trend]
    orders: Orders
    treatment_rates: Values
    eliminating_rate: NonNegativeFloat
    #: The infection has vanished if, at order 1, less than this share is left at `long_time`.
    vanished_below: PositiveFloat
    long_time: PositiveFloat


S1 = (
    Study(
        name="reproduction",
        stage="sensitivity",
        module="fracdengue.papers.hanif.sensitivity",
        figures=("fig07", "treatment_threshold"),
        tables=("table1", "table2", "r0"),
    ),
    Study(
        name="theorems",
        stage="stability",
        module="fracdengue.papers.hanif.stability",
        settings=Stability,
        tables=("equilibria", "eigenvalues"),
        assumptions={"horizon": PositiveFloat},
    ),
    Study(
        name="dynamics",
        stage="scenarios",
        module="fracdengue.papers.hanif.scenarios",
        settings=Dynamics,
        tables=("trends", "scheme_error"),
        assumptions={"horizon": PositiveFloat, "step": PositiveFloat},
    ),
)


class Treatment(Section):
    orders: Annotated[Orders, Field(max_length=8)]
    bounds: dict[Literal["nu_h"], Bounds]
    sweep: SweepSettings


STUDIES = (
    Study(
        name="control",
        stage="control",
        module="fracdengue.papers.hanif.control",
        settings=Treatment,
        figures=("fig08", "fig09", "policies"),
        tables=("control_costs", "cost_effectiveness"),
        assumptions={
            "horizon": PositiveFloat,
            "step": PositiveFloat,
            "kappa_1": NonNegativeFloat,
            "kappa_2": NonNegativeFloat,
            "uncontrolled_rate": NonNegativeFloat,
        },
    ),
)
STUDIES = (*S1, *STUDIES)  # type: ignore[assignment]
