"""Independent emcee ensembles (Foreman-Mackey, Hogg, Lang and Goodman, 2013).

Walkers take differential-evolution moves (ter Braak, 2006), steps along one axis, and independent
draws from a `Mixture`. The mixture is refitted between the rounds of the warm-up and fixed after
it. An ensemble that starts in several modes warms up by importance sampling, which weighs them.
Ensembles learn nothing from each other, so their agreement is evidence, and the number of cores
cannot change the result.
"""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from typing import Any
from zipfile import BadZipFile

import emcee
import numpy as np
from scipy.special import ndtr, ndtri

from fracdengue.calibration.density import InNormalScores, LogDensity, log_prior
from fracdengue.calibration.samplers.importance import MappedMixture, learn
from fracdengue.calibration.samplers.mixture import Mixture
from fracdengue.calibration.settings import Sampling
from fracdengue.errors import SolverError
from fracdengue.progress import progress
from fracdengue.storage import replacing


@dataclass
class Position:
    state: emcee.State
    training: np.ndarray  # earlier rounds' points
    draws: list[np.ndarray] = field(default_factory=list)  # this round's, with their log densities
    round: int = 0
    step: int = 0
    evaluations: int = 0
    failures: int = 0


def save_position(file: Path, at: Position) -> None:
    _, key, place, has_spare, spare = at.state.random_state
    with replacing(file) as scratch:
        np.savez(
            scratch,
            points=at.state.coords,
            log_density=at.state.log_prob,
            key=key,
            spare=spare,
            training=at.training,
            draws=np.array(at.draws),
            counters=[place, has_spare, at.round, at.step, at.evaluations, at.failures],
        )


def load_position(file: Path | None) -> Position | None:
    """None if there is nothing usable to resume from: starting afresh gives the same numbers."""
    if file is None:
        return None
    try:
        with file.open("rb") as stream:
            saved = dict(np.load(stream))
    except (OSError, ValueError, EOFError, BadZipFile):
        return None
    place, has_spare, *counters = saved["counters"].tolist()
    random = ("MT19937", saved["key"], place, has_spare, float(saved["spare"]))
    state = emcee.State(saved["points"], log_prob=saved["log_density"], random_state=random)
    return Position(state, saved["training"], list(saved["draws"]), *counters)


# One for each round of the warm-up, and one for the sampling. Heat shows the mixture the tails, in
# which a walker would otherwise stick for want of a proposal that could have led there.
TEMPERATURES = (1.0, 2.5, 2.5, 2.5, 1.0, 1.0, 1.0)
WARMUP_ROUNDS = len(TEMPERATURES) - 1
EXPLORING_ROUNDS = 1  # of those, before there is a mixture
COMPONENTS = 12
START_TRIES, TRIES_AT_ONE_POINT = 20, 7
SPREADING_SHARE = 8  # one step in so many, of a warm-up among several modes
EDGE = 0.003  # a start on a face of the cube is moved this far in
KEPT_DRAWS = 500  # about this many for each walker, in each round
MOST_STRETCHES = 5
SECONDS_BETWEEN_CHECKPOINTS = 5.0


@dataclass(frozen=True)
class Chains:
    """After warm-up and thinning. Every walker of every ensemble is a chain."""

    points: np.ndarray  # [chain, draw, dimension]
    log_density: np.ndarray  # [chain, draw]
    evaluations: int
    failures: int  # proposals at which the model could not be solved; they were rejected


def sample_ensembles(
    log_density: LogDensity,
    centres: Sequence[np.ndarray] | np.ndarray,
    sampling: Sampling,
    seed: int,
    cores: int = 1,
    checkpoints: Path | None = None,
    label: str = "Sampling",
    is_enough: Callable[[Chains], bool] = lambda _: True,
) -> Chains:
    """Each ensemble starts about one of the `centres`, in turn: give optima found separately.

    For a posterior with several modes, give as a centre the optima [point, dimension] at a range
    of values of the first unknown. An ensemble weighs the modes it starts in, but finds no more.

    Until `is_enough`, the steps are taken again, up to MOST_STRETCHES times in all.
    With `checkpoints`, an interrupted call resumes and ends on the very same numbers.
    """
    interrupted = Event()

    def stretch(number: int, earlier: Sequence[Position | None]) -> list[Position]:
        total = sampling.ensembles * (sampling.warmup + number * sampling.steps)
        with progress(label, total) as advance, ThreadPoolExecutor(cores) as pool:

            def tick(steps: int) -> None:
                if interrupted.is_set():
                    raise InterruptedError
                advance(steps)

            def run(index: int) -> Position:
                file = checkpoints / f"ensemble{index}.npz" if checkpoints else None
                target, own = InNormalScores(log_density), [seed, index]
                centre = np.atleast_2d(centres[index % len(centres)])
                at = earlier[index] or load_position(file) or _begin(target, centre, sampling, own)
                return _run(target, at, len(centre) > 1, sampling, number, own, file, tick)

            try:
                return list(pool.map(run, range(sampling.ensembles)))
            except BaseException:
                interrupted.set()  # or Ctrl-C would wait for every ensemble to finish
                raise

    ends = stretch(1, [None] * sampling.ensembles)
    for number in range(1, MOST_STRETCHES + 1):
        chains = _gathered(ends, number * sampling.steps // _thinning(sampling.steps))
        if number == MOST_STRETCHES or is_enough(chains):
            break
        ends = stretch(number + 1, ends)
    return chains


def _thinning(length: int) -> int:
    return max(1, length // KEPT_DRAWS)


def _gathered(ends: list[Position], count: int) -> Chains:
    """The first `count` draws: an ensemble that was resumed may be ahead of the others."""
    draws = np.concatenate([np.array(end.draws[:count]) for end in ends], axis=1).swapaxes(0, 1)
    return Chains(
        ndtr(draws[..., :-1]),
        draws[..., -1] - log_prior(draws[..., :-1]),
        sum(end.evaluations for end in ends),
        sum(end.failures for end in ends),
    )


def _begin(
    target: InNormalScores, centre: np.ndarray, sampling: Sampling, seed: list[int]
) -> Position:
    rng = np.random.default_rng(seed)
    at = _start(target, centre, max(sampling.walkers, 2 * centre.shape[1] + 2), rng)
    return _weigh_modes(target, at, sampling.warmup, rng) if len(centre) > 1 else at


def _run(
    target: InNormalScores,
    at: Position,
    has_modes: bool,
    sampling: Sampling,
    stretches: int,
    seed: list[int],
    file: Path | None,
    tick: Callable[[int], None],
) -> Position:
    walkers, dimensions = at.state.coords.shape
    target.evaluations, target.failures = at.evaluations, at.failures
    lengths = [sampling.warmup // WARMUP_ROUNDS] * WARMUP_ROUNDS + [sampling.steps]
    tick(sum(lengths[: at.round]) + at.step)
    saved = time.monotonic()
    while True:
        target.temperature = TEMPERATURES[at.round]
        rng = np.random.default_rng([*seed, at.round])
        moves = _moves_between_modes(at) if has_modes else _moves(at, rng)
        sampler = emcee.EnsembleSampler(walkers, dimensions, target, moves=moves, vectorize=True)
        length = lengths[at.round]
        left = max(0, length * (stretches if at.round == WARMUP_ROUNDS else 1) - at.step)
        for state in sampler.sample(
            at.state, iterations=left, store=False, skip_initial_state_check=True
        ):
            at.state, at.step = state, at.step + 1
            at.evaluations, at.failures = target.evaluations, target.failures
            if at.step % _thinning(length) == 0:
                at.draws.append(np.column_stack([state.coords, state.log_prob]))
            if file and time.monotonic() - saved >= SECONDS_BETWEEN_CHECKPOINTS:
                save_position(file, at)
                saved = time.monotonic()
            tick(1)
        if at.round == WARMUP_ROUNDS:
            return at
        _next_round(at, np.random.default_rng([*seed, at.round, 1]))


def _start(
    target: InNormalScores, centre: np.ndarray, walkers: int, rng: np.random.Generator
) -> Position:
    origins, dimensions = ndtri(np.clip(centre, EDGE, 1 - EDGE)), centre.shape[1]
    reaches = np.array([_reach(target, origin) for origin in origins]) / np.sqrt(dimensions)
    points, densities = np.empty((walkers, dimensions)), np.full(walkers, -np.inf)
    for attempt in range(START_TRIES):  # an optimum often lies on the edge of what the prior allows
        unplaced = np.flatnonzero(~np.isfinite(densities))
        dealt = (unplaced + attempt // TRIES_AT_ONE_POINT) % len(origins)
        noise = rng.standard_normal((unplaced.size, dimensions))
        points[unplaced] = origins[dealt] + reaches[dealt] * noise
        densities[unplaced] = target(points[unplaced])
    if np.isfinite(densities).mean() < 0.5:
        raise SolverError("The model fails around the starting point. Narrow the unknowns' bounds.")
    random = np.random.RandomState(rng.integers(2**32))
    # emcee takes its seed only through the state.
    state = emcee.State(points, log_prob=densities, random_state=random.get_state())
    return Position(state, training=np.empty((0, dimensions)))


def _weigh_modes(
    target: InNormalScores, at: Position, warmup: int, rng: np.random.Generator
) -> Position:
    """A whole warm-up, for as many evaluations: the walkers spread out, then weights take over."""
    (walkers, dimensions), steps = at.state.coords.shape, warmup // SPREADING_SHARE
    probe = emcee.moves.MHMove(_along_one_axis)
    moves = [(emcee.moves.DEMove(gamma0=0.1), 0.5), (probe, 0.5)]
    sampler = emcee.EnsembleSampler(walkers, dimensions, target, moves=moves, vectorize=True)
    state = sampler.run_mcmc(at.state, steps, skip_initial_state_check=True)
    heights = sampler.get_log_prob(flat=True)
    is_plausible = heights >= min(heights.max() - 10 - dimensions, np.quantile(heights, 0.75))
    rough = sampler.get_chain(flat=True)[is_plausible]
    training, draws = learn(target, rough, (warmup - steps) * walkers, rng)
    state.coords = draws[:walkers]
    state.log_prob = target(state.coords)
    counts = {"evaluations": target.evaluations, "failures": target.failures}
    return Position(state, training, [], round=WARMUP_ROUNDS, **counts)


def _moves_between_modes(at: Position) -> list[Any]:
    learnt = MappedMixture.fit(at.training)
    return [(emcee.moves.MHMove(learnt.leap), 0.7), (emcee.moves.MHMove(learnt.walk), 0.3)]


def _reach(target: InNormalScores, origin: np.ndarray) -> np.ndarray:
    """How far each coordinate can move alone before the density falls appreciably."""
    lengths = 2.0 ** np.arange(1, -13, -1)
    moves = np.multiply.outer(np.outer([-1, 1], lengths), np.eye(origin.size))
    densities = target(origin + moves.reshape(-1, origin.size)).reshape(2, -1, origin.size)
    tolerable = densities.max(axis=0) > target(origin[None]) - 3
    return np.where(tolerable, lengths[:, None], lengths[-1]).max(axis=0)


def _moves(at: Position, rng: np.random.Generator) -> list[Any]:
    usual = 2.38 / np.sqrt(2 * at.training.shape[1])
    walk, probe = emcee.moves.DEMove(gamma0=usual / 2), emcee.moves.MHMove(_along_one_axis)
    if at.round < EXPLORING_ROUNDS:
        return [(walk, 0.5), (probe, 0.5)]
    leap = emcee.moves.MHMove(Mixture.fit(at.training, COMPONENTS, rng).propose)
    probing = 0.3 if at.round < WARMUP_ROUNDS else 0.1
    return [(walk, 0.15), (probe, probing), (leap, 0.85 - probing)]


def _along_one_axis(
    points: np.ndarray, random: np.random.RandomState
) -> tuple[np.ndarray, np.ndarray]:
    """The other moves copy the ensemble's spread, so only this can reopen a collapsed direction."""
    count, dimensions = points.shape
    lengths = random.standard_normal(count) * 2.0 ** random.uniform(-3, 1.5, count)
    steps = np.eye(dimensions)[random.randint(dimensions, size=count)] * lengths[:, None]
    return points + steps, np.zeros(count)


def _next_round(at: Position, rng: np.random.Generator) -> None:
    """Recall stranded walkers, and keep the round's draws to fit the next mixture to."""
    draws = np.array(at.draws)
    level = draws[len(draws) // 2 :, :, -1].mean(axis=0)
    # Far further below the rest than a chi-squared variable ever strays.
    stranded = ~(level > np.median(level) - 10 - at.state.coords.shape[1])
    donors = rng.choice(np.flatnonzero(~stranded), stranded.sum())
    at.state.coords[stranded] = at.state.coords[donors]
    at.state.log_prob[stranded] = at.state.log_prob[donors]
    fresh = draws[:, ~stranded, :-1].reshape(-1, at.state.coords.shape[1])
    fresh = rng.permutation(fresh)[:4000]
    at.training = np.vstack([fresh, rng.permutation(at.training)[: 2 * len(at.training) // 3]])
    prior = log_prior(at.state.coords)
    cooling = TEMPERATURES[at.round] / TEMPERATURES[at.round + 1]
    at.state.log_prob = prior + (at.state.log_prob - prior) * cooling
    at.round, at.step, at.draws = at.round + 1, 0, []
