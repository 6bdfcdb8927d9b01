"""How time and memory grow when the horizon, and so the output, is ten times as long."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import fracdengue
from benchmarks.result import Result
from benchmarks.timing import best_seconds

CASES = {
    "Caputo": ("ahman", {"alpha": 0.8}),
    "Atangana-Baleanu": ("hanif", {"rho": 0.8}),
    "tempered": ("sk", {}),
}
HORIZONS = (100, 1_000, 10_000)


def measure() -> list[Result]:
    results = []
    for operator, (model, parameters) in CASES.items():
        runs = [partial(fracdengue.simulate, model, t, parameters=parameters) for t in HORIZONS]
        for what, cost, limit in (("time", best_seconds, 15), ("memory", _peak_bytes, 10)):
            short, middle, long = map(cost, runs)
            growth = max(middle / short, long / middle)
            results.append(
                Result(f"Ten times the horizon, {operator}: {what}", growth, "times", limit)
            )
    return results


def _peak_bytes(call: Callable[[], object]) -> float:
    """Of Python and NumPy. The solver's own few kilobytes of history are not traced."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak
