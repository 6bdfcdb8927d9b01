# Report: tell the whole run: as one HTML file, and on request as the manual's page for each paper.

from fracdengue.sources import PACKAGE

TEMPLATES = sorted((PACKAGE / "report" / "pages" / "templates").iterdir())


report: "../report/overview.rst"


rule write_report:
    """Tell the whole run, in one HTML file."""
    input:
        studies=results_of(studies()),
        pictures=[file for file in files_of(studies()) if file.endswith(".png")],
        claims=rules.judge_claims.output.claims,
        findings=rules.judge_claims.output.findings,
        provenance=[
            rules.ingest_san_juan.output.provenance,
            rules.ingest_bangladesh.output.provenance,
        ],
        series=SERIES_SUMMARY,
    output:
        report("results/report.html", category="Overview", labels={"file": "report.html"}),
    log:
        "logs/write_report.log",
    conda:
        ENVIRONMENT
    threads: 2
    resources:
        mem_mb=700,
        runtime=5,
    params:
        config=lambda _: SETTINGS.model_dump_json(),
        code=code_fingerprint(ROOT / "scripts" / "write_report.py", *TEMPLATES),
    script:
        "../../scripts/write_report.py"


# The pages are committed, so they are not declared as outputs: Snakemake would delete them before
# the script could refuse. A quick run is refused before anything is computed.
rule docs:
    """Rewrite the parts of the manual that follow from a full run."""
    input:
        studies=[] if SETTINGS.quick else results_of(studies()),
        verdicts=[] if SETTINGS.quick else rules.judge_claims.output,
    log:
        "logs/write_docs.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=2,
    params:
        config=lambda _: SETTINGS.model_dump_json(),
        stages=lambda _: stage_graph(workflow.rules),
    script:
        "../../scripts/docs.py"
