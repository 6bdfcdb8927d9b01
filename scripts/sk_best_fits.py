"""Least squares for Sk's model on the San Juan season: free, and under three restrictions."""

import json

from fracdengue.papers.sk.calibration import best_fits
from fracdengue.papers.sk.settings import BestFits
from fracdengue.pipeline.running import running
from fracdengue.storage import write_text
from fracdengue.studies.observations import read_observations

with running(snakemake, BestFits) as study:
    cases = read_observations(snakemake.input.san_juan)
    initial, results = best_fits(study.context, cases)
    write_text(snakemake.output.initial_state, json.dumps(initial, indent=1))
    study.store(results)
