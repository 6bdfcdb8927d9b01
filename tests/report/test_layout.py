"""Legibility, measured on what Matplotlib really draws."""

import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure as MplFigure
from matplotlib.text import Text

from fracdengue.models.catalogue import load_model, model_names
from fracdengue.report.drawing.panels import set_number_ticks
from fracdengue.report.drawing.render import drawn
from fracdengue.report.drawing.style import series_styles
from fracdengue.report.figure import Arrow, Diagram, Figure, Layer, bars, line, points, vline
from fracdengue.report.wording import QUICK, STAND_IN
from fracdengue.studies.sweeps import flow_diagram

LONG = "A label that goes on for much longer than anyone would expect a label to go on (per day)"


@pytest.fixture
def legible(monkeypatch):
    """Draws a figure, checks it, and returns its texts."""
    written, draw = [], Text.draw

    def recording(text, renderer):
        if text.get_visible() and text.get_text().strip():
            written.append((text.get_text(), text.get_window_extent(renderer).frozen()))
        draw(text, renderer)

    monkeypatch.setattr(Text, "draw", recording)

    def check(figure, caveats=()):
        with drawn(figure, caveats) as fig:
            fig.canvas.draw()
            every = [*fig.legends, *(axes.get_legend() for axes in fig.axes)]
            legends = [legend.get_window_extent() for legend in every if legend]
        for (one, box), (other, second) in combinations(written, 2):
            assert not box.padded(-1).overlaps(second.padded(-1)), (one, other)
        for text, box in written:
            assert all(fig.bbox.contains(*corner) for corner in box.corners()), text
        assert not any(box.overlaps(axes.bbox) for box in legends for axes in fig.axes)
        for arrow in fig.artists if figure.diagram else []:
            path = arrow.get_xydata() * fig.dpi if hasattr(arrow, "get_xydata") else []
            assert not [text for text, box in written if len(path) and box.count_contains(path)]
        return [text for text, _ in written]

    return check


@pytest.mark.parametrize("kind", ["panels", "points", "bars_turned", "contour", "pairs"])
def test_no_text_overlaps_or_leaves_the_figure(gallery, legible, kind):
    assert legible(gallery[kind])


def test_caveats_and_the_scheme_gap_are_on_the_figure(gallery, legible):
    words = " ".join(" ".join(legible(gallery["line"], [QUICK, STAND_IN])).split())
    assert QUICK in words and STAND_IN in words
    assert "fractional Euler, step 0.2" in words and "3.1%" in words


def test_long_labels_wrap_and_many_categories_turn(toy, legible):
    curves = [line([0, 2e6], [1e-7 * i, 3e-7], f"{i} {LONG}") for i in range(4)]
    names = [f"parameter {i}" for i in range(18)]
    texts = legible(
        toy.figure(
            toy.panel(*curves, x=LONG, y=LONG, title=LONG),
            toy.panel(bars(names, np.arange(18) - 5, "Index", texts=["p < 0.001"] * 18)),
        )
    )
    assert set(names) <= set(texts)


@pytest.mark.parametrize("name", model_names())
def test_each_flow_diagram_is_legible_and_whole(legible, name):
    model = load_model(name)
    texts = legible(flow_diagram(model))
    arrows = {(flow.source, flow.target) for flow in model.flows}
    formulas = [text for text in texts if text.startswith("$") and "=" not in text]
    assert len(formulas) == len(model.states) + len(arrows)


def test_a_dense_diagram_of_a_users_own_is_legible(legible):
    names = ["Susceptible", "Exposed", "Ill", "Immune"]
    arrows = [Arrow(source=a, target=b, label=f"k * {a}") for a, b in combinations(names, 2)]
    arrows += [Arrow(source=name, target=None, label="m") for name in names]
    arrows += [Arrow(source="Ill", target="V", label="c"), Arrow(source="V", target="V", label="g")]
    groups = {"Humans": names, "Mosquitoes": ["V"], "Empty": []}
    texts = legible(Figure(caption="", diagram=Diagram(groups=groups, infected=[], arrows=arrows)))
    assert set(names) <= set(texts)


@pytest.mark.parametrize("z", [[0, 1, 1, 2], [1, 0, 2, 1], [1, 2, 0, 1], [2, 1, 1, 0]])
def test_a_surface_is_legible_from_each_corner(toy, legible, z):
    surface = Layer(kind="surface", x=[0, 1], y=[0, 1], z=z, label="$R_0$")
    assert "$R_0$" in legible(toy.figure(toy.panel(surface, x="", y="")))


def test_broken_math_is_drawn_as_text(toy, legible):
    broken = [r"$\frac{1$", r"$\nosuch$", "$5 or $6", "a$", "_first", "\x00\u4e2d", r"\$x$"]
    texts = legible(toy.figure(toy.panel(*(line([0, 1], [0, 1], text) for text in broken))))
    assert {r"\$\nosuch\$", r"\$5 or \$6", "_first"} <= set(texts)


@pytest.mark.filterwarnings("error")
def test_degenerate_data_is_drawn(toy, legible):
    nan, inf = math.nan, math.inf
    flat = Layer(kind="contour", x=[0, 1], y=[0, 1], z=[1, 1, nan, 1], levels=[1, 5])
    panels = [
        toy.panel(),
        toy.panel(line([0, 1, 2], [nan, inf, nan]), vline(nan), points([], [])),
        toy.panel(line([0, 1], [0, -1]), y_scale="log"),
        toy.panel(line([0, 1], [2183000, 2183000 + 1e-9])),
        toy.panel(bars(["a", "b", "c"], [0, nan, 10], texts=["x", "y", "z"]), y_scale="log"),
        toy.panel(flat),
    ]
    assert "(f)" in legible(toy.figure(*panels))


def test_curves_differ_in_dashes_as_well_as_colour(toy):
    (styles,) = series_styles([toy.panel(*(line([0], [0], str(i)) for i in range(8)))])
    assert len({look.colour for look in styles}) == len({look.dashes for look in styles}) == 8


def test_a_label_looks_the_same_in_every_panel(toy):
    a, b, c = (line([0], [0], name) for name in "abc")
    first, second = series_styles([toy.panel(a, b), toy.panel(b, c)])
    assert first[1] == second[0]
    assert first[0] != first[1] and second[0] != second[1]


def value_of(label):
    plain = label.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹\N{MINUS SIGN}", "-0123456789-"))
    if label[-1] in "⁰¹²³⁴⁵⁶⁷⁸⁹":
        mantissa, _, power = plain.rpartition("\N{MULTIPLICATION SIGN}")
        return float(f"{mantissa or 1}e{power[2:]}")
    return float(plain.replace("k", "e3").replace("M", "e6"))


AXES = MplFigure().add_subplot()


@given(st.floats(-30, 30), st.floats(-5, 6), st.sampled_from([1, -1, 0, "log"]), st.floats(0.4, 6))
def test_tick_labels_state_their_values(size, spread, start, length):
    low = 10**size * (1 if start == "log" else start)
    high = low + 10 ** (size + spread)
    AXES.set_xlim(1, 2)
    AXES.set_xscale("log" if start == "log" else "linear")
    AXES.set_xlim(low, high)
    set_number_ticks(AXES.xaxis, length, side_by_side=True)
    every = zip(AXES.get_xticks(), AXES.get_xticklabels(), strict=True)
    ticks = {value: label.get_text() for value, label in every if low <= value <= high}
    assert len(ticks) >= 1 + (length > 1.5)
    for value, label in ticks.items():
        assert value_of(label) == pytest.approx(value, rel=0, abs=1e-6 * (high - low))
