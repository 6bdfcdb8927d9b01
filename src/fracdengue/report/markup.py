"""Typeset the math in prose: $TeX$ as MathML, and bare names such as beta_vh as symbols.

Whatever falls outside that part is not math, so it reaches a page or a LaTeX file as text.
"""

import re
import unicodedata
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from html import escape

from fracdengue.errors import InputError
from fracdengue.models.expressions import names_in
from fracdengue.report import notation
from fracdengue.report.notation import GREEK, tex

# Pandoc's rule, under which "$5 or $6" is no formula.
MATH = re.compile(r"\$(?!\s)([^$\n]{1,4000}?)(?<!\s)\$(?!\d)")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\d+\.\d+|\S")

LETTERS = {
    name: unicodedata.lookup(
        f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name}".replace("ambd", "amd")
    )
    for name in sorted(notation.GREEK)
} | {"phi": "ϕ", "hbar": "ℏ", "infty": "∞", "partial": "∂", "ell": "ℓ"}  # noqa: RUF001
SIGNS = {
    "times": "×", "cdot": "⋅", "pm": "±", "leq": "≤", "geq": "≥", "le": "≤", "ge": "≥",  # noqa: RUF001
    "neq": "≠", "approx": "≈", "to": "→", "in": "∈", "int": "∫", "sum": "∑", "%": "%",
}  # fmt: skip
_FUNCTIONS = ("exp", "log", "ln", "sin", "cos", "tanh", "min", "max")
_SPACES = {",": 0.17, ";": 0.28, " ": 0.28, "quad": 1.0}
_ACCENTS = {"bar": "¯", "hat": "^", "tilde": "~"}
_DEEPEST, _LONGEST_FORMULA = 20, 250


def pieces(text: str) -> Iterator[tuple[str, bool]]:
    """Split text into runs, each with whether it is math."""
    for index, piece in enumerate(MATH.split(text)):
        if index % 2 and mathml(piece) is None:
            yield f"${piece}$", False
        elif piece:
            yield piece, bool(index % 2)


def typeset(cell: str) -> str:
    """Set a table cell as math, if it is just a name such as beta_vh, or a formula in names."""
    if re.fullmatch(r"[A-Za-z]+(_[A-Za-z0-9]{1,3})?", cell):
        return notation.math(cell)
    if "*" in cell and len(cell) < _LONGEST_FORMULA:
        with suppress(InputError, RecursionError):
            if names_in(cell.replace("Abs(", "sqrt(")) and mathml(formula := tex(cell)):
                return f"${formula}$"
    return cell


@lru_cache(maxsize=1024)
def mathml(formula: str) -> str | None:
    """Convert TeX to the content of a <math> element; None if it is broken or not supported."""
    tokens = deque([*_TOKEN.findall(formula), "}"])
    try:
        row = _row(tokens, 0)
    except (ValueError, IndexError):
        return None
    return None if tokens else row


def _row(tokens: deque[str], depth: int) -> str:
    items = []
    while tokens[0] != "}":
        base, scripts = _atom(tokens, depth), {}
        while tokens[0] in ("_", "^") and tokens[0] not in scripts:
            mark = tokens.popleft()
            scripts[mark] = _argument(tokens, depth)
        tag = "m" + "sub" * ("_" in scripts) + "sup" * ("^" in scripts)
        marks = scripts.get("_", "") + scripts.get("^", "")
        items.append(f"<{tag}>{base}{marks}</{tag}>" if scripts else base)
    tokens.popleft()
    return f"<mrow>{''.join(items)}</mrow>"


def _atom(tokens: deque[str], depth: int) -> str:
    token = tokens.popleft()
    if depth > _DEEPEST or not token.isascii():
        raise ValueError(token)
    if token == "{":
        return _row(tokens, depth + 1)
    if token.startswith("\\"):
        return _command(token[1:], tokens, depth + 1)
    if token[0].isdigit() or token == ".":
        return f"<mn>{token}</mn>"
    if token.isalpha():
        return f"<mi>{token}</mi>"
    if token in "()[]|/":
        return f'<mo stretchy="false" lspace="0" rspace="0">{token}</mo>'
    if token in "+-=<>,*:;!":
        return "<mo>&minus;</mo>" if token == "-" else f"<mo>{escape(token)}</mo>"
    raise ValueError(token)


def _argument(tokens: deque[str], depth: int) -> str:
    """Read a command's argument, which without braces is a single symbol."""
    if tokens[0].startswith("\\") and tokens[0][1:] not in LETTERS | SIGNS:
        raise ValueError(tokens[0])
    return _atom(tokens, depth)


def _command(name: str, tokens: deque[str], depth: int) -> str:
    if name in LETTERS:
        upright = ' mathvariant="normal"' if name.istitle() else ""
        return f"<mi{upright}>{LETTERS[name]}</mi>"
    if name in SIGNS:
        return f"<mo>{SIGNS[name]}</mo>"
    if name in _FUNCTIONS:
        return f"<mi>{name}</mi>"
    if name in _SPACES:
        return f'<mspace width="{_SPACES[name]}em"></mspace>'
    if name in _ACCENTS:
        return f'<mover accent="true">{_argument(tokens, depth)}<mo>{_ACCENTS[name]}</mo></mover>'
    if name == "frac":
        return f"<mfrac>{_argument(tokens, depth)}{_argument(tokens, depth)}</mfrac>"
    if name == "sqrt" and tokens[0] == "{":
        return f"<msqrt>{_argument(tokens, depth)}</msqrt>"
    if name == "mathcal":
        return _argument(tokens, depth)
    if name == "mathrm":
        return f'<mi mathvariant="normal">{re.sub("<[^>]*>", "", _argument(tokens, depth))}</mi>'
    raise ValueError(name)


_GREEK = "|".join(sorted(GREEK))
_SYMBOL = re.compile(
    rf"""
    (?<![\w.&\\])
    (?P<stem>{_GREEK}|R0|[A-Za-z](?=[_^]))
    (?:_(?P<below>[A-Za-z0-9]{{1,3}}))?
    (?:\^(?P<above>{_GREEK}|\d+|[a-z]))?
    (?!\w|\.[a-z]|[ -](?:distribut|prior|function|noise|method))
    """,
    re.VERBOSE,
)
_POWER = re.compile(rf"(?<=\))\^({_GREEK}|\d+)(?!\w|\.\d)")


def with_symbols(escaped: str) -> str:
    """Set names as symbols, in text already escaped. It adds only <sub> and <sup>."""
    text = _SYMBOL.sub(_symbol, escaped)
    return _POWER.sub(lambda power: f"<sup>{LETTERS.get(power[1], power[1])}</sup>", text)


def _symbol(match: re.Match[str]) -> str:
    stem, below, above = match.groups()
    if stem == "R0":
        stem, below = "R", f"0,{below}" if below else "0"
    marks = [(tag, text) for tag, text in (("sub", below), ("sup", above)) if text]
    return LETTERS.get(stem, stem) + "".join(
        f"<{tag}>{LETTERS.get(text, text)}</{tag}>" for tag, text in marks
    )
