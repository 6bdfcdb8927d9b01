"""Give each entry its period of the calendar: a day, a week, a month or a year."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from statistics import median
from typing import NamedTuple

from epiweeks import Week, Year

from fracdengue.casefiles import words
from fracdengue.casefiles.dates import Stamp
from fracdengue.casefiles.entries import Entry
from fracdengue.casefiles.layout import Layout
from fracdengue.casefiles.numerals import readings
from fracdengue.casefiles.periods import DAY, Irregular, Period, Spacing, kind_of_span, usual_gap
from fracdengue.casefiles.refusals import Ambiguity, Refusal, remedy
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.table import Table
from fracdengue.casefiles.words import quoted
from fracdengue.errors import InputError

Dated = dict[Period, list[Entry]]
_Key = tuple[Stamp, Stamp | None]  # an entry's period as written: its stamp, and its end
_FEW_CASES = 5


class Calendar(NamedTuple):
    dated: Dated  # the entries by the period that the file gives them, oldest first
    targets: dict[Period, Period]  # the period of the series in which each of those is counted
    is_regular: bool  # whether a date that the file skips is a count that it lacks
    extra_weeks: list[Period]  # each stands for a week 53 that its year lacks


def by_period(
    entries: list[Entry], table: Table, layout: Layout, selection: Selection, notes: list[str]
) -> Calendar:
    groups: dict[_Key, list[Entry]] = {}
    for entry in entries:
        groups.setdefault((entry.stamp, entry.end), []).append(entry)
    system: str = selection.weeks or "iso"
    if any(stamp.week for stamp, _ in groups) and not selection.weeks:
        system = _week_system(entries, table, layout, notes)
    if layout.end:
        periods, is_regular = _spans([group[0] for group in groups.values()], selection), True
    else:
        periods, is_regular = _of_days(groups, layout, selection, notes)
    dated: Dated = {}
    targets: dict[Period, Period] = {}
    for (stamp, end), group in groups.items():
        period = periods.get((stamp, end)) if _day(stamp) else _whole(stamp, system)
        if not period and not _day(stamp):
            # A table by years has a cell for each week 53, and one by months for 30 February.
            if not (group := [entry for entry in group if not entry.is_empty]):
                continue
            if not stamp.week:
                _refuse_day(group[0], selection)
            elif moved := _week_53(group[0], system, selection, notes):
                period, targets[moved[0]] = moved
        if period:
            dated.setdefault(period, []).extend(group)
    dated = _of_one_kind(dict(sorted(dated.items())), selection, notes)
    dated = _without_part_years(dated, table, layout, selection, notes)
    extra_weeks = list(targets)
    if selection.week_53 and not any(s.week == 53 and not _whole(s, system) for s, _ in groups):
        notes.append("--week-53 changes nothing, since no year has a week 53 that it should lack.")
    targets = _regrouping(dated, layout, is_regular, selection, notes) | targets
    _require_weeks_as_given(dated, targets, selection)
    return Calendar(dated, targets, is_regular, extra_weeks)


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


def _refuse_day(entry: Entry, selection: Selection) -> None:
    stamp = entry.stamp
    month = Period.around(date(stamp.year or 0, stamp.month or 1, 1), "month")
    if Period.around(month.end, "day").is_within(selection):
        raise InputError(
            f"Row {entry.row.number} has cases on day {stamp.day} of {month}, which does not "
            "exist. Correct the date."
        )


def _of_one_kind(dated: Dated, selection: Selection, notes: list[str]) -> Dated:
    """--period picks its own kind from a file that has several."""
    kept = {period: group for period, group in dated.items() if period.kind == selection.period}
    if kept and len(kept) < len(dated):
        notes.append(
            f"Left out {len(dated) - len(kept):,} period(s) that are not {selection.period}s."
        )
    return kept or dated


def _without_part_years(
    dated: Dated, table: Table, layout: Layout, selection: Selection, notes: list[str]
) -> Dated:
    """'2024 (till August)' would pass for a mild year, so it is kept only on request."""
    asked = [period for period in dated if period.is_within(selection)]
    for period in (period for period in asked if period.kind == "year"):
        if entry := next((entry for entry in dated[period] if entry.stamp.is_partial), None):
            label = table.names[entry.columns[0]] if layout.headings else f"row {entry.row.number}"
            said = (
                f"{quoted(label) if layout.headings else label}, which covers only part of {period}"
            )
            if len(asked) == 1 or selection.end:
                notes.append(f"Kept {said}.")
            else:
                notes.append(f"Left out {said}; --to {period} keeps it.")
                dated = {other: group for other, group in dated.items() if other != period}
    return dated


def _regrouping(
    dated: Dated, layout: Layout, is_regular: bool, selection: Selection, notes: list[str]
) -> dict[Period, Period]:
    """The period of the kind that --period names in which each of the file's periods lies."""
    kind = selection.period
    kinds = {period.kind for period in dated if period.is_within(selection)}
    if not kind or kinds <= {kind}:
        return {period: period for period in dated}
    for own in kinds - {"day"}:
        if (own, kind) != ("month", "year"):
            raise InputError(
                f"The periods are {own}s, which cannot be regrouped into {kind}s. "
                "Leave out --period."
            )
    days = [period.start for period in dated]
    if kind != "week":
        targets = [Period.around(day, kind) for day in days]
        is_monthly = kind == "month" and layout.counts and len(days) > 2 and usual_gap(days) >= 25
        if is_monthly and len(set(targets)) < len(days):
            # Monthly reports around the turn of the month: 31 May may be the report of 1 June.
            shift = 10 * DAY if median(day.day for day in days) <= 15 else -10 * DAY
            moved = [Period.around(day + shift, kind) for day in days]
            if len(set(moved)) == len(days):
                day, month = next(
                    (d, m) for d, m in zip(days, moved, strict=True) if not m.start <= d <= m.end
                )
                notes.append(f"Took one report a month, and so counted that of {day} in {month}.")
                return dict(zip(dated, moved, strict=True))
    elif layout.counts and not selection.weeks and len(days) > 1 and usual_gap(days) >= 5:
        # Weekly reports that come early or late belong to the nearest of the usual weekdays.
        weekday = Counter(day.weekday() for day in days).most_common(1)[0][0]
        back = 6 * _are_ends(layout)
        starts = (day + ((weekday - day.weekday() + 3) % 7 - 3 - back) * DAY for day in days)
        targets = [Period.around(start, kind) for start in starts]
    else:
        system = selection.weeks or "iso"
        targets = [Period.around(Week.fromdate(day, system).startdate(), kind) for day in days]
        if not selection.weeks:
            notes.append(f"Took {SYSTEMS['iso']}; --weeks cdc gives {SYSTEMS['cdc']}.")
    if layout.counts and not is_regular:
        notes.append(f"Counted each report in the {kind} of its date.")
    return dict(zip(dated, targets, strict=True))


def _require_weeks_as_given(
    dated: Dated, targets: dict[Period, Period], selection: Selection
) -> None:
    """--weeks must not pass unheeded."""
    periods = [targets[period] for period in dated if targets[period].is_within(selection)]
    if not selection.weeks or not periods:
        return
    if not any(period.kind == "week" for period in periods):
        raise Refusal(
            f"The periods are {periods[0].kind}s, so the option for weeks does not apply. "
            "Leave it out.",
            *[remedy("add the days up by week", period="week")] * (periods[0].kind == "day"),
        )
    odd = [p for p in periods if p.start.weekday() != _FIRST_WEEKDAY[selection.weeks]]
    if 2 * len(odd) > len(periods):
        raise InputError(
            f"The file dates its weeks, as {odd[0]}, a {odd[0].start:%A}, so they are not "
            f"{SYSTEMS[selection.weeks]}. Leave out --weeks."
        )


def _are_ends(layout: Layout) -> bool:
    return bool(layout.parts and not layout.headings and layout.parts[0].says(words.END))


def _of_days(
    groups: dict[_Key, list[Entry]], layout: Layout, selection: Selection, notes: list[str]
) -> tuple[dict[_Key, Period], bool]:
    """The period that each date stands for, and whether the dates are regular."""
    days = {key: day for key in groups if (day := _day(key[0]))}
    if not days:
        return {}, True
    rows = {day: groups[key][0].row.number for key, day in days.items()}
    are_ends = _are_ends(layout)
    next_days = {(day.weekday() + 1) % 7 for day in rows}
    if selection.weeks and not are_ends and next_days == {_FIRST_WEEKDAY[selection.weeks]}:
        are_ends = True
        notes.append(
            f"Took each date, a {min(rows):%A}, as the last day of its week, since --weeks "
            f"asks for {SYSTEMS[selection.weeks]}."
        )
    # Where a date has only a few cases, the dates between may well have had none.
    are_few = not layout.counts or median(_cases(groups[key]) for key in days) <= _FEW_CASES
    is_declared = selection.sum or selection.absent_is_zero
    named = layout.parts[0].role if layout.parts and not layout.headings else None
    spacing = Spacing(are_ends, not layout.counts, are_few, is_declared, named)
    # The range that was asked for may be regular although the whole file is not.
    asked = {
        day: row for day, row in rows.items() if Period.around(day, "day").is_within(selection)
    }
    periods = None
    for attempt in [rows, asked] if 0 < len(asked) < len(rows) else [rows]:
        try:
            periods = spacing.periods(attempt)
            break
        except InputError as error:
            failure = error
    if periods is None and not (selection.period and isinstance(failure, Irregular)):
        raise failure
    kind = next(iter(periods.values())).kind if periods else None
    is_unspaced = len(rows) == 1 or not layout.counts or kind is None
    is_unspaced = is_unspaced or (selection.period == "day" and len(rows) <= 2)
    if periods is None or (is_unspaced and selection.period not in (None, kind)):
        return {key: Period.around(day, "day") for key, day in days.items()}, False
    return {key: periods[day] for key, day in days.items() if day in periods}, True


def _cases(group: list[Entry]) -> float:
    """Roughly, before the decimal mark is known."""
    cells = (entry.row.cell(column) for entry in group for column in entry.columns)
    return sum(max(readings(cell).values(), default=0) for cell in cells)


def _spans(entries: list[Entry], selection: Selection) -> dict[_Key, Period]:
    spans = [(e, a, b) for e in entries if (a := _day(e.stamp)) and (b := _day(e.end))]
    starts = {start for _, start, _ in spans}
    # Some files give the first day of the next period as the end.
    exclusive = sum(end in starts and end != start for _, start, end in spans) >= len(spans) / 2
    is_weekly = sum(kind_of_span(a, b) == "week" for _, a, b in spans) > len(spans) / 2
    periods: dict[_Key, Period] = {}
    for entry, start, end in spans:
        last = end - DAY if exclusive else end
        kind = kind_of_span(start, last)
        if kind == "day" and is_weekly and (start.month, start.day) in ((12, 31), (1, 1)):
            kind = "week"  # what is left of a week that New Year cuts
        if kind:
            periods[entry.stamp, entry.end] = Period(start, last, kind)
        elif Period(start, start, "day").is_within(selection):
            before = [remedy("stop before it", end=start - DAY)] * (start > min(starts))
            after = [remedy("start after it", start=start + DAY)] * (start < max(starts))
            raise Refusal(
                f"Row {entry.row.number} runs from {start} to {end}, which is not a day, a week, "
                "a month or a year. Correct its dates.",
                *before,
                *after,
            )
    return periods


SYSTEMS = {"iso": "ISO weeks, from Monday", "cdc": "CDC weeks, from Sunday"}
_FIRST_WEEKDAY = {"iso": 0, "cdc": 6}


def _week_system(entries: list[Entry], table: Table, layout: Layout, notes: list[str]) -> str:
    """ISO or CDC: the one that a week 53 shows, or else the one that the table's words name."""
    last_weeks = [entry for entry in entries if entry.stamp.week == 53]
    fitting = _with_week_53(entry for entry in last_weeks if not entry.is_empty)
    columns = [*(part.index for part in layout.parts), *layout.headings]
    labels = [table.names[c] for c in columns] + [entries[0].row.cell(c) for c in columns]
    said = words.words_of(" ".join(labels))
    if not said & (words.WEEK | words.ISO | words.CDC):
        nearby = map(words.words_of, (table.title, *table.names))
        said = frozenset().union(*(found for found in nearby if found & words.WEEK))
    if len(fitting) != 1 and not said & (words.ISO | words.CDC):
        fitting = _with_week_53(last_weeks)  # an empty cell is weaker evidence than a name
    if len(fitting) == 1:
        system, reason = fitting[0], "as week 53 shows"
    elif said & (words.ISO | words.CDC):
        system, reason = "iso" if said & words.ISO else "cdc", "going by their name"
    else:
        system, reason = "iso", "as written" if "w" in said else "since the file does not say"
    other = "cdc" if system == "iso" else "iso"
    choice = "" if len(fitting) == 1 else f"; --weeks {other} gives {SYSTEMS[other]}"
    notes.append(f"Took {SYSTEMS[system]}, {reason}{choice}.")
    return system


def _with_week_53(entries: Iterable[Entry]) -> list[str]:
    """The systems with a week 53 in each of these years, but for those in which neither has one."""
    years = {entry.stamp.year or 0 for entry in entries}
    having = [{system for system in SYSTEMS if Year(y, system).totalweeks() == 53} for y in years]
    if len(having) > 2 and sum(map(bool, having)) < len(having) / 2:
        return []  # the file gives every year a week 53
    return [system for system in SYSTEMS if all(system in found for found in having if found)]


def numbered_week(stamp: Stamp, system: str) -> Period | None:
    """None for week 53 of a year that has 52."""
    try:
        return Period.around(Week(stamp.year or 0, stamp.week or 0, system).startdate(), "week")
    except ValueError:
        return None


def _week_53(
    entry: Entry, system: str, selection: Selection, notes: list[str]
) -> tuple[Period, Period] | None:
    """Place a week 53 that its year lacks: between its neighbours, and counted in one of them."""
    year, row = entry.stamp.year or 0, entry.row.number
    last = Period.around(Week(year, 52, system).startdate(), "week")
    following = Period.around(last.end + DAY, "week")
    target = following if selection.week_53 == "next" else last
    placed = Period(last.start + DAY, last.end, "week"), target
    is_asked = target.is_within(selection)
    if not is_asked or selection.week_53 == "drop":
        notes += [f"Left out week 53 of {year} (row {row})."] * is_asked
        return placed if selection.cumulative else None  # the next total may build on this one
    if selection.week_53:
        notes.append(f"Counted week 53 of {year} (row {row}) in {target}.")
        return placed
    other = "cdc" if system == "iso" else "iso"
    is_in_other = bool(numbered_week(entry.stamp, other))
    raise Ambiguity(
        f"Row {row} has cases in week 53 of {year}, but that year has 52 {system.upper()} weeks.",
        *[remedy(f"take {other.upper()} weeks", weeks=other)]
        * (is_in_other and bool(selection.weeks)),
        remedy("add them to week 52", week_53="previous"),
        remedy("add them to week 1", week_53="next"),
    )
