"""Draw a series' fit."""

from fracdengue.pipeline.logs import logged
from fracdengue.pipeline.series_outputs import draw_series

with logged(snakemake.log[0]):
    draw_series(snakemake.input.figures, snakemake.output.folder)
