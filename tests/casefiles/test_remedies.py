"""What a file leaves open is refused with options that work, and no option passes unheeded."""

from datetime import date, timedelta

import pytest

TWELVE = [3, 5, 12, 20, 31, 44, 38, 25, 14, 9, 4, 2]
FINNISH = "tammi helmi maalis huhti touko kesä heinä elo syys loka marras joulu".split()  # noqa: SIM905
PATIENTS = "onset,class / 2031-03-01,A / 2031-03-01,B / 2031-03-01, / 2031-03-02,A / 2031-03-03,C"


def dated(gaps, counts, first=date(2031, 3, 3), header="date,cases"):
    days = [first + timedelta(sum(gaps[:n])) for n in range(len(counts))]
    return "\n".join([header, *(f"{day},{n}" for day, n in zip(days, counts, strict=True))])


def lines(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


# A file, the options given, and the one series that it or every suggestion must give.
ONE_READING = {
    "weeks by option, long": (
        "period,cases / 2031-01,4 / 2031-02,2 / 2031-03,7",
        "--weeks iso",
        [4, 2, 7],
        "2030-12-30",
    ),
    "weeks by option, compact": (
        "time,cases / 203101,4 / 203102,2",
        "--period week",
        [4, 2],
        "2030-12-30",
    ),
    "weeks with a measure": (
        "place,cases 1/2031,cases 2/2031,cases 3/2031 / A,4,2,7",
        "--weeks cdc",
        [4, 2, 7],
        "2030-12-29",
    ),
    "weeks that pass 12": (
        lines("period,cases", [(f"{n}/2031", n % 5) for n in range(11, 17)]),
        "",
        [1, 2, 3, 4, 0, 1],
        "2031-03-10",
    ),
    "numbered headings": (
        "place,1,2,3,4 / A,5,2,8,1",
        "--year 2031 --weeks cdc",
        [5, 2, 8, 1],
        "2030-12-29",
    ),
    "week endings by option": (
        "week,cases / 2031-01-04,4 / 2031-01-11,2",
        "--weeks cdc",
        [4, 2],
        "2030-12-29",
    ),
    "weeks beside dates": (
        "date,year,week,cases / 2031-01-07,2031,1,4 / 2031-01-14,2031,2,2",
        "--weeks cdc",
        [4, 2],
        "2030-12-29",
    ),
    "monthly bulletins": (
        dated([35, 28, 28, 35], [80, 65, 41, 30, 52]),
        "",
        [80, 65, 41, 30, 52],
        "2031-03-01",
    ),
    "small monthly bulletins": (
        dated([33, 29, 27], [2, 1, 3, 1]),
        "--sum",
        [2, 1, 3, 1],
        "2031-03-01",
    ),
    "three bulletins": (dated([35, 28], [80, 65, 41]), "--sum", [80, 65, 41], "2031-03-01"),
    "bulletins by region": (
        "date,region,cases / 2031-03-03,A,9 / 2031-03-03,B,20 / "
        "2031-04-07,A,8 / 2031-04-07,B,11 / 2031-05-06,A,30 / 2031-05-06,B,1",
        "--sum",
        [29, 19, 31],
        "2031-03-01",
    ),
    "bulletins as headings": (
        "place,2031-03-03,2031-04-07,2031-05-05,2031-06-04 / A,80,65,41,30",
        "",
        [80, 65, 41, 30],
        "2031-03-01",
    ),
    "cumulative bulletins": (
        dated([17, 20, 12, 25], [10, 30, 45, 70, 90]),
        "--cumulative",
        [30, 40, 20],
        "2031-03-01",
    ),
    "late weekly reports": (
        dated([7, 10, 4, 7, 9, 5], [20, 31, 44, 38, 25, 14, 9]),
        "",
        [20, 31, 44, 38, 25, 14, 9],
        "2031-03-03",
    ),
    "half months": (
        "date,cases / 2031-03-01,20 / 2031-03-16,31 / 2031-04-01,9 / 2031-04-16,8",
        "",
        [51, 17],
        "2031-03-01",
    ),
    "only days with cases": (
        dated([2, 3, 2], [1, 2, 1, 1]),
        "",
        [1, 0, 2, 0, 0, 1, 0, 1],
        "2031-03-03",
    ),
    "days into weeks": (dated([1] * 15, [2] * 16), "--period week", [14, 14, None], "2031-03-03"),
    "patients into months": (
        "onset / 2031-01-30 / 2031-01-31 / 2031-03-02",
        "--cases rows --period month",
        [2, 0, 1],
        "2031-01-01",
    ),
    "patients into weeks": (
        "onset / 2031-01-04 / 2031-01-05 / 2031-01-06",
        "--cases rows --weeks cdc",
        [1, 2],
        "2030-12-29",
    ),
    "a mistyped year among weeks": (
        dated([7] * 6, TWELVE[:7]).replace("2031-03-03", "2012-03-07"),
        "",
        TWELVE[1:7],
        "2031-03-10",
    ),
    "columns added": (
        "month,m,f / 2031-01,3,4 / 2031-02,1,",
        "--cases m --cases f --cases M",
        [7, None],
        "2031-01-01",
    ),
    "measures added": (
        "month,probable 2030,confirmed 2030,probable 2031,confirmed 2031 / Dec,1,2,3,4",
        "--cases probable --cases confirmed --to 2030",
        [3],
        "2030-12-01",
    ),
    "years chosen as columns": (
        "place,2029,2030,2031 / A,4,5,2",
        "--cases 2029 --cases 2031",
        [4, None, 2],
        "2029-01-01",
    ),
    "a value excluded": (
        PATIENTS,
        "--cases rows --exclude class=B --where class!=C",
        [2, 1],
        "2031-03-01",
    ),
    "blanks excluded": (PATIENTS, "--cases rows --exclude class=", [2, 1, 1], "2031-03-01"),
    "values kept and added": (
        "month,town,cases / 2031-01,A,1 / 2031-01,B,5 / 2031-01,C,9",
        "--where town=A --where Town=b",
        [6],
        "2031-01-01",
    ),
    "a renamed place": (
        "year,city,cases / 2030,Old,4 / 2031,New,2 / 2031,Other,9",
        "--where city=Old --where city=New",
        [4, 2],
        "2030-01-01",
    ),
    "blank and dash as zero": (
        "month,cases / 2031-01,4 / 2031-02, / 2031-03,- / 2031-04,NA / 2031-05,0",
        "--blank-is-zero",
        [4, 0, 0, None, 0],
        "2031-01-01",
    ),
    "absent over a range": (
        "month,cases / 2031-02,4 / 2031-04,1",
        "--absent-is-zero --from 2031-01 --to 2031-05",
        [0, 4, 0, 1, 0],
        "2031-01-01",
    ),
    "absent running totals": (
        "month,cases / 2031-01,4 / 2031-03,9 / 2031-04, / 2031-05,10",
        "--absent-is-zero --blank-is-zero --cumulative",
        [4, 0, 5, 0, 1],
        "2031-01-01",
    ),
    "week 53 in every year": (
        "week,2027,2028 / 52,6,1 / 53,2,3",
        "--week-53 previous --year 2028",
        [4],
        "2028-12-25",
    ),
    "week 53 into week 1": (
        "year,week,cases / 2027,52,6 / 2027,53,2 / 2028,1,5",
        "--week-53 next --year 2028",
        [7],
        "2028-01-03",
    ),
    "week 53 dropped": (
        "year,week,cases / 2027,52,6 / 2027,53,2 / 2028,1,5",
        "--week-53 drop",
        [6, 5],
        "2027-12-27",
    ),
    "week 53 of running totals": (
        "year,week,cases / 2027,51,4 / 2027,52,6 / 2027,53,9",
        "--week-53 previous --cumulative",
        [4, 5],
        "2027-12-20",
    ),
    "week 53 of patients": (
        "ano,semana / 2027,52 / 2027,53 / 2028,1",
        "--cases rows --week-53 previous",
        [2, 1],
        "2027-12-26",
    ),
    "an unknown week": (
        "year,week,cases / 2027,1,6 / 2027,99,2 / 2027,2,5",
        "",
        [6, 5],
        "2027-01-04",
    ),
    "a bad week outside the range": (
        "year,week,cases / 2027,1,6 / 2027,0,2 / 2028,1,5",
        "--from 2028",
        [5],
        "2028-01-03",
    ),
    "a patient's impossible date": (
        "onset / 2031-03-01 / 2301-03-01 / 2031-03-02",
        "--cases rows",
        [1, 1],
        "2031-03-01",
    ),
    "Thai headers": (
        lines("จังหวัด,ปี,เดือน,ผู้ป่วย", [("ก", 2031, n, c) for n, c in enumerate(TWELVE, 1)]),
        "",
        TWELVE,
        "2031-01-01",
    ),
    "Thai headers named": (
        lines("เดือน,ปี,ผู้ป่วย", [(n, 2031, c) for n, c in enumerate(TWELVE, 1)]),
        "--time เดือน --time ปี",
        TWELVE,
        "2031-01-01",
    ),
    "Russian weeks": (
        lines("год,неделя,случаи", [(2031, n, c) for n, c in enumerate(TWELVE, 20)]),
        "",
        TWELVE,
        "2031-05-12",
    ),
    "a year, a month and a day": (
        "vuosi,kk,pv,tapaukset / 2031,1,30,14 / 2031,1,31,22 / 2031,2,1,17",
        "--time vuosi,kk,pv",
        [14, 22, 17],
        "2031-01-30",
    ),
    "Finnish months as headings": (
        lines("vuosi," + ",".join(FINNISH) + ",yhteensä", [(2031, *TWELVE, 207)]),
        "",
        TWELVE,
        "2031-01-01",
    ),
    "Finnish months as labels": (
        lines("vuosi,kuukausi,tapaukset", [(2031, *p) for p in zip(FINNISH, TWELVE, strict=True)]),
        "",
        TWELVE,
        "2031-01-01",
    ),
    "Finnish weeks as headings": (
        lines("alue," + ",".join(f"viikko {n}" for n in range(1, 15)), [("A", *TWELVE, 1, 0)]),
        "--year 2031",
        [*TWELVE, 1, 0],
        "2030-12-30",
    ),
    "Indonesian": (
        "Tahun;Bulan;Kasus / 2031;Maret;4 / 2031;April;2 / 2031;Mei;7",
        "",
        [4, 2, 7],
        "2031-03-01",
    ),
    "Chinese dates": ("日期,病例 / 2031年1月30日,4 / 2031年1月31日,2", "", [4, 2], "2031-01-30"),
    "Japanese months": ("年,1月,2月,3月,合計 / 2031,4,2,7,13", "", [4, 2, 7], "2031-01-01"),
    "a foreign total below": (
        "kuukausi,tapaukset / 2031-01,4 / 2031-02,2 / 2031-03,1 / yhteensä,7",
        "",
        [4, 2, 1],
        "2031-01-01",
    ),
    "patients with one number": (
        "onset,platelets / 2031-03-01,90 / 2031-03-01,45 / 2031-03-02,130",
        "",
        [2, 1],
        "2031-03-01",
    ),
    "patients with a serotype": (
        "id,onset,dengue_type,sex / 1,2031-03-01,2,F / 2,2031-03-01,1,M / 3,2031-03-02,2,M",
        "",
        [2, 1],
        "2031-03-01",
    ),
    "patients with two dates": (
        "DT_SIN_PRI,DT_NOTIFIC,CS_RACA,FEBRE / 2031-03-01,2031-03-04,1,1 / "
        "2031-03-01,2031-03-04,4,2 / 2031-03-02,2031-03-06,1,1",
        "",
        [2, 1],
        "2031-03-01",
    ),
    "patients without numbers": (
        "onset,town / 2031-03-01,A / 2031-03-01,B / 2031-03-02,A",
        "--sum",
        [2, 1],
        "2031-03-01",
    ),
    "a foreign count by region": (
        "month,alue,tapaukset / 2031-01,A,3 / 2031-01,B,5 / 2031-02,A,4 / 2031-02,B,9",
        "--sum",
        [8, 13],
        "2031-01-01",
    ),
    "counts named as a place": (
        "date,Dhaka city,Other districts / 2031-03-01,21,0 / 2031-03-02,25,3",
        "--cases 'Dhaka city'",
        [21, 25],
        "2031-03-01",
    ),
    "this week beside its total": (
        "year,week,Dengue current week,Dengue previous 52 weeks max,Dengue cum 2031 / "
        "2031,1,2,9,2 / 2031,2,5,9,7",
        "--cases 'Dengue current week'",
        [2, 5],
        "2030-12-30",
    ),
    "weeks across New Year": ("period,cases / 2030-52,4 / 2031-01,2", "", [4, 2], "2030-12-23"),
    "Buddhist years": (
        "พ.ศ.,เดือน,ผู้ป่วย / 2566,12,19 / 2567,1,22",
        "--time พ.ศ.,เดือน",
        [19, 22],
        "2023-12-01",
    ),
    "Minguo years": ("年度,月別,人數 / 112,12,19 / 113,1,22", "", [19, 22], "2023-12-01"),
    "only the regions with cases": (
        "month,region,obs / 2031-01,A,30 / 2031-02,A,41 / 2031-02,B,9 / 2031-03,C,12",
        "--sum",
        [30, 50, 12],
        "2031-01-01",
    ),
    "a city's counts": (
        "date,cases,city / 2031-03-01,21,3 / 2031-03-02,25,4",
        "--cases cases",
        [21, 25],
        "2031-03-01",
    ),
    "a title's year": ("Dengue in 2031 / month,cases / Jan,4 / Feb,2", "", [4, 2], "2031-01-01"),
}


@pytest.mark.parametrize("name", ONE_READING)
def test_the_series_comes_directly_or_by_every_suggestion(attempt, name):
    text, line, cases, first = ONE_READING[name]
    outcome = attempt(text, line)
    for one in outcome.suggested.values() or [outcome]:
        assert (one.cases, one.first) == (cases, first), outcome.said


@pytest.mark.parametrize(
    "text",
    [
        "Casos por semana / distrito,1/2031,2/2031,3/2031 / A,4,2,7",
        "Weekly report / period,cases / 2031-01,4 / 2031-02,2 / 2031-03,7",
        "place,11/2031,12/2031,13/2031 / A,4,2,7",
        "place,1/2031,2/2031,3/2031 / A,4,2,7",
        "vuosi,jakso,tapaukset / 2031,1,40 / 2031,2,20 / 2031,3,70",
    ],
)
def test_weeks_that_look_like_months_are_not_guessed(attempt, text):
    suggested = attempt(text).suggested
    weeks = [one for line, one in suggested.items() if "--period week" in line]
    assert len(weeks) == 1 and "3 weeks" in weeks[0].said


@pytest.mark.parametrize(
    "label",
    ["2031 (till Aug.)", "2031 (Jan-Aug)", "Jan-Aug 2031", "2031 YTD", "2031 hasta SE 35",
     "2031 (as of 31/08/2031)", "2031* (Prov. upto 30th June)", "2031 (até 12/05)"],
)  # fmt: skip
def test_part_of_a_year_is_kept_only_on_request(attempt, label):
    for text in (
        f"state,2029,2030,{label} / A,410,380,150",
        f"year,cases / 2029,410 / 2030,380 / {label},150",
        f"State,2029,,2030,,{label}, / "
        ",Cases,Deaths,Cases,Deaths,Cases,Deaths / A,410,2,380,1,150,0",
    ):
        outcome = attempt(text)
        assert outcome.cases == [410, 380] and "only part of 2031" in outcome.said, text
        assert attempt(text, "--to 2031").cases == [410, 380, 150]


@pytest.mark.parametrize(
    "cell", ["990022 Valmira", "05001 - VALMIRA", "PE15 Valmira", "Valmira (22)", "02. Valmira"]
)
def test_a_name_is_found_without_its_code(attempt, cell):
    text = f"town,2030,2031 / 11 Valmira do Sul,1,2 / {cell},30,45"
    assert attempt(text, "--where town=Valmira").cases == [30, 45]
    assert "could mean" in attempt(f"{text} / 77 Valmira,3,4", "--where town=Valmira").said


@pytest.mark.parametrize(
    ("strays", "option"),
    [
        (["2013-03-05"], "--from 2031-03-01"),
        (["2032-03-05"], "--to 2031-03-20"),
        (["1900-01-01", "1900-01-01", "1987-06-14"], "--from 2031-03-01"),
        (["2030-11-03", "2031-10-03"], "--from 2031-03-01 --to 2031-03-20"),
    ],
)
def test_a_stray_date_is_named_with_its_row(attempt, strays, option):
    days = [f"2031-03-{n:02}" for n in range(1, 21) if n % 6]
    outcome = attempt("\n".join(["onset", *days[:3], *strays, *days[3:]]), "--cases rows")
    assert f"5 ({strays[0]})" in outcome.said or f"6 ({strays[0]})" in outcome.said
    assert option in outcome.said


def test_a_quiet_season_is_no_stray(attempt):
    days = [f"{year}-03-{n:02}" for year in (2030, 2031) for n in range(1, 15)]
    assert "far from" not in attempt("\n".join(["onset", *days]), "--cases rows").said


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        ("month,cases / Jan 2031,4 / Feb 2031,2", "--weeks cdc", "does not apply"),
        ("period,cases / 2030-12,4 / 2031-01,2", "--weeks cdc", "does not apply"),
        ("date,cases / 2031-01-06,4 / 2031-01-13,2", "--weeks cdc --period month", "regrouped"),
        ("date,cases / 2031-01-07,4 / 2031-01-14,2", "--weeks cdc", "a Tuesday"),
        ("month,cases / 2031-01,4 / 2031-02,2", "--period day", "regrouped"),
        ("month;cases / 2031-01;4.5 / 2031-02;2", "--decimal comma", "not a comma"),
        ("month,cases / 2031-01,4", "--date-order dmy", "changes nothing"),
        ("date,cases / 13/01/2031,4 / 12/01/2031,2", "--date-order mdy", "another order"),
        ("month,cases / 2031-01,4", "--year 2030 --year 2031", "both 2030 and 2031"),
        ("month,cases / 2031-01,4", "--all-parts", "--sum"),
        (PATIENTS, "--cases rows --cumulative", "cannot be combined"),
        (PATIENTS, "--cases rows --cases class", "cannot be combined"),
        (PATIENTS, "--cases rows --where class=A --where class=Z", "No row has class=Z"),
        (PATIENTS, "--cases rows --exclude class=Z", "No row has class=Z"),
    ],
)
def test_no_option_passes_unheeded(attempt, text, line, said):
    assert said in attempt(text, line).said


def test_a_suggestion_carries_the_options_that_it_needs_next(attempt):
    text = (
        "town,date,a,b / X y,01/02/2031,4,1 / "
        "X y,01/03/2031,2,1 / Z,01/02/2031,9,1 / Z,01/03/2031,1,1"
    )
    assert list(attempt(text).suggested) == [
        f"--cases a --date-order {order} --where 'town=X y'" for order in ("dmy", "mdy")
    ]


def test_a_reading_that_fails_is_not_passed_over(attempt):
    said = attempt("month,cumulative cases / 2031-01,4 / 2031-02,9 / 2031-03,7").said
    assert "--cumulative --to 2031-02-28" in said and "--no-cumulative" in said


def test_months_of_an_unknown_language_by_years(attempt):
    text = lines("kuukausi,2031", zip(FINNISH, TWELVE, strict=True))
    assert attempt(text).suggested["--period month"].cases == TWELVE
