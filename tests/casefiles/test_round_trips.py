"""Write a random series in a random dialect; reading must give it back, or refuse."""

import csv
import io
from datetime import date, timedelta
from itertools import accumulate

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fracdengue.errors import InputError

MONTH_NAMES = [
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"],
    ["Ene", "Feb", "Mar", "Abr", "May", "Jun", "Jul", "Ago", "Set", "Oct", "Nov", "Dic"],
    ["JAN", "FEV", "MARÇO", "ABR", "MAIO", "JUN", "JUL", "AGO", "SET", "OUT", "NOV", "DEZ"],
]
DAYS = ["%Y-%m-%d", "%Y%m%d", "%d %b %Y", "%B %d, %Y", "%Y/%m/%d 00:00"]
SPELLINGS = {
    "day": DAYS,
    "week": [*DAYS, "%G-W%V", "Week %V, %G"],
    "month": [*DAYS, "%Y-%m", "%B %Y", "%m/%Y", "%YM%m"],
    "year": ["%Y", "%Y-01-01"],
}
values = st.lists(st.integers(0, 30) | st.integers(0, 3_000_000), min_size=4, max_size=30)
first_days = st.dates(date(1985, 1, 1), date(2030, 1, 1))


def starts(kind, first, length):
    if kind in ("day", "week"):
        step = 7 if kind == "week" else 1
        monday = first - timedelta(first.weekday() if kind == "week" else 0)
        return [monday + timedelta(step * n) for n in range(length)]
    if kind == "year":
        return [date(first.year + n, 1, 1) for n in range(length)]
    months = range(first.month - 1, first.month - 1 + length)
    return [date(first.year + month // 12, month % 12 + 1, 1) for month in months]


@st.composite
def files(draw, header, rows):
    """The table as some program would save it."""
    case = draw(st.sampled_from([str, str.upper, str.title]))
    titles = draw(st.sampled_from([[], [["Dengue, región norte"], []], [["Year:", "2020"]]]))
    notes = draw(st.sampled_from([[], [[], ["Source: Ministry of Health, 2024"]]]))
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=draw(st.sampled_from(",;\t|")),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
        lineterminator=draw(st.sampled_from(["\n", "\r\n"])),
    ).writerows([*titles, map(case, header), *rows[:: draw(st.sampled_from([1, -1]))], *notes])
    return text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))


@settings(max_examples=100)
@given(st.sampled_from(list(SPELLINGS)), first_days, values, st.data())
def test_a_long_table_comes_back(read, kind, first, cases, data):
    days = starts(kind, first, len(cases))
    spelling = data.draw(st.sampled_from(SPELLINGS[kind]))
    mark = data.draw(st.sampled_from(["", ",", ".", "\u00a0"]))
    cases[0] = 7  # one small count shows that the others have no fixed decimals
    absent = data.draw(st.integers(2, len(cases)))
    assume(absent != len(cases) - 1)
    rows = [
        [day.strftime(spelling), f"{count:,}".replace(",", mark)]
        for day, count in zip(days, cases, strict=True)
    ]
    if absent < len(cases):
        cases[absent] = None
        rows[absent : absent + 1] = data.draw(st.sampled_from([[], [[rows[absent][0], "NA"]]]))
    series = read(data.draw(files(["period", "cases"], rows)), cumulative=False)
    assert series.period == kind
    assert [(p.start, n) for p, n in series.counts.items()] == list(zip(days, cases, strict=True))


@settings(max_examples=40)
@given(st.integers(1990, 2030), st.integers(1, 3), st.sampled_from(MONTH_NAMES), st.data())
def test_a_table_of_months_by_years_comes_back(read, first, years, names, data):
    count = st.integers(0, 40) | st.integers(1990, 2030)
    cases = data.draw(st.lists(count, min_size=12 * years, max_size=12 * years))
    table = [["Mes", *names]] + [[first + n, *cases[12 * n : 12 * n + 12]] for n in range(years)]
    if data.draw(st.booleans()):
        table = list(zip(*table, strict=True))
    else:
        table[0][0] = "Año"
    series = read(data.draw(files(list(map(str, table[0])), table[1:])), cumulative=False)
    assert [period.start for period in series.counts] == starts(
        "month", date(first, 1, 1), len(cases)
    )
    assert list(series.counts.values()) == cases


@given(st.sampled_from(["day", "week", "month"]), first_days, values, st.sampled_from(["dm", "md"]))
def test_day_and_month_are_never_swapped(read, kind, first, cases, order):
    days = starts(kind, first, len(cases))
    rows = [f"{day:%{order[0]}/%{order[1]}/%Y},{n}" for day, n in zip(days, cases, strict=True)]
    text = "\n".join(["date,cases", *rows])
    try:
        series = read(text, cumulative=False)
    except InputError as error:
        assert "--date-order" in str(error)
        assert all(day.day <= 12 for day in days)
        series = read(text, cumulative=False, date_order=f"{order}y")
    assert [period.start for period in series.counts] == days


@given(st.sampled_from(["day", "week", "month"]), values)
def test_differences_undo_running_totals_and_the_output_reads_back(read, kind, cases):
    days = starts(kind, date(2024, 1, 1), len(cases))
    rows = [f"{day},{total}" for day, total in zip(days, accumulate(cases), strict=True)]
    series = read("\n".join(["date,cases", *rows]), cumulative=True)
    assert list(series.counts.values()) == cases
    assert read(series.as_csv(), cumulative=False).counts == series.counts
