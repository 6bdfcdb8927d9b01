"""Summarise each study of a run, from the files that the run left under results/.

A summary has an entry for each claim, table row, plotted array and sampled unknown. An entry maps
its fields (a table's columns, an array's statistics) to numbers or text.
"""

import csv
import json
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray

NUMBER = re.compile(r"(?<![\w.])[-+]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?")
PLACES = (0, 0.1, 0.25, 0.5, 0.75, 1)
STATISTICS = ("length", "least", "greatest", "mean", *(f"at {place:.0%}" for place in PLACES))
CLAIM_FIELDS = (
    "verdict", "computed", "computed_low", "computed_high", "published", "as_published",
    "share_holding",
)  # fmt: skip
#: Papers that plot the San Juan counts, which may not be passed on.
PRIVATE_COUNTS = {"sk"}


@dataclass
class Summary:
    entries: dict
    stand_in: bool = False


def studies_of(run):
    """The names, as paper/study, of the studies that the run holds."""
    files = Path(run).glob("results/*/studies/*.json")
    return sorted(f"{file.parents[1].name}/{file.stem}" for file in files)


def summarise(run, name):
    paper, study = name.split("/")
    folder = Path(run) / "results" / paper
    result = json.loads((folder / f"studies/{study}.json").read_text("utf-8"))
    if not result["quick"]:
        raise ValueError(f"{name} in {run} is from a full run. Baselines are of --quick runs.")
    entries = {
        f"claim {row['id']}": {field: _cell(row[field]) for field in CLAIM_FIELDS if row[field]}
        for row in rows_of(folder / "claims.csv")
        if row["study"] == study
    }
    for table in result["findings"]["tables"]:
        entries |= table_entries(folder / f"tables/{table}.csv")
    for figure in result["findings"]["figures"]:
        entries |= figure_entries(folder / f"figures/{figure}.csv", paper in PRIVATE_COUNTS)
    if (folder / f"{study}.nc").exists():
        entries |= _posterior_entries(folder / f"{study}.nc")
    return Summary(entries, result["stand_in"])


def rows_of(file):
    with file.open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))


def table_entries(file):
    """Rows are named by their first cell, and their second if need be, so that they may move."""
    rows = [{k: _cell(v) for k, v in row.items() if k != "run"} for row in rows_of(file)]
    starts = [list(row.values())[:2] for row in rows]
    repeats = len({start[0] for start in starts}) < len(rows)
    entries = {}
    for row, start in zip(rows, starts, strict=True):
        words = [cell for cell in start[: 1 + repeats] if cell and isinstance(cell, str)]
        stem = name = f"table {file.stem}/{', '.join(words) or 'row'}"
        repeat = 1
        while name in entries:
            repeat += 1
            name = f"{stem} [{repeat}]"
        entries[name] = row
    return entries


def figure_entries(file, private=False):
    """An array that could give case counts away is listed, but left empty."""
    rows = rows_of(file)
    if rows and "source" in rows[0]:
        flows = (f"{row['source']} to {row['target']} at {row['rate']}" for row in rows)
        return {f"figure {file.stem}/{flow}": {} for flow in flows}
    series = defaultdict(list)
    for row in rows:
        series[row["panel"], row["kind"], row["series"]].append(row)
    entries, seen = {}, defaultdict(int)
    for (panel, kind, label), points in series.items():
        # Labels quote results, which are compared where they are plotted.
        name = f"figure {file.stem}/({panel}) {kind} {NUMBER.sub('#', label)}".strip()
        seen[name] += 1
        name += f" [{seen[name]}]" * (seen[name] > 1)
        for axis in ("x", "y", "low", "high", "z"):
            if cells := [point[axis] for point in points if point[axis]]:
                may_be_counts = private and axis != "x" and _may_be_counts(kind, cells)
                entries[f"{name}: {axis}"] = {} if may_be_counts else _statistics(cells)
    return entries


def _may_be_counts(kind, cells):
    return kind == "points" or (all(map(str.isdigit, cells)) and len(set(cells)) > 1)


def _statistics(cells):
    try:
        array = np.array(cells, dtype=float)
    except ValueError:
        return {"categories": "; ".join(cells)}
    finite = array[np.isfinite(array)]
    spread = [finite.min(), finite.max(), finite.mean()] if finite.size else [np.nan] * 3
    samples = array[[round(place * (array.size - 1)) for place in PLACES]]
    return dict(zip(STATISTICS, map(_rounded, (array.size, *spread, *samples)), strict=True))


def _posterior_entries(file):
    """Each unknown, and the log density `lp`, which says how well the draws fit."""
    with xarray.open_datatree(file) as groups:
        draws = {**groups["posterior"].data_vars, "lp": groups["sample_stats"]["lp"]}
        quantiles = {name: np.quantile(one, (0.5, 0.025, 0.975)) for name, one in draws.items()}
    return {
        f"posterior {name}": dict(zip(("median", "low", "high"), map(_rounded, three), strict=True))
        for name, three in quantiles.items()
    }


def _cell(text):
    try:
        number = float(text)
    except ValueError:
        return text
    return int(text) if re.fullmatch(r"-?\d+", text) else _rounded(number)


def _rounded(number):
    if not np.isfinite(number):
        return str(number)
    rounded = number if isinstance(number, int) else float(f"{number:.6g}")
    return int(rounded) if rounded % 1 == 0 and abs(rounded) < 1e9 else rounded
