"""1,000 fractional `sk` seasons at 1e-4, beside SciPy on the ordinary differential equation."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.integrate import solve_ivp

from benchmarks import peers
from benchmarks.result import Result
from benchmarks.timing import best_seconds
from fracdengue.analysis.r0 import r0
from fracdengue.models.problem import Problem
from fracdengue.solvers.accurate import solve, solve_batch

SEASONS, ACCURACY, WEEKS = 1000, 1e-4, np.arange(1.0, 53)


def measure() -> list[Result]:
    problem, rng = Problem.of("sk"), np.random.default_rng(1)
    varied = {
        name: problem.parameters[name] * rng.uniform(0.9, 1, SEASONS)
        for name in ("alpha", "beta", "b", "beta_vh", "beta_hv", "delta", "mu_v")
    }
    varied["p"] = varied["beta"]
    verified = partial(solve_batch, problem, varied, WEEKS, ACCURACY)
    # Like SciPy, and like the samplers, this controls each step but does not check the whole.
    batch = partial(verified, verify=False)
    error = np.abs(batch().values / solve_batch(problem, varied, WEEKS, 1e-9).values - 1).max()
    # In turns, so that a busy spell on a shared machine does not fall on one of the two alone.
    scipy, method = _fastest_scipy(problem)
    calls = (partial(batch, 1), partial(batch, 2), verified, scipy)
    rounds = [[best_seconds(call, 0.4) for call in calls] for _ in range(10)]
    one, two, checked, peer = np.min(rounds, axis=0) / [SEASONS, SEASONS, SEASONS, 1]
    return [
        Result("A batch of 1,000 `sk` seasons, per season", 1e6 * one, "µs"),
        Result("its largest error", error, "", ACCURACY),
        Result("the same with the global error verified", 1e6 * checked, "µs"),
        Result(f"SciPy's fastest method ({method}) at order 1", 1e6 * peer, "µs"),
        Result("Speed-up over SciPy", peer / one, "times", at_least=60),
        Result("Further speed-up on two cores", one / two, "times", at_least=1.7),
    ]


def _fastest_scipy(fractional: Problem) -> tuple[Callable[[], object], str]:
    """At the same R0, so that its season is as mild as ours, and at its loosest sufficient rtol."""
    ordinary = fractional.changed(dict.fromkeys(fractional.model.orders, 1))
    scale = (r0(fractional) / r0(ordinary)) ** 2
    ordinary = ordinary.changed({"beta_vh": scale * ordinary.parameters["beta_vh"]})
    rates, start = peers.sk_rates_at_order_one(ordinary.parameters), [*ordinary.initial.values(), 0]
    exact, timings = solve(ordinary, WEEKS, 1e-10).values, []
    for method in ("RK45", "DOP853", "LSODA"):
        for rtol in np.geomspace(1e-3, 1e-8, 21):
            run = partial(solve_ivp, rates, (0, WEEKS[-1]), start, method, WEEKS, rtol=rtol)
            if np.abs(run().y.T / exact - 1).max() <= ACCURACY:
                timings.append((best_seconds(run), method, run))
                break
    _, method, run = min(timings)
    return run, method
