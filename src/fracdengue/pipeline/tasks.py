"""Find each paper's studies, check their settings, and name the files that they make."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.catalogue import is_model_file
from fracdengue.pipeline.checks import check_assumptions, check_values
from fracdengue.pipeline.config import merged, validated
from fracdengue.pipeline.schema import Config
from fracdengue.sources import PACKAGE, code_fingerprint
from fracdengue.studies.assumptions import Job, Setup
from fracdengue.studies.settings import SAN_JUAN, Scenarios, Section, Study, scenarios_study

RESULTS = "results"


@dataclass(frozen=True)
class Task:
    """A study of one paper, ready for Snakemake."""

    study: Study
    job: Job
    reads: tuple[str, ...]

    @property
    def rule(self) -> str:
        return f"{self.job.paper}_{self.study.name}"

    @property
    def priority(self) -> int:
        """Long studies and those that others wait for go first, so that no core ends up idle."""
        return self.study.minutes + 10 * bool(self.study.writes)

    @property
    def result(self) -> str:
        return f"{RESULTS}/{self.job.paper}/studies/{self.study.name}.json"

    @property
    def inputs(self) -> list[str]:
        return [f"{RESULTS}/{name}" for name in self.reads]

    @property
    def outputs(self) -> list[str]:
        return [f"{RESULTS}/{name}" for name in self.study.writes]

    @property
    def drawn(self) -> list[str]:
        folder = f"{RESULTS}/{self.job.paper}"
        figures, tables = self.study.figures, self.study.tables
        return [
            *(f"{folder}/figures/{name}.{x}" for name in figures for x in ("png", "pdf", "csv")),
            *(f"{folder}/tables/{name}.{x}" for name in tables for x in ("csv", "tex")),
        ]


def plan_tasks(config: Config) -> list[Task]:
    return [task for name in config.papers for task in _tasks_of(name, config)]


def _tasks_of(name: str, config: Config) -> Iterator[Task]:
    paper = config.papers[name]
    check_values(name, paper)
    studies = [(study, _settings(name, study, config)) for study in _declared_studies(name)]
    for study, _ in studies:
        check_assumptions(name, paper, study, required=True)
    for key in paper.studies.keys() - {study.name for study, _ in studies}:
        error = unknown_name("study", key, [study.name for study, _ in studies])
        raise InputError(f"Config key papers.{name}.studies.{key}: {error}")
    if paper.sweeps or paper.diagram:
        scenarios = Scenarios(sweeps=paper.sweeps, diagram=paper.diagram)
        studies.append((scenarios_study(scenarios), scenarios))
        check_assumptions(name, paper, studies[-1][0], required=False)
    for figure, count in Counter(f for study, _ in studies for f in study.figures).items():
        if count > 1:
            raise InputError(f"Config key papers.{name}.sweeps.{figure} is taken. Rename it.")
    writers = {file: study for study, _ in studies for file in study.writes}
    for study, settings in studies:
        # Whatever rests on the San Juan series, however indirectly, must know if it is a stand-in.
        indirect = [SAN_JUAN] if _rests_on(SAN_JUAN, study, writers) else []
        reads = tuple(dict.fromkeys([*study.reads, *indirect]))
        yield Task(study, _job(name, study, settings, config), reads)


def _declared_studies(paper: str) -> list[Study]:
    plans = sorted((PACKAGE / "papers" / paper).glob("settings.py"))
    modules = [".".join(plan.relative_to(PACKAGE.parent).with_suffix("").parts) for plan in plans]
    return [study for module in modules for study in import_module(module).STUDIES]


def _rests_on(file: str, study: Study, writers: dict[str, Study]) -> bool:
    upstream = (writers[name] for name in study.reads if name in writers)
    return file in study.reads or any(_rests_on(file, other, writers) for other in upstream)


def _settings(paper: str, study: Study, config: Config) -> Section:
    key = f"papers.{paper}.studies.{study.name}"
    given = dict(config.papers[paper].studies.get(study.name, {}))
    quick = given.pop("quick", {})
    if not isinstance(quick, dict):
        raise InputError(f"Config key {key}.quick must hold the settings for a quick run.")
    full = validated(study.settings, given, key)
    shortened = validated(study.settings, merged(given, quick), f"{key}.quick")
    return shortened if config.quick else full


def _job(name: str, study: Study, settings: Section, config: Config) -> Job:
    paper = config.papers[name]
    used = {
        # A reworded reason changes no result.
        key: assumption.model_copy(update={"reason": ""})
        for key, assumption in paper.assumptions.items()
        if assumption.sets or key in study.assumptions
    }
    is_file = is_model_file(paper.model)
    declaration = Path(paper.model) if is_file else f"fracdengue.models.{paper.model}"
    schema = study.settings
    samples = config.quick_assumption_samples if config.quick else config.assumption_samples
    return Job(
        paper=name,
        study=study.name,
        module=study.module,
        setup=Setup(
            model=paper.model, parameters=paper.parameters, initial=paper.initial, assumptions=used
        ),
        settings=settings.model_dump(mode="json"),
        schema_path=f"{schema.__module__}:{schema.__qualname__}",
        seed=config.seed,
        quick=config.quick,
        assumption_samples=samples,
        code=code_fingerprint(
            study.module.partition(":")[0],
            schema.__module__,
            declaration,
            "fracdengue.pipeline.running",
        ),
    )
