"""MCMC for Sk's model as the paper does it: DRAM on the theta scheme."""

from fracdengue.calibration.netcdf import save_posterior
from fracdengue.papers.sk.mcmc import published_posterior
from fracdengue.papers.sk.settings import Dram
from fracdengue.pipeline.running import running
from fracdengue.studies.observations import read_observations

with running(snakemake, Dram) as study:
    cases = read_observations(snakemake.input.san_juan)
    chain, results = published_posterior(study.context, cases)
    save_posterior(snakemake.output.chain, *chain)
    study.store(results)
