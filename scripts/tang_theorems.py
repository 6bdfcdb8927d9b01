"""Tang's threshold, positivity and Ulam-Hyers bounds."""

from fracdengue.papers.tang.settings import Theorems
from fracdengue.papers.tang.stability import theorems
from fracdengue.pipeline.running import running

with running(snakemake, Theorems) as study:
    study.store(theorems(study.context))
