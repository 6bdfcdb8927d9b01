import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import erfcx, gammaincinv

from fracdengue import AtanganaBaleanu, Flow, Infection, Memory, Model, Tempered
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.generation import generation_quantiles
from fracdengue.calibration.outbreak import Candidate
from fracdengue.models.problem import Problem

SHARES = np.array([0.5, 0.9])


@pytest.fixture(scope="module")
def quantiles(series):
    def find(model, shares=SHARES, **given):
        candidate = Candidate(Problem.of(model), Counts.of(series([5] * 30), 1e6), seasonal=False)
        values = candidate.calibration(candidate.edges).values(np.zeros((1, len(candidate.priors))))
        values |= {name: np.array([value], float) for name, value in given.items()}
        return generation_quantiles(*candidate.undisturbed(values), shares)[0]

    return find


def where(distribution):
    return [brentq(lambda t, p=p: distribution(t) - p, 1e-9, 1e9) for p in SHARES]


def test_at_order_1_it_is_exponential(quantiles, sir):
    found = quantiles(sir, generation_days=12, order_alpha=1, r0=2.5)
    assert found == pytest.approx(-12 * np.log(1 - SHARES), rel=1e-3)


def test_under_caputo_it_is_mittag_leffler(quantiles, sir):
    exact = where(lambda t: 1 - erfcx(np.sqrt(t / 12)))
    assert quantiles(sir, generation_days=12, order_alpha=0.5) == pytest.approx(exact, rel=1e-3)


def test_under_atangana_baleanu_some_of_it_takes_no_time(quantiles, sir):
    model = Model(
        name="jumping",
        operator=AtanganaBaleanu("alpha", "one"),
        **{name: getattr(sir, name) for name in ("humans", "infected", "parameters", "flows")},
    )
    rate = 0.5 * 0.05**0.5
    exact = where(lambda t: 1 - erfcx(rate / (1 + rate) * np.sqrt(t)) / (1 + rate))
    assert quantiles(model, order_alpha=0.5) == pytest.approx(exact, rel=1e-3)


def test_under_a_tempered_memory_it_is_gamma(quantiles):
    model = Model(
        name="tempered",
        operator=Tempered({"infectious": Memory("I", "alpha", "mu")}),
        humans={"S": 1000, "I": 1},
        infected=["I"],
        parameters={"alpha": 1.0, "beta": 0.2, "mu": 0.1},
        flows=[Infection("S", "I", "beta * S * infectious / 1000"), Flow("I", None, "mu * I")],
    )
    found = quantiles(model, generation_days=15, order_alpha=0.4)
    assert found == pytest.approx(15 * gammaincinv(0.4, SHARES), rel=1e-3)


@pytest.mark.parametrize("name", ["sk", "tang", "ahman"])
def test_its_mean_at_order_1_is_generation_days(quantiles, name):
    ones = dict.fromkeys(("order_alpha", "order_beta", "order_theta"), 1)
    found = quantiles(name, (np.arange(400) + 0.5) / 400, generation_days=17, **ones)
    assert found.mean() == pytest.approx(17, rel=3e-3)
