"""What a study is given: its settings, its paper's problem, and random streams."""

import zlib
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np

from fracdengue.errors import SolverError
from fracdengue.models.problem import Problem
from fracdengue.report.results import Measurement
from fracdengue.studies.assumptions import Assumption, Scenario
from fracdengue.studies.job import Job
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


Measure = Callable[[Scenario], dict[str, Measurement]]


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

    @cached_property
    def alternatives(self) -> list[Scenario]:
        """A seeded sample of plausible assumptions, the same for every study of the paper."""
        count, setup = self.job.assumption_samples, self.job.setup
        drawn = {
            name: _draw(assumption, count, self.rng(f"assumption {name}"))
            for name, assumption in setup.assumptions.items()
            if assumption.is_varied
        }
        rows = zip(*drawn.values(), strict=True)
        return [setup.scenario(dict(zip(drawn, row, strict=True))) for row in rows]

    def under_assumptions(self, measure: Measure) -> dict[str, Measurement]:
        """Measure under the default assumptions and then under each sampled alternative."""
        defaults = measure(self.scenario)
        others = [_attempt(measure, scenario) for scenario in self.alternatives]
        failed = Measurement(computed=None)
        return {
            claim: measurement.model_copy(
                update={"alternatives": [_bare(other.get(claim, failed)) for other in others]}
            )
            for claim, measurement in defaults.items()
        }


def _attempt(measure: Measure, scenario: Scenario) -> dict[str, Measurement]:
    try:
        return measure(scenario)
    except SolverError:
        return {}  # counted, and reported with the verdict, as not measured


def _bare(measurement: Measurement) -> Measurement:
    return Measurement(computed=measurement.computed, published=measurement.published)


def _draw(assumption: Assumption, count: int, rng: np.random.Generator) -> list[Any]:
    def stratified() -> np.ndarray:
        return (rng.permutation(count) + rng.random(count)) / count

    if assumption.between:
        low, high = assumption.between
        return (low + (high - low) * stratified()).tolist()
    if assumption.choices:
        return [assumption.choices[int(u * len(assumption.choices))] for u in stratified()]

    def scaled(value: Any) -> list[float]:
        return (value * assumption.factor ** (2 * stratified() - 1)).tolist()

    if not isinstance(assumption.value, dict):
        return scaled(assumption.value)
    columns = {name: scaled(value) for name, value in assumption.value.items()}
    return [{name: column[i] for name, column in columns.items()} for i in range(count)]
