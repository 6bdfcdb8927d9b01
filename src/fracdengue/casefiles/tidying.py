"""Undo what a spreadsheet or a printed page did to a table, so that each row stands alone."""

import re
from dataclasses import replace
from itertools import groupby, pairwise

from fracdengue.casefiles import words
from fracdengue.casefiles.dates import full_year, role_of
from fracdengue.casefiles.files import Row
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.table import Table, period_headings, sample
from fracdengue.casefiles.time_columns import time_columns, unnamed_years

_REPEAT_MARK = re.compile(r" \(column \d+\)$|(?<=\D)\.\d$")
_TITLED_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?:[-/](?:\d\d){1,2})?(?!\d)")
_DECIMAL = re.compile(r"((?:19|20)\d\d)[.,](\d\d?)")
_SHORT_WEEK = re.compile(r"(?!(?:19|20)\d\d$)(\d\d)(?:[-/_. ]|-?[wW]?)(\d\d)")
_YEAR_COLUMN = "year of the title"
_LABELS = words.IDENTIFIER | words.CATEGORY | words.GROUPING | {"age", "edad", "idade"}


def tidied(table: Table, selection: Selection, notes: list[str]) -> Table:
    """The table with one block of columns, and its labels and periods written out in each row."""
    table = _with_blocks_stacked(table, selection, notes)
    table = _with_titled_years(table, notes)
    table = _with_group_labels(table, selection, notes)
    table = replace(table, names=_with_lost_zeros(table.names, notes))
    for column, name in enumerate(table.names):
        some = [row.cell(column) for row in sample(table.rows)]
        if 2 * sum(bool(_DECIMAL.fullmatch(cell)) for cell in some) > len(some):
            cells = _with_lost_zeros([row.cell(column) for row in table.rows], notes)
            table = table.with_cells(column, cells)
        elif role_of(name) == "week" and any(map(_SHORT_WEEK.fullmatch, some)):
            table = _with_full_years(table, column, selection.date_order, notes)
    return table


def _label_columns(table: Table) -> list[int]:
    """The columns that say when, where or who, as opposed to how many."""
    return [
        column
        for column, name in enumerate(table.names)
        if role_of(name)
        or table.holds_text(column)
        or (table.says(column, _LABELS) and not table.says(column, words.COUNT))
    ]


def _repeats(rows: list[Row], columns: list[int]) -> int:
    """How many rows these columns do not tell from an earlier one."""
    return len(rows) - len({tuple([row.cell(column) for column in columns]) for row in rows})


def _with_blocks_stacked(table: Table, selection: Selection, notes: list[str]) -> Table:
    """Week, Cases, Week, Cases is one long table, if the blocks' periods or titled years differ."""
    top = [row for row in table.grid.rows[:100] if row.number < table.rows[0].number][-2:]
    titles = [_TITLED_YEAR.findall(cell) for cell in top[0].cells] if len(top) == 2 else []
    years = [found[0] for found in titles if len(found) == 1]
    names = list(top[1].cells) if len(years) > 1 else table.names
    places: dict[str, list[int]] = {}
    for column, name in enumerate(names):
        name = name or f"column {column + 1}"
        places.setdefault(_REPEAT_MARK.sub("", name), []).append(column)
    repeated = {name: own for name, own in places.items() if len(own) > 1 and name in names}
    named = (*selection.time, *selection.cases, *selection.where, *selection.exclude)
    is_blocks = len(repeated) > 1 and len(set(map(len, repeated.values()))) == 1
    is_blocks = is_blocks and not period_headings(list(repeated))[0]  # as in a wide table
    if not is_blocks or not any(map(role_of, repeated)) or any(map(_REPEAT_MARK.search, named)):
        return table
    blocks = list(zip(*repeated.values(), strict=True))
    years = years if len(years) == len(blocks) else []
    rows = [
        Row(
            row.number,
            (*(row.cell(own[n % len(own)]) for own in places.values()), *years[n : n + 1]),
        )
        for n, columns in enumerate(blocks)
        for row in table.rows
        if any(map(row.cell, columns))
    ]
    stacked = replace(table, names=[*places, *[_YEAR_COLUMN] * bool(years)], rows=rows)
    if 4 * _repeats(rows, _label_columns(stacked)) >= len(rows):
        return table
    notes.append(f"Took the blocks of {words.listing(repeated)} side by side as one table.")
    return stacked


def _with_titled_years(table: Table, notes: list[str]) -> Table:
    """Add a column of years, if the periods name none and each year stands under its title."""
    titles = {
        row.number: found[0]
        for row in table.rows
        if not any(row.cells[2:])
        and not (row.cell(0) and row.cell(1))
        and len(found := _TITLED_YEAR.findall(text := "".join(row.cells))) == 1
        and _is_title(text, table)
    }
    if not titles:
        return table
    year = ["", *_TITLED_YEAR.findall(table.title)][-1]
    rows, width, years = [], len(table.names), set()
    for row in table.rows:
        year = titles.get(row.number, year)
        if sum(map(bool, row.cells)) > 1:
            years.add(year)
            row = Row(row.number, (*map(row.cell, range(width)), year, *row.cells[width:]))
        rows += [row] * (row.number not in titles and list(row.cells[:width]) != table.names)
    shapes = [column.shape for column in time_columns(table, rows, set())]
    shapes += [heading.shape for heading in period_headings(table.names)[0]]
    if len(years) < 2 or "y" in "".join(shapes) or unnamed_years(table, rows):
        return table
    notes.append(f"Took each row's year from the title above it, as in row {min(titles)}.")
    return replace(table, names=[*table.names, _YEAR_COLUMN], rows=rows)


def _is_title(text: str, table: Table) -> bool:
    """Unlike 'Printed 2024', a title is worded like the first one, or the periods start again."""
    own = words.words_of(text) - words.YEAR
    if not own or own & words.words_of(table.title):
        return True
    return not words.is_prose(text) and 4 * _repeats(table.rows, _label_columns(table)) > len(
        table.rows
    )


def _with_group_labels(table: Table, selection: Selection, notes: list[str]) -> Table:
    """Merged cells leave a date, a year or a region only on the first of its rows."""
    roles = [role_of(name) for name in table.names]
    named = {
        table.column(name, option): "" in values
        for option, given in (("--where", selection.where), ("--exclude", selection.exclude))
        for name, values in given.items()
    }
    columns = [column for column, names_blank in named.items() if not names_blank]
    for coarse, finer in (("year", {"month", "week", "day"}), ("month", {"day"})):
        if finer & set(roles):
            columns += [column for column, role in enumerate(roles) if role == coarse]
    filled = table
    for column in columns:
        if sum(not row.cell(column) for row in table.rows) >= 0.4 * len(table.rows):
            filled = filled.filled_down(column)
    # Any other label is merged if the rows cannot be told apart without it. Patients need not be.
    labels, further = _label_columns(table), filled
    for column in labels if "rows" not in selection.cases else ():
        further = further if named.get(column) else further.filled_down(column, labels)
    if further is not filled and 4 * _repeats(further.rows, labels) < _repeats(table.rows, labels):
        filled = further
    for column, name in enumerate(table.names) if filled is not table else ():
        if any(
            a.cell(column) != b.cell(column) for a, b in zip(table.rows, filled.rows, strict=True)
        ):
            notes.append(f"Took each empty cell of {name!r} to repeat the one above.")
    return filled


def _with_lost_zeros(cells: list[str], notes: list[str]) -> list[str]:
    """Stored as a number, 2024.10 becomes 2024.1. A 2024.09, or its neighbours, give it away."""
    runs = [(cell, len(list(run))) for cell, run in groupby(cells)]
    digits = [match[2] if (match := _DECIMAL.fullmatch(cell)) else "" for cell, _ in runs]
    if any(one.endswith("0") for one in digits) or all(len(one) < 2 for one in digits):
        return cells
    is_padded = any(one.startswith("0") for one in digits)
    mended = []
    for index, ((cell, length), own) in enumerate(zip(runs, digits, strict=True)):
        near = {int(one) for one in digits[max(index - 1, 0) : index + 2] if one}
        n = int(own) if len(own) == 1 else 0
        is_tens = is_padded or (near & {10 * n - 1, 10 * n + 1} and not near & {n - 1, n + 1})
        mended += [f"{cell}0" if 1 <= n <= 5 and is_tens else cell] * length
    if lost := next((old for old, new in zip(cells, mended, strict=True) if old != new), None):
        notes.append(f"Took {lost!r} as {lost}0, since a number loses its last zero.")
    return mended


def _with_full_years(table: Table, column: int, order: str | None, notes: list[str]) -> Table:
    """In 24-01 or 01/24, the week is the half that counts on from row to row."""
    cells = dict.fromkeys(row.cell(column) for row in table.rows)
    matches = list(filter(None, map(_SHORT_WEEK.fullmatch, cells)))
    for year, week in ((1, 2), (2, 1)):
        weeks = {match[0]: (int(match[year]), int(match[week])) for match in matches}
        steps = sum(b == (a[0], a[1] + 1) for a, b in pairwise(sorted(weeks.values())))
        if 2 * steps > len(cells) and (not order or (order == "ymd") == (year == 1)):
            full = {cell: f"{full_year(f'{y:02}')}-{w:02}" for cell, (y, w) in weeks.items()}
            notes.append(f"Took {matches[0][0]!r} as the year and week {full[matches[0][0]]}.")
            return table.relabelled(column, full)
    return table
