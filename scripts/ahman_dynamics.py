"""Ahman's Figure 2, and what the paper says of its curves."""

from fracdengue.papers.ahman.scenarios import dynamics
from fracdengue.papers.ahman.settings import Dynamics
from fracdengue.pipeline.running import running

with running(snakemake, Dynamics) as study:
    study.store(dynamics(study.context))
