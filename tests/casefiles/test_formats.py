import gzip
import io
import random
import re
import zipfile
from datetime import datetime

import pytest
import xlwt
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from fracdengue.casefiles import files
from fracdengue.errors import InputError

ROWS = [["month", "cases"], [datetime(2020, 1, 1), 7], [datetime(2020, 2, 1), 3.0]]
EXPECTED = {"2020-01-01": 7, "2020-02-01": 3}


def xlsx(merge=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cells in merge:
            sheet.merge_cells(cells)
    book.save(content := io.BytesIO())
    return content.getvalue()


def edited(content, old, new):
    """The workbook as another program would have written it."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        parts = {name: source.read(name) for name in source.namelist()}
        assert any(re.search(old, part) for part in parts.values())
        for name, part in parts.items():
            target.writestr(name, re.sub(old, new, part))
    return result.getvalue()


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(counts, encoding, newline):
    text = newline.join(["Año;Mês;Casos", "2020;Fevereiro;7", "2020;Março;3"])
    assert counts(text.encode(encoding)) == {"2020-02-01": 7, "2020-03-01": 3}


@pytest.mark.parametrize(
    ("place", "encoding"),
    [("Łódź", "cp1250"), ("Сочи", "cp1251"), ("เชียงใหม่", "cp874"), ("台南市", "cp950")],
)
def test_the_name_asked_for_tells_the_code_page(counts, place, encoding):
    text = f"city,month,cases\n{place},2020-01,7\n{place},2020-02,3\nx,2020-01,1"
    assert counts(text.encode(encoding), where={"city": place}) == EXPECTED


def test_a_sheet_of_notes_needs_no_choice_but_a_second_table_does(counts, refusal):
    assert counts(xlsx(Notes=[["About"], ["Source", "Ministry"]], Empty=[], Data=ROWS)) == EXPECTED
    both = xlsx(Lima=[ROWS[0], ["2020-01", 1]], Piura=ROWS)
    assert "'Lima', 'Piura'. Give --sheet Lima" in refusal(both)
    assert counts(both, sheet="piura") == counts(both, sheet=2) == EXPECTED
    assert "'Lima', 'Piura'" in refusal(both, sheet="Cusco")


def test_merged_cells(counts):
    rows = [
        ["Dengue in Lima"],
        ["Year", "Month", "Dengue"],
        [None, None, "Cases", "Deaths"],
        [2020, "Jan", 7, 0],
        [None, "Feb", 3, 1],
    ]
    assert counts(xlsx(["A1:D1", "A2:A3", "B2:B3", "C2:D2", "A4:A5"], Data=rows)) == EXPECTED


def test_a_formula_gives_its_result_and_never_a_silent_gap(counts, refusal):
    content = xlsx(Data=[*ROWS[:2], [ROWS[2][0], "=1+2"]])
    assert "Row 3, column 'cases', has the formula" in refusal(content)
    assert counts(edited(content, rb"</f><v ?(/|></v)>", b"</f><v>3</v>")) == EXPECTED


def test_a_number_cell_never_has_thousands_marks(counts):
    assert counts(xlsx(Data=[*ROWS, ["2020-03-01", 1.234]]))["2020-03-01"] == 1.234


def test_a_wrongly_stated_size_loses_no_row(counts):
    assert counts(edited(xlsx(Data=ROWS), b'ref="A1:B3"', b'ref="A1:B2"')) == EXPECTED


def test_a_workbook_is_measured_unpacked(refusal, monkeypatch):
    content = xlsx(Data=ROWS)
    monkeypatch.setattr(files, "MAX_BYTES", len(content))
    assert "once unpacked" in refusal(content)


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def xls(rows, from_1904=False):
    book = xlwt.Workbook()
    book.dates_1904 = from_1904
    sheet, as_date = book.add_sheet("Data"), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for number, row in enumerate(rows, 2):
        for column, cell in enumerate(row, 1):
            sheet.write(number, column, cell, *[as_date] * isinstance(cell, datetime))
    book.save(content := io.BytesIO())
    return content.getvalue()


def ods(rows, from_1904=False):
    def cell(value):
        if isinstance(value, str):
            return (
                '<table:table-cell office:value-type="string">'
                f"<text:p>{value}</text:p></table:table-cell>"
            )
        kind, key = ("date", "date-value") if isinstance(value, datetime) else ("float", "value")
        return f'<table:table-cell office:value-type="{kind}" office:{key}="{str(value)[:10]}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    # As LibreOffice pads a sheet.
    body += '<table:table-row table:number-rows-repeated="1048000">'
    body += '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    epoch = (
        '<table:calculation-settings><table:null-date table:date-value="1904-01-01"/>'
        "</table:calculation-settings>"
    )
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'{epoch * from_1904}<table:table table:name="Data">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def transitional(rows, from_1904=False, iso_dates=False):
    book = Workbook(iso_dates=iso_dates)
    book.epoch = CALENDAR_MAC_1904 if from_1904 else book.epoch
    for row in rows:
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def strict(rows, from_1904=False):
    content = transitional(rows, from_1904, iso_dates=True)
    for old, new in (
        (b"spreadsheetml/2006/main", b"spreadsheetml/main"),
        (b"officeDocument/2006/relationships", b"officeDocument/relationships"),
    ):
        content = edited(
            content, b"schemas.openxmlformats.org/" + old, b"purl.oclc.org/ooxml/" + new
        )
    return content


@pytest.mark.parametrize("write", [transitional, strict, xls, ods])
def test_workbooks_of_each_format_and_epoch(counts, write):
    assert counts(write(ROWS)) == counts(write(ROWS, True)) == EXPECTED
    for from_1904, epoch in ((False, datetime(1899, 12, 30)), (True, datetime(1904, 1, 1))):
        serials = [[(day - epoch).days, count] for day, count in ROWS[1:]]
        assert counts(write([["date", "cases"], *serials], from_1904)) == EXPECTED


def test_an_error_in_a_cell_is_no_blank(refusal):
    content = xlsx(Data=[*ROWS, [datetime(2020, 3, 1), "#REF!"]])
    assert "Row 4, column 'cases', has the unreadable count '#REF!'" in refusal(
        content, blank_is_zero=True
    )


def test_a_small_workbook_that_describes_a_vast_sheet_is_refused(refusal):
    assert "too large" in refusal(edited(xlsx(Data=ROWS), b'r="B3"', b'r="XFD1048576"'))


TEXT = "month,cases\n2020-01,7\n2020-02,3\n"


def test_an_archive_with_one_table(counts):
    beside = {
        "README.txt": "Cases by month.\nAsk us.",
        "__MACOSX/._a.csv": b"\0\5",
        "a.pdf": "%PDF",
    }
    beside["dictionary.csv"] = "field,meaning\nmonth,Month of onset\ncases,Count"
    assert counts(zipped({"data/a.csv": TEXT} | beside)) == EXPECTED
    assert counts(zipped({"a.xlsx": xlsx(Data=ROWS)}), sheet="Data") == EXPECTED
    assert counts(gzip.compress(TEXT.encode())) == EXPECTED


def test_an_archive_with_several_tables_or_none(attempt):
    both = zipped({"a.xlsx": xlsx(One=ROWS, Two=ROWS), "b.csv": TEXT.replace("7", "9")})
    assert attempt(both).results == [[7, 3]]
    assert attempt(both, "--sheet b.csv").cases == [9, 3]
    assert "no CSV file or workbook" in attempt(zipped({"report.pdf": "%PDF"})).said


def test_an_archive_is_measured_unpacked(refusal, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 2000)
    inner = zipped({"xl/workbook.xml": " " * 3000})
    for content in (
        zipped({"a.csv": TEXT * 99}),
        gzip.compress(b"1" * 3000),
        zipped({"a.xlsx": inner}),
    ):
        assert "once unpacked" in refusal(content)


@pytest.mark.parametrize("encoding", ["gbk", "cp950", "cp932"])
def test_east_asian_code_pages(read, encoding):
    assert "'病例'" in read("年度,月,病例\n2020,1,7\n2020,2,3".encode(encoding)).source


def test_damaged_files_give_a_series_or_a_message(read):
    generator = random.Random(3)
    packed = [zipped({"a.csv": TEXT}), gzip.compress(TEXT.encode()), TEXT.encode("utf-16")]
    refused = 0
    for content in [*[xls(ROWS), ods(ROWS), xlsx(Data=ROWS)] * 3, *packed * 100]:
        damaged = bytearray(content)
        for _ in range(generator.randint(1, 6)):
            damaged[generator.randrange(min(len(content), 2500))] = generator.randrange(256)
        try:
            assert read(bytes(damaged)).counts
        except InputError:
            refused += 1
    assert refused > 100


def test_a_stray_byte_does_not_change_the_encoding(counts):
    content = "年度,月別,地區,病例\n2020,1,甲,7\n2020,2,@,3".encode().replace(b"@", b"\xff")
    assert counts(content) == EXPECTED
