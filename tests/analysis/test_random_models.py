"""`analyze` on random models, against SciPy on their independent right-hand sides.

`python -m tests.analysis.test_random_models FIRST LAST` counts the outcomes of many more seeds.
"""

import sys
from collections import Counter

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fracdengue import InputError, SolverError, analyze
from tests.random_models import random_model

LONG = 1e6


def run(rhs, start, **options):
    return solve_ivp(rhs, (0, LONG), start, "LSODA", **({"rtol": 1e-9, "atol": 1e-20} | options))


def until(function):
    function.terminal = True
    return function


def spectral_radius(case, state):
    """Of F V^-1, by differences."""
    infected = np.isin(case.model.states, case.model.infected)
    moved = state + 1e-9 * np.eye(state.size)[infected]
    new = np.array([case.new_infections(y)[infected] for y in moved]).T
    net = np.array([case.rhs(0, y)[infected] for y in moved]).T
    return np.abs(np.linalg.eigvals(new @ np.linalg.inv(new - net))).max()


def stays_near(case, state, living):
    """Whether a run that starts 1e-9 away, with the same totals, keeps within 1e-5."""
    names, size = np.array(case.model.states), state.max() or 1.0
    change = 1e-9 * size * living * np.random.default_rng(0).uniform(0.1, 1, state.size)
    for group in case.totals:
        members = np.isin(names, group)
        change[np.argmax(state * members)] -= change[members].sum()

    gone = until(lambda _, y: np.abs(y - state)[living].max() - 1e-5 * size)
    return run(case.rhs, state + change, events=gone, atol=1e-16 * size).status == 0


def check(seed):
    case = random_model(seed)
    result, names = analyze(case.model), case.model.states
    living = ~np.isin(names, [*result["counters"], "D"])
    assert "D" not in names or "D" in result["counters"]
    conserved = [set(total["weights"]) for total in result["conserved"]]
    assert all(set(group) in conserved for group in case.totals)

    states = [np.array([x or 0.0 for x in each["state"].values()]) for each in result["equilibria"]]
    well = ~np.isin(names, case.model.infected)
    resting = well * run(lambda t, y: case.rhs(t, well * y), case.cured).y[:, -1]
    assert states[0][living] == pytest.approx(resting[living], rel=1e-6, abs=1e-6)
    assert result["r0"] == pytest.approx(spectral_radius(case, resting), rel=1e-6)

    for state, each in zip(states, result["equilibria"], strict=True):
        # An extinct population divides by zero in the independent equations.
        state = state + 1e-100 * well
        assert np.abs(case.rhs(0, state)[living]).max() < 1e-9 * max(state.max(), 1)
        assert each["stability"] == ("stable" if stays_near(case, state, living) else "unstable")

    # Where the disease kills a whole group, standard incidence tends to 0 / 0 and not to rest.
    people = [np.isin(names, group.split(" + ")) for group in case.model.definitions.values()]
    whole = run(case.rhs, case.initial, events=until(lambda _, y: min(people @ y) - 1e-9))
    end = whole.y[:, -1]
    if whole.status == 0 and end[~well].max() > 1e-9 * case.initial.max():
        assert any(np.allclose(end[living], x[living], rtol=1e-4, atol=1e-6) for x in states)


@pytest.mark.parametrize("seed", range(12))
def test_r0_equilibria_and_stability_agree_with_scipy(seed):
    check(seed)


if __name__ == "__main__":
    outcomes = Counter()
    for seed in range(*map(int, sys.argv[1:])):
        try:
            check(seed)
            outcomes["right"] += 1
        except Exception as error:
            outcome = "refused" if isinstance(error, InputError | SolverError) else "wrong"
            outcomes[outcome] += 1
            print(seed, outcome, repr(error), flush=True)
    print(dict(outcomes))
