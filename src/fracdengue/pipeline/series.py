"""The series that the config lists, checked before anything runs."""

import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import BeforeValidator, Field

from fracdengue.casefiles.selection import Selection
from fracdengue.errors import InputError
from fracdengue.models.catalogue import is_model_file, load_model
from fracdengue.pipeline.config import validated
from fracdengue.pipeline.schema import Config
from fracdengue.sources import code_fingerprint
from fracdengue.storage import checksum
from fracdengue.studies.settings import Section

if TYPE_CHECKING:
    from fracdengue.calibration.request import FitRequest


def _value(given: Any) -> Any:
    """A number may come in quotes, but `true` is none."""
    if isinstance(given, bool):
        raise ValueError("Give a number")
    with suppress(ValueError, TypeError):
        return float(given)
    return [*map(_value, given)] if isinstance(given, list) else given


def _ends(given: Any) -> Any:
    ends = given.split(":") if isinstance(given, str) else given
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise ValueError("Give two bounds, as [LOW, HIGH]")
    return ends


def _names(given: Any) -> Any:
    return [given] if isinstance(given, str) else given


Number = Annotated[float, BeforeValidator(_value)]


class Series(Selection):
    """The arguments of `fracdengue fit`, under the names of its options."""

    file: Annotated[str, Field(min_length=1)]
    population: Annotated[float, Field(ge=1, le=1e10)] | None = None
    model: str = "sk"
    estimate: dict[str, Annotated[tuple[Number, Number], BeforeValidator(_ends)]] = {}
    parameters: dict[str, Annotated[Any, BeforeValidator(_value)]] = Field(default={}, alias="set")
    initial: dict[str, Number] = Field(default={}, alias="init")
    observe: str = "cases"
    profile: Annotated[tuple[str, ...], BeforeValidator(_names)] = ()
    seasonal: bool | None = None
    memory: bool = False
    pool_seasons: bool = False

    def request(self) -> "FitRequest":
        # Imported late, so that a run without series need not wait for the reader and NumPy.
        from fracdengue.calibration.request import FitRequest

        names: tuple[str, ...] = ("estimate", "parameters", "initial", "observe", "profile")
        names += ("seasonal", "memory", "pool_seasons")
        return FitRequest.of(self.model, self.population, **{x: getattr(self, x) for x in names})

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
        _check(series, f"series.{name}")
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


def _check(series: Series, key: str) -> None:
    """Refuse what is wrong in the config itself. A model's file is run only by its own job."""
    if series.population is None and not series.estimate:
        raise InputError(f"Config key {key}.population is missing. Give the number of people.")
    if is_model_file(series.model):
        return
    for part, check in ((".model", lambda: load_model(series.model)), ("", series.request)):
        try:
            check()
        except InputError as error:
            raise InputError(f"Config key {key}{part}: {error}") from None


def _folder_of(name: str) -> str:
    """The name itself, but for what a path or Snakemake cannot hold."""
    plain = re.sub(r"[\x00-\x1f/\\<>]", "-", name.replace("{", "(").replace("}", ")"))
    return plain.strip(" .")[:100] or "-"
