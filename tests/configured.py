"""Studies as the shipped config sets them up, to be run without Snakemake."""

from pathlib import Path

from fracdengue.pipeline.config import load_config
from fracdengue.pipeline.jobs import job_of, study_settings
from fracdengue.studies.context import Context

ROOT = Path(__file__).parents[1]


def configured(**overrides):
    return load_config([ROOT / "config"], overrides)


def jobs_of(config):
    """Each study's job, by the name of its rule."""
    return {
        f"{paper}_{study}": job_of(config, paper, study, settings)
        for paper, studies in study_settings(config).items()
        for study, settings in studies.items()
    }


def context_of(config, paper, study, checkpoints):
    alone = config.model_copy(update={"papers": {paper: config.papers[paper]}})
    settings = study_settings(alone)[paper][study]
    return Context(job_of(config, paper, study, settings), settings, checkpoints)
