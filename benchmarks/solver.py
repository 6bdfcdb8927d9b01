"""One solve of `ahman` at order 0.8 on [0, 100], beside two peers; draws work against precision."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import fracdengue
from benchmarks import peers
from benchmarks.released import COMMIT, alternate
from benchmarks.result import Result
from benchmarks.timing import best_seconds
from fracdengue.models.problem import Problem
from fracdengue.report.figure import Figure, Panel, line, points
from fracdengue.report.outputs import write_figure
from fracdengue.solvers.accurate import solve

PLOT = Path("results/benchmarks/work-precision.png")
ORDER, UNTIL, PYCAPUTO_STEPS = 0.8, 100, 1073
PROBLEM = Problem.of("ahman", {"alpha": ORDER})
START = np.array(list(PROBLEM.initial.values()), float)
PEER_PROBLEM = (peers.ahman_rates(PROBLEM.parameters), ORDER, START, UNTIL)
ROUNDS = 5
SECONDS = f"""
import fracdengue
from benchmarks.timing import best_seconds

print(best_seconds(lambda: fracdengue.simulate("ahman", {UNTIL}, parameters={{"alpha": {ORDER}}})))
"""

Run = Callable[[], tuple[np.ndarray, np.ndarray]]


def ours(rtol: float) -> tuple[np.ndarray, np.ndarray]:
    table = fracdengue.simulate("ahman", UNTIL, parameters={"alpha": ORDER}, rtol=rtol).to_numpy()
    return table[:, 0], table[:, 1 : 1 + START.size]


pycaputo = partial(peers.pycaputo_trapezoid, *PEER_PROBLEM)
fodeint = partial(peers.fodeint_extrapolated, *PEER_PROBLEM)
LADDERS = {
    "fracdengue": [partial(ours, 10.0**-digits) for digits in (3, 4, 5, 6, 7, 8)],
    "pycaputo": [partial(pycaputo, steps) for steps in (536, PYCAPUTO_STEPS, 2146, 4292)],
    "fodeint, extrapolated": [partial(fodeint, steps) for steps in (200, 400, 800, 1600, 3200)],
}


def errors(run: Run) -> tuple[float, float]:
    """The largest relative error at the end, and at any output from the first day on.

    The yardstick is our solution at 1e-11; the tests hold it to an independent solver's values.
    """
    times, values = run()
    exact = solve(PROBLEM, times[times >= 1], 1e-11).values[:, : START.size]
    relative = np.abs(values[times >= 1] / exact - 1)
    return relative[-1].max(), relative.max()


def measure() -> list[Result]:
    curves = {
        name: np.array([[best_seconds(run, 0.5), *errors(run)] for run in runs])
        for name, runs in LADDERS.items()
    }
    _draw(curves)
    peer = partial(pycaputo, PYCAPUTO_STEPS)
    # In turns, so that a busy spell on a shared machine does not fall on one of the two alone.
    pair = (partial(fracdengue.simulate, "ahman", UNTIL, parameters={"alpha": ORDER}), peer)
    seconds, peer_seconds = np.min([[best_seconds(x, 0.4) for x in pair] for _ in range(ROUNDS)], 0)
    now, released = map(min, alternate(SECONDS, ROUNDS))
    peer_end, peer_worst = errors(peer)
    second_peer = min(time for time, end, _ in curves["fodeint, extrapolated"] if end <= 1e-6)
    return [
        Result("`simulate` at `rtol` 1e-6", 1e3 * seconds, "ms"),
        Result("its largest error at any whole day", errors(partial(ours, 1e-6))[1], "", 1e-6),
        Result("pycaputo, 1,073 graded steps", 1e3 * peer_seconds, "ms"),
        Result("its error at t = 100", peer_end, ""),
        Result("its largest error from day 1", peer_worst, ""),
        Result("fodeint, extrapolated, for 1e-6 at t = 100", 1e3 * second_peer, "ms"),
        Result("Speed-up over pycaputo", peer_seconds / seconds, "times", at_least=500),
        Result(f"Speed-up over {COMMIT}", released / now, "times", at_least=2),
        Result("Speed-up over fodeint", second_peer / seconds, "times"),
    ]


def _draw(curves: dict[str, np.ndarray]) -> None:
    def panel(column: int, title: str) -> Panel:
        layers = []
        for colour, (name, curve) in enumerate(curves.items()):
            x, y = curve[:, column], curve[:, 0]
            layers += [line(x, y, name, colour=colour), points(x, y, colour=colour)]
        return Panel(
            x_label="Largest relative error",
            y_label="Time (seconds)",
            layers=layers,
            title=title,
            x_scale="log",
            y_scale="log",
        )

    panels = [panel(1, "At t = 100"), panel(2, "At any time from day 1")]
    write_figure(Figure(caption="Work against precision.", panels=panels), PLOT)
