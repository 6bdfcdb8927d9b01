# Calibration: fit by least squares, and check what a paper prints of its fit.


rule sk_best_fits:
    """Least squares for Sk's model on the San Juan season: free, and under three restrictions."""
    input:
        san_juan=rules.ingest_san_juan.output.series,
    output:
        results="results/sk/studies/best_fits.json",
        initial_state="results/sk/initial_state.json",
    log:
        "logs/sk_best_fits.log",
    priority: 30
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("sk", "best_fits"),
    script:
        "../../scripts/sk_best_fits.py"


rule sk_values:
    """The theta scheme's error at Table 4's means, from the fitted initial state."""
    input:
        san_juan=rules.ingest_san_juan.output.series,
        initial_state=rules.sk_best_fits.output.initial_state,
    output:
        results="results/sk/studies/values.json",
    log:
        "logs/sk_values.log",
    priority: 5
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("sk", "values"),
    script:
        "../../scripts/sk_values.py"
