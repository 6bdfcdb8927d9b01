"""Find a grid's table and its header, and keep the rows that --where asks for."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import accumulate, islice, pairwise, zip_longest
from typing import NamedTuple

from fracdengue.casefiles import words
from fracdengue.casefiles.dates import (
    TIME_WORDS,
    guess,
    part_year,
    refined_role,
    role_of,
    year_numbers,
)
from fracdengue.casefiles.files import Grid, Row
from fracdengue.casefiles.numerals import bare, is_dash, is_missing, is_number, readings
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.words import fold, listing, quoted
from fracdengue.errors import InputError


@dataclass(frozen=True)
class Table:
    names: list[str]
    rows: list[Row]
    grid: Grid
    title: str  # the text above the header

    def find(self, name: str) -> int | None:
        """The column of this name: exactly, or else regardless of case, accents and marks."""
        for spelling in (str, fold, _loose):
            found = [c for c, own in enumerate(self.names) if spelling(own) == spelling(name)]
            if found:
                return found[0]
        return None

    def column(self, name: str, option: str) -> int:
        if (found := self.find(name)) is None:
            raise InputError(
                f"There is no column {name!r} for {option}.{_suggestion(name, self.names)} "
                f"The columns are: {listing(self.names, 30)}."
            )
        return found

    def says(self, column: int, vocabulary: frozenset[str]) -> bool:
        return bool(words.words_of(self.names[column]) & vocabulary)

    def is_grouping(self, column: int) -> bool:
        """Whether a column names places or diseases. 'Outside the city' may hold their counts."""
        is_label = self.holds_text(column) or self.says(column, words.IDENTIFIER)
        is_label = is_label or words.words_of(self.names[column]) <= words.GROUPING
        is_measure = self.says(column, words.COUNT | words.OTHER_MEASURE)
        return is_label and self.says(column, words.GROUPING) and not is_measure

    def holds_text(self, column: int) -> bool:
        return share_of_numbers(sample(self.rows), column) <= 0.5

    def filled_down(self, column: int, labels: Sequence[int] = ()) -> "Table":
        """With a label repeated, if it is written only at the top of each group of rows.

        A row with none of the `labels`, as a grand total may be, belongs to no group.
        """
        cells = [row.cell(column) for row in self.rows]
        repeats = any(above and above == below for above, below in pairwise(cells))
        # A row of units may come before the first group.
        first = next((i for i, row in enumerate(self.rows) if cells[i] or _is_data(row)), 0)
        if repeats or all(cells[first:]) or not cells[first]:
            return self
        carried: Iterable[str] = accumulate(cells, lambda above, own: own or above)
        filled = zip(self.rows, carried, strict=True)
        return self.with_cells(
            column, (x if not labels or any(map(row.cell, labels)) else "" for row, x in filled)
        )

    def relabelled(self, column: int, labels: Mapping[str, str]) -> "Table":
        cells = (row.cell(column) for row in self.rows)
        return self.with_cells(column, (labels.get(cell, cell) for cell in cells))

    def with_cells(self, column: int, cells: Iterable[str]) -> "Table":
        rows = [
            Row(number, (*old[:column], cell, *old[column + 1 :]) if column < len(old) else old)
            for (number, old), cell in zip(self.rows, cells, strict=True)
        ]
        return replace(self, rows=rows)

    def matching(self, selection: Selection, notes: list[str]) -> list[Row]:
        """The rows that have one of the values of each --where, and none of any --exclude."""
        kept: dict[int, list[str]] = {}
        for name, values in selection.where.items():
            kept.setdefault(self.column(name, "--where"), []).extend(values)
        rows = self.rows
        for column, wanted in kept.items():
            cells = self._spellings(column, wanted, rows, notes)
            rows = [row for row in rows if row.cell(column) in cells]
        for name, values in selection.exclude.items():
            column = self.column(name, "--exclude")
            cells = self._spellings(column, values, self.rows, notes)
            rows = [row for row in rows if row.cell(column) not in cells]
        if not rows:
            raise InputError("--exclude leaves no row. Exclude fewer values.")
        return rows

    def _spellings(
        self, column: int, values: Iterable[str], rows: list[Row], notes: list[str]
    ) -> set[str]:
        present = dict.fromkeys(row.cell(column) for row in rows)
        cells = set()
        for value in values:
            if not (found := _equal(value, present)):
                coded = [cell for cell in present if bare(value) in _code_and_name(cell)]
                if len(coded) != 1:
                    among = " among the rows that the other --where keeps" * (rows is not self.rows)
                    raise InputError(
                        f"No row has {self.names[column]}={value}{among}."
                        + (
                            f" It could mean {listing(coded)}."
                            if coded
                            else _suggestion(value, present)
                        )
                        + f" The values are: {listing(present)}."
                    )
                notes.append(f"Took {value!r} to mean {coded[0]!r}.")
                found = set(coded)
            cells |= found
        return cells


def sample(rows: list[Row], size: int = 200) -> list[Row]:
    """Rows from all parts of a table; the step is odd so as not to fall in with a pattern."""
    return rows[:: len(rows) // size | 1]


def share_of_numbers(rows: list[Row], column: int) -> float:
    cells = [cell for row in rows if not is_missing(cell := row.cell(column))]
    numbers = sum(is_number(cell) or is_dash(cell) or cell.startswith("=") for cell in cells)
    return numbers / max(len(cells), 1)


def _code_and_name(cell: str) -> tuple[str, ...]:
    """The two halves of '3550308 São Paulo', 'PE15 - Lima' or 'Lima (PE15)'."""
    code, name = r"([a-z]{0,3}-?\d[\d.]*?)", r"([^\W\d].*?)"
    match = re.fullmatch(rf"[(\[]?{code}[-\u2013 .:_|)\]]+{name}", bare(cell)[:200])
    match = match or re.fullmatch(
        rf"{name}(?: ?[-\u2013(\[] ?| (?=\d{{4}})){code}[)\]]?", bare(cell)[:200]
    )
    return match.groups() if match else ()


def _equal(value: str, present: Iterable[str]) -> set[str]:
    """The cells that spell this value; 2, 02 and 2.0 count as one only if none is exact."""
    if wanted := {cell for cell in present if _narrow(cell) == _narrow(value)}:
        return wanted
    number = readings(value).get("point")
    return {
        cell for cell in present if number is not None and readings(cell).get("point") == number
    }


def _narrow(text: str) -> str:
    """East Asian keyboards also type digits and letters at full width."""
    return unicodedata.normalize("NFKC", bare(text))


def _loose(name: str) -> str:
    return bare(name).replace("_", " ")


def _suggestion(text: str, known: Iterable[str]) -> str:
    folded = {fold(name): name for name in islice(known, 10_000) if len(name) < 200}
    whole_word = re.compile(rf"(?<!\w){re.escape(fold(text))}(?!\w)")
    near = [name for name in folded if fold(text) in name]
    near.sort(key=lambda name: (not whole_word.search(name), len(name)))
    near = near or get_close_matches(fold(text), folded)
    return f" Did you mean {quoted(folded[near[0]])}?" if near else ""


_WORD = re.compile(r"[^\W\d_]+")
_REMARKED_YEAR = re.compile(r"((?:19|20)\d\d) ?(\([^%]*\)|p|(prov|prelim)\w*\.?)")


class Heading(NamedTuple):
    column: int
    period: str
    measure: str  # the rest of the name: 'cases', 'deaths' or nothing
    shape: str


def period_headings(
    names: list[str], context: str = "", unit: str | None = None
) -> tuple[list[Heading], str | None]:
    """The names that are periods, as in a wide table, and their role.

    `context` is nearby text that may say what 1, 2, 3 count, and `unit` is what the user says.
    """
    role = _role(names, context, unit)
    found = [_heading(column, name, role) for column, name in enumerate(names)]
    if not role and (role := refined_role([h.period for h in found if h], None, unit)):
        found = [_heading(column, name, role) for column, name in enumerate(names)]
    if unit and not any(found):  # a word of another language before each number
        found = [_heading(column, name, unit, unit) for column, name in enumerate(names)]
        role = unit
    return [heading for heading in found if heading], role


def is_numbered(names: list[str]) -> bool:
    """Whether the plain numbers among the names run 1, 2, 3 and on."""
    numbers = [int(name) for name in names if name.isdecimal() and len(name) <= 2]
    if len(numbers) < 4 or (numbers[0] != 1 and len(numbers) < 8):
        return False
    is_dated = not names[0].isdecimal() and guess(names[0], None)
    return not is_dated and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _role(names: list[str], context: str, unit: str | None) -> str | None:
    if not is_numbered(names):
        serials = sum(bool(re.fullmatch(r"[34]\d{4}", name)) for name in names)
        seasons = [name for name in names if re.fullmatch(r"\d{4}[-/]\d\d", name)]
        is_lone_month = len(seasons) == 1 and guess(seasons[0], "month")
        if seasons and not is_lone_month and all(guess(name, "year") for name in seasons):
            return "year"
        return refined_role(names, "date" if serials > 3 else None, unit)
    said = words.words_of(context)
    week, month = bool(said & (words.WEEK | {"weekly"})), bool(said & (words.MONTH | {"monthly"}))
    if unit and week == month and "32" not in names:
        return unit
    if "32" in names or (week and not month):
        return "week"
    if "28" in names and month:
        return "day"
    return "month" if month and not week and "13" not in names else unit


def _heading(column: int, name: str, role: str | None, unit: str | None = None) -> Heading | None:
    if stamp := guess(name, role):
        return Heading(column, name, "", stamp.shape)
    text = bare(name)
    if partial := part_year(text):
        period = f"{partial[0].year}{' (partial)' * partial[0].is_partial}"
        return Heading(column, period, " ".join(partial[1]), "y")
    remarked = _REMARKED_YEAR.fullmatch(text)
    if remarked and not words.words_of(text) & (words.COUNT | words.NOT_CASES):
        return Heading(column, remarked[1], "", "y")
    measure = [word for word in _WORD.findall(text) if word not in TIME_WORDS]
    period = _WORD.sub(lambda word: word[0] if word[0] in TIME_WORDS else " ", text).strip(" _-()")
    if year_numbers([period]) and not unit:  # 'cases 14/2024' can only be a week
        unit = role or (None if guess(period, None) else "week")
    if measure and (stamp := guess(period, unit)):
        return Heading(column, period, " ".join(measure), stamp.shape)
    return None


_SEARCHED_ROWS = 100
_SAMPLE_ROWS = 20


@dataclass(frozen=True)
class _Candidate:
    index: int
    names_time: bool
    width: int  # names that have something below them

    @property
    def rank(self) -> tuple[bool, int]:
        return self.names_time, self.width


def find_table(grid: Grid) -> Table | None:
    """The table in a grid, or None if nothing in it looks like one."""
    rows = grid.rows
    best = _best_candidate(rows)
    if best is None:
        return _without_header(grid)
    first = last = best.index
    if first > 0 and _belong_together(rows[first - 1], rows[first]):
        first -= 1
    elif last + 1 < len(rows) and _belong_together(rows[last], rows[last + 1]):
        last += 1
    names = _joined(rows[first], rows[last]) if last > first else list(rows[first].cells)
    body = rows[last + 1 :]
    if grid.separator is None:  # a sheet's rows end at their last cell
        names += [""] * (max((len(row.cells) for row in body), default=0) - len(names))
    title = " ".join(cell for row in rows[:first] for cell in row.cells)
    return Table(_distinct(names), body, grid, title)


def _best_candidate(rows: list[Row]) -> _Candidate | None:
    best, data_rows = None, 0
    for index, row in enumerate(rows[:_SEARCHED_ROWS]):
        if not _is_heading_row(row):
            data_rows += _is_data(row) or bool(best and _has_day(row))
            if data_rows >= 3 and (best is None or best.names_time) and _is_dated(row):
                break
            if data_rows >= 10:
                break
            continue
        if row.cells[0].startswith("#") and all(c.startswith("#") for c in row.cells if c) and best:
            continue  # HXL tags
        found = _candidate(index, rows)
        if best and _only_resembles_header(row, found, best):
            break
        # Of equals, the later is nearer its data, unless the earlier has data of its own.
        if best is None or found.rank > best.rank or (found.rank == best.rank and not data_rows):
            best, data_rows = found, 0
    return best if best and best.width else None


def _only_resembles_header(row: Row, found: _Candidate, best: _Candidate) -> bool:
    """Under a full header, 2001, 2005 or 1, 2, 3, 4 are counts, and three dates are a patient's."""
    periods = sum(is_number(cell) or bool(guess(cell, None)) for cell in row.cells)
    is_full = best.names_time and best.width >= max(3, found.width - 1)
    return is_full and periods > 1 and found.index == best.index + 1


def _candidate(index: int, rows: list[Row]) -> _Candidate:
    names = list(rows[index].cells)
    below = rows[index + 1 : index + 1 + _SAMPLE_ROWS]
    below = [row for row in below if _is_data(row)] or below
    filled = [c for c, name in enumerate(names) if name and any(row.cell(c) for row in below)]
    names_time = len(period_headings(names)[0]) > 1 or is_numbered(names)
    for column in filled:
        if not names_time and (role := role_of(names[column])):
            names_time = any(guess(row.cell(column), role) for row in below)
    is_lone_title = len(filled) == 1 and not names_time and any(map(_is_data, below))
    is_field = any(name.endswith(":") for name in names)  # Year:, 2023
    if is_lone_title or is_field or (len(filled) == 1 and words.is_prose(names[filled[0]])):
        return _Candidate(index, False, 0)
    return _Candidate(index, names_time, len(filled))


def _is_heading_row(row: Row) -> bool:
    """Whether a row holds only names, or names and a run of periods."""
    cells = [cell for cell in row.cells if cell]
    if any(is_dash(cell) for cell in cells) or 2 * sum(map(is_missing, cells)) >= len(cells):
        return False
    if is_numbered(cells):
        return True
    periods = [heading for heading in period_headings(cells)[0] if not heading.measure]
    numbers = [column for column, cell in enumerate(cells) if is_number(cell)]
    if not {heading.column for heading in periods}.issuperset(numbers):
        return False
    shapes = [heading.shape for heading in periods]
    if len(set(shapes)) > 1 and len(periods) < 4 and shapes != ["y", "y", "ym"]:
        return False
    if len(periods) == 1:
        return periods[0].shape == "y" and (periods[0].column > 0 or any(map(role_of, cells)))
    if len(periods) == 2 and periods[0].shape == "ymd":  # a start and an end, with no count
        return False
    years = [int(cells[column]) for column in numbers if cells[column].isdecimal()]
    is_run = len(years) > 5 or all(abs(b - a) <= 10 for a, b in pairwise(years))
    return is_run and not len(years) == len(cells) == 2


def _is_data(row: Row) -> bool:
    cells = [cell for cell in row.cells if cell]
    has_count = any(is_number(cell) or is_dash(cell) or is_missing(cell) for cell in cells)
    return len(cells) > 1 and has_count


def _has_day(row: Row) -> bool:
    """As a patient's row has, which may hold no number."""
    stamps = (guess(cell, None) for cell in row.cells)
    return any(stamp and stamp.shape == "ymd" for stamp in stamps) and row.cells[0][-1:] != ":"


def _is_dated(row: Row) -> bool:
    return any(guess(cell, None) for cell in row.cells) and not row.cells[0].endswith(":")


def _belong_together(upper: Row, lower: Row) -> bool:
    """Whether two rows are one header, as merged cells leave it."""
    if lower.number != upper.number + 1 or not _is_label_row(upper) or not _is_label_row(lower):
        return False
    pairs = list(zip_longest(upper.cells, lower.cells, fillvalue=""))
    above, below = [a for a, _ in pairs if a], [b for _, b in pairs if b]
    if len(below) < 2 or not any(a and b for a, b in pairs[1:]) or upper.cells[0].endswith(":"):
        return False
    is_note = any(words.is_prose(name) and not guess(name, None) for name in above[1:])
    if is_note or below[0].startswith("#"):
        return False
    repeats = len(set(below)) < len(below) or len(set(above)) < len(above)
    lends_names = any(a and not b for a, b in pairs) and any(b and not a for a, b in pairs)
    headings = period_headings(list(lower.cells))[0]
    lacks_years = is_numbered(below) or sum("y" not in h.shape for h in headings) > 1
    over_periods = any(a and (guess(b, None) or b.isdecimal()) for a, b in pairs[1:])
    spans = not pairs[0][0] or bool(role_of(pairs[0][0])) or not pairs[0][1]
    return (
        repeats
        or (lends_names and spans)
        or (lacks_years and over_periods and len(above) < len(below))
    )


def _is_label_row(row: Row) -> bool:
    cells = [cell for cell in row.cells if cell]
    small = [cell for cell in cells if cell.isdecimal() and len(cell) <= 2]
    restarts = len(small) > 12 and all(int(b) in (int(a) + 1, 1) for a, b in pairwise(small))
    is_lone_year = len(cells) == 1 and not row.cells[0] and bool(guess(cells[0], "year"))
    return _is_heading_row(row) or restarts or is_lone_year or _are_years(cells)


def _are_years(cells: list[str]) -> bool:
    return len(cells) > 1 and all(len(cell) == 4 and guess(cell, "year") for cell in cells)


def _joined(upper: Row, lower: Row) -> list[str]:
    names, spanning = [], ""
    for column, (above, below) in enumerate(zip_longest(upper.cells, lower.cells, fillvalue="")):
        if above or not below:
            spanning = above if below and column else ""
        is_corner = column == 0 and below
        names.append(below if is_corner else f"{above or spanning} {below}".strip())
    return names


def _without_header(grid: Grid) -> Table | None:
    for index, row in enumerate(grid.rows[:_SEARCHED_ROWS]):
        if guess(row.cells[0], None) or (_is_data(row) and _is_dated(row)):
            width = max(len(row.cells) for row in grid.rows[index : index + _SAMPLE_ROWS])
            return Table(_distinct([""] * width), grid.rows[index:], grid, "")
    return None


def _distinct(names: list[str]) -> list[str]:
    """Names by which each column can be asked for."""
    seen, result = set(), []
    for number, name in enumerate(names, 1):
        name = " ".join(name.split()) or f"column {number}"
        is_repeated = name in seen and not period_headings([name])[0]
        result.append(f"{name} (column {number})" if is_repeated else name)
        seen.add(name)
    return result
