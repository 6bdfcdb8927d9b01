"""MCMC for Sk's model as the paper does it: DRAM on the theta scheme."""

from fracdengue.papers.sk.mcmc import published_posterior
from fracdengue.papers.sk.settings import Dram
from fracdengue.pipeline.running import running
from fracdengue.studies.observations import read_observations

with running(snakemake, Dram) as study:
    cases = read_observations(snakemake.input.san_juan)
    posterior, notes, results = published_posterior(study.context, cases)
    posterior.write(snakemake.output.chain, notes)
    study.store(results)
