"""One row for each series."""

from fracdengue.pipeline.logs import logged
from fracdengue.pipeline.series_outputs import summarise_series

with logged(snakemake.log[0]):
    summarise_series(snakemake.input.records, snakemake.output.table)
