"""Write figures and tables to files: each picture with a CSV of what it plots."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fracdengue.errors import InputError
from fracdengue.models.declaration import Model
from fracdengue.report import notation
from fracdengue.report.figure import Figure, Layer, Panel, line
from fracdengue.report.latex import latex_table
from fracdengue.report.results import StoredResults
from fracdengue.report.table import csv_rows, csv_text
from fracdengue.report.wording import notices, panel_letter, run_label
from fracdengue.storage import write_text

SUFFIXES = (".png", ".pdf", ".svg")


def write_outputs(result: StoredResults, paper_folder: Path) -> None:
    """Write each figure as PNG, PDF and CSV, and each table as CSV and LaTeX."""
    caveats = notices(result.quick, result.stand_in)
    run = run_label(result.quick, result.stand_in)
    for name, figure in result.findings.figures.items():
        stem = paper_folder / "figures" / name
        _draw(figure, [Path(f"{stem}.png"), Path(f"{stem}.pdf")], caveats)
        write_text(f"{stem}.csv", plotted_csv(figure, run))
    for name, table in result.findings.tables.items():
        stem = paper_folder / "tables" / name
        columns, rows = table.columns, table.rows
        if caveats:
            columns, rows = [*columns, "run"], [[*row, run] for row in rows]
        write_text(f"{stem}.csv", csv_text(columns, rows))
        write_text(f"{stem}.tex", latex_table(table, f"{result.paper}-{name}", caveats))


def write_figure(figure: Figure, path: str | Path, *, quick: bool = False) -> None:
    """Write one .png, .pdf or .svg file. With `quick`, it is marked as from a quick run."""
    check_figure_path(path)
    try:
        _draw(figure, [Path(path)], notices(quick, stand_in=False))
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another path.") from error


def check_figure_path(path: str | Path) -> None:
    """Refuse a name that is not a picture's. Call it before long work."""
    if Path(path).suffix.lower() not in SUFFIXES:
        raise InputError(f"Cannot draw {path}. End the name in one of {', '.join(SUFFIXES)}.")


def _draw(figure: Figure, paths: list[Path], caveats: Sequence[str]) -> None:
    # Imported late: a study with tables alone need not wait for Matplotlib.
    from fracdengue.report.drawing.render import save

    save(figure, paths, caveats)


_PLACE = ("panel", "title", "x_label", "y_label", "series", "kind")
_VALUES = ("x", "y", "low", "high", "z", "text")
_ORIGIN = ("scheme", "scheme_gap", "run")


def plotted_csv(figure: Figure, run: str) -> str:
    """List what a figure plots as one long table, with a row for each point."""
    if figure.diagram:
        flows = [(a.source, a.target, a.label, a.is_infection, run) for a in figure.diagram.arrows]
        return csv_text(("source", "target", "rate", "is_infection", "run"), flows)
    lines = [csv_rows([(*_PLACE, *_VALUES, *_ORIGIN)])]
    origin = csv_rows([(figure.scheme, figure.scheme_gap, run)])
    for index, panel in enumerate(filter(None, figure.panels)):
        about = (panel_letter(index), panel.title, panel.x_label, panel.y_label)
        for layer in panel.layers:
            # The columns that repeat are formatted once.
            place = csv_rows([(*about, layer.label, layer.kind)])[:-1]
            values = csv_rows(_values(layer)).split("\n")[:-1]
            lines += [f"{place},{row},{origin}" for row in values]
    return "".join(lines)


def _values(layer: Layer) -> Iterator[tuple[Any, ...]]:
    x: list[Any] = [_on_one_line(one) if isinstance(one, str) else one for one in layer.x]
    y = layer.y
    if layer.z:
        x, y = x * len(y), [value for value in y for _ in x]
    return zip_longest(x, y, layer.low, layer.high, layer.z, map(_on_one_line, layer.texts))


def _on_one_line(text: str) -> str:
    return " ".join(text.split())


MOST_BINS = 2000


def plot_trajectory(model: Model, table: pd.DataFrame, path: Path) -> None:
    """Plot a solution: a panel for each column, since their scales differ widely."""
    times = table["t"].to_numpy()
    panels: list[Panel | None] = []
    for column in model.columns:
        values = table[column].to_numpy()
        shown = visible_rows(values)
        panels.append(
            Panel(
                x_label=notation.time_label(model),
                y_label=notation.column_label(model, column),
                layers=[line(times[shown], values[shown])],
            )
        )
    write_figure(Figure(caption=f"A solution of {model.name}.", panels=panels), path)


def visible_rows(values: np.ndarray) -> np.ndarray:
    """The rows that shape a long curve: its ends, and the extremes of each short stretch."""
    stretches = np.array_split(np.arange(len(values)), min(len(values), MOST_BINS))
    extremes = [rows[[values[rows].argmin(), values[rows].argmax()]] for rows in stretches]
    return np.unique(np.concatenate([[0, len(values) - 1], *extremes]))
