"""Measure the trends that a paper states for its sweeps."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import product
from typing import Any

import numpy as np

from fracdengue.analysis.evaluation import array_function, written_out
from fracdengue.errors import SolverError
from fracdengue.models.declaration import Model
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.solvers.accurate import solve_batch
from fracdengue.solvers.published import solve_batch_as_published
from fracdengue.solvers.runs import Batch
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import Context
from fracdengue.studies.settings import Trend

POINTS = 101
RTOL = 1e-6
#: Readings closer than this, relatively, are not told apart.
RESOLUTION = 10 * RTOL

READINGS = {
    "final": "{quantity} at t = {until:g}",
    "mean": "the mean of {quantity} up to t = {until:g}",
    "peak": "the peak of {quantity} up to t = {until:g}",
}


@dataclass(frozen=True)
class Response:
    """One quantity across the values of a trend, at one setting of the other parameters."""

    trend: Trend
    quantity: str
    setting: dict[str, float]
    times: np.ndarray
    curves: np.ndarray  # [value, time]

    @property
    def readings(self) -> np.ndarray:
        if self.trend.reading == "mean":
            return np.trapezoid(self.curves, self.times) / self.times[-1]
        return self.curves.max(axis=1) if self.trend.reading == "peak" else self.curves[:, -1]

    @property
    def holds(self) -> bool:
        return direction(self.readings) == self.trend.direction

    @property
    def label(self) -> str:
        reading = READINGS[self.trend.reading].format(quantity=self.quantity, until=self.times[-1])
        given = " and ".join(f"{name} = {value:g}" for name, value in self.setting.items())
        return f"{reading}, with {given}," if given else reading


class Responses:
    """Trends under one scenario. Those that read the same runs share them."""

    def __init__(self, scenario: Scenario, as_published: bool = False) -> None:
        self._scenario, self._batches = scenario, dict[tuple, Batch]()
        self._solve: Callable[..., Batch] = partial(solve_batch, rtol=RTOL)
        if as_published:
            self._solve = partial(solve_batch_as_published, step=scenario["step"])

    def of(self, trend: Trend) -> Iterator[Response]:
        for others in product(*trend.at_each.values()):
            setting = trend.parameters | dict(zip(trend.at_each, others, strict=True))
            batch = self._batch(trend, setting)
            for quantity in trend.of:
                function = _quantity(self._scenario.problem.model, quantity)
                curves = function({column: batch[column] for column in batch.columns})
                yield Response(trend, quantity, setting, batch.times, curves)

    def measure(self, trend: Trend) -> Measurement:
        try:
            responses = list(self.of(trend))
        except SolverError as error:
            return Measurement(computed=None, note=str(error))
        for one in responses:
            if not np.isfinite(one.readings).all():
                return Measurement(computed=None, note=f"{one.quantity} is undefined on a run.")
        return Measurement(computed=all(one.holds for one in responses), note=_note(responses))

    def _batch(self, trend: Trend, setting: dict[str, float]) -> Batch:
        until = trend.until or self._scenario["horizon"]
        key = (trend.vary, tuple(trend.values), tuple(setting.items()), until)
        if key not in self._batches:
            # Graded, as a fractional solution moves fastest at its start.
            times = until * np.linspace(0, 1, POINTS) ** 2
            problem = self._scenario.problem.changed(setting)
            self._batches[key] = self._solve(problem, {trend.vary: trend.values}, times)
        batch = self._batches[key]
        if batch.failures:
            reasons = "; ".join(batch.failures)
            raise SolverError(f"{(~batch.ok).sum()} of {batch.ok.size} runs failed: {reasons}.")
        return batch


def direction(readings: Any) -> str:
    """What a sequence does: "rises" or "falls" only if it does so at every step."""
    values = np.asarray(readings, dtype=float)
    steps, floor = np.diff(values), RESOLUTION * np.maximum(abs(values[1:]), abs(values[:-1]))
    up, down = steps > floor, steps < -floor
    if up.all() or down.all():
        return "rises" if up.all() else "falls"
    if up.any() and down.any():
        return "is not monotone"
    return "changes at some steps only" if up.any() or down.any() else "does not change"


def trend_findings(context: Context, trends: Mapping[str, Trend]) -> Results:
    """A measurement under assumptions for each claim id in `trends`, and the table `trends`.

    The paper's scheme is run too if the study reads an assumption named `step`.
    """

    def measure(scenario: Scenario) -> dict[str, Measurement]:
        responses = Responses(scenario)
        return {claim: responses.measure(trend) for claim, trend in trends.items()}

    measurements = context.under_assumptions(measure)
    if "step" in context.scenario.assumed:
        printed = Responses(context.scenario, as_published=True)
        for claim, trend in trends.items():
            found, note = printed.measure(trend), measurements[claim].note
            if not found.was_measured:
                note += f" By the paper's scheme, {found.note}"
            update = {"as_published": found.computed, "note": note}
            measurements[claim] = measurements[claim].model_copy(update=update)
    measured = {claim: one for claim, one in trends.items() if measurements[claim].was_measured}
    return Results(
        measurements=measurements,
        tables={"trends": _table(Responses(context.scenario), measured)},
        warnings=[
            f"{claim}: {one.note}" for claim, one in measurements.items() if not one.was_measured
        ],
    )


def _note(responses: list[Response]) -> str:
    """Quotes the first case against the trend or, if there is none, the first case."""
    shown = next((one for one in responses if not one.holds), responses[0])
    trend, held = shown.trend, sum(one.holds for one in responses)
    sentence = (
        f"As {trend.vary} goes through {_listed(trend.values)}, {shown.label} "
        f"{direction(shown.readings)}: {_listed(shown.readings)}."
    )
    if len(responses) == 1:
        return sentence
    return f"{sentence} The stated trend is found in {held} of the {len(responses)} cases read."


def _table(responses: Responses, trends: Mapping[str, Trend]) -> Table:
    rows = [
        {
            "claim": claim,
            "varied": f"{trend.vary} = {_listed(trend.values)}",
            "quantity": response.label.rstrip(","),
            "readings": _listed(response.readings),
            "stated": trend.direction,
            "found": direction(response.readings),
        }
        for claim, trend in trends.items()
        for response in responses.of(trend)
    ]
    return Table.from_rows("The readings behind each trend, under the default assumptions.", rows)


def _listed(values: Any) -> str:
    return ", ".join(f"{value:.4g}" for value in values)


@lru_cache(maxsize=256)
def _quantity(model: Model, expression: str) -> Callable[[Mapping[str, Any]], np.ndarray]:
    return array_function(model.columns, written_out(model, expression))
