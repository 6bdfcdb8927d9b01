"""What a study is given: its settings, its paper's problem, and random streams."""

import zlib
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np

from fracdengue.models.problem import Problem
from fracdengue.report.results import Measurement
from fracdengue.studies.assumptions import Assumption, Scenario
from fracdengue.studies.job import Job
from fracdengue.studies.search import Cases, Measure, axes_of, search_assumptions
from fracdengue.studies.settings import StudySettings

Result = TypeVar("Result")
Settings = TypeVar("Settings", bound=StudySettings, covariant=True)


def once_per_case(
    measure: Callable[[Scenario], Result],
    reads: Collection[str] = (),
    ignores: Collection[str] = (),
) -> Callable[[Scenario], Result]:
    """`reads` are the assumptions that it takes by name; `ignores`, parameters without effect."""
    known: dict[tuple, Result] = {}

    def remembering(scenario: Scenario) -> Result:
        problem = scenario.problem
        values = [value for name, value in problem.parameters.items() if name not in ignores]
        named = [repr(scenario[name]) for name in reads]
        case = (problem.model, *values, *problem.initial.values(), *named)
        if case not in known:
            known[case] = measure(scenario)
        return known[case]

    return remembering


@dataclass(frozen=True)
class Context(Generic[Settings]):
    job: Job
    settings: Settings
    #: A folder that survives an interrupted run, and is used again only for the very same job.
    checkpoints: Path
    cores: int = 1

    @cached_property
    def scenario(self) -> Scenario:
        return self.job.setup.scenario()

    @property
    def problem(self) -> Problem:
        return self.scenario.problem

    def seed(self, purpose: str) -> int:
        """Each purpose has its own stream, so that adding one leaves the others unchanged."""
        return zlib.crc32(f"{self.job.seed} {self.job.paper} {purpose}".encode())

    def rng(self, purpose: str) -> np.random.Generator:
        return np.random.default_rng(self.seed(purpose))

    def choices(self, name: str) -> list[Any]:
        """Each value that an assumption lists or bounds, its own first."""
        assumption = self.job.setup.assumptions[name]
        others = assumption.choices or assumption.between or ()
        return [assumption.value, *(one for one in others if one != assumption.value)]

    def assuming(self, values: Mapping[str, Any]) -> "Context[Settings]":
        """With these assumptions settled, so that no search varies them."""
        setup = self.job.setup
        assumptions = {
            name: Assumption(value=values[name], reason="", sets=x.sets) if name in values else x
            for name, x in setup.assumptions.items()
        }
        setup = setup.model_copy(update={"assumptions": assumptions})
        return replace(self, job=self.job.model_copy(update={"setup": setup}))

    def under_assumptions(
        self, measure: Measure, only: Collection[str] | None = None
    ) -> dict[str, Measurement]:
        """Measure under the default assumptions, and search the others for a different outcome.

        `only` names the assumptions to vary, where the rest are known to have no effect.
        """
        setup = self.job.setup
        axes = [axis for axis in axes_of(setup.assumptions) if only is None or axis.name in only]
        cases = Cases(setup, axes, measure, self.scenario)
        return search_assumptions(cases, self.job.criteria, self.job.assumption_samples)
