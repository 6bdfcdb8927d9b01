"""How the case reader's time and memory grow with a file, and how soon it refuses a huge one."""

import os
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from openpyxl import Workbook

from benchmarks.result import Result
from fracdengue.casefiles.files import MAX_BYTES
from fracdengue.casefiles.reader import read_cases
from fracdengue.casefiles.selection import Selection
from fracdengue.errors import InputError

WEEKS = [str(date(2020, 1, 5) + timedelta(weeks=n)) for n in range(100)]
Rows = Iterator[list[str]]


def measure() -> list[Result]:
    results = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for label, rows, file, regions in (
            ("long CSV", _long, "long.csv", 100),
            ("wide CSV", _wide, "wide.csv", 100),
            ("xlsx", _long, "long.xlsx", 10),
        ):
            small, large = (
                _reading(folder / f"{n}{file}", rows(n)) for n in (regions, 10 * regions)
            )
            small()  # loads what is imported on first use
            seconds = min(_cpu_seconds(large) for _ in range(2))
            time_growth = seconds / min(_cpu_seconds(small) for _ in range(3))
            memory_growth = _peak_bytes(large) / _peak_bytes(small)
            results += [
                Result(f"Sum {10 * regions * len(WEEKS):,} counts, {label}", seconds, "CPU s"),
                Result(f"Ten times the counts, {label}: time", time_growth, "times", 15),
                Result(f"Ten times the counts, {label}: memory", memory_growth, "times", 12),
            ]
        refusal = _cpu_seconds(partial(_refuse, folder / "huge.csv"))
    return [*results, Result("Refuse a file over the size limit", refusal, "CPU s", 0.1)]


def _count(region: int, week: int) -> str:
    return str((31 * region + 17 * week * week) % 997)


def _long(regions: int) -> Rows:
    yield ["region", "date", "cases"]
    for region in range(regions):
        yield from ([f"R{region}", day, _count(region, n)] for n, day in enumerate(WEEKS))


def _wide(regions: int) -> Rows:
    yield ["region", *WEEKS]
    for region in range(regions):
        yield [f"R{region}", *(_count(region, n) for n in range(len(WEEKS)))]


def _reading(path: Path, rows: Rows) -> Callable[[], object]:
    if path.suffix == ".xlsx":
        book = Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        book.save(path)
    else:
        path.write_text("\n".join(map(",".join, rows)))
    return partial(read_cases, path, Selection(sum=True))


def _refuse(path: Path) -> None:
    with path.open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with suppress(InputError):
        read_cases(path, Selection())


def _cpu_seconds(call: Callable[[], object]) -> float:
    def used() -> float:
        times = os.times()  # a workbook is read in another process
        return time.process_time() + times.children_user + times.children_system

    began = used()
    call()
    return used() - began


def _peak_bytes(call: Callable[[], object]) -> float:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak
