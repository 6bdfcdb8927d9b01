"""The memory test on San Juan: the paper's season, it pooled with earlier ones, and each alone."""

import json
from collections import Counter

import pandas as pd

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.evidence import CRITICAL_RATIO
from fracdengue.errors import InputError, SolverError
from fracdengue.papers.sk.settings import Memory
from fracdengue.progress import notify
from fracdengue.report.figure import Figure, Layer, Panel, hline, points
from fracdengue.report.fits.rows import Row
from fracdengue.report.fits.summary import headline_row
from fracdengue.report.results import Results
from fracdengue.report.table import Table
from fracdengue.storage import write_text
from fracdengue.studies.context import Context
from fracdengue.studies.memory import memory_claims, memory_outcome, one_curve, pooled_seasons
from fracdengue.studies.settings import MemorySettings

WEEKS = 52
SEASON = "Season (year of its start)"


def memory(context: Context[Memory], series: pd.DataFrame) -> Results:
    first = context.scenario["first_week"]
    season = series[series["start"] >= pd.Timestamp(first)].head(WEEKS)
    if len(season) < WEEKS:
        raise InputError(
            f"Fewer than {WEEKS} San Juan weeks follow {first}. Choose an earlier first_week."
        )
    people, scope = context.problem.parameters["N_h"], "the paper's season"
    results, test, gain = one_curve(context, Counts.of(season, people))
    tests, gains = {scope: test}, {scope: gain}
    # The file has 52 rows a year, so earlier seasons begin where the paper's does.
    earlier = series[series["start"] < pd.Timestamp(first)]
    if count := min(len(earlier) // WEEKS, context.settings.pooled_seasons - 1):
        counts = Counts.of(pd.concat([earlier.tail(count * WEEKS), season]), people)
        scope = f"that season pooled with the {count} before it"
        pooled, tests[scope], gains[scope] = pooled_seasons(context, counts)
        results += pooled
    return results + memory_claims(context, tests, gains)


def memory_by_season(context: Context[MemorySettings], series: pd.DataFrame) -> Results:
    # The publisher's seasons are 52 rows each, from the file's first.
    seasons = [series[i : i + WEEKS] for i in range(0, len(series) - WEEKS + 1, WEEKS)]
    rows = [_row(context, season) for season in seasons]
    warnings = [f"{row['season']}: {text}" for row in rows for text in row.pop("warnings")]
    tally = Counter(row["memory"].replace("_", " ") for row in rows).most_common()
    caption = f"The memory test by season ({', '.join(f'{name}: {n}' for name, n in tally)})."
    return Results(
        figures={"memory_by_season": _figure([row for row in rows if "r0" in row])},
        tables={"memory_by_season": Table.from_rows(caption, rows)},
        warnings=warnings,
    )


def _row(context: Context[MemorySettings], season: pd.DataFrame) -> Row:
    """Kept as it is finished, so that an interrupted run loses one season at most."""
    year = season["start"].iloc[0].year
    file = context.checkpoints / f"{year}.json"
    if not file.exists():
        try:
            counts = Counts.of(season, context.problem.parameters["N_h"])
            record = memory_outcome(context, counts, str(year)).record
            row = headline_row(record) | {"warnings": record["warnings"]}
        except (InputError, SolverError) as error:
            row = {"memory": "failed", "warnings": [str(error)]}
        notify(f"Season {year}: {row['memory']}")
        write_text(file, json.dumps({"season": year, **row}))
    return json.loads(file.read_text("utf-8"))


def _figure(rows: list[Row]) -> Figure:
    def panel(name: str, label: str, scale: float) -> Panel:
        gains = Layer(
            kind="points",
            x=[row["season"] for row in rows],
            y=[scale * row[name] for row in rows],
            low=[scale * (row[name] - 2 * row[f"{name}_error"]) for row in rows],
            high=[scale * (row[name] + 2 * row[f"{name}_error"]) for row in rows],
        )
        layers = [hline(0, colour="grey"), gains]
        return Panel(x_label=SEASON, y_label=label, layers=layers)

    ratios = [
        hline(CRITICAL_RATIO, "Significant", colour="grey", dash="dashed"),
        points([row["season"] for row in rows], [row["likelihood_ratio"] for row in rows]),
    ]
    return Figure(
        caption="What the fractional model gains over its order-1 twin in each San Juan season: "
        "the likelihood ratio, and two scores give or take two standard errors. Above zero, memory "
        "is ahead.",
        panels=[
            Panel(x_label=SEASON, y_label="Likelihood ratio (deviance)", layers=ratios),
            panel("criterion_gain", "Gain in the criterion (deviance)", 1),
            panel("forecast_gain", "Gain in forecast score (%)", 100),
        ],
    )
