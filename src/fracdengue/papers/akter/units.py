"""The calendar, in the model's time."""

from fracdengue.studies.assumptions import Scenario

DAYS_PER_MONTH = 365.25 / 12

_UNITS_PER_MONTH = {"day": DAYS_PER_MONTH, "month": 1.0, "year": 1 / 12}


def one_month(scenario: Scenario) -> float:
    return _UNITS_PER_MONTH[scenario["time_unit"]]
