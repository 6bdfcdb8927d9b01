# Series: fit each series that the config lists, and gather them in one table.

import re

from fracdengue.pipeline.series import plan_series

with refusing_bad_input():
    SERIES = plan_series(SETTINGS)

SERIES_SUMMARY = ["results/series/summary.csv"] if SERIES else []


wildcard_constraints:
    series="|".join(map(re.escape, SERIES)) or "$^",


rule fit_series:
    """Fit one of the config's series, as `fracdengue fit` would."""
    output:
        record="results/series/{series}/fit.json",
        figures="results/series/{series}/figures.json",
    log:
        "logs/fit_series_{series}.log",
    priority: 15
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        job=lambda wildcards: SERIES[wildcards.series].model_dump_json(),
        code=lambda wildcards: SERIES[wildcards.series].code,
    script:
        "../../scripts/fit_series.py"


rule draw_series:
    """Draw a series' fit."""
    input:
        figures=rules.fit_series.output.figures,
    output:
        folder=directory("results/series/{series}/figures"),
    log:
        "logs/draw_series_{series}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=code_of("draw_series"),
    script:
        "../../scripts/draw_series.py"


rule summarise_series:
    """One row for each series."""
    input:
        records=expand(rules.fit_series.output.record, series=SERIES),
        figures=expand(rules.draw_series.output.folder, series=SERIES),
    output:
        table="results/series/summary.csv",
    log:
        "logs/summarise_series.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        names=lambda _: [one.name for one in SERIES.values()],
        code=code_of("summarise_series"),
    script:
        "../../scripts/summarise_series.py"
