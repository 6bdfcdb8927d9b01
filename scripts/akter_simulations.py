"""Akter's model beside the counts, at Table 2's values and at our fitted ones."""

import pandas as pd

from fracdengue.papers.akter.scenarios import simulations
from fracdengue.papers.akter.settings import Simulations
from fracdengue.pipeline.running import running
from fracdengue.studies.observations import read_observations

with running(snakemake, Simulations) as study:
    cases = read_observations(snakemake.input.bangladesh)
    fitted = pd.read_csv(snakemake.input.curves)
    study.store(simulations(study.context, cases, fitted))
