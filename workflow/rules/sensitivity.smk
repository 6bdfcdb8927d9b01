# Sensitivity: PRCC on Latin hypercubes, Sobol indices, and local indices of R0.


rule sk_r0_sensitivity:
    """PRCC of Sk's R0 on a Latin hypercube."""
    output:
        results="results/sk/studies/r0_sensitivity.json",
    log:
        "logs/sk_r0_sensitivity.log",
    priority: 5
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("sk", "r0_sensitivity"),
    script:
        "../../scripts/sk_r0_sensitivity.py"


rule sk_season_sensitivity:
    """PRCC and Sobol indices of a season's cases, from the fitted initial state: Sk's Figure 2."""
    input:
        san_juan=rules.ingest_san_juan.output.series,
        initial_state=rules.sk_best_fits.output.initial_state,
    output:
        results="results/sk/studies/season_sensitivity.json",
    log:
        "logs/sk_season_sensitivity.log",
    priority: 10
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("sk", "season_sensitivity"),
    script:
        "../../scripts/sk_season_sensitivity.py"


rule akter_sensitivity:
    """Akter's R0 and its sensitivity indices: Tables 2 and 3."""
    output:
        results="results/akter/studies/sensitivity.json",
    log:
        "logs/akter_sensitivity.log",
    priority: 5
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("akter", "sensitivity"),
    script:
        "../../scripts/akter_sensitivity.py"


rule hanif_reproduction:
    """Hanif's R0, its sensitivity indices, and the treatment rate that brings it to 1."""
    output:
        results="results/hanif/studies/reproduction.json",
    log:
        "logs/hanif_reproduction.log",
    priority: 5
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("hanif", "reproduction"),
    script:
        "../../scripts/hanif_reproduction.py"


rule ahman_contours:
    """Ahman's R0 over pairs of parameters: Figures 5 to 9."""
    output:
        results="results/ahman/studies/contours.json",
    log:
        "logs/ahman_contours.log",
    # It needs no solver, so it runs while the first chain waits for that to compile.
    priority: 35
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("ahman", "contours"),
    script:
        "../../scripts/ahman_contours.py"
