"""Parse dates, weeks, months and years: one cell, and then a whole column."""

import re
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from fracdengue.casefiles import words
from fracdengue.casefiles.numerals import bare
from fracdengue.casefiles.refusals import Ambiguity, remedy
from fracdengue.casefiles.words import quoted
from fracdengue.errors import InputError

YEARS = range(1900, 2100)
ORDERS = ("dmy", "mdy", "ymd")
_LAST_SHORT_YEAR = 49  # 49 is 2049, and 50 is 1950
_SERIALS = range(20_000, 73_000)  # Excel's days, from 1954 to 2099
_SERIAL_ORIGIN = date(1899, 12, 30)
_FROM_1900_TO_1904 = timedelta(1462)
_CLOCK = re.compile(
    r"[ t]\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]\.? ?m\.?)? ?(z|utc|gmt)?([+-]\d\d(:?\d\d)?)?$"
)
_RANGE = re.compile(r" (?:-|\u2013|to|al?) |(?<=-\d\d)/(?=\d{4}-)")
_SERIAL = re.compile(r"\d{5}([.,]\d+)?")
_YEAR_AND_NUMBER = re.compile(r"((?:19|20)\d\d)[-/_ .]?(\d\d)|((?:19|20)\d\d)[-/_ .](\d)")
_NUMBER_AND_YEAR = re.compile(r"(\d\d?)[-/_ .]((?:19|20)\d\d)")
_LONE_YEAR = re.compile(r"(?<![\d/.])(?<!\d-)(?:19|20)\d\d(?![\d/]|[-.]\d)")
_UNTIL = re.compile(
    r"\b(till?|until|up ?to|to|through|thru|as (o[fn]|at)|so far|ytd"
    r"|hasta|ate|al|corte|par[ct]ial)\b"
)
_FROM_JANUARY = re.compile(r"\b(?:jan|ene)[a-z]*\.? ?(?:[-\u2013]|to |a ) ?([a-z]+)")
_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_FILLERS = words.WEEKDAYS | words.YEAR | words.ISO | (words.CDC - words.WEEK)
_FILLERS |= {
    "de",
    "del",
    "of",
    "st",
    "nd",
    "rd",
    "th",
    "º",
    "ª",
    "no",
    "nº",
    "x",
    "第",
    "日",
    words.fold("일"),
}
_MONTH_MARKS = words.MONTH | {"m"}
TIME_WORDS = _FILLERS | _MONTH_MARKS | words.WEEK | words.MONTHS.keys()


class Stamp(NamedTuple):
    year: int | None = None
    month: int | None = None
    week: int | None = None
    day: int | None = None
    season: bool = False  # the year is the first of two, as in 2019/20
    is_partial: bool = False  # only the start of its year, as in '2024 (till August)'

    @property
    def shape(self) -> str:
        """The parts that it has: 'ymd', 'yw', 'm' and so on."""
        return "".join(part for part, n in zip("ymwd", self, strict=False) if n is not None)

    def completed_by(self, other: "Stamp") -> "Stamp":
        return Stamp(
            self.year or other.year,
            self.month or other.month,
            self.week or other.week,
            self.day or other.day,
            self.season or other.season,
            self.is_partial or other.is_partial,
        )


def role_of(name: str) -> str | None:
    """What a column's name says that its plain numbers are: week, month, year, day or date."""
    found = words.words_of(name)
    measures = words.OTHER_MEASURE | words.CUMULATIVE | words.SUMMARY
    if len(found) > 6 or found & measures or (found & words.RELATIVE and not found & words.DATE):
        return None
    if found & words.COUNT and not found & {"date", "fecha", "data"}:
        return None
    roles = {
        "week": words.WEEK,
        "month": words.MONTH,
        "year": words.YEAR,
        "day": words.DAY,
        "date": words.DATE,
    }
    return next((role for role, known in roles.items() if found & known), None)


def guess(text: str, role: str | None) -> Stamp | None:
    """The cell under any order of day and month: enough to tell what kind of cell it is."""
    return parse(text, role, "dmy") or parse(text, role, "mdy") or parse(text, role, "ymd")


@lru_cache(maxsize=16384)
def parse(text: str, role: str | None, order: str) -> Stamp | None:
    if len(text) > 80:
        return None
    text = bare(text)
    if (year := part_year(text)) and not year[1]:
        return year[0]
    if len(ends := _RANGE.split(text)) == 2:
        first, last = (_single(end, role, order) for end in ends)
        if first and last and first.shape == last.shape == "ymd":
            return first
    return _single(text, role, order)


def part_year(text: str) -> tuple[Stamp, list[str]] | None:
    """A year that says where it stops, as '2024 (till Aug.) cases', and the text's other words."""
    if not (year := _LONE_YEAR.search(text)) or set(re.findall(r"\d{4}", text)) != {year[0]}:
        return None
    span = _FROM_JANUARY.search(text)
    if not (span and span[1] in words.MONTHS) and not (span := _UNTIL.search(text, year.end())):
        return None
    before = _TOKEN.findall(text[: span.start()].replace(year[0], " "))
    if any(token.isdecimal() or token in words.MONTHS for token in before):
        return None  # a range of days
    remark = _TOKEN.findall(text[span.start() :])
    to_the_end = any(words.MONTHS.get(token) == 12 for token in remark) and all(
        token in ("31", year[0]) for token in remark if token.isdecimal()
    )
    measures = words.COUNT | words.NOT_CASES | words.CUMULATIVE - {"ytd"}
    is_bracketed = text.rfind("(", 0, span.start()) > text.rfind(")", 0, span.start())
    outside = re.findall(r"[^\W\d_]+", re.sub(r"\([^)]*\)", " ", text) if is_bracketed else text)
    others = [w for w in outside if w in measures or (is_bracketed and w not in TIME_WORDS)]
    others += [word for word in (*before, *remark) if word in measures and word not in others]
    return Stamp(int(year[0]), is_partial=not to_the_end), others


def _single(text: str, role: str | None, order: str) -> Stamp | None:
    if re.match(r"-\d|[<>]", text) or "%" in text:
        return None
    text = _CLOCK.sub("", text)
    if number := re.fullmatch(r"(\d+)[.,]0|(\d{5})[.,]\d+", text):  # as floats are printed
        text = number[1] or number[2]
    tokens = [token for token in _TOKEN.findall(text) if token not in _FILLERS]
    numbers = [token for token in tokens if token.isdecimal()]
    names = [token for token in tokens if not token.isdecimal()]
    if not names:
        stamp = _numeric(numbers, role, order)
    elif len(names) == 1 and names[0] in words.MONTHS:
        stamp = _named_month(words.MONTHS[names[0]], numbers, tokens[0] == names[0], order)
    elif words.WEEK.issuperset(names) and len(numbers) <= 2:
        stamp = _numeric(numbers, "week", order)
        stamp = stamp if stamp and stamp.week else None
    elif _MONTH_MARKS.issuperset(names):
        stamp = _numeric(numbers, "month", order)
    else:
        return None
    return stamp if stamp and _exists(stamp) else None


def _numeric(numbers: list[str], role: str | None, order: str) -> Stamp | None:
    if len(numbers) == 1:
        return _one_number(numbers[0], role, order)
    if len(numbers) == 2:
        return _two_numbers(numbers[0], numbers[1], role, order)
    if len(numbers) != 3:
        return None
    parts = dict(zip("ymd" if len(numbers[0]) == 4 else order, numbers, strict=True))
    return Stamp(full_year(parts["y"]), int(parts["m"]), day=int(parts["d"]))


def _one_number(digits: str, role: str | None, order: str) -> Stamp | None:
    number = int(digits)
    if len(digits) == 8:
        stamp = _numeric([digits[:4], digits[4:6], digits[6:]], role, order)
        if stamp and _exists(stamp):
            return stamp
        return _numeric([digits[:2], digits[2:4], digits[4:]], role, order)
    if len(digits) == 6:
        return _two_numbers(digits[:4], digits[4:], role, order)
    if len(digits) == 4:
        return Stamp(year=number)
    if number in _SERIALS and role not in (None, "year"):
        day = _SERIAL_ORIGIN + timedelta(number)
        return Stamp(day.year, day.month, day=day.day)
    parts = {"week": Stamp(week=number), "month": Stamp(month=number), "day": Stamp(day=number)}
    return parts.get(role or "")


def _two_numbers(first: str, second: str, role: str | None, order: str) -> Stamp | None:
    if len(first) == 4 and (role == "year" or len(second) == 4):
        is_season = str(int(first) + 1).endswith(second) and len(second) > 1
        return Stamp(year=int(first), season=True) if is_season else None
    if 4 in (len(first), len(second)):
        year, part = map(int, (first, second) if len(first) == 4 else (second, first))
        return Stamp(year, week=part) if role == "week" else Stamp(year, month=part)
    if role == "month":
        month, short = (second, first) if order == "ymd" else (first, second)
        return Stamp(full_year(short), int(month))
    if role in ("date", "day"):
        day, month = (first, second) if order == "dmy" else (second, first)
        return Stamp(month=int(month), day=int(day))
    return None


def _named_month(month: int, numbers: list[str], name_first: bool, order: str) -> Stamp | None:
    if not numbers:
        return Stamp(month=month)
    if len(numbers) == 1:
        short_year = order != "mdy" if name_first else order == "ymd"
        if len(numbers[0]) == 4 or short_year:
            return Stamp(full_year(numbers[0]), month)
        return Stamp(month=month, day=int(numbers[0]))
    if len(numbers) > 2:
        return None
    year_first = len(numbers[0]) == 4 or (order == "ymd" and len(numbers[1]) != 4)
    year, day = numbers if year_first else numbers[::-1]
    return Stamp(full_year(year), month, day=int(day))


def full_year(digits: str) -> int:
    if len(digits) != 2:
        return int(digits)
    return int(digits) + (2000 if int(digits) <= _LAST_SHORT_YEAR else 1900)


def _exists(stamp: Stamp) -> bool:
    parts = zip(stamp, (YEARS, range(1, 13), range(1, 54), range(1, 32)), strict=False)
    if any(part is not None and part not in allowed for part, allowed in parts):
        return False
    try:
        date(stamp.year or 2000, stamp.month or 1, stamp.day or 1)  # 2000 has a 29 February
    except ValueError:
        return False
    return True


Stamps = dict[str, Stamp]
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


def year_numbers(texts: Iterable[str]) -> dict[str, tuple[int, int]]:
    """The year and the number of each text like 2020-03 or 3/2020: a month, or else a week."""
    found = {}
    for text in texts:
        if match := _YEAR_AND_NUMBER.fullmatch(bare(text)):
            found[text] = int(match[1] or match[3]), int(match[2] or match[4])
        elif match := _NUMBER_AND_YEAR.fullmatch(bare(text)):
            found[text] = int(match[2]), int(match[1])
    return found


def are_months(pairs: Collection[tuple[int, int]]) -> bool:
    """Whether numbers by year start again after 12, as no weeks do."""
    return any(number == 12 and (year + 1, 1) in pairs for year, number in pairs) and (
        len({number for _, number in pairs if number > 12}) <= 2
    )


def refined_role(texts: Collection[str], role: str | None, unit: str | None = None) -> str | None:
    """Where the name does not say, 2020-14 is a week if several pass 12 or the user says so."""
    if role in ("week", "month"):
        return role
    pairs = year_numbers(texts)
    if role == "year" and all(guess(text, role) for text in pairs):
        return role
    if len({number for _, number in pairs.values() if number > 12}) > 2:
        return "week"
    if any(n >= 52 and (year + 1, 1) in pairs.values() for year, n in pairs.values()):
        return "week"
    if unit and pairs and not are_months(set(pairs.values())):
        return unit
    return "date" if role == "year" else role


def parse_column(
    texts: Iterable[str], role: str | None, order: str | None, from_1904: bool
) -> Stamps:
    """Each text that is a period, under the order given or the only one that fits."""
    distinct = list(dict.fromkeys(texts))
    role = refined_role(distinct, role)
    readings: dict[str, Stamps] = {name: {} for name in ([order] if order else ORDERS)}
    for text in distinct:
        is_iso = re.match(r"\d{4}\D", text)  # read alike in every order, so parsed once
        for name, reading in readings.items():
            if stamp := parse(text, role, "dmy" if is_iso else name):
                reading[text] = stamp
    reading = readings[order] if order else _only_reading(readings)
    _require_unswapped(reading)
    for text, stamp in reading.items() if from_1904 else ():
        if stamp.year and stamp.month and stamp.day and _SERIAL.fullmatch(text):
            day = date(stamp.year, stamp.month, stamp.day) + _FROM_1900_TO_1904
            reading[text] = Stamp(day.year, day.month, day=day.day)
    return reading


def _only_reading(readings: dict[str, Stamps]) -> Stamps:
    most = max(map(len, readings.values()))
    best = {order: reading for order, reading in readings.items() if len(reading) == most}
    if "ymd" in best and len(best) > 1:
        # Year first is rare, so it is a rival only if it brings whole dates closer together.
        year_first = best.pop("ymd")
        has_days = all(stamp.day for stamp in year_first.values())
        if has_days and _months(year_first) < min(map(_months, best.values())):
            best["ymd"] = year_first
    (order, reading), *others = best.items()
    for other_order, other in others:
        if text := next((text for text in reading if reading[text] != other.get(text)), None):
            if reading[text].shape == "ym" and text in other and other[text].shape == "md":
                # Jan-20 is a month, unless that would leave most months out.
                return reading if 2 * len(reading) >= _months(reading) else other
            raise Ambiguity(
                f"The date {quoted(text)} can be read {_ORDER_NAMES[order]} or "
                f"{_ORDER_NAMES[other_order]}, and no other date settles it.",
                *(remedy("settle the order", date_order=name) for name in (order, other_order)),
            )
    return reading


def _months(reading: Stamps) -> int:
    """How many months the stamps span."""
    months = [12 * (stamp.year or 0) + (stamp.month or 0) for stamp in reading.values()]
    return max(months, default=0) - min(months, default=0) + 1


def _require_unswapped(reading: Stamps) -> None:
    """A spreadsheet set for another country swaps the dates that it can, and leaves the rest."""
    converted: list[tuple[int, int | None, str]] = []
    left: list[tuple[int, int | None, str]] = []
    for text, stamp in reading.items():
        if stamp.shape == "ymd":
            is_converted = re.match(r"\d{4}-|\d{5}$", text)
            (converted if is_converted else left).append((stamp.day or 0, stamp.month, text))
    is_mixed = len(left) > 1 and len({month for _, month, _ in converted}) > 2
    if is_mixed and max(converted)[0] <= 12 < min(left)[0]:
        raise InputError(
            f"Dates past the 12th are written like {quoted(left[0][2])} and all others like "
            f"{quoted(converted[0][2])}, so a spreadsheet has probably swapped day and month "
            "in those. Use the original file, or write all the dates one way."
        )
    days = {
        t: date(s.year, s.month, s.day) for t, s in reading.items() if s.year and s.month and s.day
    }
    swapped = {t: date(d.year, d.day, d.month) for t, d in days.items() if d.month != d.day <= 12}
    is_mixed = len(swapped) > 2 and sum(day.day > 12 for day in days.values()) > 1
    if is_mixed and 2 * _distance((days | swapped).values()) < _distance(days.values()):
        raise InputError(
            f"Dates up to the 12th, such as {quoted(next(iter(swapped)))}, follow the others "
            "only with day and month exchanged, so a spreadsheet has probably swapped them. "
            "Use the original file, or write all the dates one way."
        )


def _distance(days: Iterable[date]) -> int:
    """How many days it takes to go from each date to the next."""
    return sum(abs((b - a).days) for a, b in pairwise(days))
