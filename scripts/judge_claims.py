"""Compare each claim with its measurement."""

from fracdengue.pipeline.judging import write_claims
from fracdengue.pipeline.logs import logged

with logged(snakemake.log[0]):
    write_claims(snakemake.params.claims, snakemake.input, snakemake.output[0])
