"""Compare each claim with its measurement."""

from fracdengue.pipeline.judging import write_verdicts
from fracdengue.pipeline.logs import logged

with logged(snakemake):
    write_verdicts(
        snakemake.params.claims, snakemake.input, snakemake.output.claims, snakemake.output.findings
    )
