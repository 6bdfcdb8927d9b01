"""How often the memory test finds memory in simulated seasons, with and without it."""

from benchmarks.result import Result
from benchmarks.simulated import POPULATION, season
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.memory_test import compare_with_twin
from fracdengue.calibration.outbreak import Candidate
from fracdengue.calibration.settings import QUICK, FitRun
from fracdengue.models.problem import Problem

SEASONS = 4
ORDERS = {"akter": (1.0, 0.8), "sk": (1.0, 0.6)}


def measure() -> list[Result]:
    results = []
    for model, orders in ORDERS.items():
        for order in orders:
            found = [_conclusion(model, order, seed) for seed in range(SEASONS)]
            for conclusion in ("helps", "mixed"):
                name = f"Memory test on `{model}` at order {order:g}: {conclusion}"
                most = 0 if (order, conclusion) == (1, "helps") else None
                results.append(Result(name, found.count(conclusion), f"of {SEASONS}", most))
    return results


def _conclusion(model: str, order: float, seed: int) -> str:
    counts = Counts.of(season(model, order, seed), POPULATION)
    candidate = Candidate(Problem.of(model), counts, seasonal=False)
    return compare_with_twin(candidate, counts, FitRun(QUICK, seed)).conclusion
