from datetime import date, timedelta

import pytest


def spans(series):
    return [f"{period.start} {period.end}" for period in series.counts]


@pytest.mark.parametrize(
    "days",
    [
        "2021-03-30|2021-03-31",
        "2021/3/30|2021/3/31",
        "20210330|20210331",
        "30/03/2021|31/03/2021",
        "3/30/21|3/31/21",
        "30.03.2021|31.03.2021",
        "30-Mar-21|31-Mar-21",
        "30MAR2021|31MAR2021",
        "March 30th, 2021|March 31st, 2021",
        "Tue, 30 Mar 2021|Wed, 31 Mar 2021",
        "30 de marzo de 2021|31 de março de 2021",
        "2021-03-30T00:00:00.000Z|2021-03-31T23:30:00-05:00",
        "3/30/2021 12:00:00 AM|3/31/2021 0:00",
        "44285|44286.0",
        "2021-03-30*|2021-03-31 (p)",
    ],
)
def test_spellings_of_dates(counts, days):
    first, second = days.split("|")
    assert counts(f"date;cases / {first};4 / {second};2") == {"2021-03-30": 4, "2021-03-31": 2}


@pytest.mark.parametrize(
    ("text", "last_week"),
    [
        ("week,cases / 2020-W52,1 / 2020-W53,2", "2020-12-28 2021-01-03"),
        ("epiweek,cases / 202052,1 / 202053,2", "2020-12-27 2021-01-02"),
        ("year,week,cases / 2014,52,1 / 2014,53,2", "2014-12-28 2015-01-03"),  # CDC only
        ("year,epi_week,cases / 2015,52,1 / 2015,53,2", "2015-12-28 2016-01-03"),  # ISO only
        ("semana,casos / SE 1/2019,1 / SE 2/2019,2", "2019-01-06 2019-01-12"),
        ("period,cases / 2019-13,1 / 2019-14,5 / 2019-15,2", "2019-04-08 2019-04-14"),
        ("week,2019 / 51,1 / 52,2 / 53,", "2019-12-23 2019-12-29"),
        ("week ending,cases / 2021-01-09,1 / 2021-01-16,2", "2021-01-10 2021-01-16"),
        ("from,to,n / 2021-01-03,2021-01-10,1 / 2021-01-10,2021-01-17,2", "2021-01-10 2021-01-16"),
        ("week,n / 03/01/2021 - 09/01/2021,1 / 17/01/2021 - 23/01/2021,2", "2021-01-17 2021-01-23"),
    ],
)
def test_weeks(read, text, last_week):
    series = read(text)
    assert (series.period, spans(series)[-1]) == ("week", last_week)


def test_the_week_system_can_be_given(read, refusal):
    assert spans(read("year,week,cases / 2021,1,5", weeks="cdc")) == ["2021-01-03 2021-01-09"]
    assert "--weeks cdc" in refusal("year,week,cases / 2014,53,5", weeks="iso")
    assert "Row 3" in refusal("year,week,cases / 2019,52,1 / 2019,53,5")


def test_weeks_that_restart_on_new_years_day(read):
    text = "date,cases / 2010-12-10,4 / 2010-12-17,1 / 2010-12-24,2 / 2011-01-08,3 / 2011-01-15,1"
    assert spans(read(text))[2:4] == ["2010-12-24 2010-12-31", "2011-01-01 2011-01-07"]


@pytest.mark.parametrize(
    "rows",
    [
        ["2020,52", "2021,53", "2021,1", "2021,2"],  # the year of the week's Friday
        ["2019,51", "2019,52", "2019,1", "2020,2"],  # the year of its Monday
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_a_week_labelled_with_the_neighbouring_year_keeps_its_place(counts, rows, step):
    lines = [f"{row},{count}" for row, count in zip(rows, [5, 9, 2, 7], strict=True)]
    assert list(counts(" / ".join(["year,week,cases", *lines[::step]])).values()) == [5, 9, 2, 7]


def test_a_season_runs_into_the_next_year(counts, refusal):
    season = {"2019-11-01": 4, "2019-12-01": 9, "2020-01-01": 2}
    assert counts("month,cases / Nov,4 / Dec,9 / Jan,2", year=2019) == season
    assert counts("month,cases / Jan,2 / Dec,9 / Nov,4", year=2019) == season
    assert counts("month,2019/20 / Nov,4 / Dec,9 / Jan,2") == season
    assert counts("season,month,cases / 2019-20,Nov,4 / 2019-20,Dec,9 / 2019-20,Jan,2") == season
    assert "season" in refusal("year,month,cases / 2019,Nov,4 / 2019,Dec,9 / 2019,Jan,2")
    assert "season" in refusal("season,week,cases / 2019/2020,1,4 / 2019/2020,2,9")


@pytest.mark.parametrize(
    ("days", "period", "length"),
    [
        ("2020-01-31 2020-02-29 2020-04-30", "month", 4),
        ("2021-02-01 2021-03-01", "month", 2),
        ("2020-01-15 2020-02-15 2020-03-15", "month", 3),
        ("2018-12-31 2019-12-31 2021-12-31", "year", 4),
        ("2020-01-02 2020-01-03 2020-01-06 2020-01-07", "day", 6),
        ("2020-01-05 2020-01-12 2020-01-20 2020-01-26 2020-02-02", "week", 5),
    ],
)
def test_the_spacing_of_dates_gives_the_period(read, days, period, length):
    series = read("date,cases / " + " / ".join(f"{day},1" for day in days.split()))
    assert (series.period, len(series.counts)) == (period, length)


def test_a_month_with_two_digits_is_not_mistaken_for_a_year(counts, refusal):
    text = "date,cases / Jan-05,4 / Jan-12,1 / Jan-19,2"
    assert "--year" in refusal(text)
    assert list(counts(text, year=2020)) == ["2020-01-05", "2020-01-12", "2020-01-19"]


def test_day_against_month(counts, refusal):
    text = "date,cases / 01/02/2024,4 / 01/03/2024,1"
    assert "--date-order dmy or --date-order mdy" in refusal(text)
    assert list(counts(text, date_order="dmy")) == ["2024-02-01", "2024-03-01"]
    assert list(counts(text, date_order="mdy")) == ["2024-01-02", "2024-01-03"]
    assert "ymd" in refusal("date,cases / 20/01/13,4 / 20/01/14,1 / 20/01/15,2")


def test_another_regions_dates_settle_the_order(counts):
    text = "region,date,cases / A,01/02/2024,4 / A,01/03/2024,1 / B,01/13/2024,2"
    assert list(counts(text, where={"region": "A"})) == ["2024-01-02", "2024-01-03"]


def test_dates_that_a_spreadsheet_half_swapped_are_refused(refusal):
    days = [date(2020, 1, 1) + timedelta(n) for n in range(366)]
    lines = [day.strftime("%Y-%d-%m,1" if day.day <= 12 else "%d/%m/%Y,1") for day in days]
    assert "swapped" in refusal(" / ".join(["date,cases", *lines]))


def test_a_range_keeps_whole_periods_by_their_start(read):
    text = "month,cases / 2020-01,7 / 2020-02,3 / 2020-03,12 / 2020-04,oops"
    series = read(text, start="2020-01-15", end="2020-03-10")
    assert spans(series) == ["2020-02-01 2020-02-29", "2020-03-01 2020-03-31"]
    assert "Left out 2020-01" in series.summary
    assert "Kept all of 2020-03" in series.summary
    assert len(read(text, start="2020", end="2020-02").counts) == 2


def test_year_picks_from_a_file_that_has_years(counts):
    assert counts("month,2019,2020 / Jan,1,2 / Feb,3,4", year=2020) == {
        "2020-01-01": 2,
        "2020-02-01": 4,
    }


def test_a_range_settles_mixed_resolutions(read, refusal):
    days = "2019-10-01 2019-11-01 2019-12-01 2020-01-05 2020-01-12 2020-01-19 2020-01-26"
    text = "date,cases / " + " / ".join(f"{day},1" for day in days.split())
    assert "mixes resolutions" in refusal(text)
    assert (read(text, start="2020").period, read(text, end="2019").period) == ("week", "month")


def test_a_period_cut_short_is_refused_unless_the_range_ends_before_it(counts, refusal):
    text = "start,end,cases / 2022-10-01,2022-10-31,9 / 2022-11-01,2022-11-04,2"
    assert "Row 3" in refusal(text)
    assert counts(text, end="2022-10") == {"2022-10-01": 9}


def test_six_digits_may_be_a_week_or_a_month(attempt):
    outcome = attempt("period,cases / 203101,3 / 203102,5 / 203103,9 / 203104,2")
    assert list(outcome.suggested) == ["--period week", "--period month"]
