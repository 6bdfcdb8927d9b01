"""Tell the whole run, in one HTML file."""

from fracdengue.pipeline.gathering import gather
from fracdengue.pipeline.logs import logged
from fracdengue.pipeline.publishing import write_report

with logged(snakemake):
    files = snakemake.input
    contents = gather(
        snakemake.params.config,
        files.studies,
        files.claims,
        files.findings,
        files.provenance,
        files.series,
    )
    write_report(contents, snakemake.output[0], snakemake.threads)
