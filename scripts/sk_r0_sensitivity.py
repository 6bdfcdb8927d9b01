"""PRCC of Sk's R0 on a Latin hypercube."""

from fracdengue.papers.sk.sensitivity import r0_sensitivity
from fracdengue.papers.sk.settings import R0Sensitivity
from fracdengue.pipeline.running import running

with running(snakemake, R0Sensitivity) as study:
    study.store(r0_sensitivity(study.context))
