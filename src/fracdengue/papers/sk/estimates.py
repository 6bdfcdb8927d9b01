"""Figure 1 and Table 4, from the two stored posteriors."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fracdengue.calibration.diagnostics import MAX_GEWEKE, MIN_ESS, diagnose, geweke
from fracdengue.calibration.likelihood import draw_counts
from fracdengue.calibration.netcdf import interval, subsample
from fracdengue.papers.sk import figures
from fracdengue.papers.sk.season import FACTORS, PARAMETERS, Season, across_bounds, theta_scheme
from fracdengue.papers.sk.settings import Estimates
from fracdengue.report.figure import Figure
from fracdengue.report.results import Measurement, Results
from fracdengue.report.table import Table
from fracdengue.studies.context import Context


def convergence(dram: Mapping[str, np.ndarray], checked: Mapping[str, np.ndarray]) -> Results:
    scores = {name: geweke(chain[0]) for name, chain in dram.items()}
    dram_ess, ensembles = diagnose(dram).ess, diagnose(checked)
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
        measurements={"sk.fit.geweke": Measurement(computed=worst, note=f"Our chain: {account}")},
        tables={"convergence": table},
        warnings=[f"DRAM, run as the paper describes, has not converged: {account}"]
        if fell_short
        else [],
    )


DETERMINED, TRADES_OFF, LOOSE = "determined", "trades off", "only loosely bounded"
# An unknown is determined if its interval shrinks to this share of its range, and trades off if
# fixing the others would shrink it to this share again.
NARROW = 1 / 3


def identifiability(season: Season, draws: Mapping[str, np.ndarray]) -> Table:
    names = season.prior_space().names
    scaled = season.space(names, log=FACTORS).points(draws).reshape(-1, len(names))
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

    def values(self, name: str) -> np.ndarray:
        return self.weekly.sum(axis=1) if name == "cases" else self.draws[name]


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
    readings = identifiability(season, checked.draws)
    drawn = {
        "fig01": _figure_1(season, published, checked, notes["step"], rng),
        "traces": figures.trace_figure(published.draws, checked.draws),
        "pairs": figures.pair_figure(checked.draws, rng),
    }
    return convergence(published.draws, checked.draws) + Results(
        measurements=_estimates(context, season, published, checked, readings, means),
        figures=drawn,
        tables={"table4": _table_4(context, published, checked), "identifiability": readings},
    )


def _figure_1(
    season: Season, published: Reading, checked: Reading, step: float, rng: np.random.Generator
) -> Figure:
    spread = np.sqrt(((published.weekly - season.counts) ** 2).mean(axis=1, keepdims=True))
    gaussian = rng.normal(published.weekly, spread).clip(0)
    negative_binomial = draw_counts(checked.weekly, checked.some["dispersion"][:, None], rng)
    accurate = season.weekly(published.some).mean(axis=0)
    return Figure(
        caption="Weekly dengue cases in San Juan and the fitted model. The inner band holds 95% of "
        "the posterior's curves; the outer one adds the noise of a count. As published: Gaussian "
        "errors, the theta scheme and DRAM. Checked: negative-binomial noise, the accurate solver "
        "and emcee.",
        panels=[
            figures.posterior_panel(season, published.weekly, gaussian, "As published"),
            figures.posterior_panel(season, checked.weekly, negative_binomial, "Checked"),
        ],
        scheme=f"implicit theta, step {step:g}",
        scheme_gap=np.abs(published.weekly.mean(axis=0) - accurate).max() / accurate.max(),
    )


def _table_4(context: Context[Estimates], published: Reading, checked: Reading) -> Table:
    def summary(values: np.ndarray) -> list[float]:
        return [values.mean(), *interval(values)]

    printed = context.settings.printed
    return Table(
        caption="Means and 95% intervals: as printed, by the paper's method, and checked. The "
        "paper prints no initial state; I_h and I_v are its values at t = 0.",
        columns=[
            "unknown",
            *(f"{reading}{end}" for reading in READINGS for end in ("", " low", " high")),
        ],
        rows=[
            [
                name,
                *printed.get(name, [None] * 3),
                *summary(published.values(name)),
                *summary(checked.values(name)),
            ]
            for name in published.draws
        ],
    )


def _estimates(
    context: Context[Estimates],
    season: Season,
    published: Reading,
    checked: Reading,
    readings: Table,
    rows: list[dict],
) -> dict[str, Measurement]:
    means = {row["most_surplus"]: row for row in rows}
    default = means[context.scenario["most_surplus"]]

    def measure(name: str, note: str) -> Measurement:
        by_bound = {bound: row[name] for bound, row in means.items()}
        return Measurement(
            computed=default[name],
            interval=tuple(interval(checked.values(name))),
            as_published=published.values(name).mean(),
            note=f"{note} {across_bounds('the mean', by_bound) if len(means) > 1 else ''}".strip(),
        )

    trading = named(readings, TRADES_OFF)
    loose = named(readings, LOOSE)
    notes = dict.fromkeys(trading, "It trades off with other unknowns, so its mean says little.")
    notes |= dict.fromkeys(loose, "The counts bound it only loosely.")
    determined = set(PARAMETERS) & set(named(readings, DETERMINED))
    return {
        **{f"sk.table4.{name}": measure(name, notes.get(name, "")) for name in PARAMETERS},
        "sk.table3.no-control": measure(
            "cases", f"The {season.counts.size} weeks' reports sum to {season.counts.sum():,.0f}."
        ),
        "sk.fit.identifiable": Measurement(
            computed=len(determined),
            note=f"Cannot be told apart: {', '.join(trading) or 'none'}. "
            f"Only loosely bounded: {', '.join(loose) or 'none'}.",
        ),
    }
