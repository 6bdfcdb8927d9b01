"""Whether memory helps Akter's model on the Bangladesh series."""

from fracdengue.papers.akter.memory import memory
from fracdengue.papers.akter.settings import Memory
from fracdengue.pipeline.running import running
from fracdengue.studies.observations import read_observations

with running(snakemake, Memory) as study:
    cases = read_observations(snakemake.input.bangladesh)
    study.store(memory(study.context, cases))
