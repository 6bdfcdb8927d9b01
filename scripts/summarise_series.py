"""One row for each series."""

from fracdengue.pipeline.logs import logged
from fracdengue.pipeline.series_outputs import summarise_series

with logged(snakemake):
    records = dict(zip(snakemake.params.names, snakemake.input.records, strict=True))
    summarise_series(records, snakemake.output.table)
