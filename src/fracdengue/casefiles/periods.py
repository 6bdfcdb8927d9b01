"""Give each entry its period of the calendar: a day, a week, a month or a year."""

import calendar
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from epiweeks import Week, Year

from fracdengue.casefiles import words
from fracdengue.casefiles.dates import Stamp
from fracdengue.casefiles.entries import Entry
from fracdengue.casefiles.layout import Layout
from fracdengue.casefiles.numerals import is_empty
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.table import Table
from fracdengue.errors import InputError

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


Dated = dict[Period, list[Entry]]


def by_period(
    entries: list[Entry], table: Table, layout: Layout, selection: Selection, notes: list[str]
) -> Dated:
    """The entries of each period, oldest period first."""
    groups: dict[tuple[Stamp, Stamp | None], list[Entry]] = {}
    for entry in entries:
        groups.setdefault((entry.stamp, entry.end), []).append(entry)
    system = ""
    if any(stamp.week for stamp, _ in groups):
        columns = [*(part.index for part in layout.parts), *layout.headings]
        labels = [table.names[c] for c in columns] + [entries[0].row.cell(c) for c in columns]
        system = week_system(entries, selection.weeks, " ".join(labels), notes)
    firsts = [group[0] for group in groups.values()]
    periods = _spans(firsts, selection) if layout.end else _of_days(firsts, layout, selection)
    dated: Dated = {}
    for (stamp, end), group in groups.items():
        if stamp.day and _day(stamp):
            period = periods.get((stamp, end))
        elif not (period := _whole(stamp, system)):
            _require_no_cases(group, system)
        if period:
            dated.setdefault(period, []).extend(group)
    return dict(sorted(dated.items()))


def _day(stamp: Stamp | None) -> date | None:
    try:
        return date(stamp.year or 0, stamp.month or 0, stamp.day or 0) if stamp else None
    except ValueError:
        return None


def _whole(stamp: Stamp, system: str) -> Period | None:
    if stamp.day:
        return None
    if stamp.week:
        return numbered_week(stamp, system)
    first = date(stamp.year or 0, stamp.month or 1, 1)
    return Period.around(first, "month" if stamp.month else "year")


def _require_no_cases(group: list[Entry], system: str) -> None:
    """A table of weeks by years has a cell for each week 53, and one of days for 30 February."""
    for entry in group:
        if is_empty(entry.text):
            continue
        if entry.stamp.week:
            raise no_such_week(entry, system)
        raise InputError(
            f"Row {entry.row.number} has cases on day {entry.stamp.day} of month "
            f"{entry.stamp.month} of {entry.stamp.year}, which does not exist. Correct the date."
        )


def _of_days(
    entries: list[Entry], layout: Layout, selection: Selection
) -> dict[tuple[Stamp, Stamp | None], Period]:
    days = {entry.stamp: (day, entry.row.number) for entry in entries if (day := _day(entry.stamp))}
    if not days:
        return {}
    rows = dict(days.values())
    column = layout.parts[0] if layout.parts and not layout.headings else None
    are_ends = bool(column and column.says(words.END))
    manner = are_ends, selection.sum or not layout.counts, column.role if column else None
    try:
        periods = spaced_periods(rows, *manner)
    except InputError:
        # The range that was asked for may be regular although the whole file is not.
        kept = {d: row for d, row in rows.items() if Period(d, d, "day").is_within(selection)}
        if len(kept) in (0, len(rows)):
            raise
        periods = spaced_periods(kept, *manner)
    return {(stamp, None): periods[day] for stamp, (day, _) in days.items() if day in periods}


def _spans(entries: list[Entry], selection: Selection) -> dict[tuple[Stamp, Stamp | None], Period]:
    spans = [(e, a, b) for e in entries if (a := _day(e.stamp)) and (b := _day(e.end))]
    starts = {start for _, start, _ in spans}
    # Some files give the first day of the next period as the end.
    exclusive = sum(end in starts and end != start for _, start, end in spans) >= len(spans) / 2
    is_weekly = sum(kind_of_span(a, b) == "week" for _, a, b in spans) > len(spans) / 2
    periods: dict[tuple[Stamp, Stamp | None], Period] = {}
    for entry, start, end in spans:
        last = end - DAY if exclusive else end
        kind = kind_of_span(start, last)
        if kind == "day" and is_weekly and (start.month, start.day) in ((12, 31), (1, 1)):
            kind = "week"  # what is left of a week that New Year cuts
        if kind:
            periods[entry.stamp, entry.end] = Period(start, last, kind)
        elif Period(start, start, "day").is_within(selection):
            raise InputError(
                f"Row {entry.row.number} runs from {start} to {end}, which is not a day, a week, "
                "a month or a year. Correct its dates, or leave it out with --from or --to."
            )
    return periods


SYSTEMS = {"iso": "ISO weeks, from Monday", "cdc": "CDC weeks, from Sunday"}


def week_system(entries: list[Entry], chosen: str | None, labels: str, notes: list[str]) -> str:
    """The one that --weeks gives, or else week 53, or else the words in `labels`."""
    if chosen:
        return chosen
    last_weeks = [entry for entry in entries if entry.stamp.week == 53]
    fitting = _with_week_53(entry for entry in last_weeks if not is_empty(entry.text))
    said = words.words_of(labels)
    if len(fitting) != 1 and not said & (words.ISO | words.CDC):
        fitting = _with_week_53(last_weeks)  # an empty cell is weaker evidence than a name
    if len(fitting) == 1:
        system, reason = fitting[0], "as week 53 shows"
    elif said & (words.ISO | words.CDC):
        system, reason = "iso" if said & words.ISO else "cdc", "going by their name"
    else:
        system, reason = "iso", "as written" if "w" in said else "since the file does not say"
    other = "cdc" if system == "iso" else "iso"
    remedy = "" if len(fitting) == 1 else f"; --weeks {other} gives {SYSTEMS[other]}"
    notes.append(f"Took {SYSTEMS[system]}, {reason}{remedy}.")
    return system


def _with_week_53(entries: Iterable[Entry]) -> list[str]:
    years = {entry.stamp.year or 0 for entry in entries}
    return [system for system in SYSTEMS if all(Year(y, system).totalweeks() == 53 for y in years)]


def numbered_week(stamp: Stamp, system: str) -> Period | None:
    """None for week 53 of a year that has 52."""
    try:
        return Period.around(Week(stamp.year or 0, stamp.week or 0, system).startdate(), "week")
    except ValueError:
        return None


def no_such_week(entry: Entry, system: str) -> InputError:
    other = "cdc" if system == "iso" else "iso"
    remedy = "Add its cases to week 52 or to week 1, or correct its year."
    if numbered_week(entry.stamp, other):
        remedy = f"It has 53 with --weeks {other}, if the file's other years agree with that."
    return InputError(
        f"Row {entry.row.number} has cases in week 53 of {entry.stamp.year}, but that year has 52 "
        f"{system.upper()} weeks. {remedy}"
    )


_KINDS = ("day", "week", "month", "year")
# So many steps of a longer period in a row are another resolution, not missing periods.
_STEPS_OF_ANOTHER_KIND = {"week": 3, "month": 2, "year": 2}
_NARROW = "Keep one kind with --where, or with --from and --to."


def spaced_periods(
    rows: Mapping[date, int], are_ends: bool, sparse: bool, named: str | None
) -> dict[date, Period]:
    """Each date's period.

    rows: a row on which each date stands.
    sparse: dates appear only where there are cases, so wide gaps mean nothing.
    named: the kind of period that the column's name suggests.
    """
    days = sorted(rows)
    if len(days) == 1:
        kind = named if named in _KINDS else "day"
    else:
        steps = [_step(a, b) for a, b in pairwise(days)]
        kind = _kind(days, steps, sparse)
        _require_one_kind(days, steps, kind, rows, patience=3 if sparse else 1)
    if kind == "week":
        return _weeks(days, are_ends, rows)
    return {day: Period.around(day, kind) for day in days}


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


def _kind(days: list[date], steps: list[str | None], sparse: bool) -> str:
    gaps = [(b - a).days for a, b in pairwise(days)]
    if all(_same_day_of_month(a, b) for a, b in pairwise(days)):
        kind = "year" if len({day.month for day in days}) == 1 else "month"
    elif sum(gap % 7 == 0 for gap in gaps) >= 0.6 * len(gaps) and steps.count("day") <= (
        sum(day.timetuple().tm_yday == 365 for day in days)
    ):
        kind = "week"
    elif all(6 <= gap <= 9 for gap in gaps):
        return "week"
    else:
        kind = "day"
    seen = [name for name in _KINDS if name in steps]
    if kind == "day" and not sparse and seen and "day" not in seen:
        kind = seen[0]  # the checks that follow name the dates that do not fit
        if kind != "week":
            odd = next(b for a, b in pairwise(days) if not _same_day_of_month(a, b))
            raise InputError(
                f"The dates are mostly a {kind} apart, but {odd} falls on another day of the "
                f"month. Correct it, or write the {kind}s without a day."
            )
    is_chance = sparse and (len(gaps) < 4 or max(gaps) - min(gaps) > 3)
    if kind not in seen and not is_chance and (len(gaps) > 2 or kind == "day"):
        raise InputError(
            f"The closest dates are {min(gaps)} days apart, so they are not days, weeks, months "
            "or years. Check their order with --date-order; if the file lists only the days "
            "that had cases, give --sum."
        )
    return kind


def _require_one_kind(
    days: list[date], steps: list[str | None], kind: str, rows: Mapping[date, int], patience: int
) -> None:
    index = 0
    for step, run in groupby(steps):
        length = len(list(run))
        is_longer = step and _KINDS.index(step) > _KINDS.index(kind)
        if step and is_longer and length >= patience * _STEPS_OF_ANOTHER_KIND[step]:
            raise InputError(
                f"The file mixes resolutions: its dates are a {step} apart from {days[index]} "
                f"(row {rows[days[index]]}) to {days[index + length]}, and a {kind} apart "
                f"elsewhere. {_NARROW}"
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
            raise InputError(
                f"Most dates are whole weeks apart, but {b} (row {rows[b]}) is {gap} days after "
                f"{a}. Correct it if it is mistyped; otherwise the file mixes resolutions. "
                + _NARROW
            )
        if gap < 10 and are_ends:
            periods[b] = periods[b]._replace(start=a + DAY)
        elif gap < 10:
            periods[a] = periods[a]._replace(end=b - DAY)
    return periods
