"""MCMC for Sk's model on the San Juan season, with emcee."""

import json

from fracdengue.papers.sk.mcmc import checked_posterior
from fracdengue.papers.sk.settings import Mcmc
from fracdengue.pipeline.running import running
from fracdengue.storage import write_text
from fracdengue.studies.observations import read_observations

with running(snakemake, Mcmc) as study:
    cases = read_observations(snakemake.input.san_juan)
    posterior, notes, means, results = checked_posterior(study.context, cases)
    posterior.write(snakemake.output.posterior, notes)
    write_text(snakemake.output.means, json.dumps(means, indent=1))
    study.store(results)
