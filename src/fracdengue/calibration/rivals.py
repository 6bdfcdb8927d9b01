"""The memory test of a rescaled model: the freedoms of both sides, and the rivals to memory."""

from collections.abc import Mapping, Sequence

import numpy as np

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.evidence import CHARGE, Hypotheses, Rival
from fracdengue.calibration.likelihood import NegativeBinomial
from fracdengue.calibration.outbreak import (
    INCIDENCE_PERSON_DAYS,
    LOWEST_ORDER,
    SEASON,
    Candidate,
)
from fracdengue.calibration.pooling import OWN, Pooled
from fracdengue.calibration.priors import Prior
from fracdengue.calibration.problem import Calibration
from fracdengue.errors import InputError

#: In place of the fit's priors. What sets the size and speed of an outbreak is all but free.
#: Immunity is as long as dengue's is: if it and the balance could both be anything, order 1 would
#: imitate a Caputo derivative exactly.
USUAL = {
    "growth": Prior.normal(0.01, 0.05),
    "reporting": Prior.logit_normal(0.03, 5.0),
    "initial_incidence": Prior.log_normal(1.0, 5.0),
    "immune_years": Prior.log_normal(20.0, 1.0),
}
#: Further freedoms of both models: local cases infected from outside, visitors who are not
#: counted but infect others, and counts that infect nobody.
OUTSIDE = dict.fromkeys(("imports", "arrivals", "background"), Prior.log_normal(0.1, 8.0))
#: And with mosquitoes: their clock beside that of people, and their share of the first infections.
TWO_HOSTS = {
    "mosquito_pace": Prior.log_normal(1.0, 1.0),
    "seed_balance": Prior.log_normal(1.0, 1.5),
}
ANY_BALANCE = {"balance": Prior.log_normal(1.0, 2.0)}
ANY_IMMUNITY = {"immune_years": Prior.log_normal(20.0, 2.5)}
SOME_SEASONS = dict.fromkeys(SEASON, Prior.normal(0.0, 0.01))
#: Searches that start afresh: for one outbreak, for one curve over years, and for pooled seasons.
STARTS = {"outbreak": 4, "years": 16, "pooled": 2}


def hypotheses_of(
    candidate: Candidate, counts: Counts, seasons: Sequence[slice] | None = None
) -> Hypotheses:
    """Set up the memory test of a candidate, on one curve or on pooled `seasons`."""
    if not candidate.orders and set(candidate.fixed_orders.values()) <= {1}:
        raise InputError(
            f"Every order of {candidate.name} is held at 1, so it has no memory to test. An order "
            "is estimated if it is a parameter, as in Caputo('alpha'), and not given with --set."
        )
    candidate = candidate.variant(candidate.forced, is_open=True)
    twin = candidate.twin()
    priors = {name: USUAL.get(name, prior) for name, prior in twin.priors.items()}
    priors |= OUTSIDE | (TWO_HOSTS if candidate.has_two_hosts else {})

    def problem(
        model: Candidate, changed: Mapping[str, Prior] = {}, own: Sequence[str] = OWN
    ) -> Calibration:
        if seasons:
            return Pooled(model, seasons, own).calibration(counts, {**priors, **changed})
        return Calibration(model, counts, {**priors, **changed}, NegativeBinomial())

    rivals = {}
    if "balance" in priors:
        rivals["balance"] = Rival(problem(twin, ANY_BALANCE), [{"balance": 20.0}], CHARGE / 2)
    if "immune_years" in priors:
        rivals["immunity"] = Rival(problem(twin, ANY_IMMUNITY), [{"immune_years": 0.3}])
    if candidate.forced == "recruitment":
        rivals["seasons"] = Rival(problem(twin.variant("transmission", is_open=True)), [{}])
    elif not candidate.forced and counts.period != "year":
        nudges = [dict.fromkeys(SEASON, 0.0) | {SEASON[0]: x} for x in (-0.005, 0.005)]
        # Each season narrows the cycles that fit, so a shared unknown's charge grows as in BIC.
        charge = len(SEASON) * (CHARGE + np.log(len(seasons) if seasons else 1))
        forced = problem(twin.variant("transmission", is_open=True), SOME_SEASONS)
        rivals["seasons"] = Rival(forced, nudges, float(charge))
    if seasons:
        rivals["reporting"] = Rival(
            problem(twin, own=(*OWN, "reporting")), (), CHARGE * (len(seasons) - 1)
        )

    # While they are negligible, cases from outside have no slope for a search to follow.
    quiet = np.nanquantile((counts.cases + 0.5) / counts.days, 0.1)
    level = quiet * INCIDENCE_PERSON_DAYS / counts.population
    nudges = [dict.fromkeys(OUTSIDE, level / 20) | {name: level / 2} for name in OUTSIDE]
    starts = STARTS["pooled" if seasons else "years" if counts.spans_seasons else "outbreak"]
    orders = dict.fromkeys(candidate.orders, Prior.uniform(LOWEST_ORDER, 1.0))
    fractional = problem(candidate, orders)
    return Hypotheses(fractional, candidate.orders, problem(twin), rivals, starts, nudges)
