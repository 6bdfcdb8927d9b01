"""Draw a fitted series, and gather all series in one table. Nothing is computed here."""

import json
from collections.abc import Mapping
from pathlib import Path

from fracdengue.progress import notify
from fracdengue.report.figure import Figure
from fracdengue.report.fits.summary import HEADLINE_COLUMNS, headline_row
from fracdengue.report.outputs import write_figure
from fracdengue.report.table import csv_text
from fracdengue.report.wording import run_label
from fracdengue.storage import write_text


def draw_series(figures: str, folder: str) -> None:
    stored = json.loads(Path(figures).read_bytes())
    Path(folder).mkdir(exist_ok=True)
    for name, figure in stored["figures"].items():
        path = Path(folder, f"{name}.png")
        write_figure(Figure.model_validate_json(figure), path, quick=stored["quick"])


def summarise_series(records: Mapping[str, str], path: str) -> None:
    """`records` holds each series' fit.json, by the name that the config gives it."""
    columns, rows = ["series", "status", "model", *HEADLINE_COLUMNS, "note", "run"], []
    for name, file in records.items():
        record = json.loads(Path(file).read_bytes())
        if error := record.get("error"):
            notify(f"Warning: the series {name} was not fitted. {error}")
            row = {"status": "failed", "note": error}
        else:
            row = {"status": "fitted", "model": record["model"], **headline_row(record)}
            row["note"] = " ".join(record["warnings"])
        row |= {"series": name, "run": run_label(record["quick"], stand_in=False)}
        rows.append([row.get(column) for column in columns])
    write_text(path, csv_text(columns, rows))
