"""Hanif's optimal treatment at each order, by the paper's sweep and at the optimum."""

from fracdengue.papers.hanif.control import control
from fracdengue.papers.hanif.settings import Treatment
from fracdengue.pipeline.running import running

with running(snakemake, Treatment) as study:
    study.store(control(study.context))
