"""Fit one of the config's series."""

from fracdengue.pipeline.logs import logged
from fracdengue.pipeline.series_fit import fit_series

with logged(snakemake.log[0]):
    fit_series(
        snakemake.params.job, snakemake.params.code, snakemake.output.figures, snakemake.threads
    )
