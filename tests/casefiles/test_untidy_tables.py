"""Merged cells, blocks, lost zeros, hidden totals and copies give the right series or a refusal."""

import random
from datetime import date, timedelta

import pytest

DAYS = [date(2023, 1, 1) + timedelta(7 * n) for n in range(12)]
A, B, C, D = (random.Random(seed).choices(range(20, 200), k=12) for seed in range(4))


def plus(*series):
    return [sum(counts) for counts in zip(*series, strict=True)]


def lines(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def by_date(**regions):
    return [(day, name, own[n]) for n, day in enumerate(DAYS) for name, own in regions.items()]


def by_region(**regions):
    return [(name, *pair) for name, own in regions.items() for pair in zip(DAYS, own, strict=True)]


def long(**regions):
    return lines("date,region,cases", by_date(**regions))


def merged(rows, width=1):
    """With the first cells left empty where they repeat the row above."""
    return [
        ["" if c < width and row[: c + 1] == above[: c + 1] else x for c, x in enumerate(row)]
        for above, row in zip([(), *rows], rows, strict=False)
    ]


def numbered(counts, first=1, form="{}"):
    return [(form.format(n), count) for n, count in enumerate(counts, first)]


def running(restarts):
    weeks = [(2022, 50), (2022, 51), (2022, 52), (2022, 53), (2023, 1), (2023, 2)]
    totals = [10, 20, 30, 37, *([6, 11] if restarts else [43, 48])]
    return lines("year,week,cum", [(*w, n) for w, n in zip(weeks, totals, strict=True)])


NATION = long(a=A, b=B, c=C, Peru=plus(A, B, C))
NAMED = long(a=A, b=B, c=C, Total=plus(A, B, C))
ZONES = long(north=plus(A, B), a=A, b=B, south=plus(C, D), c=C, d=D)
LEVELS = long(Peru=plus(A, B, C, D), north=plus(A, B), a=A, b=B, south=plus(C, D), c=C, d=D)
MERGED_DATES = lines("date,region,cases", merged(by_date(a=A, b=B, c=C)))
SEXES = [("x", *r) for r in by_region(M=A, F=B)] + [("y", *r) for r in by_region(M=C, F=D)]
BLOCK = lines("Week,Cases", numbered(A)), lines("Week,Cases", numbered(B))
HALVES = [(*x, *y) for x, y in zip(numbered(A), numbered(B, 13), strict=True)]
SPARSE = long(a=A) + f"\n{DAYS[4]},b,3\n{DAYS[5]},b,2"

# A file, the options given, and the series that it or every suggestion must give.
RIGHT = {
    "a total behind --exclude": (NATION, "--sum --exclude region=a", plus(B, C)),
    "a total and one part": (NATION, "--sum --exclude region=a --exclude region=b", C),
    "a total behind --where": (NATION, "--sum --where region=a --where region=peru", A),
    "merged labels under a row of units": (
        lines(
            "region,date,cases", [("", "", "(n)"), *merged(by_region(a=A, b=B, Total=plus(A, B)))]
        ),
        "--sum",
        plus(A, B),
    ),
    "parts alone": (NATION, "--sum --where region=a --where region=b", plus(A, B)),
    "an excluded total": (NATION, "--sum --exclude region=Peru", plus(A, B, C)),
    "a named total behind --exclude": (NAMED, "--sum --exclude REGION=a", plus(B, C)),
    "a named total behind --where": (NAMED, "--sum --where Region=a --where Region=total", A),
    "a subtotal and its part": (ZONES, "--sum --where region=north --where region=a", A),
    "a subtotal and another's part": (
        ZONES,
        "--sum --where region=north --where region=c",
        plus(A, B, C),
    ),
    "subtotals alone": (
        LEVELS,
        "--sum --where region=north --where region=south",
        plus(A, B, C, D),
    ),
    "a subtotal under a nation": (LEVELS, "--sum --where region=south --where region=d", D),
    "a total behind an unreadable part": (
        long(a=["<5", *A[1:]], b=B, c=C, Peru=plus(A, B, C)),
        "--sum --exclude region=a",
        plus(B, C),
    ),
    "a merged total": (
        lines("region,date,cases", merged(by_region(a=A, b=B, Total=plus(A, B)))),
        "--sum",
        plus(A, B),
    ),
    "a merged total first": (
        lines("region,date,cases", merged(by_region(Total=plus(A, B), a=A, b=B))),
        "--sum",
        plus(A, B),
    ),
    "a merged nation, excluded from": (
        lines("region,date,cases", merged(by_region(a=A, b=B, c=C, Peru=plus(A, B, C)))),
        "--sum --exclude region=a",
        plus(B, C),
    ),
    "two merged labels": (
        lines("region,sex,date,cases", merged(SEXES, 2)),
        "--sum --where sex=F",
        plus(B, D),
    ),
    "a merged total in a wide table": (
        lines(
            "region,sex," + ",".join(map(str, DAYS)),
            merged(
                [
                    ("x", "M", *A),
                    ("x", "F", *B),
                    ("y", "M", *C),
                    ("y", "F", *D),
                    ("Total", "M", *plus(A, C)),
                    ("Total", "F", *plus(B, D)),
                ]
            ),
        ),
        "--sum",
        plus(A, B, C, D),
    ),
    "merged dates": (MERGED_DATES, "--sum", plus(A, B, C)),
    "merged dates, one region": (MERGED_DATES, "--where region=b", B),
    "merged dates over a bare total": (
        f"{MERGED_DATES}\n,,{sum(A + B + C)}",
        "--sum",
        plus(A, B, C),
    ),
    "merged years and weeks": (
        lines(
            "year,week,age,cases",
            merged(
                [(2023, n + 1, age, own[n]) for n in range(12) for age, own in ((5, A), (15, B))], 2
            ),
        ),
        "--sum",
        plus(A, B),
    ),
    "years under titles": (f"Dengue 2022\n{BLOCK[0]}\n\nDengue 2023\n{BLOCK[1]}", "--year 2023", B),
    "bare years as titles": (f"2022\n{BLOCK[0]}\n2023\n{BLOCK[1]}", "--year 2022 --sum", A),
    "titles under one header": (
        lines("Week,Cases", [("Year 2022", ""), *numbered(A), ("Year 2023", ""), *numbered(B)]),
        "--year 2023",
        B,
    ),
    "titles and sources": (
        f"Cases by week in 2022\n{BLOCK[0]}\nSource: ministry 2024\n"
        f"Cases by week in 2023\n{BLOCK[1]}",
        "--year 2023",
        B,
    ),
    "wide tables under titles": (
        "Dengue 2022 / region,Jan,Feb,Mar / a,4,2,7 / b,1,1,3 / "
        "Dengue 2023 / region,Jan,Feb,Mar / a,5,9,2 / b,2,6,1",
        "--year 2023 --sum",
        [7, 15, 3],
    ),
    "a footer is no title": (
        f"Dengue 2023\n{BLOCK[0]}\nPrinted 2024\n" + lines("Week,Cases", numbered(B, 13)),
        "--year 2023",
        A + B,
    ),
    "titles worded differently": (
        f"Dengue 2022\n{BLOCK[0]}\nSo far 2023\n{BLOCK[1]}",
        "--year 2023",
        B,
    ),
    "years side by side": (
        "Dengue 2022,,Dengue 2023, / Week,Cases,Week,Cases / 1,4,1,9 / 2,2,2,5 / 3,7,3,8",
        "--year 2023",
        [9, 5, 8],
    ),
    "years side by side, spaced": (
        "2022,,,2023, / Month,Cases,,Month,Cases / Jan,4,,Jan,9 / Feb,2,,Feb,5",
        "--year 2022",
        [4, 2],
    ),
    "short years, compact": (lines("epiweek,cases", numbered(A, 1, "24{:02}")), "--year 2024", A),
    "weeks under their years are no blocks": (
        "Region,2022,,2023, / ,Week 1,Week 2,Week 1,Week 2 / a,4,2,9,5 / b,1,3,2,6",
        "--where region=a --year 2023",
        [9, 5],
    ),
    "blocks side by side": (lines("Week,Cases,Week,Cases", HALVES), "--year 2023", A + B),
    "blocks named by their first": (
        lines("Week,Cases,Week,Cases", HALVES),
        "--year 2023 --time Week --cases Cases",
        A + B,
    ),
    "the second block alone": (
        lines("Week,Cases,Week,Cases", HALVES),
        "--year 2023 --time 'Week (column 3)' --cases 'Cases (column 4)'",
        B,
    ),
    "three uneven blocks": (
        "Month,Cases,,Month,Cases,,Month,Cases / Jan,4,,Mar,7,,May,1 / Feb,2,,Apr,9,,,",
        "--year 2023",
        [4, 2, 7, 9, 1],
    ),
    "blocks with the same weeks": (
        lines(
            "Week,Cases,Week,Cases",
            [(*x, *y) for x, y in zip(numbered(A), numbered(B), strict=True)],
        ),
        "--year 2023 --cases Cases",
        A,
    ),
    **{
        f"week 53 {options}, restarts {restarts}": (
            running(restarts),
            f"--cumulative --week-53 {options}",
            cases,
        )
        for restarts in (True, False)
        for options, cases in {
            "next": [10, 10, 10, 13, 5],
            "previous": [10, 10, 17, 6, 5],
            "drop": [10, 10, 10, 6, 5],
            "next --year 2023": [13, 5],
            "next --year 2022": [10, 10, 10],
            "previous --year 2023": [6, 5],
            "drop --year 2023": [6, 5],
        }.items()
    },
    "padded weeks as numbers": (
        lines("week,cases", [(float(t), n) for t, n in numbered(A + B, 1, "2024.{:02}")]),
        "",
        A + B,
    ),
    "unpadded weeks as numbers": (
        lines("week,cases", [(float(t), n) for t, n in numbered(A, 1, "2024.{}")]),
        "",
        A,
    ),
    "weeks from 10 as numbers": (
        lines("week,cases", [(float(t), n) for t, n in numbered(A, 10, "2024.{}")]),
        "",
        A,
    ),
    "unpadded weeks as text": (lines("week,cases", numbered(A, 1, "2024.{}")), "", A),
    "months with a decimal comma": ("mes;casos / 2024,09;4 / 2024,1;2 / 2024,11;7", "", [4, 2, 7]),
    "headings as numbers": ("region,2024.09,2024.1,2024.11 / a,4,2,7", "--period week", [4, 2, 7]),
    "short years first": (lines("epiweek,cases", numbered(A, 1, "24-{:02}")), "--year 2024", A),
    "short years last": (lines("semana,casos", numbered(A, 20, "{}/24")), "--year 2024", A),
    "short years with a W": (lines("week,cases", numbered(A, 1, "09W{:02}")), "--year 2009", A),
    "zeros over the whole file": (
        SPARSE,
        "--where region=b --absent-is-zero",
        [0] * 4 + [3, 2] + [0] * 6,
    ),
    "zeros after --exclude": (
        SPARSE,
        f"--exclude region=a --absent-is-zero --from {DAYS[3]}",
        [0, 3, 2] + [0] * 6,
    ),
}


@pytest.mark.parametrize(("content", "line", "cases"), RIGHT.values(), ids=RIGHT)
def test_the_series_is_right(attempt, content, line, cases):
    outcome = attempt(content, line)
    assert outcome.results, outcome.said
    assert all(result == cases for result in outcome.results), outcome.said


def test_a_suggestion_narrows_a_repeated_where(attempt):
    outcome = attempt(long(a=A, b=B, Total=D), "--sum --where region=a --where region=Total")
    assert sorted(outcome.results) == sorted([A, D]), outcome.said


@pytest.mark.parametrize("header", ["Vecka", "Hafta", "สัปดาห์", "Tydzień", "year_viikko"])
@pytest.mark.parametrize("line", ["", "--time {}"])
def test_an_unknown_header_may_mean_weeks_or_months(attempt, header, line):
    content = lines(f"{header},cases", numbered(A[:10], 1, "2024-{:02}"))
    outcome = attempt(content, line.format(header))
    assert list(outcome.suggested) == ["--period week", "--period month"]


def test_a_whole_year_under_an_unknown_header_is_read_as_months_with_a_note(read):
    series = read(lines("Zeitraum,cases", numbered([5, 2, 7] * 4, 1, "2024-{:02}")))
    assert series.period == "month" and "--period week" in " ".join(series.notes)


@pytest.mark.parametrize(
    ("header", "period"), [("yearwk", "week"), ("date", "month"), ("månad", "month")]
)
def test_a_known_header_settles_weeks_or_months(read, header, period):
    assert read(lines(f"{header},cases", numbered(A, 1, "2024-{:02}"))).period == period


@pytest.mark.parametrize(
    ("content", "line", "note"),
    [
        ("period,cases / 2024-01,4 / 2024-02,2", "", "as months; --period week"),
        (long(a=A), "--weeks iso", "a Sunday, as the last day of its week"),
        (long(a=A), "--week-53 drop", "--week-53 changes nothing"),
        ("year,week,cases / 2020,52,4 / 2020,53,2", "--week-53 next", "--week-53 changes nothing"),
        (f"{long(a=A, b=B)}\n{DAYS[0]},a,{A[0]}", "--sum", "as row 26 is of row 2"),
    ],
)
def test_a_choice_or_an_oddity_gets_a_note(attempt, content, line, note):
    outcome = attempt(content, line)
    assert outcome.cases
    assert note in outcome.said


@pytest.mark.parametrize(
    "content",
    [
        lines("date,region,cases", by_date(a=A, b=B) + by_date(a=A)),
        lines("date,cases", [*zip(DAYS, A, strict=True)] * 2),
        "region,2021,2022,2023 / a,4,2,7 / b,1,8,3 / a,4,2,7",
    ],
)
def test_rows_pasted_twice_are_not_added(attempt, content):
    outcome = attempt(content, "--sum")
    assert "exact copies" in outcome.said
    assert not outcome.results
    assert attempt(content, "--sum --all-parts").cases


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y", "%Y-%m-%d"])
@pytest.mark.parametrize(("step", "length"), [(1, 30), (1, 365), (7, 52)])
def test_dates_that_a_spreadsheet_swapped_are_refused(refusal, read, form, step, length):
    def table(days):
        return lines("date,cases", [(day.strftime(form), n % 5) for n, day in enumerate(days)])

    days = [date(2023, 7, 1) + timedelta(step * n) for n in range(length)]
    assert len(read(table(days)).counts) == length
    swapped = [date(d.year, d.day, d.month) if d.day <= 12 else d for d in days]
    assert "swapped" in refusal(table(swapped))


def test_rows_under_a_merged_date_are_not_offered_for_exclusion(refusal):
    rows = merged([(day, count) for day, _, count in by_date(a=A, b=B)])
    assert "--exclude" not in refusal(lines("date,cases", rows), sum=True)
