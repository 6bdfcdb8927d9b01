"""Read a fit's folder back, and check that it still describes the model that it names."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.fitted import DeclaredFit, FittedModel, RescaledFit
from fracdengue.calibration.likelihood import Values
from fracdengue.calibration.netcdf import interval, load_draws
from fracdengue.calibration.pooling import season_values
from fracdengue.calibration.request import DISPERSION, FitRequest
from fracdengue.errors import InputError
from fracdengue.models.catalogue import ModelLike, load_model, model_names
from fracdengue.models.declaration import Model
from fracdengue.models.records import recorded_model
from fracdengue.report.fits.rows import FORMAT, RECORD, Row, recorded_r0

#: The curve that the draws give may be off the stored one by this share of its 95% band, which is
#: some ten times what chance does, and by this share of itself.
BAND_SHARE, CURVE_SHARE = 0.25, 0.01
_AGAIN = "Restore it as `fracdengue fit` wrote it, or fit again."


def read_fit(folder: str | Path, model: ModelLike | None = None) -> tuple[FittedModel, Row]:
    """The fit in a folder, and its record. `model` is for a folder that does not store its own."""
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"fit is a {type(folder).__name__}. Give the path of a fit's folder.")
    folder = Path(folder)
    record = _record(folder)
    with _reading(folder / RECORD):
        request, r0 = _request(folder, record, model), recorded_r0(record)
        record |= {"quick": bool(record["quick"]), "warnings": list(record["warnings"])}
        medians = {name: float(one["median"]) for name, one in record["estimates"].items()}
        r0 = r0 and {part: float(r0[part]) for part in ("median", "low", "high")}
        ends = [np.datetime64(record["series"][end], "D") for end in ("first", "last")]
    with _reading(folder / "fitted.csv"):
        counts, expected, width = _periods(folder / "fitted.csv", ends, request.people)
    with _reading(folder / "posterior.nc"):
        stored = load_draws(folder / "posterior.nc")
        draws = {name: stored[name].ravel() for name in medians if name != DISPERSION}
        if not all(np.isclose(np.median(x), medians[name], 1e-4, 0) for name, x in draws.items()):
            raise ValueError(f"its draws do not give the estimates in {RECORD}")

    if record.get("seasons"):
        with _reading(folder / RECORD):
            season, draws = _last_season(record, counts, draws)
        counts, expected, width = counts.part(season), expected[season], width[season]
        r0 = {"median": float(np.median(draws["r0"]))}
        low, high = interval(draws["r0"]).tolist()
        record["estimates"]["r0"] |= r0 | {"low": low, "high": high}

    kind = DeclaredFit if request.estimate else RescaledFit
    fitted = kind(request, counts, draws, expected, r0["median"] if r0 else None)
    try:
        gaps = np.abs(np.median(fitted.curves[np.isfinite(fitted.curves[:, 0])], axis=0) - expected)
    except KeyError:  # an unknown that this model needs was not estimated
        gaps = np.array(np.inf)
    if not (gaps <= BAND_SHARE * width + CURVE_SHARE * (expected + 5)).all():
        remedy = _AGAIN.replace(" it ", " the folder ")
        if "setup" not in record:
            remedy = "Give the model's file as it was then, before --fit, or fit again."
        raise InputError(
            f"At the values in {folder}, {request.model.name} does not give the counts that "
            f"fitted.csv expects, so it is not the model that was fitted. {remedy}"
        )
    return fitted, record


def _last_season(record: Row, counts: Counts, draws: Values) -> tuple[slice, Values]:
    """The periods and the draws of the last of the pooled seasons, from which a fit carries on."""
    first = np.datetime64(record["seasons"][-1]["first"], "D")
    season = slice(int(np.searchsorted(counts.start, first)), len(counts))
    index = len(record["seasons"]) - 1
    return season, season_values(draws, index, counts.edges[season.start])


def _record(folder: Path) -> Row:
    if folder.is_file():
        raise InputError(f"{folder} is a file. Give the folder that `fracdengue fit --out` wrote.")
    if not (folder / RECORD).is_file():
        inside = sorted(str(file.parent) for file in folder.glob(f"*/{RECORD}"))[:5]
        cause = f"{folder} has no {RECORD}" if folder.is_dir() else f"There is no folder {folder}"
        such = f", such as {', '.join(inside)}" * bool(inside)
        raise InputError(f"{cause}. Give the folder that `fracdengue fit --out` wrote{such}.")
    with _reading(folder / RECORD):
        record = json.loads((folder / RECORD).read_bytes())
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError(
            f"{folder / RECORD} is not a fit that this version of fracdengue can read. Give the "
            "folder that `fracdengue fit --out` wrote, or fit again."
        )
    if error := record.get("error"):
        raise InputError(f"The series in {folder} was not fitted: {error}")
    return record


def _request(folder: Path, record: Row, given: ModelLike | None) -> FitRequest:
    population, seasonal = float(record["series"]["population"]), bool(record["seasonal"])
    if "setup" not in record:
        return FitRequest.of(
            _named_model(folder, record["model"], given), population, seasonal=seasonal
        )
    if given is not None:
        raise InputError(
            f"The fit in {folder} holds its own model. Give a model or --fit, not both."
        )
    setup = dict(record["setup"])
    try:
        model = recorded_model(setup.pop("declaration"))
        return FitRequest.of(model, population, seasonal=seasonal, **setup)
    except InputError as error:
        raise ValueError(str(error).rstrip(".")) from None


def _named_model(folder: Path, name: str, given: ModelLike | None) -> Model:
    """The first release stored only the model's name."""
    if given is None and name not in model_names():
        raise InputError(
            f"The fit in {folder} is from an earlier version, which stored only the name of its "
            f"model, {name!r}. Give that model's file too, as in: {name}.py --fit {folder}"
        )
    model = load_model(name if given is None else given)
    if model.name != name:
        raise InputError(f"The fit in {folder} is of {name}, not {model.name}. Give that model.")
    return model


def _periods(
    file: Path, ends: list[np.datetime64], population: float
) -> tuple[Counts, np.ndarray, np.ndarray]:
    """The counts, the expected ones, and the width of their 95% band."""
    table = pd.read_csv(file, skipinitialspace=True).dropna(how="all").rename(columns=str.strip)
    start, end = (
        pd.to_datetime(table[name].astype(str).str.strip(), format="ISO8601")
        .to_numpy()
        .astype("datetime64[D]")
        for name in ("start", "end")
    )
    if [start[0], end[-1]] != ends or (start[1:] != end[:-1] + 1).any():
        raise ValueError(f"its periods do not run from {ends[0]} to {ends[1]}")
    cases, expected, low, high = (
        table[name].to_numpy(float)
        for name in ("cases", "expected", "expected_low", "expected_high")
    )
    if not np.isfinite([expected, low, high]).all():
        raise ValueError("an expected count is not a number")
    edges = (np.append(start, end[-1] + 1) - start[0]).astype(float)
    return Counts(start, edges, cases, population), expected, high - low


@contextmanager
def _reading(file: Path) -> Iterator[None]:
    """Turn whatever a missing, cut or edited file raises into one message."""
    if not file.is_file():
        raise InputError(f"{file} is missing. {_AGAIN}")
    try:
        yield
    except InputError:
        raise
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RuntimeError) as error:
        cause = str(error).partition("\n")[0].partition(". ")[0]
        cause = f"it lacks {error}" if isinstance(error, KeyError) else cause
        raise InputError(f"Cannot read {file}: {cause}. {_AGAIN}") from None
