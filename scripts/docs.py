"""Rewrite the parts of the manual that follow from a full run."""

from pathlib import Path

from fracdengue.pipeline.logs import logged
from fracdengue.pipeline.publishing import write_docs

with logged(snakemake):
    files = snakemake.input
    write_docs(snakemake.params.config, files.studies, files.claims, Path("docs", "papers"))
