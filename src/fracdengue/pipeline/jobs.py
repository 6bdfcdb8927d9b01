"""Check what the config says of each study, and turn it into that study's job."""

from collections import Counter
from pathlib import Path
from typing import Any

from pydantic import create_model

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.catalogue import is_model_file
from fracdengue.pipeline.claim_checks import check_claims, names_read
from fracdengue.pipeline.config import config_key, merged, validated
from fracdengue.pipeline.schema import STUDIES, Config, Drawing, Paper
from fracdengue.sources import code_fingerprint
from fracdengue.studies.assumptions import Setup
from fracdengue.studies.claims import Criterion, Measures, Question
from fracdengue.studies.job import Job
from fracdengue.studies.settings import Section, StudySettings, Sweeps


def study_settings(config: Config) -> dict[str, dict[str, StudySettings]]:
    """Each study's settings, by paper and study. Raises InputError for any mistake in a paper."""
    return {name: _checked(name, paper, config.quick) for name, paper in config.papers.items()}


def job_of(config: Config, name: str, study: str, settings: StudySettings, *code: Path) -> Job:
    """`code` are the files from which all that the study runs is imported."""
    paper = config.papers[name]
    claims = {key: claim for key, claim in paper.claims.items() if claim.measured_by == study}
    read = set(settings.assumes).union(*(names_read(paper, claim) for claim in claims.values()))
    used = {
        # Neither of these changes a result.
        key: assumption.model_copy(update={"reason": "", "inferred_from": []})
        for key, assumption in paper.assumptions.items()
        if assumption.sets or key in read
    }
    is_file = is_model_file(paper.model)
    declaration = Path(paper.model) if is_file else f"fracdengue.models.{paper.model}"
    samples = config.quick_assumption_samples if config.quick else config.assumption_samples
    return Job(
        paper=name,
        study=study,
        setup=Setup(
            model=paper.model,
            parameters=paper.parameters,
            initial=paper.initial,
            assumptions=used,
            formulas=paper.formulas if claims else {},
        ),
        settings=settings.model_dump(mode="json"),
        criteria={key: one.part(Criterion) for key, one in claims.items() if not one.remark},
        seed=config.seed,
        quick=config.quick,
        assumption_samples=samples,
        code=code_fingerprint(declaration, *code),
    )


def drawings(paper: Paper) -> dict[str, Drawing]:
    """The figures and tables of each study that has any."""
    swept = [*filter(None, [paper.diagram]), *paper.sweeps]
    trends = ["trends"] * any(claim.trend for claim in paper.claims.values())
    implied = {"sweeps": Drawing(figures=swept), "measures": Drawing(tables=trends)}
    return {name: x for name, x in (paper.drawing | implied).items() if x.figures or x.tables}


def _checked(name: str, paper: Paper, quick: bool) -> dict[str, StudySettings]:
    _check_values(name, paper)
    schemas = STUDIES.get(name, {})
    for section, given in (("studies", paper.studies), ("drawing", paper.drawing)):
        for key in sorted(given.keys() - schemas.keys()):
            error = unknown_name("study", key, schemas)
            raise InputError(f"Config key papers.{name}.{section}.{key}: {error}")
    studies = {}
    for study, schema in schemas.items():
        key = f"papers.{name}.studies.{study}"
        studies[study] = _settings(schema, paper.studies.get(study, {}), key, quick)
        for label in sorted(schema.assumes.keys() - paper.assumptions.keys()):
            key = f"papers.{name}.assumptions.{label}"
            raise InputError(f"Config key {key} is missing, and {study} reads it. Add it.")
    if paper.sweeps or paper.diagram:
        studies["sweeps"] = Sweeps(
            sweeps=paper.sweeps, diagram=paper.diagram, prints_scheme=paper.prints_scheme
        )
    check_claims(name, paper, schemas)
    if questions := {key: x.part(Question) for key, x in paper.claims.items() if not x.study}:
        studies["measures"] = Measures(questions=questions, prints_scheme=paper.prints_scheme)
    for settings in studies.values():
        _check_assumptions(name, paper, settings)
    figures = Counter(figure for one in drawings(paper).values() for figure in one.figures)
    for figure in (figure for figure, count in figures.items() if count > 1):
        raise InputError(f"Config key papers.{name}.sweeps.{figure} is taken. Rename it.")
    return studies


def _settings(
    schema: type[StudySettings], given: dict[str, Any], key: str, quick: bool
) -> StudySettings:
    given = dict(given)
    changes = given.pop("quick", {})
    if not isinstance(changes, dict):
        raise InputError(f"Config key {key}.quick must hold the settings for a quick run.")
    full = validated(schema, given, key)
    shortened = validated(schema, merged(given, changes), f"{key}.quick")
    return shortened if quick else full


def _check_assumptions(name: str, paper: Paper, settings: StudySettings) -> None:
    """Each value that an assumption can take has the type that the study needs."""
    for label, kind in settings.assumes.items():
        if given := paper.assumptions.get(label):
            schema = create_model(
                "Assumption",
                __base__=Section,
                value=(kind, ...),
                between=(list[kind] | None, None),  # type: ignore[valid-type]
                choices=(list[kind] | None, None),  # type: ignore[valid-type]
            )
            values = {"value": given.value, "between": given.between, "choices": given.choices}
            validated(schema, values, f"papers.{name}.assumptions.{label}")


def _check_values(name: str, paper: Paper) -> None:
    """Names and ranges that only the model can judge."""
    with config_key(f"papers.{name}.model"):
        bare = Setup(model=paper.model).scenario().problem
    for parameter, value in paper.parameters.items():
        with config_key(f"papers.{name}.parameters.{parameter}"):
            bare.changed({parameter: value})
    for state, value in paper.initial.items():
        with config_key(f"papers.{name}.initial.{state}"):
            bare.changed(initial={state: value})
    for label, assumption in paper.assumptions.items():
        with config_key(f"papers.{name}.assumptions.{label}"):
            alone = Setup(model=paper.model, assumptions={label: assumption})
            for option in (assumption.value, *(assumption.between or assumption.choices or ())):
                alone.scenario({label: option})
    for label, sweep in paper.sweeps.items():
        with config_key(f"papers.{name}.sweeps.{label}"):
            for value in [] if sweep.vary in bare.initial else sweep.values:
                bare.changed({**sweep.parameters, sweep.vary: value})
            for column in set(sweep.columns) - set(bare.model.columns):
                raise unknown_name("column to show", column, bare.model.columns)
            if not sweep.until and "horizon" not in paper.assumptions:
                raise InputError("This paper has no horizon to fall back on. Add `until`.")
