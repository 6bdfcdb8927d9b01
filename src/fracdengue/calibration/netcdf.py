"""Posteriors on disk, in ArviZ's format: `arviz.from_netcdf` opens them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import h5netcdf
import numpy as np

from fracdengue.storage import replacing

Arrays = Mapping[str, np.ndarray]


def save_posterior(
    path: str | Path,
    draws: Arrays,
    log_density: np.ndarray,
    cases: np.ndarray,
    log_likelihood: np.ndarray,
    predicted: np.ndarray,
    notes: Mapping[str, str | float],
) -> None:
    """Write draws and their log density [chain, draw], beside what they make of each count.

    `log_likelihood` and `predicted` are [chain, draw, period]. Periods whose `cases` are missing
    are left out, and the others keep their numbers. `notes` become the posterior's attributes.
    """
    seen, (chains, count) = np.flatnonzero(~np.isnan(cases)), log_density.shape
    by_draw, by_period = (
        {"chain": np.arange(chains), "draw": np.arange(count)},
        {"cases_dim_0": seen},
    )
    groups: dict[str, tuple[Arrays, Arrays]] = {
        "posterior": (by_draw, draws),
        "sample_stats": (by_draw, {"lp": log_density}),
        "observed_data": (by_period, {"cases": cases[seen]}),
        # Single precision halves the file, and is far finer than the Monte Carlo error.
        "log_likelihood": (by_draw | by_period, {"cases": log_likelihood[..., seen].astype("f4")}),
        "posterior_predictive": (by_draw | by_period, {"cases": predicted[..., seen].astype("f4")}),
    }
    with replacing(path) as scratch, h5netcdf.File(scratch, "w") as file:
        for title, (axes, variables) in groups.items():
            group = file.create_group(title)
            group.dimensions = {name: len(index) for name, index in axes.items()}
            for name, index in axes.items():
                group.create_variable(name, (name,), data=index)
            for name, values in variables.items():
                packing = {"compression": "gzip", "compression_opts": 1, "shuffle": True}
                group.create_variable(name, tuple(axes), data=values, **packing)
        file["posterior"].attrs.update({"inference_library": "fracdengue", **notes})


def load_draws(path: str | Path) -> dict[str, np.ndarray]:
    """[chain, draw] by name."""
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
