"""Each kind of plot against its picture. They are compared under `pytest --mpl`.

Refresh: pytest tests/report/test_images.py --mpl-generate-path=tests/baselines/images
"""

from pathlib import Path
from typing import get_args

import pytest
from matplotlib.testing.compare import compare_images

from fracdengue.report.drawing.render import drawn
from fracdengue.report.drawing.style import SETTINGS
from fracdengue.report.figure import Layer

BASELINES = Path(__file__).parents[1] / "baselines" / "images"
DPI = 60
TOLERANCE = 2  # root mean square, in levels of 255
KINDS = [
    *("line", "panels", "band", "points", "steps", "bars", "bars_turned", "histogram"),
    *("heatmap", "contour", "surface", "pairs", "diagram"),
]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.mpl_image_compare(
    baseline_dir=str(BASELINES),
    style=["default", SETTINGS],
    savefig_kwargs={"dpi": DPI},
    tolerance=TOLERANCE,
)
def test_plot(gallery, kind):
    with drawn(gallery[kind]) as fig:
        return fig


def test_every_kind_of_layer_has_a_picture(gallery):
    panels = [panel for kind in KINDS for panel in gallery[kind].panels if panel]
    shown = {layer.kind for panel in panels for layer in panel.layers}
    assert shown == set(get_args(Layer.model_fields["kind"].annotation))


@pytest.mark.parametrize("dropped", [None, 0, 2])
def test_a_dropped_curve_is_caught_even_with_its_legend_entry_left(gallery, tmp_path, dropped):
    with drawn(gallery["line"]) as fig:
        if dropped is not None:
            fig.axes[0].lines[dropped].remove()
        fig.savefig(tmp_path / "new.png", dpi=DPI)
    moved = compare_images(BASELINES / "test_plot_line.png", tmp_path / "new.png", TOLERANCE)
    assert (moved is None) == (dropped is None)


def test_the_rounding_of_another_processor_is_not_caught(gallery, tmp_path):
    figure = gallery["line"].model_copy(deep=True)
    for layer in figure.panels[0].layers:
        layer.y[:] = [value * (1 + 1e-6 * (-1) ** i) for i, value in enumerate(layer.y)]
    with drawn(figure) as fig:
        fig.savefig(tmp_path / "new.png", dpi=DPI)
    assert compare_images(BASELINES / "test_plot_line.png", tmp_path / "new.png", TOLERANCE) is None
