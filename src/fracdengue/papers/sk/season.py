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
from scipy.special import ndtri

from fracdengue.calibration.likelihood import NegativeBinomial, SumOfSquares, Values
from fracdengue.calibration.netcdf import Arrays, subsample
from fracdengue.calibration.optimize import Optimum, best_fits, climb
from fracdengue.calibration.priors import Prior
from fracdengue.calibration.problem import Calibration, ForwardModel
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

    @property
    def parameters(self) -> dict[str, float]:
        """The configured values of Table 4's parameters."""
        return {name: self.problem.parameters[name] for name in PARAMETERS}

    def with_most_surplus(self, most: float) -> "Season":
        return replace(self, bounds={**self.bounds, "surplus": (LEAST_SURPLUS, most)})

    def priors(self, log: Collection[str]) -> dict[str, Prior]:
        """Uniform between the bounds; for the unknowns in `log`, uniform in the logarithm."""
        return {
            name: (Prior.log_uniform if name in log else Prior.uniform)(*self.bounds[name])
            for name in (*PARAMETERS, *INITIAL)
        }

    def weekly(self, unknowns: Mapping[str, Any], solve: Solve = solve_batch) -> np.ndarray:
        """New cases, [run, week]; NaN for a run that failed."""
        arrays = np.broadcast_arrays(*map(np.atleast_1d, unknowns.values()))
        values = dict(zip(unknowns, arrays, strict=True))
        varied = parameters_from(values) | state_from(values, self.problem.parameters["N_h"])
        return np.diff(solve(self.problem, varied, np.arange(self.counts.size + 1.0))["cases"])


@dataclass(frozen=True)
class Weekly(ForwardModel):
    """The season's weekly cases by one solver."""

    season: Season
    solve: Solve
    name = "sk"

    def expected(
        self, values: Values, cores: int = 1, periods: int | None = None, verify: bool = False
    ) -> np.ndarray:
        return self.season.weekly(values, solve_batch if verify else self.solve)


def squares(residuals: str, correlation: float = 0.0) -> SumOfSquares:
    """Of weekly or cumulative residuals; of weekly ones less their lag-1 `correlation`."""
    if residuals == "cumulative":
        return SumOfSquares(partial(np.cumsum, axis=-1), inverse=partial(np.diff, prepend=0))

    def whitened(weekly: np.ndarray) -> np.ndarray:
        first = np.sqrt(1 - correlation**2) * weekly[..., :1]  # Prais and Winsten's
        return np.concatenate([first, weekly[..., 1:] - correlation * weekly[..., :-1]], -1)

    return SumOfSquares(whitened) if correlation else SumOfSquares()


def across_bounds(name: str, values: Mapping[float, Any]) -> str:
    """A sentence on how a result moves with the bound on the mosquito surplus."""
    cases = ", ".join(f"{values[bound]:.3g} for {bound:g}" for bound in sorted(values))
    return f"By the largest surplus allowed, {name} is {cases}."


def _counts(frame: pd.DataFrame, first_week: str) -> np.ndarray:
    counts = frame["cases"][frame["start"] >= pd.Timestamp(first_week)].to_numpy()[:WEEKS]
    if counts.size < WEEKS:
        raise InputError(
            f"The San Juan series has only {counts.size} weeks from {first_week}, and a season is "
            f"{WEEKS}. Choose an earlier first_week in sk's assumptions."
        )
    return counts


REPLACED = ("beta_vh", "I_h", "I_v", "surplus")
# Wide enough to hold whatever the data allow; the priors' own bounds are applied afterwards.
# The surplus rises with alpha along a straight line, which normal scores would bend near a bound.
WIDE_SURPLUS = Prior.log_uniform(1e-5, 1e7)
COMBINED = {
    "gain": Prior.log_uniform(0.1, 10),
    "seed": Prior.log_uniform(1e-3, 1e5),
    "ratio": Prior.log_uniform(1e-7, 1e9),
}
# Where the model is linearised affects only the efficiency. The seed acts in the first weeks.
SEED_WEEK, SEED_RATE = 1.0, 0.5


class Ridge(Weekly):
    """The model in the sampler's coordinates. The first is alpha, along which the modes lie."""

    def __init__(self, season: Season) -> None:
        super().__init__(season, SAMPLING)
        # The gain is pinned best half way up the rise, at the rate of that rise.
        smooth = np.convolve(season.counts + 1, np.ones(5) / 5, "valid")
        peak = max(1, int(smooth.argmax()))
        self._pivot = 2 + peak / 2, max(0.01, np.log(smooth[peak] / smooth[0]) / peak)

    def calibration(self) -> Calibration:
        """The checked fit, with negative-binomial noise."""
        priors = {
            name: x for name, x in self.season.priors(FACTORS).items() if name not in REPLACED
        }
        priors["dispersion"] = Prior.log_uniform(*self.season.bounds["dispersion"])
        priors |= {"surplus": WIDE_SURPLUS, **COMBINED}
        return Calibration(self, self.season.counts, priors, NegativeBinomial(), label="Sk's model")

    def values(self, unknowns: Values) -> Values:
        values = dict(unknowns)
        gain, seed, ratio = map(values.pop, COMBINED)
        values["beta_vh"] = self.threshold(values) * gain
        per_human, per_mosquito = _seed_weights(values)
        values["I_v"] = seed / (1 + ratio) / per_mosquito
        values["I_h"] = seed * ratio / (1 + ratio) / per_human
        return values

    def unknowns(self, values: Mapping[str, float]) -> dict[str, float]:
        """The inverse of `values`."""
        per_human, per_mosquito = _seed_weights(values)
        human, mosquito = per_human * values["I_h"], per_mosquito * values["I_v"]
        gain = values["beta_vh"] / self.threshold(values)
        return {**values, "gain": gain, "seed": human + mosquito, "ratio": human / mosquito}

    def log_weight(self, values: Values) -> np.ndarray:
        """Table 4's parameters are uniform on their ranges, and the rest log-uniform."""
        density = sum(np.log(values[name]) for name in PARAMETERS if name in FACTORS)
        for name in REPLACED:
            low, high = self.season.bounds[name]
            density = np.where((low <= values[name]) & (values[name] <= high), density, -np.inf)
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
FINISHED = 2  # how many of the best starts are followed to the end
STRIDE = 0.3  # a longer step is apt to leap from one optimum's basin into another's
#: A poor start feels a pull on the logarithms of the counts.
LOGARITHMS = SumOfSquares(lambda weekly: np.log1p(np.abs(weekly)))


@dataclass(frozen=True)
class Search:
    """Least squares, with some unknowns `fixed`."""

    season: Season
    fixed: Mapping[str, float]
    solve: Solve = SEARCHING

    def profile(self, starts: int, rng: np.random.Generator | None = None) -> list[Unknowns]:
        """A fit at each of several values of alpha, which crowd towards its lower bound.

        There is an optimum near that bound, too narrow for a descent from elsewhere to find. With
        `rng` the starts are scattered; without it nothing is random, so no seed changes a fit.
        """
        if "alpha" in self.fixed:  # only the other guesses then differ
            starts = min(starts, 3)
        places, problem = np.linspace(0, 1, starts), self._calibration(LOGARITHMS)
        if rng:
            places = (places + rng.uniform(-0.5, 0.5, starts) / starts).clip(0, 1)
        guesses = [
            problem.scores(self._guess(place, place > 0.4 and index % 2 == 1, rng))
            for index, place in enumerate(places**2)
        ]
        return [
            one.unknowns
            for one in climb(problem, guesses, 20, fixed=["alpha"], tolerance=1e-4, stride=STRIDE)
        ]

    def best(self, starts: Sequence[Unknowns], noise: SumOfSquares) -> Optimum:
        """The least sum of squares that is reached from any start."""
        problem = self._calibration(noise)
        scores = [problem.scores(start) for start in starts]
        return best_fits(problem, scores, 40, FINISHED, stride=STRIDE)[0]

    def _calibration(self, noise: SumOfSquares) -> Calibration:
        model, priors = Weekly(self.season, self.solve), self.season.priors(FACTORS)
        return Calibration(model, self.season.counts, priors, noise).holding(self.fixed)

    def _guess(
        self, place: float, recovers_at_once: bool, rng: np.random.Generator | None
    ) -> Unknowns:
        """A small outbreak among long-lived mosquitoes; `place` runs from 0 to 1 with alpha."""
        places = {"alpha": place, "beta": 0.04 if recovers_at_once else 0.97, "mu_v": 0.05}
        places |= {"beta_hv": 0.8, "I_h": 0.2, "I_v": 0.3}
        guess = {
            name: float(prior.value(ndtri(places.get(name, rng.uniform(0.2, 0.8) if rng else 0.5))))
            for name, prior in self.season.priors(FACTORS).items()
        }
        guess["surplus"] = min(2 * 30**place, 0.9 * self.season.bounds["surplus"][1])
        guess |= self.fixed
        # Left to chance, most starts infect everybody at once, and stay in that false optimum.
        return {**guess, "beta_vh": Ridge(self.season).threshold(guess), **self.fixed}


def posterior_draws(
    problem: Problem, posterior: Arrays, count: int, rng: np.random.Generator
) -> list[Problem]:
    """Each with its own parameters and initial state."""
    draws = subsample(posterior, count, rng)
    rows = zip(*(values.tolist() for values in draws.values()), strict=True)
    return [problem_from(problem, dict(zip(draws, row, strict=True))) for row in rows]
