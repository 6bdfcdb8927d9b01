"""The time from one human infection to those that it leads to, at any orders.

Its mean is infinite under a Caputo derivative, and under a tempered memory it rests on a tail that
is decades long. So it is given by its quantiles.
"""

from collections.abc import Callable, Sequence

import numpy as np

from fracdengue.analysis.disease_free import disease_free_states
from fracdengue.analysis.evaluation import values_of
from fracdengue.analysis.r0 import linearised_infection
from fracdengue.analysis.structure import structure_of
from fracdengue.calibration.likelihood import Values
from fracdengue.calibration.timescales import perron
from fracdengue.models.problem import Problem
from fracdengue.models.validation import DAYS_PER_TIME_UNIT

NODES = 12  # of Talbot's contour, for about seven digits
#: Quantiles are looked for between so many days.
SHORTEST, LONGEST, BISECTIONS = 1e-5, 1e13, 17
#: [run, point] -> [run, point], both complex.
Transform = Callable[[np.ndarray], np.ndarray]


def generation_quantiles(problem: Problem, varied: Values, shares: Sequence[float]) -> np.ndarray:
    """The days [run, share] within which these shares of a case's onward cases are infected.

    They hold at the disease-free state, and are NaN if no case in a person leads to another.
    """
    states = np.atleast_2d(disease_free_states(problem, varied))
    low, high = (np.full((len(states), len(shares)), end) for end in (SHORTEST, LONGEST))
    try:
        transform = _transform(problem, varied, states)
    except (np.linalg.LinAlgError, ValueError):
        return np.nan * low
    for _ in range(BISECTIONS):
        middle = np.sqrt(low * high)
        is_early = _distribution(transform, middle) < np.asarray(shares)
        low, high = np.where(is_early, middle, low), np.where(is_early, high, middle)
    return np.sqrt(low * high)


def _distribution(transform: Transform, days: np.ndarray) -> np.ndarray:
    """Invert transform(s) / s on a fixed Talbot contour (Abate and Valko, 2004)."""
    angles = np.pi * np.arange(1, NODES) / NODES
    cotangents = 1 / np.tan(angles)
    nodes = 0.4 * NODES * np.append(1, angles * (cotangents + 1j))
    slopes = np.append(0.5, 1 + 1j * (angles * (1 + cotangents**2) - cotangents))
    found = transform((nodes / days[..., None]).reshape(len(days), -1)).reshape(*days.shape, -1)
    return 0.4 * (found @ (slopes * np.exp(nodes) / nodes)).real


def _transform(problem: Problem, varied: Values, states: np.ndarray) -> Transform:
    """The Laplace transform of the generation time's density, in s per day.

    It is the next-generation matrix at s, scaled to the threshold and with the passage through
    mosquitoes summed up, between its own dominant eigenvectors at s = 0.
    """
    model, runs = problem.model, len(states)
    structure, constants = structure_of(problem, varied), values_of(problem, varied)

    def matrices(temperings: dict[str, float]) -> np.ndarray:
        return np.array(linearised_infection(structure, states, constants | temperings))

    # F and V are linear in each memory term's transform, (s + tempering)^(1 - order).
    terms = list(model.memories.values())
    off = {term.tempering: 0.0 for term in terms}
    plain = matrices(off)
    slopes = [matrices(off | {term.tempering: 1.0}) - plain for term in terms]
    kernels = dict(zip(model.states, model.kernels(constants), strict=True))
    entered = np.isin(list(model.infected), list(model.newly_infected))
    people = np.isin(list(model.infected), list(model.humans))[entered]

    def by_run(value: np.ndarray | float) -> np.ndarray:
        return np.broadcast_to(value, runs)[:, None]

    def next_generation(per_day: np.ndarray) -> np.ndarray:
        s, both = per_day * DAYS_PER_TIME_UNIT[model.time_unit], plain[:, :, None]
        for term, slope in zip(terms, slopes, strict=True):
            factor = (s + by_run(constants[term.tempering])) ** (1 - by_run(constants[term.order]))
            both = both + slope[:, :, None] * factor[..., None, None]
        operators = [
            1 / (by_run(instant) + by_run(scale) * s ** -by_run(power))
            for instant, scale, power in map(kernels.__getitem__, model.infected)
        ]
        waiting = both[1] + np.stack(operators, axis=-1)[..., None] * np.eye(len(entered))
        return (both[0] @ np.linalg.inv(waiting))[..., entered, :][..., entered]

    zero = np.full((runs, 1), 1e-300)
    radii = np.array([perron(matrix)[0] for matrix in next_generation(zero)[:, 0]])

    def among_people(per_day: np.ndarray) -> np.ndarray:
        matrix = next_generation(per_day) / radii[:, None, None, None]
        to_people, to_vectors = matrix[..., people, :], matrix[..., ~people, :]
        among_vectors = np.linalg.inv(np.eye((~people).sum()) - to_vectors[..., ~people])
        indirect = to_people[..., ~people] @ among_vectors @ to_vectors[..., people]
        return to_people[..., people] + indirect

    whole = among_people(zero)[:, 0]
    worth, cases = (np.array([perron(x)[1] for x in y]) for y in (whole.swapaxes(1, 2), whole))
    worth /= (worth * cases).sum(axis=1, keepdims=True)
    return lambda per_day: np.einsum("ri,rpij,rj->rp", worth, among_people(per_day), cases)
