"""Parse counts as people write them: 1,234, 1.234, 1 234, 12,0, 57*, n/a."""

import re
from dataclasses import dataclass
from functools import lru_cache

from fracdengue.casefiles.refusals import Ambiguity, remedy
from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.words import fold, quoted
from fracdengue.errors import InputError

LARGEST_COUNT = 1e12
_MISSING = re.compile(
    r"|#?n[./]?[ad]\.?|<na>|nan|null|\\n|none|nr|s[./]?[di]\.?|\.+|[…?*]|missing|unknown|pending"
    r"|not? (data|available|report(ed)?|disponible)|sin datos?|sem (dados?|informacao)"
)
_DASH = re.compile("[-\u2010-\u2015\u2212]+")
_FOOTNOTE_MARK = re.compile(r"(?: ?(?:[*†‡§¹²³⁰⁴-⁹ᵃᵇᶜ]|\([a-z*]\)|\[\w\w?\])){1,4}$")
_NUMBER = {
    decimal: re.compile(
        rf"([-+]?)(\d+|[1-9]\d{{0,2}}(?:[{group} '\u2019]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})"
        rf"(?:[{mark}](\d*))?(e[-+]?\d\d?)?"
    )
    for decimal, mark, group in (("point", ".", ","), ("comma", ",", "."))
}


def bare(text: str) -> str:
    """A cell, folded, without footnote marks or a spreadsheet's guards around text."""
    text = fold(text).lstrip("'")
    if text.startswith('="'):
        text = text[1:].strip('"')
    return _FOOTNOTE_MARK.sub("", text) or text


def is_dash(text: str) -> bool:
    return bool(_DASH.fullmatch(text))


def is_missing(text: str) -> bool:
    return bool(_MISSING.fullmatch(bare(text)))


def is_number(text: str) -> bool:
    return bool(readings(text))


def is_empty(text: str) -> bool:
    """Whether a cell reports no case: missing, a dash or zero."""
    return is_missing(text) or is_dash(text) or readings(text).get("point") == 0


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, float]:
    """A cell's value under each decimal mark that can read it."""
    text = bare(text).replace("\u2212", "-")
    values = {}
    for decimal, pattern in _NUMBER.items():
        if match := pattern.fullmatch("0" if text == "nil" else text):
            sign, whole, fraction, exponent = match.groups("")
            digits = re.sub(r"\D", "", whole)
            values[decimal] = float(f"{sign}{digits}.{fraction}{exponent}") + 0.0  # never -0
    return values


@dataclass(frozen=True)
class Numerals:
    """How one table writes its counts."""

    decimal: str | None  # None where nothing in the table tells
    dash_is_zero: bool
    blank_is_zero: bool
    is_strict: bool  # the user named the mark, so no count is read with the other

    @classmethod
    def of(
        cls, texts: set[str], selection: Selection, separator: str | None, has_totals: bool
    ) -> "Numerals":
        """Statistical tables, which have totals, write a dash for zero and then never write 0."""
        numbers = {text: found for text in texts if (found := readings(text))}
        has_zero = any(0 in found.values() for found in numbers.values())
        return cls(
            selection.decimal or _decimal(numbers, separator),
            selection.blank_is_zero or (has_totals and not has_zero),
            selection.blank_is_zero,
            bool(selection.decimal and separator),  # a sheet's numbers always have a point
        )

    def count(self, text: str) -> float | None:
        """The count, or None if missing. An error's text continues 'Row 7 has ...'."""
        if is_dash(text):
            return 0.0 if self.dash_is_zero else None
        if is_missing(text):
            return 0.0 if self.blank_is_zero and not text else None
        found = readings(text)
        if text.startswith("=") and not found:
            raise InputError(
                f"the formula {quoted(text)} without its result. "
                "Open the file in a spreadsheet and save it again."
            )
        if self.decimal is None and len(set(found.values())) > 1:
            raise Ambiguity(
                f"the count {quoted(text)}, which may be {found['point']:.10g} or "
                f"{found['comma']:.10g}.",
                *(remedy(f"read {value:.10g}", decimal=mark) for mark, value in found.items()),
            )
        if self.is_strict and found and self.decimal not in found:
            raise InputError(
                f"the count {quoted(text)}, whose decimal mark is not a {self.decimal}. "
                "Correct it, or leave out --decimal."
            )
        value = found.get(self.decimal or "", next(iter(found.values()), None))
        if value is None or value > LARGEST_COUNT:
            raise InputError(
                f"the unreadable count {quoted(text)}. "
                "Write a number there, or leave the cell empty if the count is not known."
            )
        if value < 0:
            raise InputError(
                f"the negative count {quoted(text)}. "
                "Correct it, or leave the cell empty if the count is not known."
            )
        return value


def _decimal(numbers: dict[str, dict[str, float]], separator: str | None) -> str | None:
    """Other cells may show the mark. Failing that, cases are whole, so 1.234 has thousands."""
    shown = {next(iter(found)) for found in numbers.values() if len(found) == 1}
    if shown:
        return shown.pop() if len(shown) == 1 else None
    doubtful = [text for text, found in numbers.items() if found["point"] != found["comma"]]
    whole = {"comma" if "." in text else "point" for text in doubtful}
    if len(whole) != 1:
        return None
    decimal = whole.pop()
    if len(doubtful) == sum(found["point"] != 0 for found in numbers.values()):
        # Every count has three digits after the mark, as in a column of fixed decimals.
        usual = {",": "point", ";": "comma"}.get(separator or "", decimal)
        if usual != decimal or all(text.endswith("000") for text in doubtful):
            return None
    return decimal
