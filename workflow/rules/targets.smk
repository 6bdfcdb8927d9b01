# Named parts of the run. A stage's target makes its studies, with their figures and tables.


rule data:
    """The ingested series."""
    input:
        rules.ingest_san_juan.output.series,
        rules.ingest_bangladesh.output.series,


rule calibration:
    """Least squares and MCMC."""
    input:
        files_of(studies(stages=["calibration", "mcmc"])),


rule mcmc:
    """The posteriors and their estimates."""
    input:
        files_of(studies(stages=["mcmc"])),


rule sensitivity:
    """PRCC, Sobol indices and local indices."""
    input:
        files_of(studies(stages=["sensitivity"])),


rule stability:
    """Equilibria, thresholds and theorems."""
    input:
        files_of(studies(stages=["stability"])),


rule scenarios:
    """The sweeps, and what the papers say of their curves."""
    input:
        files_of(studies(stages=["scenarios"])),


rule control:
    """Optimal control."""
    input:
        files_of(studies(stages=["control"])),


rule memory:
    """The memory test on each paper's own series."""
    input:
        files_of(studies(stages=["memory"])),


rule seasons:
    """The memory test on each San Juan season."""
    input:
        files_of([("sk", "seasons")]),


rule series:
    """The fits to the series that the config lists."""
    input:
        SERIES_SUMMARY,


rule figures:
    """Every figure and table."""
    input:
        files_of(studies()),


rule claims:
    """Every verdict."""
    input:
        rules.judge_claims.output,


rule report:
    """The report."""
    input:
        rules.write_report.output,


for paper in PAPERS:

    rule:
        """One paper's figures, tables and verdicts."""
        name:
            paper
        input:
            expand(rules.judge_paper.output, paper=paper),
            files_of(studies([paper])),
