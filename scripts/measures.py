"""Measure a paper's numbers, formulas and trends, and search its assumptions."""

from fracdengue.pipeline.running import running
from fracdengue.studies.claims import Measures
from fracdengue.studies.measures import measure_claims

with running(snakemake, Measures) as study:
    study.store(measure_claims(study.context))
