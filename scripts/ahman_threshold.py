"""Ahman's equilibria, R0, local stability and the bifurcation at R0 = 1."""

from fracdengue.papers.ahman.settings import Threshold
from fracdengue.papers.ahman.stability import threshold
from fracdengue.pipeline.running import running

with running(snakemake, Threshold) as study:
    study.store(threshold(study.context))
