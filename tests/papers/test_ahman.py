"""Ahman's checks against independent values, and on cases in which they must come out otherwise."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fracdengue.analysis.steady import steady_system
from fracdengue.models.problem import Problem
from fracdengue.papers.ahman import scenarios, sensitivity, stability
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import once_per_case

PROBLEM = Problem.of("ahman")


def test_the_fold_matches_an_independent_calculation():
    found = stability.Bifurcation.of(PROBLEM)
    assert (found.local.threshold, *found.fold) == pytest.approx((98.10, 8.289, 0.2924), rel=1e-4)
    assert found.is_bistable and found.local.backward


def test_the_printed_point_is_right_once_nobody_is_vaccinated():
    def agrees(problem):
        claim = stability.disease_free_claims(problem)["ahman.dfe"]
        return claim.published == pytest.approx(claim.computed)

    assert agrees(PROBLEM.changed({"epsilon": 0, "sigma": 0})) and not agrees(PROBLEM)


def test_the_printed_r0_is_right_without_waning_and_with_one_bite_a_day():
    claim = stability.r0_claims(PROBLEM.changed({"sigma": 0, "omega": 1}))["ahman.r0"]
    assert claim.published == pytest.approx(claim.computed, rel=1e-10)


def test_the_peak_time_matches_scipy():
    def rates(_, state):
        return steady_system(PROBLEM).rates(state, PROBLEM.constants)

    start = list(PROBLEM.initial.values())
    peak = solve_ivp(rates, (0, 20), start, events=lambda t, y: rates(t, y)[-1], rtol=1e-9)
    claims = scenarios._curve_claims(Scenario(PROBLEM, {"horizon": 100}), [0.5])
    assert f"{peak.t_events[0][0]:.3g} at order 1," in claims["ahman.peak-delay.M_I"].note


def test_infection_does_rise_first_from_a_start_with_few_infected_people():
    def rises(problem):
        claims = scenarios._curve_claims(Scenario(problem, {"horizon": 100}), [0.5])
        return claims["ahman.initial-rise"].computed

    assert rises(PROBLEM.changed(initial={"H_E": 10, "H_I": 10})) and not rises(PROBLEM)


def test_a_grid_has_its_first_parameter_along_each_row():
    grid = sensitivity.Grid(Scenario(PROBLEM, {"contour_factor": 4}), ("rho_2", "mu_m"), 5)
    for values in (grid.r0(as_printed=True), grid.r0(as_printed=False)):
        assert (np.diff(values, axis=1) > 0).all() and (np.diff(values, axis=0) < 0).all()
    assert grid.axis("rho_2")[-1] == 1


def test_only_a_repeated_case_is_remembered():
    calls = []
    measure = once_per_case(calls.append, reads=["horizon"], ignores=["omega"])
    for changes, horizon in [({}, 1), ({"omega": 2}, 1), ({}, 2), ({"sigma": 2}, 1), ({}, 1)]:
        measure(Scenario(PROBLEM.changed(changes), {"horizon": horizon}))
    assert len(calls) == 3
