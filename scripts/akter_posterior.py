"""Least squares, then emcee, for Akter's model on the Bangladesh series."""

from fracdengue.papers.akter.mcmc import posterior
from fracdengue.papers.akter.settings import Mcmc
from fracdengue.pipeline.running import running
from fracdengue.storage import write_text
from fracdengue.studies.observations import read_observations

with running(snakemake, Mcmc) as study:
    cases = read_observations(snakemake.input.bangladesh)
    sample, notes, curves, results = posterior(study.context, cases)
    sample.write(snakemake.output.posterior, notes)
    write_text(snakemake.output.curves, curves.to_csv(index=False, lineterminator="\n"))
    study.store(results)
