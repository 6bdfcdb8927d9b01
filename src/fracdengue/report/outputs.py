"""Write figures and tables to files."""

from collections.abc import Sequence
from pathlib import Path

from fracdengue.errors import InputError
from fracdengue.report.export import csv_text
from fracdengue.report.figure import Figure
from fracdengue.report.latex import latex_table
from fracdengue.report.plotted import plotted_csv
from fracdengue.report.results import StoredResults
from fracdengue.report.wording import notices, run_label
from fracdengue.storage import write_text

SUFFIXES = (".png", ".pdf", ".svg")


def write_outputs(result: StoredResults, paper_folder: Path) -> None:
    """Each figure as PNG, PDF and CSV, and each table as CSV and LaTeX."""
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
    """One .png, .pdf or .svg file. With `quick`, it is marked as the result of a quick run."""
    check_figure_path(path)
    try:
        _draw(figure, [Path(path)], notices(quick, stand_in=False))
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another path.") from error


def check_figure_path(path: str | Path) -> None:
    """Call it before long work, so that a wrong name costs nothing."""
    if Path(path).suffix.lower() not in SUFFIXES:
        raise InputError(f"Cannot draw {path}. End the name in one of {', '.join(SUFFIXES)}.")


def _draw(figure: Figure, paths: list[Path], caveats: Sequence[str]) -> None:
    # Imported late: a study with tables alone need not wait for Matplotlib.
    from fracdengue.report.drawing.render import save

    save(figure, paths, caveats)
