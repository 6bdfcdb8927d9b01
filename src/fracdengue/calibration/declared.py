"""A model as it is declared, of which only the values that the user names are unknown."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.likelihood import DISPERSION, NegativeBinomial, Values
from fracdengue.calibration.outbreak import FEWEST_EXPECTED, VERIFYING_RTOL
from fracdengue.calibration.priors import Prior
from fracdengue.calibration.problem import Calibration, ForwardModel
from fracdengue.calibration.request import REPORTING, FitRequest
from fracdengue.errors import InputError
from fracdengue.models.problem import Problem
from fracdengue.models.validation import DAYS_PER_TIME_UNIT
from fracdengue.solvers.accurate import solve_batch


class DeclaredModel(ForwardModel):
    """Runs in the model's own time unit, from its own initial state on the series' first day."""

    def __init__(self, request: FitRequest, counts: Counts, rtol: float = 1e-4) -> None:
        self.request, self.problem, self.name = request, request.problem, request.model.name
        self._times = counts.edges / DAYS_PER_TIME_UNIT[request.model.time_unit]
        self._rtol = rtol

    @property
    def priors(self) -> dict[str, Prior]:
        """Log-uniform between the bounds; uniform for an order, or from 0."""
        priors = {}
        for name, (low, high) in self.request.estimate.items():
            if name in self.problem.model.orders:
                priors[name] = Prior.uniform(low or high / 1000, high)  # 0 itself is no order
            else:
                priors[name] = (Prior.log_uniform if low else Prior.uniform)(low, high)
        return priors

    def calibration(self, counts: Counts) -> "Calibration[DeclaredModel]":
        priors = self.priors | {"dispersion": DISPERSION}
        return Calibration(self, counts, priors, NegativeBinomial(), label=self.name)

    def varied(self, values: Values) -> Values:
        """Those of the values that are the model's parameters or initial values."""
        own = {**self.problem.parameters, **self.problem.initial}
        return {name: values[name] for name in self.request.estimate if name in own}

    def undisturbed(self, values: Values, has_memory: bool = True) -> tuple[Problem, Values]:
        """The problem and its varied values, or those at order 1."""
        ones = dict.fromkeys(self.problem.model.orders, np.ones_like(values["dispersion"]))
        return self.problem, self.varied(values) | ({} if has_memory else ones)

    def counted(self, values: Values, column: np.ndarray) -> np.ndarray:
        """The counts [run, period] that go with the observed column [run, edge of a period]."""
        request, share = self.request, np.ones(1)
        if request.has_reporting:
            share = values.get(REPORTING, share * request.parameters.get(REPORTING, 1.0))
        amounts = column[:, 1:] if request.observes_level else np.diff(column)
        return amounts * share[:, None] * request.people_per_unit

    def expected(
        self, values: Values, cores: int = 1, periods: int | None = None, verify: bool = False
    ) -> np.ndarray:
        times = self._times if periods is None else self._times[: periods + 1]
        rtol = VERIFYING_RTOL if verify else self._rtol
        batch = solve_batch(self.problem, self.varied(values), times, rtol, cores, verify)
        return np.maximum(self.counted(values, batch[self.request.observe]), 0) + FEWEST_EXPECTED


def counts_from_first_period(frame: pd.DataFrame, request: FitRequest) -> Counts:
    """The counts with any empty periods at their start, since t = 0 is the series' first day."""
    if request.population is None and (most := frame["cases"].max()) > request.people:
        raise InputError(
            f"One period has a count of {most:,.0f}, but {request.model.name} has only "
            f"{request.people:,.0f} people. Give it more with --init."
        )
    counts = Counts.of(frame, request.people)
    starts = frame["start"].to_numpy().astype("datetime64[D]")
    earlier = starts[starts < counts.start[0]]
    start = np.concatenate([earlier, counts.start])
    edges = (np.append(start, counts.end[-1] + 1) - start[0]).astype(float)
    cases = np.concatenate([np.full(len(earlier), np.nan), counts.cases])
    return replace(counts, start=start, edges=edges, cases=cases)
