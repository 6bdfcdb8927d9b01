"""Hanif's R0, its sensitivity indices, and the treatment rate that brings it to 1."""

from fracdengue.papers.hanif.sensitivity import sensitivity
from fracdengue.pipeline.running import running
from fracdengue.studies.settings import StudySettings

with running(snakemake, StudySettings) as study:
    study.store(sensitivity(study.context))
