"""The shape of the config. Each study's own settings are in its paper's `settings.py`."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, NonNegativeInt

from fracdengue.papers.ahman.settings import STUDIES as AHMAN
from fracdengue.papers.akter.settings import STUDIES as AKTER
from fracdengue.papers.hanif.settings import STUDIES as HANIF
from fracdengue.papers.sk.settings import STUDIES as SK
from fracdengue.papers.tang.settings import STUDIES as TANG
from fracdengue.studies.assumptions import Setup
from fracdengue.studies.claims import Claim, Finding
from fracdengue.studies.settings import FileName, Section, Sweep

#: The schema of `studies`, for the papers that have code of their own.
STUDIES = {"sk": SK, "akter": AKTER, "hanif": HANIF, "tang": TANG, "ahman": AHMAN}
_TARGETS = (
    *("all", "data", "calibration", "sensitivity", "stability", "scenarios", "control", "memory"),
    *("seasons", "series", "figures", "claims", "report", "docs"),
)

Samples = Annotated[int, Field(ge=1, le=10_000)]


class Drawing(Section):
    """The names of one study's figures and tables."""

    figures: list[FileName] = []
    tables: list[FileName] = []


class Paper(Setup):
    title: str
    authors: str
    citation: str
    #: The figure that shows the flow diagram.
    diagram: FileName | None = None
    sweeps: dict[FileName, Sweep] = {}
    #: By study. A study's `quick` block replaces some of its settings in a quick run.
    studies: dict[str, dict[str, Any]] = {}
    drawing: dict[str, Drawing] = {}
    claims: dict[str, Claim] = {}
    findings: dict[str, Finding] = {}
    #: False for a paper that names no numerical scheme, so that none is credited to it.
    prints_scheme: bool = True

    def to_judge(self) -> dict[str, Any]:
        """All that the verdicts depend on, beside the studies' results."""
        inferred: dict[str, list[str]] = {}
        for name, assumption in self.assumptions.items():
            for claim in assumption.inferred_from:
                inferred.setdefault(claim, []).append(name)
        return self.model_dump(mode="json", include={"claims", "findings"}) | {"inferred": inferred}


def _names_a_target(name: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name) or name in _TARGETS:
        raise ValueError(
            "a paper's name is a target's, so use lower-case letters, digits and _, and none of "
            + ", ".join(_TARGETS)
        )
    return name


class Config(Section):
    seed: NonNegativeInt
    quick: bool
    assumption_samples: Samples
    quick_assumption_samples: Samples
    papers: dict[Annotated[str, AfterValidator(_names_a_target)], Paper]
    #: The user's own case series; `pipeline.series` checks each.
    series: dict[Annotated[str, BeforeValidator(str)], dict[str, Any]] = {}
