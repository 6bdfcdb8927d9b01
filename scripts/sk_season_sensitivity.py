"""PRCC and Sobol indices of a season's cases, from the fitted initial state: Sk's Figure 2."""

import json
from pathlib import Path

from fracdengue.papers.sk.sensitivity import season_sensitivity
from fracdengue.papers.sk.settings import SeasonSensitivity
from fracdengue.pipeline.running import running

with running(snakemake, SeasonSensitivity) as study:
    initial = json.loads(Path(snakemake.input.initial_state).read_bytes())
    study.store(season_sensitivity(study.context, initial))
