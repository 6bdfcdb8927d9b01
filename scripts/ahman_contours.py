"""Ahman's R0 over pairs of parameters: Figures 5 to 9."""

from fracdengue.papers.ahman.sensitivity import contours
from fracdengue.papers.ahman.settings import Contours
from fracdengue.pipeline.running import running

with running(snakemake, Contours) as study:
    study.store(contours(study.context))
