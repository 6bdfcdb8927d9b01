"""What Hanif says of order and treatment, and the error of the paper's scheme."""

from fracdengue.papers.hanif.scenarios import dynamics
from fracdengue.papers.hanif.settings import Dynamics
from fracdengue.pipeline.running import running

with running(snakemake, Dynamics) as study:
    study.store(dynamics(study.context))
