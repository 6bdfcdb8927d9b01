"""Sk's seven strategies, by the paper's sweep and at the optimum: Tables 2 and 3."""

import json
from pathlib import Path

from fracdengue.calibration.netcdf import load_draws
from fracdengue.papers.sk.control import control
from fracdengue.papers.sk.settings import Strategies
from fracdengue.pipeline.running import running

with running(snakemake, Strategies) as study:
    initial = json.loads(Path(snakemake.input.initial_state).read_bytes())
    dram, posterior = load_draws(snakemake.input.dram), load_draws(snakemake.input.posterior)
    study.store(control(study.context, initial, dram, posterior))
