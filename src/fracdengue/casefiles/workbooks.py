"""Read the sheets of an xlsx, xls or ods workbook, with each cell as unambiguous text.

Calamine reads them in a process of its own: a damaged file, or a small one that describes a
vast sheet, can make it abort, which must not take the user's program with it.
"""

import html
import io
import os
import pickle
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any, NamedTuple
from xml.etree import ElementTree

from fracdengue.casefiles.words import fold, listing
from fracdengue.errors import InputError

XLS = b"\xd0\xcf\x11\xe0"
_MOST_SECONDS = 300
_MOST_MEMORY = 4 * 2**30
_DAMAGED = (
    "The workbook is damaged, cut short or too large, or it is another kind of document. "
    "Fetch it again, or open it in a spreadsheet and save its table as xlsx or CSV."
)
_XLS_1904 = re.compile(rb"\x22\x00\x02\x00\x01\x00[\x0e\xda\x8d\xb7]")  # its Date1904 record
_XML_1904 = re.compile(rb"""date1904=["'](1|true)|null-date [^>]*date-value=["']1904""")
_XLSX_CELL = re.compile(r"<(?:\w+:)?c ([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)


class Sheet(NamedTuple):
    name: str
    rows: list[tuple[int, tuple[str, ...]]]  # numbered, without the blank ones
    counts_from_1904: bool


def is_workbook(archive: zipfile.ZipFile) -> bool:
    names = set(archive.namelist())
    return "xl/workbook.xml" in names or {"content.xml", "mimetype"} <= names


def read_sheets(content: bytes, wanted: str | None, most_cells: int) -> list[Sheet]:
    """The wanted sheet, or else every visible one."""
    try:
        reader = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=pickle.dumps((content, wanted, most_cells)),
            capture_output=True,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            timeout=_MOST_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError:
        raise InputError(_DAMAGED) from None
    if isinstance(answer := pickle.loads(reader.stdout), str):
        raise InputError(answer)
    return [Sheet(*sheet) for sheet in answer]


def _serve() -> None:
    """Answer `read_sheets`, with the sheets or with a message."""
    with suppress(ImportError, ValueError, OSError):  # not every system can set the limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    answer: object
    try:
        answer = [tuple(sheet) for sheet in _sheets(*pickle.load(sys.stdin.buffer))]
    except InputError as error:
        answer = str(error)
    except ImportError as error:
        answer = f"{error}. Install python-calamine, or save the table as CSV."
    pickle.dump(answer, sys.stdout.buffer)


def _sheets(content: bytes, wanted: str | None, most_cells: int) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, PasswordError

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except Exception as error:
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError("The workbook has a password. Save it without one.") from None
        raise
    if content.startswith(XLS):
        archive, from_1904 = None, _XLS_1904.search(content)
    else:
        archive = zipfile.ZipFile(io.BytesIO(content))
        settings = "content.xml" if "content.xml" in archive.namelist() else "xl/workbook.xml"
        from_1904 = _XML_1904.search(archive.read(settings))
        archive = archive if settings.startswith("xl") else None
    for name in _chosen(book.sheets_metadata, wanted):
        sheet = book.get_sheet_by_name(name)
        if (most_cells := most_cells - (sheet.total_height + 1) * (sheet.total_width + 1)) < 0:
            raise InputError(
                f"The workbook is too large: sheet {name!r} reaches row "
                f"{sheet.total_height + 1:,} and column {sheet.total_width + 1:,}. "
                "Save only the table that you need."
            )
        grid = dict(enumerate(sheet.to_python(skip_empty_area=False), 1))
        for number, column, text in _failed_cells(archive, name) if archive else ():
            cells = grid.setdefault(number, [])
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
        rows = [(number, _texts(cells)) for number, cells in sorted(grid.items())]
        yield Sheet(name, [row for row in rows if row[1]], bool(from_1904))


def _chosen(sheets: list[Any], wanted: str | None) -> list[str]:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [sheet for sheet in sheets if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    return [named_sheet([sheet.name for sheet in sheets], wanted)]


def named_sheet(names: list[str], wanted: str) -> str:
    """The name that --sheet means: itself, or the one with that number."""
    found = [name for name in names if fold(name) == fold(wanted)]
    found += [name for number, name in enumerate(names, 1) if str(number) == wanted]
    if not found:
        raise InputError(f"There is no sheet {wanted!r}. The sheets are: {listing(names, 30)}.")
    return found[0]


def _failed_cells(archive: zipfile.ZipFile, name: str) -> Iterator[tuple[int, int, str]]:
    """An xlsx sheet's errors and uncalculated formulas, which Calamine gives as blanks."""
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    sheet = next(sheet for sheet in sheets if sheet.get("name") == name)
    link = next(value for key, value in sheet.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(one.attrib["Target"] for one in links if one.get("Id") == link)
    part = f"xl/{target.lstrip('/').removeprefix('xl/')}".lower()
    part = next(member for member in archive.namelist() if member.lower() == part)
    for match in _XLSX_CELL.finditer(archive.read(part).decode(errors="replace")):
        attributes, inside = match.groups()
        is_error = 't="e"' in attributes
        formula = re.search(r"<(?:\w+:)?f\b[^>]*>([^<]*)", inside)
        if (is_error or formula) and (place := re.search(r'\br="([A-Z]+)(\d+)"', attributes)):
            value = re.search(r"<(?:\w+:)?v\b[^>]*>([^<]+)", inside)
            column = sum(26**n * (ord(letter) - 64) for n, letter in enumerate(place[1][::-1]))
            if is_error and value:
                yield int(place[2]), column - 1, value[1]
            elif formula and not value and 't="str"' not in attributes:
                yield int(place[2]), column - 1, f"={html.unescape(formula[1])}"


def _texts(cells: list[Any]) -> tuple[str, ...]:
    texts = list(map(_text, cells))
    while texts and not texts[-1]:
        texts.pop()
    return tuple(texts)


def _text(value: object) -> str:
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, float):
        text = f"{value:.15g}"
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text  # not thousands
    return sys.intern(str(value).strip())


if __name__ == "__main__":
    _serve()
