"""Akter's R0 and its sensitivity indices: Tables 2 and 3."""

from fracdengue.papers.akter.sensitivity import sensitivity
from fracdengue.papers.akter.settings import Sensitivity
from fracdengue.pipeline.running import running

with running(snakemake, Sensitivity) as study:
    study.store(sensitivity(study.context))
