"""Find what the counts cannot determine among the unknowns that a user has named."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from fracdengue.calibration.declared import DeclaredModel
from fracdengue.calibration.likelihood import Values
from fracdengue.calibration.netcdf import subsample
from fracdengue.calibration.posterior import Posterior
from fracdengue.calibration.priors import Prior

DRAWS = 9
STEP = 1e-3  # in the logarithm
#: An unknown has no effect if going to a bound moves the counts by less, in squared noise.
NO_EFFECT = 0.1
#: A direction is flat if the counts leave a deviation along it of this share of the prior's, or of
#: a factor e if that is less.
FLAT = 0.5
#: An unknown is confounded if knowing the others would narrow it by this factor.
INFLATION = 3.0
# A posterior that peaks on a bound has its median within 1.1 standard deviations of it, and one
# that peaks a deviation away has it at 1.5.
ON_BOUND = 1.3
RIDGE_ON_BOUND = 0.05  # of the range
# The gap between a bound and the 95% interval, over that between the bound and the median. It is
# 0.05 for a flat posterior, and 0.16 for one that peaks two deviations away.
CUT_SHORT = 0.1


@dataclass(frozen=True)
class Identifiability:
    """The unknowns that owe their estimates to something other than the counts."""

    #: Those that do not move the expected counts.
    no_effect: list[str]
    #: Groups within which a change in one can be undone by the others.
    confounded: list[list[str]]
    #: "lower" or "upper", for those whose posterior peaks on a bound.
    on_bound: dict[str, str]
    #: Likewise for the rest, if one bound cuts the interval short.
    reaches_bound: dict[str, str]

    @classmethod
    def of(cls, posterior: Posterior[DeclaredModel]) -> "Identifiability":
        priors, orders = posterior.model.priors, posterior.model.problem.model.orders
        some = subsample(posterior.draws, DRAWS, np.random.default_rng(0))
        for name in priors.keys() & orders:
            some[name] = np.minimum(some[name], 1 - 2 * STEP)
        idle = [name for name in priors if _has_no_effect(posterior, some, name)]
        active = {name: prior for name, prior in priors.items() if name not in idle}
        groups = _confounded(posterior, some, active) if len(active) > 1 else []
        on, reached = {}, {}
        for name, prior in active.items():
            gaps = _gaps(prior, posterior.draws[name])
            near = [x for x, gap in gaps.items() if _is_cut_short(gap)]
            is_confounded = any(name in group for group in groups)
            closest = ON_BOUND * gaps["lower"].std()
            if is_confounded:  # a ridge runs into a bound wherever that is put
                closest = min(closest, RIDGE_ON_BOUND * (gaps["lower"] + gaps["upper"]).mean())
            if peaks := [x for x in near if np.median(gaps[x]) < closest]:
                on[name] = peaks[0]
            elif len(near) == 1 and not is_confounded:
                reached[name] = near[0]
        return cls(idle, groups, on, reached)


def _changes(posterior: Posterior, before: Values, after: Values, verify: bool) -> np.ndarray:
    """How far the expected counts move [draw, count], in standard deviations of their noise."""
    first, second = (
        posterior.model.expected(values, verify=verify)[:, posterior.counts.observed]
        for values in (before, after)
    )
    mean = (first + second) / 2
    return (second - first) / np.hypot(np.sqrt(mean), mean / np.sqrt(before["dispersion"][:, None]))


def _has_no_effect(posterior: Posterior[DeclaredModel], some: Values, name: str) -> bool:
    ends = posterior.model.priors[name].value(np.array([[-3.0], [3.0]]))
    moved = [{**some, name: np.broadcast_to(end, some[name].shape)} for end in ends]
    changes = [_changes(posterior, some, values, verify=False) for values in moved]
    return bool((np.square(changes).sum(axis=-1) < NO_EFFECT).all())


def _confounded(posterior: Posterior, some: Values, priors: dict[str, Prior]) -> list[list[str]]:
    """Group the unknowns that share a flat direction of the Fisher information at most draws."""
    columns = []
    for name, prior in priors.items():
        spread = min(1.0, np.log(prior.high / prior.low) / np.sqrt(12)) if prior.low else 1.0
        before, after = ({**some, name: some[name] * np.exp(way * STEP)} for way in (-1, 1))
        columns.append(_changes(posterior, before, after, verify=True) * spread / (2 * STEP))
    solved = [slopes for slopes in np.stack(columns, axis=-1) if np.isfinite(slopes).all()]
    if not solved:
        return []
    links = np.mean([_links(slopes.T @ slopes) for slopes in solved], axis=0) > 0.5
    count, labels = connected_components(links)
    groups = [np.array(list(priors))[labels == i].tolist() for i in range(count)]
    return [group for group in groups if len(group) > 1]


def _links(information: np.ndarray) -> np.ndarray:
    """Which pairs owe most of their uncertainty to flat directions that they share."""
    curvatures, directions = np.linalg.eigh(information)
    variances = 1 / (1 + curvatures.clip(min=0))
    whole = directions**2 @ variances
    flat = directions * (variances * (curvatures < FLAT**-2)) @ directions.T
    is_loose = (np.diag(flat) > whole / 2) & (whole * (1 + np.diag(information)) > INFLATION**2)
    # A ridge among many unknowns correlates each pair only weakly.
    is_shared = flat**2 > 0.01 * np.outer(whole, whole)
    return is_shared & np.outer(is_loose, is_loose)


def _gaps(prior: Prior, draws: np.ndarray) -> dict[str, np.ndarray]:
    """The draws' distances from each bound, on the scale on which the prior is flat."""
    low, values, high = map(np.log if prior.log else np.asarray, (prior.low, draws, prior.high))
    return {"lower": values - low, "upper": high - values}


def _is_cut_short(gaps: np.ndarray) -> bool:
    return bool(np.quantile(gaps, 0.025) < CUT_SHORT * np.median(gaps))
