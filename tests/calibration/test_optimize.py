"""Priors, best fits and profiles, against closed forms and SciPy."""

from dataclasses import dataclass, field

import numpy as np
import pytest
from scipy import optimize, special, stats

from fracdengue import SolverError
from fracdengue.calibration.likelihood import DISPERSION, NegativeBinomial, SumOfSquares
from fracdengue.calibration.optimize import best_fits, climb, jacobian, promising_starts
from fracdengue.calibration.priors import Prior, latin_hypercube
from fracdengue.calibration.problem import Calibration, ForwardModel
from fracdengue.calibration.profile import profile

TIMES = np.linspace(0, 1, 40)


@dataclass
class Curve(ForwardModel):
    formula: object
    name: str = "curve"
    runs: list = field(default_factory=list)

    def expected(self, values, cores=1, periods=None, verify=False):
        self.runs.append(len(next(iter(values.values()))))
        return self.formula(**{name: x[:, None] for name, x in values.items()})


@pytest.fixture(scope="module")
def growth():
    cases = np.random.default_rng(1).negative_binomial(8, 8 / (8 + 20 * np.exp(2 * TIMES))) * 1.0
    cases[5] = np.nan
    priors = {"a": Prior.log_normal(5, 1), "b": Prior.uniform(0, 5), "dispersion": DISPERSION}
    model = Curve(lambda a, b, **_: a * np.exp(b * TIMES))
    return Calibration(model, cases, priors, NegativeBinomial())


def scipys_fit(growth, penalised, b=None):
    seen = growth.observed

    def loss(x):
        mean, size = np.exp(x[0] + (b or x[1]) * TIMES[seen]), np.exp(x[2])
        penalty = (x[0] - np.log(5)) ** 2 / 2 + (x[2] - np.log(10)) ** 2 / 4.5
        fit = stats.nbinom.logpmf(growth.cases[seen], size, size / (size + mean)).sum()
        return penalised * penalty - fit

    return optimize.minimize(loss, [3, 2, 2])


@pytest.mark.parametrize(
    ("prior", "quantile"),
    [
        (Prior.uniform(2, 5), stats.uniform(2, 3).ppf),
        (Prior.log_uniform(0.1, 30), stats.loguniform(0.1, 30).ppf),
        (Prior.normal(-1, 3), stats.norm(-1, 3).ppf),
        (Prior.log_normal(4, 0.5), stats.lognorm(0.5, scale=4).ppf),
        (Prior.logit_normal(0.5, 2), lambda q: special.expit(stats.norm(0, 2).ppf(q))),
    ],
)
def test_a_prior_maps_scores_to_its_quantiles_and_back(prior, quantile):
    scores = np.linspace(-4, 4, 17)
    assert prior.value(scores) == pytest.approx(quantile(stats.norm.cdf(scores)))
    assert prior.score(prior.value(scores)) == pytest.approx(scores)
    assert Prior.stacked([DISPERSION, prior]).value(np.ones(2))[1] == prior.value(1.0)


@pytest.mark.parametrize("penalised", [False, True])
def test_the_best_fit_is_scipys(growth, penalised):
    starts = promising_starts(growth, 3, np.random.default_rng(1))
    best, known = best_fits(growth, starts, penalised=penalised)[0], scipys_fit(growth, penalised)
    assert best.converged
    assert best.height == pytest.approx(-known.fun, abs=1e-3)
    assert best.unknowns["b"] == pytest.approx(known.x[1], abs=2e-3)


def test_a_profile_is_scipys_and_so_is_its_interval(growth):
    best = best_fits(growth, np.zeros((1, 3)), penalised=False)[0]
    grid = [*np.linspace(1, 3, 9), best.unknowns["b"]]
    found = profile(growth, "b", grid, [best.scores], penalised=False)
    known = [-scipys_fit(growth, False, b).fun for b in found.grid]
    assert [one.height for one in found.optima] == pytest.approx(known, abs=5e-3)
    for end in found.interval():
        assert 2 * (best.height + scipys_fit(growth, False, end).fun) == pytest.approx(
            3.84, abs=0.1
        )
    held = climb(growth.holding({"b": 1.0}), np.zeros((1, 2)), penalised=False)[0]
    assert held.height == pytest.approx(known[0], abs=5e-3)


@pytest.mark.parametrize("seed", range(10))
def test_bounded_linear_least_squares_ends_on_the_right_bounds(seed):
    rng = np.random.default_rng(seed)
    matrix, target = rng.normal(size=(5, 12)).cumsum(axis=0), 4 * rng.normal(size=12)
    model = Curve(lambda **x: np.hstack(list(x.values())) @ matrix)
    problem = Calibration(
        model, target, dict.fromkeys("abcde", Prior.uniform(0, 1)), SumOfSquares()
    )
    known = optimize.lsq_linear(matrix.T, target, (0, 1), "bvls").x
    found = climb(problem, rng.normal(size=(1, 5)))[0]
    assert list(found.unknowns.values()) == pytest.approx(known, abs=1e-4)


def test_many_starts_find_the_global_minimum_and_keep_failed_starts():
    model = Curve(lambda w: np.where(w > 36, np.nan, np.sin(w * TIMES)))
    problem = Calibration(model, np.sin(13 * TIMES), {"w": Prior.uniform(0, 40)}, SumOfSquares())
    optima = best_fits(problem, special.ndtri(latin_hypercube(20, 1, np.random.default_rng(1))))
    assert optima[0].unknowns["w"] == pytest.approx(13)
    assert sum(np.isinf(optimum.sum_of_squares) for optimum in optima) == 2
    with pytest.raises(SolverError, match="curve cannot be solved from any"):
        best_fits(problem, [[3.0]])


def test_unknowns_that_affect_different_periods_share_a_difference():
    class Blocks(Curve):
        def affected(self, unknown):
            return {"a": slice(0, 20), "b": slice(20, 40)}.get(unknown, slice(None))

    def formula(a, b, c):
        return np.where(TIMES < 0.5, a, b**2) * np.exp(c * TIMES)

    models, priors = (Curve(formula), Blocks(formula)), dict.fromkeys("abc", Prior.normal(1, 1))
    dense, sparse = (
        jacobian(Calibration(model, TIMES, priors, SumOfSquares()), np.ones(3)) for model in models
    )
    assert sparse == pytest.approx(dense)
    assert [model.runs[-1] for model in models] == [3, 2]
