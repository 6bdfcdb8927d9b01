from dataclasses import replace

import numpy as np
import pytest

from fracdengue import Flow, InputError
from fracdengue.analysis.r0 import r0
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.outbreak import FEWEST_EXPECTED, Candidate
from fracdengue.calibration.timescales import Timescales
from fracdengue.models.problem import Problem
from fracdengue.models.validation import DAYS_PER_TIME_UNIT
from fracdengue.solvers.accurate import solve


@pytest.fixture(scope="module")
def counts(series):
    return Counts.of(series([5] * 30), 1e6)


@pytest.mark.parametrize("name", ["sk", "akter", "hanif", "tang", "ahman"])
def test_a_candidate_is_the_declared_model_on_another_clock(name, counts):
    declared = Problem.of(name)
    declared = declared.changed(dict.fromkeys(declared.model.orders, 0.9))
    model, candidate = declared.model, Candidate(declared, counts, seasonal=False, rtol=1e-6)
    pace = 1.0 if name == "hanif" else 1.7  # the jump of its operator has no clock
    values = candidate.values({name: x.value(np.zeros(1)) for name, x in candidate.priors.items()})
    for unknown, value in {
        "r0": r0(declared),
        "generation_days": candidate.timescales.generation_days / pace,
        "immune_years": candidate.timescales.immune_days / pace / 365.25,
        **dict.fromkeys(candidate.orders, 0.9),
    }.items():
        values[unknown][0] = value

    start = {state: candidate.solver_inputs(values)[0][state][0] for state in model.states}
    times = pace * counts.edges / DAYS_PER_TIME_UNIT[model.time_unit]
    infections = np.diff(solve(declared.changed(initial=start), times)["cases"])
    if model.operator.name == "caputo":
        infections *= pace ** (0.9 - 1)  # the rates gain pace^order, and act for 1 / pace as long
    reported = 0.03 * 1e6 * infections / sum(start[state] for state in model.humans)
    assert candidate.expected(values)[0] == pytest.approx(reported + FEWEST_EXPECTED, rel=1e-3)


def test_the_timescales_of_sk_match_its_closed_forms():
    timescales = Timescales.of(Problem.of("sk"))
    assert timescales.generation_days == pytest.approx(7 / 0.1428 + 7 / (1 + 2.4456e-4))
    assert timescales.vector_days == pytest.approx(7 / 0.1428)
    assert timescales.immune_days == pytest.approx(7 / 2.4456e-4)


def test_a_small_seed_starts_at_the_stated_incidence_and_grows_as_r0_says(sir, counts):
    candidate = Candidate(Problem.of(sir), counts, seasonal=False, rtol=1e-7).twin()
    given = {"r0": 1.2, "generation_days": 10, "reporting": 0.5, "initial_incidence": 1e-3}
    values = {name: np.array([value], float) for name, value in given.items()}
    growth = 0.2 / 10
    exact = 1.2 * 1e-3 * 10 / 7 * np.diff(np.exp(growth * counts.edges)) / growth
    assert candidate.expected(values)[0] - FEWEST_EXPECTED == pytest.approx(exact, rel=1e-3)


def test_seasonal_recruitment_drives_growth_after_its_peak_day(series):
    counts = Counts.of(series([5] * 365, "D"), 1e9)
    candidate = Candidate(Problem.of("sk"), counts, seasonal=True).twin()
    assert candidate.forced == "recruitment"
    assert "mosquito_surplus" not in candidate.priors
    values = candidate.values({name: x.value(np.zeros(1)) for name, x in candidate.priors.items()})
    for name, value in {"r0": 1, "amplitude": 0.2, "peak_day": 100, "reporting": 1}.items():
        values[name][0] = value
    growth = np.diff(np.log(candidate.expected(values)[0]))
    assert 100 < growth.argmax() < 130  # adults lag their recruitment by about a lifetime


def test_yearly_counts_cannot_be_seasonal(sir, series):
    with pytest.raises(InputError, match="Yearly counts"):
        Candidate(Problem.of(sir), Counts.of(series([5] * 15, "YS"), 1e5), seasonal=True)


def test_models_that_cannot_be_fitted_say_why(sir):
    infection, recovery = sir.flows
    with pytest.raises(InputError, match="Infection"):
        Timescales.of(Problem.of(replace(sir, flows=[Flow("S", "I", infection.rate), recovery])))
    with pytest.raises(InputError, match="depend on t"):
        Timescales.of(Problem.of(sir, {"beta": "0.1 + 0.01 * sin(t)"}))
