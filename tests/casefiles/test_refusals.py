import pytest

from fracdengue.casefiles import files
from fracdengue.casefiles.reader import read_cases
from fracdengue.casefiles.selection import Selection
from fracdengue.errors import InputError

GOOD = "region,month,cases / Lima,2020-01,7 / Lima,2020-02,3"


def dated(days):
    return "date,cases / " + " / ".join(f"{day},1" for day in days.split())


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            GOOD + " / Piura,2020-01,2 / Piura,2020-02,2",
            ["'Piura'", "--where region=Lima", "--sum"],
        ),
        (GOOD + " / Piura,2020-03,2", ["'Piura'", "--where"]),
        (GOOD + " / Lima,2020-02,3", ["Rows 3 and 4", "--sum"]),
        ("month,suspected,confirmed / 2020-01,7,2", ["'suspected', 'confirmed'", "--cases"]),
        ("month,Lima,Piura,Total / 2020-01,7,2,9", ["'Lima'", "--cases"]),
        ("month,severe dengue,total / 2020-01,7,20", ["'severe dengue', 'total'"]),
        ("month,cases,beds / 2020-01,<5,20", ["Row 2", "'<5'"]),
        ("month,cases,note / 2020-01,7, / 2020-02,1,234, / 2020-03,1,", ["Row 3", "quotes"]),
        ("month  2019  2020 / Jan    4 / Feb  1  2", ["Row 2", "spaces"]),
        ("month,cases / 2020-01,7 / 2020-02,1 / #REF!,3", ["Row 4"]),
        ("month,deaths / 2020-01,7", ["--cases"]),
        ("month,Dengue 2019,Zika 2019,Cases 2019,Cases 2020 / Jan,1,2,3,4", ["--cases"]),
        (
            "onset date,report date,n / 2020-01-13,2020-01-15,1 / 2020-01-14,2020-01-19,1",
            ["--time"],
        ),
        ("week,cases / 1,7 / 2,3", ["--year"]),
        ("period,cases / 2019,70 / 2020-01,7 / 2020-02,3", ["mixes resolutions", "--period month"]),
        (dated("2020-01-05 2020-01-12 2020-01-19 2020-01-26 2020-01-27 2020-01-28"), ["mixes"]),
        (dated("2017-01-01 2018-01-01 2019-01-01 2019-02-01 2019-03-01"), ["mixes"]),
        (dated("2020-01-05 2020-01-12 2020-01-22 2020-01-26 2020-02-02 2020-02-09"), ["row 4"]),
        (dated("2020-01-01 2020-04-01 2020-07-01 2020-10-01"), ["91 to 92 days apart"]),
        (dated("2020-01-05 2020-01-19 2020-02-02 2020-02-16"), ["14 days apart"]),
        (dated("2021-02-27 2021-02-28 2021-02-29"), ["Row 4", "2021-02-29"]),
        (dated("2021-02-27 2021-02-28 2201-03-01"), ["Row 4"]),
        ("month,2020 / Jan,1 / Feb,2 / Marhc,3", ["Row 4", "Marhc"]),
        ("year,Jan,Fbe,Mar,Apr / 2020,1,2,3,4", ["'Fbe'"]),
        ("month,cases / 2020-01,7 / ,5 / 2020-03,1", ["Row 3"]),
        ("month,cases / 2020-01,7 / 2020-02,1,234", ["Row 3", "quotes"]),
        ('month,cases,note / 2020-01,7,"late / 2020-02,3, / 2020-03,1,', ["Row 2", "quotation"]),
        ('month,note,cases / 2020-01,"a,7 / 2020-02,b,3 / 2020-03,c",1', ["Row 2", "quotation"]),
        ("month,cases / 2020-01,7 / month,deaths / 2020-02,1", ["Row 3", "second table"]),
        ("month,2019,2019 / Jan,1,2", ["2019"]),
        ("month,cases / 2020-01,NA / 2020-02,", ["Every count is missing"]),
        ("month,cases", ["no table"]),
        ("", ["empty"]),
        (" \n,,\n", ["empty"]),
        ("name,colour / a,red", ["--time"]),
        (b"%PDF-1.7", ["PDF"]),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ["damaged", "xlsx"]),
        (b"PK\x03\x04 cut short", ["damaged"]),
        (b"<!DOCTYPE html><html>", ["web page"]),
        (b'[{"date": "2020-01-01"}]', ["JSON"]),
        (bytes(range(256)), ["neither text"]),
    ],
)
def test_a_refusal_names_the_cause_and_the_remedy(refusal, text, said):
    message = refusal(text)
    assert [part for part in said if part not in message] == [], message


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"where": {"region": "Lina"}}, "Did you mean 'Lima'?"),
        ({"where": {"regoin": "Lima"}}, "Did you mean 'region'?"),
        ({"cases": "count"}, "'region', 'month', 'cases'"),
        ({"cases": "region"}, "Row 2"),
        ({"time": "region"}, "not periods"),
        ({"sheet": "1"}, "no sheets"),
        ({"start": "2021"}, "runs from 2020-01-01 to 2020-02-29"),
        ({"start": "01/02/2020"}, "--from"),
        ({"end": "2020-02-30"}, "--to"),
        ({"start": "2021", "end": "2020"}, "is after"),
        ({"year": 20}, "--year"),
        ({"weeks": "epi"}, "'iso' or 'cdc'"),
    ],
)
def test_options_that_do_not_fit(refusal, options, said):
    assert said in refusal(GOOD, **options)


def test_sum_refuses_a_country_among_its_provinces(refusal):
    table = "place,2018,2019,2020 / Peru,30,12,19 / Lima,10,5,9 / Piura,20,7,10"
    assert "twice" in refusal(table, sum=True)


def test_paths_that_are_not_case_files(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(files.MAX_BYTES + 1)
    for name, said in (("huge.csv", "100 MB"), ("absent.csv", "no such file"), (".", "folder")):
        with pytest.raises(InputError, match=said):
            read_cases(tmp_path / name, Selection())


def test_too_many_rows(refusal):
    assert "too large" in refusal(b"1\n" * (files.MAX_ROWS + 1))


def test_sum_does_not_excuse_odd_spacing(refusal):
    quarters = dated("2020-01-01 2020-04-01 2020-07-01 2020-10-01 2021-01-01")
    assert "days apart" in refusal(quarters, sum=True)
