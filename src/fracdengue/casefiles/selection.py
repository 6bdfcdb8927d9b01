"""Validate the options that choose a series and settle what a file leaves open."""

import calendar
import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from typing import Any, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from fracdengue.errors import InputError


def flag(name: str) -> str:
    """A field of `Selection` as the command line spells it."""
    return "--" + {"start": "from", "end": "to"}.get(name, name).replace("_", "-")


class Selection(BaseModel):
    """The options of `fracdengue data`. `start` and `end` are `from` and `to` in config."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", populate_by_name=True, coerce_numbers_to_str=True
    )

    where: dict[str, tuple[str, ...]] = {}
    exclude: dict[str, tuple[str, ...]] = {}
    cases: tuple[str, ...] = ()
    time: tuple[str, ...] = ()
    period: Literal["day", "week", "month", "year"] | None = None
    year: int | None = Field(default=None, ge=1900, le=2099)
    sheet: str | None = None
    start: date | None = Field(default=None, alias="from")
    end: date | None = Field(default=None, alias="to")
    cumulative: bool | None = None  # None refuses counts that look cumulative
    sum: bool = False
    all_parts: bool = False
    blank_is_zero: bool = False
    absent_is_zero: bool = False
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    weeks: Literal["iso", "cdc"] | None = None
    week_53: Literal["previous", "next", "drop"] | None = None
    decimal: Literal["point", "comma"] | None = None

    @classmethod
    def of(cls, **options: Any) -> Self:
        """Validate a user's options, of which None means not given."""
        try:
            return cls(**{name: value for name, value in options.items() if value is not None})
        except ValidationError as error:
            problem = error.errors()[0]
            reason = problem["msg"].removeprefix("Value error, ")
            if problem["loc"]:
                reason = f"Cannot use {flag(str(problem['loc'][0]))} {problem['input']!r}. {reason}"
            raise InputError(f"{reason}.") from None

    @property
    def unit(self) -> str | None:
        """What the options say that a number such as the 3 of 3/2024 counts."""
        return "week" if self.weeks else self.period if self.period in ("week", "month") else None

    @field_validator("where", "exclude", mode="before")
    @classmethod
    def _values_by_column(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        by_column = {str(column): _texts(values) for column, values in given.items()}
        if not all(by_column.values()):
            raise ValueError("Give each column at least one value")
        return by_column

    @field_validator("cases", "time", mode="before")
    @classmethod
    def _columns(cls, given: Any) -> Any:
        return () if given is None else tuple(filter(None, _texts(given)))

    @field_validator("period", "date_order", "weeks", "week_53", "decimal", mode="before")
    @classmethod
    def _in_any_case(cls, word: Any) -> Any:
        return word.lower() if isinstance(word, str) else word

    @field_validator("start", "end", mode="before")
    @classmethod
    def _as_day(cls, value: Any, info: ValidationInfo) -> date | None:
        """A year or a month stands for its first day in `start` and for its last in `end`."""
        if value is None or isinstance(value, date):
            return value.date() if isinstance(value, datetime) else value
        match = re.fullmatch(r"(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?))?)?", str(value).strip())
        is_end = info.field_name == "end"
        try:
            if match:
                year, month = int(match[1]), int(match[2] or (12 if is_end else 1))
                last = calendar.monthrange(year, month)[1]
                return date(year, month, int(match[3] or (last if is_end else 1)))
        except ValueError:
            pass
        raise ValueError("Write a date that exists, year first: 2023-04-30, 2023-04 or 2023")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start and self.end and self.start > self.end:
            raise ValueError(f"--from {self.start} is after --to {self.end}. Swap them")
        if self.all_parts and not (self.sum or len(self.cases) > 1):
            raise ValueError("--all-parts says what to add up. Give it with --sum, or leave it out")
        return self


def _texts(given: Any) -> tuple[str, ...]:
    """One value or several. YAML and Python users write years and dates without quotes."""
    is_several = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)
    return tuple(dict.fromkeys(map(str, given if is_several else [given])))
