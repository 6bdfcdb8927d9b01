"""The sums of exponentials and the theta scheme's weights, against closed forms."""

import math

import numpy as np
import pytest
from scipy.special import gammainc

from fracdengue.solvers.radau.kernels import EXTRA_TERMS, ORDER, SCALE, expand, rate_grid
from fracdengue.solvers.schemes import theta_rule


@pytest.mark.parametrize("order", [1e-3, 0.1, 0.5, 0.9, 1 - 1e-12])
@pytest.mark.parametrize("tolerance", [1e-3, 1e-6, 1e-9, 1e-12])
def test_the_integral_of_a_constant_is_within_the_tolerance_from_the_onset_on(order, tolerance):
    onset, horizon = 0.02, 300.0
    grid, description = rate_grid(horizon, onset, tolerance), np.zeros(4)
    description[[ORDER, SCALE]] = order, 1
    rates, weights = np.zeros((2, grid[2] + EXTRA_TERMS))
    terms = expand(description, horizon, grid, rates, weights)
    rates, weights, times = rates[:terms], weights[:terms], np.geomspace(onset, horizon, 200)
    assert (rates > 0).all() and (weights > 0).all()
    found = -np.expm1(-np.outer(times, rates)) @ (weights / rates)
    np.testing.assert_allclose(found, times**order / math.gamma(order + 1), rtol=tolerance)


@pytest.mark.parametrize("order", [0.01, 0.4, 1.0])
@pytest.mark.parametrize("tempering", [1e-20, 1e-4, 0.3, 20.0])
def test_the_theta_rule_integrates_a_straight_line_exactly(order, tempering):
    step, steps = 0.2, 60
    rule, times = np.zeros((2, steps)), step * np.arange(steps + 1)
    theta_rule(order, tempering, 0.0, step, rule)
    mass = gammainc(order, tempering * times) / tempering**order
    moment = order * gammainc(order + 1, tempering * times) / tempering ** (order + 1)
    line, integral = 3 + times, (3 + times) * mass - moment
    memory = np.convolve(rule[0], line[1:])[:steps] + rule[1] * line[0]
    exact = (integral[1:] - math.exp(-tempering * step) * integral[:-1]) / step
    np.testing.assert_allclose(memory, exact, rtol=1e-10)
