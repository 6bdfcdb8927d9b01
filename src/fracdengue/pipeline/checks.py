"""Checks of a paper's config that its schema cannot make alone."""

from collections.abc import Mapping
from typing import Any

from pydantic import create_model

from fracdengue.errors import InputError, unknown_name
from fracdengue.pipeline.config import validated
from fracdengue.pipeline.schema import Paper
from fracdengue.studies.assumptions import Setup
from fracdengue.studies.settings import Section, Study


def check_assumptions(name: str, paper: Paper, study: Study, *, required: bool) -> None:
    """Those that the study reads exist, and each value that they can take has its type."""
    for label in study.assumptions:
        key, given = f"papers.{name}.assumptions.{label}", paper.assumptions.get(label)
        if given is None and required:
            raise InputError(f"Config key {key} is missing, and {study.name} reads it. Add it.")
        if given is not None and isinstance(study.assumptions, Mapping):
            values = {"value": given.value, "between": given.between, "choices": given.choices}
            validated(_assumption_of(study.assumptions[label]), values, key)


def _assumption_of(kind: Any) -> type[Section]:
    return create_model(
        "Assumption",
        __base__=Section,
        value=(kind, ...),
        between=(list[kind] | None, None),
        choices=(list[kind] | None, None),
    )


def check_values(name: str, paper: Paper) -> None:
    """Names and ranges that only the model can judge."""
    key = f"papers.{name}.model"
    try:
        bare = Setup(model=paper.model).scenario().problem
        for parameter, value in paper.parameters.items():
            key = f"papers.{name}.parameters.{parameter}"
            bare.changed({parameter: value})
        for state, value in paper.initial.items():
            key = f"papers.{name}.initial.{state}"
            bare.changed(initial={state: value})
        for label, assumption in paper.assumptions.items():
            key = f"papers.{name}.assumptions.{label}"
            alone = Setup(model=paper.model, assumptions={label: assumption})
            for option in (assumption.value, *(assumption.between or assumption.choices or ())):
                alone.scenario({label: option})
        for label, sweep in paper.sweeps.items():
            key = f"papers.{name}.sweeps.{label}"
            for value in [] if sweep.vary in bare.initial else sweep.values:
                bare.changed({**sweep.parameters, sweep.vary: value})
            for column in set(sweep.show) - set(bare.model.columns):
                raise unknown_name("column to show", column, bare.model.columns)
            if not sweep.until and "horizon" not in paper.assumptions:
                raise InputError("This paper has no horizon to fall back on. Add `until`.")
    except InputError as error:
        raise InputError(f"Config key {key}: {error}") from None
