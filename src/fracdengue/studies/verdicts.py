"""Turn a claim and its measurement into a verdict, and say what decided it."""

from collections.abc import Sequence
from dataclasses import dataclass

from fracdengue.report.results import Measurement, Search
from fracdengue.report.verdicts import DEPENDS, DIFFERS, INCONCLUSIVE, NOT_RUN, REMARK, REPRODUCED
from fracdengue.report.wording import listed
from fracdengue.studies.claims import Claim
from fracdengue.studies.comparison import compare

#: An outcome within this many Monte Carlo standard errors of its criterion could flip by chance.
STANDARD_ERRORS = 4


@dataclass(frozen=True)
class Judgement:
    verdict: str
    published: bool | float | None
    tolerance: float | None = None
    #: What is added to the measurement's own note.
    reason: str = ""
    #: The assumptions on which the outcome turns, and where.
    decided_by: str = ""


def judge(claim: Claim, measurement: Measurement, inferred: Sequence[str] = ()) -> Judgement:
    """`inferred` names the assumptions whose values were inferred from this very claim."""
    if not measurement.was_measured:
        return Judgement(
            INCONCLUSIVE if measurement.inconclusive else NOT_RUN,
            claim.published,
            claim.tolerance,
            measurement.inconclusive,
        )
    has_no_criterion = claim.published is None and measurement.published is None
    if claim.remark and has_no_criterion and not isinstance(measurement.computed, bool):
        return Judgement(REMARK, None)
    found, search = compare(claim, measurement), measurement.search
    verdict = REPRODUCED if found.holds else DIFFERS
    reason, decided_by = _searched(search, found.holds), search.turn if search else ""
    is_close = measurement.error and abs(found.margin or 0) < STANDARD_ERRORS * measurement.error
    if claim.remark:
        verdict, reason = REMARK, measurement.inconclusive
    elif measurement.inconclusive:
        verdict, reason, decided_by = INCONCLUSIVE, measurement.inconclusive, ""
    elif is_close:
        verdict, decided_by = INCONCLUSIVE, ""
        reason = (
            f"The outcome is within {STANDARD_ERRORS} Monte Carlo standard errors "
            f"({measurement.error:.2g} each) of turning."
        )
    elif search and search.turn:
        is_refuted = claim.general and found.holds and not search.turns_on_a_choice
        verdict = DIFFERS if is_refuted else DEPENDS
        reason += " The paper states it in general, so that is a counter-example." * is_refuted
    if inferred and found.holds and verdict in (REPRODUCED, DEPENDS):
        verdict, decided_by = (
            DEPENDS,
            decided_by or f"{listed(inferred)}, inferred from this result",
        )
        reason = (
            f"We inferred {listed(inferred)} from this result, so it does not count as "
            f"reproduced. {reason}"
        )
    return Judgement(verdict, found.published, found.tolerance, reason.strip(), decided_by)


def _searched(search: Search | None, holds: bool) -> str:
    if not search:
        return ""
    failed = f" Another {search.failed} could not be measured or resolved." if search.failed else ""
    if not search.turn:
        outcome = "holds" if holds else "fails"
        cases = {1: "the one case", 2: "both cases"}.get(search.cases, f"all {search.cases} cases")
        return f"It {outcome} in {cases} of {listed(search.varied)} tried.{failed}"
    others = f" So it can with {listed(search.also, 'or')} alone." if search.also else ""
    return f"It {'fails' if holds else 'holds'} instead when {search.turn}.{others}{failed}"
