"""A total listed among its parts is never added to them, and a large part is no total."""

import random
import re

import numpy as np
import pytest

A, B, C, D = [31, 57, 42, 20], [12, 30, 25, 9], [8, 21, 40, 17], [44, 15, 9, 30]


def plus(*series):
    return [sum(counts) for counts in zip(*series, strict=True)]


ALL = plus(A, B, C, D)
MORE = [n + extra for n, extra in zip(ALL, [3, 0, 6, 2], strict=True)]  # some of unknown place
PARTS = {"Askel": A, "Brun": B, "Corzo": C, "Dorn": D}


def long(header, rows):
    lines = (f"{label},2031-0{n + 1},{c[n]}" for n in range(4) for label, c in rows.items())
    return "\n".join([f"{header},month,cases", *lines])


def wide(header, rows):
    lines = (f"{label},{','.join(map(str, counts))}" for label, counts in rows.items())
    return "\n".join([f"{header},2031-01,2031-02,2031-03,2031-04", *lines])


NORTH, SOUTH = (
    {"North": plus(A, B), "Askel": A, "Brun": B},
    {"South": plus(C, D), "Corzo": C, "Dorn": D},
)
TABLES = {
    "nation first": ("place", {"Veloria": ALL} | PARTS),
    "nation in the middle": ("place", {"Askel": A, "Brun": B, "Bz": ALL, "Corzo": C, "Dorn": D}),
    "nation with cases of no province": ("place", PARTS | {"Veloria": MORE}),
    "total in another language": ("จังหวัด", PARTS | {"รวม": ALL}),
    "named total": ("place", PARTS | {"Total": MORE}),
    "named total with a code": (
        "state,abbr",
        {f"{k},{k[0]}X": v for k, v in PARTS.items()} | {"Total,VL": MORE},
    ),
    "numeric codes": ("geocode", {"0": ALL, "11": A, "12": B, "13": C, "14": D}),
    "ages and a total": ("age", {"1": A, "2": B, "3": C, "4": D, "Total": MORE}),
    "a code for all ages": ("age", {"1": A, "2": B, "3": C, "4": D, "999": MORE}),
    "subtotals above": ("area", NORTH | SOUTH),
    "subtotals below": ("area", dict(reversed((NORTH | SOUTH).items()))),
    "one subtotal": ("area", NORTH | {"Corzo": C, "Dorn": D}),
    "three levels": ("area", {"Veloria": ALL} | NORTH | SOUTH),
    "three levels, sorted": (
        "area,level",
        dict(
            sorted(
                {
                    f"{k},{'region' if k in ('North', 'South') else 'town'}": v
                    for k, v in (NORTH | SOUTH).items()
                }.items()
            )
        )
        | {"Veloria,top": ALL},
    ),
    "blank subtotals": (
        "region,town",
        {",": ALL, "N,": plus(A, B), "N,a": A, "N,b": B, "S,": plus(C, D), "S,c": C, "S,d": D},
    ),
    "named subtotals": (
        "region,town",
        {"N,a": A, "N,b": B, "N,Subtotal": plus(A, B), "S,c": C, "S,d": D, "Total,": ALL},
    ),
    "a subtotal for one region": (
        "region,town",
        {"N,a": A, "N,b": B, "N,Total": plus(A, B), "S,c": C, "S,d": D},
    ),
    "subtotal named as its region": (
        "region,area",
        {"N,a": A, "N,b": B, "N,N": plus(A, B), "S,c": C, "S,d": D, "S,S": plus(C, D)},
    ),
    "both sexes by age": (
        "sex,age",
        {
            "M,young": A,
            "F,young": B,
            "T,young": plus(A, B),
            "M,old": C,
            "F,old": D,
            "T,old": plus(C, D),
        },
    ),
    "margins": (
        "sex,age",
        {
            "M,young": A,
            "F,young": B,
            "All,young": plus(A, B),
            "M,old": C,
            "F,old": D,
            "All,old": plus(C, D),
            "M,All": plus(A, C),
            "F,All": plus(B, D),
            "All,All": ALL,
        },
    ),
    "two breakdowns": (
        "by,group",
        {"sex,M": plus(A, B), "sex,F": plus(C, D), "age,1": A, "age,2": B, "age,3": C, "age,4": D},
    ),
    "definitions": (
        "country,definition",
        {"Askel,Total": A, "Brun,Confirmed": B, "Corzo,Probable": C, "Dorn,Confirmed": D},
    ),
    "definitions that happen to agree": (
        "country,definition",
        {"Askel,Total": [48, 62, 59, 39], "Brun,Confirmed": [47, 61, 57, 37]},
    ),
    "one country split by sex": (
        "country,sex",
        {"Askel,Total": A, "Brun,M": B, "Brun,F": C, "Brun,Total": plus(B, C), "Dorn,All": D},
    ),
}


@pytest.mark.parametrize("shape", [long, wide])
@pytest.mark.parametrize("name", TABLES)
def test_each_case_is_counted_once(attempt, shape, name):
    outcome = attempt(shape(*TABLES[name]), "--sum")
    results = [
        r
        for line, r in zip(outcome.suggested or [""], outcome.results, strict=True)
        if "--all-parts" not in line
    ]
    assert results and all(result in (ALL, MORE) for result in results), outcome.said


@pytest.mark.parametrize("name", TABLES)
def test_a_sum_that_counts_twice_is_not_suggested(attempt, name):
    outcome = attempt(long(*TABLES[name]))
    sums = [one.cases for line, one in outcome.suggested.items() if "--sum" in line]
    assert sums and all(cases in (ALL, MORE) for cases in sums), outcome.said


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("place", {"Total": plus(ALL, ALL)} | PARTS),  # only some provinces are listed
        ("place", {"National": plus(ALL, ALL)} | PARTS),
        (
            "country,province",
            {"Veloria,Veloria": plus(ALL, A), "Veloria,a": A, "Veloria,b": plus(B, C, D)},
        ),
        ("country,definition", {"Veloria,Total": ALL, "Veloria,Confirmed": B}),
    ],
)
def test_a_total_that_its_parts_fall_short_of_is_left_to_the_user(attempt, header, rows):
    outcome = attempt(long(header, rows), "--sum")
    assert outcome.cases is None and next(iter(rows.values())) in outcome.results, outcome.said


@pytest.mark.parametrize(
    "rows",
    [
        {"M": [520, 1040, 730, 300], "F": [500, 1010, 700, 290], "U": [4, 9, 5, 1]},
        {"North": A, "South": A},
        {f"Zone {n}": [n * count for count in A] for n in range(1, 9)},
        {"Capital": [60, 90, 120, 40], "Brun": A, "Corzo": B, "Dorn": C},
        {"NA": [1, 0, 2, 1]} | PARTS,
    ],
)
def test_parts_that_resemble_a_total_are_added(attempt, rows):
    assert attempt(long("group", rows), "--sum").cases == plus(*rows.values())


def test_independent_regions_are_seldom_taken_for_totals(attempt):
    generator, refused = random.Random(1), 0
    for _ in range(150):
        sizes = [generator.lognormvariate(2.5, 1.2) for _ in range(generator.randint(2, 9))]
        rows = {
            f"R{n}": [round(size * generator.lognormvariate(0, 0.4)) for _ in A]
            for n, size in enumerate(sizes)
        }
        outcome = attempt(long("region", rows), "--sum")
        refused += outcome.cases is None
        assert plus(*rows.values()) in outcome.results
    assert refused <= 2


def test_a_total_among_added_columns_is_refused(attempt):
    text = "month,north,south,nation / 2031-01,31,12,43 / 2031-02,57,30,87"
    assert attempt(text, "--cases north --cases south").cases == [43, 87]
    assert (
        "'nation' is the total" in attempt(text, "--cases north --cases south --cases nation").said
    )


def test_a_total_that_is_wrong_in_one_period_is_still_noticed(attempt):
    outcome = attempt(long("place", {"Veloria": [*ALL[:3], 7]} | PARTS), "--sum")
    assert outcome.suggested["--exclude place=Veloria"].cases == ALL


def test_deaths_are_not_added_to_cases(attempt):
    text = long("indicator", {"Deaths": [0, 1, 2, 0], "Dengue cases": A})
    assert attempt(text, "--sum").results == attempt(text).results == [A]


def test_a_patient_labelled_all_is_a_case(attempt):
    assert attempt(
        "onset,limbs / 2031-01-06,both / 2031-01-06,left / 2031-01-07,all", "--cases rows"
    ).cases == [2, 1]


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("place,2031 / Veloria,1030 / A,600 / B,300 / C,120", [[1020], [1030]]),
        ("place,2030,2031 / Veloria,103,210 / A,60,120 / B,40,85", [[100, 205], [103, 210]]),
        ("state,town,2031 / ,,100 / A,,60 / A,a,35 / A,b,25 / B,,40 / B,c,40", [[100]]),
        ("place,2029,2030,2031 / A,8,,11 / B,,2,12 / V,8,2,23", [[None, None, 23], [8, 2, 23]]),
    ],
)
def test_a_total_is_noticed_in_a_short_table(attempt, text, right):
    suggested = attempt(text, "--sum").suggested
    results = [one.cases for line, one in suggested.items() if "--all-parts" not in line]
    assert results and all(result in right for result in results)


def places(seed, regions, weeks):
    """Towns with seasonal counts, and the regions that they make up."""
    rng = np.random.default_rng(seed)
    season = 1.2 + np.sin(np.arange(weeks) / 8)
    towns, subtotals = {}, {}
    for region in range(regions):
        counts = rng.poisson(season * rng.lognormal(2.5, 1, (rng.integers(2, 5), 1)))
        towns |= {f"T{region}x{i}": row for i, row in enumerate(counts)}
        subtotals[f"R{region}x"] = counts.sum(axis=0)
    return towns, subtotals


def shuffled(seed, rows):
    names = random.Random(seed).sample(sorted(rows), len(rows))
    lines = (f"{name},2031-W{n + 1:02},{x}" for name in names for n, x in enumerate(rows[name]))
    return "\n".join(["place,week,cases", *lines])


@pytest.mark.parametrize("seed", range(12))
def test_subtotals_are_found_in_any_order(attempt, seed):
    towns, subtotals = places(seed, regions=2 + seed % 4, weeks=26)
    whole = sum(towns.values())
    assert attempt(shuffled(seed, towns), "--sum").cases == list(whole)
    rows = towns | subtotals | ({"Veloria": whole} if seed % 2 else {})
    assert attempt(shuffled(seed, rows), "--sum").results[0] == list(whole)


def test_parts_are_not_offered_while_unknown_subtotals_are_among_them(attempt):
    rows = dict(sorted(({"Veloria": ALL} | NORTH | SOUTH).items()))
    short = "\n".join(
        line for line in long("place", rows).split("\n") if not re.search("-0[34],", line)
    )
    assert attempt(short, "--sum").results == [ALL[:2]]


def test_a_part_with_half_the_cases_stays_once_the_total_is_known(attempt):
    parts = {"Askel": A, "Brun": B, "Capital": [n + 1 for n in plus(A, B)]}
    whole = plus(*parts.values())
    assert attempt(long("place", {"Veloria": whole} | parts), "--sum").results == [whole, whole]
