"""Share out trials whose time is not measured."""

from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any


def in_parallel(trial: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
    """Map over the items, with a process on each core."""
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        return list(pool.map(trial, items))
