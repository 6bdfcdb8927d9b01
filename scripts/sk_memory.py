"""Whether memory helps Sk's model on the San Juan season."""

from fracdengue.papers.sk.memory import memory
from fracdengue.papers.sk.settings import Memory
from fracdengue.pipeline.running import running
from fracdengue.studies.observations import read_observations

with running(snakemake, Memory) as study:
    cases = read_observations(snakemake.input.san_juan)
    study.store(memory(study.context, cases))
