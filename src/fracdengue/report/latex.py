"""A table as LaTeX. It needs the booktabs and graphicx packages."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from fracdengue.report.markup import LETTERS, MATH, SIGNS, pieces, typeset
from fracdengue.report.table import Table
from fracdengue.report.wording import readable

_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_ESCAPES = {
    **{sign: f"$\\{name}$" for name, sign in (LETTERS | SIGNS).items()},
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "\N{MINUS SIGN}": "$-$",
    "φ": r"$\varphi$",
    # After a row's end, these two would be read as its options.
    "[": "{[}",
    "*": "{*}",
}
_WRAPPED_BEYOND = 36

# Scales a table down to the line's width, and never up.
_FITTED = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"


def latex_table(table: Table, label: str, notices: Sequence[str] = ()) -> str:
    """Write a table as LaTeX, with any notices in bold before its caption."""
    caption = " ".join(
        [*(rf"\textbf{{{escaped(one)}}}" for one in notices), escaped(table.caption)]
    )
    columns = [[row[i] for row in table.rows] for i in range(len(table.columns))]
    lines = [
        r"% Needs \usepackage{booktabs,graphicx}",
        r"\begin{table}[htbp]",
        r"\centering",
        rf"\caption{{{caption}}}",
        rf"\label{{tab:{label}}}",
        r"\smallskip",
        _FITTED,
        rf"\begin{{tabular}}{{{''.join(map(_alignment, columns))}}}",
        r"\toprule",
        _row(table.columns),
        r"\midrule",
        *map(_row, table.rows),
        r"\bottomrule",
        r"\end{tabular}}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def escaped(text: str) -> str:
    """Escape text for LaTeX, but for its math."""
    return "".join(f"${piece}$" if is_math else _plain(piece) for piece, is_math in pieces(text))


def _plain(text: str) -> str:
    spaced = "".join(" " if unicodedata.category(one)[0] in "CZ" else one for one in text)
    replaced = "".join(_ESCAPES.get(character, character) for character in spaced)
    return re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda run: f"$^{{{run[0].translate(_LOWERED)}}}$", replaced)


def _row(cells: Sequence[Any]) -> str:
    return " & ".join(map(_cell, cells)) + r" \\"


def _cell(value: Any) -> str:
    if not isinstance(value, str):
        return re.sub("^-", "$-$", _plain(readable(value)))
    text = typeset(value)
    length = len(MATH.sub("x", text))
    if length <= _WRAPPED_BEYOND:
        return escaped(text)
    return rf"\parbox[t]{{{6 if length < 200 else 11}cm}}{{\raggedright {escaped(text)}\strut}}"


def _alignment(cells: list[Any]) -> str:
    return "r" if any(type(cell) in (int, float) for cell in cells) else "l"
