"""Open a case file, whatever its format and encoding, as rows of text cells."""

import codecs
import csv
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path, PurePosixPath
from statistics import median
from typing import NamedTuple

from fracdengue.casefiles.selection import Selection
from fracdengue.casefiles.words import fold, listing
from fracdengue.casefiles.workbooks import XLS, is_workbook, named_sheet, read_sheets
from fracdengue.errors import InputError

MAX_BYTES = 100_000_000  # of the file, and of what it unpacks to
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
    sheet: str | None = None  # or a file's name in a zip
    counts_from_1904: bool = False  # the epoch of its serial numbers of days


def too_large(what: str) -> InputError:
    return InputError(
        f"The file is too large: it has {what}. The limits are {MAX_BYTES // 10**6} MB, "
        f"{MAX_ROWS:,} rows and {MAX_CELLS:,} cells. Save only the region and years that you need."
    )


_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_GZIP = b"\x1f\x8b"
_TABLES = (".csv", ".tsv", ".tab", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".ods")
_ABOUT = re.compile(r"read.?me|leeme|leia.?me|licen[cs]e", re.IGNORECASE)
_MOST_FILES = 50  # in a zip
_UNPACKING_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    ValueError,
    NotImplementedError,
    OverflowError,
)
_RESAVE = "Save the table as CSV or xlsx."
_OTHER_FORMATS = {
    b"%PDF": "a PDF. Copy its table into a spreadsheet and save that as CSV or xlsx.",
    b"PAR1": f"a Parquet file. {_RESAVE}",
    b"\x89PNG": f"an image. {_RESAVE}",
    b"\xff\xd8\xff": f"an image. {_RESAVE}",
}


def read_grids(path: Path, selection: Selection) -> list[Grid]:
    """The file's one grid, or one for each sheet or zipped file that may be meant."""
    content = _content(path)
    try:
        if content.startswith(_GZIP):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
            if len(content) > MAX_BYTES:
                raise too_large(f"more than {MAX_BYTES // 10**6} MB once unpacked")
        if content.startswith(_ZIP) and not is_workbook(archive := _archive(content)):
            return _zipped_grids(archive, selection)
        return _grids(content, selection)
    except InputError:
        raise
    except _UNPACKING_ERRORS:
        raise InputError(
            "The archive or workbook is damaged or cut short, or packed in an unusual way. "
            "Fetch it again, or unpack it and name its table."
        ) from None


def _grids(content: bytes, selection: Selection) -> list[Grid]:
    if content.startswith(XLS) or (content.startswith(_ZIP) and is_workbook(_archive(content))):
        sheets = read_sheets(content, selection.sheet, MAX_CELLS)
        return [
            Grid([Row(*row) for row in rows], None, name, from_1904)
            for name, rows, from_1904 in sheets
        ]
    for signature, description in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise InputError(f"This is {description}")
    if selection.sheet is not None:
        raise InputError("This is a text file, which has no sheets. Leave out --sheet.")
    names = [*selection.cases, *selection.time]
    for column, values in (*selection.where.items(), *selection.exclude.items()):
        names += [column, *values]
    text = decode(content, [part for name in names for part in name.split(",")])
    _require_table(text[:2000].lstrip())
    return [split(text)]


def _archive(content: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if (size := sum(member.file_size for member in archive.infolist())) > MAX_BYTES:
        raise too_large(f"{size / 1e6:,.1f} MB once unpacked")
    return archive


def _zipped_grids(archive: zipfile.ZipFile, selection: Selection) -> list[Grid]:
    """The tables in a zip. Where there are several files, --sheet names one as 'file[:sheet]'."""
    names = [
        name
        for name in archive.namelist()
        if name.lower().endswith(_TABLES) and not PurePosixPath(name).name.startswith((".", "~$"))
    ]
    names = [name for name in names if not _ABOUT.match(PurePosixPath(name).name)] or names
    if not names:
        raise InputError(f"This zip archive or document holds no CSV file or workbook. {_RESAVE}")
    if selection.sheet is not None and (len(names) > 1 or selection.sheet.startswith(names[0])):
        file, _, sheet = selection.sheet.partition(":")
        names = [named_sheet(names, file)]
        selection = selection.model_copy(update={"sheet": sheet or None})
    if len(names) > _MOST_FILES:
        raise InputError(f"The zip holds many files: {listing(names)}. Name one with --sheet.")
    grids, errors, size = [], [], 0
    for name in names:
        if archive.getinfo(name).flag_bits & 1:
            raise InputError("The zip has a password. Unpack it, and name its table.")
        with archive.open(name) as member:
            content = member.read(archive.getinfo(name).file_size)  # whatever more it may hold
        inner = _archive(content).infolist() if content.startswith(_ZIP) else []
        if (size := size + len(content) + sum(part.file_size for part in inner)) > MAX_BYTES:
            raise too_large(f"more than {MAX_BYTES // 10**6} MB once unpacked")
        try:
            for grid in _grids(content, selection):
                grids.append(replace(grid, sheet=f"{name}:{grid.sheet}" if grid.sheet else name))
        except InputError as error:
            errors.append(InputError(f"In {name}: {error}"))
            if not name.lower().endswith(".txt"):  # a text may be a mere note
                raise errors[-1] from None
    if not grids and errors:
        raise errors[0]
    return grids


def _content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("This is a folder. Name a file in it.")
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
        raise InputError(f"This is neither text nor a workbook. {_RESAVE}")


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman")
_OTHERS = ("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258", "cp874")
_EAST_ASIAN = ("cp932", "cp936", "cp949", "cp950")
_TELLTALES = re.compile(
    "año|mês|março|ción|ção|ógica|ípio|período|número|día"
    "|病例|日期|月份|年度|年份|地区|地區|報告|환자|연도|ผู้ป่วย"
)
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
    as_utf_8 = foreign[:_SAMPLE_BYTES].decode(errors="replace")
    if sum(letter > "\x7f" for letter in as_utf_8) > 6 * as_utf_8.count("\ufffd"):
        return "utf-8"  # with a stray byte
    if wanted := [fold(name) for name in names if not name.isascii()]:
        for page in (*_WESTERN, *_OTHERS, *_EAST_ASIAN):
            text = fold.__wrapped__(foreign.decode(page, errors="replace"))
            if all(name in text for name in wanted):
                return page
    sample = foreign[:_SAMPLE_BYTES]
    for page in (*_WESTERN, *_EAST_ASIAN, "cp874"):
        if _TELLTALES.search(sample.decode(page, errors="replace").lower()):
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
