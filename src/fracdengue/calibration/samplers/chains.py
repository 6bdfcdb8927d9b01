"""Run independent ensembles until they agree, or until their allowance of steps is spent.

Each has its own starts, random numbers and proposals. So their agreement is evidence, and the
number of cores cannot change the result.
"""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path
from threading import Event
from zipfile import BadZipFile

import numpy as np

from fracdengue.calibration.diagnostics import as_chains
from fracdengue.calibration.problem import Calibration
from fracdengue.calibration.samplers.ensemble import HOTTEST, Ensemble, Round
from fracdengue.calibration.settings import Sampling
from fracdengue.progress import progress
from fracdengue.storage import replacing

SPREADING_SHARE = 4  # one step of the warm-up in so many is emcee's
DRAWS_A_ROUND, FEWEST_ROUNDS = 2000, 8  # of the warm-up
COOLED = 0.75  # the share of its rounds after which the temperature is 1
#: The `attention` in the warm-up's first round, and from its last on.
ATTENTION = (0.1, 0.55)
GROWTH, LONGEST_ROUND = 0.2, 1000  # a round's steps: as a share of all before it, and at most
DISCARDED = 0.25  # of chains that have to go on, the share that counts as more warm-up
TRACED = 500  # about so many of the planned steps are held in memory
#: The draws kept of each ensemble: fewer for a long series, as each is stored with every count.
KEPT_DRAWS, KEPT_CELLS = (1000, 3000), 500_000
SECONDS_BETWEEN_CHECKPOINTS = 2.0


@dataclass(frozen=True)
class Chains:
    """Scores after warm-up and thinning. A chain is a whole ensemble, laid out by `as_chains`."""

    points: np.ndarray  # [chain, draw, unknown]
    log_density: np.ndarray  # [chain, draw]
    walkers: int  # in each
    evaluations: int
    failures: int  # proposals at which the model could not be solved; they were rejected


def run_chains(
    calibration: Calibration,
    optima: list[np.ndarray],
    sampling: Sampling,
    seed: int,
    cores: int = 1,
    checkpoints: Path | None = None,
    most_steps: int = 0,
    is_enough: Callable[[Chains], bool] = lambda _: False,
) -> Chains:
    """Sample a calibration's posterior with independent ensembles.

    Parameters
    ----------
    calibration
        The problem.
    optima
        For each ensemble, the scores [optimum, unknown] that a search of its own has found. An
        ensemble weighs the modes that it starts in, but seldom finds more.
    sampling
        The numbers of walkers and steps.
    seed, cores
        The same seed gives the same numbers on any number of cores.
    checkpoints
        A folder from which an interrupted call resumes, to end on the very same numbers.
    most_steps, is_enough
        After the steps of `sampling`, more are taken until the chains are enough, or up to so many.
    """
    walkers = max(sampling.walkers, 2 * len(calibration.names) + 2)
    spreading = sampling.warmup // SPREADING_SHARE
    thinning, most_steps = max(1, sampling.steps // TRACED), max(most_steps, sampling.steps)
    planned, most = sampling.steps // thinning, most_steps // thinning
    rounds = list(_rounds(sampling.warmup - spreading, walkers, planned, most, thinning))
    file = checkpoints / "ensembles.npz" if checkpoints else None
    done, ensembles = load_checkpoint(file)
    interrupted, saved = Event(), time.monotonic()
    total = len(optima) * (sampling.warmup + most_steps)

    def tick(steps: int) -> None:
        if interrupted.is_set():
            raise InterruptedError
        advance(steps)

    def start(index: int) -> Ensemble:
        rng = np.random.default_rng([seed, index])
        return Ensemble.about(calibration, optima[index], walkers, spreading, rng, tick)

    def go_on(index: int) -> None:
        rng = np.random.default_rng([seed, index, done + 1])
        ensembles[index].run(calibration, rounds[done], rng, tick, max(1, cores // len(optima)))

    with (
        progress(f"Fitting {calibration.label}", total) as advance,
        ThreadPoolExecutor(cores) as pool,
    ):
        try:
            advance(len(ensembles) * (spreading + sum(one.steps for one in rounds[:done])))
            ensembles = ensembles or list(pool.map(start, range(len(optima))))
            while True:
                if len(ensembles[0].trace) >= planned:
                    chains = _gathered(ensembles, planned, len(calibration.cases))
                    if done == len(rounds) or is_enough(chains):
                        return chains
                list(pool.map(go_on, range(len(optima))))
                done += 1
                if file and time.monotonic() - saved >= SECONDS_BETWEEN_CHECKPOINTS:
                    save_checkpoint(file, done, ensembles)
                    saved = time.monotonic()
        finally:
            interrupted.set()  # or Ctrl-C would wait for every ensemble to finish its round


def _rounds(warmup: int, walkers: int, planned: int, most: int, thinning: int) -> Iterator[Round]:
    """The rounds of the warm-up, and after it. `planned` and `most` count thinned steps."""
    count = min(max(FEWEST_ROUNDS, warmup * walkers // DRAWS_A_ROUND), warmup // 3)
    lengths = np.diff(np.arange(count + 1) * warmup // count).tolist()
    temperatures = HOTTEST ** np.maximum(1 - np.arange(1, count + 1) / (COOLED * count), 0)
    yield from map(Round, lengths, temperatures, np.linspace(*ATTENTION, count), [0] * count)
    taken = 0
    while taken < most:
        wanted = max(1, int(min(GROWTH * (warmup + taken * thinning), LONGEST_ROUND)) // thinning)
        length = min(wanted, (planned if taken < planned else most) - taken)
        yield Round(length * thinning, 1.0, ATTENTION[-1], thinning)
        taken += length


def _gathered(ensembles: list[Ensemble], planned: int, periods: int) -> Chains:
    steps, walkers, _ = ensembles[0].trace.shape
    first = min(int(DISCARDED * steps), steps - planned)
    wanted = max(8, np.clip(KEPT_CELLS // periods, *KEPT_DRAWS) // walkers)
    chosen = np.linspace(first, steps - 1, min(wanted, steps - first) // 2 * 2).round().astype(int)
    rows = as_chains(np.array([one.trace[chosen] for one in ensembles]).swapaxes(1, 2))
    evaluations, failures = np.sum([one.tally for one in ensembles], axis=0).tolist()
    return Chains(rows[..., :-1], rows[..., -1], walkers, evaluations, failures)


def save_checkpoint(file: Path, rounds: int, ensembles: list[Ensemble]) -> None:
    arrays = {f"{name}{i}": x for i, one in enumerate(ensembles) for name, x in vars(one).items()}
    with replacing(file) as scratch:
        np.savez(scratch, counts=[rounds, len(ensembles)], **arrays)


def load_checkpoint(file: Path | None) -> tuple[int, list[Ensemble]]:
    """The rounds done and the ensembles; none if there is nothing usable to resume from."""
    if file:
        with suppress(OSError, ValueError, KeyError, EOFError, BadZipFile), file.open("rb") as data:
            saved, names = np.load(data), [field.name for field in fields(Ensemble)]
            rounds, count = saved["counts"].tolist()
            return rounds, [Ensemble(*(saved[f"{x}{i}"] for x in names)) for i in range(count)]
    return 0, []
