"""Seeded fuzzing: any input gives a series or an `InputError`, and every suggestion works."""

import os
import random
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

from fracdengue.casefiles.dates import ORDERS, YEARS, parse

ROUNDS = int(os.environ.get("FRACDENGUE_FUZZ", 600))
SAMPLES = [
    [line.split(",") for line in path.read_text(encoding="utf-8").replace(";", ",").splitlines()]
    for path in sorted((Path(__file__).parent / "faults").glob("*.csv"))
]
CELLS = (
    "|date|week|year|month|day|cases|end|Total|region|2030|2031|1|2|12|53|0|-|Jan|Dec|W01|2031-01"
    '|-4|1.234|2031-01-05|2031-01-12|31/12/2030|01/02/2031|2029/30|"|x|NA|44000|٣|²|1900-01-01'
    "|2099-12-31|2031 (till Aug)|1/2031|national|0001|9999|1e9|0.5|月|00"
)
OPTIONS = (
    "--sum|--sum|--sum --all-parts|--year 2031|--cumulative|--cases rows|--cases cases|--weeks cdc"
    "|--period day|--period week|--period month|--period year|--blank-is-zero|--absent-is-zero"
    "|--week-53 next|--from 2031-01-08|--to 2031-03|--time year,week|--date-order mdy"
    "|--decimal comma|--time month|--exclude sex=F"
)
CELLS, OPTIONS = CELLS.split("|"), OPTIONS.split("|")


def mutated(generator):
    rows = [list(row) for row in generator.choice(SAMPLES)]
    if generator.random() < 0.25:
        width = generator.randint(1, 4)
        rows = [generator.choices(CELLS, k=width) for _ in range(generator.randint(1, 7))]
    for _ in range(generator.randint(0, 4)):
        row = generator.choice(rows)
        change = generator.random()
        if change < 0.6:
            row[generator.randrange(len(row))] = generator.choice(CELLS)
        elif change < 0.8:
            rows.insert(generator.randrange(len(rows) + 1), list(row))
        elif len(rows) > 1:
            rows.remove(row)
    return "\n".join(map(",".join, rows))


def test_any_table_gives_a_gapless_series_or_a_message(attempt, read, typed):
    series = 0
    for seed in range(ROUNDS):
        generator = random.Random(seed)
        text = mutated(generator)
        line = " ".join(generator.sample(OPTIONS, generator.randint(0, 3)))
        if "1900" in text or "2099" in text:  # two centuries of days are slow, and no different
            line += " --year 2031" * ("--year" not in line)
        try:
            if attempt(text, line).cases:
                series += 1
                found = read(text, **typed(line)).counts
                assert all(a.end + timedelta(1) == b.start for a, b in pairwise(found))
                assert all(count is None or count >= 0 for count in found.values())
        except Exception as error:
            raise AssertionError(f"{line}\n{text}") from error
    assert series > ROUNDS / 20


def test_any_text_is_a_date_that_exists_or_none():
    generator, found = random.Random(1), 0
    pieces = [*CELLS, *"-/.,: T()W0139", "Feb", "29", "to", "00:00", "SE", "½", "\0", "9" * 30]
    for _ in range(20 * ROUNDS):
        text = "".join(generator.choices(pieces, k=generator.randint(1, 6)))
        role = generator.choice([None, "date", "day", "week", "month", "year"])
        if stamp := parse(text, role, generator.choice(ORDERS)):
            found += 1
            assert date(stamp.year or 2000, stamp.month or 1, stamp.day or 1).year in YEARS
            assert stamp.shape and 1 <= (stamp.week or 1) <= 53
    assert found > ROUNDS / 2
