"""Add a fit's dates and uncertainty to the results of `simulate`, `analyze` and `control`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from fracdengue.calibration.fitted import RescaledFit, r0_of
from fracdengue.calibration.netcdf import interval
from fracdengue.calibration.real_units import SCALE, rates_in_cost, without_idle_rates
from fracdengue.calibration.timescales import PACE, RENEWAL, TRANSMISSION, tempering_of
from fracdengue.errors import InputError
from fracdengue.models.catalogue import ModelLike
from fracdengue.models.declaration import Model
from fracdengue.models.expressions import names_in
from fracdengue.models.problem import Problem
from fracdengue.models.validation import DAYS_PER_TIME_UNIT
from fracdengue.progress import notify
from fracdengue.report.fits.reading import read_fit
from fracdengue.report.fits.rows import recorded_r0
from fracdengue.solvers.accurate import solve_batch
from fracdengue.solvers.runs import MAX_VALUES, Batch

if TYPE_CHECKING:
    from fracdengue.optimal_control.optimum import Optimum

BAND_RTOL = 1e-5
FEWEST_DRAWS = 40
#: No interval is given if more than this share of the draws cannot be solved.
MOST_FAILED = 0.025


class FromFit:
    """A fit's folder, read, with a user's changes on top. Making one says what it stands for."""

    def __init__(
        self,
        folder: str | Path,
        model: ModelLike | None,
        parameters: Mapping[str, Any],
        initial: Mapping[str, float],
        steady: bool,
    ) -> None:
        self._fit, self._record = read_fit(folder, model)
        self._folder, self._is_changed = str(folder), bool(parameters or initial)
        self._declared, self._counts = self._fit.request.model, self._fit.counts
        self._is_rescaled = isinstance(self._fit, RescaledFit)
        self._unit_days = DAYS_PER_TIME_UNIT[self._declared.time_unit]
        self.scenario = self._fit.scenario(parameters, initial, steady)
        Problem.of(self.scenario.model, self.scenario.parameters, self.scenario.initial)
        #: The times at which the periods of the counts begin and end.
        self.edges = self._counts.edges / self._unit_days
        for line in self._notices(steady):
            notify(line)

    def with_bands(self, problem: Problem, table: pd.DataFrame, has_bands: bool) -> pd.DataFrame:
        """Add to a solution its dates, the counts that it expects, and the 95% bands of both."""
        times, observed = table["t"].to_numpy(), self._fit.request.observe
        added = {
            "date": self._dates(times),
            "expected": self._counted(table[observed].to_numpy()[None], times)[0],
        }
        draws = min(MAX_VALUES // (4 * table.size), len(next(iter(self.scenario.values.values()))))
        if not has_bands or draws < FEWEST_DRAWS:
            cause = "so many rows" if has_bands else "the paper's scheme"
            notify(f"Note: There are no bands with {cause}.")
        elif batch := self._solved(problem, times, draws):
            # There is a single run if `reporting` is all that varies.
            solved = {x: np.broadcast_to(batch[x], (draws, len(times))) for x in table.columns[1:]}
            counts = {_unused("expected", table.columns): self._counted(solved[observed], times)}
            for name, curve in (solved | counts).items():
                low, high = interval(curve[np.isfinite(curve).all(axis=1)], axis=0)
                added |= {f"{name}_low": low, f"{name}_high": high}
        named = {_unused(name, table.columns): column for name, column in added.items()}
        return pd.concat([table, pd.DataFrame(named)], axis=1)

    def plot(self, model: Model, table: pd.DataFrame, path: Path) -> None:
        """Draw what `with_bands` returned."""
        from fracdengue.report.fits.scenario_figure import scenario_figure
        from fracdengue.report.outputs import write_figure

        expected, is_level = _unused("expected", model.columns), self._fit.request.observes_level
        figure = scenario_figure(model, table, expected, self._counts, is_level, self._unit_days)
        write_figure(figure, path, quick=self._record["quick"])

    def require_free(self, names: Iterable[str | None]) -> None:
        """Refuse to vary a parameter to which the fit has tied another."""
        tied = {*self._declared.orders, *(x.tempering for x in self._declared.memories.values())}
        for name in tied.intersection(names) if self._is_rescaled else ():
            raise InputError(
                f"{name} defines a memory kernel, to which this fit has tied its factors, so it "
                f"cannot be varied here. Try its values one at a time with --set {name}=VALUE."
            )

    def with_r0_interval(self, result: dict[str, Any], problem: Problem) -> dict[str, Any]:
        """Add R0's 95% interval to an analysis, and keep its indices to the declared rates."""
        fitted, ends = recorded_r0(self._record), None
        if fitted and not self._is_changed:
            ends = [fitted["low"], fitted["high"]]
        elif (numbers := r0_of(problem, self.scenario.varied)) is not None:
            ends = interval(numbers).tolist()
        indices = result["r0_indices"]
        if self._is_rescaled and indices:
            rates = self._declared.parameters.keys() - self._declared.orders
            own = {name: index for name, index in indices.items() if name in rates}
            for memory, term in self._declared.memories.items():
                parts = own[term.tempering], indices[tempering_of(memory)]
                own[term.tempering] = None if None in parts else round(sum(parts), 10)
            indices = own
        return result | {"r0_indices": indices, "r0_interval": ends, "fit": self._described()}

    def with_cases_averted(self, result: dict[str, Any], optimum: Optimum) -> dict[str, Any]:
        """Add to each policy the 95% intervals of its cases, and of those that it averts."""
        task, times = optimum.task, np.array([optimum.task.until])
        if self._is_rescaled and (rates := rates_in_cost(self._fit.request.problem)):
            notify(
                f"Warning: The cost uses {', '.join(rates)} as declared, without the factors that "
                "the fit puts on the flows. For a cost on fitted rates, fit them with --estimate."
            )

        def cases(problem: Problem, held: Iterable[str] = ()) -> np.ndarray:
            batch = self._solved(problem, times, held=held)
            return batch["cases"][:, -1] if batch else np.array([np.nan])

        def ends(values: np.ndarray) -> list[float] | None:
            solved = values[np.isfinite(values)]
            return interval(solved).tolist() if solved.size else None

        before = cases(task.problem)
        result["baseline"]["cases_interval"] = ends(before)
        for part, outcome in (result, optimum.outcome), (result["best_constant"], optimum.constant):
            after = np.array([np.nan])
            if not outcome.negative:
                after = cases(outcome.policy.applied_to(task.problem), task.names)
            part |= {"cases_interval": ends(after), "averted_interval": ends(before - after)}
        return result | {"fit": self._described()}

    def _solved(
        self,
        problem: Problem,
        times: np.ndarray,
        draws: int | None = None,
        held: Iterable[str] = (),
    ) -> Batch | None:
        varied = {x: y[:draws] for x, y in self.scenario.varied.items() if x not in held}
        batch = solve_batch(problem, varied, times, BAND_RTOL, verify=False)
        if (failed := np.count_nonzero(~batch.ok)) > MOST_FAILED * len(batch.ok):
            notify(
                f"Warning: {failed} of {len(batch.ok)} draws from the posterior could not be "
                "solved, so their intervals are left out. Try a shorter time."
            )
            return None
        return batch

    def _counted(self, column: np.ndarray, times: np.ndarray) -> np.ndarray:
        """The counts [run, time]: a level, or the increase since the time before."""
        return self.scenario.counted(np.hstack([column[:, :1], column]), np.append(0, times))

    def _dates(self, times: np.ndarray) -> np.ndarray:
        if times[-1] * self._unit_days > 2e6:
            raise InputError("until is beyond the calendar. Give a time within 5,000 years.")
        return self._counts.start[0] + np.floor(times * self._unit_days + 1e-6).astype(int)

    def _described(self) -> dict[str, Any]:
        return {
            "folder": self._folder,
            "first": str(self._counts.start[0]),
            "time_unit": self._declared.time_unit,
            "values": self._centre,
            "quick": self._record["quick"],
            "warnings": self._record["warnings"],
        }

    @property
    def _centre(self) -> dict[str, float]:
        given = {**self.scenario.parameters, **self.scenario.initial}
        centre = {name: float(column[0]) for name, column in self.scenario.values.items()}
        if self._is_rescaled:
            return centre
        return {x: y for x, y in centre.items() if x in self.scenario.varied or x not in given}

    def _notices(self, steady: bool) -> Iterator[str]:
        model, request = self._declared, self._fit.request
        values = ", ".join(f"{name} = {value:.4g}" for name, value in self._centre.items())
        yield (
            f"Carrying on from the fit of {model.name} in {self._folder}"
            f"{f', at {values}' * bool(values)}. Time is in {model.time_unit}s from "
            f"{self._counts.start[0]}; the counts end at t = {self.edges[-1]:.6g}."
        )
        if seasons := self._record.get("seasons"):
            yield f"Note: This is the last of the fit's {len(seasons)} pooled seasons."
            if not seasons[-1]["has_outbreak"]:
                yield (
                    "Warning: That season has too few counts or cases to tell its R0. To carry on "
                    "from the one before, fit again and end the series there with --to."
                )
        if self._is_rescaled:
            yield f"Note: {' '.join(self._rescaling(steady))}"
        elif request.in_shares:
            yield f"Note: The compartments are shares of {request.people:,.0f} people."
        if self._record["quick"]:
            yield "Warning: The fit is from a quick run. Do not cite."
        if count := len(self._record["warnings"]):
            yield (
                f"Warning: The fit came with {count} warning{'s' * (count > 1)}. Read "
                f"{Path(self._folder, 'summary.txt')}."
            )

    def _rescaling(self, steady: bool) -> Iterator[str]:
        request = self._fit.request
        pace, renewal, transmission, scale = (
            self.scenario.parameters[name] for name in (PACE, RENEWAL, TRANSMISSION, SCALE)
        )
        yield (
            f"Parameters keep their declared values. The fit multiplies the pace of the flows by "
            f"{pace:.3g} ({renewal:.3g} for those of uninfected people), infections by a further "
            f"{transmission:.3g}, and compartments and costs by {scale:.4g}, to count "
            f"{self._counts.population:,.0f} people."
        )
        idle = set().union(*(names_in(x.rate) for x in without_idle_rates(request.problem)[1]))
        if names := [x for x, y in request.problem.parameters.items() if x in idle and y == 0]:
            yield f"What {', '.join(names)} would add runs at its declared pace."
        if self._declared.tallies and not steady:
            yield f"It cannot rescale tallies, so leaves out {', '.join(self._declared.tallies)}."
        if steady and request.seasonal:
            yield "The seasons are held at their mean."


def _unused(name: str, taken: Iterable[str]) -> str:
    return _unused(f"{name}_", taken) if name in taken else name
