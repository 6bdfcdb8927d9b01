"""The San Juan season, the fit's unknowns, and the model's weekly cases as a function of them.

While few are infected the model is linear, and its Laplace transform shows what the counts can
feel: the `gain` of the loop from human to mosquito and back, and the `seed` that the two initial
infections add up to. The sampler moves those, and the `ratio` of the seed's two parts, in place of
beta_vh, I_h(0) and I_v(0). In logarithms this map has Jacobian 1, so the posterior is unchanged.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from fracdengue.calibration.netcdf import Arrays, subsample
from fracdengue.calibration.optimize import descend, multistart
from fracdengue.calibration.priors import Space, Unknown, latin_hypercube
from fracdengue.errors import InputError
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve_batch
from fracdengue.solvers.published import solve_batch_as_published
from fracdengue.solvers.runs import Batch
from fracdengue.studies.assumptions import Scenario

#: Table 4's rows. The paper takes p = beta.
PARAMETERS = ("alpha", "beta", "b", "beta_vh", "beta_hv", "delta", "mu_v")
#: `surplus` is the initial number of mosquitoes over its equilibrium, delta N_h / mu_v.
INITIAL = ("susceptible_share", "I_h", "surplus", "I_v")
#: Everything but the orders acts as a factor, so it is searched for on a logarithmic scale.
FACTORS = frozenset({*PARAMETERS, *INITIAL, "dispersion"} - {"alpha", "beta"})


def parameters_from(unknowns: Mapping[str, Any]) -> dict[str, Any]:
    return {name: unknowns[name] for name in PARAMETERS} | {"p": unknowns["beta"]}


def state_from(unknowns: Mapping[str, Any], people: float) -> dict[str, Any]:
    uninfected, share = people - unknowns["I_h"], unknowns["susceptible_share"]
    mosquitoes = unknowns["surplus"] * unknowns["delta"] * people / unknowns["mu_v"]
    return {
        "S_h": share * uninfected,
        "I_h": unknowns["I_h"],
        "R_h": (1 - share) * uninfected,
        "S_v": mosquitoes - unknowns["I_v"],
        "I_v": unknowns["I_v"],
    }


def problem_from(problem: Problem, unknowns: Mapping[str, Any]) -> Problem:
    state = state_from(unknowns, problem.parameters["N_h"])
    return problem.changed(parameters_from(unknowns), state)


WEEKS = 52
LEAST_SURPLUS = 0.1

Solve = Callable[[Problem, Mapping[str, Any], np.ndarray], Batch]
#: For searching and sampling. What is reported is solved again, with its error verified.
SEARCHING: Solve = partial(solve_batch, rtol=1e-5, verify=False)
SAMPLING: Solve = partial(solve_batch, rtol=1e-4, verify=False)


def theta_scheme(step: float, theta: float) -> Solve:
    return partial(solve_batch_as_published, step=step, theta=theta)


@dataclass(frozen=True)
class Season:
    problem: Problem
    counts: np.ndarray
    bounds: Mapping[str, tuple[float, float]]

    @classmethod
    def of(cls, scenario: Scenario, series: pd.DataFrame) -> "Season":
        lower, upper = scenario["lower_bounds"], scenario["upper_bounds"]
        bounds = {name: (lower[name], upper[name]) for name in lower}
        for name, (low, high) in bounds.items():
            if low >= high:
                raise InputError(f"sk's lower_bounds.{name} is not below upper_bounds.{name}.")
        bounds["surplus"] = (LEAST_SURPLUS, scenario["most_surplus"])
        return cls(scenario.problem, _counts(series, scenario["first_week"]), bounds)

    @property
    def weeks(self) -> np.ndarray:
        return np.arange(1, self.counts.size + 1)

    def with_most_surplus(self, most: float) -> "Season":
        return replace(self, bounds={**self.bounds, "surplus": (LEAST_SURPLUS, most)})

    def prior_space(self) -> Space:
        """Table 4's parameters are uniform on their ranges, and the initial state log-uniform."""
        return self.space((*PARAMETERS, *INITIAL), log=INITIAL)

    def space(self, names: Collection[str], log: Collection[str]) -> Space:
        return Space(Unknown(name, *self.bounds[name], log=name in log) for name in names)

    def weekly(self, unknowns: Mapping[str, Any], solve: Solve = solve_batch) -> np.ndarray:
        """New cases, [run, week]; NaN for a run that failed."""
        arrays = np.broadcast_arrays(*map(np.atleast_1d, unknowns.values()))
        values = dict(zip(unknowns, arrays, strict=True))
        varied = parameters_from(values) | state_from(values, self.problem.parameters["N_h"])
        return np.diff(solve(self.problem, varied, np.arange(self.counts.size + 1.0))["cases"])

    def misfit(self, weekly: np.ndarray, residuals: str) -> np.ndarray:
        difference = weekly - self.counts
        return difference.cumsum(axis=-1) if residuals == "cumulative" else difference


def across_bounds(name: str, values: Mapping[float, Any]) -> str:
    """A sentence on how a result moves with the bound on the mosquito surplus."""
    cases = ", ".join(f"{values[bound]:.4g} for {bound:g}" for bound in sorted(values))
    return f"By the largest surplus allowed, {name} is {cases}."


def _counts(frame: pd.DataFrame, first_week: str) -> np.ndarray:
    counts = frame["cases"][frame["start"] >= pd.Timestamp(first_week)].to_numpy()[:WEEKS]
    if counts.size < WEEKS:
        raise InputError(
            f"The San Juan series has only {counts.size} weeks from {first_week}, and a season is "
            f"{WEEKS}. Choose an earlier first_week in sk's assumptions."
        )
    return counts


REPLACED = ("beta_vh", "I_h", "I_v")
# Wide enough to hold whatever the data allow; the priors' own bounds are applied afterwards.
COMBINED = (
    Unknown("gain", 0.1, 10, log=True),
    Unknown("seed", 1e-3, 1e5, log=True),
    Unknown("ratio", 1e-7, 1e9, log=True),
)
# Where the model is linearised affects only the efficiency. The seed acts in the first weeks.
SEED_WEEK, SEED_RATE = 1.0, 0.5


class Ridge:
    def __init__(self, season: Season) -> None:
        self._bounds = season.bounds
        kept = season.space([name for name in season.bounds if name not in REPLACED], FACTORS)
        self.space = Space([*kept.unknowns, *COMBINED])
        # The gain is pinned best half way up the rise, at the rate of that rise.
        smooth = np.convolve(season.counts + 1, np.ones(5) / 5, "valid")
        peak = max(1, int(smooth.argmax()))
        self._pivot = 2 + peak / 2, max(0.01, np.log(smooth[peak] / smooth[0]) / peak)

    def unknowns(self, points: np.ndarray) -> dict[str, np.ndarray]:
        values = self.space.values(points)
        gain, seed, ratio = (values.pop(unknown.name) for unknown in COMBINED)
        values["beta_vh"] = self.threshold(values) * gain
        per_human, per_mosquito = _seed_weights(values)
        values["I_v"] = seed / (1 + ratio) / per_mosquito
        values["I_h"] = seed * ratio / (1 + ratio) / per_human
        return values

    def point(self, unknowns: Mapping[str, float]) -> np.ndarray:
        per_human, per_mosquito = _seed_weights(unknowns)
        human, mosquito = per_human * unknowns["I_h"], per_mosquito * unknowns["I_v"]
        gain = unknowns["beta_vh"] / self.threshold(unknowns)
        combined = {"gain": gain, "seed": human + mosquito, "ratio": human / mosquito}
        return self.space.points({**unknowns, **combined})

    def log_prior(self, unknowns: Mapping[str, np.ndarray]) -> np.ndarray:
        """Table 4's parameters are uniform on their ranges, and the rest log-uniform."""
        density = sum(np.log(unknowns[name]) for name in PARAMETERS if name in FACTORS)
        for name in REPLACED:
            low, high = self._bounds[name]
            density = np.where((low <= unknowns[name]) & (unknowns[name] <= high), density, -np.inf)
        return np.asarray(density)

    def threshold(self, unknowns: Mapping[str, Any]) -> Any:
        """The beta_vh at which the gain is 1: the model then rises as fast as the counts do."""
        return 1 / (_from_human(unknowns, *self._pivot) * _from_mosquito(unknowns, self._pivot[1]))


def _from_human(x: Mapping[str, Any], week: float, rate: float) -> Any:
    """The mosquitoes that one case infects, discounted at `rate`, at that week's abundance."""
    mosquitoes = x["delta"] / x["mu_v"] * (1 + (x["surplus"] - 1) * np.exp(-x["mu_v"] * week))
    return x["b"] ** x["beta"] * x["beta_hv"] * mosquitoes / (1 + rate ** x["beta"])


def _from_mosquito(x: Mapping[str, Any], rate: float) -> Any:
    """The people whom one mosquito infects, discounted at `rate`, for each unit of beta_vh."""
    return (x["b"] / (rate + x["mu_v"])) ** x["alpha"] * x["susceptible_share"]


def _seed_weights(x: Mapping[str, Any]) -> tuple[Any, Any]:
    per_mosquito = x["beta_vh"] * _from_mosquito(x, SEED_RATE)
    return per_mosquito * _from_human(x, SEED_WEEK, SEED_RATE), per_mosquito


Unknowns = dict[str, float]
CANDIDATES = 2


@dataclass(frozen=True)
class Search:
    season: Season
    fixed: Mapping[str, float]

    def candidates(self, starts: int, rng: np.random.Generator) -> list[Unknowns]:
        """The best few fits to the logarithms of the counts, on which a poor start feels a pull."""
        space, target = self._space(), np.log1p(self.season.counts)
        guesses: dict[str, Any] = space.values(latin_hypercube(starts, len(space), rng))
        guesses |= self.fixed
        # Left to chance, most starts infect everybody at once, and stay in that false optimum.
        guesses["beta_vh"] = Ridge(self.season).threshold(guesses)
        optima = multistart(
            lambda points: np.log1p(np.abs(self._weekly(space, points))) - target,
            space.points(guesses),
            evaluations=15,
            polish=CANDIDATES,
        )
        return [self._named(space, optimum.point) for optimum in optima[:CANDIDATES]]

    def best(self, starts: Sequence[Unknowns], residuals: str) -> tuple[Unknowns, bool]:
        """The least sum of squares reached from any start, and whether its search converged."""
        space = self._space()
        optima = [
            descend(
                lambda points: self.season.misfit(self._weekly(space, points), residuals),
                space.points(start),
                evaluations=1500,  # a flat ridge is slow going
            )
            for start in starts
        ]
        best = min(optima, key=lambda optimum: optimum.sum_of_squares)
        return self._named(space, best.point), best.converged

    def _space(self) -> Space:
        free = [name for name in (*PARAMETERS, *INITIAL) if name not in self.fixed]
        return self.season.space(free, log=FACTORS)

    def _weekly(self, space: Space, points: np.ndarray) -> np.ndarray:
        return self.season.weekly({**self.fixed, **space.values(points)}, SEARCHING)

    def _named(self, space: Space, point: np.ndarray) -> Unknowns:
        return {**self.fixed, **{name: float(x) for name, x in space.values(point).items()}}


def posterior_draws(
    problem: Problem, posterior: Arrays, count: int, rng: np.random.Generator
) -> list[Problem]:
    """Each with its own parameters and initial state."""
    draws = subsample(posterior, count, rng)
    rows = zip(*(values.tolist() for values in draws.values()), strict=True)
    return [problem_from(problem, dict(zip(draws, row, strict=True))) for row in rows]
