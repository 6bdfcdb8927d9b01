"""Recognise cumulative counts, and turn them into the cases of each period."""

from itertools import pairwise

from fracdengue.casefiles import words
from fracdengue.casefiles.periods import DAY, Counts, Period
from fracdengue.casefiles.refusals import Ambiguity, Refusal, remedy

_FEWEST_TO_REFUSE = 10  # counts; an outbreak may well rise for fewer periods than this
_FEWEST_TO_WARN = 5
_READINGS = (
    remedy("read running totals", cumulative=True),
    remedy("take the counts as they are", cumulative=False),
)


def require_not_cumulative(counts: Counts, name: str, notes: list[str]) -> None:
    if words.words_of(name) & words.CUMULATIVE:
        raise Ambiguity(f"The name {name!r} says that the counts are cumulative.", *_READINGS)
    known = [(period, count) for period, count in counts.items() if count]
    steps = [(a, b, q) for (p, a), (q, b) in pairwise(known) if not _restarts(p, a, q, b)]
    rises = sum(b > a for a, b, _ in steps)
    corrections = sum(0.9 * a <= b < a for a, b, _ in steps)
    falls = [period for a, b, period in steps if b < 0.9 * a]
    # A total may also start again with each season, in some other month than January.
    seasons = len({p.start.month for p in falls}) == 1 < len({p.year for p in falls}) == len(falls)
    seasons = seasons and falls[0].kind != "year" and rises >= 5 * len(falls)
    back_to_zero = any(
        a and b == 0 and p.year == q.year for (p, a), (q, b) in pairwise(counts.items())
    )
    if rises < 3 or corrections > rises / 15 or (falls and not seasons) or back_to_zero:
        return
    if len(steps) + 1 >= _FEWEST_TO_REFUSE:
        raise Ambiguity(
            f"The counts look cumulative: they rise {rises:,} times and "
            f"{'hardly ever' if corrections else 'never'} fall"
            f"{', except to start a new year' if len(steps) + 1 < len(known) or falls else ''}.",
            *_READINGS,
        )
    if len(steps) + 1 >= _FEWEST_TO_WARN:
        notes.append("The counts never fall. If they are running totals, give --cumulative.")


def differences(totals: Counts, rows: dict[Period, int], first: Period, notes: list[str]) -> Counts:
    """The cases of each period from `first` on; an earlier total serves as the baseline."""
    known = [(period, total) for period, total in totals.items() if total is not None]
    steps = list(pairwise(known))
    restarts = [later for (earlier, a), (later, b) in steps if _restarts(earlier, a, later, b)]
    cases: Counts = {period: None for period in totals if period >= first}
    unplaced = 0.0
    for (earlier, before), (period, total) in steps:
        follows = earlier.end + DAY >= period.start
        is_new_year = period.year > earlier.year and not _restarts_near(period, restarts)
        if period in restarts or (restarts and is_new_year):
            before, follows = 0.0, follows or _opens_year(period)
        elif period == first and total < before / 2:  # --from names the start of a season
            before = 0.0
        if total < before:
            raise Refusal(
                f"The cumulative count falls from {before:,.10g} to {total:,.10g} in row "
                f"{rows.get(period, rows[first])} ({period}), which would make a negative count. "
                "Correct or empty the wrong total.",
                *[remedy("stop before the fall", end=earlier.end)] * (earlier >= first),
            )
        if follows or total == before:
            cases[period] = round(total - before, 9)
        else:
            unplaced += total - before
    if known and known[0][0] >= first:
        cases[known[0][0]] = _opening_count(*known[0], cases, notes)
    if any(earlier.year < later.year for (earlier, _), (later, _) in steps if earlier >= first):
        manner = "start again each year" if restarts else "carry on from one year to the next"
        notes.append(f"Took the running totals to {manner}.")
    if unplaced:
        notes.append(
            f"A total after a gap covers several periods, so these are missing; "
            f"{unplaced:,.10g} cases fall in them."
        )
    return cases


def _opening_count(period: Period, total: float, cases: Counts, notes: list[str]) -> float | None:
    if _opens_year(period) or not total:
        return total
    following = [count for count in cases.values() if count is not None][:4]
    if following and total > 3 * max(*following, 3):
        notes.append(
            f"The first total, {total:,.10g}, is far above the counts that follow and must "
            "include earlier cases, so its period is missing."
        )
        return None
    notes.append(f"Took the first total, {total:,.10g}, as the cases of its period alone.")
    return total


def _opens_year(period: Period) -> bool:
    if period.kind == "week":
        return (period.start + 3 * DAY).timetuple().tm_yday <= 7
    return period.kind != "year" and (period.start.month, period.start.day) == (1, 1)


def _restarts(earlier: Period, before: float, later: Period, total: float) -> bool:
    """Whether a total starts again. A week at New Year may be counted in either year."""
    at_new_year = earlier.year < later.year or earlier.start.year < later.start.year
    at_new_year = at_new_year or earlier.end.year < later.end.year
    return later.kind != "year" and at_new_year and total < 0.9 * before


def _restarts_near(period: Period, restarts: list[Period]) -> bool:
    return any(abs((period.start - other.start).days) <= 7 for other in restarts)
