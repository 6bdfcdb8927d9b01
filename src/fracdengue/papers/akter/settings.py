"""The settings of Akter's studies."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, NonNegativeFloat, PositiveFloat, PositiveInt

from fracdengue.calibration.settings import Sampling
from fracdengue.studies.settings import (
    DAYS,
    MemorySettings,
    Section,
    Studies,
    StudySettings,
)


def _increasing(values: list[float]) -> list[float]:
    if len(values) < 2 or sorted(set(values)) != list(values):
        raise ValueError("give values in increasing order, at least two")
    return values


Share = Annotated[float, Field(gt=0, le=1)]
Bounds = Annotated[tuple[PositiveFloat, PositiveFloat], AfterValidator(_increasing)]
ShareBounds = Annotated[tuple[Share, Share], AfterValidator(_increasing)]
TimeUnit = Literal["day", "month", "year"]
Rate = Literal["phi_h", "phi_m", "gamma_h", "gamma_m", "tau_h", "epsilon_h", "mu_h", "nu_h"]


def one_month(unit: TimeUnit) -> float:
    """Convert a month to the unit in which Table 2's rates are read."""
    return DAYS["month"] / DAYS[unit]


_CALENDAR = {"time_unit": TimeUnit, "horizon": PositiveFloat, "step": PositiveFloat}


class TableRow(Section):
    meaning: str | None = None
    printed: NonNegativeFloat | None = None
    origin: str | None = None


class Sensitivity(StudySettings):
    #: Entries to show in place of those in resources/akter/.
    table2: dict[str, TableRow] = {}
    table3: dict[str, float] = {}


class Homotopy(Section):
    #: The lengths of series to compare, the initial state counting as a term.
    terms: Annotated[
        list[Annotated[int, Field(ge=2, le=40)]], Field(max_length=6), AfterValidator(_increasing)
    ]
    hbar: Annotated[float, Field(lt=0)]
    n: Annotated[float, Field(ge=1)]
    tolerance: Annotated[float, Field(ge=1e-8, lt=1)]


class Theory(StudySettings):
    assumes = _CALENDAR

    parameter_sets: Annotated[int, Field(ge=4, le=10_000)]
    starts: Annotated[int, Field(ge=2, le=10_000)]
    qhatm: Homotopy


class Unknowns(Section):
    alpha: ShareBounds
    growth: Bounds
    first_cases: Bounds
    reporting: ShareBounds
    removal: Bounds


class SearchBounds(Unknowns):
    gamma_h: Bounds
    gamma_m: Bounds


class Priors(Unknowns):
    dispersion: Bounds


class Mcmc(StudySettings):
    assumes = {"rate_units": dict[Rate, PositiveFloat]}

    population: PositiveFloat
    search: SearchBounds
    starts: Annotated[int, Field(ge=1, le=10_000)]
    priors: Priors
    sampling: Sampling
    verified_draws: Annotated[int, Field(ge=20, le=100_000)]


class Simulations(StudySettings):
    assumes = {
        **_CALENDAR,
        "reported": Literal["admissions", "cases"],
        "biting_rate": Literal["phi_h", "phi_m", "phi_h and phi_m"],
        "orders": list[Share],
        "in_eight_months": Literal["time elapsed", "number of the month"],
        "greatly": Annotated[float, Field(ge=0, lt=1)],
    }

    biting_rates: Annotated[list[PositiveFloat], AfterValidator(lambda x: _increasing(sorted(x)))]
    #: By year, numbers to use in place of those that the paper prints.
    printed_totals: dict[str, PositiveInt] = {}
    printed_deaths: dict[Annotated[str, Field(pattern=r"^\d{4}$")], PositiveInt] = {}


class Memory(MemorySettings):
    population: Annotated[float, Field(ge=1e5, le=1e10)]
    first_year: Annotated[int, Field(ge=2012, le=2021)]


#: The schema of `studies` in this paper's config.
STUDIES: Studies = {
    "posterior": Mcmc,
    "simulations": Simulations,
    "sensitivity": Sensitivity,
    "theory": Theory,
    "memory": Memory,
}
