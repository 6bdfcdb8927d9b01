"""The long sums of the papers' schemes, against NumPy's convolution."""

import numpy as np
import pytest

from fracdengue.solvers.schemes import AHEAD, convolve_rows


@pytest.mark.parametrize("rows", [1, 2, 5])
@pytest.mark.parametrize("steps", [1, 3, 4, 5, 16, 19])
def test_sums_that_are_made_ahead_are_those_of_each_step(rows, steps):
    rng = np.random.default_rng(steps)
    weights, rates = rng.normal(size=steps), rng.normal(size=(rows, steps))
    history, sums = np.full((rows + 1, steps), np.nan), np.zeros((rows, AHEAD + 1))
    expected = np.array([np.convolve(weights, row) for row in rates])
    for n in range(steps):
        history[:rows, steps - 1 - n] = rates[:, n]
        convolve_rows(weights, history, steps - 1 - n, sums)
        np.testing.assert_allclose(sums[:, AHEAD], expected[:, n], atol=1e-12)
