"""The memory test on each San Juan season. It is long, so only the target `seasons` asks for it."""

from fracdengue.papers.sk.memory import memory_by_season
from fracdengue.pipeline.running import running
from fracdengue.studies.observations import read_observations
from fracdengue.studies.settings import MemorySettings

with running(snakemake, MemorySettings) as study:
    cases = read_observations(snakemake.input.san_juan)
    study.store(memory_by_season(study.context, cases))
