"""Rewrite the parts of the manual that follow from a full run."""

from fracdengue.pipeline.logs import logged
from fracdengue.pipeline.publishing import write_docs

with logged(snakemake):
    files = snakemake.input
    write_docs(snakemake.params.config, files.studies, files.verdicts, snakemake.params.stages)
