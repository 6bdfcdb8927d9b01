"""Fit a model to a file of case counts."""

import os
from numbers import Integral
from pathlib import Path
from typing import Any

from fracdengue.calibration.counts import Counts, require_population
from fracdengue.calibration.settings import FULL, QUICK, FitRun
from fracdengue.casefiles.reader import read_cases
from fracdengue.casefiles.selection import Selection
from fracdengue.errors import InputError, unknown_name
from fracdengue.models.catalogue import ModelLike
from fracdengue.models.cautions import slips
from fracdengue.models.problem import Problem
from fracdengue.progress import notify
from fracdengue.report.fits.folder import replacing_fit, require_usable, write_fit
from fracdengue.report.fits.result import fit_counts
from fracdengue.report.outputs import write_figure

MOST_CORES = 4  # a step of the chains is too little work for more


def fit(
    file: str | Path,
    population: float,
    *,
    out: str | Path | None = None,
    model: ModelLike = "sk",
    seasonal: bool | None = None,
    memory: bool = False,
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
        The number of people in the area that the counts cover.
    out
        A folder for the summary, estimates, plot and posterior. Without it nothing is written.
    model
        A built-in name, the path of a .py file, or a `Model`. Its orders are estimated, except
        those that it declares as plain numbers.
    seasonal
        Whether mosquito recruitment follows a yearly cycle; by default, if the series is longer
        than 13 months.
    memory
        Also compare the model with its order-1 twin.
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
    require_population(population)
    cores = min(MOST_CORES, os.cpu_count() or 1) if cores is None else cores
    run = FitRun(QUICK if quick else FULL, _whole("seed", seed, 0), _whole("cores", cores, 1))
    if out is not None:
        require_usable(Path(out), memory)
    problem, series = Problem.of(model), read_cases(Path(file), _selection(options))
    notify(series.summary)
    early = slips(problem, fitting=True)  # before the wait, and before a refusal that they explain
    for warning in early:
        notify(f"Warning: {warning}")
    counts = Counts.of(series.frame, population)
    result = fit_counts(
        problem, counts, run, seasonal=seasonal, memory=memory, quick=quick, notes=series.notes
    )
    for warning in result.record["warnings"][len(early) :]:
        notify(f"Warning: {warning}")
    if out is not None:
        with replacing_fit(Path(out), memory) as scratch:
            write_fit(result, scratch)
            for name, figure in result.figures.items():
                write_figure(figure, scratch / f"{name}.png", quick=quick)
    return result.record


def _selection(options: dict[str, Any]) -> Selection:
    for name in sorted(options.keys() - Selection.model_fields.keys()):
        raise unknown_name("option", name, Selection.model_fields)
    return Selection.of(**options)


def _whole(name: str, value: Any, least: int) -> int:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} is {value!r}. Give a whole number, {least} or more.")
    return int(value)
