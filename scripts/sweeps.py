"""A paper's sweeps over a parameter, and its flow diagram."""

from fracdengue.pipeline.running import running
from fracdengue.studies.settings import Sweeps
from fracdengue.studies.sweeps import sweep_figures

with running(snakemake, Sweeps) as study:
    study.store(sweep_figures(study.context))
