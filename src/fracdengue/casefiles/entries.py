"""Turn a table's rows into entries: one for each count, with its date and year."""

import re
from collections.abc import Iterator
from functools import reduce
from itertools import groupby, pairwise
from statistics import mode
from typing import NamedTuple

from fracdengue.casefiles import words
from fracdengue.casefiles.dates import Stamp, Stamps, guess, parse_column
from fracdengue.casefiles.files import MAX_ROWS, SPACES, Row, too_large
from fracdengue.casefiles.layout import Layout
from fracdengue.casefiles.numerals import is_empty, is_missing, is_number, readings
from fracdengue.casefiles.refusals import ANY_YEAR, Refusal, remedy
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.table import Table
from fracdengue.casefiles.time_columns import TimeColumn
from fracdengue.casefiles.words import quoted
from fracdengue.errors import InputError


class Entry(NamedTuple):
    row: Row
    columns: tuple[int, ...]  # those whose counts it adds up; none in a list of patients
    stamp: Stamp
    end: Stamp | None = None

    @property
    def is_empty(self) -> bool:
        return bool(self.columns) and all(is_empty(self.row.cell(c)) for c in self.columns)


def collect(
    table: Table, rows: list[Row], layout: Layout, selection: Selection, notes: list[str]
) -> list[Entry]:
    if len(rows) * len(layout.counts) > MAX_ROWS:
        raise too_large(f"{len(rows) * len(layout.counts):,} counts, which are as many rows")
    spelt = _readings(table, layout, selection.date_order)
    texts = [text for stamps in spelt.values() for text in stamps]
    is_year_first = all(re.match(r"\d{4}\D|\d{1,6}$", text) for text in texts)
    if selection.date_order in ("dmy", "mdy") and is_year_first and not layout.headings:
        notes.append("--date-order changes nothing, since no date leaves its order open.")
    entries: list[Entry] = []
    dated, undated = [], []
    for row in rows:
        stamps = [spelt[part.index].get(row.cell(part.index)) for part in layout.parts]
        if None in stamps:
            if not any(stamp and _is_far_from(stamp, selection) for stamp in stamps):
                undated.append((row, layout.parts[stamps.index(None)]))
        elif layout.parts or not _is_note(row, layout):
            dated.append(row)
            stamp = reduce(Stamp.completed_by, filter(None, stamps)) if stamps else Stamp()
            entries.extend(_entries(row, stamp, layout, spelt))
    _require_aligned(table, dated, layout)
    _account_for(undated, dated, layout, notes)
    if not entries:
        raise InputError("No row has both a period and a count. Check --where, --time and --cases.")
    return entries


def _is_far_from(stamp: Stamp, selection: Selection) -> bool:
    """Whether a row's year alone puts it outside the range, whatever else is wrong with it."""
    first = selection.year or (selection.start.year if selection.start else 0)
    last = selection.year or (selection.end.year if selection.end else 9999)
    return stamp.year is not None and not first - stamp.season <= stamp.year <= last


def _readings(table: Table, layout: Layout, order: str | None) -> dict[int, Stamps]:
    """From all rows, since another region's dates may show whether the day comes first."""
    spelt: dict[int, Stamps] = {}
    for part in layout.parts:
        columns = [part.index, layout.end.index] if layout.end else [part.index]
        texts = (row.cell(column) for row in table.rows for column in columns)
        stamps = parse_column(texts, part.role, order, table.grid.counts_from_1904)
        spelt |= dict.fromkeys(columns, stamps)
    return spelt


def _entries(row: Row, stamp: Stamp, layout: Layout, spelt: dict[int, Stamps]) -> Iterator[Entry]:
    end = None
    if layout.end:
        end = spelt[layout.end.index].get(row.cell(layout.end.index))
        if not end or end.shape != "ymd":
            raise _unreadable_period([row], layout.end, False)
    for heading, columns in layout.cells:
        yield Entry(row, columns, heading.completed_by(stamp) if heading else stamp, end)


def _require_aligned(table: Table, rows: list[Row], layout: Layout) -> None:
    """A cell too many or too few moves the counts into the wrong column."""
    width = len(table.names)
    usual = max(width, mode(len(row.cells) for row in table.rows))
    for row in rows:
        length = len(row.cells)
        is_split = length > usual and any(len(row.cell(c + 1)) == 3 for c in layout.counts)
        if table.grid.separator == SPACES and length != width and length > 1:
            remedy = "Separate the cells with commas or tabs, since spaces hide which is which."
        elif any(row.cells[width:]) or (is_split and table.grid.separator):
            remedy = (
                f"Put quotes around any number or name that contains {table.grid.separator!r}, "
                "or name the column."
            )
        else:
            continue
        raise InputError(
            f"Row {row.number} has {length} cells, but the header has {width}. {remedy}"
        )


def _is_note(row: Row, layout: Layout) -> bool:
    """In a table with no period in its rows: a footnote, or the header once more."""
    cells = [row.cell(column) for column in layout.counts]
    is_header = len(cells) > 1 and all(
        cell and (cell == str(stamp.year) or not (is_number(cell) or is_empty(cell)))
        for cell, stamp in zip(cells, layout.headings.values(), strict=True)
    )
    is_note = words.is_prose(row.cells[0]) and not any(map(is_number, cells))
    return is_header or is_note or (not any(cells) and sum(map(bool, row.cells)) == 1)


def _account_for(
    undated: list[tuple[Row, TimeColumn]], dated: list[Row], layout: Layout, notes: list[str]
) -> None:
    """Refuse or mention each row that has a count but no period in the column beside it."""
    unknown, remarks, unreadable, has_total = [], [], [], False
    for row, part in undated:
        label = row.cell(part.index)
        counts = [row.cell(column) for column in layout.counts]
        labels = [row.cell(other.index) for other in layout.parts] if label else row.cells
        is_below = not dated or row.number > dated[-1].number
        is_total = is_below and not has_total and not any(map(str.isdecimal, label))
        if words.fold(label) == words.fold(part.name):
            _require_same_table(row, layout, counts)
        elif any(map(words.is_summary, labels)) or (counts and not any(map(is_number, counts))):
            continue
        elif words.is_prose(label or row.cells[0]) and (is_below or label.startswith("#")):
            remarks.append(row)
        elif words.words_of(label) & words.UNKNOWN or (not counts and is_missing(label)):
            unknown.append(row)
        elif is_total and (not label or len(dated) > 2) and _is_sum(row, dated, layout):
            has_total = True
            remarks += [row] * bool(label)
        else:
            # A misspelt month is to be corrected; a patient, a footer or a code may be left out.
            unreadable.append((row, part, not counts or is_below or not label.strip("0123456789")))
    if unreadable:
        row, part, may_drop = unreadable[0]
        if layout.counts and not row.cell(part.index) and len(unreadable) > max(2, len(dated) / 2):
            may_drop = False  # so many blanks are merged cells, whose counts belong to the series
        raise _unreadable_period([row for row, own, _ in unreadable if own is part], part, may_drop)
    for rows, kind in ((unknown, "of unknown period"), (remarks, "that read as notes")):
        if rows:
            notes.append(f"Left out {len(rows):,} row(s) {kind}, from row {rows[0].number}.")


def _unreadable_period(rows: list[Row], part: TimeColumn, may_drop: bool) -> Refusal:
    texts = tuple(dict.fromkeys(row.cell(part.index) for row in rows))
    place = f"Row {rows[0].number} has"
    if texts[0]:
        cause = (
            f"{place} {quoted(texts[0])} in column {part.name!r}, which is not a period that "
            "exists, or not written like the others. Correct it."
        )
    else:
        cause = f"{place} a count but nothing in column {part.name!r}. Fill in its period."
    if any(guess(text, part.role) for text in texts):
        return Refusal(f"{cause} It would be a date with its day and month in another order.")
    leave_out = remedy(f"leave out {len(rows):,} such row(s)", exclude={part.name: texts})
    return Refusal(cause, *[leave_out] * (may_drop and len(texts) <= 20))


def _require_same_table(row: Row, layout: Layout, counts: list[str]) -> None:
    """A header may be repeated on each page, but another header begins another table."""
    years = [str(stamp.year) for stamp in layout.headings.values() if stamp.shape == "y"]
    if layout.headings:
        is_same = not years or all(year in text for year, text in zip(years, counts, strict=False))
    else:
        is_same = not counts or words.fold(counts[0]) in words.fold(layout.measure)
    if not is_same:
        raise InputError(
            f"Row {row.number} begins a second table with other columns. "
            "Keep one table in each file or sheet."
        )


def _is_sum(row: Row, above: list[Row], layout: Layout) -> bool:
    """Whether a last row with no period is the total of a column above it."""
    if not layout.counts:
        return False
    column = layout.counts[0]
    parts = [readings(other.cell(column)) for other in above]
    return any(
        abs(sum(part.get(decimal, 0) for part in parts) - total) < 1e-6
        for decimal, total in readings(row.cell(column)).items()
    )


def with_years(entries: list[Entry], year: int | None, title: str, notes: list[str]) -> list[Entry]:
    """Give each entry its calendar year. `year` is for the entries that have none."""
    stamps = [stamp for stamp, _ in groupby(entry.stamp for entry in entries)]
    lacking = [entry for entry in entries if entry.stamp.year is None]
    if lacking and len(lacking) < len(entries):
        raise InputError(
            f"Row {lacking[0].row.number} names no year, unlike the others. Add its year."
        )
    if lacking and year is None:
        short = (
            " If 24-Jan is January 2024, the order of the dates is ymd." if stamps[0].day else ""
        )
        titled = set(re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", title))
        raise Refusal(
            f"The periods name no year, and no column of four digits is named year.{short}",
            remedy("take the year of the title", year=int(titled.pop()))
            if len(titled) == 1
            else remedy("name the year", year=ANY_YEAR),
        )
    entries = _turn_of_year_mended(entries, stamps, notes)
    corrected: dict[Stamp, Stamp] = {}
    for label, run in _by_year(entries).items():
        later = _after_new_year(run)
        if later and not (lacking or run[0].season):
            raise InputError(
                f"The periods of {label} run past the end of the year and begin again, so the "
                "year seems to name a season. Give each row its calendar year, or write the "
                f"season as {label}/{(label or 0) + 1}."
            )
        if run[0].season and not later and _place(run[0]) <= (1, 31):
            raise InputError(
                f"The season {label}/{(label or 0) + 1} does not say on which day it starts. "
                "Use a column of dates with --time COLUMN, or give calendar years."
            )
        first = label or year or 0
        if later and lacking:
            notes.append(f"The periods pass New Year, so they run from {first} into {first + 1}.")
        corrected |= {s: s._replace(year=first + (s in later), season=False) for s in run}
    return [
        e if corrected[e.stamp] == e.stamp else e._replace(stamp=corrected[e.stamp])
        for e in entries
    ]


def _by_year(entries: list[Entry]) -> dict[int | None, list[Stamp]]:
    runs: dict[int | None, list[Stamp]] = {}
    for stamp in dict.fromkeys(entry.stamp for entry in entries):
        runs.setdefault(stamp.year, []).append(stamp)
    return runs


def _place(stamp: Stamp) -> tuple[int, int]:
    """Month and day; near enough for a week."""
    if stamp.week:
        return min(12, 1 + (stamp.week - 1) * 7 // 31 + (stamp.week > 48)), stamp.week
    return stamp.month or 1, stamp.day or 1


def _after_new_year(run: list[Stamp]) -> set[Stamp]:
    """The stamps after the turn, if they run in order through December into January."""
    if run[0].shape == "ymd":
        return set()
    for ordered in (run, run[::-1]):
        places = [_place(stamp) for stamp in ordered]
        falls = [index for index, (a, b) in enumerate(pairwise(places), 1) if b < a]
        if len(falls) == 1 and places[-1] < places[0] and (len(run) > 2 or ordered is run):
            turn = falls[0]
            if (places[turn - 1][0], places[turn][0]) == (12, 1):
                is_newest_first = len(run) == 2 and run[0].year and not run[0].season
                return set() if is_newest_first else set(ordered[turn:])
    return set()


def _turn_of_year_mended(
    entries: list[Entry], stamps: list[Stamp], notes: list[str]
) -> list[Entry]:
    """Exports often pair a week's number with the calendar year of one of its days."""
    if any(stamp.shape != "yw" or stamp.season for stamp in stamps):
        return entries
    moves = [(b.week or 0) - (a.week or 0) for a, b in pairwise(stamps)]
    step = -1 if moves.count(-1) > moves.count(1) else 1  # newest first
    shifts = list(_year_shifts(stamps[::step]))[::step]
    mended, moved = [], []
    for shift, (stamp, group) in zip(shifts, groupby(entries, lambda e: e.stamp), strict=True):
        for entry in group:
            if shift:
                entry = entry._replace(stamp=stamp._replace(year=(stamp.year or 0) + shift))
                moved.append(entry)
            mended.append(entry)
    if moved:
        first = moved[0]
        notes.append(
            f"{len(moved):,} week(s) at New Year carry the neighbouring year and keep their place "
            f"in the file: row {first.row.number} is week {first.stamp.week} of {first.stamp.year}."
        )
    return mended


def _year_shifts(stamps: list[Stamp]) -> Iterator[int]:
    weeks = [(stamp.year or 0, stamp.week or 0) for stamp in stamps]
    for before, (year, week), after in zip([None, *weeks], weeks, [*weeks[1:], None], strict=False):
        if week >= 52 and after == (year, 1):
            follows_old_year = before in ((year - 1, week - 1), (year - 1, week))
            yield -1 if follows_old_year or (before is None and len(weeks) > 2) else 0
        elif week == 1 and before in ((year, 52), (year, 53)):
            yield int(after in ((year + 1, 1), (year + 1, 2)))
        else:
            yield 0
