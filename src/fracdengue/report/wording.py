"""Numbers and caveats in the words that figures, tables and pages share."""

import math
import re
from collections.abc import Sequence
from string import ascii_lowercase
from typing import Any

from fracdengue.report.figure import Figure

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

QUICK = "Quick run: short chains and small samples. Do not cite."
STAND_IN = "Stand-in data: a simulated series took the place of the San Juan observations."


def notices(quick: bool, stand_in: bool) -> list[str]:
    """List the caveats of a run that must not be cited."""
    return [QUICK] * quick + [STAND_IN] * stand_in


def run_label(quick: bool, stand_in: bool) -> str:
    """The value of a CSV file's `run` column."""
    return ("quick" if quick else "full") + (" on stand-in data" if stand_in else "")


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_RAISED)


def readable(value: Any, digits: int | None = None) -> str:
    """Format a value for people. Rounding never touches a number's whole part."""
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    digits = digits or digits_of(value)
    if 1e3 <= abs(value) < 1e10:
        decimals = max(0, digits - len(str(int(abs(value)))))
        # Four digits go without a comma, since they may be a year.
        text = f"{value:{',' if abs(value) >= 1e4 else ''}.{decimals}f}"
        return text.rstrip("0").rstrip(".") if decimals else text
    mantissa, _, exponent = f"{value + 0:.{digits}g}".partition("e")
    return f"{mantissa}×{power_of_ten(int(exponent))}" if exponent else mantissa  # noqa: RUF001


def digits_of(value: float) -> int:
    """Count the digits of a number short enough to have been printed; of any other, four."""
    longest = 9 if abs(value) >= 1e4 else 7
    return next((n for n in range(4, longest + 1) if float(f"{value:.{n}g}") == value), 4)


def scheme_note(figure: Figure) -> str:
    """Say how far the paper's scheme is from the accurate solver, for a figure's footer."""
    if figure.scheme_gap is None:
        return ""
    scheme = f"The paper's scheme ({figure.scheme})" if figure.scheme else "The paper's scheme"
    if not math.isfinite(figure.scheme_gap):
        return f"{scheme} breaks down on this problem."
    if figure.scheme_gap >= 10:
        return f"{scheme} diverges from the accurate solver on this horizon."
    gap = readable(float(f"{100 * figure.scheme_gap:.2g}"))
    return f"{scheme} differs from the accurate solver by up to {gap}% of a curve's peak."


def item_title(name: str) -> str:
    """Give a figure or table its title: fig01 is Figure 1, and pair_plot is Pair plot."""
    if numbered := re.fullmatch(r"(fig|table)0*(\d+[a-z]?)(?:[_-](.+))?", name):
        kind, number, rest = numbered.groups()
        title = f"{'Figure' if kind == 'fig' else 'Table'} {number}"
        return f"{title}, {rest.replace('_', ' ')}" if rest else title
    words = re.sub(r"[_-]", " ", name)
    return re.sub(
        r"\b(r0|prcc|dram|hatm|icer)\b", lambda m: m[0].upper(), words.capitalize(), flags=re.I
    )


def panel_letter(index: int) -> str:
    laps, letter = divmod(index, len(ascii_lowercase))
    return (panel_letter(laps - 1) if laps else "") + ascii_lowercase[letter]


def counted(count: int, noun: str) -> str:
    """Give a count with its noun: 1 claim, 2 claims."""
    return f"{count} {noun}{'s' * (count != 1)}"


def listed(words: Sequence[str], last: str = "and") -> str:
    """Join words as in a sentence: a, b and c."""
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def in_words(value: Any) -> str:
    """Format an assumption's value: a number, a text, a list, or named numbers."""
    if isinstance(value, dict):
        return ", ".join(f"{name} = {readable(number)}" for name, number in value.items())
    return ", ".join(map(readable, value)) if isinstance(value, list) else readable(value)
