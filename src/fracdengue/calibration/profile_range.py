"""Profile an unknown that a user has named, over a range that shows both ends of its interval."""

from dataclasses import replace

import numpy as np

from fracdengue.calibration.likelihood import Values
from fracdengue.calibration.netcdf import subsample
from fracdengue.calibration.optimize import best_fits, modes_of
from fracdengue.calibration.outbreak import SEASON, Candidate, order_name
from fracdengue.calibration.posterior import Posterior
from fracdengue.calibration.priors import Prior
from fracdengue.calibration.problem import ForwardModel
from fracdengue.calibration.profile import Profile, profile
from fracdengue.errors import InputError

POINTS, WIDENINGS, STARTS = 21, 4, 8
#: The range is widened until the deviance at each end is this high, or a bound is met.
HIGH_ENOUGH = 6.0
#: Where a prior has no bounds, the range ends at this score.
FURTHEST = 5.0
R0 = Prior.log_uniform(0.01, 100.0)


def profiled_name(candidate: Candidate, name: str) -> str:
    """The unknown of a rescaled fit that a user means. An order may go by its own name."""
    known = ["r0" if x == "growth" else x for x in candidate.priors if x not in SEASON]
    for unknown in (name, order_name(name)):
        if unknown in known:
            return unknown
    raise InputError(
        f"Cannot profile {name!r}. Choose from: {', '.join(known)}. For one of the model's own "
        "parameters, name it with --estimate too."
    )


def profile_of(posterior: Posterior, name: str, penalised: bool, cores: int = 1) -> Profile:
    """Profile over the posterior's range, and on beyond it for as long as the counts allow.

    With `penalised`, the other unknowns keep their priors.
    """
    calibration = posterior.calibration
    drawn = calibration.unknowns(posterior.chains.points) | {name: posterior.draws[name]}
    if name not in calibration.priors:
        priors = {x: prior for x, prior in calibration.priors.items() if x != "growth"}
        calibration = replace(calibration, model=_ByR0(posterior.model), priors={name: R0} | priors)
    options = {"penalised": penalised, "cores": cores}
    starts = calibration.scores(subsample(drawn, STARTS, np.random.default_rng(0)))
    optima = best_fits(calibration, starts, **options)
    modes = _apart(modes_of(optima))

    prior, best = calibration.priors[name], optima[0].unknowns[name]
    there, back = (np.log, np.exp) if prior.log or prior.odds else (np.asarray, np.asarray)
    limits = np.array([prior.low, prior.high])
    if not prior.bounded:
        limits = prior.value(np.array([-FURTHEST, FURTHEST]))
    ends = there(np.quantile(drawn[name], [0.005, 0.995]))
    ends += np.ptp(ends) * np.array([-0.15, 0.15])
    grid = np.array([best])
    for _ in range(WIDENINGS):
        ends = np.clip([min(ends[0], there(best)), max(ends[1], there(best))], *there(limits))
        places = np.linspace(ends[0], ends[1], POINTS)
        is_new = (places < there(grid.min())) | (places > there(grid.max()))
        values = np.select([places == end for end in there(limits)], limits, back(places))
        grid = np.append(grid, values[is_new])
        found = profile(calibration, name, grid, modes, **options)  # type: ignore[arg-type]
        is_low = (found.deviance[[0, -1]] < HIGH_ENOUGH) & (ends != there(limits))
        if not is_low.any():
            break
        ends += 2 * np.ptp(ends) * np.array([-1, 1]) * is_low
    return found


def _apart(modes: np.ndarray, most: int = 3) -> np.ndarray:
    """The first few that are not repeats of an earlier one."""
    is_repeat = np.triu(np.abs(modes[:, None] - modes).max(axis=-1) < 0.02, 1).any(axis=0)
    return modes[~is_repeat][:most]


class _ByR0(ForwardModel):
    """A rescaled model with R0 as an unknown, in place of the growth."""

    def __init__(self, candidate: Candidate) -> None:
        self._candidate, self.name = candidate, candidate.name

    def values(self, unknowns: Values) -> Values:
        others = {name: values for name, values in unknowns.items() if name != "r0"}
        growth = np.log(unknowns["r0"]) / unknowns["generation_days"]
        return self._candidate.values({"growth": growth} | others)

    def expected(
        self, values: Values, cores: int = 1, periods: int | None = None, verify: bool = False
    ) -> np.ndarray:
        return self._candidate.expected(values, cores, periods, verify)
