"""What Tang says of the simulations, and the range of the Laplace-Adomian series."""

from fracdengue.papers.tang.scenarios import dynamics
from fracdengue.papers.tang.settings import Dynamics
from fracdengue.pipeline.running import running

with running(snakemake, Dynamics) as study:
    study.store(dynamics(study.context))
