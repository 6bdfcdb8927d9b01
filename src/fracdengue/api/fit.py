"""Fit a model to a file of case counts."""

import inspect
import os
from collections.abc import Mapping, Sequence
from numbers import Integral
from pathlib import Path
from typing import Any

from fracdengue.calibration.counts import require_population
from fracdengue.calibration.request import FitRequest
from fracdengue.calibration.settings import FULL, QUICK, FitRun
from fracdengue.casefiles.selection import Selection
from fracdengue.errors import InputError, unknown_name
from fracdengue.models.catalogue import ModelLike
from fracdengue.progress import notify
from fracdengue.report.fits.folder import replacing_fit, require_usable, write_fit
from fracdengue.report.fits.result import fit_as_requested
from fracdengue.report.outputs import write_figure

MOST_CORES = 4  # a step of the chains is too little work for more


def fit(
    file: str | Path,
    population: float | None = None,
    *,
    out: str | Path | None = None,
    model: ModelLike = "sk",
    estimate: Mapping[str, tuple[float, float]] | None = None,
    parameters: Mapping[str, Any] | None = None,
    initial: Mapping[str, float] | None = None,
    observe: str = "cases",
    profile: str | Sequence[str] | None = None,
    seasonal: bool | None = None,
    memory: bool = False,
    pool_seasons: bool = False,
    quick: bool = False,
    seed: int = 1,
    cores: int | None = None,
    **options: Any,
) -> dict[str, Any]:
    """Fit a model to a file of case counts.

    Parameters
    ----------
    file
        The case file, in any layout that `fracdengue.data` reads.
    population
        The number of people in the area that the counts cover. With `estimate` it is needed only
        for a model of shares; any other keeps its own people, with a warning if they differ.
    out
        A folder for the summary, estimates, plot and posterior. Without it nothing is written.
    model
        A built-in name, the path of a .py file, or a `Model`.
    estimate
        (low, high) for each parameter, initial value or "reporting" to estimate. The model then
        runs as declared. Without it, the model is rescaled: its R0, pace, start and orders are
        estimated, except the orders that are given as numbers.
    parameters, initial
        Values by name, as for `simulate`. `initial`, "reporting" and values that change in time
        need `estimate`.
    observe
        What the counts are: a tally's increase over each period, or a compartment's level at its
        end. Anything but "cases" needs `estimate`.
    profile
        The unknown, or several, whose profile likelihood is wanted.
    seasonal
        Whether mosquito recruitment follows a yearly cycle; by default, if the series is longer
        than 13 months.
    memory
        Also test whether memory helps, against the model's order-1 twin.
    pool_seasons
        Fit each year from the first period as an outbreak of its own, with all else shared. There
        is then no yearly cycle unless `seasonal` asks for it.
    quick
        Short chains, for a first look.
    seed, cores
        The same seed gives the same numbers on any number of cores.
    **options
        Those of `fracdengue.data`, which choose the series.

    Returns
    -------
    dict
        The contents of fit.json. Reasons to distrust the result are listed under "warnings", and
        printed on stderr.

    Raises
    ------
    InputError
        If the file, the model or an argument cannot be used.
    SolverError
        If the model cannot be solved.
    """
    if population is not None:
        require_population(population)
    cores = min(MOST_CORES, os.cpu_count() or 1) if cores is None else cores
    run = FitRun(QUICK if quick else FULL, _whole("seed", seed, 0), _whole("cores", cores, 1))
    request = FitRequest.of(
        model,
        population,
        estimate=estimate,
        parameters=parameters,
        initial=initial,
        observe=observe,
        profile=profile,
        seasonal=seasonal,
        memory=memory,
        pool_seasons=pool_seasons,
    )
    if out is not None:
        require_usable(Path(out), memory, bool(request.profile))
    series = request.read(Path(file), _selection(options))
    notify(series.summary)
    early = list(request.cautions())  # before the wait, and before a refusal that they explain
    for warning in early:
        notify(f"Warning: {warning}")
    result = fit_as_requested(request, series, run, quick)
    for warning in result.record["warnings"][len(early) :]:
        notify(f"Warning: {warning}")
    if out is not None:
        with replacing_fit(Path(out), memory, bool(request.profile)) as scratch:
            write_fit(result, scratch)
            for name, figure in result.figures.items():
                write_figure(figure, scratch / f"{name}.png", quick=quick)
    return result.record


def _selection(options: dict[str, Any]) -> Selection:
    own = [name for name in inspect.signature(fit).parameters if name != "options"]
    for name in sorted(options.keys() - Selection.model_fields.keys()):
        raise unknown_name("option", name, [*own, *Selection.model_fields])
    return Selection.of(**options)


def _whole(name: str, value: Any, least: int) -> int:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} is {value!r}. Give a whole number, {least} or more.")
    return int(value)
