"""Akter and Jin's Table 1, as a monthly series."""

from pathlib import Path

from fracdengue.pipeline.ingestion import ingest_bangladesh
from fracdengue.pipeline.logs import logged

with logged(snakemake):
    table = Path(__file__).parents[1] / "resources" / "bangladesh.csv"
    ingest_bangladesh(table, snakemake.output.series)
