"""Periods of the calendar, and which kind of period a set of dates stands for."""

import calendar
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import accumulate, groupby, pairwise
from statistics import median
from typing import NamedTuple

from fracdengue.casefiles.refusals import Refusal, Remedy, remedy
from fracdengue.casefiles.selection import Selection

DAY = timedelta(1)
WEEK = timedelta(7)


class Period(NamedTuple):
    start: date
    end: date  # its last day
    kind: str  # day, week, month or year

    @classmethod
    def around(cls, day: date, kind: str) -> "Period":
        """The day, month or year that holds a day, or the week that starts on it."""
        if kind == "year":
            return cls(date(day.year, 1, 1), date(day.year, 12, 31), kind)
        if kind == "month":
            last = calendar.monthrange(day.year, day.month)[1]
            return cls(day.replace(day=1), day.replace(day=last), kind)
        return cls(day, day + WEEK - DAY if kind == "week" else day, kind)

    @property
    def year(self) -> int:
        """The year of its middle, which is how a numbered week gets its year."""
        return (self.start + (self.end - self.start) // 2).year

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def previous(self) -> "Period":
        return Period.around(self.start - (WEEK if self.kind == "week" else DAY), self.kind)

    @property
    def next(self) -> "Period":
        return Period.around(self.end + DAY, self.kind)

    def is_within(self, selection: Selection) -> bool:
        return (selection.start or date.min) <= self.start <= (selection.end or date.max) and (
            selection.year in (None, self.year)
        )

    def __str__(self) -> str:
        if self.kind == "week":
            return f"the week from {self.start}"
        return self.start.isoformat()[: {"day": 10, "month": 7, "year": 4}[self.kind]]


def between(earlier: Period, later: Period) -> Iterator[Period]:
    """The periods that fill the gap. A last week takes up to three days that are left over."""
    start = earlier.end + DAY
    while start < later.start:
        period = Period.around(start, earlier.kind)._replace(start=start)
        left_over = (later.start - period.end).days - 1
        if left_over < (4 if earlier.kind == "week" else 0):
            period = period._replace(end=later.start - DAY)
        yield period
        start = period.end + DAY


Counts = dict[Period, float | None]

_KINDS = ("day", "week", "month", "year")
# So many steps of a longer period in a row are another resolution, not missing periods.
_STEPS_OF_ANOTHER_KIND = {"week": 3, "month": 2, "year": 2}


class Irregular(Refusal):
    """The dates keep to no period, so that only the user can say what each stands for."""


@dataclass(frozen=True)
class Spacing:
    """Tells from the gaps between dates whether each is a day, a week, a month or a year."""

    are_ends: bool
    are_patients: bool
    are_few: bool  # the cases of a date, so that a date with none may simply be left out
    is_declared: bool  # the options say that the file may list only the dates that had cases
    named: str | None  # the kind of period that the column's name suggests

    def periods(self, rows: Mapping[date, int]) -> dict[date, Period]:
        """Each date's period. `rows` has a row on which each date stands."""
        days = sorted(rows)
        kind = self.named if self.named in _KINDS else "day"
        try:
            if len(days) > 1:
                kind = self._kind(days, rows)
            if kind == "week":
                return _weeks(days, self.are_ends, rows)
        except Irregular as error:
            if found := strays(dict.fromkeys(days, 1)):
                cause, options = found.described(rows, "day")
                raise Irregular(f"{cause} Correct it.", remedy("leave it out", **options)) from None
            raise Irregular(str(error), *self._remedies(days)) from None
        return {day: Period.around(day, kind) for day in days}

    def _kind(self, days: list[date], rows: Mapping[date, int]) -> str:
        gaps = [(b - a).days for a, b in pairwise(days)]
        steps = [_step(a, b) for a, b in pairwise(days)]
        # Cases fall on any day, where bulletins keep their distance.
        is_spread = len(gaps) > 1 and min(gaps) >= max(4, usual_gap(days) / 2)
        is_sparse = self.are_patients or (self.is_declared and self.are_few and not is_spread)
        if all(_same_day_of_month(a, b) for a, b in pairwise(days)):
            kind = "year" if len({day.month for day in days}) == 1 else "month"
        elif sum(gap % 7 == 0 for gap in gaps) >= 0.6 * len(gaps) and steps.count("day") <= (
            sum(day.timetuple().tm_yday == 365 for day in days)
        ):
            kind = "week"
            if self.are_patients and any(gap % 7 for gap in gaps) and len(gaps) < 10:
                return "day"
        elif all(6 <= gap <= 9 for gap in gaps):
            return "week"
        else:
            kind = "day"
        seen = [name for name in _KINDS if name in steps]
        if kind == "day" and not is_sparse and seen and seen[0] == "week":
            kind = "week"  # the checks that follow name the dates that do not fit
        if kind in seen:
            _require_one_kind(days, steps, kind, rows, patience=3 if is_sparse else 1)
        if kind in ("month", "year"):
            is_regular = kind in seen or len(gaps) <= 2
            is_regular = is_regular or (is_sparse and (len(gaps) < 4 or max(gaps) - min(gaps) > 3))
        elif kind not in seen:
            is_regular = is_sparse and (len(gaps) < 4 or max(gaps) - min(gaps) > 3)
            is_regular = is_regular or (kind == "week" and len(gaps) <= 2 and max(gaps) < 28)
        else:
            adjacent = sum(gap == 1 if kind == "day" else 6 <= gap <= 9 for gap in gaps)
            is_regular = self.are_few or adjacent >= len(gaps) / 2
            is_regular = is_regular or (kind == "week" and usual_gap(days) <= 14)
        if not is_regular:
            apart = f"{min(gaps)} to {max(gaps)}" if min(gaps) < max(gaps) else gaps[0]
            raise Irregular(
                f"The dates are {apart} days apart, as from {days[0]} (row {rows[days[0]]}) to "
                f"{days[1]}, so they are not days, weeks, months or years."
            )
        return kind

    def _remedies(self, days: list[date]) -> list[Remedy]:
        gaps, gap = [(b - a).days for a, b in pairwise(days)], usual_gap(days)
        kind = "week" if gap < 11 else "month" if gap <= 45 else "year" if gap >= 300 else None
        whole = [remedy(f"count each report in its {kind}", period=kind)] if kind else []
        is_spread = min(gaps) >= max(4, gap / 2)
        if self.are_patients or (self.are_few and not is_spread):
            options = {"period": "day"} | ({} if self.are_patients else {"absent_is_zero": True})
            return [remedy("read them as the only days that had cases", **options)]
        if 7 in gaps and all(one % 7 == 0 for one in gaps):
            return [
                *whole * (kind == "month"),
                remedy("read weeks, many of them missing", period="week"),
            ]
        return [remedy("read single days", period="day")] * (gap < 5) + whole


def usual_gap(days: list[date]) -> float:
    return median((b - a).days for a, b in pairwise(days))


class Strays(NamedTuple):
    """A few dates far from all the others."""

    dates: list[date]
    first: date  # of the others
    last: date

    def described(self, rows: Mapping[date, int], kind: str) -> tuple[str, dict[str, date]]:
        """A sentence that names their rows, and the range that leaves them out."""
        named = [f"{rows[day]} ({Period.around(day, kind)})" for day in self.dates]
        subject = (
            f"Row {named[0]} lies"
            if len(named) == 1
            else f"Rows {', '.join(named[:5])}{', ...' * (len(named) > 5)} lie"
        )
        limits = {"start": self.first} if self.dates[0] < self.first else {}
        limits |= {"end": self.last} if self.dates[-1] > self.last else {}
        return f"{subject} far from the other dates, {self.first} to {self.last}.", limits


def strays(weights: Mapping[date, int]) -> Strays | None:
    """The dates at either end that a gap far wider than any other cuts off, if they are few."""
    days, total = sorted(weights), sum(weights.values())
    few = max(min(3, total // 4), total // 20)
    before = [0, *accumulate(weights[day] for day in days)]
    core = [n for n in range(len(days)) if before[n + 1] > few and before[n] < total - few]
    if len(days) < 3 or not core or total < 4:
        return None
    gaps = [(b - a).days for a, b in pairwise(days)]
    first, last = core[0], core[-1]
    if first == last:  # one date holds nearly all the rows, and its nearest sets the scale
        is_before = last == len(gaps) or (first > 0 and gaps[first - 1] < gaps[last])
        first, last = first - is_before, last + (not is_before)
    while True:
        limit = max(3 * max(gaps[first:last]), 8 * min(gaps[first:last]), 21)
        if first > 0 and gaps[first - 1] <= limit:
            first -= 1
        elif last < len(gaps) and gaps[last] <= limit:
            last += 1
        else:
            break
    outside = days[:first] + days[last + 1 :]
    return Strays(outside, days[first], days[last]) if outside else None


def kind_of_span(start: date, end: date) -> str | None:
    length = (end - start).days + 1
    at_new_year = (start.month, start.day) == (1, 1) or (end.month, end.day) == (12, 31)
    if length == 1:
        return "day"
    if 6 <= length <= 9 or (at_new_year and 1 < length <= 10):
        return "week"
    return "month" if 28 <= length <= 31 else "year" if 364 <= length <= 371 else None


def _step(a: date, b: date) -> str | None:
    """The kind of period, if one of it leads from a to b."""
    gap = (b - a).days
    if _same_day_of_month(a, b) and (gap <= 31 or gap in (365, 366)):
        return "month" if gap <= 31 else "year"
    return {1: "day", 7: "week"}.get(gap)


def _same_day_of_month(a: date, b: date) -> bool:
    return a.day == b.day or (min(a.day, b.day) >= 28 and (a.year, a.month) != (b.year, b.month))


def _require_one_kind(
    days: list[date], steps: list[str | None], kind: str, rows: Mapping[date, int], patience: int
) -> None:
    index = 0
    for step, run in groupby(steps):
        length = len(list(run))
        is_longer = step and _KINDS.index(step) > _KINDS.index(kind)
        if step and is_longer and length >= patience * _STEPS_OF_ANOTHER_KIND[step]:
            # The date that ends the run may open the next one.
            last = index + length - (steps[index + length : index + length + 1] == [kind])
            own = {"start": days[index]} if index else {}
            own |= {"end": days[last]} if last + 1 < len(days) else {}
            later = last + 1 < len(days) and len(days) - last - 1 >= index
            other = {"start": days[last + 1]} if later else {"end": days[index] - DAY}
            raise Refusal(
                f"The file mixes resolutions: its dates are a {step} apart from {days[index]} "
                f"(row {rows[days[index]]}) to {days[index + length]}, and a {kind} apart "
                "elsewhere.",
                remedy(f"keep the {kind}s", **other),
                remedy(f"keep the {step}s", **own),
            )
        index += length


def _weeks(days: list[date], are_ends: bool, rows: Mapping[date, int]) -> dict[date, Period]:
    """Some publishers restart their weeks on 1 January, or report a day early or late."""
    restarts = not are_ends and all(day.timetuple().tm_yday % 7 == 1 for day in days)
    restarts = restarts and len({day.weekday() for day in days}) > 1
    periods = {day: Period.around(day - WEEK + DAY if are_ends else day, "week") for day in days}
    if restarts:
        has_stubs = any(day.timetuple().tm_yday == 365 for day in days)
        for day in days:
            if day.timetuple().tm_yday == (365 if has_stubs else 358):
                periods[day] = periods[day]._replace(end=date(day.year, 12, 31))
        return periods
    for a, b in pairwise(days):
        gap = (b - a).days
        if gap < 6 or (gap % 7 not in (0, 1, 6) and not (gap == 9 and a.year < b.year)):
            raise Irregular(
                f"Many dates are whole weeks apart, but {b} (row {rows[b]}) is {gap} days after "
                f"{a}. Correct it if it is mistyped."
            )
        if gap < 10 and are_ends:
            periods[b] = periods[b]._replace(start=a + DAY)
        elif gap < 10:
            periods[a] = periods[a]._replace(end=b - DAY)
    return periods
