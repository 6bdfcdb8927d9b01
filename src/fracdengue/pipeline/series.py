"""The series that the config lists, checked before anything runs."""

import re
from pathlib import Path
from typing import Annotated

from pydantic import Field

from fracdengue.casefiles.selection import Selection
from fracdengue.errors import InputError
from fracdengue.models.catalogue import is_model_file, load_model
from fracdengue.pipeline.config import validated
from fracdengue.pipeline.schema import Config
from fracdengue.sources import code_fingerprint
from fracdengue.storage import checksum
from fracdengue.studies.settings import Section


class Series(Selection):
    """The arguments of `fracdengue fit`, under the names of its options."""

    file: Annotated[str, Field(min_length=1)]
    population: Annotated[float, Field(ge=1, le=1e10)]
    model: str = "sk"
    seasonal: bool | None = None
    memory: bool = False

    @property
    def files(self) -> list[str]:
        """Those that exist. A missing one fails this series when it runs, and no other."""
        named = [self.file, *[self.model] * is_model_file(self.model)]
        return [name for name in named if Path(name).is_file()]


class SeriesJob(Section):
    name: str
    series: Series
    seed: int
    quick: bool
    #: Of its files. As inputs of the rule, any braces in their names would be read as wildcards.
    checksums: list[str]

    @property
    def code(self) -> str:
        """A fingerprint of the source files that the job runs."""
        model = self.series.model
        declaration = [] if is_model_file(model) else [f"fracdengue.models.{model}"]
        return code_fingerprint("fracdengue.pipeline.series_fit", *declaration)


def plan_series(config: Config) -> dict[str, SeriesJob]:
    """By the name of the series' folder."""
    jobs: dict[str, SeriesJob] = {}
    for name, given in config.series.items():
        series = validated(Series, given, f"series.{name}")
        if not is_model_file(series.model):
            try:
                load_model(series.model)
            except InputError as error:
                raise InputError(f"Config key series.{name}.model: {error}") from None
        folder = _folder_of(name)
        if folder.casefold() in {"summary.csv", *map(str.casefold, jobs)}:
            raise InputError(f"Config key series.{name}: the folder {folder} is taken. Rename it.")
        jobs[folder] = SeriesJob(
            name=name,
            series=series,
            seed=config.seed,
            quick=config.quick,
            checksums=[*map(checksum, series.files)],
        )
    return jobs


def _folder_of(name: str) -> str:
    """The name itself, but for what a path or Snakemake cannot hold."""
    plain = re.sub(r"[\x00-\x1f/\\<>]", "-", name.replace("{", "(").replace("}", ")"))
    return plain.strip(" .")[:100] or "-"
