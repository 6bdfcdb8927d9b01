"""Hanif's equilibria and eigenvalues, and evidence on the theorems."""

from fracdengue.papers.hanif.settings import Stability
from fracdengue.papers.hanif.stability import theorems
from fracdengue.pipeline.running import running

with running(snakemake, Stability) as study:
    study.store(theorems(study.context))
