"""What a rule passes to its study. Light to import: Snakemake makes one for each study."""

from typing import Any

from fracdengue.studies.assumptions import Setup
from fracdengue.studies.claims import Criterion
from fracdengue.studies.settings import Section


class Job(Section):
    """Everything from the config that one study's results depend on."""

    paper: str
    study: str
    setup: Setup
    settings: dict[str, Any]
    #: Of the claims that the study measures, for the search of the assumptions.
    criteria: dict[str, Criterion]
    seed: int
    quick: bool
    assumption_samples: int
    #: A fingerprint of the source files that the study runs.
    code: str
