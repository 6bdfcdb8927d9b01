"""Fit one of the config's series."""

from pathlib import Path

from fracdengue.pipeline.logs import logged
from fracdengue.pipeline.series_fit import fit_series

with logged(snakemake, Path(snakemake.output.record).parent):
    fit_series(
        snakemake.params.job, snakemake.params.code, snakemake.output.figures, snakemake.threads
    )
