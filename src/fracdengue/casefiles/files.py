"""Open a case file, whatever its format and encoding, as rows of text cells."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import islice
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.words import fold, listing
from fracdengue.errors import InputError

MAX_BYTES = 100_000_000  # of the file, and of a workbook once unpacked
MAX_ROWS = 2_000_000
MAX_CELLS = 30_000_000
SPACES = " "  # the separator of a table typed in columns


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    rows: list[Row]  # without the blank ones
    separator: str | None = None  # None in a workbook
    sheet: str | None = None


def too_large(what: str) -> InputError:
    return InputError(
        f"The file is too large: it has {what}. The limits are {MAX_BYTES // 10**6} MB, "
        f"{MAX_ROWS:,} rows and {MAX_CELLS:,} cells. Save only the region and years that you need."
    )


_ZIP = b"PK\x03\x04"
_RESAVE = "Save the table as CSV or xlsx."
_OTHER_FORMATS = {
    b"%PDF": "a PDF. Copy its table into a spreadsheet and save that as CSV or xlsx.",
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password. "
    "Save it as xlsx or CSV, without a password.",
    b"\x1f\x8b": "compressed with gzip. Unpack it first.",
    b"PAR1": f"a Parquet file. {_RESAVE}",
    b"\x89PNG": f"an image. {_RESAVE}",
    b"\xff\xd8\xff": f"an image. {_RESAVE}",
}


def read_grids(path: Path, selection: Selection) -> Iterator[Grid]:
    """The file's one grid, or one for each sheet that may be meant."""
    content = _content(path)
    if content.startswith(_ZIP):
        yield from read_sheets(content, selection.sheet)
        return
    for signature, description in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise InputError(f"This is {description}")
    if selection.sheet is not None:
        raise InputError("This is a text file, which has no sheets. Leave out --sheet.")
    names = [*selection.where, *selection.where.values(), selection.cases, selection.time]
    text = decode(content, [name for name in names if name])
    _require_table(text[:2000].lstrip())
    yield split(text)


def _content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("This is a folder. Name a CSV, TSV or xlsx file.")
        if (size := path.stat().st_size) > MAX_BYTES:
            raise too_large(f"{size / 1e6:,.1f} MB")
        with path.open("rb") as file:
            content = file.read(size if path.is_file() else MAX_BYTES + 1)  # a pipe has no size
    except FileNotFoundError:
        raise InputError("There is no such file. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"{error.strerror}. Check the path and its permissions.") from None
    if len(content) > MAX_BYTES:
        raise too_large(f"more than {MAX_BYTES // 10**6} MB")
    return content


def _require_table(opening: str) -> None:
    if re.match(r"<(!doctype|\?xml|html|table|head|meta|div)", opening, re.IGNORECASE):
        raise InputError(f"This is a web page or XML, not a table. {_RESAVE}")
    if re.match(r'\[\s*[\[{]|\{\s*"', opening):
        raise InputError(f"This is JSON, not a table. {_RESAVE}")
    if opening.startswith("version https://git-lfs"):
        raise InputError("This is a Git LFS pointer. Fetch the file itself with `git lfs pull`.")
    if re.search(r"[\x00-\x08]", opening):
        raise InputError(f"This is neither text nor an xlsx workbook. {_RESAVE}")


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman")
_OTHERS = ("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258", "cp874")
_EAST_ASIAN = ("cp932", "cp936", "cp949", "cp950")
_TELLTALES = ("año", "mês", "março", "ción", "ção", "ógica", "ípio", "período", "número", "día")
_SAMPLE_BYTES = 200_000


def decode(content: bytes, names: list[str]) -> str:
    """`names` are columns and values that the user expects, and so tell the code page."""
    encoding = _unicode_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(
                f"The text begins as {encoding.upper()} but is damaged. Export it again."
            ) from None
        content = content.removeprefix(codecs.BOM_UTF8)
        text = content.decode(_code_page(content, names), errors="replace")
    return text.replace("\ufeff", "").rstrip("\x00\x1a")


def _unicode_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    opening = content[:1000]
    even, odd = opening[::2].count(0), opening[1::2].count(0)
    if max(even, odd) > len(opening) / 4 > 5 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _code_page(content: bytes, names: list[str]) -> str:
    lines = dict.fromkeys(line for line in content.splitlines() if not line.isascii())
    foreign = b"\n".join(lines)
    if wanted := [fold(name) for name in names if not name.isascii()]:
        for page in (*_WESTERN, *_OTHERS, *_EAST_ASIAN):
            text = fold.__wrapped__(foreign.decode(page, errors="replace"))
            if all(name in text for name in wanted):
                return page
    sample = foreign[:_SAMPLE_BYTES]
    for page in _WESTERN:
        text = sample.decode(page, errors="replace").lower()
        if any(word in text for word in _TELLTALES):
            return page
    return _other_script(sample) or _WESTERN[0]


def _other_script(sample: bytes) -> str | None:
    """Western accents stand alone; in other scripts, whole words lie outside ASCII."""
    if b"\1\1\1\1" not in sample.translate(bytes(128) + b"\1" * 128):
        return None
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_OTHERS, *_EAST_ASIAN]).best()
    return best.encoding if best else None


_SAMPLE_LINES = 300
_SAMPLE_CHARACTERS = 1_000_000


def split(text: str) -> Grid:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (lines := text.count("\n")) > MAX_ROWS:
        raise too_large(f"{lines:,} rows")
    if declared := re.match(r'"?sep=(.)"?\n', text):  # Excel's hint
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator, text = _separated(text)
    mark = "\t" if separator == SPACES else separator
    if (cells := text.count(mark) + lines) > MAX_CELLS:
        raise too_large(f"{cells:,} cells")
    return Grid(_rows(text, mark), separator)


def _separated(text: str) -> tuple[str, str]:
    """The separator, and the text with any layout that `csv` cannot read rewritten."""
    lines = (line for line in text[:_SAMPLE_CHARACTERS].split("\n") if line.strip())
    sample = list(islice(lines, _SAMPLE_LINES))
    if sample and all(re.fullmatch(r'"([^"]|"")*"\s*', line) for line in sample):
        # A spreadsheet that opened the file as one column quotes each whole line.
        text = re.sub(r'(?m)^"(.*)"$', lambda line: line[1].replace('""', '"'), text)
        sample = [line.strip()[1:-1].replace('""', '"') for line in sample]
    fits = {separator: _fit(sample, separator) for separator in "\t;|,"}
    best = max("\t;|", key=fits.__getitem__)
    # Commas also stand in titles and numbers, so they must do clearly better.
    (comma_rows, comma_width), (rows, width) = fits[","], fits[best]
    always_commas = all("," in line for line in sample if best in line)
    if rows < 0.6 * comma_rows or (always_commas and comma_width > width):
        best = ","
    if fits[best][0] >= len(sample) / 2:
        return best, text
    for gap in (r"[ \t]{2,}|\t", r"[ \t]+"):  # typed in columns
        spaced = [re.sub(gap, "\t", line.strip()) for line in sample]
        if _fit(spaced, "\t")[0] > max(0.8 * len(sample), fits[best][0]):
            return SPACES, "\n".join(re.sub(gap, "\t", line.strip()) for line in text.split("\n"))
    return best, text


def _fit(sample: list[str], separator: str) -> tuple[int, float]:
    """How many lines this separator splits, and into how many cells."""
    widths = []
    for line in sample:
        with suppress(csv.Error):
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            if len(cells) > 1:
                widths.append(len(cells))
    return len(widths), median(widths or [0])


def _rows(text: str, separator: str) -> list[Row]:
    try:
        return _parse(io.StringIO(text), separator, strict=True)
    except InputError:
        # Text after a closing quote is harmless, so long as no quote swallows the next lines.
        return _parse(io.StringIO(text), separator, strict=False)


def _parse(lines: Iterable[str], separator: str, strict: bool) -> list[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    rows, number = [], 1
    known: dict[str, str] = {}  # labels repeat, so one copy of each saves most of the memory
    try:
        for cells in reader:
            if reader.line_num > number and (not strict or _swallows_rows(cells, separator)):
                raise csv.Error
            stripped = tuple([known.setdefault(cell, cell) for cell in map(str.strip, cells)])
            if any(stripped):
                rows.append(Row(number, stripped))
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'Row {number} has a quotation mark (") that is not closed, or a cell of '
            "enormous length. Correct that row."
        ) from None
    return rows


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether two stray quotes enclose lines that are as wide as a row of the table."""
    later_lines = (line for cell in cells for line in cell.split("\n")[1:])
    return len(cells) > 1 and any(
        line.count(separator) >= len(cells) - 1 and re.search(rf"{re.escape(separator)}\d", line)
        for line in later_lines
    )


def read_sheets(content: bytes, wanted: str | None) -> list[Grid]:
    """The wanted sheet, or else every visible one."""
    try:
        _require_workbook(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            return list(_grids(content, wanted))
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(
            f"The workbook is damaged or cut short ({type(error).__name__}). "
            "Fetch it again, or open it in a spreadsheet and save it as xlsx or CSV."
        ) from error


def _require_workbook(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
    if (size := sum(member.file_size for member in members)) > MAX_BYTES:
        raise too_large(f"{size / 1e6:,.1f} MB once unpacked")
    if not any(m.filename.startswith("xl/workbook") and ".xml" in m.filename for m in members):
        raise InputError(
            "This is a zip archive or another kind of document, not an xlsx workbook. "
            "Unpack it, or save the table as xlsx or CSV."
        )


def _grids(content: bytes, wanted: str | None) -> Iterator[Grid]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
    results = None
    for sheet in _chosen(book.worksheets, wanted):
        rows, has_formulas = [], False
        for number, cells in enumerate(_cells(sheet), 1):
            has_formulas = has_formulas or any(cell.data_type == "f" for cell in cells)
            if any(texts := tuple([_text(cell.value) for cell in cells])):
                rows.append(Row(number, texts))
        if has_formulas:
            results = results or load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            rows = list(_with_results(rows, results[sheet.title]))
        yield Grid(rows, sheet=sheet.title)


def _chosen(sheets: list[Any], wanted: str | None) -> list[Any]:
    if wanted is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    named = [sheet for sheet in sheets if fold(sheet.title) == fold(wanted)]
    numbered = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == wanted]
    if not named + numbered:
        titles = listing((sheet.title for sheet in sheets), 30)
        raise InputError(f"There is no sheet {wanted!r}. Give --sheet one of: {titles}.")
    return (named + numbered)[:1]


def _cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some exporters state a wrong size, which would cut the table
    count = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        count += len(cells)
        if count > MAX_CELLS or number > MAX_ROWS:
            raise too_large("a sheet with too many cells")
        yield cells


def _with_results(rows: list[Row], sheet: Any) -> Iterator[Row]:
    """A formula that was never calculated keeps its text, lest it pass for a missing count."""
    written = dict(rows)
    for number, cells in enumerate(_cells(sheet), 1):
        texts = tuple(
            formula if cell.value is None and cell.data_type != "str" else _text(cell.value)
            for formula, cell in zip(written.get(number, ()), cells, strict=False)
        )
        if any(texts):
            yield Row(number, texts)


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, float):
        text = f"{value:.15g}"
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text  # not thousands
    return str(value).strip()
