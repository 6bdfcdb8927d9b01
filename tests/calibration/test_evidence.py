"""The memory test's decision, which samples nothing."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from benchmarks.outbreaks import POPULATION
from benchmarks.outbreaks import series as random_outbreak
from benchmarks.simulated import season
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.evidence import Hypotheses, boundary_p_value, runs_in, weigh_memory
from fracdengue.calibration.likelihood import DISPERSION, NegativeBinomial, draw_counts
from fracdengue.calibration.order_profile import OrderProfiles
from fracdengue.calibration.outbreak import Candidate
from fracdengue.calibration.priors import Prior
from fracdengue.calibration.problem import Calibration, ForwardModel
from fracdengue.calibration.request import FitRequest
from fracdengue.calibration.rivals import hypotheses_of
from fracdengue.models.problem import Problem
from fracdengue.report.fits.memory import evidence_record
from fracdengue.report.fits.memory_summary import conclusion_sentences, power_sentence


def weighed(model, frame):
    counts = Counts.of(frame, POPULATION)
    return weigh_memory(hypotheses_of(Candidate(Problem.of(model), counts, False), counts))


def in_words(evidence):
    record = evidence_record(evidence, OrderProfiles.of(evidence))
    return f"{conclusion_sentences(record)} {power_sentence(record)}"


@pytest.mark.parametrize(("ratio", "orders"), [(2.706, 1), (4.231, 2), (5.435, 3)])
def test_the_p_value_has_the_tabulated_critical_values(ratio, orders):
    assert boundary_p_value(ratio, orders) == pytest.approx(0.05, abs=1e-4)


def test_runs_inflate_a_ratio_as_they_do_the_variance_of_a_mean():
    shocks, noise = np.random.default_rng(0).standard_normal((2, 8000))
    assert runs_in(noise)[1] == pytest.approx(1, abs=0.06)
    assert runs_in(lfilter([1], [1, -0.6], shocks)) == pytest.approx((0.6, 4), rel=0.15)
    # A slow drift under as much noise: the lag of 1 alone would give 2.6.
    drift = lfilter([np.sqrt(1 - 0.9**2)], [1, -0.9], shocks)
    assert runs_in(drift + noise)[1] == pytest.approx(10, rel=0.25)


class Decay(ForwardModel):
    """A stretched exponential, which owes nothing to the models of dengue."""

    name = "decay"

    def expected(self, values, cores=1, periods=None, verify=False):
        size, pace, order = (values[x][:, None] for x in ("size", "pace", "order"))
        return size * np.exp(-((pace * np.arange(40)) ** order))


def decays(order, count):
    truth = {"size": np.array([300.0]), "pace": np.array([0.1]), "order": np.array([order])}
    priors = {"size": Prior.log_uniform(10, 1e4), "pace": Prior.log_uniform(0.01, 1)}
    priors |= {"order": Prior.uniform(0.2, 1), "dispersion": DISPERSION}
    for seed in range(count):
        cases = draw_counts(Decay().expected(truth)[0], 30.0, np.random.default_rng(seed))
        calibration = Calibration(Decay(), cases.astype(float), priors, NegativeBinomial())
        yield weigh_memory(Hypotheses.of(calibration, ["order"], starts=1))


def test_any_calibration_is_tested_at_its_level():
    chances = np.array([evidence.p_value for evidence in decays(1.0, 60)])
    assert (chances < 0.05).mean() <= 0.1
    assert 0.1 < (chances < 0.3).mean() < 0.45


def test_the_stated_power_is_how_often_memory_is_found():
    found = list(decays(0.9, 40))
    power = OrderProfiles.of(found[0]).power
    helped = np.mean([evidence.conclusion == "helps" for evidence in found])
    assert power[0.9].chance == pytest.approx(helped, abs=0.25)
    assert power[0.95].chance < power[0.9].chance < 0.8 < power[0.7].chance


def test_another_balance_is_not_taken_for_memory():
    """The counts are from `sk` at order 1, with beta_hv doubled and R0 unchanged."""
    table = pd.read_csv(Path(__file__).with_name("no_memory.csv"), parse_dates=["date"])
    frame = table.assign(start=table["date"], end=table["date"] + pd.Timedelta(days=6))
    evidence = weighed("sk", frame)
    assert evidence.conclusion == "no_evidence"
    assert evidence.twin.unknowns["balance"] > 1.2
    assert "no power here" in in_words(evidence)


def test_one_season_of_akter_shows_its_order():
    evidence = weighed("akter", season("akter", 0.8, 0))
    assert evidence.conclusion == "helps"
    low, high = OrderProfiles.of(evidence).profiles["order_alpha"].interval()
    assert low < 0.8 < high < 1
    assert "order 1 needs unusual values of the balance" in in_words(evidence)


def test_seasons_are_named_where_they_look_like_memory():
    evidence = weighed("akter", random_outbreak("akter", 1, "seasons", 1, 14))
    assert evidence.is_significant
    assert (evidence.conclusion, evidence.explanation) == ("no_evidence", "seasons")
    assert "when it has seasonal transmission" in in_words(evidence)


@pytest.mark.parametrize("order", [0.9, 0.7])
def test_a_held_order_that_misfits_is_not_excused_by_its_own_runs(sir, outbreak, order):
    counts = Counts.of(outbreak(), 200_000)
    problem = FitRequest.of(sir, 200_000, parameters={"alpha": order}).problem
    evidence = weigh_memory(hypotheses_of(Candidate(problem, counts, False), counts))
    assert (evidence.conclusion, evidence.misfits) == ("hurts", False)
    assert "no profile or power" in in_words(evidence)


def test_a_tie_with_a_rival_overrules_weak_evidence_but_not_strong():
    strong = weighed("akter", random_outbreak("akter", 0.8, "other rates", 1, 19))
    assert strong.p_value < 0.001 and min(strong.leads.values()) < 0
    assert strong.conclusion == "helps" and "do not rule it out" in in_words(strong)
    weak = weighed("akter", random_outbreak("akter", 1, "another model", 1, 616))
    assert (weak.is_significant, weak.explanation) == (True, "immunity")
