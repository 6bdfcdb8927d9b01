"""Draw a study's figures and tables."""

from pathlib import Path

from fracdengue.pipeline.logs import logged
from fracdengue.report.outputs import write_outputs
from fracdengue.report.results import StoredResults

with logged(snakemake):
    result = Path(snakemake.input.results)
    write_outputs(StoredResults.read(result), result.parents[1])
