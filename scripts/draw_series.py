"""Draw a series' fit."""

from fracdengue.pipeline.logs import logged
from fracdengue.pipeline.series_outputs import draw_series

with logged(snakemake):
    draw_series(snakemake.input.figures, snakemake.output.folder)
