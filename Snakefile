# Reproduce five fractional-order dengue papers. docs/pipeline.md lists the targets.


include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/calibration.smk"
include: "workflow/rules/mcmc.smk"
include: "workflow/rules/sensitivity.smk"
include: "workflow/rules/stability.smk"
include: "workflow/rules/scenarios.smk"
include: "workflow/rules/control.smk"
include: "workflow/rules/memory.smk"
include: "workflow/rules/series.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/targets.smk"


rule all:
    """Every figure, table and verdict, and the report."""
    default_target: True
    input:
        files_of(studies()),
        expand(rules.judge_paper.output, paper=PAPERS),
        rules.judge_claims.output,
        SERIES_SUMMARY,
        rules.write_report.output,


include: "workflow/rules/hooks.smk"
