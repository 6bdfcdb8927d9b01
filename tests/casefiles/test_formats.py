import io
import re
import zipfile
from datetime import datetime

import pytest
from openpyxl import Workbook

from fracdengue.casefiles import files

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
    assert "'Lima', 'Piura'. Choose one with --sheet" in refusal(both)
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


def test_a_zip_of_other_files(refusal):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("cases.csv", "month,cases")
    assert "Unpack it" in refusal(content.getvalue())
