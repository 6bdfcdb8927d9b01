"""Sk's equilibria, Routh-Hurwitz conditions and global results."""

from fracdengue.papers.sk.settings import Stability
from fracdengue.papers.sk.stability import stability
from fracdengue.pipeline.running import running

with running(snakemake, Stability) as study:
    study.store(stability(study.context))
