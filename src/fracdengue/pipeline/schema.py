"""The shape of the config. Each study's own settings are in its paper's `settings.py`."""

from typing import Annotated, Any

from pydantic import Field, NonNegativeInt, PositiveInt

from fracdengue.report.claim import Claim
from fracdengue.studies.assumptions import Setup
from fracdengue.studies.settings import FileName, Section, Sweep


class Paper(Setup):
    title: str
    authors: str
    citation: str
    #: The figure that shows the flow diagram.
    diagram: FileName | None = None
    sweeps: dict[FileName, Sweep] = {}
    #: By study. A study's `quick` block replaces some of its settings in a quick run.
    studies: dict[str, dict[str, Any]] = {}
    claims: dict[str, Claim] = {}


class Config(Section):
    seed: NonNegativeInt
    quick: bool
    assumption_samples: PositiveInt
    quick_assumption_samples: PositiveInt
    papers: dict[Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")], Paper]
    #: The user's own case series; `pipeline.series` checks each.
    series: dict[FileName, dict[str, Any]] = {}
