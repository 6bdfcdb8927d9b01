import pytest

MONTHS = {"2020-01-01": 7, "2020-02-01": 3, "2020-03-01": 12}
BODY = "2020-01,7 / 2020-02,3 / 2020-03,12"


@pytest.mark.parametrize(
    "text",
    [
        f"month,cases / {BODY}",
        f" MONTH , Cases  / {BODY}",
        BODY,
        f"Dengue cases / {BODY}",
        f"Bulan,Kasus / {BODY}",
        f"Dengue by month, Lima /  / month,cases / {BODY}",
        f"Dengue by month, Lima, Peru / month,cases / {BODY}",
        f"Dengue report, 2020 / month,cases / {BODY}",
        f"Year:,2020 / Population,120000 / Printed,2021-05-04 / month,cases / {BODY}",
        f"Disease,Dengue / Place,Lima /  / month,cases / {BODY}",
        f"# exported 2021-05-04 / # by month, all ages / month,cases / {BODY}",
        f"month,cases / #date,#affected / {BODY}",
        f"month,cases / (yyyy-mm),(n) / {BODY}",
        f"month,cases / {BODY} / Total,22 /  / Source: Ministry of Health, 2021 / * provisional",
        f"month,cases / Total,22 / {BODY}",
        f"month,cases / {BODY} / ,22",
        f"month,cases / {BODY} / Mean,7.33",
        "month,cases / 2020-03,12 / 2020-02,3 / 2020-01,7",
        "month,cases / 2020-01,7 / , / month,cases / 2020-02,3 / 2020-03,12",
        "sep=; / month;cases / 2020-01;7 / 2020-02;3 / 2020-03;12",
        "A, B, C / month;cases;rate / 2020-01;7,0;0,1 / 2020-02;3,0;0,2 / 2020-03;12,0;1,5",
        "| month | cases | / |---|---| / | 2020-01 | 7 | / | 2020-02 | 3 | / | 2020-03 | 12 |",
        "month      cases / Jan 2020       7 / Feb 2020       3 / Mar 2020      12",
        "date\tcases / Jan 1, 2020\t7,0 / Feb 1, 2020\t3,0 / Mar 1, 2020\t12,0 / Note: a, b, c",
        "month cases / 2020-01 7 / 2020-02 3 / 2020-03 12",
        '"month,cases" / "2020-01,7" / "2020-02,3" / "2020-03,12"',
        ",month,x / 0,2020-01,7 / 1,2020-02,3 / 2,2020-03,12",
        ",, / ,month,cases, / ,2020-01,7, / ,2020-02,3, / ,2020-03,12,",
        "month,cases,deaths,rain / 2020-01,7,0,3.5 / 2020-02,3,1,2 / 2020-03,12,0,9",
        'month,"Reported\ncases",note / 2020-01,7,"late,\nrevised" / 2020-02,3, / 2020-03,12,',
        "Año,Mes,Casos / 2020,Enero,7 / ,Febrero,3 / ,Marzo,12",
        "year,month,n / 2020.0,1.0,7 / 2020.0,2.0,3 / 2020.0,3.0,12",
        "year,month,month_name,cases / 2020,1,Jan,7 / 2020,2,Feb,3 / 2020,3,Mar,12",
        "month,updated,cases / 2020-01,2021-05-04,7 / 2020-02,2021-05-05,3 / 2020-03,2021-05-06,12",
        "month,2020 / Jan,7 / Feb,3 / Mar,12",
        "2020,month / 7,Jan / 3,Feb / 12,Mar",
        "year,month,cases / 2020,1,7 / 2020,2,3 / 2020,3,12 / Total,6,22",
        "month,No. of cases,beds / 2020-01,7,50 / 2020-02,3,50 / 2020-03,12,50",
        "month,Cases 2020 / Jan,7 / Feb,3 / Mar,12",
        "ano,Jan,Fev,Março,Total / 2020,7,3,12,22",
        "place,2020-01,2020-02,2020-03 / Lima,7,3,12",
        "place,Jan-20,Feb-20,Mar-20 / Lima,7,3,12 / Total,7,3,12",
        "Jan 2020,Feb 2020,Mar 2020 / 7,3,12",
        ",2020,, / place,Jan,Feb,Mar / Lima,7,3,12",
        "Month,Dengue, / ,Cases,Deaths / 2020-01,7,0 / 2020-02,3,1 / 2020-03,12,0",
    ],
)
def test_one_series_however_it_is_laid_out(counts, text):
    assert counts(text) == MONTHS


@pytest.mark.parametrize(
    "text",
    [
        "month,2019,2020,Total / Dec,5,1,6 / Nov,9,2,11 / Total,14,3,17",
        "month,cases_2019,deaths_2019,cases_2020,deaths_2020 / 11,9,0,2,0 / 12,5,1,1,0",
        "Month,2019,,2020, / ,Cases,Deaths,Cases,Deaths / Nov,9,0,2,0 / Dec,5,1,1,0",
        ",2019,,2020, / Month,Cases,Deaths,Cases,Deaths / Nov,9,0,2,0 / Dec,5,1,1,0",
        "Month,Year, / ,2019,2020* / Nov,9,2 / Dec,5,1",
        ",2019,,2020, / place,Nov,Dec,Nov,Dec / Lima,9,5,2,1",
        "place,2019,2019,2020,2020 / ,Nov,Dec,Nov,Dec / Lima,9,5,2,1",
        "2020,2019,month / 2,9,Nov / 1,5,Dec",
        "month,2019,2020 (up to December) / Nov,9,2 / Dec,5,1",
        "year,Nov,Dec / 2020,2,1 / 2019,9,5",
    ],
)
def test_tables_of_months_by_years(counts, text):
    known = {day: count for day, count in counts(text).items() if count is not None}
    assert known == {"2019-11-01": 9, "2019-12-01": 5, "2020-11-01": 2, "2020-12-01": 1}


def test_counts_that_look_like_years_are_not_a_header(counts):
    assert counts("year,cases / 2018,2019 / 2019,2020 / 2020,1999") == {
        "2018-01-01": 2019,
        "2019-01-01": 2020,
        "2020-01-01": 1999,
    }
    table = counts("month,2018,2019 / Jan,2001,2002 / Feb,5,6")
    assert (table["2018-01-01"], table["2019-02-01"]) == (2001, 6)


def test_numbered_headings_are_weeks_only_if_something_says_so(counts, refusal):
    table = "place,1,2,3,4 / Lima,5,2,8,1"
    assert list(counts(f"Cases by week / {table}", year=2024).values()) == [5, 2, 8, 1]
    assert "dates, weeks, months or years" in refusal(table, year=2024)


def test_days_by_months_skip_the_days_that_do_not_exist(counts, refusal):
    table = "day,Feb,Mar / 27,1,2 / 28,3,4 / 29,,5"
    assert sum(filter(None, counts(table, year=2023).values())) == 15
    assert "does not exist" in refusal(table.replace("29,,", "29,6,"), year=2023)


def test_a_label_written_once_covers_its_group(counts):
    text = "region,month,cases / A,2020-01,1 / ,2020-02,2 / ,2020-03,9 / B,2020-01,7 / ,2020-02,3"
    assert counts(text + " / ,2020-03,12", where={"region": "B"}) == MONTHS


def test_where_ignores_case_accents_and_leading_zeros(counts):
    text = "Región,code,month,cases / Pará,02,2020-01,7 / PARA ,02,2020-02,3 / Rio,3,2020-01,1"
    expected = {"2020-01-01": 7, "2020-02-01": 3}
    assert counts(text, where={"region": "para"}) == expected
    assert counts(text, where={"code": 2}) == expected


def test_sum_leaves_out_total_rows_and_keeps_unknown_periods_missing(read):
    series = read("region,2019,2020 / A,1,2 / B,10, / Total,11,2", sum=True)
    assert list(series.counts.values()) == [11, None]
    assert "labelled as totals" in series.summary
    assert "one of their rows has no count" in series.summary


def test_a_line_list_is_counted_only_on_request(counts, refusal):
    text = "id,onset date,platelets / 1,2020-01-13,90 / 2,2020-01-13,45 / 3,2020-01-15,130"
    assert "--cases rows" in refusal(text, sum=True)
    assert counts(text, cases="rows") == {"2020-01-13": 2, "2020-01-14": 0, "2020-01-15": 1}
    assert sum(counts("date / 2020-01-13 / 2020-01-13 / 2020-01-15", cases="rows").values()) == 3


def test_a_total_that_disagrees_is_reported(read):
    assert "total of 25" in read(f"month,cases / {BODY} / Total,25").summary
    assert "total of 9" in read("year,Jan,Feb,Total / 2020,1,2,9").summary
    assert "Note" not in read(f"month,cases / {BODY} / Total,22").summary


def test_cases_of_unknown_period_are_mentioned(read):
    assert "unknown period" in read(f"month,cases / Ign/Em branco,4 / {BODY}").summary


def test_signs_of_a_typing_error_are_mentioned(read):
    stray = "month,cases / 2019-11,4 / 2019-12,1 / 2018-01,7 / 2020-02,3 / 2020-03,1"
    assert "Rows 3 (2019-12) and 4 (2018-01) break the order" in read(stray).summary
    assert "'Dce'" in read("year,Oct,Nov,Dce / 2020,7,3,1").summary
    assert "from row 5" in read(f"month,cases / {BODY} / first half of next month,4").summary


def test_a_place_is_not_a_total(counts):
    text = "place,2019,2020 / Todos Santos,1,2 / La Paz,10,20 / All regions,11,22"
    assert list(counts(text, sum=True).values()) == [11, 22]


def test_a_year_that_spells_its_measure_otherwise_is_mentioned(read):
    text = "place,Caess 2018,Cases 2019,Cases 2020 / Lima,4,7,3"
    assert "Left out 'Caess 2018'" in read(text).summary


def test_where_finds_digits_of_full_width(counts):
    text = "code,month,cases / 10,2020-01,7 / \uff11\uff10,2020-02,3 / 10,2020-03,12 / 2,2020-01,1"
    assert counts(text, where={"code": 10}) == MONTHS
