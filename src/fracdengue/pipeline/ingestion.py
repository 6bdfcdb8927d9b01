"""Ingest the observed series: Bangladesh's, and San Juan's or a simulated stand-in."""

from pathlib import Path
from typing import Any

import pandas as pd

from fracdengue.casefiles.reader import read_cases
from fracdengue.casefiles.selection import Selection
from fracdengue.pipeline import san_juan_file
from fracdengue.progress import notify
from fracdengue.storage import checksum
from fracdengue.studies.observations import write_observations
from fracdengue.studies.settings import OBSERVED, SIMULATED

# The table ends during this month, so its count is a lower bound.
PARTIAL_MONTH = pd.Timestamp("2022-11-01")


def ingest_bangladesh(table: Path, series: str) -> None:
    frame = read_cases(table, Selection()).frame
    months = pd.period_range(frame["start"].min(), f"{frame['start'].max().year}-12", freq="M")
    every_month = pd.DataFrame({"start": months.start_time, "end": months.end_time.normalize()})
    frame = every_month.merge(frame[["start", "cases"]], how="left")
    frame["complete"] = frame["cases"].notna() & (frame["start"] != PARTIAL_MONTH)
    origin = {"file": table.name, "sha256": checksum(table)}
    write_observations(Path(series), frame, OBSERVED, origin)


def ingest_san_juan(request: str, series: str) -> None:
    origin: dict[str, Any] = {"request": request, "offline": san_juan_file.is_offline()}
    if path := san_juan_file.obtain():
        frame, source = read_cases(path, Selection.of(cases="total_cases")).frame, OBSERVED
        origin |= {"file": path.name, "sha256": checksum(path)}
    else:
        from fracdengue.papers.sk.stand_in import simulate_stand_in

        notify(
            f"Warning: {san_juan_file.FILE_NAME} is not available, so a stand-in simulated from "
            "Sk's Table 4 takes its place, and claims that need observations will be not_run. To "
            "use the real series, put the file in the folder that FRACDENGUE_DATA names and rerun."
        )
        frame, source = simulate_stand_in(), SIMULATED
    write_observations(Path(series), frame.assign(complete=True), source, origin)
