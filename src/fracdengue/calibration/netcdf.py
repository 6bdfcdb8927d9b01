"""Posteriors on disk, in ArviZ's format: `arviz.from_netcdf` opens them."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import h5netcdf
import numpy as np

from fracdengue.calibration.diagnostics import import_arviz
from fracdengue.storage import replacing

Arrays = Mapping[str, np.ndarray]


class PosteriorFile(NamedTuple):
    """What `save_posterior` takes after its path."""

    draws: Arrays
    log_density: np.ndarray
    observed: np.ndarray
    notes: Mapping[str, str | float]


def save_posterior(
    path: str | Path,
    draws: Arrays,
    log_density: np.ndarray,
    observed: np.ndarray,
    notes: Mapping[str, str | float],
) -> None:
    """`draws` and `log_density` are [chain, draw]; `notes` become the posterior's attributes."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "More chains")  # true of a short run with many walkers
        data = import_arviz().from_dict(
            posterior=dict(draws),
            sample_stats={"lp": log_density},
            observed_data={"cases": observed},
        )
    data.posterior.attrs.update(notes)
    with replacing(path) as scratch:
        data.to_netcdf(str(scratch), engine="h5netcdf")


def load_draws(path: str | Path) -> dict[str, np.ndarray]:
    """[chain, draw] by name, without the cost of importing ArviZ."""
    with h5netcdf.File(path, "r") as file:
        variables = file["posterior"].variables.items()
        return {name: values[...] for name, values in variables if values.ndim == 2}


def load_notes(path: str | Path) -> dict[str, Any]:
    with h5netcdf.File(path, "r") as file:
        return dict(file["posterior"].attrs)


def subsample(draws: Arrays, count: int, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """Some joint draws, flattened."""
    size = next(iter(draws.values())).size
    chosen = rng.choice(size, min(count, size), replace=False)
    return {name: values.ravel()[chosen] for name, values in draws.items()}


def interval(values: np.ndarray, axis: int | None = None) -> np.ndarray:
    """The central 95%: low, high."""
    return np.quantile(values, [0.025, 0.975], axis=axis)
