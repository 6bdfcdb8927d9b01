"""Sk's Figure 1 and Table 4, and whether the two posteriors can be trusted."""

import json
from pathlib import Path

from fracdengue.calibration.netcdf import load_draws, load_notes
from fracdengue.papers.sk.estimates import estimates
from fracdengue.papers.sk.settings import Estimates
from fracdengue.pipeline.running import running
from fracdengue.studies.observations import read_observations

with running(snakemake, Estimates) as study:
    results = estimates(
        study.context,
        cases=read_observations(snakemake.input.san_juan),
        dram=load_draws(snakemake.input.dram),
        notes=load_notes(snakemake.input.dram),
        posterior=load_draws(snakemake.input.posterior),
        means=json.loads(Path(snakemake.input.means).read_bytes()),
    )
    study.store(results)
