"""How time and memory grow when the horizon, and so the output, is ten times as long."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

import fracdengue
from benchmarks.released import COMMIT, alternate
from benchmarks.result import Result

CASES = {
    "Caputo": ("ahman", {"alpha": 0.8}),
    "Atangana-Baleanu": ("hanif", {"rho": 0.8}),
    "tempered": ("sk", {}),
}
HORIZONS, REPEATS = (100, 1_000, 10_000), 5
SECONDS = f"""
import fracdengue
from benchmarks.timing import best_seconds

def seconds(model, parameters, until):
    return best_seconds(lambda: fracdengue.simulate(model, until, parameters=parameters), 0.15)

print([[seconds(*case, until) for until in {HORIZONS}] for case in {[*CASES.values()]}])
"""


def measure() -> list[Result]:
    results = []
    ours, theirs = (np.min(seconds, axis=0) for seconds in alternate(SECONDS, REPEATS))
    for (operator, (model, parameters)), now, then in zip(CASES.items(), ours, theirs, strict=True):
        runs = [partial(fracdengue.simulate, model, t, parameters=parameters) for t in HORIZONS]
        name, released = f"Ten times the horizon, {operator}", _growth(then)
        results += [
            Result(f"{name}: time", _growth(now), "times", float(f"{released:.3g}")),
            Result(f"the same under {COMMIT}", released, "times"),
            Result(f"share of its time at t = {HORIZONS[-1]:,}", now[-1] / then[-1], "", 1),
            Result(f"{name}: memory", _growth(np.array([*map(_peak_bytes, runs)])), "times", 10),
        ]
    return results


def _growth(costs: np.ndarray) -> float:
    return (costs[1:] / costs[:-1]).max()


def _peak_bytes(call: Callable[[], object]) -> float:
    """Of Python and NumPy. The solver's own few kilobytes of history are not traced."""
    call()
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak
