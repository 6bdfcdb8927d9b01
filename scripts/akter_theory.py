"""Akter's bounds, equilibria, Lyapunov functions and q-HATM series."""

from fracdengue.papers.akter.settings import Theory
from fracdengue.papers.akter.stability import theory
from fracdengue.pipeline.running import running

with running(snakemake, Theory) as study:
    study.store(theory(study.context))
