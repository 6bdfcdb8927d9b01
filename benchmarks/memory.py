"""How often the memory test finds memory in random outbreaks, with and without it.

It calls the function on which `fit` bases its conclusion. That samples nothing, so the rates are
those of `--quick` and of a full run alike.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import pandas as pd

from benchmarks.outbreaks import KINDS, POPULATION, series
from benchmarks.parallel import in_parallel
from benchmarks.result import Result
from benchmarks.simulated import seasons_of_sk
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.evidence import weigh_memory
from fracdengue.calibration.outbreak import Candidate
from fracdengue.calibration.pooling import seasons_of
from fracdengue.calibration.rivals import hypotheses_of
from fracdengue.models.problem import Problem

#: The test's thresholds and priors were set on other seeds. Take new ones after changing those.
SEEDS = range(30_000, 30_040)
MOST_FALSE_ALARMS, LEAST_POWER = 0.1, 0.8
POOLED = 10


def measure() -> Iterator[Result]:
    for model, order, seasons, least in (
        ("akter", 0.8, 1, LEAST_POWER),
        ("sk", 0.6, POOLED, LEAST_POWER),
        ("akter", 0.9, 1, None),
        ("sk", 0.6, 1, None),
    ):
        make = partial(series, model, order, KINDS[0], seasons)
        yield _power(f"{_setting(model, seasons)}, order {order}", model, make, least)
    name = f"{_setting('sk', POOLED)}, order 0.6 at fixed rates"
    yield _power(name, "sk", partial(seasons_of_sk, 0.6, POOLED), LEAST_POWER)
    for model, seasons in ("sk", 1), ("akter", 1), ("sk", POOLED):
        for kind in KINDS:
            # Other seeds than above, or they would be the same outbreaks at another order.
            make = partial(series, model, 1, kind, seasons)
            found = _conclusions(model, make, [2 * seed for seed in SEEDS])
            name = f"{_setting(model, seasons)}, no memory, {kind}: helps or mixed"
            alarms = found.count("helps") + found.count("mixed")
            yield Result(name, alarms, f"of {len(SEEDS)}", MOST_FALSE_ALARMS * len(SEEDS))


def conclusion(model: str, frame: pd.DataFrame) -> str:
    """That of `fit --memory`; with `--pool-seasons` if the series spans several."""
    counts = Counts.of(frame, POPULATION)
    seasons = seasons_of(counts) if counts.spans_seasons else None
    candidate = Candidate(Problem.of(model), counts, seasonal=False)
    return weigh_memory(hypotheses_of(candidate, counts, seasons)).conclusion


def _power(
    name: str, model: str, make: Callable[[int], pd.DataFrame], least: float | None
) -> Result:
    found = _conclusions(model, make, SEEDS).count("helps")
    return Result(f"{name}: helps", found, f"of {len(SEEDS)}", None, least and least * len(SEEDS))


def _conclusions(
    model: str, make: Callable[[int], pd.DataFrame], seeds: Iterable[int]
) -> list[str]:
    return in_parallel(partial(conclusion, model), map(make, seeds))


def _setting(model: str, seasons: int) -> str:
    return f"Memory test, `{model}`, {f'{seasons} seasons' if seasons > 1 else 'one season'}"
