"""The theta scheme's error at Table 4's means, from the fitted initial state."""

import json
from pathlib import Path

from fracdengue.papers.sk.calibration import scheme_error
from fracdengue.papers.sk.settings import SchemeError
from fracdengue.pipeline.running import running

with running(snakemake, SchemeError) as study:
    initial = json.loads(Path(snakemake.input.initial_state).read_bytes())
    study.store(scheme_error(study.context, initial))
