"""The weekly San Juan counts, or a simulated stand-in."""

from fracdengue.pipeline.ingestion import ingest_san_juan
from fracdengue.pipeline.logs import logged

with logged(snakemake):
    ingest_san_juan(snakemake.params.request, snakemake.output.series)
