"""Validate the options that choose a series and settle what a file leaves open."""

import calendar
import re
from collections.abc import Mapping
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

_OPTION_OF = {"start": "from", "end": "to", "date_order": "date-order"}


class Selection(BaseModel):
    """The options of `fracdengue data`. `start` and `end` are `from` and `to` in config."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", populate_by_name=True, coerce_numbers_to_str=True
    )

    where: dict[str, str] = {}
    cases: str | None = None
    time: str | None = None
    year: int | None = Field(default=None, ge=1900, le=2099)
    sheet: str | None = None
    start: date | None = Field(default=None, alias="from")
    end: date | None = Field(default=None, alias="to")
    cumulative: bool | None = None  # None refuses counts that look cumulative
    sum: bool = False
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    weeks: Literal["iso", "cdc"] | None = None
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
                name = str(problem["loc"][0])
                reason = f"Cannot use --{_OPTION_OF.get(name, name)} {problem['input']!r}. {reason}"
            raise InputError(f"{reason}.") from None

    @field_validator("where", mode="before")
    @classmethod
    def _as_text(cls, where: Any) -> Any:
        """YAML and Python users write years, dates and truth values without quotes."""
        if isinstance(where, Mapping):
            return {str(column): str(value) for column, value in where.items()}
        return where

    @field_validator("date_order", "weeks", "decimal", mode="before")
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
        return self
