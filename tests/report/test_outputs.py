import io
import math
from contextlib import nullcontext
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from PIL import Image

from fracdengue.errors import InputError
from fracdengue.models.catalogue import load_model
from fracdengue.report import outputs
from fracdengue.report.drawing import memoising, render
from fracdengue.report.figure import Layer
from fracdengue.report.outputs import write_figure, write_outputs
from fracdengue.report.results import Results, StoredResults
from fracdengue.report.table import Table
from fracdengue.report.wording import scheme_note
from fracdengue.sources import PACKAGE, source_files

TABLE = Table(caption="Values.", columns=["name", "value"], rows=[["mu_v", 0.123456789012]])


def written(folder, figures, quick=False, stand_in=False):
    findings = Results(figures=figures, tables={"table1": TABLE})
    result = StoredResults(paper="p", study="s", quick=quick, stand_in=stand_in, findings=findings)
    write_outputs(result, folder)
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.glob("*/*")}


def test_files_are_the_same_bytes_whatever_the_date_or_a_users_style(
    gallery, tmp_path, monkeypatch
):
    figures = {"fig01": gallery["line"]}
    first = written(tmp_path / "first", figures)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    with matplotlib.rc_context({"font.family": "serif", "savefig.bbox": "tight"}):
        assert written(tmp_path / "second", figures) == first
    assert sorted(first) == [
        *("figures/fig01.csv", "figures/fig01.pdf", "figures/fig01.png"),
        *("tables/table1.csv", "tables/table1.tex"),
    ]
    assert first["tables/table1.csv"] == b"name,value\nmu_v,0.123456789\n"


def test_the_csv_holds_what_is_plotted(gallery, toy, tmp_path):
    grid = Layer(kind="heatmap", x=[1, 2, 3], y=[10, 20], z=[11, 12, 13, 21, 22, 23])
    curves = gallery["line"]
    figure = curves.model_copy(update={"panels": [*curves.panels, toy.panel(grid)]})
    written(tmp_path, {"fig": figure})
    table = pd.read_csv(tmp_path / "figures" / "fig.csv")
    for layer in curves.panels[0].layers:
        rows = table[table.series == layer.label]
        np.testing.assert_allclose(rows[["x", "y"]].T, [layer.x, layer.y], rtol=1e-9)
    cells = table[table.panel == "b"]
    assert list(cells.z) == list(cells.x + cells.y) == grid.z
    origin = table[["scheme", "scheme_gap", "run"]].drop_duplicates()
    assert origin.values.tolist() == [[curves.scheme, 0.0312, "full"]]


@pytest.mark.parametrize(("flag", "mark"), [("quick", b"quick"), ("stand_in", b"stand-in")])
def test_every_file_of_a_run_that_cannot_be_cited_says_so(gallery, tmp_path, flag, mark):
    files = written(tmp_path, {"fig": gallery["steps"]}, **{flag: True})
    for name in ("figures/fig.csv", "tables/table1.csv", "tables/table1.tex"):
        assert mark in files[name].lower()
    top = np.asarray(Image.open(tmp_path / "figures" / "fig.png").convert("RGB"))[:50]
    assert (top == (0xA3, 0x3A, 0)).all(axis=2).any()


def test_a_scheme_that_breaks_down_is_not_given_a_number(toy):
    assert "breaks down" in scheme_note(toy.figure(scheme="Euler", scheme_gap=math.inf))


def test_a_failed_write_keeps_the_old_picture(gallery, tmp_path, monkeypatch):
    def fill_the_disk(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (tmp_path / "plot.png").write_bytes(b"old")
    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(InputError, match="No space left"):
        write_figure(gallery["steps"], tmp_path / "plot.png")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def pixels(source):
    with Image.open(source) as image:
        return np.asarray(image.convert("RGB")), image.info["dpi"]


def test_a_png_holds_the_pixels_that_matplotlib_would_save(gallery, tmp_path):
    write_figure(gallery["heatmap"], tmp_path / "ours.png")
    with render.drawn(gallery["heatmap"]) as fig:
        fig.savefig(theirs := io.BytesIO())
    np.testing.assert_equal(pixels(tmp_path / "ours.png"), pixels(theirs))


@pytest.mark.parametrize("kind", ["panels", "bars", "contour", "pairs"])
def test_memoising_moves_no_text_by_more_than_a_pixel(gallery, monkeypatch, kind):
    def texts():
        with render.drawn(gallery[kind]) as fig:
            fig.canvas.draw()
            shown = [x for x in fig.findobj(Text) if x.get_visible() and x.get_text()]
            return [x.get_text() for x in shown], [x.get_window_extent().extents for x in shown]

    words, boxes = texts()
    monkeypatch.setattr(render, "memoising", nullcontext)
    plain_words, plain_boxes = texts()
    assert words == plain_words
    np.testing.assert_allclose(boxes, plain_boxes, atol=1.01)


def test_a_picture_does_not_depend_on_those_before_it(gallery, tmp_path):
    def drawn_after(*others):
        memoising._known.clear()
        for kind in (*others, "line"):
            write_figure(gallery[kind], tmp_path / "plot.pdf")
        return (tmp_path / "plot.pdf").read_bytes()

    assert drawn_after() == drawn_after("band")


def test_one_figure_is_written_in_the_format_of_its_name(gallery, tmp_path):
    write_figure(gallery["steps"], tmp_path / "plot.SVG")
    assert "<svg" in (tmp_path / "plot.SVG").read_text()
    with pytest.raises(InputError, match=r"plot\.jpg.*\.png, \.pdf, \.svg"):
        write_figure(gallery["steps"], tmp_path / "plot.jpg")


def test_a_long_trajectory_keeps_its_spikes(monkeypatch):
    model, figures = load_model("sk"), []
    table = pd.DataFrame(1.0, index=range(20_001), columns=model.columns).assign(t=range(20_001))
    table.loc[12_345, "I_h"] = 99.0
    monkeypatch.setattr(outputs, "write_figure", lambda figure, _: figures.append(figure))
    outputs.plot_trajectory(model, table, Path("plot.png"))
    assert len(figures[0].panels) == len(model.columns)
    curve = figures[0].panels[1].layers[0]
    assert len(curve.x) < 5000 and curve.x[-1] == 20_000
    assert curve.x[curve.y.index(99)] == 12_345


def test_no_study_depends_on_the_drawing_code_or_the_pages():
    scripts = (Path(__file__).parents[2] / "scripts").glob("*.py")
    used = source_files(*(script for script in scripts if "running(" in script.read_text()))
    assert PACKAGE / "papers/sk/mcmc.py" in used
    drawing = set((PACKAGE / "report" / "drawing").glob("*.py"))
    plotting = {file for file in PACKAGE.rglob("*.py") if "from matplotlib" in file.read_text()}
    assert plotting and plotting <= drawing
    assert not used & drawing
    assert not used & set((PACKAGE / "report" / "pages").glob("*.py"))
