"""An ingested case series, as the pipeline stores it under results/data."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from fracdengue.storage import write_text


def read_observations(path: str | Path) -> pd.DataFrame:
    """Columns: start, end, cases (NaN where missing), complete (False if partial), source."""
    return pd.read_csv(path, parse_dates=["start", "end"], dtype={"cases": float})


def write_observations(
    path: Path, frame: pd.DataFrame, source: str, origin: dict[str, Any]
) -> None:
    """The series, and beside it a .json that says where it came from."""
    table = frame.assign(source=source).astype({"cases": "Int64"})
    write_text(path, table.to_csv(index=False, lineterminator="\n"))
    write_text(path.with_suffix(".json"), json.dumps({"source": source, **origin}, indent=1))
