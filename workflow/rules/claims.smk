# Claims: compute the verdicts, for all papers and for each alone.


rule judge_claims:
    """Compare each claim with its measurement, and group those that differ by root cause."""
    input:
        results_of(studies()),
    output:
        claims="results/claims.csv",
        findings="results/findings.csv",
    log:
        "logs/judge_claims.log",
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        claims=lambda _: claims_of(PAPERS),
        code=code_of("judge_claims"),
    script:
        "../../scripts/judge_claims.py"


use rule judge_claims as judge_paper with:
    input:
        lambda wildcards: results_of(studies([wildcards.paper])),
    output:
        claims="results/{paper}/claims.csv",
        findings="results/{paper}/findings.csv",
    log:
        "logs/judge_{paper}.log",
    params:
        claims=lambda wildcards: claims_of([wildcards.paper]),
        code=code_of("judge_claims"),
