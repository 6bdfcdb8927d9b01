"""Figure 1 and Table 4, from the two stored posteriors."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from fracdengue.calibration.diagnostics import MAX_GEWEKE, MIN_ESS, diagnose, geweke
from fracdengue.calibration.likelihood import draw_counts
from fracdengue.calibration.netcdf import interval, subsample
from fracdengue.papers.sk import figures
from fracdengue.papers.sk.season import (
    FACTORS,
    PARAMETERS,
    Search,
    Season,
    across_bounds,
    squares,
    theta_scheme,
)
from fracdengue.papers.sk.settings import Estimates
from fracdengue.report.figure import Figure, line
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.report.wording import listed
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.claims import Criterion
from fracdengue.studies.comparison import compare
from fracdengue.studies.context import Context
from fracdengue.studies.printed_tables import printed_table


def convergence(
    dram: Mapping[str, np.ndarray], checked: Mapping[str, np.ndarray], walkers: int
) -> Results:
    """The diagnostics of the DRAM chain, and of ensembles of so many `walkers`."""
    scores = {name: geweke(chain[0]) for name, chain in dram.items()}
    dram_ess, ensembles = diagnose(dram).ess, diagnose(checked, walkers)
    worst, fewest = max(map(abs, scores.values())), min(dram_ess.values())
    beyond = sum(abs(score) > MAX_GEWEKE for score in scores.values())
    account = (
        f"{beyond} of its {len(scores)} Geweke scores lie beyond {MAX_GEWEKE:g}, and its smallest "
        f"effective sample size is {fewest:.0f}."
    )
    table = Table.from_rows(
        f"Convergence of our DRAM chain and of the checked fit. DRAM: {account} "
        f"Checked: {ensembles.statement}",
        [
            {
                "unknown": name,
                "DRAM Geweke z": scores.get(name),
                "DRAM effective samples": dram_ess.get(name),
                "checked R-hat": ensembles.r_hat[name],
                "checked effective samples": ensembles.ess[name],
            }
            for name in checked
        ],
    )
    fell_short = beyond or fewest < MIN_ESS
    return Results(
        measurements={"sk.fit.geweke": Measurement(computed=worst, note=f"In our chain {account}")},
        tables={"convergence": table},
        warnings=[f"Our DRAM chain has not converged: {account}"] if fell_short else [],
    )


DETERMINED, TRADES_OFF, LOOSE = "determined", "trades off", "only loosely bounded"
# An unknown is determined if its interval shrinks to this share of its range, and trades off if
# fixing the others would shrink it to this share again.
NARROW = 1 / 3


def identifiability(season: Season, draws: Mapping[str, np.ndarray]) -> Table:
    priors = season.priors(FACTORS)
    names = list(priors)
    scaled = np.column_stack([ndtr(priors[name].score(draws[name].ravel())) for name in names])
    widths = np.diff(interval(scaled, axis=0), axis=0)[0]
    precision = np.linalg.pinv(np.corrcoef(scaled.T))
    remaining = np.diag(precision) ** -0.5
    partial = np.abs(precision * np.outer(remaining, remaining)) - np.eye(len(names))
    rows = []
    for i, name in enumerate(names):
        reading = (
            DETERMINED if widths[i] <= NARROW else TRADES_OFF if remaining[i] <= NARROW else LOOSE
        )
        partner = names[partial[i].argmax()] if reading == TRADES_OFF else None
        rows.append([name, widths[i], remaining[i], reading, partner])
    return Table(
        caption="What the season says about each unknown, from the checked posterior, on a "
        "logarithmic scale for all but the orders. One that trades off is pinned down only once "
        "the others are fixed: the counts feel a product of them.",
        columns=[
            "unknown",
            "95% interval / allowed range",
            "spread left with the others fixed",
            "reading",
            "chiefly with",
        ],
        rows=rows,
    )


def named(table: Table, reading: str) -> list[str]:
    return [str(row[0]) for row in table.rows if row[3] == reading]


READINGS = ("printed", "DRAM", "checked")


@dataclass(frozen=True)
class Reading:
    draws: dict[str, np.ndarray]  # [chain, draw]
    some: dict[str, np.ndarray]  # a subsample
    weekly: np.ndarray  # [draw of the subsample, week]


def estimates(
    context: Context[Estimates],
    cases: pd.DataFrame,
    dram: dict[str, np.ndarray],
    notes: dict[str, Any],
    posterior: dict[str, np.ndarray],
    means: list[dict],
) -> Results:
    season, rng = Season.of(context.scenario, cases), context.rng("estimates")
    scheme = theta_scheme(notes["step"], notes["theta"])
    draws = [dram, posterior]
    some = [subsample(each, context.settings.draws, rng) for each in draws]
    published = Reading(draws[0], some[0], season.weekly(some[0], scheme))
    checked = Reading(draws[1], some[1], season.weekly(some[1]))
    readings, walkers = identifiability(season, checked.draws), means[0]["walkers"]
    # As in the paper's Figure 1, the scheme both fits and draws.
    search = Search(season, season.parameters, scheme)
    table_4 = search.best(search.profile(2), squares(context.scenario["residuals"])).unknowns
    curves = season.weekly(table_4, scheme)[0], season.weekly(table_4)[0]
    drawn = {
        "fig01": _figure_1(season, curves, published, checked, notes["step"], rng),
        "traces": figures.trace_figure(published.draws, checked.draws, walkers),
        "pairs": figures.pair_figure(checked.draws, rng),
    }
    return convergence(published.draws, checked.draws, walkers) + Results(
        measurements=_estimates(context, published, checked, readings, means),
        figures=drawn,
        tables={"table4": _table_4(context, published, checked), "identifiability": readings},
    )


def _figure_1(
    season: Season,
    table_4: tuple[np.ndarray, np.ndarray],
    published: Reading,
    checked: Reading,
    step: float,
    rng: np.random.Generator,
) -> Figure:
    """`table_4` holds the curve at Table 4's means, by the paper's scheme and solved accurately."""
    spread = np.sqrt(((published.weekly - season.counts) ** 2).mean(axis=1, keepdims=True))
    gaussian = rng.normal(published.weekly, spread).clip(0)
    negative_binomial = draw_counts(checked.weekly, checked.some["dispersion"][:, None], rng)
    by_scheme, accurate = table_4
    model = line(season.weeks, by_scheme, "Model", colour="black", dash="solid")
    peaks = [
        str(1 + x.argmax()) for x in (by_scheme, *(x.weekly.mean(0) for x in (published, checked)))
    ]
    return Figure(
        caption="Weekly dengue cases in San Juan and the model. (a) Table 4's means under the "
        "theta scheme, from the initial state that fits best. (b) Our refit by the paper's method: "
        "Gaussian errors, the theta scheme and DRAM. (c) The checked fit: the accurate solver and "
        "negative-binomial noise, which gives the quiet weeks more weight and the peak less. The "
        "inner band holds 95% of the posterior's curves; the outer one adds the noise of a count. "
        f"The counts peak in week {1 + season.counts.argmax()}, and the curves in weeks "
        f"{listed(peaks)}.",
        panels=[
            figures.season_panel(season, [model], "Table 4's means"),
            figures.posterior_panel(season, published.weekly, gaussian, "Our refit"),
            figures.posterior_panel(season, checked.weekly, negative_binomial, "Checked"),
        ],
        scheme=f"implicit theta, step {step:g}",
        scheme_gap=np.abs(by_scheme - accurate).max() / accurate.max(),
    )


def _table_4(context: Context[Estimates], published: Reading, checked: Reading) -> Table:
    def summary(values: np.ndarray) -> list[float]:
        return [values.mean(), *interval(values)]

    rows = printed_table("sk", "table4")
    printed = {name: tuple(row.values()) for name, row in rows.items()} | context.settings.printed
    return Table(
        caption="Means and 95% intervals: as printed, in our refit by the paper's method, and "
        "checked. The paper prints no initial state; I_h and I_v are its values at t = 0.",
        columns=[
            "unknown",
            *(f"{reading}{end}" for reading in READINGS for end in ("", " low", " high")),
        ],
        rows=[
            [
                name,
                *printed.get(name, [None] * 3),
                *summary(published.draws[name]),
                *summary(checked.draws[name]),
            ]
            for name in published.draws
        ],
    )


NOT_CONVERGED = "Our chains have not converged, so their mean cannot be trusted."


def _estimates(
    context: Context[Estimates],
    published: Reading,
    checked: Reading,
    readings: Table,
    rows: list[dict],
) -> dict[str, Measurement]:
    """`rows` has the checked posterior's means under each bound on the surplus."""
    means = {row["most_surplus"]: row for row in rows}
    trading, loose = named(readings, TRADES_OFF), named(readings, LOOSE)
    doubts = dict.fromkeys(trading, "The counts cannot tell it apart from other unknowns.")
    doubts |= dict.fromkeys(loose, "The counts bound it only loosely.")

    def measured(name: str, row: dict) -> Measurement:
        by_bound = {bound: one[name] for bound, one in means.items() if one["converged"]}
        return Measurement(
            computed=row[name],
            error=row["errors"][name],
            interval=tuple(interval(checked.draws[name])),
            as_published=published.draws[name].mean(),
            note=across_bounds("the mean", by_bound) if len(by_bound) > 1 else "",
            inconclusive=doubts.get(name, "") if row["converged"] else NOT_CONVERGED,
        )

    def measure(scenario: Scenario) -> dict[str, Measurement]:
        row = means.get(scenario["most_surplus"])
        return {f"sk.table4.{name}": measured(name, row) for name in PARAMETERS} if row else {}

    found = context.under_assumptions(measure, only=["most_surplus"] if len(means) > 1 else [])
    for claim, one in found.items():
        if _is_undecided(one, context.job.criteria.get(claim)):
            doubt = "Our mean is outside the paper's interval, but the paper's is inside ours."
            found[claim] = one.model_copy(update={"inconclusive": doubt})
    found["sk.fit.identifiable"] = Measurement(
        computed=len(set(PARAMETERS) & set(named(readings, DETERMINED))),
        note=f"Cannot be told apart: {', '.join(trading) or 'none'}. "
        f"Only loosely bounded: {', '.join(loose) or 'none'}.",
        inconclusive="" if rows[0]["converged"] else "Our chains have not converged.",
    )
    return found


def _is_undecided(found: Measurement, criterion: Criterion | None) -> bool:
    """Whether a mean misses under every bound, although the posterior allows the printed value."""
    if not (criterion and criterion.published and found.interval) or found.inconclusive:
        return False
    has_turned = found.search and found.search.turn
    is_allowed = found.interval[0] <= criterion.published <= found.interval[1]
    return is_allowed and not has_turned and not compare(criterion, found).holds
